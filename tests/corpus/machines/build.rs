//! Compiles seeded random machines and rules with look-around, and the relations.

use std::fs;

use revpeb_codegen::alphabet::Alphabet;
use revpeb_testkit::suites::{BEST, PLAIN, SIMULATED, TABLE, TINY, compile, random_items};
use revpeb_testkit::{Blueprint, Flaw, RandomRules, Rng};

fn machine(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let alphabet = [Alphabet::Char, Alphabet::Byte][rng.usize(..2)];
    let flaw = [Flaw::None, Flaw::None, Flaw::Rejects, Flaw::Loops][rng.usize(..4)];
    let states = rng.usize(2..=5);
    Blueprint::new(&mut rng, alphabet, states, seed as usize % 3, flaw).item(&format!("M{seed}"))
}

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

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=relations.peb");
    println!("cargo::rerun-if-changed=look_around.peb");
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
        ("machines", &random_items(200, machine), BEST, 6),
        ("machines", &random_items(24, machine), PLAIN, 0),
        ("machines", &random_items(60, machine), TABLE, 6),
        ("around", &(chosen.clone() + &random_items(10, look_around)), BEST, 1),
        ("around", &(chosen.clone() + &random_items(2, look_around)), TABLE, 0),
        ("around", &(chosen.clone() + &random_items(2, look_around)), SIMULATED, 0),
        ("chained", &random_items(5, look_around_in_chain), TINY, 0),
        ("chained", &random_items(2, look_around_in_chain), TABLE, 0),
        ("relations", &fs::read_to_string("relations.peb")?, BEST, 0),
        ("large", &large.item("Large"), BEST, 1),
    ])
}
