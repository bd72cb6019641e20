//! A program and its stages, with the constants that they refer to.

use super::constants::Constants;
use super::streams::Streams;
use super::{body, stages};
use crate::ir::Compiled;
use crate::plan::Options;
use proc_macro2::TokenStream;
use quote::quote;

/// The body of a function, and the items that it refers to.
pub(super) struct Code {
    pub(super) items: TokenStream,
    pub(super) body: TokenStream,
}

impl Code {
    /// `input` is the type of the word that it reads.
    pub(super) fn new(compiled: &Compiled, input: &TokenStream, options: Options) -> Self {
        let (streams, mut constants) = (Streams::new(compiled, options), Constants::default());
        let declaration = streams.declaration();
        let body = body::body(&compiled.main, streams, options, &mut constants);
        let stages = stages::stages(streams, input, options, &mut constants);
        Self { items: quote!(#constants #stages), body: quote!(#declaration #body) }
    }
}
