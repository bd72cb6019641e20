//! Lowers one attempt to match a rule's regexes from a position.
//!
//! The backtracker goes first, if there is one. Where it gives up, each *section* is tried in turn: a group of
//! neighbouring alternatives with the same look-behind and one tagged DFA. The code ends at the body of the arm that
//! matched, with [`MatchSlots`] set, or at `no_match`. A failed attempt is a *miss*; what it has shown of later
//! positions is kept, so that they do not read the same letters again and again.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use super::backtracker::{self, Attempt};
use super::match_slots::{MatchSlots, MissMemory};
use super::partial_match::Watch;
use super::rule_automata::{Automata, PlannedRule};
use crate::algebra::Error;
use crate::alphabet::Ranges;
use crate::expr::Rules;
use crate::interner::Interner;
use crate::ir::Direction::Forward;
use crate::ir::{self, Exit, Label, Op, Slot, Span, Value};
use crate::lower::automaton::Automaton;
use crate::lower::automaton_code::AutomatonSite;
use crate::lower::{self, Item, Lowering, regex_table};
use crate::plan::{self, AfterMiss, Choice, Options};
use crate::regex::{Dfa, Mode, START, Section};

/// A rule becomes code only if it costs at most this many states in the item's budget. Beyond, a table compiles much faster.
const MAX_CODE_STATES: usize = 200;

/// The same for replay, once that many states have become code. Few calls take that way, except on a
/// microcontroller, where tables are the smaller.
const MAX_REPLAYED_CODE_STATES: usize = 16;

/// A backtracker pays this fraction of its size, since a rule without one is several times slower. In replay it pays all.
const BACKTRACKER_DISCOUNT: usize = 3;

impl Lowering<'_, '_> {
    pub(super) fn planned(
        &mut self,
        rules: &Rules,
        has_masks: bool,
    ) -> Result<Rc<PlannedRule>, Error> {
        let Item { planned, options, limit, .. } = self.item;
        let new = match planned.entry((rules, self.letters.clone(), has_masks)) {
            Entry::Occupied(known) => return Ok(known.get().clone()),
            Entry::Vacant(new) => new,
        };
        let (letters, options) = (&self.letters, *options);
        let matcher =
            plan::matcher(rules, letters, Options { masks: has_masks, ..options }, *limit)?;
        let automata = |section: &Section| Automata {
            guard: section
                .guard
                .as_ref()
                .map(|guard| Automaton::from_look_behind(guard, letters, options)),
            nfa: None.into(),
        };
        let automata = matcher.sections.iter().map(automata).collect();
        Ok(new.insert(Rc::new(PlannedRule { matcher, automata })).clone())
    }

    /// `numbers` are those of the arms' bodies.
    pub(super) fn match_slots(
        &mut self,
        planned: &PlannedRule,
        numbers: Vec<usize>,
        span: Span,
    ) -> MatchSlots {
        let sections = &planned.matcher.sections;
        let pebbles =
            self.pebbles(sections.iter().map(|section| section.nfa.tags).max().unwrap_or(0));
        let mut bodies = Vec::new();
        for (arm, &body) in numbers.iter().enumerate() {
            bodies.extend((body == bodies.len()).then(|| (Vec::new(), self.code.label())));
            bodies[body].0.push(arm);
        }
        let code = &mut self.code;
        let (head, arm, no_match) = (code.slot(), code.slot(), code.label());
        let start = || Value::Slot(span.low);
        let misses = |section: &Section| match section.long_miss {
            Some(_) => MissMemory::Counted(
                [start(), start(), Value::Constant(0)].map(|value| code.define(value)),
            ),
            None if section.mode != planned.mode() => MissMemory::Searched(code.define(start())),
            None => MissMemory::Apart,
        };
        let misses = sections.iter().map(misses).collect();
        MatchSlots { head, pebbles, arm, bodies, numbers, no_match, needs_offset: false, misses }
    }

    /// Runs the automata from `from`, and goes to a body or to `no_match`. In a link they go to `undecided`
    /// instead, with `from` moved on, if more input could change the result.
    pub(super) fn find(
        &mut self,
        planned: &PlannedRule,
        slots: &MatchSlots,
        span: Span,
        from: Slot,
        undecided: Option<Label>,
    ) -> Result<(), Error> {
        let given_up_at = self.backtrack(planned, slots, (span, from), undecided.is_some());
        let sections = planned.matcher.sections.iter().zip(&planned.automata);
        let start = slots.pebbles[START][0];
        for ((section, automata), &misses) in sections.zip(&slots.misses) {
            let (free_slot, miss) = (self.code.free_slot, self.code.label());
            if let Some(until) = misses.until().filter(|_| planned.is_guarded()) {
                self.code.set(until, Value::later(until, from, span));
                self.code.unless_equal(until, from, miss);
            }
            if let Some(guard) = &automata.guard {
                self.look_behind(
                    guard,
                    (span, from),
                    miss,
                    if given_up_at.is_some() { 0 } else { self.most_code() },
                )?;
            }
            let mut bodies = Interner::default();
            let exits: Vec<_> =
                section.arms.iter().map(|&arm| bodies.intern(slots.numbers[arm])).collect();
            let failed = self.code.label();
            let mut targets: Vec<_> =
                bodies.values().iter().map(|&body| slots.bodies[body].1).chain([failed]).collect();
            let elsewhere = match misses {
                MissMemory::Searched(until) => {
                    Some(self.only_from(&mut targets, [start, from, until]))
                }
                _ => None,
            };
            if let Some(undecided) = undecided {
                let watch =
                    Watch { matcher: self.watcher(section)?, span, from, undecided, elsewhere };
                self.watch(watch, slots, &mut targets);
                if let Some(head) = given_up_at.filter(|_| !planned.is_guarded()) {
                    self.watch_early(watch, slots, head);
                }
            }
            self.run(section, slots, (span, from), (&exits, targets))?;
            self.code.enter(failed);
            if let (MissMemory::Counted(memory), Some(long)) = (misses, section.long_miss) {
                let matcher = match automata.nfa.get() {
                    Some(known) => known,
                    None => self.add_matcher(regex_table::encode_nfa(section)?),
                };
                automata.nfa.set(Some(matcher));
                let (Span { tape, low, high, .. }, head) = (span, slots.head);
                let (ends, is_open) = ([low, high], undecided.is_some());
                self.code.push(Op::Miss { tape, matcher, from, head, ends, long, memory, is_open });
            }
            self.code.fall_into(miss);
            self.code.free_slot = free_slot;
        }
        self.code.goto(slots.no_match);
        Ok(())
    }

    /// The backtracker, if there is one and code to spare.
    pub(super) fn affordable_backtracker<'p>(
        &self,
        planned: &'p PlannedRule,
    ) -> Option<&'p Choice> {
        let most = self.most_code().min(self.item.options.code_states);
        planned.matcher.backtracker.as_ref().filter(|arms| self.price(arms, planned) <= most)
    }

    /// What `arms` take from the budget for code.
    fn price(&self, arms: &Choice, planned: &PlannedRule) -> usize {
        let (size, price) = (arms.size(), arms.size().div_ceil(BACKTRACKER_DISCOUNT));
        match (self.mode, planned.mode()) {
            (lower::Mode::Replayed, _) => size,
            // One large `match` takes what a `replace` may at most.
            (_, Mode::Whole) => price.min(MAX_CODE_STATES),
            _ => price,
        }
    }

    /// Tries the backtracker, and goes on writing for when it gives up. Returns the slot that then has its head.
    fn backtrack(
        &mut self,
        planned: &PlannedRule,
        slots: &MatchSlots,
        (span, from): (Span, Slot),
        is_open: bool,
    ) -> Option<Slot> {
        let arms = self.affordable_backtracker(planned)?;
        self.item.options.code_states -= self.price(arms, planned);
        self.item.states += arms.size();
        let head = self.code.define(Value::Slot(from));
        let (free_slot, give_up) = (self.code.free_slot, self.code.label());
        // What a section knows of its misses keeps the attempts linear.
        for until in
            slots.misses.iter().filter_map(|misses| misses.until()).filter(|_| planned.is_guarded())
        {
            let later = self.code.define(Value::later(until, from, span));
            self.code.unless_equal(later, from, give_up);
        }
        let horizon = is_open.then(|| {
            self.near_end(Span { tape: span.tape.bytes(), ..span }, planned.matcher.sight)
        });
        let restarts =
            &if planned.mode() == Mode::Whole { Ranges::default() } else { arms.starts() };
        let tells_absent = planned.matcher.sections[0].nfa.tells_absent;
        // The span of a `replace` is seldom short, and replay is not worth the code.
        let may_be_short = planned.mode() == Mode::Whole && self.mode != lower::Mode::Replayed;
        let origin = (may_be_short && span.tape.is_whole() && self.item.options.memos)
            .then_some(span.origin);
        let attempt = Attempt {
            tells_absent,
            span,
            held: &self.letters,
            slots,
            give_up,
            restarts,
            horizon,
            origin,
        };
        let miss = if slots.needs_offset { give_up } else { slots.no_match };
        backtracker::attempt(&mut self.code, attempt, arms, head, miss);
        self.code.enter(give_up);
        self.code.free_slot = free_slot;
        Some(head)
    }

    /// After a miss, moves `from` past all the places that are known to have no match.
    pub(super) fn pass_misses(
        &mut self,
        planned: &PlannedRule,
        slots: &MatchSlots,
        span: Span,
        from: Slot,
    ) {
        let AfterMiss { skips_line, run, first } = &planned.matcher.after_miss;
        let line_end = skips_line.then(|| Ranges::single(b'\n'.into()));
        let run_end = run.as_ref().map(|run| span.tape.letters.values().subtract(run));
        if let Some(stops) = line_end.or(run_end) {
            let end = self.code.slot();
            self.code.scan_to(end, span, slots.pebbles[START][0], &stops);
            self.skip(span, end, Forward, usize::from(*skips_line));
            self.code.set(from, Value::later(end, from, span));
        }
        if let Some(first) = first {
            self.code.scan_to(from, span, from, first);
        }
        if let [misses] = slots.misses[..]
            && let Some(until) = misses.until()
        {
            self.code.set(from, Value::later(until, from, span));
        }
    }

    fn most_code(&self) -> usize {
        let is_fallback = self.mode == lower::Mode::Replayed && self.item.options.calls;
        let spent = self.item.states_of_a_stage.saturating_sub(self.item.options.code_states);
        if is_fallback && spent > MAX_CODE_STATES / 2 {
            MAX_REPLAYED_CODE_STATES
        } else {
            MAX_CODE_STATES
        }
    }

    /// Goes on if `guard` holds at `from`, and otherwise to `miss`.
    fn look_behind(
        &mut self,
        guard: &Automaton,
        (span, from): (Span, Slot),
        miss: Label,
        most_code: usize,
    ) -> Result<(), Error> {
        let (head, holds) = (self.code.slot(), self.code.label());
        let site = AutomatonSite { span, head, state: None, pebbles: &[], exits: &[holds, miss] };
        if !self.try_as_code(guard, &site, from, most_code)? {
            self.as_table(guard, &site, from);
        }
        self.code.enter(holds);
        Ok(())
    }

    /// Puts a test before each of `targets`, of which the last is the miss. If `start` has moved on from
    /// `from`, the run is a miss too, and `until` notes how far it holds. Returns the block for that.
    fn only_from(&mut self, targets: &mut [Label], [start, from, until]: [Slot; 3]) -> Label {
        let (here, elsewhere) = (self.code.current(), self.code.label());
        let [bodies @ .., miss] = targets else { return elsewhere };
        for body in bodies {
            let test = self.code.label();
            self.code.enter(test);
            let then = std::mem::replace(body, test);
            self.code.finish(Exit::IfEqual {
                left: start,
                right: from,
                then,
                otherwise: elsewhere,
            });
        }
        self.code.enter(elsewhere);
        self.code.assign(until, start);
        self.code.assign(start, from);
        self.code.goto(std::mem::replace(miss, elsewhere));
        self.code.enter(here);
        elsewhere
    }

    /// The number of a new table for `dfa`.
    pub(super) fn matcher(&mut self, section: &Section, dfa: &Dfa) -> Result<usize, Error> {
        self.item.states += dfa.rows.len();
        Ok(self.add_matcher(regex_table::encode(section, dfa, self.item.limit)?))
    }

    fn add_matcher(&mut self, mut data: ir::Matcher) -> usize {
        if let Some(small) = data.small_rows.take_if(|_| self.item.options.prefers_intervals) {
            data.rows = small;
        }
        self.item.transitions += data.rows.cells.len() / 8 + data.nfa.len() / 4;
        self.item.matchers.push(data);
        self.item.matchers.len() - 1
    }

    /// Runs the automaton of `section`. `exits` has for each of its arms an index into `targets`, of
    /// which the last is for no match.
    fn run(
        &mut self,
        section: &Section,
        &MatchSlots { head, ref pebbles, arm, .. }: &MatchSlots,
        (span, from): (Span, Slot),
        (exits, targets): (&[usize], Vec<Label>),
    ) -> Result<(), Error> {
        let numbers: Vec<_> = exits.iter().copied().chain([targets.len() - 1]).collect();
        let arms: Vec<_> = section.arms.iter().copied().chain([section.arms.len()]).collect();
        let matcher = self.matcher(section, &section.dfa)?;
        let tags = pebbles[..section.nfa.tags].iter().map(|pebble| pebble[0]);
        let found = [arm, head].into_iter().chain(tags).collect();
        let ends = [span.low, span.high];
        self.code.push(Op::Find { tape: span.tape, matcher, from, ends, found });
        let entry =
            |list: &[usize]| Value::Entry(list.iter().map(|&word| word as u32).collect(), arm);
        let is_renumbered = section.arms.first().is_some_and(|&first| first > 0);
        let target = match targets.len() == numbers.len() && !is_renumbered {
            true => arm,
            false => self.code.define(entry(&numbers)),
        };
        if is_renumbered {
            self.code.set(arm, entry(&arms));
        }
        self.code.finish(Exit::Switch(target, targets));
        Ok(())
    }
}
