//! The small functions of positions and letters that generated code calls.

/// `pebble` if a head that goes right from `from` meets it before `limit`, or else `limit`.
#[inline(always)]
pub fn nearest(from: usize, pebble: usize, limit: usize) -> usize {
    if from <= pebble { pebble.min(limit) } else { limit }
}

/// As [`nearest`], going left.
#[inline(always)]
pub fn nearest_back(from: usize, pebble: usize, limit: usize) -> usize {
    if from >= pebble { pebble.max(limit) } else { limit }
}

/// Whether one of the sorted, inclusive `ranges` holds `letter`.
#[inline]
pub fn within(letter: impl Into<u32>, ranges: &[(u32, u32)]) -> bool {
    let letter = letter.into();
    let place = ranges.partition_point(|range| range.1 < letter);
    ranges.get(place).is_some_and(|range| range.0 <= letter)
}

/// The number of a byte or a character.
#[inline(always)]
pub fn value(letter: impl Into<u32>) -> u32 {
    letter.into()
}

/// The `width` bits of `value` above the lowest `skip`.
#[inline(always)]
pub fn bit_field(value: u32, skip: u32, width: u32) -> u32 {
    value.wrapping_shr(skip) & 1u32.wrapping_shl(width).wrapping_sub(1)
}

/// The hexadecimal digit for a `value` below 16, where `ten` is the digit for 10.
#[inline(always)]
pub fn hex_digit(value: u32, ten: u8) -> u32 {
    value.wrapping_add(u32::from(if value < 10 { b'0' } else { ten.wrapping_sub(10) }))
}
