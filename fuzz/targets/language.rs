//! Any text as a description.

#![no_main]

libfuzzer_sys::fuzz_target!(|source: &str| {
    if !revpeb_fuzz::names_a_file(source) {
        revpeb_fuzz::compile(source);
    }
});
