//! What an expression accepts and writes, as regular languages; and from that, claims and inverses.
//!
//! A proof is sound, and may give up. Every counterexample has been through the evaluator.

mod automata;
mod claims;
mod forms;
mod inverse;
mod samples;

pub(crate) use self::claims::{Claim, Verdict, decide};
pub(crate) use self::forms::MOST_SPELLED;
pub(crate) use self::inverse::{NoInverse, inverse};
