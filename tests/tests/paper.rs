//! The figures and worked examples of sections 2 and 4 of the paper, and a counterexample to each
//! construction that is printed wrongly there. `docs/theory.md` lists the corrections.

use revpeb::{Transducer, transducer};
use revpeb_codegen::algebra::{self, Error, Limit, generators};
use revpeb_codegen::alphabet::Alphabet::Char;
use revpeb_codegen::alphabet::{Letter, LetterSet, Tag};
use revpeb_codegen::machine::{Action, Guard, Machine, Move, StateId, Transition};
use revpeb_testkit::{apply, configurations, machine, words_up_to};

transducer! { include "tests/figures.peb"; }

fn figure(name: &str) -> Machine {
    machine(&format!("{}\nmachine Chosen: char = {name};", include_str!("figures.peb")))
}

fn compose(f: &Machine, g: &Machine) -> Machine {
    algebra::compose(f, g, Limit::default()).unwrap()
}

/// By the symbolic check, and by trying every configuration on the shortest words.
#[track_caller]
fn assert_reversible(machine: &Machine) {
    assert!(machine.is_reversible());
    for word in words_up_to("a!", if machine.pebbles() > 3 { 1 } else { 2 }) {
        assert_eq!(configurations::determinisms(machine, &Char.letters(&word)), (true, true));
    }
}

/// `product` is reversible, and does what `stages` do in turn.
#[track_caller]
fn assert_composes(product: &Machine, stages: &[&Machine]) {
    assert_reversible(product);
    for word in words_up_to("ab!", 3) {
        let expected = stages.iter().try_fold(word.clone(), |word, stage| apply(stage, &word));
        assert_eq!(apply(product, &word), expected, "on {word:?}");
    }
}

#[test]
fn squaring_marks_letter_i_of_copy_i() {
    let word = Char.letters("abc");
    let letter = |copy, index: usize| {
        if copy == index { word[index].tagged(Tag::marked()) } else { word[index] }
    };
    let expected: Vec<Letter> =
        (0..3).flat_map(|copy| (0..3).map(move |index| letter(copy, index))).collect();
    // The caption says that q3 may move either way.
    for squaring in [figure("Squaring"), figure("SquaringLeftward"), generators::square(Char)] {
        assert_reversible(&squaring);
        assert_eq!((squaring.states().len(), squaring.pebbles()), (6, 1));
        assert_eq!(squaring.run(&word).as_ref(), Ok(&expected));
        assert_eq!(squaring.run(&[]), Ok(Vec::new()));
    }
}

#[test]
fn all_prefixes_in_reverse() {
    assert_reversible(&figure("Prefixes"));
    assert_eq!(apply(&figure("Prefixes"), "abb").unwrap(), "a!ba!bba!");
    assert_eq!(Prefixes::apply("abb").unwrap(), "a!ba!bba!");
}

#[test]
fn iterated_reverse() {
    for iterated in [figure("IteratedReverse"), generators::reverse_each(Char, &'!'.into())] {
        assert_reversible(&iterated);
        for word in words_up_to("ab!", 5) {
            let fields: Vec<String> =
                word.split('!').map(|field| field.chars().rev().collect()).collect();
            assert_eq!(apply(&iterated, &word).unwrap(), fields.join("!"));
            assert_eq!(IteratedReverse::apply(&word).unwrap(), fields.join("!"));
        }
    }
}

#[test]
fn the_tape_is_a_circle_and_a_pebble_may_test_for_itself() {
    assert_eq!(LastAndFirst::apply("abcd").unwrap(), "da");
    assert_eq!(Heights::apply("").unwrap(), "012");
}

#[test]
fn reversal_of_the_identity() {
    let reversed = algebra::reverse(&generators::identity(Char), Limit::default()).unwrap();
    assert_eq!(apply(&reversed, "abac").unwrap(), "caba");
}

#[test]
fn worked_example_of_simple_composition() {
    let product = compose(&figure("SquareBang"), &figure("IteratedReverse"));
    assert_eq!(apply(&figure("SquareBang"), "bcd").unwrap(), "!cdb!dbc!");
    // The paper prints `!bdc!cdb`.
    assert_eq!(apply(&product, "bcd").unwrap(), "!bdc!cbd!");
    assert_eq!(WorkedExample::apply("bcd").unwrap(), "!bdc!cbd!");

    let run = configurations::run(&product, &Char.letters("bcd"));
    let run: Vec<_> = run
        .iter()
        .map(|at| (product.name(at.state).unwrap(), at.pebbles.first().copied(), at.head))
        .collect();
    let fragment = [
        ("sync(q4,q1)", Some(2), 2),
        ("seek(q4,q2)", Some(2), 1),
        ("sync(q4,q2)", Some(2), 1),
        ("seek(q4,q2)", Some(2), 0),
        ("seek(q3,q2)", Some(2), 3),
        ("seek(q3,q2)", Some(2), 2),
        ("seek(q1,q2)", None, 1),
        ("seek(q5,q2)", Some(1), 0),
        ("seek(q4,q2)", Some(1), 3),
        ("sync(q4,q2)", Some(1), 3),
        ("seek(q4,q2)", Some(1), 2),
        ("sync(q4,q2)", Some(1), 2),
        ("seek(q4,q2)", Some(1), 1),
    ];
    assert!(run.windows(fragment.len()).any(|window| window == fragment), "{run:?}");
}

#[test]
fn gadgets_push_and_pop_a_configuration() {
    let product = compose(&figure("SquareBang"), &figure("SquareBang"));
    let run = configurations::run(&product, &Char.letters("abc"));
    let phase = |index: usize| &product.name(run[index].state).unwrap()[..4];
    let (mut drops, mut lifts) = (0, 0);
    for entry in (1..run.len())
        .filter(|&index| phase(index - 1) == "sync" && ["drop", "lift"].contains(&phase(index)))
    {
        let exit = (entry..).find(|&index| phase(index) == "sync").unwrap();
        let (low, high) = if phase(entry) == "drop" {
            (&run[entry - 1], &run[exit])
        } else {
            (&run[exit], &run[entry - 1])
        };
        assert_eq!(high.pebbles, [&low.pebbles[..], &[low.head], &low.pebbles].concat());
        assert_eq!(high.head, low.head);
        *if phase(entry) == "drop" { &mut drops } else { &mut lifts } += 1;
    }
    assert_eq!((drops, lifts), (9, 9));
}

#[test]
fn products_have_the_promised_pebbles_and_no_more_states_than_the_printed_route() {
    let (square, prefixes, mirror) =
        (figure("SquareBang"), figure("Prefixes"), generators::reverse(Char));
    let (iterated, twice) = (figure("IteratedReverse"), compose(&square, &square));
    for (f, g, pebbles, states) in [
        (&prefixes, &mirror, 1, 18),
        (&square, &iterated, 1, 34),
        (&square, &square, 3, 46),
        (&prefixes, &prefixes, 3, 56),
        (&mirror, &iterated, 0, 22),
        (&twice, &square, 7, 239),
        (&square, &twice, 7, 252),
    ] {
        let product = compose(f, g);
        assert_eq!(product.pebbles(), pebbles);
        assert!(product.states().len() <= states, "{} > {states}", product.states().len());
        assert_composes(&product, &[f, g]);
    }
}

#[test]
fn every_triple_composes_under_both_bracketings() {
    let [square, prefixes, iterated] = ["SquareBang", "Prefixes", "IteratedReverse"].map(figure);
    let stages =
        [square, prefixes, iterated, generators::reverse(Char), generators::identity(Char)];
    for code in 0..125 {
        let [f, g, h] = [1, 5, 25].map(|unit| &stages[code / unit % 5]);
        for product in [compose(&compose(f, g), h), compose(f, &compose(g, h))] {
            assert!(product.is_reversible());
            for word in ["", "a", "!b"] {
                let expected =
                    [f, g, h].iter().try_fold(word.to_owned(), |word, stage| apply(stage, &word));
                assert_eq!(apply(&product, word), expected);
            }
        }
    }
}

#[test]
fn a_two_way_reader_needs_a_reversible_writer() {
    let (forgetful, limit) = (figure("FromFirstBang"), Limit::default());
    let refused = algebra::compose(&forgetful, &generators::reverse(Char), limit);
    assert!(matches!(refused, Err(Error::NotReversible(_))));
    assert!(matches!(algebra::reverse(&forgetful, limit), Err(Error::NotReversible(_))));
    let product = compose(&forgetful, &figure("SquareBang"));
    assert!(product.is_deterministic());
    assert_eq!(apply(&product, "x!ab").unwrap(), "!ba!");
}

mod errata {
    use super::*;

    fn constant(text: &str) -> Machine {
        generators::literal(Char, Char, text)
    }

    /// Writes `aa` from one state, at two stack heights.
    fn two_heights(first_guard: Guard) -> Machine {
        let (mut builder, on_end) =
            (Machine::builder(Char, Char), |to| Transition::new(LetterSet::end(), to));
        let [p, q] = ["p", "q"].map(|name| builder.state(name, Move::Stay));
        builder.add(StateId::START, on_end(p).when(first_guard)).add(p, on_end(q).writing(['a']));
        builder
            .add(q, on_end(p).doing(Action::Drop(1)))
            .add(q, on_end(StateId::ACCEPT).doing(Action::Lift(1)));
        builder.build().unwrap()
    }

    #[test]
    fn reversal_reverses_each_output_too() {
        assert_eq!(
            apply(&algebra::reverse(&constant("ab"), Limit::default()).unwrap(), "").unwrap(),
            "ba"
        );
    }

    #[test]
    fn the_first_transition_keeps_its_output() {
        assert_eq!(
            apply(&compose(&constant("ab"), &generators::identity(Char)), "").unwrap(),
            "ab"
        );
    }

    #[test]
    fn the_first_transition_may_need_its_guard() {
        assert_eq!(configurations::determinisms(&two_heights(Guard::always()), &[]), (true, false));
        let (f, g) = (two_heights(Guard::not_at(1)), generators::reverse(Char));
        assert_composes(&compose(&f, &g), &[&f, &g]);
    }

    #[test]
    fn the_reader_may_have_several_first_transitions() {
        let mut builder = Machine::builder(Char, Char);
        for (guard, output) in [(Guard::at(1), 'x'), (Guard::not_at(1), 'y')] {
            builder.add(
                StateId::START,
                Transition::new(LetterSet::end(), StateId::ACCEPT).when(guard).writing([output]),
            );
        }
        let (f, g) = (generators::identity(Char), builder.build().unwrap());
        assert_composes(&compose(&f, &g), &[&f, &g]);
    }

    #[test]
    fn the_size_bound_counts_the_prepared_machines() {
        let states =
            compose(&constant(&"a".repeat(10)), &generators::identity(Char)).states().len();
        assert!(2 * 2 * 3 < states && states <= 2 * (2 + 9) * (3 + 1), "{states}");
    }

    #[test]
    fn the_product_rejects_where_the_reader_never_looks() {
        let only_empty =
            machine("machine M: char { start { end => goto q; } right q { end => accept; } }");
        let drops_and_accepts = two_heights(Guard::not_at(1));
        for g in [constant("x"), drops_and_accepts] {
            let product = compose(&only_empty, &g);
            assert!(apply(&product, "").is_some() && apply(&product, "a").is_none());
        }
    }

    #[test]
    fn the_move_after_a_drop_or_lift_reads_the_same_letter() {
        let squaring = figure("SquareBang");
        let separated = algebra::separate_moves(&squaring, Limit::default()).unwrap();
        assert_composes(&separated, &[&squaring]);
        assert_eq!(separated.states().len(), 8);
    }

    #[test]
    fn the_head_is_compared_with_the_right_frame() {
        assert_eq!(
            apply(&compose(&figure("Prefixes"), &figure("SquareBang")), "a").unwrap(),
            "!!a!"
        );
    }

    #[test]
    fn two_frames_are_compared_pebble_by_pebble() {
        assert_eq!(
            apply(&compose(&figure("Prefixes"), &figure("TwoOnTheLast")), "a").unwrap(),
            "="
        );
    }

    #[test]
    fn a_negated_comparison_falls_into_disjoint_cases() {
        let square = figure("SquareBang");
        assert_composes(&compose(&square, &square), &[&square, &square]);
        assert_eq!(SquareSquare::apply("ab").unwrap(), "!ba!!!a!!b!!!ba!");
    }

    #[test]
    fn the_last_state_of_the_lift_gadget_stays() {
        assert_eq!(
            apply(&compose(&generators::identity(Char), &figure("SquareBang")), "a").unwrap(),
            "!"
        );
    }

    /// The printed gadget gives the right outputs here. Only its reversibility fails.
    #[test]
    fn frames_of_two_heights_leave_the_lift_gadget_apart() {
        let (f, g, h) =
            (two_heights(Guard::not_at(1)), figure("SquareBang"), generators::reverse(Char));
        let product = compose(&f, &g);
        assert_composes(&product, &[&f, &g]);
        assert_composes(&compose(&product, &h), &[&f, &g, &h]);
    }
}
