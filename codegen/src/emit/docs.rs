//! The examples of an item, as documentation.

use proc_macro2::TokenStream;
use quote::quote;

use crate::syntax::{Example, Literal};

fn spell(literal: &Literal) -> String {
    match literal {
        Literal::Char(character) => format!("{character:?}"),
        Literal::Text(text) => format!("{text:?}"),
        Literal::Byte(byte) => format!("b'{}'", byte.escape_ascii()),
        Literal::Bytes(bytes) => format!("b\"{}\"", bytes.escape_ascii()),
    }
}

/// A block of plain text. Each line starts with a literal, so none can close the block.
pub(super) fn examples(examples: &[Example]) -> TokenStream {
    if examples.is_empty() {
        return TokenStream::new();
    }
    let line = |Example { input, output }: &Example| match output {
        Some(output) => format!(" {} => {}", spell(&input.value), spell(&output.value)),
        None => format!(" {} is rejected", spell(&input.value)),
    };
    let opening = ["", " # Examples", "", " ```text"].map(str::to_owned);
    let lines = opening.into_iter().chain(examples.iter().map(line)).chain([" ```".to_owned()]);
    quote!(#(#[doc = #lines])*)
}
