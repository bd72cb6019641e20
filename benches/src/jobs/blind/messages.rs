//! The delimited messages of exchanges and hospitals.

use super::{each_line, fill, replace, skip};
use crate::inputs::Gen;
use crate::texts::Texts;

pub(super) fn fix_log(texts: &Texts) -> String {
    fill(115, texts, |g| {
        let (hour, minute, second) = (g.int(8, 16), g.int(0, 59), g.int(0, 59));
        let time = format!("20250314-{hour:02}:{minute:02}:{second:02}.{:03}", g.int(0, 999));
        let price = |g: &mut Gen| format!("{}.{:02}", g.digits(1, 3), g.int(0, 99));
        let (symbol, size) =
            (g.pick(&["MSFT", "IBM", "EUR/USD", "VOD.L", "F"]), g.int(1, 50) * 100);
        let side = g.pick(&["1", "1", "2", "2", "5"]);
        let order = format!("11=ORD{}|55={symbol}|54={side}|38={size}|60={time}|", g.digits(4, 8));
        let (kind, fields) = match g.int(0, 11) {
            0 => ("0", String::new()),
            1 => ("F", format!("41=ORD{}|{order}", g.digits(4, 8))),
            2..=4 => {
                ("D", format!("1=ACC{}|21=1|{order}40=2|44={}|59=0|", g.digits(2, 4), price(g)))
            }
            5 | 6 => {
                let count = g.int(1, 6);
                let entry = |g: &mut Gen| {
                    format!("269={}|270={}|271={}00|", g.int(0, 1), price(g), g.digits(1, 3))
                };
                (
                    "W",
                    format!(
                        "262={}|55={symbol}|268={count}|{}",
                        g.digits(1, 3),
                        g.some(count, count, entry)
                    ),
                )
            }
            _ => {
                let (ids, last) =
                    (format!("37={}|17=E{}", g.digits(6, 9), g.digits(6, 9)), price(g));
                let note = g.pick(&["", "", "", "58=Filled at limit|", "9730=A|"]);
                (
                    "8",
                    format!(
                        "{ids}|150=F|39=2|{order}32={size}|31={last}|151=0|14={size}|6={last}|{note}"
                    ),
                )
            }
        };
        let route = g.pick(&["49=BROKER|56=FUND01", "49=FUND01|56=BROKER"]);
        let body = format!("35={kind}|{route}|34={}|52={time}|{fields}", g.digits(1, 5));
        format!("8=FIX.4.4|9={}|{body}10={:03}|", body.len(), g.int(0, 255)).replace('|', "\x01")
    })
}

fn tag_name(tag: &[u8]) -> &[u8] {
    match tag {
        b"1" => b"Account",
        b"6" => b"AvgPx",
        b"8" => b"BeginString",
        b"9" => b"BodyLength",
        b"10" => b"CheckSum",
        b"11" => b"ClOrdID",
        b"14" => b"CumQty",
        b"15" => b"Currency",
        b"17" => b"ExecID",
        b"31" => b"LastPx",
        b"32" => b"LastQty",
        b"34" => b"MsgSeqNum",
        b"35" => b"MsgType",
        b"37" => b"OrderID",
        b"38" => b"OrderQty",
        b"39" => b"OrdStatus",
        b"40" => b"OrdType",
        b"41" => b"OrigClOrdID",
        b"44" => b"Price",
        b"49" => b"SenderCompID",
        b"52" => b"SendingTime",
        b"54" => b"Side",
        b"55" => b"Symbol",
        b"56" => b"TargetCompID",
        b"58" => b"Text",
        b"59" => b"TimeInForce",
        b"60" => b"TransactTime",
        b"150" => b"ExecType",
        b"151" => b"LeavesQty",
        b"262" => b"MDReqID",
        b"268" => b"NoMDEntries",
        b"269" => b"MDEntryType",
        b"270" => b"MDEntryPx",
        b"271" => b"MDEntrySize",
        _ => tag,
    }
}

fn value_name<'a>(tag: &[u8], value: &'a [u8]) -> &'a [u8] {
    match (tag, value) {
        (b"35", b"0") => b"Heartbeat",
        (b"35", b"3") => b"Reject",
        (b"35", b"5") => b"Logout",
        (b"35", b"8") => b"ExecutionReport",
        (b"35", b"A") => b"Logon",
        (b"35", b"D") => b"NewOrderSingle",
        (b"35", b"F") => b"OrderCancelRequest",
        (b"35", b"W") => b"MarketDataSnapshot",
        (b"54", b"1") => b"Buy",
        (b"54", b"2") => b"Sell",
        (b"54", b"5") => b"SellShort",
        _ => value,
    }
}

pub(super) fn fix_fields(log: &str, out: &mut Vec<u8>) {
    each_line(log, out, |line, out| {
        let (b, mut at) = (line.strip_suffix('\r').unwrap_or(line).as_bytes(), 0);
        loop {
            let equals = skip(b, at, |c| c.is_ascii_digit());
            let end = skip(b, equals, |c| c != 1);
            if b.get(equals) == Some(&b'=') {
                let tag = &b[at..equals];
                put!(out, tag_name(tag), "=", value_name(tag, &b[equals + 1..end]));
            } else {
                put!(out, b[at..end]);
            }
            if end == b.len() {
                return put!(out, line[end..]);
            }
            out.push(b'|');
            at = end + 1;
        }
    });
}

pub(super) fn hl7_messages(texts: &Texts) -> String {
    let name = |g: &mut Gen| {
        let family =
            g.pick(&["SMITH", "Garcia", "O'Neil", "Nguyen", "Müller", "KOWALSKI", "Lee-Park"]);
        format!(
            "{family}^{}{}",
            g.pick(&["JOHN", "Maria", "José", "Ann", "Wei"]),
            g.pick(&["", "^A", "^^Jr"])
        )
    };
    let home = |g: &mut Gen| {
        let town = g.pick(&["Dayton^OH", "Salem^OR", "Fort Worth^TX"]);
        format!(
            "{} {} St^^{town}^{}||(555)555-01{:02}",
            g.digits(1, 4),
            g.noun(),
            g.digits(5, 5),
            g.int(0, 99)
        )
    };
    fill(116, texts, |g| {
        let day = |g: &mut Gen, from| {
            format!("{}{:02}{:02}", g.int(from, 2025), g.int(1, 12), g.int(1, 28))
        };
        let (now, results) = (day(g, 2024) + "0930", g.int(0, 1) == 0);
        let kind = if results { "ORU^R01" } else { "ADT^A04" };
        let head =
            format!("MSH|^~\\&|LAB|NORTH|EHR|MAIN|{now}||{kind}|{}|P|2.5.1\r", g.digits(6, 10));
        let born = if g.int(0, 19) == 0 { String::new() } else { day(g, 1930) };
        let (id, sex) = (g.digits(6, 9), g.pick(&["F", "M", "F", "M", "U"]));
        let patient =
            format!("PID|1||{id}^^^NORTH^MR||{}||{born}|{sex}|||{}|||S\r", name(g), home(g));
        let visit = format!(
            "PV1|1|O|CLINIC^{}^1||||{}^{}|||MED\r",
            g.digits(3, 3),
            g.digits(4, 4),
            name(g)
        );
        let rest = if results {
            format!("OBR|1|{}||24323-8^Metabolic panel^LN|||{now}\r", g.digits(7, 7))
                + &g.some(1, 10, |g| {
                    let test = g.pick(&[
                        "2345-7^Glucose",
                        "2951-2^Sodium",
                        "2160-0^Creatinine",
                        "17861-6^Calcium",
                    ]);
                    format!(
                        "OBX|{}|NM|{test}^LN||{}|mg/dL|70-110|N|||F|||{now}\r",
                        g.int(1, 12),
                        g.digits(1, 3)
                    )
                })
        } else {
            g.some(0, 2, |g| {
                format!("{}|1|{}|SPO|{}\r", g.pick(&["NK1", "NK1", "GT1"]), name(g), home(g))
            })
        };
        head + &patient + &visit + &rest
    })
}

fn mask(text: &str, out: &mut Vec<u8>) {
    let ascii = |b: u8| match b {
        b'0'..=b'9' => b'9',
        b'A'..=b'Z' | b'a'..=b'z' => b'X',
        _ => b,
    };
    if text.is_ascii() {
        return out.extend(text.bytes().map(ascii));
    }
    for c in text.chars() {
        match c {
            '\0'..='\x7f' => out.push(ascii(c as u8)),
            _ if c.is_alphabetic() => out.push(b'X'),
            _ => put!(out, c.encode_utf8(&mut [0; 4])),
        }
    }
}

fn write_segment(segment: &str, out: &mut Vec<u8>) {
    let b = segment.as_bytes();
    let mut bars = (4..b.len()).filter(|&at| b[at] == b'|');
    let personal = matches!(b.get(..4), Some(b"PID|" | b"NK1|" | b"GT1|"));
    let Some(head) = personal.then(|| bars.next()).flatten() else { return put!(out, b) };
    put!(out, b[..head]);
    if b[0] == b'P'
        && let (Some(born), Some(sex)) = (bars.nth(4), bars.next())
    {
        let rest = bars.next().unwrap_or(b.len());
        mask(&segment[head..=born], out);
        if let Some(year) =
            b[born + 1..sex].get(..4).filter(|year| year.iter().all(u8::is_ascii_digit))
        {
            put!(out, year);
        }
        put!(out, b[sex..rest]);
        return mask(&segment[rest..], out);
    }
    mask(&segment[head..], out);
}

pub(super) fn mask_patients(messages: &str, out: &mut Vec<u8>) {
    let (b, mut start) = (messages.as_bytes(), 0);
    for end in memchr::memchr2_iter(b'\r', b'\n', b) {
        write_segment(&messages[start..end], out);
        out.push(b[end]);
        start = end + 1;
    }
    write_segment(&messages[start..], out);
}

pub(super) fn mask_patients_regex(messages: &str, out: &mut Vec<u8>) {
    let segments = regex!(r"(?mR)^(?:PID|NK1|GT1)\|.*");
    replace(segments, messages, out, |found, out| write_segment(found.as_str(), out));
}
