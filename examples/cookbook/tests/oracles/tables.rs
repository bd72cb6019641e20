//! The word list and the month names.

use std::collections::HashMap;

use cookbook::*;
use regex::{Captures, Regex};

use crate::harness::{damage, mix, pick, row, total};

#[test]
fn american() {
    let file = include_bytes!("../../tables/spellings.csv");
    let table: HashMap<String, String> =
        csv::Reader::from_reader(&file[..]).deserialize().map(Result::unwrap).collect();
    let respell =
        |found: &Captures<'_>| match (&found[0], table.get(&found[0].to_ascii_lowercase())) {
            (word, None) => word.to_owned(),
            (word, Some(new)) if word.chars().all(char::is_uppercase) => new.to_uppercase(),
            (word, Some(new)) if word.starts_with(char::is_uppercase) => {
                new[..1].to_uppercase() + &new[1..]
            }
            (_, Some(new)) => new.clone(),
        };
    let word = Regex::new(r"\w+").unwrap();
    let pieces = [
        "grey", "Colour", "TYRE", "cEntre", "british", "s", "é", "_", "2", " ", " ", " ", "-", "\n",
    ];
    total::<American>(|text| word.replace_all(text, respell).into())
        .known(&[("Grey COLOUR, greyhound", "Gray COLOR, greyhound")])
        .random(|rng| mix(rng, &pieces))
        .often(|_, output| output.contains("TIRE"))
        .often(|_, output| output.contains("Color"))
        .often(|_, output| output.contains("grey"))
        .real();
}

#[test]
fn iso_dates() {
    let months: Vec<_> =
        "January February March April May June July August September October November December"
            .split(' ')
            .collect();
    let date = Regex::new(&format!(r"(?-u)\b(\d\d?) ({}) (\d{{4}})\b", months.join("|"))).unwrap();
    let rewrite = |found: &Captures<'_>| {
        let month = months.iter().position(|month| *month == &found[2]).unwrap() + 1;
        match found[1].parse::<u8>().unwrap() {
            day @ 1..=31 => format!("{}-{month:02}-{day:02}", &found[3]),
            _ => found[0].into(),
        }
    };
    total::<IsoDates>(|text| date.replace_all(text, rewrite).into())
        .known(&[
            ("0 May 2031, 32 May 2031", "0 May 2031, 32 May 2031"),
            ("于9 May 2031付", "于2031-05-09付"),
        ])
        .random(|rng| {
            row(rng, |rng| {
                let (day, width) = (rng.u8(..36), rng.usize(1..3));
                let text = format!("{day:0width$} {} {}", pick(rng, &months), rng.u16(900..11_000));
                damage(rng, text, &["", " ", "1", "x"])
                    + pick(rng, &["", " ", ", ", "\n", "中", "a"])
            })
        })
        .often(|_, output| output.contains(" May "))
        .real();
}
