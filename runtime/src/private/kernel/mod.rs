//! The loops that do the bulk of the work, written once over a small vector trait.
//!
//! Each has a scalar twin, which serves the slow paths and which the tests compare it with.

mod byte_map;
mod byte_steps;
mod casing;
mod class;
mod coder;
mod decoder;
mod encoder;
mod escapes;
#[cfg_attr(all(target_os = "none", not(target_pointer_width = "64")), path = "small_expansion.rs")]
mod expansion;
mod finders;
mod grams;
#[cfg(any(
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little", not(miri)),
    all(target_arch = "wasm32", target_feature = "simd128")
))]
mod halves;
mod intervals;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx"))))]
mod level;
mod neighbours;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little", not(miri)))]
mod neon;
mod portable;
mod scalar;
mod search;
mod sequential;
mod spelled_digits;
mod spellings;
#[cfg(not(all(target_os = "none", not(target_pointer_width = "64"))))]
mod spread;
mod stepper;
#[cfg(test)]
mod tests;
mod utf8;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod wasm;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
mod x86;

pub use byte_map::ByteMap;
pub use byte_steps::ByteSteps;
pub use casing::Casing;
pub use class::Class;
pub use decoder::Decoder;
pub use encoder::Encoder;
pub use escapes::Escapes;
pub use expansion::Expansion;
pub(crate) use finders::Finder;
pub use finders::{Buckets, Run};
pub use grams::{Grams, Samples};
pub use intervals::Intervals;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx"))))]
pub use level::Level;
pub use neighbours::Neighbours;
pub(crate) use portable::Portable;
pub(crate) use scalar::pass_characters;
pub use search::{Mask, Stretch};
pub(crate) use sequential::Progress;
pub use sequential::Sequential;
pub use spelled_digits::SpelledDigits;
pub use spellings::{CodePoint, FromUtf8, FromUtf16};
pub use stepper::{Checked, Shortcut, Stepper};
pub(crate) use utf8::valid_start;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
pub use x86::Level;

use core::ops::Range;

use crate::Word;
use crate::private::device::IS_SMALL;

/// The bytes in a vector.
pub(crate) const LANES: usize = 32;

/// How far past its true output a kernel may write.
pub(crate) const SLACK: usize = 80;

/// The longest output of a [`Rule`] for one letter.
pub(crate) const LONGEST_LETTER: usize = 15;

type Lanes = [u8; LANES];

/// Operations on vectors of 32 bytes. A value of the type proves that the CPU has them.
pub trait Simd: Copy + sealed::Sealed {
    /// 32 bytes, in one register or several.
    type Vector: Copy;
    /// Whether that is so. If not, kernels go by words or bytes.
    const HAS_VECTORS: bool = true;

    /// Whether [`Simd::lookup`] is one instruction.
    const HAS_LOOKUP: bool = false;
    /// Whether generated code gets its own copies of the short kernels. A level that few CPUs stop at
    /// calls them instead, which nearly halves the time that an item takes to compile.
    const INLINES: bool = true;

    /// Runs `job` in a function of its own that is compiled for these instructions.
    fn enter<J: Job>(self, job: J) -> J::Result;

    /// The vector of these bytes.
    fn load(self, bytes: &Lanes) -> Self::Vector;
    /// The bytes of this vector.
    fn store(self, vector: Self::Vector) -> Lanes;
    /// `byte` in every lane.
    fn splat(self, byte: u8) -> Self::Vector;
    /// Wrapping addition, lane by lane.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Bitwise and.
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Bitwise or.
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Bitwise exclusive or.
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// All ones in the lanes where `a` and `b` are equal.
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// All ones in the lanes where `a` is greater than `b`, as signed bytes.
    fn greater(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The top bit of each lane.
    fn bits(self, vector: Self::Vector) -> u32;
    /// The lanes, last first.
    fn reverse(self, vector: Self::Vector) -> Self::Vector;

    /// In each lane, the entry for its low four bits, or zero if its top bit is set.
    #[inline(always)]
    fn lookup(self, table: &[u8; 16], indices: Self::Vector) -> Self::Vector {
        let entry = |index: u8| if index < 0x80 { table[usize::from(index & 15)] } else { 0 };
        self.load(&self.store(indices).map(entry))
    }

    /// The top four bits of each lane, shifted down.
    #[inline(always)]
    fn high_nibbles(self, vector: Self::Vector) -> Self::Vector {
        self.load(&self.store(vector).map(|byte| byte >> 4))
    }

    /// The first 64 of `bytes`, with zeros for those that are missing.
    #[inline(always)]
    fn load_few(self, bytes: &[u8]) -> [Self::Vector; 2] {
        let both: [u8; 2 * LANES] = padded(bytes, 0);
        let halves = both.as_chunks().0;
        [self.load(&halves[0]), self.load(&halves[1])]
    }

    /// The last lane of `before`, and then all of `vector` but its last.
    #[inline(always)]
    fn shift_in(self, before: Self::Vector, vector: Self::Vector) -> Self::Vector {
        let (last, lanes) = (self.store(before)[LANES - 1], self.store(vector));
        self.load(&core::array::from_fn(|lane| {
            lane.checked_sub(1).map_or(last, |lane| lanes[lane])
        }))
    }

    /// In each eight lanes, those that have a bit in `keeps` come first. The others may hold anything.
    #[inline(always)]
    fn pack(self, vector: Self::Vector, keeps: u32) -> Self::Vector {
        let (lanes, orders) = (
            self.store(vector),
            keeps.to_le_bytes().map(|keeps| PACKINGS[usize::from(keeps)].to_le_bytes()),
        );
        self.load(&core::array::from_fn(|lane| {
            lanes[lane & !7 | usize::from(orders[lane / 8][lane % 8] & 7)]
        }))
    }

    /// The first `4 * WIDTH` of `bytes`, cut into values of `WIDTH` bits, highest first.
    #[inline(always)]
    fn split_bits<const WIDTH: usize>(self, bytes: &Lanes) -> Self::Vector {
        self.load(&core::array::from_fn(|lane| {
            let (byte, skip) = (lane * WIDTH / 8, lane * WIDTH % 8);
            (u16::from_be_bytes([bytes[byte], bytes[byte + 1]]) << skip >> (16 - WIDTH)) as u8
        }))
    }

    /// The opposite, for lanes that have `WIDTH` bits. It gives `write` the `8 * WIDTH` bytes in parts, in order, each
    /// with its offset. A part may end in anything, which the next overwrites.
    #[inline(always)]
    fn join_bits<const WIDTH: usize>(
        self,
        values: [Self::Vector; 2],
        mut write: impl FnMut(usize, [u8; 16]),
    ) {
        let values = values.map(|vector| self.store(vector));
        for (index, eight) in values.as_flattened().as_chunks::<8>().0.iter().enumerate() {
            let bits = eight.iter().fold(0, |bits, &value| bits << WIDTH | u128::from(value));
            write(index * WIDTH, (bits << (128 - 8 * WIDTH)).to_be_bytes());
        }
    }

    /// All ones in the lanes that lie in `low..=high`.
    #[inline(always)]
    fn in_range(self, vector: Self::Vector, low: u8, high: u8) -> Self::Vector {
        // Moves the range to the bottom of the signed bytes, and takes what is not above it.
        let moved = self.add(vector, self.splat(0x80_u8.wrapping_sub(low)));
        let last = self.splat(0x80_u8.wrapping_add(high.wrapping_sub(low)));
        self.xor(self.greater(moved, last), self.splat(u8::MAX))
    }
}

/// For each byte, the indices of its set bits, a byte for each.
static PACKINGS: [u64; 256] = {
    let (mut packings, mut byte) = ([0; 256], 1usize);
    while byte < 256 {
        packings[byte] = packings[byte & (byte - 1)] << 8 | byte.trailing_zeros() as u64;
        byte += 1;
    }
    packings
};

mod sealed {
    use super::search::Far;
    use super::stepper::Stepping;

    /// The kernels that are the same for every item. As methods that are not generic, they are compiled with this
    /// crate, and not with each that uses it.
    pub trait Sealed {
        fn far(self, search: Far<'_, false>) -> usize;
        fn far_back(self, search: Far<'_, true>) -> usize;
        fn step(self, stepping: Stepping<'_>);
    }

    macro_rules! seal {
        ($simd:ty) => {
            impl super::sealed::Sealed for $simd {
                #[inline(never)]
                fn far(self, search: super::search::Far<'_, false>) -> usize {
                    self.enter(search)
                }

                #[inline(never)]
                fn far_back(self, search: super::search::Far<'_, true>) -> usize {
                    self.enter(search)
                }

                #[inline(never)]
                fn step(self, stepping: super::stepper::Stepping<'_>) {
                    self.enter(stepping)
                }
            }
        };
    }
    pub(super) use seal;
}

/// Work that can be compiled for any [`Simd`]. Its `run` must be `#[inline(always)]`.
pub trait Job {
    type Result;
    fn run<V: Simd>(self, simd: V) -> Self::Result;
}

/// A function from letters of `I` to short words of `W`, applied to whole spans.
///
/// # Safety
///
/// If `W` is `str`, the output for every whole letter of `I` is UTF-8. Kernels write the outputs
/// of the span's letters, at most `growth()` bytes for each byte, and return the place after them.
/// They touch no more than `SLACK` bytes past that bound.
pub unsafe trait Rule<I: Word + ?Sized, W: Word + ?Sized> {
    /// The most bytes that one byte can become; at least 1.
    fn growth(&self) -> usize;

    /// The scalar twin: the output for the bytes of one letter, and its length.
    fn letter(&self, letter: &[u8]) -> ([u8; LONGEST_LETTER + 1], usize);

    /// The length of the output for the whole letters in `span`, if it fits `usize`.
    fn length(&self, span: &[u8]) -> Option<usize>;

    /// An index from `start` to `end` before which the rule copies every byte.
    #[inline(always)]
    fn copied<V: Simd>(&self, _simd: V, _bytes: &[u8], start: usize, _end: usize) -> usize {
        start
    }

    /// Writes the outputs for `word[start..end]`, first letter first.
    ///
    /// # Safety
    ///
    /// `start..end` is a range of whole letters in `word`, and `out` is valid for writes of
    /// `(end - start) * growth() + SLACK` bytes that do not overlap `word`.
    unsafe fn forward<V: Simd>(
        &self,
        simd: V,
        word: &I,
        start: usize,
        end: usize,
        out: *mut u8,
    ) -> *mut u8;

    /// Writes the outputs for `word[start..end]`, last letter first.
    ///
    /// # Safety
    ///
    /// As for [`Rule::forward`].
    unsafe fn backward<V: Simd>(
        &self,
        simd: V,
        word: &I,
        start: usize,
        end: usize,
        out: *mut u8,
    ) -> *mut u8;

    /// A kernel small enough to inline, for a span that is not worth a call. It does what
    /// [`Self::forward`] or [`Self::backward`] would, or gives up.
    ///
    /// # Safety
    ///
    /// As for [`Self::forward`], but the span may be empty.
    #[inline(always)]
    unsafe fn short<V: Simd, const BACKWARD: bool>(
        &self,
        _simd: V,
        _word: &I,
        _span: Range<usize>,
        _out: *mut u8,
    ) -> Option<*mut u8> {
        None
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

/// For each high nibble of ASCII, a bit.
const ROW_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];

/// All ones in the lanes that are outside a class of ASCII. `rows` are their [`ROW_BITS`], and `columns` has for each
/// low nibble those of the members.
#[inline(always)]
fn outside<V: Simd>(simd: V, columns: &[u8; 16], vector: V::Vector, rows: V::Vector) -> V::Vector {
    simd.equal(simd.and(simd.lookup(columns, vector), rows), simd.splat(0))
}

/// How many digits of `width` bits make whole bytes.
const fn group(width: usize) -> usize {
    8 >> width.trailing_zeros()
}

/// To cut bytes into values of `width` bits, in words of two values: the bytes that each word takes, high one last,
/// and the factor that moves its values to the top.
#[allow(dead_code, reason = "only levels that can shuffle bytes use it")]
const fn spreading(width: usize) -> [[u8; 16]; 2] {
    let (mut sources, mut factors, mut word) = ([0; 16], [0; 16], 0);
    while word < 8 {
        let (byte, skip) = ((word * width / 4) as u8, word * 2 * width % 8);
        (sources[2 * word], sources[2 * word + 1], factors[2 * word]) = (byte + 1, byte, 1 << skip);
        word += 1;
    }
    [sources, factors]
}

/// Where the bytes lie, highest first, once the values of each [`group`] have been joined in its lanes.
#[allow(dead_code, reason = "only levels that can shuffle bytes use it")]
const fn gathering(width: usize) -> [u8; 16] {
    let (group, mut places, mut byte) = (group(width), [0; 16], 0);
    let length = group * width / 8;
    while byte < 2 * width {
        places[byte] = (byte / length * group + length - 1 - byte % length) as u8;
        byte += 1;
    }
    places
}

/// A vector of what [`padded`] gives.
#[inline(always)]
pub(crate) fn load_at<V: Simd>(simd: V, bytes: &[u8], at: usize) -> V::Vector {
    match (chunk_at(bytes, at), bytes.get(at..)) {
        (Some(lanes), _) => simd.load(lanes),
        (_, Some(few)) => simd.load_few(few)[0],
        _ => {
            core::hint::cold_path();
            simd.load(&padded(bytes, at))
        }
    }
}

/// The `N` bytes from `at`, with zeros for those outside `bytes`. `at` may have wrapped below zero.
#[inline(never)]
fn padded<const N: usize>(bytes: &[u8], at: usize) -> [u8; N] {
    let (skip, from) = if at.cast_signed() < 0 { (at.wrapping_neg(), 0) } else { (0, at) };
    let mut lanes = [0; N];
    let (room, present) =
        (lanes.get_mut(skip..).unwrap_or_default(), bytes.get(from..).unwrap_or_default());
    let count = room.len().min(present.len());
    room[..count].copy_from_slice(&present[..count]);
    lanes
}

/// The four bytes from `at`, with zeros past the end.
#[inline(always)]
pub(crate) fn four_bytes(bytes: &[u8], at: usize) -> [u8; 4] {
    match chunk_at(bytes, at) {
        Some(four) => *four,
        None => core::array::from_fn(|i| bytes.get(at.wrapping_add(i)).copied().unwrap_or(0)),
    }
}

/// The `N` bytes from `at`, at the price of one comparison.
#[inline(always)]
pub(crate) fn chunk_at<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    if at < bytes.len().saturating_sub(N - 1) {
        // SAFETY: `at + N <= bytes.len()`, and an array of bytes needs no alignment.
        Some(unsafe { &*bytes.as_ptr().add(at).cast() })
    } else {
        None
    }
}

/// `position`, in a way that the optimiser cannot see through.
///
/// rustc 1.95 can miscompile a copy from one loop variable to another, so that it takes the value
/// that its source has *after* the next update. Generated code sends every position that goes round
/// a loop through here.
#[inline(always)]
pub fn keep(position: usize) -> usize {
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    {
        let mut position = position;
        // SAFETY: the template is a comment, so the register comes back as it was.
        unsafe {
            core::arch::asm!("/* {0} */", inout(reg) position, options(pure, nomem, nostack, preserves_flags));
        }
        position
    }
    // The same, by way of the stack.
    #[cfg(not(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri))))]
    core::hint::black_box(position)
}
