//! Which letters an expression may write. This is what tells tags and non-ASCII bytes apart.

use super::{Expr, Kind};
use crate::algebra::generators;
use crate::alphabet::{Alphabet, LetterSet, Ranges};
use crate::machine::Machine;

/// A byte that is not ASCII may become text.
#[derive(Debug)]
pub(crate) struct NotAscii(pub(crate) LetterSet);

fn require_ascii(bytes: &LetterSet) -> Result<(), NotAscii> {
    let others = bytes.subtract(&LetterSet::with_any_tag(Ranges::ascii()));
    if others.is_empty() { Ok(()) } else { Err(NotAscii(others)) }
}

impl Expr {
    /// A set that holds every letter written on a word of letters from `input`.
    pub(crate) fn image(&self, input: &LetterSet) -> Result<LetterSet, NotAscii> {
        if let Some(known) = self.images.borrow().iter().find(|known| known.0 == *input) {
            return Ok(known.1.clone());
        }
        let image = match &self.kind {
            Kind::Machine(machine) => machine_image(machine, input)?,
            Kind::Input => input.clone(),
            Kind::Literal(word) => word.iter().copied().collect(),
            Kind::Recode if self.input == Alphabet::Char => {
                machine_image(&generators::utf8(), input)?
            }
            Kind::Recode => require_ascii(input).map(|()| input.clone())?,
            Kind::Pipe(stages) => {
                stages.iter().try_fold(input.clone(), |letters, stage| stage.image(&letters))?
            }
            Kind::Concat(parts) => parts
                .iter()
                .try_fold(LetterSet::default(), |all, part| Ok(all.union(&part.image(input)?)))?,
            Kind::Reversible(body) => body.image(input)?,
            Kind::Lines(body) => body.image(input)?.union(&['\r', '\n'].into_iter().collect()),
        };
        self.images.borrow_mut().push((input.clone(), image.clone()));
        Ok(image)
    }
}

fn machine_image(machine: &Machine, input: &LetterSet) -> Result<LetterSet, NotAscii> {
    let mut image = LetterSet::default();
    for (reads, piece) in machine.pieces_on(input) {
        let written = piece.image(&reads);
        if machine.alphabets() == (Alphabet::Byte, Alphabet::Char) && !piece.is_fixed() {
            require_ascii(&written)?;
        }
        image = image.union(&written);
    }
    Ok(image)
}
