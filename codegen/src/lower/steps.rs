//! Fused stages. A table is written as the runtime's `stepper.rs` reads it.

use std::rc::Rc;

use super::Lowering;
use super::byte_steps::byte_steps;
use super::interleave::interleave;
use super::intervals::intervals;
use super::links::Open;
use crate::algebra::Error;
use crate::algebra::digits::Code;
use crate::alphabet::{Alphabet, Ranges};
use crate::expr::Expr;
use crate::ir::{Blame, Carried, Op, Span, Stepper, Steps, Symbols, Value};
use crate::machine::Machine;
use crate::plan::{Fused, Sequential, Shape, Shortcut, State, one_way};

const CELL: usize = 16;

/// The longest output that lies in its cell.
const SHORT: usize = 8;

/// Beside the length of the output: the letter follows it.
const COPIES: u8 = 0x80;

/// In bytes. On a microcontroller, a larger table gives way to a slower one that has a quarter of its size.
const LARGE_ON_A_DEVICE: usize = 4096;

impl Lowering<'_, '_> {
    pub(super) fn fused(
        &mut self,
        fused: &Fused,
        mut span: Span,
        open: Option<Open>,
    ) -> Result<(), Error> {
        if !fused.is_exact && matches!(span.blame, Blame::Head) {
            span.blame = Blame::At(span.low);
        }
        let (function, steps) = match &fused.shape {
            Shape::Scans(machine) => return self.scans(machine, span, open),
            Shape::Digits(code @ Code::Decode { .. }, None)
                if self.code.program.output == Alphabet::Char =>
            {
                return self.scans(&code.machine(), span, open);
            }
            Shape::Digits(code, spelling) => {
                let steps = match *spelling {
                    Some(spelling) => Steps::SpelledDigits(code.clone(), spelling),
                    None => Steps::Digits(code.clone()),
                };
                self.steps(steps, Span { tape: span.tape.bytes(), ..span }, open);
                return Ok(());
            }
            // Bytes that become text are ASCII. If this table does not show that, the runtime would not take it.
            Shape::Table(function, ..)
                if function.writes == Alphabet::Byte
                    && self.code.program.output == Alphabet::Char
                    && !function.image().is_ascii() =>
            {
                return self.scans(&function.machine(), span, open);
            }
            Shape::Table(function, columns, shortcut) => {
                (function, self.as_data(function, columns, shortcut))
            }
        };
        self.item.states += function.states.len();
        self.item.transitions +=
            function.states.iter().map(|state| state.arms.len()).sum::<usize>();
        self.opening(&function.bytes(&function.opening, None), open.is_some());
        self.steps(steps, span, open);
        Ok(())
    }

    fn as_data(
        &self,
        function: &Sequential,
        columns: &[Ranges],
        shortcut: &Option<Shortcut>,
    ) -> Steps {
        if self.item.options.prefers_intervals
            && let Some(small) = intervals(function, columns)
        {
            return Steps::Intervals(small);
        }
        // The vectors for escapes copy any other byte, which a sink of text cannot take on trust.
        let recodes =
            (function.reads, self.code.program.output) == (Alphabet::Byte, Alphabet::Char);
        let is_usable =
            |shortcut: &Shortcut| !(recodes && matches!(shortcut, Shortcut::Escapes(_)));
        let stepper = encode(function, columns, shortcut.clone().filter(is_usable));
        let size = stepper.cells.len();
        let small = (size > LARGE_ON_A_DEVICE).then(|| intervals(function, columns)).flatten();
        Steps::Table(stepper.into(), small.filter(|small| 4 * small.cells.len() <= size))
    }

    fn scans(&mut self, machine: &Machine, span: Span, open: Option<Open>) -> Result<(), Error> {
        match open {
            Some(open) => {
                self.one_way(&one_way(&Expr::leaf(machine.clone()), &self.letters)?, span, open)
            }
            None => self.machine(machine, span),
        }
    }

    pub(super) fn steps(&mut self, steps: Steps, span: Span, open: Option<Open>) {
        let at = self.code.define(Value::Slot(span.low));
        let state = open.map_or_else(|| self.code.define(Value::Constant(0)), |open| open.state);
        let (Span { tape, high: to, .. }, is_open) = (span, open.is_some());
        self.code.push(Op::Steps {
            tape,
            progress: [at, state],
            to,
            steps: Rc::new(steps),
            is_open,
        });
        if !is_open {
            return self.code.reject_unless_zero(state, span.blame.reject(at));
        }
        let (rejected, done) = (self.code.label(), self.code.label());
        self.code.unless_equal(at, to, rejected);
        self.if_flag(Carried::IsLast, false, done);
        self.code.reject_unless_zero(state, span.blame.reject(at));
        self.code.goto(done);
        self.code.enter(rejected);
        self.code.finish(span.blame.reject(at));
        self.code.enter(done);
    }
}

/// Column 0 is for the letters that cannot be there, and the last for the end.
fn encode(function: &Sequential, letters: &[Ranges], mut shortcut: Option<Shortcut>) -> Stepper {
    let (columns, samples) =
        (letters.len() + 2, Vec::from_iter(letters.iter().filter_map(Ranges::first)));
    let cases = |state: &State| {
        let mut cases = Vec::new();
        for arm in &state.arms {
            for index in arm.letters.indices_in(&samples) {
                let (fixed, shift) = function.output(arm, &letters[index]);
                cases.push((1 + index, (fixed, shift, arm.next)));
            }
        }
        cases.extend(
            state
                .ending
                .iter()
                .map(|ending| (columns - 1, (function.bytes(ending, None), None, 0))),
        );
        cases
    };
    let order = depth_first(function);
    let rows: Vec<_> = order.iter().map(|&state| cases(&function.states[state])).collect();
    let ((placed, _), mut bases) = (interleave(&rows), vec![0; function.states.len()]);
    order.iter().zip(&placed).for_each(|(&state, &base)| bases[state] = base);
    let (row, mut empty) = (|state: usize| bases[state] * CELL, [0; CELL]);
    empty[14..].fill(u8::MAX);
    let (mut cells, mut long, mut growth) =
        (vec![empty; bases.iter().max().unwrap_or(&0) + columns], Vec::new(), 1);
    for (cases, base) in rows.iter().zip(&placed) {
        for (column, (fixed, shift, next)) in cases {
            let cell = &mut cells[base + column];
            if fixed.len() <= SHORT {
                cell[..fixed.len()].copy_from_slice(fixed);
                growth = growth.max(fixed.len() + usize::from(shift.is_some()));
            } else {
                cell[..4].copy_from_slice(&(long.len() as u32).to_le_bytes());
                long.extend_from_slice(fixed);
            }
            cell[8..12].copy_from_slice(&(row(*next) as u32).to_le_bytes());
            (cell[12], cell[13]) =
                (fixed.len() as u8 | shift.map_or(0, |_| COPIES), shift.unwrap_or(0));
            cell[14..].copy_from_slice(&(*column as u16).to_le_bytes());
        }
    }
    if let Some(Shortcut::Neighbours(neighbours)) = &mut shortcut {
        neighbours.states = neighbours.states.map(row);
    }
    let (bytewise, widest) = byte_steps(function, row).unzip();
    let growth = growth.max(widest.unwrap_or(1));
    Stepper {
        symbols: Symbols::new(function.reads, letters, 1),
        cells: cells.into_flattened(),
        columns,
        long,
        growth,
        bytewise,
        shortcut,
    }
}

/// The states in an order that keeps those of one word together, and so in few cache lines.
fn depth_first(function: &Sequential) -> Vec<usize> {
    let (mut order, mut seen, mut pending) =
        (Vec::new(), vec![false; function.states.len()], vec![0]);
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut seen[state], true) {
            order.push(state);
            pending.extend(function.states[state].arms.iter().map(|arm| arm.next));
        }
    }
    order
}
