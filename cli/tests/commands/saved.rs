//! Descriptions and machines as editors save them.

use super::{Folder, assert_faulty, done};

const JSON: &str = r#"{ "format": "revpeb-machine", "version": 1, "input": "char", "output": "char", "pebbles": 0,
  "states": [
    { "move": "stay", "transitions": [{ "reads": { "end": true }, "writes": [{ "letter": "é" }], "target": 1 }] },
    { "move": "stay" }] }
"#;

/// Each file, the description that reads it, and what that makes of `a`.
const FILES: [(&str, &str, &str, &str); 3] = [
    (
        "m.peb",
        "/// A doc comment.\npub machine M: char = \"é\n\" + input;\n// A comment.\n",
        "include \"m.peb\";",
        "é\na",
    ),
    ("m.att", "0\t1\tb\tc\n0\t1\ta\té\n1\n", "pub machine M: char = att(\"m.att\");", "é"),
    ("m.json", JSON, "pub machine M: char = json(\"m.json\");", "é"),
];

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn every_unicode_form_gives_the_same_machine() {
    let folder = Folder::new();
    for (name, text, root, output) in FILES {
        folder.write("root.peb", root);
        folder.write(name, text);
        assert_eq!(folder.revpeb(&["run", "root.peb"], "a"), done(output));
        let expected = folder.revpeb(&["gen", "root.peb"], "");
        for (mark, line_end) in [("", "\r\n"), ("", "\r"), ("\u{feff}", "\n"), ("\u{feff}", "\r\n")]
        {
            let text = mark.to_owned() + &text.replace('\n', line_end);
            for bytes in
                [utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into()]
            {
                folder.write(name, &bytes);
                assert_eq!(folder.revpeb(&["gen", "root.peb"], ""), expected, "{bytes:?}");
            }
        }
    }
}

#[test]
fn other_encodings_and_missing_files_are_named_with_their_place() {
    let places = ["m.peb:2:24: error: ", "`m.att`: line 2: ", "`m.json`: line 3: "];
    for ((name, text, root, _), place) in FILES.into_iter().zip(places) {
        let folder = Folder::new();
        let check = || folder.revpeb(&["check", "root.peb"], "");
        folder.write("root.peb", root);
        let column = root.find('"').unwrap() + 1;
        assert_faulty(check(), &format!("root.peb:1:{column}: error: cannot read `{name}`"));

        folder.write(name, Vec::from_iter(text.chars().map(|letter| letter as u8)));
        assert_faulty(check(), &format!("{place}the text here is not in a Unicode encoding"));

        folder.write(
            name,
            Vec::from_iter(text.chars().flat_map(|letter| u32::from(letter).to_le_bytes())),
        );
        assert_faulty(check(), &format!("cannot read `{name}`: it is UTF-32"));
    }
}

#[test]
fn curly_quotes_are_named_with_their_place() {
    let folder = Folder::new();
    let check = || folder.revpeb(&["check", "root.peb"], "");
    for (literal, column) in [("“x”", 1), ("\"x”", 1), ("‘x’", 1), ("'x’", 3), ("r“x”", 2)]
    {
        folder.write("root.peb", format!("machine M: char =\n{literal};"));
        assert_faulty(check(), &format!("root.peb:2:{column}: error"));
        assert_faulty(check(), "is a curly quote");
    }
    folder.write("root.peb", FILES[2].2);
    for spelling in ["“states”", "\"states”"] {
        folder.write("m.json", JSON.replace("\"states\"", spelling));
        assert_faulty(check(), "on line 2, `");
        assert_faulty(check(), "is a curly quote");
    }
}
