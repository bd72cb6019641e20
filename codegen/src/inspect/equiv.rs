//! The search for an input on which two expressions differ, or a proof that there is none.

use std::rc::Rc;

use super::classes::Classes;
use super::proof::prove_equal;
use super::show_word;
use crate::alphabet::{Letter, Ranges};
use crate::expr::Expr;
use crate::machine::Stop;
use crate::plan;

/// Two items that read one alphabet, and the letters to try them on.
pub struct Comparison {
    exprs: [Rc<Expr>; 2],
    letters: Vec<Letter>,
}

/// An input, and the two results on it. Words are in quotes.
pub struct Difference {
    /// The input.
    pub input: String,
    /// The results.
    pub outputs: [Result<String, Stop>; 2],
}

/// The members of `class`, the readable ones first.
fn members(class: &Ranges) -> Vec<(usize, u32)> {
    let bands = [('a', 'z'), ('A', 'Z'), ('0', '9'), (' ', '~'), ('¡', 'ɏ'), ('\0', char::MAX)];
    let (mut rest, mut members) = (class.clone(), Vec::new());
    for (rank, (low, high)) in bands.into_iter().enumerate() {
        let band = Ranges::between(low.into(), high.into());
        members.extend(rest.intersect(&band).values().take(2).map(|value| (rank, value)));
        rest = rest.subtract(&band);
    }
    members
}

impl Comparison {
    pub(crate) fn new(exprs: [Rc<Expr>; 2]) -> Self {
        let mut classes = Classes::default();
        exprs.iter().for_each(|expr| classes.add(expr));
        // With one letter to a class, a copy of the wrong letter would look right.
        let (count, partition) =
            (1 + usize::from(classes.copies), classes.partition(exprs[0].input));
        let mut chosen: Vec<_> =
            partition.iter().flat_map(|class| members(class).into_iter().take(count)).collect();
        chosen.sort_unstable();
        Self { exprs, letters: chosen.into_iter().map(|(_, value)| Letter::plain(value)).collect() }
    }

    /// How many letters are tried, and all of them, in quotes.
    pub fn letters(&self) -> (usize, String) {
        (self.letters.len(), show_word(&self.letters, self.exprs[0].input))
    }

    /// The first difference on inputs of just this length. To reject and to loop are the same.
    pub fn at_length(&self, length: usize) -> Option<Difference> {
        let mut digits = vec![0; length];
        loop {
            let word: Vec<_> = digits.iter().map(|&digit| self.letters[digit]).collect();
            if let Some(difference) = self.on(&word) {
                return Some(difference);
            }
            let place = digits.iter().rposition(|&digit| digit + 1 < self.letters.len())?;
            digits[place] += 1;
            digits[place + 1..].fill(0);
        }
    }

    /// Whether the two agree on all inputs, if both are sequential transducers.
    pub fn decide(&self) -> Option<Result<(), Difference>> {
        let (first, second) =
            (plan::sequential(&self.exprs[0])?, plan::sequential(&self.exprs[1])?);
        match prove_equal([&first, &second]) {
            Ok(()) => Some(Ok(())),
            Err(words) => words.iter().find_map(|word| self.on(word)).map(Err),
        }
    }

    fn on(&self, word: &[Letter]) -> Option<Difference> {
        let results =
            self.exprs.each_ref().map(|expr| (expr.evaluate(word, &mut { u64::MAX }), expr.output));
        // Text and bytes are compared as bytes.
        let [first, second] = results.each_ref().map(|(result, alphabet)| {
            let bytes = |letter: &Letter| {
                alphabet.encode([letter.value]).into_iter().zip(std::iter::repeat(letter.tag))
            };
            result.as_ref().ok().map(|output| output.iter().flat_map(bytes).collect::<Vec<_>>())
        });
        (first != second).then(|| Difference {
            input: show_word(word, self.exprs[0].input),
            outputs: results
                .map(|(result, alphabet)| result.map(|output| show_word(&output, alphabet))),
        })
    }
}
