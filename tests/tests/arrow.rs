//! `arrow::apply`, against mapping each value.

use arrow_array::{
    Array, ArrayRef, BinaryArray, BinaryViewArray, Int32Array, LargeBinaryArray, LargeStringArray,
    StringArray, StringViewArray,
};
use revpeb::arrow::{Error, apply, apply_or_null};
use revpeb::transducer;

transducer! {
    machine Twice: char = input + match { "[^!]*" => input };
    machine Mirror: u8 = reverse;
    machine Square: u8 = square >> map { Marked(c) => c };
}

const VALUES: [Option<&str>; 7] = [
    Some("!"),
    Some("é"),
    None,
    Some(""),
    Some("sixsix"),
    Some("more than twelve bytes"),
    Some("ab!"),
];

/// The values as text and as binary, with 32-bit offsets, 64-bit offsets and views.
fn forms(values: &[Option<&str>]) -> [[ArrayRef; 2]; 3] {
    let text = || values.iter().copied();
    let bytes = || text().map(|value| value.map(str::as_bytes));
    [
        [array(StringArray::from_iter(text())), array(BinaryArray::from_iter(bytes()))],
        [array(LargeStringArray::from_iter(text())), array(LargeBinaryArray::from_iter(bytes()))],
        [array(StringViewArray::from_iter(text())), array(BinaryViewArray::from_iter(bytes()))],
    ]
}

fn array(array: impl Array + 'static) -> ArrayRef {
    std::sync::Arc::new(array)
}

#[test]
fn every_form_keeps_its_layout_its_nulls_and_its_slice() {
    let twice =
        VALUES.map(|value| value.filter(|text| !text.contains('!')).map(|text| text.repeat(2)));
    let mirrored = [None, Some(""), Some("xisxis"), Some("setyb evlewt naht erom"), Some("!ba")];
    let expected = forms(&twice.each_ref().map(Option::as_deref)).into_iter().zip(forms(&mirrored));
    for (inputs, ([twice, _], [_, mirrored])) in forms(&VALUES).into_iter().zip(expected) {
        for input in inputs {
            assert_eq!(&apply_or_null::<Twice>(&input).unwrap(), &twice);
            assert_eq!(&apply::<Twice>(&input.slice(1, 5)).unwrap(), &twice.slice(1, 5));
            assert_eq!(&apply::<Twice>(&input.slice(3, 0)).unwrap(), &twice.slice(0, 0));
            assert_eq!(&apply::<Mirror>(&input.slice(2, 5)).unwrap(), &mirrored);
            let error = apply::<Twice>(&input.slice(1, 6));
            assert!(
                matches!(error, Err(Error::Rejected { row: 5, cause, .. }) if cause.offset() == 2),
                "{error:?}"
            );
        }
    }
}

#[test]
fn other_types_and_faulty_text_are_errors() {
    assert!(matches!(apply::<Twice>(&Int32Array::from(vec![1])), Err(Error::Unsupported(_))));
    let binary = BinaryArray::from(vec![&b"a"[..], b"ab\xff"]);
    assert!(matches!(
        apply_or_null::<Twice>(&binary),
        Err(Error::NotUtf8 { row: 1, offset: 2, .. })
    ));
}

/// Each value gives 2^30 bytes.
#[test]
#[cfg(target_pointer_width = "64")]
fn offsets_that_overflow_are_an_error() {
    let value = "x".repeat(1 << 15);
    let error = apply::<Square>(&StringArray::from(vec![value.as_str(); 3])).err();
    assert!(matches!(error, Some(Error::Overflow { row: 1, .. })), "{error:?}");
}
