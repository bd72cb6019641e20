//! Machines in files: exports read back, and JSON is checked.

use std::collections::BTreeSet;

use revpeb::{Transducer, transducer};
use revpeb_codegen::__private::{Description, Notation};
use revpeb_codegen::alphabet::{Letter, Tag};
use revpeb_codegen::machine::{Configuration, Machine};
use revpeb_testkit::{Blueprint, Flaw, Rng, beside, words_up_to};
use serde_json::json;

fn last(description: &Description) -> Machine {
    description.result().unwrap();
    Machine::clone(&description.items().last().unwrap().machine().unwrap())
}

/// The two have the same states, and take the same steps wherever a run on a short word can get.
fn assert_same_steps(a: &Machine, b: &Machine) {
    assert!(a.states().map(|state| a.motion(state)).eq(b.states().map(|state| b.motion(state))));
    assert_eq!(
        (a.is_deterministic(), a.is_reversible()),
        (b.is_deterministic(), b.is_reversible())
    );
    let marked =
        |word: &[Letter], tag| word.iter().map(|letter| letter.tagged(Tag::new(tag))).collect();
    for word in words_up_to("abé.", 2).iter().map(|word| a.alphabets().0.letters(word)) {
        for word in [marked(&word, "Marked"), marked(&word, "Other"), word] {
            let (mut seen, mut pending) =
                (std::collections::HashSet::new(), vec![Configuration::start()]);
            while let Some(now) = pending.pop() {
                let steps = |machine: &Machine| {
                    machine
                        .successors(&now, &word)
                        .iter()
                        .map(|step| format!("{step:?}"))
                        .collect::<BTreeSet<_>>()
                };
                assert_eq!(steps(a), steps(b), "from {now:?} on {word:?}");
                pending.extend(
                    a.successors(&now, &word)
                        .into_iter()
                        .map(|step| step.0)
                        .filter(|next| seen.insert(next.clone())),
                );
            }
        }
    }
}

fn reads_back(source: &str) {
    let description = Description::from_text("test", source);
    let (machine, item) = (last(&description), description.items().last().unwrap());
    let peb = item.export(Notation::Peb).unwrap();
    assert_same_steps(&machine, &last(&Description::from_text("export", &peb)));
    if machine.is_deterministic() {
        let alphabet = peb.split([':', '{']).nth(1).unwrap();
        let read = last(&beside(
            &format!("machine M:{alphabet} = json(\"file\");"),
            item.export(Notation::Json).unwrap(),
        ));
        assert!(machine.all_transitions().eq(read.all_transitions()), "{source}");
        assert_eq!(machine.pebbles(), read.pebbles());
        assert_same_steps(&machine, &read);
    }
}

#[test]
fn random_and_composed_machines_read_back() {
    use revpeb_codegen::alphabet::Alphabet::{Byte, Char};
    for seed in 0..36 {
        let (mut rng, alphabet) = (Rng::with_seed(seed), [Char, Byte][seed as usize % 2]);
        let mut item =
            |name, pebbles, flaw| Blueprint::new(&mut rng, alphabet, 3, pebbles, flaw).item(name);
        reads_back(&item("M", seed as usize % 3, Flaw::Rejects));
        if seed < 12 {
            let (f, g) = (
                item("F", seed as usize % 2, Flaw::None),
                item("G", seed as usize / 6, Flaw::None),
            );
            reads_back(&format!("{f}{g} machine M: {alphabet} = F >> G;"));
        }
    }
}

#[test]
fn tags_shifts_and_awkward_letters_read_back() {
    let items = [
        r"reversible machine M: char = square >> reverse_each(Marked(_) | '\\');",
        r#"machine M: char = map { '"' => "<\\\0\n\u{202e}", r"\w" => Word('\'') };"#,
        "machine M: char = map { c => One(c) } >> map { One(c @ 'a'..='b') => c + 1, c => Two(c) };",
        "machine M: char = map { !(Marked(_) | !tagged('a')) => '?', Marked(c) => bare(c) };",
        "machine M: u8 = map { c => hex(c) } >> map { c @ 'a'..='f' => (c - 32, c), c => Digit(c) };",
        "machine T: u8 -> char = map { c @ 'a'..='b' => c, _ => '?' };
         machine M: u8 -> char = T >> map { c @ 'a' => c + 0x350 };",
        "machine r#type: char { start { end => goto r#goto; } left r#goto { end => accept; } }",
        "nondeterministic machine M: u8 { start { end => emit('a'), accept; end => accept; } }",
    ];
    items.into_iter().for_each(reads_back);
}

/// Every release must read this file as it is.
#[test]
fn version_1_of_json_compiles() {
    transducer! { machine Stored: u8 = json("tests/stored/version-1.json"); }
    assert_eq!(Stored::apply(b"a\xff").unwrap(), b"b!FFb!");
}

#[test]
fn faulty_json_is_named() {
    let good = json!({
        "format": "revpeb-machine", "version": 1, "input": "u8", "output": "u8", "pebbles": 1,
        "states": [
            { "move": "stay", "transitions": [{ "reads": { "end": true }, "target": 2 }] },
            { "move": "stay" },
            { "name": "scan", "move": "right", "transitions": [
                { "reads": { "plain": [["a", "z"]] }, "drop": 1, "guard": [{ "apart": [0, 1] }], "writes": [{ "read": [] }], "target": 2 },
            ] },
        ],
    });
    let result = |text: String| beside("machine M: u8 = json(\"file\");", text).result();
    result(good.to_string()).unwrap();
    let arm = |field: &str| format!("/states/2/transitions/0/{field}");
    let cases = [
        ("/version".into(), json!(2), "\"version\" is 2"),
        ("/format".into(), json!(null), "not a machine"),
        ("/pebbles".into(), json!(64), "`pebbles` is 64"),
        ("/states".into(), json!([]), "start and the accept state"),
        ("/states/2/move".into(), json!("up"), "`states[2].move` must be one of"),
        (
            arm("target"),
            json!(3),
            "`states[2].transitions[0].target` is 3, but a state is from 0 to 2",
        ),
        (arm("target"), json!(0), "from `scan` enters the start state"),
        (arm("drop"), json!(2), "drop` is 2, but a pebble is from 1 to 1"),
        (arm("guard/0/apart/1"), json!(9), "apart[1]` is 9"),
        (arm("reads"), json!({ "plane": [] }), "unknown field \"plane\""),
        (arm("reads/plain/0/1"), json!("€"), "outside the input alphabet"),
        (arm("writes/0"), json!({ "letter": "a", "tag": "A)" }), "tag` must be a capitalised name"),
        (arm("reads/plain/0/1"), json!("A"), "starts above its end"),
        (arm("writes/0/read"), json!([{ "add": -98 }]), "not defined on every letter"),
        (arm("writes/0/read"), json!([{ "hex": "a" }]), "not defined on every letter"),
        (arm("writes/0/read"), json!([{ "add": 200 }]), "outside the output alphabet"),
    ];
    for (pointer, value, expected) in cases {
        let mut faulty = good.clone();
        *faulty.pointer_mut(&pointer).unwrap() = value;
        let error = result(faulty.to_string()).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    assert!(result("[".repeat(100_000)).unwrap_err().to_string().contains("not JSON"));
}
