//! One job alone, so that its flash can be measured.

#![no_std]
#![no_main]

device::job!(
    "json_escape",
    device::write::<device::jobs::JsonEscape>,
    "é\"\n\u{1}",
    r#""é\"\n\u0001""#
);
