//! One relation after another.

use std::collections::HashMap;

use super::{ACCEPT, Arc, COPY, END, Node, OneWay, Reads, START, Thread, Word};
use crate::algebra::{Error, Limit};
use crate::interner::Interner;

impl OneWay {
    /// This relation on each output of `first`. Those are still nodes, because a relation keeps only
    /// two outputs for each step, and this one may accept just a third.
    ///
    /// Both have one legend, in which each letter that is written has a class to itself, and the only
    /// piece is a copy of the letter that an arc takes.
    pub(crate) fn after(&self, first: &[Node], limit: Limit) -> Result<Self, Error> {
        let mut pairs = Interner::default();
        pairs.intern((START, START));
        pairs.intern((ACCEPT, ACCEPT));
        let (mut nodes, mut work) = (Vec::new(), 0);
        while let Some(&(node, state)) = pairs.values().get(nodes.len()) {
            let mut arcs = Vec::new();
            for Arc { reads, target, writes } in &first[node as usize].arcs {
                let class_of = |&letter: &u32| match (letter, reads) {
                    (COPY, Reads::Take(class)) => *class,
                    _ => self.legend.class_of(letter),
                };
                let classes = ((node == START).then_some(END).into_iter())
                    .chain(writes.iter().map(class_of))
                    .chain((*target == ACCEPT).then_some(END));
                let mut threads = vec![Thread { state, held: Word::new() }];
                for class in classes {
                    threads = self.advance(&threads, class, &mut work);
                    limit.check("the cascade", pairs.values().len(), work)?;
                }
                for Thread { state, held } in threads {
                    let target = pairs.intern((*target, state)) as u32;
                    arcs.push(Arc { reads: *reads, target, writes: held });
                }
            }
            work += arcs.len();
            limit.check("the cascade", pairs.values().len(), work)?;
            nodes.push(Node { name: String::new(), arcs });
        }
        Self::new(self.legend.clone(), &nodes, limit)
    }

    /// `threads` after a letter of `class`. Two outputs for a state are enough to show an ambiguity.
    fn advance(&self, threads: &[Thread], class: u32, work: &mut usize) -> Vec<Thread> {
        let mut next = Vec::new();
        for thread in threads {
            for step in self.steps_on(thread.state, class) {
                let held = [&thread.held[..], &step.writes].concat();
                *work += held.len() / 16;
                next.push(Thread { state: step.target, held });
            }
        }
        if next.len() > 2 {
            *work += next.len() / 4;
            // The output of the first thread in each state, or `None` after the second.
            let mut firsts = HashMap::<_, Option<Word>>::new();
            next.retain(|Thread { state, held }| match firsts.get_mut(state) {
                Some(first) => first.take_if(|first| first != held).is_some(),
                None => firsts.insert(*state, Some(held.clone())).is_none(),
            });
        }
        next
    }
}
