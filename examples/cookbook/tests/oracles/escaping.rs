//! HTML, JSON, percent-encoding, base64 and CSV fields.

use std::collections::BTreeMap;

use cookbook::*;
use data_encoding::{BASE64, BASE64_MIME};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::harness::{LETTERS, damage, mix, partial, pick, row, total};
use crate::records::read_csv;

#[test]
fn html_escape() {
    total::<HtmlEscape>(|text| htmlize::escape_all_quotes(text).replace("&apos;", "&#x27;"))
        .random(|rng| mix(rng, LETTERS))
        .real();
}

#[test]
fn html_unescape() {
    let names: Vec<_> = htmlize::ENTITIES.keys().map(|key| str::from_utf8(key).unwrap()).collect();
    let pieces = [
        "&",
        "&",
        "&#",
        "&#x",
        "&#X",
        ";",
        ";",
        "amp",
        "not",
        "in",
        "lt",
        "0",
        "9",
        "65",
        "146",
        "D800",
        "110000",
        "99999999999",
        "é",
        " ",
        "=",
    ];
    let pair = total::<HtmlUnescape>(|text| htmlize::unescape(text).into())
        .known(&[
            ("&Eacute;", "É"),
            ("&#146;", "’"),
            ("&#0;", "\u{fffd}"),
            ("&amp", "&"),
            ("&notit; &notin; &amp;lt;", "¬it; ∉ &lt;"),
        ])
        .random(|rng| {
            row(rng, |rng| {
                if rng.u8(..5) == 0 { pick(rng, &names) } else { pick(rng, &pieces) }.into()
            })
        })
        .often(|_, output| output.contains('\u{fffd}'))
        .often(|_, output| output.contains('&'))
        .real()
        .real_as(|text| htmlize::escape_all_quotes(text).into());
    assert_eq!(names.len(), 2231);
    for name in names {
        pair.agree(&format!("{name} {name}x; {}", name.trim_end_matches(';')));
    }
    for number in (0..0x200).chain([0xd7ff, 0xd800, 0xdfff, 0xe000, 0xffff, 0x10_ffff, 0x11_0000]) {
        pair.agree(&format!("&#{number};&#x{number:x};&#X{number:08X} &#{number}"));
    }
}

#[test]
fn the_tables_of_entities_are_those_of_the_standard() {
    let read = |text| serde_json::from_str::<BTreeMap<String, String>>(text).unwrap();
    let mut ours = read(include_str!("../../tables/unclosed.json"));
    let closed = read(include_str!("../../tables/entities.json"));
    ours.extend(closed.into_iter().map(|(name, value)| (format!("&{name};"), value)));
    let text = |bytes: &[u8]| String::from_utf8(bytes.into()).unwrap();
    assert_eq!(
        ours,
        htmlize::ENTITIES.entries().map(|(key, value)| (text(key), text(value))).collect()
    );
}

#[test]
fn json_string() {
    let pair = total::<JsonString>(|text| serde_json::to_string(text).unwrap())
        .random(|rng| mix(rng, LETTERS))
        .often(|_, output| output.contains(r"\u00"))
        .real();
    pair.agree(&('\0'..='\u{ff}').collect::<String>());
}

#[test]
fn json_text() {
    let pieces = [
        "a",
        "u",
        "é",
        "🙂",
        " ",
        "\x7f",
        r#"\""#,
        r"\\",
        r"\/",
        r"\b",
        r"\f",
        r"\n",
        r"\r",
        r"\t",
        r"\u0000",
        r"\u00e9",
        r"\uFFFF",
        r"\ud83d\uDE42",
    ];
    let faults = ["", "\"", "\\", "\n", "\0", "x", r"\ud83d", r"\ude42", r"\u12"];
    // The crate reads a document, which may have spaces around its string.
    partial::<JsonText>(|text| serde_json::from_str(text).ok().filter(|_| text.trim() == text))
        .random(|rng| {
            let text = format!("\"{}\"", mix(rng, &pieces));
            damage(rng, text, &faults)
        })
        .often(|input, _| input.contains(r"\ud83d"))
        .often_rejects()
        .real_as(|text| serde_json::to_string(text).unwrap())
        .real_as(|text| format!("\"{text}\""));
}

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

#[test]
fn percent_encode() {
    let pair = total::<PercentEncode>(|text| utf8_percent_encode(text, RESERVED).to_string())
        .random(|rng| mix(rng, LETTERS))
        .real();
    pair.agree(&('\0'..='\u{ff}').collect::<String>());
}

#[test]
fn percent_decode() {
    let pieces = ["%", "%25", "%2f", "%00", "%C3%a9", "%F0%9F%99%82", "4", "1", "g", "+", "é"];
    partial::<PercentDecode>(|text| Some(percent_decode_str(text).decode_utf8().ok()?.into()))
        .random(|rng| {
            let text = mix(rng, &pieces);
            damage(rng, text, &["", "%ff", "%c3", "%ed%a0%80", "%c0%80"])
        })
        .often_rejects()
        .real_as(|text| utf8_percent_encode(text, RESERVED).to_string());
}

#[test]
fn mime_encode() {
    total::<MimeEncode>(|text| BASE64_MIME.encode(text.as_bytes()))
        .random(|rng| "a".repeat(rng.usize(..3) * 52) + &mix(rng, LETTERS))
        .often(|input, _| !input.is_empty() && input.len() % 57 == 0)
        .real();
}

#[test]
fn mime_decode() {
    let oracle = |text: &str| {
        let bytes = BASE64_MIME.decode(text.as_bytes()).ok()?;
        // The crate also reads one padded text after another.
        let is_one = BASE64.encode(&bytes) == text.replace(['\r', '\n'], "");
        String::from_utf8(bytes).ok().filter(|_| is_one)
    };
    partial::<MimeDecode>(oracle)
        .random(|rng| {
            let text = BASE64_MIME.encode(mix(rng, LETTERS).as_bytes());
            damage(rng, text, &["", "\n", "\r\n", "=", " ", "/", "B", "é", "YQ=="])
        })
        .often_rejects()
        .real_as(|text| BASE64_MIME.encode(text.as_bytes()));
}

const FIELD: &[&str] = &["a", "é", " ", "\"", "\"", ",", "\n", "\r", "'", ";"];

fn write_field(text: &str, style: csv::QuoteStyle) -> String {
    let mut writer = csv::WriterBuilder::new().quote_style(style).from_writer(Vec::new());
    // Alone in its record, an empty field would be quoted.
    writer.write_record(["", text]).unwrap();
    let record = String::from_utf8(writer.into_inner().unwrap()).unwrap();
    record[record.find(',').unwrap() + 1..record.len() - 1].into()
}

#[test]
fn csv_quote() {
    total::<CsvQuote>(|text| write_field(text, csv::QuoteStyle::Necessary))
        .random(|rng| mix(rng, FIELD))
        .often(|input, output| input == output)
        .real();
}

#[test]
fn csv_unquote() {
    let quote = |text: &str| write_field(text, csv::QuoteStyle::Always);
    // The crate reads anything, so a quoted field is what it writes back the same.
    let oracle = |text: &str| {
        read_csv(text).into_iter().find(|field| quote(field) == text).unwrap_or(text.into())
    };
    total::<CsvUnquote>(oracle)
        .known(&[(r#""a","b""#, r#""a","b""#), (r#""""""#, "\"")])
        .random(|rng| {
            let text = quote(&mix(rng, FIELD));
            damage(rng, text, &["", "\"", "a"])
        })
        .often(|input, output| input == output)
        .real_as(quote);
}
