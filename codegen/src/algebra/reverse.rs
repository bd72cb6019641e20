//! Running a reversible machine backwards.

use super::error::require_reversible;
use super::{Error, Limit, trim};
use crate::machine::{Machine, State, StateId};

/// The reversible machine that writes the output of `f` backwards.
///
/// It has the same domain and pebbles, and at most `|f|` states: it takes the run of `f` from the
/// end to the start.
///
/// ```
/// use revpeb_codegen::algebra::{Limit, generators, reverse};
/// use revpeb_codegen::alphabet::Alphabet::Char;
///
/// let fields = reverse(&generators::reverse_each(Char, &'/'.into()), Limit::default())?;
/// assert_eq!(fields.run(&Char.letters("ab/cd")), Ok(Char.letters("cd/ab")));
/// # Ok::<(), revpeb_codegen::algebra::Error>(())
/// ```
///
/// # Errors
///
/// If `f` is not reversible, or passes `limit`.
pub fn reverse(f: &Machine, limit: Limit) -> Result<Machine, Error> {
    require_reversible(f)?;
    let f = trim(f, limit)?;
    let swap_ends = |state| match state {
        StateId::START => StateId::ACCEPT,
        StateId::ACCEPT => StateId::START,
        inner => inner,
    };
    let turned = |state| State::new(f.name(state).unwrap_or_default(), f.motion(state).opposite());
    let mut states: Vec<_> = f.states().map(turned).collect();
    for (source, transition) in f.all_transitions() {
        let back =
            transition.undo(swap_ends(source)).writing(transition.writes.iter().rev().cloned());
        states[swap_ends(transition.target).index()].transitions.push(back);
    }
    Ok(Machine::from_states(f.alphabets(), f.pebbles(), states))
}
