//! What a newcomer writes first gets a message that leads to the fix.

use super::{Folder, Outcome, assert_faulty};

fn check(body: &str) -> Outcome {
    let folder = Folder::new();
    folder.write("m.peb", format!("pub machine M: char {body}"));
    folder.revpeb(&["check", "m.peb"], "")
}

#[test]
fn errors_show_the_right_form() {
    for (body, advice) in [
        (r#"= match { "a" | "b" => "x" };"#, r#"`"a|b"`"#),
        (r#"= replace { "a" => "x", _ => input };"#, "no `_` arm"),
        (r#"= match input { "a" => "x" };"#, "`f >> match { .. }`"),
        (r#"= replace { "\d+" => "n" };"#, r#"`r".."`"#),
        (r#"= map { c => "<" + c };"#, r#"`("<", c)`"#),
        (r#"= map { c => c + ">" };"#, r#"`("<", c)`"#),
        (r#"= each(", ", reverse);"#, "longer text with `replace`"),
        ("= split(',', reverse);", "`each`"),
        (r#"= replace("a", "b");"#, "`replace { regex => f, .. }`"),
        ("= lines { reverse };", "`lines(f)`"),
        ("= N;", "built-in `N`\n"),
        ("{ start { 'x' => reject; } }", "no arm is enabled"),
        ("{ start { c if c == 'a' => accept; } }", "in the pattern"),
        ("{ start { c if c.is_ascii() => accept; } }", "in the pattern"),
    ] {
        assert_faulty(check(body), advice);
    }
}

#[test]
fn what_is_legal_but_unlikely_gets_a_warning() {
    for (body, warning) in [
        (r#"= reverse_fields(".");"#, Some("for a dot")),
        (r#"= prefixes(input, at = ".");"#, Some("for a dot")),
        (r#"= map { c @ ("." | '\n') => (c, c) };"#, Some("for a dot")),
        (r#"= reverse_fields("[.]");"#, None),
        (r#"= replace { "(a)(b)" => "$2$1" };"#, Some("name the group")),
        (r#"= replace { "(?<x>a)" => input + "${x}!" };"#, Some("name the group")),
        (r#"= replace { "(?<x>a)" => "$" + x + " or $5" };"#, None),
        (
            "{ start { end => goto w; } right w { c => emit(c), goto w; } }",
            Some("rejects every input"),
        ),
        ("= reject;", None),
    ] {
        let (status, _, errors) = check(body);
        assert!(
            status == 0 && warning.map_or(errors.is_empty(), |text| errors.contains(text)),
            "{body}: {errors}"
        );
    }
}
