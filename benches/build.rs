//! Compiles the set of regexes.

#![allow(dead_code, reason = "the benchmark uses the rest of these modules")]

#[path = "src/lists.rs"]
mod lists;
#[path = "src/regexes/set.rs"]
mod set;

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    let (mut items, mut runners) = (String::new(), String::new());
    for (number, rule) in set::rules().iter().enumerate() {
        let groups: Vec<_> =
            (1..=rule.groups()).rev().map(|group| format!("g{group} + '|'")).collect();
        let body = if groups.is_empty() { "'[' + input + ']'".into() } else { groups.join(" + ") };
        let arms: String = rule.arms.iter().map(|regex| format!("{regex:?} => {body}, ")).collect();
        writeln!(items, "#[allow(unused)] machine R{number}: char = replace {{ {arms}}};")?;
        writeln!(runners, "|input, out| R{number}::write(input, out).unwrap(),")?;
    }
    fs::write(folder.join("runners.rs"), format!("&[{runners}]"))?;
    let description = folder.join("regexes.peb");
    // Cargo watches this file, so writing it anew would rebuild every time.
    if fs::read_to_string(&description).ok().as_ref() != Some(&items) {
        fs::write(&description, items)?;
    }
    Ok(revpeb_codegen::Build::new().file(description).generate()?)
}
