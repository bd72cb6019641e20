//! A whole program. rustc refuses to build it if anything in it needs an allocator.

#![no_std]

use core::hint::black_box;

use peb::Transducer;

peb::transducer! {
    #![runtime = peb]
    machine Key: u8 = lines(reverse_fields('.'));
}

include!(concat!(env!("OUT_DIR"), "/rules.rs"));

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    let is_right = Key::write_to_slice(black_box("a.b\n"), &mut [0; 9]) == Ok(b"b.a\n")
        && Dates::write_to_slice(black_box("é 12-20"), &mut [0; 9]) == Ok("É 20.12");
    i32::from(!is_right)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}
