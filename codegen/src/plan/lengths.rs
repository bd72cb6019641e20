//! How much a stage can write, where that is bounded. Any size of window is right, so this need not be tight.

use crate::alphabet::Alphabet;
use crate::expr::{Expr, Kind};

/// The most bytes that `part` writes, if its input and every group have at most `read`.
pub(crate) fn longest_output(part: &Expr, read: usize) -> Option<usize> {
    let widest = if part.output == Alphabet::Char { 4 } else { 1 };
    let mut operands = part.operands.iter().map(|operand| longest_output(operand, read));
    let sum = |sum: usize, length: Option<usize>| sum.checked_add(length?);
    match &part.kind {
        Kind::Input | Kind::Recode | Kind::Group(..) => Some(read),
        Kind::Literal(word) => Some(widest * word.len()),
        Kind::Uppercase | Kind::Lowercase | Kind::Decode(_) => read.checked_mul(3),
        Kind::Lookup(table) => Some(table.longest_value),
        Kind::Substitute(table) => read.checked_mul(table.longest_value.max(1)),
        // A run that ends is in each state at most once on each letter.
        Kind::Machine(machine) if machine.pebbles() == 0 => {
            let most = |state| {
                machine.transitions(state).iter().map(|step| step.writes.len()).max().unwrap_or(0)
            };
            machine
                .states()
                .map(most)
                .sum::<usize>()
                .checked_mul(widest)?
                .checked_mul(read.checked_add(1)?)
        }
        Kind::Machine(_) => None,
        Kind::Pipe => part
            .operands
            .iter()
            .try_fold(read, |length, stage| longest_output(stage, length.max(read))),
        Kind::Concat | Kind::Reversible | Kind::Match(_) | Kind::Choice => {
            operands.try_fold(0, sum)
        }
        Kind::Pieces(_) | Kind::Replace(_) => {
            operands.try_fold(0, sum)?.checked_mul(read.checked_add(1)?)
        }
    }
}
