//! Nothing that a user writes may crash or hang the generator. These run on a test's small stack.

use revpeb_codegen::__private::{Description, Options};
use revpeb_testkit::Rng;

fn generate(source: &str) -> Result<String, String> {
    Description::from_text("big.peb", source)
        .generate_file(Options::BEST)
        .map_err(|error| error.to_string())
}

#[track_caller]
fn assert_refused(source: &str, cause: &str) {
    let message = generate(source).expect_err("it is refused");
    assert!(message.starts_with("big.peb:") && message.contains(cause), "{message}");
    assert!(message.lines().all(|line| line.len() < 400), "{message}");
}

fn item(expression: &str) -> String {
    format!("pub machine M: u8 = {expression};")
}

fn arm(guard: &str) -> String {
    format!("pub machine M: u8 {{ start {{ end if {guard} => accept; }} }}")
}

#[test]
fn deep_tokens_are_refused_before_parsing() {
    let many = |text: &str| text.repeat(100_000);
    for source in [
        item(&(many("(") + "input" + &many(")"))),
        item(&(many("lines(") + "input" + &many(")"))),
        item(&(many("input + ") + "input")),
        item(&(many("input >> ") + "input")),
        item(&format!("map {{ {}_ => 'x' }}", many("c @ "))),
        item(&format!("map {{ {}'b' => 'x' }}", many("'a' | "))),
        arm(&(many("!") + "(p1 == p1)")),
        arm(&(many("p1 != p2 && ") + "p1 != p2")),
        format!("#[doc = {}1] {}", many("-"), item("input")),
    ] {
        assert_refused(&source, "nesting");
    }
}

#[test]
fn what_is_just_inside_the_limits_compiles() {
    generate(&item(&("lines(".repeat(64) + "input" + &")".repeat(64)))).unwrap();
    generate(&item(&("reverse_each('.') + ".repeat(1024 - 1) + "input"))).unwrap();
    generate(&arm(&("!(".repeat(60) + "p1 != p1" + &")".repeat(60)))).unwrap();
    let many_items: String =
        (0..3000).map(|number| format!("machine M{number}: u8 -> char = \"\";")).collect();
    generate(&many_items).unwrap();
}

/// Nearly the most of these for which release 0.1.0 generated code. With every pass, they are three times as many blocks.
#[test]
fn no_pass_takes_an_item_past_the_limit_on_code() {
    let rule = |number| {
        let cases = format!(r#"match {{ "[0-9]{{2,}}" => "{number}", _ => reverse }}"#);
        format!(
            r#"replace {{ "[0-9]+|[a-z]+|[A-Z]+|_+" => lines(reverse) + each('x', reverse) + {cases} }}"#
        )
    };
    let source =
        format!("pub machine M: char = {};", Vec::from_iter((0..367).map(rule)).join(" + "));
    let description = Description::from_text("big.peb", &source);
    description.result().unwrap();
    assert!(description.items().next().unwrap().compile(Options::BEST).is_some());
}

/// The best plan keeps such a map out of a product, and so chains every stage.
#[test]
fn no_pass_takes_an_item_past_the_limit_on_chains() {
    let stage = r#"reverse >> translate("абвгдежзийклмнопрстуфхцчшщъыьэюя", "яюэьыъщшчцхфутсрпонмлкйизжедгвба")"#;
    generate(&format!("pub machine M: char = {};", [stage; 40].join(" >> "))).unwrap();
}

#[test]
fn arms_that_use_one_item_share_its_code() {
    for body in [
        r#"match { "[A-Z].*" => "U", "(?<a>[a-m]+)(?<b>.*)" => b + a, _ => input }"#,
        r#"replace { "[0-9]+" => "n" }"#,
    ] {
        let lines = |count: usize| {
            let rng = &mut Rng::with_seed(1);
            let arm = |number| {
                let word = String::from_iter((0..8).map(|_| rng.lowercase()));
                format!("\"{word}[0-9]*|{}\" => \"<{number}>\" + Style,", word.to_uppercase())
            };
            let arms = String::from_iter((0..count).map(arm));
            let source = format!(
                "machine Style: char = {body}; pub machine M: char = replace {{ {arms} }};"
            );
            let description = Description::from_text("big.peb", &source);
            description.items().last().unwrap().ir().unwrap().lines().count()
        };
        let (few, many) = (lines(40), lines(400));
        assert!(many < 2 * few, "{body}: {few} lines, and then {many}");
    }
}

#[test]
fn a_regex_nests_64_groups_whatever_they_hold() {
    let nested = |depth| {
        let regex = format!("x|y{}[[a-c]&&b]+{}", "(?:b|a".repeat(depth), ")*".repeat(depth));
        format!("#[example(\"yaab\", \"\")] {}", item(&format!("match {{ {regex:?} => \"\" }}")))
    };
    generate(&nested(64)).unwrap();
    assert_refused(&nested(65), "past the limit of 64");
}

#[test]
fn nested_loops_do_not_multiply_the_work() {
    let regex = format!("{}ab{}", "(?:".repeat(40), ")+".repeat(40));
    let rule = item(&format!("replace {{ {regex:?} => '<' + input + '>' }}"));
    generate(&format!("#[example(\"xabab\", \"x<abab>\")] {rule}")).unwrap();
}

#[test]
fn a_long_match_is_planned_in_linear_time() {
    for regex in ["a*b*".repeat(3000), format!("x(?:{})y*", "|".repeat(6000))] {
        let code = generate(&item(&format!("match {{ {regex:?} => 'y' }}"))).unwrap();
        assert!(code.lines().count() < 1000, "{}", code.len());
    }
}

#[test]
fn a_long_pipe_of_slices_is_not_nested() {
    let source = format!("pub machine M: char = {}uppercase;", "trim >> ".repeat(1000));
    assert_refused(&source, "limit of 32");
}

#[test]
fn a_search_is_charged_for_what_it_reads() {
    let (input, output) = ("12 words, ".repeat(10_000), "n words, ".repeat(10_000));
    let example = format!("#[example({input:?}, {output:?})]");
    generate(&(example + &item(r#"replace { r"\d+" => "n", "[a-z]+@[a-z.]+" => "" }"#))).unwrap();
}

#[test]
fn long_chains_of_items_are_refused() {
    let chain = |count: usize, body: &str| -> String {
        let link = |n: usize| {
            format!("machine M{n}: u8 = {};\n", body.replace('$', &format!("M{}", n + 1)))
        };
        (0..count).map(link).chain([format!("machine M{count}: u8 = reverse;")]).collect()
    };
    assert_refused(&chain(5000, "lines($)"), "nesting");
    assert_refused(&chain(60, "$ + $"), "max_states");
    assert_refused(&(chain(5000, "$").replace("= reverse", "= M0")), "cycle");
}

#[test]
fn guards_that_explode_are_refused() {
    let drops: String =
        (1..=30).map(|n| format!("stay s{n} {{ end => drop(p{n}), goto s{}; }}", n + 1)).collect();
    let guard = (1..=15)
        .map(|n| format!("(head == p{n} || head == p{})", n + 15))
        .collect::<Vec<_>>()
        .join(" && ");
    let source = format!(
        "machine M: u8 {{ start {{ end => goto s1; }} {drops} stay s31 {{ end if {guard} => accept; }} }}"
    );
    assert_refused(&source, "1024 cases");
}

/// Deletes, repeats and swaps the tokens of valid descriptions.
#[test]
fn mangled_descriptions_give_code_or_an_error() {
    let sources = [include_str!("figures.peb"), include_str!("../corpus/expressions/chosen.peb")];
    let items: Vec<Vec<_>> = sources
        .iter()
        .flat_map(|source| source.split("\n\n"))
        .map(|text| text.split_inclusive([' ', '(', ')', ';']).collect())
        .collect();
    let (mut rng, mut valid) = (Rng::with_seed(5), 0);
    for _ in 0..3000 {
        let mut tokens = items[rng.usize(..items.len())].clone();
        for _ in 0..rng.usize(1..3) {
            let (at, other) = (rng.usize(..tokens.len()), rng.usize(..tokens.len()));
            match rng.u8(..3) {
                0 => tokens[at] = "",
                1 => tokens[at] = tokens[other],
                _ => tokens.swap(at, other),
            }
        }
        match generate(&tokens.concat()) {
            Ok(_) => valid += 1,
            Err(message) => assert!(message.starts_with("big.peb:"), "{message}"),
        }
    }
    assert!(valid > 300, "{valid}");
}

#[test]
fn a_construction_that_explodes_names_its_stage() {
    for (pebbles, stage) in [
        (0, "the right oracle reached"),
        (9, "simulating the pebbles reached"),
        (40, "placing the pebbles reached"),
    ] {
        let mut rng = Rng::with_seed(6);
        let mut arm = |letter| format!("{letter} => goto q{};", rng.usize(..40));
        let state = |number: usize| {
            let arms = ["'a'", "'a'", "'b'", "'b'", "_", "end"].map(&mut arm).concat();
            format!(
                "{} q{number} {{ {arms} end => goto down{pebbles}; }}",
                ["left", "right"][number % 2]
            )
        };
        let ladder = |n| {
            format!(
                "stay up{} {{ end => drop(p{n}), goto up{n}; }} stay down{n} {{ end => lift(p{n}), goto down{}; }}",
                n - 1,
                n - 1
            )
        };
        let states: String = (0..40).map(state).chain((1..=pebbles).map(ladder)).collect();
        let ends = format!(
            "start {{ end => goto up0; }} stay up{pebbles} {{ end => goto q0; }} stay down0 {{ end => accept; }}"
        );
        let source = format!(
            "nondeterministic machine N: u8 {{ {ends} {states} }}\npub machine U: u8 = uniformize(N);"
        );
        assert_refused(&source, &format!("big.peb:2:13: error: cannot build `U`: {stage}"));
        assert_refused(&source, "#[max_states(..)]");
    }
}

#[test]
fn counted_repeats_fit_a_main_thread_of_windows() {
    let compile = || {
        for regex in ["(?:ab){0,600}c+", "(?:(?:(?:ab){0,190}c){0,2}d){0,2}"] {
            let source = item(&format!("match {{ {regex:?} => input + input }}"));
            let description = Description::from_text("big.peb", &source);
            assert!(description.items().next().unwrap().ir().is_some(), "{regex}");
        }
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(compile).unwrap().join().unwrap();
}
