//! The releases that are kept in `tests/releases`. Each is a crate, which tests its own Rust.

#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{Folder, PROGRAM};

/// Each release's folder, and its digest. A row is added with a release, and never changed.
const RELEASES: [(&str, u64); 2] =
    [("0.1.0", 0x9268_2b33_ec7d_3fd6), ("0.1.1", 0x8dfc_a5b9_bbc6_2447)];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/releases")
}

/// FNV-1a of the names and bytes of all that is at `path`. The hashers of `std` may change.
fn digest(path: &Path) -> u64 {
    let mut bytes = path.file_name().unwrap().as_encoded_bytes().to_vec();
    if path.is_dir() {
        let mut parts: Vec<_> =
            fs::read_dir(path).unwrap().map(|entry| digest(&entry.unwrap().path())).collect();
        parts.sort_unstable();
        bytes.extend(parts.into_iter().flat_map(u64::to_le_bytes));
    } else {
        bytes.extend(fs::read(path).unwrap());
    }
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.into_iter().fold(0xcbf2_9ce4_8422_2325, step)
}

#[test]
fn no_kept_release_has_been_edited() {
    assert_eq!(fs::read_dir(root()).unwrap().count(), RELEASES.len());
    for (name, expected) in RELEASES {
        let found = digest(&root().join(name));
        assert!(
            found == expected,
            "tests/releases/{name} is a promise: restore it, and mend the product ({found:#x})"
        );
    }
}

#[test]
fn released_command_lines_and_descriptions_still_work() {
    for (name, _) in RELEASES {
        let script = root().join(name).join("commands.sh");
        let (status, _, errors) = Folder::new().run(Command::new("sh").arg(script).arg(PROGRAM));
        assert!(status == 0, "{name}: {errors}");
    }
}
