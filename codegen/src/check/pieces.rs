//! What an arm writes.

use super::letters::{Checked, word};
use super::patterns::Case;
use crate::alphabet::{Alphabet, LetterSet, Piece, Ranges, Tag};
use crate::syntax::ast::{self, Name, Placed};
use crate::syntax::{Diagnostic, suggestion};

/// The pieces that an arm writes in one case of its pattern.
#[derive(Clone, Debug, Default)]
pub(super) struct Output {
    pub(super) pieces: Vec<Piece>,
    /// What is asked of the letter read.
    pub(super) demands: Vec<Placed<Demand>>,
}

#[derive(Clone, Debug)]
pub(super) struct Demand {
    pub(super) allowed: Ranges,
    /// What goes wrong otherwise, and what follows the letter in the message.
    pub(super) fault: &'static str,
    pub(super) advice: &'static str,
}

impl Output {
    pub(super) fn new(
        pieces: &[Placed<ast::Piece>],
        case: &Case,
        alphabets: (Alphabet, Alphabet),
    ) -> Checked<Self> {
        let mut output = Self::default();
        for piece in pieces {
            let mut demand = |allowed: Ranges, shift: i32, fault, advice| {
                let value = Demand { allowed: allowed.shift((-shift).into()), fault, advice };
                output.demands.push(Placed { value, place: piece.place });
            };
            let written = match &piece.value {
                ast::Piece::Literal(literal) => {
                    word(literal, piece.place, alphabets.1)?.into_iter().map(Piece::from).collect()
                }
                ast::Piece::Letter(name, shift) => {
                    let leaves = "this shift leaves the alphabet";
                    match (alphabets.0 == alphabets.1, alphabets.0, *shift) {
                        (true, Alphabet::Char, _) => {
                            demand(alphabets.0.values(), *shift, leaves, "")
                        }
                        (true, Alphabet::Byte, _) => {
                            let advice = "; a shifted byte must stay from 0 to 0xFF";
                            demand(alphabets.0.values(), *shift, leaves, advice)
                        }
                        (false, _, 0) => {
                            let fault = "bytes that become text must be ASCII, and this is not";
                            demand(Ranges::ascii(), 0, fault, "")
                        }
                        (false, ..) => {
                            let fault =
                                "a shifted byte can only become ASCII text, and this does not";
                            let advice =
                                r"; write any other character as a literal, as in `b'\xe9' => 'é'`";
                            demand(Ranges::ascii(), *shift, fault, advice)
                        }
                    }
                    vec![bound(name, case, *shift)?]
                }
                ast::Piece::Hex { letter, shift, uppercase } => {
                    demand(
                        Alphabet::Byte.values(),
                        *shift,
                        "`hex` takes letters up to 0xFF, so it fails",
                        "",
                    );
                    let letter = bound(letter, case, *shift)?;
                    Piece::hex(*uppercase).iter().map(|digit| letter.then(digit)).collect()
                }
                ast::Piece::Tagged(tag, inner) => {
                    let inner = Self::new(inner, case, alphabets)?;
                    output.demands.extend(inner.demands);
                    inner
                        .pieces
                        .into_iter()
                        .map(|piece| match tag {
                            Some(tag) => piece.tagged(Tag::new(&tag.value)),
                            None => piece.untagged(),
                        })
                        .collect()
                }
            };
            output.pieces.extend(written);
        }
        Ok(output)
    }

    /// The part of `reads` on which the pieces are defined.
    ///
    /// It is an error if they are undefined on a letter that the arm plainly takes. A tagged letter
    /// that only a wildcard lets in is left out instead, as most machines never meet one.
    pub(super) fn domain(
        &self,
        reads: &LetterSet,
        case: &Case,
        input: Alphabet,
    ) -> Checked<LetterSet> {
        let is_wildcard = !case.reads.under(None).is_empty();
        let plain = reads.intersect(&LetterSet::from_plain(input.values()));
        let checked = if is_wildcard { &plain } else { reads };
        self.demands.iter().try_fold(reads.clone(), |domain, Placed { value, place }| {
            let allowed = LetterSet::with_any_tag(value.allowed.clone());
            match checked.subtract(&allowed).example() {
                Some(letter) => Err(Diagnostic::error(
                    *place,
                    format!("{} on {}{}", value.fault, input.spell(letter), value.advice),
                )),
                None => Ok(domain.intersect(&allowed)),
            }
        })
    }
}

pub(super) fn bound(name: &Name, case: &Case, shift: i32) -> Checked<Piece> {
    let Some(&(_, is_bare)) = case.bindings.iter().find(|binding| binding.0 == name.value) else {
        let hint = suggestion(&name.value, case.bindings.iter().map(|binding| binding.0.as_str()));
        let message = format!("`{}` is not bound by this arm's pattern{hint}", name.value);
        return Err(Diagnostic::error(name.place, message));
    };
    let seen = if is_bare { Piece::bare() } else { Piece::copy() };
    Ok(seen.then(&Piece::shifted(shift)))
}
