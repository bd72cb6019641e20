//! Bit-parallel matching: runs a `replace` on bit masks of 64 bytes, with no branch for each match, in the style of
//! Parabix and simdjson.
//!
//! A block starts where no match is under way, so nothing is carried from one to the next. Its [`Circuit`] finds all
//! its matches at once, and takes any that reaches the edge for a success. The block is *cut* at the last gap that lies
//! inside no match: all before that is certain, and the next block starts there. If nothing is certain, as in a match
//! longer than a block, the scalar code takes over.
//!
//! Where the output is an *edit* of the block, which drops, changes and inserts, it is written here. Otherwise the
//! matches wait in a [`Queue`], and generated code runs their bodies. Masks run for a *turn* of a limited number of
//! bytes, and get another if the scalar code finds that matches are dense.
//!
//! Text stays valid whatever the masks are: they have a bit for each letter, and only this file turns those into bytes.

use core::marker::PhantomData;

use super::block::{BLOCK, Block, BlockJob};
use super::circuit::{
    COPIED, Change, Circuit, ENDS, Frame, NEEDS_BODY, OUTSIDE, STARTS, Wiring, scan_through,
};
use super::insertion::{INSERTION, Insertions};
use super::keep;
use crate::private::letters::Letters;

/// The bytes that masks take at the start of an input, before anything is known of it,
const FIRST_TURN_BYTES: usize = 256;
/// and each time that matches have been seen to crowd.
const TURN_BYTES: usize = 8192;
/// Density is measured over this many stops of the scalar code.
const STOPS_PER_SAMPLE: usize = 16;

const HALF_BLOCK: usize = BLOCK / 2;

/// The matches of a block that wait for their bodies, and what has been seen of how dense matches are.
#[derive(Clone, Copy)]
pub struct Queue<const N: usize> {
    /// The outputs of the circuit, with a bit for each byte from `base` on.
    masks: [u64; N],
    base: usize,
    /// The bytes that are left of the turn of masks.
    turn: usize,
    /// The last place at which they got no further.
    stall: usize,
    /// The stops of the scalar code since the place `mark`.
    stops: usize,
    mark: usize,
    /// Whether the last block had to pack its characters with no instruction for that, which doubles its cost.
    was_slow: bool,
}

impl<const N: usize> Queue<N> {
    /// Before any input.
    pub const NEW: Self = Self {
        masks: [0; N],
        base: 0,
        turn: FIRST_TURN_BYTES,
        stall: usize::MAX,
        stops: 0,
        mark: 0,
        was_slow: false,
    };

    /// Whether masks should go on from `at`, where a match may start.
    #[inline(always)]
    pub(crate) fn is_crowded(&mut self, at: usize, wiring: &Wiring<'_>) -> bool {
        if self.turn > 0 {
            return at != self.stall;
        }
        self.stops = self.stops.wrapping_add(1);
        if self.stops == STOPS_PER_SAMPLE {
            let spacing = wiring.spacing >> u32::from(self.was_slow);
            if at.wrapping_sub(self.mark) < STOPS_PER_SAMPLE.saturating_mul(spacing) {
                self.turn = TURN_BYTES;
            }
            (self.stops, self.mark) = (0, at);
        }
        false
    }

    /// Takes the first match: the number of its arm, its start and its end, and the ends of its groups.
    #[inline(always)]
    pub fn pop(&mut self, wiring: &Wiring<'_>) -> [usize; N] {
        let mut found = [0; N];
        self.pop_each(wiring, |index, value| found[index] = value);
        found
    }

    /// The same, for a wiring that is no constant. It gives `take` each number with its index.
    #[inline(always)]
    pub fn pop_each(&mut self, wiring: &Wiring<'_>, mut take: impl FnMut(usize, usize)) {
        let masks = &mut self.masks;
        let (starts, ends) = (masks[STARTS], masks[ENDS]);
        let (start, end) = (starts.trailing_zeros(), ends.trailing_zeros());
        (masks[STARTS], masks[ENDS]) =
            (starts & starts.wrapping_sub(1), ends & ends.wrapping_sub(1));
        let place = |offset: u32| self.base.wrapping_add(offset as usize);
        let arm = number_at(&masks[wiring.first_arm_bit()..wiring.first_tag()], start);
        take(0, arm);
        take(1, place(start));
        take(2, place(end));
        let (first, later) = (starts & starts.wrapping_neg(), starts ^ starts.wrapping_neg());
        let tags = masks[wiring.first_tag()..wiring.outputs()].as_chunks().0;
        for (index, [at_start, inside]) in (3..N).zip(tags) {
            // Both ends of a group that takes no part come out at the end of the match.
            take(index, place((at_start & first | inside & later).trailing_zeros().min(end)));
        }
    }
}

/// The number that has the bit at `place` of each of `masks`, lowest first.
#[inline(always)]
fn number_at(masks: &[u64], place: u32) -> usize {
    let mut number = 0;
    for mask in masks.iter().rev() {
        number = 2 * number + (mask.wrapping_shr(place) & 1) as usize;
    }
    number
}

/// The bits that lie less than half a block above one of `bits`.
#[inline(always)]
fn half_a_block_from(mut bits: u64) -> u64 {
    for shift in [1, 2, 4, 8, 16] {
        bits |= bits << shift;
    }
    bits
}

/// How far a rule has got.
#[derive(Clone, Copy)]
pub struct Advance {
    /// All before this has been written.
    pub written: usize,
    /// No match starts between there and this. Those in the queue start here or later.
    pub from: usize,
    /// 0 until there has been a match.
    pub has_matched: usize,
    /// How many are in the queue.
    pub queued: usize,
}

/// One turn of masks, from an `I` to a `W`.
pub(crate) struct Turn<'a, C, I: ?Sized, W: ?Sized, const N: usize> {
    circuit: &'a C,
    queue: &'a mut Queue<N>,
    advance: &'a mut Advance,
    word: &'a I,
    /// The ends of the span, and whether the input ends with it.
    span: (usize, usize, bool),
    out: *mut u8,
    room: usize,
    output: PhantomData<fn(&W)>,
}

impl<'a, C, I: Letters + ?Sized, W: Letters + ?Sized, const N: usize> Turn<'a, C, I, W, N> {
    /// With no room it writes nothing. As a job it gives the bytes that it has written.
    ///
    /// # Safety
    ///
    /// Unless `room` is 0, `out` is valid for writes of that many bytes and [`super::SLACK`].
    #[inline(always)]
    pub(crate) unsafe fn new(
        (circuit, queue, advance): (&'a C, &'a mut Queue<N>, &'a mut Advance),
        word: &'a I,
        span: (usize, usize, bool),
        (out, room): (*mut u8, usize),
    ) -> Self {
        let room = if W::IS_TEXT && !I::IS_TEXT { 0 } else { room };
        Self { circuit, queue, advance, word, span, out, room, output: PhantomData }
    }
}

impl<C: Circuit<N>, I: Letters + ?Sized, W: Letters + ?Sized, const N: usize> BlockJob
    for Turn<'_, C, I, W, N>
{
    type Result = usize;

    #[inline(always)]
    fn run<B: Block>(self, blank: B) -> usize {
        let Self { circuit, queue, advance, word, span: (low, high, is_last), out, room, .. } =
            self;
        let (wiring, bytes, mut length) = (circuit.wiring(), word.as_bytes(), 0);
        let Advance { mut written, mut from, mut has_matched, .. } = *advance;
        let (start, mut queued, insertions) = (from, 0, circuit.insertions());
        let edits = C::EDITS && insertions.is_whole();
        let end = high.min(bytes.len()).min(from.saturating_add(queue.turn));
        while from < end {
            let base = from.saturating_sub(wiring.behind).max(low).min(from);
            let (text, rest) = (&bytes[base..], high.min(bytes.len()) - base);
            let block = blank.load(text);
            // The gaps between letters, and those from `from` on, with a bit for each byte.
            let mut places = u64::MAX >> (BLOCK - 1).saturating_sub(rest);
            let mut fresh = u64::MAX.wrapping_shl((from - base) as u32);
            let (mut letters, mut gaps) = (block, places);
            let is_wide = I::IS_TEXT && block.high_bits() & places != 0;
            queue.was_slow = is_wide && !B::HAS_COMPRESS;
            if is_wide {
                places &= !block.in_range(0x80, 0xbf);
                letters = wiring.stand_ins.letters(block, places, text);
                gaps = !u64::MAX.unbounded_shl(places.count_ones());
                fresh = u64::MAX.wrapping_shl((places & !fresh).count_ones());
            }
            let ends_input = is_last && rest < BLOCK - 1;
            let open = if ends_input { 0 } else { !(gaps >> 1).unbounded_shr(wiring.ahead) };
            let frame = Frame {
                gaps,
                fresh,
                open,
                has_matched: u64::from(has_matched != 0).wrapping_neg(),
            };
            let mut masks = circuit.run(letters, frame);

            let cuts = masks[OUTSIDE] & gaps & !open & fresh << 1;
            if cuts == 0 {
                queue.stall = from;
                break;
            }
            let up_to_cut = u64::MAX >> cuts.leading_zeros();
            let (before_cut, spread) = (up_to_cut >> 1, LettersToBytes { blank, places, is_wide });
            let place = |gaps: u64| base + (spread.of(gaps) | 1).ilog2() as usize;
            let (mut cut, starts) = (place(gaps & !open), masks[STARTS] & before_cut);
            // Mostly the last gap is the cut. By a branch, the next block need not wait for this circuit.
            if gaps & !open & !up_to_cut != 0 {
                cut = keep(place(cuts));
            }
            if cut <= from {
                queue.stall = from;
                break;
            }
            if edits && masks[NEEDS_BODY] & before_cut == 0 && written == from {
                masks[COPIED] &= fresh;
                let edit = Edit { block, text, masks, up_to_cut, spread, circuit, insertions };
                // SAFETY: `new` was promised the room, of which `length` bytes are used.
                let count = unsafe { edit.write::<W>(out.wrapping_add(length), room - length) };
                if let Some(count) = count {
                    (length, written, from) = (length + count, cut, cut);
                    has_matched = if starts == 0 { has_matched } else { 1 };
                    continue;
                }
            }
            if starts == 0 {
                from = cut;
                continue;
            }
            (queue.masks[STARTS], queue.masks[ENDS]) = (spread.of(starts), spread.of(masks[ENDS]));
            let of_matches = wiring.first_arm_bit()..wiring.outputs();
            for (queued, &mask) in
                queue.masks[of_matches.clone()].iter_mut().zip(&masks[of_matches])
            {
                *queued = spread.of(mask);
            }
            (queue.base, queued) = (base, starts.count_ones() as usize);
            queue.turn = queue.turn.saturating_sub(cut - from);
            break;
        }
        if queued == 0 && from == start {
            // A block was spent for nothing.
            (queue.stall, queue.turn) = (from, queue.turn.saturating_sub(BLOCK));
        }
        (queue.turn, queue.mark) = (queue.turn.saturating_sub(from - start), from);
        *advance = Advance { written, from, has_matched, queued };
        length
    }
}

/// Turns a bit for each letter into one at its first byte.
#[derive(Clone, Copy)]
struct LettersToBytes<B> {
    blank: B,
    places: u64,
    is_wide: bool,
}

impl<B: Block> LettersToBytes<B> {
    #[inline(always)]
    fn of(self, letters: u64) -> u64 {
        if self.is_wide { self.blank.deposit(letters, self.places) } else { letters }
    }
}

/// The output of a block, up to a cut that is one of its gaps.
struct Edit<'a, B, C, const N: usize> {
    block: B,
    /// The input from the block on.
    text: &'a [u8],
    masks: [u64; N],
    up_to_cut: u64,
    spread: LettersToBytes<B>,
    circuit: &'a C,
    /// None is too long for its entry.
    insertions: Insertions<'a>,
}

impl<B: Block, C: Circuit<N>, const N: usize> Edit<'_, B, C, N> {
    /// Writes it, and gives its length; unless that might be `room` or more.
    ///
    /// # Safety
    ///
    /// As for [`Turn::new`].
    #[inline(always)]
    unsafe fn write<W: Letters + ?Sized>(self, out: *mut u8, room: usize) -> Option<usize> {
        let Self { mut block, text, mut masks, up_to_cut, spread, circuit, insertions } = self;
        let (before_cut, wiring) = (up_to_cut >> 1, circuit.wiring());
        let (mut copied, mut changed) = (spread.of(masks[COPIED] & before_cut), 0);
        for (index, &change) in (wiring.first_change()..).zip(wiring.changes) {
            let lanes = spread.of(masks[index] & before_cut);
            block = match change {
                Change::To(byte) => block.change(lanes, 0, byte),
                Change::ToGiven(number) => {
                    let byte = circuit.byte(number);
                    block.change(lanes, 0, if W::IS_TEXT { byte & 0x7f } else { byte })
                }
                Change::By(added) => block.change(lanes, u8::MAX, added),
                Change::Sum(digits) => {
                    let mut sums = block.change(lanes, 0, 0);
                    for (offset, tables) in digits.iter().enumerate() {
                        let digits = block.load(text.get(offset..).unwrap_or_default());
                        sums = sums.add_terms(lanes, digits, tables);
                    }
                    sums
                }
            };
            if W::IS_TEXT && !matches!(change, Change::To(..0x80) | Change::ToGiven(_)) {
                block = block.change(lanes, 0x7f, 0);
            }
            changed |= lanes;
        }
        copied &= !changed;
        if spread.is_wide {
            // Each letter that is copied takes its other bytes along.
            copied = scan_through(copied << 1, !spread.places).wrapping_sub(copied);
        }
        let (bits, mut gaps) =
            (&mut masks[wiring.first_insertion_bit()..wiring.first_arm_bit()], 0);
        for (index, mask) in bits.iter_mut().enumerate() {
            let certain = if index < insertions.trailing_bits { up_to_cut } else { before_cut };
            *mask = spread.of(*mask & certain);
            gaps |= *mask;
        }
        let kept = copied | changed;
        let count = kept.count_ones() as usize;
        if count + gaps.count_ones() as usize * insertions.longest >= room {
            return None;
        }
        let (mut packed, mut inserted) = ([0; 2 * BLOCK], 0);
        // Stores that overlap are slow, so they are no wider than the literals and the stretches between those need.
        let literal_store =
            if insertions.longest <= INSERTION / 2 { INSERTION / 2 } else { INSERTION };
        let is_dense = kept & (gaps | gaps.wrapping_neg()) & !half_a_block_from(gaps) == 0;
        // SAFETY: the output fits the room, and each store starts within the output and has at most 64 bytes, which is
        // less than the slack. `packed` has 64 bytes past any offset into a block.
        unsafe {
            if B::HAS_COMPRESS || bits.is_empty() {
                block.compress(kept, out);
            } else {
                block.compress(kept, packed.as_mut_ptr());
                out.copy_from_nonoverlapping(packed.as_ptr(), BLOCK);
            }
            // Each literal moves the rest of the block up.
            while gaps != 0 {
                let (gap, later) = (gaps.trailing_zeros(), kept & (gaps | gaps.wrapping_neg()));
                let before = count - later.count_ones() as usize;
                let literal = &insertions.table[number_at(bits, gap)];
                out.add(before + inserted)
                    .copy_from_nonoverlapping(literal.0.as_ptr(), literal_store);
                inserted += literal.length(W::IS_TEXT);
                let (to, rest) = (out.add(before + inserted), packed.as_ptr().add(before));
                gaps &= gaps - 1;
                if B::HAS_COMPRESS {
                    block.compress(later, to);
                } else {
                    to.copy_from_nonoverlapping(rest, HALF_BLOCK);
                    if !is_dense {
                        to.add(HALF_BLOCK)
                            .copy_from_nonoverlapping(rest.add(HALF_BLOCK), HALF_BLOCK);
                    }
                }
            }
        }
        Some(count + inserted)
    }
}
