//! `from_utf8` and its kin: a `replace` whose arms each read the digits of one character.

use std::rc::Rc;

use regex_syntax::ParserBuilder;

use super::{Built, Translator};
use crate::algebra::{Error, Numeral, generators};
use crate::alphabet::Alphabet::{Byte, Char};
use crate::alphabet::{LetterSet, Piece, Ranges};
use crate::expr::{Expr, Kind, Rules, Spelling};
use crate::machine::Move;
use crate::regex::Regex;

const LATER: (u8, u8) = (0x80, 0xbf);
const ANY: (u8, u8) = (0, 0xff);

/// The starts of a character that are longer than a byte. Each is one U+FFFD if the rest does not follow.
const CUT_SHORT: &str = r"\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f]|(\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]?";

fn utf8() -> Vec<(&'static str, Numeral)> {
    vec![
        (r"(?u)[\x80-\u{7ff}]", Numeral::fixed(&[(0xc0, 0xdf), LATER], 0, (0x80, 0x7ff))),
        (
            r"(?u)[\u{800}-\u{ffff}]",
            Numeral::fixed(&[(0xe0, 0xef), LATER, LATER], 0, (0x800, 0xffff)),
        ),
        (
            r"(?u)[\u{10000}-\u{10ffff}]",
            Numeral::fixed(&[(0xf0, 0xf4), LATER, LATER, LATER], 0, (0x1_0000, 0x10_ffff)),
        ),
    ]
}

fn utf16() -> Vec<(&'static str, Numeral)> {
    let pair = [(0xd8, 0xdb), ANY, (0xdc, 0xdf), ANY];
    vec![
        (r"(?s)[^\xd8-\xdf].", Numeral::fixed(&[ANY, ANY], 0, (0, 0xffff))),
        (r"(?s)[\xd8-\xdb].[\xdc-\xdf].", Numeral::fixed(&pair, 0x1_0000, (0x1_0000, 0x10_ffff))),
    ]
}

fn regex(source: &str) -> Result<Regex, Error> {
    let hir = ParserBuilder::new().unicode(false).utf8(false).build().parse(source);
    hir.map(Regex::plain).map_err(|_| Error::Unsuitable("the regex of a built-in is faulty"))
}

impl Translator {
    pub(super) fn decoding(&mut self, spelling: Spelling, bytes: &Ranges) -> Built {
        let ascii = (LetterSet::from_plain(Ranges::ascii()), vec![Piece::copy()]);
        let lost = char::REPLACEMENT_CHARACTER;
        let stray = (LetterSet::from(0x80..=0xff), vec![lost.into()]);
        let (arms, between) = match spelling {
            Spelling::Number(radix) => {
                return Ok(Numeral::open(radix).machine(bytes, self.limit)?.into());
            }
            Spelling::Utf8 => (utf8(), vec![ascii]),
            Spelling::LossyUtf8 => (utf8(), vec![ascii, stray]),
            Spelling::Utf16 => (utf16(), vec![]),
        };
        let (mut regexes, mut operands) = (Vec::new(), Vec::new());
        for (source, numeral) in arms {
            regexes.push(regex(source)?);
            let machine = numeral.machine(bytes, self.limit)?;
            operands.push(Expr::atom(Kind::Machine(machine.into()), Byte, Char));
        }
        if spelling == Spelling::LossyUtf8 {
            regexes.push(regex(CUT_SHORT)?);
            operands.push(Expr::atom(Kind::Literal(vec![lost.into()]), Byte, Char));
        }
        operands.push(Expr::leaf(
            generators::one_pass((Byte, Char), Move::Right, between).build_unchecked(),
        ));
        let kind = Kind::Replace(Rc::new(Rules::new(regexes, Byte, false)));
        let rule = Expr::new(kind, operands, Byte, Char);
        self.made.push(rule.clone());
        self.closed(&rule, &LetterSet::from_plain(bytes.clone()))
    }
}
