//! When a feed writes, what it holds back, and how it fails.

use revpeb::{Error, ErrorKind, Feed, IoSink, Streaming, Transducer};
use revpeb_testkit::Rng;

use super::*;

/// What each piece makes a feed write, and last what the end does.
fn outputs<M: Streaming>(pieces: &[&str]) -> Vec<String> {
    let (mut feed, mut outputs) = (Feed::<M, 64>::new(), vec![Vec::new(); pieces.len() + 1]);
    pieces.iter().zip(&mut outputs).for_each(|(piece, out)| feed.push_str(piece, out).unwrap());
    feed.finish(&mut outputs[pieces.len()]).unwrap();
    outputs.into_iter().map(|output| String::from_utf8(output).unwrap()).collect()
}

fn run<M: Streaming, const ROOM: usize>(input: &[u8], size: usize) -> (Vec<u8>, Result<(), Error>) {
    let (mut feed, mut output) = (Feed::<M, ROOM>::new(), Vec::new());
    let result = input.chunks(size).try_for_each(|piece| feed.push(piece, &mut output));
    let result = result.and_then(|()| feed.finish(&mut output));
    (output, result)
}

/// The output before the fault, its kind and its offset, which must not depend on the cuts.
fn fault<M: Streaming>(input: &[u8]) -> (String, ErrorKind, usize) {
    let (output, result) = run::<M, 64>(input, input.len());
    (1..input.len())
        .for_each(|size| assert_eq!(run::<M, 64>(input, size), (output.clone(), result)));
    let error = result.unwrap_err();
    (String::from_utf8(output).unwrap(), error.kind(), error.offset())
}

#[test]
fn each_part_is_written_as_soon_as_it_is_certain() {
    assert_eq!(
        outputs::<StripAnsi>(&["ok\x1b[3", "1", "m", "red\x1b", "x\x1b["]),
        ["ok", "", "", "red", "\x1bx", "\x1b["]
    );
    assert_eq!(outputs::<Uncomment>(&["a/* *", "/b/", "*/ */", "c/"]), ["a", "b", "", "c", "/"]);
    assert_eq!(
        outputs::<Mails>(&["to ann", "@ho", "me", " bob "]),
        ["to ", "", "", "<mail> bob ", ""]
    );
    assert_eq!(
        outputs::<Prices>(&["12 $", "3", "4", " $5", "x"]),
        ["12 $", "", "", "? $", "5x", ""]
    );
    assert_eq!(outputs::<Sums>(&["12\r", "\n34", "5\n", "67"]), ["", "21\r\n", "543\n", "", "76"]);
    assert_eq!(outputs::<Fields>(&["ab", ",", "cd,,e"]), ["", "ba; ", "dc; ; ", "e"]);
    assert_eq!(outputs::<Rows>(&["ab,", " ", "cd"]), ["", "", "ba, ", "dc"]);
    assert_eq!(outputs::<Fours>(&["abc", "é", "e", "fgh"]), ["", "écba", "-", "hgfe", ""]);
    assert_eq!(outputs::<Lower>(&["Σ Α", "Σ'", "Α", "'", "Σ"]), ["σ α", "", "σ'α", "'", "", "ς"]);
    assert_eq!(outputs::<Json>(&["", "a\""]), ["\"", "a\\\"", "\""]);
    assert_eq!(outputs::<Framed>(&["a", "\n"]), ["<", "a\n", ">"]);
    assert_eq!(
        outputs::<Glossary>(&["my car", "p", "et", " car", "s"]),
        ["my ", "", "rug", " ", "autos", ""]
    );
    assert_eq!(outputs::<Bytes>(&["a", "G", "k="]), ["", "h", "i", ""]);
    assert_eq!(outputs::<Rotated>(&["Ab", "c"]), ["bc", "a", ""]);
    assert_eq!(outputs::<Percent>(&["a é%c", "3", "%a9b"]), ["a é", "", "éb", ""]);
    assert_eq!(outputs::<Json>(&[]), ["\"\""]);
}

#[test]
fn the_room_holds_just_what_it_says() {
    for size in 1..12 {
        assert_eq!(run::<Sums, 4>(b"1234\n5678", size), (b"4321\n8765".into(), Ok(())));
        assert_eq!(run::<Prices, 3>("é$123é$456 ".as_bytes(), size), ("é$123é$? ".into(), Ok(())));
        assert_eq!(run::<Json, 0>("é€😀".as_bytes(), size), ("\"é€😀\"".into(), Ok(())));
    }
    let (output, result) = run::<Sums, 4>(b"12\n34567\n", 1);
    assert_eq!((&output[..], result.unwrap_err().kind()), (&b"21\n"[..], ErrorKind::RoomFull));
    for size in [1, 7, 100, 1000] {
        let result = run::<Framed, 8>(&[&b"*/\n"[..], &b"ab\n".repeat(200)].concat(), size).1;
        assert_eq!(result.unwrap_err().kind(), ErrorKind::RoomFull, "a later stage has a room too");
    }
    // What lies in one piece is not held back.
    assert_eq!(run::<Sums, 0>(b"123456\n", 7), (b"654321\n".into(), Ok(())));
}

#[test]
fn offsets_count_from_the_start_of_the_stream() {
    use ErrorKind::Rejected;
    assert_eq!(fault::<Sums>(b"12\n34\n5x\n7"), ("21\n43\n".into(), Rejected, 7));
    assert_eq!(fault::<Bytes>(b"aGVsbG8h?"), ("hello!".into(), Rejected, 8));
    assert_eq!(fault::<Bytes>(b"aGVsb"), ("hel".into(), Rejected, 5));
    assert_eq!(fault::<Text>(b"ab\xf0\x9f\x98!"), ("ab".into(), Rejected, 2));
    assert_eq!(fault::<Text>(b"ab\xe2\x82"), ("ab".into(), Rejected, 2));
    let whole = Halves::apply("a\nbé\n").unwrap_err();
    assert_eq!(fault::<Halves>("a\nbé\n".as_bytes()), ("ok\n".into(), Rejected, whole.offset()));
    // A later stage does not know the place.
    let error = run::<Later, 64>(b"YQr/\n", 2).1.unwrap_err();
    assert_eq!(error.to_string(), "the input is rejected");
}

#[test]
fn text_is_checked_as_std_checks_it() {
    let (rng, mut faults) = (&mut Rng::with_seed(5), 0);
    let edges =
        [0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xf0, 0xf4, 0xf5];
    for round in 0..3000 {
        let mut input = revpeb_testkit::random_word(rng, round % 700).into_bytes();
        let place = rng.usize(..=input.len());
        input.splice(place..place, (0..round % 4).map(|_| edges[rng.usize(..edges.len())]));
        let expected = str::from_utf8(&input).map(drop).map_err(|error| error.valid_up_to());
        let valid = str::from_utf8(&input[..expected.err().unwrap_or(input.len())]).unwrap();
        let (output, result) = run::<Rotated, 0>(&input, [1, 3, 300, 1000][round / 4 % 4]);
        assert_eq!(result.map_err(|error| error.offset()), expected, "{input:x?}");
        assert_eq!(output, Rotated::apply(valid).unwrap().as_bytes());
        faults += usize::from(result.is_err());
    }
    assert!((1000..2500).contains(&faults), "{faults}");
    let error = run::<Json, 0>(b"ab\xff", 1).1.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Rejected);
    assert_eq!(error.to_string(), "the input is not UTF-8 at byte 2");

    let (mut feed, mut output) = (Feed::<Json, 0>::new(), String::new());
    feed.push(b"a\xc3", &mut output).unwrap();
    assert_eq!(feed.push_str("b", &mut output).unwrap_err().offset(), 1);
}

#[test]
fn a_fault_stays_until_the_stream_is_finished() {
    let (mut feed, mut output) = (Feed::<Sums, 8>::new(), String::new());
    let error = feed.push("1\nx\n", &mut output).unwrap_err();
    assert_eq!(feed.push("2\n", &mut output), Err(error));
    assert_eq!(feed.finish(&mut output), Err(error));
    for _ in 0..2 {
        feed.push("34", &mut output).and_then(|()| feed.finish(&mut output)).unwrap();
    }
    assert_eq!(output, "1\n4343");
}

#[test]
fn a_sink_that_fails_midway_has_had_a_start_of_the_output() {
    let input = "ab/* c\n*/d\n".repeat(900);
    let expected = Framed::apply(&input).unwrap();
    for room in [0, 1, 50, expected.len() - 1] {
        let (mut feed, mut buffer) = (Feed::<Framed, 64>::new(), vec![0; room]);
        let mut sink = IoSink::new(&mut buffer[..]);
        let result =
            input.as_bytes().chunks(5000).try_for_each(|piece| feed.push(piece, &mut sink));
        assert_eq!(result.and(feed.finish(&mut sink)).unwrap_err().kind(), ErrorKind::Writer);
        assert!(sink.take_error().is_some());
        assert_eq!(buffer, expected.as_bytes()[..room]);
    }
}

#[test]
fn long_matches_span_many_pieces() {
    let rng = &mut Rng::with_seed(6);
    let part = |_| match rng.u8(..6) {
        0 => "/*".to_owned(),
        1 => "*/".to_owned(),
        kind => ["a", "é", "*", "b c"][usize::from(kind) - 2].repeat(rng.usize(..3000)),
    };
    let input: String = (0..60).map(part).collect();
    for size in [1, 100, 700, 5000, 70_000] {
        let (output, result) = run::<Uncomment, 100_000>(input.as_bytes(), size);
        assert!(result.is_ok() && output == Uncomment::apply(&input).unwrap().as_bytes(), "{size}");
    }
}

#[test]
fn a_long_chunk_is_counted_as_it_comes() {
    let input = "aé€".repeat(70_000);
    for size in [1, 70_000] {
        let (output, result) = run::<Blocks, 200_000>(input.as_bytes(), size);
        assert!(result.is_ok() && output == Blocks::apply(&input).unwrap().as_bytes(), "{size}");
    }
}

#[test]
fn a_feed_does_not_allocate() {
    let (input, mut output) = ("ab/* c\n*/d\n".repeat(900), String::with_capacity(20_000));
    let counts = allocation_counter::measure(|| {
        let mut feed = const { Feed::<Framed, 64>::new() };
        input.as_bytes().chunks(77).for_each(|piece| feed.push(piece, &mut output).unwrap());
        feed.finish(&mut output).unwrap();
    });
    assert_eq!((counts.count_total, output), (0, Framed::apply(&input).unwrap()));
}
