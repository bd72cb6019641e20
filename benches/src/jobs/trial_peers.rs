//! The trials as plain loops.

use memchr::{memchr, memchr2};

pub(super) fn sql_fingerprint(input: &str, out: &mut Vec<u8>) {
    let b = input.as_bytes();
    out.reserve(b.len());
    let word = |c: u8| c.is_ascii_alphanumeric() || c == b'_';
    let digits = |mut i: usize| {
        while i < b.len() && b[i].is_ascii_digit() {
            i += 1
        }
        i
    };
    let (mut i, mut open) = (0, None);
    while i < b.len() {
        let c = b[i];
        i += 1;
        match c {
            b'\'' => {
                let (mut j, mut end) = (i, None);
                while let Some(k) = memchr(b'\'', &b[j..]) {
                    j += k + 1;
                    end = Some(j);
                    if b.get(j) != Some(&b'\'') {
                        break;
                    }
                    j += 1;
                }
                match end {
                    Some(end) => {
                        out.push(b'?');
                        i = end
                    }
                    None => out.push(c),
                }
            }
            b'0'..=b'9' if i == 1 || !word(b[i - 2]) => {
                i = digits(i);
                if b.get(i) == Some(&b'.') && b.get(i + 1).is_some_and(u8::is_ascii_digit) {
                    i = digits(i + 1)
                }
                out.push(b'?');
            }
            b' ' | b'\t' | b'\r' | b'\n' => {
                while matches!(b.get(i), Some(b' ' | b'\t' | b'\r' | b'\n')) {
                    i += 1
                }
                out.push(b' ');
            }
            b'(' => {
                out.push(c);
                open = Some(out.len())
            }
            b')' => {
                if let Some(at) = open.take()
                    && is_list(&out[at..])
                {
                    out.truncate(at);
                    out.extend_from_slice(b"?+");
                }
                out.push(c);
            }
            _ => out.push(c.to_ascii_lowercase()),
        }
    }
}

fn is_list(s: &[u8]) -> bool {
    let [b'?', rest @ ..] = s else { return false };
    let mut rest = rest;
    loop {
        match rest {
            [] => return true,
            [b',', b'?', r @ ..] | [b',', b' ', b'?', r @ ..] => rest = r,
            _ => return false,
        }
    }
}

pub(super) fn route_label(input: &str, out: &mut Vec<u8>) {
    let b = input.as_bytes();
    let path = &b[..memchr2(b'?', b'#', b).unwrap_or(b.len())];
    for (n, s) in path.split(|&c| c == b'/').enumerate() {
        if n > 0 {
            out.push(b'/')
        }
        if !s.is_empty() && s.iter().all(u8::is_ascii_digit) {
            out.extend_from_slice(b":id");
        } else if s.len() == 36
            && s.iter().enumerate().all(|(i, c)| {
                if matches!(i, 8 | 13 | 18 | 23) { *c == b'-' } else { c.is_ascii_hexdigit() }
            })
        {
            out.extend_from_slice(b":uuid");
        } else if s.len() >= 16 && s.iter().all(u8::is_ascii_hexdigit) {
            out.extend_from_slice(b":hash");
        } else {
            out.extend_from_slice(s);
        }
    }
}

pub(super) fn cjk_bigrams(input: &str, out: &mut Vec<u8>) {
    let b = input.as_bytes();
    let han = |c: char| ('\u{4e00}'..='\u{9fff}').contains(&c);
    let mut chars = input.char_indices().peekable();
    while let Some((at, c)) = chars.next() {
        if han(c) {
            let mut alone = true;
            while let Some((i, _)) = chars.next_if(|&(_, c)| han(c)) {
                out.extend_from_slice(&b[i - 3..i + 3]);
                out.push(b'\n');
                alone = false;
            }
            if alone {
                out.extend_from_slice(&b[at..at + 3]);
                out.push(b'\n');
            }
        } else if c.is_ascii_alphanumeric() {
            out.push(c.to_ascii_lowercase() as u8);
            while let Some((_, c)) = chars.next_if(|(_, c)| c.is_ascii_alphanumeric()) {
                out.push(c.to_ascii_lowercase() as u8);
            }
            out.push(b'\n');
        }
    }
}

fn line_end(line: &str) -> (&str, &str) {
    let body = line.strip_suffix('\n').map_or(line, |l| l.strip_suffix('\r').unwrap_or(l));
    line.split_at(body.len())
}

pub(super) fn logfmt_json(input: &str, out: &mut Vec<u8>) {
    let key = |c: u8| c.is_ascii_alphanumeric() || c == b'_' || c == b'.';
    for line in input.split_inclusive('\n') {
        let (body, end) = line_end(line);
        let (b, mut i, mut first) = (body.as_bytes(), 0, true);
        out.push(b'{');
        while i < b.len() {
            if !key(b[i]) {
                i += 1;
                continue;
            }
            let start = i;
            while i < b.len() && key(b[i]) {
                i += 1
            }
            if !first {
                out.push(b',')
            }
            first = false;
            out.push(b'"');
            out.extend_from_slice(&b[start..i]);
            out.extend_from_slice(b"\":");
            if b.get(i) != Some(&b'=') {
                out.extend_from_slice(b"true");
                continue;
            }
            i += 1;
            if let Some(n) = quoted(&b[i..]) {
                out.extend_from_slice(&b[i..i + n]);
                i += n;
                continue;
            }
            out.push(b'"');
            let mut start = i;
            while i < b.len() && b[i] != b' ' && b[i] != b'"' {
                if b[i] == b'\\' {
                    out.extend_from_slice(&b[start..=i]);
                    start = i
                }
                i += 1;
            }
            out.extend_from_slice(&b[start..i]);
            out.push(b'"');
        }
        out.push(b'}');
        out.extend_from_slice(end.as_bytes());
    }
}

fn quoted(b: &[u8]) -> Option<usize> {
    if b.first() != Some(&b'"') {
        return None;
    }
    let mut i = 1;
    loop {
        i += memchr2(b'"', b'\\', b.get(i..)?)?;
        if b[i] == b'"' {
            return Some(i + 1);
        }
        i += 2;
    }
}

pub(super) fn wrap(input: &str, out: &mut Vec<u8>) {
    for line in input.split_inclusive('\n') {
        let (mut rest, end) = line_end(line);
        while rest.len() > 42 {
            let Some((limit, _)) = rest.char_indices().nth(42) else { break };
            let b = rest.as_bytes();
            let cut = match b[1..=limit].iter().rposition(|&c| c == b' ') {
                Some(i) => i + 1,
                None if b[0] == b' ' => {
                    out.push(b' ');
                    rest = &rest[1..];
                    continue;
                }
                None => match memchr(b' ', &b[limit..]) {
                    Some(i) => limit + i,
                    None => break,
                },
            };
            out.extend_from_slice(&b[..cut]);
            out.push(b'\n');
            rest = &rest[cut + 1..];
        }
        out.extend_from_slice(rest.as_bytes());
        out.extend_from_slice(end.as_bytes());
    }
}
