//! A `Feed` against `write` on the whole.

use std::hint::black_box;

use revpeb::{Feed, Streaming, Transducer};

use super::forms::{
    access_log, coloured_log, fasta, html, identifiers, query_strings, ragged, windows_text,
};
use super::{Calls, Runner, race};
use crate::race::{Race, seconds};
use crate::texts::Texts;

#[allow(unreachable_pub)]
mod described {
    revpeb::transducer! { include "streams.peb"; }
}

use described::*;

const PIECE: usize = 64 << 10;

fn bytes<M: Streaming>(input: &str, out: &mut Vec<u8>) {
    let mut feed = Feed::<M, PIECE>::new();
    input.as_bytes().chunks(PIECE).for_each(|piece| feed.push(piece, out).unwrap());
    feed.finish(out).unwrap();
}

fn text<M: Streaming>(mut input: &str, out: &mut Vec<u8>) {
    let mut feed = Feed::<M, PIECE>::new();
    while !input.is_empty() {
        let (piece, rest) = input.split_at(input.floor_char_boundary(PIECE));
        feed.push_str(piece, out).unwrap();
        input = rest;
    }
    feed.finish(out).unwrap();
}

#[rustfmt::skip]
pub(crate) fn races(texts: &Texts) -> Vec<Race> {
    let [english, russian, records] = [&texts.english, &texts.russian, &texts.records].map(|text| move |_: &Texts| text.clone());
    let base64 = |texts: &Texts| Base64Encode::apply(&texts.english).unwrap();
    macro_rules! jobs {
        ($($name:ident, $item:ident, $text:ident;)*) => {vec![$({
            let whole: Runner = |input, out| $item::write(input, out).unwrap();
            race(stringify!($name).into(), $text(texts), Calls::Once, &[("write", whole)], &[("push", bytes::<$item>), ("push_str", text::<$item>)])
        }),*]};
    }
    jobs! {
        json_escape, FedJsonEscape, english;
        hex_encode, FedHexEncode, english;
        strip_ansi, FedStripAnsi, coloured_log;
        unix_newlines, FedUnixNewlines, windows_text;
        squeeze_spaces, FedSqueezeSpaces, ragged;
        trim_lines, FedTrimLines, ragged;
        drop_punctuation, FedDropPunctuation, english;
        lowercase, FedLowercase, russian;
        romanize, FedRomanize, russian;
        title_case, FedTitleCase, english;
        snake_case, FedSnakeCase, identifiers;
        slug, FedSlug, english;
        redact, FedRedact, access_log;
        russian_names, FedRussianNames, russian;
        log_to_json, FedLogToJson, access_log;
        pick_fields, FedPickFields, records;
        other_strand, FedOtherStrand, fasta;
        clean_up, FedCleanUp, ragged;
        base64_encode, FedBase64Encode, english;
        base64_decode, FedBase64Decode, base64;
        percent_decode, FedPercentDecode, query_strings;
        html_unescape, FedHtmlUnescape, html;
        glossary, FedGlossary, english;
        chunks, FedWrap, english;
        matches, FedWords, english;
    }
}

/// Prints the nanoseconds for each byte of one line or match that is pushed a byte at a time, at two lengths.
pub(crate) fn report_single_bytes() {
    fn report<M: Streaming>(name: &str, start: &str, letter: char) {
        let [short, long] = [20_000, 200_000].map(|length| {
            let input: String = start.chars().chain(std::iter::repeat_n(letter, length)).collect();
            let (mut feed, mut out) = (Box::new(Feed::<M, 500_000>::new()), Vec::new());
            let mut push = |byte: &[u8]| feed.push(black_box(byte), &mut out).unwrap();
            seconds(|| input.as_bytes().chunks(1).for_each(&mut push)) * 1e9 / input.len() as f64
        });
        println!("{name:<24}{short:>8.1} ns a byte, and {long:.1} at ten times the length");
    }
    report::<FedTrimLines>("a line", "", 'é');
    report::<FedRedact>("an attempt", "", 'a');
    report::<FedOtherStrand>("a record", ">a\n", 'A');
    report::<FedLowercase>("after a sigma", "aΣ", '\'');
    report::<FedTitleCase>("nothing held back", "", 'a');
}

#[test]
fn every_feed_agrees_with_write() {
    races(&Texts::seeded(70_000)).iter().for_each(|race| race.check(&mut Vec::new()));
}
