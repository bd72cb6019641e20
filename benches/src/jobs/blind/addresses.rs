//! Addresses of callers and of published ports.

use super::{Gen, Texts, cut, fill, skip};

fn ipv4(g: &mut Gen) -> String {
    format!("{}.{}.{}", g.pick(&["10.0", "192.168", "172.17"]), g.int(0, 40), g.int(1, 254))
}

pub(super) fn sip_text(texts: &Texts) -> String {
    fill(1501, texts, |g| {
        let first = g.pick(&["Alice", "Bob", "Carol", "José", "Priya", "Wei", "Reception"]);
        let name = match g.int(0, 5) {
            0 | 1 => String::new(),
            2 => format!("{first} "),
            _ => format!("\"{first} {}\" ", g.pick(&["Ng", "Smith", "Müller", "Okafor", "(2)"])),
        };
        let user = match g.int(0, 19) {
            0 => return format!("{name}<tel:+{}>", g.digits(10, 12)),
            1 => String::new(),
            2..=7 => format!("+{}@", g.digits(10, 12)),
            8..=13 => format!("{}@", g.digits(3, 5)),
            _ => format!("{}@", g.noun()),
        };
        let host = match g.int(0, 2) {
            0 => ipv4(g),
            _ => format!("{}.{}.com", g.pick(&["sip", "pbx", "PBX", "Voip", "sbc-2"]), g.noun()),
        };
        format!(
            "{name}<{}:{user}{host}{}{}>{}",
            g.pick(&["sip", "sip", "sip", "sips"]),
            g.pick(&["", "", "", ":5060", ":5080", ":49172"]),
            g.pick(&["", "", "", ";user=phone", ";transport=tcp", ";lr"]),
            g.some(0, 1, |g| format!(";tag={:x}", g.int(0x1000, 0xffff_ffff)))
        )
    })
}

fn sip_parts(input: &str) -> Option<[&str; 5]> {
    let (name, rest) = if let Some(quoted) = input.strip_prefix('"') {
        let (name, rest) = cut(quoted, b'"')?;
        (name, rest.trim_start_matches(' '))
    } else {
        let (name, rest) = input.split_at(skip(input.as_bytes(), 0, |b| b != b'<' && b != b'"'));
        (name.trim_end_matches(' '), rest)
    };
    let (scheme, rest) = match rest.strip_prefix("<sip:") {
        Some(rest) => ("sip", rest),
        None => ("sips", rest.strip_prefix("<sips:")?),
    };
    let bytes = rest.as_bytes();
    let at = skip(bytes, 0, |b| !matches!(b, b'@' | b'<' | b'>' | b';'));
    let (user, start) =
        if at > 0 && bytes.get(at) == Some(&b'@') { (&rest[..at], at + 1) } else { ("", 0) };
    let mut end = skip(bytes, start, |b| b.is_ascii_alphanumeric() || b == b'.' || b == b'-');
    let (host, mut port) = (&rest[start..end], "");
    if bytes.get(end) == Some(&b':') {
        let from = end + 1;
        end = skip(bytes, from, |b| b.is_ascii_digit());
        port = Some(&rest[from..end]).filter(|port| !port.is_empty())?;
    }
    if bytes.get(end) == Some(&b';') {
        end = skip(bytes, end, |b| b != b'>');
    }
    (!host.is_empty() && bytes.get(end) == Some(&b'>')).then_some([name, scheme, user, host, port])
}

fn put_sip(parts: Option<[&str; 5]>, out: &mut Vec<u8>) {
    let Some([name, scheme, user, host, port]) = parts else { return out.push(b'-') };
    let port = match (port, scheme) {
        ("", "sips") => "5061",
        ("", _) => "5060",
        _ => port,
    };
    out.extend(host.bytes().map(|b| b.to_ascii_lowercase()));
    put!(out, ":", port, "\t", user, "\t", name);
}

pub(super) fn sip(input: &str, out: &mut Vec<u8>) {
    put_sip(sip_parts(input), out);
}

pub(super) fn sip_regex(input: &str, out: &mut Vec<u8>) {
    let found: Option<[&str; 6]> = groups!(
        r#"^(?:"([^"]*)"|([^"<]*?)) *<(sips?):(?:([^@<>;]+)@)?([A-Za-z0-9.-]+)(?::([0-9]+))?(?:;[^>]*)?>"#,
        input
    );
    let parts = found.map(|[quoted, plain, scheme, user, host, port]| {
        [if quoted.is_empty() { plain } else { quoted }, scheme, user, host, port]
    });
    put_sip(parts, out);
}

pub(super) fn port_text(texts: &Texts) -> String {
    fill(1502, texts, |g| {
        let target = g.pick(&["80", "443", "53", "3000", "5432", "6379", "8080", "9090", "27017"]);
        let outer = g.int(1024, 40_000);
        let mapping = match g.int(0, 19) {
            0 => outer.to_string(),
            1 => format!("{outer}-{}:{outer}-{0}", outer + g.int(1, 20)),
            2 => format!("[::1]:{outer}:{target}"),
            3 => format!("{}::{target}", ipv4(g)),
            4 => format!("${{PORT}}:{target}"),
            5..=7 => format!("127.0.0.1:{outer}:{target}"),
            8 => format!("{}:{outer}:{target}", ipv4(g)),
            9..=13 => format!("{target}:{target}"),
            _ => format!("{outer}:{target}"),
        };
        let flag = g.pick(&["-p ", "-p ", "-p ", "--publish ", "--publish="]);
        let flag = if mapping.len() < 5 { "--publish " } else { flag };
        format!("{flag}{mapping}{}", g.pick(&["", "", "", "", "", "/tcp", "/udp", "/UDP"]))
    })
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit())
}

fn is_ports(text: &str) -> bool {
    cut(text, b'-').map_or_else(|| is_number(text), |(a, b)| is_number(a) && is_number(b))
}

fn is_ip(text: &str) -> bool {
    match text.as_bytes() {
        [b'[', inner @ .., b']'] => {
            !inner.is_empty() && inner.iter().all(|&b| b.is_ascii_hexdigit() || b == b':')
        }
        _ => {
            let rest = (0..3)
                .try_fold(text, |rest, _| Some(cut(rest, b'.').filter(|p| is_number(p.0))?.1));
            rest.is_some_and(is_number)
        }
    }
}

fn cut_last_colon(text: &str) -> (Option<&str>, &str) {
    match text.bytes().rposition(|b| b == b':') {
        Some(at) => (Some(&text[..at]), &text[at + 1..]),
        None => (None, text),
    }
}

fn port_parts(input: &str) -> Option<[&str; 4]> {
    let rest = match input.strip_prefix("-p ") {
        Some(rest) => rest,
        None => input.strip_prefix("--publish")?.strip_prefix([' ', '='])?,
    };
    let (rest, protocol) = match cut(rest, b'/') {
        Some((_, name)) if name.is_empty() || !name.bytes().all(|b| b.is_ascii_alphabetic()) => {
            return None;
        }
        parts => parts.unwrap_or((rest, "")),
    };
    let (host, target) = cut_last_colon(rest);
    let (ip, published) = cut_last_colon(host.unwrap_or(""));
    (is_ports(target) && (published.is_empty() || is_ports(published)) && ip.is_none_or(is_ip))
        .then_some([ip.unwrap_or(""), published, target, protocol])
}

fn put_port(input: &str, parts: Option<[&str; 4]>, out: &mut Vec<u8>) {
    let Some([ip, published, target, protocol]) = parts else { return put!(out, "# ", input) };
    put!(out, "{target: ", target);
    if !published.is_empty() {
        put!(out, ", published: \"", published, "\"");
    }
    if !ip.is_empty() {
        put!(out, ", host_ip: \"", ip.trim_matches(['[', ']']), "\"");
    }
    if protocol.is_empty() {
        return put!(out, ", protocol: tcp}");
    }
    put!(out, ", protocol: ");
    out.extend(protocol.bytes().map(|b| b.to_ascii_lowercase()));
    out.push(b'}');
}

pub(super) fn port(input: &str, out: &mut Vec<u8>) {
    put_port(input, port_parts(input), out);
}

pub(super) fn port_regex(input: &str, out: &mut Vec<u8>) {
    let parts = groups!(
        r"^(?:-p |--publish[ =])(?:(?:([0-9]+(?:\.[0-9]+){3}|\[[0-9A-Fa-f:]+\]):)?([0-9]+(?:-[0-9]+)?)?:)?([0-9]+(?:-[0-9]+)?)(?:/([A-Za-z]+))?$",
        input
    );
    put_port(input, parts, out);
}
