//! Each construction against running its stages in turn, on random machines of 0 to 2 pebbles.

use std::cell::Cell;

use proptest::prelude::*;
use revpeb_codegen::algebra::{self, Error, Limit, generators};
use revpeb_codegen::alphabet::Alphabet::{Byte, Char};
use revpeb_codegen::alphabet::{LetterSet, Piece};
use revpeb_codegen::machine::{Action, Machine, Move, StateId, Transition};
use revpeb_testkit::property::{Words, assert_keeps_determinisms, blueprint, property};
use revpeb_testkit::{Blueprint, Flaw, Rng, configurations};

const REVERSIBLE: &[Flaw] = &[Flaw::None, Flaw::None, Flaw::Rejects];
const DETERMINISTIC: &[Flaw] = &[Flaw::None, Flaw::Rejects, Flaw::Loops];

fn check_composition(f: &Machine, g: &Machine, words: &Words) {
    let product = algebra::compose(f, g, Limit::default()).unwrap();
    assert_eq!(product.pebbles(), (f.pebbles() + 1) * (g.pebbles() + 1) - 1);
    assert_keeps_determinisms(&product, &[f, g]);
    words.compare(&product, |word| g.run(&f.run(word).ok()?).ok());
}

#[test]
fn the_checks_agree_with_a_search_of_all_configurations() {
    let flaws = &[Flaw::None, Flaw::None, Flaw::Rejects, Flaw::Loops, Flaw::Guesses];
    let verdicts = Cell::new([0; 3]);
    property(150, blueprint(flaws, 2), |blueprint, words| {
        let machine = algebra::trim(&blueprint.machine(), Limit::default()).unwrap();
        let search = |word| configurations::determinisms(&machine, &Char.letters(word));
        let (forward, backward) = search("abéz");
        assert_eq!(
            (machine.is_deterministic(), machine.backward_conflict().is_none()),
            (forward, backward)
        );
        let mut counts = verdicts.get();
        counts[usize::from(forward) + usize::from(forward && backward)] += 1;
        verdicts.set(counts);
        if forward {
            words.compare(&machine, |word| machine.run(word).ok());
        }
    });
    assert!(verdicts.get().iter().all(|&count| count >= 5), "{verdicts:?}");
}

#[test]
fn a_description_gives_the_machine_that_the_builder_gives() {
    property(100, blueprint(DETERMINISTIC, 2), |blueprint, words| {
        let built = blueprint.machine();
        words.compare(&revpeb_testkit::machine(&blueprint.item("M")), |word| built.run(word).ok());
    });
}

#[test]
fn trimming_and_separating_moves() {
    property(100, blueprint(DETERMINISTIC, 2), |f, words| {
        let f = f.machine();
        let trimmed = algebra::trim(&f, Limit::default()).unwrap();
        let separated = algebra::separate_moves(&f, Limit::default()).unwrap();
        assert!(separated.states().len() <= 3 * trimmed.states().len());
        for (_, transition) in separated.all_transitions() {
            assert!(
                transition.action == Action::Keep
                    || separated.motion(transition.target) == Move::Stay
            );
        }
        for result in [trimmed, separated] {
            assert_keeps_determinisms(&result, &[&f]);
            words.compare(&result, |word| f.run(word).ok());
        }
    });
}

#[test]
fn reversal() {
    property(100, blueprint(REVERSIBLE, 2), |f, words| {
        let f = f.machine();
        let reversed = algebra::reverse(&f, Limit::default()).unwrap();
        assert_keeps_determinisms(&reversed, &[&f]);
        words.compare(&reversed, |word| Some(f.run(word).ok()?.into_iter().rev().collect()));
    });
}

#[test]
fn concatenation() {
    property(100, (blueprint(DETERMINISTIC, 2), blueprint(REVERSIBLE, 2)), |(f, g), words| {
        let (f, g) = (f.machine(), g.machine());
        let both = algebra::concatenate(&f, &g, Limit::default()).unwrap();
        assert_keeps_determinisms(&both, &[&f, &g]);
        words.compare(&both, |word| Some([f.run(word).ok()?, g.run(word).ok()?].concat()));
    });
}

#[test]
fn simple_composition() {
    property(150, (blueprint(REVERSIBLE, 2), blueprint(DETERMINISTIC, 0)), |(f, g), words| {
        check_composition(&f.machine(), &g.machine(), words);
    });
}

#[test]
fn general_composition() {
    let small = |(f, g): &(Blueprint, Blueprint)| f.machine().pebbles() + g.machine().pebbles() < 4;
    let pairs = (blueprint(REVERSIBLE, 2), blueprint(DETERMINISTIC, 2)).prop_filter("size", small);
    property(100, pairs, |(f, g), words| check_composition(&f.machine(), &g.machine(), words));
}

#[test]
fn general_composition_of_two_pebbles_with_two() {
    let tiny = || {
        any::<u64>()
            .prop_map(|seed| Blueprint::new(&mut Rng::with_seed(seed), Char, 1, 2, Flaw::None))
    };
    property(20, (tiny(), tiny()), |(f, g), words| {
        check_composition(&f.machine(), &g.machine(), words)
    });
}

#[test]
fn composition_of_a_deterministic_machine_with_a_one_way_one() {
    property(100, (blueprint(DETERMINISTIC, 2), blueprint(REVERSIBLE, 1)), |(f, g), words| {
        check_composition(&f.machine(), &g.one_way().machine(), words);
    });
}

#[test]
fn utf8_agrees_with_std_and_composes_with_byte_machines() {
    let text: String =
        [0, 0x7f, 0x80, 0x7ff, 0x800, 0xd7ff, 0xe000, 0xffff, 0x1_0000, 0x10_ffff, 0xe9, 0x20ac]
            .into_iter()
            .filter_map(char::from_u32)
            .collect();
    assert_eq!(generators::utf8().run(&Char.letters(&text)), Ok(Byte.letters(&text)));
    let fields = generators::reverse_each(Byte, &(0x80..=0xa9u8).into());
    let product = algebra::compose(&generators::utf8(), &fields, Limit::default()).unwrap();
    assert_eq!(product.run(&Char.letters(&text)), fields.run(&Byte.letters(&text)));
}

#[test]
fn constructions_refuse_what_they_cannot_build() {
    let (square, limit) = (generators::square(Char), Limit::default());
    let too_large = algebra::compose(&square, &square, Limit::states(10)).unwrap_err();
    assert!(too_large.to_string().starts_with("composition reached 11 states"), "{too_large}");
    let mismatch = algebra::compose(&square, &generators::reverse(Byte), limit);
    assert_eq!(mismatch.unwrap_err(), Error::Alphabets(Char, Byte));

    let mut builder = Machine::builder(Char, Char);
    let accept = Transition::new(LetterSet::end(), StateId::ACCEPT);
    builder.add(StateId::START, accept.clone().doing(Action::Drop(8)));
    let eight = builder.build().unwrap();
    assert_eq!(algebra::compose(&eight, &eight, limit).unwrap_err(), Error::TooManyPebbles(80));

    let mut builder = Machine::builder(Char, Char);
    builder.add(StateId::START, accept.clone()).add(StateId::START, accept.writing(['x']));
    let guessing = builder.build().unwrap();
    assert!(matches!(algebra::compose(&square, &guessing, limit), Err(Error::NotDeterministic(_))));
}

#[test]
fn the_builder_refuses_what_no_machine_may_have() {
    let fault = |source: Option<StateId>, make: fn(StateId) -> Transition| {
        let mut builder = Machine::builder(Byte, Byte);
        let inner = builder.state("inner", Move::Right);
        builder.add(source.unwrap_or(inner), make(inner));
        builder.build().unwrap_err().to_string()
    };
    for (message, cause) in [
        (fault(Some(StateId::ACCEPT), |to| Transition::new('a', to)), "leaves the accept state"),
        (fault(None, |_| Transition::new('a', StateId::START)), "enters the start state"),
        (fault(None, |_| Transition::new('a', StateId::ACCEPT)), "accepts on a letter"),
        (fault(None, |to| Transition::new('a', to).doing(Action::Drop(0))), "pebble 0"),
        (fault(None, |to| Transition::new('a', to).doing(Action::Lift(64))), "at most 63 pebbles"),
        (fault(None, |to| Transition::new('€', to)), "outside the input alphabet"),
        (
            fault(None, |to| Transition::new(LetterSet::end(), to).writing([Piece::copy()])),
            "endmarker",
        ),
        (
            fault(None, |to| Transition::new('a', to).writing([Piece::shifted(-98)])),
            "outside the output alphabet",
        ),
    ] {
        assert!(message.contains(cause), "{message}");
    }
}
