//! The subset construction, with priorities and positions: a tagged automaton with look-ahead.
//!
//! A state is the list of threads that a Pike machine would have, each with the register that holds
//! each of its tags. Empty moves are followed only once the next letter is seen, so assertions can
//! be decided, and a group's end is not noted until a letter shows that the group may end there.

use std::collections::BTreeMap;

use regex_syntax::hir::{HirKind, Look};

use super::nfa::{Nfa, Node};
use super::registers::{Register, in_sequence};
use super::{END, START};
use crate::algebra::{Error, Limit};
use crate::alphabet::{LetterSet, Ranges};
use crate::expr::class_letters;
use crate::interner::Interner;
use crate::ir::Direction;
use crate::lower::automaton::{Arm, Automaton, Effect, Next, State};
use crate::machine::{Guard, HEAD};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    /// A match from the head to the end of the span.
    Whole,
    /// The first match that starts at the head.
    Here,
    /// The first match, for as long as any attempt from the head on is alive.
    Search,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Thread {
    node: usize,
    tags: Vec<Register>,
}

/// What assertions need to know of the letter on one side of a position.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Side {
    is_edge: bool,
    is_newline: bool,
    is_return: bool,
    is_ascii_word: bool,
    is_word: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Subset {
    before: Side,
    /// The best first. One that has its `END` is the match to fall back on, and comes last.
    threads: Vec<Thread>,
    /// Whether a new attempt starts here, after all the others.
    attempts: bool,
}

/// Letters that no class or assertion tells apart, or the endmarker.
struct Symbol {
    reads: LetterSet,
    sample: Option<u32>,
    side: Side,
}

struct Builder<'a> {
    nfa: &'a Nfa,
    mode: Mode,
    subsets: Interner<Subset>,
    /// For each node, the last closure that reached it.
    seen_in: Vec<usize>,
    closures: usize,
    /// Threads followed and pebbles placed: what the limit on transitions counts.
    work: usize,
}

/// State 0 is the entry. With assertions it looks back at the letter before the head.
pub(super) fn determinize(nfa: &Nfa, mode: Mode, limit: Limit) -> Result<Automaton, Error> {
    let symbols = symbols(nfa);
    let mut builder = Builder {
        nfa,
        mode,
        subsets: Interner::default(),
        seen_in: vec![0; nfa.nodes.len()],
        closures: 0,
        work: 0,
    };
    let mut states = Vec::new();
    if nfa.looks.is_empty() {
        builder.state(Side::default(), Vec::new(), true);
    } else {
        let enter =
            |symbol: &Symbol| effect(Vec::new(), builder.state(symbol.side, Vec::new(), true));
        states.push(state(Direction::Backward, &symbols, symbols.iter().map(enter).collect()));
    }
    let first = states.len();
    while let Some(subset) = builder.subsets.values().get(states.len() - first).cloned() {
        let mut closures = BTreeMap::new();
        let step = |symbol: &Symbol| {
            let threads = closures
                .entry(symbol.side)
                .or_insert_with(|| builder.closure(&subset, symbol.side));
            let effect = builder.step(threads, symbol);
            limit.check("a regex's automaton", builder.subsets.values().len(), builder.work)?;
            Ok(effect)
        };
        let effects = symbols.iter().map(step).collect::<Result<_, _>>()?;
        states.push(state(Direction::Forward, &symbols, effects));
    }
    let places = states.iter().flat_map(|state| &state.arms).flat_map(|arm| &arm.effect.places);
    let pebbles = places.map(|place| place.0).fold(nfa.tags, usize::max);
    Ok(Automaton {
        reads: nfa.alphabet,
        writes: nfa.alphabet,
        letters: nfa.alphabet.values(),
        pebbles,
        states,
    })
}

fn effect(places: Vec<(usize, usize)>, next: Next) -> Effect {
    Effect { places, writes: Vec::new(), next, is_watched: false }
}

fn state(facing: Direction, symbols: &[Symbol], effects: Vec<Effect>) -> State {
    let mut letters = BTreeMap::<Effect, LetterSet>::new();
    for (symbol, effect) in symbols.iter().zip(effects) {
        let reads = letters.entry(effect).or_default();
        *reads = reads.union(&symbol.reads);
    }
    let arms =
        letters.into_iter().map(|(effect, reads)| Arm { effect, reads, guard: Guard::always() });
    State { facing, arms: arms.collect(), sweeps: Vec::new() }
}

fn symbols(nfa: &Nfa) -> Vec<Symbol> {
    let word = |regex: &str| match regex_syntax::parse(regex).map(|hir| hir.into_kind()) {
        Ok(HirKind::Class(class)) => class_letters(&class),
        _ => Ranges::default(),
    };
    let looks = nfa.looks;
    let [newline, carriage_return, ascii_words, words] = [
        looks.contains_anchor_line().then(|| Ranges::single(b'\n'.into())),
        looks.contains_anchor_crlf().then(|| Ranges::single(b'\r'.into())),
        looks.contains_word_ascii().then(|| word(r"(?-u)\w")),
        looks.contains_word_unicode().then(|| word(r"\w")),
    ]
    .map(Option::unwrap_or_default);
    let classes =
        nfa.classes.values().iter().chain([&newline, &carriage_return, &ascii_words, &words]);
    let parts = nfa.alphabet.values().partition(classes);
    let symbol = |part: Ranges| {
        let [is_newline, is_return, is_ascii_word, is_word] =
            [&newline, &carriage_return, &ascii_words, &words].map(|set| part.is_subset(set));
        let side = Side { is_edge: false, is_newline, is_return, is_ascii_word, is_word };
        Symbol { sample: part.first(), reads: LetterSet::from_plain(part), side }
    };
    let end = Symbol {
        reads: LetterSet::end(),
        sample: None,
        side: Side { is_edge: true, ..Side::default() },
    };
    parts.into_iter().map(symbol).chain([end]).collect()
}

fn holds(look: Look, before: Side, after: Side) -> bool {
    let (ascii, unicode) =
        ((before.is_ascii_word, after.is_ascii_word), (before.is_word, after.is_word));
    match look {
        Look::Start => before.is_edge,
        Look::End => after.is_edge,
        Look::StartLF => before.is_edge || before.is_newline,
        Look::EndLF => after.is_edge || after.is_newline,
        Look::StartCRLF => {
            before.is_edge || before.is_newline || (before.is_return && !after.is_newline)
        }
        Look::EndCRLF => {
            after.is_edge || after.is_return || (after.is_newline && !before.is_return)
        }
        Look::WordAscii => ascii.0 != ascii.1,
        Look::WordAsciiNegate => ascii.0 == ascii.1,
        Look::WordUnicode => unicode.0 != unicode.1,
        Look::WordUnicodeNegate => unicode.0 == unicode.1,
        Look::WordStartAscii => ascii == (false, true),
        Look::WordEndAscii => ascii == (true, false),
        Look::WordStartUnicode => unicode == (false, true),
        Look::WordEndUnicode => unicode == (true, false),
        Look::WordStartHalfAscii => !ascii.0,
        Look::WordEndHalfAscii => !ascii.1,
        Look::WordStartHalfUnicode => !unicode.0,
        Look::WordEndHalfUnicode => !unicode.1,
    }
}

impl Builder<'_> {
    fn state(&mut self, before: Side, threads: Vec<Thread>, attempts: bool) -> Next {
        let first = usize::from(!self.nfa.looks.is_empty());
        Next::State(
            first + self.subsets.intern(Subset { before, threads, attempts }),
            Direction::Forward,
        )
    }

    /// The threads that wait for a letter, in order, up to and with the first that has matched.
    fn closure(&mut self, subset: &Subset, after: Side) -> Vec<Thread> {
        self.closures += 1;
        let mut attempt =
            Thread { node: self.nfa.start, tags: vec![Register::Unset; self.nfa.tags] };
        if self.mode == Mode::Search {
            attempt.tags[START] = Register::Head;
        }
        let mut pending: Vec<_> = subset
            .attempts
            .then_some(attempt)
            .into_iter()
            .chain(subset.threads.iter().rev().cloned())
            .collect();
        let mut threads = Vec::new();
        while let Some(Thread { node, mut tags }) = pending.pop() {
            self.work += 1;
            if std::mem::replace(&mut self.seen_in[node], self.closures) == self.closures {
                continue;
            }
            match &self.nfa.nodes[node] {
                Node::Class(..) => threads.push(Thread { node, tags }),
                Node::Look(look, node) => pending.extend(
                    holds(*look, subset.before, after).then_some(Thread { node: *node, tags }),
                ),
                Node::Tag(tag, node) => {
                    tags[*tag] = Register::Head;
                    pending.push(Thread { node: *node, tags });
                }
                Node::Choice(nodes) => pending
                    .extend(nodes.iter().rev().map(|&node| Thread { node, tags: tags.clone() })),
                Node::Match(_) if self.mode == Mode::Whole && !after.is_edge => {}
                Node::Match(_) => {
                    if tags[END] == Register::Unset {
                        tags[END] = Register::Head;
                    }
                    threads.push(Thread { node, tags });
                    break;
                }
            }
        }
        threads
    }

    /// What happens on `symbol`, given the closure.
    fn step(&mut self, threads: &[Thread], symbol: &Symbol) -> Effect {
        let (nfa, mut alive, mut matched) = (self.nfa, Vec::new(), None);
        for thread in threads {
            match nfa.nodes[thread.node] {
                Node::Class(class, node)
                    if symbol
                        .sample
                        .is_some_and(|letter| nfa.classes.values()[class].contains(letter)) =>
                {
                    alive.push(Thread { node, tags: thread.tags.clone() });
                }
                Node::Match(arm) => matched = Some((arm, thread)),
                _ => {}
            }
        }
        self.work += 1 + alive.len() + threads.len() / 64;
        if alive.is_empty() {
            let Some((arm, Thread { tags, .. })) = matched else {
                let gave_up_at = (self.mode == Mode::Search).then_some((START + 1, HEAD));
                return effect(gave_up_at.into_iter().collect(), Next::Exit(nfa.arms));
            };
            // Both ends of a group that took no part go to one place, which makes it empty.
            let tags = tags.iter().enumerate().skip(usize::from(self.mode != Mode::Search));
            return effect(
                tags.map(|(tag, register)| (tag + 1, register.pebble(nfa.tags))).collect(),
                Next::Exit(arm),
            );
        }
        alive.extend(matched.map(|(_, thread)| thread.clone()));
        // Of two threads at one node, the later can never win.
        self.closures += 1;
        alive.retain(|thread| {
            std::mem::replace(&mut self.seen_in[thread.node], self.closures) != self.closures
        });

        // Registers are numbered as they appear, so that there are only so many states.
        let mut sources = Interner::default();
        for register in alive
            .iter_mut()
            .flat_map(|thread| &mut thread.tags)
            .filter(|register| **register != Register::Unset)
        {
            *register = Register::Held(sources.intern(*register));
        }
        let places = in_sequence(sources.values(), nfa.tags);
        self.work += places.len();
        effect(
            places,
            self.state(symbol.side, alive, self.mode == Mode::Search && matched.is_none()),
        )
    }
}
