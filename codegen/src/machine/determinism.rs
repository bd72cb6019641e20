//! Determinism and reverse-determinism, with a witness where they fail.
//!
//! Both are judged in every pebble situation, at each stack height that a state can have.

use std::collections::BTreeMap;

use super::model::Conflict;
use super::{Guard, HEAD, Machine, StateId};
use crate::alphabet::{Alphabet, LetterSet};
use crate::interner::Interner;

/// A transition as seen from one of its ends.
struct Rival<'a> {
    id: (StateId, usize),
    reads: &'a LetterSet,
    guard: Guard,
}

impl Machine {
    /// Two transitions that leave one configuration, if there are any.
    pub fn forward_conflict(&self) -> Option<&Conflict> {
        self.forward_conflict.get_or_init(|| self.find_conflict(false)).as_ref()
    }

    /// Two transitions that enter one configuration, if there are any.
    pub fn backward_conflict(&self) -> Option<&Conflict> {
        self.backward_conflict.get_or_init(|| self.find_conflict(true)).as_ref()
    }

    /// Whether every configuration has at most one successor.
    pub fn is_deterministic(&self) -> bool {
        self.forward_conflict().is_none()
    }

    /// Whether every configuration has at most one successor and at most one predecessor.
    pub fn is_reversible(&self) -> bool {
        self.is_deterministic() && self.backward_conflict().is_none()
    }

    fn find_conflict(&self, backward: bool) -> Option<Conflict> {
        let mut groups = BTreeMap::<(StateId, usize), Vec<Rival<'_>>>::new();
        for state in self.states() {
            for height in self.heights(state).iter() {
                for (index, transition) in self.transitions(state).iter().enumerate() {
                    let Some((exact, after)) = transition.at_height(height) else { continue };
                    let (place, guard) = match backward {
                        false => ((state, height), exact.before()),
                        true => ((transition.target, after), exact.after()),
                    };
                    let rival = Rival { id: (state, index), reads: &transition.reads, guard };
                    groups.entry(place).or_default().push(rival);
                }
            }
        }
        groups.iter().find_map(|(&(_, height), rivals)| meeting(rivals, height, self.input))
    }
}

/// For each rival, a bit for each test that it denies, and one for each that it asserts.
fn literals(rivals: &[Rival<'_>]) -> Vec<[u128; 2]> {
    let mut bits = Interner::default();
    let of_one = |rival: &Rival<'_>| {
        let mut masks = [0; 2];
        for test in rival.guard.tests() {
            masks[usize::from(test.equal)] |=
                1u128.unbounded_shl(bits.intern(test.positive()) as u32);
        }
        masks
    };
    rivals.iter().map(of_one).collect()
}

fn meeting(rivals: &[Rival<'_>], height: usize, alphabet: Alphabet) -> Option<Conflict> {
    let (mut read_so_far, literals) = (rivals.first()?.reads.clone(), literals(rivals));
    for (index, second) in rivals.iter().enumerate().skip(1) {
        // Most transitions of a wide state differ by letter, which spares the pairwise search.
        if !read_so_far.intersect(second.reads).is_empty() {
            let [denied, asserted] = literals[index];
            for (first, theirs) in rivals[..index].iter().zip(&literals) {
                // In a product of many pebbles, nearly every pair plainly disagrees on some test.
                if theirs[0] & asserted | theirs[1] & denied != 0 {
                    continue;
                }
                let reads = first.reads.intersect(second.reads);
                let guard = first.guard.and(&second.guard);
                if !reads.is_empty() && guard.is_satisfiable() {
                    let situation = describe(&reads, &guard, height, alphabet);
                    return Some(Conflict { transitions: [first.id, second.id], situation });
                }
            }
        }
        read_so_far = read_so_far.union(second.reads);
    }
    None
}

/// One situation that satisfies `guard`, in words.
fn describe(reads: &LetterSet, guard: &Guard, height: usize, alphabet: Alphabet) -> String {
    let letter = match reads.example() {
        Some(letter) => format!("the letter {}", alphabet.spell(letter)),
        None => "the endmarker".to_owned(),
    };
    let class = guard.classes();
    let pebbles = (1..=height).map(|pebble| match class(pebble) {
        HEAD => format!("p{pebble} under the head"),
        other if other != pebble => format!("p{pebble} on p{other}"),
        _ => format!("p{pebble} down elsewhere"),
    });
    match height {
        0 => format!("on {letter} with no pebble down"),
        _ => format!("on {letter} with {}", pebbles.collect::<Vec<_>>().join(", ")),
    }
}
