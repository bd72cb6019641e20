//! Groups the steps of a fixed format, such as `\d\d:\d\d`, so that one vector tests them all.
//!
//! A format is only a fast path for ASCII. It keeps its steps for any other input.

use super::steps::{RegexStep, Run};
use crate::alphabet::Ranges;

/// Fewer letters than this are tested as fast one by one.
const SHORTEST_FORMAT: usize = 4;

/// The lanes of a vector.
const LONGEST_FORMAT: usize = 32;

/// `steps`, which read forward, with formats in place of their rows.
pub(super) fn with_formats(steps: Vec<RegexStep>) -> Vec<RegexStep> {
    let (mut all, mut places, mut row) = (Vec::new(), Vec::new(), Vec::new());
    let mut flush = |places: Vec<_>, row: Vec<_>, next: Option<RegexStep>| {
        let has_class =
            row.iter().any(|step| matches!(step, RegexStep::Letter(_) | RegexStep::Run(_)));
        match places.len() >= SHORTEST_FORMAT && has_class {
            true => all.push(RegexStep::Format(places, row)),
            false => all.extend(row),
        }
        all.extend(next);
    };
    for step in steps {
        match byte_ranges_of(&step).filter(|own| own.len() <= LONGEST_FORMAT) {
            Some(own) => {
                if places.len() + own.len() > LONGEST_FORMAT {
                    flush(std::mem::take(&mut places), std::mem::take(&mut row), None);
                }
                places.extend(own);
                row.push(step);
            }
            None => flush(std::mem::take(&mut places), std::mem::take(&mut row), Some(step)),
        }
    }
    flush(places, row, None);
    all
}

fn byte_ranges_of(step: &RegexStep) -> Option<Vec<[u8; 4]>> {
    let place = |letters: &Ranges| {
        let (&[first @ second] | &[first, second]) = letters.intersect(&Ranges::ascii()).as_slice()
        else {
            return None;
        };
        Some([first.0, first.1, second.0, second.1].map(|byte| byte as u8))
    };
    match step {
        RegexStep::Tag(_) => Some(Vec::new()),
        RegexStep::Letter(letters) => Some(vec![place(letters)?]),
        &RegexStep::Run(Run { ref letters, least: least @ ..=LONGEST_FORMAT, most, .. })
            if most == Some(least) =>
        {
            Some(vec![place(letters)?; least])
        }
        RegexStep::Literal(letters) => {
            letters.iter().map(|&letter| place(&Ranges::single(letter))).collect()
        }
        _ => None,
    }
}
