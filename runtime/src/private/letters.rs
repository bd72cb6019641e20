//! The `Letters` trait, which reads a `str` by characters and a `[u8]` by bytes, at byte offsets and without panics.

/// Letter-by-letter access. It cannot be named outside the crate, which seals [`Word`](crate::Word).
///
/// A position is a gap between letters, in bytes. No method panics: at a position that is out of
/// range or inside a letter, each gives some harmless value.
pub trait Letters: AsRef<[u8]> + 'static {
    /// `char` or `u8`.
    type Letter: Copy + Into<u32>;
    /// Whether this is `str`. Unsafe code relies on it.
    const IS_TEXT: bool;

    fn from_text(text: &str) -> &Self;
    /// `bytes`, if any bytes at all are a word of this type.
    fn from_bytes(bytes: &[u8]) -> Option<&Self>;
    /// The same bytes as a word of either type, if they are one.
    fn as_other<W: Letters + ?Sized>(&self) -> Option<&W>;
    /// The letters from `at` on.
    fn after(&self, at: usize) -> &Self;
    fn between(&self, from: usize, to: usize) -> &Self;
    fn letter_after(&self, at: usize) -> Self::Letter;
    fn letter_before(&self, at: usize) -> Self::Letter;

    #[inline]
    fn as_bytes(&self) -> &[u8] {
        self.as_ref()
    }

    /// `bytes` as a word, or else as much of them as is UTF-8.
    #[inline]
    fn checked(bytes: &[u8]) -> Result<&Self, &str> {
        let valid = |_| bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        Self::from_bytes(bytes)
            .map_or_else(|| str::from_utf8(bytes).map(Self::from_text).map_err(valid), Ok)
    }

    /// Whether `at` lies inside a letter.
    #[inline]
    fn splits_letter(&self, at: usize) -> bool {
        Self::IS_TEXT && self.as_bytes().get(at).is_some_and(|&byte| byte.cast_signed() < -0x40)
    }

    /// The last position that is not after `at`.
    #[inline]
    fn floor(&self, mut at: usize) -> usize {
        while self.splits_letter(at) {
            at = at.wrapping_sub(1);
        }
        at
    }

    /// The first position that is not before `at`.
    #[inline]
    fn ceil(&self, mut at: usize) -> usize {
        while self.splits_letter(at) {
            at = at.wrapping_add(1);
        }
        at
    }
}

impl Letters for [u8] {
    type Letter = u8;
    const IS_TEXT: bool = false;

    #[inline]
    fn from_text(text: &str) -> &Self {
        text.as_bytes()
    }

    #[inline]
    fn from_bytes(bytes: &[u8]) -> Option<&Self> {
        Some(bytes)
    }

    #[inline]
    fn as_other<W: Letters + ?Sized>(&self) -> Option<&W> {
        W::checked(self).ok()
    }

    #[inline]
    fn after(&self, at: usize) -> &Self {
        self.get(at..).unwrap_or_default()
    }

    #[inline]
    fn between(&self, from: usize, to: usize) -> &Self {
        self.get(from..to).unwrap_or_default()
    }

    #[inline]
    fn letter_after(&self, at: usize) -> u8 {
        self.get(at).copied().unwrap_or(0)
    }

    #[inline]
    fn letter_before(&self, at: usize) -> u8 {
        self.letter_after(at.wrapping_sub(1))
    }
}

impl Letters for str {
    type Letter = char;
    const IS_TEXT: bool = true;

    #[inline]
    fn from_text(text: &str) -> &Self {
        text
    }

    #[inline]
    fn from_bytes(_: &[u8]) -> Option<&Self> {
        None
    }

    #[inline]
    fn as_other<W: Letters + ?Sized>(&self) -> Option<&W> {
        Some(W::from_text(self))
    }

    #[inline]
    fn after(&self, at: usize) -> &Self {
        self.get(at..).unwrap_or_default()
    }

    #[inline]
    fn between(&self, from: usize, to: usize) -> &Self {
        self.get(from..to).unwrap_or_default()
    }

    // rustc takes the later states of an automaton for cold, and would call this even for ASCII.
    #[inline(always)]
    fn letter_after(&self, at: usize) -> char {
        match self.as_bytes().letter_after(at) {
            ascii @ ..0x80 => ascii.into(),
            _ => decode_after(self, at),
        }
    }

    #[inline(always)]
    fn letter_before(&self, at: usize) -> char {
        match self.as_bytes().letter_before(at) {
            ascii @ ..0x80 => ascii.into(),
            _ => decode_before(self, at),
        }
    }
}

#[inline]
fn decode_after(text: &str, at: usize) -> char {
    text.get(at..).and_then(|rest| rest.chars().next()).unwrap_or('\0')
}

#[inline]
fn decode_before(text: &str, at: usize) -> char {
    text.get(..at).and_then(|rest| rest.chars().next_back()).unwrap_or('\0')
}
