//! Prints the name and the digest of each of the benchmark's jobs.

#![no_std]
#![no_main]

use core::ffi::CStr;

#[cortex_m_rt::entry]
fn main() -> ! {
    for (job, name) in
        (0..).map(|job| (job, jobs::job_name(job))).take_while(|job| !job.1.is_null())
    {
        // SAFETY: a name is a C string that never changes.
        let name = unsafe { CStr::from_ptr(name) }.to_str().unwrap();
        cortex_m_semihosting::hprintln!("{} {}", name, jobs::job_digest(job));
    }
    device::exit(true)
}
