//! foma and HFST, run in the current folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::process::{Command, Stdio};

#[derive(Clone, Copy, Debug)]
pub enum Tool {
    Foma,
    Hfst,
}

fn run(program: &str, arguments: &[&str], input: Option<&str>) -> String {
    let stdin = input.map_or_else(Stdio::null, |path| File::open(path).unwrap().into());
    let output = Command::new(program).args(arguments).stdin(stdin).output().expect(program);
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{program} {arguments:?}: {errors}");
    String::from_utf8(output.stdout).unwrap()
}

/// The outputs that `program` prints for each of `words`.
fn look_up(program: &str, option: &str, binary: &str, words: &[&str]) -> Vec<BTreeSet<String>> {
    let path = format!("{binary}.input");
    fs::write(&path, words.iter().flat_map(|word| [word, "\n"]).collect::<String>()).unwrap();
    let outputs = |block: &str| {
        let fields = block.lines().map(|line| line.split('\t').nth(1).expect(line));
        fields.filter(|output| !output.ends_with("+?")).map(str::to_owned).collect()
    };
    let printed = run(program, &[option, binary], Some(&path));
    let answers: Vec<_> = printed.split_terminator("\n\n").map(outputs).collect();
    assert_eq!(answers.len(), words.len(), "{binary}");
    answers
}

/// Transducers in a tool's own format, to be applied in turn.
pub struct Compiled {
    tool: Tool,
    binaries: Vec<String>,
}

impl Tool {
    /// Runs each of `scripts`, which leaves a transducer on the stack. They all go to `name.att`,
    /// and for foma to `name.bin`.
    pub fn compile(self, name: &str, scripts: &[String]) -> Compiled {
        let (mut texts, mut binaries) = (Vec::new(), Vec::new());
        for (stage, script) in scripts.iter().enumerate() {
            let [source, text, binary] =
                ["xfst", "att", "bin"].map(|kind| format!("{name}.{stage}.{kind}"));
            fs::write(&source, format!("{script}\nsave stack {binary}\n")).unwrap();
            texts.push(match self {
                Self::Foma => {
                    run("foma", &["-l", &source, "-e", &format!("write att {text}"), "-s"], None);
                    fs::read_to_string(&text).expect(script)
                }
                Self::Hfst => {
                    run("hfst-xfst", &["-F", &source], None);
                    run("hfst-fst2txt", &[&binary], None)
                }
            });
            binaries.push(binary);
        }
        fs::write(format!("{name}.att"), texts.join("--\n")).unwrap();
        if let Self::Foma = self {
            let loads: String =
                binaries.iter().map(|file| format!("load stack {file}\n")).collect();
            let [source, binary] = ["xfst", "bin"].map(|kind| format!("{name}.{kind}"));
            fs::write(&source, format!("{loads}save stack {binary}\n")).unwrap();
            run("foma", &["-l", &source, "-s"], None);
            binaries = vec![binary];
        }
        Compiled { tool: self, binaries }
    }
}

impl Compiled {
    /// All outputs for each of `words`.
    pub fn look_up(&self, words: &[&str]) -> Vec<BTreeSet<String>> {
        if let Tool::Foma = self.tool {
            return look_up("flookup", "-i", &self.binaries[0], words);
        }
        // `hfst-lookup --cascade=composition` rejects words that each of three stages accepts.
        let mut answers = look_up("hfst-lookup", "-q", &self.binaries[0], words);
        for binary in &self.binaries[1..] {
            let between: Vec<_> = answers.iter().flatten().map(String::as_str).collect();
            let next = look_up("hfst-lookup", "-q", binary, &between);
            let next: BTreeMap<_, _> = between.into_iter().zip(next).collect();
            let onward = |all: &BTreeSet<String>| {
                all.iter().flat_map(|word| &next[word.as_str()]).cloned().collect()
            };
            answers = answers.iter().map(onward).collect();
        }
        answers
    }
}
