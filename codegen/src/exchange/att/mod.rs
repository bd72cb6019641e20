//! The AT&T text format, as foma, HFST and OpenFst write it.
//!
//! A file has two meanings: a [`machine`] that reads letters, for `att`, and the [`Lookup`] of
//! foma and HFST, for `fst`.

mod fields;
mod flags;
mod letters;
mod lookup;
mod read;
mod symbols;

use self::flags::Flag;
pub(crate) use self::letters::machine;
pub(crate) use self::lookup::Lookup;
pub(crate) use self::read::{Form, read};
use crate::alphabet::Alphabet;

/// What a file holds.
pub(crate) struct Att {
    transducers: Vec<Transducer>,
    symbols: Vec<Symbol>,
    alphabet: Alphabet,
    /// Each names its line.
    pub(crate) warnings: Vec<String>,
}

/// It starts in state 0.
#[derive(Default)]
struct Transducer {
    states: Vec<State>,
}

struct State {
    /// What the file calls it.
    number: u64,
    /// Its lines in their order, with `None` for one that makes it final.
    lines: Vec<Option<Arc>>,
    /// The symbols of its lines of infinite weight, which is OpenFst's way to say "never".
    unused: Vec<usize>,
}

/// The indices of a state and of two symbols.
#[derive(Clone, Copy)]
struct Arc {
    target: usize,
    input: usize,
    output: usize,
}

enum Symbol {
    /// Empty for an epsilon.
    Text(Vec<u32>),
    /// Any letter that is no symbol of the transducer, written as it was read.
    Identity,
    /// Any such letter.
    Unknown,
    Flag(Flag),
}

impl Att {
    pub(crate) fn has_long_symbols(&self) -> bool {
        self.symbols.iter().any(|symbol| matches!(symbol, Symbol::Text(text) if text.len() > 1))
    }

    /// The symbols of `transducer` that are text, each once.
    fn texts(&self, transducer: &Transducer) -> Vec<&[u32]> {
        let mut used = Vec::new();
        for state in &transducer.states {
            used.extend(state.lines.iter().flatten().flat_map(|arc| [arc.input, arc.output]));
            used.extend(&state.unused);
        }
        let mut seen = std::collections::HashSet::new();
        let text = |index: usize| match &self.symbols[index] {
            Symbol::Text(letters) if seen.insert(index) => Some(&letters[..]),
            _ => None,
        };
        used.into_iter().filter_map(text).collect()
    }
}
