//! Each combinator as a Rust programmer would write it from its parts, and the races against those.

use std::hint::black_box;

use revpeb::Transducer;

use crate::race::seconds;

/// The bytes of the long text,
const TEXT: usize = 500_000;
/// and of the words or lines that get a call each.
const PIECES: usize = 100_000;

/// A text is cut short where a run takes more seconds than this, since some machines are quadratic.
const PATIENCE: f64 = 0.05;

/// Appends the output for the input to the vector. It may reuse the strings.
type Runner = fn(&str, &mut Vec<u8>, &mut [String; 2]);

pub(crate) trait Text: Transducer<Input = str, Output = str> {}

impl<M: Transducer<Input = str, Output = str>> Text for M {}

pub(crate) struct Case {
    pub(crate) law: &'static str,
    pub(crate) source: &'static str,
    pub(crate) whole: Runner,
    pub(crate) parts: Runner,
}

pub(crate) fn alone<F: Text>(input: &str, out: &mut Vec<u8>, _: &mut [String; 2]) {
    F::write(input, out).unwrap();
}

#[inline(always)]
fn through<'a, F: Text>(input: &str, between: &'a mut String) -> &'a str {
    between.clear();
    F::write(input, between).unwrap();
    between
}

pub(crate) fn pipe_of_2<F: Text, G: Text>(
    input: &str,
    out: &mut Vec<u8>,
    [a, _]: &mut [String; 2],
) {
    G::write(through::<F>(input, a), out).unwrap();
}

pub(crate) fn pipe_of_3<F: Text, G: Text, H: Text>(
    input: &str,
    out: &mut Vec<u8>,
    [a, b]: &mut [String; 2],
) {
    H::write(through::<G>(through::<F>(input, a), b), out).unwrap();
}

pub(crate) fn pipe_of_4<F: Text, G: Text, H: Text, I: Text>(
    input: &str,
    out: &mut Vec<u8>,
    [a, b]: &mut [String; 2],
) {
    let second = through::<G>(through::<F>(input, a), b);
    I::write(through::<H>(second, a), out).unwrap();
}

pub(crate) fn choice<F: Text, G: Text>(input: &str, out: &mut Vec<u8>, _: &mut [String; 2]) {
    F::write(input, out).or_else(|_| G::write(input, out)).unwrap();
}

pub(crate) fn lines<F: Text>(input: &str, out: &mut Vec<u8>, _: &mut [String; 2]) {
    for line in input.split_inclusive('\n') {
        let content =
            line.strip_suffix('\n').map_or(line, |rest| rest.strip_suffix('\r').unwrap_or(rest));
        F::write(content, out).unwrap();
        out.extend_from_slice(&line.as_bytes()[content.len()..]);
    }
}

#[inline(always)]
fn joined<'a, F: Text>(pieces: impl Iterator<Item = &'a str>, join: Option<u8>, out: &mut Vec<u8>) {
    for (index, piece) in pieces.enumerate() {
        out.extend(join.filter(|_| index > 0));
        F::write(piece, out).unwrap();
    }
}

pub(crate) fn each<F: Text, const JOIN: char>(input: &str, out: &mut Vec<u8>, _: &mut [String; 2]) {
    joined::<F>(input.split(' '), Some(JOIN as u8), out);
}

pub(crate) fn split<F: Text>(input: &str, out: &mut Vec<u8>, _: &mut [String; 2]) {
    joined::<F>(input.split(", "), Some(b'|'), out);
}

pub(crate) fn matches<F: Text, const JOINS: bool>(
    input: &str,
    out: &mut Vec<u8>,
    _: &mut [String; 2],
) {
    let words = input.split([' ', ',', '.', '\n']).filter(|word| !word.is_empty());
    joined::<F>(words, JOINS.then_some(b'|'), out);
}

fn start(text: &'static str, bytes: usize) -> &'static str {
    &text[..text.floor_char_boundary(bytes)]
}

/// Chinese has no spaces, so a word is at most six letters of it.
fn words(text: &'static str) -> Vec<&'static str> {
    let mut words = Vec::new();
    for mut rest in text.split_whitespace() {
        while !rest.is_empty() {
            let is_wide = rest.chars().any(|letter| letter.len_utf8() > 2);
            words.push(if is_wide { start(rest, 18) } else { rest });
            rest = &rest[words[words.len() - 1].len()..];
        }
    }
    words
}

/// The speed of the whole, against that of its parts. Each reuses a vector of its own, which starts empty, or if
/// `is_tight`, with just the capacity for the output.
fn ratio(case: &Case, inputs: &[&str], is_tight: bool, rounds: usize) -> f64 {
    let run = |runner: Runner, (out, strings): &mut (Vec<u8>, [String; 2])| {
        out.clear();
        inputs.iter().for_each(|input| runner(black_box(input), black_box(out), strings));
    };
    let [mut theirs, mut ours]: [(Vec<u8>, [String; 2]); 2] = Default::default();
    run(case.parts, &mut theirs);
    ours.0.reserve_exact(if is_tight { theirs.0.len() } else { 0 });
    run(case.whole, &mut ours);
    assert!(theirs.0 == ours.0, "{}: the parts give another output", case.source);
    let mut best = [f64::MAX; 2];
    // Twice running, so that the second does not pay for the other's cache evictions.
    for lane in [0, 0, 1, 1].repeat(rounds) {
        let (runner, memory) =
            if lane == 0 { (case.parts, &mut theirs) } else { (case.whole, &mut ours) };
        best[lane] = best[lane].min(seconds(|| run(runner, memory)));
    }
    best[0] / best[1]
}

/// On words, on lines, on a long text, and on that with no capacity to spare; and whether it was cut short.
fn ratios(case: &Case, text: &'static str, rounds: usize) -> ([f64; 4], bool) {
    let is_slow = |bytes: &usize| {
        seconds(|| (case.whole)(start(text, *bytes), &mut Vec::new(), &mut Default::default()))
            > PATIENCE
    };
    let shorter = [TEXT / 256, TEXT / 64, TEXT / 16, TEXT / 4].into_iter().find(is_slow);
    let (pieces, long) = (start(text, PIECES), vec![start(text, shorter.unwrap_or(TEXT))]);
    let inputs = [
        (words(pieces), false),
        (pieces.lines().collect(), false),
        (long.clone(), false),
        (long, true),
    ];
    (inputs.map(|(inputs, is_tight)| ratio(case, &inputs, is_tight, rounds)), shorter.is_some())
}

fn summary(ratios: &[f64]) -> String {
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let worst = ratios.iter().copied().fold(f64::MAX, f64::min);
    format!("geometric mean {mean:.3}x, worst {worst:.3}x, of {}", ratios.len())
}

/// Prints each case on the English, the Russian and the Chinese text, and then the mean and the worst of each law.
pub(crate) fn report(cases: &[Case], texts: [&'static str; 3], rounds: usize) {
    let ascii: &str = texts[0].chars().filter(char::is_ascii).collect::<String>().leak();
    println!(
        "words, lines and a long text (and with no spare capacity), in English | Russian | Chinese"
    );
    println!("`*` if the text was cut short");
    for law in cases.chunk_by(|a, b| a.law == b.law) {
        let (mut all, mut all_tight) = (Vec::new(), Vec::new());
        let texts = if law[0].law == "classes" { &[ascii][..] } else { &texts };
        for case in law {
            for text in texts {
                let ([words, lines, long, tight], is_cut) = ratios(case, text, rounds);
                print!(
                    "{words:6.2}{lines:6.2}{long:6.2} ({tight:.2}){}|",
                    if is_cut { '*' } else { ' ' }
                );
                all.extend([words, lines, long]);
                all_tight.push(tight);
            }
            println!(" {}", case.source);
        }
        println!(
            "{}: {}; with no spare capacity, {}\n",
            law[0].law,
            summary(&all),
            summary(&all_tight)
        );
    }
}

#[test]
fn the_parts_give_what_the_combinators_do() {
    revpeb::transducer! {
        machine F: char = "<" + reverse;
        machine Short: char = match { ".{0,3}" => input };
        machine Two: char = F >> F;
        machine Three: char = F >> F >> F;
        machine Four: char = F >> F >> F >> F;
        machine Either: char = Short | F;
        machine Lines: char = lines(F);
        machine Each: char = each(' ', F, join = "|");
        machine Split: char = split(", ", F, join = "|");
        machine Matches: char = matches("[^ ,.\n]+", F, join = "|");
    }
    let cases: [(Runner, Runner); 8] = [
        (alone::<Two>, pipe_of_2::<F, F>),
        (alone::<Three>, pipe_of_3::<F, F, F>),
        (alone::<Four>, pipe_of_4::<F, F, F, F>),
        (alone::<Either>, choice::<Short, F>),
        (alone::<Lines>, lines::<F>),
        (alone::<Each>, each::<F, '|'>),
        (alone::<Split>, split::<F>),
        (alone::<Matches>, matches::<F, true>),
    ];
    // A race panics unless its lanes agree.
    let cases = cases.map(|(whole, parts)| Case { law: "any", source: "", whole, parts });
    report(&cases, ["Yes, it is.\r\n\nNo  way", "Да, это он.\n", "我们现在知道了，先生。\n好"], 0);
}
