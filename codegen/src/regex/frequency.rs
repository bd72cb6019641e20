//! Estimates how often each byte occurs in text, for the cost models. A wrong estimate costs speed, never the
//! output.

use crate::alphabet::Ranges;

/// In thousandths of English text, from `a` to `z`.
const ENGLISH_PER_MILLE: [u8; 26] = [
    60, 11, 19, 30, 90, 15, 16, 42, 51, 2, 8, 30, 19, 50, 58, 13, 1, 42, 46, 68, 24, 7, 17, 2, 18,
    1,
];

/// The share of `byte` in a text that has much use for it: digits are as in a log, and the bytes of
/// a character as in its own script. So the shares add up to more than 1.
pub(crate) fn of_byte(byte: u8) -> f64 {
    match byte {
        b' ' => 0.16,
        b'a'..=b'z' => f64::from(ENGLISH_PER_MILLE[usize::from(byte - b'a')]) / 1000.0,
        b'A'..=b'Z' => 0.001 + of_byte(byte + 32) / 20.0,
        b'0'..=b'9' | b'\n' | b'.' | b',' => 0.02,
        b'\t' | b'\r' | b'-' | b'/' | b':' | b';' | b'"' | b'\'' => 0.012,
        b'!'..=b'~' => 0.003,
        0x80..=0xbf => 0.03,
        // Accents and punctuation stand among ASCII.
        0xc2..=0xc5 | 0xe1 | 0xe2 => 0.02,
        0xc6..=0xdf | 0xe0 | 0xe3 => 0.35,
        0xe4..=0xed => 0.1,
        _ => 0.0005,
    }
}

/// The share of some letters among all. Rules that name a few characters are meant for texts that have
/// them; a class that holds most of Unicode says nothing of the text.
pub(crate) fn of_letters(letters: &Ranges) -> f64 {
    let ascii: f64 = letters
        .values()
        .take_while(|&letter| letter < 0x80)
        .map(|letter| of_byte(letter as u8))
        .sum();
    match letters.subtract(&Ranges::ascii()).count() {
        others @ ..=256 => ascii + (0.03 * others as f64).min(3.0),
        _ => ascii + 0.005,
    }
}

/// The share of a set of bytes in two texts: one in Latin letters, and one in a script beyond ASCII. Each has few
/// letters of the other, so bytes that are common on their own may be rare side by side.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shares([f64; 2]);

impl Shares {
    pub(crate) fn add(&mut self, byte: u8) {
        /// How much rarer a letter is in the other text.
        const FOREIGN: f64 = 0.02;
        let share = of_byte(byte);
        let (latin, wide) = match byte {
            b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => (share, FOREIGN * share),
            0xc6..=0xe0 | 0xe3..=0xed => (FOREIGN * share, share),
            _ => (share, share),
        };
        self.0 = [(self.0[0] + latin).min(1.0), (self.0[1] + wide).min(1.0)];
    }

    /// The share of places at which all of `sets` hold, in the text that has more of those.
    pub(crate) fn joint(sets: impl IntoIterator<Item = Self>) -> f64 {
        let product = |all: [f64; 2], set: Self| [all[0] * set.0[0], all[1] * set.0[1]];
        let [latin, wide] = sets.into_iter().fold([1.0; 2], product);
        latin.max(wide)
    }
}
