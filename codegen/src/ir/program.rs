//! Blocks, the programs that they make up, and all the code of an item.

use super::data::{Matcher, Trie};
use super::guard::Guard;
use super::op::{Exit, Op, Value};
use super::place::{Direction, Label, Slot, Source};
use super::region::Region;
use super::table::Table;
use crate::alphabet::Alphabet;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Block {
    pub ops: Vec<Op>,
    pub exit: Exit,
    /// In a stage, what to save if the block's one write finds the window full.
    pub suspension: Option<Suspension>,
}

impl Block {
    pub(crate) fn new(ops: Vec<Op>, exit: Exit) -> Self {
        Self { ops, exit, suspension: None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Suspension {
    pub entry: usize,
    pub slots: Vec<Slot>,
}

/// The code of one item.
#[derive(Debug)]
pub struct Compiled {
    pub main: Program,
    pub stages: Vec<Stage>,
    pub matchers: Vec<Matcher>,
    pub tries: Vec<Trie>,
    /// Literals, one after another, that are read as tapes.
    pub texts: Vec<(Alphabet, Vec<u8>)>,
}

/// The code of an item for whole inputs, and its links if it takes pieces too.
pub(crate) struct Programs {
    pub(crate) whole: Compiled,
    pub(crate) links: Vec<Link>,
}

/// A stage of an item that takes its input in pieces.
#[derive(Debug)]
pub struct Link {
    pub code: Compiled,
    pub reads: Alphabet,
    /// How many letters it may look at before those that it holds back.
    pub behind: usize,
    /// The most that one of its watchers has.
    pub registers: usize,
}

/// A program that writes a stream.
#[derive(Debug)]
pub struct Stage {
    pub program: Program,
    /// The index of its stream, which is above those of all that it reads.
    pub level: usize,
    /// The most bytes that it writes, if there is a bound.
    pub(crate) longest: Option<usize>,
    /// The slots that opening it sets, each with the stage whose stream it lies on.
    pub(crate) parameters: Vec<(Slot, Option<usize>)>,
    /// How many words it saves when it suspends.
    pub configuration: usize,
}

/// One function. It starts at block 0.
#[derive(Debug)]
pub struct Program {
    pub blocks: Vec<Block>,
    pub slots: usize,
    pub masks: usize,
    pub stretches: usize,
    /// Empty until the program is finished.
    pub(crate) guard: Guard,
    /// What the lowering knows of its parts, inner ones first. The optimiser uses them up.
    pub(crate) regions: Vec<Region>,
    pub tables: Vec<Table>,
    /// What the sink takes.
    pub output: Alphabet,
}

impl Compiled {
    /// How many streams are open at once, at most.
    pub(crate) fn levels(&self) -> usize {
        self.stages.iter().map(|stage| stage.level + 1).max().unwrap_or(0)
    }

    /// Whether it has windows or simulations, beside which the stack of any machine is small.
    pub(crate) fn takes_room(&self) -> bool {
        !self.stages.is_empty() || self.matchers.iter().any(|matcher| matcher.room > 0)
    }

    /// The bytes of each window: `most`, unless no stage can write that much.
    pub(crate) fn window(&self, most: usize) -> usize {
        let longest = self.stages.iter().map(|stage| stage.longest.unwrap_or(usize::MAX)).max();
        longest.unwrap_or(0).min(most).max(1)
    }

    /// Whether it loads whole vectors of the input in ways that are slow near its ends.
    pub(crate) fn wants_padding(&self) -> bool {
        let programs = self.stages.iter().map(|stage| &stage.program).chain([&self.main]);
        let wants = |op: &Op| match op {
            Op::Set(_, Value::Scan { tape, .. } | Value::Search { tape, .. }) => {
                tape.source == Source::Input
            }
            Op::Pass { finder, .. } => finder.sieve.is_some(),
            Op::Span { tape, direction, rule, is_short, .. } => {
                tape.source == Source::Input
                    && ((rule.is_copy() && !is_short) || *direction == Direction::Backward)
            }
            _ => false,
        };
        programs
            .flat_map(|program| &program.blocks)
            .any(|block| matches!(block.exit, Exit::Table { .. }) || block.ops.iter().any(wants))
    }
}

impl Program {
    /// The blocks that can be reached, each after its predecessors but for those that close a loop.
    pub(crate) fn reverse_postorder(&self) -> Vec<Label> {
        let (mut order, mut seen) = (Vec::new(), vec![false; self.blocks.len()]);
        let mut path = vec![(Label(0), self.blocks[0].exit.targets())];
        seen[0] = true;
        while let Some((label, pending)) = path.last_mut() {
            match pending.pop() {
                Some(next) if std::mem::replace(&mut seen[next.0], true) => {}
                Some(next) => path.push((next, self.blocks[next.0].exit.targets())),
                None => {
                    order.push(*label);
                    path.pop();
                }
            }
        }
        order.reverse();
        order
    }
}
