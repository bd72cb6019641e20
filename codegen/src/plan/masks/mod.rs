//! Compiles a `replace` to a bit-parallel circuit, as in Parabix: operations on `u64` *masks*, with a bit for each
//! letter of a block of 64 bytes. The runtime's `kernel/bit_parallel.rs` runs it.
//!
//! A *gap* is a position between letters: bit `i` stands for letter `i`, or for the gap before it. The circuit follows
//! the nodes of the regexes, so nothing is determinized. `leftward_pass` finds where each node can still match,
//! `rightward_pass` advances all matches at once, and `matches` picks the leftmost ones that do not overlap.
//!
//! `bodies` turns their output into an *edit*, which drops, changes and inserts letters. A match whose output is no
//! edit is *hard*: it is queued, and its body runs as scalar code.

mod bodies;
mod byte_classes;
mod circuit;
mod digit_sums;
mod edit;
mod leftward_pass;
mod matches;
mod rightward_pass;

use self::bodies::{Editor, later_matches, operand_letters};
pub use self::byte_classes::{StandIns, Test};
use self::circuit::{ALL, Circuit, NONE, depth};
pub use self::circuit::{FrameMask, Gate, Operator, Wire};
use self::edit::Edit;
pub use self::edit::{Change, Insertions};
use self::leftward_pass::Scope;
use self::matches::{Arms, Matches, Spans, empty_matches};
use super::letterwise::goes_by_letters;
use super::match_costs::{match_density, search_for};
use crate::alphabet::{Alphabet, Ranges};
use crate::expr::{Expr, Rules};
use crate::regex::{self, Regex};

/// Look-around may take up this many bytes of a block on the left, and letters on the right.
const MOST_BEHIND: usize = 20;
const MOST_AHEAD: usize = 12;

/// In instructions. Beyond, a block takes as long as a table does.
const MOST_COST: usize = 700;

/// The instructions that load, cut and write a block.
const COST_OF_A_BLOCK: usize = 100;

/// A block gets some 56 bytes further, at about three instructions a cycle. Lexers on Ice Lake ran at this rate.
const INSTRUCTIONS_PER_BYTE_CYCLE: f64 = 170.0;

/// In bytes. With less than two stops in each block, a search mostly wins, even against a small circuit.
const WIDEST_SPACING: f64 = 35.0;

/// In cycles, what masks save for each stop of the search: if they write its output, and if they only queue it.
/// Over 180 jobs, 1.6 times these and 0.8 times these both measured worse.
const EDIT_GAIN: f64 = 62.0;
const QUEUE_GAIN: f64 = 16.0;

/// In cycles for each byte. A queue pays from a match in some 20 bytes, which a needle that is found at this cost hardly has.
const CHEAP_SEARCH: f64 = 0.5;

/// With this many hard matches for each one that is an edit, hardly any block would be an edit.
const MAX_HARD_RATIO: f64 = 10.0;

/// In bytes. A block that only fills the queue costs what a few matches do. Of 12, 24, 32 and 48, the last three
/// measured alike on short calls, and 12 worse.
const SHORTEST_QUEUED_REST: usize = 24;

const MOST_OUTPUTS: usize = 32;

/// The rounds of nested loops multiply. This allows one in a regex, inside that which finds the leftmost matches.
const DEEPEST_LOOP: usize = 2;

/// The fields are those of the runtime's `Wiring`.
#[derive(Debug)]
pub struct Masks {
    pub gates: Vec<Gate>,
    pub outputs: Vec<Wire>,
    pub behind: usize,
    pub ahead: usize,
    pub stand_ins: StandIns,
    pub spacing: usize,
    pub changes: Vec<Change>,
    pub insertions: Insertions,
    pub arm_bits: usize,
    pub tags: usize,
    /// Whether it writes any output itself.
    pub edits: bool,
    /// In cycles for each byte, if it writes all of it.
    pub(crate) cost: Option<f64>,
}

impl Masks {
    /// The bytes that have to be left of an input for a block to pay, if that is more than any.
    pub(crate) fn shortest_rest(&self) -> Option<usize> {
        // A backtracker is slow on classes that tell wide letters apart.
        (!self.edits && self.stand_ins.only().is_some()).then_some(SHORTEST_QUEUED_REST)
    }
}

/// The circuit for the `replace` in `expr` on words of `held`, if it has a small one. It writes to a `sink` of that alphabet.
pub(crate) fn masks(expr: &Expr, rules: &Rules, held: &Ranges, sink: Alphabet) -> Option<Masks> {
    rules.limit.is_none().then_some(())?;
    let (mut circuit, alphabet) = (Circuit::new(), rules.alphabet);
    let (behind, ahead) = reach(rules)?;
    let [gaps, fresh, open] = [FrameMask::Gaps, FrameMask::Fresh, FrameMask::Open]
        .map(|mask| circuit.gate(Gate::Frame(mask)));
    let (letters, anywhere) = (circuit.down(gaps, 1), circuit.or(gaps, open));
    let scope = Scope { firsts: NONE, letters, anywhere, open, held: held.clone(), alphabet };
    let range = circuit.without(fresh, open);
    let (matches, all, inside) = if rules.has_only_empty_matches() {
        (!rules.is_joined && !rules.gives_spans).then_some(())?;
        let (matches, all) = empty_matches(&mut circuit, rules, &scope, range)?;
        (matches, all, NONE)
    } else {
        let arms = Arms::new(&mut circuit, rules, (&scope, held), anywhere)?;
        arms.leftmost(&mut circuit, range, held)
    };
    let outside = circuit.not(inside);
    let mut found = OuterMatches { circuit, matches, all, outside, held, alphabet, behind, ahead };
    let can_edit = !rules.gives_spans && (alphabet == Alphabet::Char || sink == Alphabet::Byte);
    let edit = can_edit.then(|| found.edit(expr, rules));
    edit.flatten().and_then(|edit| found.masks(&edit)).or_else(|| {
        let has_rare_needle = search_for(rules).is_some_and(|found| found.0.cost < CHEAP_SEARCH);
        (!has_rare_needle).then(|| found.masks(&Edit::new(ALL)))?
    })
}

/// How many bytes before a match its rule looks at, and how many letters after it.
fn reach(rules: &Rules) -> Option<(usize, usize)> {
    let ways = || rules.regexes.iter().flat_map(Regex::ways);
    let mut behind =
        ways().flat_map(|way| way.behind).map(|condition| condition.hir.properties().maximum_len());
    let mut ahead = ways()
        .flat_map(|way| way.ahead)
        .map(|condition| regex::longest(&condition.hir, rules.alphabet));
    // The letter before a match may become the join.
    let mut behind =
        behind.try_fold(usize::from(rules.is_joined), |most, bytes| Some(bytes?.max(most)))?;
    let ahead = ahead.try_fold(0, |most, letters| Some(letters?.max(most)))?;
    if rules.regexes.iter().flat_map(Regex::hirs).any(|hir| !hir.properties().look_set().is_empty())
    {
        behind = behind.saturating_add(if rules.alphabet == Alphabet::Char {
            char::MAX.len_utf8()
        } else {
            1
        });
    }
    (behind <= MOST_BEHIND && ahead <= MOST_AHEAD).then_some((behind, ahead))
}

/// The matches of the outermost rule.
struct OuterMatches<'a> {
    circuit: Circuit,
    matches: Vec<Matches>,
    all: Spans,
    /// The gaps that lie inside no match.
    outside: Wire,
    held: &'a Ranges,
    alphabet: Alphabet,
    behind: usize,
    ahead: usize,
}

impl OuterMatches<'_> {
    /// `None` if hardly any match has an edit for its output.
    fn edit(&mut self, expr: &Expr, rules: &Rules) -> Option<Edit> {
        // The text between matches is cut where a block ends, so a final sigma would lose its context.
        let between = rules.regexes.len();
        let letters = operand_letters(expr, between, self.held);
        (rules.is_joined || goes_by_letters(&expr.operands[between], &letters)).then_some(())?;
        let (joined, circuit) = (self.joined(), &mut self.circuit);
        let fresh = circuit.gate(Gate::Frame(FrameMask::Fresh));
        let mut editor =
            Editor { circuit, edit: Edit::new(NONE), held: self.held, alphabet: self.alphabet };
        match rules.has_only_empty_matches() {
            true => editor.insertions(expr, fresh, &self.matches)?,
            false => editor.replace(
                (expr, rules),
                (fresh, self.held),
                (&self.matches, self.all),
                joined,
            )?,
        }
        let edit = editor.edit;
        let mut chances = [0.0; 2];
        for (arm, regex) in self.matches.iter().zip(&rules.regexes) {
            let is_hard = edit.hard_parts.contains(&arm.spans.firsts);
            chances[usize::from(is_hard)] += match_density(&regex.hir, self.alphabet);
        }
        (chances[0] * MAX_HARD_RATIO > chances[1] || edit.hard_parts.is_empty()).then_some(edit)
    }

    /// The starts of the matches in the certain part of the block, but for the first of the whole input.
    fn joined(&mut self) -> Wire {
        let circuit = &mut self.circuit;
        let [gaps, fresh, open, has_matched] =
            [FrameMask::Gaps, FrameMask::Fresh, FrameMask::Open, FrameMask::HasMatched]
                .map(|mask| circuit.gate(Gate::Frame(mask)));
        let origins = circuit.without(fresh, has_matched);
        let later = circuit.up(fresh, 1);
        let origin = circuit.without(origins, later);
        let joined = later_matches(circuit, self.all.firsts, origin, ALL);
        let closed = circuit.without(gaps, open);
        let cuts = circuit.and(self.outside, closed);
        let up_to_cut = circuit.gate(Gate::UpToHighest(cuts));
        let before_cut = circuit.down(up_to_cut, 1);
        circuit.and(joined, before_cut)
    }

    fn masks(&mut self, edit: &Edit) -> Option<Masks> {
        let Self { ref mut circuit, ref matches, all, outside, held, alphabet, behind, ahead } =
            *self;
        let (insertions, insertion_bits) = edit.insertions(circuit)?;
        let mut outputs = vec![outside, all.firsts, all.ends, edit.hard, edit.copied];
        outputs.extend(edit.changes.values().chain(&insertion_bits));
        let arm_bits = matches.len().next_power_of_two().ilog2() as usize;
        for bit in 0..arm_bits {
            let having = matches.iter().enumerate().filter(|(arm, _)| arm >> bit & 1 == 1);
            outputs.push(having.fold(NONE, |all, (_, arm)| circuit.or(all, arm.spans.firsts)));
        }
        let tags = matches.iter().map(|arm| 2 * arm.groups.len()).max()?;
        for tag in 0..tags {
            let of_arms = || matches.iter().filter_map(|arm| arm.groups.as_flattened().get(tag));
            outputs.push(of_arms().fold(NONE, |all, own| circuit.or(all, own.fresh)));
            outputs.push(of_arms().fold(NONE, |all, own| circuit.or(all, own.inside)));
        }
        let gates = circuit.needed_for(&mut outputs);
        (gates.len() <= MOST_COST && outputs.len() <= MOST_OUTPUTS).then_some(())?;
        (depth(&gates) <= DEEPEST_LOOP).then_some(())?;
        let classes = gates
            .iter()
            .filter_map(|gate| if let Gate::Class(class) = gate { Some(class) } else { None });
        let stand_ins = StandIns::new(&Vec::from_iter(classes), held, alphabet)?;
        let with_test =
            |gate: Gate<Ranges>| gate.map_class(|class| stand_ins.test(&class, alphabet));
        let gates: Vec<_> = gates.into_iter().map(with_test).collect::<Option<_>>()?;
        let cost = gates.iter().map(Gate::cost).sum::<usize>()
            + edit.changes.keys().map(Change::cost).sum::<usize>();
        let per_byte = (COST_OF_A_BLOCK + cost) as f64 / INSTRUCTIONS_PER_BYTE_CYCLE;
        let gain = if edit.hard == ALL { QUEUE_GAIN } else { EDIT_GAIN };
        (cost <= MOST_COST).then(|| Masks {
            gates,
            outputs,
            behind,
            ahead,
            stand_ins,
            spacing: (gain / per_byte).min(WIDEST_SPACING) as usize,
            changes: edit.changes.keys().cloned().collect(),
            insertions,
            arm_bits,
            tags,
            edits: edit.hard != ALL,
            cost: (edit.hard == NONE).then_some(2.0 * per_byte),
        })
    }
}
