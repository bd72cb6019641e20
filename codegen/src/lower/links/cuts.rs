//! `lines`, `each` and `chunks` as links. They hold back the piece that has not ended.

use super::Open;
use crate::algebra::Error;
use crate::alphabet::Ranges;
use crate::expr::{Cut, Expr};
use crate::ir::Direction::{Backward, Forward};
use crate::ir::{Carried, Span, Value};
use crate::lower::Lowering;
use crate::lower::pieces::BETWEEN;

impl Lowering<'_, '_> {
    pub(super) fn open_pieces(
        &mut self,
        cut: &Cut,
        plan: &Expr,
        span: Span,
        open: Open,
    ) -> Result<(), Error> {
        let (separators, tape) = match cut {
            Cut::Chunks(count) => return self.open_chunks(*count, plan, span, open),
            Cut::Fields(separators) => (separators.clone(), span.tape),
            _ => (Ranges::single(b'\n'.into()), span.tape.bytes()),
        };
        // The pieces up to the last separator are an input of their own.
        let [end, next] = [(); 2].map(|()| self.code.define(Value::Slot(span.high)));
        let (searched, whole) = (self.code.define(Value::Slot(open.from)), self.code.label());
        self.code.assign(open.from, span.high);
        self.if_flag(Carried::IsLast, true, whole);
        let over = tape.letters.values().subtract(&separators);
        if !over.is_empty() {
            let (from, limit) = (span.high, searched);
            self.code.set(
                next,
                Value::Scan { tape, from, limit, direction: Backward, over, memo: None },
            );
        }
        self.code.if_equal(next, searched, open.pause);
        let is_fields = matches!(cut, Cut::Fields(_));
        let before = Value::Step { tape, from: next, direction: Backward };
        self.code.set(end, if is_fields { before } else { Value::Slot(next) });
        self.code.fall_into(whole);
        self.expr(plan, Span { low: open.written, high: end, ..span })?;
        self.code.assign(open.written, next);
        if is_fields {
            self.code.if_equal(end, next, open.pause);
            self.operand(plan, BETWEEN, Span { low: end, high: next, ..span })?;
        }
        Ok(())
    }

    /// The state is 1 after a chunk, until a letter shows that another follows.
    fn open_chunks(
        &mut self,
        count: usize,
        plan: &Expr,
        span: Span,
        open: Open,
    ) -> Result<(), Error> {
        let (Open { written, state, pause, .. }, tape) = (open, span.tape.narrowed(&self.letters));
        let skip = |count| Value::Skip {
            tape,
            from: written,
            limit: span.high,
            direction: Forward,
            count,
        };
        let (zero, end) = (self.code.define(Value::Constant(0)), self.code.slot());
        let [joined, at_end, whole] = [(); 3].map(|()| self.code.label());
        let top = self.code.loop_top();
        self.code.if_equal(written, span.high, pause);
        self.code.if_equal(state, zero, joined);
        self.operand(plan, BETWEEN, Span { high: span.low, ..span })?;
        self.code.assign(state, zero);
        self.code.fall_into(joined);
        self.code.set(end, skip(count));
        self.if_cut_short(end, span, at_end);
        self.code.goto(whole);

        self.code.enter(at_end);
        let last = self.code.define(skip(count - 1));
        self.code.if_equal(last, span.high, pause);
        self.code.fall_into(whole);
        self.piece(plan, Span { low: written, high: end, ..span })?;
        self.code.set(state, Value::Constant(1));
        self.reach(open, end);
        self.code.goto(top);
        let nowhere = self.code.label();
        self.code.enter(nowhere);
        Ok(())
    }
}
