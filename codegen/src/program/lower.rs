//! From a plan to a program. A line or a field is a pair of slots, on which the inner plan runs.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::automaton::Automaton;
use super::blocks::{self, Site};
use super::builder::{Builder, Span};
use super::{Direction, Error, Exit, Op, Options, Plan, Program, Rule, Tape, Value, recall, table};
use crate::algebra::Limit;
use crate::alphabet::Ranges;
use crate::expr::Expr;
use crate::machine::Machine;

/// In [`Options::code_states`], a sweep counts as this many states: its kernels are inlined.
const SWEEP_COST: usize = 2;

/// A state may fall into this many blocks, on average over the code budget.
const BLOCKS_PER_STATE: usize = 12;

/// In an item's limit, a block counts as this many states.
const BLOCK_COST: usize = 10;

struct Lowering {
    code: Builder,
    /// `code_states` counts down as machines become code.
    options: Options,
    limit: Limit,
}

pub(super) fn lower(
    expr: &Expr,
    plan: &Plan,
    options: Options,
    limit: Limit,
) -> Result<Program, Error> {
    let mut code = Builder::new(expr.output);
    let (low, high) = (code.define(Value::Zero), code.define(Value::InputEnd));
    let mut lowering = Lowering { code, options, limit };
    lowering.plan(plan, Span { tape: Tape { letters: expr.input }, low, high })?;
    lowering.code.finish(Exit::Accept);
    Ok(lowering.code.program)
}

impl Lowering {
    /// Writes the output of `plan` on `span`, whose slots it leaves as they are.
    fn plan(&mut self, plan: &Plan, span: Span) -> Result<(), Error> {
        let free_slot = self.code.free_slot;
        match plan {
            Plan::Machine(machine) => self.machine(machine, span)?,
            Plan::Copy => self.copy(span),
            Plan::Literal(bytes) => self.literal(bytes),
            Plan::OnBytes(body) => self.plan(body, Span { tape: span.tape.bytes(), ..span })?,
            Plan::Concat(parts) => parts.iter().try_for_each(|part| self.plan(part, span))?,
            Plan::Lines(body) => self.lines(body, span)?,
        }
        self.code.free_slot = free_slot;
        // A block for each part keeps the count honest where parts need no branch.
        self.code.loop_top();
        let size = self.code.program.blocks.len() * BLOCK_COST;
        Ok(self.limit.max(Limit::default()).check("code generation", size, 0)?)
    }

    fn literal(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.code.push(Op::Literal(bytes.to_vec()));
        }
    }

    fn copy(&mut self, Span { tape, low, high }: Span) {
        let rule = Rc::new(Rule::new(&BTreeMap::new(), tape.letters, self.code.program.output));
        self.code.push(Op::Span { tape, from: low, to: high, direction: Direction::Forward, rule });
    }

    fn machine(&mut self, machine: &Machine, span: Span) -> Result<(), Error> {
        let automaton = Automaton::from_machine(machine, self.options, Limit::states(usize::MAX))?;
        let (head, done) = (self.code.slot(), self.code.label());
        let pebbles: Vec<_> =
            (0..automaton.pebbles).map(|_| [self.code.slot(), self.code.slot()]).collect();
        self.automaton(
            &automaton,
            &Site { span, head, pebbles: &pebbles, exits: &[done] },
            span.high,
        );
        self.code.enter(done);
        Ok(())
    }

    /// Runs `automaton` with its head at `start`: as code if the budget allows, or else as a table.
    fn automaton(&mut self, automaton: &Automaton, site: &Site<'_>, start: super::Slot) {
        let cost: usize =
            automaton.states.iter().map(|state| 1 + SWEEP_COST * state.sweeps.len()).sum();
        let first = self.code.loop_top();
        self.code.assign(site.head, start);
        if cost <= self.options.code_states
            && blocks::lower(
                &mut self.code,
                automaton,
                site,
                self.options.code_states * BLOCKS_PER_STATE,
            )
            .is_ok()
        {
            let blocks = first.0..self.code.program.blocks.len();
            let cost = cost.max(blocks.len() / BLOCKS_PER_STATE);
            self.options.code_states = self.options.code_states.saturating_sub(cost);
            if self.options.recall {
                recall::recall(&mut self.code, blocks, site.span, start);
            }
            return;
        }
        self.code.program.blocks.truncate(first.0 + 1);
        self.code.program.blocks[first.0].ops.truncate(1);
        self.code.enter(first);

        let table = table::encode(automaton, self.code.program.output);
        let Span { tape, low, high } = site.span;
        let mut slots = [Value::Zero, Value::Slot(low), Value::Slot(high)]
            .map(|value| self.code.define(value))
            .to_vec();
        slots.push(site.head);
        slots.extend((slots.len()..table::LETTER + 2).map(|_| self.code.slot()));
        slots.extend(site.pebbles.as_flattened());
        slots.extend((0..table.memory).map(|_| self.code.define(Value::Zero)));
        self.code.finish(Exit::Table {
            tape,
            table: self.code.program.tables.len(),
            slots,
            exits: site.exits.to_vec(),
        });
        self.code.program.tables.push(table);
    }

    fn lines(&mut self, body: &Plan, span: Span) -> Result<(), Error> {
        use Direction::{Backward, Forward};
        let (bytes, code) = (span.tape.bytes(), &mut self.code);
        let line = Span { low: code.define(Value::Slot(span.low)), high: code.slot(), ..span };
        let (done, content, bare_newline, next) =
            (code.label(), code.label(), code.label(), code.label());
        let top = code.loop_top();
        code.if_equal(line.low, span.high, done);
        let over = bytes.letters.values().subtract(&Ranges::single(b'\n'.into()));
        let newline = code.define(Value::Scan {
            tape: bytes,
            from: line.low,
            limit: span.high,
            direction: Forward,
            over,
        });
        code.assign(line.high, newline);
        code.if_equal(newline, span.high, content);
        code.if_equal(newline, line.low, content);
        code.unless_letter(bytes, newline, Backward, &Ranges::single(b'\r'.into()), content);
        code.set(line.high, Value::Step { tape: bytes, from: newline, direction: Backward });
        code.fall_into(content);
        self.plan(body, line)?;
        self.code.if_equal(newline, span.high, done);
        self.code.if_equal(newline, line.high, bare_newline);
        self.literal(b"\r");
        self.code.fall_into(bare_newline);
        self.literal(b"\n");
        self.code.fall_into(next);
        self.code.set(line.low, Value::Step { tape: bytes, from: newline, direction: Forward });
        self.code.goto(top);
        self.code.enter(done);
        Ok(())
    }
}
