//! The evaluator's search for regexes: all paths at once through the regex crate's own automaton.
//!
//! That crate's engines do not say how far they read, and keep the groups of all arms for every
//! state, which takes memory in the square of the arms.

mod around;

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use regex_automata::nfa::thompson::{Compiler, Config, NFA, State};
use regex_automata::util::primitives::{PatternID, StateID};

use self::around::Around;
use crate::alphabet::Alphabet;
use crate::machine::Stop;
use crate::regex::{Condition, Regex, Way};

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
    /// It has a pattern for each way of each arm.
    nfa: NFA,
    patterns: Vec<Pattern>,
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

#[derive(Debug)]
struct Pattern {
    arm: usize,
    /// Its look-behind and its look-ahead.
    around: [Vec<Around>; 2],
    /// For each of the two and each place of the input at hand, whether it all holds. Empty if there is none.
    holds: [Vec<bool>; 2],
}

const BEHIND: usize = 0;
const AHEAD: usize = 1;

impl Pattern {
    fn new(arm: usize, way: Way<'_>, alphabet: Alphabet) -> Option<Self> {
        let all = |conditions: &[Condition], is_ahead| {
            conditions.iter().map(|one| Around::new(one, is_ahead, alphabet)).collect::<Option<_>>()
        };
        Some(Self {
            arm,
            around: [all(way.behind, false)?, all(way.ahead, true)?],
            holds: Default::default(),
        })
    }

    fn look_around(&mut self, haystack: &[u8], fuel: &mut u64) -> Result<(), Stop> {
        let mut visits = 0;
        for (around, holds) in self.around.iter().zip(&mut self.holds) {
            *holds = vec![true; if around.is_empty() { 0 } else { haystack.len() + 1 }];
            for one in around {
                let places = one.places(haystack, |more| charge(fuel, &mut visits, more))?;
                holds.iter_mut().zip(places).for_each(|(all, one)| *all &= one);
            }
        }
        Ok(())
    }

    fn holds(&self, side: usize, at: usize) -> bool {
        self.holds[side].get(at) != Some(&false)
    }
}

/// Pays for `more` visits. `visits` are those that are too few to pay for yet.
fn charge(fuel: &mut u64, visits: &mut u64, more: u64) -> Result<(), Stop> {
    *fuel = fuel.checked_sub((*visits + more) / VISITS_PER_UNIT).ok_or(Stop::TooLong)?;
    *visits = (*visits + more) % VISITS_PER_UNIT;
    Ok(())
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
        let arms = regexes.iter().enumerate();
        let ways: Vec<_> =
            arms.flat_map(|(arm, regex)| regex.ways().map(move |way| (arm, way))).collect();
        let hirs: Vec<_> = ways.iter().map(|(_, way)| way.hir).collect();
        let patterns = ways.iter().map(|&(arm, way)| Pattern::new(arm, way, alphabet));
        let config = Config::new().utf8(alphabet == Alphabet::Char);
        let nfa = Compiler::new().configure(config).build_many_from_hir(&hirs).ok()?;
        let mut ranks = HashMap::new();
        for (pattern, &(arm, _)) in nfa.patterns().zip(&ways) {
            for (rank, index) in regexes[arm].groups.iter().enumerate() {
                let slot = index.and_then(|index| nfa.group_info().slot(pattern, index as usize));
                ranks.extend(slot.map(|slot| (slot / 2, rank)));
            }
        }
        Some(Self {
            patterns: patterns.collect::<Option<_>>()?,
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
        self.patterns.iter_mut().try_for_each(|pattern| pattern.look_around(haystack, fuel))?;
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
                let patterns = self.patterns.iter().enumerate().rev();
                let open = patterns.filter(|(_, pattern)| pattern.holds(BEHIND, at));
                let starts = open.filter_map(|(id, _)| self.nfa.start_pattern(PatternID::must(id)));
                pending.extend(starts.map(|state| Thread { state, start: at, ends: None }));
            }
            pending.extend(moved.drain(..).rev());
            let (found, visited) = self.step(haystack, at, &mut pending, &mut moved);
            best = found.or(best);
            if at == haystack.len() || (moved.is_empty() && (best.is_some() || self.is_whole)) {
                return best.ok_or(Stop::Rejected { at });
            }
            charge(fuel, &mut visits, visited.min(self.size))?;
            at += 1;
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
                        ends.resize(
                            2 * self.group_counts[self.patterns[pattern_id.as_usize()].arm],
                            0,
                        );
                        ends[2 * rank + slot % 2] = at;
                    }
                    pending.push(Thread { state: *next, ..thread });
                }
                State::Match { pattern_id }
                    if (!self.is_whole || at == haystack.len())
                        && self.patterns[pattern_id.as_usize()].holds(AHEAD, at) =>
                {
                    pending.clear();
                    let arm = self.patterns[pattern_id.as_usize()].arm;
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
