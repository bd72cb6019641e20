//! Padding and thousands separators.

use cookbook::*;

use crate::harness::{mix, total};

const PIECES: &[&str] = &["0", "7", "12", "345", "6789", ".", ",", "-", " ", "a", "é", "٣"];

/// `text` with `rewrite` of each run of digits, which also sees what stands before the run.
fn each_number(text: &str, rewrite: impl Fn(&str, &str) -> String) -> String {
    let (mut output, mut at) = (String::new(), 0);
    for run in text.as_bytes().chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit()) {
        let part = &text[at..at + run.len()];
        output += &if run[0].is_ascii_digit() { rewrite(&text[..at], part) } else { part.into() };
        at += run.len();
    }
    output
}

#[test]
fn pad_numbers() {
    total::<PadNumbers>(|text| each_number(text, |_, digits| format!("{digits:0>4}")))
        .random(|rng| mix(rng, PIECES))
        .real();
}

#[test]
fn thousands() {
    let group = |before: &str, digits: &str| {
        let mut number = digits.to_owned();
        if !before.ends_with('.') {
            for at in (1..digits.len()).rev().skip(2).step_by(3) {
                number.insert(at, ',');
            }
        }
        number
    };
    let pair = total::<Thousands>(|text| each_number(text, group))
        .random(|rng| mix(rng, PIECES))
        .often(|_, output| output.contains(".6789"))
        .real();
    pair.agree(&"1234567".repeat(2000));
}
