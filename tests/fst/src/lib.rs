//! Checks generated code against what `prepare` left in the current folder, and races `flookup`.

use std::fs::{self, File};
use std::process::{Command, Stdio};
use std::time::Instant;

use revpeb::Transducer;
use revpeb::batch::{self, OnError, Options};

/// An item, by the name of its files.
pub struct Case {
    name: &'static str,
    apply: fn(&str) -> String,
}

/// A line for each line of `words`, with `flookup`'s mark for a reject.
fn apply<M: Transducer<Input = str, Output = str>>(words: &str) -> String {
    let mut output = String::new();
    for word in words.lines() {
        if M::write(word, &mut output).is_err() {
            output.push_str("+?");
        }
        output.push('\n');
    }
    output
}

/// The least of some times, in seconds.
fn time(rounds: usize, work: impl Fn()) -> f64 {
    let once = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..rounds).map(once).fold(f64::INFINITY, f64::min)
}

impl Case {
    pub fn new<M: Transducer<Input = str, Output = str>>(name: &'static str) -> Self {
        Self { name, apply: apply::<M> }
    }

    fn read(&self, kind: &str) -> String {
        fs::read_to_string(format!("{}.{kind}", self.name)).expect(self.name)
    }

    pub fn check(&self) {
        let (words, expected) = (self.read("words"), self.read("expected"));
        let outputs = (self.apply)(&words);
        for (word, (output, expected)) in words.lines().zip(outputs.lines().zip(expected.lines())) {
            assert_eq!(output, expected, "{} on {word:?}", self.name);
        }
        assert!(outputs == expected && !words.is_empty(), "{}", self.name);
    }

    /// The seconds that it and `flookup` take from a file to nowhere, on `copies` of its words.
    /// What `flookup` takes to start and load the transducer does not count.
    pub fn race(&self, (copies, rounds): (usize, usize)) -> [f64; 2] {
        self.race_with((copies, rounds), || {
            let words = fs::read_to_string("race.words").unwrap();
            fs::write("/dev/null", (self.apply)(&words)).unwrap();
        })
    }

    /// As [`Self::race`], through the batch loop that a filter runs, on one thread. That compiles the item again.
    pub fn race_as_batch<M: Transducer>(&self, (copies, rounds): (usize, usize)) -> [f64; 2] {
        let options = Options::default().on_error(OnError::Keep);
        self.race_with((copies, rounds), || {
            let (words, nowhere) =
                (File::open("race.words").unwrap(), File::create("/dev/null").unwrap());
            batch::lines::<M>(words, nowhere, &options).unwrap();
        })
    }

    fn race_with(&self, (copies, rounds): (usize, usize), ours: impl Fn()) -> [f64; 2] {
        fs::write("race.words", self.read("words").repeat(copies)).unwrap();
        let flookup = |input| {
            time(rounds, || {
                let mut command = Command::new("flookup");
                command.args(["-i", "-x", "-w", "", &format!("{}.bin", self.name)]);
                command.stdin(File::open(input).unwrap()).stdout(Stdio::null());
                assert!(command.status().expect("flookup").success());
            })
        };
        [time(rounds, ours), flookup("race.words") - flookup("/dev/null")]
    }
}
