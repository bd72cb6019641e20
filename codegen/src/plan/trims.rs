//! Groups of a `match` that are found from the end.
//!
//! In `(?<g>.*?)X*`, at the end of an arm and with `.` any letter that the input can hold, the group
//! is all the rest less a final run of `X`. An automaton would read every letter to find that run.

use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};

use crate::alphabet::{Alphabet, Ranges};
use crate::regex::{Regex, class_letters};

/// A group, by its rank among those that the arm uses, and the letters to cut from its end.
pub(crate) type Trim = (usize, Ranges);

/// The letters of `hir`, if it is any number of them, and whether it is greedy.
fn run(hir: &Hir, alphabet: Alphabet) -> Option<(Ranges, bool)> {
    let HirKind::Repetition(Repetition { min: 0, max: None, greedy, sub }) = hir.kind() else {
        return None;
    };
    let letters = match sub.kind() {
        HirKind::Class(class) => class_letters(class),
        _ => Regex::letters(sub, None, alphabet),
    };
    let is_one_letter = matches!(sub.kind(), HirKind::Class(_) | HirKind::Literal(_))
        && crate::regex::longest(sub, alphabet) == Some(1);
    is_one_letter.then_some((letters, *greedy))
}

/// `regex` with such a group greedy and nothing after it, and what is then to be cut from that group.
pub(super) fn split_trim(
    regex: &Regex,
    alphabet: Alphabet,
    letters: &Ranges,
) -> Option<(Regex, Trim)> {
    (!regex.has_look_around()).then_some(())?;
    let HirKind::Concat(parts) = regex.hir.kind() else { return None };
    let [before @ .., group, last] = &parts[..] else { return None };
    let HirKind::Capture(group) = group.kind() else { return None };
    let rank = regex.groups.iter().flatten().position(|&index| index == group.index)?;
    let ((any, is_greedy), (cut, _)) = (run(&group.sub, alphabet)?, run(last, alphabet)?);
    let HirKind::Repetition(lazy) = group.sub.kind() else { return None };
    (!is_greedy && letters.is_subset(&any)).then_some(())?;
    let greedy = Hir::repetition(Repetition { greedy: true, ..lazy.clone() });
    let group = Hir::capture(Capture { sub: greedy.into(), ..group.clone() });
    let hir = Hir::concat(before.iter().cloned().chain([group]).collect());
    Some((Regex { groups: regex.groups.clone(), ..Regex::plain(hir) }, (rank, cut)))
}
