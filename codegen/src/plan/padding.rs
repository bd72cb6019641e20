//! Knows the machine of `pad_start` and `pad_end` again. Code counts the letters, where it has a state for each.

use crate::algebra::generators::shortfall;
use crate::alphabet::Letter;
use crate::machine::{Machine, Move};

/// The width and the fill, if `machine` writes what its input is short of a width.
pub(crate) fn padding(machine: &Machine) -> Option<(usize, Letter)> {
    let mut counting =
        machine.states().skip(2).filter(|&state| machine.motion(state) == Move::Right);
    // The first of those has had enough letters, and the second is one short.
    let last = counting.nth(1)?;
    let fill = machine.transitions(last).last()?.writes.first()?.apply(None)?;
    let width = 1 + counting.count();
    machine.has_the_states_of(&shortfall(machine.alphabets(), width, fill)).then_some((width, fill))
}
