//! Claims whose truth is known.

use std::path::Path;

use revpeb_codegen::__private::Description;

use crate::Checked;

fn root(path: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path).display().to_string()
}

/// The claim, of a recipe or an expression.
fn claim(attribute: &str, alphabet: &str, body: &str) -> Checked {
    let recipes = root("examples/cookbook/src/recipes.peb");
    Checked::new(&format!("include {recipes:?}; #[{attribute}] machine M: {alphabet} = {body};"))
}

#[test]
fn every_recipe_and_job_is_proved_total_or_shown_not_to_be() {
    let files = [
        (
            "examples/cookbook/src/recipes.peb",
            "JsonText PercentDecode MimeDecode Capital Spelling Month PriceFirst Explode",
        ),
        ("benches/jobs.peb", "LogToJson PickFields"),
        ("benches/job-twins.peb", "LogToJson PickFields"),
        ("benches/workloads.peb", "CsvSwap"),
        ("benches/twins.peb", "CsvSwap"),
        ("benches/decoders.peb", "JsonUnescape HexDecode Base64Decode Base32Decode UrlSafeDecode"),
    ];
    for (path, partial) in files {
        let description = Description::from_file(Path::new(&root(path)));
        description.result().unwrap();
        let rejects = description
            .items()
            .filter(|item| item.totality().unwrap_or_else(|| panic!("{}", item.name())).is_err());
        assert_eq!(rejects.map(|item| item.name()).collect::<Vec<_>>().join(" "), partial);
    }
}

#[test]
fn true_claims_are_proved() {
    let cases = [
        (r#"never_writes("<")"#, "char", "HtmlEscape"),
        (
            r##"ensures(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[[:xdigit:]]{4})*""#)"##,
            "char",
            "JsonString",
        ),
        (r#"ensures("([a-z0-9]+(-[a-z0-9]+)*)?")"#, "char", "Slug"),
        (
            r#"ensures("([a-z0-9]+(-[a-z0-9]+)*)?")"#,
            "char",
            r#"ascii_lower >> replace { "[^a-z0-9]+" => "-" } >> replace { "^-|-$" => "" }"#,
        ),
        ("total", "char", "JsonString >> JsonText"),
        ("total", "char", "PercentEncode >> PercentDecode"),
        ("total", "u8", "base64 >> unbase64 >> hex >> unhex"),
        ("total", "char", "to_utf16 >> from_utf16"),
        ("total", "char", r#"replace { "&#x(?<n>[0-9a-f]{1,3});" => n >> code_point(16) }"#),
        ("total", "char", r#"lines(match { ".*" => input })"#),
        ("total", "u8", r#"match { "(?s)(..)*" => chunks(2, match { "(?s).." => "" }), _ => "" }"#),
        (r#"accepts("([0-9a-f]{2})*")"#, "u8", "unhex"),
        (r#"accepts("May|June")"#, "char", "Month"),
        (r#"accepts(r"(?&Field)(,(?&Field)){2}")"#, "char", "PriceFirst"),
        (r#"accepts("ba*")"#, "char", r#"reverse >> match { "a*b" => input }"#),
        (r#"never_writes(r"^\s|\s$")"#, "char", "trim"),
        (r#"never_writes("[A-Z]")"#, "char", "lowercase"),
        (r#"never_writes("(?<!\r)\n")"#, "char", r#"replace { "\r?\n" => "\r\n" }"#),
        (r#"never_writes("[^\r\n]{77}")"#, "char", "MimeEncode"),
        (
            r#"never_writes("[0-9]{4}")"#,
            "char",
            r#"replace { r"(?<=[0-9])(?=([0-9]{3})+(?:[^0-9]|$))" => "," }"#,
        ),
        (r#"ensures("(?s).{80,}")"#, "char", "pad_start(80, '0')"),
        (
            r#"ensures(r"\d\d/\d{4}")"#,
            "char",
            r#"match { r"(?<y>\d{4})-(?<m>\d\d)" => m + "/" + y }"#,
        ),
        (r#"never_writes("<")"#, "char", r#"substitute { "<" => "", "<<" => "«" }"#),
    ];
    for (attribute, alphabet, body) in cases {
        assert_eq!(claim(attribute, alphabet, body).error, None, "{attribute} of {body}");
    }
}

#[test]
fn false_claims_get_a_short_input() {
    let cases = [
        (r#"never_writes("<script>")"#, r#"replace { "<script>" => "" }"#, 16),
        (r#"never_writes("<script>")"#, r#"match { "(?<a>.*),(?<b>.*)" => b + ";" + a }"#, 9),
        (r#"never_writes("<script>")"#, "reverse", 8),
        (r#"never_writes("'")"#, r#"map { '"' => "&quot;" }"#, 1),
        ("total", r#"replace { "&#(?<n>[0-9]{1,5});" => n >> code_point(10) }"#, 8),
        ("total", r#"match { ".*" => input }"#, 1),
        ("total", r#"windows(3, match { "(?s)[^x]..|.[^y].|..[^z]" => "" })"#, 3),
        (r#"accepts("[0-9a-f]*")"#, "unhex >> from_utf8", 1),
        (r#"never_writes(r"\u{2028}")"#, "hex >> unhex >> from_utf8", 3),
        (r#"ensures("[a-z0-9-]+")"#, "Slug", 0),
    ];
    for (attribute, body, length) in cases {
        let checked = claim(attribute, "char", body);
        assert!(checked.says("this claim is false"), "{attribute} of {body}: {:?}", checked.error);
        assert_eq!(checked.shown()[0].len(), length, "{:?}", checked.error);
    }
}

#[test]
fn two_way_machines_are_decided_with_their_loops() {
    let machine = |last: &str| {
        Checked::new(&format!(
            "#[total] machine M: char {{
                start {{ end => goto on; }}
                right on {{ '!' => goto back; _ => goto on; end => accept; }}
                left back {{ 'x' => goto {last}; _ | end => goto over; }}
                right over {{ _ => goto on; }}
            }}"
        ))
    };
    assert_eq!(machine("over").error, None);
    assert!(machine("on").says(r#"`M` loops on "x!""#), "{:?}", machine("on").error);
}

#[test]
fn a_claim_that_is_not_decided_names_the_part() {
    // It is true, since a word twice has an even length.
    let error =
        claim(r#"ensures("(?s)(..)*")"#, "char", "ascii_lower >> (input + input)").error.unwrap();
    assert!(
        error.contains("could not be decided") && error.contains("only an upper bound"),
        "{error}"
    );
    assert!(
        error.contains(&format!(" {}\n", "^".repeat("(input + input)".len())))
            || error.ends_with(&"^".repeat(15)),
        "{error}"
    );
}

#[test]
fn misplaced_claims_are_errors() {
    let cases = [
        ("#[total(\"a\")] machine M: char = input;", "takes no arguments"),
        ("#[ensures] machine M: char = input;", "expected"),
        ("#[ensures(\"(\")] machine M: char = input;", "unclosed"),
        ("#[total] regex R = \"a\";", "takes only doc comments"),
        ("#[ensures(\"a\")] machine M: char = square;", "may write tags"),
        ("#[total] nondeterministic machine M: char { start { end => accept; } }", "no one output"),
    ];
    for (source, words) in cases {
        assert!(Checked::new(source).says(words), "{source}: {:?}", Checked::new(source).error);
    }
}
