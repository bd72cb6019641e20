//! `map` and `translate`.

use std::rc::Rc;

use super::expr::{BodyChecker, Context};
use super::letters::{self, Output};
use super::{check_width, habits};
use crate::algebra::generators;
use crate::alphabet::{Alphabet, LetterSet, Piece};
use crate::expr::Expr;
use crate::machine::Move;
use crate::syntax::ast::{Literal, MapArm, Placed};
use crate::syntax::{Diagnostic, Place};

impl BodyChecker<'_, '_> {
    pub(super) fn map(
        &mut self,
        arms: &[MapArm],
        place: Place,
        context: &Context,
    ) -> Option<Rc<Expr>> {
        self.keep(check_width(arms.len(), "arms", place))?;
        arms.iter().for_each(|arm| habits::dot(&arm.pattern, self.outer.found));
        let input = context.alphabet;
        let mut result = check_map(arms, (input, input));
        if (input, context.wanted) == (Alphabet::Byte, Alphabet::Char) {
            match check_map(arms, (input, Alphabet::Char)) {
                Ok(text) if result.is_err() || text.0.image(&context.letters).is_ok() => {
                    result = Ok(text)
                }
                Err(fault) if result.is_err() => result = Err(fault),
                _ => {}
            }
        }
        let (expr, warnings) = self.keep(result)?;
        warnings.into_iter().for_each(|warning| self.outer.found.push(warning));
        Some(expr)
    }
}

/// The machine for a `map`, and its warnings.
fn check_map(
    arms: &[MapArm],
    alphabets: (Alphabet, Alphabet),
) -> Result<(Rc<Expr>, Vec<Diagnostic>), Diagnostic> {
    let (mut rest, mut rules, mut warnings) = (LetterSet::any(alphabets.0), Vec::new(), Vec::new());
    for MapArm { pattern, pieces } in arms {
        let mut is_taken = false;
        for case in letters::pattern(pattern, alphabets.0)? {
            if case.reads.contains_end() {
                return Err(Diagnostic::error(
                    pattern.place,
                    "`map` sees only letters, never `end`",
                ));
            }
            let output = Output::new(pieces, &case, alphabets)?;
            let reads = case.reads.intersect(&rest);
            is_taken |= !reads.is_empty();
            rules.push((output.domain(&reads, &case, alphabets.0)?, output.pieces));
            rest = rest.subtract(&case.reads);
        }
        if !is_taken {
            warnings.push(Diagnostic::warning(pattern.place, "this arm can never be taken"));
        }
    }
    rules.push((rest, vec![Piece::copy()]));
    Ok((
        Expr::leaf(generators::one_pass(alphabets, Move::Right, rules).build_unchecked()),
        warnings,
    ))
}

pub(super) fn translate(
    from: &Placed<Literal>,
    to: &Placed<Literal>,
    alphabet: Alphabet,
) -> Result<Rc<Expr>, Diagnostic> {
    let [old, new] =
        [from, to].map(|literal| letters::word(&literal.value, literal.place, alphabet));
    let (old, new, mut rest) = (old?, new?, LetterSet::any(alphabet));
    if old.len() != new.len() {
        let message = format!(
            "`translate` pairs letters, but there are {} here and {} before",
            new.len(),
            old.len()
        );
        return Err(Diagnostic::error(to.place, message));
    }
    check_width(old.len(), "pairs", from.place)?;
    let mut rules = Vec::new();
    for (old, new) in old.into_iter().zip(new) {
        if !rest.contains(old) {
            return Err(Diagnostic::error(
                from.place,
                format!("{} is translated twice", alphabet.spell(old)),
            ));
        }
        rest = rest.subtract(&old.into());
        rules.push((old.into(), vec![new.into()]));
    }
    rules.push((rest, vec![Piece::copy()]));
    Ok(Expr::leaf(generators::one_pass((alphabet, alphabet), Move::Right, rules).build_unchecked()))
}
