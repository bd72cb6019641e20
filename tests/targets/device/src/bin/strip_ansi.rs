//! One job alone, so that its flash can be measured.

#![no_std]
#![no_main]

device::job!(
    "strip_ansi",
    device::write::<device::jobs::StripAnsi>,
    "\x1b[1;31mré\x1b[0m\x1b",
    "ré\x1b"
);
