//! Literal extraction for prefilters: finds *needles*, of which every match of some regexes must hold one.
//!
//! A needle is a sequence of byte sets, taken from the UTF-8 of the regex: `[Ff]oo\d+` has one that starts `[Ff]`,
//! `o`, `o`. It comes from the start of a match, or from further in if that is much rarer, as the `@` of `\w+@\w+`
//! is. A [`Lead`] then bounds what may stand before it. Assertions are ignored, so a needle may occur where nothing
//! matches.

use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

use super::Bytes;
use super::{Regex, class_letters, longest};
use crate::alphabet::{Alphabet, Ranges};

/// The search kernels see this far.
const MAX_NEEDLE_BYTES: usize = 24;

/// The needles of more regexes than this have their rare bytes at too many offsets, so only their first bytes count.
const MANY_ALTERNATIVES: usize = 8;
const RATED_BYTES_IF_MANY: usize = 4;

/// How many needles all the alternatives may have together, and one alone. A list of more words may pass either.
const MAX_NEEDLES: usize = 4096;
const MAX_NEEDLES_EACH: usize = 64;

/// A class with more letters than this is not spelled out for each width.
const SMALL_CLASS: usize = 256;

/// How many optional turns of a repeat are spelled out.
const MAX_OPTIONAL_ROUNDS: u32 = 3;

/// A needle further in has to be this much rarer, since its match must then be found from it.
const INNER_COST: f64 = 4.0;

/// Bytes in a row, each from a set.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Needle {
    pub(crate) sets: Vec<Bytes>,
    /// Whether it is inexact: only a prefix of what has been matched so far, so nothing may be appended.
    is_closed: bool,
}

/// What may stand in a match before its needle.
#[derive(Clone, Debug)]
pub(crate) struct Lead {
    pub(crate) letters: Ranges,
    /// In letters.
    pub(crate) longest: Option<usize>,
}

/// Every match has one of `needles`, none of which is empty.
pub(crate) struct Needles {
    pub(crate) needles: Vec<Needle>,
    pub(crate) lead: Option<Lead>,
}

impl Needle {
    /// The estimated share of positions at which its `few` rarest sets all match, taken as independent.
    pub(crate) fn rate(&self, few: usize) -> f64 {
        let mut frequencies: Vec<_> = self.sets.iter().map(|set| set.frequency()).collect();
        frequencies.sort_by(f64::total_cmp);
        frequencies.iter().take(few).product()
    }

    fn push(&mut self, set: Bytes) {
        self.is_closed |= self.sets.len() == MAX_NEEDLE_BYTES;
        if !self.is_closed {
            self.sets.push(set);
        }
    }
}

/// `None` if a match can be empty, or start with anything. Unless they `may_be_inner`, they start the matches.
pub(crate) fn needles<'a>(
    hirs: impl IntoIterator<Item = &'a Hir>,
    alphabet: Alphabet,
    may_be_inner: bool,
) -> Option<Needles> {
    let mut branches = Vec::new();
    hirs.into_iter().for_each(|hir| alternatives(hir, &mut branches));
    let most = (MAX_NEEDLES / branches.len().max(1)).clamp(4, MAX_NEEDLES_EACH);
    let extractor = Extractor {
        most,
        may_be_inner,
        seen: if branches.len() > MANY_ALTERNATIVES {
            RATED_BYTES_IF_MANY
        } else {
            MAX_NEEDLE_BYTES
        },
    };
    let mut all = Needles { needles: Vec::new(), lead: None };
    for branch in branches {
        let mut parts = Vec::new();
        sequence(branch, &mut parts);
        let (cut, needles) = extractor.rarest(&parts)?;
        all.needles.extend(needles);
        if parts[..cut].iter().any(|part| longest(part, alphabet) != Some(0)) {
            let lead =
                all.lead.get_or_insert(Lead { letters: Ranges::default(), longest: Some(0) });
            let length =
                parts[..cut].iter().map(|part| longest(part, alphabet)).sum::<Option<usize>>();
            lead.longest = lead.longest.zip(length).map(|(a, b)| a.max(b));
            for part in &parts[..cut] {
                lead.letters = lead.letters.union(&Regex::letters(part, None, alphabet));
            }
        }
    }
    Some(all).filter(|all| !all.needles.is_empty())
}

/// Adds the alternatives of `hir` to `all`, without the groups around them.
pub(crate) fn alternatives<'a>(hir: &'a Hir, all: &mut Vec<&'a Hir>) {
    match hir.kind() {
        HirKind::Alternation(_) | HirKind::Capture(_) => {
            hir.kind().subs().iter().for_each(|sub| alternatives(sub, all))
        }
        _ => all.push(hir),
    }
}

fn sequence<'a>(hir: &'a Hir, all: &mut Vec<&'a Hir>) {
    match hir.kind() {
        HirKind::Concat(_) | HirKind::Capture(_) => {
            hir.kind().subs().iter().for_each(|sub| sequence(sub, all))
        }
        _ => all.push(hir),
    }
}

struct Extractor {
    most: usize,
    may_be_inner: bool,
    /// The bytes of a needle by which it is judged.
    seen: usize,
}

impl Extractor {
    /// How many of `parts` are best left before the needles, and the needles of the others.
    fn rarest(&self, parts: &[&Hir]) -> Option<(usize, Vec<Needle>)> {
        let is_telling = |part: &Hir| match part.kind() {
            HirKind::Class(class) => class_letters(class).count() <= 16,
            kind => matches!(kind, HirKind::Literal(_) | HirKind::Alternation(_)),
        };
        let is_cut = |&cut: &usize| {
            cut == 0
                || (self.may_be_inner
                    && is_telling(parts[cut])
                    && !is_telling(parts[cut - 1])
                    && parts[..cut].iter().any(|part| !matches!(part.kind(), HirKind::Look(_))))
        };
        let spell = |cut: usize| {
            let needles = parts[cut..]
                .iter()
                .fold(vec![Needle::default()], |so_far, part| self.extend(so_far, part));
            needles.iter().all(|needle| !needle.sets.is_empty()).then_some((cut, needles))
        };
        let mut choices: Vec<_> =
            (0..parts.len()).filter(is_cut).take(MAX_NEEDLES_EACH).filter_map(spell).collect();
        if choices.len() > 1 {
            let cost = |(cut, needles): &(usize, Vec<Needle>)| {
                // Needles are searched for together, so one of a single byte hides what the others have.
                let shortest = needles.iter().map(|needle| needle.sets.len()).min().unwrap_or(0);
                let seen = |needle: &Needle| Needle {
                    sets: needle.sets[..needle.sets.len().min(self.seen)].to_vec(),
                    ..*needle
                };
                let rate: f64 =
                    needles.iter().map(|needle| seen(needle).rate(shortest.min(4))).sum();
                (rate.max(1e-5) * if *cut == 0 { 1.0 } else { INNER_COST }).to_bits()
            };
            choices.sort_by_cached_key(cost);
        }
        choices.into_iter().next()
    }

    /// The needles for what `needles` stand for and then `hir`.
    fn extend(&self, mut needles: Vec<Needle>, hir: &Hir) -> Vec<Needle> {
        let mut done: Vec<_> = needles.extract_if(.., |needle| needle.is_closed).collect();
        if needles.is_empty() {
            return done;
        }
        let may_branch = |ways: usize| {
            done.len() + needles.len() == 1 || done.len() + needles.len() * ways <= self.most
        };
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(bytes) => {
                for &byte in bytes.0.iter().take(MAX_NEEDLE_BYTES + 1) {
                    let mut set = Bytes::default();
                    set.insert(byte, byte);
                    needles.iter_mut().for_each(|needle| needle.push(set));
                }
            }
            HirKind::Class(class) => {
                let widths = utf8_sets_by_width(class);
                // A script is spelled out too, as what comes after its letter may be rare.
                let is_narrow =
                    || widths[0].len() > 1 || class_letters(class).count() <= SMALL_CLASS;
                if widths.len() <= 1 || (may_branch(widths.len()) && is_narrow()) {
                    for sets in widths {
                        let mut longer = needles.clone();
                        longer
                            .iter_mut()
                            .for_each(|needle| sets.iter().for_each(|&set| needle.push(set)));
                        done.append(&mut longer);
                    }
                    return done;
                }
                let first = widths.iter().fold(Bytes::default(), |all, sets| all.union(sets[0]));
                needles.iter_mut().for_each(|needle| needle.push(first));
                close(&mut needles);
            }
            HirKind::Capture(_) | HirKind::Concat(_) => {
                needles = hir
                    .kind()
                    .subs()
                    .iter()
                    .fold(needles, |so_far, part| self.extend(so_far, part));
            }
            HirKind::Alternation(choices) if may_branch(choices.len()) => {
                needles = choices
                    .iter()
                    .flat_map(|choice| self.extend(needles.clone(), choice))
                    .collect();
            }
            HirKind::Alternation(_) => {
                let all = overlaid(&self.extend(vec![Needle::default()], hir));
                for needle in &mut needles {
                    all.sets.iter().for_each(|&set| needle.push(set));
                    needle.is_closed |= all.is_closed;
                }
            }
            HirKind::Repetition(repeat) => 'repeat: {
                // Letters of several widths have no offsets, but they do make a run of their bytes.
                if repeat.min > 1
                    && let Some((set, narrowest)) = mixed_widths(&repeat.sub)
                {
                    let count =
                        (repeat.min as usize).saturating_mul(narrowest).min(MAX_NEEDLE_BYTES);
                    needles.iter_mut().for_each(|needle| (0..count).for_each(|_| needle.push(set)));
                    break 'repeat close(&mut needles);
                }
                let required = repeat.min.min(MAX_NEEDLE_BYTES as u32);
                needles = (0..required).fold(needles, |so_far, _| self.extend(so_far, &repeat.sub));
                let turns = repeat.max.map(|max| max - required).filter(|&turns| {
                    turns == 0
                        || (turns <= MAX_OPTIONAL_ROUNDS
                            && required == repeat.min
                            && done.len() + needles.len() * (1 + turns as usize) <= self.most)
                });
                for _ in 0..turns.unwrap_or(0) {
                    done.extend(needles.iter().filter(|needle| !needle.is_closed).cloned());
                    needles = self.extend(needles, &repeat.sub);
                }
                if turns.is_none() {
                    close(&mut needles);
                }
            }
        }
        done.append(&mut needles);
        done
    }
}

/// If `hir` is a large class of several widths, all its bytes, and its least width.
fn mixed_widths(hir: &Hir) -> Option<(Bytes, usize)> {
    let HirKind::Class(class) = hir.kind() else { return None };
    let widths = Some(utf8_sets_by_width(class))
        .filter(|widths| widths.len() > 1 && class_letters(class).count() > SMALL_CLASS)?;
    Some((
        widths.iter().flatten().fold(Bytes::default(), |all, &set| all.union(set)),
        widths[0].len(),
    ))
}

/// One needle that occurs wherever any of `needles` does.
fn overlaid(needles: &[Needle]) -> Needle {
    let length = needles.iter().map(|needle| needle.sets.len()).min().unwrap_or(0);
    let union = |offset: usize| {
        needles.iter().fold(Bytes::default(), |all, needle| all.union(needle.sets[offset]))
    };
    Needle {
        sets: (0..length).map(union).collect(),
        is_closed: needles.iter().any(|needle| needle.is_closed || needle.sets.len() > length),
    }
}

fn close(needles: &mut [Needle]) {
    needles.iter_mut().for_each(|needle| needle.is_closed = true);
}

/// For each width that letters of `class` have, the bytes that they have at each place.
fn utf8_sets_by_width(class: &Class) -> Vec<Vec<Bytes>> {
    let mut widths: Vec<_> = (1..=4).map(|width| vec![Bytes::default(); width]).collect();
    match class {
        Class::Bytes(class) => {
            class.iter().for_each(|range| widths[0][0].insert(range.start(), range.end()))
        }
        Class::Unicode(class) => {
            for sequence in
                class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()))
            {
                let sets = &mut widths[sequence.len() - 1];
                sets.iter_mut()
                    .zip(sequence.as_slice())
                    .for_each(|(set, bytes)| set.insert(bytes.start, bytes.end));
            }
        }
    }
    widths.retain(|sets| sets[0].count() > 0);
    widths
}
