//! One machine's output if it has one, and otherwise another's.
//!
//! A reversible run cannot loop, and one that is stuck can be taken back. So `f` is first tried in
//! silence. Then the state knows which machine wrote, and may not simply forget it: the trial is
//! made once more, and the two cases meet in taking that back.

use super::explore::Explorer;
use super::trim::remove_dead_ends;
use super::{Error, Limit};
use crate::alphabet::LetterSet;
use crate::machine::{Guard, Machine, StateId, Transition};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    Trying,
    /// After a trial that accepts: `f` again, with its output.
    First,
    /// After one that does not: back to its start, then `g`, then the trial again.
    Retreating,
    Second,
    Retrying,
    /// Back from the end of either trial.
    Forgetting,
}

use Phase::{First, Forgetting, Retreating, Retrying, Second, Trying};

/// The reversible machine for `f | g`, on words of `letters`.
///
/// Both must be reversible, with one height for each state. It has at most `5|f| + |g|` states, and
/// as many pebbles as the operand that has more.
pub(crate) fn choice(
    f: &Machine,
    g: &Machine,
    letters: &LetterSet,
    limit: Limit,
) -> Result<Machine, Error> {
    let (start, accept) = ((Trying, StateId::START), (Forgetting, StateId::START));
    let (mut result, tape) =
        (Explorer::new("choice", limit, start, accept), letters.union(&LetterSet::end()));
    let (mut entering, mut dead_ends) = (vec![Vec::new(); f.states().len()], Vec::new());
    for state in f.states() {
        f.transitions(state).iter().for_each(|t| entering[t.target.index()].push((state, t)));
        dead_ends.push(match state {
            StateId::START => stuck(f, state, LetterSet::end(), &mut result)?,
            StateId::ACCEPT => Vec::new(),
            _ => stuck(f, state, tape.clone(), &mut result)?,
        });
    }
    while let Some((source, (phase, state))) = result.next() {
        let mut add = |step: Transition, phase| {
            let (phase, target) = match (phase, step.target) {
                (Trying, StateId::ACCEPT) => (First, StateId::START),
                (First, StateId::ACCEPT) => (Forgetting, StateId::ACCEPT),
                (Retreating, StateId::START) => (Second, StateId::START),
                (Second, StateId::ACCEPT) => (Retrying, StateId::START),
                other => other,
            };
            let (motion, name) = match phase {
                Second => (g.motion(target), g.name(target)),
                Retreating | Forgetting => (f.motion(target).opposite(), Some("undo")),
                Trying | Retrying => (f.motion(target), Some("try")),
                First => (f.motion(target), f.name(target)),
            };
            result.link(source, step, (phase, target), motion, name)
        };
        match phase {
            First => f.transitions(state).iter().try_for_each(|step| add(step.clone(), phase))?,
            Second => g.transitions(state).iter().try_for_each(|step| add(step.clone(), phase))?,
            Trying | Retrying => {
                for step in f.transitions(state) {
                    add(Transition { writes: Vec::new(), ..step.clone() }, phase)?;
                }
                let back = if phase == Trying { Retreating } else { Forgetting };
                dead_ends[state.index()].iter().try_for_each(|turn| add(turn.clone(), back))?;
            }
            Retreating | Forgetting => {
                let mut steps = entering[state.index()].iter();
                steps.try_for_each(|(before, step)| add(step.undo(*before), phase))?;
            }
        }
    }
    Ok(remove_dead_ends(result.finish(f.alphabets(), f.pebbles().max(g.pebbles()))))
}

/// Loops on `state`, one of which is enabled exactly when none of its transitions is.
fn stuck(
    f: &Machine,
    state: StateId,
    tape: LetterSet,
    result: &mut Explorer<(Phase, StateId)>,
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
