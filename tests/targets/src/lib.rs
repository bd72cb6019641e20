//! The benchmark's jobs behind a few C functions, with no `std`. Each target must give the digests that the host does.

#![no_std]

use core::ffi::{CStr, c_char};

use revpeb::{Error, Transducer};

mod jobs {
    revpeb::transducer! { include "../../benches/jobs.peb"; }
}

mod decoders {
    revpeb::transducer! { include "../../benches/decoders.peb"; }
}

mod workloads {
    revpeb::transducer! { include "../../benches/workloads.peb"; }
}

/// Room for the longest output.
const ROOM: usize = 1 << 21;

struct Job {
    name: &'static CStr,
    input: &'static str,
    write: for<'a> fn(&str, &'a mut [u8]) -> Result<&'a [u8], Error>,
}

macro_rules! jobs {
    ($($module:ident { $($item:ident $input:ident),* })*) => {
        &[$($(Job {
            name: match CStr::from_bytes_with_nul(concat!(stringify!($module), "/", stringify!($item), "\0").as_bytes()) {
                Ok(name) => name,
                Err(_) => c"",
            },
            input: include_str!(concat!(env!("OUT_DIR"), "/", stringify!($input))),
            write: |input, room| $module::$item::write_to_slice(input, room).map(AsRef::as_ref),
        },)*)*]
    };
}

static JOBS: &[Job] = jobs! {
    jobs {
        JsonEscape english, HexEncode english, StripAnsi coloured, UnixNewlines windows, SqueezeSpaces ragged,
        TrimLines ragged, DropPunctuation english, Lowercase russian, Romanize russian, TitleCase english,
        SnakeCase identifiers, Slug english, Redact access, RussianNames russian, ChineseNames chinese,
        LogToJson access, PickFields records, OtherStrand fasta, CleanUp ragged
    }
    decoders {
        JsonUnescape json, PercentDecode queries, HexDecode hex, Base64Encode english, Base64Decode base64,
        Base32Encode english, Base32Decode base32, FromUtf8 russian, HtmlUnescape html, Glossary english,
        Wrap russian, Words english, Columns records, Thousands access, Keys access
    }
    workloads {
        HtmlEscape prose, PercentEncode urls, Rot13 prose, ReverseComplement dna, ReverseDomain domains,
        CsvSwap csv, UsDates logs, Thousands ledger, PathPrefixes paths, SquareReverse word, SquareSquare word,
        SquareSquareProduct word, Chain logs
    }
};

/// Calls `work` with the one buffer.
fn with_room<T>(work: impl FnOnce(&mut [u8]) -> T) -> T {
    static mut BUFFER: [u8; ROOM] = [0; ROOM];
    // SAFETY: the drivers have one thread, and no `work` calls this again.
    work(unsafe { core::slice::from_raw_parts_mut((&raw mut BUFFER).cast(), ROOM) })
}

/// Null past the last job.
#[unsafe(no_mangle)]
pub extern "C" fn job_name(job: usize) -> *const c_char {
    JOBS.get(job).map_or(core::ptr::null(), |job| job.name.as_ptr())
}

/// Runs a job on its whole input, and gives the length of that; or 0 if it is rejected.
#[unsafe(no_mangle)]
pub extern "C" fn job_run(job: usize) -> usize {
    let Job { input, write, .. } = JOBS[job];
    with_room(|room| write(input, room).map_or(0, |_| input.len()))
}

/// FNV-1a of the results on the whole input, and on its short starts and ends, which take other paths.
#[unsafe(no_mangle)]
pub extern "C" fn job_digest(job: usize) -> u32 {
    let Job { input, write, .. } = JOBS[job];
    let short = (0..300)
        .flat_map(|length| [input.get(..length), input.get(input.len().saturating_sub(length)..)]);
    let add = |digest: u32, bytes: &[u8]| {
        bytes
            .iter()
            .fold(digest, |digest, &byte| (digest ^ u32::from(byte)).wrapping_mul(0x0100_0193))
    };
    with_room(|room| {
        short.flatten().chain([input]).fold(0x811c_9dc5, |digest, input| match write(input, room) {
            Ok(output) => add(add(digest, output), b"\xff"),
            Err(error) => add(digest, &(error.offset() as u32).to_le_bytes()),
        })
    })
}

#[cfg(unix)]
mod process {
    use core::ffi::{c_char, c_int};

    use super::{JOBS, job_digest, job_name, job_run};

    unsafe extern "C" {
        fn printf(format: *const c_char, ...) -> c_int;
        pub(super) safe fn abort() -> !;
    }

    /// Prints the name and the digest of each job. It fails if one rejects its input.
    #[unsafe(no_mangle)]
    extern "C" fn main() -> c_int {
        for job in 0..JOBS.len() {
            // SAFETY: the arguments are a C string and an `unsigned`, as the format says.
            unsafe { printf(c"%s %u\n".as_ptr(), job_name(job), job_digest(job)) };
        }
        (0..JOBS.len()).any(|job| job_run(job) == 0).into()
    }
}

#[cfg(not(target_os = "none"))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    cfg_select! {
        target_family = "wasm" => core::arch::wasm32::unreachable(),
        _ => process::abort(),
    }
}
