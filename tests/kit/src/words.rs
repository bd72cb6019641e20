//! Inputs.

use crate::{Rng, pick};

/// Every word over `letters` with at most `length` of them, shortest first.
pub fn words_up_to(letters: &str, length: usize) -> Vec<String> {
    let longer = |words: &Vec<String>| {
        Some(
            words
                .iter()
                .flat_map(|word| letters.chars().map(move |letter| format!("{word}{letter}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(length + 1).flatten().collect()
}

/// A text of exactly `bytes` bytes, with letters of every width. It is made of runs, so that scans
/// go far in some words and stop at once in others. NUL is among them, since the runtime pads with it.
pub fn random_word(rng: &mut Rng, bytes: usize) -> String {
    let letters = "aaabbbcZ7 .\n\réΣ€😀\0\t\"".chars().collect::<Vec<_>>();
    let (mut word, longest_run) = (String::new(), pick(rng, &[1, 1, 3, 40]));
    while word.len() < bytes {
        let letter = pick(rng, &letters);
        for _ in 0..rng.usize(1..=longest_run) {
            if word.len() + letter.len_utf8() <= bytes {
                word.push(letter);
            }
        }
    }
    word
}
