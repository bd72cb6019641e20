//! `lowercase`. It goes letter by letter, but for the capital sigma, which has a final form.

use super::Lowering;
use crate::alphabet::{Ranges, SIGMA_CONTEXT};
use crate::ir::Direction::{Backward, Forward};
use crate::ir::{Rule, Span, Value};

impl Lowering<'_, '_> {
    pub(super) fn lowercase(&mut self, span: Span) {
        let ([ignorable, cased], tape) = (&*SIGMA_CONTEXT, span.tape);
        let (from, sigma, beside) =
            (self.code.define(Value::Slot(span.low)), self.code.slot(), self.code.slot());
        let [done, medial, last] = [(); 3].map(|()| self.code.label());
        let top = self.code.loop_top();
        self.code.scan_to(sigma, span, from, &Ranges::single('Σ'.into()));
        self.span(Span { low: from, high: sigma, ..span }, Rule::Lowercase);
        self.code.if_equal(sigma, span.high, done);
        self.code.set(from, Value::Step { tape, from: sigma, direction: Forward });
        // It is final after a letter that has case, unless one follows too.
        for (from, direction, without_case) in [(sigma, Backward, medial), (from, Forward, last)] {
            let limit = span.edge(direction);
            self.code.set(
                beside,
                Value::Scan { tape, from, limit, direction, over: ignorable.clone(), memo: None },
            );
            self.code.if_equal(beside, limit, without_case);
            self.code.unless_letter(tape, beside, direction, cased, without_case);
        }
        self.code.goto(medial);
        for (label, form) in [(medial, "σ"), (last, "ς")] {
            self.code.enter(label);
            self.literal(form.as_bytes());
            self.code.goto(top);
        }
        self.code.enter(done);
    }
}
