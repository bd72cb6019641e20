//! `batch::lines`, against a plain loop over the lines.

use std::io::{self, Read, Write};
use std::sync::{Mutex, mpsc};
use std::thread;
use std::time::Duration;

use rayon::prelude::*;
use revpeb::batch::{self, Error, OnError, Options};
use revpeb::{Transducer, transducer};
use revpeb_testkit::{Rng, random_word};

transducer! {
    /// It writes before it rejects.
    machine Picky: char = "<" + reverse + match { r"[^!]*" => ">" };
    machine Edges: u8 = replace { r"^|\b|$" => "|" } >> reverse;
    machine Square: u8 = (square >> map { Marked(c) => c }) + match { "[^!]*" => "" };
    machine Same: u8 = input;
}

/// Gives its bytes in pieces of any size, is interrupted now and then, and ends with `ending`.
struct Ragged<'a> {
    bytes: &'a [u8],
    rng: Rng,
    ending: Option<io::ErrorKind>,
}

impl Read for Ragged<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = [1, 100, 50_000, 500_000][self.rng.usize(..4)];
        let most = buffer.len().min(self.rng.usize(1..=most));
        match self.ending {
            _ if self.rng.usize(..12) == 0 => Err(io::ErrorKind::Interrupted.into()),
            Some(kind) if self.bytes.is_empty() => Err(kind.into()),
            _ => self.bytes.read(&mut buffer[..most]),
        }
    }
}

fn text(rng: &mut Rng, size: usize) -> String {
    let mut text = String::new();
    while text.len() < size {
        let length = rng.usize(..60);
        text += &random_word(rng, length).replace('!', "");
        text += if rng.usize(..size / 100 + 2) == 0 { "!" } else { "" };
        text += ["\n", "\r\n", "\r", ""][rng.usize(..4)];
    }
    text
}

fn agrees<M: Transducer>(input: &str, rng: &mut Rng)
where
    str: AsRef<M::Input>,
{
    for on_error in [OnError::Fail, OnError::Skip, OnError::Keep] {
        let (mut expected, mut rejects, mut failure) = (Vec::new(), 0, None);
        for (number, (line, whole)) in (1..).zip(input.lines().zip(input.split_inclusive('\n'))) {
            match M::write(line, &mut expected) {
                Ok(()) => expected.extend(whole[line.len()..].bytes()),
                Err(cause) if on_error == OnError::Fail => {
                    failure = Some((number, cause));
                    break;
                }
                Err(_) => {
                    rejects += 1;
                    expected.extend(whole.bytes().filter(|_| on_error == OnError::Keep));
                }
            }
        }
        for threads in [1, 3] {
            let (reader, mut output) =
                (Ragged { bytes: input.as_bytes(), rng: rng.fork(), ending: None }, Vec::new());
            match batch::lines::<M>(
                reader,
                &mut output,
                &Options::default().threads(threads).on_error(on_error),
            ) {
                Ok(counts) => {
                    let found =
                        [counts.lines, counts.rejects, counts.bytes_read, counts.bytes_written];
                    assert_eq!(
                        found.map(|count| count as usize),
                        [input.lines().count(), rejects, input.len(), expected.len()]
                    );
                    assert_eq!(failure, None);
                }
                Err(Error::Rejected { line, cause, .. }) => {
                    assert_eq!(Some((line, cause)), failure)
                }
                Err(other) => panic!("{other}"),
            }
            assert!(output == expected, "{threads} threads, {on_error:?}, {} bytes", input.len());
        }
    }
}

#[test]
fn lines_come_out_in_order_with_their_ends() {
    let mut rng = Rng::with_seed(1);
    for size in [0, 1, 10, 300, 5_000, 700_000] {
        let input = text(&mut rng, size);
        agrees::<Picky>(&input, &mut rng);
        agrees::<Edges>(&input[..input.floor_char_boundary(20_000)], &mut rng);
    }
    agrees::<Picky>(&"!\n".repeat(100_000), &mut rng);
}

#[test]
fn lines_and_outputs_may_outgrow_every_buffer() {
    let (mut rng, wide) = (Rng::with_seed(2), "abc".repeat(600));
    agrees::<Square>(&format!("a\n{wide}\r\nb\n{wide}!\n{}c", "abcd".repeat(100) + "\n"), &mut rng);
    agrees::<Square>(&("abcd".repeat(50) + "\n").repeat(150), &mut rng);
    let long = "x".repeat(2_200_000);
    agrees::<Same>(&format!("a\n{long}\r\nb\n{long}"), &mut rng);
    agrees::<Picky>(&format!("a\n!{long}\nb\n"), &mut rng);
}

#[test]
fn earlier_lines_are_written_before_any_error() {
    let good = "ab\n".repeat(150_000);
    for threads in [1, 2] {
        let (options, mut output) =
            (Options::default().threads(threads).on_error(OnError::Skip), Vec::new());
        let error = batch::lines::<Picky>(
            good.as_bytes().chain(&b"\xc3\xa9\xff\nc\n"[..]),
            &mut output,
            &options,
        );
        assert!(matches!(error, Err(Error::NotUtf8 { line: 150_001, offset: 2, .. })), "{error:?}");
        assert!(output == "<ba>\n".repeat(150_000).as_bytes());

        let (cut, mut output) = (good.clone() + "half", Vec::new());
        let reader = Ragged {
            bytes: cut.as_bytes(),
            rng: Rng::with_seed(3),
            ending: Some(io::ErrorKind::TimedOut),
        };
        assert!(matches!(batch::lines::<Same>(reader, &mut output, &options), Err(Error::Read(_))));
        assert!(output == good.as_bytes());

        let full = batch::lines::<Same>(good.as_bytes(), &mut vec![0; 300_000][..], &options);
        assert!(matches!(full, Err(Error::Write(_))));
    }
}

#[test]
fn what_came_before_an_error_is_counted() {
    let input = ["ab\n!\n".repeat(50_000).into_bytes(), b"\xff\n!\n".into()].concat();
    for threads in [1, 2] {
        let options = Options::default().threads(threads).on_error(OnError::Skip);
        let (counts, result) = batch::lines_with_counts::<Picky>(&input[..], io::sink(), &options);
        assert!(matches!(result, Err(Error::NotUtf8 { line: 100_001, .. })), "{result:?}");
        assert_eq!(
            [counts.lines, counts.rejects, counts.bytes_read, counts.bytes_written],
            [100_000, 50_000, 250_000, 250_000]
        );
    }
}

#[test]
fn lines_that_end_in_a_lone_cr_are_noticed() {
    for (line_end, has_lone_cr) in [("\r", true), ("\r\n", false), ("\n", false)] {
        let input = ["a", line_end].concat().repeat(100_000);
        let counts = batch::lines::<Same>(input.as_bytes(), io::sink(), &Options::default());
        assert_eq!(counts.unwrap().has_lone_cr, has_lone_cr, "{line_end:?}");
    }
}

#[test]
fn memory_does_not_grow_with_the_lines_or_the_output() {
    fn usage<M: Transducer>(input: &str, writer: impl Write) -> (u64, u64) {
        let run = || {
            _ = batch::lines::<M>(input.as_bytes(), writer, &Options::default().threads(1)).unwrap()
        };
        let used = allocation_counter::measure(run);
        (used.count_total, used.bytes_max)
    }
    for (count, peak) in [
        usage::<Same>(&"a line\n".repeat(700_000), io::sink()),
        usage::<Square>(&"x".repeat(10_000), io::sink()),
    ] {
        assert!(count < 20 && peak < 3 << 20, "{count} allocations, {peak} bytes");
    }
}

/// A worker of rayon that waits in one of its scopes runs other jobs, which here want its lock.
#[test]
fn a_batch_inside_a_parallel_job_runs_no_other_job() {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let (input, writer) = ("a line\n".repeat(60_000), Mutex::new(Vec::new()));
        // With one worker, the other jobs are sure to be waiting in its queue.
        rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| {
            (0..32).into_par_iter().with_max_len(1).for_each(|_| {
                let (mut writer, options) = (writer.lock().unwrap(), Options::default().threads(2));
                batch::lines::<Same>(input.as_bytes(), &mut *writer, &options).unwrap();
                // After an error there are chunks left to wait for.
                batch::lines::<Same>(input.as_bytes(), &mut vec![0; 140_000][..], &options)
                    .unwrap_err();
            });
        });
        sender.send(writer.into_inner().unwrap() == input.repeat(32).as_bytes())
    });
    assert_eq!(receiver.recv_timeout(Duration::from_secs(120)), Ok(true));
}
