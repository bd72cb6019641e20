//! `uppercase` and `lowercase`, as unambiguous one-way relations.

use super::brackets::WIDE;
use super::generators;
use crate::alphabet::{Casing, LOWERCASE, LetterSet, Piece, Ranges, SIGMA_CONTEXT, UPPERCASE};
use crate::machine::{Machine, Move, StateId, Transition};

fn arms(casing: &Casing, letters: &Ranges) -> Vec<(LetterSet, Vec<Piece>)> {
    let arm = |(set, writes): &(Ranges, Vec<Piece>)| {
        (LetterSet::from_plain(set.intersect(letters)), writes.clone())
    };
    casing.iter().map(arm).collect()
}

/// On words of `letters`. It has 3 states.
pub(crate) fn uppercase(letters: &Ranges) -> Machine {
    generators::one_pass(WIDE, Move::Right, arms(&UPPERCASE, letters)).build_unchecked()
}

/// On words of `letters`. It has 3 states, or 6 with a capital sigma: that is final after a letter
/// with case, unless one follows too, and the relation guesses whether one does.
pub(crate) fn lowercase(letters: &Ranges) -> Machine {
    if !letters.contains('Σ'.into()) {
        return generators::one_pass(WIDE, Move::Right, arms(&LOWERCASE, letters))
            .build_unchecked();
    }
    let [ignorable, cased] = &*SIGMA_CONTEXT;
    let others = letters.subtract(&Ranges::single('Σ'.into()));
    let [ignorable, cased, uncased] = [
        others.intersect(ignorable),
        others.intersect(cased),
        others.subtract(&ignorable.union(cased)),
    ]
    .map(|set| arms(&LOWERCASE, &set));
    let mut machine = Machine::builder(WIDE.0, WIDE.1);
    let states @ [outside, word, medial, last] =
        ["outside", "word", "medial", "final"].map(|name| machine.state(name, Move::Right));
    machine.add(StateId::START, Transition::new(LetterSet::end(), outside));
    for state in states {
        let mut kinds = vec![(&ignorable, state)];
        if state != medial {
            kinds.push((&uncased, outside));
            machine.add(state, Transition::new(LetterSet::end(), StateId::ACCEPT));
        }
        if state != last {
            kinds.push((&cased, word));
            let forms: &[_] =
                if state == outside { &[('σ', word)] } else { &[('σ', medial), ('ς', last)] };
            for &(form, target) in forms {
                machine.add(state, Transition::new('Σ', target).writing([form]));
            }
        }
        for (arms, target) in kinds {
            for (reads, writes) in arms.iter().cloned() {
                machine.add(state, Transition::new(reads, target).writing(writes));
            }
        }
    }
    machine.build_unchecked()
}
