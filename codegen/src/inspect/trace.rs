//! A machine's run, one step at a time, forward or backward.

use std::collections::HashMap;

use super::show_letter;
use crate::alphabet::{Letter, LetterSet};
use crate::check::WrittenArms;
use crate::exchange::spell::{Arm, state_names};
use crate::machine::{Action, Configuration, Machine, Move, StateId, Transition};
use crate::syntax::Sources;

/// How many characters are shown from the start and from the end of an arm that nobody wrote.
const ARM_ENDS: [usize; 2] = [30, 80];

/// A run, with its letters as they stand in string literals.
pub struct Run {
    /// The input. Position 0 is the endmarker, so letter `i` is at position `i + 1`.
    pub tape: Vec<String>,
    /// Its moments, in the order of the run.
    pub steps: Vec<Step>,
    /// What follows the last.
    pub ending: Ending,
}

/// A moment of a run.
pub struct Step {
    /// The name of the state.
    pub state: String,
    /// Where the head and the pebbles are.
    pub configuration: Configuration,
    /// The arm that leaves it going forward, after its file and line if it was written. The moment
    /// at which a forward run ends has none.
    pub arm: String,
    /// What that arm writes.
    pub writes: Vec<String>,
}

/// How a run ends.
pub enum Ending {
    /// In acceptance, or going backward, at the start.
    Accepted,
    /// For the given cause. Each arm of the last state comes with why it is not enabled.
    Rejected(String, Vec<(String, String)>),
    /// The last moment is the one with this index again.
    Loops(usize),
    /// The run goes on past the steps that were asked for.
    CutShort,
}

pub(crate) struct Tracer<'a> {
    machine: &'a Machine,
    word: &'a [Letter],
    names: Vec<String>,
    written: Option<&'a WrittenArms>,
    sources: &'a Sources,
}

impl<'a> Tracer<'a> {
    pub(crate) fn new(
        machine: &'a Machine,
        word: &'a [Letter],
        written: Option<&'a WrittenArms>,
        sources: &'a Sources,
    ) -> Self {
        let names = match written {
            Some(_) => machine
                .states()
                .map(|state| machine.name(state).unwrap_or_default().to_owned())
                .collect(),
            None => state_names(machine),
        };
        Self { machine, word, names, written, sources }
    }

    pub(crate) fn forward(&self, most_steps: usize) -> Run {
        let (mut now, mut steps, mut seen) = (Configuration::start(), Vec::new(), HashMap::new());
        let ending = loop {
            let enabled = self
                .machine
                .transitions(now.state)
                .iter()
                .position(|transition| now.enables(transition, self.word));
            match (seen.insert(now.clone(), steps.len()), enabled) {
                _ if now.is_accepting() => break Ending::Accepted,
                (Some(earlier), _) => break Ending::Loops(earlier),
                (_, None) => break self.rejection(&now),
                _ if steps.len() == most_steps => break Ending::CutShort,
                (_, Some(index)) => {
                    steps.push(self.step(&now, Some(index)));
                    self.machine.take(
                        &self.machine.transitions(now.state)[index],
                        &mut now,
                        self.word,
                        &mut Vec::new(),
                    );
                }
            }
        };
        steps.push(self.step(&now, None));
        self.run(steps, ending)
    }

    /// For a reversible machine, whose run from acceptance has no choice, and no cycle.
    pub(crate) fn backward(&self, most_steps: usize) -> Run {
        let mut entering = vec![Vec::new(); self.names.len()];
        for source in self.machine.states() {
            for (index, transition) in self.machine.transitions(source).iter().enumerate() {
                entering[transition.target.index()].push((source, index));
            }
        }
        let mut now = Configuration { state: StateId::ACCEPT, ..Configuration::start() };
        let mut steps = vec![self.step(&now, None)];
        let ending = loop {
            let undo = |&(source, index): &(StateId, usize)| {
                Some((self.undo(&now, source, &self.machine.transitions(source)[index])?, index))
            };
            match entering[now.state.index()].iter().find_map(undo) {
                _ if now == Configuration::start() => break Ending::Accepted,
                None => {
                    break Ending::Rejected(
                        "no arm leads here, so no run from the start accepts".into(),
                        Vec::new(),
                    );
                }
                _ if steps.len() > most_steps => break Ending::CutShort,
                Some((before, index)) => {
                    steps.push(self.step(&before, Some(index)));
                    now = before;
                }
            }
        };
        self.run(steps, ending)
    }

    /// The configuration from which `transition` leads to `now`, if there is one.
    fn undo(
        &self,
        now: &Configuration,
        source: StateId,
        transition: &Transition,
    ) -> Option<Configuration> {
        let cells = self.word.len() + 1;
        let head = match self.machine.motion(now.state) {
            Move::Left => (now.head + 1) % cells,
            Move::Stay => now.head,
            Move::Right => (now.head + cells - 1) % cells,
        };
        let mut before = Configuration { state: source, head, pebbles: now.pebbles.clone() };
        match transition.action {
            Action::Keep => {}
            Action::Drop(_) => _ = before.pebbles.pop().filter(|&place| place == head)?,
            Action::Lift(_) => before.pebbles.push(head),
        }
        let is_possible =
            self.machine.heights(source).iter().any(|height| height == before.pebbles.len());
        (is_possible && before.enables(transition, self.word)).then_some(before)
    }

    fn run(&self, steps: Vec<Step>, ending: Ending) -> Run {
        Run {
            tape: self.word.iter().map(|&letter| show_letter(letter, self.machine.input)).collect(),
            steps,
            ending,
        }
    }

    fn step(&self, at: &Configuration, taken: Option<usize>) -> Step {
        let pieces =
            taken.iter().flat_map(|&index| &self.machine.transitions(at.state)[index].writes);
        let writes = pieces.filter_map(|piece| piece.apply(at.letter(self.word)));
        let arm = |index: usize| match self.written {
            Some(written) => {
                self.sources.cite(written.arms[&at.state][written.origins[&at.state][index]].place)
            }
            None => self.spell(&self.machine.transitions(at.state)[index]),
        };
        Step {
            state: self.names[at.state.index()].clone(),
            configuration: at.clone(),
            arm: taken.map(arm).unwrap_or_default(),
            writes: writes.map(|letter| show_letter(letter, self.machine.output)).collect(),
        }
    }

    /// Without its middle if it is long, as it is for a Unicode class.
    fn spell(&self, transition: &Transition) -> String {
        let text =
            Arm::new(transition, self.machine.alphabets()).text(transition.target, &self.names);
        match (text.char_indices().nth(ARM_ENDS[0]), text.char_indices().nth_back(ARM_ENDS[1])) {
            (Some((head, _)), Some((tail, _))) if head < tail => {
                format!("{}…{}", &text[..head], &text[tail..])
            }
            _ => text,
        }
    }

    fn rejection(&self, at: &Configuration) -> Ending {
        if at.state == StateId::ACCEPT {
            return Ending::Rejected("the machine accepts with a pebble down".into(), Vec::new());
        }
        let arms = match self.written {
            Some(written) => {
                let arms = written.arms.get(&at.state).into_iter().flatten();
                arms.map(|arm| {
                    (self.sources.cite(arm.place), self.obstacle(at, &arm.reads, arm.action))
                })
                .collect()
            }
            None => self
                .machine
                .transitions(at.state)
                .iter()
                .map(|t| (self.spell(t), self.obstacle(at, &t.reads, t.action)))
                .collect(),
        };
        Ending::Rejected(format!("no arm of `{}` is enabled", self.names[at.state.index()]), arms)
    }

    /// Why an arm that is not enabled is not.
    fn obstacle(&self, at: &Configuration, reads: &LetterSet, action: Action) -> String {
        let height = at.pebbles.len();
        match (at.letter(self.word), action) {
            (None, _) if !reads.contains_end() => "the pattern does not match the endmarker".into(),
            (Some(letter), _) if !reads.contains(letter) => {
                format!("the pattern does not match {}", self.machine.input.spell(letter))
            }
            (_, Action::Drop(pebble)) if pebble <= height => format!("p{pebble} is down already"),
            (_, Action::Drop(pebble)) if pebble > height + 1 => {
                format!("p{} is not down yet", pebble - 1)
            }
            (_, Action::Lift(pebble)) if pebble > height => format!("p{pebble} is not down"),
            (_, Action::Lift(pebble)) if pebble < height => {
                format!("p{pebble} is not the top pebble")
            }
            (_, Action::Lift(pebble)) if at.pebbles[pebble - 1] != at.head => {
                format!("p{pebble} is not under the head")
            }
            _ => "the guard is false".into(),
        }
    }
}
