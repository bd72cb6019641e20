//! `lookup` and `substitute`, against plain loops. The corpus has large random tables.

use crate::{refusal, texts_of};

/// Leftmost first, and there the longest.
fn substituted(mut text: &[u8], rows: &[(&str, &str)]) -> Vec<u8> {
    let mut output = Vec::new();
    while !text.is_empty() {
        let found = rows
            .iter()
            .filter(|row| text.starts_with(row.0.as_bytes()))
            .max_by_key(|row| row.0.len());
        output.extend(found.map_or(&text[..1], |row| row.1.as_bytes()));
        text = &text[found.map_or(1, |row| row.0.len())..];
    }
    output
}

macro_rules! tables {
    ($($test:ident, $plan:literal: { $($key:tt => $value:tt),* })*) => {$(
        #[test]
        fn $test() {
            let rows = [$(($key, $value)),*];
            let (text, bytes) = (form!(char = substitute { $($key => $value),* }), form!(u8 = substitute { $($key => $value),* }));
            let (whole, stream) = (form!(char = lookup { $($key => $value),* }), form!(char = lines(input) >> substitute { $($key => $value),* }));
            assert!(text.plan().contains($plan), "{}", text.plan());
            let parts: Vec<_> = rows.iter().map(|row| row.0).chain(["a", "b", "é", "ê", "\0", " "]).collect();
            for input in texts_of(&parts) {
                let expected = substituted(input.as_bytes(), &rows);
                text.gives(&input, Some(&expected));
                stream.gives(&input, Some(&expected));
                bytes.gives(input.as_bytes(), Some(&expected));
                whole.gives(&input, rows.iter().find(|row| row.0 == input).map(|row| row.1));
            }
        }
    )*};
}

tables! {
    a_few_rows_are_a_rule, "replace": { "a" => "1", "ab" => "", "aba" => "3", ".*" => "(", "ba" => "é", "a" => "1" }
    single_letters_are_a_map, "steps": {
        "一" => "yi", "二" => "er", "三" => "san", "四" => "si", "五" => "wu", "六" => "liu", "七" => "qi", "八" => "ba",
        "九" => "jiu", "十" => "shi", "百" => "bai", "千" => "qian", "万" => "wan", "上" => "shang", "下" => "xia",
        "中" => "zhong", "大" => "da", "小" => "xiao", "人" => "ren", "😀" => ":)", "é" => "", "a" => "а"
    }
    other_rows_are_a_trie, "substitute": {
        "a" => "1", "ab" => "", "abab" => "3", "ababababé" => "4", "bb" => "é", "é\0" => "5", "\0\0b" => "6", "ê " => "7",
        "a key that is long, and that no other starts like" => "a value that is longer than any one store, and than the slack past the end of a window's room"
    }
}

#[test]
fn empty_keys_and_tables() {
    let (with, without) =
        (form!(char = lookup { "" => "none", "a" => "" }), form!(char = lookup {}));
    with.gives("", Some("none"));
    with.gives("a", Some(""));
    with.gives("b", None::<&str>);
    without.gives("", None::<&str>);
    form!(char = substitute {}).gives("aé", Some("aé"));
}

#[test]
fn tables_on_bytes() {
    form!(u8 = substitute { b"\xff\xfe" => b"\x80", 'a' => "é" })
        .gives(b"\xff\xff\xfea", Some(b"\xff\x80\xc3\xa9"));
    form!(u8 -> char = lookup { b'\xe9' => 'é', "é" => "e" }).gives(b"\xe9", Some("é"));
    form!(u8 -> char = map { r"[\x80-\xfe]" => "" } >> substitute { b'\xff' => "ÿ", "ae" => "æ" })
        .gives(b"a\x80e\xff", Some("æÿ"));
    form!(char = lookup { "é" => b"\xff" } >> hex).gives("é", Some("ff"));
}

#[test]
fn faulty_rows_are_refused() {
    for (definition, cause) in [
        (
            r#"char = lookup { "a" => "1", "b" => "2", "a" => "3" }"#,
            r#"the key "a" has two values, "1" and "3""#,
        ),
        (r#"char = lookup { "a" => "1", 'a' => "3" }"#, "the first row with this key"),
        (r#"char = substitute { "a" => "1", "" => "2" }"#, "a key of `substitute` cannot be empty"),
        (r#"char = substitute { "a" => b"\xff" }"#, "must be ASCII"),
        (r#"char = lookup { "a" | "b" => "1" }"#, "a row has one key"),
        (r#"char = lookup { "a" => reverse }"#, "literal"),
        (r#"char = lookup("a.tsv", headers = true)"#, "did you mean `header`?"),
        ("char = lookup", r#"`lookup { "key" => "value", .. }` or `lookup("file.tsv")`"#),
        (r#"u8 -> char = substitute { "a" => "é" }"#, "add `>> from_utf8`"),
    ] {
        let message = refusal(&format!("machine M: {definition};"));
        assert!(message.contains(cause), "{message}");
    }
}
