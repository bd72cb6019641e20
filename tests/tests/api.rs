//! The generated API, sink by sink.

#![forbid(unsafe_code)]

use std::{fmt, io};

use revpeb::{Error, ErrorKind, FmtSink, IoSink, Transducer, transducer};

transducer! {
    machine Escape: char = map { '<' => "&lt;", 'é' => "e" };
    machine Mirror: char = reverse;
    machine Copy: char = input;
    machine Bytes: u8 = reverse + b"\xff";
    machine Hex: u8 -> char = map { c => hex(c) };

    machine NoDigits: char {
        start { end => goto next; }
        right next { c @ r"\D" => emit(c), goto next; end => accept; }
    }
    machine EachLine: char = lines(NoDigits);
    #[allow(unused)]
    machine AtEnd: char { start { end => goto next; } right next { _ => goto next; } }
    #[allow(unused)]
    machine Forever: char { start { end => goto next; } right next { _ | end => emit('x'), goto next; } }
    machine Nothing: char = reject;
}

fn failure<T: fmt::Debug>(result: Result<T, Error>) -> (ErrorKind, usize) {
    result.map_err(|error| (error.kind(), error.offset())).unwrap_err()
}

#[test]
fn inputs_are_anything_that_borrows_as_the_input() {
    let (text, bytes) = (String::from("ab"), Vec::from("ab"));
    assert_eq!(Mirror::apply(&text).unwrap(), "ba");
    for output in
        [Bytes::apply("ab"), Bytes::apply(b"ab"), Bytes::apply(&bytes), Bytes::apply(&text)]
    {
        assert_eq!(output.unwrap(), b"ba\xff");
    }
    assert_eq!(Hex::apply(b"\x00\xab").unwrap(), "00ab");
}

#[test]
fn write_appends_and_an_error_leaves_the_sink_as_it_was() {
    let (mut text, mut bytes) = (String::from("é:"), Vec::from("é:"));
    Escape::write("<é", &mut text).unwrap();
    Escape::write("<é", &mut bytes).unwrap();
    let rejected = "€".repeat(5000) + "1";
    assert!(
        NoDigits::write(&rejected, &mut text).is_err()
            && NoDigits::write(&rejected, &mut bytes).is_err()
    );
    assert!(Forever::write(&rejected, &mut text).is_err());
    assert_eq!((text.as_str(), bytes.as_slice()), ("é:&lt;e", "é:&lt;e".as_bytes()));
}

#[test]
fn write_to_slice_needs_exactly_the_output() {
    let mut buffer = [0; 7];
    assert_eq!(Escape::write_to_slice("<€", &mut buffer), Ok("&lt;€"));
    assert_eq!(failure(Escape::write_to_slice("<€", &mut buffer[..6])), (ErrorKind::OutputFull, 0));
    assert_eq!(Bytes::write_to_slice("a", &mut buffer), Ok(&b"a\xff"[..]));
    assert_eq!(Escape::write_to_slice("", &mut []), Ok(""));
}

#[test]
fn lengths_acceptance_and_display() {
    assert_eq!(Escape::output_len("<€é"), Ok(8));
    assert_eq!(failure(NoDigits::output_len("a1")), (ErrorKind::Rejected, 1));
    assert!(
        NoDigits::accepts("ab")
            && !NoDigits::accepts("a1")
            && !Forever::accepts("")
            && !Nothing::accepts("")
    );
    assert_eq!(format!("[{:>9}]", Escape::display("<").unwrap()), "[&lt;]");
    assert_eq!(Hex::display(b"\xff").unwrap().to_string(), "ff");
    assert_eq!(NoDigits::display("1").err().map(|error| error.kind()), Some(ErrorKind::Rejected));
}

#[test]
fn errors_say_what_and_where() {
    assert_eq!(failure(NoDigits::apply("é€7a")), (ErrorKind::Rejected, 5));
    assert_eq!(failure(AtEnd::apply("é€")), (ErrorKind::Rejected, 5));
    assert_eq!(failure(EachLine::apply("ab\r\né7\nc")), (ErrorKind::Rejected, 6));
    assert_eq!(failure(Forever::apply("abc")).0, ErrorKind::Loops);
    let error: Box<dyn std::error::Error> = NoDigits::apply("a1").unwrap_err().into();
    assert_eq!(error.to_string(), "the input is rejected at byte 1");
}

/// Keeps each piece that it is given, and fails after `room` of them.
struct Pieces {
    pieces: Vec<Vec<u8>>,
    room: usize,
}

impl io::Write for Pieces {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.room = self.room.checked_sub(1).ok_or(io::ErrorKind::StorageFull)?;
        self.pieces.push(bytes.to_vec());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl fmt::Write for Pieces {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        io::Write::write_all(self, text.as_bytes()).map_err(|_| fmt::Error)
    }
}

fn check_writers<M: Transducer<Input = str, Output = str>>(input: &str, expected: &str) {
    let roomy = || Pieces { pieces: Vec::new(), room: usize::MAX };
    let (mut io_sink, mut fmt_sink) = (IoSink::new(roomy()), FmtSink::new(roomy()));
    M::write(input, &mut io_sink).unwrap();
    M::write(input, &mut fmt_sink).unwrap();
    for Pieces { pieces, .. } in [io_sink.into_inner(), fmt_sink.into_inner()] {
        assert!(pieces.len() > 2 && pieces.iter().all(|piece| str::from_utf8(piece).is_ok()));
        assert_eq!(pieces.concat(), expected.as_bytes());
    }

    let tight = || Pieces { pieces: Vec::new(), room: 1 };
    let mut io_sink = IoSink::new(tight());
    assert_eq!(failure(M::write(input, &mut io_sink)).0, ErrorKind::Writer);
    assert_eq!(io_sink.take_error().map(|error| error.kind()), Some(io::ErrorKind::StorageFull));
    assert_eq!(failure(M::write(input, &mut FmtSink::new(tight()))).0, ErrorKind::Writer);
}

#[test]
fn writers_get_whole_characters_and_report_their_failures() {
    let input = "a<€😀".repeat(3000);
    check_writers::<Copy>(&input, &input);
    check_writers::<Escape>(&input, &input.replace('<', "&lt;"));
    check_writers::<Mirror>(&input, &input.chars().rev().collect::<String>());
}

#[test]
fn a_window_changes_the_stack_and_not_the_output() {
    const CHAIN: &str = "machine M: char = lines(reverse) >> reverse;";
    transducer! {
        #[window(3)]
        machine Small: char = lines(reverse) >> reverse;
    }
    let lines: Vec<_> = (0..500).map(|number| format!("é{number}")).collect();
    let backward: Vec<_> = lines.iter().rev().map(String::as_str).collect();
    assert_eq!(Small::apply(&lines.join("\n")).unwrap(), backward.join("\n"));

    let windows = |attribute: &str| {
        let description = revpeb_codegen::__private::Description::from_text(
            "test",
            &format!("{attribute} {CHAIN}"),
        );
        description.items().next().and_then(|item| item.window_bytes())
    };
    assert_eq!(
        ["", "#[window(64)]", "#[window(0)]", "#[window(65537)]"].map(windows),
        [Some(3 * 4096), Some(3 * 64), Some(0), None]
    );
}
