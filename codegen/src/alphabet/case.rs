//! What the standard library knows of case. It exports none of these sets, so they are read off what it does.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::{Alphabet, Piece, Ranges};

/// The characters that the rule for the final sigma looks past, and of the others, those that have case.
pub(crate) static SIGMA_CONTEXT: LazyLock<[Ranges; 2]> = LazyLock::new(|| {
    let (mut sets, mut text) = ([Vec::new(), Vec::new()], String::new());
    for character in '\0'..=char::MAX {
        text.clear();
        text.push('A');
        text.push(character);
        text.push('Σ');
        let is_final = |text: &str| text.to_lowercase().as_bytes().last() == "ς".as_bytes().last();
        if is_final(&text) {
            sets[usize::from(is_final(&text[1..]))].push((character.into(), character.into()));
        }
    }
    sets.map(Ranges::new)
});

/// Disjoint sets that hold every character, each with what is written for its members.
pub(crate) type Casing = Vec<(Ranges, Vec<Piece>)>;

pub(crate) static UPPERCASE: LazyLock<Casing> = LazyLock::new(|| casing(char::to_uppercase));

/// A capital sigma gets the form that is not final.
pub(crate) static LOWERCASE: LazyLock<Casing> = LazyLock::new(|| casing(char::to_lowercase));

fn casing<I: ExactSizeIterator<Item = char>>(change: fn(char) -> I) -> Casing {
    let mut sets = BTreeMap::<Vec<Piece>, Vec<_>>::new();
    for character in '\0'..=char::MAX {
        let mut changed = change(character);
        let writes = match (changed.len(), changed.next()) {
            (1, Some(only)) if only == character => continue,
            (1, Some(only)) => vec![Piece::shifted(only as i32 - character as i32)],
            _ => change(character).map(Piece::from).collect(),
        };
        sets.entry(writes).or_default().push((character.into(), character.into()));
    }
    let changed = Ranges::new(sets.values().flatten().copied());
    let kept = (Alphabet::Char.values().subtract(&changed), vec![Piece::copy()]);
    sets.into_iter().map(|(writes, set)| (Ranges::new(set), writes)).chain([kept]).collect()
}
