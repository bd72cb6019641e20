//! A rule takes linear time wherever the regex crate does, whole and in pieces, however small its budgets are.
//!
//! Both are measured in steps, on an input and on one that is four times as long.

use interpreter_tests::Program;
use regex_automata::hybrid::dfa::DFA;
use regex_automata::hybrid::regex::Regex;
use regex_automata::nfa::thompson;
use regex_automata::util::{iter::Searcher, syntax};
use revpeb_codegen::__private::{CheckedItem, Description, Options};
use revpeb_testkit::inputs::{Pump, drawn_input};
use revpeb_testkit::suites::seeds;
use revpeb_testkit::{RandomRules, Rng, WORDS_OF_ENGLISH};

/// Linear work grows 4 times, and quadratic work 16 times.
const MOST_GROWTH: u64 = 7;

/// Work may grow fast up to some bound, so only what does that on the first is tried on the second.
const LENGTHS: [usize; 2] = [120, 900];

/// The lazy DFA of the regex crate, which tells how many bytes it has read.
struct Peer(Regex);

impl Peer {
    fn new(arms: &[&str], is_text: bool) -> Self {
        let arm = |(number, arm): (usize, &&str)| {
            format!("(?:{})", arm.replace("(?<g", &format!("(?<a{number}g")))
        };
        let source = arms.iter().enumerate().map(arm).collect::<Vec<_>>().join("|");
        let mut builder = Regex::builder();
        builder.syntax(syntax::Config::new().unicode(is_text).utf8(is_text));
        builder.thompson(thompson::Config::new().utf8(is_text));
        builder.dfa(DFA::config().unicode_word_boundary(true).cache_capacity(1 << 26));
        Self(builder.build(&source).unwrap())
    }

    /// `None` where it gives up, as it does at a `\b` beside a letter that is not ASCII.
    fn steps(&self, input: &[u8]) -> Option<u64> {
        let (mut cache, mut searcher) = (self.0.create_cache(), Searcher::new(input.into()));
        while searcher.try_advance(|input| self.0.try_search(&mut cache, input)).ok()?.is_some() {}
        Some((cache.forward().search_total_len() + input.len()) as u64)
    }
}

/// Returns whether `peer` is linear on `pump`. If it is, `program` must be, in pieces of `piece` bytes.
fn keeps_pace(
    item: CheckedItem<'_>,
    program: &Program,
    peer: Option<&Peer>,
    pump: &Pump,
    piece: usize,
) -> bool {
    for length in LENGTHS {
        let inputs = [length, 4 * length].map(|length| pump.input(length));
        let is_linear = |peer: &Peer| match inputs.each_ref().map(|input| peer.steps(input)) {
            [Some(short), Some(long)] => long < 5 * short,
            _ => false,
        };
        if !peer.is_none_or(is_linear) {
            return false;
        }
        let [(short, output), (long, _)] =
            inputs.each_ref().map(|input| program.steps(input, piece));
        let shown = pump.parts.each_ref().map(|part| part.escape_ascii().to_string());
        assert!(
            output.ok() == item.evaluate(&inputs[0]).ok(),
            "a wrong output on {shown:?}, in pieces of {piece}"
        );
        if long < MOST_GROWTH * short {
            break;
        }
        assert!(
            length < LENGTHS[1],
            "{short} steps, then {long}, on {shown:?} in pieces of {piece}"
        );
    }
    true
}

/// For whole inputs, for single bytes and for longer pieces.
fn programs(item: CheckedItem<'_>, options: Options) -> [(Program, usize); 3] {
    let in_pieces = |piece| (Program::in_pieces(item, options).unwrap(), piece);
    [(Program::new(item, options).unwrap(), 0), in_pieces(1), in_pieces(50)]
}

#[test]
fn random_rules_on_pumped_inputs() {
    let (mut linear, seeds) = (0, seeds(200));
    for seed in seeds.clone() {
        let (rules, rng) = (RandomRules::with_long_misses(seed), &mut Rng::with_seed(seed));
        let regex_states = [usize::MAX, usize::MAX, 2, 12][rng.usize(..4)];
        let source = rules.item_named("Rule");
        println!("seed {seed}, {regex_states} states: {source}");
        let description = Description::from_text("linear", &source);
        description.result().unwrap();
        let item = description.items().last().unwrap();
        let arms: Vec<_> = rules.arms.iter().map(|arm| &arm.source[..]).collect();
        let peer = Peer::new(&arms, rules.is_text);
        for (program, piece) in programs(item, Options { regex_states, ..Options::BEST }) {
            for _ in 0..2 {
                let mut pump = Pump::new(item, rng);
                // The attempts must fail, and what a search looks for must follow them.
                if rng.bool() {
                    pump.parts[2] = [&b"\n"[..], &drawn_input(item, rng)].concat();
                }
                linear += usize::from(keeps_pace(item, &program, Some(&peer), &pump, piece));
            }
        }
    }
    assert!(linear > 4 * seeds.count(), "{linear}");
}

#[test]
fn a_round_that_fails_late_in_a_loop() {
    let source = r#"pub machine Rule: u8 = match { "(?:(?:a[^x]*x)*a)*" => 'y', _ => 'n' };"#;
    let description = Description::from_text("linear", source);
    let (item, pump) =
        (description.items().last().unwrap(), Pump { parts: ["", "a", ""].map(Vec::from) });
    let program = Program::new(item, Options::BEST).unwrap();
    assert!(keeps_pace(item, &program, None, &pump, 0));
}

#[test]
fn look_ahead_and_lazy_loops_that_read_far() {
    for (regex, parts) in [
        (",(?!(?:a,)*;)", ["", "a,", ";"]),
        (",(?!.*;)", ["", "a,", ";"]),
        (",(?=(?:a,)*?;)(?![a;])", ["", "a,", ";"]),
        (",(?= *!)", [",", " ", ""]),
        ("a(?:bb|[^b])*?;", ["", "a", ""]),
        ("a(?:a|ab)*?;", ["", "ab", ""]),
        ("a(?:ba)*?b[ab]*;", ["", "ab", ""]),
    ] {
        let source = format!("pub machine Rule: char = replace {{ {regex:?} => 'x' }};");
        let description = Description::from_text("linear", &source);
        let (item, pump) =
            (description.items().last().unwrap(), Pump { parts: parts.map(Vec::from) });
        println!("{source}");
        for (program, piece) in programs(item, Options::BEST) {
            assert!(keeps_pace(item, &program, None, &pump, piece));
        }
    }
}

#[test]
fn rules_whose_search_is_past_its_budget() {
    let words = WORDS_OF_ENGLISH.join("|");
    for (arms, parts) in [
        (format!(r#"r"[\w.]+@[\w.]+" => "<email>", "{words}" => "X""#), ["", "0f3a", "water"]),
        (
            r#"r"[a-z]+ing\b" => "X", r"(?m)^.{0,30}$" => "", r"/\*.*?\*/" => """#.into(),
            ["", "a", ""],
        ),
        // Attempts of two kinds take turns.
        (format!(r#""a[ab]*x|b[ab]*y" => "1", "{words}" => "X""#), ["", "ab", " abx"]),
        (
            format!(r#"r"(?<![0-9])[a-z0-9]+@" => "1", r"\w+(?=:)|{words}" => "X""#),
            ["", "a0a", " a@ b:"],
        ),
    ] {
        let source = format!("pub machine Rule: char = replace {{ {arms} }};");
        let description = Description::from_text("linear", &source);
        let (item, pump) =
            (description.items().last().unwrap(), Pump { parts: parts.map(Vec::from) });
        for regex_states in [usize::MAX, 2] {
            println!("{regex_states} states: {source}");
            for (program, piece) in programs(item, Options { regex_states, ..Options::BEST }) {
                assert!(keeps_pace(item, &program, None, &pump, piece));
            }
        }
    }
}
