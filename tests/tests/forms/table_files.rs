//! Tables in files, as editors and spreadsheets save them.

use revpeb_codegen::__private::{Description, Options};

/// The code for `lookup` of a file, or the errors; and the warnings.
fn read(name: &str, options: &str, contents: impl AsRef<[u8]>) -> (Result<String, String>, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), contents).unwrap();
    let source = format!("pub machine M: char = lookup({name:?}{options});");
    std::fs::write(folder.path().join("m.peb"), source).unwrap();
    let mut description = Description::from_file(&folder.path().join("m.peb"));
    assert!(description.files().contains(&folder.path().join(name)), "it is watched");
    let code = description.generate_file(Options::BEST).map_err(|error| error.to_string());
    (code, description.warnings().concat())
}

fn generated(name: &str, options: &str, contents: impl AsRef<[u8]>) -> Result<String, String> {
    read(name, options, contents).0
}

fn utf16(text: &str) -> [Vec<u8>; 2] {
    [u16::to_le_bytes, u16::to_be_bytes].map(|order| text.encode_utf16().flat_map(order).collect())
}

fn written(rows: &str) -> Result<String, String> {
    let source = format!("pub machine M: char = lookup {{ {rows} }};");
    Ok(Description::from_text("m.peb", &source).generate_file(Options::BEST).unwrap())
}

#[test]
fn every_way_to_save_a_table_gives_the_same_code() {
    let clean = written(r#""ж" => "zh", "1,5" => "x;y", " a" => "5\" ", "\"" => "","#);
    for (name, text) in [
        ("t.tsv", "ж\tzh\n1,5\tx;y\n a\t5\" \n\"\t\n"),
        ("T.TSV", "\n\t\nж\tzh\n  \n1,5\tx;y\n a\t5\" \nж\tzh\n\"\t"),
        ("t.csv", "ж,zh\n\"1,5\",x;y\n a,5\" \n\"\"\"\",\n"),
        ("t.csv", ",\n\"ж\",\"zh\"\n\"1,5\",\"x;y\"\n\" a\",\"5\"\" \"\n\"\"\"\",\"\"\n,\n\n"),
        ("t.csv", "ж;zh\n1,5;\"x;y\"\n a;\"5\"\" \"\n;\n\"\"\"\";"),
        ("t.csv", "1,5;\"x;y\"\nж;zh\n a;5\" \n\"\"\"\";\n"),
        ("t.csv", "sep=;\nж;zh\n1,5;\"x;y\"\n a;5\" \n\"\"\"\";\n"),
        ("t.csv", "ж,zh,,\n\"1,5\",x;y,,\n,,,\n a,\"5\"\" \",,\n\"\"\"\",,,\n"),
        ("t.csv", "ж\tzh\n1,5\tx;y\n a\t\"5\"\" \"\n\"\"\"\"\t\n"),
        ("t.txt", "ж\tzh\t\n\"1,5\"\tx;y\t\n a\t\"5\"\" \"\t\n\"\"\"\"\t\t\n"),
        (
            "t.json",
            "{\n \"\\u0436\" : \"zh\",\n\t\"1,5\":\"x;y\", \" a\": \"5\\\" \", \"\\\"\": \"\"}\n",
        ),
    ] {
        for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
            for text in [format!("\u{feff}{text}"), text] {
                for bytes in utf16(&text).into_iter().chain([text.into()]) {
                    assert_eq!(
                        generated(name, "", &bytes),
                        clean,
                        "{name}: {}",
                        bytes.escape_ascii()
                    );
                }
            }
        }
    }
}

#[test]
fn headers_line_breaks_and_zeros() {
    assert_eq!(
        generated("t.csv", ", header = true", "\nkey;value\na;b\n"),
        written(r#""a" => "b""#)
    );
    assert_eq!(
        generated("t.tsv", ", header = false", "key\tvalue"),
        written(r#""key" => "value""#)
    );
    assert_eq!(generated("t.csv", "", "\"a\r\n\r\nb\",c\r\n"), written(r#""a\n\nb" => "c""#));
    assert_eq!(
        generated("t.tsv", "", "\0\tnull\na\tb\n"),
        written(r#""\0" => "null", "a" => "b""#)
    );
    assert_eq!(generated("t.csv", "", ""), written(""));
    assert_eq!(generated("t.json", "", "{}"), written(""));
}

#[test]
fn a_faulty_file_gets_its_cause_and_line() {
    let cases: [(_, &[u8], _); 24] = [
        (
            "t.tsv",
            b"a\tb\n\nc d\n",
            "line 3: a row is a key, a tab and a value, but this has one field",
        ),
        ("t.tsv", b"a\tb\tc\n", "line 1: a row is a key, a tab and a value, but this has 3 fields"),
        (
            "t.csv",
            b"\"a\nb\",c\n\nd,e,f\n",
            "line 4: a row is a key, a comma and a value, but this has 3 fields",
        ),
        ("t.csv", b"a;b\nc,d\n", "line 2: a row is a key, a semicolon and a value"),
        (
            "t.csv",
            b"a;b;c\n",
            "line 1: a row is a key, a semicolon and a value, but this has 3 fields",
        ),
        ("t.csv", b"a;1,5\nb;2,5\n", "line 1: every row can be cut at a comma or at a semicolon"),
        ("t.csv", b"a,b\nc,\"d\ne,f\n", "line 2: a field that starts with `\"` must end with one"),
        ("t.csv", b"a,\"b\"c\n", "line 1: a field that starts with `\"`"),
        ("t.csv", b"a,b\r\ncaf\xe9,c\r\n", "line 2: the text here is not in a Unicode encoding"),
        (
            "t.csv",
            b"a,1\nb,2\n\na,3\n",
            "lines 1 and 4: the key \"a\" has two values, \"1\" and \"3\"",
        ),
        ("t.json", b"{\"a\": \"1\",\n\"a\": \"2\"}", "lines 1 and 2: the key \"a\" has two values"),
        ("t.json", b"{\n\"a\": 1}", "line 2: expected a value in quotes, but found `1`"),
        ("t.json", b"{\"a\": null}", "line 1: expected a value in quotes, but found `null`"),
        ("t.json", b"{\"a\": [\"b\"]}", "but found an array"),
        (
            "t.csv",
            b"a,b,,c\n",
            "line 1: a row is a key, a comma and a value, but this has 4 fields",
        ),
        ("t.csv", b"a\tb\nc\n", "line 2: a row is a key, a tab and a value"),
        ("t.csv", b"a, \"b,c\"\n", "a `\"` after a space opens no field"),
        ("t.csv", b"a\tb,c,\n", "every row can be cut at a comma or at a tab"),
        ("t.txt", b"\"\tquote\n", "a `.tsv` file has no quoting"),
        ("t.json", b"{\"a\": \"1\",\n}", "line 2: expected a key in quotes, but found '}'"),
        ("t.json", b"{\n\"\\ud800\": \"1\"}", "line 2: "),
        ("t.json", b"[[\"a\", \"b\"]]", "line 1: expected `{`"),
        ("t.json", b"{} {}", "line 1: expected the end of the file"),
        ("t.xlsx", b"a,b", "ends in `.tsv`, `.csv`, `.txt` or `.json`"),
    ];
    for (name, contents, cause) in cases {
        let message = generated(name, "", contents).expect_err(cause);
        assert!(message.contains(cause) && message.contains(name), "{message}");
    }
    assert!(
        generated("t.json", ", header = true", "{}").unwrap_err().contains("JSON has no header")
    );
}

#[test]
fn a_table_has_at_most_a_million_rows() {
    let rows =
        |count: usize| (0..count).map(|number| format!("{number:x}\t\n")).collect::<String>();
    assert!(
        generated("t.tsv", "", rows(1_000_001)).unwrap_err().contains("past the limit of 1000000")
    );
}

#[test]
fn a_plain_file_gets_no_warning() {
    for (name, text, rows) in [
        ("t.csv", "a,\"b;c\"\n", r#""a" => "b;c""#),
        ("t.csv", "half;\"0,5\"\n", r#""half" => "0,5""#),
        ("t.csv", "half;\"0,5\";\n", r#""half" => "0,5""#),
        ("t.csv", "a,b,\nc,,\n", r#""a" => "b", "c" => """#),
        ("t.csv", "half\t\"0,5\"\n", r#""half" => "0,5""#),
        ("t.csv", "a\tb\n", r#""a" => "b""#),
        ("t.csv", "sep=\t\na\t1,5\n", r#""a" => "1,5""#),
        (
            "t.csv",
            "a,\" b\"\nspace, \npipe,5\"\n",
            r#""a" => " b", "space" => " ", "pipe" => "5\"""#,
        ),
        ("t.txt", "a\tb\n", r#""a" => "b""#),
        ("t.tsv", "a\tb\t\n", r#""a" => "b""#),
        ("t.tsv", "«\t\"\n〃\t\"\"\n", r#""«" => "\"", "〃" => "\"\"""#),
        ("t.tsv", "\u{feff}\0\tnull\n", r#""\0" => "null""#),
    ] {
        assert_eq!(read(name, "", text), (written(rows), String::new()), "{text:?}");
    }
}

#[test]
fn a_file_that_may_be_misread_gets_a_warning() {
    for (name, text, rows, expected) in [
        ("t.tsv", "a\tb\nc\t\"d\"\n", r#""a" => "b", "c" => "\"d\"""#, "line 2: the quotes round"),
        ("t.csv", "a,b\nc, d\n", r#""a" => "b", "c" => " d""#, "line 2: a space at the start"),
        ("t.tsv", "a\tb \n", r#""a" => "b ""#, "line 1: a space at the start or end"),
        ("t.csv", "a ,b\n", r#""a " => "b""#, "line 1: a space at the start or end"),
        ("t.csv", "a,b\ncomma,,\n", r#""a" => "b", "comma" => """#, "line 2: the empty fields"),
        ("t.csv", "a;b,c,\n", r#""a" => "b,c,""#, "and the semicolon is taken"),
        ("t.csv", "a\t1,5\n", r#""a\t1" => "5""#, "or at a tab, and the comma is taken"),
        ("t.csv", "a,\"b;c\",d\n", r#""a,\"b" => "c\",d""#, "protects no separator"),
        ("t.csv", "a,\t\"b\"\n", r#""a" => "\t\"b\"""#, "and the comma is taken"),
        ("t.csv", "\n", "", "there are no rows"),
    ] {
        let (code, warnings) = read(name, "", text);
        assert!(code == written(rows) && warnings.contains(expected), "{text:?}: {warnings}");
    }
}

/// The first row may be an empty header, or an empty row above the header.
#[test]
fn a_header_after_a_row_of_separators_gets_a_warning() {
    let (code, warnings) = read("t.csv", ", header = true", ",\nkey,value\na,b\n");
    assert_eq!(code, written(r#""a" => "b""#));
    assert!(warnings.contains("line 2: this row is taken for the header"), "{warnings}");
    assert_eq!(read("t.csv", ", header = true", "\nkey, value\n,\na,b\n"), (code, String::new()));
}

#[test]
fn a_title_that_is_taken_for_the_header_gets_a_warning() {
    let (code, warnings) = read("t.csv", ", header = true", "Spellings,\nkey,value\n");
    assert_eq!(code, written(r#""key" => "value""#));
    assert!(warnings.contains("line 1: the header names no values"), "{warnings}");
}

/// Each of these letters holds the byte of a line feed.
#[test]
fn utf16_with_no_mark_is_read_rightly_or_named() {
    let (mut right, mut named) = (0, 0);
    for key in ["上", "上上", "a上", "ĊĊĊ", "ਪੰਜ", "上é"] {
        for (name, separator) in [("t.tsv", '\t'), ("t.csv", ',')] {
            for end in ["", "\n", "\r\n", &format!("\n{separator}\n{separator}\n")] {
                let (text, rows) =
                    (format!("{key}{separator}up{end}"), format!("{key:?} => \"up\""));
                for bytes in utf16(&text) {
                    let (code, warnings) = read(name, "", bytes);
                    if code == written(&rows) {
                        right += 1;
                        continue;
                    }
                    let message = code.err().unwrap_or(warnings);
                    assert!(
                        message.contains("UTF-16 with no byte-order mark"),
                        "{text:?}: {message}"
                    );
                    named += 1;
                }
                for bytes in utf16(&format!("\u{feff}{text}")) {
                    assert_eq!(read(name, "", bytes), (written(&rows), String::new()));
                }
            }
        }
    }
    assert!(right > 0 && named > 0, "{right} {named}");
}
