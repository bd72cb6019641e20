//! From source to checked items: loading, parsing, name resolution and diagnostics.

mod ast;
mod check;
mod diagnostic;
mod load;
mod parse;
mod source;

pub(crate) use ast::{Example, Literal, Tokens};
pub(crate) use check::{Item, WrittenArms, adopt, check};
pub(crate) use diagnostic::{Diagnostic, Diagnostics, suggestion};
pub(crate) use load::{Loaded, Root, load};
pub(crate) use source::{LARGEST_FILE, Place, Sources};
