//! Runs `filters.sh`.

#![cfg(unix)]

use std::process::Command;

#[test]
fn the_command_lines_of_a_filter_still_work() {
    let folder = tempfile::tempdir().unwrap();
    let output = Command::new("sh")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/filters.sh"))
        .arg(env!("CARGO_BIN_EXE_us-dates-0-1-0"))
        .arg(env!("CARGO_BIN_EXE_pick-columns-0-1-0"))
        .arg(env!("CARGO_BIN_EXE_respell-0-1-0"))
        .current_dir(&folder)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
