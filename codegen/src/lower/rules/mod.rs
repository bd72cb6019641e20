//! Lowers the *rules*, `replace` and `match`, whose arms each have a regex and a body.
//!
//! `match` makes one attempt on the whole span. `replace` is a loop that finds the next match, runs an operand on the
//! gap before it, and then the arm's body on it. Each turn uses those of these that the plan has: a `prefilter` to
//! skip ahead, `masks` where matches are dense, and an `attempt` by the backtracker and then the DFA.

mod attempt;
mod backtracker;
mod masks;
mod match_slots;
mod parameter_map;
mod partial_match;
mod prefilter;
mod report;
mod rule_automata;

use std::rc::Rc;

use self::match_slots::MatchSlots;
pub(super) use self::rule_automata::PlannedRule;
use super::Lowering;
use super::links::LinkState;
use crate::algebra::Error;
use crate::alphabet::{Alphabet, LetterSet};
use crate::expr::{Expr, Kind, Rules};
use crate::ir::Direction::{Backward, Forward};
use crate::ir::{Blame, Carried, Exit, Label, Op, Slot, Span, Value};
use crate::plan::{Anchors, Matcher, Search, goes_by_letters};
use crate::regex::{END, Mode, Regex, START, Words};

impl Lowering<'_, '_> {
    pub(super) fn match_whole(
        &mut self,
        rules: &Rules,
        plan: &Expr,
        span: Span,
    ) -> Result<(), Error> {
        let planned = self.planned(rules, false)?;
        self.report(rules, &planned, None);
        let bodies = self.bodies(rules, plan, |_| false);
        let (mut slots, done) = (self.match_slots(&planned, bodies, span), self.code.label());
        let may_reject = rules.regexes.len() == plan.operands.len();
        slots.needs_offset = may_reject && matches!(span.blame, Blame::Head);
        self.find(&planned, &slots, span, span.low, None)?;
        for (arms, label) in &slots.bodies {
            self.code.enter(*label);
            self.arm(rules, plan, arms, &slots, span)?;
            self.code.goto(done);
        }
        self.code.enter(slots.no_match);
        if !may_reject {
            self.operand(plan, rules.regexes.len(), span)?;
            self.code.goto(done);
        } else {
            self.code.finish(span.blame.reject(slots.head));
        }
        self.code.enter(done);
        Ok(())
    }

    /// `place` is the span, and the position in it at which the search starts.
    pub(super) fn replace(
        &mut self,
        rules: &Rules,
        plan: &Expr,
        place: (Span, Slot),
        open: Option<LinkState>,
    ) -> Result<(), Error> {
        let filled = self.parameter_map(rules, plan, place, open);
        self.replace_each(rules, plan, place, open)?;
        filled.into_iter().for_each(|done| self.code.fall_into(done));
        Ok(())
    }

    /// As a link, its state is 1 if a match ended where it paused, and else 0; but 2 if it is joined and had a match.
    fn replace_each(
        &mut self,
        rules: &Rules,
        plan: &Expr,
        (span, start): (Span, Slot),
        open: Option<LinkState>,
    ) -> Result<(), Error> {
        let counter = rules.limit.map(|limit| {
            let so_far = open.map_or(Value::Constant(0), |_| Value::Carried(Carried::Count));
            [self.code.define(so_far), self.nonzero(limit, span)]
        });
        let masked = self.circuit_use(rules, plan, span);
        let (planned, between) = (self.planned(rules, masked.is_some())?, rules.regexes.len());
        let anchors =
            planned.matcher.anchors.as_ref().filter(|_| open.is_none() && span.tape.is_whole());
        let masked = masked.filter(|_| anchors.is_none());
        self.report(rules, &planned, masked.as_ref());
        let may_be_empty = |arm: usize| {
            rules.regexes[arm].hir.properties().minimum_len().is_none_or(|length| length == 0)
        };
        let bodies = self.bodies(rules, plan, may_be_empty);
        let (slots, code) = (self.match_slots(&planned, bodies, span), &mut self.code);
        let found = Span { low: slots.pebbles[START][0], high: slots.pebbles[END][0], ..span };
        // All before `written` is dealt with, and no match starts between there and `from`.
        let [written, from, has_matched] = match open {
            Some(LinkState { written, from, state, .. }) => [written, from, state],
            None => [Value::Slot(start), Value::Slot(start), Value::Constant(0)]
                .map(|value| code.define(value)),
        };
        let [needle, no, yes] = [Value::Slot(span.high), Value::Constant(0), Value::Constant(1)]
            .map(|value| code.define(value));
        let Matcher { search, behind, .. } = &planned.matcher;
        // Text that is only copied is written while it is searched, which spares a second loop over it.
        let is_copied = matches!(plan.operands[between].kind, Kind::Input)
            && span.tape.is_whole()
            && !rules.is_joined
            && anchors.is_none()
            && (span.tape.letters == Alphabet::Char || code.program.output == Alphabet::Byte);
        let passes =
            search.as_ref().filter(|search| is_copied && search.lead.is_none() && *behind == 0);
        // Such a search moves `written` past the end of the last match, which an empty match must know. So do masks.
        let mut shortest = rules.regexes.iter().map(|regex| regex.hir.properties().minimum_len());
        let last_end = match open.is_some()
            || ((passes.is_some() || masked.is_some()) && shortest.any(|length| length == Some(0)))
        {
            true => code.define(Value::Slot(from)),
            false => written,
        };
        let [done, undecided, end] = [(); 3].map(|()| code.label());
        // A search would miss a needle that the end of a piece cuts short.
        let sure = open.and(search.as_ref()).map(|search| self.near_end(span, search.finder.reach));
        let top = self.loop_skipping_by_anchors(anchors, span, from);
        if let Some([count, limit]) = counter {
            self.code.if_equal(count, limit, done);
        }
        // A search that copies as it goes leaves little of a gap, so the copy of the rest is marked as short.
        let gap = Span { low: written, longest: passes.map_or(span.longest, |_| Some(0)), ..span };
        let after_gaps: Vec<_> = slots.bodies.iter().map(|_| self.code.label()).collect();
        let [gap_before, unwritten] =
            [found.low, from].map(|high| Span { low: written, high, ..span });
        if let Some(masked) = &masked {
            let search = self.code.label();
            self.pop(masked, &slots, search);
            // A body writes the gap before its match, unless it expects that of the search.
            if passes.is_some() {
                self.copy(gap_before);
            }
            let start = |&body: &usize| {
                if passes.is_some() { after_gaps[body] } else { slots.bodies[body].1 }
            };
            self.code.finish(Exit::Switch(slots.arm, slots.numbers.iter().map(start).collect()));
            self.code.enter(search);
        }
        // Only a new needle counts as a stop for masks, and not each place before it.
        let scalar = self.code.label();
        let near_needle = (open.is_none() && *behind == 0).then_some(scalar);
        let searched = self.code.label();
        if let Some(search) = search.as_ref().filter(|_| *behind == 0 && open.is_none()) {
            self.if_next_letter_may_start(search, span, (from, passes.map(|_| written)), searched);
        }
        if let Some(Search { finder, .. }) = passes {
            self.code.push(Op::Pass {
                tape: span.tape,
                at: from,
                limit: sure.unwrap_or(span.high),
                finder: Rc::new(finder.clone()),
            });
            self.code.assign(written, from);
            self.code.if_equal(from, span.high, end);
        } else if let Some(search) = search {
            self.skip(span, from, Backward, *behind);
            self.search(search, span, [from, needle], sure, (near_needle, done));
            self.skip(span, from, Forward, *behind);
        }
        self.code.fall_into(searched);
        if open.is_some() {
            self.if_needs_more_input(from, span, undecided);
        }
        if let Some(masked) = &masked {
            if self.affordable_backtracker(&planned).is_some() {
                self.unless_worth_a_block(masked, span, from, scalar);
            }
            // Masks would find the last empty match again, and they leave one at the end of the input alone.
            let is_empty = rules.has_only_empty_matches();
            if is_empty {
                let is_new = self.code.label();
                self.code.if_equal(has_matched, no, is_new);
                self.code.if_equal(from, last_end, scalar);
                self.code.fall_into(is_new);
            }
            self.unless_dense(masked, span, from, scalar);
            if masked.masks.edits && passes.is_none() {
                if !rules.is_joined {
                    self.operand(plan, between, unwritten)?;
                }
                self.code.assign(written, from);
            }
            self.code.push(Op::Masks {
                tape: span.tape,
                circuit: masked.circuit,
                ends: [span.low, span.high],
                advance: [written, from, has_matched, masked.queued],
                is_open: open.is_some(),
            });
            if masked.masks.edits && open.is_none() && !is_empty {
                self.code.if_equal(written, span.high, end);
            }
            if passes.is_some() {
                self.code.unless_equal(masked.queued, no, top);
                self.copy(unwritten);
                self.code.assign(written, from);
            }
            self.code.goto(top);
            self.code.enter(scalar);
        } else {
            self.code.fall_into(scalar);
        }
        self.code.assign(found.low, from);
        self.find(&planned, &slots, span, from, open.map(|_| undecided))?;
        for ((arms, label), after_gap) in slots.bodies.iter().zip(after_gaps) {
            let code = &mut self.code;
            code.enter(*label);
            // An empty match does not count where the last match ended.
            if may_be_empty(arms[0]) {
                let (at_last_end, counts) = (code.label(), code.label());
                code.if_equal(found.high, last_end, at_last_end);
                code.goto(counts);
                code.enter(at_last_end);
                code.if_equal(has_matched, yes, slots.no_match);
                code.fall_into(counts);
            }
            if passes.is_none() || planned.mode() != Mode::Here {
                if rules.is_joined {
                    self.code.if_equal(has_matched, no, after_gap);
                }
                self.operand(plan, between, Span { high: found.low, ..gap })?;
            }
            self.code.fall_into(after_gap);
            self.arm(rules, plan, arms, &slots, Span { origin: found.low, ..found })?;
            self.code.assign(has_matched, yes);
            if let Some([count, _]) = counter {
                self.code.set(count, Value::Increment(count));
                open.iter().for_each(|_| self.code.push(Op::Carry(Carried::Count, count)));
            }
            self.code.assign(written, found.high);
            if last_end != written {
                self.code.assign(last_end, found.high);
            }
            self.code.assign(from, found.high);
            // Look-around alone would only find the same match again.
            let regex = &rules.regexes[arms[0]];
            let is_empty =
                regex.has_look_around() && regex.hir.properties().maximum_len() == Some(0);
            self.code.goto(if is_empty { slots.no_match } else { top });
        }
        self.code.enter(slots.no_match);
        self.code.if_equal(found.low, span.high, done);
        self.code.set(from, Value::Step { tape: span.tape, from: found.low, direction: Forward });
        self.pass_misses(&planned, &slots, span, from);
        if passes.is_some() {
            self.copy(Span { high: from, ..gap });
            self.code.assign(written, from);
        }
        self.code.goto(top);
        self.code.enter(done);
        if open.is_none() {
            if !rules.is_joined {
                self.operand(plan, between, gap)?;
            }
            self.code.fall_into(end);
            return Ok(());
        }
        self.code.assign(from, span.high);
        self.code.fall_into(undecided);
        let letters =
            plan.kind.operand_input(between, &LetterSet::from_plain(self.letters.clone()));
        if !rules.is_joined {
            if !goes_by_letters(&plan.operands[between], &letters.values()) {
                self.if_flag(Carried::IsLast, false, end);
            }
            self.operand(plan, between, Span { high: from, ..gap })?;
        }
        self.code.assign(written, from);
        self.code.fall_into(end);
        let at_last_end = self.code.label();
        self.code.if_equal(last_end, from, at_last_end);
        if rules.is_joined {
            self.code.if_equal(has_matched, no, at_last_end);
        }
        self.code.set(has_matched, Value::Constant(if rules.is_joined { 2 } else { 0 }));
        self.code.fall_into(at_last_end);
        Ok(())
    }

    /// Starts a loop that first moves `from` past the places that `anchors` rule out, and returns its label.
    fn loop_skipping_by_anchors(
        &mut self,
        anchors: Option<&Anchors>,
        span: Span,
        from: Slot,
    ) -> Label {
        let Some(Anchors { has_start, tail }) = anchors else { return self.code.loop_top() };
        let first = self.code.define(Value::Slot(span.low));
        self.back_over(tail, span.tape, first, span.high);
        let (top, ready) = (self.code.loop_top(), self.code.label());
        if *has_start {
            self.code.if_equal(from, span.low, ready);
        }
        self.code.set(from, Value::later(from, first, span));
        self.code.fall_into(ready);
        top
    }

    /// Runs the body of `arms` on `matched`, with their groups in scope.
    fn arm(
        &mut self,
        rules: &Rules,
        plan: &Expr,
        arms: &[usize],
        slots: &MatchSlots,
        matched: Span,
    ) -> Result<(), Error> {
        let (outer, mut ends) = (self.groups.len(), slots.pebbles[END + 1..].chunks(2));
        let longest = arms.iter().try_fold(0, |most, &arm| {
            Some(rules.regexes[arm].hir.properties().maximum_len()?.max(most))
        });
        let matched = Span { longest: longest.or(matched.longest), ..matched };
        for (rank, group) in rules.regexes[arms[0]].groups.iter().enumerate() {
            self.groups.push(match group.and_then(|_| ends.next()) {
                Some([start, end]) => {
                    let of_arm = |&arm: &usize| {
                        let regex = &rules.regexes[arm];
                        Regex::group(&regex.hir, (*regex.groups.get(rank)?)?)
                    };
                    let hirs: Option<Vec<_>> = arms.iter().map(of_arm).collect();
                    let own = hirs.as_ref().and_then(|hirs| {
                        hirs.iter().try_fold(0, |most, hir| {
                            Some(hir.properties().maximum_len()?.max(most))
                        })
                    });
                    let words = hirs.and_then(Words::of_any);
                    self.group_words.extend(words.map(|words| (outer + rank, words)));
                    Span {
                        low: start[0],
                        high: end[0],
                        longest: own.into_iter().chain(matched.longest).min(),
                        ..matched
                    }
                }
                _ => Span { high: matched.low, ..matched },
            });
        }
        if rules.gives_spans {
            let tags = slots.pebbles.iter().map(|pebble| pebble[0]);
            let own = 2 + 2 * rules.regexes[arms[0]].groups.iter().flatten().count();
            let arm = if let [only] = *arms {
                self.code.define(Value::Constant(only))
            } else {
                slots.arm
            };
            self.code.push(Op::Yield([arm].into_iter().chain(tags.take(own)).collect()));
        }
        self.body(plan, arms, slots.arm, matched)?;
        self.groups.truncate(outer);
        self.group_words.split_off(&outer);
        Ok(())
    }
}
