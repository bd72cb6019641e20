//! Random AT&T files with long symbols and flags, and their meaning by plain backtracking.

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::{Rng, pick};

const NOTHING: &str = "@0@";
const IDENTITY: &str = "@_IDENTITY_SYMBOL_@";
const UNKNOWN: &str = "@_UNKNOWN_SYMBOL_@";

/// The long ones overlap in every way, and `c` may be known only as a part of one.
const SYMBOLS: [&str; 12] = ["a", "a", "a", "b", "b", "b", "c", "ab", "bb", "abc", "bca", "aab"];

const FLAGS: [&str; 14] = [
    "@P.F.x@", "@P.F.y@", "@N.F.x@", "@P.G.x@", "@C.F@", "@R.F@", "@R.F.x@", "@D.F@", "@D.F.x@",
    "@D.F.y@", "@U.F.x@", "@U.F.y@", "@U.G.x@", "@E.F.G@",
];

/// The target, input and output of an arc.
type Arc = (usize, &'static str, &'static str);

/// For each feature that is set, a value, and whether it has that or lacks it.
type Features = BTreeMap<&'static str, (&'static str, bool)>;

/// One transducer. Its arcs that read nothing form no cycle, so a word has finitely many outputs.
pub struct RandomTransducer {
    /// For each state its lines, with `None` for the one that makes it final.
    states: Vec<Vec<Option<Arc>>>,
}

impl RandomTransducer {
    /// A transducer of a few states.
    pub fn new(rng: &mut Rng, has_flags: bool) -> Self {
        let count = rng.usize(1..=4) + usize::from(has_flags);
        let mut state = |source: usize| {
            let mut lines = Vec::from_iter((source == 0 || rng.bool()).then_some(None));
            for _ in 0..rng.usize(2..=6) {
                let (input, output) = (pick(rng, &SYMBOLS), pick(rng, &SYMBOLS));
                let (target, flag) = (rng.usize(..count), pick(rng, &FLAGS));
                let later = (source + 1 < count).then(|| rng.usize(source + 1..count));
                lines.push(Some(match (rng.u8(..14), later) {
                    (0, Some(later)) => (later, NOTHING, output),
                    (1, Some(later)) if has_flags => (later, flag, output),
                    (2..=5, Some(later)) if has_flags => (later, flag, flag),
                    (5 | 6, _) => (target, IDENTITY, IDENTITY),
                    (7, _) => (target, UNKNOWN, output),
                    (8, _) => (target, input, NOTHING),
                    (9 | 10, _) => (target, input, output),
                    _ => (target, input, input),
                }));
            }
            rng.shuffle(&mut lines);
            lines
        };
        Self { states: (0..count).map(&mut state).collect() }
    }

    /// Its file.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for (source, lines) in self.states.iter().enumerate() {
            for line in lines {
                _ = match line {
                    Some((target, input, output)) => {
                        writeln!(text, "{source}\t{target}\t{input}\t{output}")
                    }
                    None => writeln!(text, "{source}"),
                };
            }
        }
        text
    }

    /// The output of each run on `input`, with runs that take earlier lines first.
    pub fn outputs(&self, input: &str) -> Vec<String> {
        let arcs = self.states.iter().flatten().flatten();
        let symbols: Vec<_> = arcs.flat_map(|arc| [arc.1, arc.2]).collect();
        let (mut tokens, mut rest) = (Vec::new(), input);
        while let Some(letter) = rest.chars().next() {
            let fitting = symbols.iter().filter(|&symbol| rest.starts_with(symbol));
            let longest = fitting.map(|symbol| symbol.len()).max();
            let (token, after) = rest.split_at(longest.unwrap_or(letter.len_utf8()));
            tokens.push((token, longest.is_some()));
            rest = after;
        }
        self.outputs_from(0, &tokens, &Features::new())
    }

    /// A token comes with whether it is a symbol of the file.
    fn outputs_from(&self, state: usize, tokens: &[(&str, bool)], now: &Features) -> Vec<String> {
        let mut outputs = Vec::new();
        for line in &self.states[state] {
            let Some((target, input, output)) = *line else {
                outputs.extend(tokens.is_empty().then(String::new));
                continue;
            };
            let mut features = now.clone();
            let rest = match (input, tokens) {
                (NOTHING, _) => tokens,
                _ if FLAGS.contains(&input) && obey(input, &mut features) => tokens,
                (IDENTITY | UNKNOWN, [(_, false), rest @ ..]) => rest,
                (_, [(token, true), rest @ ..]) if input == *token => rest,
                _ => continue,
            };
            let written = match output {
                IDENTITY => tokens[0].0,
                _ if output.starts_with('@') => "",
                _ => output,
            };
            let tails = self.outputs_from(target, rest, &features);
            outputs.extend(tails.iter().map(|tail| format!("{written}{tail}")));
        }
        outputs
    }
}

fn obey(flag: &'static str, features: &mut Features) -> bool {
    let parts: Vec<_> = flag.trim_matches('@').split('.').collect();
    let (feature, old) = (parts[1], features.get(parts[1]).copied());
    let fits = |value| old.is_some_and(|(own, has)| (own == value) == has);
    match parts[..] {
        ["R", _] => return old.is_some(),
        ["D", _] => return old.is_none(),
        ["R", _, value] => return old == Some((value, true)),
        ["D", _, value] => return !fits(value),
        ["E", _, other] => return old == features.get(other).copied(),
        ["U", _, value] if old.is_some() && !fits(value) => return false,
        [operator, _, value] => features.insert(feature, (value, operator != "N")),
        _ => features.remove(feature),
    };
    true
}
