//! Rules whose operand is a `match` that their alternatives partly decide, against the evaluator.

use revpeb_codegen::__private::{Description, Options};
use revpeb_interpreter::compare;
use revpeb_testkit::suites::seeds;
use revpeb_testkit::{Rng, random_options, words_up_to};

/// They overlap, match nothing at times, and look around, so that their order shows.
const ALTERNATIVES: [&str; 12] =
    ["a+", "b+", "é+", "[ab]+", "a*", "ab", "b??", "[aé]{2}", "a+?", r"\bb", " é?", "(?<g>b)a"];

const CASES: [&str; 10] =
    ["a{2,}", "b", "é.*", "[bé]+", "a*", "a?b", "a|é", "(?:ab)*", r"b\b", "[^a]+"];

const BODIES: [&str; 5] = [
    r#""1""#,
    r#""<" + input + ">""#,
    "reverse",
    r#"map { 'a' => "" }"#,
    r#"match { "a*" => "2" }"#,
];

fn description(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let mut pick = |from: &[&'static str]| from[rng.usize(..from.len())];
    // Only the last may name a group.
    let plain = &ALTERNATIVES[..11];
    let regex = [pick(plain), pick(plain), pick(&ALTERNATIVES)].join("|");
    let cases = format!(
        "match {{ {:?} => {}, \"(?<h>{})\" => h + \"!\"{} }}",
        pick(&CASES),
        pick(&BODIES),
        pick(&CASES[..8]),
        pick(&[", _ => reverse + \"?\"", ", _ => input", ", _ => \"\"", ""]),
    );
    let rule = pick(&[
        "matches(R, C)",
        "matches(R, C, join = \",\")",
        "replace { R => \"[\" + C }",
        "replace { \"ba\" => \"-\", R => C, \" \" => \"_\" }",
        "replace { \"(?<o>[^ ]+) \" => o >> matches(R, C + o) }",
        "replace { R => C } >> reverse",
    ]);
    let rule = rule.replace('C', &cases).replace('R', &format!("{regex:?}"));
    format!("machine M: {} = {rule};", pick(&["char", "char", "u8"]))
}

#[test]
fn arms_that_are_fitted_to_their_letters_do_the_same() {
    let (inputs, mut fitted, seeds) = (words_up_to("abé ", 4), 0, seeds(1000));
    for seed in seeds.clone() {
        let source = description(seed);
        let description = Description::from_text("cases", &source);
        // An arm may be dead, or a class too wide for bytes.
        let (Ok(()), Some(item)) = (description.result(), description.items().next()) else {
            continue;
        };
        println!("{source}");
        compare(item, Options::BEST, &inputs);
        compare(item, random_options(&mut Rng::with_seed(seed)), &inputs);
        let plan = item.plan().unwrap().0;
        fitted += usize::from(plan.matches("match(").count() != source.matches("match {").count());
    }
    assert!(fitted > seeds.count() / 10, "{fitted}");
}
