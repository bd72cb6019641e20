//! What `#[streaming]` refuses.

use revpeb_codegen::__private::{Description, Options};

fn errors(source: &str) -> String {
    let result = Description::from_text("m.peb", source).generate_file(Options::BEST);
    result.err().map(|error| error.to_string()).unwrap_or_default()
}

#[test]
fn the_error_names_the_part_that_needs_all_of_the_input() {
    for (body, part, cause) in [
        ("ascii_upper >> reverse >> base64", "reverse", "moves left"),
        ("'<' + reverse_each(',')", "reverse_each(',')", "moves left"),
        ("lines(input) >> (input + input)", "input + input", "reads its input more than once"),
        ("Twice >> ascii_upper", "Twice", "reads its input more than once"),
        ("trim", "trim", "matches its input as a whole"),
        (
            "ascii_upper >> lookup { 'a' => 'b' }",
            "lookup { 'a' => 'b' }",
            "matches its input as a whole",
        ),
        ("base64 | input", "base64 | input", "cannot choose before the end"),
        ("windows(2, input)", "windows(2, input)", "has pieces that overlap"),
        (
            r#"replace { "(?<=a+)b" => "" }"#,
            r#"replace { "(?<=a+)b" => "" }"#,
            "has a look-behind of any length",
        ),
    ] {
        let twice = "#[allow(unused)] machine Twice: char { start { end => goto one; }
            right one { c => emit(c), goto one; end => goto two; }
            right two { c => emit(c), goto two; end => accept; } }";
        let errors = errors(&format!("{twice} #[streaming] machine M: char = {body};"));
        assert!(errors.contains("`M` cannot take its input in pieces"), "{body}: {errors}");
        let note = format!("{part}` needs all of its input, since it {cause};");
        assert!(
            errors.contains(&note) || errors.contains(&note.replace("` needs", ")` needs")),
            "{errors}"
        );
    }
}

#[test]
fn written_states_and_misplaced_attributes_are_refused_too() {
    let states = "{ start { end => goto a; } right a { _ => drop(p1), goto b; end => accept; }
        stay b { _ => lift(p1), goto a; } }";
    for (source, message) in [
        (format!("#[streaming] machine M: char {states}"), "in pieces, since it has pebbles"),
        (format!("#[streaming] nondeterministic machine M: char {states}"), "`M` has no type"),
        ("#[streaming(64)] machine M: char = input;".into(), "the room is set where it is used"),
        ("#[streaming] regex R = \"a\";".into(), "a regex item takes only"),
    ] {
        assert!(errors(&source).contains(message), "{source}: {}", errors(&source));
    }
}

#[test]
fn any_form_may_stand_inside_a_piece() {
    for body in [
        "lines(reverse)",
        "each(',', trim | input)",
        "chunks(3, input + input)",
        "\"a\"",
        "input",
        "reject",
    ] {
        assert_eq!(errors(&format!("#[streaming] machine M: char = {body};")), "");
    }
}

#[test]
fn a_one_way_machine_may_stay_but_not_forever() {
    let machine = |arms: &str, after_stay: &str| {
        errors(&format!(
            "#[streaming] machine M: char {{ start {{ end => goto a; }} right a {{ {arms} end => accept; }}
                stay b {{ 'z' => goto a; _ => emit('.'), goto {after_stay}; }} }}"
        ))
    };
    let many: String = ('Ѐ'..)
        .take(300)
        .map(|letter| format!("{letter:?} => emit(\"{letter}!\"), goto b;"))
        .collect();
    assert_eq!(machine(&many, "a"), "");
    assert_eq!(machine(&format!("_ => emit({:?}), goto b;", "x".repeat(130)), "a"), "");
    assert!(machine("_ => goto b;", "b").contains("may stay on a letter forever"));
}
