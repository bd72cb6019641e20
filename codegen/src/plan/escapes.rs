//! Finds the sequential transducers that only turn escapes of one length into single bytes, as `%2F` is turned.
//!
//! Escapes are rare in most text, and crowd in the text that such a rule is for. A search for each would
//! wait for the one before, where vectors take all that lie in 32 bytes at once.

use std::collections::BTreeSet;

use super::sequential::Sequential;
use crate::alphabet::{Letter, Piece, Ranges};

/// In bytes.
const LONGEST: usize = 4;

/// For each place of an escape, the three tables of the runtime's `escapes.rs`.
pub(crate) type Escapes = Vec<[[u8; 16]; 3]>;

/// Follows a transducer through all that it may hold back.
struct Walk<'a> {
    function: &'a Sequential,
    letters: &'a Ranges,
    /// The letters that start an escape, each with the state after it.
    leads: Vec<(u8, usize)>,
    /// Each escape, and its byte.
    found: Vec<(Vec<u8>, u8)>,
    /// Enough for three hexadecimal digits of either case.
    visits_left: usize,
}

/// The tables for `function` on words of `letters`.
pub(super) fn escapes(function: &Sequential, letters: &Ranges) -> Option<Escapes> {
    let outside = function.states.first().filter(|_| function.reads == function.writes)?;
    let copied = outside.arms.iter().find(|arm| arm.next == 0 && arm.writes == [Piece::copy()])?;
    let leads = Some(letters.subtract(&copied.letters)).filter(Ranges::is_ascii)?;
    let after = |lead: u32| {
        let arm = outside.arms.iter().find(|arm| arm.letters.contains(lead))?;
        (arm.next != 0 && arm.writes.is_empty()).then_some((lead as u8, arm.next))
    };
    let leads: Vec<_> = leads.values().map(after).collect::<Option<_>>()?;
    let mut walk =
        Walk { function, letters, leads: leads.clone(), found: Vec::new(), visits_left: 600 };
    leads.into_iter().try_for_each(|(lead, state)| walk.visit(state, &[lead]))?;
    tables(&walk.found)
}

impl Walk<'_> {
    /// `None` unless each letter after `held` makes an escape longer, or is treated as if `held` were plain text.
    fn visit(&mut self, state: usize, held: &[u8]) -> Option<()> {
        self.visits_left = self.visits_left.checked_sub(1).filter(|_| held.len() < LONGEST)?;
        let (function, mut count) = (self.function, 0);
        let plain: Vec<Piece> =
            held.iter().map(|&byte| Letter::from(byte).into()).chain([Piece::copy()]).collect();
        for arm in &function.states[state].arms {
            let letters = arm.letters.intersect(self.letters);
            count += letters.count();
            if arm.next == 0
                && arm.writes == plain
                && !self.leads.iter().any(|lead| letters.contains(lead.0.into()))
            {
                continue;
            }
            letters.is_ascii().then_some(())?;
            for byte in letters.values().map(|letter| letter as u8) {
                let (written, word) =
                    (function.bytes(&arm.writes, Some(byte.into())), [held, &[byte]].concat());
                match (self.leads.iter().find(|lead| lead.0 == byte), arm.next, &written[..]) {
                    (Some(&(_, after)), next, _) => {
                        (next == after && written == held).then_some(())?
                    }
                    (_, 0, _) if written == word => {}
                    (_, 0, &[value]) => self.found.push((word, value)),
                    (_, next @ 1.., []) => self.visit(next, &word)?,
                    _ => return None,
                }
            }
        }
        let ending = function.bytes(function.states[state].ending.as_ref()?, None);
        (count == self.letters.count() && ending == held).then_some(())
    }
}

/// `None` unless the escapes are all words with a byte from each of some classes, and each of those bytes adds a term to the result.
fn tables(found: &[(Vec<u8>, u8)]) -> Option<Escapes> {
    let (first, base) = found.first()?;
    found.iter().all(|escape| escape.0.len() == first.len()).then_some(())?;
    let class = |place: usize| found.iter().map(|escape| escape.0[place]).collect::<BTreeSet<_>>();
    let classes: Vec<_> = (0..first.len()).map(class).collect();
    (classes.iter().map(BTreeSet::len).product::<usize>() == found.len()).then_some(())?;
    // The terms are read off the escapes that differ from the first in one place.
    let mut terms = vec![[0u8; 0x80]; first.len()];
    classes[0].iter().for_each(|&lead| terms[0][usize::from(lead)] = *base);
    for (word, value) in found {
        if let [place] =
            Vec::from_iter((0..word.len()).filter(|&place| word[place] != first[place]))[..]
        {
            let term = &mut terms[place][usize::from(word[place])];
            *term = term.wrapping_add(value.wrapping_sub(*base));
        }
    }
    let sum = |word: &[u8]| {
        word.iter()
            .zip(&terms)
            .fold(0u8, |sum, (&byte, terms)| sum.wrapping_add(terms[usize::from(byte)]))
    };
    found.iter().all(|(word, value)| sum(word) == *value).then_some(())?;
    classes.iter().zip(&terms).map(|(class, terms)| place(class, terms)).collect()
}

/// The bytes of each high nibble are moved together, to where their terms clash with no others.
fn place(class: &BTreeSet<u8>, terms: &[u8; 0x80]) -> Option<[[u8; 16]; 3]> {
    let (mut columns, mut offsets, mut entries) = ([0; 16], [0; 16], [None; 16]);
    for row in 0..8u8 {
        let cells = || {
            class
                .range(16 * row..16 * (row + 1))
                .map(|&byte| (usize::from(byte % 16), terms[usize::from(byte)]))
        };
        let fits = |&shift: &usize| {
            cells().all(|(column, term)| {
                entries[(column + shift) % 16].is_none_or(|entry| entry == term)
            })
        };
        let shift = (0..16).find(fits)?;
        for (column, term) in cells() {
            columns[column] |= 1 << row;
            entries[(column + shift) % 16] = Some(term);
        }
        offsets[usize::from(row)] = (shift as u8).wrapping_sub(16 * row);
    }
    Some([columns, offsets, entries.map(Option::unwrap_or_default)])
}
