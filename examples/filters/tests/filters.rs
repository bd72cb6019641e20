//! The filters, run as a user runs them.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

/// It reads text.
const DATES: &str = env!("CARGO_BIN_EXE_us-dates");
/// It reads bytes, and rejects some lines.
const PICK: &str = env!("CARGO_BIN_EXE_pick-columns");

/// The status, output and errors of `program` on files named `0`, `1` and so on.
fn run(program: &str, options: &[&str], files: &[&[u8]]) -> (i32, String, String) {
    let (folder, mut command) = (tempfile::tempdir().unwrap(), Command::new(program));
    for (index, bytes) in files.iter().enumerate() {
        fs::write(folder.path().join(index.to_string()), bytes).unwrap();
        command.arg(index.to_string());
    }
    let output = command.args(options).current_dir(&folder).output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).into_owned();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn done(output: &str) -> (i32, String, String) {
    (0, output.into(), String::new())
}

fn piped(stdout: Stdio) -> Child {
    Command::new(DATES).stdin(Stdio::piped()).stdout(stdout).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn line_ends_are_kept_and_files_do_not_run_together() {
    let files: [&[u8]; 4] = [b"2031-03-09\r\na", b"", b"b\n", b"c"];
    assert_eq!(run(DATES, &[], &files), done("03/09/2031\r\na\nb\nc"));
}

#[test]
fn a_rejected_line_stops_the_run_or_is_skipped_or_kept() {
    let input: &[u8] = b"a,b,c,d,e,f\nshort\r\n1,2,3,4,5,6\n";
    let place = "0: line 2, byte offset 5: the input is rejected here\n";
    assert_eq!(run(PICK, &[], &[input]), (1, "e\tb\n".into(), place.into()));
    assert_eq!(
        run(PICK, &["--on-error", "skip"], &[input]),
        (0, "e\tb\n5\t2\n".into(), format!("{place}1 rejected line skipped\n"))
    );
    assert_eq!(run(PICK, &["--on-error=keep"], &[input]).1, "e\tb\nshort\r\n5\t2\n");
    let errors = run(PICK, &["--on-error=skip"], &[&[b'\n'; 500]]).2;
    assert!(
        errors.lines().count() == 11 && errors.ends_with("500 rejected lines skipped\n"),
        "{errors}"
    );
}

#[test]
fn text_is_read_as_people_save_it() {
    let text = "\u{feff}".to_owned() + &"é€😀 2031-03-09\r\n".repeat(9_000);
    let utf16 = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<_>>();
    for bytes in [text.as_bytes(), &utf16(u16::to_le_bytes), &utf16(u16::to_be_bytes)] {
        assert!(
            run(DATES, &["--encoding", "latin1"], &[bytes])
                == done(&"é€😀 03/09/2031\r\n".repeat(9_000))
        );
    }
    assert_eq!(run(DATES, &["--encoding", "windows-1252"], &[b"caf\xe9 \x80"]), done("café €"));
    assert_eq!(run(DATES, &[], &[b"\xef\xbb\xbf", b"\xff\xfe"]), done(""));
    assert_eq!(run(PICK, &[], &[b"a,\xef\xbb\xbf,c,d,e,f"]), done("e\t\u{feff}"));
}

#[test]
fn faulty_text_is_never_replaced() {
    let cases: [(&[u8], _); 3] = [
        (b"a\nb\xe9\n", "UTF-8"),
        (b"\xff\xfea\0\n\0b\0\0\xd8c\0", "UTF-16LE"),
        (b"\xfe\xff\0a\0\n\0b\0", "UTF-16BE"),
    ];
    for (bytes, encoding) in cases {
        let error = format!(
            "0: line 2, byte offset 1: the input is not {encoding} here; name its encoding with --encoding\n"
        );
        assert_eq!(run(DATES, &["--on-error=skip"], &[bytes]), (1, "a\n".into(), error));
    }
    assert!(run(DATES, &[], &[b"\xff\xfe\0\0a\0\0\0"]).2.contains("UTF-32"));
}

#[test]
fn faulty_calls_exit_with_2() {
    assert!(run(DATES, &["--help"], &[]).1.contains("--on-error"));
    let calls = [
        (DATES, "missing.txt"),
        (DATES, "."),
        (DATES, "--encoding=klingon"),
        (PICK, "--encoding=latin1"),
        (DATES, "--threads=x"),
    ];
    for (program, argument) in calls {
        let (status, _, errors) = run(program, &[argument], &[]);
        assert!(status == 2 && errors.starts_with("error: "), "{argument}: {errors}");
    }
}

#[test]
fn a_live_pipe_gets_each_line_before_the_next() {
    let mut child = piped(Stdio::piped());
    let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, lines) = mpsc::channel();
    thread::spawn(move || {
        BufReader::new(stdout).lines().try_for_each(|line| sender.send(line.unwrap()))
    });
    // The middle burst fills whole chunks, and starts the threads.
    for count in [1, 1 << 17, 1] {
        stdin.write_all("abc\n".repeat(count).as_bytes()).unwrap();
        (0..count)
            .for_each(|_| assert_eq!(lines.recv_timeout(Duration::from_secs(60)).unwrap(), "abc"));
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut child = piped(writer.into());
    child.stdin.take().unwrap().write_all(b"a\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let mut child = piped(File::create("/dev/full").unwrap().into());
    child.stdin.take().unwrap().write_all(b"a").unwrap();
    let output = child.wait_with_output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert!(
        output.status.code() == Some(2) && errors.contains("cannot write the output: No space"),
        "{errors}"
    );
}

/// The rules of `respell.foma`, one pass each. `fits` gets the text before and after a match.
fn respell(line: &str) -> String {
    let pass = |text: &str, old: &str, new: &str, fits: &dyn Fn(&str, &str) -> bool| {
        let (mut result, mut done) = (String::new(), 0);
        for (at, _) in
            text.match_indices(old).filter(|&(at, _)| fits(&text[..at], &text[at + old.len()..]))
        {
            (result, done) = (result + &text[done..at] + new, at + old.len());
        }
        result + &text[done..]
    };
    let is_edge = |letter: Option<char>| letter.is_none_or(|letter| " ,.".contains(letter));
    let text =
        pass(&line.replace("ph", "f"), "c", "s", &|_, after| after.starts_with(['e', 'i', 'y']));
    let text = pass(&text, "c", "k", &|_, after| !after.starts_with('h'));
    let text = pass(&text, "k", "", &|before, after| {
        is_edge(before.chars().last()) && after.starts_with('n')
    });
    pass(&text.replace('x', "ks"), "tion", "shun", &|_, after| {
        is_edge(after.strip_prefix('s').unwrap_or(after).chars().next())
    })
}

#[test]
fn foma_rules_run_as_written() {
    let parts = ["", "ph", "c", "k", "n", "x", "tion", "s", " ", "e", "h", "é"];
    let line = |number: usize| [1, 12, 144, 1728].map(|unit| parts[number / unit % 12]).concat();
    let lines = (0..12usize.pow(4)).step_by(5).map(line);
    let (input, expected): (String, String) =
        lines.map(|line| (line.clone() + "\n", respell(&line) + "\n")).unzip();
    assert!(run(env!("CARGO_BIN_EXE_respell"), &[], &[input.as_bytes()]) == done(&expected));
}
