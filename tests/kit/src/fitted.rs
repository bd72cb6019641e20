//! Rules whose operand is a `match` that the letters of their alternatives partly decide.

use crate::{Rng, pick};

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

/// Each has other letters than the rest.
const WORDS: [&str; 12] =
    ["ab é", "é ab?7", " ab", "éab", "é a", "bé ", "ba", "aé", "a +", "éb", "b ", "aa+"];

/// The item `F<seed>`, after the `match` that it may use by name.
pub fn random_fitted_item(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    // Only the last may name a group.
    let plain = &ALTERNATIVES[..11];
    let regex = [pick(rng, plain), pick(rng, plain), pick(rng, &ALTERNATIVES)].join("|");
    let cases = format!(
        "match {{ {:?} => {}, \"(?<h>{})\" => h + \"!\"{} }}",
        pick(rng, &CASES),
        pick(rng, &BODIES),
        pick(rng, &CASES[..8]),
        pick(rng, &[", _ => reverse + \"?\"", ", _ => input", ", _ => \"\"", ""]),
    );
    let arm = |(number, word)| format!("{word:?} => \"{number}\" + K{seed}, ");
    let many = format!("replace {{ {}R => C }}", String::from_iter((0..).zip(WORDS).map(arm)));
    let rule = pick(
        rng,
        &[
            "matches(R, C)",
            "matches(R, C, join = \",\")",
            "replace { R => \"[\" + C }",
            "replace { \"ba\" => \"-\", R => C, \" \" => \"_\" }",
            "replace { \"(?<o>[^ ]+) \" => o >> matches(R, C + o) }",
            "replace { R => C } >> reverse",
            "replace { R => map { 'b' => 'a' } >> C >> ascii_upper }",
            "split(\" +\", matches(R, C | \"none\"), join = \" \")",
            &many,
        ],
    );
    let rule = rule.replace('C', &cases).replace('R', &format!("{regex:?}"));
    let alphabet = pick(rng, &["char", "char", "u8"]);
    let items = format!(
        "#[allow(unused)] machine K{seed}: {alphabet} = {cases};\npub machine F{seed}: {alphabet} = {rule};\n"
    );
    if alphabet == "u8" { items.replace("é]", "c]") } else { items }
}
