//! Addresses and card numbers.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use cookbook::Redact;
use fastrand::Rng;
use regex::Regex;

use crate::harness::{damage, pick, row, total};

/// As std has it, but an octet may be filled with zeros.
fn is_ipv4(text: &str) -> bool {
    let bare =
        |octet: &str| Some(octet.parse::<u8>().ok().filter(|_| octet.len() <= 3)?.to_string());
    let octets: Option<Vec<_>> = text.split('.').map(bare).collect();
    octets.is_some_and(|octets| octets.join(".").parse::<Ipv4Addr>().is_ok())
}

/// As std has it, but with no bare `::`, and with any number of groups too many.
fn is_ipv6(text: &str) -> bool {
    let parses = |text: &str| text.parse::<Ipv6Addr>().is_ok();
    let text = match text.rsplit_once(':') {
        Some((groups, last)) if is_ipv4(last) => &format!("{groups}:0:0"),
        _ => text,
    };
    let closed = text.replacen("::", ":", 1);
    let groups: Vec<_> = closed.split(':').collect();
    let groups = &groups[usize::from(text.starts_with("::"))..];
    let groups = &groups[..groups.len().saturating_sub(usize::from(text.ends_with("::")))];
    let is_group =
        |group: &&str| !group.is_empty() && !group.contains('.') && parses(&format!("::{group}"));
    text != "::"
        && !text.contains('.')
        && (parses(text) || groups.len() >= 8 && groups.iter().all(is_group))
}

/// The end of the longest address that starts at `start`.
fn address_end(text: &str, start: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let run =
        bytes[start..].iter().take_while(|byte| byte.is_ascii_hexdigit() || b":.".contains(byte));
    let ends = start + 1..=start + run.count();
    let longest = |is_address: fn(&str) -> bool, touches: fn(&u8) -> bool| {
        if bytes[..start].last().is_some_and(touches) {
            return None;
        }
        ends.clone()
            .rfind(|&end| !bytes.get(end).is_some_and(touches) && is_address(&text[start..end]))
    };
    longest(is_ipv6, u8::is_ascii_alphanumeric).or_else(|| longest(is_ipv4, u8::is_ascii_digit))
}

fn hide_ips(text: &str) -> String {
    let (mut output, mut at) = (String::new(), 0);
    while let Some(letter) = text[at..].chars().next() {
        if let Some(end) = address_end(text, at) {
            output += "<ip>";
            at = end;
        } else {
            output.push(letter);
            at += letter.len_utf8();
        }
    }
    output
}

fn hide_cards(text: &str) -> String {
    let mut bytes = text.as_bytes().to_vec();
    let digits: Vec<_> = (0..bytes.len()).filter(|&at| bytes[at].is_ascii_digit()).collect();
    let runs = digits.chunk_by(|&one, &next| matches!(&text[one + 1..next], "" | " " | "-"));
    for run in runs.filter(|run| run.len() >= 13) {
        run[..run.len() - 4].iter().for_each(|&at| bytes[at] = b'*');
    }
    String::from_utf8(bytes).unwrap()
}

/// An address in one of the ways to write it.
fn address(rng: &mut Rng) -> String {
    let four = Ipv4Addr::from(rng.u32(..) >> rng.u32(..32));
    let groups = [(); 8].map(|()| if rng.bool() { 0 } else { rng.u16(..) >> rng.u32(..16) });
    let full = groups.map(|group| format!("{group:04X}"));
    match rng.u8(..8) {
        0..3 => four.to_string(),
        3 => four.to_ipv6_mapped().to_string(),
        4 => full.join(":"),
        5 => format!("{}:{four}", full[..6].join(":")),
        _ => Ipv6Addr::from(groups.map(|group| group.max(u16::from(groups == [0; 8])))).to_string(),
    }
}

fn secret(rng: &mut Rng) -> String {
    let gap = pick(rng, &["", " ", "-"]);
    let text = match rng.u8(..4) {
        0 => pick(rng, &["ann@example.org", "o'neil+x@a-b.co.uk", "я@почта.рф", "a@b"]).into(),
        1 => (1..=rng.usize(11..20))
            .map(|count| format!("{}{}", rng.digit(10), if count % 4 == 0 { gap } else { "" }))
            .collect(),
        _ => address(rng),
    };
    let around = ["", " ", " ", "\n", "地址", "x", "_", ".", ":", "-", "[", "]:80 ", "'"];
    damage(rng, text, &["", "0", "9", ":", "::", ".", " ", "g", "@"]) + pick(rng, &around)
}

#[test]
fn redact() {
    let email = Regex::new(r"(?:[\w.%+-]+')*[\w.%+-]+@(?:[\w-]+\.)+[\w-]+").unwrap();
    let pair = total::<Redact>(|text| hide_cards(&hide_ips(&email.replace_all(text, "<email>"))))
        .known(&[
            ("2031 4111 1111 1111 1234", "**** **** **** **** 1234"),
            ("地址10.0.0.1", "地址<ip>"),
            ("卡号4111111111111234", "卡号************1234"),
            ("2001:db8::7", "<ip>"),
            ("3782 822463 10005", "**** ****** *0005"),
            ("4111111111111234 10.0.0.1", "************1234 <ip>"),
            ("[::ffff:192.168.001.010]:80 'o'neil@a.org'", "[<ip>]:80 '<email>'"),
            ("std::vec x :: y 12:30:45, 123456789012", "std::vec x :: y 12:30:45, 123456789012"),
        ])
        .random(|rng| row(rng, secret))
        .often(|_, output| output.contains("<email>"))
        .often(|_, output| output.contains("<ip>"))
        .often(|_, output| output.contains('*'))
        .real_as(|text| text.replacen(' ', " 2001:db8::7 ", 1).replacen('\n', "10.0.0.1", 1));
    let mut rng = Rng::with_seed(0);
    for address in (0..500).map(|_| address(&mut rng)) {
        assert!(address.parse::<IpAddr>().is_ok());
        assert_eq!(pair.agree(&format!("从{address}到")).unwrap(), "从<ip>到", "{address}");
    }
}
