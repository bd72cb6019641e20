//! Writes seeded random descriptions, and compiles each in the forms that the tests compare.

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use revpeb_codegen::__private::{Description, Options};
use revpeb_codegen::alphabet::Alphabet;
use revpeb_testkit::{Blueprint, Flaw, Rng, random_expression};

const BEST: (&str, Options) = ("best", Options::BEST);
const PLAIN: (&str, Options) = ("plain", Options::PLAIN);
const TABLE: (&str, Options) = ("table", Options { code_states: 0, ..Options::BEST });

fn machines(count: u64) -> String {
    let item = |seed: u64| {
        let mut rng = Rng::with_seed(seed);
        let alphabet = [Alphabet::Char, Alphabet::Byte][rng.usize(..2)];
        let flaw = [Flaw::None, Flaw::None, Flaw::Rejects, Flaw::Loops][rng.usize(..4)];
        let states = rng.usize(2..=5);
        Blueprint::new(&mut rng, alphabet, states, seed as usize % 3, flaw)
            .item(&format!("M{seed}"))
    };
    (0..count).map(item).collect()
}

fn expressions(count: u64) -> String {
    let item = |seed: u64| {
        let alphabet = ["char", "u8"][seed as usize % 2];
        format!(
            "pub machine E{seed}: {alphabet} = {};\n",
            random_expression(&mut Rng::with_seed(seed))
        )
    };
    (0..count).map(item).collect()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=chosen.peb");
    println!("cargo::rerun-if-changed=relations.peb");
    println!("cargo::rerun-if-env-changed=REVPEB_CORPUS_SCALE");
    let scale: u64 = env::var("REVPEB_CORPUS_SCALE").map_or(Ok(1), |scale| scale.parse())?;
    let large =
        Blueprint::new(&mut Rng::with_seed(0), Alphabet::Char, 1200, 0, Flaw::None).item("Large");
    let chosen = fs::read_to_string("chosen.peb")?;
    // A name, the description, its options, and how many items get every method compiled.
    let suites = [
        ("machines", machines(200 * scale), BEST, 6),
        ("machines", machines(24 * scale), PLAIN, 0),
        ("machines", machines(60 * scale), TABLE, 6),
        ("expressions", expressions(40 * scale), BEST, 4),
        ("expressions", expressions(10 * scale), PLAIN, 0),
        ("expressions", expressions(40 * scale), TABLE, 0),
        ("chosen", chosen.clone(), BEST, usize::MAX),
        ("chosen", chosen, TABLE, 0),
        ("relations", fs::read_to_string("relations.peb")?, BEST, 0),
        ("large", large, BEST, usize::MAX),
    ];

    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    let (mut modules, mut list) = (String::new(), String::new());
    for (name, source, (form, options), with_every_method) in suites {
        let module = format!("{name}_{form}");
        let mut description = Description::from_text(&module, &source);
        fs::write(folder.join(format!("{module}.peb")), &source)?;
        fs::write(folder.join(format!("{module}.rs")), description.generate_file(options)?)?;
        writeln!(
            modules,
            "#[allow(unreachable_pub)] mod {module} {{ include!(\"{module}.rs\"); }}"
        )?;
        write!(
            list,
            "Suite {{ name: {module:?}, source: include_str!(\"{module}.peb\"), cases: &["
        )?;
        for (rank, item) in description.items().filter(|item| item.is_public()).enumerate() {
            let constructor = if rank < with_every_method { "whole" } else { "new" };
            write!(list, "Case::{constructor}::<{module}::{0}>({0:?}),", item.name())?;
        }
        writeln!(list, "] }},")?;
    }
    let index = format!(
        "{modules}/// Everything that was compiled.\npub static SUITES: &[Suite] = &[\n{list}];\n"
    );
    Ok(fs::write(folder.join("index.rs"), index)?)
}
