//! The AT&T text format, as foma, HFST and OpenFst write it.
//!
//! A file has two meanings: a [`machine`] that reads letters, for `att`, and the [`Lookup`] of
//! foma and HFST, for `fst`.

mod fields;
mod flags;
mod letters;
mod liveness;
mod lookup;
mod network;
mod read;
mod symbols;

pub(crate) use self::letters::machine;
pub(crate) use self::lookup::Lookup;
pub(crate) use self::network::Att;
use self::network::{Arc, State, Symbol, Transducer};
pub(crate) use self::read::{Form, read};
