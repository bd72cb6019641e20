//! States, letter sets and transitions in the words of the language.

use std::collections::BTreeSet;

use super::across_surrogates;
use crate::alphabet::{Alphabet, Letter, LetterSet, MapStep, Piece, PieceKind, Ranges, Tag};
use crate::machine::{Action, Machine, StateId, Transition};

/// The parser limits the operators in a chain, so more ranges than this stand in brackets.
const LONGEST_CHAIN: usize = 256;

/// For each state, an identifier that no other has.
pub(crate) fn state_names(machine: &Machine) -> Vec<String> {
    let mut taken = BTreeSet::new();
    let name = |state: StateId| {
        let words =
            machine.name(state).unwrap_or_default().split(|c: char| !c.is_ascii_alphanumeric());
        let mut name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
        if !name.starts_with(|first: char| first.is_ascii_alphabetic()) {
            name = format!("q{}", state.index());
        }
        while !taken.insert(name.clone()) {
            name = format!("{name}_{}", state.index());
        }
        name
    };
    machine.states().map(name).collect()
}

fn alternatives(values: &Ranges, alphabet: Alphabet) -> Vec<String> {
    let values = across_surrogates(values);
    let spell = |value| alphabet.spell(Letter::plain(value));
    let range = |&(low, high): &(u32, u32)| {
        if low == high { spell(low) } else { format!("{}..={}", spell(low), spell(high)) }
    };
    let ranges: Vec<_> = values.as_slice().iter().map(range).collect();
    if ranges.len() <= LONGEST_CHAIN {
        ranges
    } else {
        ranges.chunks(LONGEST_CHAIN).map(grouped).collect()
    }
}

fn grouped(alternatives: &[String]) -> String {
    match alternatives {
        [only] => only.clone(),
        _ => format!("({})", alternatives.join(" | ")),
    }
}

/// The alternatives of a pattern for `set`.
fn pattern(set: &LetterSet, alphabet: Alphabet) -> Vec<String> {
    let (all, other) = (alphabet.values(), set.under_other_tags());
    let inside = |values: &Ranges| {
        if *values == all { "_".to_owned() } else { alternatives(values, alphabet).join(" | ") }
    };
    let mut parts = Vec::from_iter(set.contains_end().then(|| "end".to_owned()));
    if *other == all {
        let rest = pattern(&LetterSet::any(alphabet).subtract(set), alphabet);
        parts.push(if rest.is_empty() { "_".to_owned() } else { format!("!{}", grouped(&rest)) });
        return parts;
    }
    parts.extend(alternatives(set.under(None), alphabet));
    let held = |tag: &Tag| !set.under(Some(*tag)).is_empty();
    parts.extend(
        set.named_tags().filter(held).map(|tag| format!("{tag}({})", inside(set.under(Some(tag))))),
    );
    if !other.is_empty() {
        let any_tag = format!("tagged({})", inside(other));
        let named: String = set.named_tags().map(|tag| format!(" | {tag}(_)")).collect();
        parts.push(if named.is_empty() { any_tag } else { format!("!(!{any_tag}{named})") });
    }
    parts
}

/// `c`, shifted.
fn shifted(steps: &[MapStep]) -> Option<String> {
    match *steps {
        [] => Some("c".to_owned()),
        [MapStep::Add(amount)] => {
            Some(format!("c {} {}", if amount < 0 { '-' } else { '+' }, amount.unsigned_abs()))
        }
        _ => None,
    }
}

/// The first of `pieces`, or the first two if they are a `hex`, and how many that was.
fn first_piece(pieces: &[Piece], output: Alphabet) -> Option<(String, usize)> {
    let (map, retag) = match &pieces[0].0 {
        PieceKind::Fixed(letter) => return Some((output.spell(*letter), 1)),
        PieceKind::Read { map, retag } => (map, *retag),
    };
    let (text, count) = match map.steps() {
        [before @ .., MapStep::Bits { .. }, MapStep::HexDigit { ten }] => {
            let digits = Piece::hex(*ten == b'A')
                .map(|digit| Piece::mapped(before.iter().copied()).then(&digit));
            let digits =
                digits.map(|digit| retag.flatten().map_or(digit.clone(), |tag| digit.tagged(tag)));
            let name =
                pieces.starts_with(&digits).then_some(if *ten == b'A' { "HEX" } else { "hex" })?;
            (format!("{name}({})", shifted(before)?), 2)
        }
        steps => (shifted(steps)?, 1),
    };
    Some(match retag {
        Some(Some(tag)) => (format!("{tag}({text})"), count),
        Some(None) if count == 1 => (format!("bare({text})"), count),
        _ => (text, count),
    })
}

/// The parts of an arm but its target. Those that it lacks are empty.
pub(crate) struct Arm {
    pub(crate) pattern: String,
    pub(crate) guard: String,
    pub(crate) action: String,
    pub(crate) pieces: String,
    /// Whether the language has words for every piece. Any other is shown as `f(c)`.
    pub(crate) is_exact: bool,
}

impl Arm {
    pub(crate) fn new(transition: &Transition, (input, output): (Alphabet, Alphabet)) -> Self {
        let Transition { reads, guard, action, writes, .. } = transition;
        let (mut rest, mut pieces, mut is_exact) = (&writes[..], Vec::new(), true);
        while !rest.is_empty() {
            let spelled = first_piece(rest, output);
            is_exact &= spelled.is_some();
            let (text, count) = spelled.unwrap_or(("f(c)".to_owned(), 1));
            pieces.push(text);
            rest = &rest[count..];
        }
        let parts = pattern(reads, input);
        let pattern = match writes.iter().all(Piece::is_fixed) {
            true => parts.join(" | "),
            false if parts == ["_"] => "c".to_owned(),
            false => format!("c @ {}", grouped(&parts)),
        };
        let action = match action {
            Action::Keep => String::new(),
            Action::Drop(pebble) => format!("drop(p{pebble})"),
            Action::Lift(pebble) => format!("lift(p{pebble})"),
        };
        let guard = if guard.is_always() { String::new() } else { format!(" if {guard}") };
        Self { pattern, guard, action, pieces: pieces.join(", "), is_exact }
    }

    pub(crate) fn text(&self, target: StateId, names: &[String]) -> String {
        let emit =
            if self.pieces.is_empty() { String::new() } else { format!("emit({})", self.pieces) };
        let last = if target == StateId::ACCEPT {
            "accept".to_owned()
        } else {
            format!("goto {}", names[target.index()])
        };
        let effects: Vec<_> = [self.action.clone(), emit, last]
            .into_iter()
            .filter(|effect| !effect.is_empty())
            .collect();
        format!("{}{} => {};", self.pattern, self.guard, effects.join(", "))
    }
}
