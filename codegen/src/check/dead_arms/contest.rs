//! The search for a text that one arm matches before any of its rivals does.
//!
//! It walks the sets of nodes that the arms can be in together. Which of an arm's own matches is
//! the first makes no difference here, so its choices have no order.

use std::collections::{BTreeSet, VecDeque};
use std::sync::LazyLock;

use regex_automata::util::look::{self, LookMatcher};
use regex_syntax::hir::{Class, Hir, HirKind, Look};

use crate::alphabet::{Alphabet, Ranges};
use crate::expr::Rules;
use crate::regex::class_letters;

/// The edge of the input, and a letter of each kind that assertions tell apart.
const NEIGHBOURS: [&str; 6] = ["", "a", "\n", "\r", "é", " "];

/// The letters that the second to the fifth of those stand for, where no earlier one does.
static KINDS: LazyLock<[Ranges; 4]> = LazyLock::new(|| {
    [r"(?-u)\w", r"\n", r"\r", r"\w"].map(|regex| {
        match regex_syntax::parse(regex).map(Hir::into_kind) {
            Ok(HirKind::Class(class)) => class_letters(&class),
            Ok(HirKind::Literal(letter)) => Ranges::single(letter.0[0].into()),
            _ => Ranges::default(),
        }
    })
});

enum Node {
    Read(Ranges, usize),
    Look(Look, usize),
    Choice(Vec<usize>),
    Match,
}

/// An arm, and one of its nodes.
type Thread = (usize, usize);

/// `None` from a method means that the work has run out, or that a regex is beyond this search.
pub(super) struct Contest<'a> {
    rules: &'a Rules,
    nodes: Vec<Node>,
    /// The first node of each arm that has been needed.
    starts: Vec<Option<usize>>,
    /// What is left to spend.
    pub(super) work: usize,
}

impl<'a> Contest<'a> {
    pub(super) fn new(rules: &'a Rules, work: usize) -> Self {
        Self { rules, nodes: Vec::new(), starts: vec![None; rules.regexes.len()], work }
    }

    /// The `rivals` that beat `arm`, if it is sure to be beaten wherever it matches.
    pub(super) fn winners(
        &mut self,
        arm: usize,
        rivals: impl Iterator<Item = usize>,
    ) -> Option<Vec<usize>> {
        // One hard arm must leave something to those after it.
        let saved = self.work / 2;
        self.work -= saved;
        let winners = self.search(arm, rivals);
        self.work += saved;
        winners
    }

    fn search(&mut self, arm: usize, rivals: impl Iterator<Item = usize>) -> Option<Vec<usize>> {
        let mut threads: Vec<_> = rivals.map(|rival| self.start(rival)).collect::<Option<_>>()?;
        if threads.is_empty() {
            return None;
        }
        threads.push(self.start(arm)?);
        let Rules { regexes, is_whole, .. } = self.rules;
        let has_looks =
            threads.iter().any(|thread| !regexes[thread.0].hir.properties().look_set().is_empty());
        let outside = &NEIGHBOURS[..if has_looks && !is_whole { NEIGHBOURS.len() } else { 1 }];
        let mut pending: VecDeque<_> =
            outside.iter().map(|&before| (before, threads.clone())).collect();
        let (mut seen, mut winners) = (BTreeSet::new(), BTreeSet::new());
        while let Some((before, threads)) = pending.pop_front() {
            for &after in outside {
                let (_, matched) = self.follow(&threads, before, after)?;
                match matched[..] {
                    [only] if only == arm => return None,
                    [first, .., last] if last == arm => _ = winners.insert(first),
                    _ => {}
                }
            }
            for letter in self.next_letters(arm, &threads, has_looks)? {
                let after = if has_looks { self.neighbour(letter) } else { "" };
                let (waiting, matched) = self.follow(&threads, before, after)?;
                let next = self.read(&waiting, letter);
                if !next.iter().any(|thread| thread.0 == arm) {
                    continue;
                }
                match matched.first() {
                    Some(&first) if first != arm && !is_whole => _ = winners.insert(first),
                    _ if seen.insert((after, next.clone())) => pending.push_back((after, next)),
                    _ => {}
                }
            }
        }
        Some(winners.into_iter().collect())
    }

    fn spend(&mut self, amount: usize) -> Option<()> {
        self.work = self.work.saturating_sub(amount);
        (self.work > 0).then_some(())
    }

    fn neighbour(&self, letter: u32) -> &'static str {
        let is_known = letter < 0x80 || self.rules.alphabet == Alphabet::Char;
        let kind = KINDS.iter().position(|kind| is_known && kind.contains(letter));
        NEIGHBOURS[1 + kind.unwrap_or(KINDS.len())]
    }

    /// The threads that wait for a letter between these neighbours, and the arms that match there.
    fn follow(
        &mut self,
        threads: &[Thread],
        before: &str,
        after: &str,
    ) -> Option<(Vec<Thread>, Vec<usize>)> {
        let (text, matcher) = ([before, after].concat(), LookMatcher::new());
        self.follow_if(threads, |look| {
            look::Look::from_repr(look.as_repr())
                .is_some_and(|look| matcher.matches(look, text.as_bytes(), before.len()))
        })
    }

    fn follow_if(
        &mut self,
        threads: &[Thread],
        holds: impl Fn(Look) -> bool,
    ) -> Option<(Vec<Thread>, Vec<usize>)> {
        let (mut pending, mut seen) = (threads.to_vec(), BTreeSet::new());
        let (mut waiting, mut matched) = (Vec::new(), Vec::new());
        while let Some((arm, node)) = pending.pop() {
            self.spend(1)?;
            match &self.nodes[node] {
                _ if !seen.insert(node) => {}
                Node::Read(..) => waiting.push((arm, node)),
                Node::Look(look, next) => pending.extend(holds(*look).then_some((arm, *next))),
                Node::Choice(nodes) => pending.extend(nodes.iter().map(|&node| (arm, node))),
                Node::Match => matched.push(arm),
            }
        }
        matched.sort_unstable();
        Some((waiting, matched))
    }

    fn read(&self, waiting: &[Thread], letter: u32) -> Vec<Thread> {
        let read = |&(arm, node): &Thread| match &self.nodes[node] {
            Node::Read(letters, next) if letters.contains(letter) => Some((arm, *next)),
            _ => None,
        };
        waiting.iter().filter_map(read).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Of the letters that `arm` may read next, one of each kind that makes a difference.
    fn next_letters(
        &mut self,
        arm: usize,
        threads: &[Thread],
        has_looks: bool,
    ) -> Option<Vec<u32>> {
        let (mut own, mut tests) = (Ranges::default(), BTreeSet::new());
        for (owner, node) in self.follow_if(threads, |_| true)?.0 {
            let Node::Read(letters, _) = &self.nodes[node] else { continue };
            if owner == arm {
                own = own.union(letters);
            }
            tests.insert(letters.clone());
        }
        let mut parts = vec![own];
        for test in tests.iter().chain(if has_looks { &KINDS[..] } else { &[] }) {
            if parts.iter().all(|part| part.first() == part.last()) {
                break;
            }
            self.spend(parts.iter().map(|part| 1 + part.as_slice().len()).sum())?;
            let halves = parts.iter().flat_map(|part| [part.intersect(test), part.subtract(test)]);
            parts = halves.filter(|half| !half.is_empty()).collect();
        }
        Some(parts.iter().filter_map(Ranges::first).collect())
    }

    fn start(&mut self, arm: usize) -> Option<Thread> {
        self.spend(1)?;
        if self.starts[arm].is_none() {
            let end = self.add(Node::Match)?;
            self.starts[arm] = self.build(&self.rules.regexes[arm].hir, end);
        }
        Some((arm, self.starts[arm]?))
    }

    fn add(&mut self, node: Node) -> Option<usize> {
        self.nodes.push(node);
        self.spend(1).map(|()| self.nodes.len() - 1)
    }

    /// The node that matches `hir` and goes on to `next`.
    fn build(&mut self, hir: &Hir, next: usize) -> Option<usize> {
        let (alphabet, parts) = (self.rules.alphabet, hir.kind().subs());
        match hir.kind() {
            HirKind::Literal(bytes) => {
                alphabet.decode(&bytes.0).iter().try_rfold(next, |next, letter| {
                    self.add(Node::Read(Ranges::single(letter.value), next))
                })
            }
            HirKind::Class(Class::Unicode(class))
                if alphabet == Alphabet::Byte && !class.is_ascii() =>
            {
                None
            }
            HirKind::Class(class) => {
                let letters = class_letters(class);
                self.spend(letters.as_slice().len() / 2)?;
                self.add(Node::Read(letters, next))
            }
            HirKind::Look(look) => self.add(Node::Look(*look, next)),
            HirKind::Empty | HirKind::Capture(_) | HirKind::Concat(_) => {
                parts.iter().try_rfold(next, |next, part| self.build(part, next))
            }
            HirKind::Alternation(_) => {
                let choices = parts.iter().map(|part| self.build(part, next));
                let choices = choices.collect::<Option<_>>()?;
                self.add(Node::Choice(choices))
            }
            HirKind::Repetition(repeat) => {
                let mut rest = next;
                for _ in repeat.min..repeat.max.unwrap_or(repeat.min + 1) {
                    let choice = self.add(Node::Choice(Vec::new()))?;
                    let more = self.build(&repeat.sub, repeat.max.map_or(choice, |_| rest))?;
                    self.nodes[choice] = Node::Choice(vec![more, next]);
                    rest = choice;
                }
                (0..repeat.min).try_fold(rest, |next, _| self.build(&repeat.sub, next))
            }
        }
    }
}
