//! Any bytes as a JSON machine.

#![no_main]

use revpeb_fuzz::{compile, item, save};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = save("file.json", bytes);
    compile(&item("u8", &format!("json({path})")));
    compile(&item("char", &format!("uniformize(json({path}))")));
});
