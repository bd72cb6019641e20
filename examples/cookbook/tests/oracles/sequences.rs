//! FASTA, complements and k-mers.

use cookbook::*;

use crate::harness::{LETTERS, mix, pick, row, total};

fn wrap(text: &str) -> String {
    let (mut output, mut records) = (String::new(), Vec::<(&str, Vec<char>)>::new());
    for line in text.split_inclusive('\n') {
        let bare = line.trim_end_matches(['\r', '\n']);
        match records.last_mut() {
            _ if line.starts_with('>') => records.push((bare, Vec::new())),
            Some((_, bases)) => bases.extend(bare.chars()),
            None => output += line,
        }
    }
    for (head, bases) in records {
        output.extend([head, "\n"]);
        bases.chunks(60).for_each(|line| output.extend(line.iter().chain(&['\n'])));
    }
    output
}

#[test]
fn wrap_fasta() {
    total::<WrapFasta>(wrap)
        .known(&[(">a\r\nAC\r\nGT\r\n>b", ">a\nACGT\n>b\n")])
        .random(|rng| {
            let text = row(rng, |rng| {
                let line = match rng.u8(..4) {
                    0 => pick(rng, &[">", ">a b", ">é A>G"]).into(),
                    _ => pick(rng, &["A", "n", "ACGTacgtN-", "GATTACAGATTACAGATTAC"])
                        .repeat(rng.usize(..8)),
                };
                line + pick(rng, &["\n", "\n", "\r\n"])
            });
            if rng.bool() { text } else { text.trim_end().into() }
        })
        .often(|_, output| output.contains('>') && output.lines().any(|line| line.len() == 60))
        .real_as(|text| format!(">text\n{}", text.replace('>', "")));
}

/// An IUPAC code stands for a set of bases, and its complement for the set of their partners.
fn complement(letter: char) -> char {
    // A code's place has the bits 1, 2, 4 and 8 for A, C, G and T, so the partners are those bits reversed.
    const CODES: &str = "-ACMGRSVTWYHKDBN";
    let Some(set) = CODES.find(letter.to_ascii_uppercase()) else { return letter };
    let code = char::from(CODES.as_bytes()[usize::from((set as u8).reverse_bits() >> 4)]);
    if letter.is_ascii_lowercase() { code.to_ascii_lowercase() } else { code }
}

#[test]
fn reverse_complement() {
    total::<ReverseComplement>(|text| text.chars().rev().map(complement).collect())
        .random(|rng| {
            row(rng, |rng| format!("{}{}", rng.alphabetic(), pick(rng, &["", "", "-", "é"])))
        })
        .real();
}

#[test]
fn kmers() {
    let oracle = |text: &str| {
        let letters: Vec<_> = text.chars().collect();
        letters.windows(3).map(String::from_iter).collect::<Vec<_>>().join(" ")
    };
    total::<Kmers>(oracle)
        .random(|rng| mix(rng, LETTERS))
        .often(|input, output| !input.is_empty() && output.is_empty())
        .real();
}
