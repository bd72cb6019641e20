//! The example filters as whole processes, against the usual tools.

use std::error::Error;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::inputs;
use crate::race::seconds;

/// The input is this many copies of a sample of 8 MB.
const COPIES: usize = 125;

struct Job {
    filter: &'static str,
    make_input: fn(usize) -> Vec<u8>,
    peers: [&'static [&'static str]; 3],
}

const JOBS: [Job; 2] = [
    Job {
        filter: "us-dates",
        make_input: inputs::logs,
        peers: [
            &["sed", "-E", r"s|([0-9]{4})-([0-9]{2})-([0-9]{2})|\2/\3/\1|g"],
            &[
                "awk",
                r#"{ rest = $0; done = ""
                     while (match(rest, /[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]/)) {
                         done = done substr(rest, 1, RSTART - 1) substr(rest, RSTART + 5, 2) "/" substr(rest, RSTART + 8, 2) "/" substr(rest, RSTART, 4)
                         rest = substr(rest, RSTART + 10)
                     }
                     print done rest }"#,
            ],
            &["perl", "-pe", r"s|(\d{4})-(\d\d)-(\d\d)|$2/$3/$1|g"],
        ],
    },
    Job {
        filter: "pick-columns",
        make_input: inputs::csv,
        peers: [
            &["sed", "-E", r"s/^[^,]*,([^,]*),[^,]*,[^,]*,([^,]*),.*/\2\t\1/"],
            &["awk", "-F,", r#"{ print $5 "\t" $2 }"#],
            &["perl", "-F,", "-lane", r#"print "$F[4]\t$F[1]""#],
        ],
    },
];

pub(crate) fn report(only: &str) -> Result<(), Box<dyn Error>> {
    let programs = std::env::current_exe()?.with_file_name("");
    let target = programs.parent().ok_or("the benchmark is not in a target folder")?;
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--release", "-p", "filters", "--target-dir"]).arg(target);
    if !cargo.current_dir(env!("CARGO_MANIFEST_DIR")).status()?.success() {
        return Err("the filters do not build".into());
    }
    let folder = tempfile::tempdir()?;
    let (small, large) = (folder.path().join("small"), folder.path().join("large"));
    for Job { filter, make_input, peers } in JOBS.iter().filter(|job| job.filter.contains(only)) {
        let (sample, mut file) = (make_input(8_000_000), File::create(&large)?);
        fs::write(&small, &sample)?;
        (0..COPIES).try_for_each(|_| file.write_all(&sample))?;
        file.sync_all()?;
        let program = target.join("release").join(filter).display().to_string();
        let ours = ["1", "2"].map(|threads| [&program, "--threads", threads]);
        let expected = command(&ours[0], &small).output()?.stdout;
        println!("{filter}, {} MB", sample.len() * COPIES / 1_000_000);
        let ours = ["revpeb, one thread", "revpeb, two threads"]
            .into_iter()
            .zip(ours.iter().map(|call| &call[..]));
        for (name, call) in ours.chain(peers.map(|call| (call[0], call))) {
            assert!(
                command(call, &small).output()?.stdout == expected,
                "{name} gives another output"
            );
            let mut status = None;
            let time =
                seconds(|| status = Some(command(call, &large).stdout(Stdio::null()).status()));
            status.transpose()?.filter(|status| status.success()).ok_or("a run failed")?;
            println!("  {name:<20}{time:>8.2} s");
        }
    }
    Ok(())
}

fn command(call: &[&str], input: &Path) -> Command {
    let mut command = Command::new(call[0]);
    // The tools are at their fastest on plain bytes.
    command.args(&call[1..]).arg(input).env("LC_ALL", "C").stderr(Stdio::null());
    command
}
