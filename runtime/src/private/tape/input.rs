//! A slice in memory as a tape. It is whole, so its scans can remember what they saw.

use super::{Tape, View};
use crate::Word;
use crate::private::kernel::{Class, Format, Mask, Queue, Simd, Stretch, Wiring, chunk_at};

/// The caller's input, perhaps with padding around it.
pub struct Input<'a, V, W: ?Sized> {
    simd: V,
    word: &'a W,
    start: usize,
    end: usize,
}

impl<V: Copy, W: ?Sized> Copy for Input<'_, V, W> {}

impl<V: Copy, W: ?Sized> Clone for Input<'_, V, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'a, V: Simd, W: Word + ?Sized> Input<'a, V, W> {
    #[inline(always)]
    pub(crate) fn new(simd: V, word: &'a W, start: usize, end: usize) -> Self {
        Self { simd, word, start, end }
    }

    #[inline(always)]
    pub(crate) fn level(self) -> V {
        self.simd
    }

    /// The same for other vector instructions.
    #[inline(always)]
    pub(crate) fn at<U: Simd>(self, simd: U) -> Input<'a, U, W> {
        Input::new(simd, self.word, self.start, self.end)
    }

    #[inline(always)]
    pub(super) fn word(self) -> &'a W {
        self.word
    }

    /// The same tape, with other ends.
    #[inline(always)]
    pub fn between(self, start: usize, end: usize) -> Self {
        Self { start, end, ..self }
    }

    /// The letters from `from` up to `to`.
    #[inline(always)]
    pub fn slice(self, from: usize, to: usize) -> &'a W {
        self.word.between(from, to)
    }

    /// The position of the start.
    #[inline(always)]
    pub fn start(self) -> usize {
        self.start
    }

    /// The position of the end.
    #[inline(always)]
    pub fn end(self) -> usize {
        self.end
    }

    /// As [`Tape::scan`], and faster if `limit` lies within 64 bytes of `origin`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan_near(self, from: usize, limit: usize, stops: &Class, origin: usize) -> usize {
        stops.find_near(self.simd, self.word.as_bytes(), from, limit, origin)
    }

    /// As [`Tape::scan`], with a mask that serves only forward scans for `stops`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan_masked(self, from: usize, limit: usize, stops: &Class, mask: &mut Mask) -> usize {
        stops.find_masked(self.simd, self.word.as_bytes(), from, limit, mask)
    }

    /// As [`Tape::scan_back`], with a mask that serves only backward scans for `stops`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan_masked_back(
        self,
        from: usize,
        limit: usize,
        stops: &Class,
        mask: &mut Mask,
    ) -> usize {
        stops.find_masked_back(self.simd, self.word.as_bytes(), from, limit, mask)
    }

    /// As [`Tape::scan`], with a stretch that serves only scans for `stops`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan_again(
        self,
        from: usize,
        limit: usize,
        stops: &Class,
        stretch: &mut Stretch,
    ) -> usize {
        stops.find_again::<V, false>(self.simd, self.word.as_bytes(), from, limit, stretch)
    }

    /// As [`Tape::scan_back`], with a stretch that serves only scans for `stops`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan_again_back(
        self,
        from: usize,
        limit: usize,
        stops: &Class,
        stretch: &mut Stretch,
    ) -> usize {
        stops.find_again::<V, true>(self.simd, self.word.as_bytes(), limit, from, stretch)
    }

    /// The end of `format`, if that is quickly seen to lie between `from` and `limit`; or else `from`.
    #[inline(always)]
    pub fn past_format(self, from: usize, limit: usize, format: &Format) -> usize {
        format.pass(self.simd, self.word.as_bytes(), from, limit)
    }

    /// The end of `literal`, if that lies from `from` on and before `limit`; or else `from`.
    #[inline(always)]
    pub fn past<const N: usize>(self, from: usize, limit: usize, literal: &[u8; N]) -> usize {
        let is_there =
            limit.wrapping_sub(from) >= N && chunk_at(self.word.as_bytes(), from) == Some(literal);
        if is_there { from.wrapping_add(N) } else { from }
    }

    /// As [`Self::past`], going left.
    #[inline(always)]
    pub fn past_back<const N: usize>(self, from: usize, limit: usize, literal: &[u8; N]) -> usize {
        let start = from.wrapping_sub(N);
        let is_there =
            from.wrapping_sub(limit) >= N && chunk_at(self.word.as_bytes(), start) == Some(literal);
        if is_there { start } else { from }
    }

    /// 1 if a rule should go on by masks from `at`, where a match may start; and otherwise 0.
    #[inline(always)]
    pub fn is_crowded<const N: usize>(
        self,
        at: usize,
        queue: &mut Queue<N>,
        wiring: &Wiring<'_>,
    ) -> usize {
        (V::HAS_LOOKUP && queue.is_crowded(at, wiring)).into()
    }

    /// A tape over a constant.
    #[inline(always)]
    pub fn constant<C: Word + ?Sized>(self, word: &C) -> Input<'_, V, C> {
        Input::new(self.simd, word, 0, word.as_bytes().len())
    }

    /// A tape over the letters.
    #[inline(always)]
    pub fn letters(self) -> Self {
        self
    }

    /// A tape over the bytes.
    #[inline(always)]
    pub fn bytes(self) -> Input<'a, V, [u8]> {
        Input::new(self.simd, self.word.as_bytes(), self.start, self.end)
    }
}

impl<V: Simd, W: Word + ?Sized> Tape for Input<'_, V, W> {
    type Word = W;
    type Simd = V;
    const IS_WHOLE: bool = true;

    #[inline(always)]
    fn simd(&self) -> V {
        self.simd
    }

    #[inline(always)]
    fn view_after(&mut self, _: usize) -> View<'_, W> {
        View { word: self.word, base: 0, length: self.word.as_bytes().len() }
    }

    #[inline(always)]
    fn view_before(&mut self, at: usize) -> View<'_, W> {
        self.view_after(at)
    }

    #[inline(always)]
    fn settle(&mut self, at: usize) -> usize {
        at
    }
}
