//! The check of UTF-8, against that of `std`.

use super::{at_every_level, for_each_span, sample};
use crate::private::kernel::utf8::valid_length;
use crate::private::kernel::{Job, Simd};

#[derive(Clone, Copy)]
struct Checks;

impl Job for Checks {
    type Result = ();

    fn run<V: Simd>(self, simd: V) {
        let check = |bytes: &[u8]| {
            let expected = str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len);
            assert_eq!(valid_length(Some(simd), bytes), expected, "{bytes:x?}");
        };
        for (letters, rarity) in [("é€😀", 1), ("é€😀", 200), ("éя\u{80}\u{7ff}", 1)] {
            for_each_span(&sample(letters, rarity), |word, start, end| check(&word[start..end]));
        }
        // Every first byte, with a second of each kind, across the edges of a vector and of a stride.
        for (first, second) in
            (0x7f..=0xff).flat_map(|first| (7..=12).map(move |high| (first, high << 4)))
        {
            for (at, length) in [0, 31, 125, 126, 127, 128]
                .into_iter()
                .flat_map(|at| [1, 2, 3, 4].map(|length| (at, length)))
            {
                let mut bytes = [b'm'; 300];
                bytes[at..][..length].copy_from_slice(&[first, second, 0x80, 0xbf][..length]);
                check(&bytes);
            }
        }
        // One wrong byte anywhere among letters of each length, since each length has its own path.
        for letter in ["я", "€", "😀"] {
            let text = ["m", &letter.repeat(400 / letter.len())].concat();
            for at in 0..text.len() {
                for byte in [b'm', 0x80, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xf0, 0xf4, 0xff]
                {
                    let mut bytes = text.clone().into_bytes();
                    bytes[at] = byte;
                    check(&bytes);
                }
            }
        }
    }
}

#[test]
fn vectors_find_the_fault_that_std_finds() {
    at_every_level(Checks);
}
