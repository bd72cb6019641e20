//! `trace`, `export`, `equiv`, `gen --check` and `completions`.

use std::fs;

use super::Folder;

const ITEMS: &str = r#"reversible machine Prefixes: char {
    start      { end => goto next; }
    right next { end => accept;
                 c => drop(p1), emit(c), goto back; }
    left back  { end => emit('!'), goto seek;
                 c if head != p1 => emit(c), goto back; }
    right seek { _ if head != p1 => goto seek;
                 _ => lift(p1), goto next; }
}
machine Faulty: char {
    start { end => goto a; }
    right a { 'd' => drop(p1), goto a; 'd' if head == p1 => goto a; 'l' => goto b; end => accept; }
    stay b { _ => goto c; }
    stay c { _ => goto b; }
}
machine Staged: char = each('.', Prefixes) >> ascii_upper;
reversible machine Built: char = replace { r"(?<a>\w)(?<b>\w)" => b + a };
machine Odd: char = map { '"' => "<&lt;", '\\' => '\u{1}' };
machine Fields: char = reverse_fields('.');
machine Mirrors: char = each('.', reverse) >> reverse;
machine Mirror: char = reverse;
machine Same: char = input;
machine Shifted: char = map { c @ 'a'..='y' => c + 1 } >> map { 'r' => "?" } >> map { c @ 'b'..='z' => c - 1 };
machine Unshifted: char = map { 'z' => 'y' };
machine ByGroup: char = match { "(?s)(?<all>.*)" => "" >> all >> map { 'k' => "" } };
machine Shouted: char = uppercase >> map { 'Ж' => "" };
machine Upper: char = uppercase;
machine Bytes: u8 = input;
"#;

/// The status and the output of a command on `ITEMS`.
fn revpeb(command: &str, arguments: &[&str]) -> (i32, String) {
    let folder = Folder::new();
    folder.write("m.peb", ITEMS);
    let (status, output, errors) = folder.revpeb(&[&[command, "m.peb"], arguments].concat(), "");
    (status, output + &errors)
}

fn trace(machine: &str, arguments: &[&str]) -> (i32, String) {
    revpeb("trace", &[&["--machine", machine], arguments].concat())
}

#[test]
fn a_trace_shows_each_step() {
    let expected = r#"step  state   tape      arm                                         output so far
   0  start   [∎ ] a    m.peb:2: end => goto next                   ""
   1  next     ∎  [a ]  m.peb:4: c => drop(p1), emit(c), goto back  "a"
   2  back    [∎ ] a¹   m.peb:5: end => emit('!'), goto seek        "a!"
   3  seek     ∎  [a¹]  m.peb:8: _ => lift(p1), goto next           "a!"
   4  next    [∎ ] a    m.peb:3: end => accept                      "a!"
   5  accept  [∎ ] a                                                "a!"
accepted after 5 steps
output: "a!"
"#;
    assert_eq!(trace("Prefixes", &["a"]), (0, expected.into()));
    assert!(trace("Prefixes", &["abc", "--max-steps=3"]).1.contains("stopped after 3 steps"));
}

#[test]
fn a_backward_trace_is_the_forward_one_reversed() {
    for machine in ["Prefixes", "Fields", "Built"] {
        let moments = |arguments: &[&str]| {
            let output = trace(machine, arguments).1;
            let rows = output.lines().filter(|line| line.starts_with(' '));
            let words = |row: &str| {
                row.split_whitespace()
                    .skip(1)
                    .map(String::from)
                    .collect::<Vec<_>>()
                    .split_last()
                    .unwrap()
                    .1
                    .join(" ")
            };
            (rows.map(words).collect::<Vec<_>>(), output.lines().last().map(String::from))
        };
        let (mut forward, backward) = (moments(&["ab.c"]), moments(&["ab.c", "--backward"]));
        forward.0.reverse();
        assert!(forward.0.len() > 20);
        assert_eq!(forward, backward);
    }
    assert_eq!(trace("Faulty", &["", "--backward"]).0, 2);
    assert!(trace("Built", &["ab.c"]).1.lines().all(|line| line.chars().count() < 250));
}

#[test]
fn a_trace_says_why_a_run_fails() {
    let (status, output) = trace("Faulty", &["dd"]);
    let causes: Vec<_> = output
        .lines()
        .skip_while(|line| !line.starts_with("rejected"))
        .filter_map(|line| line.strip_prefix("    "))
        .collect();
    let mismatch = "the pattern does not match 'd'";
    assert_eq!(
        (status, &causes[..]),
        (1, &["p1 is down already", "the guard is false", mismatch, mismatch][..])
    );
    assert!(trace("Faulty", &["d"]).1.contains("accepts with a pebble down"));
    assert!(
        trace("Faulty", &["l"]).1.ends_with("loops: step 4 is step 2 again\ncycle: b → c → b\n")
    );
}

#[test]
fn an_expression_is_traced_by_its_stages() {
    let expected = r#"Staged: "a.b" → "A!.B!"
  each('.', Prefixes): "a.b" → "a!.b!"
    Prefixes: "a" → "a!"
    Prefixes: "b" → "b!"
  ascii_upper: "a!.b!" → "A!.B!"
"#;
    assert_eq!(trace("Staged", &["a.b"]), (0, expected.into()));
}

#[test]
fn pictures_keep_awkward_letters_as_text() {
    let folder = Folder::new();
    folder.write("m.peb", ITEMS);
    let draw = |path| {
        folder.revpeb(&["trace", "m.peb", "--machine=Odd", "--svg", path, "\"\\<\u{1b}"], "").0
    };
    assert_eq!((draw("run.svg"), draw("m.peb")), (0, 2));
    let svg = fs::read_to_string(folder.0.path().join("run.svg")).unwrap();
    let svg = roxmltree::Document::parse(&svg).unwrap();
    for expected in ["<&lt;", r"\u{1}", r"\u{1b}", "<"] {
        assert!(svg.descendants().any(|node| node.text() == Some(expected)), "{expected}");
    }
    let dot = revpeb("export", &["--machine=Odd", "--format=dot"]).1;
    assert!(dot.contains(r#"'\"' / '<', '&amp;', 'l', 't', ';'\n'\\\\' / '\\u{1}'"#), "{dot}");
}

#[test]
fn any_item_is_made_one_machine_where_that_is_needed() {
    let folder = Folder::new();
    folder.write("m.peb", ITEMS);
    for option in ["--backward", "--svg=run.svg"] {
        let (status, output, _) =
            folder.revpeb(&["trace", "m.peb", "--machine=Staged", option, "a.b"], "");
        assert!(status == 0 && output.ends_with("output: \"A!.B!\"\n"), "{output}");
    }
    roxmltree::Document::parse(&fs::read_to_string(folder.0.path().join("run.svg")).unwrap())
        .unwrap();
    for (name, expected) in [("Staged", "A!BA!.C!"), ("Built", "ba.c")] {
        let export = |format| revpeb("export", &["--machine", name, "--format", format]).1;
        folder.write("exported.peb", export("peb"));
        folder.write("m.json", export("json"));
        folder.write("imported.peb", "pub machine M: char = json(\"m.json\");");
        for file in ["exported.peb", "imported.peb"] {
            assert_eq!(folder.revpeb(&["run", file], "ab.c").1, expected);
        }
    }
    folder.write("large.peb", "#[max_states(50)] pub machine M: char = lines(chunks(60, input));");
    let (status, _, error) = folder.revpeb(&["export", "large.peb", "--format=json"], "");
    assert!(status == 2 && error.contains("the limit is passed at `chunks(60, input)`"), "{error}");
}

#[test]
fn equiv_finds_a_shortest_difference() {
    let (status, output) = revpeb("equiv", &["Fields", "Mirrors", "--up-to=5"]);
    assert_eq!(
        (status, output.lines().next()),
        (0, Some("Fields and Mirrors agree on every input of up to 5 letters from \"ab.\","))
    );
    let expected = "Same and Mirror differ on \"ab\"\n  Same: \"ab\"\n  Mirror: \"ba\"\n";
    assert_eq!(revpeb("equiv", &["Same", "Mirror"]), (1, expected.into()));
    // Each of these letters matters only to a later stage.
    for (a, b, letter) in
        [("Shifted", "Unshifted", "q"), ("ByGroup", "Same", "k"), ("Shouted", "Upper", "Ж")]
    {
        let output = revpeb("equiv", &[a, b, "--up-to=1"]).1;
        assert!(output.contains(&format!("differ on \"{letter}\"")), "{output}");
    }
    assert_eq!(revpeb("equiv", &["Same", "Bytes"]).0, 2);
}

#[test]
fn gen_check_fails_unless_the_file_is_current() {
    let (folder, call) = (Folder::new(), ["gen", "rules.peb", "-o", "rules.rs", "--check"]);
    let status = |call: &[&str]| folder.revpeb(call, "").0;
    assert_eq!([status(&call), status(&call), status(&call[..4]), status(&call)], [1, 1, 0, 0]);
    folder.write("rules.peb", "machine M: u8 = input;");
    assert_eq!([status(&call), status(&call)], [1, 1]);
}

#[test]
fn completions_know_the_commands() {
    assert!(Folder::new().revpeb(&["completions", "bash"], "").1.contains("--backward"));
}

#[test]
fn gen_shows_the_plan_and_the_program() {
    let folder = Folder::new();
    folder.write("cats.peb", r#"machine Cats: char = replace { r"cat\w+" => "pet" };"#);
    let shown = |form| {
        let (status, output, errors) = folder.revpeb(&["gen", "cats.peb", "--emit", form], "");
        assert_eq!((status, errors.as_str()), (0, ""));
        assert!(output.contains("Cats") && !output.contains("impl "), "{output}");
        output
    };
    assert!(shown("plan").contains("replace"));
    assert!(shown("ir").contains("pet"));
}
