//! The meaning that `att` gives a file: a long symbol is its letters in turn.

use std::collections::HashMap;

use super::{Att, Symbol};
use crate::algebra::{Error, Limit};
use crate::alphabet::{Letter, LetterSet, Piece, Ranges};
use crate::machine::{Machine, Move, StateId, Transition};

/// A state of the file is one that moves right, for after a letter, and one that stays.
pub(crate) fn machine(att: &Att, limit: Limit) -> Result<Machine, Error> {
    let (alphabet, transducer) = (att.alphabet, &att.transducers[0]);
    let singles = att.texts(transducer).into_iter().filter(|text| text.len() == 1);
    let known = Ranges::new(singles.map(|text| (text[0], text[0])));
    let others = LetterSet::from_plain(alphabet.values().subtract(&known));

    let mut builder = Machine::builder(alphabet, alphabet);
    let Some(initial) = transducer.states.first() else {
        return Ok(builder.build_unchecked());
    };
    let first = builder.state(&format!("q{}", initial.number), Move::Right);
    builder.add(StateId::START, Transition::new(LetterSet::end(), first));
    let (mut ids, mut pending) = (HashMap::from([((0, Move::Right), first)]), vec![(0, first)]);
    // A symbol of several letters takes a state for each but the last.
    let (mut inner_states, mut transitions) = (0, 0);
    while let Some((state, source)) = pending.pop() {
        for line in &transducer.states[state].lines {
            let Some(arc) = line else {
                builder.add(source, Transition::new(LetterSet::end(), StateId::ACCEPT));
                continue;
            };
            let [input, output] = [arc.input, arc.output].map(|index| match &att.symbols[index] {
                Symbol::Text(text) => Some(text.iter().copied().map(Letter::plain)),
                _ => None,
            });
            inner_states += input.as_ref().map_or(0, |letters| letters.len().saturating_sub(1));
            transitions += Limit::weight(output.as_ref().map_or(1, ExactSizeIterator::len));
            limit.check("the file", ids.len() + inner_states, transitions)?;
            let mut reads: Vec<_> = match input {
                Some(letters) => letters.map(LetterSet::from).collect(),
                None => vec![others.clone()],
            };
            let writes = match output {
                Some(letters) => letters.map(Piece::from).collect(),
                None => vec![Piece::copy()],
            };
            let (last, motion, suffix) = match reads.pop() {
                Some(last) => (last, Move::Right, ""),
                None => (LetterSet::any_or_end(alphabet), Move::Stay, "_stay"),
            };
            let target = *ids.entry((arc.target, motion)).or_insert_with(|| {
                let number = transducer.states[arc.target].number;
                let id = builder.state(&format!("q{number}{suffix}"), motion);
                pending.push((arc.target, id));
                id
            });
            let before_last = reads.into_iter().fold(source, |from, letter| {
                let within = builder.state("", Move::Right);
                builder.add(from, Transition::new(letter, within));
                within
            });
            builder.add(before_last, Transition::new(last, target).writing(writes));
        }
    }
    Ok(builder.build_unchecked())
}
