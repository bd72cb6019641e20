//! What the runtime's kernels need to know of a span or a scan.

use std::collections::BTreeMap;

use crate::alphabet::{Alphabet, Ranges};

/// The longest output for one byte that a kernel takes.
pub(crate) const LONGEST_OUTPUT: usize = 15;

/// A scan looks for up to this many characters by their last bytes.
const FEW_CHARS: usize = 8;

/// Each costs a scan four operations for a vector.
const MOST_EXCEPTIONS: usize = 6;

/// How each letter of a span is written. Bytes that no entry names are copied.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    /// Ranges of bytes, each with what is added to it.
    Shifts(Vec<(u8, u8, u8)>),
    /// Ranges of bytes, each with the string that it becomes.
    Strings(Vec<(u8, u8, Vec<u8>)>),
    /// Each character in that case, whatever stands beside it.
    Uppercase,
    Lowercase,
}

impl Rule {
    /// The rule with these outputs, from a tape of `reads` to a sink of `sink`.
    pub(crate) fn new(changes: &BTreeMap<u8, Vec<u8>>, reads: Alphabet, sink: Alphabet) -> Self {
        let mut changes = changes.clone();
        if (reads, sink) == (Alphabet::Byte, Alphabet::Char) {
            // The span holds no other high byte, but the runtime takes nobody's word for that.
            (0x80..=0xff).for_each(|byte| _ = changes.entry(byte).or_default());
            // Nor does it hold a byte whose output is not text.
            changes
                .values_mut()
                .filter(|output| str::from_utf8(output).is_err())
                .for_each(Vec::clear);
            return Self::Strings(runs(changes));
        }
        let shift = |(&byte, output): (&u8, &Vec<u8>)| match output[..] {
            [new] if reads == Alphabet::Byte || new.is_ascii() => {
                Some((byte, new.wrapping_sub(byte)))
            }
            _ => None,
        };
        match changes.iter().map(shift).collect::<Option<Vec<_>>>() {
            Some(shifts) => Self::Shifts(runs(shifts)),
            None => Self::Strings(runs(changes)),
        }
    }

    pub fn is_copy(&self) -> bool {
        matches!(self, Self::Shifts(shifts) if shifts.is_empty())
    }
}

/// Joins neighbouring bytes that have the same value.
fn runs<T: PartialEq>(entries: impl IntoIterator<Item = (u8, T)>) -> Vec<(u8, u8, T)> {
    let mut runs: Vec<_> = entries.into_iter().map(|(byte, value)| (byte, byte, value)).collect();
    runs.dedup_by(|next, kept| {
        let joins = next.0 - 1 == kept.1 && next.2 == kept.2;
        kept.1 = if joins { next.1 } else { kept.1 };
        joins
    });
    runs
}

/// Where a scan ends.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stops {
    /// The bytes that the vector search looks for.
    pub bytes: Ranges,
    /// The stops that are not ASCII, or nothing if `bytes` decides alone.
    pub chars: Ranges,
    /// Whether `bytes` are common in text that is not ASCII.
    pub are_common: bool,
    /// First bytes among `bytes`, each with a range of second bytes with which it starts no stop.
    pub exceptions: Vec<[u8; 3]>,
}

impl Stops {
    /// The stops of a scan over the letters `over`.
    pub fn new(over: &Ranges, alphabet: Alphabet) -> Self {
        let stops = alphabet.values().subtract(over);
        let exactly = |bytes| Self {
            bytes,
            chars: Ranges::default(),
            are_common: false,
            exceptions: Vec::new(),
        };
        if alphabet == Alphabet::Byte || stops.is_ascii() {
            return exactly(stops);
        }
        let (ascii, chars) = (stops.intersect(&Ranges::ascii()), stops.subtract(&Ranges::ascii()));
        if over.is_ascii() {
            return exactly(ascii.union(&Ranges::between(0x80, 0xff)));
        }
        // The letters of a script share their first bytes, so a few are best told by their last.
        let are_common = chars.values().nth(FEW_CHARS).is_some();
        let last_bytes = || {
            Ranges::new(chars.values().map(|value| 0x80 + value % 0x40).map(|byte| (byte, byte)))
        };
        Self {
            bytes: if are_common { lead_bytes(&stops) } else { ascii.union(&last_bytes()) },
            exceptions: if are_common { exceptions(&chars) } else { Vec::new() },
            chars,
            are_common,
        }
    }
}

/// Those of a script or two. A class with more has letters of most scripts, whose own first bytes are no stops.
fn exceptions(stops: &Ranges) -> Vec<[u8; 3]> {
    let mut all = Vec::new();
    for first in 0xc2..=0xef_u8 {
        let is_clear = |second: &u8| {
            let high =
                u32::from(first & if first < 0xe0 { 31 } else { 15 }) << 6 | u32::from(second & 63);
            let (low, count) = if first < 0xe0 { (high, 1) } else { (high << 6, 64) };
            stops.is_disjoint(&Ranges::between(low, low + count - 1))
        };
        let clear = runs((0x80..0xc0).filter(is_clear).map(|second| (second, ())));
        // No character starts with E0 and a low byte, or with ED and a high one.
        let is_used = |&(low, high, ()): &(u8, u8, ())| {
            (3..63).contains(&(high - low))
                && !matches!((first, low, high), (0xe0, _, 0x9f) | (0xed, 0xa0, _))
        };
        all.extend(clear.into_iter().filter(is_used).map(|(low, high, ())| [first, low, high]));
    }
    if all.len() > MOST_EXCEPTIONS { Vec::new() } else { all }
}

/// The first bytes of the UTF-8 of `chars`.
fn lead_bytes(chars: &Ranges) -> Ranges {
    let (ascii, others) = (chars.intersect(&Ranges::ascii()), chars.subtract(&Ranges::ascii()));
    let lead = |value| Alphabet::Char.encode([value])[0].into();
    ascii.union(&Ranges::new(others.as_slice().iter().map(|&(low, high)| (lead(low), lead(high)))))
}
