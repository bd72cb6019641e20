//! Planning: decides how each part of an expression runs, before it is lowered to IR.
//!
//! A plan is an expression again, with side tables (`tree`). `planner` first joins neighbouring stages of a pipe, for
//! instance into a *product*: one machine, whose operands are the stages that it was made of. `fuse` then *fuses*
//! one-way stages into one sequential transducer, and `shape` picks how that runs. A pipe that is left is a *chain*,
//! which runs stage by stage through buffers called *windows*. A plan has the same output as its expression.
//!
//! A *rule* is a `replace` or a `match`. Lowering asks for its plan: `matcher` picks the prefilter, backtracker and
//! automata, and `masks` builds its bit-parallel circuit. A *letter* is a byte or a character, by the alphabet.

mod after_miss;
mod anchors;
mod backtracker;
mod base_n;
mod byte_pair_tables;
mod describe;
mod escapes;
mod failure;
mod feed_links;
mod fuse;
mod joined_matches;
mod key_tables;
mod letterwise;
mod map_pushdown;
mod masks;
mod match_costs;
mod matcher;
mod options;
mod padding;
mod planner;
mod prefilter;
mod product;
mod rescan_limit;
mod sequential;
mod shape;
mod slice_forwarding;
mod specialisations;
mod tabulation;
mod tag_encoding;
pub(crate) mod template;
mod tree;

pub(crate) use self::after_miss::AfterMiss;
pub(crate) use self::anchors::Anchors;
pub(crate) use self::backtracker::{Choice, Follow, LONG_MISS, RegexStep, Retry, Run};
pub(crate) use self::byte_pair_tables::Neighbours;
pub(crate) use self::describe::describe;
pub(crate) use self::failure::Failure;
pub(crate) use self::feed_links::{Link, links, links_of, one_way};
pub(crate) use self::key_tables::{case_fold, key_finder};
pub(crate) use self::letterwise::{goes_by_letters, image};
pub(crate) use self::masks::masks;
pub use self::masks::{Change, FrameMask, Gate, Insertions, Masks, Operator, StandIns, Test, Wire};
pub(crate) use self::matcher::{Matcher, matcher};
pub use self::options::Options;
pub(crate) use self::padding::padding;
pub(crate) use self::planner::plan;
pub(crate) use self::prefilter::Search;
pub use self::prefilter::{Finder, Sieve};
pub(crate) use self::sequential::{Arm, Sequential, State};
pub(crate) use self::shape::Shape;
pub use self::shape::Shortcut;
pub(crate) use self::tabulation::Tabulations;
pub use self::template::Symbol;
pub(crate) use self::tree::{Fused, IfShort};
pub(crate) use self::tree::{Plan, is_small, only_machine};
use crate::expr::Expr;

/// The function of `expr` as one transducer, whether or not that is its best plan.
pub(crate) fn sequential(expr: &Expr) -> Option<Sequential> {
    sequential::Fuser::new().of(expr, &expr.input.values())
}
