//! The text of a file, however an editor saved it.

use std::io::Read;
use std::path::Path;
use std::{fs, io};

use super::Place;

/// The largest file that is read, in bytes.
pub const LARGEST_FILE: u64 = 16 << 20;

pub(crate) const NOT_UNICODE: &str =
    "the text here is not in a Unicode encoding; save the file as UTF-8";

/// Why a file gave no text.
pub(crate) enum Unreadable {
    Io(io::Error),
    /// The text up to the first bytes that are not Unicode.
    Encoding(String),
}

/// A table may have a million rows.
const LARGEST_TABLE: u64 = 64 << 20;

type Unit = fn([u8; 2]) -> u16;

fn refuse<T>(cause: String) -> Result<T, Unreadable> {
    Err(Unreadable::Io(io::Error::other(cause)))
}

/// Takes UTF-8 and UTF-16, with or without a byte-order mark, and any kind of line end.
pub(crate) fn read_text(path: &Path, named_at: Place) -> Result<String, Unreadable> {
    // The text starts with ASCII other than NUL, so zeros there tell the encoding.
    decode(&read_bytes(path, named_at, LARGEST_FILE)?, |bytes| match bytes {
        [1..=0x7f, 0, ..] => Some(u16::from_le_bytes),
        [0, 1..=0x7f, ..] => Some(u16::from_be_bytes),
        _ => None,
    })
}

/// As [`read_text`], for a table. That may start with any letter, but has a separator in each row.
pub(crate) fn read_table_text(path: &Path, named_at: Place) -> Result<String, Unreadable> {
    decode(&read_bytes(path, named_at, LARGEST_TABLE)?, |bytes| {
        bytes.contains(&0).then_some(())?;
        let separators = |unit: Unit| {
            let units = bytes.as_chunks().0.iter().map(|&pair| u8::try_from(unit(pair)));
            units.filter(|letter| matches!(letter, Ok(b'\t' | b',' | b';' | b':' | b'\n'))).count()
        };
        let unit = [u16::from_be_bytes, u16::from_le_bytes]
            .into_iter()
            .max_by_key(|&unit| separators(unit));
        unit.filter(|&unit| separators(unit) > bytes.iter().filter(|&&byte| byte == b'\n').count())
    })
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
        _ if let Some(unit) = unmarked(bytes) => decode_utf16(bytes, unit),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => match rest.utf8_chunks().next() {
            Some(chunk) => (chunk.valid().to_owned(), chunk.invalid().is_empty()),
            None => (String::new(), true),
        },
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
