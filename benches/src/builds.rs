//! What descriptions add to a build, through the macro and with Cargo's default settings.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::race::seconds;

const UNICODE: &str = r#"
    pub machine Mail: char = replace { r"(?<user>\w+)@(?<host>\w+)" => host + "!" + user };
    pub machine Words: char = replace { r"\p{L}{1,10}" => "[" + input + "]" };
"#;

/// A deterministic machine whose states cannot be merged.
fn large_machine(states: usize) -> String {
    let state = |n: usize| {
        let [a, b, other] = [7, 31, 1].map(|factor| (n * factor + 1) % states);
        let (motion, digit) = (if n % 5 == 4 { "left" } else { "right" }, n % 10);
        format!(
            "{motion} q{n} {{ 'a' => emit('{digit}'), goto q{a}; 'b' => goto q{b}; c => emit(c), goto q{other}; end => accept; }}\n"
        )
    };
    format!(
        "pub machine Large: char {{ start {{ end => goto q0; }} {} }}",
        (0..states).map(state).collect::<String>()
    )
}

pub(crate) fn report() -> Result<(), Box<dyn Error>> {
    let benches = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = env::current_exe()?.with_file_name("builds");
    fs::create_dir_all(folder.join("src"))?;
    fs::copy(benches.join("../Cargo.lock"), folder.join("Cargo.lock"))?;
    let runtime = benches.join("../runtime");
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n[dependencies]\nrevpeb.path = {runtime:?}\n"
    );
    fs::write(folder.join("Cargo.toml"), manifest)?;

    // Seconds for `cargo check` and `cargo build --release`, with each `pub` item of `names` in use.
    let build = |description: &str, names: &[&str]| -> Result<[f64; 2], Box<dyn Error>> {
        let call = |name| {
            format!(
                "pub fn f_{name}(i: &str, o: &mut Vec<u8>) -> bool {{ <{name} as revpeb::Transducer>::write(i, o).is_ok() }}\n"
            )
        };
        fs::write(folder.join("items.peb"), description)?;
        let calls: String =
            names.iter().map(call).map(|code| format!("#[inline(never)] {code}")).collect();
        fs::write(
            folder.join("src/lib.rs"),
            format!(
                "#![allow(warnings)]\nrevpeb::transducer! {{ include \"items.peb\"; }}\n{calls}"
            ),
        )?;
        let mut times = [0.0; 2];
        for (command, time) in [&["check"][..], &["build", "--release"]].into_iter().zip(&mut times)
        {
            let (mut cargo, mut status) = (Command::new(env!("CARGO")), None);
            cargo
                .args(command)
                .args(["--quiet", "--offline", "--target-dir", "target"])
                .env("CARGO_INCREMENTAL", "0")
                .current_dir(&folder);
            *time = seconds(|| status = Some(cargo.status()));
            status.transpose()?.filter(|status| status.success()).ok_or("a build failed")?;
        }
        Ok(times)
    };
    build("// Builds the dependencies.", &[])?;
    let empty = build("", &[])?;

    let workloads = fs::read_to_string(benches.join("workloads.peb"))?;
    let public = workloads
        .lines()
        .filter(|line| line.starts_with("pub "))
        .filter_map(|line| line.split(':').next()?.rsplit(' ').next());
    let relations = fs::read_to_string(benches.join("../tests/corpus/machines/relations.peb"))?;
    let uniformized = relations
        .split("\n\n")
        .find(|item| item.contains("U8"))
        .ok_or("the relation is missing")?;
    println!("seconds more than an empty description: cargo check, cargo build --release");
    for (name, description, names) in [
        ("workloads.peb", workloads.as_str(), &public.collect::<Vec<_>>()[..]),
        ("two Unicode regexes", UNICODE, &["Mail", "Words"]),
        ("10,000 written states", &large_machine(10_000), &["Large"]),
        ("8,713 uniformized states", uniformized, &["U8"]),
    ] {
        let [check, release] = build(description, names)?;
        println!("  {name:<28}{:>7.1}{:>7.1}", check - empty[0], release - empty[1]);
    }
    Ok(())
}
