//! Literals, patterns and letter maps as Rust.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Constants;
use crate::alphabet::{Alphabet, LetterMap, MapStep, Ranges};

/// A class with more ranges than this beyond ASCII is looked up in a shared table.
const MOST_PATTERN_RANGES: usize = 8;

/// rustc tests ranges by a branch each, and which of them a letter lies in is never foreseen. So more than
/// this many are tested by a bit.
const MOST_BYTE_RANGES: usize = 2;

/// `bytes` as a literal for a sink of `sink`.
pub(super) fn word(bytes: &[u8], sink: Alphabet) -> Literal {
    match sink {
        Alphabet::Char => Literal::string(&String::from_utf8_lossy(bytes)),
        Alphabet::Byte => Literal::byte_string(bytes),
    }
}

fn alternatives(letters: &Ranges, alphabet: Alphabet) -> TokenStream {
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
    if alphabet == Alphabet::Byte && letters.as_slice().len() > MOST_BYTE_RANGES {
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

/// `map` of `letter`, an expression of type `u32`.
pub(super) fn mapped(letter: TokenStream, map: &LetterMap) -> TokenStream {
    map.steps().iter().fold(letter, |value, step| match *step {
        MapStep::Add(amount) => {
            let size = Literal::u32_unsuffixed(amount.unsigned_abs());
            if amount < 0 {
                quote!(#value.wrapping_sub(#size))
            } else {
                quote!(#value.wrapping_add(#size))
            }
        }
        MapStep::Bits { skip, width } => {
            let [skip, width] = [skip, width].map(Literal::u8_unsuffixed);
            quote!(__rt::bit_field(#value, #skip, #width))
        }
        MapStep::HexDigit { ten } => {
            let ten = Literal::byte_character(ten);
            quote!(__rt::hex_digit(#value, #ten))
        }
    })
}
