//! Compiles seeded random items that take their input in pieces.

use revpeb_testkit::suites::{
    BEST, DATA, INTERVALS, PLAIN, SIMULATED, SMALL, TABLE, TINY, compile, prelude, random_items,
    streaming,
};
use revpeb_testkit::{
    RandomRules, random_edit_item, random_fitted_item, random_insertion_item, random_one_way_item,
    random_quoting_item, random_streaming_item, random_streaming_rust_item, random_table_item,
    random_vocabulary_item,
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let prelude = prelude();
    let those_of = |count, item: fn(u64) -> String| {
        prelude.clone() + &random_items(count, |seed| streaming(&prelude, &item(seed)))
    };
    let trees = |count| prelude.clone() + &random_items(count, random_streaming_item);
    let around = |seed| RandomRules::with_look_around(seed).item_named(&format!("A{seed}"));
    let misses = |seed| RandomRules::with_long_misses(seed).item_named(&format!("M{seed}"));
    compile(&[
        ("rust", &those_of(14, random_streaming_rust_item), SMALL, 0),
        ("trees", &trees(16), TINY, 0),
        ("trees", &trees(4), PLAIN, 0),
        ("pipes", &those_of(8, random_one_way_item), BEST, 0),
        ("pipes", &those_of(4, random_one_way_item), DATA, 0),
        ("pipes", &those_of(2, random_one_way_item), INTERVALS, 0),
        ("pipes", &those_of(4, random_one_way_item), TABLE, 0),
        ("words", &those_of(6, random_vocabulary_item), BEST, 0),
        ("tables", &those_of(4, random_table_item), BEST, 0),
        ("fitted", &those_of(4, random_fitted_item), BEST, 0),
        ("edits", &those_of(12, random_edit_item), BEST, 0),
        ("insertions", &those_of(4, random_insertion_item), BEST, 0),
        ("quotes", &those_of(4, random_quoting_item), BEST, 0),
        ("regexes", &those_of(18, RandomRules::item), BEST, 0),
        ("regexes", &those_of(6, RandomRules::item), SIMULATED, 0),
        ("misses", &those_of(4, misses), BEST, 0),
        ("misses", &those_of(2, misses), SIMULATED, 0),
        ("around", &those_of(14, around), BEST, 0),
        ("around", &those_of(6, around), SIMULATED, 0),
    ])
}
