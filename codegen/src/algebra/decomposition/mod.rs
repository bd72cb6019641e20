//! A pebble transducer as three machines, of which only the first has pebbles.
//!
//! For a machine `T` with `k` pebbles, [`configurations`]`(k) >> `[`equalities`]`(k)` is reversible
//! and writes out every way to place the pebbles. [`simulation`]`(T)` reads that, needs no pebbles,
//! and has all of the nondeterminism. In turn they give the relation of `T`.
//!
//! The words in between are *blocks*: copies of the endmarker and the input, in which each letter
//! has a tag. `At101` says that pebbles 1 and 3 of three lie on the letter. The endmarker is written
//! as letter 0 with a tag such as `End000`. With equalities, a tag such as `At101_1_2_1` also gives
//! for each pebble the first that lies on the same position in this block.
//!
//! All three read only untagged inputs.
//!
//! ```
//! use revpeb_codegen::algebra::decomposition::{configurations, equalities, simulation};
//! use revpeb_codegen::algebra::{Limit, generators};
//! use revpeb_codegen::alphabet::Alphabet::Char;
//!
//! let (square, limit, word) = (generators::square(Char), Limit::default(), Char.letters("ab"));
//! let blocks = configurations(Char, 1, limit)?.run(&word)?;
//! assert_eq!(blocks.len(), 9);
//! let enriched = equalities(Char, 1, limit)?.run(&blocks)?;
//! assert_eq!(simulation(&square, limit)?.run(&enriched), square.run(&word));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod configurations;
mod equalities;
mod mark;
mod simulation;

pub use configurations::configurations;
pub(super) use configurations::write_blocks;
pub use equalities::equalities;
pub(super) use mark::Blocks;
pub(super) use simulation::simulate;
pub use simulation::simulation;
