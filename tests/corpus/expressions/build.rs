//! Compiles seeded random expressions and regexes, and the chosen items.

use std::fs;

use revpeb_testkit::suites::{BEST, PLAIN, TABLE, TINY, compile, random_items};
use revpeb_testkit::{PRELUDE, RandomRules, random_expression_item};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=chosen.peb");
    let chosen = fs::read_to_string("chosen.peb")?;
    let prelude = ["char", "u8"]
        .map(|alphabet| PRELUDE.replace('$', alphabet))
        .concat()
        .replace("machine", "#[allow(unused)] machine");
    let trees = |count| prelude.clone() + &random_items(count, random_expression_item);
    compile(&[
        ("trees", &trees(40), TINY, 3),
        ("trees", &trees(12), PLAIN, 0),
        ("trees", &trees(12), TABLE, 0),
        ("regexes", &random_items(120, RandomRules::item), BEST, 0),
        ("regexes", &random_items(30, RandomRules::item), TABLE, 0),
        ("chosen", &chosen, BEST, 20),
        ("chosen", &chosen, TABLE, 0),
    ])
}
