//! The revpeb compiler, for build scripts.
//!
//! [`Build`] turns `.peb` files into Rust for the `revpeb` runtime. To make machines in Rust
//! instead, write them with [`machine`] and [`alphabet`], combine them with [`algebra`], and pass
//! them to [`Build::machine`].

#![forbid(unsafe_code)]
// The stages keep a few things that only the command line asks for.
#![cfg_attr(not(feature = "build"), allow(dead_code, unused_imports))]

// The stages, in order. Each imports only from those above it.
mod interner;

pub mod alphabet;

pub mod machine;

pub mod algebra;

mod exchange;

mod expr;

mod syntax;

mod program;

mod emit;

#[cfg(feature = "build")]
mod inspect;

// The entry points.
#[cfg(feature = "build")]
mod build;
mod description;
mod error;
#[cfg(feature = "build")]
mod examine;

#[cfg(feature = "build")]
pub use build::Build;
pub use error::Error;

/// What the macro, the command line and the project's tests call. It changes with every release.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "build")]
    pub use crate::build::write_if_changed;
    pub use crate::description::{CheckedItem, Description, expand};
    #[cfg(feature = "build")]
    pub use crate::examine::{Notation, Trace};
    #[cfg(feature = "build")]
    pub use crate::inspect::{Comparison, Difference, Ending, Run, Stage, Step};
    pub use crate::program::Options;

    /// The size of the largest file that a description may name.
    pub const LARGEST_FILE: u64 = crate::syntax::LARGEST_FILE;

    /// "; did you mean `x`?" for the known name nearest to `typed`, or nothing if none is near.
    pub fn suggestion<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> String {
        crate::syntax::suggestion(typed, known)
    }
}
