//! Seeded random machines, expressions and words.

#[cfg(feature = "cases")]
pub mod case;
pub mod configurations;
#[cfg(feature = "cases")]
mod cuts;
mod descriptions;
#[cfg(feature = "cases")]
pub mod differential;
mod edits;
mod expressions;
mod fitted;
pub mod inputs;
mod machines;
mod one_way;
#[cfg(feature = "property")]
pub mod property;
#[cfg(feature = "reference")]
pub mod reference;
mod regexes;
pub mod rust;
mod suffixes;
pub mod suites;
mod transducers;
mod vocabulary;
mod words;

pub use descriptions::{
    random_description, random_machine_item, random_options, random_quoting_item,
};
pub use edits::{
    crowded_text, random_edit_item, random_finite_item, random_given_edit_item,
    random_insertion_item,
};
pub use expressions::{
    PRELUDE, random_decoding_item, random_expression_item, random_limited_item, random_rust_item,
    random_streaming_item, random_streaming_rust_item,
};
pub use fastrand::Rng;
pub use fitted::random_fitted_item;
pub use machines::{Blueprint, Flaw};
pub use one_way::{ONE_WAY_PRELUDE, random_one_way_item, random_recoding_item};
pub use regexes::{RandomRegex, RandomRules, WORDS_OF_ENGLISH};
use revpeb_codegen::__private::{CheckedItem, Description, Given, Rust};
use revpeb_codegen::alphabet::Alphabet;
use revpeb_codegen::machine::{Machine, Stop};
pub use suffixes::random_suffix_item;
pub use transducers::RandomTransducer;
pub use vocabulary::{
    random_table_item, random_token_item, random_vocabulary_item, vocabulary_text,
};
pub use words::{random_word, words_up_to};

/// The type that a description gives for `alphabet`.
fn type_name(alphabet: Alphabet) -> &'static str {
    if alphabet == Alphabet::Char { "char" } else { "u8" }
}

/// Unlike `Rng::usize`, it gives a test on a 32-bit target the numbers that the build script got.
fn below(rng: &mut Rng, limit: usize) -> usize {
    rng.u64(..limit as u64) as usize
}

fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[below(rng, choices.len())].clone()
}

/// The machines of the items of a description, which must each be one machine.
pub fn items(source: &str) -> Vec<Machine> {
    let description = Description::from_text("test", source);
    description.result().unwrap();
    description
        .items()
        .map(|item| item.plan().and_then(|plan| plan.1).expect("one machine"))
        .collect()
}

/// The machine of the last item of a description.
pub fn machine(source: &str) -> Machine {
    items(source).pop().expect("an item")
}

/// The output of a machine on text, or `None` if it has none.
pub fn apply(machine: &Machine, input: &str) -> Option<String> {
    let output = machine.run(&machine.alphabets().0.letters(input)).ok()?;
    output.into_iter().map(|letter| char::from_u32(letter.value())).collect()
}

/// A description, read from a folder in which `file` holds `contents`.
pub fn beside(source: &str, contents: impl AsRef<[u8]>) -> Description {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("file"), contents).unwrap();
    std::fs::write(folder.path().join("m.peb"), source).unwrap();
    Description::from_file(&folder.path().join("m.peb"))
}

/// The output of `item` by the evaluator, with the values that [`rust::Values`] has for `input`; and the most bytes that
/// a function got.
pub fn evaluate(item: CheckedItem<'_>, input: &[u8], fuel: u64) -> (Result<Vec<u8>, Stop>, usize) {
    let longest = std::cell::Cell::new(0);
    let call = |path: &str, input: &[u8], arguments: &[Given]| {
        longest.set(longest.get().max(input.len()));
        rust::call(path, input, arguments)
    };
    let values = rust::Values::for_length(input.len()).given(item.alphabets().0);
    (
        item.evaluate_with(Rust { values: &values, functions: Some(&call) }, input, fuel),
        longest.get(),
    )
}
