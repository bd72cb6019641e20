//! An interpreter of the optimised program, so that all of the compiler but `emit` is compared with the evaluator
//! at the rate of a fuzzer.
//!
//! It takes jumps and steps itself, and panics where generated code would only get a harmless value. Tables and
//! searches go to the runtime's kernels. Those want constants, so every program is leaked.

mod calls;
mod constants;
mod reads;
mod run;
mod text;
mod writes;

use revpeb::__private::Level;
use revpeb_codegen::__private::ir::Compiled;
use revpeb_codegen::__private::{CheckedItem, Description, Options};
use revpeb_codegen::machine::Stop;
use revpeb_testkit::{Rng, random_description, random_options};

use crate::run::Interpreter;

/// An input that takes the evaluator more letters and steps than this is passed over.
const FUEL: u64 = 300_000;

/// How many inputs had an output, and how many had none.
pub type Tally = [usize; 2];

/// Panics unless the program that `options` make of `item` agrees with the evaluator on `inputs`, which for text
/// are UTF-8. They take turns among the vector levels.
pub fn compare(item: CheckedItem<'_>, options: Options, inputs: &[impl AsRef<[u8]>]) -> Tally {
    let mut tally = [0; 2];
    let has_room =
        |code: &Compiled| code.matchers.iter().all(|matcher| matcher.room <= reads::ROOM);
    let Some(compiled) = item.compile(options).filter(has_room) else { return tally };
    let mut interpreter = Interpreter::new(compiled, item.alphabets().0, options.window);
    let levels = [Some(Level::detect()), None, Some(Level::detect()), Some(Level::BASELINE)];
    for (input, level) in inputs.iter().map(AsRef::as_ref).zip(levels.into_iter().cycle()) {
        let expected = item.evaluate_within(input, FUEL);
        if expected == Err(Stop::TooLong) {
            continue;
        }
        tally[usize::from(expected.is_err())] += 1;
        let shown = |bytes: Vec<u8>| bytes.escape_ascii().to_string();
        assert_eq!(
            interpreter.run(input, level).ok().map(shown),
            expected.ok().map(shown),
            "`{}` on \"{}\" at {level:?}",
            item.name(),
            input.escape_ascii(),
        );
    }
    tally
}

/// Does that for the description, the options and the inputs of a seed.
pub fn compare_random(seed: u64) -> Tally {
    let (source, inputs) = random_description(seed);
    let options = random_options(&mut Rng::with_seed(!seed));
    let _shown = ShownOnPanic(format!("seed {seed}: {options:?}\n{source}"));
    let mut description = Description::from_text("random", &source);
    description.result().unwrap();
    // Of `emit`, this much can be tried: that it writes Rust.
    if seed.is_multiple_of(5) {
        description.generate_file(options).unwrap();
    }
    compare(description.items().last().unwrap(), options, &inputs)
}

struct ShownOnPanic(String);

impl Drop for ShownOnPanic {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", self.0);
        }
    }
}
