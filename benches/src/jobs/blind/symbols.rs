//! Paths to JSON values, and symbols of native methods.

use super::{Gen, Texts, cut, fill, replace, skip};

pub(super) fn pointer_text(texts: &Texts) -> String {
    let key = |g: &mut Gen| {
        g.pick(&[
            "content-type",
            "application/json",
            "/users/{id}",
            "app.kubernetes.io/name",
            "first name",
            "~/.config",
            "größe",
            r#"15\" screen"#,
        ])
    };
    fill(1503, texts, |g| {
        loop {
            let root = g.pick(&["$", "$", "data", "spec", "response", "items"]);
            let steps = g.some(1, 6, |g| match g.int(0, 19) {
                0..=3 => format!("[{}]", g.int(0, 24)),
                4 => format!("[\"{}\"]", key(g)),
                5 => format!("['{}']", key(g)),
                6..=8 => format!(".{}{}", g.noun(), g.pick(&["Id", "Name", "_count", "List"])),
                _ => format!(".{}", g.noun()),
            });
            if (8..=100).contains(&(root.len() + steps.len())) {
                break format!("{root}{steps}");
            }
        }
    })
}

fn put_token(token: &[u8], quoted: bool, out: &mut Vec<u8>) {
    out.push(b'/');
    let (mut copied, mut at) = (0, 0);
    while at < token.len() {
        if quoted && token[at] == b'\\' {
            put!(out, token[copied..at]);
            at += 1;
            copied = at;
        }
        if matches!(token[at], b'~' | b'/') {
            put!(out, token[copied..at], if token[at] == b'~' { "~0" } else { "~1" });
            copied = at + 1;
        }
        at += 1;
    }
    put!(out, token[copied..]);
}

/// Writes the subscript that opens at `at`, and gives its end.
fn subscript(bytes: &[u8], at: usize, out: &mut Vec<u8>) -> Option<usize> {
    match *bytes.get(at + 1)? {
        b'0'..=b'9' => {
            let end = skip(bytes, at + 1, |b| b.is_ascii_digit());
            (*bytes.get(end)? == b']').then(|| put!(out, "/", bytes[at + 1..end]))?;
            Some(end + 1)
        }
        quote @ (b'"' | b'\'') => {
            let mut end = at + 2;
            while *bytes.get(end)? != quote {
                end += 1 + usize::from(bytes[end] == b'\\');
            }
            (*bytes.get(end + 1)? == b']').then(|| put_token(&bytes[at + 2..end], true, out))?;
            Some(end + 2)
        }
        _ => None,
    }
}

pub(super) fn pointer(input: &str, out: &mut Vec<u8>) {
    let bytes = input.as_bytes();
    let mut at = usize::from(input.starts_with('$'));
    while at < bytes.len() {
        let end = if bytes[at] == b'[' {
            subscript(bytes, at, out)
        } else {
            let start = at + usize::from(bytes[at] == b'.');
            let end = skip(bytes, start, |b| b != b'.' && b != b'[');
            (end > start).then(|| put_token(&bytes[start..end], false, out)).map(|()| end)
        };
        at = end.unwrap_or_else(|| {
            out.push(bytes[at]);
            at + 1
        });
    }
}

pub(super) fn pointer_regex(input: &str, out: &mut Vec<u8>) {
    let step = regex!(r#"\[(?:[0-9]+|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')\]|\.?[^.\[]+"#);
    replace(step, input.strip_prefix('$').unwrap_or(input), out, |found, out| {
        match found.as_str().as_bytes() {
            [b'[', b'"' | b'\'', key @ .., _, _] => put_token(key, true, out),
            [b'[', index @ .., _] => put!(out, "/", index),
            [b'.', name @ ..] | name => put_token(name, false, out),
        }
    });
}

pub(super) fn jni_text(texts: &Texts) -> String {
    let capital = |g: &mut Gen| {
        let noun = g.noun();
        noun[..1].to_uppercase() + &noun[1..]
    };
    let kinds = ["I", "I", "J", "J", "Z", "F", "[B", "[I", "Ljava/lang/String;", "[Ljava/io/File;"];
    fill(1504, texts, |g| {
        loop {
            let line = format!(
                "{}{}.{}{}.{}{}{}",
                g.pick(&["com", "org", "io", "android"]),
                g.some(1, 3, |g| format!(".{}", g.noun())),
                g.some(1, 2, capital),
                g.pick(&["", "", "", "", "", "JNI", "$Companion", "$Native"]),
                g.pick(&["get", "set", "native", "native_", "n_", "init", "read"]),
                capital(g),
                g.some(0, 1, |g| {
                    format!("({}){}", g.some(0, 4, |g| g.pick(&kinds)), g.pick(&["V", "I", "J"]))
                })
            );
            if line.len() <= 100 {
                break line;
            }
        }
    })
}

fn mangle(text: &str, out: &mut Vec<u8>) {
    let (bytes, mut at) = (text.as_bytes(), 0);
    loop {
        let end = skip(bytes, at, |b| b.is_ascii_alphanumeric());
        put!(out, bytes[at..end]);
        let Some(c) = text[end..].chars().next() else { return };
        match c {
            '.' | '/' => out.push(b'_'),
            '_' => put!(out, "_1"),
            ';' => put!(out, "_2"),
            '[' => put!(out, "_3"),
            _ => {
                for &mut unit in c.encode_utf16(&mut [0; 2]) {
                    let digit = |shift: u16| b"0123456789abcdef"[usize::from(unit >> shift & 15)];
                    put!(out, "_0", [12, 8, 4, 0].map(digit));
                }
            }
        }
        at = end + c.len_utf8();
    }
}

pub(super) fn jni(input: &str, out: &mut Vec<u8>) {
    put!(out, "Java_");
    let open = memchr::memchr(b'(', input.as_bytes());
    match open.and_then(|at| Some((&input[..at], cut(&input[at + 1..], b')')?.0))) {
        Some((name, arguments)) => {
            mangle(name, out);
            put!(out, "__");
            mangle(arguments, out);
        }
        None => mangle(input, out),
    }
}
