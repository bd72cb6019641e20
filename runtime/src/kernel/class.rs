//! Sets of bytes, and vector searches for their members.

use super::{LANES, Simd, chunk_at, load_at};

/// With more ranges than this, comparing is slower than a table.
const MOST_RANGES: usize = 10;

/// A set of bytes, with several ways to test a vector against it.
///
/// It is made at compile time, so the choice among them costs nothing at run time.
pub struct Class {
    members: [bool; 256],
    /// The set or its complement, whichever has fewer ranges; the same for `nibbles`.
    ranges: Side<Ranges>,
    nibbles: Side<Nibbles>,
}

struct Side<T> {
    test: T,
    /// All ones if `test` is for the complement.
    flip: u32,
}

struct Ranges {
    first: [(u8, u8); MOST_RANGES],
    count: usize,
}

enum Nibbles {
    /// For each low nibble, the one ASCII member that has it, or else a byte that does not.
    Unique([u8; 16]),
    /// For each low nibble, a bit for each high nibble: first of ASCII, then of the other bytes.
    Ascii([u8; 16]),
    Any([u8; 16], [u8; 16]),
}

impl Ranges {
    const fn new(members: &[bool; 256], side: bool) -> Self {
        let (mut first, mut count, mut byte) = ([(0, 0); MOST_RANGES], 0, 0);
        while byte < 256 {
            if members[byte] == side {
                let starts = byte == 0 || members[byte - 1] != side;
                count += starts as usize;
                if count <= MOST_RANGES {
                    first[count - 1] =
                        (if starts { byte as u8 } else { first[count - 1].0 }, byte as u8);
                }
            }
            byte += 1;
        }
        Self { first, count }
    }
}

impl Nibbles {
    const fn new(members: &[bool; 256], side: bool) -> Self {
        let (mut rows, mut unique) = ([[0; 16]; 2], *b"\x01\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0");
        let (mut is_unique, mut is_ascii, mut byte) = (true, true, 0);
        while byte < 256 {
            if members[byte] == side {
                is_ascii &= byte < 0x80;
                is_unique &= rows[0][byte & 15] == 0;
                rows[byte >> 7][byte & 15] |= 1 << (byte >> 4 & 7);
                unique[byte & 15] = byte as u8;
            }
            byte += 1;
        }
        match (is_ascii, is_unique) {
            (true, true) => Self::Unique(unique),
            (true, false) => Self::Ascii(rows[0]),
            (false, _) => Self::Any(rows[0], rows[1]),
        }
    }
}

impl Class {
    /// The set of the bytes in these inclusive ranges.
    pub const fn new(mut ranges: &[(u8, u8)]) -> Self {
        let mut members = [false; 256];
        while let [(low, high), rest @ ..] = ranges {
            let mut byte = *low as usize;
            while byte <= *high as usize {
                members[byte] = true;
                byte += 1;
            }
            ranges = rest;
        }
        Self::from_members(members)
    }

    pub(super) const fn from_members(members: [bool; 256]) -> Self {
        const fn on<T>(side: bool, test: T) -> Side<T> {
            Side { test, flip: if side { 0 } else { u32::MAX } }
        }
        // The side without the first and last bytes has one range fewer, and may be all ASCII.
        let (for_ranges, for_nibbles) = (!(members[0] && members[255]), !members[255]);
        Self {
            ranges: on(for_ranges, Ranges::new(&members, for_ranges)),
            nibbles: on(for_nibbles, Nibbles::new(&members, for_nibbles)),
            members,
        }
    }

    #[inline(always)]
    pub(crate) fn contains(&self, byte: u8) -> bool {
        self.members[usize::from(byte)]
    }

    /// A bit for each lane that holds a member.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn bits<V: Simd>(&self, simd: V, vector: V::Vector) -> u32 {
        let Side { test: Ranges { first: [(low, high), ..], count }, flip } = self.ranges;
        match count {
            1 if low == high => simd.bits(simd.equal(vector, simd.splat(low))) ^ flip,
            1 => simd.bits(simd.in_range(vector, low, high)) ^ flip,
            _ if V::HAS_LOOKUP => self.bits_by_lookup(simd, vector),
            _ => self.bits_by_ranges(simd, vector),
        }
    }

    /// Not forced inline: this is long, and it never needs more than the target's baseline.
    #[inline]
    fn bits_by_ranges<V: Simd>(&self, simd: V, vector: V::Vector) -> u32 {
        let Side { test: Ranges { first, count }, flip } = &self.ranges;
        let Some(ranges) = first.get(..*count) else {
            return simd.bits(
                simd.load(&simd.store(vector).map(|byte| u8::from(self.contains(byte)) << 7)),
            );
        };
        let mut hits = simd.splat(0);
        for &(low, high) in ranges {
            hits = simd.or(hits, simd.in_range(vector, low, high));
        }
        simd.bits(hits) ^ flip
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bits_by_lookup<V: Simd>(&self, simd: V, vector: V::Vector) -> u32 {
        const ROW_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        let Side { test, flip } = &self.nibbles;
        let rows = match test {
            Nibbles::Unique(table) => {
                return simd.bits(simd.equal(simd.lookup(table, vector), vector)) ^ flip;
            }
            Nibbles::Ascii(rows) => simd.lookup(rows, vector),
            Nibbles::Any(ascii, other) => simd.or(
                simd.lookup(ascii, vector),
                simd.lookup(other, simd.add(vector, simd.splat(0x80))),
            ),
        };
        let row = simd.lookup(&ROW_BITS, simd.high_nibbles(vector));
        simd.bits(simd.equal(simd.and(rows, row), row)) ^ flip
    }

    /// The index of the first member in `bytes[from..end]`, or `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find<V: Simd>(
        &self,
        simd: V,
        bytes: &[u8],
        mut from: usize,
        end: usize,
    ) -> usize {
        loop {
            let bits = self.bits(simd, load_at(simd, bytes, from));
            if bits != 0 {
                return from.wrapping_add(bits.trailing_zeros() as usize).min(end);
            }
            from = from.wrapping_add(LANES);
            if from >= end {
                return end;
            }
        }
    }

    /// The first index from `from` on at which each class has a member at its offset, or `end`; or
    /// else an earlier index at which the first class has one. The first offset must be 0.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find_all<V: Simd, const N: usize>(
        probes: &[(usize, &Self); N],
        simd: V,
        bytes: &[u8],
        mut from: usize,
        end: usize,
    ) -> usize {
        while let Some(ahead) = chunk_at::<{ 2 * LANES }>(bytes, from) {
            let (mut bits, mut index) = (u32::MAX, 0);
            while index < N {
                let (offset, class) = probes[index];
                (bits, index) =
                    (bits & class.bits(simd, load_at(simd, ahead, offset % LANES)), index + 1);
            }
            if bits != 0 {
                return (from + bits.trailing_zeros() as usize).min(end);
            }
            from += LANES;
            if from >= end {
                return end;
            }
        }
        probes[0].1.find(simd, bytes, from, end)
    }

    /// The index just past the last member in `bytes[start..from]`, or `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find_back<V: Simd>(
        &self,
        simd: V,
        bytes: &[u8],
        from: usize,
        start: usize,
    ) -> usize {
        // A position is far below `isize::MAX`, so one that wraps below zero compares as negative.
        let (mut from, start) = (from.cast_signed(), start.cast_signed());
        loop {
            let next = from.wrapping_sub_unsigned(LANES);
            let bits = self.bits(simd, load_at(simd, bytes, next.cast_unsigned()));
            if bits != 0 {
                return from
                    .wrapping_sub_unsigned(bits.leading_zeros() as usize)
                    .max(start)
                    .cast_unsigned();
            }
            if next <= start {
                return start.cast_unsigned();
            }
            from = next;
        }
    }
}
