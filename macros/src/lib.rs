//! The `transducer!` macro. Use it through the `revpeb` crate, which documents it.

#![forbid(unsafe_code)]

use std::path::PathBuf;

use proc_macro::TokenStream;

#[allow(missing_docs, reason = "`revpeb` documents its re-export, and rustdoc would show both")]
#[proc_macro]
pub fn transducer(input: TokenStream) -> TokenStream {
    let folder = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    revpeb_codegen::__private::expand(input.into(), &folder).into()
}
