//! Whole vectors of a sequential transducer, where the state depends only on the byte before.
//!
//! Each byte is then changed or dropped by its own class and that of its neighbour. A vector stops at
//! a pair for which that does not hold.

use super::stepper::Progress;
use super::{LANES, Lanes, Simd, load_at};

// The bits of `flags`.
const DROPS: u8 = 0x80;
const STOPS: u8 = 0x40;

/// Tables of 16 bytes. A *case* is the class of a byte plus the base of the state that reads it.
pub struct Neighbours {
    /// For each low and high nibble, the rectangles of bytes that have it. A byte lies in one at most.
    pub nibbles: [[u8; 16]; 2],
    /// For the low and high four bits of a set of rectangles, its class.
    pub classes: [[u8; 16]; 2],
    /// For each class, the base of the state after it.
    pub bases: [u8; 16],
    /// For each base, the row of its state.
    pub rows: [u32; 16],
    /// For each case, the bits of the byte that stay.
    pub keeps: [u8; 16],
    /// For each case, what is added to those.
    pub adds: [u8; 16],
    /// For each case, whether it drops the byte or stops.
    pub flags: [u8; 16],
}

impl Neighbours {
    pub(super) fn rows(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|&row| row as usize)
    }

    fn class(&self, byte: u8) -> u8 {
        let both = |[low, high]: &[[u8; 16]; 2], byte: u8| {
            (low[usize::from(byte & 15)], high[usize::from(byte >> 4)])
        };
        let (low, high) = both(&self.nibbles, byte);
        let (low, high) = both(&self.classes, low & high);
        low | high
    }

    /// What becomes of `byte` after `base`: `Err` if it stops there.
    fn outcome(&self, base: u8, byte: u8) -> Result<Option<u8>, ()> {
        let case = usize::from(base.wrapping_add(self.class(byte)) & 15);
        let changed = (byte & self.keeps[case]).wrapping_add(self.adds[case]);
        if self.flags[case] & STOPS != 0 {
            Err(())
        } else {
            Ok((self.flags[case] & DROPS == 0).then_some(changed))
        }
    }

    fn copies_characters(&self) -> bool {
        self.outcome(self.bases[0], 0x80) == Ok(Some(0x80))
    }

    /// Whether it stops only between letters, and writes only whole ones.
    pub(super) fn is_sound(&self, reads_text: bool, writes_text: bool) -> bool {
        let copies = reads_text && self.copies_characters();
        let is_sound = |base: u8, byte: u8| match (self.outcome(base, byte), byte) {
            (outcome, 0x80..0xc0) if reads_text => outcome == Ok(copies.then_some(byte)),
            (Ok(output), 0xc0..) if copies => output == Some(byte),
            (Ok(Some(output)), _) => output.is_ascii() || !writes_text,
            _ => true,
        };
        self.classes.as_flattened().iter().chain(&self.bases).all(|&index| index < 16)
            && self.bases.iter().all(|&base| (0..=u8::MAX).all(|byte| is_sound(base, byte)))
    }

    /// Goes on until `end`, or a byte at which it stops.
    ///
    /// # Safety
    ///
    /// As for `Steps::run`, and [`Self::is_sound`] holds.
    #[inline(always)]
    pub(super) unsafe fn run<V: Simd>(
        &self,
        simd: V,
        bytes: &[u8],
        end: usize,
        progress: &mut Progress,
    ) {
        let Progress { mut at, row, mut out } = *progress;
        let Some(&base) =
            self.bases.iter().find(|&&base| self.rows[usize::from(base & 15)] as usize == row)
        else {
            return;
        };
        let (mut before, low_nibble) = (simd.splat(base), simd.splat(15));
        while at < end {
            let vector = load_at(simd, bytes, at);
            let rectangles = simd.and(
                simd.lookup(&self.nibbles[0], simd.and(vector, low_nibble)),
                simd.lookup(&self.nibbles[1], simd.high_nibbles(vector)),
            );
            let classes = simd.or(
                simd.lookup(&self.classes[0], simd.and(rectangles, low_nibble)),
                simd.lookup(&self.classes[1], simd.high_nibbles(rectangles)),
            );
            let after = simd.lookup(&self.bases, classes);
            let cases = simd.add(classes, simd.shift_in(before, after));
            let kept = simd.and(vector, simd.lookup(&self.keeps, cases));
            let (changed, flags) =
                (simd.add(kept, simd.lookup(&self.adds, cases)), simd.lookup(&self.flags, cases));
            let (drops, stops) = (simd.bits(flags), simd.bits(simd.add(flags, flags)));
            if stops != 0 || end - at < LANES {
                let count = (stops.trailing_zeros() as usize).min(end - at);
                // SAFETY: no byte became more than one, and a vector is shorter than the slack.
                out = unsafe { compress(simd, changed, drops | u32::MAX << count, out) };
                at += count;
                break;
            }
            // SAFETY: as above.
            out = unsafe { compress(simd, changed, drops, out) };
            (at, before) = (at + LANES, after);
        }
        if at > progress.at {
            let base = self.bases[usize::from(self.class(bytes[at - 1]) & 15)];
            *progress = Progress { at, row: self.rows[usize::from(base & 15)] as usize, out };
        }
    }
}

/// Writes the lanes that are not in `drops`, and returns the place after them.
///
/// # Safety
///
/// `out` is valid for writes of a vector.
#[inline(always)]
unsafe fn compress<V: Simd>(simd: V, vector: V::Vector, drops: u32, out: *mut u8) -> *mut u8 {
    let keeps = !drops;
    // SAFETY: each store starts no further in than its eight lanes do.
    unsafe {
        if drops == 0 {
            out.cast::<Lanes>().write(simd.store(vector));
            return out.add(LANES);
        }
        let packed = simd.store(simd.pack(vector, keeps));
        for (index, eight) in packed.as_chunks::<8>().0.iter().enumerate() {
            let before = keeps & ((1 << (8 * index)) - 1);
            out.add(before.count_ones() as usize).cast::<[u8; 8]>().write(*eight);
        }
        out.add(keeps.count_ones() as usize)
    }
}
