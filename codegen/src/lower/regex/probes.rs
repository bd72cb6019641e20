//! The bytes that a search looks for: a rule's rare ones, not just its first.

use std::collections::BTreeSet;

use super::nfa::{Nfa, Node};
use crate::alphabet::{Alphabet, Ranges};
use crate::ir::lead_bytes;

const MOST_PROBES: usize = 4;

/// The search kernel takes offsets below this.
const FARTHEST: usize = 32;

/// A class of more ASCII bytes than this would stop a search nearly everywhere.
const COMMON: usize = 100;

/// Classes of bytes that every match has at some offsets. The first offset is 0. There are none if
/// a match can be empty, or if no class is rare enough.
pub(super) fn probes(nfa: &Nfa) -> Vec<(usize, Ranges)> {
    let (mut classes, mut nodes) = (Vec::new(), vec![nfa.start]);
    while classes.len() < FARTHEST
        && let Some((letters, next)) = next_letters(nfa, nodes)
    {
        let has_one_width = nfa.alphabet == Alphabet::Byte || letters.is_ascii();
        classes.push(if has_one_width { letters } else { lead_bytes(&letters) });
        if !has_one_width {
            break;
        }
        nodes = next;
    }
    let size = |class: &Ranges| class.intersect(&Ranges::ascii()).values().count();
    let mut probes: Vec<_> = classes.into_iter().enumerate().collect();
    if probes.iter().all(|probe| size(&probe.1) > COMMON) {
        return Vec::new();
    }
    // Of classes of one size, those far from the first say most that is new.
    probes.retain(|(offset, class)| *offset == 0 || size(class) <= COMMON);
    probes[1..].sort_by_key(|(offset, class)| (size(class), FARTHEST - offset));
    let single_bytes =
        probes.iter().take_while(|probe| probe.0 == 0 || size(&probe.1) <= 1).count();
    probes.truncate(if single_bytes >= 3 { 3 } else { MOST_PROBES });
    probes
}

/// The letters that `nodes` can read, and the nodes after those; `None` if one can match instead.
fn next_letters(nfa: &Nfa, mut nodes: Vec<usize>) -> Option<(Ranges, Vec<usize>)> {
    let (mut letters, mut after, mut seen) = (Ranges::default(), Vec::new(), BTreeSet::new());
    while let Some(node) = nodes.pop() {
        match &nfa.nodes[node] {
            _ if !seen.insert(node) => {}
            Node::Class(class, next) => {
                letters = letters.union(&nfa.classes.values()[*class]);
                after.push(*next);
            }
            Node::Look(_, next) | Node::Tag(_, next) => nodes.push(*next),
            Node::Choice(choices) => nodes.extend(choices),
            Node::Match(_) => return None,
        }
    }
    Some((letters, after))
}
