//! One function of one pass after another.

use super::Rational;
use crate::algebra::brackets::WIDE;
use crate::algebra::explore::Explorer;
use crate::algebra::{Error, Limit};
use crate::alphabet::{LetterSet, Piece};
use crate::machine::{Machine, Move, StateId, Transition};

type Pair = (StateId, StateId);

impl Rational {
    /// The function for `self >> next`. It has at most the product of their states.
    pub(crate) fn then(&self, next: &Self, limit: Limit) -> Result<Self, Error> {
        let (f, g) = (self.machine(), next.machine());
        let [start, accept] = [StateId::START, StateId::ACCEPT].map(|state| (state, state));
        let mut result = Explorer::new("composition in one pass", limit, start, accept);
        while let Some((source, (writer, reader))) = result.next() {
            for step in f.transitions(writer) {
                let written = ((writer == StateId::START).then_some(None).into_iter())
                    .chain(step.writes.iter().map(Some))
                    .chain((step.target == StateId::ACCEPT).then_some(None));
                let mut ways = vec![Transition::new(step.reads.clone(), reader)];
                for piece in written {
                    ways = feed(g, ways, piece, &mut result)?;
                }
                for way in ways {
                    let (target, name) = ((step.target, way.target), f.name(step.target));
                    result.link(source, way, target, Move::Right, name)?;
                }
            }
        }
        Self::new(&result.finish(WIDE, 0), limit)
    }
}

/// The `ways` of `g`, each a step longer: on what `piece` writes, or with none, on the endmarker.
fn feed(
    g: &Machine,
    ways: Vec<Transition>,
    piece: Option<&Piece>,
    result: &mut Explorer<Pair>,
) -> Result<Vec<Transition>, Error> {
    let mut longer = Vec::new();
    for mut way in ways {
        let written = piece.map_or_else(LetterSet::end, |piece| piece.image(&way.reads));
        let steps = g.transitions(way.target);
        result.count(steps.len() / 16)?;
        let mut readers = steps.iter().filter(|step| step.reads.meets(&written)).peekable();
        while let Some(reader) = readers.next() {
            let reads = match piece {
                Some(piece) => piece.preimage(&way.reads, &reader.reads),
                None => way.reads.clone(),
            };
            let mut writes = match readers.peek() {
                Some(_) => way.writes.clone(),
                None => std::mem::take(&mut way.writes),
            };
            let passed =
                |next: &Piece| piece.map_or_else(|| next.clone(), |piece| piece.then(next));
            writes.extend(reader.writes.iter().map(passed));
            result.count(Limit::weight(reader.writes.len()) + Limit::set_weight(&reads))?;
            longer.push(Transition { writes, ..Transition::new(reads, reader.target) });
        }
    }
    Ok(longer)
}
