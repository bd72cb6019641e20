//! Has foma and HFST compile random rule sets and a lexicon into the current folder, and compares
//! the evaluator with their lookup. What it gave is left there for the generated code to match.

mod lexicon;
mod rules;
mod tools;

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use fastrand::Rng;
use revpeb_codegen::__private::Description;

use self::rules::RuleSet;
use self::tools::{Compiled, Tool};

const RULE_SETS: u64 = 200;
const WORDS: usize = 300;

/// Stands for a reject among the expected outputs.
const REJECT: &str = "+?";

#[derive(Default)]
struct Tally {
    accepted: usize,
    rejected: usize,
    with_choice: usize,
}

/// Compares the item `name`, whose words are in `name.words`, and writes `name.expected`. Returns
/// whether it is said to have two outputs for some input.
fn compare(tool: &Compiled, name: &str, item: &str, tally: &mut Tally) -> bool {
    let source = format!("{name}.peb");
    fs::write(&source, item).unwrap();
    let description = Description::from_file(Path::new(&source));
    description.result().unwrap_or_else(|error| panic!("{error}"));
    let is_ambiguous = description.warnings().concat().contains("has two outputs");
    let item = description.items().next().unwrap();
    let words = fs::read_to_string(format!("{name}.words")).unwrap();
    let answers = tool.look_up(&Vec::from_iter(words.lines()));
    let mut expected = String::new();
    for (word, all) in words.lines().zip(answers) {
        let output =
            item.evaluate(word.as_bytes()).ok().map(|bytes| String::from_utf8(bytes).unwrap());
        let agrees = output.as_ref().map_or(all.is_empty(), |output| all.contains(output));
        assert!(agrees, "{name} gives {output:?} for {word:?}, and the tool {all:?}");
        assert!(is_ambiguous || all.len() < 2, "{name} has no warning, but {word:?} gives {all:?}");
        *if all.is_empty() { &mut tally.rejected } else { &mut tally.accepted } += 1;
        tally.with_choice += usize::from(all.len() > 1);
        writeln!(expected, "{}", output.as_deref().unwrap_or(REJECT)).unwrap();
    }
    fs::write(format!("{name}.expected"), expected).unwrap();
    is_ambiguous
}

impl Tally {
    fn report(&self, what: &str) {
        let Self { accepted, rejected, with_choice } = self;
        println!(
            "{what}: {accepted} words accepted, {with_choice} of them with a choice, and {rejected} rejected"
        );
        assert!(
            accepted > rejected && *rejected > 0 && *with_choice > 0,
            "the words test too little"
        );
    }
}

/// Returns the items, and their entries in a list of cases.
fn rule_sets(tool: Tool, first_seed: u64) -> (String, String) {
    let (mut items, mut cases, mut tally) = <(String, String, Tally)>::default();
    for seed in first_seed..first_seed + RULE_SETS {
        let (mut rng, name) = (Rng::with_seed(seed), format!("{tool:?}{seed}"));
        let rules = RuleSet::new(&mut rng);
        let scripts: Vec<_> = rules.stages.iter().map(|stage| format!("regex {stage};")).collect();
        let compiled = tool.compile(&name, &scripts);
        let words: String = (0..WORDS).map(|_| rules.word(&mut rng) + "\n").collect();
        fs::write(format!("{name}.words"), words).unwrap();
        let option = if scripts.len() > 1 { ", cascade = true" } else { "" };
        let item = format!("machine {name}: char = fst(\"{name}.att\"{option});\n");
        let is_ambiguous = compare(&compiled, &name, &item, &mut tally);
        write!(items, "#[allow(unused)] {item}").unwrap();
        writeln!(cases, "(Case::new::<{name}>({name:?}), {is_ambiguous}),").unwrap();
    }
    tally.report(&format!("{RULE_SETS} rule sets from {tool:?}"));
    (items, cases)
}

fn lexicon(tool: Tool) {
    let (source, words) = lexicon::lexicon(&mut Rng::with_seed(0));
    let (name, mut tally) = (format!("{tool:?}Lexicon"), Tally::default());
    fs::write(format!("{name}.lexc"), source).unwrap();
    fs::write(format!("{name}.words"), words.join("\n") + "\n").unwrap();
    let analyser = format!("regex [Words .o. {}].i;", lexicon::SPELLING);
    let compiled =
        tool.compile(&name, &[format!("read lexc {name}.lexc\ndefine Words\n{analyser}")]);
    let item = format!("#[max_states(1000000)] machine {name}: char = fst(\"{name}.att\");\n");
    compare(&compiled, &name, &item, &mut tally);
    // The warning of two outputs has been checked, and need not be shown by every build.
    fs::write(format!("{name}.peb"), format!("#[allow(unused)] {item}")).unwrap();
    tally.report(&format!("{} stems from {tool:?}", lexicon::STEMS));
}

fn main() {
    let seed = env::var("REVPEB_CORPUS_SEED").map_or(0, |seed| seed.parse().expect("a number"));
    let [(items, cases), _] = std::thread::scope(|scope| {
        let work = |tool| {
            let sets = rule_sets(tool, seed);
            lexicon(tool);
            sets
        };
        [Tool::Foma, Tool::Hfst]
            .map(|tool| scope.spawn(move || work(tool)))
            .map(|thread| thread.join().unwrap())
    });
    fs::write("rules.peb", items).unwrap();
    fs::write("cases.rs", format!("[\n{cases}]\n")).unwrap();
}
