//! The flash that is there without any job.

#![no_std]
#![no_main]

device::job!("nothing", |_, _| Some(0), "a", "");
