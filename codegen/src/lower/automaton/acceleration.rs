//! State acceleration: finds the self-loops that one jump, vector scan, or copy or map of a span can take at once.
//!
//! Such a shortcut is a *sweep*. A state that copies all letters but `,` gets one that scans to the next comma, and
//! copies the span. A sweep covers the arms that lead back to their state, move on, and hold wherever the head is
//! clear of the pebbles. It only takes steps that the arms would take, and the arms remain for whatever it stops at.

use std::collections::{BTreeMap, BTreeSet};

use super::{Arm, Automaton, Next, Sweep};
use crate::alphabet::{Alphabet, Letter, Piece, Ranges};
use crate::ir::{Direction, LONGEST_OUTPUT};
use crate::machine::{Guard, Test};
use crate::regex::frequency;

/// A state gets a sweep for each outcome of the tests between pebbles in its loops, up to this many.
const MAX_PEBBLE_TESTS: usize = 3;

/// A backward sweep stops at the bytes that change their length if their guessed share of the input is below this.
const MAX_STOP_FREQUENCY: f64 = 0.05;

pub(super) fn find_sweeps(automaton: &mut Automaton) {
    let alphabets = (automaton.reads, automaton.writes);
    let impossible = automaton.reads.values().subtract(&automaton.letters);
    for (number, state) in automaton.states.iter_mut().enumerate() {
        let is_loop = |arm: &&Arm| {
            arm.effect.next == Next::State(number, state.facing)
                && arm.effect.places.is_empty()
                && !arm.guard.tests().iter().any(|test| test.on_head() && test.equal)
        };
        let loops: Vec<_> = state.arms.iter().filter(is_loop).collect();
        let between_pebbles = |arm: &Arm| {
            arm.guard.tests().iter().filter(|test| !test.on_head()).copied().collect::<Vec<_>>()
        };
        let tests: BTreeSet<_> =
            loops.iter().flat_map(|arm| between_pebbles(arm)).map(Test::positive).collect();
        let outcomes =
            tests.into_iter().take(MAX_PEBBLE_TESTS).fold(vec![Guard::always()], |guards, test| {
                let both = |guard: Guard| [guard.clone().with(test), guard.with(test.negated())];
                guards.into_iter().flat_map(both).filter(Guard::is_satisfiable).collect()
            });
        let sweep_for = |guard: Guard| {
            let applies =
                |arm: &&Arm| between_pebbles(arm).iter().all(|test| guard.tests().contains(test));
            let arms: Vec<_> = loops.iter().copied().filter(applies).collect();
            // A scan need not stop at a letter that cannot be there.
            sweep(guard, &arms, alphabets, &impossible)
                .map(|sweep| {
                    if state.facing == Direction::Backward {
                        without_rare_strings(sweep)
                    } else {
                        sweep
                    }
                })
                .map(|sweep| Sweep { over: sweep.over.union(&impossible), ..sweep })
        };
        state.sweeps = outcomes.into_iter().filter_map(sweep_for).collect();
    }
}

/// Vectors can map bytes backward, but not expand them. So if few bytes change their length, a sweep
/// does better to stop at those.
fn without_rare_strings(mut sweep: Sweep) -> Sweep {
    let strings = sweep.changes.iter().flatten().filter(|change| change.1.len() != 1);
    let strings = Ranges::new(strings.map(|(&byte, _)| (byte.into(), byte.into())));
    if frequency::of_letters(&strings) < MAX_STOP_FREQUENCY && strings != sweep.over {
        sweep.over = sweep.over.subtract(&strings);
        sweep.changes.iter_mut().for_each(|changes| changes.retain(|_, output| output.len() == 1));
    }
    sweep
}

fn sweep(
    guard: Guard,
    arms: &[&Arm],
    (reads, writes): (Alphabet, Alphabet),
    impossible: &Ranges,
) -> Option<Sweep> {
    let on_head = arms.iter().flat_map(|arm| arm.guard.tests()).filter(|test| test.on_head());
    let pebbles =
        on_head.map(|test| test.indices().1).collect::<BTreeSet<_>>().into_iter().collect();
    let mut over = arms.iter().fold(Ranges::default(), |all, arm| all.union(arm.reads.under(None)));
    let mut changes = None;
    if arms.iter().any(|arm| !arm.effect.writes.is_empty()) {
        let changes = changes.insert(BTreeMap::new());
        let single_bytes = if reads == Alphabet::Byte { reads.values() } else { Ranges::ascii() };
        for Arm { reads: letters, effect, .. } in arms {
            let letters = letters.under(None);
            if reads == writes && effect.writes == [Piece::copy()] {
                continue;
            }
            // Kernels work on bytes, so longer letters can only be copied.
            over = over.subtract(&letters.subtract(&single_bytes));
            // Vectors expand bytes only if all are expanded alike, so those that cannot be there follow the only arm.
            let is_total = |piece: &Piece| piece.is_fixed() || *piece == Piece::copy();
            let is_uniform =
                arms.len() == 1 && effect.writes.len() > 1 && effect.writes.iter().all(is_total);
            let spare =
                if is_uniform { impossible.intersect(&Ranges::ascii()) } else { Ranges::default() };
            for value in letters.intersect(&single_bytes).union(&spare).values() {
                let written = effect
                    .writes
                    .iter()
                    .filter_map(|piece| piece.apply(Some(Letter::plain(value))));
                match writes.encode(written.map(|letter| letter.value)) {
                    output if spare.contains(value) && !output.is_ascii() => {}
                    output if output.len() > LONGEST_OUTPUT => {
                        over = over.subtract(&Ranges::single(value))
                    }
                    output if output != [value as u8] => _ = changes.insert(value as u8, output),
                    _ => {}
                }
            }
        }
    }
    (!over.is_empty()).then_some(Sweep { guard, pebbles, over, changes })
}
