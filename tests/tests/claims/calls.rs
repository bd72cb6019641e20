//! `apply_cow` and the trait `Total`.

use std::borrow::Cow;

use revpeb::{ErrorKind, Total, Transducer, transducer};

transducer! {
    #[total] machine Escape: char = map { '<' => "&lt;" };
    #[total] machine Lower: char = lowercase;
    #[total] machine Shift: u8 = ascii_upper;
    #[total] machine Squeeze: char = replace { " +" => " " };
    #[total] machine Names: char = replace { "Ann|Bob" => "?" };
    #[total] machine Mirror: char = lines(reverse) >> trim;
    #[total] machine Text: u8 -> char = from_utf8_lossy;
    machine Digits: char = match { "[0-9]*" => input };
}

#[test]
fn an_output_is_borrowed_just_if_it_is_the_input() {
    fn check<M: Total<Output = str>>(unchanged: &str, change: &str)
    where
        str: AsRef<M::Input>,
    {
        // Around the lengths at which an input is padded, and at which a buffer is full.
        for count in [0, 1, 3, 20, 60, 1500, 3000] {
            let input = unchanged.repeat(count);
            let mut is_borrowed = false;
            let allocations = allocation_counter::measure(|| {
                is_borrowed = matches!(M::of(input.as_str()), Cow::Borrowed(same) if std::ptr::eq(same, &*input));
            });
            assert!(is_borrowed && allocations.count_total == 0, "{count} times {unchanged:?}");
            for input in [format!("{input}{change}"), format!("{change}{input}")] {
                let output = M::of(input.as_str());
                assert!(
                    matches!(output, Cow::Owned(_)) && output == M::apply(input.as_str()).unwrap(),
                    "{input:?}"
                );
            }
        }
    }
    check::<Escape>("a>é", "<");
    check::<Lower>("aé ", "É");
    check::<Squeeze>("a é", "  ");
    check::<Names>("An Bo", "Bob");
    check::<Mirror>("é-é", " ");
}

#[test]
fn bytes_are_borrowed_as_bytes_or_as_text() {
    assert!(matches!(Shift::of(b"A\xff"), Cow::Borrowed(b"A\xff")));
    assert_eq!(*Shift::of(b"Aa"), *b"AA");
    assert!(matches!(Text::of("é"), Cow::Borrowed("é")));
    assert_eq!(Text::of(b"\xff"), "\u{fffd}");
}

#[test]
fn a_reject_comes_through() {
    assert!(matches!(Digits::apply_cow("12"), Ok(Cow::Borrowed("12"))));
    let error = Digits::apply_cow("12x").unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Rejected, 2));
}

#[test]
fn total_items_append_and_show() {
    let (mut text, mut bytes) = (String::from(">"), vec![b'>']);
    Escape::append("<", &mut text);
    Escape::append("<", &mut bytes);
    assert_eq!(
        (&*text, &*bytes, format!("{}!", Escape::show("a<"))),
        (">&lt;", &b">&lt;"[..], "a&lt;!".into())
    );
}
