//! A machine as data, for the loop in the runtime's `table.rs`.

use super::{Rule, Stops};
use crate::alphabet::{Alphabet, LetterMap};
use crate::interner::Interner;

#[derive(Debug)]
pub(crate) struct Table {
    pub(crate) reads: Alphabet,
    pub(crate) writes: Alphabet,
    /// The first word of each state.
    pub(crate) starts: Vec<u32>,
    pub(crate) words: Vec<u32>,
    /// For each letter below 256, its class.
    pub(crate) classes: Vec<u8>,
    pub(crate) literals: Interner<Vec<u8>>,
    pub(crate) maps: Interner<LetterMap>,
    pub(crate) stops: Interner<Stops>,
    pub(crate) byte_maps: Interner<Rule>,
    pub(crate) expansions: Interner<Rule>,
    /// How many slots the cycle check needs after the pebbles'.
    pub(crate) memory: usize,
}
