//! Lowers the *cuts*, which split a span into pieces: `lines`, `each`, `prefixes`, `suffixes`, `windows` and `chunks`.
//!
//! Each is a loop that moves two slots from piece to piece. It runs one operand on each piece, and the other between
//! pieces.

use std::rc::Rc;

use super::{Lowering, Mode, SHORT_COPY_BYTES};
use crate::algebra::Error;
use crate::alphabet::Ranges;
use crate::expr::{Count, Cut, Expr, Kind};
use crate::ir::Direction::{Backward, Forward};
use crate::ir::{Gather, Label, Op, RegionKind, Slot, Span, Value};
use crate::plan::template::{Template, fixed, template};

/// The operands.
const BODY: usize = 0;
pub(super) const BETWEEN: usize = 1;

impl Lowering<'_, '_> {
    pub(super) fn pieces(&mut self, cut: &Cut, plan: &Expr, span: Span) -> Result<(), Error> {
        let (code, tape) = (&mut self.code, span.tape);
        let piece = Span {
            low: code.define(Value::Slot(span.low)),
            high: code.define(Value::Slot(span.low)),
            ..span
        };
        let (done, nothing) = (code.label(), Span { high: span.low, ..span });
        match cut {
            Cut::Lines => self.lines(plan, span, piece, done)?,
            Cut::Fields(separators) => {
                let top = code.loop_top();
                code.scan_to(piece.high, span, piece.low, separators);
                self.piece(plan, piece)?;
                self.code.if_equal(piece.high, span.high, done);
                self.code.set(
                    piece.low,
                    Value::Step {
                        tape: tape.narrowed(separators),
                        from: piece.high,
                        direction: Forward,
                    },
                );
                match separators
                    .only()
                    .filter(|_| matches!(plan.operands[BETWEEN].kind, Kind::Input))
                {
                    Some(only) => self.literal(&tape.letters.encode([only])),
                    None => self.operand(
                        plan,
                        BETWEEN,
                        Span { low: piece.high, high: piece.low, ..span },
                    )?,
                }
                self.code.goto(top);
            }
            Cut::Prefixes(at) => {
                code.if_equal(span.low, span.high, done);
                let top = code.loop_top();
                // One byte will do, as a scan for ASCII cannot stop inside a character.
                code.set(
                    piece.high,
                    Value::Step { tape: tape.narrowed(at), from: piece.high, direction: Forward },
                );
                code.scan_to(piece.high, span, piece.high, at);
                self.piece(plan, piece)?;
                self.code.if_equal(piece.high, span.high, done);
                self.operand(plan, BETWEEN, nothing)?;
                self.code.goto(top);
            }
            Cut::Suffixes(at) => {
                code.if_equal(span.low, span.high, done);
                let top = code.loop_top();
                self.piece(plan, Span { high: span.high, ..piece })?;
                self.code.scan_to(piece.low, span, piece.low, at);
                self.code.if_equal(piece.low, span.high, done);
                self.code.set(
                    piece.low,
                    Value::Step { tape: tape.narrowed(at), from: piece.low, direction: Forward },
                );
                self.code.if_equal(piece.low, span.high, done);
                self.operand(plan, BETWEEN, nothing)?;
                self.code.goto(top);
            }
            Cut::Windows(size) => {
                let count = self.nonzero(*size, span);
                self.code.if_equal(span.low, span.high, done);
                self.gather(plan, span, piece.low, (*size, true));
                let fewer = self.code.define(Value::Decrement(count));
                self.skip_letters(
                    piece.high,
                    span,
                    piece.low,
                    size.fixed().map(|size| size - 1).ok_or(fewer),
                );
                self.code.if_equal(piece.high, span.high, done);
                let top = self.code.loop_top();
                self.skip_letters(piece.high, span, piece.high, Ok(1));
                self.piece(plan, self.at_most(*size, piece))?;
                self.code.if_equal(piece.high, span.high, done);
                self.operand(plan, BETWEEN, nothing)?;
                self.skip_letters(piece.low, span, piece.low, Ok(1));
                self.code.goto(top);
            }
            Cut::Chunks(size) => {
                let count = self.nonzero(*size, span);
                self.code.if_equal(span.low, span.high, done);
                self.gather(plan, span, piece.low, (*size, false));
                let top = self.code.loop_top();
                self.skip_letters(piece.high, span, piece.low, size.fixed().ok_or(count));
                self.piece(plan, self.at_most(*size, piece))?;
                self.code.if_equal(piece.high, span.high, done);
                self.operand(plan, BETWEEN, nothing)?;
                self.code.assign(piece.low, piece.high);
                self.code.goto(top);
            }
        }
        self.code.enter(done);
        Ok(())
    }

    pub(super) fn piece(&mut self, plan: &Expr, piece: Span) -> Result<(), Error> {
        let first = self.code.loop_top();
        self.operand(plan, BODY, Span { origin: piece.low, ..piece })?;
        self.code.region(first, RegionKind::Piece);
        Ok(())
    }

    /// If short pieces are only copied and joined, writes those that vectors can take, and moves `at` past them.
    fn gather(&mut self, plan: &Expr, span: Span, at: Slot, (size, is_sliding): (Count, bool)) {
        let between = &plan.operands[BETWEEN];
        let join =
            if let Kind::Input = between.kind { Some(Vec::new()) } else { template(between) };
        let may_suit = |join: &Template| {
            let bytes = fixed(join).unwrap_or_default();
            bytes.is_ascii()
                && size.fixed().unwrap_or(1).saturating_add(bytes.len()) <= SHORT_COPY_BYTES
        };
        if let Some(join) = join.filter(may_suit)
            && matches!(plan.operands[BODY].kind, Kind::Input)
            && self.mode != Mode::Replayed
        {
            let pieces = Rc::new(Gather { size, is_sliding, join });
            self.code.push(Op::Gather { tape: span.tape, at, limit: span.high, pieces });
        }
    }

    /// The fewest and the most bytes that a letter of `span` has.
    fn widths(&self, span: Span) -> [usize; 2] {
        let width = |letter: Option<u32>| span.tape.letters.encode(letter).len().max(1);
        [self.letters.first(), self.letters.last()].map(width)
    }

    /// `piece`, which has at most `count` letters.
    fn at_most(&self, count: Count, piece: Span) -> Span {
        let Count::Fixed(count) = count else { return piece };
        let longest = count.saturating_mul(self.widths(piece)[1]);
        Span { longest: Some(longest.min(piece.longest.unwrap_or(longest))), ..piece }
    }

    /// Sets `head` to the place `count` letters after `from`, or to the end of `span`, which is not at `from`.
    /// A count that is not known yet is in a slot.
    pub(super) fn skip_letters(
        &mut self,
        head: Slot,
        span: Span,
        from: Slot,
        count: Result<usize, Slot>,
    ) {
        let (Span { tape, high: limit, .. }, direction) = (span, Forward);
        let count = match count {
            Ok(count) => count,
            Err(count) => {
                let tape = tape.narrowed(&self.letters);
                return self.code.set(head, Value::SkipBy { tape, from, limit, count });
            }
        };
        let value = match self.widths(span) {
            [_, 1] if count == 1 => Value::Step { tape: tape.bytes(), from, direction },
            // The bytes must fit the `usize` of any target, as the letters do.
            [width, widest] if width == widest && count <= u32::MAX as usize / width => {
                Value::Skip { tape: tape.bytes(), from, limit, direction, count: count * width }
            }
            _ if count == 1 => Value::Step { tape, from, direction },
            _ => Value::Skip { tape, from, limit, direction, count },
        };
        self.code.set(head, value);
    }

    fn lines(&mut self, plan: &Expr, span: Span, line: Span, done: Label) -> Result<(), Error> {
        let (bytes, code) = (span.tape.bytes(), &mut self.code);
        let (newline, content, bare_newline) = (code.slot(), code.label(), code.label());
        let top = code.loop_top();
        code.if_equal(line.low, span.high, done);
        code.scan_to(
            newline,
            Span { tape: bytes, ..span },
            line.low,
            &Ranges::single(b'\n'.into()),
        );
        code.assign(line.high, newline);
        code.if_equal(newline, span.high, content);
        code.if_equal(newline, line.low, content);
        code.unless_letter(bytes, newline, Backward, &Ranges::single(b'\r'.into()), content);
        code.set(line.high, Value::Step { tape: bytes, from: newline, direction: Backward });
        code.fall_into(content);
        self.piece(plan, line)?;
        self.code.if_equal(newline, span.high, done);
        self.code.set(line.low, Value::Step { tape: bytes, from: newline, direction: Forward });
        if matches!(plan.operands[BETWEEN].kind, Kind::Input) {
            self.code.if_equal(newline, line.high, bare_newline);
            self.literal(b"\r");
            self.code.fall_into(bare_newline);
            self.literal(b"\n");
        } else {
            self.operand(plan, BETWEEN, Span { low: line.high, high: line.low, ..span })?;
        }
        self.code.goto(top);
        Ok(())
    }
}
