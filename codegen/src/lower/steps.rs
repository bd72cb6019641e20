//! Fused stages. A table is written as the runtime's `stepper.rs` reads it.

use std::rc::Rc;

use super::Lowering;
use super::byte_steps::byte_steps;
use crate::algebra::Error;
use crate::alphabet::Ranges;
use crate::ir::{Blame, Op, Span, Stepper, Symbols, Value};
use crate::plan::{Fused, Neighbours, Sequential, Shape};

const CELL: usize = 16;

/// The longest output that lies in its cell.
const SHORT: usize = 8;

// The kinds of cell.
const LONG: u8 = 1;
const REJECT: u8 = 2;

impl Lowering<'_, '_> {
    pub(super) fn fused(&mut self, fused: &Fused, mut span: Span) -> Result<(), Error> {
        if !fused.is_exact && matches!(span.blame, Blame::Head) {
            span.blame = Blame::At(span.low);
        }
        let (function, stepper) = match &fused.shape {
            Shape::Scans(machine) => return self.machine(machine, span),
            Shape::Table(function, columns, vectors) => {
                (function, encode(function, columns, vectors.clone()))
            }
        };
        self.item.states += function.states.len();
        self.item.transitions += stepper.cells.len() / CELL;
        self.literal(&function.bytes(&function.opening, None));
        let code = &mut self.code;
        let progress @ [at, state] =
            [Value::Slot(span.low), Value::Constant(0)].map(|value| code.define(value));
        code.push(Op::Steps {
            tape: span.tape,
            progress,
            to: span.high,
            stepper: Rc::new(stepper),
        });
        let (accepted, done) = (code.define(Value::Constant(0)), code.label());
        code.if_equal(state, accepted, done);
        code.finish(span.blame.reject(at));
        code.enter(done);
        Ok(())
    }
}

/// Column 0 is for the letters that cannot be there, and the last for the end.
fn encode(
    function: &Sequential,
    letters: &[Ranges],
    mut neighbours: Option<Neighbours>,
) -> Stepper {
    let (columns, mut long, mut growth) = (letters.len() + 2, Vec::new(), 1);
    let row = |state: usize| state * columns * CELL;
    let mut cell = |fixed: &[u8], shift: Option<u8>, next: usize| {
        let mut cell = [0; CELL];
        if fixed.len() <= SHORT {
            cell[..fixed.len()].copy_from_slice(fixed);
            growth = growth.max(fixed.len() + usize::from(shift.is_some()));
        } else {
            cell[..4].copy_from_slice(&(long.len() as u32).to_le_bytes());
            long.extend_from_slice(fixed);
            cell[15] = LONG;
        }
        cell[8..12].copy_from_slice(&(row(next) as u32).to_le_bytes());
        (cell[12], cell[13], cell[14]) =
            (fixed.len() as u8, shift.map_or(0, |_| u8::MAX), shift.unwrap_or(0));
        cell
    };
    let mut rejecting = [0; CELL];
    rejecting[15] = REJECT;
    let samples: Vec<_> = letters.iter().filter_map(Ranges::first).collect();
    let mut cells = vec![rejecting; function.states.len() * columns];
    for (state, cells) in function.states.iter().zip(cells.chunks_mut(columns)) {
        for arm in &state.arms {
            for index in arm.letters.indices_in(&samples) {
                let shift =
                    arm.writes.last().and_then(|last| function.shift(last, &letters[index]));
                let fixed = &arm.writes[..arm.writes.len() - usize::from(shift.is_some())];
                cells[1 + index] =
                    cell(&function.bytes(fixed, Some(samples[index])), shift, arm.next);
            }
        }
        if let Some(ending) = &state.ending {
            cells[columns - 1] = cell(&function.bytes(ending, None), None, 0);
        }
    }
    neighbours.iter_mut().for_each(|neighbours| neighbours.states = neighbours.states.map(row));
    let (bytewise, widest) = byte_steps(function, row).unzip();
    let growth = growth.max(widest.unwrap_or(1));
    Stepper {
        symbols: Symbols::new(function.reads, letters, 1),
        cells: cells.into_flattened(),
        columns,
        long,
        growth,
        bytewise,
        neighbours,
    }
}
