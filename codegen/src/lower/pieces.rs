//! `lines`, `each`, `prefixes`, `suffixes`, `windows` and `chunks`.

use super::Lowering;
use crate::algebra::Error;
use crate::alphabet::Ranges;
use crate::expr::{Cut, Expr, Kind};
use crate::ir::Direction::{Backward, Forward};
use crate::ir::{Label, RegionKind, Slot, Span, Value};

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
        let step = |from| Value::Step { tape, from, direction: Forward };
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
                self.advance(piece.high, *size, span, done);
                let top = self.code.loop_top();
                self.piece(plan, piece)?;
                self.code.if_equal(piece.high, span.high, done);
                self.operand(plan, BETWEEN, nothing)?;
                [piece.low, piece.high].into_iter().for_each(|end| self.code.set(end, step(end)));
                self.code.goto(top);
            }
            Cut::Chunks(count) => {
                code.if_equal(span.low, span.high, done);
                let (top, tape) = (code.loop_top(), tape.narrowed(&self.letters));
                let (from, limit) = (piece.low, span.high);
                code.set(
                    piece.high,
                    Value::Skip { tape, from, limit, direction: Forward, count: *count },
                );
                self.piece(plan, piece)?;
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
        self.operand(plan, BODY, piece)?;
        self.code.region(first, RegionKind::Piece);
        Ok(())
    }

    /// Moves `head` over `count` letters of `span`, or goes to `too_short`.
    fn advance(&mut self, head: Slot, count: usize, span: Span, too_short: Label) {
        let code = &mut self.code;
        let (taken, wanted, there) =
            (code.define(Value::Constant(0)), code.define(Value::Constant(count)), code.label());
        let top = code.loop_top();
        code.if_equal(taken, wanted, there);
        code.if_equal(head, span.high, too_short);
        code.set(head, Value::Step { tape: span.tape, from: head, direction: Forward });
        code.set(taken, Value::Increment(taken));
        code.goto(top);
        code.enter(there);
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
