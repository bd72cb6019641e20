//! Russian, Chinese and English prose, letter by letter.

use super::{Texts, is_word, replace, set_of, skip};

pub(super) fn shapes_text(texts: &Texts) -> String {
    texts.russian.clone()
}

pub(super) fn shapes(input: &str, out: &mut Vec<u8>) {
    let (mut last, mut run) = (0, 0usize);
    for (at, c) in input.char_indices() {
        let shape = match c {
            'а'..='я' | 'a'..='z' => b'x',
            'А'..='Я' | 'A'..='Z' => b'X',
            '0'..='9' => b'd',
            _ if c.is_ascii() => {
                out.push(c as u8);
                last = 0;
                continue;
            }
            _ if c.is_uppercase() => b'X',
            _ if c.is_lowercase() => b'x',
            _ => {
                put!(out, input[at..at + c.len_utf8()]);
                last = 0;
                continue;
            }
        };
        run = if shape == last { run + 1 } else { 1 };
        last = shape;
        if run <= 4 {
            out.push(shape);
        }
    }
}

pub(super) fn punctuation_text(texts: &Texts) -> String {
    texts.chinese.clone()
}

/// Ends a token's row with the label that the text after it gives.
fn put_label(after: &str, out: &mut Vec<u8>) {
    match after[skip(after.as_bytes(), 0, |b| b == b' ')..].chars().next() {
        Some('，' | '、' | ',') => put!(out, "\tCOMMA\n"),
        Some('。' | '！' | '.' | '!') => put!(out, "\tPERIOD\n"),
        Some('？' | '?') => put!(out, "\tQUESTION\n"),
        _ => put!(out, "\tO\n"),
    }
}

pub(super) fn punctuation(input: &str, out: &mut Vec<u8>) {
    let (bytes, mut at) = (input.as_bytes(), 0);
    while let Some(c) = input[at..].chars().next() {
        if matches!(c, '\u{3400}'..='\u{4dbf}' | '\u{4e00}'..='\u{9fff}') {
            put!(out, bytes[at..at + 3]);
            at += 3;
        } else if c.is_ascii_alphanumeric() {
            let end = skip(bytes, at, |b| b.is_ascii_alphanumeric());
            put!(out, bytes[at..end]);
            at = end;
        } else {
            at += c.len_utf8();
            continue;
        }
        put_label(&input[at..], out);
    }
}

pub(super) fn punctuation_regex(input: &str, out: &mut Vec<u8>) {
    for token in regex!(r"[\u{3400}-\u{4dbf}\u{4e00}-\u{9fff}]|[A-Za-z0-9]+").find_iter(input) {
        put!(out, token.as_str());
        put_label(&input[token.end()..], out);
    }
}

pub(super) fn chef_text(texts: &Texts) -> String {
    texts.english.clone()
}

pub(super) fn chef(input: &str, out: &mut Vec<u8>) {
    const STARTS: [bool; 256] = set_of(b"aAeEfioOtTuvVwW!");
    let (bytes, mut at) = (input.as_bytes(), 0);
    while let Some(&byte) = bytes.get(at) {
        if !STARTS[usize::from(byte)] {
            out.push(byte);
            at += 1;
            continue;
        }
        let inside = at > 0 && is_word(bytes[at - 1]);
        let ends = |length: usize| !bytes.get(at + length).is_some_and(|&b| is_word(b));
        let mut swap = |length: usize, new: &str| {
            put!(out, new);
            length
        };
        at += match bytes[at..] {
            [b'a', b'n', ..] => swap(2, "un"),
            [b'A', b'n', ..] => swap(2, "Un"),
            [b'a', b'u', ..] => swap(2, "oo"),
            [b'A', b'u', ..] => swap(2, "Oo"),
            [b'a', ..] if !ends(1) => swap(1, "e"),
            [b'A', ..] if !ends(1) => swap(1, "E"),
            [b'e', b'n', ..] if ends(2) => swap(2, "ee"),
            [b'e' | b'o', b'w', ..] if inside => swap(2, "oo"),
            [b'e', ..] if !inside => swap(1, "i"),
            [b'e', ..] if ends(1) => swap(1, "e-a"),
            [b'E', ..] if !inside => swap(1, "I"),
            [b'f', ..] if inside => swap(1, "ff"),
            [b'i', b'r', ..] if inside => swap(2, "ur"),
            [b'o', ..] if inside => swap(1, "u"),
            [b'o', ..] => swap(1, "oo"),
            [b'O', ..] if !inside => swap(1, "Oo"),
            [b't', b'h', b'e', ..] => swap(3, "zee"),
            [b'T', b'h', b'e', ..] => swap(3, "Zee"),
            [b't', b'h', ..] if ends(2) => swap(2, "t"),
            [b't', b'i', b'o', b'n', ..] if inside => swap(4, "shun"),
            [b'u', ..] if inside => swap(1, "oo"),
            [b'v', ..] => swap(1, "f"),
            [b'V', ..] => swap(1, "F"),
            [b'w', ..] => swap(1, "v"),
            [b'W', ..] => swap(1, "V"),
            [b'!'] | [b'!', b'\n', ..] => swap(1, "! Bork bork bork!"),
            _ => {
                out.push(byte);
                1
            }
        };
    }
}

pub(super) fn chef_regex(input: &str, out: &mut Vec<u8>) {
    let rules = regex!(
        r"(?m-u)[aA](?:[nu]|\B)|en\b|\B(?:[eo]w|e\b|ir|tion|[fou])|\b[eEoO]|[tT]he|th\b|[vVwW]|!$"
    );
    replace(rules, input, out, |found, out| {
        let inside = found.start() > 0 && is_word(input.as_bytes()[found.start() - 1]);
        let new = match found.as_str().as_bytes() {
            b"an" => "un",
            b"An" => "Un",
            b"o" if inside => "u",
            b"au" | b"ew" | b"ow" | b"o" | b"u" => "oo",
            b"Au" | b"O" => "Oo",
            b"a" => "e",
            b"A" => "E",
            b"en" => "ee",
            b"e" if inside => "e-a",
            b"e" => "i",
            b"E" => "I",
            b"f" => "ff",
            b"ir" => "ur",
            b"the" => "zee",
            b"The" => "Zee",
            b"th" => "t",
            b"tion" => "shun",
            b"v" => "f",
            b"V" => "F",
            b"w" => "v",
            b"W" => "V",
            _ => "! Bork bork bork!",
        };
        put!(out, new);
    });
}
