//! The proof of `revpeb equiv`, against a search of all short words.

use revpeb_testkit::Rng;

use crate::{Checked, prelude};

/// Whether the two are proved equal. No short word may then tell them apart.
fn are_equal(first: &str, second: &str) -> Option<bool> {
    let checked = Checked::new(&format!(
        "{} machine A: char = {first}; machine B: char = {second};",
        prelude()
    ));
    let items: Vec<_> = checked.description.items().collect();
    let comparison = items[items.len() - 2].compare(checked.item()).unwrap();
    let are_equal = comparison.decide()?.is_ok();
    assert!(
        !are_equal || (0..=3).all(|length| comparison.at_length(length).is_none()),
        "{first} and {second}"
    );
    Some(are_equal)
}

#[test]
fn outputs_may_come_at_different_times() {
    assert_eq!(are_equal(r#"replace { "ab" => "ab" }"#, "input"), Some(true));
    assert_eq!(are_equal(r#"replace { " +" => " " }"#, r#"replace { "  +" => " " }"#), Some(true));
    assert_eq!(are_equal(r#"replace { "a{20}" => "" }"#, "input"), Some(false));
    assert_eq!(are_equal(r#"map { 'é' => 'e' }"#, "input"), Some(false));
    assert_eq!(are_equal("reverse >> reverse", "input"), None);
}

#[test]
fn random_pipes_get_a_verdict() {
    let stages = [
        "input",
        "ascii_lower",
        "ascii_upper",
        "Squeezechar",
        "Warychar",
        r#"replace { "a+" => "a" }"#,
        r#"replace { "aa" => "a" }"#,
        r#"replace { "^a|b$" => "" }"#,
        r#"translate("ab", "ba")"#,
        r#"map { '.' => "" }"#,
        r#"("." + input)"#,
    ];
    let (rng, mut counts) = (&mut Rng::with_seed(1), [0; 2]);
    for _ in 0..150 {
        let [a, b, c] = [(); 3].map(|()| stages[rng.usize(..stages.len())]);
        let verdict = are_equal(&format!("{a} >> {b} >> {c}"), &format!("{b} >> {a} >> {c}"));
        counts[usize::from(verdict.unwrap_or_else(|| panic!("{a}, {b}, {c}")))] += 1;
    }
    assert!(counts.iter().all(|&count| count > 30), "{counts:?}");
}
