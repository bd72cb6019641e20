//! Random pipes of stages that read from left to right, most of which can be fused.

use crate::regexes::RandomRegex;
use crate::{Rng, pick};

/// A written machine that rejects some inputs, on a letter or at the end.
pub const ONE_WAY_PRELUDE: &str = "
    machine Wary$: $ {
        start { end => emit('['), goto calm; }
        right calm { 'Z' => goto wary; c => emit(c), goto calm; end => emit(']'), accept; }
        right wary { '7' => goto lost; 'Z' => goto again; c => emit('Z', c), goto calm; }
        stay again { c => emit(c, c), goto calm; }
        stay lost {}
    }
";

const MAPS: [&str; 10] = [
    "ascii_upper",
    "ascii_lower",
    r#"translate("abc", "cab")"#,
    r#"map { 'a' => "", '.' => "…" }"#,
    r#"map { "[[:punct:] ]" => "" }"#,
    r#"map { c @ '0'..='9' => ('%', HEX(c)), 'b' => "a long output" }"#,
    r#"map { "[^ab7]" => '.' }"#,
    r#"map { "[^ -~]" => "" }"#,
    r#"map { c @ "[^a-c]" => ('<', c) }"#,
    r#"map { c @ 'a'..='c' => (c, c) }"#,
];

const TEXT_MAPS: [&str; 5] = [
    r#"map { 'é' => 'e', 'Σ' => "sigma" }"#,
    r#"map { c @ 'Α'..='Ρ' | c @ 'Σ'..='Ω' => c + 32, '€' => "EUR", '😀' => "" }"#,
    r#"map { c @ 'a'..='c' => c + 0x350 }"#,
    r#"map { r"\W" => ' ' }"#,
    r#"replace { "(?<first>[a-cé])(?<rest>[a-céZ]*)" => (first >> uppercase) + (rest >> lowercase) }"#,
];

const CLASSES: [&str; 10] =
    ["a", "b", "[ab]", "[a-z]", "[A-Z0-9]", "[ .]", "[^a-z]", "é", r"\s", r"\w"];
const REPEATS: [&str; 8] = ["", "", "", "+", "+", "*", "?", "{1,8}"];
const WORDS: [&str; 6] = [r#""""#, r#""""#, r#"" ""#, r#""-""#, r#""ab""#, r#""é.""#];

fn arm(rng: &mut Rng, is_text: bool) -> String {
    let word = |rng: &mut Rng| pick(rng, &WORDS);
    let filter =
        |rng: &mut Rng| pick(rng, &["", "", " >> ascii_upper", r#" >> map { 'a' => "" }"#]);
    let class = |rng: &mut Rng| format!("(?:{}){}", pick(rng, &CLASSES), pick(rng, &REPEATS));
    let (regex, body) = match rng.u8(..6) {
        0 => (RandomRegex::new(rng, is_text, 2).source, word(rng).to_owned()),
        1 | 2 => (
            pick(rng, &["", "", "^", "(?m:^)", r"\b"]).to_owned() + &class(rng),
            word(rng).to_owned(),
        ),
        3 => (
            class(rng) + pick(rng, &["", "$", "b"]),
            format!("{} + (input{}) + {}", word(rng), filter(rng), word(rng)),
        ),
        _ => {
            let regex = format!(
                "(?<one>{}){}(?<two>{})",
                class(rng),
                pick(rng, &["", "", " "]),
                class(rng)
            );
            let [first, second] =
                pick(rng, &[["one", "two"], ["one", "two"], ["one", "two"], ["two", "one"]]);
            (regex, format!("({first}{}) + {} + ({second}{})", filter(rng), word(rng), filter(rng)))
        }
    };
    format!("{regex:?} => {body}, ")
}

/// The item `F<seed>`, which needs the [`ONE_WAY_PRELUDE`] with each `$` replaced by its alphabet.
pub fn random_one_way_item(seed: u64) -> String {
    let (rng, is_text) = (&mut Rng::with_seed(seed), !seed.is_multiple_of(3));
    let alphabet = if is_text { "char" } else { "u8" };
    let stage = |rng: &mut Rng| match rng.u8(..12) {
        0 => format!("Wary{alphabet}"),
        1 => format!("({} + {} + '!')", pick(rng, &WORDS), pick(rng, &MAPS)),
        2 | 3 if is_text => pick(rng, &TEXT_MAPS).to_owned(),
        2..=5 => pick(rng, &MAPS).to_owned(),
        _ => format!(
            "replace {{ {}}}",
            (0..pick(rng, &[1, 1, 2])).map(|_| arm(rng, is_text)).collect::<String>()
        ),
    };
    let pipe = (0..rng.usize(1..=3)).map(|_| stage(rng)).collect::<Vec<_>>().join(" >> ");
    // Around it, forms that give it part of the input, a stream to read, or windows to fill.
    let around =
        pick(rng, &["%", "%", "%", "%", "lines(%)", "lines(reverse) >> %", "% >> lines(reverse)"]);
    format!("pub machine F{seed}: {alphabet} = {};\n", around.replace('%', &pipe))
}

/// Rules whose escapes become single bytes. The last rejects a faulty one.
const ESCAPES: [&str; 4] = [
    r#"replace { "Za" => "\n", "Zb" => "." }"#,
    r#"replace { r"\.(?<digit>[a-c])" => digit >> ascii_upper }"#,
    r#"replace { r"Z7(?<digit>[abc7])" => digit >> translate("abc7", "123!") }"#,
    r#"replace { "Za" => "7", "Zb" => " ", "Z" => reject }"#,
];

/// The item `C<seed>`, which needs the same prelude: a stage whose letters are not those of its tape, or of its sink.
pub fn random_recoding_item(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let (reads, around) = pick(
        rng,
        &[
            ("char", "char = % >> base64"),
            ("char", "char = % >> Sameu8 >> reverse >> hex"),
            ("char", "u8 = from_utf8 >> %"),
            ("char", "u8 -> char = from_utf8_lossy >> %"),
            ("u8", "char = % >> from_utf8_lossy"),
            ("u8", r#"u8 -> char = matches("[ -~]+", %)"#),
            ("u8", "u8 = lines(%)"),
            ("u8", r#"u8 -> char = base64 >> % >> lines(map { b'\0' => b"\xff\xff" })"#),
        ],
    );
    let stage = match rng.u8(..4) {
        0 => "ascii_upper >> ".to_owned() + pick(rng, &MAPS[4..]),
        1 => r#"replace { "[ .]+" => "-" }"#.to_owned(),
        _ => pick(rng, &ESCAPES).to_owned(),
    };
    let around = around.replace('%', &format!("Inner{seed}"));
    format!("machine Inner{seed}: {reads} = {stage};\npub machine C{seed}: {around};\n")
}
