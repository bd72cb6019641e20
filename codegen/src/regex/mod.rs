//! From regexes to automata, and to the bytes that a search looks for.
//!
//! The automata read letters, not bytes, so a Unicode class is one set and costs no states.

mod determinize;
mod dfa;
pub(crate) mod frequency;
mod needles;
mod nfa;
mod pattern;
mod registers;
mod symbols;

pub(crate) use self::determinize::{Budget, determinize};
pub(crate) use self::dfa::{Dfa, END, HEAD, Mode, Next, Row, START, Step};
pub(crate) use self::needles::{Lead, Needle, Needles, needles};
pub(crate) use self::nfa::{Nfa, Node};
pub(crate) use self::pattern::{Regex, class_letters, longest};
pub(crate) use self::symbols::{Side, Symbols, holds};
