//! One sequential transducer after another. It rejects where either does.

use super::{Arm, Fuser, Sequential, State};
use crate::alphabet::{Piece, PieceKind, Ranges};
use crate::interner::Interner;

impl Fuser {
    /// The ways of `reader` from `state` over what `word` writes on `letters`. On other letters it rejects.
    pub(super) fn feed(
        &mut self,
        reader: &Sequential,
        state: usize,
        letters: &Ranges,
        word: &[Piece],
    ) -> Option<Vec<Arm>> {
        let mut ways = vec![Arm { letters: letters.clone(), writes: Vec::new(), next: state }];
        for piece in word {
            let mut longer = Vec::new();
            for way in &ways {
                self.spend(1 + reader.states[way.next].arms.len() / 4)?;
                for arm in &reader.states[way.next].arms {
                    let letters = match &piece.0 {
                        PieceKind::Fixed(letter) if arm.letters.contains(letter.value) => {
                            way.letters.clone()
                        }
                        PieceKind::Fixed(_) => continue,
                        PieceKind::Read { map, .. } if map.is_identity() => {
                            way.letters.intersect(&arm.letters)
                        }
                        PieceKind::Read { map, .. } => map.preimage(&way.letters, &arm.letters),
                    };
                    if !letters.is_empty() {
                        self.spend(
                            1 + (way.writes.len() + arm.writes.len() + letters.as_slice().len())
                                / 16,
                        )?;
                        let writes = way
                            .writes
                            .iter()
                            .cloned()
                            .chain(arm.writes.iter().map(|next| piece.then(next)));
                        longer.push(Arm { letters, writes: writes.collect(), next: arm.next });
                    }
                }
            }
            ways = longer;
        }
        Some(ways)
    }

    /// As [`Self::feed`], for a fixed word; the inner `None` rejects.
    fn feed_fixed(
        &mut self,
        reader: &Sequential,
        state: usize,
        word: &[Piece],
    ) -> Option<Option<Arm>> {
        Some(self.feed(reader, state, &Ranges::single(0), word)?.pop())
    }

    pub(in crate::plan) fn compose(
        &mut self,
        writer: &Sequential,
        reader: &Sequential,
    ) -> Option<Sequential> {
        let start = self.feed_fixed(reader, 0, &writer.opening)??;
        let (mut pairs, mut states) = (Interner::default(), Vec::new());
        pairs.intern((0, start.next));
        while let Some(&(first, second)) = pairs.values().get(states.len()) {
            let mut arms = Vec::new();
            for arm in &writer.states[first].arms {
                for way in self.feed(reader, second, &arm.letters, &arm.writes)? {
                    arms.push(Arm::new(
                        way.letters,
                        way.writes,
                        pairs.intern((arm.next, way.next)),
                    ));
                }
            }
            self.spend(arms.len())?;
            let last = match &writer.states[first].ending {
                Some(ending) => self.feed_fixed(reader, second, ending)?,
                None => None,
            };
            let ending = last.and_then(|way| {
                Some([&way.writes[..], reader.states[way.next].ending.as_ref()?].concat())
            });
            self.spend_on_pieces(ending.as_ref().map_or(0, Vec::len))?;
            states.push(State { arms, ending });
        }
        let opening = [&reader.opening[..], &start.writes].concat();
        Some(Sequential { reads: writer.reads, writes: reader.writes, opening, states }.minimised())
    }
}
