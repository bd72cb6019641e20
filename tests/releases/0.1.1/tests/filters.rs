//! Runs `filters.sh`.

#![cfg(unix)]

use std::process::Command;

#[test]
fn the_command_lines_of_a_filter_still_work() {
    let folder = tempfile::tempdir().unwrap();
    let output = Command::new("sh")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/filters.sh"))
        .arg(env!("CARGO_BIN_EXE_mail-domains-0-1-1"))
        .arg(env!("CARGO_BIN_EXE_wrap-fasta-0-1-1"))
        .current_dir(&folder)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
