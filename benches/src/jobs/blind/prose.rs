//! English, Russian and Chinese prose.

use super::{fill, is_han, is_word, line_from, put_lower, replace, skip, skip_back};
use crate::texts::Texts;

pub(super) fn english(texts: &Texts) -> String {
    let line = line_from(&texts.english);
    fill(117, texts, |g| line(g).into())
}

pub(super) fn russian(texts: &Texts) -> String {
    let line = line_from(&texts.russian);
    fill(118, texts, |g| line(g).into())
}

/// `\w`, for Latin, Greek and Cyrillic text.
fn in_word(c: char) -> bool {
    match c {
        '\0'..='\x7f' => is_word(c as u8),
        'А'..='я' | '\u{300}'..='\u{36f}' => true,
        _ => c.is_alphabetic(),
    }
}

/// The end of the run of word characters, or of others, that starts at `at`.
fn run_end(text: &str, mut at: usize, word: bool) -> usize {
    let b = text.as_bytes();
    while let Some(&byte) = b.get(at) {
        let (is, length) = match byte {
            0..0x80 => (is_word(byte), 1),
            0xd0 | 0xd1 => (true, 2),
            _ => text[at..].chars().next().map(|c| (in_word(c), c.len_utf8())).unwrap(),
        };
        if is != word {
            break;
        }
        at += length;
    }
    at
}

/// Calls `work` with the text in small letters, in a buffer that is used again.
fn lowered(text: &str, work: impl FnOnce(&str)) {
    thread_local! {
        static BUFFER: std::cell::RefCell<String> = const { std::cell::RefCell::new(String::new()) };
    }
    BUFFER.with_borrow_mut(|lower| {
        lower.clear();
        let mut rest = text;
        while !rest.is_empty() {
            let whole =
                64 * rest.as_bytes().chunks_exact(64).take_while(|part| part.is_ascii()).count();
            let (ascii, other) = rest.split_at(skip(rest.as_bytes(), whole, |b| b.is_ascii()));
            if other.starts_with('Σ') {
                return work(&text.to_lowercase());
            }
            let mut chars = other.chars();
            lower.push_str(ascii);
            lower.extend(chars.next().into_iter().flat_map(char::to_lowercase));
            rest = chars.as_str();
        }
        lower.make_ascii_lowercase();
        work(lower);
    });
}

pub(super) fn negations(text: &str, out: &mut Vec<u8>) {
    lowered(text, |text| mark_scopes(text, out));
}

pub(super) fn negations_regex(text: &str, out: &mut Vec<u8>) {
    lowered(text, |text| mark_scopes_regex(text, out));
}

fn mark_scopes(text: &str, out: &mut Vec<u8>) {
    let (b, mut copied, mut at, mut negated) = (text.as_bytes(), 0, 0, false);
    while at < b.len() {
        let start = run_end(text, at, false);
        negated = negated
            && !b[at..start]
                .iter()
                .any(|c| matches!(c, b'.' | b',' | b':' | b';' | b'!' | b'?' | b'\n'));
        at = run_end(text, start, true);
        if negated && start < at {
            while b.get(at) == Some(&b'\'') {
                at = run_end(text, at + 1, true);
            }
            put!(out, b[copied..at], "_NEG");
            copied = at;
            continue;
        }
        match &b[start..at] {
            b"no" | b"not" | b"never" | b"none" | b"nobody" | b"nothing" | b"nowhere"
            | b"cannot" => negated = true,
            word @ [_, .., b'n']
                if b[at..].starts_with(b"'t")
                    && word.iter().all(u8::is_ascii_lowercase)
                    && run_end(text, at + 1, true) == at + 2 =>
            {
                (negated, at) = (true, at + 2);
            }
            _ => {}
        }
    }
    put!(out, b[copied..]);
}

fn mark_scopes_regex(text: &str, out: &mut Vec<u8>) {
    let cues = regex!(r"\b(?:no|not|never|none|nobody|nothing|nowhere|cannot|[a-z]+n't)\b");
    let mut copied = 0;
    while let Some(cue) = cues.find_at(text, copied) {
        put!(out, text[copied..cue.end()]);
        copied = skip(text.as_bytes(), cue.end(), |c| !b".,:;!?\n".contains(&c));
        replace(regex!(r"\w[\w']*"), &text[cue.end()..copied], out, |word, out| {
            put!(out, word.as_str(), "_NEG");
        });
    }
    put!(out, text[copied..]);
}

fn is_upper(c: char) -> bool {
    matches!(c, 'А'..='Я') || !matches!(c, 'а'..='я') && c.is_uppercase()
}

pub(super) fn case_marks(text: &str, out: &mut Vec<u8>) {
    let (mut copied, mut at) = (0, 0);
    while at < text.len() {
        let start = run_end(text, at, false);
        at = run_end(text, start, true);
        let mut letters = text[start..at].chars();
        if !letters.next().is_some_and(is_upper) {
            continue;
        }
        let rest = letters.as_str();
        if letters.all(|c| matches!(c, 'а'..='я') || c.is_lowercase()) {
            put!(out, text[copied..start], "<C> ");
            put_lower(&text[start..at - rest.len()], out);
            copied = at - rest.len();
        } else if rest.chars().all(is_upper) {
            put!(out, text[copied..start], "<U> ");
            put_lower(&text[start..at], out);
            copied = at;
        }
    }
    put!(out, text[copied..]);
}

pub(super) fn case_marks_regex(text: &str, out: &mut Vec<u8>) {
    let words = regex!(r"\b\p{Uppercase}(?:\p{Uppercase}+|\p{Lowercase}*)\b");
    replace(words, text, out, |word, out| {
        let word = word.as_str();
        put!(out, if word.chars().nth(1).is_some_and(is_upper) { "<U> " } else { "<C> " });
        put_lower(word, out);
    });
}

/// The letters from `А` to `я`, then `Ё` and `ё`.
#[rustfmt::skip]
const LATIN: [&str; 66] = [
    "A", "B", "V", "G", "D", "E", "Zh", "Z", "I", "Y", "K", "L", "M", "N", "O", "P",
    "R", "S", "T", "U", "F", "Kh", "Ts", "Ch", "Sh", "Shch", "\"", "Y", "'", "E", "Yu", "Ya",
    "a", "b", "v", "g", "d", "e", "zh", "z", "i", "y", "k", "l", "m", "n", "o", "p",
    "r", "s", "t", "u", "f", "kh", "ts", "ch", "sh", "shch", "\"", "y", "'", "e", "yu", "ya",
    "Ë", "ë",
];

pub(super) fn romanize(text: &str, out: &mut Vec<u8>) {
    let capital = |c| matches!(c, 'А'..='Я' | 'Ё');
    let consonant = |c| {
        matches!(c, 'б'..='д' | 'ж' | 'з' | 'к'..='н' | 'п'..='т' | 'ф'..='щ')
            || matches!(c, 'Б'..='Д' | 'Ж' | 'З' | 'К'..='Н' | 'П'..='Т' | 'Ф'..='Щ')
    };
    let (mut chars, mut before) = (text.chars(), ' ');
    out.reserve(text.len());
    while let Some(c) = chars.next() {
        let capital_next = || chars.as_str().starts_with(capital);
        match c {
            '\0'..='\x7f' => out.push(c as u8),
            'е' if !consonant(before) => put!(out, "ye"),
            'ё' if !consonant(before) => put!(out, "yë"),
            'Е' if !consonant(before) => put!(out, if capital_next() { "YE" } else { "Ye" }),
            'Ё' if !consonant(before) => put!(out, if capital_next() { "YË" } else { "Yë" }),
            'Ж' | 'Х'..='Щ' | 'Ю' | 'Я' if capital(before) || capital_next() => {
                out.extend(
                    LATIN[c as usize - 'А' as usize].bytes().map(|b| b.to_ascii_uppercase()),
                );
            }
            'А'..='я' => match LATIN[c as usize - 'А' as usize].as_bytes() {
                [letter] => out.push(*letter),
                letters => put!(out, letters),
            },
            'Ё' | 'ё' => put!(out, LATIN[64 + usize::from(c == 'ё')]),
            _ => put!(out, c.encode_utf8(&mut [0; 4])),
        }
        before = c;
    }
}

/// Chinese with the names and numbers of a technical forum, some of them already set off by spaces.
pub(super) fn mixed_chinese(texts: &Texts) -> String {
    let line = line_from(&texts.chinese);
    fill(119, texts, |g| {
        g.some(1, 5, |g| {
            let mut clause = line(g).to_string();
            let term = match g.int(0, 9) {
                0 | 1 => g
                    .pick(&["iPhone", "Linux", "API", "C++", "Wi-Fi", "GitHub", "5G", "@admin"])
                    .into(),
                2 => format!("{}{}", g.digits(1, 4), g.pick(&["", "", "%", "GB"])),
                3 => format!(" {} ", g.noun()),
                _ => String::new(),
            };
            let place = g.int(0, clause.chars().count());
            clause.insert_str(
                clause.char_indices().nth(place).map_or(clause.len(), |(at, _)| at),
                &term,
            );
            clause + g.pick(&["，", "。"])
        })
    })
}

pub(super) fn han_spacing(text: &str, out: &mut Vec<u8>) {
    let (b, mut copied, mut at) = (text.as_bytes(), 0, 0);
    loop {
        let start = skip(b, at, |c| !c.is_ascii());
        if start == b.len() {
            return put!(out, b[copied..]);
        }
        at = skip(b, start, |c| c.is_ascii());
        if (b[start].is_ascii_alphanumeric() || matches!(b[start], b'$' | b'#' | b'@'))
            && text[..start].ends_with(is_han)
        {
            put!(out, b[copied..start], " ");
            copied = start;
        }
        if (b[at - 1].is_ascii_alphanumeric() || matches!(b[at - 1], b'%' | b'+'))
            && text[at..].starts_with(is_han)
        {
            put!(out, b[copied..at], " ");
            copied = at;
        }
    }
}

pub(super) fn han_spacing_regex(text: &str, out: &mut Vec<u8>) {
    let pairs = regex!(r"\p{Han}[A-Za-z0-9$#@]|[A-Za-z0-9%+]\p{Han}");
    let mut copied = 0;
    while let Some(pair) = pairs.find_at(text, copied) {
        let second = skip_back(text.as_bytes(), pair.end(), |c| c & 0xc0 == 0x80) - 1;
        put!(out, text[copied..second], " ");
        copied = second;
    }
    put!(out, text[copied..]);
}
