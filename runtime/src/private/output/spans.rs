//! The out-of-line loops that copy or map a *span*, a range of the input, to a cursor.
//!
//! They cut the span to the room that is left, and near its end go letter by letter. None is inlined into generated
//! code: a span pays for its call, and all the machines of a crate share one copy of each kernel.

use core::ops::Range;

use super::{Cursor, Full};
use crate::Word;
use crate::private::kernel::{Job, Rule, Simd};
use crate::private::letters::Letters;
use crate::private::tape::{Tape, View};

/// Where the cursor has got to, and whether all was written.
type WriteResult = (*mut u8, Result<(), Full>);

/// The part of `view` between two positions of its tape, if that is one or more whole letters.
#[inline(always)]
pub(super) fn letters_between<W: Word + ?Sized>(
    view: &View<'_, W>,
    low: usize,
    high: usize,
) -> Option<Range<usize>> {
    let start = low.saturating_sub(view.base);
    let end = high.saturating_sub(view.base).min(view.length).min(view.word.as_bytes().len());
    (start < end && !view.word.splits_letter(start) && !view.word.splits_letter(end))
        .then_some(start..end)
}

#[inline(never)]
pub(super) fn wide_char<W: Word + ?Sized>(mut cursor: Cursor<'_, W>, value: u32) -> WriteResult {
    let character = char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER);
    // Each length has its own arm, so that its copy is a store and not a call.
    let result = match *character.encode_utf8(&mut [0; 4]).as_bytes() {
        [a, b] => cursor.put(&[a, b]),
        [a, b, c] => cursor.put(&[a, b, c]),
        ref bytes => cursor.put(bytes),
    };
    (cursor.at, result)
}

/// The letters of the tape must be letters of `W`.
#[inline(never)]
pub(super) fn copy<T: Tape, W: Word + ?Sized>(
    mut cursor: Cursor<'_, W>,
    mut tape: T,
    mut from: usize,
    to: usize,
) -> WriteResult {
    loop {
        let view = tape.view_after(from);
        let Some(span) = letters_between(&view, from, to) else { return (cursor.at, Ok(())) };
        let View { word, base, .. } = view;
        let most = if cursor.room.is_eager { cursor.room.left(cursor.at) } else { usize::MAX };
        let end = word.floor(span.start + span.len().min(most)).max(word.ceil(span.start + 1));
        if cursor.put(&word.as_bytes()[span.start..end]).is_err() {
            return (cursor.at, Err(Full(base + span.start)));
        }
        from = base + end;
    }
}

#[inline(always)]
pub(super) fn apply<T: Tape, W: Word + ?Sized, R: Rule<T::Word, W>, const BACKWARD: bool>(
    cursor: Cursor<'_, W>,
    tape: T,
    from: usize,
    to: usize,
    rule: &R,
) -> WriteResult {
    tape.simd().enter(Apply::<T, W, R, BACKWARD> { cursor, tape, from, to, rule })
}

struct Apply<'a, 'r, T, W: ?Sized, R, const BACKWARD: bool> {
    cursor: Cursor<'a, W>,
    tape: T,
    from: usize,
    to: usize,
    rule: &'r R,
}

impl<T: Tape, W: Word + ?Sized, R: Rule<T::Word, W>, const BACKWARD: bool> Job
    for Apply<'_, '_, T, W, R, BACKWARD>
{
    type Result = WriteResult;

    #[inline(always)]
    fn run<V: Simd>(self, simd: V) -> WriteResult {
        let Self { mut cursor, mut tape, mut from, to, rule } = self;
        while from != to {
            let (view, low, high) = match BACKWARD {
                false => (tape.view_after(from), from, to),
                true => (tape.view_before(from), to, from),
            };
            let Some(Range { mut start, mut end }) = letters_between(&view, low, high) else {
                break;
            };
            let (word, left) = (view.word, cursor.room.left(cursor.at));
            if (end - start).saturating_mul(rule.growth()) > left {
                let (whole, most) = (start..end, left / rule.growth());
                if BACKWARD {
                    start = word.ceil(end - most)
                } else {
                    end = word.floor(start + most)
                }
                if start == end {
                    // Lent, the cursor stays in registers. Copied to the stack, it would wait for its caller's stores.
                    let (reached, took_all) = cursor.lend(|mut cursor| {
                        let result = write_letterwise(&mut cursor, word, whole, BACKWARD, rule);
                        (cursor.at, result)
                    });
                    from = view.base + reached;
                    if took_all { continue } else { return (cursor.at, Err(Full(from))) }
                }
            }
            // SAFETY: the span is whole letters, not empty, and its greatest output fits.
            (cursor.at, from) = unsafe {
                match BACKWARD {
                    false => (rule.forward(simd, word, start, end, cursor.at), view.base + end),
                    true => (rule.backward(simd, word, start, end, cursor.at), view.base + start),
                }
            };
        }
        (cursor.at, Ok(()))
    }
}

/// Writes letters of `word[span]` one by one until a kernel has room again. Returns how far it got,
/// and whether the sink took all that it was given.
#[cold]
#[inline(never)]
fn write_letterwise<I: Word + ?Sized, W: Word + ?Sized>(
    cursor: &mut Cursor<'_, W>,
    word: &I,
    span: Range<usize>,
    backward: bool,
    rule: &impl Rule<I, W>,
) -> (usize, bool) {
    let (mut at, goal) = if backward { (span.end, span.start) } else { (span.start, span.end) };
    loop {
        let next = if backward { word.floor(at - 1) } else { word.ceil(at + 1) };
        let (output, length) = rule.letter(&word.as_bytes()[at.min(next)..at.max(next)]);
        if cursor.put(&output[..length]).is_err() {
            return (at, false);
        }
        at = next;
        if at == goal || cursor.room.left(cursor.at) >= 4 * rule.growth() {
            return (at, true);
        }
    }
}
