//! Expressions as generated code at opt-level 3, in every form, against the evaluator and against
//! the regex crate.

use corpus_expressions::SUITES;
use regex::Regex;
use revpeb_testkit::differential::{LENGTHS, compare, of_lengths};
use revpeb_testkit::reference::Reference;
use revpeb_testkit::suites::is_sample;
use revpeb_testkit::{RandomRules, Rng, random_word, vocabulary_text, words_up_to};

/// The plain form has a chain for every `>>`, so this also has the two plans agree.
#[test]
fn random_trees() {
    let tally = compare(SUITES, "trees", of_lengths(&LENGTHS[..17]));
    assert!(is_sample() || tally.accepted > 3 * tally.rejected && tally.rejected > 0, "{tally:?}");
}

#[test]
fn random_trees_that_decode_and_fall_back() {
    let tally = compare(
        SUITES,
        "decoders",
        of_lengths(&[&LENGTHS[..17], &LENGTHS[..8], &LENGTHS[..8]].concat()),
    );
    assert!(is_sample() || tally.accepted > 2 * tally.rejected && tally.rejected > 0, "{tally:?}");
}

#[test]
fn one_way_pipes() {
    let tally =
        compare(SUITES, "pipes", of_lengths(&[&LENGTHS[..], &LENGTHS, &[300, 700, 3000]].concat()));
    assert!(is_sample() || tally.accepted > 3 * tally.rejected && tally.rejected > 20, "{tally:?}");
}

#[test]
fn searches_for_words_and_keys() {
    let texts = |rng: &mut Rng| {
        [0, 1, 1, 2, 2, 3, 5, 8, 20, 60, 600].map(|words| vocabulary_text(rng, words)).into()
    };
    let tally = compare(SUITES, "words", texts);
    assert!(is_sample() || tally.accepted > 200);
    let tally = compare(SUITES, "tables", texts);
    assert!(is_sample() || tally.accepted > 100);
}

#[test]
fn rules_that_are_fitted_to_their_letters() {
    let words = |rng: &mut Rng| [words_up_to("abé ", 4), of_lengths(&LENGTHS)(rng)].concat();
    let tally = compare(SUITES, "fitted", words);
    assert!(is_sample() || tally.accepted > 2 * tally.rejected && tally.rejected > 0, "{tally:?}");
}

#[test]
fn quoted_text_among_other_arms() {
    compare(SUITES, "quotes", of_lengths(&[LENGTHS; 8].concat()));
}

#[test]
fn chosen_items() {
    let tally = compare(SUITES, "chosen", of_lengths(&[LENGTHS; 4].concat()));
    assert!(tally.rejected > 20 && tally.looped > 10, "{tally:?}");
}

/// Inputs that fill many windows of the real size.
#[test]
fn chains_on_long_inputs() {
    let suite = SUITES.iter().find(|suite| suite.name == "chosen_best").unwrap();
    let run = |name: &str, input: &str| {
        let mut output = Vec::new();
        (suite.cases.iter().find(|case| case.name == name).unwrap().write[0])(input, &mut output)
            .map(|()| output)
    };
    let input = random_word(&mut Rng::with_seed(7), 300_000);
    let marked = Regex::new(r"\w+").unwrap().replace_all(&input, "<$0>");
    assert!(
        run("DatesBackward", &input).unwrap()
            == marked.chars().rev().collect::<String>().as_bytes()
    );
    assert!(
        run("Sigmas", &input).unwrap() == (input.to_lowercase() + &input.to_uppercase()).as_bytes()
    );

    let (key, items) = ("€".repeat(3000), "ab.".repeat(5000));
    let exploded: Vec<String> = items
        .to_uppercase()
        .split('.')
        .map(|item| (key.clone() + item).chars().rev().collect())
        .collect();
    assert!(run("Explode", &format!("{key} {items}")).unwrap() == exploded.join(".").as_bytes());
    assert!(
        run("RejectsUnread", &"a".repeat(100_000)).is_ok()
            && run("RejectsUnread", &("a".repeat(100_000) + "é")).is_err()
    );
}

#[test]
fn random_regexes_find_what_the_regex_crate_finds() {
    let mut rng = Rng::with_seed(8);
    let inputs =
        [words_up_to("abé ", 3), (0..150).map(|count| random_word(&mut rng, count)).collect()]
            .concat();
    let (mut tried, mut matched) = (0, 0);
    for suite in SUITES.iter().filter(|suite| suite.name.starts_with("regexes")) {
        for (case, item) in suite.cases.iter().zip(suite.source.lines()) {
            let reference = Reference::new(RandomRules::new(case.name[1..].parse().unwrap()));
            for input in &inputs {
                let expected =
                    reference.output(input).map(|bytes| bytes.escape_ascii().to_string());
                for write in case.write {
                    let mut output = Vec::new();
                    let actual =
                        write(input, &mut output).ok().map(|()| output.escape_ascii().to_string());
                    assert_eq!(actual, expected, "{}: {item} on {input:?}", suite.name);
                }
                (tried, matched) = (
                    tried + 1,
                    matched + usize::from(expected.is_some_and(|output| output.contains('<'))),
                );
            }
        }
    }
    assert!(2 * matched > tried, "{matched} of {tried}");
}

#[test]
fn the_evaluator_agrees_on_random_regexes() {
    let tally = compare(SUITES, "regexes", of_lengths(&LENGTHS));
    assert!(is_sample() || tally.accepted > 1000);
}
