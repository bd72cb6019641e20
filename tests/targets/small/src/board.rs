//! How a program starts, prints and ends on each target.

/// An ATmega1284P in simavr, which shows the serial port, and ends at a sleep that nothing can interrupt.
#[cfg(target_arch = "avr")]
mod target {
    const STATUS: *mut u8 = 0xc0 as _;
    const CONTROL: *mut u8 = 0xc1 as _;
    const DATA: *mut u8 = 0xc6 as _;
    const SENDS: u8 = 1 << 3;
    const IS_READY: u8 = 1 << 5;

    pub fn print(text: &str) {
        // SAFETY: these are the registers of the first serial port, which nothing else uses.
        unsafe {
            CONTROL.write_volatile(SENDS);
            for byte in text.bytes() {
                while STATUS.read_volatile() & IS_READY == 0 {}
                DATA.write_volatile(byte);
            }
        }
    }

    pub fn exit() -> ! {
        // SAFETY: it stops the processor.
        unsafe { core::arch::asm!("cli", "sleep", options(noreturn)) }
    }
}

/// A Linux process in QEMU, with no C library.
#[cfg(target_arch = "arm")]
mod target {
    const EXIT: usize = 1;
    const WRITE: usize = 4;

    // Thumb reserves the register that takes the number, so no `asm!` may name it.
    core::arch::global_asm!(
        ".thumb_func",
        "system_call: push {{r7}}",
        "movs r7, r3",
        "svc 0",
        "pop {{r7}}",
        "bx lr",
    );

    unsafe extern "C" {
        fn system_call(first: usize, second: *const u8, third: usize, number: usize);
    }

    pub fn print(text: &str) {
        // SAFETY: it reads only `text`.
        unsafe { system_call(1, text.as_ptr(), text.len(), WRITE) }
    }

    pub fn exit() -> ! {
        loop {
            // SAFETY: it ends the process.
            unsafe { system_call(0, core::ptr::null(), 0, EXIT) }
        }
    }
}

/// The code is only compiled.
#[cfg(not(any(target_arch = "avr", target_arch = "arm")))]
mod target {
    pub fn print(text: &str) {
        core::hint::black_box(text);
    }

    pub fn exit() -> ! {
        loop {
            core::hint::spin_loop();
        }
    }
}

/// Makes each function a program of that name, which says so if it does not panic.
macro_rules! programs {
    ($(fn $name:ident() $body:block)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name() -> ! {
            $body
            $crate::board::succeed()
        }
    )*};
}
pub(crate) use programs;

pub fn succeed() -> ! {
    target::print("all outputs are right\n");
    target::exit()
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    let (file, line) = info.location().map_or(("", 0), |place| (place.file(), place.line()));
    let digits = [100, 10, 1].map(|unit| b'0' + (line / unit % 10) as u8);
    ["failed at ", file, ":", str::from_utf8(&digits).unwrap_or_default(), "\n"]
        .into_iter()
        .for_each(target::print);
    target::exit()
}
