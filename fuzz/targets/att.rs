//! Any bytes as an AT&T file.

#![no_main]

use revpeb_fuzz::{compile, item, save};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = save("file.att", bytes);
    compile(&item("u8", &format!("att({path})")));
    compile(&item("char", &format!("uniformize(att({path}))")));
    compile(&item("char", &format!("fst({path}, cascade = true)")));
});
