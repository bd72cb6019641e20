//! `io::Writer` and `io::Reader`, with faults on either side.

use std::io::{self, BufRead, ErrorKind, Read, Write};

use revpeb::Transducer;
use revpeb::io::{Reader, Writer};
use revpeb_testkit::Rng;

use super::*;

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
