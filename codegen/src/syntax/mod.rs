//! From source to checked items: loading, parsing, name resolution and diagnostics.

mod ast;
mod check;
mod diagnostic;
mod load;
mod parse;
mod read;
mod source;

pub(crate) use ast::{Example, Literal, Tokens};
pub(crate) use check::{Item, WrittenArms, adopt, check};
pub use diagnostic::suggestion;
pub(crate) use diagnostic::{Diagnostic, Diagnostics};
pub(crate) use load::{Loaded, Root, load};
pub use read::LARGEST_FILE;
pub(crate) use source::{Place, Sources};
