//! Any bytes as a table file, of any format.

#![no_main]

use revpeb_fuzz::{compile_for, inputs, item, save};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let inputs = inputs(&String::from_utf8_lossy(bytes));
    for name in ["rows.tsv", "rows.csv", "rows.json"] {
        let (path, has_header) = (save(name, bytes), bytes.len().is_multiple_of(3));
        compile_for(&item("char", &format!("substitute({path})")), &inputs);
        compile_for(
            &item("u8", &format!("lookup({path}, header = {has_header}) | input")),
            &inputs,
        );
    }
});
