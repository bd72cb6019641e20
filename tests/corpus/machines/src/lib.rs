//! Generated code behind plain function pointers, so that all of it is compiled in this crate,
//! which the workspace builds at opt-level 3. The corpus is three crates, to use two cores.

#![forbid(unsafe_code)]

pub mod flat_match;

use revpeb_testkit::case::{Case, Suite};

include!(concat!(env!("OUT_DIR"), "/index.rs"));
