//! The laws of cost: a combinator is at least as fast as its own parts, called from Rust.
//!
//! The cases depend on a seed, so they are compiled in a crate of their own, with `racer.rs` as its library.

mod draw;
#[cfg(test)]
mod racer;

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::Command;

use self::draw::Draw;
use crate::race::seconds;
use crate::texts::Texts;
use crate::user::new_crate;

/// Draws `count` cases of each law whose name contains `only`, from the stages in a file or else the usual ones.
pub(crate) fn report(
    (seed, count, stages): (u64, usize, Option<&Path>),
    texts: &Texts,
    only: &str,
    rounds: usize,
) -> Result<(), Box<dyn Error>> {
    let stages = match stages {
        Some(path) => fs::read_to_string(path)
            .map_err(|error| format!("cannot read `{}`: {error}", path.display()))?,
        None => include_str!("../../stages.txt").into(),
    };
    let Draw { items, cases } = Draw::new(&stages, seed, count, only)?;
    let (folder, source) = (new_crate("laws")?, Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    let [race, racer] = ["race.rs", "laws/racer.rs"].map(|file| source.join(file));
    let program = format!(
        "#![allow(warnings)]\n#[path = {race:?}] mod race;\n#[path = {racer:?}] mod racer;\nuse racer::*;\n\
         revpeb::transducer! {{ include \"items.peb\"; }}\n\
         fn main() {{ report(&[\n{cases}], [include_str!(\"en.txt\"), include_str!(\"ru.txt\"), include_str!(\"zh.txt\")], {rounds}); }}\n"
    );
    for (file, contents) in [
        ("items.peb", &items),
        ("src/main.rs", &program),
        ("src/en.txt", &texts.english),
        ("src/ru.txt", &texts.russian),
        ("src/zh.txt", &texts.chinese),
    ] {
        fs::write(folder.join(file), contents)?;
    }
    let cargo = |command: &str| {
        let arguments = [command, "--release", "--quiet", "--offline", "--target-dir", "target"];
        let status = Command::new(env!("CARGO")).args(arguments).current_dir(&folder).status()?;
        Ok::<_, Box<dyn Error>>(status.success().then_some(()).ok_or("the cases failed")?)
    };
    let mut built = Ok(());
    let time = seconds(|| built = cargo("build"));
    built?;
    println!("seed {seed}; the cases took {time:.0} s to build");
    cargo("run")
}
