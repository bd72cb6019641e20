//! URLs of pages and databases, one for each call.

use super::{cut, fill, short, skip};
use crate::inputs::Gen;
use crate::texts::Texts;

pub(super) fn urls(texts: &Texts) -> String {
    let url = |g: &mut Gen| {
        let scheme = g.pick(&["https", "https", "https", "http"]);
        let sub = g.pick(&["www.", "www.", "www.", "", "", "blog.", "en.m.", "www2.", "WWW."]);
        let name = g.some(1, 2, Gen::noun);
        let top = g.pick(&["com", "com", "com", "org", "net", "de", "co.uk", "edu"]);
        let port = if g.int(0, 19) == 0 { g.pick(&[":80", ":443", ":8080"]) } else { "" };
        let path = g.some(0, 4, |g| match g.int(0, 7) {
            0 => format!("/{}", g.digits(2, 7)),
            1 => format!("/{}-{}", g.noun(), g.noun()),
            2 => g.pick(&["/Products", "/en-US", "/wiki/Main_Page", "/Caf%C3%A9"]).into(),
            _ => format!("/{}", g.noun()),
        });
        let end = match g.int(0, 11) {
            0..=2 => "/".into(),
            3 | 4 => g.pick(&["/index.html", "/Default.aspx", "/view.php?", "/logo.PNG"]).into(),
            5 | 6 => format!("?{}={}&pageId={}", g.noun(), g.noun(), g.digits(1, 5)),
            7 => format!("#{}", g.noun()),
            _ => String::new(),
        };
        format!("{scheme}://{sub}{name}.{top}{port}{path}{end}")
    };
    fill(101, texts, |g| short(g, url))
}

fn write_key([host, port, path, query]: [&str; 4], out: &mut Vec<u8>) {
    for label in host.as_bytes().rsplit(|&b| b == b'.') {
        put!(out, label, ",");
    }
    out.pop();
    let path = path.strip_suffix('/').unwrap_or(path);
    put!(out, port, ")", if path.is_empty() { "/" } else { path });
    if query.len() > 1 {
        put!(out, query);
    }
}

fn url_parts(url: &str) -> Option<[&str; 4]> {
    let b = url.as_bytes();
    let has = |at: usize, text: &[u8]| {
        b.get(at..at + text.len()).is_some_and(|part| part.eq_ignore_ascii_case(text))
    };
    let mut start = if has(0, b"https://") { 8 } else { has(0, b"http://").then_some(7)? };
    let end = skip(b, start, |c| c.is_ascii_alphanumeric() || c == b'.' || c == b'-');
    if has(start, b"www") {
        let dot = skip(b, start + 3, |c| c.is_ascii_digit());
        if dot + 1 < end && b[dot] == b'.' {
            start = dot + 1;
        }
    }
    let path = if has(end, b":") { skip(b, end + 1, |c| c.is_ascii_digit()) } else { end };
    let (port, rest) = (&url[end..path], &url[path..]);
    if start == end || port == ":" || !matches!(b.get(path), None | Some(b'/' | b'?' | b'#')) {
        return None;
    }
    let rest = &rest[..memchr::memchr(b'#', rest.as_bytes()).unwrap_or(rest.len())];
    let (path, query) = rest.split_at(memchr::memchr(b'?', rest.as_bytes()).unwrap_or(rest.len()));
    Some([&url[start..end], if matches!(port, ":80" | ":443") { "" } else { port }, path, query])
}

fn key_or_url(parts: Option<[&str; 4]>, url: &str, out: &mut Vec<u8>) {
    let start = out.len();
    match parts {
        Some(parts) => write_key(parts, out),
        None => put!(out, url),
    }
    out[start..].make_ascii_lowercase();
}

pub(super) fn archive_key(url: &str, out: &mut Vec<u8>) {
    key_or_url(url_parts(url), url, out);
}

pub(super) fn archive_key_regex(url: &str, out: &mut Vec<u8>) {
    let parts = groups!(
        r"^(?i-u:https?://(?:www[0-9]*\.)?([a-z0-9.-]+))(?::80|:443|(:[0-9]+))?(/[^?#]*)?(\?[^#]*)?(?:#.*)?$",
        url
    );
    key_or_url(parts, url, out);
}

pub(super) fn database_urls(texts: &Texts) -> String {
    let url = |g: &mut Gen| {
        let password = g.some(6, 16, |g| match g.int(0, 29) {
            0 => g.pick(&["%40", "%23", "%2F", "%27", "%5c", "%20"]).into(),
            _ => char::from(b"abcdefghkmnpqrstuvwxyzABCDEFGHKLMNPQ23456789"[g.int(0, 43)])
                .to_string(),
        });
        let user = match g.int(0, 5) {
            0 => String::new(),
            1 => format!("{}@", g.noun()),
            _ => format!("{}:{password}@", g.pick(&["postgres", "app", "readonly", "etl_user"])),
        };
        let host = match g.int(0, 3) {
            0 => g.pick(&["localhost", "db", "postgres"]).into(),
            1 => format!("192.0.2.{}", g.int(1, 254)),
            _ => format!("{}-{}.example.com", g.noun(), g.int(1, 12)),
        };
        let port = g.pick(&["", ":5432", ":5432", ":6432"]);
        let name = format!("/{}{}", g.noun(), g.pick(&["", "_dev", "_test", "_production"]));
        let options = g.some(0, 2, |g| {
            g.pick(&["&sslmode=require", "&connect_timeout=10", "&application_name=web%20app"])
        });
        let (scheme, options) =
            (g.pick(&["postgres", "postgresql"]), options.replacen('&', "?", 1));
        format!("{scheme}://{user}{host}{port}{name}{options}")
    };
    fill(102, texts, |g| short(g, url))
}

fn write_setting(value: &str, out: &mut Vec<u8>) {
    let mut rest = value.as_bytes();
    out.push(b'\'');
    while let Some(at) = rest.iter().position(|b| matches!(b, b'%' | b'\'' | b'\\')) {
        put!(out, rest[..at]);
        let (byte, used) = match rest[at..] {
            [b'%', high @ b'2'..=b'7', low, ..] if low.is_ascii_hexdigit() => {
                ((high - b'0') * 16 + (low & 15) + 9 * (low >> 6), 3)
            }
            _ => (rest[at], 1),
        };
        if matches!(byte, b'\'' | b'\\') {
            out.push(b'\\');
        }
        out.push(byte);
        rest = &rest[at + used..];
    }
    put!(out, rest, "'");
}

fn write_settings(parts: Option<[&str; 6]>, url: &str, out: &mut Vec<u8>) {
    let Some([user, password, host, port, name, options]) = parts else { return put!(out, url) };
    put!(out, "host=");
    write_setting(host, out);
    if !port.is_empty() {
        put!(out, " port=", port);
    }
    for (key, value) in [(" dbname=", name), (" user=", user), (" password=", password)] {
        if !value.is_empty() {
            put!(out, key);
            write_setting(value, out);
        }
    }
    for (key, value) in options.split('&').filter_map(|option| cut(option, b'=')) {
        if !key.is_empty() && key.bytes().all(|b| b.is_ascii_lowercase() || b == b'_') {
            put!(out, " ", key, "=");
            write_setting(value, out);
        }
    }
}

fn database_parts(url: &str) -> Option<[&str; 6]> {
    let rest = url.strip_prefix("postgres://").or_else(|| url.strip_prefix("postgresql://"))?;
    let (rest, options) = rest.split_once('?').unwrap_or((rest, ""));
    let (server, name) = rest.split_once('/').unwrap_or((rest, ""));
    let (login, server) = cut(server, b'@').unwrap_or(("", server));
    let (user, password) = cut(login, b':').unwrap_or((login, ""));
    let (host, port) = server.split_at(skip(server.as_bytes(), 0, |b| b != b':' && b != b'@'));
    let port = match port.as_bytes() {
        [] => "",
        [b':', digits @ ..] if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit) => {
            &port[1..]
        }
        _ => return None,
    };
    Some([user, password, host, port, name, options])
}

pub(super) fn conn_info(url: &str, out: &mut Vec<u8>) {
    write_settings(database_parts(url), url, out);
}

pub(super) fn conn_info_regex(url: &str, out: &mut Vec<u8>) {
    let parts = groups!(
        r"^postgres(?:ql)?://(?:([^:@/?]*)(?::([^@/?]*))?@)?([^:@/?]*)(?::([0-9]+))?(?:/([^?]*))?(?:\?(.*))?$",
        url
    );
    write_settings(parts, url, out);
}
