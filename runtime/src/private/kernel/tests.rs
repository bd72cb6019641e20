//! Each kernel against plain scalar code, at every level, length and alignment, with its input and
//! its output next to a page that faults.

#![cfg(unix)]

use alloc::vec::Vec;

use super::{
    ByteMap, Casing, Class, Expansion, Job, Level, Mask, Portable, Rule, SLACK, Simd, Stretch,
};
use crate::Word;

/// Long enough for every kernel to reach its widest loop.
const LONGEST: usize = 450;

/// Memory between two pages that may be neither read nor written.
struct Fenced(&'static mut [u8]);

impl Fenced {
    fn new() -> Self {
        // A multiple of every page size in use.
        const SIZE: usize = 1 << 16;
        // SAFETY: this maps three fresh regions and opens the middle one, which is never unmapped.
        unsafe {
            let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
            let start = libc::mmap(core::ptr::null_mut(), 3 * SIZE, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(start, libc::MAP_FAILED);
            assert_eq!(
                libc::mprotect(start.add(SIZE), SIZE, libc::PROT_READ | libc::PROT_WRITE),
                0
            );
            Self(core::slice::from_raw_parts_mut(start.add(SIZE).cast(), SIZE))
        }
    }

    /// `length` bytes that touch one fence.
    fn at_fence(&mut self, length: usize, is_upper: bool) -> &mut [u8] {
        let start = if is_upper { self.0.len() - length } else { 0 };
        &mut self.0[start..start + length]
    }
}

/// Text in which `special` characters are one in `rarity`.
fn sample(special: &str, rarity: usize) -> Vec<u8> {
    let special: Vec<char> = special.chars().collect();
    let letter = |index: usize| match index.wrapping_mul(0x9e37_79b9) >> 13 {
        hash if hash % rarity == 0 => special[hash / rarity % special.len()],
        _ => 'm',
    };
    (0..2 * LONGEST).map(letter).collect::<alloc::string::String>().into_bytes()
}

/// Calls `check` with words of every length to 200, and some longer, at each fence, and with spans
/// that start at every alignment.
fn for_each_span(text: &[u8], mut check: impl FnMut(&[u8], usize, usize)) {
    let mut memory = Fenced::new();
    let lengths = (0..=200).chain((211..=LONGEST).step_by(13));
    for (length, is_upper) in lengths.flat_map(|length| [(length, false), (length, true)]) {
        let word = memory.at_fence(length, is_upper);
        word.copy_from_slice(&text[..length]);
        let margins = if length % 50 == 0 { 0..=32 } else { 0..=0 };
        for margin in margins.filter(|margin| 2 * margin <= length) {
            check(word, margin, length - margin);
        }
    }
}

fn at_every_level(job: impl Job<Result = ()> + Copy) {
    Portable.enter(job);
    Level::BASELINE.enter(job);
    Level::detect().enter(job);
}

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
        assert_eq!(class.find_masked_back(simd, word, at, start, &mut behind), last);
        assert_eq!(class.find_again::<V, false>(simd, word, at, end, &mut stretch), first);
        assert_eq!(class.find_again::<V, true>(simd, word, start, at, &mut stretch), last);
    }
}

/// A search with probes may stop early, but only at a member, and never passes a place where all fit.
fn check_probes<V: Simd>(simd: V, class: &Class, word: &[u8], start: usize, end: usize) {
    let (letter, dot) = (Class::new(&[(b'm', b'm')]), Class::new(&[(b'.', b'.'), (b'm', b'm')]));
    let probes = [(0, class), (1, &letter), (31, &dot), (7, &letter)];
    let fits = |at: &usize| {
        probes
            .iter()
            .all(|(offset, class)| word.get(at + offset).is_some_and(|&byte| class.contains(byte)))
    };
    let found = Class::find_all(&probes, simd, word, start, end);
    assert!((start..=(start..end).find(fits).unwrap_or(end)).contains(&found));
    assert!(found == end || class.contains(word[found]));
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

/// A rule, and what it should make of one letter.
struct Spans<'a, I: ?Sized, R>(&'a R, fn(&[u8]) -> Option<&I>, fn(&[u8]) -> Vec<u8>);

impl<I: Word + ?Sized, R: Rule<I, [u8]>> Job for &Spans<'_, I, R> {
    type Result = ();

    fn run<V: Simd>(self, simd: V) {
        let (Spans(rule, as_word, letter), mut memory) = (self, Fenced::new());
        for rarity in [1, 7, 60] {
            for_each_span(
                &sample("<>ACGTaz é€😀ßΐİЖж\u{476}", rarity),
                |bytes, start, end| {
                    let Some(word) = as_word(bytes)
                        .filter(|word| !word.splits_letter(start) && !word.splits_letter(end))
                    else {
                        return;
                    };
                    let cuts: Vec<_> =
                        (start..=end).filter(|&at| !word.splits_letter(at)).collect();
                    let mut outputs: Vec<_> =
                        cuts.windows(2).map(|cut| letter(&bytes[cut[0]..cut[1]])).collect();
                    for (cut, output) in cuts.windows(2).zip(&outputs) {
                        let (twin, length) = rule.letter(&bytes[cut[0]..cut[1]]);
                        assert_eq!(&twin[..length], output);
                    }
                    assert_eq!(rule.length(&bytes[start..end]), Some(outputs.concat().len()));
                    for (kernel, short) in [R::forward::<V>, R::backward::<V>]
                        .into_iter()
                        .zip([R::short::<V, false>, R::short::<V, true>])
                    {
                        let room = memory.at_fence(end - start + SLACK, true);
                        room.fill(0);
                        // SAFETY: the span is whole letters, and the room is what the contract asks for.
                        if unsafe { short(rule, simd, word, start..end, room.as_mut_ptr()) } {
                            assert_eq!(room[..end - start], outputs.concat());
                        }
                        let room = memory.at_fence((end - start) * rule.growth() + SLACK, true);
                        let out = room.as_mut_ptr();
                        // SAFETY: the span is whole letters, and the room is what the contract asks for.
                        let length = unsafe { kernel(rule, simd, word, start, end, out) }.addr()
                            - out.addr();
                        assert_eq!(room[..length], outputs.concat());
                        outputs.reverse();
                    }
                },
            );
        }
    }
}

fn bytes(bytes: &[u8]) -> Option<&[u8]> {
    Some(bytes)
}

fn text(bytes: &[u8]) -> Option<&str> {
    str::from_utf8(bytes).ok()
}

#[test]
fn byte_maps_agree_with_scalar_code() {
    const UPPER: &[(u8, u8, u8)] = &[(b'a', b'z', 224)];
    at_every_level(&Spans(&ByteMap::new(&[]), text, <[u8]>::to_vec));
    at_every_level(&Spans(&ByteMap::new(UPPER), text, <[u8]>::to_ascii_uppercase));
    at_every_level(&Spans(&ByteMap::new(UPPER), bytes, <[u8]>::to_ascii_uppercase));
    let pairs =
        ByteMap::new(&[(b'A', b'A', 19), (b'C', b'C', 4), (b'G', b'G', 252), (b'T', b'T', 237)]);
    at_every_level(&Spans(&pairs, bytes, |letter| {
        [b"ACGT"
            .iter()
            .position(|&base| base == letter[0])
            .map_or(letter[0], |index| b"TGCA"[index])]
        .into()
    }));
    let doubling = (1..=u8::MAX).map(|byte| (byte, byte, byte)).collect::<Vec<_>>().leak();
    at_every_level(&Spans(&ByteMap::new(doubling), bytes, |letter| {
        [letter[0].wrapping_mul(2)].into()
    }));
}

#[test]
fn expansions_agree_with_scalar_code() {
    const ENTRIES: &[(u8, u8, &[u8])] = &[(b' ', b' ', b""), (b'<', b'>', b"fifteen letters")];
    let scalar = |letter: &[u8]| {
        ENTRIES
            .iter()
            .find(|entry| (entry.0..=entry.1).contains(&letter[0]))
            .map_or(letter, |entry| entry.2)
            .to_vec()
    };
    at_every_level(&Spans(&Expansion::new(ENTRIES), bytes, scalar));
    at_every_level(&Spans(&Expansion::new(ENTRIES), text, scalar));
}

#[test]
fn expansions_that_shift_a_range_agree_with_scalar_code() {
    let shifted = (b'A'..=b'Z').map(|byte| (byte, byte, &*[byte + 32].to_vec().leak()));
    let entries: Vec<_> = [(b'<', b'<', &b"&lt;"[..])].into_iter().chain(shifted).collect();
    let scalar =
        |letter: &[u8]| if letter == b"<" { b"&lt;".to_vec() } else { letter.to_ascii_lowercase() };
    at_every_level(&Spans(&Expansion::new(&entries), bytes, scalar));
    at_every_level(&Spans(&Expansion::new(&entries), text, scalar));
}

#[test]
fn casings_agree_with_std() {
    at_every_level(&Spans(&Casing::Upper, text, |letter| {
        text(letter).unwrap().to_uppercase().into()
    }));
    at_every_level(&Spans(&Casing::Lower, text, |letter| {
        text(letter).unwrap().to_lowercase().into()
    }));
}

#[test]
fn no_rule_can_make_text_that_is_not_utf8() {
    let attempts: [fn(); 5] = [
        || _ = ByteMap::<[u8], str>::new(&[]),
        || _ = ByteMap::<str, str>::new(&[(b'a', b'a', 0x80)]),
        || _ = Expansion::<[u8], str>::new(&[]),
        || _ = Expansion::<str, str>::new(&[(b'a', b'a', b"\xc3")]),
        || _ = Expansion::<str, str>::new(&[(0xa9, 0xa9, b"x")]),
    ];
    assert!(attempts.into_iter().all(|attempt| std::panic::catch_unwind(attempt).is_err()));
}
