//! One job alone, so that its flash can be measured.

#![no_std]
#![no_main]

device::job!("slug", device::write::<device::jobs::Slug>, " Crème, 2 Ways!", "cr-me-2-ways");
