//! Cutting and padding, against `std` and the regex crate.

use regex::Regex;

use crate::{refusal, texts, texts_of};

fn bracketed<'a>(pieces: impl Iterator<Item = &'a str>, join: &str) -> String {
    pieces.map(|piece| format!("[{piece}]")).collect::<Vec<_>>().join(join)
}

macro_rules! cuts {
    ($($test:ident: $regex:tt;)*) => {$(
        #[test]
        fn $test() {
            let (joined, kept) = (form!(char = split($regex, "[" + input + "]", join = "€,")), form!(char = split($regex, ascii_upper)));
            let (listed, run_on) = (form!(char = matches($regex, "[" + input + "]", join = "€,")), form!(char = matches($regex, input)));
            let regex = Regex::new($regex).unwrap();
            for text in texts() {
                let found = || regex.find_iter(&text).map(|found| found.as_str());
                joined.gives(&text, Some(bracketed(regex.split(&text), "€,")));
                let pieces = regex.split(&text).zip(found().chain([""]));
                kept.gives(&text, Some(pieces.map(|(piece, after)| piece.to_ascii_uppercase() + after).collect::<String>()));
                listed.gives(&text, Some(bracketed(found(), "€,")));
                run_on.gives(&text, Some(found().collect::<String>()));
            }
        }
    )*};
}

cuts! {
    at_a_literal: "ab";
    at_runs: r"[\s.]+|€";
    at_empty_matches: r"a*|\b";
}

#[test]
fn only_matches_sees_the_groups() {
    let swapped =
        form!(u8 = matches("(?<key>[a-z]+)=(?<value>[0-9]*)", value + ':' + key, join = b'\xff'));
    swapped.gives(b"a=1, bc=, =3", Some(b"1:a\xff:bc"));
    let message = refusal(r#"machine M: char = split("(?<gap> +)", gap);"#);
    assert!(message.contains("no item or built-in `gap`"), "{message}");
}

#[test]
fn chunks() {
    let (three, forty) = (
        form!(char = chunks(3, "[" + input + "]", join = "\n")),
        form!(char = chunks(40, input + "|")),
    );
    let (bytes, stream) =
        (form!(u8 = chunks(2, reverse)), form!(char = uppercase >> chunks(40, input + "|")));
    let cut = |text: &str, size| {
        Vec::from_iter(text.chars()).chunks(size).map(String::from_iter).collect::<Vec<_>>()
    };
    let barred =
        |text: &str| cut(text, 40).into_iter().map(|chunk| chunk + "|").collect::<String>();
    for text in texts().chain(texts_of(&["ACGT", "ACGTACGTACGTACG", "ACGTACGTACGTACG", "é"])) {
        three.gives(&text, Some(bracketed(cut(&text, 3).iter().map(String::as_str), "\n")));
        forty.gives(&text, Some(barred(&text)));
        stream.gives(&text, Some(barred(&text.to_uppercase())));
        let swapped = text.as_bytes().chunks(2).flat_map(|pair| pair.iter().rev().copied());
        bytes.gives(text.as_bytes(), Some(swapped.collect::<Vec<_>>()));
    }
    form!(char = chunks(4294967295, input + "!")).gives("aé", Some("aé!"));
}

#[test]
fn trims() {
    let (text_trims, byte_trims) = (
        form!(char = trim + '|' + trim_start + '|' + trim_end),
        form!(u8 = trim + '|' + trim_start + '|' + trim_end),
    );
    let every_letter = form!(char = chunks(1, trim));
    for text in texts_of(&[
        " ", "\n", "\t\r", "\x0b", "\x0c", "\u{85}", "\u{a0}", "\u{3000}", "\u{200b}", "a",
    ]) {
        let bytes = text.as_bytes();
        text_trims.gives(&text, Some([text.trim(), text.trim_start(), text.trim_end()].join("|")));
        byte_trims.gives(
            bytes,
            Some(
                [bytes.trim_ascii(), bytes.trim_ascii_start(), bytes.trim_ascii_end()].join(&b'|'),
            ),
        );
    }
    let letters: String = ('\0'..='\u{3100}').collect();
    every_letter.gives(&letters, Some(letters.replace(char::is_whitespace, "")));
}

#[test]
fn padding() {
    let (start, end) = (form!(char = pad_start(13, '0')), form!(char = pad_end(70, '·')));
    let (bytes, none) = (form!(u8 = pad_start(5, b'\xff')), form!(char = pad_end(0, ' ')));
    for text in texts() {
        start.gives(&text, Some(format!("{text:0>13}")));
        end.gives(&text, Some(format!("{text:·<70}")));
        none.gives(&text, Some(&text));
        bytes.gives(
            text.as_bytes(),
            Some([&vec![0xff; 5usize.saturating_sub(text.len())], text.as_bytes()].concat()),
        );
    }
    form!(char = pad_start(10000, ' ')).gives("é", Some(format!("{:>10000}", "é")));
}

#[test]
fn faulty_cuts_are_refused() {
    for (expression, cause) in [
        (r#"each(", ", reverse)"#, r#"`split(", ", f)`"#),
        (r#"reverse_fields("::")"#, r#"`split("::", f)`"#),
        ("split('.', reverse)", r#"write `r"\."`"#),
        (r#"split("(", reverse)"#, "this regex is faulty"),
        (r#"matches("a")"#, "expected `,` and an expression"),
        (r#"matches("a", input, join = ",", join = ";")"#, "`join` is given twice"),
        ("chunks(0, input)", "a chunk has from 1 to"),
        ("pad_start(3)", "a letter to fill with"),
        (r#"pad_end(3, "ab")"#, "padding is one letter"),
        ("pad_end(10001, ' ')", "from 0 to 10000 letters"),
        ("trim(input)", "`f >> trim`"),
    ] {
        let message = refusal(&format!("machine M: char = {expression};"));
        assert!(message.contains(cause), "{message}");
    }
}
