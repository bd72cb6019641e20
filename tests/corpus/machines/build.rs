//! Compiles seeded random machines and rules with look-around, the relations, and `reversible` items.

use std::fs;

use revpeb_codegen::__private::Description;
use revpeb_codegen::alphabet::Alphabet;
use revpeb_testkit::suites::{
    BEST, MACHINES, PLAIN, SIMULATED, TABLE, TINY, compile, random_items,
};
use revpeb_testkit::{
    Blueprint, Flaw, PRELUDE, RandomRules, Rng, random_decoding_item, random_expression_item,
    random_machine_item,
};

fn look_around(seed: u64) -> String {
    RandomRules::with_look_around(seed).item_named(&format!("L{seed}"))
}

/// The rule reads a stream and writes one, or it reads a group in a line.
fn look_around_in_chain(seed: u64) -> String {
    let (before, after) = match seed % 3 {
        0 => (r#"lines(match { "(?s).?(?<inner>.*?).?" => inner >> reverse >> "#, " })"),
        _ => ("reverse >> ", " >> reverse"),
    };
    let item = look_around(1000 + seed).replacen(" = ", &format!(" = {before}"), 1);
    item.replace(";\n", &format!("{after};\n"))
}

fn prelude() -> String {
    ["char", "u8"].map(|alphabet| PRELUDE.replace('$', alphabet)).concat()
}

/// A random item as one reversible machine; or nothing, if that is large.
fn reversible(seed: u64) -> String {
    let item = match seed / 2 % 4 {
        0 => random_expression_item(seed),
        1 => random_decoding_item(seed),
        2 => RandomRules::item(seed),
        _ => look_around(seed),
    };
    let item = item.replace("pub ", "#[max_states(2000)] pub reversible ");
    let is_built = Description::from_text("item", &(prelude() + &item)).result().is_ok();
    if is_built { item } else { String::new() }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=relations.peb");
    println!("cargo::rerun-if-changed=look_around.peb");
    println!("cargo::rerun-if-changed=reversible.peb");
    let built = prelude() + &fs::read_to_string("reversible.peb")?;
    let chosen = fs::read_to_string("look_around.peb")?;
    let large = Blueprint::new(&mut Rng::with_seed(0), Alphabet::Char, 1200, 0, Flaw::None);
    let arms = ('\u{100}'..)
        .step_by(2)
        .take(4000)
        .map(|letter| format!("{letter:?} => \"{}\",", u32::from(letter)));
    let wide =
        format!("pub machine Wide: char = map {{ 'a' => 'b', {} }};", String::from_iter(arms));
    compile(&[
        ("wide", &wide, BEST, 0),
        ("machines", &random_items(200, random_machine_item), BEST, 6),
        ("machines", &random_items(24, random_machine_item), PLAIN, 0),
        ("machines", &random_items(60, random_machine_item), TABLE, 6),
        ("around", &(chosen.clone() + &random_items(10, look_around)), BEST, 1),
        ("around", &(chosen.clone() + &random_items(2, look_around)), TABLE, 0),
        ("around", &(chosen.clone() + &random_items(2, look_around)), SIMULATED, 0),
        ("chained", &random_items(5, look_around_in_chain), TINY, 0),
        ("chained", &random_items(2, look_around_in_chain), TABLE, 0),
        ("relations", &fs::read_to_string("relations.peb")?, MACHINES, 0),
        // The first form fuses nothing, so every item runs as the machine that was built.
        ("reversible", &(built.clone() + &random_items(64, reversible)), TABLE, 0),
        ("reversible", &(built + &random_items(24, reversible)), MACHINES, 1),
        ("large", &large.item("Large"), BEST, 1),
    ])
}
