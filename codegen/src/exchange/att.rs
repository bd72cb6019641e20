//! The AT&T text format, as foma, HFST and OpenFst write it.

use std::collections::BTreeMap;

use crate::algebra::{Error, Limit};
use crate::alphabet::{Alphabet, Letter, LetterSet, Piece, Ranges};
use crate::machine::{Machine, Move, StateId, Transition};

enum Symbol {
    /// Empty for an epsilon.
    Text(String),
    /// Any letter that is no symbol of the file, written as it was read.
    Identity,
    /// Any such letter.
    Unknown,
}

impl Symbol {
    fn letters(&self) -> usize {
        if let Self::Text(text) = self { text.chars().count() } else { 1 }
    }
}

/// A line: an arc, or without one, a final state.
struct Entry {
    state: u64,
    arc: Option<(u64, Symbol, Symbol)>,
    weight: f64,
}

/// The lines of a file.
pub(crate) struct Att {
    entries: Vec<Entry>,
    alphabet: Alphabet,
    pub(crate) warning: Option<String>,
}

/// An error or a warning names its line.
pub(crate) fn read(text: &str, alphabet: Alphabet) -> Result<Att, String> {
    let (mut entries, mut warning) = (Vec::new(), None);
    for (number, line) in (1..).zip(text.lines()).filter(|line| !line.1.trim().is_empty()) {
        let entry = entry(line, alphabet).map_err(|cause| format!("line {number}: {cause}"))?;
        if entry.weight != 0.0 && entry.weight != f64::INFINITY {
            warning.get_or_insert_with(|| {
                format!("line {number}: weights are ignored, and this one is not zero")
            });
        }
        entries.push(entry);
    }
    Ok(Att { entries, alphabet, warning })
}

fn entry(line: &str, alphabet: Alphabet) -> Result<Entry, String> {
    if line.starts_with("--") {
        return Err("a second transducer starts here, but a file holds one".into());
    }
    // With tabs, a space is a symbol.
    let fields: Vec<_> = match line.contains('\t') {
        true => line.trim_end_matches('\t').split('\t').collect(),
        false => line.split_ascii_whitespace().collect(),
    };
    let state = |field: &str| {
        field.trim().parse().map_err(|_| format!("{field:?} is not the number of a state"))
    };
    let (arc, weight) = match fields[..] {
        [_] => (None, "0"),
        [_, weight] => (None, weight),
        [_, target, both] => (Some((target, both, both)), "0"),
        [_, target, input, output] => (Some((target, input, output)), "0"),
        [_, target, input, output, weight] => (Some((target, input, output)), weight),
        _ => return Err(format!("a line has from 1 to 5 fields, but this has {}", fields.len())),
    };
    let (source, arc) = (
        state(fields[0])?,
        match arc {
            Some((target, input, output)) => {
                Some((state(target)?, symbol(input, alphabet)?, symbol(output, alphabet)?))
            }
            None => None,
        },
    );
    match arc {
        Some((_, _, Symbol::Unknown)) => {
            Err("an arbitrary unknown output has no meaning here".into())
        }
        Some(
            (_, Symbol::Identity, Symbol::Text(_))
            | (_, Symbol::Text(_) | Symbol::Unknown, Symbol::Identity),
        ) => Err("the identity symbol must stand on both sides".into()),
        _ => Ok(Entry {
            state: source,
            arc,
            weight: weight.trim().parse().map_err(|_| format!("{weight:?} is not a weight"))?,
        }),
    }
}

fn symbol(field: &str, alphabet: Alphabet) -> Result<Symbol, String> {
    let text = match field {
        "@_IDENTITY_SYMBOL_@" => return Ok(Symbol::Identity),
        "@_UNKNOWN_SYMBOL_@" => return Ok(Symbol::Unknown),
        "" => return Err("a symbol is empty; write a tab as @_TAB_@".into()),
        "@0@" | "@_EPSILON_SYMBOL_@" | "<eps>" | "<epsilon>" => String::new(),
        "<space>" => " ".into(),
        "<tab>" => "\t".into(),
        _ => field.replace("@_SPACE_@", " ").replace("@_TAB_@", "\t").replace("@_COLON_@", ":"),
    };
    match text.as_bytes() {
        [b'@', b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E', b'.', _, .., b'@'] => {
            Err(format!("the flag diacritic {text} has no meaning here"))
        }
        [b'@', b'_', _, .., b'_', b'@'] => {
            Err(format!("the special symbol {text} has no meaning here"))
        }
        // The identity would let the bytes of such a letter through one by one.
        _ if alphabet == Alphabet::Byte && !text.is_ascii() => {
            Err(format!("{text:?} is not ASCII, so this file can only read `char`"))
        }
        _ => Ok(Symbol::Text(text)),
    }
}

/// A state of the file is one that moves right, for after a letter, and one that stays.
pub(crate) fn machine(
    &Att { ref entries, alphabet, .. }: &Att,
    limit: Limit,
) -> Result<Machine, Error> {
    let symbols = entries.iter().flat_map(|entry| &entry.arc).flat_map(|arc| [&arc.1, &arc.2]);
    let known = Ranges::new(symbols.filter_map(|symbol| match symbol {
        Symbol::Text(text) if text.chars().count() == 1 => {
            text.chars().next().map(|only| (only.into(), only.into()))
        }
        _ => None,
    }));
    let others = LetterSet::from_plain(alphabet.values().subtract(&known));
    let mut leaving = BTreeMap::<u64, Vec<&Entry>>::new();
    // An infinite weight is OpenFst's way to say "never".
    for entry in entries.iter().filter(|entry| entry.weight != f64::INFINITY) {
        leaving.entry(entry.state).or_default().push(entry);
    }

    let mut builder = Machine::builder(alphabet, alphabet);
    let Some(initial) = entries.first().map(|entry| entry.state) else {
        return Ok(builder.build_unchecked());
    };
    let first = builder.state(&format!("q{initial}"), Move::Right);
    builder.add(StateId::START, Transition::new(LetterSet::end(), first));
    let (mut ids, mut pending) =
        (BTreeMap::from([((initial, Move::Right), first)]), vec![(initial, first)]);
    // A symbol of several letters takes a state for each but the last.
    let (mut inner_states, mut transitions) = (0, 0);
    while let Some((state, source)) = pending.pop() {
        for entry in leaving.get(&state).into_iter().flatten() {
            let Some((target, input, output)) = &entry.arc else {
                builder.add(source, Transition::new(LetterSet::end(), StateId::ACCEPT));
                continue;
            };
            inner_states += input.letters().saturating_sub(1);
            transitions += Limit::weight(output.letters());
            limit.check("the file", ids.len() + inner_states, transitions)?;
            let mut reads: Vec<_> = match input {
                Symbol::Text(text) => alphabet
                    .letters(text)
                    .into_iter()
                    .map(<LetterSet as From<Letter>>::from)
                    .collect(),
                _ => vec![others.clone()],
            };
            let writes = match output {
                Symbol::Text(text) => alphabet.letters(text).into_iter().map(Piece::from).collect(),
                _ => vec![Piece::copy()],
            };
            let (last, motion, suffix) = reads
                .pop()
                .map_or((LetterSet::any_or_end(alphabet), Move::Stay, "_stay"), |last| {
                    (last, Move::Right, "")
                });
            let target = *ids.entry((*target, motion)).or_insert_with(|| {
                let id = builder.state(&format!("q{target}{suffix}"), motion);
                pending.push((*target, id));
                id
            });
            let before_last = reads.into_iter().fold(source, |from, letter| {
                let within = builder.state("", Move::Right);
                builder.add(from, Transition::new(letter, within));
                within
            });
            builder.add(before_last, Transition::new(last, target).writing(writes));
        }
    }
    Ok(builder.build_unchecked())
}
