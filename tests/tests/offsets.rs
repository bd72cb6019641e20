//! A reject in a chain names the right byte, or none.

use revpeb::{Transducer, transducer};

transducer! {
    machine Digits: char {
        start { end => goto next; }
        right next { c @ '0'..='9' => emit(c), goto next; end => accept; }
    }
    machine Later: char = lines(reverse) >> Digits;
    machine Middle: char = lines(reverse) >> Digits >> lines(reverse);
    machine First: char = Digits >> lines(reverse) >> lines(reverse);
    machine AfterAMap: char = map { '0' | '€' => "" } >> Digits;
    machine InLines: char = lines(each('.', reverse) >> Digits);
}

const INPUT: &str = "0123456789012345678901x345";

#[test]
fn a_later_stage_claims_no_place() {
    for error in [Later::apply(INPUT), Middle::apply(INPUT)] {
        assert_eq!(error.unwrap_err().to_string(), "the input is rejected");
    }
}

#[test]
fn the_first_stage_gives_the_place() {
    assert_eq!(First::apply(INPUT).unwrap_err().to_string(), "the input is rejected at byte 22");
}

#[test]
fn a_stage_that_is_joined_with_a_map_gives_the_place() {
    assert_eq!(
        AfterAMap::apply(INPUT).unwrap_err().to_string(),
        "the input is rejected at byte 22"
    );
}

#[test]
fn the_hint_lies_in_the_failing_line() {
    assert!((4..=7).contains(&InLines::apply("123\n4x6\n789").unwrap_err().offset()));
}
