//! Any tokens as the macro's input. Square brackets outside attributes stand for the invisible groups of
//! `macro_rules!`, and one more of those round each literal must change nothing.

#![no_main]

use std::path::Path;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use revpeb_codegen::__private::expand;

fn regroup(tokens: TokenStream, wraps_literals: bool) -> TokenStream {
    let mut is_attribute = false;
    let regrouped = |token: TokenTree| {
        let follows_hash = is_attribute;
        is_attribute = matches!(&token, TokenTree::Punct(mark) if mark.as_char() == '#');
        let (delimiter, inside) = match &token {
            TokenTree::Group(group) if follows_hash => return group.clone().into(),
            TokenTree::Group(group) => (group.delimiter(), regroup(group.stream(), wraps_literals)),
            TokenTree::Literal(_) if wraps_literals => (Delimiter::None, token.into()),
            _ => return token,
        };
        let delimiter = if delimiter == Delimiter::Bracket { Delimiter::None } else { delimiter };
        Group::new(delimiter, inside).into()
    };
    tokens.into_iter().map::<TokenTree, _>(regrouped).collect()
}

libfuzzer_sys::fuzz_target!(|source: &str| {
    proc_macro2::extra::invalidate_current_thread_spans();
    if let Ok(tokens) = source.parse::<TokenStream>()
        && !revpeb_fuzz::names_a_file(source)
    {
        let code = |wraps| expand(regroup(tokens.clone(), wraps), Path::new("")).to_string();
        let (plain, wrapped) = (code(false), code(true));
        assert!(plain == wrapped || plain.contains("compile_error") || wrapped.contains("nesting"));
    }
});
