//! Measures tokens, without recursion, before any recursive or quadratic code sees them.

use std::collections::HashSet;

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

use crate::alphabet::MOST_TAGS;

const DEEPEST_BRACKETS: usize = 64;
/// Of `!`, `@` and the like, each of which nests what follows it.
const MOST_PREFIXES: usize = 64;
const LONGEST_CHAIN: usize = 1024;

struct Level {
    tokens: proc_macro2::token_stream::IntoIter,
    /// Operators since the last comma, semicolon or start of an item.
    chain: usize,
    /// Prefix operators that enclose the current token, those of outer levels included.
    prefixes: usize,
    outer_prefixes: usize,
}

pub(super) fn measure(tokens: &TokenStream) -> syn::Result<()> {
    let level = |tokens: TokenStream, prefixes| Level {
        tokens: tokens.into_iter(),
        chain: 0,
        prefixes,
        outer_prefixes: prefixes,
    };
    let mut open = vec![level(tokens.clone(), 0)];
    let (mut tags, mut capitalised) = (HashSet::new(), None);
    while let Some(current) = open.last_mut() {
        let Some(token) = current.tokens.next() else {
            open.pop();
            continue;
        };
        match (capitalised.take(), &token) {
            (Some(name), TokenTree::Group(group))
                if group.delimiter() == Delimiter::Parenthesis =>
            {
                _ = tags.insert(name)
            }
            (_, TokenTree::Ident(word)) => {
                capitalised = Some(word.to_string())
                    .filter(|name| name.starts_with(char::is_uppercase) && name != "HEX");
            }
            _ => {}
        }
        if tags.len() > MOST_TAGS {
            let message = format!("this tag is past the limit of {MOST_TAGS} different tags");
            return Err(syn::Error::new(token.span(), message));
        }
        match &token {
            TokenTree::Punct(mark)
                if mark.spacing() == Spacing::Joint && "<>|&.=".contains(mark.as_char()) => {}
            TokenTree::Punct(mark) => match mark.as_char() {
                ',' | ';' | '#' => (current.chain, current.prefixes) = (0, current.outer_prefixes),
                ':' | '=' => {}
                '!' | '@' => current.prefixes += 1,
                _ => {
                    (current.chain, current.prefixes) = (current.chain + 1, current.outer_prefixes)
                }
            },
            TokenTree::Group(group) => {
                let inner = level(group.stream(), current.prefixes);
                open.push(inner);
            }
            TokenTree::Ident(word) if word == "machine" => current.chain = 0,
            _ => {}
        }
        let excess = match open.last() {
            _ if open.len() > DEEPEST_BRACKETS + 1 => format!("{DEEPEST_BRACKETS} brackets"),
            Some(level) if level.prefixes > MOST_PREFIXES => {
                format!("{MOST_PREFIXES} prefix operators")
            }
            Some(level) if level.chain > LONGEST_CHAIN => {
                format!("{LONGEST_CHAIN} operators in one chain")
            }
            _ => continue,
        };
        return Err(syn::Error::new(
            token.span(),
            format!("nesting is past the limit of {excess}"),
        ));
    }
    Ok(())
}
