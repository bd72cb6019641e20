//! Jobs that decode, look up, cut and look around, each against the crates that people use for it.

use std::sync::LazyLock;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use data_encoding::BASE32;
use revpeb::Transducer;

use super::forms::{access_log, html, json_string, query_strings};
use super::peers::{Table, append, once};
use super::{Calls, race};
use crate::race::Race;
use crate::texts::Texts;

#[allow(unreachable_pub)]
mod described {
    revpeb::transducer! { include "decoders.peb"; }
    include!(concat!(env!("OUT_DIR"), "/letters.rs"));
}

fn push(out: &mut Vec<u8>, text: &str) {
    out.extend_from_slice(text.as_bytes());
}

fn fancy(
    regex: &fancy_regex::Regex,
    input: &str,
    out: &mut Vec<u8>,
    write: fn(&str, &mut Vec<u8>),
) {
    let mut done = 0;
    for found in regex.find_iter(input).map(Result::unwrap) {
        push(out, &input[done..found.start()]);
        write(found.as_str(), out);
        done = found.end();
    }
    push(out, &input[done..]);
}

/// This is faster than the crate's functions for whole strings, which also mend the spaces between words.
fn transliterate(input: &str, out: &mut Vec<u8>) {
    for letter in input.chars() {
        match letter {
            '\0'..='\x7f' => out.push(letter as u8),
            _ if let Some(spelling) = deunicode::deunicode_char(letter) => push(out, spelling),
            _ => push(out, letter.encode_utf8(&mut [0; 4])),
        }
    }
}

macro_rules! job {
    ($name:literal, $item:ident, $calls:ident, $text:expr, $($label:literal = $peer:expr),+ $(,)?) => {
        race($name.into(), $text, Calls::$calls, &[$(($label, $peer)),+], &[("revpeb", |input, out| described::$item::write(input, out).unwrap())])
    };
}

#[rustfmt::skip]
fn codes(texts: &Texts) -> Vec<Race> {
    let english = || texts.english.clone();
    vec![
        job!("json_unescape", JsonUnescape, Once, json_string(texts),
            "serde_json" = |input, out| push(out, &serde_json::from_str::<String>(input).unwrap())),
        job!("percent_decode", PercentDecode, PerLine, query_strings(texts),
            "percent-encoding" = |input, out| out.extend(percent_encoding::percent_decode_str(input))),
        job!("hex_decode", HexDecode, Once, hex::encode(english()),
            "const-hex" = |input, out| append(out, input.len() / 2, |room| const_hex::decode_to_slice(input, room).map(|()| room.len()).unwrap())),
        job!("base64_encode", Base64Encode, Once, english(),
            "base64" = |input, out| append(out, input.len() * 2 + 4, |room| STANDARD.encode_slice(input, room).unwrap()),
            "base64-simd" = |input, out| base64_simd::STANDARD.encode_append(input, out)),
        job!("base64_decode", Base64Decode, Once, STANDARD.encode(english()),
            "base64" = |input, out| append(out, input.len(), |room| STANDARD.decode_slice(input, room).unwrap()),
            "base64-simd" = |input, out| base64_simd::STANDARD.decode_append(input, out).unwrap()),
        job!("url_safe_encode", UrlSafeEncode, Once, english(),
            "base64-simd" = |input, out| base64_simd::URL_SAFE_NO_PAD.encode_append(input, out)),
        job!("url_safe_decode", UrlSafeDecode, Once, base64_simd::URL_SAFE_NO_PAD.encode_to_string(english()),
            "base64-simd" = |input, out| base64_simd::URL_SAFE_NO_PAD.decode_append(input, out).unwrap()),
        job!("base32_encode", Base32Encode, Once, english(),
            "data-encoding" = |input, out| append(out, BASE32.encode_len(input.len()), |room| BASE32.encode_mut_str(input.as_bytes(), room).len())),
        job!("base32_decode", Base32Decode, Once, BASE32.encode(english().as_bytes()),
            "data-encoding" = |input, out| append(out, input.len() / 8 * 5, |room| BASE32.decode_mut(input.as_bytes(), room).unwrap())),
        job!("from_utf8_lossy", FromUtf8, Once, texts.russian.clone(),
            "std" = |input, out| push(out, &String::from_utf8_lossy(input.as_bytes()))),
    ]
}

#[rustfmt::skip]
fn tables(texts: &Texts) -> Vec<Race> {
    vec![
        job!("html_unescape", HtmlUnescape, Once, html(texts), "htmlize" = |input, out| push(out, &htmlize::unescape(input))),
        job!("glossary", Glossary, Once, texts.english.clone(),
            "aho-corasick" = |input, out| once!(Table, Table::new(include_str!("../../tables/glossary.tsv"))).replace(input, out)),
        job!("transliterate, Russian", Transliterate, Once, texts.russian.clone(), "deunicode_char" = transliterate),
        job!("transliterate, Chinese", Transliterate, Once, texts.chinese.clone(), "deunicode_char" = transliterate),
    ]
}

#[rustfmt::skip]
fn cuts(texts: &Texts) -> Vec<Race> {
    type Fancy = fancy_regex::Regex;
    vec![
        job!("wrap", Wrap, Once, texts.english.clone(), "by hand" = |mut input, out| while !input.is_empty() {
            let (chunk, rest) = input.split_at(input.char_indices().nth(60).map_or(input.len(), |letter| letter.0));
            push(out, chunk);
            out.push(b'\n');
            input = rest;
        }),
        job!("words", Words, Once, texts.english.clone(), "regex" = |input, out| {
            for (index, word) in once!(regex::Regex, regex::Regex::new(r"\w+").unwrap()).find_iter(input).enumerate() {
                out.extend((index > 0).then_some(b' '));
                push(out, word.as_str());
            }
        }),
        job!("columns", Columns, PerLine, texts.records.clone(), "std" = |input, out| for (index, field) in input.split(';').enumerate() {
            let field = if index == 0 { field } else { field.trim_start_matches(' ') };
            out.extend((index > 0).then_some(b'|'));
            out.resize(out.len() + 8usize.saturating_sub(field.chars().count()), b' ');
            push(out, field);
        }),
        job!("thousands by look-around", Thousands, Once, access_log(texts), "fancy-regex" = |input, out| {
            fancy(once!(Fancy, Fancy::new(r"(?<=[0-9])(?=([0-9]{3})+\b)").unwrap()), input, out, |_, out| out.push(b','))
        }),
        job!("keys by look-ahead", Keys, Once, access_log(texts), "fancy-regex" = |input, out| {
            let upper = |key: &str, out: &mut Vec<u8>| out.extend(key.bytes().map(|byte| byte.to_ascii_uppercase()));
            fancy(once!(Fancy, Fancy::new(r"\w+(?=:)").unwrap()), input, out, upper)
        }),
    ]
}

pub(crate) fn races(texts: &Texts) -> impl Iterator<Item = Race> {
    [codes, tables, cuts].into_iter().flat_map(|races| races(texts))
}

#[test]
fn every_runner_agrees_with_the_first_peer() {
    races(&Texts::seeded(20_000)).for_each(|race| race.check(&mut Vec::new()));
}
