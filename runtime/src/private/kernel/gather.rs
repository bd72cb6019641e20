//! Writes several short windows or chunks, each with a join after it, by one shuffle of 16 bytes.

use super::{LANES, Lanes, Simd, chunk_at};

/// The bytes that a shuffle can choose from.
const SOURCE: usize = 16;

/// Pieces of one size that start at equal distances.
pub struct Gather {
    size: usize,
    stride: usize,
    /// The bytes of a piece and its join.
    period: usize,
    /// How many pieces one shuffle writes.
    count: usize,
    /// For each lane, its byte of the source; or one that gives zero, where `joins` has a byte.
    indices: Lanes,
    joins: Lanes,
}

impl Gather {
    /// Pieces of `size` bytes, one for each `stride`.
    ///
    /// # Panics
    ///
    /// Unless `join` is ASCII, a piece has 1 to 16 bytes, and no byte lies between two. In a constant, that is a
    /// compile error.
    pub const fn new(size: usize, stride: usize, join: &[u8]) -> Self {
        assert!(0 < stride && stride <= size && size <= SOURCE && join.is_ascii());
        let (period, in_source) = (size + join.len(), (SOURCE - size) / stride + 1);
        let count = if LANES / period < in_source { LANES / period } else { in_source };
        assert!(count > 0, "a piece and its join fit a vector");
        let (mut indices, mut joins, mut lane) = ([0x80; LANES], [0; LANES], 0);
        while lane < count * period {
            match (lane % period).checked_sub(size) {
                None => indices[lane] = (lane / period * stride + lane % period) as u8,
                Some(index) => joins[lane] = join[index],
            }
            lane += 1;
        }
        Self { size, stride, period, count, indices, joins }
    }

    /// The output for the first pieces of `bytes[from..end]` that another follows, its length, and the start of
    /// that other. With `only_ascii`, the output is ASCII. It is only a shortcut, and may give up at any place.
    #[inline(always)]
    pub(crate) fn step<V: Simd>(
        &self,
        simd: V,
        bytes: &[u8],
        (from, end): (usize, usize),
        only_ascii: bool,
    ) -> Option<(Lanes, usize, usize)> {
        let later = end.checked_sub(from)?.checked_sub(self.size + 1).filter(|_| V::HAS_LOOKUP)?;
        let lanes = chunk_at::<LANES>(bytes, from)?;
        if only_ascii && simd.bits(simd.load(lanes)) & 0xffff != 0 {
            return None;
        }
        let pieces = simd.lookup(lanes.first_chunk::<SOURCE>()?, simd.load(&self.indices));
        let count = self.count.min(later / self.stride + 1);
        let output = simd.store(simd.or(pieces, simd.load(&self.joins)));
        Some((output, count * self.period, from + count * self.stride))
    }
}
