//! The instruction set: pure [`Value`]s, the [`Op`]s of a block, and the [`Exit`] that ends it; with the slots that
//! each reads and writes.
//!
//! Some serve only one kind of program. A *stage* writes a *stream* for a replayed pipe, and suspends when its
//! *window*, a fixed buffer, is full; its *configuration* is the words that it then saves. A *link* takes its input
//! in pieces, and has one *run* for each. A *circuit* finds the matches of a rule by bit-parallel operations on 64
//! bytes.

use super::call::{Argument, OnFailure};
use super::kernel_tables::{Gather, Steps};
use super::operand::{Direction, Label, Slot, Tape};
use super::span_maps::Rule;
use crate::alphabet::{Alphabet, LetterMap, Ranges};
use crate::plan::Finder;
use std::rc::Rc;

/// An empty window takes a literal of this many bytes, however small the window is.
pub(crate) const LONGEST_LITERAL: usize = 64;

/// Stands for a value that is not a single byte. It must equal the runtime's `NO_BYTE`.
pub(crate) const NO_BYTE: usize = 256;

/// What scans share, so that each need not read its own bytes. It never changes their results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Memo {
    /// The index of a `Mask` of the runtime, for one class.
    Mask(usize),
    /// The same for a `Stretch`.
    Stretch(usize),
    /// The 64 bytes from this place, for forward scans of any class.
    Origin(Slot),
}

/// What one run of a link is given. The last two are 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Carried {
    Written,
    From,
    State,
    /// The matches so far, of a rule with a limit.
    Count,
    IsFirst,
    IsLast,
}

/// A position, computed with no effect.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Constant(usize),
    /// One more than a count.
    Increment(Slot),
    Decrement(Slot),
    /// The number that the parameter with this index holds, or for a flag 0 or 1.
    Parameter(usize),
    /// The byte that the value of that parameter is, or else `NO_BYTE`.
    OnlyByte(usize),
    InputStart,
    InputEnd,
    /// Where a head that goes this way leaves the group with this index.
    GroupEdge(usize, Direction),
    StreamStart(Tape),
    StreamEnd,
    Carried(Carried),
    /// The first place from `from` on at which more input could change what a rule finds, or else
    /// [`Self::StreamEnd`]. The matcher with this number is its watcher.
    Undecided {
        tape: Tape,
        matcher: usize,
        from: Slot,
        ends: [Slot; 2],
    },
    /// 1 if one of the keys with this number, which are a trie, starts at `from` and goes past `limit`, and otherwise 0.
    GoesPast {
        tape: Tape,
        keys: usize,
        from: Slot,
        limit: Slot,
    },
    /// 1 if the stage that writes the tape has no output, and otherwise 0.
    Fails(Tape),
    /// A place from `from` to `limit`, not past the first needle.
    Search {
        tape: Tape,
        from: Slot,
        limit: Slot,
        finder: Rc<Finder>,
    },
    /// The number in a list at the index that a slot holds.
    Entry(Rc<[u32]>, Slot),
    /// Past `count` letters, but not past `limit`.
    Skip {
        tape: Tape,
        from: Slot,
        limit: Slot,
        direction: Direction,
        count: usize,
    },
    /// The same going forward, by a count that is only known at run time.
    SkipBy {
        tape: Tape,
        from: Slot,
        limit: Slot,
        count: Slot,
    },
    /// `unit` for each letter from `from` to `limit`, but for at most `most` of them.
    Count {
        tape: Tape,
        from: Slot,
        limit: Slot,
        most: Slot,
        unit: usize,
    },
    /// Either `from`, or the end of a byte for each of `places`, which has two ranges that hold it. The tape is whole.
    PastFormat {
        tape: Tape,
        from: Slot,
        limit: Slot,
        places: Rc<[[u8; 4]]>,
    },
    /// Past these bytes if they lie between `from` and `limit`, and otherwise `from`. The tape is whole.
    PastLiteral {
        tape: Tape,
        from: Slot,
        limit: Slot,
        direction: Direction,
        bytes: Vec<u8>,
    },
    Slot(Slot),
    /// Past one letter, which must be there.
    Step {
        tape: Tape,
        from: Slot,
        direction: Direction,
    },
    /// `pebble` if it lies from `from` to `limit`, and otherwise `limit`.
    Nearest {
        from: Slot,
        pebble: Slot,
        limit: Slot,
        direction: Direction,
    },
    /// Past as many letters of `over` as there are, but not past `limit`.
    Scan {
        tape: Tape,
        from: Slot,
        limit: Slot,
        direction: Direction,
        over: Ranges,
        memo: Option<Memo>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Set(Slot, Value),
    Literal(Vec<u8>),
    /// Writes the letter beside `at`, through `map`, as a letter of `writes`.
    Letter {
        tape: Tape,
        at: Slot,
        direction: Direction,
        map: LetterMap,
        writes: Alphabet,
    },
    /// Writes what `rule` makes of the letters from `from` to `to`.
    Span {
        tape: Tape,
        from: Slot,
        to: Slot,
        direction: Direction,
        rule: Rc<Rule>,
        /// A hint that the letters are few.
        is_short: bool,
    },
    /// Writes what `steps` make of the letters up to `to`. `progress` is a place and a state; the
    /// state becomes 0, or 1 for a reject at that place.
    Steps {
        tape: Tape,
        progress: [Slot; 2],
        to: Slot,
        steps: Rc<Steps>,
        /// Whether it is a link's. Then the input ends at `to` only on the last run. On others the state
        /// stays for the next, and a reject shows in a place that is not `to`.
        is_open: bool,
    },
    /// Copies letters from `at` on, and moves it on, but not past the first needle or `limit`. It writes
    /// only what the sink has room for, so it never suspends.
    Pass {
        tape: Tape,
        at: Slot,
        limit: Slot,
        finder: Rc<Finder>,
    },
    /// Writes any number of `pieces` from `at` on that another follows before `limit`, and moves it to the start of
    /// the next. The tape is whole.
    Gather {
        tape: Tape,
        at: Slot,
        limit: Slot,
        pieces: Rc<Gather>,
    },
    /// Writes `byte` any number of times, unless that is `NO_BYTE`, and counts `at` on by as many, but not past `limit`.
    Repeat {
        byte: Slot,
        at: Slot,
        limit: Slot,
    },
    /// Notes that a match may start at `from`. `answer` gets 1 if the circuit with this number should take a turn, and otherwise 0.
    Crowded {
        tape: Tape,
        circuit: usize,
        from: Slot,
        answer: Slot,
    },
    /// A turn of that circuit on the span between `ends`. `advance` holds the fields of the runtime's `Advance`.
    Masks {
        tape: Tape,
        circuit: usize,
        ends: [Slot; 2],
        advance: [Slot; 4],
        /// Whether the input may go on past the span, as in a link.
        is_open: bool,
    },
    /// Takes a match from the queue of that circuit. The first of `found` counts down, and the others get its arm and its tags.
    Pop {
        circuit: usize,
        found: Vec<Slot>,
    },
    /// Runs the matcher with this number from `from`, on the span between `ends`. `found` gets its exit, its
    /// head and its tags.
    Find {
        tape: Tape,
        matcher: usize,
        from: Slot,
        ends: [Slot; 2],
        found: Vec<Slot>,
    },
    /// Notes that the attempt at `from` has failed at `head`, which is long if over `long` bytes away. `memory` holds
    /// the fields of the runtime's `Misses`, and the matcher with this number has the NFA.
    Miss {
        tape: Tape,
        matcher: usize,
        from: Slot,
        head: Slot,
        ends: [Slot; 2],
        long: usize,
        memory: [Slot; 3],
        /// Whether the input may go on past the span, as in a link.
        is_open: bool,
    },
    /// Finds the longest of the keys with this number that lies from `from` on, before `limit`. `found`
    /// gets its end, which is `from` if there is none, and both ends of its value.
    Key {
        tape: Tape,
        keys: usize,
        /// For hashed keys, the runtime's `Shift`.
        shift: Option<(u8, u8, u8)>,
        from: Slot,
        limit: Slot,
        found: Vec<Slot>,
    },
    /// Runs the function with this number. `groups` are those that it may use, innermost first.
    Call {
        function: usize,
        input: Argument,
        groups: Vec<Argument>,
        on_failure: OnFailure,
    },
    /// Writes the value of the parameter with this index. In a stage, `written` counts its bytes that are done.
    Parameter {
        index: usize,
        written: Slot,
    },
    /// Writes what the Rust function with this number returns. The first of `progress` is as for a parameter, and the
    /// second becomes 1 if the function rejects.
    Callout {
        callee: usize,
        input: Argument,
        /// Whether an earlier stage wrote the input. More than a window is then an error.
        is_buffered: bool,
        progress: [Slot; 2],
    },
    /// Suspends the stage, with these slots first in its configuration. It goes on after this.
    Yield(Vec<Slot>),
    /// Readies the stream of a stage that reads the streams of the stages `reads`.
    Open {
        stage: usize,
        arguments: Vec<Slot>,
        reads: Vec<usize>,
    },
    /// Fails if the stage that writes the tape does.
    Close {
        tape: Tape,
        blamed: Option<Slot>,
    },
    /// Gives up the streams that are open, but for the first so many. That takes no code.
    Abandon(usize),
    /// Empties a mask.
    Forget(usize),
    /// Sets these slots from a stage's saved configuration.
    Load(Vec<Slot>),
    /// Leaves this to a link's next run.
    Carry(Carried, Slot),
    /// Fails if the configuration made of `key` and `now` keeps coming round.
    Visit {
        key: usize,
        now: Vec<Slot>,
        memory: Vec<Slot>,
    },
}

/// Where a stage goes on, and the slots that it needs there.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Suspension {
    pub entry: usize,
    pub slots: Vec<Slot>,
}

/// How a block ends.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Exit {
    Goto(Label),
    IfEqual {
        left: Slot,
        right: Slot,
        then: Label,
        otherwise: Label,
    },
    /// Branches on the letter beside `at`. There is one, and one of the disjoint cases holds it.
    Match {
        tape: Tape,
        at: Slot,
        direction: Direction,
        cases: Vec<(Ranges, Label)>,
    },
    /// Goes to the target at the index that the slot holds. The last takes any other.
    Switch(Slot, Vec<Label>),
    /// Runs a machine in table form on `slots`, and takes the exit that it takes.
    Table {
        tape: Tape,
        table: usize,
        slots: Vec<Slot>,
        exits: Vec<Label>,
    },
    /// Goes to the entry that a stage's saved configuration names. The last is entry 0.
    Resume(Vec<Label>),
    /// Saves a stage's configuration, and returns.
    Suspend(Suspension),
    Accept,
    /// With a place in the caller's input, if one is known. Unless it is exact, it is only a hint.
    Reject {
        at: Option<Slot>,
        is_exact: bool,
    },
    /// No run gets here.
    Unreachable,
}

impl Op {
    /// Whether it may find the sink full.
    pub(crate) fn writes(&self) -> bool {
        matches!(
            self,
            Self::Literal(_)
                | Self::Letter { .. }
                | Self::Span { .. }
                | Self::Steps { .. }
                | Self::Parameter { .. }
                | Self::Callout { .. }
        )
    }

    /// The slots that it changes.
    pub(crate) fn outputs(&self) -> &[Slot] {
        match self {
            Self::Set(slot, _)
            | Self::Pass { at: slot, .. }
            | Self::Gather { at: slot, .. }
            | Self::Repeat { at: slot, .. }
            | Self::Parameter { written: slot, .. }
            | Self::Crowded { answer: slot, .. }
            | Self::Call {
                on_failure: OnFailure::Note(slot) | OnFailure::TakeBack(slot), ..
            } => std::slice::from_ref(slot),
            Self::Visit { memory: slots, .. }
            | Self::Load(slots)
            | Self::Find { found: slots, .. }
            | Self::Pop { found: slots, .. }
            | Self::Key { found: slots, .. } => slots,
            Self::Steps { progress, .. } | Self::Callout { progress, .. } => progress,
            Self::Miss { memory, .. } => memory,
            Self::Masks { advance, .. } => advance,
            _ => &[],
        }
    }

    /// The slots that it reads.
    pub(crate) fn inputs(&mut self) -> Vec<&mut Slot> {
        match self {
            Self::Set(_, value) => value.inputs(),
            Self::Literal(_) | Self::Abandon(_) | Self::Forget(_) | Self::Load(_) => Vec::new(),
            Self::Call { input, groups, on_failure, .. } => {
                let blamed =
                    if let OnFailure::Fail(blamed) = on_failure { blamed.as_mut() } else { None };
                groups
                    .iter_mut()
                    .chain([input])
                    .flat_map(|any| &mut any.ends)
                    .chain(blamed)
                    .collect()
            }
            Self::Open { arguments, .. } => arguments.iter_mut().collect(),
            Self::Close { blamed, .. } => blamed.iter_mut().collect(),
            Self::Steps { progress: [from, state], to, .. } => vec![from, state, to],
            Self::Find { from, ends: [low, high], .. } => vec![from, low, high],
            Self::Miss { from, head, ends, memory, .. } => {
                [from, head].into_iter().chain(ends).chain(memory).collect()
            }
            Self::Pass { at, limit, .. }
            | Self::Gather { at, limit, .. }
            | Self::Key { from: at, limit, .. } => vec![at, limit],
            Self::Repeat { byte, at, limit } => vec![byte, at, limit],
            Self::Crowded { from, .. } => vec![from],
            Self::Masks { ends, advance, .. } => ends.iter_mut().chain(advance).collect(),
            Self::Pop { found, .. } => vec![&mut found[0]],
            Self::Yield(slots) => slots.iter_mut().collect(),
            Self::Callout { input, progress, .. } => {
                input.ends.iter_mut().chain(progress).collect()
            }
            Self::Letter { at: slot, .. }
            | Self::Carry(_, slot)
            | Self::Parameter { written: slot, .. } => vec![slot],
            Self::Span { from, to, .. } => vec![from, to],
            Self::Visit { now, memory, .. } => now.iter_mut().chain(memory).collect(),
        }
    }
}

impl Value {
    pub(super) fn inputs(&mut self) -> Vec<&mut Slot> {
        match self {
            Self::Constant(_)
            | Self::Parameter(_)
            | Self::OnlyByte(_)
            | Self::InputStart
            | Self::InputEnd
            | Self::GroupEdge(..)
            | Self::StreamStart(_)
            | Self::StreamEnd
            | Self::Carried(_)
            | Self::Fails(_) => Vec::new(),
            Self::Undecided { from, ends: [low, high], .. } => vec![from, low, high],
            Self::Slot(from)
            | Self::Entry(_, from)
            | Self::Increment(from)
            | Self::Decrement(from)
            | Self::Step { from, .. } => vec![from],
            Self::Nearest { from, pebble: other, limit, .. }
            | Self::SkipBy { from, count: other, limit, .. }
            | Self::Count { from, most: other, limit, .. } => vec![from, other, limit],
            Self::Scan { from, limit, memo: Some(Memo::Origin(origin)), .. } => {
                vec![from, limit, origin]
            }
            Self::Scan { from, limit, .. }
            | Self::Skip { from, limit, .. }
            | Self::GoesPast { from, limit, .. }
            | Self::PastFormat { from, limit, .. }
            | Self::PastLiteral { from, limit, .. }
            | Self::Search { from, limit, .. } => vec![from, limit],
        }
    }
}

impl Exit {
    /// The slots that it reads.
    pub(crate) fn inputs(&mut self) -> Vec<&mut Slot> {
        match self {
            Self::IfEqual { left, right, .. } => vec![left, right],
            Self::Match { at, .. } | Self::Switch(at, _) => vec![at],
            Self::Reject { at, .. } => at.iter_mut().collect(),
            Self::Table { slots, .. } | Self::Suspend(Suspension { slots, .. }) => {
                slots.iter_mut().collect()
            }
            Self::Goto(_) | Self::Resume(_) | Self::Accept | Self::Unreachable => Vec::new(),
        }
    }

    pub(crate) fn targets(&self) -> Vec<Label> {
        self.clone().targets_mut().into_iter().map(|target| *target).collect()
    }

    pub(crate) fn targets_mut(&mut self) -> Vec<&mut Label> {
        match self {
            Self::Goto(target) => vec![target],
            Self::IfEqual { then, otherwise, .. } => vec![then, otherwise],
            Self::Match { cases, .. } => cases.iter_mut().map(|case| &mut case.1).collect(),
            Self::Table { exits, .. } | Self::Switch(_, exits) | Self::Resume(exits) => {
                exits.iter_mut().collect()
            }
            Self::Suspend(_) | Self::Accept | Self::Reject { .. } | Self::Unreachable => Vec::new(),
        }
    }
}
