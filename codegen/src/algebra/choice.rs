//! The output of the first of some machines that has one.
//!
//! A reversible run cannot loop, and one that is stuck can be taken back. So a machine is first tried
//! in silence. Afterwards the state knows whether that machine wrote or a later one, and may not simply
//! forget it: the trial is made once more, and the two cases meet in taking that back.

use super::explore::Explorer;
use super::trim::remove_dead_ends;
use super::{Error, Limit};
use crate::alphabet::LetterSet;
use crate::machine::{Guard, Machine, StateId, Transition};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    Trying,
    /// After a trial that accepts.
    Writing,
    /// After one that does not: back to its start, then the later machines, then the trial again.
    Retreating,
    Retrying,
    /// Back from the end of either trial.
    Forgetting,
}

use Phase::{Forgetting, Retreating, Retrying, Trying, Writing};

/// What is being done with the machine of some index, and its state.
type Place = (usize, Phase, StateId);

/// The reversible machine for `f | g | ..`, on words of `letters`.
///
/// There must be at least two `choices`, all reversible and with one height for each state. It has at
/// most the states of the last and five times those of the others, and the pebbles of the one with most.
pub(crate) fn choice(
    choices: &[&Machine],
    letters: &LetterSet,
    limit: Limit,
) -> Result<Machine, Error> {
    let (start, accept) = ((0, Trying, StateId::START), (0, Forgetting, StateId::START));
    let (mut result, last) = (Explorer::new("choice", limit, start, accept), choices.len() - 1);
    let tape = letters.union(&LetterSet::end());
    let entering: Vec<_> = choices[..last].iter().map(|f| entering(f)).collect();
    while let Some((source, (index, phase, state))) = result.next() {
        let mut steps = Vec::new();
        if let Retreating | Forgetting = phase {
            let undo = |&(before, step): &(_, &Transition)| (step.undo(before), phase);
            steps.extend(entering[index][state.index()].iter().map(undo));
        } else {
            steps
                .extend(choices[index].transitions(state).iter().map(|step| (step.clone(), phase)));
        }
        if let Trying | Retrying = phase {
            steps.iter_mut().for_each(|step| step.0.writes.clear());
            let tape = if state == StateId::START { LetterSet::end() } else { tape.clone() };
            let back = if phase == Trying { Retreating } else { Forgetting };
            let turns = stuck(choices[index], state, tape, &mut result)?;
            steps.extend(turns.into_iter().map(|turn| (turn, back)));
        }
        for (step, phase) in steps {
            let target @ (index, phase, state) = onward((index, phase, step.target), last);
            let f = choices[index];
            let (motion, name) = match phase {
                Writing => (f.motion(state), f.name(state)),
                Trying | Retrying => (f.motion(state), Some("try")),
                Retreating | Forgetting => (f.motion(state).opposite(), Some("undo")),
            };
            // A second trial that accepts is not one that any run makes.
            if (phase, state) != (Retrying, StateId::ACCEPT) {
                result.link(source, step, target, motion, name)?;
            }
        }
    }
    let pebbles = choices.iter().map(|f| f.pebbles()).max().unwrap_or(0);
    Ok(remove_dead_ends(result.finish(choices[0].alphabets(), pebbles)))
}

/// `place`, or if a phase ends there, the start of the next. The `last` machine needs no trial.
fn onward(place @ (index, phase, state): Place, last: usize) -> Place {
    match (phase, state) {
        (Trying, StateId::ACCEPT) => (index, Writing, StateId::START),
        (Writing, StateId::ACCEPT) if index < last => (index, Forgetting, StateId::ACCEPT),
        (Retreating, StateId::START) if index + 1 < last => (index + 1, Trying, StateId::START),
        (Retreating, StateId::START) => (last, Writing, StateId::START),
        (Writing, StateId::ACCEPT) | (Forgetting, StateId::START) if index > 0 => {
            (index - 1, Retrying, StateId::START)
        }
        _ => place,
    }
}

/// For each state, the transitions into it, with their sources.
fn entering(f: &Machine) -> Vec<Vec<(StateId, &Transition)>> {
    let mut entering = vec![Vec::new(); f.states().len()];
    f.all_transitions().for_each(|step| entering[step.1.target.index()].push(step));
    entering
}

/// Loops on `state`, one of which is enabled exactly when none of its transitions is.
fn stuck(
    f: &Machine,
    state: StateId,
    tape: LetterSet,
    result: &mut Explorer<Place>,
) -> Result<Vec<Transition>, Error> {
    let mut cases = vec![(tape, Guard::always())];
    for step in f.transitions(state) {
        let (mut left, enabled) = (Vec::new(), step.before());
        for (letters, guard) in cases {
            let guards = guard.minus(&enabled);
            if guards == [guard.clone()] {
                left.push((letters, guard));
                continue;
            }
            let read = letters.intersect(&step.reads);
            left.push((letters.subtract(&read), guard));
            left.extend(guards.into_iter().map(|guard| (read.clone(), guard)));
        }
        left.retain(|case| !case.0.is_empty());
        result.count(left.len() / 4)?;
        cases = left;
    }
    Ok(cases.into_iter().map(|(reads, guard)| Transition::new(reads, state).when(guard)).collect())
}
