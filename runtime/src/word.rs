//! The two kinds of string: text and bytes; and what takes them.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};

use crate::private::letters::Letters;
use crate::sink::Fill;

/// What a transducer reads or writes: `str` or `[u8]`. No other type can implement it.
pub trait Word: AsRef<[u8]> + Letters {
    /// What [`Transducer::apply`](crate::Transducer::apply) returns: `String` or `Vec<u8>`.
    #[cfg(feature = "alloc")]
    type Owned: AsRef<Self> + Sink<Self> + Default + core::fmt::Debug + Growable;
}

impl Word for str {
    #[cfg(feature = "alloc")]
    type Owned = String;
}

impl Word for [u8] {
    #[cfg(feature = "alloc")]
    type Owned = Vec<u8>;
}

/// Something that [`Transducer::write`](crate::Transducer::write) can append a `W` to.
///
/// `Vec<u8>` and `IoSink` take text and bytes. `String` and [`FmtSink`](crate::FmtSink) take text. No other type
/// can implement it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a sink for `{W}`",
    label = "the output cannot be appended to this",
    note = "for an `io::Write`, such as a file or standard output, pass `&mut revpeb::IoSink::new(writer)`",
    note = "`Vec<u8>` and `IoSink` take text and bytes; `String` and `FmtSink::new(writer)`, for a `fmt::Write`, take only text",
    note = "for a slice or an array, call `write_to_slice`"
)]
pub trait Sink<W: Word + ?Sized>: Fill<W> {}

#[diagnostic::do_not_recommend]
impl<W: Word + ?Sized, S: Fill<W>> Sink<W> for S {}

/// A string with a capacity. It cannot be named outside the crate.
#[cfg(feature = "alloc")]
pub trait Growable {
    /// Makes room for `bytes`, if there is the memory.
    fn expect(&mut self, bytes: usize);
    /// Gives back the capacity past `bytes`.
    fn trim_to(&mut self, bytes: usize);
}

#[cfg(feature = "alloc")]
macro_rules! impl_growable {
    ($($owned:ty),*) => {$(
        impl Growable for $owned {
            fn expect(&mut self, bytes: usize) {
                _ = self.try_reserve_exact(bytes);
            }

            fn trim_to(&mut self, bytes: usize) {
                self.shrink_to(bytes);
            }
        }
    )*};
}

#[cfg(feature = "alloc")]
impl_growable!(String, Vec<u8>);
