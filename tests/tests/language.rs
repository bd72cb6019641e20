//! The meaning of each form, against `std` or a known answer: on the evaluator and as generated code.

use revpeb::{Transducer, transducer};
use revpeb_codegen::__private::Description;
use revpeb_testkit::{Rng, random_word};

/// Defines a test for each `char` expression and the function that it should be.
macro_rules! means {
    ($($test:ident: [$($expr:tt)*] $function:expr;)*) => {$(
        #[test]
        fn $test() {
            transducer! { machine M: char = $($expr)*; }
            let description = Description::from_text("test", stringify!(machine M: char = $($expr)*;));
            let (function, mut rng): (fn(&str) -> String, _) = ($function, Rng::with_seed(3));
            for word in (0..300).map(|count| random_word(&mut rng, count / 4)) {
                let evaluated = description.items().next().unwrap().evaluate(word.as_bytes()).unwrap();
                assert_eq!(String::from_utf8(evaluated).unwrap(), function(&word), "evaluator, on {word:?}");
                assert_eq!(M::apply(&word).unwrap(), function(&word), "generated code, on {word:?}");
            }
        }
    )*};
}

fn reversed(text: &str) -> String {
    text.chars().rev().collect()
}

/// The boundaries of the letters, both ends included.
fn cuts(text: &str) -> impl Iterator<Item = usize> {
    (0..=text.len()).filter(|&at| text.is_char_boundary(at))
}

fn by_lines(text: &str, function: impl Fn(&str) -> String) -> String {
    let pieces = text.lines().zip(text.split_inclusive('\n'));
    pieces.map(|(line, whole)| function(line) + &whole[line.len()..]).collect()
}

means! {
    input_and_literals: ["<" + input + '€' + b">"] |text| format!("<{text}€>");
    plus_binds_tighter: [input + "ab" >> reverse] |text| format!("ba{}", reversed(text));
    cases: [ascii_upper + ascii_lower] |text| text.to_ascii_uppercase() + &text.to_ascii_lowercase();
    reverse_each: [reverse_each('.')] |text| text.split('.').map(reversed).collect::<Vec<_>>().join(".");
    reverse_fields: [reverse_fields('€',)] |text| text.rsplit('€').collect::<Vec<_>>().join("€");
    lines: [lines("[" + reverse + "]")] |text| by_lines(text, |line| format!("[{}]", reversed(line)));
    first_arm_of_a_map_wins: [map { 'a' => "", 'a'..='b' => ('1', "2"), c @ r"\p{Greek}" => c + 32, }]
        |text| text.replace('a', "").replace('b', "12").replace('Σ', "σ");
    hexadecimal: [map { c @ 'é' => (hex(c), HEX(c)) }] |text| text.replace('é', "e9E9");
    square: [square >> map { Marked(c) => ('[', c, ']') }] |text| {
        text.char_indices().map(|(at, c)| format!("{}[{c}]{}", &text[..at], &text[at + c.len_utf8()..])).collect()
    };
    a_class_matches_untagged_letters_only: [square >> map { "(?s)." => "" } >> map { Marked(c) => c }] str::to_owned;
    a_new_tag_replaces_and_a_shift_keeps:
        [map { c @ 'a' => Old(c) } >> map { c @ Old(_) => New(c) } >> map { c @ New('a') => c + 1 }
            >> map { New(c) => (c, c) }]
        |text| text.replace('a', "bb");
    unicode_cases: [uppercase + lowercase] |text| text.to_uppercase() + &text.to_lowercase();
    translate: [translate("aé€", "€aZ")] |text| {
        text.chars().map(|c| match c { 'a' => '€', 'é' => 'a', '€' => 'Z', other => other }).collect()
    };
    each_keeps_separators: [each('.', "<" + input)] |text| format!("<{}", text.replace('.', ".<"));
    each_with_join: [each('.' | '€', reverse, join = "--")]
        |text| text.split(['.', '€']).map(reversed).collect::<Vec<_>>().join("--");
    prefixes: [prefixes(input, join = "|")]
        |text| cuts(text).skip(1).map(|end| &text[..end]).collect::<Vec<_>>().join("|");
    prefixes_at: [prefixes(input + ";", at = '.')] |text| {
        let ends = cuts(text).skip(1).filter(|&end| end == text.len() || text[end..].starts_with('.'));
        ends.map(|end| text[..end].to_owned() + ";").collect()
    };
    suffixes_at: [suffixes(input, at = '.', join = "|")] |text| {
        let starts = cuts(text).filter(|&at| at < text.len() && (at == 0 || text[..at].ends_with('.')));
        starts.map(|start| &text[start..]).collect::<Vec<_>>().join("|")
    };
    windows: [windows(3, reverse, join = " ")] |text| {
        let letters: Vec<_> = text.chars().collect();
        letters.windows(3).map(|run| run.iter().rev().collect()).collect::<Vec<String>>().join(" ")
    };
    earlier_rules_win: [replace { "a" => "1", "ab|b" => "2" }] |text| text.replace('a', "1").replace('b', "2");
    empty_matches: [replace { "" => "-" }] |text| text.replace("", "-");
    a_group_hides_a_built_in: [match { r"(?s)(?<reverse>[^.]*)\.(?<type>.*)" => r#type + reverse, _ => "?" }]
        |text| text.split_once('.').map_or("?".into(), |(first, rest)| rest.to_owned() + first);
    a_group_stays_in_sight: [match { r"(?s)(?<key>.?)(?<rest>.*)" => rest >> each('.', key + input) }] |text| {
        let (key, rest) = text.split_at(cuts(text).nth(1).unwrap_or(0));
        format!("{key}{}", rest.replace('.', &format!(".{key}")))
    };
    any_forms_chain: [lines(reverse) >> replace { "a" => "bb" } >> reverse]
        |text| reversed(&by_lines(text, reversed).replace('a', "bb"));
    not_takes_tagged_letters_too: [map { c @ 'a' => Tag(c) } >> map { !('a' | '.') => '?' }]
        |text| text.chars().map(|c| if c == '.' { c } else { '?' }).collect();
    any_tag_and_no_tag:
        [map { c @ 'a' => One(c), c @ 'b' => Two(c) } >> map { tagged('a') => '1', c => bare(c) }]
        |text| text.replace('a', "1");
    hex_drops_the_tag: [map { c @ 'a' => Tag(c) } >> map { c @ Tag('a') => hex(c) }] |text| text.replace('a', "61");
}

#[test]
fn a_sigma_is_final_where_std_says_so() {
    transducer! { machine Lower: char = lowercase; }
    for text in
        ["Σ", "ΑΣ", "ΑΣΑ", "ΑΣ Α", "Α.Σ.", "ΑΣ'Α", "Α\u{301}Σ\u{301}", "ΣΣΣ", "1Σ", "ʰΣ", "ΑΣʰ"]
    {
        assert_eq!(Lower::apply(text).unwrap(), text.to_lowercase());
    }
}

#[test]
fn a_pipeline_rejects_where_its_reader_never_gets() {
    transducer! {
        machine Digits: char = lines(match { "[0-9]+" => input });
        machine Count: char = Digits >> match { "(?s).*" => "fine" };
        machine Unread: char = Digits >> "fine";
    }
    let (good, bad) = ("12\n".repeat(9_000), "12\n".repeat(9_000) + "x");
    assert!(Count::accepts(&good) && Unread::accepts(&good));
    assert!(!Count::accepts(&bad) && !Unread::accepts(&bad));
}

#[test]
fn items_come_in_any_order_and_hide_built_ins() {
    transducer! {
        machine First: char = reverse >> Last;
        #[allow(non_camel_case_types)]
        machine reverse: char = input + "!";
        machine Last: char = ascii_upper;
    }
    assert_eq!(First::apply("ab").unwrap(), "AB!");
}

#[test]
fn alphabets_meet_as_utf8_and_ascii() {
    transducer! {
        machine Percent: u8 -> char = map { c @ r"[^a-z]" => ('%', HEX(c)) };
        machine Mirror: u8 = reverse;
        machine Text: char = reverse >> Percent;
        machine Bytes: char = Mirror >> Percent;
        machine Accents: u8 -> char = map { 'e' => 'é', r"[\x80-\xff]" => '?' } >> reverse;
        machine Mixed: u8 = Accents + b"\xff";
    }
    assert_eq!(Text::apply("aé").unwrap(), "%C3%A9a");
    assert_eq!(Bytes::apply("aé").unwrap(), "%A9%C3a");
    assert_eq!(Accents::apply(b"te\xff").unwrap(), "?ét");
    assert_eq!(Mixed::apply("e").unwrap(), b"\xc3\xa9\xff");
}

#[test]
fn any_part_that_rejects_rejects_the_whole() {
    transducer! {
        #[rejects("")] machine Unread: char = reject >> "x";
        #[rejects("a")] machine Second: char = input + reject;
        #[example("", "")] #[rejects("\n")] machine NoLines: char = lines(reject);
    }
    assert!(
        !Unread::accepts("")
            && !Second::accepts("a")
            && !NoLines::accepts("\n")
            && NoLines::accepts("")
    );
}

#[test]
fn cfg_gates_only_the_rust() {
    transducer! {
        #[cfg(any())] machine Hidden: char = reverse;
        machine Shown: char = Hidden + Hidden;
    }
    struct Hidden;
    let Hidden = Hidden;
    assert_eq!(Shown::apply("ab").unwrap(), "baba");
}

mod hostile {
    #![allow(dead_code, non_camel_case_types)]

    use revpeb as renamed;
    struct Result;
    struct Ok;
    struct usize;
    struct str;
    mod core {}

    renamed::transducer! {
        #![runtime = self::renamed]
        pub(crate) machine r#fn: u8 {
            start { end => goto loop; }
            left loop { end => goto __p0; r#type => emit(r#type), goto r#loop; }
            stay __p0 { end => accept; }
        }
    }
}

#[test]
fn generated_code_ignores_what_is_in_scope() {
    assert_eq!(hostile::r#fn::apply("ab").unwrap(), b"ba");
}

#[test]
fn what_can_never_be_used_is_a_warning() {
    let states = "machine M: char {\n start { end => accept; 'a' => goto lost; }\n left lost {} }";
    let source = format!(
        "{states}\nmachine N: u8 = map {{ _ => 'x', 'a' => 'y' }};\nmachine T: u8 = square;"
    );
    let description = Description::from_text("a.peb", &source);
    let warnings: Vec<_> =
        description.warnings().iter().map(|text| text.lines().next().unwrap().to_owned()).collect();
    assert_eq!(
        warnings,
        [
            "a.peb:2:25: warning: this arm can never be taken",
            "a.peb:3:7: warning: the state `lost` is never reached",
            "a.peb:4:33: warning: this arm can never be taken",
            "a.peb:5:9: warning: `T` only serves other items, and none uses it",
        ]
    );
    assert!(description.result().is_ok());
    assert!(
        Description::from_text("a.peb", &format!("#[allow(unused)] {states}"))
            .warnings()
            .is_empty()
    );
}

/// The bytes that may start `\W` include those that go on with `я`.
#[test]
fn a_search_for_a_large_class_starts_no_match_inside_a_character() {
    transducer! { machine M: char = split(r"\W{2,}", reverse, join = "|"); }
    assert_eq!(M::apply("я не, да").unwrap(), "ен я|ад");
}

#[test]
fn an_arm_that_no_letter_reaches_may_write_what_is_not_text() {
    transducer! {
        machine Bytes: u8 = lines(map { b'!' => b"\xff\xff" });
        machine Chained: u8 -> char = base64 >> Bytes;
        #[streaming]
        machine Linked: u8 -> char = replace { "[^a-z]+" => " ", "q[a-z]*x" => ascii_upper } >> Bytes;
    }
    assert_eq!(Chained::apply("!").unwrap(), "IQ==");
    assert_eq!(Linked::apply("a!qx").unwrap(), "a QX");
}

/// The second of each pair finds the first in the runtime's cache.
#[test]
fn every_letter_changes_case_as_in_std() {
    transducer! {
        machine Up: char = uppercase;
        machine Down: char = lowercase;
    }
    let text: String = ('\0'..=char::MAX).flat_map(|letter| [letter, letter]).collect();
    assert!(Up::apply(&text).unwrap() == text.to_uppercase());
    assert!(Down::apply(&text).unwrap() == text.to_lowercase());
}
