//! Compiles the regexes of a rule to a backtracking matcher with no stack, which does what a loop by hand would: it
//! scans over runs of a class, compares literals whole, and reads a suffix from the end.
//!
//! FIRST and FOLLOW sets show where no retry can help: in `[^=]*=` only the longest run is tried.
//!
//! It stays linear because it may give up. A retry whose cost has no bound takes from a small budget, and when that is
//! spent, or an attempt has failed after a long run, the rule's automaton decides.

mod atomic;
mod first_follow;
mod fixed_formats;
mod flatten;
mod steps;

use regex_syntax::hir::{Hir, HirKind, Look, Repetition};

use self::atomic::make_atomic;
pub(crate) use self::first_follow::Follow;
use self::first_follow::Reading;
use self::fixed_formats::with_formats;
use self::flatten::{Item, fixed_length, items, spellings};
pub(crate) use self::steps::{Choice, LONG_MISS, RegexStep, Retry, Run};
use crate::alphabet::{Alphabet, Ranges};
use crate::expr::Rules;
use crate::regex::{Condition, Way, has_group, one_letter, unrolled, without_groups};

/// The parts of all the regexes, with counted repeats written out, and the size of their steps. More would be too much
/// code, and tries so many arms in turn that the table is faster.
const MOST_PARTS: usize = 600;

/// A `match` may have this many times more. It makes one attempt and no misses, and its table would read every letter.
const WHOLE_FACTOR: usize = 3;

/// Each jump back to a retry hides the saved positions of all the others in its arm from rustc, so the code grows with
/// their square. This allows 48 in one arm.
const MOST_RETRY_PAIRS: usize = 48 * 48;

/// How deep repeats may nest, which the compiler's stack has to hold. Each counted round lies inside the one before.
const MAX_DEPTH: usize = 200;

/// The items that may be looked at in all, to find the runs after which a suffix is read from the end.
const MOST_SUFFIX_WORK: usize = 1000;

/// A run of letters that differ in width is counted up to its bound first, however short it turns out.
const LARGEST_WIDE_BOUND: u32 = 256;

/// So many letters of a counted run are tested one by one, or as a format.
const MAX_UNROLLED_LETTERS: u32 = 8;

/// The steps for `rules` on words of `held`, if their regexes allow that. One choice holds all the arms.
pub(crate) fn backtracker(rules: &Rules, held: &Ranges) -> Option<Choice> {
    let reading = Reading { alphabet: rules.alphabet, held, is_backward: false };
    let most_parts = if rules.is_whole { WHOLE_FACTOR * MOST_PARTS } else { MOST_PARTS };
    let mut builder = Builder {
        reading,
        groups: &[],
        is_in_loop: false,
        parts: 0,
        most_parts,
        depth: 0,
        suffix_work: 0,
        atomic_work: 0,
    };
    let (mut ways, mut by_last_letter) = (Vec::new(), false);
    for (arm, regex) in rules.regexes.iter().enumerate() {
        builder.groups = &regex.groups;
        for way in regex.ways() {
            let mut steps = builder.way(way, rules.is_whole)?;
            let own: Vec<_> = steps.iter().flat_map(RegexStep::tags).collect();
            let absent =
                (0..2 * regex.groups.iter().flatten().count()).filter(|tag| !own.contains(tag));
            let mut reads = steps.iter().filter(|step| !matches!(step, RegexStep::Tag(_)));
            by_last_letter |= matches!(reads.next(), Some(RegexStep::FromEnd { .. }));
            steps.extend(absent.map(RegexStep::Absent).chain([RegexStep::Accept(arm)]));
            ways.push((way.hir, steps));
        }
    }
    let (reading, end) =
        (Reading { is_backward: by_last_letter, ..reading }, end_of(rules.is_whole, held));
    let ways = ways.into_iter().map(|(hir, steps)| (reading.first(hir, &end), steps));
    let choice = Choice { by_last_letter, ..Choice::new(ways.collect()) };
    let starts = choice.starts();
    let mut steps = choice.ways.iter().flat_map(|way| &way.steps);
    let rereads = |step| matches!(step, &RegexStep::Around { .. }) && runs_over(step, &starts);
    let points = |way: &steps::Way| way.steps.iter().map(RegexStep::retry_points).sum::<usize>();
    let pairs: usize = choice.ways.iter().map(|way| points(way).pow(2)).sum();
    (choice.size() <= most_parts && pairs <= MOST_RETRY_PAIRS && !steps.any(rereads))
        .then_some(choice)
}

/// Whether `step` may pass any number of `letters`. A look-ahead that passes the starts of later attempts would
/// have each of them read the same stretch again.
fn runs_over(step: &RegexStep, letters: &Ranges) -> bool {
    match step {
        RegexStep::Run(run) => run.most.is_none() && !run.letters.is_disjoint(letters),
        RegexStep::Loop { .. } | RegexStep::LazyLoop { .. } => true,
        _ => step.inner().into_iter().any(|inner| runs_over(inner, letters)),
    }
}

fn is_bounded(condition: &Condition) -> bool {
    condition.hir.properties().maximum_len().is_some()
}

fn end_of(is_whole: bool, held: &Ranges) -> Follow {
    if is_whole { Follow { letters: Ranges::default(), at_edge: true } } else { Follow::any(held) }
}

/// What comes after a step.
#[derive(Clone)]
struct Continuation {
    follow: Follow,
    /// Whether it succeeds or fails in a bounded time, with no retry.
    is_cheap: bool,
    run: Option<NextRun>,
}

/// A run of any length with which a [`Continuation`] starts, and what comes after that.
#[derive(Clone)]
struct NextRun {
    letters: Ranges,
    follow: Follow,
    is_rest_cheap: bool,
}

struct Builder<'a> {
    reading: Reading<'a>,
    groups: &'a [Option<u32>],
    is_in_loop: bool,
    parts: usize,
    most_parts: usize,
    depth: usize,
    suffix_work: usize,
    atomic_work: usize,
}

impl Builder<'_> {
    fn way(
        &mut self,
        Way { behind, hir, ahead }: Way<'_>,
        is_whole: bool,
    ) -> Option<Vec<RegexStep>> {
        let (row, mut steps) = (items(hir, self.groups), self.around(behind, true)?);
        let mut end =
            Continuation { follow: end_of(is_whole, self.reading.held), is_cheap: true, run: None };
        let from_end = (0..row.len())
            .filter(|_| is_whole)
            .find_map(|pivot| Some((pivot, self.read_from_end(&row[pivot..])?)));
        let (length, last) = match from_end {
            Some((pivot, step)) => {
                end = Continuation {
                    follow: self.first_of(&row[pivot..], &end.follow),
                    is_cheap: false,
                    run: None,
                };
                (pivot, Some(step))
            }
            None => (row.len(), is_whole.then_some(RegexStep::Look(Look::End))),
        };
        let conditions = self.around(ahead, false)?;
        end.is_cheap &=
            ahead.iter().all(is_bounded) && !conditions.iter().any(RegexStep::may_retry);
        steps.extend(self.row(&row[..length], end)?.0.into_iter().chain(last).chain(conditions));
        Some(steps)
    }

    fn around(&mut self, conditions: &[Condition], is_behind: bool) -> Option<Vec<RegexStep>> {
        let step = |condition @ &Condition { ref hir, is_negated }: &Condition| {
            (!is_behind || is_bounded(condition)).then_some(())?;
            let steps = self
                .in_direction(is_behind, |builder| {
                    builder.row(&items(hir, &[]), builder.anywhere(true))
                })?
                .0;
            Some(RegexStep::Around { steps, is_behind, is_negated })
        };
        conditions.iter().map(step).collect()
    }

    fn anywhere(&self, is_cheap: bool) -> Continuation {
        Continuation { follow: Follow::any(self.reading.held), is_cheap, run: None }
    }

    fn in_direction<T>(&mut self, is_backward: bool, build: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.reading.is_backward, is_backward);
        let built = build(self);
        self.reading.is_backward = outer;
        built
    }

    /// The items of `row`, from the last that is read to the first.
    fn last_first<'h>(&self, row: &[Item<'h>]) -> Vec<Item<'h>> {
        let mut row = row.to_vec();
        if !self.reading.is_backward {
            row.reverse();
        }
        row
    }

    fn first_of(&self, row: &[Item<'_>], after: &Follow) -> Follow {
        self.last_first(row).into_iter().fold(after.clone(), |after, item| match item {
            Item::Part(hir) => self.reading.first(hir, &after),
            Item::Tag(_) => after,
        })
    }

    /// The steps for `row`, and what the step before them is followed by.
    fn row(
        &mut self,
        row: &[Item<'_>],
        mut rest: Continuation,
    ) -> Option<(Vec<RegexStep>, Continuation)> {
        let mut steps = Vec::new();
        if row.iter().all(|item| matches!(item, Item::Tag(_))) {
            self.count_part()?;
        }
        for item in self.last_first(row) {
            let own = match item {
                Item::Tag(tag) => vec![RegexStep::Tag(tag)],
                Item::Part(hir) => self.part(hir, &rest)?,
            };
            rest = Continuation {
                follow: self.first_of(&[item], &rest.follow),
                is_cheap: rest.is_cheap && is_cheap(&own),
                run: match &own[..] {
                    [RegexStep::Tag(_)] => rest.run,
                    [RegexStep::Run(Run { letters, least: 0, most: None, .. })] => Some(NextRun {
                        letters: letters.clone(),
                        follow: rest.follow,
                        is_rest_cheap: rest.is_cheap,
                    }),
                    _ => None,
                },
            };
            steps.splice(..0, own);
        }
        Some((if self.reading.is_backward { steps } else { with_formats(steps) }, rest))
    }

    fn count_part(&mut self) -> Option<()> {
        self.parts += 1;
        (self.parts <= self.most_parts).then_some(())
    }

    fn part(&mut self, hir: &Hir, rest: &Continuation) -> Option<Vec<RegexStep>> {
        self.count_part()?;
        let alphabet = self.reading.alphabet;
        let mut steps = match hir.kind() {
            HirKind::Literal(bytes) => {
                vec![RegexStep::Literal(
                    alphabet.decode(&bytes.0).iter().map(|letter| letter.value).collect(),
                )]
            }
            HirKind::Class(_) => vec![RegexStep::Letter(one_letter(hir, alphabet)?)],
            HirKind::Look(look) => vec![RegexStep::Look(*look)],
            HirKind::Alternation(ways) => {
                let ways: Vec<_> = ways.iter().map(|way| items(way, self.groups)).collect();
                vec![self.choice(&ways, rest)?]
            }
            HirKind::Repetition(repetition) => {
                (self.depth < MAX_DEPTH).then_some(())?;
                self.depth += 1;
                let steps = self.repetition(repetition, rest);
                self.depth -= 1;
                steps?
            }
            _ => return Some(self.row(&items(hir, self.groups), rest.clone())?.0),
        };
        if let ([RegexStep::Choice(choice)], false) = (&mut steps[..], self.reading.is_backward) {
            make_atomic(choice, (hir, alphabet), &rest.follow, &mut self.atomic_work);
        }
        Some(steps)
    }

    fn choice(&mut self, ways: &[Vec<Item<'_>>], rest: &Continuation) -> Option<RegexStep> {
        let way = |row: &Vec<Item<'_>>| {
            self.row(row, rest.clone()).map(|(steps, start)| (start.follow, steps))
        };
        let choice = Choice::new(ways.iter().map(way).collect::<Option<_>>()?);
        let may_read_far =
            choice.ways.iter().flat_map(|way| &way.steps).any(RegexStep::may_read_far);
        Some(RegexStep::Choice(Choice {
            counts_own_failures: self.is_in_loop && may_read_far,
            counts_later_failures: !rest.is_cheap,
            ..choice
        }))
    }

    fn repetition(
        &mut self,
        repetition: &Repetition,
        rest: &Continuation,
    ) -> Option<Vec<RegexStep>> {
        let Repetition { min, max, greedy, ref sub } = *repetition;
        let (alphabet, has_group) = (self.reading.alphabet, has_group(sub, self.groups));
        if let Some(letters) = one_letter(without_groups(sub), alphabet).filter(|_| !has_group) {
            let is_wide =
                alphabet == Alphabet::Char && !letters.intersect(self.reading.held).is_ascii();
            (!is_wide || max <= Some(LARGEST_WIDE_BOUND)).then_some(())?;
            return Some(self.run(letters, repetition, rest));
        }
        if (min, max) == (0, Some(1)) {
            let mut ways = [items(sub, self.groups), Vec::new()];
            ways.rotate_left(usize::from(!greedy));
            return Some(vec![self.choice(&ways, rest)?]);
        }
        // A group in a loop holds its last round, and a round that is empty follows rules of its own.
        (!has_group && sub.properties().minimum_len() > Some(0)).then_some(())?;
        let repeated =
            |min, max, sub: Hir| Hir::repetition(Repetition { min, max, greedy, sub: sub.into() });
        let fewer = repeated(min.saturating_sub(1), max.map(|max| max - 1), *sub.clone());
        // The rounds are alike, so it does not matter from which end they are counted.
        let mut row = [items(sub, &[]), items(&fewer, &[])];
        row.rotate_left(usize::from(self.reading.is_backward));
        match (min, max) {
            (1.., _) => Some(self.row(&row.concat(), rest.clone())?.0),
            (0, Some(_)) => {
                let mut ways = [row.concat(), Vec::new()];
                ways.rotate_left(usize::from(!greedy));
                Some(vec![self.choice(&ways, rest)?])
            }
            (0, None) if greedy => self.star(without_groups(sub), rest),
            (0, None) => self.lazy_star(without_groups(sub), rest),
        }
    }

    fn run(
        &self,
        letters: Ranges,
        &Repetition { min, max, greedy, .. }: &Repetition,
        rest: &Continuation,
    ) -> Vec<RegexStep> {
        let singles = if max.is_some() && min <= MAX_UNROLLED_LETTERS { min } else { 0 };
        let mut steps: Vec<_> = (0..singles).map(|_| RegexStep::Letter(letters.clone())).collect();
        let (least, most) = ((min - singles) as usize, max.map(|max| (max - singles) as usize));
        // In `[a-z]*[^@]*@`, the second run would take what the first gave back, and fail at the same place again.
        let is_absorbed = |next: &NextRun| {
            greedy
                && !self.reading.is_backward
                && letters.is_subset(&next.letters)
                && letters.is_disjoint(&next.follow.letters)
        };
        // In `.*? *;`, only the blanks before a `;` are worth a try, and of those only the first.
        let is_trailer = |next: &&NextRun| {
            !greedy
                && !self.reading.is_backward
                && max.is_none()
                && next.letters.is_subset(&letters)
                && next.letters.is_disjoint(&next.follow.letters)
        };
        let may_stop = most != Some(least)
            && !letters.is_disjoint(&rest.follow.letters)
            && !rest.run.as_ref().is_some_and(is_absorbed);
        let trailer = rest.run.as_ref().filter(is_trailer);
        let (follow, is_cheap) = trailer
            .map_or((&rest.follow, rest.is_cheap), |next| (&next.follow, next.is_rest_cheap));
        let retry = may_stop.then(|| Retry { follow: follow.clone(), is_counted: !is_cheap });
        let trailer = trailer.map(|next| next.letters.clone());
        if most != Some(0) {
            steps.push(RegexStep::Run(Run {
                letters,
                least,
                most,
                is_greedy: greedy || !may_stop,
                retry,
                trailer,
            }));
        }
        steps
    }

    fn star(&mut self, body: &Hir, rest: &Continuation) -> Option<Vec<RegexStep>> {
        if !self.reading.is_backward
            && let Some(unrolled) = unrolled(body, self.reading.alphabet)
        {
            return self.part(&unrolled, rest);
        }
        let (body, again) = self.round(body, rest)?;
        let is_certain = !again.meets(&rest.follow) && !body.iter().any(RegexStep::can_backtrack);
        Some(vec![RegexStep::Loop { body, is_certain }])
    }

    fn lazy_star(&mut self, body: &Hir, rest: &Continuation) -> Option<Vec<RegexStep>> {
        let Reading { alphabet, held, .. } = self.reading;
        let ways = if let HirKind::Alternation(ways) = body.kind() { &ways[..] } else { &[] };
        let (mut singles, mut others) = (Ranges::default(), rest.follow.letters.clone());
        for way in ways {
            match one_letter(way, alphabet) {
                Some(letters) => singles = singles.union(&letters),
                None => others = others.union(&self.reading.first(way, &Follow::any(held)).letters),
            }
        }
        let retry = Retry { follow: rest.follow.clone(), is_counted: !rest.is_cheap };
        let (body, passed) = (self.round(body, rest)?.0, singles.subtract(&others));
        Some(vec![RegexStep::LazyLoop { body, passed, retry }])
    }

    /// The steps for one round of a loop, and what that starts with.
    fn round(&mut self, body: &Hir, rest: &Continuation) -> Option<(Vec<RegexStep>, Follow)> {
        let again = self.reading.first(body, &Follow::any(self.reading.held));
        let after_round =
            Continuation { follow: again.union(&rest.follow), is_cheap: false, run: None };
        let outer = std::mem::replace(&mut self.is_in_loop, true);
        let body = self.row(&items(body, &[]), after_round);
        self.is_in_loop = outer;
        Some((body?.0, again))
    }

    /// One step for `row`, which reaches the end of the input, if it is a run and a suffix that the run could hold too.
    ///
    /// A greedy run leaves the shortest suffix that it can, and a lazy one the longest.
    fn read_from_end(&mut self, row: &[Item<'_>]) -> Option<RegexStep> {
        let [Item::Part(pivot), suffix @ ..] = row else { return None };
        let HirKind::Repetition(Repetition { min, max: None, greedy, sub }) = pivot.kind() else {
            return None;
        };
        let letters = one_letter(sub, self.reading.alphabet)?;
        self.suffix_work += suffix.len();
        (self.suffix_work <= MOST_SUFFIX_WORK).then_some(())?;
        let follow = self.first_of(suffix, &end_of(true, self.reading.held));
        (!letters.is_disjoint(&follow.letters)).then_some(())?;
        let parts = self.parts;
        // Only `.` is sure to reach a long suffix. Any other run is better scanned first.
        let line_ends = Ranges::new([b'\n', b'\r'].map(|byte| (byte.into(), byte.into())));
        let is_dot = self.reading.held.subtract(&letters).is_subset(&line_ends);
        let suffix = self
            .in_direction(true, |builder| builder.suffix(suffix, !greedy))
            .filter(|steps| is_dot || !steps.iter().any(RegexStep::may_read_far));
        self.parts = if suffix.is_some() { self.parts } else { parts };
        Some(RegexStep::FromEnd { suffix: suffix?, letters, least: *min as usize, is_dot })
    }

    /// The steps that read `row` backward, and try its matches in order of length.
    ///
    /// Its *front* reaches up to the last item that has options. The order is known if that ends in its only run, or
    /// has few spellings, which can be sorted.
    fn suffix(&mut self, row: &[Item<'_>], longest_first: bool) -> Option<Vec<RegexStep>> {
        let (alphabet, parts, rest) = (self.reading.alphabet, self.parts, self.anywhere(false));
        let (mut front, mut after) = (0, rest.clone());
        for (index, item) in row.iter().enumerate() {
            let steps;
            (steps, after) = self.row(&[*item], after)?;
            front = if steps.iter().any(RegexStep::can_backtrack) { index + 1 } else { front };
        }
        self.parts = parts;
        let (front, back) = row.split_at(front);
        let is_run = |item: &Item<'_>| matches!(item, Item::Part(hir) if matches!(hir.kind(), HirKind::Repetition(run) if one_letter(&run.sub, alphabet).is_some()));
        let last = match front.split_last() {
            None => Vec::new(),
            Some((run, fixed))
                if is_run(run)
                    && fixed.iter().all(|&item| fixed_length(item, alphabet).is_some()) =>
            {
                let mut steps = self.row(front, rest.clone())?.0;
                let runs = steps.iter_mut().filter_map(|step| {
                    if let RegexStep::Run(run) = step { Some(run) } else { None }
                });
                runs.filter(|run| run.retry.is_some())
                    .for_each(|run| run.is_greedy = longest_first);
                steps
            }
            Some(_) => {
                let mut ways = spellings(front, self.groups, alphabet)?;
                ways.sort_by_key(|way| {
                    let length =
                        way.iter().filter_map(|&item| fixed_length(item, alphabet)).sum::<usize>();
                    if longest_first { usize::MAX - length } else { length }
                });
                vec![self.choice(&ways, &rest)?]
            }
        };
        let before_front =
            Continuation { follow: self.first_of(front, &rest.follow), is_cheap: false, run: None };
        Some(self.row(back, before_front)?.0.into_iter().chain(last).collect())
    }
}

fn is_cheap(steps: &[RegexStep]) -> bool {
    !steps.iter().any(|step| step.may_retry() || step.may_read_far())
}
