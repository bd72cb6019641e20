//! The interpreter against the evaluator, so that all of the compiler but `emit` is tried at the rate of a fuzzer.

mod observer;
mod program;

use revpeb::__private::Level;
use revpeb_codegen::__private::{CheckedItem, Description, Options};
use revpeb_codegen::machine::Stop;
use revpeb_interpreter::Bump;
use revpeb_testkit::inputs::{LONG, UNPADDED, drawn_inputs, names_a_quadratic_form};
use revpeb_testkit::{Rng, evaluate, random_description, random_options};

use crate::observer::Watcher;
pub use crate::program::Program;
use crate::program::{Runner, Way};

/// An input that takes the evaluator more letters and steps than this is passed over.
const FUEL: u64 = 300_000;

/// What was compared.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// The inputs that had an output.
    pub accepted: usize,
    /// Those that had none.
    pub rejected: usize,
    /// Those that had an output, and were also given in pieces.
    pub fed: usize,
}

impl std::iter::Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        tallies.fold(Self::default(), |all, one| Self {
            accepted: all.accepted + one.accepted,
            rejected: all.rejected + one.rejected,
            fed: all.fed + one.fed,
        })
    }
}

/// Panics unless the program that `options` make of `item` agrees with the evaluator on `inputs`, which for text
/// are UTF-8. They take turns among the vector levels. If the item can take them in pieces, some come that way too.
pub fn compare(item: CheckedItem<'_>, options: Options, inputs: &[impl AsRef<[u8]>]) -> Tally {
    let mut tally = Tally::default();
    let Some(program) = Program::new(item, options) else { return tally };
    let in_pieces = Program::in_pieces(item, options);
    let (arena, watcher) = (Bump::new(), Watcher::new(options.window));
    let runner = |program| Runner::new(program, &arena, &watcher);
    let (mut whole, mut links) = (runner(&program), in_pieces.as_ref().map(runner));
    let levels = [Way::Detected, Way::Portable, Way::Detected, Way::Baseline];
    let ways = levels
        .into_iter()
        .cycle()
        .zip([Some(1), None, Some(7), None, None, Some(90), None].into_iter().cycle());
    for (input, (level, piece)) in inputs.iter().map(AsRef::as_ref).zip(ways) {
        let expected = evaluate(item, input, FUEL).0;
        match expected {
            Ok(_) => tally.accepted += 1,
            Err(Stop::TooLong) => continue,
            Err(_) => tally.rejected += 1,
        }
        let shown = |bytes: Vec<u8>| bytes.escape_ascii().to_string();
        let expected = expected.ok().map(shown);
        let context = || format!("`{}` on \"{}\" at {level:?}", item.name(), input.escape_ascii());
        assert_eq!(whole.run(input, level, 0).ok().map(shown), expected, "{}", context());
        if piece == Some(7) && program.needs_no_observer() {
            let plain = whole.run(input, Way::Unobserved, 0);
            assert_eq!(plain.ok().map(shown), expected, "{}, unobserved", context());
        }
        if let Some((links, piece)) = links.as_mut().zip(piece) {
            let output = links.run(input, level, piece).ok().map(shown);
            assert_eq!(output, expected, "{}, in pieces of {piece}", context());
            tally.fed += usize::from(expected.is_some());
        }
    }
    assert!(
        !watcher.has_overflowed() || item.may_overflow(options.window),
        "a claim could be proved for `{}`",
        item.name()
    );
    tally
}

/// Does that for the description, the options and the inputs of a seed.
pub fn compare_random(seed: u64) -> Tally {
    let (source, inputs) = random_description(seed);
    let options = random_options(&mut Rng::with_seed(!seed));
    let _shown = ShownOnPanic(format!("seed {seed}: {options:?}\n{source}"));
    Level::allow_avx512(!seed.is_multiple_of(3));
    let mut description = Description::from_text("random", &source);
    description.result().unwrap();
    // Of `emit`, this much can be tried: that it writes Rust.
    if seed.is_multiple_of(5) {
        description.generate_file(options).unwrap();
    }
    let (item, rng) = (description.items().last().unwrap(), &mut Rng::with_seed(seed));
    let lengths: &[_] = if rng.u8(..16) == 0 { &[LONG] } else { &[UNPADDED] };
    let inputs = inputs.into_iter().map(String::into_bytes).chain(drawn_inputs(item, rng, lengths));
    // The evaluator stops at a stage that fails, where replay first lets the next stage read what that one wrote.
    let is_quadratic = names_a_quadratic_form(&source);
    let is_quick = |input: &Vec<u8>| {
        !is_quadratic || input.len() < 100 || evaluate(item, input, FUEL).0.is_ok()
    };
    compare(item, options, &inputs.filter(is_quick).collect::<Vec<_>>())
}

struct ShownOnPanic(String);

impl Drop for ShownOnPanic {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", self.0);
        }
    }
}
