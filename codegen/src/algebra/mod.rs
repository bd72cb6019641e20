//! Constructions from machines to machines, and the machines to start from.
//!
//! Every construction first splits its operands' states by stack height. In the size bounds, `|f|`
//! therefore counts a state of `f` once for each height that it can have. Results hold only states
//! that lie on a path from start to accept.
//!
//! ```
//! use revpeb_codegen::algebra::{Limit, compose, generators};
//! use revpeb_codegen::alphabet::Alphabet::Char;
//!
//! let labels = generators::reverse_each(Char, &'.'.into());
//! let key = compose(&generators::reverse(Char), &labels, Limit::default())?;
//!
//! assert!(key.is_reversible());
//! assert_eq!(key.run(&Char.letters("www.example.com")), Ok(Char.letters("com.example.www")));
//! # Ok::<(), revpeb_codegen::algebra::Error>(())
//! ```

mod basic;
mod classes;
mod compose;
mod concatenate;
pub mod decomposition;
pub(crate) mod digits;
mod error;
mod explore;
pub mod generators;
pub(crate) mod one_way;
mod outline;
mod reverse;
mod separate_moves;
mod sequential;
mod stays;
mod trim;
pub mod two_way;
mod uniformize;
mod unrolled;

pub use basic::basic;
pub use compose::compose;
pub(crate) use compose::product_pebbles;
pub use concatenate::concatenate;
pub use error::{Error, Limit};
pub use reverse::reverse;
pub use separate_moves::separate_moves;
pub use sequential::from_sequential;
pub(crate) use trim::split_heights;
pub use trim::trim;
pub use uniformize::{make_reversible, uniformize};
