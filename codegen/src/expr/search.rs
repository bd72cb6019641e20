//! The evaluator's search for regexes: all paths at once through the regex crate's own automaton.
//!
//! That crate's engines do not say how far they read, and keep the groups of all arms for every
//! state, which takes memory in the square of the arms.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use regex_automata::nfa::thompson::{Compiler, Config, NFA, State};
use regex_automata::util::primitives::StateID;

use crate::alphabet::Alphabet;
use crate::machine::Stop;
use crate::regex::Regex;

/// This many visits to a state cost one unit of fuel.
const VISITS_PER_UNIT: u64 = 16;

/// A match, in bytes.
pub(super) struct Found {
    pub(super) arm: usize,
    pub(super) whole: Range<usize>,
    /// Empty for a group that took no part.
    pub(super) groups: Vec<Range<usize>>,
}

#[derive(Debug)]
pub(super) struct Searcher {
    nfa: NFA,
    alphabet: Alphabet,
    is_whole: bool,
    /// The most visits that one byte is charged for, so that a wide class counts as in a size.
    size: u64,
    /// For each arm, how many groups it binds.
    group_counts: Vec<usize>,
    /// Which of the groups of its arm each slot of the automaton belongs to, if that is used.
    ranks: HashMap<usize, usize>,
    /// For each state, the last round in which a thread reached it.
    reached_in: Vec<u64>,
    round: u64,
}

#[derive(Clone)]
struct Thread {
    state: StateID,
    start: usize,
    /// Both ends of each group, as far as they are known.
    ends: Option<Rc<Vec<usize>>>,
}

impl Searcher {
    /// `None` if the automaton is too large to build.
    pub(super) fn new(regexes: &[Regex], alphabet: Alphabet, is_whole: bool) -> Option<Self> {
        let hirs: Vec<_> = regexes.iter().map(|regex| &regex.hir).collect();
        let config = Config::new().utf8(alphabet == Alphabet::Char);
        let nfa = Compiler::new().configure(config).build_many_from_hir(&hirs).ok()?;
        let mut ranks = HashMap::new();
        for (arm, regex) in nfa.patterns().zip(regexes) {
            for (rank, index) in regex.groups.iter().enumerate() {
                let slot = index.and_then(|index| nfa.group_info().slot(arm, index as usize));
                ranks.extend(slot.map(|slot| (slot / 2, rank)));
            }
        }
        Some(Self {
            alphabet,
            is_whole,
            size: hirs.iter().map(|hir| Regex::size(hir) as u64).sum(),
            group_counts: regexes.iter().map(|regex| regex.groups.len()).collect(),
            ranks,
            reached_in: vec![0; nfa.states().len()],
            round: 0,
            nfa,
        })
    }

    /// The matches that `replace_all` would replace, or the one match of the whole.
    ///
    /// Where the whole has none, the reject is at the byte at which the last arm gave up.
    pub(super) fn find(&mut self, haystack: &[u8], fuel: &mut u64) -> Result<Vec<Found>, Stop> {
        if self.is_whole {
            return Ok(vec![self.first(haystack, 0, fuel)?]);
        }
        let (mut all, mut from) = (Vec::<Found>::new(), 0);
        while from <= haystack.len() {
            let found = match self.first(haystack, from, fuel) {
                Err(Stop::Rejected { .. }) => break,
                other => other?,
            };
            // An empty match does not count where the last match ended.
            if all.last().is_some_and(|last| last.whole.end == found.whole.end) {
                from += 1;
            } else {
                from = found.whole.end;
                all.push(found);
            }
        }
        Ok(all)
    }

    /// The leftmost match from `from` on, and of those, the one that the regexes prefer.
    fn first(&mut self, haystack: &[u8], from: usize, fuel: &mut u64) -> Result<Found, Stop> {
        // The best thread is last in `pending`, and first in `moved`.
        let (mut pending, mut moved) = (Vec::new(), Vec::new());
        let (mut best, mut visits, mut at) = (None, 0, from);
        loop {
            let is_inside_letter = self.alphabet == Alphabet::Char
                && haystack.get(at).is_some_and(|byte| byte & 0xc0 == 0x80);
            if best.is_none() && !is_inside_letter && (at == from || !self.is_whole) {
                pending.push(Thread { state: self.nfa.start_anchored(), start: at, ends: None });
            }
            pending.extend(moved.drain(..).rev());
            let (found, visited) = self.step(haystack, at, &mut pending, &mut moved);
            best = found.or(best);
            if at == haystack.len() || (moved.is_empty() && (best.is_some() || self.is_whole)) {
                return best.ok_or(Stop::Rejected { at });
            }
            visits += visited.min(self.size);
            *fuel = fuel.checked_sub(visits / VISITS_PER_UNIT).ok_or(Stop::TooLong)?;
            (visits, at) = (visits % VISITS_PER_UNIT, at + 1);
        }
    }

    /// Moves the `pending` threads over the byte at `at`, until one matches there and so ends all
    /// that are worse. Gives that match, and the number of states visited.
    fn step(
        &mut self,
        haystack: &[u8],
        at: usize,
        pending: &mut Vec<Thread>,
        moved: &mut Vec<Thread>,
    ) -> (Option<Found>, u64) {
        self.round += 1;
        let mut visited = 0;
        while let Some(mut thread) = pending.pop() {
            let reached_in = &mut self.reached_in[thread.state.as_usize()];
            if std::mem::replace(reached_in, self.round) == self.round {
                continue;
            }
            visited += 1;
            let to = |state: &StateID| Thread { state: *state, ..thread.clone() };
            let mut read = |next: Option<StateID>| moved.extend(next.as_ref().map(to));
            match self.nfa.state(thread.state) {
                State::ByteRange { trans } => {
                    read(trans.matches(haystack, at).then_some(trans.next))
                }
                State::Sparse(ranges) => read(ranges.matches(haystack, at)),
                State::Dense(table) => read(table.matches(haystack, at)),
                State::Look { look, next } => {
                    let holds = self.nfa.look_matcher().matches(*look, haystack, at);
                    pending.extend(holds.then(|| to(next)));
                }
                State::Union { alternates } => pending.extend(alternates.iter().rev().map(to)),
                State::BinaryUnion { alt1, alt2 } => pending.extend([to(alt2), to(alt1)]),
                State::Capture { next, pattern_id, group_index, slot } => {
                    let slot = slot.as_usize();
                    if group_index.as_usize() > 0
                        && let Some(rank) = self.ranks.get(&(slot / 2))
                    {
                        let ends = Rc::make_mut(thread.ends.get_or_insert_default());
                        ends.resize(2 * self.group_counts[pattern_id.as_usize()], 0);
                        ends[2 * rank + slot % 2] = at;
                    }
                    pending.push(Thread { state: *next, ..thread });
                }
                State::Match { pattern_id } if !self.is_whole || at == haystack.len() => {
                    pending.clear();
                    let arm = pattern_id.as_usize();
                    let end = |index: usize| thread.ends.as_ref().map_or(0, |ends| ends[index]);
                    let groups =
                        (0..self.group_counts[arm]).map(|rank| end(2 * rank)..end(2 * rank + 1));
                    let found = Found { arm, whole: thread.start..at, groups: groups.collect() };
                    return (Some(found), visited);
                }
                State::Match { .. } | State::Fail => {}
            }
        }
        (None, visited)
    }
}
