//! From source to a syntax tree: loading, parsing and diagnostics.

pub(crate) mod ast;
mod diagnostic;
mod load;
mod parse;
mod read;
pub(crate) mod signature;
mod source;

pub(crate) use ast::{Claim, Example, Literal, Placed, Tokens};
pub use diagnostic::suggestion;
pub(crate) use diagnostic::{Diagnostic, Diagnostics, excerpt, string_literal};
pub(crate) use load::{Loaded, Root, load};
pub use read::LARGEST_FILE;
pub(crate) use read::{NOT_UNICODE, Unreadable, read_table_text, read_text};
pub(crate) use source::{Place, Sources};
