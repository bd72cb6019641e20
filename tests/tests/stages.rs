//! The compiler's stages import only from those above them in the architecture page.

use std::fs;
use std::path::Path;

fn sources(folder: &Path) -> Vec<String> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() { sources(&path) } else { vec![fs::read_to_string(path).unwrap()] }
        })
        .collect()
}

#[test]
fn imports_run_one_way() {
    let page = include_str!("../../docs/architecture.md");
    let rows = page.split_once("| stage | holds |").unwrap().1.split_once("\n\n").unwrap().0;
    let stages: Vec<_> = rows.lines().filter_map(|row| row.split('`').nth(1)).collect();
    assert_eq!(stages.len(), 15);
    for (rank, stage) in stages.iter().enumerate() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../codegen/src").join(stage);
        for path in sources(&folder).iter().flat_map(|source| source.split("crate::").skip(1)) {
            let is_allowed = stages[..=rank]
                .iter()
                .chain(&["interner"])
                .any(|known| path.split([':', ')', ';']).next() == Some(known));
            assert!(is_allowed, "`{stage}` uses crate::{}", path.lines().next().unwrap());
        }
    }
}
