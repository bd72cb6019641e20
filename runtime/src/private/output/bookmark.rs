//! The position and state of a paused sequential transducer, packed into the `usize` slots of generated code.

/// A place, and a state of 32 bits. Only where a word has 16 does that take a third, for its upper half.
pub type Bookmark = [usize; 1 + u32::BITS.div_ceil(usize::BITS) as usize];

/// The bookmark with these words.
#[inline(always)]
pub fn bookmark(place: usize, state: usize, upper_half: usize) -> Bookmark {
    core::array::from_fn(|index| [place, state, upper_half][index])
}

/// The third word, or 0.
#[inline(always)]
pub fn upper_half(bookmark: &Bookmark) -> usize {
    bookmark.get(2).copied().unwrap_or(0)
}

/// The state that the words after the place hold.
#[inline(always)]
pub(super) fn state(words: &[usize]) -> u32 {
    words.iter().rfold(0, |upper, &word| upper << 16 | word as u32)
}

#[inline(always)]
pub(super) fn set_state(words: &mut [usize], state: u32) {
    for (index, word) in words.iter_mut().enumerate() {
        *word = (state >> (16 * index)) as usize;
    }
}
