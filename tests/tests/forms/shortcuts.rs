//! Forms that have a shortcut for common input, on input that takes it and on input that just does not.

use fancy_regex::Regex;

use crate::{Form, texts_of};

impl<M: revpeb::Transducer> Form<M> {
    #[track_caller]
    fn has(self, operation: &str) -> Self {
        let ir = self.description.items().next().unwrap().ir().unwrap();
        assert!(ir.contains(operation), "{ir}");
        self
    }
}

#[test]
fn a_fixed_format_keeps_its_groups() {
    let time = form!(char = replace { r"(?<h>\d\d):(?<m>\d\d):(?<s>\d[0-9a-f])Z" => s + m + h })
        .has("past a format");
    let regex = Regex::new(r"(\d\d):(\d\d):(\d[0-9a-f])Z").unwrap();
    for text in texts_of(&[
        "12:34:5fZ",
        "09:59:00Z",
        "1٣:00:00Z",
        "12:34:5gZ",
        "12:3",
        "/0:00:00Z",
        ":",
        "7",
        "é",
    ]) {
        time.gives(&text, Some(&*regex.replace_all(&text, "$3$2$1")));
    }
    // The format lies in the input, but goes past the end of the piece.
    form!(char = chunks(5, match { r"\d{3}-\d\d" => "!", _ => input }))
        .has("past a format")
        .gives("123-45", Some("123-45"));
}

#[test]
fn anchored_rules_skip_the_middle() {
    let (ends, last) = (
        form!(char = replace { "^[ é]+|[ é]+$" => "#" }),
        form!(char = replace { r"a.?$" => reverse, "$" => "!" }),
    );
    let (ends, last) = (ends.has("scan_back"), last.has("skip_back"));
    let regexes = ["^[ é]+|[ é]+$", "a.?$|$"].map(|regex| regex::Regex::new(regex).unwrap());
    let changed = |found: &regex::Captures<'_>| match &found[0] {
        "" => "!".to_owned(),
        found => found.chars().rev().collect(),
    };
    for text in texts_of(&["a", "é", " ", " ", "\n"]) {
        ends.gives(&text, Some(&*regexes[0].replace_all(&text, "#")));
        last.gives(&text, Some(&*regexes[1].replace_all(&text, changed)));
    }
}

#[test]
fn short_pieces_are_gathered() {
    let windows = form!(char = windows(3, input, join = "|")).has("copy pieces");
    let chunks = form!(char = chunks(5, input, join = ", ")).has("copy pieces");
    let bytes = form!(u8 = chunks(2, input, join = ":")).has("copy pieces");
    for text in texts_of(&["a", "bc", "defghijk", "lmnopqrstuvwxyz", "é"]) {
        let letters: Vec<_> = text.chars().collect();
        windows.gives(
            &text,
            Some(Vec::from_iter(letters.windows(3).map(String::from_iter)).join("|")),
        );
        chunks.gives(
            &text,
            Some(Vec::from_iter(letters.chunks(5).map(String::from_iter)).join(", ")),
        );
        bytes.gives(text.as_bytes(), Some(Vec::from_iter(text.as_bytes().chunks(2)).join(&b':')));
    }
}

#[test]
fn padding_counts_letters() {
    let (narrow, wide) =
        (form!(char = pad_start(9, '€')).has("letters in"), form!(char = pad_end(40, '.')));
    for text in texts_of(&["a", "é", "😀"]) {
        narrow.gives(&text, Some(format!("{text:€>9}")));
        wide.gives(&text, Some(format!("{text:.<40}")));
    }
}

/// Keys are compared as words with zeros after them.
#[test]
fn a_hashed_key_has_a_length() {
    let table = form!(char = each(',', lookup {
        "a" => "1", "a\0" => "2", "\0" => "3", "1234567" => "4", "12345678" => "5", "1234567812345678123456781234567" => "6"
    } | "-"));
    for (key, value) in [
        ("a", "1"),
        ("a\0", "2"),
        ("\0", "3"),
        ("a\0\0", "-"),
        ("", "-"),
        ("123456", "-"),
        ("1234567", "4"),
        ("12345678", "5"),
    ] {
        table.gives(key, Some(value));
        table.gives(&format!("{key},{}", "x".repeat(300)), Some(format!("{value},-")));
        table.gives(&format!("{},{key}", "x".repeat(300)), Some(format!("-,{value}")));
    }
    let longest = &"12345678".repeat(4);
    table.gives(&format!("{},{longest}", &longest[..31]), Some("6,-"));
}
