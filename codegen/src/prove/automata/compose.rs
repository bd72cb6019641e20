//! One relation after another. For two languages, that is their intersection.

use super::{Automata, Edge, Explorer, Relation, Set, Writes};

impl Automata {
    pub(in crate::prove) fn compose(
        &mut self,
        first: &Relation,
        second: &Relation,
    ) -> Option<Relation> {
        let moves_alone: Vec<_> = second
            .edges
            .iter()
            .map(|edges| edges.iter().any(|edge| edge.reads.is_none()))
            .collect();
        // Where each could move without the other, the second goes first. The flag says that it has had its turn.
        let mut both = Explorer::new((0, 0, false));
        while let Some((from, (writer, reader, has_waited))) = both.next() {
            both.relation.accepts[from] = first.accepts[writer] && second.accepts[reader];
            let (writing, reading) = (&first.edges[writer], &second.edges[reader]);
            self.spend(writing.len() * reading.len() / 32)?;
            for edge in writing {
                if edge.writes == Writes::Nothing {
                    both.add(from, edge.reads, edge.writes, (edge.to, reader, moves_alone[reader]));
                    continue;
                }
                for next in reading {
                    if let Some((reads, writes)) = self.feed(edge, next) {
                        both.add(from, reads, writes, (edge.to, next.to, false));
                    }
                }
            }
            for next in reading.iter().filter(|next| next.reads.is_none() && !has_waited) {
                both.add(from, None, next.writes, (writer, next.to, false));
            }
            self.spend(1 + both.relation.edges[from].len())?;
        }
        self.reduce(&both.relation)
    }

    /// The label of both edges together, if `next` can read what `edge` writes.
    fn feed(&mut self, edge: &Edge, next: &Edge) -> Option<(Option<Set>, Writes)> {
        let (sets, wanted) = (&mut self.sets, next.reads?);
        Some(match (edge.writes, next.writes) {
            (Writes::Nothing, _) => return None,
            (Writes::Any(written), Writes::Tied(change)) => {
                let passed = sets.meet(written, wanted)?;
                (edge.reads, Writes::Any(sets.image(change, passed)))
            }
            (Writes::Any(written), writes) => {
                sets.meet(written, wanted).map(|_| (edge.reads, writes))?
            }
            (Writes::Tied(change), writes) => (
                Some(sets.preimage(change, edge.reads?, wanted)?),
                if let Writes::Tied(later) = writes {
                    Writes::Tied(sets.then(change, later))
                } else {
                    writes
                },
            ),
        })
    }
}
