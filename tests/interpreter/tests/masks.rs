//! Rules on masks, and the rules and cuts inside their arms, against the evaluator.

use interpreter_tests::compare;
use revpeb::__private::Level;
use revpeb_codegen::__private::ir::Change;
use revpeb_codegen::__private::{Description, Options};
use revpeb_testkit::inputs::{UNPADDED, drawn_inputs};
use revpeb_testkit::suites::seeds;
use revpeb_testkit::{
    Rng, crowded_text, random_edit_item, random_given_edit_item, random_insertion_item, words_up_to,
};

#[test]
fn circuits_find_and_edit_as_the_evaluator_does() {
    let (mut edited, mut queued, mut decoded, mut given, seeds) = (0, 0, 0, 0, seeds(1500));
    for seed in seeds.clone() {
        let make = if seed % 5 == 4 { random_given_edit_item } else { random_edit_item };
        let (source, rng) = (make(seed), &mut Rng::with_seed(seed));
        println!("{source}");
        let description = Description::from_text("masks", &source);
        description.result().unwrap();
        let item = description.items().last().unwrap();
        let mut inputs = drawn_inputs(item, rng, &[UNPADDED]);
        inputs.extend((0..20).map(|_| crowded_text(rng).into_bytes()));
        let options = Options { fuse: seed % 4 == 0, ..Options::BEST };
        Level::allow_avx512(rng.bool());
        compare(item, options, &inputs);
        let circuits = item.compile(options).unwrap().circuits;
        edited += usize::from(circuits.iter().any(|circuit| circuit.edits));
        queued += usize::from(circuits.iter().any(|circuit| !circuit.edits));
        let changes = || circuits.iter().flat_map(|circuit| &circuit.changes);
        decoded += usize::from(changes().any(|change| matches!(change, Change::Sum(_))));
        given += usize::from(changes().any(|change| matches!(change, Change::ToGiven(_))));
    }
    let count = seeds.count();
    assert!(decoded > count / 40 && given > count / 40, "{decoded}, {given}");
    assert!(edited > count / 2 && queued > count / 20, "{edited}, {queued}");
}

#[test]
fn circuits_insert_at_empty_matches() {
    let (mut edited, seeds) = (0, seeds(300));
    for seed in seeds.clone() {
        let (source, rng) = (random_insertion_item(seed), &mut Rng::with_seed(seed));
        println!("{source}");
        let description = Description::from_text("masks", &source);
        description.result().unwrap();
        let item = description.items().last().unwrap();
        let mut inputs = words_up_to("ab ", 2);
        inputs.extend((0..20).map(|_| crowded_text(rng)));
        let options = Options { fuse: seed % 4 == 0, ..Options::BEST };
        Level::allow_avx512(rng.bool());
        compare(item, options, &inputs);
        let circuits = item.compile(options).unwrap().circuits;
        edited += usize::from(circuits.iter().any(|circuit| circuit.edits));
    }
    assert!(edited > seeds.count() / 2, "{edited}");
}

/// The circuits of an expression on text, which must agree with the evaluator on `input`.
fn circuits(expression: &str, input: &str) -> usize {
    let description =
        Description::from_text("masks", &format!("pub machine M: char = {expression};"));
    let item = description.items().next().unwrap();
    assert_eq!(compare(item, Options::BEST, &[input]).accepted, 1);
    item.compile(Options::BEST).unwrap().circuits.len()
}

#[test]
fn a_sigma_at_the_edge_of_a_block_keeps_its_context() {
    for length in 50..70 {
        let word = "A".repeat(length);
        assert_eq!(circuits(r#"split(",", lowercase)"#, &format!(",{word}Σ,{word}ΣA")), 1);
    }
}

#[test]
fn loops_in_loops_get_no_circuit() {
    assert_eq!(circuits(r#"replace { "x(?:az)*" => '<' + input + '>' }"#, "xazaz"), 1);
    assert_eq!(
        circuits(r#"replace { "x(?:a(?:b(?:cz)*)*)*" => '<' + input + '>' }"#, "xabczbbaa"),
        0
    );
}

#[test]
fn a_large_map_needs_a_body_only_where_it_changes_a_letter() {
    let source = r#"pub machine M: char = replace { r"\w+" => translate("acegikmoqsuwyя", "аЫвЭдЮжЯиЙлЁнa") };"#;
    let description = Description::from_text("masks", source);
    let item = description.items().next().unwrap();
    let rng = &mut Rng::with_seed(1);
    let words = ["bd ", "слово ", "слово, ", "fh", "сaло ", "я"];
    let text = |count| String::from_iter((0..count).map(|_| rng.choice(words).unwrap()));
    let options = Options { fuse: false, ..Options::BEST };
    compare(item, options, &Vec::from_iter((0..200).map(text)));
    assert!(item.compile(options).unwrap().circuits[0].edits);
}
