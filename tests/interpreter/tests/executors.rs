//! Rules that are drawn to reach one way of matching, against the evaluator. Each test checks that they do reach it.

use interpreter_tests::compare;
use revpeb_codegen::__private::ir::Keys;
use revpeb_codegen::__private::{Description, Options};
use revpeb_testkit::inputs::{UNPADDED, drawn_inputs};
use revpeb_testkit::suites::seeds;
use revpeb_testkit::{
    Rng, random_finite_item, random_suffix_item, random_table_item, random_token_item,
    vocabulary_text, words_up_to,
};

/// Compares the items, and returns whether the program of one in four shows `sign`.
fn often_shows(sign: &str, sources: impl Iterator<Item = String>, words: &[String]) -> bool {
    let (mut shown, mut count) = (0, 0);
    for source in sources {
        println!("{source}");
        let description = Description::from_text("executors", &source);
        description.result().unwrap();
        let item = description.items().last().unwrap();
        let mut inputs = drawn_inputs(item, &mut Rng::with_seed(count), &[UNPADDED]);
        inputs.extend(words.iter().cloned().map(String::into_bytes));
        compare(item, Options::BEST, &inputs);
        (shown, count) = (shown + u64::from(item.ir().unwrap().contains(sign)), count + 1);
    }
    println!("{shown} of {count}");
    4 * shown > count
}

fn texts() -> Vec<String> {
    let rng = &mut Rng::with_seed(1);
    [0, 1, 1, 2, 3, 5, 8, 20, 60, 600].map(|words| vocabulary_text(rng, words)).into()
}

#[test]
fn suffixes_are_read_from_the_end() {
    let words = words_up_to("abé ", 4);
    assert!(often_shows("back past", seeds(600).map(random_suffix_item), &words));
}

#[test]
fn wide_buckets_pass_no_match() {
    assert!(often_shows("wide buckets", seeds(30).map(random_token_item), &texts()));
}

#[test]
fn a_lookup_folds_case() {
    let items = seeds(60).map(|seed| random_table_item(5 * seed + 1));
    assert!(often_shows(" mapped ", items, &texts()));
}

#[test]
fn a_part_with_few_words_is_looked_up() {
    let words = words_up_to("ab7é ", 3);
    assert!(often_shows("= keys", seeds(100).map(random_finite_item), &words));
}

#[test]
fn vectors_stop_at_the_spaces_and_punctuation_of_unicode() {
    let rng = &mut Rng::with_seed(2);
    let letters = Vec::from_iter("aa  \u{a0}«я\u{1680}ệ\u{2003}“\u{3000}の中😀".chars());
    let text = |length| String::from_iter((0..length).map(|_| rng.choice(&letters).unwrap()));
    let texts = Vec::from_iter((0..100).map(text));
    let bodies = [
        r#"replace { r"\s+" => " " }"#,
        r#"matches(r"\S+", input, join = ",")"#,
        r#"map { '“' | ' ' => '_' }"#,
        r#"map { "[^a«]" => "" }"#,
    ];
    let sources = bodies.iter().map(|body| format!("pub machine M: char = {body};"));
    assert!(often_shows("vectors", sources, &texts));
}

#[test]
fn a_map_of_wide_letters_goes_by_blocks() {
    let rng = &mut Rng::with_seed(3);
    let parts =
        ["a", " ", "a run of over sixteen bytes", "я", "é", "中", "国", "字", "の", "😀", "😁"];
    let text = |count| String::from_iter((0..count).map(|_| rng.choice(parts).unwrap()));
    let texts = Vec::from_iter((0..150).map(text));
    let bodies = [
        r#"translate("中国я😀", "国中é字")"#,
        r#"map { '中' => "", '字' => "more than eight bytes", '😁' => "yes", 'é' => "е́" }"#,
        r#"map { '国' => "guo", '中' => "zhong", 'の' => "no", 'а'..='я' => '?' }"#,
    ];
    let sources = bodies.iter().map(|body| format!("pub machine M: char = {body};"));
    assert!(often_shows("steps", sources, &texts));
}

#[test]
fn a_run_gives_nothing_back_to_one_that_would_take_it() {
    let words = words_up_to("ab@+", 5);
    for (regex, retries) in [
        ("(?<x>[ab]*)[^@]*@a+", false),
        ("(?<x>a+)(?:[ab]*)@[+]?b", false),
        ("(?:(?<x>a{1,2})[ab]*@)b+", false),
        ("(?<x>[ab]*)[^@]*a@a+", true),
        ("(?<x>[ab]*)[^@]+@a+", true),
        ("(?<x>[ab]*)[^b@]*@a+", true),
        ("(?<x>[ab]*)[ab]{0,2}@a+", true),
    ] {
        for form in ["match", "replace"] {
            let source =
                format!(r#"pub machine M: char = {form} {{ {regex:?} => "<" + x + ">" }};"#);
            let description = Description::from_text("executors", &source);
            let item = description.items().last().unwrap();
            let inputs = Vec::from_iter(words.iter().cloned().map(String::into_bytes));
            compare(item, Options { masks: false, ..Options::BEST }, &inputs);
            assert!(
                form == "replace" || item.ir().unwrap().contains("_back") == retries,
                "{regex}"
            );
        }
    }
}

/// Compares a `replace` with these arms, with and without masks, and returns its decisions and its program.
fn compared(arms: &str, words: &[String]) -> String {
    let source = format!("pub machine M: char = replace {{ {arms} }};");
    let description = Description::from_text("executors", &source);
    description.result().unwrap();
    let item = description.items().last().unwrap();
    let mut inputs = drawn_inputs(item, &mut Rng::with_seed(4), &[UNPADDED]);
    inputs.extend(words.iter().cloned().map(String::into_bytes));
    for masks in [false, true] {
        compare(item, Options { masks, ..Options::BEST }, &inputs);
    }
    item.decisions().unwrap() + &item.ir().unwrap()
}

#[test]
fn a_backtracker_looks_ahead_over_letters_that_start_no_match() {
    let mut words = words_up_to("ab ,", 4);
    words.extend([100, 200].map(|count| format!("a,{0}b,{0}", " ".repeat(count))));
    // Each with the letters that it passes any number of. A loop counts as passing all.
    let aheads = [
        (" *b", " "),
        (" +", " "),
        ("[a ]*?b", "a "),
        ("[ab ]*b,", "ab "),
        ("(?:a )*b", "ab ,"),
        ("(?:a|a )*,", "ab ,"),
        (" *$", " "),
        (r" *\b", " "),
    ];
    for (ahead, passed) in aheads {
        for (start, sign, first) in
            [(",", '=', ","), (",", '!', ","), ("a+", '=', "a"), ("[ab]*", '!', " ")]
        {
            let regex = format!("{start}(?{sign}{ahead})");
            // The start of another arm counts too.
            for other in [',', ' '] {
                let arms = format!(r#"{regex:?} => "<" + input + ">", "{other}a" => "_""#);
                let has_backtracker = compared(&arms, &words).contains("backtracker");
                let passes_a_start = passed.contains(first) || passed.contains(other);
                assert_eq!(has_backtracker, !passes_a_start, "{arms}");
            }
        }
    }
}

#[test]
fn a_lazy_loop_has_a_backtracker() {
    let mut words = words_up_to("ab,é", 5);
    words.extend([40, 200].map(|count| format!(",{0}b{0},,", "aé,a".repeat(count))));
    for body in ["ab", ",.|[^,]", "a|ab", "[aé]|ab", "a+b", "é|b(?:ab)*?,"] {
        for (count, rest) in [("*?", ",,"), ("+?", "b"), ("*?", "$"), ("*?", "a*,"), ("{2,}?", "")]
        {
            let arms = format!(r#"",(?<inner>(?:{body}){count}){rest}" => "<" + inner + ">""#);
            assert!(compared(&arms, &words).contains("backtracker"), "{arms}");
        }
    }
}

#[test]
fn a_lazy_run_goes_back_over_the_run_after_it() {
    let mut words = words_up_to("a é,", 5);
    words.extend(
        [40, 200].map(|count| format!(",{0}{1},,", "a , ".repeat(count), " ".repeat(count))),
    );
    for (regex, goes_back) in [
        (",(?<g>.*?) *,,", true),
        ("(?<g>[^,]+?)[ é]*(?:,|$)", true),
        (r"a(?<g>[a ]*?) *\b,?a", true),
        (",(?<g>.*?) *?[aé]+,", true),
        (",(?<g>[a ]*?)[ é]*,", false),
        (",(?<g>.*?) *[ é],", false),
        (",(?<g>.{0,3}?) *,", false),
    ] {
        compared(&format!(r#"{regex:?} => "<" + g + ">""#), &words);
        let source =
            format!("pub machine M: char = match {{ \"{}é\" => g }};", regex.escape_default());
        let description = Description::from_text("lazy", &source);
        let item = description.items().next().unwrap();
        compare(item, Options::BEST, &words);
        assert!(!goes_back || item.ir().unwrap().contains("scan_back"), "{regex}");
    }
}

#[test]
fn a_short_run_is_retried_with_no_scan() {
    let words = words_up_to("abé,", 5);
    for regex in ["(?<g>[ab]?)[aé],", "(?<g>[aé]{1,3})a{2}", "(?<g>.{0,2})é(?:,|$)"] {
        let shown = compared(&format!(r#"{regex:?} => "<" + g + ">""#), &words);
        assert!(shown.contains("backtracker") && shown.contains("step_back"), "{shown}");
    }
}

#[test]
fn each_rule_of_a_large_item_has_a_backtracker() {
    let arms = |rule: usize| {
        String::from_iter((0..20).map(|arm| format!(r#""{rule}k{arm}(?<g>[ab]+),[0-9]*" => g, "#)))
    };
    let rules = Vec::from_iter((0..3).map(|rule| format!("match {{ {} _ => '-' }}", arms(rule))));
    let source = format!("pub machine M: char = {};", rules.join(" + "));
    let description = Description::from_text("budget", &source);
    let item = description.items().next().unwrap();
    let inputs = drawn_inputs(item, &mut Rng::with_seed(5), &[UNPADDED]);
    compare(item, Options::BEST, &inputs);
    assert_eq!(item.decisions().unwrap().matches("backtracker").count(), rules.len());
}

#[test]
fn a_change_of_case_on_ascii_looks_for_no_sigma() {
    let words = words_up_to("aZΣ\u{212a} ", 4);
    for (regex, is_ascii) in [("[A-Za-z]+", true), ("(?i)[a-z]+", false), ("[A-ZΣ]+", false)] {
        let shown = compared(&format!("{regex:?} => lowercase + uppercase"), &words);
        assert_eq!(shown.contains("to ['Σ']"), !is_ascii, "{shown}");
    }
}

#[test]
fn a_miss_before_a_far_needle_goes_to_the_next_first_letter() {
    let mut words = words_up_to("`:>a\n", 4);
    words.push(": a `b` c ``d`` `e <f>`_ :g:`h` `i>`".repeat(9));
    let arms = r#"r"``[^`\n]+``" => 'x', r"`[^`<\n]+>`" => 'y', r":[a-z]+:`[^`\n]+`" => 'z'"#;
    assert!(compared(arms, &words).contains("to [':', '`']"));
}

#[test]
fn a_miss_passes_the_rest_of_its_run_or_line() {
    let words = words_up_to("ab \n", 6);
    let arms = [
        r#""[ab]+ b" => 'x', " {2}" => 'y'"#,
        r#""(?m)^a+b" => 'x', "(?m)^$|^ " => 'y'"#,
        r#""a+?(?=b)" => 'x'"#,
        r#""[ab]+ " => 'x', r"\ba\n" => 'y', " b" => 'z'"#,
        r#""[ab]*\n" => 'x', "(?<![ab])ab " => 'y', "(?<= )ba" => 'z'"#,
        r#""(?<=b)[ab]+ " => 'x'"#,
        r#""a+ " => 'x', r"\Bab" => 'y'"#,
        r#""[a\n]+ " => 'x', "(?m)^ab" => 'y'"#,
        r#""[a ]+\n" => 'x', r"\bab" => 'y'"#,
        r#""(?:a+b|^a) " => 'x', "a?b\n" => 'y'"#,
        r#""(?m)(?:^|b) ?a" => 'x', "b\n" => 'y'"#,
        r#""(?m)^[a\n]b" => 'x', " a" => 'y'"#,
        r#""(?m)(?:^|$)\n?a" => 'x', "(?m)(?:^ )?b " => 'y'"#,
    ];
    for arms in arms {
        let description = Description::from_text(
            "misses",
            &format!("pub machine M: char = replace {{ {arms} }};"),
        );
        for backtracks in [false, true] {
            let options = Options { fuse: false, masks: false, backtracks, ..Options::BEST };
            let outcome = compare(description.items().next().unwrap(), options, &words);
            assert_eq!(outcome.accepted, words.len());
        }
    }
}

#[test]
fn a_slice_goes_to_the_next_stages_with_no_chain() {
    let words = words_up_to("ab ,", 4);
    for body in [
        r#"trim >> match { "a(?<b>.*)" => b + b }"#,
        r#"each(',', match { "a*(?<b>b.*)" => b } >> trim >> pad_end(2, '.') | '?')"#,
    ] {
        let description =
            Description::from_text("slices", &format!("pub machine M: char = {body};"));
        let item = description.items().next().unwrap();
        assert!(compare(item, Options::BEST, &words).accepted > 100);
        assert!(!item.plan().unwrap().0.contains("chain"), "{body}");
    }
}

#[test]
fn each_slice_of_an_item_has_its_own_later_stages() {
    let words = words_up_to("ab ", 4);
    for body in [
        r#"match { "(?<k>.*)" => (trim >> "1") + (trim >> "2") + k }"#,
        "(trim >> reverse) + (trim >> ascii_upper) + (trim >> trim >> input + input)",
        r#"trim >> match { "a.*" => '1' } | trim >> match { "b.*" => '2' } | trim >> '3'"#,
    ] {
        let description =
            Description::from_text("slices", &format!("pub machine M: char = {body};"));
        assert_eq!(
            compare(description.items().next().unwrap(), Options::BEST, &words).accepted,
            words.len()
        );
    }
}

#[test]
fn a_choice_with_one_possible_end_is_not_retried() {
    let words = words_up_to("abé,", 5);
    // Only a retry needs to know which way was taken, and so takes a second `switch`.
    for (regex, is_retried) in [
        ("(?<g>ab|[aé]a|éb)b,", false),
        ("(?<g>b?[aé]|a[bé]),", false),
        ("(?<g>a|[ab]é|[ab]éb)(?:,|$)", false),
        (r"(?<g>a\b|[ab]{1,3}é?),a", false),
        ("(?<g>a|[ab]é),?b", false),
        ("(?<g>a|[ab]é)é?b", true),
        ("(?<g>a|[ab],),", true),
        ("(?<g>[ab]é|a)[bé],", true),
    ] {
        compared(&format!(r#"{regex:?} => "<" + g + ">""#), &words);
        let source = format!("pub machine M: char = match {{ {regex:?} => g }};");
        let shown = Description::from_text("ends", &source).items().next().unwrap().ir().unwrap();
        assert_eq!(shown.matches("switch").count() > 1, is_retried, "{regex}");
    }
}

#[test]
fn random_choices_match_as_the_evaluator_does() {
    let words = words_up_to("abé,", 4);
    let atoms = [
        "a",
        "b",
        ",",
        "é",
        "[ab]",
        "[aé]?",
        "b??",
        "[b,]{1,2}",
        r"\b",
        "$",
        "(?:a|ab)",
        "(?:b,)?",
    ];
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let mut row =
            |most| String::from_iter((0..rng.usize(1..=most)).map(|_| rng.choice(atoms).unwrap()));
        let [first, second] = [(); 2].map(|()| [row(2), row(3), row(2)].join("|"));
        let count = ["", "?", "{2}", "*"][seed as usize % 4];
        let regex = format!("(?<g>{first})(?:{second}){count}{}", row(2));
        for form in ["match", "replace"] {
            let source =
                format!(r#"pub machine M: char = {form} {{ {regex:?} => "<" + g + ">" }};"#);
            println!("{source}");
            let description = Description::from_text("choices", &source);
            let options = Options { fuse: false, masks: false, ..Options::BEST };
            compare(description.items().next().unwrap(), options, &words);
        }
    }
}

#[test]
fn saved_positions_do_not_outlive_their_attempt() {
    let arm = |index| format!(r#""k{index}(?:a|[ab],),(?:b|[ab]a)a[0-9]+" => "{index}", "#);
    // Generated code passes each live position through `keep` on every jump back.
    let guards = |arms: usize| {
        let arms = String::from_iter((0..arms).map(arm));
        let source = format!("pub machine M: char = replace {{ {arms} }};");
        Description::from_text("live", &source)
            .generate(Options::BEST)
            .to_string()
            .matches("keep")
            .count()
    };
    let [few, many] = [4, 12].map(guards);
    assert!(few > 0 && many < 4 * few, "{few}, {many}");
}

#[test]
fn a_long_key_is_hashed() {
    let key = |length: usize| "abé/".chars().cycle().take(length).collect::<String>();
    let keys = Vec::from_iter((20..=50).map(key));
    let rows = String::from_iter(keys.iter().map(|key| format!(r#""{key}" => "{}", "#, key.len())));
    let source = format!("pub machine M: char = each(',', lookup {{ {rows} }} | '-');");
    let description = Description::from_text("keys", &source);
    let item = description.items().next().unwrap();
    let near = |key: &String| {
        [key.clone(), format!("{key}\0"), key.replacen('/', "a", 9), key[1..].into()]
    };
    let mut inputs = Vec::from_iter(
        (0..60).map(key).flat_map(|key| near(&format!("{key}a")).into_iter().chain([key])),
    );
    inputs.push(inputs.join(","));
    compare(item, Options::BEST, &inputs);
    assert!(matches!(item.compile(Options::BEST).unwrap().keys[..], [Keys::Hashed(_)]));
}

#[test]
fn needles_start_the_matches_unless_inner_ones_are_rarer() {
    let words = words_up_to("1 AB.", 4);
    let arms = String::from_iter(["A", "B", "Ca", "Ill", "N", "Pa", "S", "U", "W"].map(|name| {
        format!(
            r#"r"(?<=[0-9] ){name}\.? ?[ABEJ](?:\.? ?(?:2n?d|3r?d))?\.?(?= [0-9])" => "{name}", "#
        )
    }));
    assert!(compared(&arms, &words).contains("['0'..='9'] at 0"));
    assert!(compared(r#""[a-z]+@" => 'x', "[0-9]+#" => 'y'"#, &words).contains("scan_back"));
}

#[test]
fn a_script_beside_ascii_is_searched_for_by_both() {
    let words = words_up_to("a中𠀀。", 4);
    assert!(compared(r#"r"\p{Han}[a-z]" => input + "-""#, &words).contains("at 0, 3"));
}

#[test]
fn a_dense_search_tests_two_bytes_first() {
    let words = words_up_to("aé ,", 5);
    for arms in [r#""[a-zé]+" => reverse"#, r#""[a-z]+" => reverse, "é" => ',' "#] {
        assert!(compared(arms, &words).contains("step input:u8"));
    }
}

#[test]
fn the_second_byte_of_a_character_starts_no_match() {
    let words = words_up_to("aéя×\u{e000} ", 4);
    for regex in [r"[a-z\p{Cyrillic}]{2}", r"\w{2}", r"[\x00-z\p{Han}]{2,}"] {
        compared(&format!("{regex:?} => reverse + '#'"), &words);
    }
}

#[test]
fn a_table_for_text_holds_no_other_bytes() {
    let arms =
        String::from_iter((0..9).map(|digit| format!(r#""{digit}[a-z]+|[a-z]+" => Part, "#)));
    let source = format!(
        r#"machine Part: u8 = match {{ "aa|bb|cc|dd|ee" => '1', r"a\xff" => input, _ => input }};
        pub machine M: u8 -> char = replace {{ {arms} r"[\x80-\xff]" => '?' }};"#
    );
    let code = Description::from_text("texts", &source).generate_file(Options::BEST).unwrap();
    assert!(!code.contains('\u{fffd}') && !code.contains("fffd"));
}

#[test]
fn a_miss_passes_the_letters_that_start_a_match_only_at_the_start_of_a_line() {
    let shown = compared(r#""(?m)(?:^|;) *[a-z]+" => ascii_upper"#, &words_up_to("a; \n", 5));
    assert!(shown.contains(r"to ['\n', ';']"), "{shown}");
}

#[test]
fn columns_of_a_fixed_width_are_tested_as_formats() {
    let line = "x0123456789abcdefghijklmnopqrstuvwxyz0123456789;";
    let changed = |(at, new)| [&line[..at], new, &line[at + 1..]].concat();
    let changes = (0..line.len()).flat_map(|at| ["", "é", "\n", "77"].map(|new| (at, new)));
    let lines = Vec::from_iter(changes.map(changed));
    let shown = compared(r#""x[0-9]{10}(?<g>.{26})(?<h>[0-9]{9}).;" => h + g"#, &lines);
    assert_eq!(shown.matches("a format of").count(), 3, "{shown}");
}

#[test]
fn a_long_row_of_retries_gets_no_backtracker() {
    for (count, has_backtracker) in [(20, true), (100, false)] {
        let regex = "(?:ab)?".repeat(count);
        let source = format!(r#"pub machine M: char = match {{ "(?<g>x){regex}" => g }};"#);
        let description = Description::from_text("retries", &source);
        let decisions = description.items().next().unwrap().decisions().unwrap();
        assert_eq!(decisions.contains("backtracker"), has_backtracker);
    }
}

#[test]
fn a_map_on_fields_treats_the_separator_as_any_other_letter() {
    let source = "pub machine M: char = each(',', map { c => (c, '.') });";
    let mut description = Description::from_text("uniform", source);
    let (item, options) =
        (description.items().next().unwrap(), Options { fuse: false, ..Options::BEST });
    compare(item, options, &words_up_to("a,é", 5));
    assert!(description.generate_file(options).unwrap().contains(r#"b",.""#));
}
