//! Every diagnostic, as rustc shows it. `TRYBUILD=overwrite` renews the expected texts.

use std::fs;
use std::path::Path;

#[test]
#[ignore = "it builds the compiler a second time; `.ci/run` runs it"]
fn diagnostics() {
    // The cases are built in a folder under `target`, which is where their includes are looked for.
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ui");
    fs::create_dir_all(&folder).unwrap();
    let files: [(&str, &[u8]); 4] = [
        ("cycle.peb", b"include \"cycle.peb\";\n"),
        ("curly.peb", "machine M: char = reverse_each(‘.’);\n".as_bytes()),
        ("faulty.peb", b"// A comment.\nmachine M: char =\n    input >> revrese;\n"),
        ("latin1.peb", b"\nmachine M: char = \"caf\xe9\";\n"),
    ];
    for (name, text) in files {
        fs::write(folder.join(name), text).unwrap();
    }
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
