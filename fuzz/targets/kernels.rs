//! Any class, rule, span and room: each kernel at each vector level, against its scalar twin.
//!
//! The kernels are reached as generated code reaches them, so the sinks are tried too.

#![no_main]

use std::cell::RefCell;
use std::marker::PhantomData;

use libfuzzer_sys::arbitrary::{self, Arbitrary};
use revpeb::__private::{
    ByteMap, Casing, Class, Expansion, Input, Level, Mask, Out, Rule, Simd, Stretch, Tape,
    write_at_level, write_portably,
};
use revpeb::{Error, ErrorKind, Transducer, Word};

#[derive(Arbitrary, Clone, Debug, Default)]
struct Case {
    is_text: bool,
    /// Of the vector that is written to.
    capacity: u16,
    /// Where spans start and end.
    cuts: Vec<(u16, u16)>,
    class: Vec<(u8, u8)>,
    offsets: [u8; 3],
    shifts: Vec<(u8, u8, u8)>,
    strings: Vec<(u8, u8, String)>,
    /// The input is `part`, this many times over, so that long ones are common.
    repeats: u8,
    part: Vec<u8>,
}

thread_local!(static CASE: RefCell<Case> = RefCell::default());

/// Runs every kernel on the spans of [`CASE`]. What the scalar twins write goes to [`EXPECTED`].
struct Kernels<W: ?Sized>(PhantomData<W>);

thread_local!(static EXPECTED: RefCell<Vec<u8>> = RefCell::default());

impl Transducer for Kernels<[u8]> {
    type Input = [u8];
    type Output = [u8];

    fn __run<V: Simd, O: Out<[u8]>>(input: Input<'_, V, [u8]>, out: &mut O) -> Result<(), Error> {
        CASE.with_borrow(|case| {
            scans(case, input);
            rules(case, input, out, u8::MAX)
        })
    }
}

impl Transducer for Kernels<str> {
    type Input = str;
    type Output = str;

    fn __run<V: Simd, O: Out<str>>(input: Input<'_, V, str>, out: &mut O) -> Result<(), Error> {
        CASE.with_borrow(|case| {
            spans(case, input, out, &Casing::Upper)?;
            spans(case, input, out, &Casing::Lower)?;
            rules(case, input, out, 0x7f)
        })
    }
}

/// The places where the letters of each span start, and its end.
fn letter_starts<V: Simd, W: Word + ?Sized>(
    case: &Case,
    mut input: Input<'_, V, W>,
) -> Vec<Vec<usize>> {
    let end = input.end();
    let all: Vec<_> =
        std::iter::successors(Some(input.start()), |&at| (at < end).then(|| input.step(at)))
            .collect();
    let span = |&(a, b): &(u16, u16)| {
        let [a, b] = [a, b].map(|cut| usize::from(cut) % all.len());
        all[a.min(b)..=a.max(b)].to_vec()
    };
    case.cuts.iter().take(5).map(span).chain([all.clone()]).collect()
}

fn scans<V: Simd>(case: &Case, mut input: Input<'_, V, [u8]>) {
    let (class, bytes) = (Class::new(&case.class), input.view_after(0).word.to_vec());
    let is_member = |at: usize| {
        case.class
            .iter()
            .any(|&(low, high)| bytes.get(at).is_some_and(|byte| (low..=high).contains(byte)))
    };
    let (mut ahead, mut behind, mut stretch) = (Mask::NONE, Mask::NONE, Stretch::NONE);
    for span in letter_starts(case, input) {
        let (low, high) = (span[0], span[span.len() - 1]);
        let first = (low..high).find(|&at| is_member(at)).unwrap_or(high);
        let last = (low..high).rfind(|&at| is_member(at)).map_or(low, |at| at + 1);
        assert_eq!(input.scan(low, high, &class), first);
        assert_eq!(input.scan_masked(low, high, &class, &mut ahead), first);
        assert_eq!(input.scan_again(low, high, &class, &mut stretch), first);
        assert_eq!(input.scan_back(high, low, &class), last);
        assert_eq!(input.scan_masked_back(high, low, &class, &mut behind), last);
        assert_eq!(input.scan_again_back(high, low, &class, &mut stretch), last);

        let [a, b, c] = case.offsets.map(|offset| usize::from(offset % 32));
        let found =
            input.search(low, high, &[0, a, b, c].map(|offset| (offset, &class)), (&class, 32));
        let fits = (low..high).find(|at| [0, a, b, c].iter().all(|offset| is_member(at + offset)));
        assert!(
            (low..=fits.unwrap_or(high)).contains(&found) && (found == high || is_member(found))
        );
    }
}

/// A byte map and an expansion that change nothing above `highest`.
fn rules<V: Simd, W: Word + ?Sized>(
    case: &Case,
    input: Input<'_, V, W>,
    out: &mut impl Out<W>,
    highest: u8,
) -> Result<(), Error> {
    let (mut shifts, mut next) = (Vec::new(), 0);
    for &(gap, extra, delta) in &case.shifts {
        let low = next + usize::from(gap % 64);
        let high = low + usize::from(extra % 32);
        if high <= highest.into()
            && (low..=high).all(|byte| (byte as u8).wrapping_add(delta) <= highest)
        {
            shifts.push((low as u8, high as u8, delta));
            next = high + 1;
        }
    }
    spans(case, input, out, &ByteMap::new(shifts.leak()))?;
    let strings = case.strings.iter().map(|(low, high, text)| {
        (low & highest, high & highest, &text.as_bytes()[..text.floor_char_boundary(15)])
    });
    spans(case, input, out, &Expansion::new(&strings.collect::<Vec<_>>()))
}

fn spans<V: Simd, W: Word + ?Sized>(
    case: &Case,
    mut input: Input<'_, V, W>,
    out: &mut impl Out<W>,
    rule: &impl Rule<W, W>,
) -> Result<(), Error> {
    let bytes = input.view_after(0).word.as_ref().to_vec();
    for span in letter_starts(case, input) {
        let (low, high) = (span[0], span[span.len() - 1]);
        let twin = |letter: &[usize]| {
            let (output, length) = rule.letter(&bytes[letter[0]..letter[1]]);
            output.into_iter().take(length)
        };
        assert_eq!(rule.length(&bytes[low..high]), Some(span.windows(2).flat_map(twin).count()));
        EXPECTED.with_borrow_mut(|expected| {
            expected.extend(span.windows(2).chain(span.windows(2).rev()).flat_map(twin));
            expected.extend(&bytes[low..high]);
        });
        out.span(input, low, high, rule)?;
        out.span_back(input, high, low, rule)?;
        out.copy(input, low, high)?;
    }
    Ok(())
}

fn compare<W: Word + AsRef<W> + ?Sized>(input: &W, capacity: usize)
where
    Kernels<W>: Transducer<Input = W, Output = W>,
{
    let mut length = 0;
    for level in [Some(Level::detect()), Some(Level::BASELINE), None] {
        let mut output = Vec::with_capacity(capacity);
        match level {
            Some(level) => write_at_level::<Kernels<W>, _>(level, input, &mut output),
            None => write_portably::<Kernels<W>, _>(input, &mut output),
        }
        .unwrap();
        assert_eq!(output, EXPECTED.take());
        length = output.len();
    }
    // An exact fit leaves the sanitizer no slack to overlook.
    let mut exact = vec![0; length];
    Kernels::<W>::write_to_slice(input, &mut exact).unwrap();
    assert_eq!(exact, EXPECTED.take());
    if capacity < length {
        let short = Kernels::<W>::write_to_slice(input, &mut vec![0; capacity]).map(drop);
        assert_eq!(short.map_err(|error| error.kind()), Err(ErrorKind::OutputFull));
        EXPECTED.take();
    }
}

libfuzzer_sys::fuzz_target!(|case: Case| {
    let mut input = case.part.repeat(1 + usize::from(case.repeats % 32));
    input.truncate(1000);
    let (is_text, capacity) = (case.is_text, case.capacity.into());
    CASE.set(case);
    match is_text {
        true => compare::<str>(&String::from_utf8_lossy(&input), capacity),
        false => compare::<[u8]>(&input, capacity),
    }
});
