//! Sections 3 and 5 of the paper, against searches of the configuration graph.

use std::cell::Cell;

use proptest::prelude::*;
use revpeb::{Transducer, transducer};
use revpeb_codegen::algebra::decomposition::{configurations as c_k, equalities, simulation};
use revpeb_codegen::algebra::{self, Error, Limit, generators};
use revpeb_codegen::alphabet::Alphabet::Char;
use revpeb_codegen::alphabet::{Letter, LetterSet, Piece};
use revpeb_codegen::machine::{Machine, Move, StateId, Transition};
use revpeb_testkit::configurations::{determinisms, outputs, relates};
use revpeb_testkit::property::{assert_keeps_determinisms, blueprint, property};
use revpeb_testkit::{Flaw, Rng, apply, items, machine, words_up_to};

const ANY: &[Flaw] = &[Flaw::None, Flaw::Rejects, Flaw::Loops, Flaw::Guesses];

/// Checks `chosen` against `relation` on one word, and says whether that is in the domain.
fn check_choice(relation: &Machine, chosen: &Machine, word: &[Letter]) -> bool {
    let output = chosen.run(word).ok();
    assert_eq!(output.is_some(), relates(relation, word, None), "domain, on {word:?}");
    assert!(
        output.as_ref().is_none_or(|output| relates(relation, word, Some(output))),
        "output, on {word:?}"
    );
    output.is_some()
}

#[test]
fn the_ten_examples() {
    // The smaller of two published routes' sizes, of which each may take four times as many.
    let references = [43, 27, 83, 9, 35, 88, 24, 10_154, 933, 2_777];
    let machines = items(include_str!("../corpus/machines/relations.peb"));
    assert_eq!(machines.len(), 2 * references.len());
    for ([relation, chosen], reference) in machines.as_chunks().0.iter().zip(references) {
        assert!(!relation.is_reversible() && chosen.states().len() <= 4 * reference);
        assert!(chosen.is_reversible() && chosen.pebbles() == relation.pebbles());
        assert_eq!(determinisms(chosen, &Char.letters("ab")), (true, true));
        let words = words_up_to("ab", 5).into_iter().chain(words_up_to("ab,", 3));
        assert!(
            words.filter(|word| check_choice(relation, chosen, &Char.letters(word))).count() >= 30
        );
    }
}

#[test]
fn random_machines_uniformize() {
    let (built, refused) = (Cell::new([0; 3]), Cell::new(0));
    property(
        120,
        blueprint(&[Flaw::Guesses, Flaw::Guesses, Flaw::Loops, Flaw::Rejects], 2),
        |blueprint, words| {
            let relation = blueprint.machine();
            let chosen = match algebra::uniformize(&relation, Limit::states(30_000)) {
                Err(Error::TooLarge { .. }) => return refused.update(|count| count + 1),
                chosen => chosen.unwrap(),
            };
            assert_eq!(chosen.pebbles(), relation.pebbles());
            assert_keeps_determinisms(&chosen, &[]);
            words.each(|word| check_choice(&relation, &chosen, word));
            built.update(|mut counts| {
                counts[relation.pebbles()] += 1;
                counts
            });
        },
    );
    assert!(built.get().iter().all(|&count| count >= 10), "{built:?} built, {refused:?} refused");
}

/// A nondeterministic item `N` that makes one pass, with some moves that stay.
fn one_pass_item(rng: &mut Rng) -> String {
    let mut states = "start { end => goto q0; end => emit('s'), goto q1; }".to_owned();
    for (state, motion) in ["right", "right", "right", "stay"].into_iter().enumerate() {
        states += &format!("{motion} q{state} {{");
        for _ in 0..4 {
            let pattern = rng.choice(["c @ 'a'", "c @ 'b'", "c @ 'a'..='b'", "c"]).unwrap();
            let pieces = rng.choice(["c", "c", "'x'", "\"\"", "c, c"]).unwrap();
            states += &format!("{pattern} => emit({pieces}), goto q{};", rng.u8(..4));
        }
        states += if rng.bool() { "end => accept; }" } else { "}" };
    }
    format!("nondeterministic machine N: char {{ {states} }}")
}

#[test]
fn one_way_machines_look_ahead_and_choose_as_their_reversible_twins() {
    let mut looked_ahead = 0;
    for seed in 0..100 {
        let uses = "machine U: char = uniformize(N); reversible machine R: char = uniformize(N);";
        let source = one_pass_item(&mut Rng::with_seed(seed)) + uses;
        let [relation, plain, reversible] = items(&source).try_into().unwrap();
        looked_ahead += plain.pebbles();
        for word in words_up_to("abé.", 3).iter().map(|word| Char.letters(word)) {
            check_choice(&relation, &plain, &word);
            assert_eq!(plain.run(&word).ok(), reversible.run(&word).ok(), "seed {seed}");
        }
    }
    assert!(looked_ahead > 5, "{looked_ahead}");
}

#[test]
fn a_written_machine_takes_its_first_arm_that_can_accept() {
    transducer! {
        nondeterministic machine Guess: char {
            start { end => emit('1'), goto peek; end => emit("none"), accept; }
            right peek { 'a'..='z' => goto shift; c => emit(bare(c)), goto peek; end => emit('?'), goto never; }
            stay never { 'x' => goto peek; }
            stay shift { c @ 'a'..='z' => emit(c - 32), goto last; c @ 'a'..='z' => emit(c + 1), goto last; }
            right last { Marked('!') => goto done; }
            right done { end => accept; }
        }
        machine First: char = map { '!' => Marked('!') } >> uniformize(Guess);
    }
    assert_eq!(First::apply("ab!").unwrap(), "1aB");
    assert_eq!(First::apply("ab?").unwrap(), "none");
}

#[test]
fn the_choice_is_the_same_every_time() {
    let relation = &items(include_str!("../corpus/machines/relations.peb"))[4];
    let [first, second] =
        [(); 2].map(|()| algebra::uniformize(relation, Limit::default()).unwrap());
    assert!(first.all_transitions().eq(second.all_transitions()));
    assert_eq!(apply(&first, "ababab").unwrap(), apply(&second, "ababab").unwrap());
}

#[test]
fn a_letter_that_is_only_copied_costs_no_states() {
    let with_letters = |pattern: &str| {
        let relation = "nondeterministic machine N: char {
            start { end => goto next; }
            right next { $ => goto next; $ => drop(p1), goto copy; }
            right copy { c @ $ if head != p1 => emit(c), goto copy; end => goto home; }
            right home { $ if head != p1 => goto home; $ => lift(p1), goto rest; }
            right rest { $ => goto rest; end => accept; }
        }";
        machine(&format!("{} machine U: char = uniformize(N);", relation.replace('$', pattern)))
    };
    let [one, many, all] = ["'a'", r#"r"\w""#, "_"].map(with_letters);
    assert!(one.states().len() == many.states().len() && all.states().len() <= one.states().len());
    assert!("€😀".ends_with(&apply(&all, "é€😀").unwrap()));
}

#[test]
fn the_language_makes_operands_reversible() {
    transducer! {
        machine Squeeze: char {
            start { end => goto word; }
            right word { ' ' => emit(' '), goto gap; c => emit(c), goto word; end => accept; }
            right gap { ' ' => goto gap; c => emit(c), goto word; end => accept; }
        }
        reversible machine Backwards: char = Squeeze >> reverse;
        nondeterministic machine AnyMarked: char {
            start { end => goto before; }
            right before { _ => goto before; Marked(c) => emit(c), goto after; }
            right after { _ => goto after; end => accept; }
        }
        machine OneLetter: char = square >> uniformize(AnyMarked);
        machine Bang: char = square >> map { Marked(_) => '!' };
        reversible machine Basic: char = basic(Bang >> Bang);
    }
    assert_eq!(Backwards::apply("é   b  ").unwrap(), " b é");
    assert!(
        ["é", "€"].contains(&OneLetter::apply("é€").unwrap().as_str()) && !OneLetter::accepts("")
    );
    assert_eq!(Basic::apply("ab").unwrap(), "!ba!!!a!!b!!!ba!");
}

#[test]
fn equality_tests_can_be_removed() {
    property(150, blueprint(ANY, 2), |blueprint, words| {
        let f = blueprint.machine();
        let basic = algebra::basic(&f, Limit::default()).unwrap();
        assert!(!basic.has_equality_tests() && basic.pebbles() == f.pebbles());
        assert!(
            basic.states().len() <= 2 * algebra::trim(&f, Limit::default()).unwrap().states().len()
        );
        if f.is_deterministic() {
            assert_keeps_determinisms(&basic, &[&f]);
            words.compare(&basic, |word| f.run(word).ok());
        } else {
            assert_eq!(outputs(&basic, &Char.letters("a"), 8), outputs(&f, &Char.letters("a"), 8));
        }
    });
}

#[test]
fn removing_equality_tests_keeps_track_of_three_pebbles() {
    // The printed construction forgets the endmarker, and merges or splits pebbles on a drop.
    let source = "machine M: char {
        start { end => drop(p1), goto letter; }
        right letter { _ | end => drop(p2), goto again; }
        stay again { _ | end => drop(p3), goto test; }
        stay test {
            _ if p2 == p3 && p1 != p2 => emit('1'), lift(p3), goto down;
            end if p3 == p1 && p2 == p1 => emit('0'), lift(p3), goto down;
        }
        stay down { _ | end => lift(p2), goto home; }
        left home { end => lift(p1), accept; }
    } machine B: char = basic(M);";
    let basic = machine(source);
    assert!(!basic.has_equality_tests() && basic.is_reversible());
    assert_eq!([apply(&basic, ""), apply(&basic, "a")], [Some("0".into()), Some("1".into())]);

    let bang = "machine S: char = square >> map { Marked(_) => '!' };";
    assert!(
        machine(&format!("{bang} reversible machine B: char = basic(S >> S);")).is_reversible()
    );
}

#[test]
fn sequential_machines_become_reversible() {
    let irreversible = Cell::new(0);
    property(150, (any::<u64>(), 1..7usize), |(seed, count), words| {
        let (mut rng, mut builder) = (Rng::with_seed(seed), Machine::builder(Char, Char));
        let states: Vec<_> = (0..count).map(|_| builder.state("q", Move::Right)).collect();
        builder.add(StateId::START, Transition::new(LetterSet::end(), states[0]).writing(['<']));
        for (&state, name) in states.iter().zip('0'..) {
            let others = LetterSet::any(Char).subtract(&('a'..='b').into());
            for reads in ['a'.into(), 'b'.into(), others, LetterSet::end()]
                .into_iter()
                .filter(|_| rng.u8(..8) > 0)
                .collect::<Vec<_>>()
            {
                builder.add(
                    state,
                    match reads.contains_end() {
                        true => Transition::new(reads, StateId::ACCEPT).writing([name]),
                        false => Transition::new(reads, states[rng.usize(..count)])
                            .writing([name.into(), Piece::copy()]),
                    },
                );
            }
        }
        let f = builder.build().unwrap();
        irreversible.update(|total| total + usize::from(!f.is_reversible()));
        let outlined = algebra::from_sequential(&f, Limit::default()).unwrap();
        assert!(outlined.states().len() <= 4 * count * count - 3 * count + 2);
        assert_keeps_determinisms(&outlined, &[]);
        words.compare(&outlined, |word| f.run(word).ok());
    });
    assert!(irreversible.get() > 80);
    for two_way in [generators::reverse(Char), generators::square(Char)] {
        assert!(matches!(
            algebra::from_sequential(&two_way, Limit::default()),
            Err(Error::Unsuitable(_))
        ));
    }
}

#[test]
fn the_blocks_of_c_k() {
    let tags = |machine: &Machine, word: &[Letter]| -> Vec<String> {
        machine.run(word).unwrap().iter().map(|letter| letter.tag().unwrap().to_string()).collect()
    };
    let (limit, word) = (Limit::default(), Char.letters("ab"));
    assert_eq!(
        tags(&c_k(Char, 1, limit).unwrap(), &word).join(" "),
        "End1 At0 At0 End0 At1 At0 End0 At0 At1"
    );
    let blocks = c_k(Char, 2, limit).unwrap().run(&word).unwrap();
    assert_eq!(
        tags(&equalities(Char, 2, limit).unwrap(), &blocks)[..6].join(" "),
        "End11_1_1 At00_1_1 At00_1_1 End10_1_2 At01_1_2 At00_1_2"
    );
    for (pebbles, states) in (1..).zip([9, 17, 43, 137]) {
        let (writer, enricher) =
            (c_k(Char, pebbles, limit).unwrap(), equalities(Char, pebbles, limit).unwrap());
        assert!(writer.is_reversible() && !writer.has_equality_tests() && enricher.is_reversible());
        assert_eq!((writer.states().len(), enricher.states().len()), (5 * pebbles + 1, states));
        for word in ["", "a", "ab"].map(|word| Char.letters(word)) {
            let enriched = enricher.run(&writer.run(&word).unwrap()).unwrap();
            assert_eq!(enriched.len(), (word.len() + 1).pow(pebbles as u32 + 1));
        }
    }
}

#[test]
fn the_decomposition_lemma() {
    let with_pebbles =
        blueprint(ANY, 2).prop_filter("pebbles", |blueprint| blueprint.machine().pebbles() > 0);
    property(60, with_pebbles, |blueprint, words| {
        let (t, limit) = (blueprint.machine(), Limit::default());
        let (writer, enricher) =
            (c_k(Char, t.pebbles(), limit).unwrap(), equalities(Char, t.pebbles(), limit).unwrap());
        let t_0 = simulation(&t, limit).unwrap();
        assert!(
            t_0.pebbles() == 0
                && t_0.states().len() <= 2 * algebra::trim(&t, limit).unwrap().states().len() + 2
        );
        assert!(t_0.is_deterministic() || !t.is_deterministic());
        words.each(|word| {
            let blocks = enricher.run(&writer.run(word).unwrap()).unwrap();
            assert_eq!(outputs(&t_0, &blocks, 8), outputs(&t, word, 8));
            assert!(!t.is_deterministic() || t_0.run(&blocks).ok() == t.run(word).ok());
            assert_eq!(relates(&t_0, &blocks, None), relates(&t, word, None));
            relates(&t, word, None)
        });
    });
}

#[test]
fn parallel_transitions_keep_both_outputs_in_t_0() {
    let t = machine(
        "nondeterministic machine N: char {
        start { end => emit('x'), accept; end if head != p1 => emit('y'), accept; }
    }",
    );
    let limit = Limit::default();
    let blocks = equalities(Char, 1, limit)
        .unwrap()
        .run(&c_k(Char, 1, limit).unwrap().run(&[]).unwrap())
        .unwrap();
    assert_eq!(
        outputs(&simulation(&t, limit).unwrap(), &blocks, 1),
        ["x", "y"].map(|word| Char.letters(word)).into()
    );
}
