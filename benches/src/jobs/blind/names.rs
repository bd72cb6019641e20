//! Short names and phrases: cloud resources, logons, numbers and flights.

use super::{cut, fill, put_ascii_lower, skip};
use crate::inputs::Gen;
use crate::texts::Texts;

pub(super) fn arn_text(texts: &Texts) -> String {
    fill(701, texts, |g| {
        let region = g.pick(&["us-east-1", "us-west-2", "eu-central-1", "ap-southeast-2"]);
        let (account, a, b) = (g.digits(12, 12), g.noun(), g.noun());
        let rest = match g.int(0, 7) {
            0 => format!("s3:::{a}-{b}/{}.json", g.noun()),
            1 => format!("iam::{account}:{}/{a}-{b}", g.pick(&["role", "user", "policy"])),
            2 => format!("lambda:{region}:{account}:function:{a}_{b}:{}", g.int(1, 90)),
            3 => format!("ec2:{region}:{account}:instance/i-{:012x}", g.int(0, 1 << 30) * 3),
            4 => format!("logs:{region}:{account}:log-group:/{a}/{b}:*"),
            5 => format!("sqs:{region}:{account}:{a}-{b}"),
            6 => format!("dynamodb:{region}:{account}:table/{a}"),
            _ => format!("rds:{region}:{account}:db:{a}"),
        };
        format!("arn:{}:{rest}", g.pick(&["aws", "aws", "aws", "aws-cn"]))
    })
}

fn write_arn(parts: Option<[&str; 4]>, input: &str, out: &mut Vec<u8>) {
    let Some([service, region, account, resource]) = parts else { return put!(out, input) };
    let account = if account.is_empty() { "shared" } else { account };
    let region = if region.is_empty() { "global" } else { region };
    put!(out, account, "/", region, "/", service, "/");
    out.extend(resource.bytes().map(|b| if b == b':' { b'/' } else { b }));
}

pub(super) fn arn(input: &str, out: &mut Vec<u8>) {
    let parts = || {
        let (_, rest) = cut(input.strip_prefix("arn:")?, b':')?;
        let (service, rest) = cut(rest, b':')?;
        let (region, rest) = cut(rest, b':')?;
        let (account, resource) = cut(rest, b':')?;
        Some([service, region, account, resource])
    };
    write_arn(parts(), input, out);
}

pub(super) fn arn_regex(input: &str, out: &mut Vec<u8>) {
    write_arn(groups!("^arn:[^:]*:([^:]*):([^:]*):([^:]*):(.*)$", input), input, out);
}

fn below_hundred(g: &mut Gen) -> String {
    const UNITS: [&str; 9] =
        ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];
    const TEENS: [&str; 7] =
        ["ten", "eleven", "twelve", "thirteen", "fifteen", "sixteen", "eighteen"];
    const TENS: [&str; 8] =
        ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];
    match g.int(0, 9) {
        0 => g.pick(&UNITS).into(),
        1 => g.pick(&TEENS).into(),
        2 => g.pick(&TENS).into(),
        _ => format!("{}-{}", g.pick(&TENS), g.pick(&UNITS)),
    }
}

pub(super) fn ordinal_text(texts: &Texts) -> String {
    fill(702, texts, |g| {
        loop {
            let thousands = g.some(0, 1, |g| below_hundred(g) + " thousand ");
            let hundreds = g.some(0, 1, |g| {
                format!("{} hundred ", g.pick(&["one", "two", "three", "five", "seven", "nine"]))
            });
            let mut number = thousands + &hundreds;
            if g.int(0, 9) > 0 {
                number += if hundreds.is_empty() { "" } else { "and " };
                number += &below_hundred(g);
            }
            if number.trim_end().len() >= 8 {
                break number.trim_end().into();
            }
        }
    })
}

pub(super) fn ordinal(input: &str, out: &mut Vec<u8>) {
    match input.as_bytes() {
        [head @ .., b'o', b'n', b'e'] => put!(out, head, "first"),
        [head @ .., b't', b'w', b'o'] => put!(out, head, "second"),
        [head @ .., b't', b'h', b'r', b'e', b'e'] => put!(out, head, "third"),
        [head @ .., b'v', b'e'] => put!(out, head, "fth"),
        [.., b'e', b'i', b'g', b'h', b't'] => put!(out, input, "h"),
        [head @ .., b'n', b'i', b'n', b'e'] => put!(out, head, "ninth"),
        [head @ .., b'y'] => put!(out, head, "ieth"),
        _ => put!(out, input, "th"),
    }
}

pub(super) fn ordinal_regex(input: &str, out: &mut Vec<u8>) {
    let Some(found) = regex!("(?:one|two|three|ve|eight|nine|y)$").find(input) else {
        return put!(out, input, "th");
    };
    let ending = match found.as_str() {
        "one" => "first",
        "two" => "second",
        "three" => "third",
        "ve" => "fth",
        "eight" => "eighth",
        "nine" => "ninth",
        _ => "ieth",
    };
    put!(out, input[..found.start()], ending);
}

pub(super) fn flight_text(texts: &Texts) -> String {
    const AIRPORTS: &[&str] = &[
        "AMS", "ATL", "BCN", "BKK", "BOS", "CDG", "CPH", "DEL", "DEN", "DFW", "DOH", "DUB", "DXB",
        "FCO", "FRA", "GRU", "HEL", "HKG", "HND", "ICN", "IST", "JFK", "LAX", "LHR", "LIS", "MAD",
        "MEX", "MUC", "ORD", "SFO", "SIN", "SYD", "VIE", "YYZ", "ZRH", "GVA", "KEF", "NCE", "OSL",
        "PDX",
    ];
    const MONTHS: [&str; 12] =
        ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];
    fill(703, texts, |g| {
        if g.int(0, 14) == 0 {
            return format!("OSI YY {} {}", g.noun(), g.noun()).to_uppercase();
        }
        let airline = g.pick(&["BA", "LH", "AF", "UA", "B6", "SQ", "EK", "U2"]);
        let flight = format!("{airline}{:>4} {}", g.digits(1, 4), g.pick(&["Y", "J", "M", "F"]));
        let date = format!("{:02}{}", g.int(1, 28), g.pick(&MONTHS));
        let route = [g.pick(AIRPORTS), g.pick(AIRPORTS)].concat();
        let status = g.pick(&["HK1", "HK1", "HK2", "TK1", "HL3"]);
        let times = g.some(2, 2, |g| format!(" {:02}{:02}", g.int(0, 23), g.int(0, 11) * 5));
        format!("{flight} {date} {route} {status}{times}{}", g.pick(&["", "", "+1", " /E"]))
    })
}

#[rustfmt::skip]
fn city(code: &str) -> &str {
    match code.as_bytes() {
        b"AMS" => "Amsterdam", b"ATL" => "Atlanta", b"BCN" => "Barcelona", b"BKK" => "Bangkok",
        b"BOS" => "Boston", b"CDG" => "Paris", b"CPH" => "Copenhagen", b"DEL" => "Delhi", b"DEN" => "Denver",
        b"DFW" => "Dallas", b"DOH" => "Doha", b"DUB" => "Dublin", b"DXB" => "Dubai", b"FCO" => "Rome",
        b"FRA" => "Frankfurt", b"GRU" => "São Paulo", b"HEL" => "Helsinki", b"HKG" => "Hong Kong",
        b"HND" => "Tokyo", b"ICN" => "Seoul", b"IST" => "Istanbul", b"JFK" => "New York",
        b"LAX" => "Los Angeles", b"LHR" => "London", b"LIS" => "Lisbon", b"MAD" => "Madrid",
        b"MEX" => "Mexico City", b"MUC" => "Munich", b"ORD" => "Chicago", b"SFO" => "San Francisco",
        b"SIN" => "Singapore", b"SYD" => "Sydney", b"VIE" => "Vienna", b"YYZ" => "Toronto", b"ZRH" => "Zürich",
        _ => code,
    }
}

#[rustfmt::skip]
fn month_number(name: &str) -> &str {
    match name.as_bytes() {
        b"JAN" => "01", b"FEB" => "02", b"MAR" => "03", b"APR" => "04", b"MAY" => "05", b"JUN" => "06",
        b"JUL" => "07", b"AUG" => "08", b"SEP" => "09", b"OCT" => "10", b"NOV" => "11", b"DEC" => "12",
        _ => name,
    }
}

fn write_flight(parts: Option<[&str; 5]>, input: &str, out: &mut Vec<u8>) {
    let Some([airline, number, date, route, time]) = parts else { return put!(out, input) };
    put!(out, month_number(&date[2..]), "-", date[..2], " ", time[..2], ":", time[2..], " ");
    put!(out, city(&route[..3]), " to ", city(&route[3..]), ", ", airline, number);
}

pub(super) fn flight(input: &str, out: &mut Vec<u8>) {
    const SHAPE: &[u8] = b" A 00AAA AAAAAA AA0 0000 ";
    let parts = || {
        let (bytes, airline) = (input.as_bytes(), input.get(..2)?);
        let start = skip(bytes, 2, |b| b == b' ');
        let end = skip(bytes, start, |b| b.is_ascii_digit());
        let rest = input.get(end..end + SHAPE.len())?;
        let fits = airline.bytes().all(|b| b.is_ascii_uppercase() || b.is_ascii_digit())
            && (1..=4).contains(&(end - start))
            && rest.bytes().zip(SHAPE).all(|(b, shape)| match shape {
                b'A' => b.is_ascii_uppercase(),
                b'0' => b.is_ascii_digit(),
                _ => b == b' ',
            });
        fits.then(|| [airline, &input[start..end], &rest[3..8], &rest[9..15], &rest[20..24]])
    };
    write_flight(parts(), input, out);
}

pub(super) fn flight_regex(input: &str, out: &mut Vec<u8>) {
    let parts = groups!(
        "^([A-Z0-9]{2}) *([0-9]{1,4}) [A-Z] ([0-9]{2}[A-Z]{3}) ([A-Z]{6}) [A-Z]{2}[0-9] ([0-9]{4}) ",
        input
    );
    write_flight(parts, input, out);
}

pub(super) fn logon_text(texts: &Texts) -> String {
    const FIRST: [&str; 12] = [
        "Anna", "James", "Priya", "Wei", "Maria", "Tom", "Olivia", "Ahmed", "Kate", "Luis",
        "Émile", "svc",
    ];
    const LAST: [&str; 12] = [
        "Smith",
        "Okafor",
        "Nguyen",
        "Patel",
        "McAllister",
        "Johansson",
        "Rossi",
        "Brown",
        "Kowalski",
        "Tanaka",
        "Müller",
        "Backup",
    ];
    fill(704, texts, |g| {
        let user = format!("{}{}{}", g.pick(&FIRST), g.pick(&[".", ".", "_"]), g.pick(&LAST));
        let user = match g.int(0, 29) {
            0 => "Администратор".into(),
            1..=5 => user.to_uppercase(),
            6..=14 => user.to_lowercase(),
            _ => user,
        };
        let domain = g.pick(&["CORP", "EMEA", "Sales", "RESEARCH", "hq", "LAB-02"]);
        match g.int(0, 9) {
            0..=4 => format!("{domain}\\{user}"),
            5 => format!(".\\{user}"),
            6..=8 => format!("{user}@{domain}.{}.example", g.noun()),
            _ => user,
        }
    })
}

fn put_lowercase(text: &str, out: &mut Vec<u8>) {
    if text.is_ascii() {
        put_ascii_lower(text, out);
    } else {
        put!(out, text.to_lowercase());
    }
}

pub(super) fn logon(input: &str, out: &mut Vec<u8>) {
    let (user, domain) = if let Some((domain, user)) = cut(input, b'\\') {
        (user, if domain == "." { "local" } else { domain })
    } else if let Some((user, host)) = cut(input, b'@') {
        (user, cut(host, b'.').map_or(host, |(domain, _)| domain))
    } else {
        (input, "local")
    };
    put_lowercase(user, out);
    out.push(b'@');
    put_lowercase(domain, out);
}
