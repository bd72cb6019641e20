//! Runs items on the board, checks their outputs, and prints the stack that they take.

#![no_std]

use core::hint::black_box;

use cortex_m_semihosting::{debug, hprintln};
use revpeb::Transducer;

pub mod jobs {
    revpeb::transducer! { include "../../../benches/jobs.peb"; }
}

/// Writes to a buffer, and gives the length of the output.
pub type Write = fn(&str, &mut [u8]) -> Option<usize>;

/// A name, the item, an input and its output.
pub type Case = (&'static str, Write, &'static str, &'static str);

/// The stack is painted this far down, in words.
const DEPTH: usize = 64 * 1024;
const PAINT: usize = 0x5a5a_a5a5;

pub fn write<M: Transducer>(input: &str, buffer: &mut [u8]) -> Option<usize>
where
    str: AsRef<M::Input>,
{
    M::write_to_slice(input, buffer).ok().map(|output| AsRef::<[u8]>::as_ref(output).len())
}

/// The bytes below this frame that `work` writes to.
#[inline(never)]
fn stack(work: &mut dyn FnMut()) -> usize {
    let top = cortex_m::register::msp::read() as usize;
    let word = |depth: usize| (top - 4 * depth) as *mut usize;
    // Some room is left for the calls of these loops themselves.
    for depth in 16..DEPTH {
        // SAFETY: this is free stack, and no interrupt is enabled.
        unsafe { word(depth).write_volatile(PAINT) };
    }
    black_box(work)();
    // SAFETY: as above.
    4 * (16..DEPTH).rfind(|&depth| unsafe { word(depth).read_volatile() } != PAINT).unwrap_or(16)
}

/// Ends the emulation, with a failure if an output is wrong or a case takes `most_stack` bytes.
pub fn run(cases: &[Case], most_stack: usize) -> ! {
    let (mut long, mut buffer, mut is_right) = ([0; 20_000], [0; 100_000], true);
    for &(name, write, input, output) in black_box(cases) {
        long.iter_mut().zip(input.bytes().cycle()).for_each(|(slot, byte)| *slot = byte);
        let long = str::from_utf8(&long[..long.len() / input.len() * input.len()]).unwrap();
        let mut length = None;
        // A long input and a short buffer take the other paths, whatever comes of them.
        let bytes = stack(&mut || {
            black_box((write(long, &mut buffer), write(long, &mut buffer[..100])));
            length = write(input, &mut buffer);
        });
        is_right &= length.is_some_and(|length| buffer[..length] == *output.as_bytes())
            && bytes < most_stack;
        hprintln!("{} takes {} bytes of stack", name, bytes);
    }
    exit(is_right)
}

pub fn exit(is_right: bool) -> ! {
    loop {
        debug::exit(if is_right { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(false)
}

/// A program that runs one case in under 1 KB of stack.
#[macro_export]
macro_rules! job {
    ($name:literal, $write:expr, $input:literal, $output:literal) => {
        #[cortex_m_rt::entry]
        fn main() -> ! {
            $crate::run(&[($name, $write, $input, $output)], 1024)
        }
    };
}
