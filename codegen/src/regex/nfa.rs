//! Thompson's construction, with choices in order of priority.
//!
//! Repetitions have the shapes that the regex crate gives them. Where the body can be empty, the
//! shape decides which match is the first.

use std::borrow::Borrow;
use std::ops::Range;

use regex_syntax::hir::{Class, Hir, HirKind, Look, LookSet, Repetition};
use regex_syntax::utf8::Utf8Sequences;

use super::{Regex, class_letters};
use crate::algebra::{Error, Limit};
use crate::alphabet::{Alphabet, Ranges};
use crate::interner::Interner;

/// The last number of a node is the node that follows.
pub(crate) enum Node {
    /// Reads a letter of the class with this number.
    Class(usize, usize),
    Look(Look, usize),
    /// Notes the position under this number.
    Tag(usize, usize),
    Choice(Vec<usize>),
    /// The arm of this number matches.
    Match(usize),
}

pub(crate) struct Nfa {
    pub(crate) alphabet: Alphabet,
    pub(crate) nodes: Vec<Node>,
    pub(crate) start: usize,
    pub(crate) classes: Interner<Ranges>,
    pub(crate) looks: LookSet,
    /// For each arm, its nodes, and the one that it starts at.
    pub(crate) arms: Vec<(Range<usize>, usize)>,
    /// Two for the match, and two for each group of the arm that has most.
    pub(crate) tags: usize,
}

impl Nfa {
    pub(crate) fn new(
        regexes: &[impl Borrow<Regex>],
        alphabet: Alphabet,
        limit: Limit,
    ) -> Result<Self, Error> {
        let (nodes, classes, looks) = Default::default();
        let mut nfa = Self { alphabet, nodes, start: 0, classes, looks, arms: Vec::new(), tags: 2 };
        for (arm, regex) in regexes.iter().map(Borrow::borrow).enumerate() {
            let matched = nfa.add(Node::Match(arm));
            let start = Compiler { nfa: &mut nfa, regex, limit }.compile(&regex.hir, matched)?;
            nfa.arms.push((matched..nfa.nodes.len(), start));
            nfa.looks = nfa.looks.union(regex.hir.properties().look_set());
            nfa.tags = nfa.tags.max(2 + 2 * regex.groups.iter().flatten().count());
        }
        nfa.start = nfa.add(Node::Choice(nfa.arms.iter().map(|arm| arm.1).collect()));
        Ok(nfa)
    }

    /// For each node, whether empty moves lead from it to one of `goals`. With `through_looks` they
    /// may pass assertions.
    pub(crate) fn leads_to(&self, goals: fn(&Node) -> bool, through_looks: bool) -> Vec<bool> {
        let (mut leads, mut changed) = (self.nodes.iter().map(goals).collect::<Vec<_>>(), true);
        // Only a loop leads to a later node, so this takes a round for each level of loops.
        while std::mem::take(&mut changed) {
            for (index, node) in self.nodes.iter().enumerate() {
                let does = match node {
                    Node::Tag(_, next) => leads[*next],
                    Node::Look(_, next) => through_looks && leads[*next],
                    Node::Choice(choices) => choices.iter().any(|&next| leads[next]),
                    Node::Class(..) | Node::Match(_) => false,
                };
                changed |= does && !leads[index];
                leads[index] |= does;
            }
        }
        leads
    }

    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn read(&mut self, letters: Ranges, next: usize) -> usize {
        let class = self.classes.intern(letters);
        self.add(Node::Class(class, next))
    }
}

struct Compiler<'a> {
    nfa: &'a mut Nfa,
    regex: &'a Regex,
    limit: Limit,
}

impl Compiler<'_> {
    /// The node that matches `hir` and goes on to `next`.
    fn compile(&mut self, hir: &Hir, next: usize) -> Result<usize, Error> {
        let nfa = &mut *self.nfa;
        self.limit.check("a regex", nfa.nodes.len(), nfa.nodes.len())?;
        Ok(match hir.kind() {
            HirKind::Empty => next,
            HirKind::Literal(bytes) => {
                let letters = nfa.alphabet.decode(&bytes.0);
                letters
                    .iter()
                    .rev()
                    .fold(next, |next, letter| nfa.read(Ranges::single(letter.value), next))
            }
            HirKind::Class(Class::Unicode(class))
                if nfa.alphabet == Alphabet::Byte && !class.is_ascii() =>
            {
                let sequences =
                    class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
                let choices = sequences.map(|sequence| {
                    let bytes = sequence
                        .as_slice()
                        .iter()
                        .rev()
                        .map(|bytes| Ranges::between(bytes.start.into(), bytes.end.into()));
                    bytes.fold(next, |next, bytes| nfa.read(bytes, next))
                });
                let choices = choices.collect();
                nfa.add(Node::Choice(choices))
            }
            HirKind::Class(class) => nfa.read(class_letters(class), next),
            HirKind::Look(look) => nfa.add(Node::Look(*look, next)),
            HirKind::Capture(capture) => {
                let Some(rank) =
                    self.regex.groups.iter().flatten().position(|&index| index == capture.index)
                else {
                    return self.compile(&capture.sub, next);
                };
                let close = nfa.add(Node::Tag(3 + 2 * rank, next));
                let inside = self.compile(&capture.sub, close)?;
                self.nfa.add(Node::Tag(2 + 2 * rank, inside))
            }
            HirKind::Concat(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.compile(part, next))?
            }
            HirKind::Alternation(choices) => {
                let choices = choices
                    .iter()
                    .map(|choice| self.compile(choice, next))
                    .collect::<Result<_, _>>()?;
                self.nfa.add(Node::Choice(choices))
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, next)?,
        })
    }

    fn repeat(
        &mut self,
        Repetition { min, max, greedy, sub }: &Repetition,
        next: usize,
    ) -> Result<usize, Error> {
        let more_or_not =
            |more| Node::Choice(if *greedy { vec![more, next] } else { vec![next, more] });
        let (mut first, mut required) = (next, *min);
        if let Some(max) = max {
            for _ in *min..*max {
                let more = self.compile(sub, first)?;
                first = self.nfa.add(more_or_not(more));
            }
        } else {
            let again = self.nfa.add(Node::Choice(Vec::new()));
            let body = self.compile(sub, again)?;
            self.nfa.nodes[again] = more_or_not(body);
            (first, required) = match (*min, sub.properties().minimum_len()) {
                (0, Some(1..)) => (again, 0),
                (0, _) => (self.nfa.add(more_or_not(body)), 0),
                _ => (body, min - 1),
            };
        }
        (0..required).try_fold(first, |next, _| self.compile(sub, next))
    }
}
