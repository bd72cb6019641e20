//! What the command line shows of an item: runs, stages, and where two items differ.

mod classes;
mod equiv;
mod proof;
mod skeleton;
mod trace;

pub use self::equiv::{Comparison, Difference};
pub(crate) use self::skeleton::Skeleton;
pub(crate) use self::trace::Tracer;
pub use self::trace::{Ending, Run, Step};
use crate::alphabet::{Alphabet, Letter};
use crate::machine::Stop;

/// One use of a part of an expression.
pub struct Stage {
    /// How many others it stands in.
    pub depth: usize,
    /// Its text.
    pub source: String,
    /// What it read, in quotes.
    pub input: String,
    /// What it wrote, in quotes, or why it failed.
    pub output: Result<String, Stop>,
}

/// A letter as it stands in a string literal; a tagged one as `Tag(letter)`.
pub(crate) fn show_letter(letter: Letter, alphabet: Alphabet) -> String {
    let bare = match char::from_u32(letter.value) {
        Some('\'') => "'".to_owned(),
        Some(character) if alphabet == Alphabet::Char || character.is_ascii() => {
            character.escape_debug().to_string()
        }
        _ => format!("\\x{:02x}", letter.value),
    };
    letter.tag.map_or_else(|| bare.clone(), |tag| format!("{tag}({bare})"))
}

pub(crate) fn show_word(word: &[Letter], alphabet: Alphabet) -> String {
    format!("\"{}\"", word.iter().map(|&letter| show_letter(letter, alphabet)).collect::<String>())
}
