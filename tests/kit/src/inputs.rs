//! Inputs that are drawn from an item's own automata.

use revpeb_codegen::__private::CheckedItem;
use revpeb_codegen::alphabet::Alphabet;

use crate::{Rng, pick, random_word};

/// Past the longest input that the runtime copies between zeros.
pub const UNPADDED: usize = 300;

/// Past the windows of a chain, and every threshold of the kernels.
pub const LONG: usize = 10_000;

/// A scan takes its widest steps within this many bytes.
const FARTHEST: usize = 700;

/// Bytes that no UTF-8 has, has only inside a character, or has only before others.
const FAULTY: [&[u8]; 6] = [b"\xff", b"\x80", b"\xc3", b"\xe2\x82", b"\xc0\x80", b"\xed\xa0\x80"];

/// Whether a description names a form whose output can be quadratic.
pub fn names_a_quadratic_form(source: &str) -> bool {
    ["square", "prefixes", "suffixes"].iter().any(|form| source.contains(form))
}

/// `bytes`, without what keeps them from being an input of `item`.
fn suited(item: CheckedItem<'_>, bytes: Vec<u8>) -> Vec<u8> {
    match item.alphabets().0 {
        Alphabet::Char => bytes.utf8_chunks().flat_map(|chunk| chunk.valid().bytes()).collect(),
        _ => bytes,
    }
}

/// A short input that `item` has work for. For bytes, some are not UTF-8.
pub fn drawn_input(item: CheckedItem<'_>, rng: &mut Rng) -> Vec<u8> {
    let mut bytes = item.draw_input(&mut |bound| rng.usize(..bound));
    let at = rng.usize(..=bytes.len());
    match rng.u8(..8) {
        0 => drop(bytes.splice(at..at, pick(rng, &FAULTY).to_vec())),
        1 => drop(bytes.splice(at..at, random_word(rng, 3).into_bytes())),
        _ => {}
    }
    suited(item, bytes)
}

/// An input with a part that can be repeated.
#[derive(Debug)]
pub struct Pump {
    /// What stands before that part, the part, and what stands after it.
    pub parts: [Vec<u8>; 3],
}

impl Pump {
    /// One that repeats some of a drawn input. If the input has a loop's turn there, a run stays in that loop.
    pub fn new(item: CheckedItem<'_>, rng: &mut Rng) -> Self {
        let word = drawn_input(item, rng);
        let mut ends = [(); 2].map(|()| rng.usize(..=word.len()));
        ends.sort_unstable();
        let [low, high] = pick(rng, &[ends, ends, [0, ends[0]], [0, ends[1]], [0, word.len()]]);
        let mut parts =
            [&word[..low], &word[low..high], &word[high..]].map(|part| suited(item, part.into()));
        if parts[1].is_empty() {
            parts[1] = random_word(rng, 2).into();
        }
        Self { parts }
    }

    /// The input, with at least this many bytes.
    pub fn input(&self, bytes: usize) -> Vec<u8> {
        let [before, part, after] = &self.parts;
        [&before[..], &part.repeat(bytes.div_ceil(part.len())), after].concat()
    }
}

/// Some short inputs, and three for each of `lengths`: a row of short ones, one that is pumped, and a row of such.
/// So the work is dense in the first, and in the last it lies at every distance.
pub fn drawn_inputs(item: CheckedItem<'_>, rng: &mut Rng, lengths: &[usize]) -> Vec<Vec<u8>> {
    let mut inputs: Vec<_> = (0..6).map(|_| drawn_input(item, rng)).collect();
    for &length in lengths {
        // The end must fall at every place of a vector.
        let (length, mut dense, mut sparse) = (length + rng.usize(..64), Vec::new(), Vec::new());
        while dense.len() < length {
            let word = drawn_input(item, rng);
            dense.extend(if word.is_empty() { random_word(rng, 1).into() } else { word });
        }
        while sparse.len() < length {
            let mut pump = Pump::new(item, rng);
            if rng.bool() {
                let bytes = rng.usize(1..4);
                pump.parts[1] = random_word(rng, bytes).into();
            }
            sparse.extend(pump.input(rng.usize(1..FARTHEST)));
        }
        inputs.extend([dense, Pump::new(item, rng).input(length), sparse]);
    }
    inputs
}
