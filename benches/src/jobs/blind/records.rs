//! Records of systems and tools: access rights, netlists, chat, archives and sockets.

use super::{cut, fill, line_from, put_ascii_lower, skip};
use crate::inputs::Gen;
use crate::texts::Texts;

pub(super) fn access_text(texts: &Texts) -> String {
    fill(705, texts, |g| {
        let kind = g.pick(&["A", "A", "A", "A", "D", "OA", "AU"]);
        let flags = g.pick(&["", "", "OICI", "OICIIO", "ID", "CIID"]);
        let rights = match g.int(0, 5) {
            0 => g.pick(&["0x1200a9", "0x1301bf", "0x100004"]).into(),
            1..=3 => g.pick(&["FA", "FA", "FR", "FRFX", "FW", "GA", "GRGX", "GRGW"]).into(),
            _ => g.some(2, 6, |g| {
                g.pick(&["RC", "SD", "WD", "WO", "RP", "WP", "CC", "DC", "LC", "SW"])
            }),
        };
        let who = match g.int(0, 4) {
            0 => format!(
                "S-1-5-21{}-{}",
                g.some(3, 3, |g| format!("-{}", g.digits(9, 10))),
                g.int(500, 9000)
            ),
            _ => g.pick(&["SY", "SY", "BA", "BA", "BU", "AU", "WD", "CO", "DA", "NS", "IU"]).into(),
        };
        format!("({kind};{flags};{rights};;;{who})")
    })
}

#[rustfmt::skip]
fn trustee(code: &str) -> &str {
    match code.as_bytes() {
        b"AN" => "Anonymous", b"AU" => "Authenticated Users", b"BA" => "Administrators", b"BG" => "Guests",
        b"BO" => "Backup Operators", b"BU" => "Users", b"CO" => "Creator Owner", b"DA" => "Domain Admins",
        b"DU" => "Domain Users", b"IU" => "Interactive", b"LS" => "Local Service", b"NS" => "Network Service",
        b"PU" => "Power Users", b"SY" => "System", b"WD" => "Everyone",
        _ => code,
    }
}

#[rustfmt::skip]
fn right(code: &[u8]) -> Option<&'static str> {
    Some(match code {
        b"GA" => "all", b"GR" => "read", b"GW" => "write", b"GX" => "execute", b"FA" => "file-all",
        b"FR" => "file-read", b"FW" => "file-write", b"FX" => "file-execute", b"RC" => "read-control",
        b"SD" => "delete", b"WD" => "write-dac", b"WO" => "write-owner", b"RP" => "read-property",
        b"WP" => "write-property", b"CC" => "create-child", b"DC" => "delete-child", b"LC" => "list",
        _ => return None,
    })
}

fn write_access(parts: Option<[&str; 3]>, input: &str, out: &mut Vec<u8>) {
    let Some([kind, rights, who]) = parts else { return put!(out, input) };
    let verb = match kind {
        "A" | "OA" => ": allow ",
        "D" | "OD" => ": deny ",
        _ => ": audit ",
    };
    put!(out, trustee(who), verb);
    if rights.starts_with("0x") {
        return put!(out, rights);
    }
    for (i, code) in rights.as_bytes().chunks(2).enumerate() {
        if i > 0 {
            put!(out, ", ");
        }
        put!(out, right(code).map_or(code, str::as_bytes));
    }
}

pub(super) fn access(input: &str, out: &mut Vec<u8>) {
    let parts = || {
        let (kind, rest) = cut(input.strip_prefix('(')?.strip_suffix(')')?, b';')?;
        let (rights, rest) = cut(cut(rest, b';')?.1, b';')?;
        let (_, who) = cut(cut(rest, b';')?.1, b';')?;
        (!who.contains(';')).then_some([kind, rights, who])
    };
    write_access(parts(), input, out);
}

pub(super) fn access_regex(input: &str, out: &mut Vec<u8>) {
    write_access(groups!(r"^\(([^;]*);[^;]*;([^;]*);[^;]*;[^;]*;([^;]*)\)$", input), input, out);
}

pub(super) fn spice_text(texts: &Texts) -> String {
    fn node(g: &mut Gen) -> String {
        match g.int(0, 2) {
            0 => g.pick(&["0", "vcc", "in", "out", "vref", "fb"]).into(),
            _ => format!("N{:03}", g.int(1, 400)),
        }
    }
    fill(706, texts, |g| {
        let number = g.pick(&["1", "10", "22", "47", "100", "330", "2.2", "6.8"]);
        let (kind, value) = match g.int(0, 9) {
            0..=2 => ('R', format!("{number}{}", g.pick(&["k", "k", "K", "Meg", "kOhm", ""]))),
            3 => ('R', g.pick(&["4k7", "2k2", "1Meg5", "5k11"]).into()),
            4..=6 => ('C', format!("{number}{}", g.pick(&["u", "uF", "n", "nF", "p", "pF"]))),
            7 => ('L', format!("{number}{}", g.pick(&["u", "uH", "mH"]))),
            8 => ('D', g.pick(&["1N4148", "BAT54"]).into()),
            _ => ('Q', node(g) + " BC547"),
        };
        let rest = g.pick(&["", "", "", "", " m=2", " temp=27"]);
        format!("{kind}{} {} {} {value}{rest}", g.int(1, 250), node(g), node(g))
    })
}

fn write_spice(parts: Option<[&str; 4]>, input: &str, out: &mut Vec<u8>) {
    let Some([head, scale, fraction, rest]) = parts else { return put!(out, input) };
    let exponent = match scale.as_bytes()[0].to_ascii_lowercase() {
        b'g' => "e9",
        b'm' if scale.len() == 3 => "e6",
        b'k' => "e3",
        b'm' => "e-3",
        b'u' => "e-6",
        b'n' => "e-9",
        _ => "e-12",
    };
    put!(out, head);
    if !fraction.is_empty() {
        put!(out, ".", fraction);
    }
    put!(out, exponent, rest);
}

pub(super) fn spice(input: &str, out: &mut Vec<u8>) {
    let parts = || {
        let (_, rest) = cut(input.strip_prefix(['R', 'C', 'L'])?, b' ')?;
        let (_, value) = cut(cut(rest, b' ')?.1, b' ')?;
        let (bytes, start) = (input.as_bytes(), input.len() - value.len());
        let scale = skip(bytes, start, |b| b.is_ascii_digit() || b == b'.');
        let fraction = match bytes[scale..] {
            [b'M' | b'm', b'E' | b'e', b'G' | b'g', ..] => scale + 3,
            [b, ..] if b"gkmunp".contains(&b.to_ascii_lowercase()) => scale + 1,
            _ => return None,
        };
        let unit = skip(bytes, fraction, |b| b.is_ascii_digit());
        let rest = &input[skip(bytes, unit, |b| b.is_ascii_alphabetic())..];
        (scale > start && (rest.is_empty() || rest.starts_with(' ')))
            .then(|| [&input[..scale], &input[scale..fraction], &input[fraction..unit], rest])
    };
    write_spice(parts(), input, out);
}

pub(super) fn spice_regex(input: &str, out: &mut Vec<u8>) {
    let parts = groups!(
        "^([RCL][^ ]* [^ ]+ [^ ]+ [0-9.]+)((?i-u)meg|[gkmunp])([0-9]*)[A-Za-z]*( .*)?$",
        input
    );
    write_spice(parts, input, out);
}

pub(super) fn irc_text(texts: &Texts) -> String {
    let line = line_from(&texts.english);
    fill(707, texts, |g| {
        loop {
            let nick = format!("{}{}", g.noun(), g.pick(&["", "", "_", "42", "Bot"]));
            let room = g.pick(&["#rust", "#Linux", "#films", "##chat", "#OffTopic"]);
            let command = match g.int(0, 19) {
                0 => break format!("PING :{}.irc.example", g.noun()),
                1 | 2 => format!("JOIN {room}"),
                3 => format!("PART {room} :Leaving"),
                4 => format!("NICK :{nick}_away"),
                5 => format!("QUIT :Ping timeout: {} seconds", g.int(120, 280)),
                6 => format!("PRIVMSG {room} :\x01ACTION looks at the {}\x01", g.noun()),
                _ => format!("PRIVMSG {room} :{}", line(g)),
            };
            let message = format!(":{nick}!~{}@user/{} {command}", g.noun(), g.noun());
            if message.len() <= 100 {
                break message;
            }
        }
    })
}

fn write_irc(parts: Option<[&str; 2]>, input: &str, out: &mut Vec<u8>) {
    let Some([nick, command]) = parts else { return put!(out, input) };
    let message = command.strip_prefix("PRIVMSG ").and_then(|rest| {
        let (room, text) = cut(rest, b' ')?;
        Some((room, text.strip_prefix(':')?))
    });
    if let Some((room, text)) = message {
        put_ascii_lower(room, out);
        match text.strip_prefix("\x01ACTION ").and_then(|text| text.strip_suffix('\x01')) {
            Some(action) => put!(out, " * ", nick, " ", action),
            None => put!(out, " <", nick, "> ", text),
        }
    } else if let Some(room) = command.strip_prefix("JOIN ") {
        put_ascii_lower(room, out);
        put!(out, " --> ", nick);
    } else if let Some(rest) = command.strip_prefix("PART ") {
        put_ascii_lower(cut(rest, b' ').map_or(rest, |(room, _)| room), out);
        put!(out, " <-- ", nick);
    } else if let Some(new) = command.strip_prefix("NICK ") {
        put!(out, nick, " is now ", new.strip_prefix(':').unwrap_or(new));
    } else {
        put!(out, nick, ": ", command);
    }
}

pub(super) fn irc(input: &str, out: &mut Vec<u8>) {
    let parts = || {
        let (source, command) = cut(input.strip_prefix(':')?, b' ')?;
        Some([cut(source, b'!')?.0, command])
    };
    write_irc(parts(), input, out);
}

pub(super) fn irc_regex(input: &str, out: &mut Vec<u8>) {
    let parts = groups!("^(:([^! ]*)![^ ]* )", input);
    let parts = parts.map(|[source, nick]: [&str; 2]| [nick, &input[source.len()..]]);
    write_irc(parts, input, out);
}

pub(super) fn install_text(texts: &Texts) -> String {
    fill(708, texts, |g| {
        let root = g.pick(&["usr/share", "usr/lib", "etc", "var/lib", "opt"]);
        let folder = format!("{root}/{}", g.some(1, 2, |g| format!("{}/", g.noun())));
        let (mode, size, name) = match g.int(0, 11) {
            0..=2 => (g.pick(&["drwxr-xr-x", "drwxr-x---", "drwx------"]), 0, String::new()),
            3 => ("lrwxrwxrwx", 0, "new -> v2".into()),
            4 | 5 => ("-rwxr-xr-x", g.int(200, 900_000), g.noun().into()),
            _ => (
                g.pick(&["-rw-r--r--", "-rw-r--r--", "-rw-rw-r--", "-rw-------", "-r--r--r--"]),
                g.int(10, 40_000),
                [g.noun(), g.pick(&[".conf", ".so", ".gz", ".py"])].concat(),
            ),
        };
        let owner = g.pick(&["root/root", "root/root", "root/adm", "www/www", "ci/staff"]);
        let date = format!("{}-{:02}-{:02}", g.int(2015, 2026), g.int(1, 12), g.int(1, 28));
        format!(
            "{mode} {owner} {size:>6} {date} {:02}:{:02} {folder}{name}",
            g.int(0, 23),
            g.int(0, 59)
        )
    })
}

fn write_install(parts: Option<[&str; 4]>, input: &str, out: &mut Vec<u8>) {
    let Some([mode, owner, group, path]) = parts else { return put!(out, "# ", input) };
    put!(out, if mode.starts_with('d') { "install -d -m " } else { "install -m " });
    for bits in mode.as_bytes()[1..].chunks_exact(3) {
        out.push(b'0' + bits.iter().fold(0, |digit, &b| digit * 2 + u8::from(b != b'-')));
    }
    put!(out, " -o ", owner, " -g ", group, " ", path);
}

pub(super) fn install(input: &str, out: &mut Vec<u8>) {
    let parts = || {
        let (mode, rest) = input.split_at_checked(10)?;
        if !mode.bytes().zip(b"drwxrwxrwx").all(|(b, &set)| b == set || b == b'-') {
            return None;
        }
        let (owner, rest) = cut(rest.strip_prefix(' ')?, b'/')?;
        let (group, rest) = cut(rest, b' ')?;
        let (_, rest) = cut(rest.trim_ascii_start(), b' ')?;
        let (_, path) = cut(cut(rest, b' ')?.1, b' ')?;
        Some([mode, owner, group, path])
    };
    write_install(parts(), input, out);
}

pub(super) fn install_regex(input: &str, out: &mut Vec<u8>) {
    let parts =
        groups!("^([-d](?:[-r][-w][-x]){3}) ([^/]*)/([^ ]*) +[^ ]+ [^ ]+ [^ ]+ (.*)$", input);
    write_install(parts, input, out);
}

pub(super) fn sockets_text(texts: &Texts) -> String {
    fn address(g: &mut Gen, is_v6: bool) -> String {
        match (is_v6, g.int(0, 4)) {
            (true, 0) => "::1".into(),
            (true, _) => format!("2001:db8::{:x}", g.int(1, 0xffff)),
            (false, 0) => "127.0.0.1".into(),
            (false, _) => format!("10.{}.{}.{}", g.int(0, 20), g.int(0, 255), g.int(1, 254)),
        }
    }
    fill(709, texts, |g| {
        if g.int(0, 59) == 0 {
            return "Active Internet connections (servers and established)".into();
        }
        let is_v6 = g.int(0, 4) == 0;
        let (protocol, any) = if is_v6 { ("tcp6", "::") } else { ("tcp", "0.0.0.0") };
        let port = g.pick(&["22", "53", "80", "443", "443", "5432", "6379", "8080", "9100"]);
        let state = g.pick(&[
            "ESTABLISHED",
            "ESTABLISHED",
            "ESTABLISHED",
            "TIME_WAIT",
            "CLOSE_WAIT",
            "LISTEN",
        ]);
        let server = format!("{}:{port}", address(g, is_v6));
        let client = format!("{}:{}", address(g, is_v6), g.int(32768, 60999));
        let (local, peer) = match (state, g.int(0, 1)) {
            ("LISTEN", _) => (format!("{any}:{port}"), format!("{any}:*")),
            (_, 0) => (server, client),
            _ => (client, server),
        };
        let program = match state {
            "TIME_WAIT" => "-".into(),
            _ => format!(
                "{}/{}",
                g.digits(3, 6),
                g.pick(&["nginx", "sshd", "java", "python3", "node"])
            ),
        };
        let queued = if g.int(0, 7) == 0 { g.int(1, 4000) } else { 0 };
        format!("{protocol:<5} {:>6} {queued:>6} {local:<23} {peer:<23} {state:<11} {program}", 0)
    })
}

fn write_endpoint(endpoint: &str, out: &mut Vec<u8>) {
    let Some(at) = endpoint.bytes().rposition(|b| b == b':') else {
        return put!(out, endpoint, ",");
    };
    let host = match &endpoint[..at] {
        "0.0.0.0" | "::" => "any",
        host if host == "::1" || host.starts_with("127.") => "loopback",
        host => host,
    };
    let port = match &endpoint[at + 1..] {
        "22" => "ssh",
        "53" => "dns",
        "80" | "8080" => "http",
        "443" => "https",
        "5432" => "postgres",
        "*" => "",
        port => port,
    };
    put!(out, host, ",", port);
}

fn write_socket(parts: Option<[&str; 5]>, line: &str, out: &mut Vec<u8>) {
    let Some([protocol, local, peer, state, program]) = parts else {
        return put!(out, "# ", line, "\n");
    };
    put!(out, cut(program, b'/').map_or("unknown", |(_, name)| name), ",", protocol, ",");
    for endpoint in [local, peer] {
        write_endpoint(endpoint, out);
        out.push(b',');
    }
    put_ascii_lower(state, out);
    out.push(b'\n');
}

pub(super) fn sockets(input: &str, out: &mut Vec<u8>) {
    for line in input.lines() {
        let mut fields = line.split_ascii_whitespace();
        let mut parts = || {
            let protocol = fields.next().filter(|&name| name == "tcp" || name == "tcp6")?;
            let parts = [protocol, fields.nth(2)?, fields.next()?, fields.next()?, fields.next()?];
            fields.next().is_none().then_some(parts)
        };
        write_socket(parts(), line, out);
    }
}

pub(super) fn sockets_regex(input: &str, out: &mut Vec<u8>) {
    for line in input.lines() {
        let parts = groups!("^(tcp6?) +[^ ]+ +[^ ]+ +([^ ]+) +([^ ]+) +([^ ]+) +([^ ]+) *$", line);
        write_socket(parts, line, out);
    }
}
