//! `arrow::apply`, against mapping each value.

use arrow_array::cast::AsArray;
use arrow_array::types::{ArrowDictionaryKeyType, Int8Type, Int32Type, UInt64Type};
use arrow_array::{
    Array, ArrayRef, BinaryArray, BinaryViewArray, DictionaryArray, Int32Array, LargeBinaryArray,
    LargeStringArray, PrimitiveArray, StringArray, StringViewArray,
};
use revpeb::arrow::{Error, apply, apply_or_null};
use revpeb::transducer;
use revpeb_testkit::Rng;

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

/// The rows of a dictionary, in each form, give what they give when written out.
fn dictionary_agrees<K: ArrowDictionaryKeyType<Native: TryFrom<usize>>>(keys: &[Option<usize>]) {
    let native = |key: &Option<usize>| key.and_then(|key| key.try_into().ok());
    let rows: Vec<_> = keys.iter().map(|key| key.and_then(|key| VALUES[key])).collect();
    let written_out = forms(&rows).into_iter().flatten();
    for (values, rows) in forms(&VALUES).into_iter().flatten().zip(written_out) {
        let input =
            DictionaryArray::new(keys.iter().map(native).collect::<PrimitiveArray<K>>(), values);
        let (input, rows) = (input.slice(1, keys.len() - 1), rows.slice(1, keys.len() - 1));
        for call in [apply::<Twice>, apply_or_null::<Twice>, apply::<Mirror>] {
            match (call(&input), call(&rows)) {
                (Ok(found), Ok(expected)) => {
                    let found = found.as_dictionary::<K>();
                    assert_eq!(found.keys().values(), input.keys().values());
                    assert_eq!((found.nulls(), found.values().null_count()), (expected.nulls(), 0));
                    for (row, key) in found.keys_iter().enumerate() {
                        let value = key.map(|key| found.values().slice(key, 1));
                        assert!(
                            value.is_none_or(|value| value == expected.slice(row, 1)),
                            "{keys:?}"
                        );
                    }
                }
                (found, expected) => assert_eq!(format!("{found:?}"), format!("{expected:?}")),
            }
        }
    }
}

#[test]
fn a_dictionary_gives_what_its_rows_give() {
    let mut rng = Rng::with_seed(1);
    for round in 0..120 {
        let key = |_| Some(rng.usize(..=VALUES.len())).filter(|&key| key < VALUES.len());
        let keys: Vec<_> = (0..=round % 8).map(key).collect();
        dictionary_agrees::<Int8Type>(&keys);
        dictionary_agrees::<UInt64Type>(&keys);
    }
}

#[test]
fn only_the_values_that_rows_use_can_fail() {
    let values = || array(BinaryArray::from(vec![&b"\xff"[..], b"!", b"a"]));
    // What lies under a null key need not be a key.
    let keys = Int32Array::new(vec![2, 0, 99].into(), Some(vec![true, false, false].into()));
    let found = apply::<Twice>(&DictionaryArray::new(keys, values())).unwrap();
    assert_eq!(&found, &array(DictionaryArray::<Int32Type>::from_iter([Some("aa"), None, None])));

    let input = DictionaryArray::new(Int32Array::from(vec![2, 2, 1, 0]), values());
    assert!(matches!(apply::<Twice>(&input), Err(Error::Rejected { row: 2, .. })));
    assert!(matches!(apply_or_null::<Twice>(&input), Err(Error::NotUtf8 { row: 3, .. })));

    let no_values = DictionaryArray::<Int32Type>::from_iter([None::<&str>; 2]);
    assert_eq!(apply::<Twice>(&no_values).unwrap().null_count(), 2);
    let numbers = input.with_values(array(Int32Array::from(vec![1, 2, 3])));
    assert!(
        matches!(apply::<Twice>(&numbers), Err(Error::Unsupported(found)) if found == *numbers.data_type())
    );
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
