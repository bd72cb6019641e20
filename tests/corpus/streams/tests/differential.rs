//! Feeds at opt-level 3 against `write` and the evaluator: on every cut of short inputs, and on
//! random cuts of long ones.

use corpus_streams::SUITES;
use revpeb_testkit::differential::{LENGTHS, compare, of_lengths};
use revpeb_testkit::suites::seeds;
use revpeb_testkit::{Rng, vocabulary_text};

fn words(rng: &mut Rng) -> Vec<String> {
    of_lengths(&[&LENGTHS[..], &LENGTHS[..8], &LENGTHS[3..8], &[400]].concat())(rng)
}

#[test]
fn cuts_codes_and_rules_around_random_trees() {
    let tally = compare(SUITES, "trees", words);
    assert!(tally.feeds >= seeds(20).count() && tally.accepted > 19 * tally.items, "{tally:?}");
    assert!(tally.rejected >= tally.items / 16 && tally.has_long_inputs(), "{tally:?}");
}

#[test]
fn one_way_pipes() {
    let tally = compare(SUITES, "pipes", words);
    assert!(
        tally.feeds >= (seeds(16).count() - 1) && tally.accepted > 19 * tally.items,
        "{tally:?}"
    );
    assert!(tally.has_long_inputs(), "{tally:?}");
}

#[test]
fn regexes_with_and_without_look_around() {
    for suite in ["regexes", "around"] {
        let tally = compare(SUITES, suite, words);
        assert!(tally.feeds >= seeds(10).count() && tally.accepted > 20 * tally.items, "{tally:?}");
        assert!(tally.has_long_inputs(), "{tally:?}");
    }
}

#[test]
fn fitted_rules_quoted_text_late_misses_and_masks() {
    for suite in ["fitted", "quotes", "misses", "edits"] {
        let tally = compare(SUITES, suite, words);
        assert!(tally.feeds >= seeds(2).count() && tally.accepted > 15 * tally.items, "{tally:?}");
        assert!(tally.has_long_inputs(), "{tally:?}");
    }
}

#[test]
fn empty_matches_on_masks() {
    let tally = compare(SUITES, "insertions", words);
    assert!(tally.feeds > 0 && tally.has_long_inputs(), "{tally:?}");
}

#[test]
fn searches_for_words_and_keys() {
    let texts = |rng: &mut Rng| {
        [0, 1, 1, 2, 2, 3, 5, 8, 20, 60, 300].map(|words| vocabulary_text(rng, words)).into()
    };
    for suite in ["words", "tables"] {
        let tally = compare(SUITES, suite, texts);
        assert!(tally.feeds >= seeds(3).count() && tally.accepted > 10 * tally.items, "{tally:?}");
        assert!(tally.has_long_inputs(), "{tally:?}");
    }
}

#[test]
fn calls_and_parameters() {
    let tally = compare(SUITES, "rust", words);
    assert!(tally.feeds >= seeds(10).count() && tally.accepted > 10 * tally.items, "{tally:?}");
}
