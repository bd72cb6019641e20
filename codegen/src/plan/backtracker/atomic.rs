//! Makes a choice an *atomic group*, which no later failure comes back to, where that cannot change the match.
//!
//! What follows a choice depends only on where it ends. `0?[1-9]|1[0-2]` may end at two places in `12`, but at only one
//! before a `/`. So each way tests the next letter itself, and the first that passes is final. The code then has no jump
//! back into the choice, and no positions to keep for one.

use std::collections::BTreeSet;

use regex_syntax::hir::Hir;

use super::first_follow::Follow;
use super::steps::{Choice, RegexStep};
use crate::algebra::Limit;
use crate::alphabet::{Alphabet, Ranges};
use crate::automata::{Closure, Node, NodeId};
use crate::regex::Nfa;

/// The nodes and pairs of nodes that may be looked at for all the choices of a rule.
const MOST_WORK: usize = 20_000;

/// The nodes of one choice.
const MOST_NODES: usize = 500;

/// `choice` matches `hir` forward, and `follow` comes after it. It adds its cost to `work`.
pub(super) fn make_atomic(
    choice: &mut Choice,
    (hir, alphabet): (&Hir, Alphabet),
    follow: &Follow,
    work: &mut usize,
) {
    // A failure after a long run has to come back, to give up.
    let reads_far = choice.ways.iter().flat_map(|way| &way.steps).any(RegexStep::may_read_far);
    if reads_far || !choice.can_backtrack() || *work > MOST_WORK {
        return;
    }
    let Some(extensions) = extensions(hir, alphabet, work) else { return };
    choice.is_atomic = extensions.is_disjoint(&follow.letters);
    if choice.is_atomic && !extensions.is_empty() {
        for way in choice.ways.iter_mut().filter(|way| way.can_backtrack()) {
            way.steps.push(RegexStep::Peek(follow.clone()));
        }
    }
}

/// A superset of the letters with which one match of `hir` can go on towards a longer one.
///
/// It walks the product of the NFA with itself: the pairs of nodes that one input can reach.
fn extensions(hir: &Hir, alphabet: Alphabet, work: &mut usize) -> Option<Ranges> {
    let mut nfa = Nfa::empty(alphabet);
    let start = nfa.add_arm(0, hir, false, Limit::states(MOST_NODES));
    *work += nfa.nodes.len();
    let mut pending = vec![[start.ok()?; 2]];
    let (mut seen, mut extensions) = (BTreeSet::new(), Ranges::default());
    while let Some(pair) = pending.pop() {
        let [ours, theirs] = pair.map(|node| moves(&nfa, node, work));
        *work += ours.len() * theirs.len();
        (*work <= MOST_WORK).then_some(())?;
        for (class, next) in theirs.into_iter().flatten() {
            for own in &ours {
                match *own {
                    None => extensions = extensions.union(class),
                    Some((letters, own)) => pending.extend(
                        (!letters.is_disjoint(class) && seen.insert([own, next]))
                            .then_some([own, next]),
                    ),
                }
            }
        }
    }
    Some(extensions)
}

/// The letters that can be read from `node`, each with the node after it, and `None` for the end of a match.
fn moves<'n>(nfa: &'n Nfa, node: NodeId, work: &mut usize) -> Vec<Option<(&'n Ranges, NodeId)>> {
    let mut closure = Closure::new(&nfa.nodes, BTreeSet::new(), [(node, ())].into_iter());
    let step = |(node, ())| match nfa.nodes[node] {
        Node::Class(class, next) => Some((&nfa.classes.values()[class], next)),
        _ => None,
    };
    std::iter::from_fn(|| closure.next(|_| true, work)).map(step).collect()
}
