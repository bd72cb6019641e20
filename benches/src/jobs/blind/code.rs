//! Source code and markup: Pascal, PHP, Android resources and Gemini pages.

use super::{cut, fill, is_word, line_from, put_ascii_lower, replace, set_of, skip, skip_back};
use crate::texts::Texts;

pub(super) fn pascal_text(texts: &Texts) -> String {
    let line = line_from(&texts.english);
    fill(710, texts, |g| {
        let body = g.some(3, 12, |g| {
            let (a, b) = (g.noun(), g.noun());
            let statement = match g.int(0, 11) {
                0 => format!("{{ {} }}", line(g)),
                1 => format!("(* {}\n     {} *)", line(g), line(g)),
                2 => format!("Inc({a}); // {}", line(g)),
                3 | 4 => format!("WriteLn('{}', {a});", line(g).replace('\'', "''")),
                5 => format!("{a} := {b} and ${:04X};", g.int(0, 0xffff)),
                6 => format!("{a} := 'C:\\{b}\\' + {};", g.noun()),
                7 | 8 => {
                    format!("if {a} {} {b} then Exit;", g.pick(&["=", "=", "<>", "<=", ">=", "<"]))
                }
                9 => format!("for i := 0 to Length({a}) - 1 do\n    {b}[i] := {a}[i];"),
                _ => format!("{a} := ({b} + {}) div 2;", g.int(1, 500)),
            };
            format!("  {statement}\n")
        });
        format!("procedure Update_{}(var {}: Integer);\nbegin\n{body}end;\n", g.noun(), g.noun())
    })
}

fn write_lexeme(lexeme: &str, out: &mut Vec<u8>) {
    match lexeme.as_bytes() {
        [b'\'', text @ .., _] => {
            out.push(b'"');
            let mut bytes = text.iter();
            while let Some(&b) = bytes.next() {
                match b {
                    b'\'' => _ = bytes.next(),
                    b'"' | b'\\' => out.push(b'\\'),
                    _ => {}
                }
                out.push(b);
            }
            out.push(b'"');
        }
        [b'{', text @ .., _] | [b'(', _, text @ .., _, _] => put!(out, "/*", text, "*/"),
        [b'$', ..] => {
            put!(out, "0x");
            put_ascii_lower(&lexeme[1..], out);
        }
        b":=" => put!(out, "="),
        b"<>" => put!(out, "!="),
        b"=" => put!(out, "=="),
        other => put!(out, other),
    }
}

/// The end of the Pascal string that starts at `at`.
fn pascal_string_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    let mut end = None;
    while bytes.get(at) == Some(&b'\'') {
        at = skip(bytes, at + 1, |b| b != b'\'' && b != b'\n');
        if bytes.get(at) != Some(&b'\'') {
            break;
        }
        at += 1;
        end = Some(at);
    }
    end
}

pub(super) fn pascal(input: &str, out: &mut Vec<u8>) {
    const STARTS: [bool; 256] = set_of(b"'{(/$:<>=");
    let (bytes, mut copied, mut at) = (input.as_bytes(), 0, 0);
    loop {
        at = skip(bytes, at, |b| !STARTS[usize::from(b)]);
        let end = match bytes[at..] {
            [] => return put!(out, input[copied..]),
            [b'\'', ..] => pascal_string_end(bytes, at),
            [b'{', ..] => input[at..].find('}').map(|n| at + n + 1),
            [b'(', b'*', ..] => {
                bytes[at + 2..].windows(2).position(|w| w == b"*)").map(|n| at + n + 4)
            }
            [b'/', b'/', ..] => Some(input[at..].find('\n').map_or(bytes.len(), |n| at + n)),
            [b'$', b, ..] if b.is_ascii_hexdigit() => {
                Some(skip(bytes, at + 1, |b| b.is_ascii_hexdigit()))
            }
            [b':' | b'<' | b'>', b'=', ..] | [b'<', b'>', ..] => Some(at + 2),
            [b'=', ..] => Some(at + 1),
            _ => None,
        };
        if let Some(end) = end {
            put!(out, bytes[copied..at]);
            write_lexeme(&input[at..end], out);
            (copied, at) = (end, end);
        } else {
            at += 1;
        }
    }
}

pub(super) fn pascal_regex(input: &str, out: &mut Vec<u8>) {
    let lexeme =
        regex!(r"'(?:[^'\n]|'')*'|\{[^}]*\}|\(\*(?s:.*?)\*\)|//.*|\$[0-9A-Fa-f]+|[:<>]?=|<>");
    replace(lexeme, input, out, |found, out| write_lexeme(found.as_str(), out));
}

pub(super) fn android_text(texts: &Texts) -> String {
    let line = line_from(&texts.english);
    let body = fill(711, texts, |g| {
        let name =
            format!("{}_{}{}", g.noun(), g.noun(), g.pick(&["", "_title", "_hint", "_error"]));
        let text = line(g).replace('&', "&amp;").replace('<', "&lt;");
        let text = text.replace('\'', "\\'").replace('"', "&quot;");
        let text = match g.int(0, 15) {
            0 | 1 => return format!("\n    <!-- {} -->", line(g).replace("--", "-")),
            2 => return format!("    <dimen name=\"{name}\">{}dp</dimen>", g.int(1, 64)),
            3 => format!("{text} <b>%s</b>"),
            4 => format!("%1$s: {text} (%2$d)"),
            5 => format!("<xliff:g id=\"{}\">%1$s</xliff:g> {text}", g.noun()),
            6 => format!("{} &amp; {} &gt; {}", g.noun(), g.noun(), g.noun()),
            _ => text,
        };
        let more = if g.int(0, 9) == 0 { " formatted=\"false\"" } else { "" };
        format!("    <string name=\"{name}\"{more}>{text}</string>")
    });
    format!("<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<resources>\n{body}</resources>\n")
}

fn write_apple_text(text: &str, out: &mut Vec<u8>) {
    const STARTS: [bool; 256] = set_of(b"<&\\%");
    let mut rest = text.as_bytes();
    loop {
        let plain;
        (plain, rest) = rest.split_at(skip(rest, 0, |b| !STARTS[usize::from(b)]));
        put!(out, plain);
        let (length, new): (usize, &[u8]) = match *rest {
            [] => return,
            [b'<', b'a'..=b'z', ..] | [b'<', b'/', b'a'..=b'z', ..] => {
                rest.iter().position(|&b| b == b'>').map_or((1, b"<"), |n| (n + 1, b""))
            }
            [b'&', ..] if rest.starts_with(b"&amp;") => (5, b"&"),
            [b'&', b'l', b't', b';', ..] => (4, b"<"),
            [b'&', b'g', b't', b';', ..] => (4, b">"),
            [b'&', ..] if rest.starts_with(b"&quot;") => (6, b"\\\""),
            [b'\\', b'\'', ..] => (2, b"'"),
            [b'%', b's', ..] => (2, b"%@"),
            [b'%', place @ b'0'..=b'9', b'$', b's', ..] => (4, &[b'%', place, b'$', b'@']),
            _ => (1, &rest[..1]),
        };
        put!(out, new);
        rest = &rest[length..];
    }
}

/// The text before and after the first `end`, which starts with the rare letter `first`.
fn until<'a>(text: &'a str, first: char, end: &str) -> Option<(&'a str, &'a str)> {
    text.match_indices(first).find_map(|(at, _)| Some((&text[..at], text[at..].strip_prefix(end)?)))
}

pub(super) fn android(mut input: &str, out: &mut Vec<u8>) {
    fn string(tag: &str) -> Option<(&str, (&str, &str))> {
        let (name, rest) = cut(tag.strip_prefix("string name=\"")?, b'"')?;
        Some((name, until(cut(rest, b'>')?.1, '<', "</string>")?))
    }
    while let Some((_, tag)) = cut(input, b'<') {
        input = if let Some((name, (text, rest))) = string(tag) {
            put!(out, "\"", name, "\" = \"");
            write_apple_text(text, out);
            put!(out, "\";\n");
            rest
        } else if let Some((note, rest)) =
            tag.strip_prefix("!--").and_then(|rest| until(rest, '-', "-->"))
        {
            put!(out, "/*", note, "*/\n");
            rest
        } else {
            tag
        };
    }
}

pub(super) fn android_regex(input: &str, out: &mut Vec<u8>) {
    let element = regex!(r#"(?s)<!--.*?-->|<string name="[^"]*"[^>]*>.*?</string>"#);
    let special = regex!(r"</?[a-z][^>]*>|&(?:amp|lt|gt|quot);|\\'|%(?:[0-9]\$)?s");
    for found in element.find_iter(input).map(|found| found.as_str()) {
        let Some(rest) = found.strip_prefix("<string name=\"") else {
            put!(out, "/*", found[4..found.len() - 3], "*/\n");
            continue;
        };
        let (name, rest) = cut(rest, b'"').unwrap();
        let (_, text) = cut(&rest[..rest.len() - "</string>".len()], b'>').unwrap();
        put!(out, "\"", name, "\" = \"");
        replace(special, text, out, |found, out| match found.as_str().as_bytes() {
            b"&amp;" => put!(out, "&"),
            b"&lt;" => put!(out, "<"),
            b"&gt;" => put!(out, ">"),
            b"&quot;" => put!(out, "\\\""),
            b"\\'" => put!(out, "'"),
            [head @ .., b's'] => put!(out, head, "@"),
            _ => {}
        });
        put!(out, "\";\n");
    }
}

pub(super) fn gemtext_text(texts: &Texts) -> String {
    let line = line_from(&texts.english);
    fill(712, texts, |g| match g.int(0, 11) {
        0 | 1 => format!("{} {}\n", g.pick(&["#", "##", "##", "###"]), line(g)),
        2 | 3 => g.some(1, 5, |g| {
            format!("=> gemini://{}.example/{}.gmi {}\n", g.noun(), g.noun(), line(g))
        }),
        4 => format!("=> https://example.org/?q={}&page={}\n", g.noun(), g.int(1, 20)),
        5 => g.some(2, 6, |g| format!("* {}\n", line(g))),
        6 => format!("> \"{}\"\n", line(g)),
        _ => format!("{}{}\n", g.some(1, 12, |g| format!("{} ", line(g))), line(g)),
    })
}

fn write_escaped(text: &str, out: &mut Vec<u8>) {
    const SPECIAL: [bool; 256] = set_of(b"&<>\"");
    let mut rest = text.as_bytes();
    while let Some(at) = rest.iter().position(|&b| SPECIAL[usize::from(b)]) {
        let entity = match rest[at] {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            _ => "&quot;",
        };
        put!(out, rest[..at], entity);
        rest = &rest[at + 1..];
    }
    put!(out, rest);
}

pub(super) fn gemtext(input: &str, out: &mut Vec<u8>) {
    fn trim(text: &str) -> &str {
        text.trim_start_matches(' ')
    }
    for line in input.lines() {
        let (open, text, close) = match line.as_bytes() {
            [] => ("", "", "\n"),
            [b'=', b'>', ..] if !trim(&line[2..]).is_empty() => {
                let link = trim(&line[2..]);
                let (url, label) =
                    cut(link, b' ').map_or((link, ""), |(url, rest)| (url, trim(rest)));
                put!(out, "<a href=\"");
                write_escaped(url, out);
                ("\">", if label.is_empty() { url } else { label }, "</a>\n")
            }
            [b'#', b'#', b'#', ..] => ("<h3>", trim(&line[3..]), "</h3>\n"),
            [b'#', b'#', ..] => ("<h2>", trim(&line[2..]), "</h2>\n"),
            [b'#', ..] => ("<h1>", trim(&line[1..]), "</h1>\n"),
            [b'*', b' ', ..] => ("<li>", trim(&line[2..]), "</li>\n"),
            [b'>', ..] => ("<blockquote>", trim(&line[1..]), "</blockquote>\n"),
            _ => ("<p>", line, "</p>\n"),
        };
        put!(out, open);
        write_escaped(text, out);
        put!(out, close);
    }
}

pub(super) fn yoda_text(texts: &Texts) -> String {
    let line = line_from(&texts.english);
    fill(713, texts, |g| {
        let body = g.some(2, 9, |g| {
            let (a, b) = (g.noun(), g.noun());
            let variable = format!("${a}{}", g.some(0, 1, |g| format!("->{}", g.noun())));
            let constant = g.pick(&["null", "null", "true", "false", "0"]);
            let test = match g.int(0, 5) {
                0..=2 => format!("{constant} {} {variable}", g.pick(&["===", "!==", "==", "!="])),
                3 => format!("{} {} {variable}", g.digits(1, 3), g.pick(&["<", ">", "<=", ">="])),
                4 => format!("{variable} === {constant}"),
                _ => format!("! empty( {variable} ) && ${b}2 < $limit"),
            };
            let statement = match g.int(0, 9) {
                0 => format!("// {}", line(g)),
                1 => format!("// Was: {test}"),
                2 => format!("echo __( '{}', '{b}' );", line(g).replace('\'', "\\'")),
                3 => format!("error_log( \"no {b} for {{${a}}}\\n\" );"),
                4..=6 => format!("if ( {test} ) {{\n\t\treturn ${b};\n\t}}"),
                _ => format!("{variable} = get_{b}( $args['{}'], {constant} );", g.noun()),
            };
            format!("\t{statement}\n")
        });
        format!(
            "function {}_{}( $args ) {{\n{body}}}\n",
            g.pick(&["get", "save", "check"]),
            g.noun()
        )
    })
}

fn write_turned(constant: &[u8], operator: &[u8], variable: &[u8], out: &mut Vec<u8>) {
    let first = match operator[0] {
        b'<' => b'>',
        b'>' => b'<',
        other => other,
    };
    put!(out, variable, [b' ', first], operator[1..], " ", constant);
}

/// The end of the PHP string that starts at `at`.
fn php_string_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    let quote = bytes[at];
    loop {
        at = skip(bytes, at + 1, |b| b != quote && b != b'\\') + 1;
        if *bytes.get(at - 1)? == quote {
            return Some(at);
        }
    }
}

pub(super) fn yoda(input: &str, out: &mut Vec<u8>) {
    const STARTS: [bool; 256] = set_of(b"'\"/=!<>");
    let (bytes, mut copied, mut at) = (input.as_bytes(), 0, 0);
    loop {
        at = skip(bytes, at, |b| !STARTS[usize::from(b)]);
        let length = match bytes[at..] {
            [] => return put!(out, bytes[copied..]),
            [b'\'' | b'"', ..] => {
                at = php_string_end(bytes, at).unwrap_or(at + 1);
                continue;
            }
            [b'/', b'/', ..] => {
                at = input[at..].find('\n').map_or(bytes.len(), |n| at + n);
                continue;
            }
            [b'=' | b'!', b'=', b'=', b' ', b'$', b, ..] if is_word(b) => 3,
            [b'=' | b'!' | b'<' | b'>', b'=', b' ', b'$', b, ..] if is_word(b) => 2,
            [b'<' | b'>', b' ', b'$', b, ..] if is_word(b) => 1,
            _ => 0,
        };
        if length > 0 && at > copied && bytes[at - 1] == b' ' {
            let start = skip_back(bytes, at - 1, is_word);
            let constant = &bytes[start..at - 1];
            let is_number = !constant.is_empty() && constant.iter().all(u8::is_ascii_digit);
            if start >= copied && (is_number || matches!(constant, b"null" | b"true" | b"false")) {
                let mut end = skip(bytes, at + length + 2, is_word);
                while matches!(bytes[end..], [b'-', b'>', b, ..] if is_word(b)) {
                    end = skip(bytes, end + 2, is_word);
                }
                put!(out, bytes[copied..start]);
                write_turned(constant, &bytes[at..at + length], &bytes[at + length + 1..end], out);
                (copied, at) = (end, end);
                continue;
            }
        }
        at += 1;
    }
}

pub(super) fn yoda_regex(input: &str, out: &mut Vec<u8>) {
    let token = regex!(concat!(
        r#"'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|//.*|"#,
        r"(?-u:\b(?:null|true|false|[0-9]+) (?:[=!]==?|[<>]=?) \$\w+(?:->\w+)*)",
    ));
    replace(token, input, out, |found, out| {
        if found.as_str().starts_with(['\'', '"', '/']) {
            return put!(out, found.as_str());
        }
        let (constant, rest) = cut(found.as_str(), b' ').unwrap();
        let (operator, variable) = cut(rest, b' ').unwrap();
        write_turned(constant.as_bytes(), operator.as_bytes(), variable.as_bytes(), out);
    });
}
