//! `regex Name = "..";` and `(?&Name)`.

use revpeb::{Transducer, transducer};
use revpeb_codegen::__private::Description;
use revpeb_testkit::beside;

fn apply(description: &Description, input: &str) -> String {
    description.result().unwrap();
    String::from_utf8(description.items().last().unwrap().evaluate(input.as_bytes()).unwrap())
        .unwrap()
}

/// `input` with brackets round each match of `regex`.
fn marked(items: &str, regex: &str, input: &str) -> String {
    let source = format!("{items} machine M: char = replace {{ {regex:?} => '<' + input + '>' }};");
    apply(&Description::from_text("test", &source), input)
}

/// The first line of each error.
fn errors(source: &str) -> Vec<String> {
    let report = Description::from_text("test", source).result().unwrap_err().to_string();
    report.lines().filter(|line| line.contains(": error: ")).map(str::to_owned).collect()
}

#[test]
fn an_item_serves_every_kind_of_regex() {
    transducer! {
        machine Mask: char = replace { r"\b(?<net>(?&Net))\.(?&Octet)\b" => net + ".x" };
        regex Net = r"(?&Octet)(\.(?&Octet)){2}";
        /// From 0 to 255.
        regex Octet = r"25[0-5]|2[0-4][0-9]|1?[0-9]{1,2}";
        regex Vowel = "[aeiou]";
        machine Around: u8 = replace { "(?<=(?&Vowel))[0-9](?!(?&Vowel))" => "_" };
        machine Classes: char = map { c @ "(?i)(?&Vowel)" => (c, c) } >> each('-' | "(?&Vowel)", reverse);
        machine Cut: char = split("(?&Vowel)+", map { !"(?&Vowel)" => '_' });
        machine Written: u8 {
            start      { end => goto next; }
            right next { end => accept; "(?&Vowel)" => emit('v'), goto next; _ => goto next; }
        }
    }
    assert_eq!(Mask::apply("10.0.255.7 10.0.256.7").unwrap(), "10.0.255.x 10.0.256.7");
    assert_eq!(Around::apply("a1 a2e x3").unwrap(), b"a_ a2e x3");
    assert_eq!(Classes::apply("xEyabc").unwrap(), "yEExaacb");
    assert_eq!(Cut::apply("bread").unwrap(), "__ea_");
    assert_eq!(Written::apply("bread").unwrap(), b"vv");
}

#[test]
fn a_use_is_a_group_under_the_flags_in_force() {
    for (item, regex, input, output) in [
        ("a|b", "x(?&X)+", "xab b", "<xab> b"),
        ("a", "(?i)(?&X)|(?-i)b(?&X)", "A bA ba", "<A> b<A> <ba>"),
        ("(?i)a", "(?&X)b", "Ab AB", "<Ab> AB"),
        ("a b", "(?&X)", "ab a b", "ab <a b>"),
        ("a b", "(?x:(?&X))-(?&X)", "ab-a b", "<ab-a b>"),
        ("(?x) a # the end", "(?&X) b", "a b ab", "<a b> ab"),
        ("a # b", "(?x)(?&X)c", "ac", "<ac>"),
    ] {
        assert_eq!(marked(&format!("regex X = {item:?};"), regex, input), output, "{regex}");
    }
}

#[test]
fn what_only_looks_like_a_use_keeps_its_meaning() {
    let item = r#"regex x = "never";"#;
    assert_eq!(marked(item, "[(?&x)]+", "a(?&x)"), "a<(?&x)>");
    assert_eq!(marked(item, r"\(?&x\)", "&x) (&x)"), "<&x)> <(&x)>");
    assert_eq!(marked(item, "(?x) a # (?&y)\n (?&x) [(?&]", "anever&"), "<anever&>");
    let named = r#"machine regex: char = match { "(?<regex>.)" => regex + regex };
                   machine M: char = regex;"#;
    assert_eq!(apply(&Description::from_text("test", named), "a"), "aa");
}

#[test]
fn items_are_shared_through_includes() {
    let root = r#"include "file"; regex Digit = "[0-9]";
                  machine M: char = replace { "(?&Pair)" => "_" };"#;
    assert_eq!(apply(&beside(root, r#"regex Pair = "(?&Digit){2}";"#), "1 234"), "1 _4");
}

#[test]
fn a_fault_is_reported_once_and_where_it_is() {
    let user = r#"machine M: char = replace { "(?&X)" => map { "(?&X)" => "" } };"#;
    for (items, message) in [
        (r#"regex X = "a(";"#, "1:11: error: this regex is faulty at `(`: unclosed group"),
        (r#"regex X = r"\p{Nothing}";"#, r"1:11: error: this regex is faulty at `\p{Nothing}`"),
        (
            r#"regex X = "(?<n>a)";"#,
            "1:11: error: this regex is faulty at `(?<n>a)`: a regex item names no",
        ),
        (r#"regex X = "a(?=b)";"#, "cannot hold look-around"),
        (
            r#"regex X = "(?&Otet)"; regex Octet = "";"#,
            "1:11: error: there is no regex item `Otet`; did you mean `Octet`?",
        ),
        (r#"regex X = "(?&Y)"; regex Y = "a(?&X)?";"#, "form a cycle: X -> Y -> X"),
        (r#"regex X = "(?&M)";"#, "`M` is a machine, but"),
        (r#"regex X = "a"; regex X = "b";"#, "1:22: error: `X` is defined twice"),
        (r#"regex X = "a"; regex M = "b";"#, "`M` is defined twice"),
        (r#"pub regex X = "a";"#, "cannot be `pub`"),
        (r#"#[example("a", "a")] regex X = "a";"#, "takes only doc comments"),
        (r#"regex X: char = "a";"#, "expected `=` and a regex"),
        ("regex X = 'a';", "a regex is a string literal"),
        ("", "2:46: error: there is no regex item `X`"),
        (r#"regex X = "ab";"#, "2:46: error: a string in a pattern is a regex for exactly one"),
    ] {
        let errors = errors(&format!("{items}\n{user}"));
        assert!(errors.len() == 1 && errors[0].contains(message), "{items}: {errors:?}");
    }
    let verbose = r#"regex X = "(#)"; machine M: char = replace { "(?x)(?&X)" => "" };"#;
    assert!(errors(verbose)[0].contains("`X` does not suit the flag `x` here"));
}

#[test]
fn warnings_stand_at_the_item() {
    let source = r#"regex Idle = "a";
        #[allow(unused)] regex Spare = "b";
        regex Slip = "C++";
        machine M: char = replace { "(?&Slip)!" => "", "(?&Slip)" => "" };"#;
    let warnings = Description::from_text("test", source).warnings();
    assert!(warnings.len() == 2, "{warnings:?}");
    assert!(warnings[0].starts_with("test:3:") && warnings[0].contains("a repeat of a repeat"));
    assert!(warnings[1].contains("1:7: warning: `Idle` only serves other items, and none uses it"));
}

#[test]
fn items_that_explode_are_refused() {
    let chain = |count: usize, body: &str| -> String {
        let link = |n: usize| {
            format!("regex R{n} = {:?};\n", body.replace('$', &format!("(?&R{})", n + 1)))
        };
        (0..count).map(link).chain([format!("regex R{count} = \"\";")]).collect()
    };
    let user = |arms: usize| {
        let arms: String = (0..arms).map(|arm| format!("\"{arm}(?&R0)\" => \"\",")).collect();
        format!("machine M: char = replace {{ {arms} }};")
    };
    let wide = format!("regex R0 = \"(?x)#{}\";", "a".repeat(150_000));
    for (source, message) in [
        (chain(60, "$$") + &user(1), "past the limit of 200000 bytes"),
        (chain(5000, "$") + &user(1), "past the limit of 64 levels"),
        (chain(40, "(a$)") + &user(1), "past the limit of 64 levels"),
        (wide + &user(1000), "past the limit of 4000000 bytes in all"),
    ] {
        let errors = errors(&source);
        assert!(errors.len() == 1 && errors[0].contains(message), "{errors:?}");
    }
}
