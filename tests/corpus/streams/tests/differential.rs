//! Feeds at opt-level 3 against `write` and the evaluator: on every cut of short inputs, and on
//! random cuts of long ones.

use corpus_streams::SUITES;
use revpeb_testkit::differential::{LENGTHS, compare, of_lengths};
use revpeb_testkit::suites::is_sample;
use revpeb_testkit::{Rng, vocabulary_text};

fn words(rng: &mut Rng) -> Vec<String> {
    of_lengths(&[&LENGTHS[..], &LENGTHS[..8], &LENGTHS[3..8], &[400]].concat())(rng)
}

#[test]
fn cuts_codes_and_rules_around_random_trees() {
    let tally = compare(SUITES, "trees", words);
    assert!(
        is_sample() || tally.feeds >= 20 && tally.accepted > 300 && tally.rejected > 0,
        "{tally:?}"
    );
}

#[test]
fn one_way_pipes() {
    let tally = compare(SUITES, "pipes", words);
    assert!(is_sample() || tally.feeds >= 16 && tally.accepted > 150, "{tally:?}");
}

#[test]
fn regexes_with_and_without_look_around() {
    for suite in ["regexes", "around"] {
        let tally = compare(SUITES, suite, words);
        assert!(is_sample() || tally.feeds >= 10 && tally.accepted > 200, "{tally:?}");
    }
}

#[test]
fn fitted_rules_and_quoted_text() {
    for suite in ["fitted", "quotes"] {
        let tally = compare(SUITES, suite, words);
        assert!(is_sample() || tally.feeds >= 2 && tally.accepted > 30, "{tally:?}");
    }
}

#[test]
fn searches_for_words_and_keys() {
    let texts = |rng: &mut Rng| {
        [0, 1, 1, 2, 2, 3, 5, 8, 20, 60, 300].map(|words| vocabulary_text(rng, words)).into()
    };
    for suite in ["words", "tables"] {
        let tally = compare(SUITES, suite, texts);
        assert!(is_sample() || tally.feeds >= 3 && tally.accepted > 30, "{tally:?}");
    }
}
