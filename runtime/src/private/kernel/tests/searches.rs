//! Scans, finders and the loads that they share.

use alloc::vec::Vec;

use super::{at_every_level, for_each_span, sample};
use crate::private::kernel::{
    Buckets, Class, Finder, Format, Gather, Grams, Insertion, Job, Mask, Run, Samples, Simd,
    Stretch, WideBuckets,
};

#[derive(Clone, Copy)]
struct Searches(&'static [(u8, u8)]);

impl Job for Searches {
    type Result = ();

    fn run<V: Simd>(self, simd: V) {
        let class = Class::new(self.0);
        let is_member = |byte: &u8| self.0.iter().any(|(low, high)| (low..=high).contains(&byte));
        for byte in 0..=u8::MAX {
            assert_eq!(
                class.bits(simd, simd.splat(byte)),
                if is_member(&byte) { u32::MAX } else { 0 }
            );
        }
        for rarity in [9, 90, 400] {
            for_each_span(&sample("\0.<é", rarity), |word, start, end| {
                let span = &word[start..end];
                let first = span.iter().position(is_member).map_or(end, |index| start + index);
                let last =
                    span.iter().rposition(is_member).map_or(start, |index| start + index + 1);
                assert_eq!(class.find(simd, word, start, end), first);
                assert_eq!(class.find_back(simd, word, end, start), last);
                check_memos(simd, &class, word, start, end);
                check_probes(simd, &class, word, start, end);
            });
        }
    }
}

/// Searches that remember must agree with those that do not, from wherever they start next.
fn check_memos<V: Simd>(simd: V, class: &Class, word: &[u8], start: usize, end: usize) {
    let (mut ahead, mut behind, mut stretch) = (Mask::NONE, Mask::NONE, Stretch::NONE);
    for step in [0, 1, 40, 63, 64, 65, 3, 129, 200, 190, 0, 449] {
        let at = start + step % (end - start + 1);
        let (first, last) =
            (class.find(simd, word, at, end), class.find_back(simd, word, at, start));
        assert_eq!(class.find_masked(simd, word, at, end, &mut ahead), first);
        for origin in
            [0, start, at, at + 1, end.saturating_sub(63), end.saturating_sub(64), usize::MAX]
        {
            assert_eq!(class.find_near(simd, word, at, end, origin), first);
        }
        assert_eq!(class.find_masked_back(simd, word, at, start, &mut behind), last);
        assert_eq!(class.find_again::<V, false>(simd, word, at, end, &mut stretch), first);
        assert_eq!(class.find_again::<V, true>(simd, word, start, at, &mut stretch), last);
    }
}

/// Zeros follow the word.
fn check_probes<V: Simd>(simd: V, class: &Class, word: &[u8], start: usize, end: usize) {
    let (letter, dot) = (Class::new(&[(b'm', b'm')]), Class::new(&[(b'.', b'.'), (b'm', b'm')]));
    let has = |class: &Class, at: usize| class.contains(word.get(at).copied().unwrap_or(0));
    let probes = [(2, class), (1, &letter), (31, &dot), (7, &letter)];
    let fits = (start..end).find(|at| probes.iter().all(|(offset, class)| has(class, at + offset)));
    // The probe that sees furthest takes no zero, so it does not matter what lies past the word.
    assert_eq!(probes.find(simd, word, start, end), fits.unwrap_or(end));
    for length in [1, 5, 32] {
        let starts_run = (start..end).find(|&at| (at..at + length).all(|at| has(class, at)));
        assert_eq!(
            (&Run(length as u32), class).find(simd, word, start, end),
            starts_run.unwrap_or(end)
        );
    }
}

#[test]
fn searches_find_the_first_and_last_member() {
    let many = (0..14).map(|step| (step * 18, step * 18 + 3)).collect::<Vec<_>>().leak();
    let classes: [&[_]; 9] = [
        &[],
        &[(0, 0xff)],
        &[(b'.', b'.')],
        &[(0, 0), (b'<', b'<')],
        &[(b',', b','), (b'<', b'<')],
        &[(0x80, 0xff)],
        &[(0, b'`'), (b'{', 0xff)],
        &[(b'.', b'9'), (0xa9, 0xc3)],
        many,
    ];
    classes.into_iter().map(Searches).for_each(at_every_level);
}

#[derive(Clone, Copy)]
struct Sieves;

impl Job for Sieves {
    type Result = ();

    fn run<V: Simd>(self, simd: V) {
        const NEEDLES: [&[u8]; 3] = [b"m.<", "é.".as_bytes(), b".mm<mmmmmm."];
        let offsets = [0, 2, 1];
        let tables = |offset: usize| {
            let mut tables = [[0; 16]; 2];
            for (bucket, byte) in
                NEEDLES.map(|needle| usize::from(needle[offset])).into_iter().enumerate()
            {
                tables[0][byte & 15] |= 1 << bucket;
                tables[1][byte >> 4] |= 1 << bucket;
            }
            tables
        };
        let both = Buckets(offsets.map(|offset| (offset as u8, tables(offset))));
        let low = Buckets(offsets.map(|offset| (offset as u8, [tables(offset)[0]])));
        let mut table = alloc::vec![0; 2 << 12];
        for (needle, (offset, gram)) in NEEDLES.iter().flat_map(|needle| {
            needle.windows(3).take(8).enumerate().map(move |gram| (needle, gram))
        }) {
            let gram = u64::from_le_bytes([gram[0], gram[1], gram[2], 0, 0, 0, 0, 0]);
            let hash = (gram.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48) as usize % (1 << 12);
            table[2 * hash] |= 1 << offset;
            table[2 * hash + 1] |= u8::from(offset == 7 || offset + 3 == needle.len()) << offset;
        }
        let (grams, any) =
            (Grams { mask: 0xff_ffff, table: table.leak() }, Class::new(&[(0, 0xff)]));
        let allows = |offset: usize, byte: u8| {
            let fits = |needle: &[u8]| needle.get(offset).is_none_or(|&own| own == byte);
            (0..3).map(|bucket| u64::from(fits(NEEDLES[bucket])) << (31 * bucket)).sum::<u64>()
        };
        let rows = (0..8 * 256).flat_map(|index| allows(index / 256, index as u8).to_le_bytes());
        let (wide, mut skipped) = (WideBuckets(Vec::from_iter(rows).leak()), 0);
        for rarity in [2, 9, 60] {
            for_each_span(&sample(".<é", rarity), |word, start, end| {
                let first = |length: usize| {
                    let starts = |at: &usize| {
                        NEEDLES.iter().any(|needle| {
                            word[*at..].starts_with(&needle[..needle.len().min(length)])
                        })
                    };
                    (start..end).find(starts).unwrap_or(end)
                };
                let exact = if V::HAS_LOOKUP { first(3) } else { start };
                assert_eq!((&both, [(0, &any)]).find(simd, word, start, end), exact);
                assert!(
                    (start..=exact).contains(&(&low, [(0, &any)]).find(simd, word, start, end))
                );
                // Near the end it may stop at the start of a needle.
                let found = (&wide, [(0, &any)]).find(simd, word, start, end);
                assert!(
                    found == first(8) || (word.len().saturating_sub(8)..first(8)).contains(&found)
                );
                let found = grams.find(simd, word, start, end);
                assert!((start..=first(usize::MAX)).contains(&found) && found >= first(3));
                skipped += found - start;
            });
        }
        assert!(skipped > 10_000);

        // Only the last needle has so many grams. Its copies lie at every distance from a sample.
        let (samples, mut text, mut exact) =
            (Samples(alloc::boxed::Box::leak(grams.into()), 5), sample("é", 9), 0);
        (0..10).for_each(|copy| text[40 + 41 * copy..][..11].copy_from_slice(NEEDLES[2]));
        for_each_span(&text, |word, start, end| {
            for start in (start..end).step_by(23) {
                let first = (start..end).find(|&at| word[at..].starts_with(&NEEDLES[2][..7]));
                let found = (samples, [(0, &any)]).find(simd, word, start, end);
                assert!((start..=first.unwrap_or(end)).contains(&found));
                exact += usize::from(first == Some(found) && found > start);
            }
        });
        assert!(exact > 1000 || V::HAS_VECTORS, "{exact}");
    }
}

#[test]
fn sieves_pass_no_needle() {
    at_every_level(Sieves);
}

#[derive(Clone, Copy)]
struct Loads;

impl Job for Loads {
    type Result = ();

    fn run<V: Simd>(self, simd: V) {
        for_each_span(&Vec::from_iter((1..=u8::MAX).cycle().take(500)), |word, _, _| {
            let expected: Vec<_> = word.iter().copied().chain([0; 64]).take(64).collect();
            assert_eq!(simd.load_few(word).map(|half| simd.store(half)).as_flattened(), expected);
        });
    }
}

#[test]
fn a_short_load_gives_zeros_past_the_end() {
    at_every_level(Loads);
}

#[derive(Clone, Copy)]
struct Shortcuts;

impl Job for Shortcuts {
    type Result = ();

    fn run<V: Simd>(self, simd: V) {
        const PLACES: [[u8; 4]; 5] = [*b"mmmm", *b"..az", *b"\0\x7fmm", *b"<<mm", *b"lnln"];
        let (format, mut taken) = (Format::new(&PLACES), [0; 2]);
        let gather = Gather::new(3, 2, &Insertion::new(b"--")).unwrap();
        let holds = |(&[a, b, c, d], byte): (&[u8; 4], &u8)| {
            (a..=b).contains(byte) || (c..=d).contains(byte)
        };
        for_each_span(&sample("\0.<é", 5), |word, start, end| {
            let span = &word[start..end];
            let past = format.pass(simd, word, start, end);
            let fits = span.len() >= PLACES.len() && PLACES.iter().zip(span).all(holds);
            assert!(past == start || (fits && past == start + PLACES.len()));
            taken[0] += past - start;
            if let Some((output, length, next)) = gather.step(simd, word, (start, end), true) {
                let pieces =
                    (start..next).step_by(2).flat_map(|at| [&word[at..at + 3], b"--"].concat());
                assert_eq!(output[..length], Vec::from_iter(pieces));
                assert!(output[..length].is_ascii() && next + 3 - 2 < end);
                taken[1] += 1;
            }
        });
        assert_eq!(taken.map(|count| count > 0), [V::HAS_VECTORS && V::INLINES, V::HAS_LOOKUP]);
    }
}

#[derive(Clone, Copy)]
struct Gathers;

impl Job for Gathers {
    type Result = ();

    fn run<V: Simd>(self, simd: V) {
        let (word, joins) = (Vec::from_iter(b'0'..=b'z'), ",.;:!?-+*/=<>()[]{}");
        for (size, length) in (0..18).flat_map(|size| (0..18).map(move |length| (size, length))) {
            let join = Insertion::new(b"").then(&joins[..length]);
            for stride in [1, size] {
                let gather = Gather::new(size, stride, &join);
                assert_eq!(gather.is_some(), size > 0 && size + length <= 16);
                let step = gather.and_then(|any| any.step(simd, &word, (0, word.len()), true));
                let Some((output, written, next)) = step else { continue };
                let piece =
                    |at: usize| [&word[at..at + size], &joins.as_bytes()[..length]].concat();
                assert_eq!(
                    output[..written],
                    Vec::from_iter((0..next).step_by(stride).flat_map(piece))
                );
                assert!(next > 0);
            }
        }
        assert!(Gather::new(1, 1, &Insertion::new("é".as_bytes())).is_none());
    }
}

#[test]
fn gathers_of_every_size() {
    at_every_level(Gathers);
}

#[test]
fn formats_and_gathers_agree_with_scalar_code() {
    at_every_level(Shortcuts);
}
