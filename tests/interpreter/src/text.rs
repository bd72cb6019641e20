//! The strings that a program reads, and how the runtime's kernels see them.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;
use std::string::FromUtf8Error;

use revpeb::__private::{Simd, Tape, View};
use revpeb::Word;
use revpeb_codegen::__private::ir::Direction;
use revpeb_codegen::alphabet::Alphabet;

/// `str` or `[u8]`.
pub(crate) trait Text: Word + 'static {
    /// Panics unless `bytes` are one.
    fn of(bytes: &[u8]) -> &Self;
    fn within(stored: &Stored) -> &Self;
    fn part(&self, range: Range<usize>) -> &Self;
    fn boundary_before(&self, at: usize) -> usize;
}

impl Text for str {
    fn of(bytes: &[u8]) -> &Self {
        str::from_utf8(bytes).expect("text is UTF-8")
    }

    fn within(stored: &Stored) -> &Self {
        stored.0.as_ref().expect("text is UTF-8")
    }

    fn part(&self, range: Range<usize>) -> &Self {
        &self[range]
    }

    fn boundary_before(&self, at: usize) -> usize {
        self.floor_char_boundary(at)
    }
}

impl Text for [u8] {
    fn of(bytes: &[u8]) -> &Self {
        bytes
    }

    fn within(stored: &Stored) -> &Self {
        stored.0.as_ref().map_or_else(|fault| fault.as_bytes(), String::as_bytes)
    }

    fn part(&self, range: Range<usize>) -> &Self {
        &self[range]
    }

    fn boundary_before(&self, at: usize) -> usize {
        at.min(self.len())
    }
}

/// Bytes that have been checked for being text.
pub(crate) struct Stored(Result<String, FromUtf8Error>);

impl Stored {
    pub(crate) fn new(bytes: Vec<u8>) -> Rc<Self> {
        Rc::new(Self(String::from_utf8(bytes)))
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        Text::within(self)
    }
}

impl Default for Stored {
    fn default() -> Self {
        Self(Ok(String::new()))
    }
}

/// A tape's contents, and how they are read.
#[derive(Clone, Copy)]
pub(crate) struct Contents<'a> {
    pub(crate) stored: &'a Stored,
    pub(crate) letters: Alphabet,
    /// For a stream, the bytes of its windows.
    pub(crate) window: Option<usize>,
    /// The most bytes of a view that a kernel gets.
    pub(crate) view: usize,
}

impl Contents<'_> {
    /// A stream calls its end `usize::MAX`, and has no other name for it.
    pub(crate) fn offset(self, position: usize) -> usize {
        let offset = position.min(self.stored.bytes().len());
        assert_eq!(self.position(offset), position, "a position lies on its tape");
        offset
    }

    pub(crate) fn position(self, offset: usize) -> usize {
        if self.window.is_some() && offset >= self.stored.bytes().len() {
            usize::MAX
        } else {
            offset
        }
    }

    /// The letter beside `at`, which must be there, and the position past it.
    pub(crate) fn step(self, at: usize, direction: Direction) -> (u32, usize) {
        let is_inside = |at: usize| {
            self.letters == Alphabet::Char
                && matches!(self.stored.bytes().get(at), Some(0x80..0xc0))
        };
        let at = self.offset(at);
        let next = match direction {
            Direction::Forward => {
                (at + 1..=self.stored.bytes().len()).find(|&next| !is_inside(next))
            }
            Direction::Backward => (0..at).rfind(|&next| !is_inside(next)),
        };
        let next = next.expect("there is a letter");
        let letter = &self.stored.bytes()[at.min(next)..at.max(next)];
        let value = match self.letters {
            Alphabet::Char => str::of(letter).chars().next().unwrap().into(),
            _ => letter[0].into(),
        };
        (value, self.position(next))
    }
}

thread_local! {
    /// How many views the kernels have asked for. Where views are small, that tells how much they have read.
    pub(crate) static VIEWS: Cell<u64> = const { Cell::new(0) };
}

/// A tape that shows a stream a window at a time, as a chain does, and any other string whole.
#[derive(Clone, Copy)]
pub(crate) struct Windows<'a, V, W: ?Sized> {
    pub(crate) simd: V,
    pub(crate) word: &'a W,
    pub(crate) is_stream: bool,
    pub(crate) view: usize,
}

impl<V: Simd, W: Text + ?Sized> Tape for Windows<'_, V, W> {
    type Word = W;
    type Simd = V;
    const IS_WHOLE: bool = false;

    fn simd(&self) -> V {
        self.simd
    }

    fn view_after(&mut self, at: usize) -> View<'_, W> {
        VIEWS.set(VIEWS.get() + 1);
        let (word, length) = (self.word, self.word.as_ref().len());
        if at >= length {
            return View { word: word.part(0..0), base: at, length: 0 };
        }
        let size = self.view.min(length).max(4);
        let start = |number: usize| word.boundary_before(number * size);
        let number = at / size + usize::from(start(at / size + 1) <= at);
        let (base, end) = (start(number), start(number + 1));
        View { word: word.part(base..end), base, length: end - base }
    }

    fn view_before(&mut self, at: usize) -> View<'_, W> {
        self.view_after(at.min(self.word.as_ref().len()).wrapping_sub(1))
    }

    fn settle(&mut self, at: usize) -> usize {
        if self.is_stream && at >= self.word.as_ref().len() { usize::MAX } else { at }
    }
}
