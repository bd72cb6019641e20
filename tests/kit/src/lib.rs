//! Seeded random machines, expressions and words.

mod expressions;
mod machines;
mod words;

pub use expressions::random_expression;
pub use fastrand::Rng;
pub use machines::{Blueprint, Flaw};
use revpeb_codegen::alphabet::Alphabet;
pub use words::{random_word, words_up_to};

/// The type that a description gives for `alphabet`.
fn type_name(alphabet: Alphabet) -> &'static str {
    if alphabet == Alphabet::Char { "char" } else { "u8" }
}

fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}
