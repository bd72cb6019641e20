//! Finds the next or the previous member of a byte class, as `memchr` does for one byte.
//!
//! Most searches end within a few vectors. That much is inlined, where the class is a constant. The rest is one shared
//! function, [`LongSearch`], which goes faster once it has started. Repeated searches of one input can keep a [`Mask`]
//! or a [`Stretch`], so as not to read the same bytes again.

use super::byte_class::{Class, ClassTest, WithClassTest};
use super::{Job, LANES, Level, Simd, chunk_at, cold_path, keep, load_at};

/// The bytes of one mask.
const MASK_BYTES: usize = 2 * LANES;

/// How far the inlined part of a search goes.
const INLINE_REACH: usize = 4 * MASK_BYTES;

/// The greatest length of an input of under 64 bytes, with its padding.
const SHORT_WORD: usize = 4 * MASK_BYTES - 1;

/// The members among the 64 bytes that a search looked at last. The next search of a short piece,
/// such as a line, mostly ends there too, and then needs no vector.
#[derive(Clone, Copy)]
pub struct Mask {
    start: usize,
    bits: u64,
}

impl Mask {
    /// A mask that is far from every position.
    pub const NONE: Self = Self { start: usize::MAX / 4 * 3, bits: 0 };
    const BYTES: usize = MASK_BYTES;
}

/// Bytes that are known to hold no member of a class.
#[derive(Clone, Copy)]
pub struct Stretch {
    start: usize,
    end: usize,
}

impl Stretch {
    /// No bytes.
    pub const NONE: Self = Self { start: 0, end: 0 };

    /// Becomes `start..end`, joined with what it was if at most one letter lies between.
    fn learn(&mut self, start: usize, end: usize, class: &Class, bytes: &[u8]) {
        let (gap_start, gap_end) = (end.min(self.end), start.max(self.start));
        let is_clear = |gap: &[u8]| gap.len() <= 4 && !gap.iter().any(|&byte| class.contains(byte));
        let joins = gap_end <= gap_start || bytes.get(gap_start..gap_end).is_some_and(is_clear);
        *self = if joins {
            Self { start: start.min(self.start), end: end.max(self.end) }
        } else {
            Self { start, end }
        };
    }
}

impl Class {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wide_bits<V: Simd>(&self, simd: V, bytes: &[u8; MASK_BYTES]) -> u64 {
        let [low, high] = [
            self.bits(simd, load_at(simd, bytes, 0)),
            self.bits(simd, load_at(simd, bytes, LANES)),
        ];
        u64::from(low) | u64::from(high) << LANES
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mask<V: Simd>(&self, simd: V, bytes: &[u8; Mask::BYTES], start: usize) -> Mask {
        Mask { start: keep(start), bits: self.wide_bits(simd, bytes) }
    }

    /// The index of the first member in `bytes[from..end]`, or `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find<V: Simd>(&self, simd: V, bytes: &[u8], from: usize, end: usize) -> usize {
        self.find_with::<V, true>(simd, bytes, from, end)
    }

    /// As [`Self::find`], by the mask of the 64 bytes from `origin` if the answer lies among those.
    ///
    /// That load does not wait for `from`. So in a row of scans, each waits for a shift and not for a vector.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find_near<V: Simd>(
        &self,
        simd: V,
        bytes: &[u8],
        from: usize,
        end: usize,
        origin: usize,
    ) -> usize {
        let (offset, length) = (from.wrapping_sub(origin), end.wrapping_sub(origin));
        if V::HAS_VECTORS
            && V::INLINES
            && offset <= length.min(MASK_BYTES - 1)
            && let Some(all) = chunk_at(bytes, origin)
            && let last = u64::from(length < MASK_BYTES).wrapping_shl(length as u32)
            && let bits @ 1.. = (self.wide_bits(simd, all) | last) >> offset
        {
            return from + bits.trailing_zeros() as usize;
        }
        self.find(simd, bytes, from, end)
    }

    /// As [`Self::find`] on all of `bytes`, for a class that is no constant.
    pub(crate) fn find_far(&self, level: Level, bytes: &[u8]) -> usize {
        struct Find<'a>(&'a Class, &'a [u8]);

        impl Job for Find<'_> {
            type Result = usize;

            #[inline(always)]
            fn run<V: Simd>(self, simd: V) -> usize {
                self.0.find(simd, self.1, 0, self.1.len())
            }
        }

        level.enter(Find(self, bytes))
    }

    /// With `BRANCHES`, a member past `end` is ruled out by a branch and not by `min`. In a row of fields that branch
    /// is well predicted, and it shortens the dependency chain to the next scan.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_with<V: Simd, const BRANCHES: bool>(
        &self,
        simd: V,
        bytes: &[u8],
        from: usize,
        end: usize,
    ) -> usize {
        if !V::HAS_VECTORS {
            return self.find_scalar(bytes, from, end);
        }
        let mut at = from;
        if V::INLINES
            && let Some(first) = chunk_at(bytes, at)
        {
            let bits = self.bits(simd, simd.load(first));
            if bits != 0 {
                let hit = at + bits.trailing_zeros() as usize;
                if BRANCHES && hit > end {
                    cold_path();
                    return keep(end);
                }
                return if BRANCHES { hit } else { hit.min(end) };
            }
            at += LANES;
            while at < end
                && at - from < INLINE_REACH
                && let Some(next) = chunk_at(bytes, at)
            {
                let bits = self.wide_bits(simd, next);
                if bits != 0 {
                    return (at + bits.trailing_zeros() as usize).min(end);
                }
                at += MASK_BYTES;
            }
        }
        if at >= end {
            end
        } else {
            simd.long_search(LongSearch { class: self, bytes, start: at, end })
        }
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
        if !V::HAS_VECTORS {
            return self.find_back_scalar(bytes, from, start);
        }
        // A short word has just been stored, and a load that starts where a store did need not wait for it.
        // All the scans back to one place also share this mask.
        if V::INLINES
            && bytes.len() <= SHORT_WORD
            && from.wrapping_sub(start) < MASK_BYTES
            && let Some(all) = chunk_at(bytes, start)
        {
            let bits = self.wide_bits(simd, all) & !(u64::MAX << (from - start));
            return start + MASK_BYTES - bits.leading_zeros() as usize;
        }
        let mut at = from;
        if V::INLINES
            && let Some(first) = chunk_at(bytes, at.wrapping_sub(LANES))
        {
            let bits = self.bits(simd, simd.load(first));
            if bits != 0 {
                return (at - bits.leading_zeros() as usize).max(start);
            }
            at -= LANES;
            while at > start
                && from - at < INLINE_REACH
                && let Some(next) = chunk_at(bytes, at.wrapping_sub(MASK_BYTES))
            {
                let bits = self.wide_bits(simd, next);
                if bits != 0 {
                    return (at - bits.leading_zeros() as usize).max(start);
                }
                at -= MASK_BYTES;
            }
        }
        if at <= start {
            start
        } else {
            simd.long_search_back(LongSearch { class: self, bytes, start, end: at })
        }
    }

    /// As [`Self::find`]. `mask` must have been used only for this, with the same class and bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find_masked<V: Simd>(
        &self,
        simd: V,
        bytes: &[u8],
        from: usize,
        end: usize,
        mask: &mut Mask,
    ) -> usize {
        if !V::HAS_VECTORS {
            return self.find_scalar(bytes, from, end);
        }
        let offset = from.wrapping_sub(mask.start);
        let mut hit = from
            .wrapping_add(mask.bits.wrapping_shr(offset as u32).trailing_zeros() as usize)
            .min(end);
        if offset | hit.wrapping_sub(mask.start) < Mask::BYTES {
            return hit;
        }
        hit = from;
        if let Some(next) = chunk_at(bytes, from) {
            *mask = self.mask(simd, next, from);
            hit = (from + mask.bits.trailing_zeros() as usize).min(end);
            if hit < from + Mask::BYTES {
                return hit;
            }
        }
        simd.long_search(LongSearch { class: self, bytes, start: hit, end })
    }

    /// As [`Self::find_masked`], for [`Self::find_back`]. The mask's `start` is where it ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find_masked_back<V: Simd>(
        &self,
        simd: V,
        bytes: &[u8],
        from: usize,
        start: usize,
        mask: &mut Mask,
    ) -> usize {
        if !V::HAS_VECTORS {
            return self.find_back_scalar(bytes, from, start);
        }
        let back = |bits: u64| from.saturating_sub(bits.leading_zeros() as usize).max(start);
        let offset = mask.start.wrapping_sub(from);
        let mut hit = back(mask.bits.wrapping_shl(offset as u32));
        if offset | mask.start.wrapping_sub(hit) < Mask::BYTES {
            return hit;
        }
        hit = from;
        if let Some(next) = chunk_at(bytes, from.wrapping_sub(Mask::BYTES)) {
            *mask = self.mask(simd, next, from);
            hit = back(mask.bits);
            if hit > from - Mask::BYTES {
                return hit;
            }
        }
        simd.long_search_back(LongSearch { class: self, bytes, start, end: hit })
    }

    /// As [`Self::find`], or with `BACKWARD` as [`Self::find_back`], on `bytes[start..end]`. `stretch`
    /// must have been used only for this, with the same class and bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find_again<V: Simd, const BACKWARD: bool>(
        &self,
        simd: V,
        bytes: &[u8],
        start: usize,
        end: usize,
        stretch: &mut Stretch,
    ) -> usize {
        if stretch.start <= start && end <= stretch.end {
            return if BACKWARD { start } else { end };
        }
        let hit = if BACKWARD {
            self.find_back(simd, bytes, end, start)
        } else {
            self.find_with::<V, false>(simd, bytes, start, end)
        };
        let (start, end) = if BACKWARD { (hit, end) } else { (start, hit) };
        if end.wrapping_sub(start) > LANES {
            stretch.learn(keep(start), keep(end), self, bytes);
        }
        hit
    }
}

/// A search of `bytes[start..end]`, from its start or from its end.
pub struct LongSearch<'a, const BACKWARD: bool> {
    class: &'a Class,
    bytes: &'a [u8],
    start: usize,
    end: usize,
}

impl<const BACKWARD: bool> Job for LongSearch<'_, BACKWARD> {
    type Result = usize;

    #[inline(always)]
    fn run<V: Simd>(self, simd: V) -> usize {
        self.class.with_test(simd, self)
    }
}

impl<const BACKWARD: bool> WithClassTest for LongSearch<'_, BACKWARD> {
    type Result = usize;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<V: Simd>(self, simd: V, test: impl ClassTest) -> usize {
        const UNROLLED_BYTES: usize = 4 * LANES;
        let Self { bytes, mut start, mut end, .. } = self;
        let (first, last) = (start, end);
        // Where no search is inlined, most that come here are short.
        if !V::INLINES
            && let Some(near) =
                chunk_at(bytes, if BACKWARD { end.wrapping_sub(LANES) } else { start })
            && let bits @ 1.. = simd.bits(test.hits(simd, simd.load(near)))
        {
            return match BACKWARD {
                false => (start + bits.trailing_zeros() as usize).min(last),
                true => (end - bits.leading_zeros() as usize).max(first),
            };
        }
        while start < end
            && let Some(block) = chunk_at::<UNROLLED_BYTES>(
                bytes,
                if BACKWARD { end.wrapping_sub(UNROLLED_BYTES) } else { start },
            )
        {
            let mut hits = simd.splat(0);
            for vector in block.as_chunks().0 {
                hits = simd.or(hits, test.hits(simd, simd.load(vector)));
            }
            if simd.bits(hits) != 0 {
                break;
            }
            if BACKWARD { end -= UNROLLED_BYTES } else { start += UNROLLED_BYTES }
        }
        while start < end {
            let bits = simd.bits(test.hits(
                simd,
                load_at(simd, bytes, if BACKWARD { end.wrapping_sub(LANES) } else { start }),
            ));
            match (BACKWARD, bits) {
                (false, 0) => start = start.saturating_add(LANES),
                (true, 0) => end = end.saturating_sub(LANES),
                (false, _) => {
                    return start.saturating_add(bits.trailing_zeros() as usize).min(last);
                }
                (true, _) => return end.saturating_sub(bits.leading_zeros() as usize).max(first),
            }
        }
        if BACKWARD { first } else { last }
    }
}
