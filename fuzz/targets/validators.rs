//! Any data for the runtime's validators of tables, and then a run of what they let pass. The cases are those
//! of the runtime's own seeded test; here the sanitizer watches their memory.

#![no_main]

#[path = "../../runtime/src/private/kernel/tests/validators/case.rs"]
mod case;

use std::panic;

use revpeb::{__private, Error, Transducer, Word};

libfuzzer_sys::fuzz_target!(
    init: {
        let abort = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !case::MAY_PANIC.get() {
                abort(info);
            }
        }));
    },
    |choices: &[u8]| {
        let mut copies: Vec<Vec<u8>> = Vec::new();
        case::check(choices.to_vec(), &mut |bytes| {
            copies.push(bytes.to_vec());
            copies.last_mut().unwrap().as_mut_slice()
        });
    }
);
