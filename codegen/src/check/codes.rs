//! `encode` and `decode`.

use super::letters;
use crate::alphabet::Alphabet;
use crate::syntax::Diagnostic;
use crate::syntax::ast::{Digits, Literal, Placed};

fn ascii(Placed { value, place }: &Placed<Literal>) -> Result<Vec<u8>, Diagnostic> {
    let word = letters::word(value, *place, Alphabet::Byte).ok();
    let bytes = word.map(|word| Alphabet::Byte.encode(word.iter().map(|letter| letter.value)));
    let fault = || Diagnostic::error(*place, "the letters of a code must be ASCII");
    bytes.filter(|bytes| bytes.is_ascii()).ok_or_else(fault)
}

/// The digits of a code, and its padding.
pub(super) fn digits(
    Digits { letters, pad }: &Digits,
) -> Result<(Vec<u8>, Option<u8>), Diagnostic> {
    let (digits, fault) =
        (ascii(letters)?, |message| Err(Diagnostic::error(letters.place, message)));
    if !matches!(digits.len(), 2 | 4 | 8 | 16 | 32 | 64) {
        return fault(format!(
            "a code has 2, 4, 8, 16, 32 or 64 letters, but here are {}",
            digits.len()
        ));
    }
    if let Some(index) = (0..digits.len()).find(|&index| digits[..index].contains(&digits[index])) {
        return fault(format!("{:?} stands twice among these letters", char::from(digits[index])));
    }
    let Some(pad) = pad else { return Ok((digits, None)) };
    match ascii(pad)?[..] {
        [letter] if !digits.contains(&letter) => Ok((digits, Some(letter))),
        [_] => Err(Diagnostic::error(pad.place, "the padding cannot be one of the code's letters")),
        _ => Err(Diagnostic::error(pad.place, "the padding is one letter, such as `'='`")),
    }
}
