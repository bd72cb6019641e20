//! Composition: `g` reads the output of `f`, which is never written down.
//!
//! A position of that output is the configuration in which `f` is about to write it. To move the
//! head of `g` right, the product runs `f` on to its next letter; to move it left, it rewinds `f`.
//! A pebble of `g` is a saved configuration of `f`: see [`frames`] and [`gadgets`].

mod consumer;
mod frames;
mod gadgets;
mod producer;
mod product;

use super::error::{require_deterministic, require_reversible, require_same};
use super::{Error, Limit};
use crate::machine::{MAX_PEBBLES, Machine};

/// The machine for `f >> g`: `g` on the output of `f`.
///
/// Both must be deterministic, and `f` must be reversible unless `g` is one-way. The result is
/// deterministic, and reversible if both are.
///
/// With `n` pebbles in `f` and `m` in `g`, it has `(n+1)(m+1) - 1`. Count in `|f|` one more state
/// for each letter after the first that a transition writes. Then it has at most `2|f|(|g|+1)`
/// states if `m` is 0, and `O(|f|^(m+1) |g| (n+1))` in general.
///
/// See the [module](super) for an example.
///
/// # Errors
///
/// If the operands are not as above, if `f` does not write the alphabet that `g` reads, or if the
/// result passes `limit` or [`MAX_PEBBLES`].
pub fn compose(f: &Machine, g: &Machine, limit: Limit) -> Result<Machine, Error> {
    require_same(f.output, g.input)?;
    require_deterministic(g)?;
    if g.is_one_way() { require_deterministic(f) } else { require_reversible(f) }?;
    let pebbles = product_pebbles(f.pebbles(), g.pebbles())?;
    let (producer, consumer) = (producer::prepare(f, limit)?, consumer::prepare(g, limit)?);
    let product = product::build(&producer, &consumer, limit)?;
    Ok(super::trim::remove_dead_ends(product.finish((f.input, g.output), pebbles)))
}

/// The pebbles of a product whose operands have `n` and `m`.
pub(crate) fn product_pebbles(n: usize, m: usize) -> Result<usize, Error> {
    let pebbles = (n + 1) * (m + 1) - 1;
    if pebbles > MAX_PEBBLES { Err(Error::TooManyPebbles(pebbles)) } else { Ok(pebbles) }
}
