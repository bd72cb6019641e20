//! RTF documents and screenplays.

use super::{Texts, cut, fill, line_from, replace, set_of, skip};

const RTF_HEAD: &str = concat!(
    r"{\rtf1\ansi\ansicpg1252\deff0{\fonttbl{\f0\fswiss\fcharset0 Arial;}{\f1\froman Georgia;}}",
    "\n",
    r"{\colortbl ;\red0\green0\blue0;\red192\green0\blue0;}{\*\generator Writer 7.4}\uc1 ",
);

pub(super) fn rtf_text(texts: &Texts) -> String {
    let line = line_from(&texts.english);
    let body = fill(1510, texts, |g| {
        let runs = g.some(2, 9, |g| {
            let text = line(g).replace('\'', g.pick(&[r"\rquote ", r"\'92", "'"]));
            match g.int(0, 23) {
                0 | 1 => format!(r"{{\b {text}}} "),
                2 => format!(r"\i {text}\i0  "),
                3..=5 => format!(r"{{\f1\fs{}\cf2\lang1033 {text} }}", g.int(9, 14) * 2),
                6 => format!(r"\ldblquote {text}\rdblquote  "),
                7 => format!(r"{{\*\bkmkstart {}}}{text}{{\*\bkmkend {0}}} ", g.noun()),
                8 => text + g.pick(&[r" Caf\'e9 ", r" \u8364?\~20 ", r" C:\\Temp ", r"\emdash "]),
                9 => text + g.pick(&[r"\line ", r"\tab ", r" \{sic\} ", r" Dvo\u345?\'e1k "]),
                _ => text + " ",
            }
        });
        let style = g.pick(&["", r"\pard\sa200\sl276\slmult1 ", r"\pard\fi-360\li720\bullet\tab "]);
        format!(r"{style}{runs}\par")
    });
    format!("{RTF_HEAD}{body}}}\n")
}

/// The length of the group with no text that starts here, if it nests no more than once.
fn hidden_group(bytes: &[u8]) -> Option<usize> {
    let name = bytes.strip_prefix(b"{\\")?;
    let hidden = ["*", "fonttbl", "colortbl", "stylesheet", "info"];
    hidden.iter().find(|word| name.starts_with(word.as_bytes()))?;
    let mut depth = 0;
    for at in memchr::memchr2_iter(b'{', b'}', bytes) {
        depth += if bytes[at] == b'{' { 1 } else { -1 };
        match depth {
            0 => return Some(at + 1),
            3 => break,
            _ => {}
        }
    }
    None
}

fn put_char(c: char, out: &mut Vec<u8>) {
    put!(out, c.encode_utf8(&mut [0; 4]));
}

/// Writes what the control at the start of the text stands for, and gives its length.
fn control(text: &str, out: &mut Vec<u8>) -> usize {
    let bytes = text.as_bytes();
    let past = |at: usize, byte: u8| at + usize::from(bytes.get(at) == Some(&byte));
    match bytes[1..] {
        [b'\'', a, b, ..] if a.is_ascii_hexdigit() && b.is_ascii_hexdigit() => {
            match u8::from_str_radix(&text[2..4], 16).unwrap() {
                0x80 => put!(out, "€"),
                0x85 => put!(out, "…"),
                code @ 0x91..=0x97 => {
                    put!(out, ["‘", "’", "“", "”", "•", "–", "—"][usize::from(code - 0x91)]);
                }
                code => put_char(code.into(), out),
            }
            4
        }
        [b'u', b'0'..=b'9', ..] => {
            let end = skip(bytes, 2, |b| b.is_ascii_digit());
            put_char(text[2..end].parse().ok().and_then(char::from_u32).unwrap_or('\u{fffd}'), out);
            past(past(end, b' '), b'?')
        }
        [b'a'..=b'z', ..] => {
            let end = skip(bytes, 1, |b| b.is_ascii_lowercase());
            match &bytes[1..end] {
                b"par" | b"line" | b"row" => out.push(b'\n'),
                b"tab" | b"cell" => out.push(b'\t'),
                b"emdash" => put!(out, "—"),
                b"endash" => put!(out, "–"),
                b"bullet" => put!(out, "•"),
                b"lquote" => put!(out, "‘"),
                b"rquote" => put!(out, "’"),
                b"ldblquote" => put!(out, "“"),
                b"rdblquote" => put!(out, "”"),
                _ => {}
            }
            let sign = usize::from(matches!(bytes[end..], [b'-', b'0'..=b'9', ..]));
            past(skip(bytes, end + sign, |b| b.is_ascii_digit()), b' ')
        }
        [byte @ (b'\\' | b'{' | b'}'), ..] => {
            out.push(byte);
            2
        }
        [b'~', ..] => {
            put!(out, "\u{a0}");
            2
        }
        _ => {
            out.push(b'\\');
            1
        }
    }
}

pub(super) fn rtf(input: &str, out: &mut Vec<u8>) {
    const SPECIAL: [bool; 256] = set_of(b"\\{}\r\n");
    let (bytes, mut at) = (input.as_bytes(), 0);
    loop {
        let end = skip(bytes, at, |b| !SPECIAL[usize::from(b)]);
        put!(out, bytes[at..end]);
        at = match bytes.get(end) {
            None => return,
            Some(b'\\') => end + control(&input[end..], out),
            Some(b'{') => end + hidden_group(&bytes[end..]).unwrap_or(1),
            Some(_) => end + 1,
        };
    }
}

pub(super) fn rtf_regex(input: &str, out: &mut Vec<u8>) {
    let markup = regex!(
        r"\{\\(?:\*|fonttbl|colortbl|stylesheet|info)(?:[^{}]|\{[^{}]*\})*\}|\\(?:'[[:xdigit:]]{2}|u[0-9]+ ?\??|[a-z]+(?:-?[0-9]+)? ?|[\\{}~])|[{}\r\n]"
    );
    replace(markup, input, out, |found, out| {
        if found.as_str().starts_with('\\') {
            control(found.as_str(), out);
        }
    });
}

pub(super) fn speeches_text(texts: &Texts) -> String {
    let line = line_from(&texts.english);
    let cast =
        ["TOM", "MARGARET", "DR. SHAW", "BEN", "RENÉE", "GUARD 2", "O'BRIEN", "OLD MAN", "LIZ"];
    fill(1511, texts, |g| match g.int(0, 19) {
        0 => {
            let (side, time) = (g.pick(&["INT.", "EXT."]), g.pick(&["DAY", "NIGHT", "LATER"]));
            format!("{side} {} - {time}\n", g.noun().to_uppercase())
        }
        1..=4 => g.some(1, 4, |g| format!("{} ", line(g))) + "\n",
        _ => {
            let speech = g.some(1, 3, |g| {
                let aside = if g.int(0, 7) == 0 {
                    g.pick(&["(beat)\n", "(quietly)\n", "(turning to the door)\n"])
                } else {
                    ""
                };
                format!("{aside}{}\n", line(g))
            });
            let note = g.pick(&["", "", "", "", "", "", " (V.O.)", " (O.S.)", " (CONT'D)"]);
            format!("{}{note}\n{speech}", g.pick(&cast))
        }
    })
}

fn speaker(line: &str) -> Option<&str> {
    let fits = |c: char| c.is_uppercase() || matches!(c, '0'..='9' | ' ' | '.' | '\'' | '-');
    let who = match line.find(|c| !fits(c)) {
        None => line,
        Some(at) => {
            cut(line[at..].strip_prefix('(')?, b')').filter(|(_, rest)| rest.is_empty())?;
            line[..at].strip_suffix(' ')?
        }
    };
    who.starts_with(char::is_uppercase).then_some(who)
}

fn put_speech<'a>(who: &str, lines: impl Iterator<Item = &'a str>, out: &mut Vec<u8>) {
    if who.is_ascii() {
        out.extend(who.bytes().map(|b| b.to_ascii_lowercase()));
    } else {
        who.chars().flat_map(char::to_lowercase).for_each(|c| put_char(c, out));
    }
    out.push(b'\t');
    for (i, line) in lines.filter(|line| !line.starts_with('(')).enumerate() {
        if i > 0 {
            out.push(b' ');
        }
        put!(out, line);
    }
    out.push(b'\n');
}

pub(super) fn speeches(input: &str, out: &mut Vec<u8>) {
    let mut start = 0;
    let mut lines = memchr::memchr_iter(b'\n', input.as_bytes())
        .map(|end| &input[std::mem::replace(&mut start, end + 1)..end])
        .peekable();
    let mut after_blank = false;
    while let Some(line) = lines.next() {
        if after_blank
            && let Some(who) = speaker(line)
            && lines.peek().is_some_and(|next| !next.is_empty())
        {
            put_speech(who, std::iter::from_fn(|| lines.next_if(|next| !next.is_empty())), out);
        }
        after_blank = line.is_empty();
    }
}

pub(super) fn speeches_regex(input: &str, out: &mut Vec<u8>) {
    let speech = regex!(r"(?m)^\n\p{Uppercase}[\p{Uppercase}0-9 .'-]*(?: \([^)\n]*\))?\n(?:.+\n)+");
    for found in speech.find_iter(input) {
        let (cue, lines) = cut(&found.as_str()[1..], b'\n').unwrap();
        let who = cut(cue, b'(').map_or(cue, |(who, _)| &who[..who.len() - 1]);
        put_speech(who, lines.split_terminator('\n'), out);
    }
}
