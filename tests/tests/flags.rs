//! Flag diacritics: what they let through, and how many states they cost.

use std::collections::{BTreeMap, BTreeSet};

use revpeb_codegen::__private::Description;
use revpeb_testkit::suites::seeds;
use revpeb_testkit::{Rng, beside, words_up_to};

/// A source, a target, and a letter or a flag.
type Arc = (usize, usize, String);

/// For each feature that is set, a value and whether it has that one or any other.
type Features<'a> = BTreeMap<&'a str, (&'a str, bool)>;

fn load(arcs: &[Arc], last: usize, limit: usize) -> Description {
    let lines = arcs.iter().map(|(source, target, symbol)| format!("{source} {target} {symbol}\n"));
    let source = format!("#[max_states({limit})] machine M: char = fst(\"file\", start = 0);");
    beside(&source, format!("{}{last}\n", String::from_iter(lines)))
}

fn is_accepted(description: &Description, word: &str) -> bool {
    description.result().unwrap();
    description.items().next().unwrap().evaluate(word.as_bytes()).is_ok()
}

fn after<'a>(flag: &'a str, mut features: Features<'a>) -> Option<Features<'a>> {
    let parts = Vec::from_iter(flag.trim_matches('@').split('.'));
    let old = features.get(parts[1]).copied();
    let fits = |value| old.is_some_and(|(own, has)| (own == value) == has);
    match parts[..] {
        ["R", _] => old.is_some(),
        ["D", _] => old.is_none(),
        ["R", _, value] => old == Some((value, true)),
        ["D", _, value] => !fits(value),
        ["E", _, other] => old == features.get(other).copied(),
        ["U", _, value] if old.is_some() && !fits(value) => false,
        [operator @ ("P" | "N" | "U"), feature, value] => {
            features.insert(feature, (value, operator != "N"));
            true
        }
        _ => {
            features.remove(parts[1]);
            true
        }
    }
    .then_some(features)
}

/// A search that forgets nothing.
fn accepts(arcs: &[Arc], last: usize, word: &str) -> bool {
    let (mut pending, mut seen) = (vec![(0, word, Features::new())], BTreeSet::new());
    while let Some((state, rest, features)) = pending.pop() {
        if state == last && rest.is_empty() {
            return true;
        }
        for (_, target, symbol) in arcs.iter().filter(|arc| arc.0 == state) {
            let next = match symbol.starts_with('@') {
                true => after(symbol, features.clone()).map(|new| (*target, rest, new)),
                false => rest.strip_prefix(symbol).map(|rest| (*target, rest, features.clone())),
            };
            pending.extend(next.filter(|next| seen.insert(next.clone())));
        }
    }
    false
}

#[test]
fn random_flags_let_through_what_a_plain_search_finds() {
    const FLAGS: [&str; 16] = [
        "P.F.x", "P.F.y", "P.F.x", "N.F.x", "N.F.y", "U.F.x", "U.F.y", "C.F", "C.F.x", "R.F",
        "D.F", "R.F.x", "R.F.y", "D.F.x", "D.F.y", "E.F.G",
    ];
    let (words, mut accepted, mut stopped) = (words_up_to("ab", 4), 0, 0);
    for seed in seeds(1500) {
        let (rng, mut arcs) = (&mut Rng::with_seed(seed), Vec::new());
        for source in (0..6).flat_map(|source| [source; 2]) {
            let flag = FLAGS[rng.usize(..FLAGS.len())];
            let symbol = match rng.u8(..6) {
                0 => "a".to_owned(),
                1 => "b".to_owned(),
                2 => format!("@{}@", flag.replace('G', "f").replace('F', "G").replace('f', "F")),
                _ => format!("@{flag}@"),
            };
            let target = if rng.u8(..4) == 0 { rng.usize(..=source) } else { source + 1 };
            arcs.push((source, target, symbol));
        }
        // Up to and past as many settings as are told apart.
        let others = if seed % 4 == 0 { rng.usize(26..34) } else { 0 };
        arcs.splice(..0, (0..others).map(|value| (7, 7, format!("@P.F.{value}@"))));
        let cleared =
            |arc: &Arc| (arc.0, arc.1, if arc.2.len() > 1 { "@C.F@" } else { &arc.2 }.into());
        let (description, free) =
            (load(&arcs, 6, 200_000), Vec::from_iter(arcs.iter().map(cleared)));
        for word in &words {
            let expected = accepts(&arcs, 6, word);
            assert_eq!(is_accepted(&description, word), expected, "{arcs:?} on {word}");
            accepted += usize::from(expected);
            stopped += usize::from(!expected && accepts(&free, 6, word));
        }
    }
    assert!(accepted.min(stopped) > seeds(1500).count() / 2, "{accepted} {stopped}");
}

#[test]
fn flags_that_are_never_tested_again_cost_no_states() {
    let stage = |n: usize| {
        let (own, flag) = (3 * n, |value| format!("@U.F{n}.{value}@"));
        let letters = [(own + 1, own + 3, "a".into()), (own + 2, own + 3, "b".into())];
        [(own, own + 1, flag('x')), (own, own + 2, flag('y'))].into_iter().chain(letters)
    };
    let description = load(&Vec::from_iter((0..40).flat_map(stage)), 120, 200);
    assert!(is_accepted(&description, &"ab".repeat(20)));
    assert_eq!(description.items().next().unwrap().machine().unwrap().states().len(), 43);
}

/// Each of 15 features is set by an `x` or a `y`, or passed by an `o`. Then come 100 times `a`, and
/// for each feature a choice among `tests`, which has `F` for it and the letter that follows.
fn agreement(tests: &[(&str, &str)]) -> Description {
    let (mut arcs, mut spare) = (Vec::new(), 1000..);
    let mut add = |source: usize, feature: usize, (flag, letter): (&str, &str)| {
        let between = spare.next().unwrap();
        let flag = flag.replace('F', &format!("F{feature}"));
        arcs.extend([(source, between, flag), (between, source + 1, letter.to_owned())]);
    };
    for feature in 0..15 {
        for prefix in [("@P.F.x@", "x"), ("@P.F.y@", "y"), ("@0@", "o")] {
            add(feature, feature, prefix);
        }
        tests.iter().for_each(|&test| add(115 + feature, feature, test));
    }
    arcs.extend((15..115).map(|source| (source, source + 1, "a".to_owned())));
    load(&arcs, 130, 1000)
}

#[test]
fn settings_that_no_test_tells_apart_or_lets_through_cost_no_states() {
    let word = |prefix: &str| format!("{prefix:o<15}{}", "a".repeat(115));
    for (test, good, bad) in [
        ("@D.F.z@", "xyoxy", None),
        ("@D.F.x@", "yoy", Some("yox")),
        ("@D.F@", "", Some("oy")),
        ("@R.F.x@", "xxxxxxxxxxxxxxx", Some("xxxxxxxxxxxxxxo")),
    ] {
        let description = agreement(&[(test, "a")]);
        assert!(is_accepted(&description, &word(good)), "{test}");
        assert!(bad.is_none_or(|bad| !is_accepted(&description, &word(bad))), "{test}");
    }
}

#[test]
fn flags_are_named_just_where_they_are_the_cause() {
    let error = agreement(&[("@R.F.x@", "x"), ("@D.F@", "o")]).result().unwrap_err().to_string();
    assert!(error.contains("flag diacritics multiply the states of `file`"), "{error}");
    assert!(error.contains("` and 11 more needs") && error.contains("of `F"), "{error}");

    let mut arcs = vec![(0, 1, "@P.F.x@".to_owned()), (2000, 2001, "@R.F.x@".to_owned())];
    arcs.extend((1..2000).map(|source| (source, source + 1, "a".to_owned())));
    let error = load(&arcs, 2001, 1000).result().unwrap_err().to_string();
    assert!(error.contains("raise it with") && !error.contains("flag"), "{error}");
}
