//! Any lines as the regexes of a rule, with their look-around. The first is also the regex item `R`.

#![no_main]

use revpeb_fuzz::{compile_for, inputs};

libfuzzer_sys::fuzz_target!(|lines: &str| {
    let arm = |(number, regex): (usize, &str)| {
        let group = if regex.contains("(?<g>") { "+ '|' + g" } else { "" };
        format!("{regex:?} => \"<{number}\" + input {group} + '>',")
    };
    let arms: String = lines.lines().take(4).enumerate().map(arm).collect();
    let first = lines.lines().next().filter(|_| lines.contains("(?&R)")).unwrap_or("a");
    let (alphabet, form) =
        [("char", "replace"), ("u8", "replace"), ("char", "match")][lines.len() % 3];
    let source = format!(
        "regex R = {first:?}; #[max_states(3000)] machine M: {alphabet} = {form} {{ {arms} }};"
    );
    compile_for(&source, &inputs(&lines.replace(|c| "()[]{}?*+<>=!|\\".contains(c), "")));
});
