//! Chooses a prefilter, which skips to the next position that may have a match, and builds its tables.
//!
//! Its input is the *needles*: short sequences of byte sets, one of which every match holds. It may stop where there
//! is no needle, but never passes one. The cheapest of these is taken, by guessed byte frequencies:
//!
//! - *probes* test the rarest few offsets, each against one class of bytes;
//! - a *run* is a number of bytes of one class in a row;
//! - *buckets* are Teddy: the needles share eight buckets, and a nibble's lookup gives the buckets that allow it;
//! - *wide buckets* look up eight whole bytes for 64 buckets, with no vectors;
//! - *grams* are a hash table of the needles' q-grams, of up to eight bytes, at up to eight offsets.

use crate::alphabet::Ranges;
use crate::regex::Bytes;
use crate::regex::frequency::{Shares, of_byte};
use crate::regex::{Lead, Needle, Needles};

// Costs are in cycles for each byte of input.

/// In cycles for each candidate: stopping there, and trying the automaton.
const CANDIDATE_COST: f64 = 50.0;
const PROBE_COST: f64 = 0.02;
const NIBBLE_LOOKUP_COST: f64 = 0.035;
const RUN_COST: f64 = 0.1;
const GRAMS_COST: f64 = 1.6;
const WIDE_BUCKETS_COST: f64 = 3.0;

/// The kernels take this many probes.
const MOST_PROBES: usize = 4;

/// More needles than this would fill the buckets.
const MOST_IN_BUCKETS: usize = 512;

/// The bytes of a needle that wide buckets see.
const WIDE_REACH: usize = 8;

/// How many ways there may be to spell one gram.
const MOST_SPELLINGS: usize = 32;

/// A gram is read as eight bytes, from each of eight offsets.
const GRAMS_REACH: usize = 16;

/// With shorter needles, too many places would have to be sampled.
const SHORTEST_SAMPLED: usize = 6;

/// A way to find the next place that may have a needle.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Finder {
    /// Classes of bytes that every needle has at these offsets.
    pub probes: Vec<(usize, Ranges)>,
    /// What is used in their place, where it is faster.
    pub sieve: Option<Sieve>,
    /// What takes the place of buckets where there are no vectors: grams, and how many every needle has.
    pub samples: Option<(Sieve, usize)>,
    /// The first bytes of the needles, and how many bytes from there are looked at.
    pub first: Ranges,
    pub reach: usize,
}

/// The runtime's `prefilter.rs` and `ngram_prefilter.rs` have the formats.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sieve {
    /// This many bytes of the class of the first, in a row.
    Run(usize),
    /// For each offset, a table for its low nibble, and perhaps one for its high one.
    Buckets(Vec<(usize, Vec<[u8; 16]>)>),
    /// The runtime's `scalar_teddy.rs` has the format.
    WideBuckets(Vec<u8>),
    /// `mask` picks the bits of eight bytes that are hashed. Each hash has two bytes of `table`, with a bit for
    /// each offset: where a needle has such a gram, and where that is the last one entered for the needle.
    Grams { mask: u64, table: Vec<u8> },
}

pub(crate) struct Search {
    pub(crate) finder: Finder,
    pub(crate) lead: Option<Lead>,
    pub(crate) cost: f64,
}

pub(super) fn search(Needles { needles, lead }: Needles) -> Search {
    let lengths = || needles.iter().map(|needle| needle.sets.len());
    let (shortest, longest) = (lengths().min().unwrap_or(0), lengths().max().unwrap_or(0));
    let union = |offset: usize| {
        needles.iter().fold(Bytes::default(), |all, needle| all.union(set_at(needle, offset)))
    };
    let unions: Vec<_> = (0..shortest.max(longest.min(MOST_PROBES))).map(union).collect();
    let offsets = rarest_first(&unions, shortest);

    let rate = |count: usize| {
        Shares::joint(offsets[..count].iter().map(|&offset| unions[offset].shares()))
    };
    // Bytes that belong together do not come independently, so one probe more than seems needed is safer.
    let cost = |count: usize| {
        offsets[..count].iter().map(|&offset| probe_cost(unions[offset])).sum::<f64>()
            + CANDIDATE_COST * rate(count).max(rate(count - 1) / 16.0 * f64::from(count > 1))
    };
    let most = offsets.len().min(shortest);
    let count = (1..=most).min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(1);
    let probes: Vec<_> =
        offsets[..count].iter().map(|&offset| (offset, unions[offset].ranges())).collect();

    let reach = 1 + offsets.iter().max().unwrap_or(&0);
    let mut search = Search {
        finder: Finder { probes, sieve: None, samples: None, first: unions[0].ranges(), reach },
        lead,
        cost: cost(count),
    };
    let run = (0..shortest).take_while(|&offset| unions[offset] == unions[0]).count();
    if run > MOST_PROBES {
        // However common the class is, most runs of it are short.
        let rate = unions[0].frequency().powi(run as i32).min(0.3 / run as f64);
        search.prefer((Sieve::Run(run), RUN_COST + CANDIDATE_COST * rate), run);
    }
    for (count, nibbles) in [(2, 2), (4, 1), (3, 2), (4, 2)] {
        let offsets = &offsets[..count.min(offsets.len())];
        if (2..=MOST_IN_BUCKETS).contains(&needles.len())
            && search.cost > NIBBLE_LOOKUP_COST * (offsets.len() * nibbles) as f64
        {
            search.prefer(buckets(&needles, offsets, nibbles), reach);
        }
    }
    if search.cost > GRAMS_COST
        && let Some((grams, cost, _)) = grams(&needles, shortest)
    {
        search.prefer((grams, cost), GRAMS_REACH);
    }
    if search.cost > WIDE_BUCKETS_COST && (9..=MOST_IN_BUCKETS).contains(&needles.len()) {
        search.prefer(wide_buckets(&needles), reach.max(WIDE_REACH));
    }
    // A longer gram is rarer, but leaves a shorter stride.
    if matches!(search.finder.sieve, Some(Sieve::Buckets(_)))
        && shortest >= SHORTEST_SAMPLED
        && let Some((grams, _, stride @ 3..)) = grams(&needles, 2 * shortest / 3)
    {
        search.finder.samples = Some((grams, stride));
        search.finder.reach = search.finder.reach.max(GRAMS_REACH);
    }
    search
}

impl Search {
    /// Whether it is expected to stop at more than one place in twenty, and at most of those that have a first byte.
    pub(crate) fn is_dense(&self) -> bool {
        let firsts: f64 = self.finder.first.values().map(|byte| of_byte(byte as u8)).sum();
        self.cost / CANDIDATE_COST > f64::max(0.05, firsts.min(1.0) / 2.0)
    }

    fn prefer(&mut self, (sieve, cost): (Sieve, f64), reach: usize) {
        if cost < self.cost {
            (self.finder.sieve, self.cost, self.finder.reach) = (Some(sieve), cost, reach);
        }
    }
}

/// A range takes a comparison or two, and any other class some lookups.
fn probe_cost(class: Bytes) -> f64 {
    if class.ranges().as_slice().len() == 1 { PROBE_COST } else { 2.5 * NIBBLE_LOOKUP_COST }
}

fn set_at(needle: &Needle, offset: usize) -> Bytes {
    needle.sets.get(offset).copied().unwrap_or(Bytes::ALL)
}

/// The most selective offsets. Those that every needle has come first.
fn rarest_first(unions: &[Bytes], shortest: usize) -> Vec<usize> {
    // In an alphabet of three bytes a letter, the second byte is nearly as common as the first.
    let is_middle = |offset: usize| {
        offset > 0
            && unions[offset - 1].members().iter().any(|lead| matches!(lead, 0xe0 | 0xe3 | 0xf0))
    };
    let frequencies: Vec<_> = (0..unions.len())
        .map(|offset| unions[offset].frequency().max(if is_middle(offset) { 0.3 } else { 0.0 }))
        .collect();
    let mut offsets = Vec::<usize>::new();
    while offsets.len() < unions.len().min(MOST_PROBES) {
        // Neighbours tend to come together, so a byte that is further off says more.
        let cost = |&offset: &usize| {
            let distance = offsets.iter().map(|other| other.abs_diff(offset)).min().unwrap_or(1);
            (offset >= shortest, (frequencies[offset] * (1.0 + 1.0 / distance as f64)).to_bits())
        };
        offsets
            .extend((0..unions.len()).filter(|offset| !offsets.contains(offset)).min_by_key(cost));
    }
    offsets
}

/// For each probe, the nibbles that a bucket allows: bits 0 to 15 for the low ones, and 16 to 31 for the high ones.
type Nibbles = [u32; MOST_PROBES];

fn bucket_rate(bucket: &[u32], tables: usize) -> f64 {
    if tables == 1 {
        // Low nibbles are spread about evenly.
        let share = |&nibbles: &u32| f64::min(0.09 * f64::from((nibbles as u16).count_ones()), 1.0);
        return bucket.iter().map(share).product();
    }
    let shares = |&nibbles: &u32| {
        let (mut shares, mut highs) = (Shares::default(), nibbles >> 16);
        while highs != 0 {
            let mut lows = nibbles as u16;
            while lows != 0 {
                shares.add((highs.trailing_zeros() << 4 | lows.trailing_zeros()) as u8);
                lows &= lows - 1;
            }
            highs &= highs - 1;
        }
        shares
    };
    Shares::joint(bucket.iter().map(shares))
}

/// Teddy's tables, and their cost. Each needle goes to the bucket whose rate of false positives it raises least. Each
/// offset has a table for its low nibble, and if `tables` is 2, one for its high nibble.
fn buckets(needles: &[Needle], offsets: &[usize], tables: usize) -> (Sieve, f64) {
    let count = offsets.len();
    let nibbles = |needle: &Needle| {
        let mut nibbles = Nibbles::default();
        for (nibbles, &offset) in nibbles.iter_mut().zip(offsets) {
            set_at(needle, offset)
                .members()
                .into_iter()
                .for_each(|byte| *nibbles |= 1 << (byte & 15) | 1 << (16 + (byte >> 4)));
        }
        nibbles
    };
    let mut buckets = [(Nibbles::default(), 0.0); 8];
    for needle in needles.iter().map(nibbles) {
        let joined = buckets.map(|bucket| {
            let joined: Nibbles = std::array::from_fn(|probe| bucket.0[probe] | needle[probe]);
            (
                joined,
                if joined == bucket.0 { bucket.1 } else { bucket_rate(&joined[..count], tables) },
            )
        });
        let harm = |bucket: usize| joined[bucket].1 - buckets[bucket].1;
        let best = (0..8).min_by(|&a, &b| harm(a).total_cmp(&harm(b))).unwrap_or(0);
        buckets[best] = joined[best];
    }
    let allowing = |probe: usize, bit: usize| {
        (0..8).map(|bucket| ((buckets[bucket].0[probe] >> bit & 1) << bucket) as u8).sum()
    };
    let probe = |(probe, &offset)| {
        (
            offset,
            (0..tables)
                .map(|table| std::array::from_fn(|nibble| allowing(probe, 16 * table + nibble)))
                .collect(),
        )
    };
    let rate: f64 = buckets.iter().map(|bucket| bucket.1).sum();
    (
        Sieve::Buckets(offsets.iter().enumerate().map(probe).collect()),
        NIBBLE_LOOKUP_COST * (count * tables) as f64 + CANDIDATE_COST * rate,
    )
}

/// Needles that are alike share one of 64 buckets.
fn wide_buckets(needles: &[Needle]) -> (Sieve, f64) {
    let sets = |needle| std::array::from_fn(|offset| set_at(needle, offset));
    let mut sorted: Vec<[Bytes; WIDE_REACH]> = needles.iter().map(sets).collect();
    sorted.sort_by_cached_key(|sets| {
        (sets.map(|set| set.count() > 2), sets.map(|set| set.members().first().copied()))
    });
    let (mut table, mut cost) = (vec![0; WIDE_REACH * 256 * 8], WIDE_BUCKETS_COST);
    for (bucket, needles) in sorted.chunks(sorted.len().div_ceil(64)).enumerate() {
        let mut rate = 1.0;
        for offset in 0..WIDE_REACH {
            let set = needles.iter().fold(Bytes::default(), |all, sets| all.union(sets[offset]));
            for byte in set.members() {
                table[(256 * offset + usize::from(byte)) * 8 + bucket / 8] |= 1 << (bucket % 8);
            }
            rate *= set.frequency();
        }
        cost += CANDIDATE_COST * rate;
    }
    (Sieve::WideBuckets(table), cost)
}

/// Grams of at most `longest` bytes, their cost, and how many every needle has. `None` if some needle starts
/// in too many ways.
fn grams(needles: &[Needle], longest: usize) -> Option<(Sieve, f64, usize)> {
    // The two cases of most letters differ in one bit.
    let has_cases =
        |set: &Bytes| set.count() > 1 && matches!(set.members()[..], [a, b] if a ^ b == 0x20);
    let bits =
        if needles.iter().flat_map(|needle| &needle.sets).any(has_cases) { !0x20 } else { u8::MAX };
    let fold = |set: &Bytes| {
        let mut members: Vec<_> = set.members().into_iter().map(|byte| byte & bits).collect();
        if members.len() > 1 {
            members.sort_unstable();
            members.dedup();
        }
        members
    };
    let folded: Vec<Vec<_>> =
        needles.iter().map(|needle| needle.sets.iter().take(15).map(fold).collect()).collect();
    let is_few = |gram: &[Vec<u8>]| {
        gram.iter().fold(1usize, |count, set| count.saturating_mul(set.len())) <= MOST_SPELLINGS
    };
    let length = (2..=longest.min(8))
        .rev()
        .find(|&length| folded.iter().all(|sets| is_few(&sets[..length])))?;

    let size = (32 * needles.len()).next_power_of_two().clamp(1 << 11, 1 << 16);
    let (mut table, mut rate, mut fewest) = (vec![0; 2 * size], 0.0, usize::MAX);
    for (sets, needle) in folded.iter().zip(needles) {
        let count = sets.windows(length).take(8).take_while(|gram| is_few(gram)).count();
        for (offset, gram) in sets.windows(length).take(count).enumerate() {
            for_each_spelling(gram, 0, &mut |bytes| {
                let hash = (bytes.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48) as usize & (size - 1);
                table[2 * hash] |= 1 << offset;
                table[2 * hash + 1] |= u8::from(offset + 1 == count) << offset;
            });
        }
        fewest = fewest.min(count);
        rate += needle.sets[..length + count - 1]
            .iter()
            .take(5)
            .map(|set| set.frequency())
            .product::<f64>();
    }
    let mask = u64::from_le_bytes([bits; 8]) >> (64 - 8 * length);
    Some((Sieve::Grams { mask, table }, GRAMS_COST + CANDIDATE_COST * rate, fewest))
}

/// Each choice of a byte from every set, first byte lowest, with `later` above them.
fn for_each_spelling(sets: &[Vec<u8>], later: u64, visit: &mut dyn FnMut(u64)) {
    let [earlier @ .., last] = sets else { return visit(later) };
    for &byte in last {
        for_each_spelling(earlier, later << 8 | u64::from(byte), visit);
    }
}
