//! The instructions that read a tape.

use revpeb::__private::{
    Advance, Casing, Input, Misses, Out, PerfectHash, Rule, Simd, Tape, bookmark, value,
};
use revpeb::Error;
use revpeb_codegen::__private::ir::Direction::{self, Backward, Forward};
use revpeb_codegen::__private::ir::Memo;

use super::call_frame::{Memos, Next, Scope, Slots, numbered};
use crate::code::{Finder, Key, Leg, ROOM, Read, SET, SMALL_ROOM, Sieve, WholeRead};
use crate::coders;
use crate::tapes::Letters;

/// Runs `$work` with the runtime's type for a finder.
macro_rules! with_finder {
    ($finder:expr, |$own:ident| $work:expr) => {{
        let Finder { sieve, probes, first, .. } = $finder;
        match sieve {
            Sieve::One($own) => $work,
            Sieve::Grams($own) => $work,
            Sieve::Probes => with_finder!($own = probes, $work),
            Sieve::Buckets(buckets) => with_finder!($own = &(buckets, *probes), $work),
            Sieve::WideBuckets(buckets) => with_finder!($own = &(buckets, *probes), $work),
            Sieve::Run(run) => with_finder!($own = &(run, *first), $work),
            Sieve::Samples(buckets, samples) => {
                with_finder!($own = &(buckets, (*samples, *probes)), $work)
            }
        }
    }};
    ($own:ident = $value:expr, $work:expr) => {{
        let $own = $value;
        $work
    }};
}

#[inline(always)]
fn letter(tape: &mut impl Tape, at: usize, direction: Direction) -> u32 {
    value(if direction == Forward { tape.letter(at) } else { tape.letter_back(at) })
}

#[inline(always)]
fn span<T: Tape>(
    rule: &impl Rule<T::Word, [u8]>,
    tape: T,
    ([from, to], direction): ([usize; 2], Direction),
    out: &mut impl Out<[u8]>,
) -> Result<(), Error> {
    Ok(match direction {
        Forward => out.span(tape, from, to, rule),
        Backward => out.span_back(tape, from, to, rule),
    }?)
}

#[inline(always)]
pub(super) fn case<const BACKWARD: bool>(
    casing: &Casing,
    tape: impl Tape<Word = str>,
    ends: [usize; 2],
    out: &mut impl Out<[u8]>,
) -> Result<(), Error> {
    span(casing, tape, (ends, if BACKWARD { Backward } else { Forward }), out)
}

/// Takes the steps of `leg` by `run`.
#[inline(always)]
pub(super) fn steps_by(
    scope: &Scope<'_>,
    &Leg { progress, to, is_open }: &Leg,
    slots: &mut Slots<'_>,
    run: impl FnOnce(coders::Leg<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut place = bookmark(slots[progress[0]], slots[progress[1]], 0);
    run((&mut place, slots[to], scope.ends(is_open)))?;
    slots.set(&progress, &place);
    Ok(())
}

#[inline(always)]
pub(super) fn key(key: &Key<'_>, tape: impl Tape<Word = [u8]>, slots: &mut Slots<'_>) {
    match *key {
        Key::Longest(ref trie, [from, limit], found) => {
            slots.set(found, &trie.longest(tape, slots[from], slots[limit]))
        }
        Key::Hashed(ref table, shift, [from, limit], found) => {
            // With a constant width, the words of the key stay in registers.
            let (from, limit) = (slots[from], slots[limit]);
            let value = match table.width {
                8 => PerfectHash { width: 8, ..*table }.get(tape, from, limit, shift),
                16 => PerfectHash { width: 16, ..*table }.get(tape, from, limit, shift),
                _ => table.get(tape, from, limit, shift),
            };
            slots.set(found, &value)
        }
        Key::GoesPast(ref trie, [from, limit], result) => {
            slots[result] = trie.goes_past(tape, slots[from], slots[limit])
        }
    }
}

#[inline(always)]
pub(super) fn read<I: Letters + ?Sized, T: Tape<Word = I>>(
    scope: &Scope<'_>,
    what: &Read<'_, I>,
    mut tape: T,
    (slots, memos): (&mut Slots<'_>, &mut Memos),
    out: &mut impl Out<[u8]>,
) -> Result<Next, Error> {
    match *what {
        Read::Letter { at, direction, map, is_char } => {
            let letter = map.apply(letter(&mut tape, slots[at], direction));
            if is_char { out.char(letter) } else { out.byte(letter) }?
        }
        Read::Copy([from, to]) => out.copy(tape, slots[from], slots[to])?,
        Read::Map(ends, direction, rule) => span(rule, tape, (slots.get(ends), direction), out)?,
        Read::Expand(ends, direction, rule) => span(rule, tape, (slots.get(ends), direction), out)?,
        Read::Fill(ends, ref rule) => span(rule, tape, (slots.get(ends), Forward), out)?,
        Read::Stepper(ref leg, table) => steps_by(scope, leg, slots, |(place, to, ends)| {
            Ok(out.steps(tape, place, to, ends, table)?)
        })?,
        Read::Intervals(ref leg, ref table) => steps_by(scope, leg, slots, |(place, to, ends)| {
            Ok(out.steps(tape, place, to, ends, table)?)
        })?,
        Read::Step { head, from, direction: Forward } => slots[head] = tape.step(slots[from]),
        Read::Step { head, from, .. } => slots[head] = tape.step_back(slots[from]),
        Read::Scan { head, ends, direction, stops } => {
            let [from, limit] = slots.get(ends);
            slots[head] = match (direction, I::ARE_TEXT && stops.chars.is_some()) {
                (Forward, true) => tape.scan_text(from, limit, stops),
                (Forward, false) => tape.scan(from, limit, &stops.bytes),
                (Backward, true) => tape.scan_text_back(from, limit, stops),
                (Backward, false) => tape.scan_back(from, limit, &stops.bytes),
            }
        }
        Read::Search { head, ends, finder } => {
            let ([from, limit], edge) = (slots.get(ends), (finder.first, finder.reach));
            slots[head] = with_finder!(finder, |own| tape.search(from, limit, own, edge));
        }
        Read::Skip { head, ends, direction, count } => {
            let ([from, limit], count) =
                (slots.get(ends), count.unwrap_or_else(|slot| slots[slot]));
            slots[head] = match direction {
                Forward => tape.skip(from, count, limit),
                Backward => tape.skip_back(from, count, limit),
            }
        }
        Read::Count { result, ends: [from, limit], most, unit } => {
            slots[result] = unit * tape.count(slots[from], slots[limit], slots[most])
        }
        Read::Find { matcher, is_small, registers, from, ends, found } => {
            let (matcher, words) = (&scope.program.matchers[matcher], &mut memos.words);
            words.clear();
            words.resize(registers, slots[from]);
            slots[found[0]] = match is_small {
                true => matcher.run::<_, SMALL_ROOM>(tape, slots.get(ends).into(), words),
                false => matcher.run::<_, ROOM>(tape, slots.get(ends).into(), words),
            };
            slots.set(&found[1..], words);
        }
        Read::Miss { matcher, attempt: [from, head], ends, long, memory, is_open } => {
            let [until, reach, overlaps] = slots.get(memory);
            let Misses { until, reach, overlaps } = scope.program.matchers[matcher]
                .note_miss::<_, SET, ROOM>(
                    tape,
                    (slots[from], slots[head], long),
                    (slots.get(ends).into(), !scope.ends(is_open)),
                    Misses { until, reach, overlaps },
                );
            slots.set(&memory, &[until, reach, overlaps]);
        }
        Read::Branch { at, direction, narrow, wide } => {
            let target = match letter(&mut tape, slots[at], direction) {
                letter @ 0x80.. if I::ARE_TEXT => {
                    wide[wide.partition_point(|case| case.0 <= letter) - 1].1
                }
                byte => narrow[byte as usize % 256],
            };
            return Ok(Next::Jump(target as usize));
        }
        Read::Table { table, slots: own, exits } => {
            memos.words.clear();
            memos.words.extend(own.iter().map(|&slot| slots[slot]));
            let exit = table.run(tape, out, &mut memos.words)?;
            slots.set(own, &memos.words);
            return Ok(Next::Jump(numbered(exits, exit)));
        }
        Read::Start(head) => slots[head] = tape.settle(0),
        Read::Callout { .. } | Read::ExpectLetter(..) | Read::Passed(..) => {
            observed(scope, what, tape, slots, out)?
        }
    }
    Ok(Next::Following)
}

/// What only an observer needs or can answer.
#[inline(never)]
fn observed<I: Letters + ?Sized>(
    scope: &Scope<'_>,
    what: &Read<'_, I>,
    mut tape: impl Tape<Word = I>,
    slots: &mut Slots<'_>,
    out: &mut impl Out<[u8]>,
) -> Result<(), Error> {
    let observer = scope.program.settings.observer.expect("it is observed");
    let last = tape.view_before(usize::MAX);
    let length = if last.length == 0 { 0 } else { last.base + last.length };
    let mut offset = |at: usize| {
        assert_eq!(tape.settle(at.min(length)), at, "a position lies on its tape");
        at.min(length)
    };
    match *what {
        Read::ExpectLetter(at, direction) => {
            let edge = if direction == Forward { length } else { 0 };
            assert_ne!(offset(slots[at]), edge, "there is a letter");
        }
        Read::Passed([from, to], further) => {
            // A code may blame a byte of an earlier piece.
            observer.pass(slots[from].min(length).abs_diff(slots[to].min(length)) + further)
        }
        Read::Callout { callee, ends, is_buffered, failed } => {
            let ([from, to], (name, more)) =
                (slots.get(ends).map(offset), &scope.program.callees[callee]);
            let input = Vec::from_iter((from..to).map(|at| value(tape.letter(at)) as u8));
            match observer.call(name, &input, is_buffered, more) {
                Some(output) => out.literal(&output[..])?,
                None => slots[failed] = 1,
            }
        }
        _ => unreachable!("it is no observer's"),
    }
    Ok(())
}

#[inline(always)]
pub(super) fn whole_read<V: Simd, I: Letters + ?Sized>(
    scope: &Scope<'_>,
    what: &WholeRead<'_>,
    tape: Input<'_, V, I>,
    (slots, memos): (&mut Slots<'_>, &mut Memos),
    out: &mut impl Out<[u8]>,
) -> Result<(), Error> {
    match *what {
        WholeRead::Pass { at, limit, finder } => {
            slots[at] = with_finder!(finder, |own| out.pass(tape, slots[at], slots[limit], own))?
        }
        WholeRead::Gather { at, limit, ref pieces } => {
            slots[at] = out.gather(tape, slots[at], slots[limit], pieces)
        }
        WholeRead::Crowded { circuit, queue, from, answer } => {
            let wiring = &scope.program.circuits[circuit].wiring;
            slots[answer] = tape.is_crowded(slots[from], &mut memos.queues[queue], wiring);
        }
        WholeRead::Masks { circuit, queue, ends: [low, high], advance: own, is_open } => {
            let [written, from, has_matched, queued] = slots.get(own);
            let mut advance = Advance { written, from, has_matched, queued };
            let rule = (&scope.program.circuits[circuit], &mut memos.queues[queue], &mut advance);
            out.masks(tape, (slots[low], slots[high], scope.ends(is_open)), rule);
            slots.set(&own, &[advance.written, advance.from, advance.has_matched, advance.queued]);
        }
        WholeRead::Scan { head, ends, direction, stops, memo } => {
            let ([from, limit], Memos { masks, stretches, .. }) = (slots.get(ends), memos);
            slots[head] = match (memo, direction) {
                (Memo::Origin(origin), _) => tape.scan_near(from, limit, stops, slots[origin]),
                (Memo::Mask(own), Forward) => tape.scan_masked(from, limit, stops, &mut masks[own]),
                (Memo::Mask(own), Backward) => {
                    tape.scan_masked_back(from, limit, stops, &mut masks[own])
                }
                (Memo::Stretch(own), Forward) => {
                    tape.scan_again(from, limit, stops, &mut stretches[own])
                }
                (Memo::Stretch(own), Backward) => {
                    tape.scan_again_back(from, limit, stops, &mut stretches[own])
                }
            }
        }
        WholeRead::PastFormat { head, ends: [from, limit], format } => {
            slots[head] = tape.past_format(slots[from], slots[limit], format)
        }
        WholeRead::PastLiteral { head, ends, direction, literal } => {
            let ([from, limit], bytes) = (slots.get(ends), tape.bytes());
            slots[head] = match direction {
                Forward if bytes.slice(from, limit).starts_with(literal) => from + literal.len(),
                Backward if bytes.slice(limit, from).ends_with(literal) => from - literal.len(),
                _ => from,
            }
        }
    }
    Ok(())
}
