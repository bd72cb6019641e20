//! Machines as generated code at opt-level 3, in every form, against the evaluator.

use corpus_machines::SUITES;
use revpeb_testkit::differential::{LENGTHS, compare, of_lengths};
use revpeb_testkit::suites::seeds;
use revpeb_testkit::{Rng, words_up_to};

#[test]
fn random_machines() {
    let tally = compare(SUITES, "machines", of_lengths(&LENGTHS[..17]));
    assert!(tally.items == seeds(200).count(), "{tally:?}");
    assert!(tally.has_long_inputs() && tally.not_utf8 > 0, "{tally:?}");
    assert!(tally.accepted > 2 * (tally.rejected + tally.looped), "{tally:?}");
    assert!(2 * tally.rejected > tally.items && 4 * tally.looped > tally.items, "{tally:?}");
}

#[test]
fn a_machine_of_over_a_thousand_states() {
    assert_eq!(compare(SUITES, "large", of_lengths(&LENGTHS)).accepted, LENGTHS.len());
}

#[test]
fn uniformized_machines() {
    let words = [words_up_to("ab", 5), words_up_to("ab,", 2), vec!["aab".repeat(6)]].concat();
    let tally = compare(SUITES, "relations", |_| words.clone());
    assert!(tally.items == 10 && tally.accepted > tally.rejected, "{tally:?}");
}

#[test]
fn reversible_machines_for_every_form() {
    let words = |rng: &mut Rng| [words_up_to("ab.", 2), of_lengths(&LENGTHS[..12])(rng)].concat();
    let tally = compare(SUITES, "reversible", words);
    assert!(tally.items >= seeds(40).count() && tally.accepted > 2 * tally.rejected, "{tally:?}");
}

#[test]
fn a_state_of_four_thousand_arms() {
    let words = vec![('\0'..'\u{2100}').collect::<String>()];
    assert_eq!(compare(SUITES, "wide", |_| words.clone()).accepted, 1);
}

#[test]
fn rules_with_look_around() {
    let words =
        |rng: &mut Rng| [words_up_to("abé ", 3), of_lengths(&[LENGTHS; 4].concat())(rng)].concat();
    for name in ["around", "chained"] {
        let tally = compare(SUITES, name, words);
        assert!(tally.accepted > 2 * tally.rejected, "{tally:?}");
    }
}

#[test]
fn keep_cures_the_flat_match() {
    let mut output = Vec::new();
    corpus_machines::flat_match::square_reverse(b"abc", &mut output);
    assert_eq!(output, b"!acb!bac!");
}
