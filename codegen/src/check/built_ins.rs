//! The built-ins that take no arguments, each with its definition.

use std::rc::Rc;

use crate::algebra::digits::Code;
use crate::algebra::generators;
use crate::alphabet::Alphabet::{self, Byte, Char};
use crate::expr::{Expr, Kind, Spelling};

const HEX: &[u8] = b"0123456789abcdef";
const UPPER_HEX: &[u8] = b"0123456789ABCDEF";
const BASE64: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

#[derive(Clone, Copy)]
pub(super) enum Definition {
    /// For whichever alphabet it is given.
    Any(fn(Alphabet) -> Rc<Expr>),
    /// It reads untagged letters of this alphabet.
    Only(Alphabet, fn() -> Rc<Expr>),
    /// A `match` with this one arm, which gives its group `kept`. `SPACE` stands for the class of white space.
    Keeps(&'static str),
}

use Definition::{Any, Keeps, Only};

pub(super) static BUILT_INS: [(&str, Definition); 20] = [
    ("input", Any(|alphabet| Expr::atom(Kind::Input, alphabet, alphabet))),
    ("reject", Any(|alphabet| Expr::leaf(generators::reject(alphabet, alphabet)))),
    ("reverse", Any(|alphabet| Expr::leaf(generators::reverse(alphabet)))),
    ("square", Any(|alphabet| Expr::leaf(generators::square(alphabet)))),
    ("ascii_upper", Any(|alphabet| Expr::leaf(generators::ascii_upper(alphabet)))),
    ("ascii_lower", Any(|alphabet| Expr::leaf(generators::ascii_lower(alphabet)))),
    ("uppercase", Only(Char, || Expr::atom(Kind::Uppercase, Char, Char))),
    ("lowercase", Only(Char, || Expr::atom(Kind::Lowercase, Char, Char))),
    ("trim", Keeps("(?s)SPACE*(?<kept>.*?)SPACE*")),
    ("trim_start", Keeps("(?s)SPACE*(?<kept>.*)")),
    ("trim_end", Keeps("(?s)(?<kept>.*?)SPACE*")),
    ("hex", Only(Byte, || Expr::leaf(Code::encoder(HEX, None).machine()))),
    ("HEX", Only(Byte, || Expr::leaf(Code::encoder(UPPER_HEX, None).machine()))),
    ("unhex", Only(Byte, || Expr::leaf(Code::decoder(&[HEX, UPPER_HEX], None).machine()))),
    ("base64", Only(Byte, || Expr::leaf(Code::encoder(BASE64, Some(b'=')).machine()))),
    ("unbase64", Only(Byte, || Expr::leaf(Code::decoder(&[BASE64], Some(b'=')).machine()))),
    ("from_utf8", Only(Byte, || Expr::atom(Kind::Decode(Spelling::Utf8), Byte, Char))),
    ("from_utf8_lossy", Only(Byte, || Expr::atom(Kind::Decode(Spelling::LossyUtf8), Byte, Char))),
    ("to_utf16", Only(Char, || Expr::leaf(generators::utf16()))),
    ("from_utf16", Only(Byte, || Expr::atom(Kind::Decode(Spelling::Utf16), Byte, Char))),
];

pub(super) fn definition(name: &str) -> Option<Definition> {
    BUILT_INS.iter().find(|built_in| built_in.0 == name).map(|built_in| built_in.1)
}

/// The class that `str::trim` takes away, or `trim_ascii`, which leaves the vertical tab.
pub(super) fn space(alphabet: Alphabet) -> &'static str {
    match alphabet {
        Char => r"\s",
        Byte => r"[ \t\n\f\r]",
    }
}
