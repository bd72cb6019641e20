//! Compiles the bodies of a rule's arms into gates that give an edit of the block.
//!
//! A body runs on all its spans of a block at once, and so do the maps, cuts and rules inside it. It must use the
//! parts of its match in their order. Where a body cannot be an edit, its matches are marked *hard*, and left to
//! scalar code.

use std::rc::Rc;

use regex_syntax::hir::{Hir, HirKind};

use super::circuit::{ALL, Circuit, NONE, Operator, Wire};
use super::digit_sums;
use super::edit::{Change, Edit};
use super::leftward_pass::{Scope, parts};
use super::matches::{Arms, Matches, Spans};
use super::rightward_pass::Markers;
use crate::alphabet::{Alphabet, LetterSet, Piece, Ranges};
use crate::automata::StateId;
use crate::expr::{Cut, Expr, Kind, Rules};
use crate::plan::sequential::{Arm, Fuser, Sequential};
use crate::plan::template::{Symbol, Template, of_bytes, template};
use crate::regex::{Regex, has_group};

/// The evaluator's budget for the output of a body on an empty span.
const FUEL: u64 = 1000;

/// A larger body has too many gates, and is not tried.
const LARGEST_BODY: usize = 100;
const MOST_ARMS_OF_A_MAP: usize = 12;

pub(super) struct Editor<'a> {
    pub(super) circuit: &'a mut Circuit,
    pub(super) edit: Edit,
    /// The letters of the whole block.
    pub(super) held: &'a Ranges,
    pub(super) alphabet: Alphabet,
}

/// A term of a body that is no constant: stages on the parts of a match from `first` up to `end`, or on a group in those.
struct ReadingTerm<'e> {
    first: usize,
    end: usize,
    spans: Spans,
    held: Ranges,
    /// What each of the spans matches, if that is known.
    hir: Option<&'e Hir>,
    stages: &'e [Rc<Expr>],
}

pub(super) fn operand_letters(expr: &Expr, index: usize, held: &Ranges) -> Ranges {
    expr.kind.operand_input(index, &LetterSet::from_plain(held.clone())).values()
}

fn terms(expr: &Rc<Expr>) -> Vec<&Rc<Expr>> {
    if let Kind::Concat = expr.kind {
        expr.operands.iter().flat_map(terms).collect()
    } else {
        vec![expr]
    }
}

/// What `stages` make of the empty word.
fn output_on_empty(stages: &[Rc<Expr>]) -> Option<Template> {
    let Some((first, rest)) = stages.split_first() else { return Some(Vec::new()) };
    let pipe = Expr::pipe(first.clone(), rest.iter().cloned());
    (pipe.outer_groups == 0).then_some(())?;
    let output = pipe.evaluate(&[], &mut { FUEL }).ok()?;
    Some(of_bytes(pipe.output.encode(output.iter().map(|letter| letter.value))))
}

impl Editor<'_> {
    /// Adds what `add` does; or if that gives up, leaves the `letters` to the scalar code.
    fn or_hard(&mut self, letters: Wire, add: impl FnOnce(&mut Self) -> Option<()>) {
        let before = self.edit.clone();
        if add(self).is_none() {
            self.edit = Edit::clone(&before);
            self.edit.hard = self.circuit.or(before.hard, letters);
            self.edit.hard_parts.push(letters);
        }
    }

    /// Calls `add` for each of `cases`, which have no letter in common. So their literals can share layers.
    fn each_apart<T>(
        &mut self,
        cases: impl IntoIterator<Item = T>,
        mut add: impl FnMut(&mut Self, T),
    ) {
        let (start, mut deepest) = (self.edit.depth, self.edit.depth);
        for case in cases {
            self.edit.depth = start;
            add(self, case);
            deepest = [0, 1].map(|side| deepest[side].max(self.edit.depth[side]));
        }
        self.edit.depth = deepest;
    }

    fn copy(&mut self, letters: Wire) {
        self.edit.copied = self.circuit.or(self.edit.copied, letters);
    }

    /// The output of a `replace` on `letters`, given its matches. `joined` are the starts of those that come after another.
    pub(super) fn replace(
        &mut self,
        (expr, rules): (&Expr, &Rules),
        (letters, held): (Wire, &Ranges),
        (matches, all): (&[Matches], Spans),
        joined: Wire,
    ) -> Option<()> {
        let between = &expr.operands[matches.len()];
        if rules.is_joined {
            let (join, mut gaps) = (template(between)?, joined);
            // A letter between two matches is dropped, so it can become the join.
            if let Some((change, can)) = Change::writing(self.circuit, &join) {
                let changed = self.circuit.and(joined, can);
                let before = self.circuit.down(changed, 1);
                let free = self.circuit.without(before, all.letters);
                self.edit.change(self.circuit, free, change);
                let served = self.circuit.up(free, 1);
                gaps = self.circuit.without(joined, served);
            }
            self.edit.insert(self.circuit, Markers { fresh: gaps, inside: NONE }, &join);
        }
        let (unmatched, mut is_edit) = (self.circuit.without(letters, all.letters), true);
        self.each_apart(0..=matches.len(), |editor, index| {
            let held = operand_letters(expr, index, held);
            match matches.get(index) {
                Some(own) => editor.arm(&expr.operands[index], &rules.regexes[index], own, &held),
                None if rules.is_joined => {}
                None => is_edit = editor.map(between, unmatched, &held).is_some(),
            }
        });
        is_edit.then_some(())
    }

    /// The output of a `replace` on `letters`, given its matches, which are all empty.
    pub(super) fn insertions(
        &mut self,
        expr: &Expr,
        letters: Wire,
        matches: &[Matches],
    ) -> Option<()> {
        self.each_apart(expr.operands.iter().zip(matches), |editor, (body, own)| {
            editor.or_hard(own.spans.firsts, |editor| {
                let output =
                    template(body).or_else(|| output_on_empty(std::slice::from_ref(body)))?;
                let gaps = Markers { fresh: own.spans.firsts, inside: NONE };
                editor.literal(&output, gaps, false);
                Some(())
            });
        });
        let held = operand_letters(expr, matches.len(), self.held);
        self.map(&expr.operands[matches.len()], letters, &held)
    }

    fn arm(&mut self, body: &Rc<Expr>, regex: &Regex, matches: &Matches, held: &Ranges) {
        let mut ways = regex.ways();
        let parts = match (ways.next(), ways.next()) {
            (Some(only), None) => parts(only.hir),
            _ => std::slice::from_ref(&regex.hir),
        };
        self.or_hard(matches.spans.firsts, |editor| {
            editor.concatenation(body, Some((regex, parts)), matches, held)
        });
    }

    /// The output of `expr`, which may use no group, on each of `spans`.
    fn on_spans(&mut self, expr: &Rc<Expr>, spans: Spans, held: &Ranges) {
        let borders = vec![
            Markers { fresh: spans.firsts, inside: NONE },
            Markers { fresh: NONE, inside: spans.ends },
        ];
        let whole = Matches { spans, borders, groups: Vec::new() };
        self.or_hard(spans.firsts, |editor| editor.concatenation(expr, None, &whole, held));
    }

    /// Literals, and terms that read parts of the matches in their order. Other parts are dropped.
    fn concatenation(
        &mut self,
        body: &Rc<Expr>,
        arm: Option<(&Regex, &[Hir])>,
        matches: &Matches,
        held: &Ranges,
    ) -> Option<()> {
        (body.size <= LARGEST_BODY && body.input == self.alphabet).then_some(())?;
        let (mut literal, mut next, count) = (Vec::new(), 0, matches.borders.len() - 1);
        let flush = |editor: &mut Self, literal: &[Symbol], dropped: std::ops::Range<usize>| {
            let has_letter = |part: &Hir| part.properties().minimum_len() > Some(0);
            let drops_a_letter = dropped.len() == count
                || arm.is_some_and(|arm| arm.1[dropped.clone()].iter().any(has_letter));
            editor.literal(literal, matches.borders[dropped.start], drops_a_letter);
        };
        for term in terms(body) {
            if let Some(symbols) = template(term) {
                literal.extend(symbols);
                continue;
            }
            let ReadingTerm { first, end, spans, held, hir, stages } =
                self.reader(term, arm, matches, held)?;
            (next <= first).then_some(())?;
            flush(self, &std::mem::take(&mut literal), next..first);
            match hir.and_then(|hir| digit_sums::sum(hir, stages, self.alphabet)) {
                Some(change) => self.edit.change(self.circuit, spans.firsts, change),
                None => self.pipe(stages, spans, &held)?,
            }
            next = end;
        }
        flush(self, &literal, next..count);
        Some(())
    }

    /// `bytes` at `gaps`. One byte takes the place of the next letter, if that is dropped.
    fn literal(&mut self, bytes: &[Symbol], mut gaps: Markers, drops_a_letter: bool) {
        if drops_a_letter && let Some((change, can)) = Change::writing(self.circuit, bytes) {
            let letters = self.circuit.or(gaps.fresh, gaps.inside);
            let letters = self.circuit.and(letters, can);
            self.edit.change(self.circuit, letters, change);
            gaps = gaps.zip(gaps, |gaps, _| self.circuit.without(gaps, can));
        }
        self.edit.insert(self.circuit, gaps, bytes);
    }

    fn reader<'e>(
        &mut self,
        term: &'e Rc<Expr>,
        arm: Option<(&'e Regex, &'e [Hir])>,
        matches: &Matches,
        held: &Ranges,
    ) -> Option<ReadingTerm<'e>> {
        let stages =
            if let Kind::Pipe = term.kind { &term.operands } else { std::slice::from_ref(term) };
        let Kind::Group(later, held) = &stages[0].kind else {
            let (end, spans) = (matches.borders.len() - 1, matches.spans);
            return Some(ReadingTerm {
                first: 0,
                end,
                spans,
                held: held.clone(),
                hir: arm.map(|arm| &arm.0.hir),
                stages,
            });
        };
        let ((regex, parts), stages) = (arm?, &stages[1..]);
        let number = regex.groups.len().checked_sub(later + 1)?;
        let group = &regex.groups[number..=number];
        let first = parts.iter().position(|part| has_group(part, group))?;
        let is_solid = matches!(parts[first].kind(), HirKind::Capture(own) if group == [Some(own.index)])
            && parts[first].properties().minimum_len() > Some(0);
        let [starts, ends] = matches.groups[regex.groups[..number].iter().flatten().count()];
        let (solid, ends) = match is_solid {
            true => (starts, ends.inside),
            false => {
                output_on_empty(stages)?.is_empty().then_some(())?;
                (
                    starts.zip(ends, |a, b| self.circuit.without(a, b)),
                    self.circuit.without(ends.inside, starts.inside),
                )
            }
        };
        let firsts = self.circuit.or(solid.fresh, solid.inside);
        let spans = Spans::new(self.circuit, firsts, ends);
        Some(ReadingTerm {
            first,
            end: first + 1,
            spans,
            held: held.clone(),
            hir: is_solid.then(|| &parts[first]),
            stages,
        })
    }

    fn pipe(&mut self, mut stages: &[Rc<Expr>], spans: Spans, held: &Ranges) -> Option<()> {
        // A sink takes text as bytes, and ASCII as text.
        while let [rest @ .., last] = stages
            && !last.does_work()
        {
            stages = rest;
        }
        let Some((first, rest)) = stages.split_first() else {
            self.copy(spans.letters);
            return Some(());
        };
        let expr = &Expr::pipe(first.clone(), rest.iter().cloned());
        (expr.outer_groups == 0 && expr.input == self.alphabet).then_some(())?;
        match &expr.kind {
            Kind::Pipe if rest.is_empty() => self.pipe(&expr.operands, spans, held)?,
            Kind::Concat => self.on_spans(expr, spans, held),
            Kind::Match(rules) => self.inner_match(expr, rules, spans, held)?,
            Kind::Replace(rules) if rules.limit.is_none() => {
                self.inner_replace(expr, rules, spans, held)?
            }
            Kind::Pieces(Cut::Fields(separators)) => self.fields(expr, separators, spans, held)?,
            _ => self.map(expr, spans.letters, held)?,
        }
        Some(())
    }

    fn scope(&mut self, Spans { firsts, letters, .. }: Spans, held: &Ranges) -> Scope {
        let anywhere = self.circuit.up(letters, 1);
        Scope { firsts, letters, anywhere, open: NONE, held: held.clone(), alphabet: self.alphabet }
    }

    fn inner_match(
        &mut self,
        expr: &Expr,
        rules: &Rules,
        spans: Spans,
        held: &Ranges,
    ) -> Option<()> {
        let scope = self.scope(spans, held);
        let arms = Arms::new(self.circuit, rules, (&scope, self.held), spans.ends)?;
        let starts = self.circuit.and(spans.firsts, arms.starts);
        let matches = arms.follow(self.circuit, starts);
        let unmatched = self.circuit.without(spans.firsts, arms.starts);
        let (seconds, later) =
            (self.circuit.up(unmatched, 1), self.circuit.without(spans.letters, spans.firsts));
        let ends = self.circuit.binary(Operator::ScanThrough, seconds, later);
        let others = Spans::new(self.circuit, unmatched, ends);
        self.each_apart(0..=matches.len(), |editor, index| {
            let held = operand_letters(expr, index, held);
            match (expr.operands.get(index), matches.get(index)) {
                (Some(body), Some(own)) => editor.arm(body, &rules.regexes[index], own, &held),
                (Some(body), None) => editor.on_spans(body, others, &held),
                (None, _) => editor.or_hard(unmatched, |_| None),
            }
        });
        Some(())
    }

    fn inner_replace(
        &mut self,
        expr: &Expr,
        rules: &Rules,
        spans: Spans,
        held: &Ranges,
    ) -> Option<()> {
        let scope = self.scope(spans, held);
        let arms = Arms::new(self.circuit, rules, (&scope, self.held), scope.anywhere)?;
        let (matches, all, _) = arms.leftmost(self.circuit, spans.letters, self.held);
        let joined = later_matches(self.circuit, all.firsts, spans.firsts, spans.letters);
        self.replace((expr, rules), (spans.letters, held), (&matches, all), joined)
    }

    fn fields(
        &mut self,
        expr: &Expr,
        separators: &Ranges,
        spans: Spans,
        held: &Ranges,
    ) -> Option<()> {
        let circuit = &mut *self.circuit;
        let members = circuit.class(separators, self.held);
        let cuts = circuit.and(members, spans.letters);
        let (after_cut, letters) = (circuit.up(cuts, 1), circuit.without(spans.letters, members));
        let (starts, after_letter) = (circuit.or(spans.firsts, after_cut), circuit.up(letters, 1));
        let stops = circuit.or(spans.ends, cuts);
        let fields = Spans {
            firsts: circuit.and(starts, letters),
            ends: circuit.and(after_letter, stops),
            letters,
        };
        // The output for an empty field leads the separator after it, or else trails the last one.
        let (empty, last) = (circuit.and(starts, cuts), circuit.and(after_cut, spans.ends));
        let nothing = output_on_empty(&expr.operands[..1])?;
        self.each_apart([0, 1], |editor, index| {
            let (body, held) = (&expr.operands[index], operand_letters(expr, index, held));
            if index == 0 {
                return editor.on_spans(body, fields, &held);
            }
            editor.edit.insert(editor.circuit, Markers { fresh: empty, inside: NONE }, &nothing);
            editor.on_spans(body, Spans { firsts: cuts, ends: after_cut, letters: cuts }, &held);
            editor.edit.insert(editor.circuit, Markers { fresh: NONE, inside: last }, &nothing);
        });
        Some(())
    }

    /// The output of `expr` on `letters`, if it is a map. A Unicode case is one on ASCII, and hard elsewhere.
    fn map(&mut self, expr: &Expr, mut letters: Wire, held: &Ranges) -> Option<()> {
        if !expr.does_work() {
            self.copy(letters);
            return Some(());
        }
        let mut held = held.clone();
        if let Kind::Uppercase | Kind::Lowercase = expr.kind {
            let ascii = self.circuit.class(&Ranges::ascii(), self.held);
            let others = self.circuit.without(letters, ascii);
            self.or_hard(others, |_| None);
            (letters, held) = (self.circuit.and(letters, ascii), held.intersect(&Ranges::ascii()));
        }
        let function = Fuser::new().of(expr, &held).filter(|function| function.is_map(&held))?;
        let arms = &function.states[StateId::START].edges;
        // The arm with most letters takes those that are left, and needs no test.
        let (widest, mut rest) = (arms.iter().max_by_key(|arm| arm.reads.count()), letters);
        let others = arms.iter().filter(|&arm| Some(arm) != widest);
        if arms.len() > MOST_ARMS_OF_A_MAP {
            // Such a map may still leave most text as it is.
            let copies = widest.filter(|arm| arm.writes == [Piece::copy()])?;
            let members = self.circuit.class(&copies.reads, self.held);
            let changed = self.circuit.without(letters, members);
            self.or_hard(changed, |_| None);
            let copied = self.circuit.and(letters, members);
            return self.letter(&function, copies, copied);
        }
        self.each_apart(others.chain(widest), |editor, arm| {
            let members = if Some(arm) == widest {
                ALL
            } else {
                editor.circuit.class(&arm.reads, editor.held)
            };
            let own = editor.circuit.and(rest, members);
            rest = editor.circuit.without(rest, members);
            editor.or_hard(own, |editor| editor.letter(&function, arm, own));
        });
        Some(())
    }

    fn letter(&mut self, function: &Sequential, arm: &Arm, letters: Wire) -> Option<()> {
        let before = Markers { fresh: letters, inside: NONE };
        let Some(index) = arm.writes.iter().position(|piece| !piece.is_fixed()) else {
            self.literal(&of_bytes(function.bytes(&arm.writes, None)), before, true);
            return Some(());
        };
        let (read, suffix) = (&arm.writes[index..=index], &arm.writes[index + 1..]);
        suffix.iter().all(Piece::is_fixed).then_some(())?;
        self.literal(&of_bytes(function.bytes(&arm.writes[..index], None)), before, false);
        if read == [Piece::copy()] && function.reads == function.writes {
            self.copy(letters);
        } else {
            arm.reads.is_subset(&Sequential::narrow(self.alphabet)).then_some(())?;
            let added = |value: u32| match function.bytes(read, Some(value))[..] {
                [new] => Some(new.wrapping_sub(value as u8)),
                _ => None,
            };
            let first = added(arm.reads.first()?)?;
            arm.reads.values().all(|value| added(value) == Some(first)).then_some(())?;
            self.edit.change(self.circuit, letters, Change::By(first));
        }
        let after = Markers { fresh: NONE, inside: self.circuit.up(letters, 1) };
        self.literal(&of_bytes(function.bytes(suffix, None)), after, false);
        Some(())
    }
}

/// Those of `starts` that are not the first from one of `origins` on, within `letters`.
pub(super) fn later_matches(
    circuit: &mut Circuit,
    starts: Wire,
    origins: Wire,
    letters: Wire,
) -> Wire {
    let between = circuit.without(letters, starts);
    let firsts = circuit.binary(Operator::ScanThrough, origins, between);
    circuit.without(starts, firsts)
}
