//! Tables in files, as editors and spreadsheets save them.

use revpeb_codegen::__private::{Description, Options};

/// The code for `lookup` of a file, or the errors.
fn generated(name: &str, options: &str, contents: impl AsRef<[u8]>) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), contents).unwrap();
    let source = format!("pub machine M: char = lookup({name:?}{options});");
    std::fs::write(folder.path().join("m.peb"), source).unwrap();
    let mut description = Description::from_file(&folder.path().join("m.peb"));
    assert!(description.files().contains(&folder.path().join(name)), "it is watched");
    description.generate_file(Options::BEST).map_err(|error| error.to_string())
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
        (
            "t.json",
            "{\n \"\\u0436\" : \"zh\",\n\t\"1,5\":\"x;y\", \" a\": \"5\\\" \", \"\\\"\": \"\"}\n",
        ),
    ] {
        for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
            for text in [format!("\u{feff}{text}"), text] {
                let utf16 = |order: fn(u16) -> [u8; 2]| {
                    text.encode_utf16().flat_map(order).collect::<Vec<_>>()
                };
                for bytes in [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), text.clone().into()]
                {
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
    let cases: [(_, &[u8], _); 17] = [
        (
            "t.tsv",
            b"a\tb\n\nc d\n",
            "line 3: a row is a key, a tab and a value, but this has one field",
        ),
        ("t.tsv", b"a\tb\t\n", "line 1: a row is a key, a tab and a value, but this has 3 fields"),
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
        ("t.json", b"{\n\"a\": 1}", "line 2: expected a value in quotes, but found '1'"),
        ("t.json", b"{\"a\": \"1\",\n}", "line 2: expected a key in quotes, but found '}'"),
        ("t.json", b"{\n\"\\ud800\": \"1\"}", "line 2: "),
        ("t.json", b"[[\"a\", \"b\"]]", "line 1: expected `{`"),
        ("t.json", b"{} {}", "line 1: expected the end of the file"),
        ("t.xlsx", b"a,b", "ends in `.tsv`, `.csv` or `.json`"),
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
fn a_file_that_may_be_misread_gets_a_warning() {
    let warnings = |name: &str, contents: &str| {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(name), contents).unwrap();
        let source = format!("pub machine M: char = lookup({:?});", folder.path().join(name));
        Description::from_text("m.peb", &source).warnings().concat()
    };
    assert!(
        warnings("t.tsv", "a\tb\nc\t\"5\"\" pipe\"\n").contains("line 2: the quotes round a field")
    );
    assert!(warnings("t.csv", "a, b\nc, d\n").contains("line 1: the space after the separator"));
    assert!(warnings("t.csv", "\n").contains("there are no rows"));
    assert_eq!(warnings("t.tsv", "«\t\"\n〃\t\"\"\n") + &warnings("t.csv", "a, b\nc,d\n"), "");
}
