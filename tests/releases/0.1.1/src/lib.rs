//! Compiles and runs the Rust snippets of the release's manual and rustdoc.

#[cfg(doctest)]
#[doc = include_str!("../docs/README.md")]
mod readme {}

#[cfg(doctest)]
#[doc = include_str!("../docs/tutorial.md")]
mod tutorial {}

#[cfg(doctest)]
#[doc = include_str!("../docs/api.md")]
mod api {}

#[cfg(doctest)]
#[doc = include_str!("../docs/language.md")]
mod language {}

#[cfg(doctest)]
#[doc = include_str!("../docs/streams.md")]
mod streams {}

#[cfg(doctest)]
#[doc = include_str!("../docs/batches.md")]
mod batches {}

#[cfg(doctest)]
#[doc = include_str!("../docs/rustdoc.md")]
mod rustdoc {}
