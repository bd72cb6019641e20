//! What a file holds, before it is given a meaning.

use crate::alphabet::Alphabet;

/// What a file holds.
pub(crate) struct Att {
    pub(super) transducers: Vec<Transducer>,
    pub(super) symbols: Vec<Symbol>,
    pub(super) alphabet: Alphabet,
    /// The names of features and their values, by number.
    pub(super) flag_names: Vec<String>,
    /// Each names its line.
    pub(crate) warnings: Vec<String>,
}

/// It starts in state 0.
#[derive(Default)]
pub(super) struct Transducer {
    pub(super) states: Vec<State>,
}

pub(super) struct State {
    /// What the file calls it.
    pub(super) number: u64,
    /// Its lines in their order, with `None` for one that makes it final.
    pub(super) lines: Vec<Option<Arc>>,
    /// The symbols of its lines of infinite weight, which is OpenFst's way to say "never".
    pub(super) unused: Vec<usize>,
}

/// The indices of a state and of two symbols.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub(super) target: usize,
    pub(super) input: usize,
    pub(super) output: usize,
}

pub(super) enum Symbol {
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
    pub(super) fn texts(&self, transducer: &Transducer) -> Vec<&[u32]> {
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

pub(super) struct Flag {
    pub(super) feature: u32,
    pub(super) operation: Operation,
}

pub(super) enum Operation {
    /// `P` and `N`, and with no setting `C`.
    Set(Option<Setting>),
    /// `R`: it has this value, or any setting at all.
    Require(Option<u32>),
    /// `D`: it cannot have this value, or has no setting at all.
    Disallow(Option<u32>),
    /// `U`: it can have this value, and from now on does.
    Unify(u32),
    /// `E`: it is set as this other feature is.
    Equal(u32),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Setting {
    Is(u32),
    IsNot(u32),
}
