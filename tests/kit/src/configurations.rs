//! The graph of configurations, searched by brute force. It is the definition that the symbolic
//! checks and the constructions are compared with.

use std::collections::{BTreeSet, HashSet};

use revpeb_codegen::alphabet::Letter;
use revpeb_codegen::machine::{Configuration, Machine};

/// Whether no configuration on `word` has two successors, and whether none has two predecessors.
/// All count, even those at a stack height that no run could have.
pub fn determinisms(machine: &Machine, word: &[Letter]) -> (bool, bool) {
    let positions = || 0..=word.len();
    let higher = |stacks: &Vec<Vec<usize>>| {
        Some(
            stacks
                .iter()
                .flat_map(|stack| positions().map(|top| [&stack[..], &[top]].concat()))
                .collect(),
        )
    };
    let stacks =
        std::iter::successors(Some(vec![Vec::new()]), higher).take(machine.pebbles() + 1).flatten();
    let (mut forward, mut backward, mut entered) = (true, true, HashSet::new());
    for pebbles in stacks {
        for (state, head) in
            machine.states().flat_map(|state| positions().map(move |head| (state, head)))
        {
            let successors =
                machine.successors(&Configuration { state, head, pebbles: pebbles.clone() }, word);
            forward &= successors.len() <= 1;
            successors.into_iter().for_each(|(next, _)| backward &= entered.insert(next));
        }
    }
    (forward, backward)
}

/// The configurations of a deterministic machine's run, which must end.
pub fn run(machine: &Machine, word: &[Letter]) -> Vec<Configuration> {
    let next = |now: &Configuration| machine.successors(now, word).pop().map(|step| step.0);
    std::iter::successors(Some(Configuration::start()), next).collect()
}

/// Whether some run on `word` accepts, having written `output`; with `None`, having written anything.
pub fn relates(machine: &Machine, word: &[Letter], output: Option<&[Letter]>) -> bool {
    let (mut seen, mut pending) = (HashSet::new(), vec![(Configuration::start(), output)]);
    while let Some((now, unwritten)) = pending.pop() {
        if now.is_accepting() && unwritten.is_none_or(<[_]>::is_empty) {
            return true;
        }
        for (next, written) in machine.successors(&now, word) {
            let rest = unwritten.map(|letters| letters.strip_prefix(&written[..]));
            if rest != Some(None) && seen.insert((next.clone(), rest.flatten().map(<[_]>::len))) {
                pending.push((next, rest.flatten()));
            }
        }
    }
    false
}

/// The outputs of up to `longest` letters that runs on `word` can give.
pub fn outputs(machine: &Machine, word: &[Letter], longest: usize) -> BTreeSet<Vec<Letter>> {
    let (mut seen, mut pending) = (HashSet::new(), vec![(Configuration::start(), Vec::new())]);
    while let Some((now, output)) = pending.pop() {
        for (next, written) in machine.successors(&now, word) {
            let longer = (next, [&output[..], &written].concat());
            if longer.1.len() <= longest && seen.insert(longer.clone()) {
                pending.push(longer);
            }
        }
    }
    seen.into_iter().filter(|reached| reached.0.is_accepting()).map(|reached| reached.1).collect()
}
