//! How time and memory grow with the input.

use std::error::Error;
use std::hash::{DefaultHasher, Hasher};
use std::process::Command;
use std::{env, fs, io};

use revpeb::{IoSink, Transducer, transducer};

use crate::race::seconds;
use crate::workloads::{self, Runner};
use crate::{inputs, peers};

transducer! {
    machine NoEnd: u8 = replace { "x+y" => "" };
    machine NoAt: char = replace { r"\w+@\w+" => "" };
    machine LastThree: u8 = match { "(?<a>(x|xx)*)(?<b>x{3})" => b + a };
    machine Backward: u8 = replace { "[0-9]+" => "<" + input + ">" } >> reverse;

    machine Squared: u8 = square >> map { Marked(_) => '!' };
    /// Its two stages are chained, because a regex has no machine.
    machine Huge: u8 = Squared >> replace { "![a-m]" => "<>" };
}

/// Nanoseconds for each byte of input or output, whichever is longer.
fn time_per_byte(input: &[u8], run: Runner) -> f64 {
    let mut output = Vec::new();
    let timed = |_| {
        output.clear();
        seconds(|| run(input, &mut output))
    };
    (0..5).map(timed).fold(f64::MAX, f64::min) * 1e9 / input.len().max(output.len()) as f64
}

pub(crate) fn report(only: &str) -> Result<(), Box<dyn Error>> {
    println!("ns per byte, at 1x and at 10x the size");
    let row = |name: &str, input: &dyn Fn(usize) -> Vec<u8>, run| {
        if name.contains(only) {
            let [small, large] = [1, 10].map(|scale| time_per_byte(&input(scale), run));
            println!("  {name:<32}{small:>8.3}{large:>8.3}{:>7.2}x", large / small);
        }
    };
    for workload in workloads::all() {
        row(workload.name, &|scale| workload.input(scale).to_vec(), workload.write);
    }
    let xs = |scale| vec![b'x'; 4_000_000 * scale];
    let one_line =
        |scale| inputs::logs(4_000_000 * scale).into_iter().filter(|&byte| byte != b'\n').collect();
    row("x+y", &xs, |input, output| NoEnd::write(input, output).unwrap());
    row(r"\w+@\w+", &xs, |input, output| {
        NoAt::write(str::from_utf8(input).unwrap(), output).unwrap()
    });
    row("(?<a>(x|xx)*)(?<b>x{3})", &xs, |input, output| LastThree::write(input, output).unwrap());
    row("replace >> reverse", &one_line, |input, output| Backward::write(input, output).unwrap());

    if "memory".contains(only) {
        println!("a pipeline with 1 GB between its stages");
        let peak_of = |side| Command::new(env::current_exe()?).args(["--peak-of", side]).output();
        let reports = [peak_of("idiomatic")?, peak_of("revpeb")?]
            .map(|output| String::from_utf8_lossy(&output.stdout).into_owned());
        let [Some(theirs), Some(ours)] = reports.each_ref().map(|report| report.split_once(' '))
        else {
            return Err("a side of the memory race failed".into());
        };
        assert_eq!(theirs.0, ours.0, "the two sides give different outputs");
        print!("  idiomatic  {}  revpeb     {}", theirs.1, ours.1);
    }
    Ok(())
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Side {
    Idiomatic,
    Revpeb,
}

struct Digest(DefaultHasher);

impl io::Write for Digest {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Prints a digest of the output, the time, and the peak of this process's memory.
pub(crate) fn report_peak(side: Side) -> Result<(), Box<dyn Error>> {
    let (word, mut digest) = (inputs::word(31_623), Digest(DefaultHasher::new()));
    let time = seconds(|| match side {
        Side::Revpeb => Huge::write(&word, &mut IoSink::new(&mut digest)).unwrap(),
        Side::Idiomatic => {
            let (mut squared, mut done) = (Vec::new(), 0);
            peers::idiomatic::square(&word, &mut squared);
            for found in regex::bytes::Regex::new("![a-m]").unwrap().find_iter(&squared) {
                digest.0.write(&squared[done..found.start()]);
                digest.0.write(b"<>");
                done = found.end();
            }
            digest.0.write(&squared[done..]);
        }
    });
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")).map_or("unknown", str::trim);
    println!("{} {time:.2} s, peak memory {peak}", digest.0.finish());
    Ok(())
}
