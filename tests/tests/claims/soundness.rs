//! Random claims of random items: no proved one has a short counterexample, and every counterexample is real.

use regex::bytes::{Regex, RegexBuilder};
use revpeb_codegen::alphabet::Alphabet;
use revpeb_testkit::suites::{is_sample, seeds};
use revpeb_testkit::{
    Blueprint, Flaw, RandomRegex, RandomRules, Rng, random_decoding_item, random_expression_item,
    random_one_way_item, random_word, words_up_to,
};

use crate::{Checked, prelude};

/// An input, and its output if it has one.
type Run = (Vec<u8>, Option<Vec<u8>>);

struct Claim {
    kind: &'static str,
    source: String,
    regex: Regex,
}

impl Claim {
    fn new(kind: &'static str, source: String, is_text: bool) -> Self {
        let pattern =
            if kind == "never_writes" { source.clone() } else { format!(r"\A(?:{source})\z") };
        Self { kind, regex: RegexBuilder::new(&pattern).unicode(is_text).build().unwrap(), source }
    }

    fn attribute(&self) -> String {
        if self.kind == "total" {
            "#[total]".into()
        } else {
            format!("#[{}({:?})]", self.kind, self.source)
        }
    }

    fn is_broken_by(&self, (input, output): &Run) -> bool {
        match (self.kind, output) {
            ("total", output) => output.is_none(),
            ("accepts", output) => output.is_none() && self.regex.is_match(input),
            (kind, Some(output)) => self.regex.is_match(output) == (kind == "never_writes"),
            (_, None) => false,
        }
    }
}

fn literal(bytes: &[u8], is_text: bool) -> String {
    match is_text {
        true => regex::escape(str::from_utf8(bytes).unwrap()),
        false => bytes.iter().map(|byte| format!(r"\x{byte:02x}")).collect(),
    }
}

/// Some that are made at random, and some that only one of the `runs` is known to break.
fn claims(rng: &mut Rng, runs: &[Run], is_text: bool) -> Vec<Claim> {
    let mut random = |depth| {
        let RandomRegex { source, groups } = RandomRegex::new(rng, is_text, depth);
        groups.iter().fold(source, |source, name| source.replace(&format!("?<{name}>"), ""))
    };
    let mut claims = vec![
        ("total", String::new()),
        ("accepts", random(3)),
        ("ensures", format!(r"(?:{}|{}|[^a]|a[^b]|a\z)*", random(1), random(2))),
        ("never_writes", random(1) + &random(1) + "[aZ7]"),
    ];
    let short = |word: &&Vec<u8>| word.len() < 60;
    let outputs: Vec<_> = runs.iter().filter_map(|run| run.1.as_ref().filter(short)).collect();
    let rejected: Vec<_> = runs.iter().filter(|run| run.1.is_none()).map(|run| &run.0).collect();
    for _ in 0..2 {
        claims.extend(
            rng.choice(&outputs)
                .map(|output| ("never_writes", format!(r"\A{}\z", literal(output, is_text)))),
        );
        claims.extend(rng.choice(&rejected).map(|input| ("accepts", literal(input, is_text))));
    }
    claims.into_iter().map(|(kind, source)| Claim::new(kind, source, is_text)).collect()
}

/// Checks the claims of the item for each seed, and gives the percentages that are proved and refuted.
fn tally(count: u64, item: impl Fn(u64) -> String) -> (usize, usize) {
    let (prelude, mut counts) = (prelude(), [0; 3]);
    for seed in seeds(count) {
        let (source, rng) = (item(seed), &mut Rng::with_seed(seed));
        let plain = Checked::new(&format!("{prelude}{source}"));
        assert_eq!(plain.error, None, "{source}");
        let run = |input: Vec<u8>| (input.clone(), plain.item().evaluate(&input).ok());
        let words = words_up_to("ab7Z. \né", 3)
            .into_iter()
            .chain((0..120).map(|length| random_word(rng, 4 + length % 9)));
        let runs: Vec<Run> = words.map(String::into_bytes).map(run).collect();
        for claim in claims(rng, &runs, plain.item().alphabets().0 == Alphabet::Char) {
            let source = format!("#[max_states(20000)] {} {source}", claim.attribute());
            let checked = Checked::new(&format!("{prelude}{source}"));
            if checked.error.is_none() {
                let breach = runs.iter().find(|run| claim.is_broken_by(run));
                assert_eq!(breach.map(|run| run.0.escape_ascii().to_string()), None, "{source}");
                counts[0] += 1;
            } else if checked.says("is false") {
                // A long one is cut.
                if !checked.says("and more") {
                    assert!(
                        claim.is_broken_by(&run(checked.shown().remove(0))),
                        "{source}{:?}",
                        checked.error
                    );
                }
                counts[1] += 1;
            } else {
                assert!(checked.says("could not be decided"), "{source}{:?}", checked.error);
                counts[2] += 1;
            }
        }
    }
    println!("proved, refuted, undecided: {counts:?}");
    let share = |count| 100 * count / counts.iter().sum::<usize>();
    (share(counts[0]), share(counts[1]))
}

#[track_caller]
fn assert_shares((proved, refuted): (usize, usize), decided: usize) {
    assert!(
        // The shares of a sample stray further.
        if is_sample() {
            proved >= 5 && refuted >= 15 && proved + refuted >= decided / 2
        } else {
            proved >= 15 && refuted >= 30 && proved + refuted >= decided
        },
        "{proved}% proved, {refuted}% refuted"
    );
}

#[test]
fn of_expressions() {
    assert_shares(tally(16, random_expression_item), 70);
}

#[test]
fn of_tables_choices_codes_and_cuts() {
    assert_shares(tally(16, random_decoding_item), 80);
}

#[test]
fn of_one_way_pipes() {
    assert_shares(tally(16, random_one_way_item), 85);
}

#[test]
fn of_regexes() {
    assert_shares(tally(16, RandomRules::item), 80);
}

#[test]
fn of_look_around() {
    assert_shares(tally(16, |seed| RandomRules::with_look_around(seed).item_named("M")), 80);
}

#[test]
fn of_written_machines() {
    let machine = |seed: u64| {
        let flaw = [Flaw::None, Flaw::Rejects, Flaw::Loops, Flaw::Loops][seed as usize % 4];
        Blueprint::new(&mut Rng::with_seed(seed), Alphabet::Char, 3, seed as usize % 3, flaw)
            .item("M")
    };
    assert_shares(tally(20, machine), 70);
}
