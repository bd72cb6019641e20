//! The automata of a rule, ready to become code or tables.

use std::cell::Cell;

use crate::lower::automaton::Automaton;
use crate::plan::{Matcher, Part};
use crate::regex::{Mode, Section};

/// The automaton of a rule becomes code if it has at most this many states before it is simplified,
pub(super) const MOST_ROWS: usize = 256;

/// The regexes of a rule, planned for the letters that it reads.
pub(in crate::lower) struct Planned {
    pub(super) matcher: Matcher,
    /// For each section.
    pub(super) automata: Vec<Automata>,
    pub(super) quick_states: usize,
}

pub(super) struct Automata {
    pub(super) guard: Option<Automaton>,
    /// `None` unless it may become code.
    pub(super) main: Option<Automaton>,
    /// The number of the matcher that passes long misses, which all uses of the rule share.
    pub(super) nfa: Cell<Option<usize>>,
}

impl Planned {
    /// Those to try first. Code with few states, or with states that a scan counts for, does as well without.
    pub(super) fn rows(&self) -> &[Vec<Part>] {
        let is_quick = |main: &Automaton| main.states.len() <= self.quick_states;
        // Sections share what they know of misses, without which the scans would be quadratic.
        if self.is_guarded() || self.automata[0].main.as_ref().is_some_and(is_quick) {
            &[]
        } else {
            &self.matcher.rows
        }
    }

    /// Whether look-behind lets its automata answer for one place only.
    pub(super) fn is_guarded(&self) -> bool {
        !matches!(self.matcher.sections[..], [Section { guard: None, .. }])
    }

    /// What its sections look for together.
    pub(super) fn mode(&self) -> Mode {
        if self.is_guarded() { Mode::Here } else { self.matcher.sections[0].mode }
    }
}
