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

/// Takes UTF-8 and UTF-16, with or without a byte-order mark, and any kind of line end.
pub(crate) fn read_text(path: &Path, named_at: Place) -> Result<String, Unreadable> {
    let refuse = |cause: String| Err(Unreadable::Io(io::Error::other(cause)));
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
    file.take(LARGEST_FILE + 1).read_to_end(&mut bytes).map_err(Unreadable::Io)?;
    if bytes.len() as u64 > LARGEST_FILE {
        return refuse(format!("its size is past the limit of {} MiB", LARGEST_FILE >> 20));
    }
    // Every format starts with ASCII other than NUL, so zeros there tell the encoding without a mark.
    let (text, whole) = match bytes.as_slice() {
        [0xff, 0xfe, 0, 0, ..]
        | [0, 0, 0xfe, 0xff, ..]
        | [1..=0x7f, 0, 0, 0, ..]
        | [0, 0, 0, 1..=0x7f, ..] => {
            return refuse("it is UTF-32; save it as UTF-8".to_owned());
        }
        [0xff, 0xfe, rest @ ..] | rest @ [1..=0x7f, 0, ..] => {
            decode_utf16(rest, u16::from_le_bytes)
        }
        [0xfe, 0xff, rest @ ..] | rest @ [0, 1..=0x7f, ..] => {
            decode_utf16(rest, u16::from_be_bytes)
        }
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
fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, bool) {
    let (pairs, odd) = bytes.as_chunks();
    let text: String =
        char::decode_utf16(pairs.iter().copied().map(unit)).map_while(Result::ok).collect();
    let whole = odd.is_empty() && text.encode_utf16().count() == pairs.len();
    (text, whole)
}
