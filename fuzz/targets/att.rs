//! Any bytes as an AT&T file.

#![no_main]

use revpeb_fuzz::{compile_for, inputs, item, save};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = save("file.att", bytes);
    let inputs =
        inputs(&String::from_utf8_lossy(bytes).replace(|c| "0123456789\t\n@".contains(c), ""));
    compile_for(&item("u8", &format!("att({path})")), &inputs);
    for form in ["uniformize(att(PATH))", "fst(PATH)", "fst(PATH, cascade = true)"] {
        compile_for(&item("char", &form.replace("PATH", &path)), &inputs);
    }
});
