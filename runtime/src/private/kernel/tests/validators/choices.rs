//! Bytes, read as a row of choices.

/// Once the bytes are used up, every choice is the first.
#[derive(Default)]
pub(super) struct Choices(pub(super) std::vec::IntoIter<u8>);

impl Choices {
    pub(super) fn byte(&mut self) -> u8 {
        self.0.next().unwrap_or(0)
    }

    pub(super) fn bytes<const N: usize>(&mut self) -> [u8; N] {
        core::array::from_fn(|_| self.byte())
    }

    /// `count` is at most 65,536.
    pub(super) fn below(&mut self, count: usize) -> usize {
        let high = if count > 256 { self.byte() } else { 0 };
        usize::from(u16::from_be_bytes([high, self.byte()])) % count
    }

    pub(super) fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    pub(super) fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// A few bytes for an output, which are seldom anything but text.
    pub(super) fn word(&mut self) -> &'static [u8] {
        match self.one_in(24) {
            true => self.broken_text(),
            false => self.pick(&["", "a", "", "b", "ab", "é", "€"]).as_bytes(),
        }
    }

    pub(super) fn broken_text(&mut self) -> &'static [u8] {
        self.pick::<&[u8]>(&[b"\xc3", b"\xa9", b"a\xe2\x82", b"abcdefgh\xc3"])
    }

    /// Now and then changes a few bytes.
    pub(super) fn mutate(&mut self, bytes: &mut [u8]) {
        while !bytes.is_empty() && self.one_in(5) {
            let (at, any) = (self.below(bytes.len()), self.byte());
            bytes[at] = self.pick(&[any, any % 16, bytes[at] ^ 1 << (any % 8)]);
        }
    }
}
