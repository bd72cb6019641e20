//! Random machines that are lively: purely random ones accept nothing.
//!
//! For each letter, the transitions are a permutation of the pairs of a state and a pebble
//! situation. Every configuration then lies on a cycle. One cycle is cut open on the endmarker, with
//! the start at one end and the accept state at the other, so the machine is reversible and accepts
//! every word. A [`Flaw`] spoils that.

use revpeb_codegen::alphabet::{Alphabet, LetterSet, Piece};
use revpeb_codegen::machine::{Action, Guard, Machine, Move, StateId, Transition};

use crate::{Rng, pick, type_name};

/// What is done to a machine that is reversible and accepts every word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    /// Nothing.
    None,
    /// Transitions are deleted, so that it rejects some words. It stays reversible.
    Rejects,
    /// Transitions are redirected, so that it may loop. It stays deterministic.
    Loops,
    /// Transitions are added, so that it has a choice.
    Guesses,
}

/// Where each pebble lies: 0 under the head, and 1 or 2 for other positions.
type Situation = &'static [u8];

/// The situations that drops and lifts lead between. Each is one pebble higher than the last.
const LADDERS: [&[Situation]; 5] =
    [&[&[], &[0], &[0, 0]], &[&[1], &[1, 0]], &[&[0, 1]], &[&[1, 1]], &[&[1, 2]]];

/// The start state as a source, and the accept state as a target.
const OUTSIDE: usize = usize::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Class {
    End,
    A,
    B,
    /// `é`, or its first byte.
    Wide,
    Other,
}

#[derive(Clone, Copy, Debug)]
enum Writes {
    Copy,
    Text(&'static str),
    Next,
    CopyThen(&'static str),
    Hex,
}

#[derive(Clone, Debug)]
struct Edge {
    source: usize,
    class: Class,
    situation: Situation,
    action: Action,
    writes: Writes,
    target: usize,
}

/// A machine that can be built through the API or written as a description.
#[derive(Clone, Debug)]
pub struct Blueprint {
    alphabet: Alphabet,
    pebbles: usize,
    flaw: Flaw,
    moves: Vec<Move>,
    edges: Vec<Edge>,
}

impl Blueprint {
    /// A machine with `states` states beside start and accept, and up to two pebbles.
    pub fn new(
        rng: &mut Rng,
        alphabet: Alphabet,
        states: usize,
        pebbles: usize,
        flaw: Flaw,
    ) -> Self {
        let directions = [Move::Left, Move::Left, Move::Right, Move::Right, Move::Stay];
        let moves = (0..states).map(|_| pick(rng, &directions)).collect();
        let mut blueprint = Self { alphabet, pebbles, flaw, moves, edges: Vec::new() };
        let mut shape = rng.fork();
        for class in [Class::End, Class::A, Class::B, Class::Wide, Class::Other] {
            // Letters that share a permutation make wide loops.
            if class == Class::A || rng.u8(..3) == 0 {
                shape = rng.fork();
            }
            let mut shape = shape.clone();
            for ladder in LADDERS {
                let ladder: Vec<_> =
                    ladder.iter().copied().filter(|rung| rung.len() <= pebbles).collect();
                blueprint.permute(&mut shape, rng, class, &ladder);
            }
        }
        for _ in 0..1 + blueprint.edges.len() / 40 {
            let (index, target) = (rng.usize(..blueprint.edges.len()), rng.usize(..states));
            let edge = blueprint.edges[index].clone();
            match flaw {
                _ if edge.source == OUTSIDE || edge.target == OUTSIDE => {}
                Flaw::None => {}
                Flaw::Rejects => _ = blueprint.edges.swap_remove(index),
                Flaw::Loops => blueprint.edges[index].target = target,
                Flaw::Guesses => {
                    blueprint.edges.push(Edge { target, writes: Writes::Text("b"), ..edge })
                }
            }
        }
        blueprint
    }

    /// This machine with every left move made a right move.
    pub fn one_way(mut self) -> Self {
        self.moves
            .iter_mut()
            .filter(|motion| **motion == Move::Left)
            .for_each(|motion| *motion = Move::Right);
        self
    }

    fn permute(&mut self, shape: &mut Rng, rng: &mut Rng, class: Class, ladder: &[Situation]) {
        // As many transitions go up from each rung as come down to it.
        let mut arrivals = vec![Vec::new(); ladder.len()];
        let mut came_up = 0;
        for rung in 0..ladder.len() {
            let mut sources: Vec<_> = (0..self.moves.len()).collect();
            shape.shuffle(&mut sources);
            let going_up = if rung + 1 < ladder.len() {
                shape.usize(..=(sources.len() - came_up).min(2))
            } else {
                0
            };
            sources.extend((class == Class::End && ladder[rung].is_empty()).then_some(OUTSIDE));
            for (rank, source) in sources.into_iter().enumerate() {
                let to = if rank < came_up {
                    rung - 1
                } else {
                    rung + usize::from(rank < came_up + going_up)
                };
                arrivals[to].push((source, rung));
            }
            came_up = going_up;
        }
        for (rung, arriving) in arrivals.into_iter().enumerate() {
            let mut targets: Vec<_> =
                (0..self.moves.len()).chain([OUTSIDE]).take(arriving.len()).collect();
            shape.shuffle(&mut targets);
            for (rank, &(source, from)) in arriving.iter().enumerate() {
                let own = targets.iter().position(|&target| target == source).unwrap_or(rank);
                if from == rung && class != Class::End && shape.bool() {
                    targets.swap(rank, own);
                }
            }
            if let Some(direct) = arriving
                .iter()
                .zip(&targets)
                .position(|(from, &to)| from.0 == OUTSIDE && to == OUTSIDE)
            {
                targets.swap(direct, (direct + 1) % arriving.len());
            }
            for ((source, from), target) in arriving.into_iter().zip(targets) {
                let action = match from.cmp(&rung) {
                    std::cmp::Ordering::Less => Action::Drop(ladder[rung].len()),
                    std::cmp::Ordering::Equal => Action::Keep,
                    std::cmp::Ordering::Greater => Action::Lift(ladder[from].len()),
                };
                let usual = pick(shape, &[Writes::Copy, Writes::Text("")]);
                let writes = self.writes(rng, class, usual);
                self.edges.push(Edge {
                    source,
                    class,
                    situation: ladder[from],
                    action,
                    writes,
                    target,
                });
            }
        }
    }

    fn writes(&self, rng: &mut Rng, class: Class, usual: Writes) -> Writes {
        let text = pick(rng, &["", "a", "b", "é", "ab"]);
        match (class, rng.u8(..12)) {
            (Class::End, _) | (_, 0) => Writes::Text(text),
            (Class::A | Class::B | Class::Wide, 1) => Writes::Next,
            (_, 2) => Writes::CopyThen(text),
            (Class::Wide, 3) => Writes::Hex,
            _ => usual,
        }
    }

    fn letters(&self, class: Class) -> (LetterSet, &'static str) {
        match class {
            Class::End => (LetterSet::end(), "end"),
            Class::A => ('a'.into(), "c @ 'a'"),
            Class::B => ('b'.into(), "c @ 'b'"),
            Class::Wide if self.alphabet == Alphabet::Char => ('é'.into(), "c @ 'é'"),
            Class::Wide => (0xc3.into(), r"c @ b'\xc3'"),
            Class::Other => {
                let named = [Class::A, Class::B, Class::Wide].map(|class| self.letters(class).0);
                let rest = named
                    .iter()
                    .fold(LetterSet::any(self.alphabet), |rest, set| rest.subtract(set));
                (
                    rest,
                    if self.alphabet == Alphabet::Char {
                        r#"c @ "[^abé]""#
                    } else {
                        r#"c @ r"[^ab\xc3]""#
                    },
                )
            }
        }
    }

    /// The guard that holds in exactly this situation.
    fn guard(&self, situation: Situation) -> Guard {
        let height = situation.len();
        let mut guard = if height < self.pebbles {
            Guard::apart(height + 1, height + 1)
        } else {
            Guard::always()
        };
        for (pebble, &place) in (1..).zip(situation) {
            guard = guard.and(&Guard::same(pebble, pebble));
            guard = guard.and(&if place == 0 { Guard::at(pebble) } else { Guard::not_at(pebble) });
        }
        match situation {
            [1, 1] => guard.and(&Guard::same(1, 2)),
            [1, 2] => guard.and(&Guard::apart(1, 2)),
            _ => guard,
        }
    }

    /// The machine, from the public builder.
    pub fn machine(&self) -> Machine {
        let mut builder = Machine::builder(self.alphabet, self.alphabet);
        let ids: Vec<_> = (0..)
            .zip(&self.moves)
            .map(|(n, &motion)| builder.state(&format!("q{n}"), motion))
            .collect();
        for edge in &self.edges {
            let text = |text| self.alphabet.letters(text).into_iter().map(Piece::from);
            let writes: Vec<_> = match edge.writes {
                Writes::Copy => vec![Piece::copy()],
                Writes::Text(literal) => text(literal).collect(),
                Writes::Next => vec![Piece::shifted(1)],
                Writes::CopyThen(literal) => {
                    [Piece::copy()].into_iter().chain(text(literal)).collect()
                }
                Writes::Hex => Piece::hex(false).into(),
            };
            let target = ids.get(edge.target).copied().unwrap_or(StateId::ACCEPT);
            let transition = Transition::new(self.letters(edge.class).0, target)
                .when(self.guard(edge.situation));
            let source = ids.get(edge.source).copied().unwrap_or(StateId::START);
            builder.add(source, transition.doing(edge.action).writing(writes));
        }
        builder.build().expect("a blueprint keeps the rules")
    }

    /// The machine, as an item of a description.
    pub fn item(&self, name: &str) -> String {
        let promise = match self.flaw {
            Flaw::None | Flaw::Rejects => "pub reversible",
            Flaw::Loops => "pub",
            Flaw::Guesses => "nondeterministic",
        };
        let arms = |state| {
            self.edges
                .iter()
                .filter(|edge| edge.source == state)
                .map(|edge| self.arm(edge))
                .collect::<String>()
        };
        let mut states = format!("    start {{\n{}    }}\n", arms(OUTSIDE));
        for (state, motion) in self.moves.iter().enumerate() {
            states += &format!(
                "    {} q{state} {{\n{}    }}\n",
                format!("{motion:?}").to_lowercase(),
                arms(state)
            );
        }
        format!(
            "#[allow(unused)]\n{promise} machine {name}: {} {{\n{states}}}\n",
            type_name(self.alphabet)
        )
    }

    fn arm(&self, edge: &Edge) -> String {
        let action = match edge.action {
            Action::Keep => String::new(),
            Action::Drop(pebble) => format!("drop(p{pebble}), "),
            Action::Lift(pebble) => format!("lift(p{pebble}), "),
        };
        let pieces = match edge.writes {
            Writes::Copy => "c".to_owned(),
            Writes::Text(text) => format!("{text:?}"),
            Writes::Next => "c + 1".to_owned(),
            Writes::CopyThen(text) => format!("c, {text:?}"),
            Writes::Hex => "hex(c)".to_owned(),
        };
        let target = if edge.target == OUTSIDE {
            "accept".to_owned()
        } else {
            format!("goto q{}", edge.target)
        };
        format!(
            "        {} if {} => {action}emit({pieces}), {target};\n",
            self.letters(edge.class).1,
            self.guard(edge.situation)
        )
    }
}
