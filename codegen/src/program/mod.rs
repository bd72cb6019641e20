//! From an expression to a flat register program, and the passes that make it fast.
//!
//! [`plan`] decides which parts run as one machine. Each machine becomes an [`automaton`], and that
//! either blocks of code ([`blocks`], then [`recall`]) or a [`table`]. [`lower`] joins them with the
//! code of the combinators, and [`simplify`] and [`liveness`] tidy the whole.

mod automaton;
mod blocks;
mod builder;
mod ir;
mod liveness;
mod lower;
mod plan;
mod recall;
mod rule;
mod simplify;
mod table;

pub(crate) use ir::{Direction, Exit, Label, Op, Program, Slot, Tape, Value};
pub(crate) use plan::{Error, Plan, plan};
pub(crate) use rule::{Rule, Stops};
pub(crate) use table::Table;

use crate::algebra::Limit;
use crate::expr::Expr;

/// Which passes run. Tests switch them off to compare; users always get the default.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Follow moves that stay on a letter while generating, not while running.
    pub inline_stays: bool,
    /// Merge states that behave alike.
    pub merge_states: bool,
    /// Turn loops into jumps, scans and spans.
    pub sweeps: bool,
    /// Reuse positions that an earlier scan found, and drop tests whose outcome is known.
    pub recall: bool,
    /// Remove dead slots and needless blocks.
    pub simplify: bool,
    /// Write a loop with one entry as a Rust `loop`, not as a state of the `match`.
    pub nested_loops: bool,
    /// How many states of one item may become code; the machines after that become tables.
    pub code_states: usize,
}

impl Options {
    /// No pass at all.
    pub const PLAIN: Self = Self {
        inline_stays: false,
        merge_states: false,
        sweeps: false,
        recall: false,
        simplify: false,
        nested_loops: false,
        ..Self::BEST
    };

    /// Every pass.
    pub const BEST: Self = Self {
        inline_stays: true,
        merge_states: true,
        sweeps: true,
        recall: true,
        simplify: true,
        nested_loops: true,
        code_states: 300,
    };
}

/// The program that computes `expr` by `plan`.
pub(crate) fn compile(
    expr: &Expr,
    plan: &Plan,
    options: Options,
    limit: Limit,
) -> Result<Program, Error> {
    let mut program = lower::lower(expr, plan, options, limit)?;
    // Each of the two passes opens chances for the other.
    while options.simplify
        && (simplify::simplify(&mut program) | liveness::remove_dead(&mut program))
    {}
    simplify::remove_unreachable(&mut program);
    liveness::renumber_slots(&mut program);
    Ok(program)
}
