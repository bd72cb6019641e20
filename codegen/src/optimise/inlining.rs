//! Decides which functions get a copy in each caller. A call costs some nanoseconds, which counts on a word.

use crate::ir::{Function, Op, Program};

/// In operations and blocks, with those of the functions that are inlined in it.
const LARGEST_INLINED: usize = 64;

/// What a pipe adds to its stages.
const PIPE: usize = 8;

/// A function calls only those before it.
pub(super) fn choose(functions: &mut [Function]) {
    let mut added = Vec::<usize>::new();
    for function in functions {
        let size = match function {
            Function::Code { program, is_inlined } => {
                let size = size(program, &added);
                *is_inlined &= size <= LARGEST_INLINED;
                if *is_inlined { size } else { 1 }
            }
            Function::Pipe(pipe) => pipe.stages.iter().map(|&stage| PIPE + added[stage]).sum(),
            Function::Link { .. } => 0,
        };
        added.push(size);
    }
}

/// `added` has what a call of each function adds to its caller.
fn size(program: &Program, added: &[usize]) -> usize {
    let size = |op: &Op| match op {
        Op::Call { function, .. } => added[*function],
        _ => 1,
    };
    program.blocks.iter().map(|block| 1 + block.ops.iter().map(size).sum::<usize>()).sum()
}
