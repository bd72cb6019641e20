//! The text of a file, however an editor saved it.

use std::io::Read;
use std::path::Path;
use std::{fs, io};

use super::Place;

/// The largest description that is read, in bytes.
pub const LARGEST_FILE: u64 = 16 << 20;

/// The same for a table or a machine, which may have a million lines.
pub const LARGEST_DATA_FILE: u64 = 64 << 20;

const MAY_BE_UTF16: &str = "the file has zero bytes, so it may be UTF-16 with no byte-order mark, \
                            but it is read as UTF-8; save it as UTF-8, or with a mark";

pub(crate) const NOT_UNICODE: &str =
    "the text here is not in a Unicode encoding; save the file as UTF-8";

/// Why a file gave no text.
pub(crate) enum Unreadable {
    Io(io::Error),
    /// The text up to the first bytes that are not Unicode.
    Encoding(String),
}

type Unit = fn([u8; 2]) -> u16;

fn refuse<T>(cause: String) -> Result<T, Unreadable> {
    Err(Unreadable::Io(io::Error::other(cause)))
}

/// Takes UTF-8 and UTF-16, with or without a byte-order mark, and any kind of line end.
pub(crate) fn read_text(path: &Path, named_at: Place) -> Result<String, Unreadable> {
    decode_ascii_start(&read_bytes(path, named_at, LARGEST_FILE)?)
}

/// As [`read_text`], for a machine.
pub(crate) fn read_machine_text(path: &Path, named_at: Place) -> Result<String, Unreadable> {
    decode_ascii_start(&read_bytes(path, named_at, LARGEST_DATA_FILE)?)
}

/// The text starts with ASCII other than NUL, so zeros there tell the encoding.
fn decode_ascii_start(bytes: &[u8]) -> Result<String, Unreadable> {
    decode(bytes, |bytes| match bytes {
        [1..=0x7f, 0, ..] => Some(u16::from_le_bytes),
        [0, 1..=0x7f, ..] => Some(u16::from_be_bytes),
        _ => None,
    })
}

/// As [`read_text`], for a table. The text comes with a warning if its encoding is in doubt.
pub(crate) fn read_table_text(
    path: &Path,
    named_at: Place,
) -> Result<(String, Option<&'static str>), Unreadable> {
    let bytes = read_bytes(path, named_at, LARGEST_DATA_FILE)?;
    let is_marked =
        matches!(bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0xef, 0xbb, 0xbf, ..]);
    let is_in_doubt = !is_marked && bytes.contains(&0) && unit_of_table(&bytes).is_none();
    match decode(&bytes, unit_of_table) {
        Err(Unreadable::Encoding(_)) if is_in_doubt => refuse(MAY_BE_UTF16.to_owned()),
        text => Ok((text?, is_in_doubt.then_some(MAY_BE_UTF16))),
    }
}

/// A table may start with any letter, but has a separator in each row.
fn unit_of_table(bytes: &[u8]) -> Option<Unit> {
    bytes.contains(&0).then_some(())?;
    let separators = |unit: Unit| {
        let units = bytes.as_chunks().0.iter().map(|&pair| u8::try_from(unit(pair)));
        units.filter(|letter| matches!(letter, Ok(b'\t' | b',' | b';' | b':' | b'\n'))).count()
    };
    let unit =
        [u16::from_be_bytes, u16::from_le_bytes].into_iter().max_by_key(|&unit| separators(unit));
    unit.filter(|&unit| separators(unit) > bytes.iter().filter(|&&byte| byte == b'\n').count())
}

fn read_bytes(path: &Path, named_at: Place, largest: u64) -> Result<Vec<u8>, Unreadable> {
    let mut bytes = Vec::new();
    let file = match (fs::File::open(path), named_at) {
        (Err(error), Place::Tokens(..)) => {
            return refuse(format!(
                "{error}; in the macro, a path starts at the folder of `Cargo.toml`, \
                 or without Cargo where rustc runs"
            ));
        }
        (file, _) => file.map_err(Unreadable::Io)?,
    };
    file.take(largest + 1).read_to_end(&mut bytes).map_err(Unreadable::Io)?;
    if bytes.len() as u64 > largest {
        return refuse(format!("its size is past the limit of {} MiB", largest >> 20));
    }
    Ok(bytes)
}

/// Where there is no mark, `unmarked` says whether the bytes are UTF-16, and in which order.
fn decode(bytes: &[u8], unmarked: fn(&[u8]) -> Option<Unit>) -> Result<String, Unreadable> {
    let (text, whole) = match bytes {
        [0xff, 0xfe, 0, 0, ..]
        | [0, 0, 0xfe, 0xff, ..]
        | [1..=0x7f, 0, 0, 0, ..]
        | [0, 0, 0, 1..=0x7f, ..] => {
            return refuse("it is UTF-32; save it as UTF-8".to_owned());
        }
        [0xff, 0xfe, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => {
            match (unmarked(bytes), rest.utf8_chunks().next()) {
                (Some(unit), _) => decode_utf16(bytes, unit),
                (_, Some(chunk)) => (chunk.valid().to_owned(), chunk.invalid().is_empty()),
                (_, None) => (String::new(), true),
            }
        }
    };
    // So that a comment ends, and a literal that spans lines means the same, on every system.
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if whole { Ok(text) } else { Err(Unreadable::Encoding(text)) }
}

/// The longest valid prefix, and whether that is everything.
fn decode_utf16(bytes: &[u8], unit: Unit) -> (String, bool) {
    let (pairs, odd) = bytes.as_chunks();
    let text: String =
        char::decode_utf16(pairs.iter().copied().map(unit)).map_while(Result::ok).collect();
    let whole = odd.is_empty() && text.encode_utf16().count() == pairs.len();
    (text, whole)
}
