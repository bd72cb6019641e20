//! Generated code in hostile surroundings. `tests/install` builds this in edition 2021 too.

#![forbid(unsafe_code)]
#![deny(warnings)]

use revpeb::Transducer;

/// An item for each form of generated code: a chain, a regex with a wide class, a cycle check and a
/// table. States, bindings and groups have the names of keywords and of generated variables.
macro_rules! items {
    ($($first:tt)*) => {
        ::revpeb::transducer! {
            $($first)*
            /// Documented, as `#[example]` adds to that.
            #[example("ab", "<a><b>")]
            pub(crate) machine Keywords: char {
                start { end => goto loop; }
                right loop { r#type => drop(p1), emit('<', r#type), goto self; end => goto r#match; }
                stay self { _ => goto __state; }
                stay __state { __p0 => lift(p1), emit('>'), goto Self; }
                left Self { _ | end => goto crate; }
                right crate { _ => goto loop; }
                stay r#match { end => goto block1; }
                stay block1 { end => accept; }
            }
            machine Table: char = match { "[<>ab]*a[<>ab]{10}" => input, _ => "none" };
            pub(crate) machine Everything: char =
                replace { r"(?<match>\w)(?<__out>\w)" => __out + r#match } >> Keywords >> Table >> uppercase >> reverse;
            #[streaming]
            pub(crate) machine Pieces: char =
                "<" + lines(Keywords) >> replace { r"\w+<" => reverse } >> lowercase >> base64;
            #[streaming]
            #[total]
            pub(crate) machine Given(r#loop: ::core::primitive::char, __given: &'static ::core::primitive::str, r#type: ::core::primitive::u16): char =
                lines(call(crate::tagged, __given, r#type) >> map { '.' => r#loop }) >> lowercase;
            #[spans]
            pub(crate) machine Places: char = matches(r"(?<__p0>\w)+", try_call(crate::first) >> reverse);
        }
    };
}

fn tagged(word: &str, tag: &str, number: u16) -> String {
    format!("{word}.{tag}{number}")
}

fn first(word: &str) -> Option<char> {
    word.chars().next()
}

fn check<M: Transducer<Input = str, Output = str>>() {
    assert_eq!(M::write_to_slice("babb", &mut [0; 12]), Ok(">B<>B<>B<>A<"));
    assert_eq!(M::write_to_slice("é", &mut [0; 12]), Ok("ENON"));
    assert_eq!(M::write_to_slice("", &mut [0; 3]).ok(), None);
}

fn check_feed<M: revpeb::Streaming<Output = str>>() {
    let (mut feed, mut output) = (revpeb::Feed::<M, 8>::new(), String::new());
    feed.push("A", &mut output).and_then(|()| feed.finish(&mut output)).unwrap();
    assert_eq!(output, "PDxhPg==");
}

mod shadowed {
    #![no_implicit_prelude]
    #![allow(dead_code, non_camel_case_types, unused_macros)]

    mod core {}
    mod std {}
    mod revpeb {}
    struct Result;
    struct Option;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Error;
    struct Tape;
    struct str;
    struct u8;
    struct u32;
    struct usize;
    struct bool;
    struct char;
    trait Clone {}
    trait Copy {}
    trait Transducer {}
    macro_rules! matches {
        () => {};
    }
    macro_rules! assert {
        () => {};
    }

    items!();
}

mod renamed {
    pub(crate) mod facade {
        pub(crate) use revpeb as peb;
    }

    items!(#![runtime = self::facade::peb]);
}

/// An `allow` for any of these would be an error. `entry_points.rs` does the same to a file.
mod strict {
    #![forbid(dead_code, unused_imports, unused_qualifications, deprecated)]
    #![forbid(unused_assignments, unused_labels, unused_mut, unused_variables, unreachable_code)]

    items! { machine Unused: char = "reads nothing"; }
}

#[test]
fn names_around_the_code_do_not_matter() {
    check::<shadowed::Everything>();
    check::<renamed::Everything>();
    check::<strict::Everything>();
    check_feed::<shadowed::Pieces>();
    check_feed::<renamed::Pieces>();
    check_feed::<strict::Pieces>();
}

#[test]
fn items_can_stand_in_a_function() {
    let (__p0, __input) = (1, 2);
    items!();
    check::<Everything>();
    assert_eq!(Keywords::output_len("é"), Ok(__p0 + __input + 1));
}

#[test]
fn another_macro_can_supply_any_part() {
    macro_rules! wrap {
        ($(#[$attribute:meta])* $visibility:vis $name:ident, $alphabet:ty, $runtime:path, $separator:literal, $text:expr) => {
            revpeb::transducer! {
                #![runtime = $runtime]
                $(#[$attribute])* $visibility machine $name: $alphabet = each($separator, $text + input);
            }
        };
    }
    wrap!(/** Documented. */ #[example("a", "-a")] Dashes, char, ::revpeb, ',', "-");
    assert_eq!(Dashes::write_to_slice("a,b", &mut [0; 5]), Ok("-a,-b"));
}
