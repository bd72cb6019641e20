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

/// An example is `expression`: `input` → `output`, and may leave out an expression that is its row's form.
#[test]
fn each_form_does_what_its_example_says() {
    let page = include_str!("../../../docs/language.md");
    let item = |(number, row): (usize, &str)| {
        let (form, example) = (row.split(" | ").next().unwrap(), row.rsplit(" | ").next().unwrap());
        let (given, result) = example.split_once(" → ").unwrap();
        let (expression, input) = given.split_once("`: `").unwrap_or((&form[2..], given));
        let claim = match result.split('`').nth(1) {
            Some(output) => format!("example({input}, {output})"),
            None => format!("rejects({input})"),
        };
        format!("#[allow(unused)] #[{claim}] machine M{number}: char = {expression};\n")
    };
    let items: String =
        page.lines().filter(|row| row.contains(" → ")).enumerate().map(item).collect();
    let folder = Folder::new();
    folder.write("forms.peb", items.replace('`', "").replace("\\|", "|"));
    let (status, output, errors) = folder.revpeb(&["check", "forms.peb"], "");
    assert!(status == 0 && output.lines().count() > 35, "{errors}");
}
