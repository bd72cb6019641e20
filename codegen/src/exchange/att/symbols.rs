//! Cutting an input into the longest symbols, without looking ahead.
//!
//! A run may take any symbol that the input goes on with. It keeps watch on the longer symbols that
//! start in the same way, and dies if the letters that follow complete one.

use std::collections::HashMap;

use crate::interner::Interner;

/// The symbols of a transducer, as a trie.
pub(super) struct Symbols {
    /// For each node: whether it is a symbol, and whether any is longer. Node 0 is the root.
    nodes: Vec<(bool, bool)>,
    children: HashMap<(usize, u32), usize>,
    /// Lists of nodes that are being watched. The first is empty.
    watches: Interner<Vec<usize>>,
}

impl Symbols {
    pub(super) fn new(texts: &[&[u32]]) -> Self {
        let (mut nodes, mut children) = (vec![(false, false)], HashMap::new());
        for text in texts {
            let mut node = 0;
            for &letter in *text {
                nodes[node].1 = true;
                node = *children.entry((node, letter)).or_insert_with(|| {
                    nodes.push((false, false));
                    nodes.len() - 1
                });
            }
            nodes[node].0 = true;
        }
        let mut watches = Interner::default();
        watches.intern(Vec::new());
        Self { nodes, children, watches }
    }

    fn child(&self, node: usize, letter: u32) -> Option<usize> {
        self.children.get(&(node, letter)).copied()
    }

    pub(super) fn has(&self, letter: u32) -> bool {
        self.child(0, letter).is_some_and(|node| self.nodes[node].0)
    }

    /// The watch after a symbol or an unknown letter is taken under `watch`; `None` if an earlier
    /// symbol then turns out not to have been the longest.
    pub(super) fn after(&mut self, watch: usize, taken: &[u32]) -> Option<usize> {
        let mut nodes = Vec::new();
        'watched: for &start in &self.watches.values()[watch] {
            let mut node = start;
            for &letter in taken {
                let Some(child) = self.child(node, letter) else { continue 'watched };
                if self.nodes[child].0 {
                    return None;
                }
                node = child;
            }
            nodes.push(node);
        }
        let own = taken.iter().try_fold(0, |node, &letter| self.child(node, letter));
        nodes.extend(own.filter(|&node| self.nodes[node].1));
        Some(if nodes.is_empty() { 0 } else { self.watches.intern(nodes) })
    }
}
