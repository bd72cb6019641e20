//! What the targets for the three parsers share.

use std::fs;
use std::sync::LazyLock;

use revpeb_codegen::__private::{Description, Notation, Options};
use tempfile::TempDir;

/// Keeps a blow-up from using up the fuzzer's time.
const LIMIT: &str = "#[max_states(300)]";

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());

/// Saves `bytes`, and returns the path as a string literal.
pub fn save(name: &str, bytes: &[u8]) -> String {
    let path = FOLDER.path().join(name);
    fs::write(&path, bytes).unwrap();
    format!("{path:?}")
}

/// A description with one item, whose body is `expression`.
pub fn item(alphabet: &str, expression: &str) -> String {
    format!("{LIMIT} machine M: {alphabet} = {expression};")
}

/// `source` must give errors that say where they are, or else code. Each item that is a small
/// machine must also come back from its exports as the same function.
pub fn compile(source: &str) {
    // The lexer keeps every text that it has seen.
    proc_macro2::extra::invalidate_current_thread_spans();
    let mut description = Description::from_text("fuzz.peb", source);
    description.generate(Options::BEST);
    description.warnings();
    if let Err(error) = description.result() {
        return assert!(!error.to_string().starts_with("error"), "no place: {error}");
    }
    for item in description.items().filter(|item| item.generates_rust()) {
        let Some((_, Some(machine))) = item.plan() else { continue };
        if machine.states().len() > 100 || machine.pebbles() > 4 {
            continue;
        }
        let Ok(json) = item.export(Notation::Json) else { continue };
        let alphabet = match item.alphabets() {
            (input, output) if input == output => input.to_string(),
            (input, output) => format!("{input} -> {output}"),
        };
        let path = save("export.json", json.as_bytes());
        let from_json = format!("machine M: {alphabet} = json({path});");
        for text in item.export(Notation::Peb).into_iter().chain([from_json]) {
            let copy = Description::from_text("export.peb", &text);
            copy.result().unwrap_or_else(|error| panic!("{text}{error:?}"));
            for input in ["", "a", "ab", "b.a", "é0 Z"].map(str::as_bytes) {
                let [original, copied] =
                    [item, copy.items().last().unwrap()].map(|item| item.evaluate(input).ok());
                assert_eq!(original, copied, "{text} on {input:?}");
            }
        }
    }
}
