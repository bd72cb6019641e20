//! A regex on the first line, and then any expression. A claim that is proved must hold on some
//! inputs, by the regex crate, and an inverse must undo the expression.

#![no_main]

use regex::Regex;
use revpeb_codegen::__private::{CheckedItem, Description};
use revpeb_codegen::machine::Stop;

fn checked(attribute: &str, expression: &str) -> Option<Description> {
    let source = format!("#[max_states(2000)] {attribute} pub machine M: char = {expression}\n;");
    Some(Description::from_text("fuzz.peb", &source)).filter(|item| item.result().is_ok())
}

/// `None` if it takes too long.
fn output(item: CheckedItem<'_>, input: &str) -> Option<Option<String>> {
    match item.evaluate_within(input.as_bytes(), 100_000) {
        Err(Stop::TooLong) => None,
        result => Some(result.ok().map(|bytes| String::from_utf8(bytes).unwrap())),
    }
}

fn check(source: &str) -> Option<()> {
    let (regex, expression) = source.split_once('\n')?;
    let description = checked("", expression).filter(|one| one.items().count() == 1)?;
    let item = description.items().next()?;
    let run = |input: String| Some((output(item, &input)?, input));
    let runs: Vec<_> = revpeb_fuzz::inputs(source).into_iter().filter_map(run).collect();
    let outputs = || runs.iter().filter_map(|(output, input)| Some((output.as_ref()?, input)));
    if let Some(inverse) = checked("", &format!("inverse({expression}\n)")) {
        for (written, input) in outputs() {
            let undone = output(inverse.items().next()?, written);
            assert!(undone.is_none_or(|undone| undone.as_ref() == Some(input)), "{input:?}");
        }
    }
    assert!(checked("#[total]", expression).is_none() || outputs().count() == runs.len());

    let is_proved = |claim| checked(&format!("#[{claim}({regex:?})]"), expression).is_some();
    let proved = ["accepts", "ensures", "never_writes"].map(is_proved);
    let (anywhere, whole) =
        (Regex::new(regex).ok()?, Regex::new(&format!(r"\A(?:{regex})\z")).ok()?);
    let hold = [
        runs.iter().all(|(output, input)| output.is_some() || !whole.is_match(input)),
        outputs().all(|(output, _)| whole.is_match(output)),
        outputs().all(|(output, _)| !anywhere.is_match(output)),
    ];
    assert!(proved.iter().zip(hold).all(|(proved, holds)| holds || !proved), "{proved:?} {runs:?}");
    Some(())
}

libfuzzer_sys::fuzz_target!(|source: &str| {
    proc_macro2::extra::invalidate_current_thread_spans();
    if !revpeb_fuzz::names_a_file(source) {
        check(source);
    }
});
