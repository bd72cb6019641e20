//! Slugs and case styles.

use std::sync::LazyLock;

use cookbook::*;
use heck::{ToSnakeCase, ToUpperCamelCase};
use regex::Regex;
use revpeb::Transducer;

use crate::harness::{mix, total};

fn is_in(class: &Regex, letter: char) -> bool {
    class.is_match(letter.encode_utf8(&mut [0; 4]))
}

static LATIN: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\p{Latin}").unwrap());

/// The letters and digits of deunicode's spelling. It has `@` for a schwa, which would break words of Azerbaijani.
fn spelling(letter: char) -> String {
    let spelling = match letter {
        'ə' | 'ǝ' => "e",
        _ => deunicode::deunicode_char(letter).unwrap_or(""),
    };
    spelling.to_ascii_lowercase().replace(|letter: char| !letter.is_ascii_alphanumeric(), "")
}

#[test]
fn slug() {
    let mark = Regex::new(r"\p{Mark}").unwrap();
    let oracle = |text: &str| {
        let mut ascii = String::new();
        for letter in text.to_lowercase().chars() {
            match letter {
                'a'..='z' | '0'..='9' => ascii.push(letter),
                '\0'..='\x7f' => ascii.push(' '),
                _ if is_in(&LATIN, letter) => ascii += &spelling(letter),
                _ if is_in(&mark, letter) => {}
                _ => ascii.push(' '),
            }
        }
        ascii.split_whitespace().collect::<Vec<_>>().join("-")
    };
    let pieces = [
        "a", "Z", "7", " ", "-", "_", "'", "É", "ß", "ș", "Ở", "İ", "ﬁ", "ǃ", "\u{301}", "я", "中",
    ];
    let pair = total::<Slug>(oracle)
        .known(&[
            ("Știri și țări", "stiri-si-tari"),
            ("Phở", "pho"),
            ("Azərbaycan", "azerbaycan"),
            ("Москва 2031", "2031"),
            ("北京", ""),
        ])
        .random(|rng| mix(rng, &pieces))
        .often(|_, output| output.contains('-'))
        .real();
    // Every Latin letter lies below this.
    let latin: Vec<_> = ('\0'..'\u{1e000}').filter(|&letter| is_in(&LATIN, letter)).collect();
    assert!(latin.len() > 1400);
    for letter in latin {
        assert!(!pair.agree(&format!("a{letter}z")).unwrap().contains('-'), "{letter} cuts a word");
    }
}

/// Capitals, small letters, letters and digits of no case, and separators.
const NAME: &[&str] = &[
    "A", "B", "É", "Я", "İ", "Ⅷ", "a", "b", "é", "ß", "я", "ª", "2", "٣", "中", "ǅ", "_", "-", " ",
    "\n", "\u{301}",
];

/// Leaves out what heck is no judge of: a capital sigma, which it makes final even alone, and letters on which
/// the Unicode versions of std and the regex crate differ.
fn comparable(text: &str) -> String {
    static DISPUTED: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"[Σʕ\p{Unassigned}]").unwrap());
    DISPUTED.replace_all(text, "").into()
}

#[test]
fn snake_case() {
    total::<SnakeCase>(str::to_snake_case)
        .known(&[("SHA256sum", "sha256sum"), ("caféName", "café_name"), ("ΟΔΟΣ_ΩΣ", "οδος_ως")])
        .random(|rng| mix(rng, NAME))
        .often(|input, output| input.chars().all(char::is_alphanumeric) && output.contains('_'))
        .real_as(comparable);
    assert_eq!(SnakeCase::apply("Σ").unwrap(), "σ");
}

#[test]
fn pascal_case() {
    total::<PascalCase>(str::to_upper_camel_case)
        .known(&[("crème_brûlée", "CrèmeBrûlée"), ("ΟΔΟΣ_ΩΣ", "ΟδοςΩς")])
        .random(|rng| mix(rng, NAME))
        .real_as(comparable);
}
