//! Whole calls on inputs at the end of a page. A processor may fault on a lane that a mask leaves out. QEMU
//! does, so `tests/targets/run pages` runs the kernel tests there.

use alloc::string::String;
use alloc::vec;

use super::Fenced;
use crate::{Transducer, transducer};

transducer! {
    #![runtime = crate]
    machine Html: char = map { '<' => "&lt;", '&' => "&amp;" };
}

#[test]
fn a_short_input_may_end_anywhere_before_a_fence() {
    let (mut memory, text) = (Fenced::new(), "a<".repeat(65));
    let page = memory.at_fence(text.len(), true);
    page.copy_from_slice(text.as_bytes());
    for (start, end) in (0..=text.len()).flat_map(|end| (0..=end).map(move |start| (start, end))) {
        let input = str::from_utf8(&page[start..end]).unwrap();
        assert_eq!(Html::apply(input).unwrap(), input.replace('<', "&lt;"));
    }
}

/// Large strings get pages of their own, and some end just where those do.
#[test]
fn a_short_input_may_end_a_large_string() {
    for length in 200_000..=208_192 {
        let mut bytes = vec![0; length];
        bytes[length - 2..].copy_from_slice(b"a<");
        let input = str::from_utf8(&bytes[length - 2..]).unwrap();
        assert_eq!(Html::apply(input), Ok(String::from("a&lt;")));
    }
}

/// The script looks for the level in the output, since an emulator without AVX2 would pass every test.
#[cfg(target_arch = "x86_64")]
#[test]
fn avx2_is_used_where_the_processor_has_it() {
    use std::is_x86_feature_detected as has;

    let level = alloc::format!("{:?}", super::Level::detect());
    std::println!("{level}");
    assert_eq!(
        level.contains("Avx2"),
        has!("avx2") && has!("bmi1") && has!("bmi2") && has!("lzcnt")
    );
}
