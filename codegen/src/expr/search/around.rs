//! The evaluator's look-around: one pass over the input marks all the places at which it holds.

use regex_automata::nfa::thompson::{Compiler, Config, NFA, State, WhichCaptures};
use regex_automata::util::primitives::StateID;

use crate::alphabet::Alphabet;
use crate::regex::{Condition, Regex};

/// One look-ahead or look-behind.
#[derive(Debug)]
pub(super) struct Around {
    /// For a look-ahead it reads backward, so that its matches too end at the place in question.
    nfa: NFA,
    alphabet: Alphabet,
    is_negated: bool,
    /// The most visits that one byte is charged for.
    size: u64,
}

impl Around {
    /// `None` if the automaton is too large to build.
    pub(super) fn new(condition: &Condition, is_ahead: bool, alphabet: Alphabet) -> Option<Self> {
        let config =
            Config::new().utf8(false).which_captures(WhichCaptures::None).reverse(is_ahead);
        let nfa = Compiler::new().configure(config).build_from_hir(&condition.hir).ok()?;
        let size = Regex::size(&condition.hir) as u64;
        Some(Self { nfa, alphabet, is_negated: condition.is_negated, size })
    }

    /// For each place, whether it holds there. `charge` gets the visits to states, and may stop it.
    pub(super) fn places<E>(
        &self,
        haystack: &[u8],
        mut charge: impl FnMut(u64) -> Result<(), E>,
    ) -> Result<Vec<bool>, E> {
        let (is_backward, length) = (self.nfa.is_reverse(), haystack.len());
        let mut holds = vec![self.is_negated; length + 1];
        let (mut reached_at, mut moved) = (vec![None; self.nfa.states().len()], Vec::new());
        for at in (0..=length).map(|count| if is_backward { length - count } else { count }) {
            let byte = if is_backward { haystack[..at].last() } else { haystack.get(at) };
            let (mut pending, mut visits): (Vec<StateID>, _) = (std::mem::take(&mut moved), 0);
            let is_inside_letter = self.alphabet == Alphabet::Char
                && haystack.get(at).is_some_and(|byte| byte & 0xc0 == 0x80);
            pending.extend((!is_inside_letter).then(|| self.nfa.start_anchored()));
            while let Some(state) = pending.pop() {
                if reached_at[state.as_usize()].replace(at) == Some(at) {
                    continue;
                }
                visits += 1;
                match (self.nfa.state(state), byte) {
                    (State::ByteRange { trans }, Some(&byte)) => {
                        moved.extend(trans.matches_byte(byte).then_some(trans.next))
                    }
                    (State::Sparse(ranges), Some(&byte)) => moved.extend(ranges.matches_byte(byte)),
                    (State::Dense(table), Some(&byte)) => moved.extend(table.matches_byte(byte)),
                    (&State::Look { look, next }, _) => {
                        // The compiler turns assertions round, as if the text were turned too.
                        let look = if is_backward { look.reversed() } else { look };
                        pending.extend(
                            self.nfa.look_matcher().matches(look, haystack, at).then_some(next),
                        );
                    }
                    (State::Union { alternates }, _) => pending.extend(alternates),
                    (State::BinaryUnion { alt1, alt2 }, _) => pending.extend([alt1, alt2]),
                    (State::Match { .. }, _) => holds[at] = !self.is_negated,
                    _ => {}
                }
            }
            charge(self.size.min(visits))?;
        }
        Ok(holds)
    }
}
