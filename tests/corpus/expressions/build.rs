//! Compiles seeded random expressions and regexes, and the chosen items.

use std::fs;

use revpeb_testkit::suites::{
    BEST, DATA, INTERVALS, PLAIN, SIMULATED, SMALL, TABLE, TINY, compile, prelude, random_items,
};
use revpeb_testkit::{
    RandomRules, random_decoding_item, random_edit_item, random_expression_item,
    random_finite_item, random_fitted_item, random_given_edit_item, random_insertion_item,
    random_one_way_item, random_quoting_item, random_rust_item, random_suffix_item,
    random_table_item, random_token_item, random_vocabulary_item,
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=chosen.peb");
    let chosen = fs::read_to_string("chosen.peb")?;
    let prelude = prelude();
    let trees = |count| prelude.clone() + &random_items(count, random_expression_item);
    // No state of this has an arm for the other letters.
    let partial = "pub machine Partial: char { start { end => goto next; } \
        right next { c @ \"[ab7é]\" => emit(c, '.'), goto next; end => accept; } }\n";
    let pipes = |count| prelude.clone() + partial + &random_items(count, random_one_way_item);
    let decoders = |count| prelude.clone() + &random_items(count, random_decoding_item);
    let misses = |seed| RandomRules::with_long_misses(seed).item_named(&format!("M{seed}"));
    let rust = |count| prelude.clone() + &random_items(count, random_rust_item);
    let spans =
        |seed| format!("#[spans] {}", RandomRules::for_spans(seed).item_named(&format!("S{seed}")));
    compile(&[
        ("rust", &rust(24), SMALL, 0),
        ("rust", &rust(6), PLAIN, 0),
        ("given_edits", &random_items(10, random_given_edit_item), BEST, 0),
        ("spans", &random_items(24, spans), BEST, 0),
        ("spans", &random_items(10, spans), TABLE, 0),
        ("spans", &random_items(8, spans), SIMULATED, 0),
        ("pipes", &pipes(60), DATA, 10),
        ("pipes", &pipes(30), INTERVALS, 2),
        ("pipes", &pipes(15), BEST, 0),
        ("words", &random_items(25, random_vocabulary_item), BEST, 3),
        ("words", &random_items(10, random_vocabulary_item), SIMULATED, 0),
        ("trees", &trees(40), TINY, 3),
        ("trees", &trees(12), PLAIN, 0),
        ("trees", &trees(12), TABLE, 0),
        ("decoders", &decoders(36), TINY, 3),
        ("decoders", &decoders(8), PLAIN, 0),
        ("tables", &random_items(15, random_table_item), TINY, 2),
        ("fitted", &random_items(16, random_fitted_item), BEST, 0),
        ("edits", &random_items(40, random_edit_item), BEST, 3),
        ("insertions", &random_items(10, random_insertion_item), BEST, 0),
        ("finite", &random_items(6, random_finite_item), BEST, 0),
        ("suffixes", &random_items(16, random_suffix_item), BEST, 0),
        ("tokens", &random_items(2, random_token_item), BEST, 0),
        ("quotes", &random_items(8, random_quoting_item), BEST, 0),
        ("regexes", &random_items(120, RandomRules::item), BEST, 0),
        ("regexes", &random_items(30, RandomRules::item), TABLE, 0),
        ("regexes", &random_items(30, RandomRules::item), SIMULATED, 0),
        ("misses", &random_items(12, misses), BEST, 0),
        ("misses", &random_items(4, misses), SIMULATED, 0),
        ("chosen", &chosen, BEST, 20),
        ("chosen", &chosen, TABLE, 0),
    ])
}
