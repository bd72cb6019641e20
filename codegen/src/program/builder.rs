//! Writing a program block by block.

use super::ir::Block;
use super::{Direction, Exit, Label, Op, Program, Slot, Tape, Value};
use crate::alphabet::{Alphabet, Ranges};

/// A part of a tape: the input of an expression.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub(super) tape: Tape,
    pub(super) low: Slot,
    pub(super) high: Slot,
}

impl Span {
    /// Where a head that moves in `direction` runs out of letters.
    pub(super) fn edge(self, direction: Direction) -> Slot {
        direction.pick(self.high, self.low)
    }
}

pub(super) struct Builder {
    pub(super) program: Program,
    /// The block that operations go to.
    current: Label,
    /// Slots are handed out as on a stack; those from here on are free.
    pub(super) free_slot: usize,
}

impl Builder {
    pub(super) fn new(output: Alphabet) -> Self {
        let program = Program { blocks: Vec::new(), slots: 0, tables: Vec::new(), output };
        let mut builder = Self { program, current: Label(0), free_slot: 0 };
        builder.label();
        builder
    }

    pub(super) fn slot(&mut self) -> Slot {
        self.free_slot += 1;
        self.program.slots = self.program.slots.max(self.free_slot);
        Slot(self.free_slot - 1)
    }

    /// A new slot that holds `value`.
    pub(super) fn define(&mut self, value: Value) -> Slot {
        let slot = self.slot();
        self.set(slot, value);
        slot
    }

    /// A new block, which is unreachable until it is given an exit.
    pub(super) fn label(&mut self) -> Label {
        self.program.blocks.push(Block { ops: Vec::new(), exit: Exit::Unreachable });
        Label(self.program.blocks.len() - 1)
    }

    pub(super) fn current(&self) -> Label {
        self.current
    }

    pub(super) fn enter(&mut self, label: Label) {
        self.current = label;
    }

    pub(super) fn push(&mut self, op: Op) {
        self.program.blocks[self.current.0].ops.push(op);
    }

    pub(super) fn set(&mut self, slot: Slot, value: Value) {
        self.push(Op::Set(slot, value));
    }

    pub(super) fn assign(&mut self, slot: Slot, source: Slot) {
        self.set(slot, Value::Slot(source));
    }

    pub(super) fn finish(&mut self, exit: Exit) {
        self.program.blocks[self.current.0].exit = exit;
    }

    pub(super) fn goto(&mut self, label: Label) {
        self.finish(Exit::Goto(label));
    }

    /// Goes to `label`, and goes on writing there.
    pub(super) fn fall_into(&mut self, label: Label) {
        self.goto(label);
        self.enter(label);
    }

    /// Goes on in a new block, and returns its label for a loop to come back to.
    pub(super) fn loop_top(&mut self) -> Label {
        let top = self.label();
        self.fall_into(top);
        top
    }

    /// Goes to `then` if the slots are equal, and goes on writing for when they are not.
    pub(super) fn if_equal(&mut self, left: Slot, right: Slot, then: Label) {
        let otherwise = self.label();
        self.finish(Exit::IfEqual { left, right, then, otherwise });
        self.enter(otherwise);
    }

    /// Goes to `otherwise` unless the letter beside `at` is one of `letters`.
    pub(super) fn unless_letter(
        &mut self,
        tape: Tape,
        at: Slot,
        direction: Direction,
        letters: &Ranges,
        otherwise: Label,
    ) {
        let then = self.label();
        let cases =
            vec![(letters.clone(), then), (tape.letters.values().subtract(letters), otherwise)];
        self.finish(Exit::Match { tape, at, direction, cases });
        self.enter(then);
    }
}
