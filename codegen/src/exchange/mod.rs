//! Machines in other notations: reading AT&T text, JSON and tables; writing JSON, the language and DOT.

pub(crate) mod att;
#[cfg(feature = "build")]
pub(crate) mod dot;
pub(crate) mod json_read;
#[cfg(feature = "build")]
pub(crate) mod json_write;
#[cfg(feature = "build")]
pub(crate) mod peb;
#[cfg(feature = "build")]
pub(crate) mod spell;
pub(crate) mod table;

use crate::alphabet::Ranges;
use crate::machine::Move;

/// What a JSON machine says that it is. Every later release must read each version.
const JSON_FORMAT: &str = "revpeb-machine";
const JSON_VERSION: u64 = 1;

/// What to say if `letter` is what a word processor makes of a quote.
pub(crate) fn curly_quote(letter: char) -> Option<String> {
    matches!(letter, '‘' | '’' | '‚' | '“' | '”' | '„')
        .then(|| format!("`{letter}` is a curly quote; use the straight `'` or `\"`"))
}

/// The same in the language and in JSON.
fn move_name(motion: Move) -> &'static str {
    match motion {
        Move::Left => "left",
        Move::Stay => "stay",
        Move::Right => "right",
    }
}

/// A written range of characters skips the surrogates by itself, so it need not stop at them.
fn across_surrogates(values: &Ranges) -> Ranges {
    let spans_gap = values.contains(0xd7ff) && values.contains(0xe000);
    if spans_gap { values.union(&Ranges::between(0xd800, 0xdfff)) } else { values.clone() }
}
