//! Emits the `match` pattern for a set of letters: a few ranges, or a guard that looks the letter up in a table.

use super::Constants;
use crate::alphabet::{Alphabet, Ranges};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// A class with more ranges than this beyond ASCII is looked up in a shared table.
pub(super) const MOST_PATTERN_RANGES: usize = 8;

/// Whether rustc tests `bytes` by one branch: a range, or the same letters in both cases. For any other set it
/// takes a branch for each range, and those are hard to predict.
fn takes_one_branch(bytes: &Ranges) -> bool {
    match bytes.as_slice() {
        [upper, lower] => (upper.0 ^ lower.0, upper.1 ^ lower.1) == (0x20, 0x20),
        ranges => ranges.len() < 2,
    }
}

pub(super) fn alternatives(letters: &Ranges, alphabet: Alphabet) -> TokenStream {
    let literal = |value: u32| match alphabet {
        Alphabet::Char => Literal::character(char::from_u32(value).unwrap_or_default()),
        Alphabet::Byte => Literal::byte_character(value as u8),
    };
    let ranges = letters.as_slice().iter().map(|&(low, high)| {
        let (first, last) = (literal(low), literal(high));
        if low == high { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#ranges)|*)
}

/// A pattern, perhaps with a guard, for the letters of a set that is not empty.
pub(super) fn pattern(
    letters: &Ranges,
    alphabet: Alphabet,
    constants: &mut Constants,
) -> TokenStream {
    let (ascii, others) = (letters.intersect(&Ranges::ascii()), letters.subtract(&Ranges::ascii()));
    if alphabet == Alphabet::Byte && !takes_one_branch(letters) {
        let mut bits = [0u8; 32];
        letters.values().for_each(|byte| bits[byte as usize / 8] |= 1 << (byte % 8));
        let bits = Literal::byte_string(&bits);
        return quote!(__letter if __rt::has_bit(#bits, __letter));
    }
    if alphabet == Alphabet::Byte || others.as_slice().len() <= MOST_PATTERN_RANGES {
        return alternatives(letters, alphabet);
    }
    let table = constants.members(&others);
    let first = (!ascii.is_empty()).then(|| alternatives(&ascii, alphabet));
    let first = first.map(|ascii| quote!(::core::matches!(__letter, #ascii) ||));
    quote!(__letter if #first !__letter.is_ascii() && #table.of(__letter) == 1)
}
