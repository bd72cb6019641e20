//! Compiles seeded random machines, and the relations.

use std::fs;

use revpeb_codegen::alphabet::Alphabet;
use revpeb_testkit::suites::{BEST, PLAIN, TABLE, compile, random_items};
use revpeb_testkit::{Blueprint, Flaw, Rng};

fn machine(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let alphabet = [Alphabet::Char, Alphabet::Byte][rng.usize(..2)];
    let flaw = [Flaw::None, Flaw::None, Flaw::Rejects, Flaw::Loops][rng.usize(..4)];
    let states = rng.usize(2..=5);
    Blueprint::new(&mut rng, alphabet, states, seed as usize % 3, flaw).item(&format!("M{seed}"))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=relations.peb");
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
        ("relations", &fs::read_to_string("relations.peb")?, BEST, 0),
        ("large", &large.item("Large"), BEST, 1),
    ])
}
