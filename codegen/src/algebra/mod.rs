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
pub(crate) mod brackets;
pub(crate) mod case;
mod choice;
mod classes;
mod compose;
mod concatenate;
pub(crate) mod cuts;
pub mod decomposition;
pub(crate) mod digits;
mod error;
mod explore;
pub mod generators;
mod numerals;
pub(crate) mod one_way;
mod outline;
mod rational;
mod reverse;
mod segments;
mod separate_moves;
mod sequential;
mod stays;
mod tables;
mod trim;
pub mod two_way;
mod uniformize;
mod unrolled;

pub use basic::basic;
pub(crate) use choice::choice;
pub use compose::compose;
pub(crate) use compose::product_pebbles;
pub use concatenate::concatenate;
pub use error::{Error, Limit};
pub(crate) use explore::Explorer;
pub(crate) use numerals::Numeral;
pub(crate) use rational::Rational;
pub use reverse::reverse;
pub(crate) use segments::{each_segment, one_segment};
pub use separate_moves::separate_moves;
pub use sequential::from_sequential;
pub(crate) use stays::contract_stays_if_cheap;
pub(crate) use tables::Trie;
pub(crate) use trim::split_heights;
pub use trim::trim;
pub use uniformize::{make_reversible, uniformize};
