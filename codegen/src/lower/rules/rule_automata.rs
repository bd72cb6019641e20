//! A rule's plan together with the automata of its look-behinds, which are built once for all uses on the same letters.

use std::cell::Cell;

use crate::lower::automaton::Automaton;
use crate::plan::Matcher;
use crate::regex::{Mode, Section};

/// The regexes of a rule, planned for the letters that it reads.
pub(in crate::lower) struct PlannedRule {
    pub(super) matcher: Matcher,
    /// For each section.
    pub(super) automata: Vec<Automata>,
}

pub(super) struct Automata {
    pub(super) guard: Option<Automaton>,
    /// The number of the matcher that passes long misses, which all uses of the rule share.
    pub(super) nfa: Cell<Option<usize>>,
}

impl PlannedRule {
    /// Whether look-behind lets its automata answer for one place only.
    pub(super) fn is_guarded(&self) -> bool {
        !matches!(self.matcher.sections[..], [Section { guard: None, .. }])
    }

    /// What its sections look for together.
    pub(super) fn mode(&self) -> Mode {
        if self.is_guarded() { Mode::Here } else { self.matcher.sections[0].mode }
    }
}
