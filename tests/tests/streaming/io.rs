//! `io::Writer` and `io::Reader`, with faults on either side.

use std::io::{self, BufRead, ErrorKind, Read, Write};

use revpeb::Transducer;
use revpeb::io::{Reader, Writer};
use revpeb_testkit::Rng;

use super::*;

revpeb::transducer! {
    #[streaming] machine Unhex: u8 = unhex;
    #[streaming] machine Base64: u8 = base64;
}

/// A reader or writer that moves a few bytes at a time, and fails now and then.
struct Fickle<T>(T, Rng);

const FAILURES: [ErrorKind; 3] =
    [ErrorKind::Interrupted, ErrorKind::WouldBlock, ErrorKind::TimedOut];

impl<T> Fickle<T> {
    fn allowance(&mut self, wanted: usize) -> io::Result<usize> {
        let failure = FAILURES.get(self.1.usize(..8));
        failure.map_or(Ok(wanted.min(self.1.usize(1..40))), |&kind| Err(kind.into()))
    }
}

impl<T: Read> Read for Fickle<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.allowance(buffer.len())?;
        self.0.read(&mut buffer[..count])
    }
}

impl<T: Write> Write for Fickle<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.allowance(bytes.len())?;
        self.0.write(&bytes[..count])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A reader or writer whose call with this number fails, from 0.
struct FailsOnce<T>(T, usize, ErrorKind);

impl<T> FailsOnce<T> {
    fn call(&mut self) -> io::Result<&mut T> {
        self.1 = self.1.wrapping_sub(1);
        if self.1 == usize::MAX { Err(self.2.into()) } else { Ok(&mut self.0) }
    }
}

impl<T: Read> Read for FailsOnce<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.call()?.read(buffer)
    }
}

impl<T: Write> Write for FailsOnce<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.call()?.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.call()?.flush()
    }
}

fn retried<T>(failures: &mut usize, mut call: impl FnMut() -> io::Result<T>) -> T {
    loop {
        match call() {
            Ok(value) => return value,
            Err(error) => assert!(FAILURES.contains(&error.kind()), "{error}"),
        }
        *failures += 1;
    }
}

fn offset(error: &io::Error) -> usize {
    assert_eq!(error.kind(), ErrorKind::InvalidData);
    error.get_ref().and_then(|cause| cause.downcast_ref::<revpeb::Error>()).unwrap().offset()
}

#[test]
fn nothing_is_lost_or_doubled_when_calls_are_tried_again() {
    let input = "é a/* b\n€ */ c /\n".repeat(300);
    let (expected, failures) = (Uncomment::apply(&input).unwrap(), &mut 0);

    let mut writer = Writer::<Uncomment, _>::new(Fickle(Vec::new(), Rng::with_seed(1)));
    for piece in input.as_bytes().chunks(53) {
        assert_eq!(retried(failures, || writer.write(piece)), piece.len());
    }
    retried(failures, || writer.flush());
    assert!(writer.finish().unwrap().0 == expected.as_bytes() && std::mem::take(failures) > 10);

    let mut reader = Reader::<Uncomment, _>::new(Fickle(input.as_bytes(), Rng::with_seed(2)));
    let mut output = Vec::new();
    retried(failures, || reader.read_to_end(&mut output));
    assert!(output == expected.as_bytes() && *failures > 10);
}

#[test]
fn the_room_grows() {
    let input = "1234567890".repeat(30_000) + "\n12";
    let mut writer = Writer::<Sums, _>::new(Vec::new());
    io::copy(&mut Reader::<Sums, _>::new(input.as_bytes()), &mut writer).unwrap();
    assert!(writer.finish().unwrap() == input.as_bytes());
}

#[test]
fn a_reject_comes_after_the_output_before_it_and_stays() {
    let mut reader = Reader::<Sums, _>::new(&b"12\n3x\n45\n"[..]);
    let mut line = String::new();
    assert_eq!((reader.read_line(&mut line).unwrap(), &*line), (3, "21\n"));
    (0..2).for_each(|_| assert_eq!(offset(&reader.read_line(&mut line).unwrap_err()), 4));

    let mut output = Vec::new();
    let mut writer = Writer::<Sums, _>::new(&mut output);
    assert_eq!(offset(&writer.write_all(b"12\n3x\n").unwrap_err()), 4);
    assert_eq!(offset(&writer.write_all(b"45\n").unwrap_err()), 4);
    assert_eq!(offset(&writer.finish().unwrap_err()), 4);
    assert_eq!(output, b"21\n");
}

#[test]
fn an_input_that_ends_too_soon_is_rejected() {
    let mut writer = Writer::<Bytes, _>::new(Vec::new());
    writer.write_all(b"aGVsb").unwrap();
    assert_eq!(offset(&writer.finish().unwrap_err()), 5);
    let result = Reader::<Json, _>::new(&b"a\xc3"[..]).read_to_end(&mut Vec::new());
    assert_eq!(offset(&result.unwrap_err()), 1);
}

#[test]
fn a_full_writer_is_reported() {
    let mut small = [0; 4];
    let mut writer = Writer::<Json, _>::new(&mut small[..]);
    writer.write_all(b"abcdef").unwrap();
    assert_eq!(writer.write_all(b"g").unwrap_err().kind(), ErrorKind::WriteZero);
    assert_eq!(writer.finish().unwrap_err().kind(), ErrorKind::WriteZero);
    assert_eq!(&small, b"\"abc");
}

#[test]
fn output_is_prompt_and_a_drop_ends_it() {
    let mut output = Vec::new();
    let mut writer = Writer::<Sums, _>::new(&mut output);
    writer.write_all(b"12\n34").and_then(|()| writer.flush()).unwrap();
    assert_eq!(writer.get_ref()[..], *b"21\n");
    drop(writer);
    assert_eq!(output, b"21\n43");

    let mut reader = Reader::<Sums, _>::new(b"12\n".chain(&b"34\n"[..]));
    assert_eq!(reader.fill_buf().unwrap(), b"21\n");
    assert_eq!(reader.into_inner().into_inner().1, b"34\n");
}

#[test]
fn a_write_takes_the_bytes_before_a_fault_and_every_later_call_reports_it() {
    let mut writer = Writer::<Unhex, _>::new(Vec::new());
    assert_eq!(writer.write(b"61").unwrap(), 2);
    assert_eq!(writer.write(b"6263zz").unwrap(), 4);
    assert_eq!(writer.get_ref(), b"abc");
    for _ in 0..2 {
        assert_eq!(offset(&writer.write(b"zz").unwrap_err()), 6);
        assert_eq!(offset(&writer.flush().unwrap_err()), 6);
        assert_eq!(offset(&writer.try_finish().unwrap_err()), 6);
    }
    assert_eq!(writer.get_ref(), b"abc");
}

/// `input` has a fault. It is cut in two at every place.
fn check_fault<M: revpeb::Streaming>(input: &[u8], expected: &[u8]) {
    for cut in 0..=input.len() {
        let (first, second) = input.split_at(cut);
        let (mut writer, mut rest) = (Writer::<M, _>::new(Vec::new()), [first, second]);
        let error = loop {
            let (before, piece) = (writer.get_ref().len(), usize::from(rest[0].is_empty()));
            match writer.write(rest[piece]) {
                Ok(count) => rest[piece] = rest[piece].get(count.max(1)..).unwrap(),
                Err(error) => break (error.kind(), writer.get_ref().len() - before),
            }
        };
        assert_eq!((error, &writer.get_ref()[..]), ((ErrorKind::InvalidData, 0), expected));

        let mut writer = Writer::<M, _>::new(Vec::new());
        let error = writer.write_all(first).and_then(|()| writer.write_all(second)).unwrap_err();
        assert_eq!((error.kind(), &writer.get_ref()[..]), (ErrorKind::InvalidData, expected));

        let (mut reader, mut output) = (Reader::<M, _>::new(first.chain(second)), Vec::<u8>::new());
        let mut buffer = [0; 2];
        while let Ok(count) = reader.read(&mut buffer) {
            assert_ne!(count, 0);
            output.extend(&buffer[..count]);
        }
        assert_eq!(output, expected);
    }
}

#[test]
fn a_call_that_reports_a_fault_has_moved_no_bytes() {
    check_fault::<Unhex>(b"6162zz", b"ab");
    check_fault::<Sums>(b"12\n3x\n", b"21\n");
    check_fault::<Json>(b"ab\xc3(", b"\"ab");
    // The first byte is both the cause of some output and the fault.
    check_fault::<Json>(b"\xff", b"\"");
    // A later stage knows no place.
    check_fault::<Later>(b"!hJWY\n", b"aba");
}

#[test]
fn the_output_is_whole_whichever_call_fails_once() {
    for (call, kind) in (0..3).flat_map(|call| FAILURES.map(|kind| (call, kind))) {
        let mut writer = Writer::<Base64, _>::new(FailsOnce(Vec::new(), call, kind));
        writer.write_all(b"hello").unwrap();
        let failures = &mut 0;
        retried(failures, || writer.try_finish());
        assert!(*failures == 1 || kind != ErrorKind::TimedOut);
        assert_eq!(writer.finish().unwrap().0, b"aGVsbG8=");

        let mut reader = Reader::<Base64, _>::new(FailsOnce(b"hel".chain(&b"lo"[..]), call, kind));
        let mut output = Vec::new();
        retried(failures, || reader.read_to_end(&mut output));
        assert_eq!(output, b"aGVsbG8=");
    }
}

#[test]
fn an_error_that_is_over_does_not_cost_the_end() {
    for is_dropped in [true, false] {
        let mut inner = FailsOnce(Vec::new(), 0, ErrorKind::TimedOut);
        let mut writer = Writer::<Base64, _>::new(&mut inner);
        writer.write_all(b"hello").unwrap();
        match is_dropped {
            true => drop(writer),
            false => assert_eq!(writer.finish().map(drop).unwrap_err().kind(), ErrorKind::TimedOut),
        }
        assert_eq!(inner.0, b"aGVsbG8=");
    }
}

#[test]
fn the_input_ends_only_once() {
    let mut output = Vec::new();
    let mut writer = Writer::<Json, _>::new(&mut output);
    writer.write_all(b"a").unwrap();
    (0..2).for_each(|_| writer.try_finish().unwrap());
    assert_eq!(writer.write(b"b").unwrap_err().kind(), ErrorKind::Other);
    drop(writer);
    assert_eq!(output, b"\"a\"");
}
