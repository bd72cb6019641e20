//! Wiki markup and subtitles.

use memchr::{memchr, memchr2, memmem};

use super::{cut, fill, line_from, replace, set_of, skip};
use crate::inputs::Gen;
use crate::texts::Texts;

pub(super) fn tickets(texts: &Texts) -> String {
    let prose = line_from(&texts.english);
    let sentence = |g: &mut Gen| {
        let (text, a, b) = (prose(g).trim_start_matches("- "), g.noun(), g.noun());
        match g.int(0, 19) {
            0 | 1 => format!("{text} See {{{{{a}.{b}()}}}}. "),
            2 => format!("*{a} {b}*: {text} "),
            3 => format!("{text} [the {a}|https://example.com/{b}/{}] ", g.digits(3, 5)),
            4 => format!("[~{a}.{b}] {text} "),
            5 if g.int(0, 2) == 0 => format!("[{a}] is 3 * {b}. "),
            _ => format!("{text} "),
        }
    };
    fill(113, texts, |g| match g.int(0, 11) {
        0 | 1 => format!("h{}. The {} {}", g.int(1, 4), g.noun(), g.noun()),
        2 | 3 => {
            let marks = [["*", "*", "**"], ["#", "#", "#*"]][g.int(0, 1)];
            g.some(2, 5, |g| format!("{} {}\n", g.pick(&marks), sentence(g).trim_end()))
        }
        4 => {
            let code =
                g.some(1, 6, |g| format!("if ({}[i] > 0) {{ {} *= 2; }}\n", g.noun(), g.noun()));
            format!("{{code{}}}\n{code}{{code}}\n", g.pick(&["", ":java", ":js"]))
        }
        5 => format!("bq. {}\n", prose(g)),
        _ => g.some(1, 6, sentence) + "\n",
    })
}

/// Writes the heading, quote or list mark that starts a line, and gives its length.
fn line_mark(b: &[u8], out: &mut Vec<u8>) -> usize {
    match b {
        [b'h', level @ b'1'..=b'6', b'.', b' ', ..] => {
            put!(out, b"###### "[usize::from(b'6' - level)..])
        }
        [b'b', b'q', b'.', b' ', ..] => put!(out, "> "),
        _ => {
            let depth = skip(b, 0, |c| c == b'*' || c == b'#');
            if depth == 0 || b.get(depth) != Some(&b' ') {
                return 0;
            }
            out.resize(out.len() + 4 * (depth - 1), b' ');
            put!(out, if b[depth - 1] == b'*' { "- " } else { "1. " });
            return depth + 1;
        }
    }
    4
}

/// Writes the markup that starts here, if any does, and gives its length.
fn span(b: &[u8], out: &mut Vec<u8>) -> Option<usize> {
    let closed = |from: usize, end: usize, by: &[u8]| {
        (end > from && b[end..].starts_with(by)).then_some(end)
    };
    match b {
        [b'{', b'{', ..] => {
            let end = closed(2, skip(b, 2, |c| !matches!(c, b'{' | b'}' | b'\n')), b"}}")?;
            put!(out, "`", b[2..end], "`");
            Some(end + 2)
        }
        [b'{', b'c', b'o', b'd', b'e', next, ..] => {
            let (from, to) = match next {
                b'}' => (5, 5),
                b':' => (6, closed(6, skip(b, 6, |c| c.is_ascii_lowercase()), b"}")?),
                _ => return None,
            };
            let end = to + 1 + memmem::find(&b[to + 1..], b"{code}")?;
            put!(out, "```", b[from..to], b[to + 1..end], "```");
            Some(end + 6)
        }
        [b'[', next, ..] => {
            if *next == b'~'
                && let Some(end) =
                    closed(2, skip(b, 2, |c| matches!(c, b'a'..=b'z' | b'0'..=b'9' | b'.')), b"]")
            {
                put!(out, "@", b[2..end]);
                return Some(end + 1);
            }
            let plain = |c| !matches!(c, b'[' | b']' | b'|' | b'\n');
            let bar = closed(1, skip(b, 1, plain), b"|")?;
            let end = closed(bar + 1, skip(b, bar + 1, |c| plain(c) && c != b' '), b"]")?;
            put!(out, b[..bar], "](", b[bar + 1..end], ")");
            Some(end + 1)
        }
        [b'*', next, ..] if *next != b' ' => {
            let end = closed(1, 1 + memchr2(b'*', b'\n', &b[1..])?, b"*")?;
            put!(out, "*", b[..=end], "*");
            Some(end + 1)
        }
        _ => None,
    }
}

pub(super) fn jira_markdown(text: &str, out: &mut Vec<u8>) {
    const STOPS: [bool; 256] = set_of(b"{[*\n");
    let b = text.as_bytes();
    let mut at = line_mark(b, out);
    loop {
        let stop = skip(b, at, |c| !STOPS[c as usize]);
        put!(out, b[at..stop]);
        let Some(&byte) = b.get(stop) else { return };
        if let Some(length) = span(&b[stop..], out) {
            at = stop + length;
            continue;
        }
        out.push(byte);
        at = stop + 1;
        if byte == b'\n' {
            at += line_mark(&b[at..], out);
        }
    }
}

pub(super) fn jira_markdown_regex(text: &str, out: &mut Vec<u8>) {
    let markup = regex!(concat!(
        r"\{code(?::[a-z]+)?\}(?s:.*?)\{code\}|\{\{[^{}\n]+\}\}|(?m:^)(?:h[1-6]\.|bq\.|[*#]+) ",
        r"|\[~[a-z0-9.]+\]|\[[^\[\]|\n]+\|[^\[\]| \n]+\]|\*[^* \n][^*\n]*\*",
    ));
    replace(markup, text, out, |found, out| {
        let inner = &found.as_str()[1..found.len() - 1];
        match found.as_str().as_bytes() {
            mark @ [.., b' '] => _ = line_mark(mark, out),
            [b'{', b'{', code @ .., _, _] => put!(out, "`", code, "`"),
            [b'{', ..] => {
                let (language, body) = cut(&inner[4..inner.len() - 5], b'}').unwrap();
                put!(out, "```", language.trim_start_matches(':'), body, "```");
            }
            [b'[', ..] => match cut(inner, b'|') {
                Some((text, url)) => put!(out, "[", text, "](", url, ")"),
                None => put!(out, "@", inner[1..]),
            },
            _ => put!(out, "**", inner, "**"),
        }
    });
}

pub(super) fn subtitles(texts: &Texts) -> String {
    let prose = line_from(&texts.english);
    let events = fill(114, texts, |g| {
        let time = |at: usize| {
            format!("{}:{:02}:{:02}.{:02}", at / 360_000, at / 6000 % 60, at / 100 % 60, at % 100)
        };
        let start = g.int(0, 700_000);
        let (from, to) = (time(start), time(start + g.int(80, 600)));
        let text = match g.int(0, 11) {
            0 => format!(r"{{\i1}}{}{{\i0}}", prose(g)),
            1 => format!(
                r"{{\an8\pos({},{})\fad(200,200)}}{}",
                g.int(0, 1920),
                g.int(0, 1080),
                prose(g)
            ),
            2..=4 => format!(r"{}\N{}", prose(g), prose(g)),
            _ => prose(g).into(),
        };
        let kind = if g.int(0, 29) == 0 { "Comment" } else { "Dialogue" };
        let style = g.pick(&["Default", "Default", "Default", "Italics", "Sign"]);
        let name = g.pick(&["", "", "Anna", "Kenji", "Narrator", "Old man"]);
        format!("{kind}: {},{from},{to},{style},{name},0,0,0,,{text}\r", g.int(0, 9) / 9)
    });
    "[Script Info]\r\nScriptType: v4.00+\r\n\r\n[Events]\r\n\
     Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text\r\n"
        .to_string()
        + &events
}

/// Who speaks and when.
fn write_speaker(name: &[u8], start: &[u8], out: &mut Vec<u8>) {
    put!(out, if name.is_empty() { b"?" } else { name }, " [", start, "] ");
}

fn dialogue(line: &[u8], out: &mut Vec<u8>) -> Option<()> {
    let mut fields = line.strip_prefix(b"Dialogue: ")?.splitn(10, |&b| b == b',');
    let number = |digits: &[u8]| !digits.is_empty() && digits.iter().all(u8::is_ascii_digit);
    let (layer, start, name, text) =
        (fields.next()?, fields.next()?, fields.nth(2)?, fields.nth(4)?);
    let dot = skip(start, 0, |b| b.is_ascii_digit() || b == b':');
    if !number(layer) || dot == 0 || !number(start[dot..].strip_prefix(b".")?) {
        return None;
    }
    write_speaker(name, &start[..dot], out);
    let mut text = &text[..memchr(b'\r', text).unwrap_or(text.len())];
    while let Some(at) = memchr2(b'{', b'\\', text) {
        put!(out, text[..at]);
        text = &text[at..];
        if let [b'\\', b'N' | b'n' | b'h', rest @ ..] = text {
            out.push(b' ');
            text = rest;
        } else if text[0] == b'{'
            && let Some(end) = memchr(b'}', text)
        {
            text = &text[end + 1..];
        } else {
            out.push(text[0]);
            text = &text[1..];
        }
    }
    put!(out, text, "\n");
    Some(())
}

pub(super) fn ass_transcript(file: &str, out: &mut Vec<u8>) {
    let (b, mut start) = (file.as_bytes(), 0);
    for end in memchr::memchr_iter(b'\n', b) {
        dialogue(&b[start..end], out);
        start = end + 1;
    }
    dialogue(&b[start..], out);
}

pub(super) fn ass_transcript_regex(file: &str, out: &mut Vec<u8>) {
    for line in file.lines() {
        let Some([start, name, text]) = groups!(
            r"^Dialogue: [0-9]+,([0-9:]+)\.[0-9]+,(?:[^,]*,){2}([^,]*),(?:[^,]*,){4}([^\r]*)",
            line
        ) else {
            continue;
        };
        write_speaker(name.as_bytes(), start.as_bytes(), out);
        replace(regex!(r"\{[^}]*\}|\\[Nnh]"), text, out, |found, out| {
            if found.as_str().starts_with('\\') {
                out.push(b' ');
            }
        });
        out.push(b'\n');
    }
}
