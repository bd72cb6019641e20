//! Expressions as generated code at opt-level 3, in every form, against the evaluator and against
//! the regex crate.

use corpus_expressions::SUITES;
use regex::Regex;
use revpeb_testkit::differential::{LENGTHS, compare, of_lengths};
use revpeb_testkit::reference::Reference;
use revpeb_testkit::{
    RandomRules, Rng, WORDS_OF_ENGLISH, crowded_text, random_word, vocabulary_text, words_up_to,
};

/// The plain form has a chain for every `>>`, so this also has the two plans agree.
#[test]
fn random_trees() {
    let tally = compare(SUITES, "trees", of_lengths(&LENGTHS[..17]));
    assert!(tally.accepted > 3 * tally.rejected && tally.rejected >= tally.items / 40, "{tally:?}");
    assert!(tally.has_long_inputs() && tally.not_utf8 > 0, "{tally:?}");
}

#[test]
fn random_trees_that_decode_and_fall_back() {
    let tally = compare(
        SUITES,
        "decoders",
        of_lengths(&[&LENGTHS[..17], &LENGTHS[..8], &LENGTHS[..8]].concat()),
    );
    assert!(tally.accepted > 2 * tally.rejected && tally.rejected >= tally.items / 12, "{tally:?}");
    assert!(tally.has_long_inputs() && tally.not_utf8 > 0, "{tally:?}");
}

#[test]
fn one_way_pipes() {
    let tally =
        compare(SUITES, "pipes", of_lengths(&[&LENGTHS[..], &LENGTHS, &[300, 700, 3000]].concat()));
    assert!(tally.accepted > 3 * tally.rejected && tally.rejected > 20, "{tally:?}");
    assert!(tally.has_long_inputs() && tally.not_utf8 > 0, "{tally:?}");
}

#[test]
fn searches_for_words_and_keys() {
    let texts = |rng: &mut Rng| {
        [0, 1, 1, 2, 2, 3, 5, 8, 20, 60, 600].map(|words| vocabulary_text(rng, words)).into()
    };
    let tally = compare(SUITES, "words", texts);
    assert!(tally.accepted > 8 * tally.items && tally.has_long_inputs(), "{tally:?}");
    assert!(compare(SUITES, "tokens", texts).has_long_inputs());
    let tally = compare(SUITES, "tables", texts);
    assert!(tally.accepted > 7 * tally.items && tally.has_long_inputs(), "{tally:?}");
}

#[test]
fn rules_that_are_fitted_to_their_letters() {
    let words = |rng: &mut Rng| [words_up_to("abé ", 4), of_lengths(&LENGTHS)(rng)].concat();
    let tally = compare(SUITES, "fitted", words);
    assert!(tally.accepted > 2 * tally.rejected && tally.rejected >= tally.items / 16, "{tally:?}");
    assert!(tally.has_long_inputs(), "{tally:?}");
}

#[test]
fn dense_rules_on_masks() {
    for name in ["edits", "given_edits", "insertions"] {
        let tally = compare(SUITES, name, |rng| (0..30).map(|_| crowded_text(rng)).collect());
        assert!(tally.has_long_inputs(), "{tally:?}");
    }
}

#[test]
fn parts_with_few_words() {
    let words = |rng: &mut Rng| [words_up_to("ab7é ", 3), of_lengths(&LENGTHS)(rng)].concat();
    let tally = compare(SUITES, "finite", words);
    assert!(tally.accepted > 0, "{tally:?}");
}

#[test]
fn rules_for_suffixes() {
    compare(SUITES, "suffixes", |rng| [words_up_to("abé ", 4), of_lengths(&LENGTHS)(rng)].concat());
}

#[test]
fn quoted_text_among_other_arms() {
    compare(SUITES, "quotes", of_lengths(&[LENGTHS; 8].concat()));
}

#[test]
fn attempts_that_fail_late() {
    let tally = compare(SUITES, "misses", of_lengths(&LENGTHS));
    assert!(tally.has_long_inputs(), "{tally:?}");
}

#[test]
fn chosen_items() {
    let tally = compare(SUITES, "chosen", of_lengths(&[LENGTHS; 4].concat()));
    assert!(tally.rejected > 20 && tally.looped > 10, "{tally:?}");
}

/// The output of a chosen item.
fn run(name: &str, input: &str) -> Result<Vec<u8>, revpeb::Error> {
    let suite = SUITES.iter().find(|suite| suite.name == "chosen_best").unwrap();
    let (case, mut output) =
        (suite.cases.iter().find(|case| case.name == name).unwrap(), Vec::new());
    case.write[0](input.as_bytes(), &mut output).map(|()| output)
}

#[test]
fn matches_inside_misses_that_overlap() {
    let regex = Regex::new(&format!(r"([\w.]+@[\w.]+)|{}", WORDS_OF_ENGLISH.join("|"))).unwrap();
    let rng = &mut Rng::with_seed(9);
    let part = |_| {
        let after = rng.choice(["water", "thin", "think", "@", "@a", " "]).unwrap();
        "0é3a".repeat(rng.usize(..80)) + after
    };
    let input: String = (0..300).map(part).collect();
    let expected = regex
        .replace_all(&input, |found: &regex::Captures<'_>| found.get(1).map_or("X", |_| "<email>"));
    assert!(run("Overlapping", &input).unwrap() == expected.as_bytes());
}

#[test]
fn a_backward_scan_of_every_length() {
    let fields: Vec<_> = (0..900).map(|length| "a".repeat(length)).collect();
    let reversed: Vec<_> = fields.iter().rev().cloned().collect();
    assert!(run("LastFieldFirst", &fields.join("Z")).unwrap() == reversed.join("Z").as_bytes());
}

/// Inputs that fill many windows of the real size.
#[test]
fn chains_on_long_inputs() {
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
                    let actual = write(input.as_bytes(), &mut output)
                        .ok()
                        .map(|()| output.escape_ascii().to_string());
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
    assert!(tally.accepted > 9 * tally.items, "{tally:?}");
    assert!(tally.has_long_inputs() && tally.not_utf8 > 0, "{tally:?}");
}

#[test]
fn calls_and_parameters() {
    let tally =
        compare(SUITES, "rust", of_lengths(&[&LENGTHS[..], &[6, 7, 9, 10, 11, 12, 13]].concat()));
    assert!(tally.accepted > tally.rejected && tally.rejected > 0, "{tally:?}");
}

#[test]
fn spans_are_where_the_regex_crate_finds_them() {
    let rng = &mut Rng::with_seed(10);
    let random = (0..80).chain([300, 3000]).map(|count| random_word(rng, count));
    let inputs =
        [words_up_to("abé ", 3), random.collect(), vec!["ab7".repeat(500) + "Z."]].concat();
    let (mut matches, mut groups) = (0, [0; 2]);
    for suite in SUITES.iter().filter(|suite| suite.name.starts_with("spans")) {
        for (case, item) in suite.cases.iter().zip(suite.source.lines()) {
            let rules = RandomRules::for_spans(case.name[1..].parse().unwrap());
            let names = Vec::from_iter(rules.arms.iter().flat_map(|arm| arm.groups.clone()));
            let reference = Reference::new(rules);
            for input in &inputs {
                let found = case.spans.unwrap()(input.as_bytes(), &names);
                assert_eq!(
                    found,
                    reference.spans(input, &names),
                    "{}: {item} on {input:?}",
                    suite.name
                );
                matches += found.len();
                found
                    .iter()
                    .flat_map(|found| &found.2)
                    .for_each(|group| groups[usize::from(group.is_some())] += 1);
            }
        }
    }
    assert!(
        matches > 1000 && groups.iter().all(|&count| count > 100),
        "{matches} matches, {groups:?} groups"
    );
}
