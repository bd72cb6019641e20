//! The snippets of the manual that are not Rust.
//!
//! A block whose fence gives a file's name after its language is saved as that file, and a
//! description is then compiled. In a `console` block, each command must print what follows it.

#![cfg(unix)]

use std::fs;
use std::path::Path;

use super::Folder;

fn try_page(page: &str, root: &Path) -> usize {
    let (folder, mut tried) = (Folder::new(), 0);
    std::os::unix::fs::symlink(root.join("examples"), folder.0.path().join("examples")).unwrap();
    for block in page.split("\n```").skip(1).step_by(2) {
        let (fence, text) = block.split_once('\n').unwrap();
        match fence.split_once(' ') {
            Some((_, name)) => {
                folder.write(name, format!("{text}\n"));
                if name.ends_with(".peb") {
                    let (status, _, errors) = folder.revpeb(&["check", name], "");
                    assert_eq!((status, errors.as_str()), (0, ""));
                }
            }
            None if fence == "console" => {
                for exchange in format!("\n{text}").split("\n$ ").skip(1) {
                    let (command, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
                    let (_, printed, _) = folder.shell(&format!("exec 2>&1; {command}"));
                    assert_eq!(printed.trim_end(), expected, "{command}");
                }
            }
            None => continue,
        }
        tried += 1;
    }
    tried
}

#[test]
fn files_compile_and_commands_print_what_is_shown() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    let tried: usize = pages.map(|path| try_page(&fs::read_to_string(path).unwrap(), root)).sum();
    assert!(tried >= 12, "{tried}");
}
