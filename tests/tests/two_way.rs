//! Appendix A of the paper: both conversions, against an interpreter for the straight tape.

use std::collections::{BTreeSet, HashSet};

use proptest::prelude::*;
use revpeb_codegen::algebra::two_way::{Cell, Edge, TwoWay, from_two_way, to_two_way};
use revpeb_codegen::algebra::{Error, Limit, generators};
use revpeb_codegen::alphabet::Alphabet::Char;
use revpeb_codegen::alphabet::{Letter, LetterSet};
use revpeb_codegen::machine::{Configuration, Machine, Move, StateId, Transition};
use revpeb_testkit::configurations::outputs;
use revpeb_testkit::property::{assert_keeps_determinisms, blueprint, property};
use revpeb_testkit::{Flaw, Rng, machine};

const LONGEST: usize = 6;

/// What `edge` writes on `letter`, by way of a machine that has only that output.
fn written(edge: &Edge, letter: Option<Letter>) -> Vec<Letter> {
    let mut builder = Machine::builder(Char, Char);
    let on_it = builder.state("on_it", Move::Right);
    let reads = letter.map_or_else(LetterSet::end, LetterSet::from);
    builder.add(on_it, Transition::new(reads, on_it).writing(edge.writes.clone()));
    let at = Configuration { state: on_it, head: usize::from(letter.is_some()), pebbles: vec![] };
    builder.build().unwrap().successors(&at, letter.as_slice()).remove(0).1
}

/// The edges that can be taken in `state` at `head`, each with where the head goes. Position 0 is
/// the left end.
fn steps<'a>(
    t: &'a TwoWay,
    word: &'a [Letter],
    state: StateId,
    head: usize,
) -> impl Iterator<Item = (&'a Edge, usize)> {
    let reads = move |edge: &&Edge| match &edge.reads {
        Cell::LeftEnd => head == 0,
        Cell::RightEnd => head == word.len() + 1,
        Cell::Letter(set) => {
            word.get(head.wrapping_sub(1)).is_some_and(|&letter| set.contains(letter))
        }
    };
    let edges = t.edges().iter().filter(move |edge| edge.source == state).filter(reads);
    edges.filter_map(move |edge| {
        Some((edge, if t.moves_right(edge.target) { head + 1 } else { head.checked_sub(1)? }))
    })
}

fn straight_outputs(t: &TwoWay, word: &[Letter]) -> BTreeSet<Vec<Letter>> {
    let (mut seen, mut pending) = (HashSet::new(), vec![(StateId::START, 0, Vec::new())]);
    while let Some((state, head, output)) = pending.pop() {
        for (edge, next) in steps(t, word, state, head) {
            let longer = (
                edge.target,
                next,
                [output.clone(), written(edge, word.get(head.wrapping_sub(1)).copied())].concat(),
            );
            if longer.2.len() <= LONGEST && seen.insert(longer.clone()) {
                pending.push(longer);
            }
        }
    }
    seen.into_iter()
        .filter(|end| (end.0, end.1) == (StateId::ACCEPT, word.len() + 2))
        .map(|end| end.2)
        .collect()
}

fn is_reversible_on(t: &TwoWay, word: &[Letter]) -> bool {
    let mut entered = HashSet::new();
    t.states().flat_map(|state| (0..word.len() + 2).map(move |head| (state, head))).all(
        |(state, head)| {
            let steps: Vec<_> = steps(t, word, state, head).collect();
            steps.len() <= 1
                && steps.iter().all(|(edge, next)| entered.insert((edge.target, *next)))
        },
    )
}

#[test]
fn from_the_circle_and_back() {
    property(
        150,
        blueprint(&[Flaw::None, Flaw::Rejects, Flaw::Loops, Flaw::Guesses], 0),
        |blueprint, words| {
            let f = blueprint.machine();
            let straight = to_two_way(&f, Limit::default()).unwrap();
            let back = from_two_way(&straight).unwrap();
            assert!(
                straight.states().len() <= 4 * f.states().len()
                    && back.states().len() == straight.states().len()
            );
            assert!(!f.is_reversible() || is_reversible_on(&straight, &Char.letters("abéz")));
            if f.is_deterministic() {
                assert_keeps_determinisms(&back, &[&f]);
                words.compare(&back, |word| f.run(word).ok());
            }
            words.each(|word| {
                let expected = outputs(&f, word, LONGEST);
                assert_eq!(straight_outputs(&straight, word), expected);
                !expected.is_empty()
            });
        },
    );
}

/// Any edges at all, those that fall off the tape or can never be taken included.
#[test]
fn from_any_two_way_transducer() {
    property(60, any::<u64>(), |seed, words| {
        let (mut rng, mut t) = (Rng::with_seed(seed), TwoWay::new(Char, Char));
        let inner = [true, true, false].map(|moves_right| t.state(moves_right));
        let [sources, targets] =
            [StateId::START, StateId::ACCEPT].map(|outer| [&inner[..], &[outer]].concat());
        for _ in 0..50 {
            let cells = [
                Cell::LeftEnd,
                Cell::RightEnd,
                Cell::Letter('a'.into()),
                Cell::Letter(LetterSet::any(Char)),
            ];
            let writes =
                rng.choice(['x', 'y']).filter(|_| rng.bool()).into_iter().map(Into::into).collect();
            let (source, target) = (sources[rng.usize(..4)], targets[rng.usize(..4)]);
            t.add(Edge { source, reads: rng.choice(cells).unwrap(), writes, target });
        }
        let circular = from_two_way(&t).unwrap();
        words.each(|word| {
            let expected = if word.len() < 3 { straight_outputs(&t, word) } else { return true };
            assert_eq!(outputs(&circular, word, LONGEST), expected);
            !expected.is_empty()
        });
    });
}

#[test]
fn errata_edges_that_can_never_be_taken_stay_dead() {
    let dead_start =
        machine("machine M: char { start { 'a' => goto p; } right p { end => accept; } }");
    assert!(
        straight_outputs(&to_two_way(&dead_start, Limit::default()).unwrap(), &Char.letters("a"))
            .is_empty()
    );

    let mut t = TwoWay::new(Char, Char);
    let [p, r] = [true; 2].map(|moves_right| t.state(moves_right));
    for (source, reads, target) in [
        (StateId::START, Cell::LeftEnd, p),
        (p, Cell::LeftEnd, r),
        (r, Cell::RightEnd, StateId::ACCEPT),
    ] {
        t.add(Edge { source, reads, writes: Vec::new(), target });
    }
    assert!(from_two_way(&t).unwrap().run(&[]).is_err());
}

#[test]
fn pebbles_are_refused() {
    assert!(matches!(
        to_two_way(&generators::square(Char), Limit::default()),
        Err(Error::Unsuitable(_))
    ));
}
