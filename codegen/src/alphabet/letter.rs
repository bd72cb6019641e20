//! Alphabets, tags and single letters.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::{LazyLock, Mutex, PoisonError};

use super::Ranges;

/// What a machine reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alphabet {
    /// Unicode scalar values, stored as UTF-8.
    Char,
    /// Bytes.
    Byte,
}

impl Alphabet {
    /// The values of all its letters.
    pub(crate) fn values(self) -> Ranges {
        static CHARS: LazyLock<Ranges> =
            LazyLock::new(|| Ranges::new([(0, 0xd7ff), (0xe000, 0x10_ffff)]));
        static BYTES: LazyLock<Ranges> = LazyLock::new(|| Ranges::between(0, 0xff));
        match self {
            Self::Char => CHARS.clone(),
            Self::Byte => BYTES.clone(),
        }
    }

    /// The letters of `text`: its characters, or the bytes of its UTF-8.
    pub fn letters(self, text: &str) -> Vec<Letter> {
        match self {
            Self::Char => text.chars().map(Letter::from).collect(),
            Self::Byte => text.bytes().map(Letter::from).collect(),
        }
    }

    /// The letters that `bytes` store. For text, they must be UTF-8.
    pub(crate) fn decode(self, bytes: &[u8]) -> Vec<Letter> {
        match self {
            Self::Char => self.letters(&String::from_utf8_lossy(bytes)),
            Self::Byte => bytes.iter().copied().map(Letter::from).collect(),
        }
    }

    /// The bytes that store `word`. Tags are lost.
    pub(crate) fn encode(self, word: impl IntoIterator<Item = u32>) -> Vec<u8> {
        match self {
            Self::Char => word.into_iter().filter_map(char::from_u32).collect::<String>().into(),
            Self::Byte => word.into_iter().map(|value| value as u8).collect(),
        }
    }

    /// `letter` as it is spelled in a description.
    pub(crate) fn spell(self, letter: Letter) -> String {
        let bare = match (self, char::from_u32(letter.value)) {
            (Self::Byte, _) if (0x80..=0xff).contains(&letter.value) => {
                format!("b'\\x{:02x}'", letter.value)
            }
            (_, Some(character)) => format!("{character:?}"),
            (_, None) => format!("{:#x}", letter.value),
        };
        match letter.tag {
            Some(tag) => format!("{tag}({bare})"),
            None => bare,
        }
    }
}

impl fmt::Display for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Char => "char",
            Self::Byte => "u8",
        })
    }
}

/// A mark that a letter can carry between two stages of a pipeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag(&'static String);

impl Tag {
    /// The tag of this name. Names are interned for the life of the process.
    pub fn new(name: &str) -> Self {
        static NAMES: Mutex<BTreeSet<&'static String>> = Mutex::new(BTreeSet::new());
        let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        let name = name.to_owned();
        let interned = names.get(&name).copied().unwrap_or_else(|| Box::leak(Box::new(name)));
        names.insert(interned);
        Self(interned)
    }

    /// `Marked`, the tag that `square` writes.
    pub fn marked() -> Self {
        Self::new("Marked")
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

/// A character or a byte, with at most one tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter {
    pub(crate) tag: Option<Tag>,
    pub(crate) value: u32,
}

impl Letter {
    pub(crate) fn plain(value: u32) -> Self {
        Self { tag: None, value }
    }

    /// This letter with `tag` in place of the tag that it had.
    pub fn tagged(self, tag: Tag) -> Self {
        Self { tag: Some(tag), ..self }
    }

    /// The scalar value or the byte.
    pub fn value(self) -> u32 {
        self.value
    }

    /// The tag, if there is one.
    pub fn tag(self) -> Option<Tag> {
        self.tag
    }
}

impl From<char> for Letter {
    fn from(character: char) -> Self {
        Self::plain(character.into())
    }
}

impl From<u8> for Letter {
    fn from(byte: u8) -> Self {
        Self::plain(byte.into())
    }
}
