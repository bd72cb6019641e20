//! `inverse` undoes its operand and accepts nothing else; or the error shows two inputs with one output.

use std::collections::HashMap;

use revpeb::{Total, Transducer};
use revpeb_testkit::{Rng, random_one_way_item, random_word, words_up_to};

use crate::{Checked, prelude};

#[derive(Debug, PartialEq, Clone, Copy)]
enum Outcome {
    Inverted,
    Refuted,
    Undecided,
}

/// `source` ends in the item `name`.
fn check(source: &str, name: &str, alphabet: &str, more: &[&str]) -> Outcome {
    let (function, rng) = (Checked::new(source), &mut Rng::with_seed(1));
    assert_eq!(function.error, None, "{source}");
    let inverse = Checked::new(&format!("{source} machine Undo: {alphabet} = inverse({name});"));
    let (apply, source) =
        (|input: &[u8]| function.item().evaluate(input).ok(), source.lines().last().unwrap());
    if inverse.says("has no inverse") {
        let [first, second, output] = &inverse.shown()[..] else { panic!("{:?}", inverse.error) };
        assert!(
            first != second
                && [first, second].iter().all(|input| apply(input).as_ref() == Some(output)),
            "{source}"
        );
        return Outcome::Refuted;
    } else if let Some(error) = &inverse.error {
        assert!(inverse.says("no inverse could be worked out"), "{source}: {error}");
        return Outcome::Undecided;
    }
    let words = words_up_to("ab7.Zé-", 3)
        .into_iter()
        .chain((0..40).map(|length| random_word(rng, length % 12)));
    let words: Vec<_> =
        words.chain(more.iter().map(|&word| word.into())).map(String::into_bytes).collect();
    let inputs: HashMap<_, _> =
        words.iter().filter_map(|word| Some((apply(word)?, word))).collect();
    let undo = |output: &[u8]| inverse.item().evaluate(output).ok();
    for word in &words {
        apply(word).inspect(|output| assert_eq!(undo(output).as_ref(), Some(word), "{source}"));
    }
    // Words that are nearly outputs.
    let cut = inputs.keys().filter_map(|output| {
        Some(output.get(1..).filter(|rest| str::from_utf8(rest).is_ok())?.to_vec())
    });
    for word in words.iter().cloned().chain(cut) {
        undo(&word).inspect(|input| assert_eq!(apply(input), Some(word.clone()), "{source}"));
    }
    Outcome::Inverted
}

fn expression(alphabet: &str, body: &str) -> Outcome {
    let more = [
        "2031-03-09",
        "a,b,c",
        "a=b",
        "<a&b>",
        "&lt;",
        "%41",
        "%2F",
        "%2f",
        "one",
        "YQ==",
        "YR==",
        "ab-7",
    ];
    check(&format!("{}\nmachine M: {alphabet} = {body};", prelude()), "M", alphabet, &more)
}

const ONE_TO_ONE: [&str; 28] = [
    "input",
    r#"map { '&' => "&amp;", '<' => "&lt;" }"#,
    r#"map { c @ "[%.a]" => ('%', HEX(c)) }"#,
    r#"map { c @ ('a'..='m' | 'A'..='M') => c + 13, c @ ('n'..='z' | 'N'..='Z') => c - 13 }"#,
    r#"map { 'a' => "a", 'b' => "ab", '7' => "bb" }"#,
    r#"translate("ab", "ba")"#,
    r#"("a" + input + "ab")"#,
    r#"('[' + reverse + ']')"#,
    "reverse",
    "reverse_each('.')",
    "reverse_fields('.' | '-')",
    "(hex >> ascii_upper)",
    "base64",
    r#"encode("ab7.")"#,
    "(to_utf16 >> hex)",
    r#"lookup { "a" => "one", "" => "b", "b" => "" }"#,
    r#"substitute { "a" => "b", "b" => "a" }"#,
    r#"replace { "[ab]" => "b" + input }"#,
    r#"each('.', "a" + input)"#,
    r#"match { r"(?<y>\d{4})-(?<m>\d\d)-(?<d>\d\d)" => m + "/" + d + "/" + y }"#,
    r#"match { "^(?<k>[ab]*)-(?<v>[^.]*)$" => v + "." + k, _ => reject }"#,
    r#"match { "(?<k>.*),(?<v>.*)" => v + "," + k }"#,
    r#"match { "(?<k>a+)(?<v>b*)" => v + k, "7(?<v>.?)" => v + "." }"#,
    r#"match { r"\b(?<y>\d{4})-(?<m>\d\d)(?<rest>-.*)?$" => m + "/" + y + rest }"#,
    r#"match { "(?<k>a+)-(?<v>b*)" => v + "." + k, "[7Z]+" => input }"#,
    r#"(base64 >> chunks(76, input, join = "\n"))"#,
    r#"replace { "[%.]|é" => "%" + hex + ";" }"#,
    r#"(map { '.' => "" } >> reject | input)"#,
];

#[test]
fn what_is_one_to_one_is_undone() {
    for (body, alphabet) in ONE_TO_ONE.iter().flat_map(|body| [(body, "char"), (body, "u8")]) {
        if !(alphabet == "u8" && body.contains("utf16")) {
            assert_eq!(expression(alphabet, body), Outcome::Inverted, "{body} on {alphabet}");
        }
    }
    for body in [
        "unbase64",
        "from_utf8",
        "from_utf16",
        "from_utf8 >> to_utf16",
        "map { c => (c, c) }",
        "square >> map { c => bare(c) } >> reject",
    ] {
        assert_ne!(expression("u8", body), Outcome::Refuted, "{body}");
    }
}

#[test]
fn a_constant_may_be_computed() {
    assert_eq!(expression("char", r#"(("a" + "b") >> reverse) + input"#), Outcome::Inverted);
}

#[test]
fn a_shared_output_is_shown() {
    let bodies = [
        r#"map { '<' => "&lt;" }"#,
        "map { 'a' => \"\" }",
        "ascii_lower",
        "lowercase",
        "trim",
        "\"x\"",
        "pad_start(3, '0')",
        "unhex >> hex",
        "code_point(16)",
        "reverse >> base64 >> ascii_lower",
        r#"lookup { "a" => "x", "b" => "y", "c" => "x" }"#,
        r#"substitute { "a" => "b" }"#,
        r#"match { "(?<k>[ab]*),(?<v>[ab]*)" => v + k }"#,
        r#"match { r"(?<y>\d{4})-\d\d-(?<d>\d\d)" => d + y }"#,
        r#"match { "a(?<v>.)" => v + "a", "b(?<v>.)" => "b" + v }"#,
        r#"replace { r"(?<y>[0-9]{2})-(?<m>[0-9])" => m + "/" + y }"#,
    ];
    for body in bodies {
        assert_eq!(expression("char", body), Outcome::Refuted, "{body}");
    }
    assert_eq!(expression("u8", "from_utf8_lossy"), Outcome::Refuted);
}

#[test]
fn pipes_of_what_is_one_to_one_are_undone() {
    let rng = &mut Rng::with_seed(5);
    for seed in 0..40 {
        let stages: Vec<_> =
            (0..2 + seed % 2).map(|_| ONE_TO_ONE[rng.usize(..ONE_TO_ONE.len())]).collect();
        assert_eq!(expression("char", &stages.join(" >> ")), Outcome::Inverted, "{stages:?}");
    }
}

#[test]
fn random_pipes_are_undone_or_refuted() {
    let outcome = |seed: u64| {
        let alphabet = if seed.is_multiple_of(3) { "u8" } else { "char" };
        check(&(prelude() + &random_one_way_item(seed)), &format!("F{seed}"), alphabet, &[])
    };
    let outcomes: Vec<_> = (0..60).map(outcome).collect();
    let count = |wanted| outcomes.iter().filter(|&&outcome| outcome == wanted).count();
    assert!(count(Outcome::Inverted) >= 3 && count(Outcome::Undecided) <= 10, "{outcomes:?}");
}

revpeb::transducer! {
    #[total]
    machine Html: char = map { '&' => "&amp;", '<' => "&lt;", '>' => "&gt;", '"' => "&quot;", '\'' => "&#x27;" };
    machine UnHtml: char = inverse(Html);

    #[total]
    machine Percent: u8 -> char = map { c @ "[^A-Za-z0-9._~-]" => ('%', HEX(c)) };
    machine UnPercent: char = inverse(Percent) >> from_utf8;
    machine UnPercentBytes: u8 = inverse(Percent);

    machine Date: char = match { r"(?<y>[0-9]{4})-(?<m>[0-9]{2})-(?<d>[0-9]{2})" => m + "/" + d + "/" + y };
    machine UnDates: char = lines(inverse(Date));
}

#[test]
fn generated_code_makes_the_round_trip() {
    let rng = &mut Rng::with_seed(2);
    for length in 0..200 {
        let text = random_word(rng, length).replace('b', "&").replace('c', "<'");
        assert_eq!(UnHtml::apply(&Html::of(&text)).unwrap(), text);
        assert_eq!(UnPercent::apply(&Percent::of(&text)).unwrap(), text);
    }
    assert!(["a<b", "&", "&amp", "&nbsp;"].iter().all(|text| !UnHtml::accepts(text)));
    assert!(["%41", "%2f", "%", " ", "é", "%FF"].iter().all(|text| !UnPercent::accepts(text)));
    assert_eq!(UnPercentBytes::apply("%FFa").unwrap(), b"\xffa");
    assert_eq!(UnDates::apply("03/09/2031\n12/31/1999").unwrap(), "2031-03-09\n1999-12-31");
}

#[test]
fn what_is_no_function_of_its_input_is_refused() {
    let error = |body| Checked::new(&format!("machine M: char = {body};"));
    assert!(error(r#"match { "(?<a>.)" => inverse(input + a) }"#).says("a group from outside"));
    assert!(error("inverse(square)").says("may write tags"));
    assert!(error("inverse(each('.', reverse))").error.unwrap().contains("put `inverse` inside"));
}
