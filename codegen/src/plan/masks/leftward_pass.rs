//! The leftward pass of a circuit: for each node of a regex, the mask of the gaps that are *viable*, that is, from
//! which the rest of its arm can still match.
//!
//! In `a(b|c)`, the choice is viable before each `b` or `c`, and the whole before each `a` that one of those follows.
//! With these masks, the rightward pass takes at each choice the first alternative that will succeed. So it finds the
//! match that backtracking would, and never goes back. Near the end of a block, gaps are *open*: what follows is
//! unknown, and is taken to match.

use regex_syntax::hir::{Hir, HirKind, Look, Repetition};

use super::circuit::{ALL, Circuit, NONE, Operator, Wire};
use super::rightward_pass::{Markers, Route};
use crate::alphabet::{Alphabet, Ranges};
use crate::regex::{self, Condition, Regex, Way, has_group, one_letter, unrolled, without_groups};

/// A repeat with a larger bound takes many gates, and a block would hold one match at most.
const LARGEST_BOUND: u32 = 32;

/// The input of a rule: all of a block, or disjoint spans of it that are not empty.
#[derive(Clone)]
pub(super) struct Scope {
    /// The first letters of the spans. A block has none, since its input may start earlier.
    pub(super) firsts: Wire,
    pub(super) letters: Wire,
    /// The gaps that follow one of those letters, or are open.
    pub(super) anywhere: Wire,
    /// The gaps at which everything is taken to match.
    pub(super) open: Wire,
    pub(super) held: Ranges,
    pub(super) alphabet: Alphabet,
}

/// Makes the gates for the regex of one arm.
pub(super) struct Viability<'a> {
    pub(super) circuit: &'a mut Circuit,
    pub(super) scope: Scope,
    /// The letters of the whole block.
    pub(super) held: &'a Ranges,
    pub(super) groups: &'a [Option<u32>],
}

/// Where a part can start, and how markers then go through it.
type Viable = Option<(Markers, Route)>;

impl Viability<'_> {
    /// For all of `regex`, which may end at the gaps `ends`. Its route has one step for each of its [`parts`].
    pub(super) fn arm(&mut self, regex: &Regex, ends: Wire) -> Option<(Markers, Vec<Route>)> {
        let mut ways = Vec::new();
        for way in regex.ways() {
            let after = Markers { fresh: NONE, inside: self.all_ahead(way, ends)? };
            let (mut starts, steps) = self.sequence(parts(way.hir), after)?;
            starts.fresh = self.all_behind(way, starts.fresh)?;
            ways.push((starts, steps));
        }
        if ways.len() == 1 {
            return ways.pop();
        }
        let ways = ways.into_iter().map(|(starts, steps)| (starts, Route::Sequence(steps)));
        let (starts, route) = self.choice(ways.collect());
        Some((starts, vec![route]))
    }

    /// Those of `gaps` at which `regex` matches. It reads no letter, and the scope is a block.
    pub(super) fn empty_arm(&mut self, regex: &Regex, gaps: Wire) -> Option<Wire> {
        regex.ways().try_fold(NONE, |all, way| {
            // `ahead` cannot end at the first gap of a block.
            way.ahead
                .iter()
                .all(|any| any.hir.properties().minimum_len() > Some(0))
                .then_some(())?;
            let ends = self.all_ahead(way, gaps)?;
            let starts = self.part(way.hir, Markers { fresh: ends, inside: NONE })?.0.fresh;
            let holds = self.all_behind(way, starts)?;
            Some(self.circuit.or(all, holds))
        })
    }

    /// Those of `gaps` at which the look-ahead of `way` holds.
    fn all_ahead(&mut self, way: Way<'_>, gaps: Wire) -> Option<Wire> {
        way.ahead.iter().try_fold(gaps, |gaps, condition| {
            let holds = self.ahead(condition)?;
            Some(self.circuit.and(gaps, holds))
        })
    }

    /// The same for its look-behind.
    fn all_behind(&mut self, way: Way<'_>, gaps: Wire) -> Option<Wire> {
        way.behind.iter().try_fold(gaps, |gaps, Condition { hir, is_negated }| {
            let follows = self.behind(hir, ALL)?;
            let holds = if *is_negated { self.circuit.not(follows) } else { follows };
            Some(self.circuit.and(gaps, holds))
        })
    }

    /// The letters of `class`, wherever the scope has letters.
    fn class(&mut self, class: &Ranges) -> Wire {
        match &self.scope.held {
            held if held.is_subset(class) => ALL,
            held if held.is_disjoint(class) => NONE,
            _ => self.circuit.class(class, self.held),
        }
    }

    /// Where a letter of `class` can be read: as the first of a match, and as a later one.
    fn readable(&mut self, class: &Ranges) -> Markers {
        let members = self.class(class);
        let fresh = self.circuit.or(members, self.scope.open);
        Markers { fresh, inside: self.circuit.without(fresh, self.scope.firsts) }
    }

    fn sequence(&mut self, parts: &[Hir], mut after: Markers) -> Option<(Markers, Vec<Route>)> {
        let mut steps = Vec::new();
        for part in parts.iter().rev() {
            let step;
            (after, step) = self.part(part, after)?;
            steps.push(step);
        }
        steps.reverse();
        Some((after, steps))
    }

    fn part(&mut self, hir: &Hir, after: Markers) -> Viable {
        self.circuit.visit()?;
        Some(match hir.kind() {
            HirKind::Empty => (after, Route::Read(0)),
            HirKind::Literal(bytes) => {
                let letters = self.scope.alphabet.decode(&bytes.0);
                (letters.len() < 64).then_some(())?;
                let read = |after, value| self.row(&Ranges::single(value), 1, after);
                let starts = letters.iter().rev().map(|letter| letter.value).fold(after, read);
                (starts, Route::Read(letters.len() as u32))
            }
            HirKind::Class(_) => {
                (self.row(&one_letter(hir, self.scope.alphabet)?, 1, after), Route::Read(1))
            }
            HirKind::Look(look) => {
                let [fresh, inside] = [true, false].map(|is_fresh| self.assertion(*look, is_fresh));
                let holds =
                    Markers { fresh, inside }.map(|holds| self.circuit.or(holds, self.scope.open));
                (after.zip(holds, |a, b| self.circuit.and(a, b)), Route::Read(0))
            }
            HirKind::Capture(capture) => {
                let (starts, route) = self.part(&capture.sub, after)?;
                match self.groups.iter().flatten().position(|&index| index == capture.index) {
                    Some(rank) => (starts, Route::Group(rank, route.into())),
                    None => (starts, route),
                }
            }
            HirKind::Concat(parts) => {
                let (starts, steps) = self.sequence(parts, after)?;
                (starts, Route::Sequence(steps))
            }
            HirKind::Alternation(ways) => {
                let ways = ways.iter().map(|way| self.part(way, after)).collect::<Option<_>>()?;
                self.choice(ways)
            }
            HirKind::Repetition(repetition) => self.repetition(repetition, after)?,
        })
    }

    fn either(&mut self, a: Markers, b: Markers) -> Markers {
        let (both, anywhere) = (a.zip(b, |a, b| self.circuit.or(a, b)), self.scope.anywhere);
        // Every `inside` is a subset of `anywhere`. Where it is all of that, a loop before it needs no leftward pass.
        if [a.inside, b.inside].contains(&anywhere) {
            Markers { inside: anywhere, ..both }
        } else {
            both
        }
    }

    fn choice(&mut self, ways: Vec<(Markers, Route)>) -> (Markers, Route) {
        let starts = ways.iter().fold(Markers::NONE, |all, way| self.either(all, way.0));
        (starts, Route::Choice(ways))
    }

    /// `count` letters of `class`, which are one or more.
    fn row(&mut self, class: &Ranges, count: u32, after: Markers) -> Markers {
        let readable = self.readable(class);
        let (later, rest) =
            (self.runs_of(readable.inside, count - 1), self.circuit.down(after.inside, count));
        let later = self.circuit.down(later, 1);
        let tail = self.circuit.and(later, rest);
        readable.map(|first| self.circuit.and(first, tail))
    }

    /// The gaps that `count` of `letters` follow.
    fn runs_of(&mut self, letters: Wire, count: u32) -> Wire {
        match count {
            0 => ALL,
            1 => letters,
            _ => {
                let half = self.runs_of(letters, count.div_ceil(2));
                let second = self.circuit.down(half, count / 2);
                self.circuit.and(half, second)
            }
        }
    }

    fn repetition(&mut self, repetition: &Repetition, after: Markers) -> Viable {
        let Repetition { min, max, greedy, ref sub } = *repetition;
        // A group in a loop holds its last round, and a round that is empty follows rules of its own.
        let is_plain = !has_group(sub, self.groups) && sub.properties().minimum_len() > Some(0);
        ((is_plain || max == Some(1)) && max.unwrap_or(min) <= LARGEST_BOUND).then_some(())?;
        let (mut starts, mut route) = match max {
            None => self.star(sub, greedy, after)?,
            Some(_) => (after, Route::Read(0)),
        };
        for _ in min..max.unwrap_or(min) {
            let (more, step) = self.part(sub, starts)?;
            let mut ways =
                vec![(more, Route::Sequence(vec![step, route])), (after, Route::Read(0))];
            ways.rotate_left(usize::from(!greedy));
            (starts, route) = self.choice(ways);
        }
        let mut steps = vec![route];
        match one_letter(sub, self.scope.alphabet).filter(|_| min > 0) {
            Some(class) => {
                starts = self.row(&class, min, starts);
                steps.insert(0, Route::Read(min));
            }
            None => {
                for _ in 0..min {
                    let step;
                    (starts, step) = self.part(sub, starts)?;
                    steps.insert(0, step);
                }
            }
        }
        Some((starts, Route::Sequence(steps)))
    }

    fn star(&mut self, body: &Hir, is_greedy: bool, after: Markers) -> Viable {
        let (body, alphabet) = (without_groups(body), self.scope.alphabet);
        if is_greedy && let Some(unrolled) = unrolled(body, alphabet) {
            return self.part(&unrolled, after);
        }
        let is_free = after.inside == self.scope.anywhere;
        let (inside, again, route) = match one_letter(body, alphabet) {
            Some(class) => {
                let through = self.readable(&class).inside;
                let inside = match is_free {
                    true => after.inside,
                    false => self.circuit.binary(Operator::SpreadDown, after.inside, through),
                };
                (inside, self.row(&class, 1, Markers { inside, ..after }), None)
            }
            None => {
                let inside =
                    if is_free { after.inside } else { self.circuit.variable(after.inside) };
                let (again, route) = self.part(body, Markers { fresh: NONE, inside })?;
                if !is_free {
                    let more = self.circuit.or(inside, again.inside);
                    self.circuit.repeat(inside, more);
                }
                (inside, again, Some(route))
            }
        };
        let stays = if is_greedy { again } else { after.map(|leaves| self.circuit.not(leaves)) };
        let route = route.map_or(Route::Run(stays), |body| Route::Loop(stays, body.into()));
        Some((Markers { fresh: self.circuit.or(after.fresh, again.fresh), inside }, route))
    }

    /// The gaps, after a letter of a match, at which `condition` holds or is open.
    fn ahead(&mut self, Condition { hir, is_negated }: &Condition) -> Option<Wire> {
        // The frame keeps as many letters past the open gaps as this can look at.
        let Scope { open, letters, .. } = self.scope;
        let anywhere = self.circuit.up(letters, 1);
        let scope = Scope { open: NONE, anywhere, ..self.scope.clone() };
        let mut inner = Viability { circuit: self.circuit, scope, held: self.held, groups: &[] };
        let follows = inner.part(hir, Markers { fresh: NONE, inside: anywhere })?.0.inside;
        let holds = if *is_negated { self.circuit.not(follows) } else { follows };
        Some(self.circuit.or(holds, open))
    }

    /// The gaps, before a letter, that a match of `hir` reaches from `starts`. It must have a bound.
    fn behind(&mut self, hir: &Hir, starts: Wire) -> Option<Wire> {
        self.circuit.visit()?;
        let alphabet = self.scope.alphabet;
        match hir.kind() {
            HirKind::Literal(bytes) => {
                let letters = alphabet.decode(&bytes.0).into_iter();
                Some(
                    letters.fold(starts, |at, letter| self.past(&Ranges::single(letter.value), at)),
                )
            }
            HirKind::Class(_) => Some(self.past(&one_letter(hir, alphabet)?, starts)),
            HirKind::Look(look) => {
                let holds = self.assertion(*look, true);
                Some(self.circuit.and(starts, holds))
            }
            HirKind::Alternation(ways) => ways.iter().try_fold(NONE, |all, way| {
                let ends = self.behind(way, starts)?;
                Some(self.circuit.or(all, ends))
            }),
            HirKind::Repetition(Repetition { min, max, sub, .. }) => {
                (0..max.filter(|&max| max < 64)?).try_fold(starts, |at, round| {
                    let ends = self.behind(sub, at)?;
                    Some(self.circuit.or(ends, if round < *min { NONE } else { at }))
                })
            }
            kind => kind.subs().iter().try_fold(starts, |at, part| self.behind(part, at)),
        }
    }

    /// `gaps`, each moved past a letter of `class` to a gap before another letter of the same span.
    fn past(&mut self, class: &Ranges, gaps: Wire) -> Wire {
        let members = self.class(class);
        let read = self.circuit.and(gaps, members);
        let ends = self.circuit.up(read, 1);
        self.circuit.without(ends, self.scope.firsts)
    }

    /// The gaps at which `look` holds. Where two spans meet, a marker that `is_fresh` belongs to the second.
    fn assertion(&mut self, look: Look, is_fresh: bool) -> Wire {
        let Scope { firsts, letters, alphabet, .. } = self.scope;
        let mut sides = |class: Ranges| {
            let members = self.class(&class);
            let (before, after) = (self.circuit.up(members, 1), self.circuit.and(members, letters));
            match is_fresh {
                true => (self.circuit.without(before, firsts), after),
                false => (before, self.circuit.without(after, firsts)),
            }
        };
        let all_but = |bytes: &[u8]| {
            alphabet
                .values()
                .subtract(&Ranges::new(bytes.iter().map(|&byte| (byte.into(), byte.into()))))
        };
        let (before, after) = sides(match look {
            Look::Start | Look::End => all_but(b""),
            Look::StartLF | Look::EndLF => all_but(b"\n"),
            Look::StartCRLF | Look::EndCRLF => all_but(b"\r\n"),
            _ => regex::word_letters(
                regex_syntax::hir::LookSet::singleton(look).contains_word_unicode(),
            ),
        });
        let in_line_end = match look {
            Look::StartCRLF | Look::EndCRLF => {
                let pair =
                    (sides(Ranges::single(b'\r'.into())).0, sides(Ranges::single(b'\n'.into())).1);
                self.circuit.and(pair.0, pair.1)
            }
            _ => NONE,
        };
        let circuit = &mut *self.circuit;
        let holds = match look {
            Look::WordAscii | Look::WordUnicode => circuit.binary(Operator::Xor, before, after),
            Look::WordAsciiNegate | Look::WordUnicodeNegate => {
                let differ = circuit.binary(Operator::Xor, before, after);
                circuit.not(differ)
            }
            Look::WordStartAscii | Look::WordStartUnicode => circuit.without(after, before),
            Look::WordEndAscii | Look::WordEndUnicode => circuit.without(before, after),
            Look::Start
            | Look::StartLF
            | Look::StartCRLF
            | Look::WordStartHalfAscii
            | Look::WordStartHalfUnicode => circuit.not(before),
            Look::End
            | Look::EndLF
            | Look::EndCRLF
            | Look::WordEndHalfAscii
            | Look::WordEndHalfUnicode => circuit.not(after),
        };
        circuit.without(holds, in_line_end)
    }
}

/// The parts of `hir` if it is a concatenation, or else `hir` alone.
pub(super) fn parts(hir: &Hir) -> &[Hir] {
    if let HirKind::Concat(parts) = hir.kind() { parts } else { std::slice::from_ref(hir) }
}
