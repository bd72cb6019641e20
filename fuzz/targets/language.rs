//! Any text as a description.

#![no_main]

libfuzzer_sys::fuzz_target!(|source: &str| {
    // These would open whatever file the fuzzer happens to name.
    if !["include", "att", "json"].iter().any(|word| source.contains(word)) {
        revpeb_fuzz::compile(source);
    }
});
