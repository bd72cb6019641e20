//! The meaning of the language, written for clarity alone.
//!
//! It steps machines one configuration at a time and builds every intermediate word. Generated
//! code is tested against it, so it must share no logic with `program`.

use super::{Expr, Kind};
use crate::alphabet::{Alphabet, Letter};
use crate::machine::Stop;

type Word = Vec<Letter>;

impl Expr {
    /// The output on `input`. Each step and each letter written costs one unit of `fuel`.
    pub(crate) fn evaluate(&self, input: &[Letter], fuel: &mut u64) -> Result<Word, Stop> {
        let output = match &self.kind {
            Kind::Machine(machine) => machine.run_within(input, fuel)?,
            Kind::Input => input.to_vec(),
            Kind::Literal(word) => word.clone(),
            Kind::Recode => input.iter().flat_map(|&letter| self.recode(letter)).collect(),
            Kind::Pipe(stages) => {
                let first = stages[0].evaluate(input, fuel)?;
                let rest =
                    stages[1..].iter().try_fold(first, |word, next| next.evaluate(&word, fuel));
                // A place in an intermediate word means nothing to the caller.
                rest.map_err(|stop| relocate(stop, |_| 0))?
            }
            Kind::Concat(parts) => {
                let outputs = parts.iter().map(|part| part.evaluate(input, fuel));
                outputs.collect::<Result<Vec<_>, _>>()?.concat()
            }
            Kind::Reversible(body) => body.evaluate(input, fuel)?,
            Kind::Lines(body) => lines(body, input, fuel)?,
        };
        *fuel = fuel.checked_sub(1 + output.len() as u64).ok_or(Stop::TooLong)?;
        Ok(output)
    }

    fn recode(&self, letter: Letter) -> Word {
        match self.input {
            Alphabet::Byte => vec![letter],
            Alphabet::Char => (Alphabet::Char.encode([letter.value]).into_iter())
                .map(|byte| Letter { value: byte.into(), ..letter })
                .collect(),
        }
    }
}

fn relocate(stop: Stop, place: impl FnOnce(usize) -> usize) -> Stop {
    match stop {
        Stop::Rejected { at } => Stop::Rejected { at: place(at) },
        other => other,
    }
}

fn lines(body: &Expr, input: &[Letter], fuel: &mut u64) -> Result<Word, Stop> {
    let [carriage_return, newline] = ['\r', '\n'].map(Letter::from);
    let (mut output, mut start) = (Vec::new(), 0);
    for line in input.split_inclusive(|&letter| letter == newline) {
        let content = (line.strip_suffix(&[carriage_return, newline]))
            .or(line.strip_suffix(&[newline]))
            .unwrap_or(line);
        output
            .extend(body.evaluate(content, fuel).map_err(|stop| relocate(stop, |at| start + at))?);
        output.extend(&line[content.len()..]);
        start += line.len();
    }
    Ok(output)
}
