//! `replace` and `match`.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use super::automaton::Automaton;
use super::blocks::Site;
use super::{Item, Lowering, matcher};
use crate::algebra::Error;
use crate::alphabet::Alphabet;
use crate::expr::{Expr, Kind, Rules};
use crate::ir::Direction::{Backward, Forward};
use crate::ir::{Exit, Label, Op, Slot, Source, Span, Value};
use crate::plan::{self, Matcher, Search};
use crate::regex::{END, Lead, Mode, START};

/// The automaton of a rule becomes code if it has at most this many states before it is simplified,
const MOST_ROWS: usize = 256;
/// and at most this many in the item's budget after that. Beyond, a table compiles much faster.
const MOST_CODE: usize = 96;

/// The regexes of a rule, planned for the letters that it reads.
pub(super) struct Planned {
    matcher: Matcher,
    /// `None` unless it may become code.
    automaton: Option<Automaton>,
}

/// Where a run of a rule's automaton leaves its findings.
struct Findings {
    head: Slot,
    /// The first are the tags.
    pebbles: Vec<[Slot; 2]>,
    /// The number of the arm, where a body needs it.
    arm: Slot,
    /// Each body's arms, and where it starts.
    bodies: Vec<(Vec<usize>, Label)>,
    no_match: Label,
}

impl Lowering<'_, '_> {
    fn planned(&mut self, rules: &Rules) -> Result<Rc<Planned>, Error> {
        let Item { planned, options, limit, .. } = self.item;
        let new = match planned.entry((rules, self.letters.clone())) {
            Entry::Occupied(known) => return Ok(known.get().clone()),
            Entry::Vacant(new) => new,
        };
        let matcher = plan::matcher(rules, &self.letters, *options, *limit)?;
        let is_small = matcher.dfa.is_complete
            && matcher.dfa.rows.len() <= MOST_ROWS
            && matcher.symbols.end() <= MOST_ROWS;
        let automaton = (is_small && matcher.mode != Mode::Scan)
            .then(|| Automaton::from_regex(&matcher, &self.letters, *options));
        Ok(new.insert(Rc::new(Planned { matcher, automaton })).clone())
    }

    /// `numbers` are those of the arms' bodies.
    fn findings(
        &mut self,
        Planned { matcher, automaton }: &Planned,
        numbers: &[usize],
    ) -> Findings {
        let pebbles = self
            .pebbles(automaton.as_ref().map_or(matcher.nfa.tags, |automaton| automaton.pebbles));
        let mut bodies = Vec::new();
        for (arm, &body) in numbers.iter().enumerate() {
            bodies.extend((body == bodies.len()).then(|| (Vec::new(), self.code.label())));
            bodies[body].0.push(arm);
        }
        Findings {
            head: self.code.slot(),
            pebbles,
            arm: self.code.slot(),
            bodies,
            no_match: self.code.label(),
        }
    }

    /// Runs the automaton from `from`, and goes to a body or to `no_match`.
    fn find(
        &mut self,
        planned: &Planned,
        findings: &Findings,
        span: Span,
        from: Slot,
    ) -> Result<(), Error> {
        let Findings { head, ref pebbles, arm, ref bodies, no_match } = *findings;
        let mut numbers = vec![bodies.len() as u32; planned.matcher.nfa.arms.len() + 1];
        for (number, body) in (0..).zip(bodies) {
            body.0.iter().for_each(|&arm| numbers[arm] = number);
        }
        let targets: Vec<_> = bodies.iter().map(|body| body.1).chain([no_match]).collect();
        if let Some(automaton) = &planned.automaton {
            let exits: Vec<_> = numbers.iter().map(|_| self.code.label()).collect();
            if self.as_code(
                automaton,
                &Site { span, head, pebbles, exits: &exits },
                from,
                MOST_CODE,
            )? {
                for (number, (exit, body)) in exits.into_iter().zip(numbers).enumerate() {
                    self.code.enter(exit);
                    self.code.set(arm, Value::Constant(number));
                    self.code.goto(targets[body as usize]);
                }
                return Ok(());
            }
        }
        let data = matcher::encode(&planned.matcher, self.item.limit)?;
        self.item.states += planned.matcher.dfa.rows.len();
        self.item.transitions += data.cells.len() / 8 + data.nfa.len() / 4;
        let tags = pebbles[..planned.matcher.nfa.tags].iter().map(|pebble| pebble[0]);
        let (matcher, found) =
            (self.item.matchers.len(), [arm, head].into_iter().chain(tags).collect());
        self.item.matchers.push(data);
        self.code.push(Op::Find {
            tape: span.tape,
            matcher,
            from,
            ends: [span.low, span.high],
            found,
        });
        let body = match targets.len() == numbers.len() {
            true => arm,
            false => self.code.define(Value::Entry(numbers.into(), arm)),
        };
        self.code.finish(Exit::Switch(body, targets));
        Ok(())
    }

    pub(super) fn match_whole(
        &mut self,
        rules: &Rules,
        plan: &Expr,
        span: Span,
    ) -> Result<(), Error> {
        let planned = self.planned(rules)?;
        let trims = &planned.matcher.trims;
        let bodies = self.bodies(rules, plan, |arm| trims[arm].is_some());
        let (findings, done) = (self.findings(&planned, &bodies), self.code.label());
        self.find(&planned, &findings, span, span.low)?;
        for (arms, label) in &findings.bodies {
            self.code.enter(*label);
            if let Some((group, over)) = trims[arms[0]].clone() {
                let [limit, from] = [1, 2].map(|end| findings.pebbles[END + 2 * group + end][0]);
                self.code.set(
                    from,
                    Value::Scan {
                        tape: span.tape,
                        from,
                        limit,
                        direction: Backward,
                        over,
                        memo: None,
                    },
                );
            }
            self.arm(rules, plan, arms, &findings, span)?;
            self.code.goto(done);
        }
        self.code.enter(findings.no_match);
        if rules.regexes.len() < plan.operands.len() {
            self.operand(plan, rules.regexes.len(), span)?;
            self.code.goto(done);
        } else {
            self.code.finish(span.blame.reject(findings.head));
        }
        self.code.enter(done);
        Ok(())
    }

    pub(super) fn replace(&mut self, rules: &Rules, plan: &Expr, span: Span) -> Result<(), Error> {
        let (planned, between) = (self.planned(rules)?, rules.regexes.len());
        let may_be_empty = |arm: usize| {
            rules.regexes[arm].hir.properties().minimum_len().is_none_or(|length| length == 0)
        };
        let bodies = self.bodies(rules, plan, may_be_empty);
        let (findings, code) = (self.findings(&planned, &bodies), &mut self.code);
        let found =
            Span { low: findings.pebbles[START][0], high: findings.pebbles[END][0], ..span };
        // All before `written` is dealt with, and no match starts between there and `from`.
        let [written, from, needle] =
            [span.low, span.low, span.high].map(|end| code.define(Value::Slot(end)));
        let [has_matched, yes] = [0, 1].map(|value| code.define(Value::Constant(value)));
        let (done, end, top) = (code.label(), code.label(), code.loop_top());
        // Text that is only copied is written while it is searched, which spares a second loop over it.
        let is_copied = matches!(plan.operands[between].kind, Kind::Input)
            && span.tape.source == Source::Input
            && (span.tape.letters == Alphabet::Char || self.code.program.output == Alphabet::Byte);
        let passes =
            planned.matcher.search.as_ref().filter(|search| is_copied && search.lead.is_none());
        // Then little is ever left to copy after that.
        let gap = Span { low: written, longest: passes.map_or(span.longest, |_| Some(0)), ..span };
        if let Some(Search { finder, .. }) = passes {
            self.code.push(Op::Pass {
                tape: span.tape,
                at: from,
                limit: span.high,
                finder: Rc::new(finder.clone()),
            });
            self.code.assign(written, from);
            self.code.if_equal(from, span.high, end);
        } else if let Some(search) = &planned.matcher.search {
            self.search(search, span, [from, needle], done);
        }
        self.code.assign(found.low, from);
        self.find(&planned, &findings, span, from)?;
        for (arms, label) in &findings.bodies {
            let code = &mut self.code;
            code.enter(*label);
            // An empty match does not count where the last match ended.
            if may_be_empty(arms[0]) {
                let (at_last_end, counts) = (code.label(), code.label());
                code.if_equal(found.high, written, at_last_end);
                code.goto(counts);
                code.enter(at_last_end);
                code.if_equal(has_matched, yes, findings.no_match);
                code.fall_into(counts);
            }
            if passes.is_none() || planned.matcher.mode != Mode::Here {
                self.operand(plan, between, Span { high: found.low, ..gap })?;
            }
            self.arm(rules, plan, arms, &findings, found)?;
            self.code.assign(has_matched, yes);
            self.code.assign(written, found.high);
            self.code.assign(from, found.high);
            self.code.goto(top);
        }
        self.code.enter(findings.no_match);
        self.code.if_equal(found.low, span.high, done);
        self.code.set(from, Value::Step { tape: span.tape, from: found.low, direction: Forward });
        if passes.is_some() {
            self.copy(Span { high: from, ..gap });
        }
        self.code.goto(top);
        self.code.enter(done);
        self.operand(plan, between, gap)?;
        self.code.fall_into(end);
        Ok(())
    }

    /// Moves `from` on to where a match may start, or goes to `done`. `needle` is the last one found.
    fn search(
        &mut self,
        Search { finder, lead, .. }: &Search,
        span: Span,
        [from, needle]: [Slot; 2],
        done: Label,
    ) {
        let (code, limit) = (&mut self.code, span.high);
        // A place with an ASCII byte after it is the start of a letter.
        let starts = finder.probes.iter().find(|probe| probe.0 == 0 && finder.sieve.is_none());
        let tape = starts.map_or(span.tape, |probe| span.tape.narrowed(&probe.1));
        let search = Value::Search { tape, from, limit, finder: Rc::new(finder.clone()) };
        let Some(Lead { letters, longest }) = lead else {
            code.set(from, search);
            return code.if_equal(from, limit, done);
        };
        // Every place up to a needle is tried before the next is looked for, so that none is gone back over twice.
        let (has_passed, ready, tape) = (code.label(), code.label(), span.tape);
        code.set(needle, Value::Nearest { from, pebble: needle, limit, direction: Forward });
        code.if_equal(needle, limit, has_passed);
        code.goto(ready);
        code.enter(has_passed);
        code.set(needle, search);
        code.if_equal(needle, limit, done);
        if let Some(count) = *longest {
            code.set(
                from,
                Value::Skip {
                    tape: tape.narrowed(letters),
                    from: needle,
                    limit: from,
                    direction: Backward,
                    count,
                },
            );
        }
        if *letters != tape.letters.values() {
            code.set(
                from,
                Value::Scan {
                    tape,
                    from: needle,
                    limit: from,
                    direction: Backward,
                    over: letters.clone(),
                    memo: None,
                },
            );
        }
        code.fall_into(ready);
    }

    /// Runs the body of `arms` on `matched`, with their groups in scope.
    fn arm(
        &mut self,
        rules: &Rules,
        plan: &Expr,
        arms: &[usize],
        findings: &Findings,
        matched: Span,
    ) -> Result<(), Error> {
        let (outer, mut ends) = (self.groups.len(), findings.pebbles[END + 1..].chunks(2));
        let longest = arms.iter().try_fold(0, |most, &arm| {
            Some(rules.regexes[arm].hir.properties().maximum_len()?.max(most))
        });
        let matched = Span { longest: longest.or(matched.longest), ..matched };
        for group in &rules.regexes[arms[0]].groups {
            self.groups.push(match group.and_then(|_| ends.next()) {
                Some([start, end]) => Span { low: start[0], high: end[0], ..matched },
                _ => Span { high: matched.low, ..matched },
            });
        }
        self.body(plan, arms, findings.arm, matched)?;
        self.groups.truncate(outer);
        Ok(())
    }
}
