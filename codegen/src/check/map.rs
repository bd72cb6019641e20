//! `map` and `translate`.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::checker::{BodyChecker, Use};
use super::pieces::Output;
use super::{check_width, habits};
use super::{letters, patterns};
use crate::algebra::generators;
use crate::alphabet::{Alphabet, LetterSet, Piece};
use crate::expr::Expr;
use crate::machine::Move;
use crate::syntax::Diagnostic;
use crate::syntax::ast::{Literal, MapArm, Placed};

impl BodyChecker<'_, '_> {
    pub(super) fn translate(&mut self, at: Use<'_>) -> Option<Rc<Expr>> {
        let (literals, alphabet) = (&at.call.literals, at.alphabet());
        let is_wide = |literal: &&Placed<Literal>| {
            alphabet == Alphabet::Byte
                && matches!(&literal.value, Literal::Text(text) if !text.is_ascii())
        };
        let mut result = translate(&literals[0], &literals[1], alphabet);
        if let Some(wide) = literals.iter().find(is_wide) {
            let cause = "on `u8`, `translate` pairs single bytes, and a character that is not ASCII is several; \
                         read `char`, or in a `u8 -> char` item write `map { b'\\xe9' => 'é', .. }`";
            match result {
                Ok(_) => self.outer.found.push(Diagnostic::warning(wide.place, cause)),
                Err(_) => result = Err(Diagnostic::error(wide.place, cause)),
            }
        }
        self.keep(result)
    }

    pub(super) fn map(&mut self, Use { call, place, context }: Use<'_>) -> Option<Rc<Expr>> {
        let arms = &call.map_arms;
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
    let cases_of = |MapArm { pattern, .. }: &MapArm| {
        let cases = patterns::pattern(pattern, alphabets.0)?;
        match cases.iter().any(|case| case.reads.contains_end()) {
            true => Err(Diagnostic::error(pattern.place, "`map` sees only letters, never `end`")),
            false => Ok(cases),
        }
    };
    let cases: Vec<_> = arms.iter().map(cases_of).collect::<Result<_, _>>()?;
    let mut shares: Vec<_> = cases.iter().flatten().map(|case| case.reads.clone()).collect();
    let rest = LetterSet::any(alphabets.0).subtract(&share_out(&mut shares));
    let (mut shares, mut rules, mut warnings) = (shares.into_iter(), Vec::new(), Vec::new());
    for (MapArm { pattern, pieces }, cases) in arms.iter().zip(&cases) {
        let mut is_taken = false;
        for (case, reads) in cases.iter().zip(&mut shares) {
            let output = Output::new(pieces, case, alphabets)?;
            is_taken |= !reads.is_empty();
            rules.push((output.domain(&reads, case, alphabets.0)?, output.pieces));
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

/// Leaves each letter to the first of `sets` that holds it, and gives all the letters.
///
/// It works by halves, since taking one set after another from the rest is quadratic.
fn share_out(sets: &mut [LetterSet]) -> LetterSet {
    if sets.len() < 2 {
        return sets.first().cloned().unwrap_or_default();
    }
    let (earlier, later) = sets.split_at_mut(sets.len() / 2);
    let (taken, asked) = (share_out(earlier), share_out(later));
    let contested = taken.intersect(&asked);
    if !contested.is_empty() {
        later.iter_mut().for_each(|set| *set = set.subtract(&contested));
    }
    taken.union(&asked)
}

fn translate(
    from: &Placed<Literal>,
    to: &Placed<Literal>,
    alphabet: Alphabet,
) -> Result<Rc<Expr>, Diagnostic> {
    let [old, new] =
        [from, to].map(|literal| letters::word(&literal.value, literal.place, alphabet));
    let (old, new) = (old?, new?);
    if old.len() != new.len() {
        let message = format!(
            "`translate` pairs letters, but there are {} here and {} before",
            new.len(),
            old.len()
        );
        return Err(Diagnostic::error(to.place, message));
    }
    check_width(old.len(), "pairs", from.place)?;
    let (mut seen, mut rules) = (BTreeSet::new(), Vec::new());
    for (old, new) in old.into_iter().zip(new) {
        if !seen.insert(old) {
            return Err(Diagnostic::error(
                from.place,
                format!("{} is translated twice", alphabet.spell(old)),
            ));
        }
        rules.push((old.into(), vec![new.into()]));
    }
    let rest = LetterSet::any(alphabet).subtract(&seen.into_iter().collect());
    rules.push((rest, vec![Piece::copy()]));
    Ok(Expr::leaf(generators::one_pass((alphabet, alphabet), Move::Right, rules).build_unchecked()))
}
