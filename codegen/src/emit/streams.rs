//! The streams of an item, and how code names the tapes that it reads.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::word_type;
use crate::alphabet::Alphabet;
use crate::ir::{Compiled, Tape};
use crate::plan::Options;

/// The sizes that all the streams of an item share.
#[derive(Clone, Copy)]
pub(super) struct Streams<'a> {
    pub(super) compiled: &'a Compiled,
    pub(super) configuration: usize,
    window: usize,
}

pub(super) fn stage_name(stage: usize) -> Ident {
    format_ident!("__Stage{stage}")
}

impl<'a> Streams<'a> {
    pub(super) fn new(compiled: &'a Compiled, options: Options) -> Self {
        let configuration =
            compiled.stages.iter().map(|stage| stage.configuration).max().unwrap_or(0);
        let longest = compiled.stages.iter().map(|stage| stage.longest.unwrap_or(usize::MAX)).max();
        Self { compiled, configuration, window: longest.unwrap_or(0).max(1).min(options.window) }
    }

    pub(super) fn sizes(self) -> TokenStream {
        let sizes = [self.configuration, self.window].map(Literal::usize_unsuffixed);
        quote!(#(#sizes),*)
    }

    /// The stream that `stage` writes.
    pub(super) fn stream(self, stage: usize) -> TokenStream {
        let level = Literal::usize_unsuffixed(self.compiled.stages[stage].level);
        quote!(__streams[#level])
    }

    pub(super) fn tape(self, tape: Tape) -> TokenStream {
        let (word, sizes) = (word_type(tape.letters), self.sizes());
        match (tape.stage().map(stage_name), tape.letters) {
            (Some(stage), _) => {
                quote!(__rt::Piped::<#stage, #word, __V, #sizes>::new(__input, __streams))
            }
            (None, Alphabet::Char) => quote!(__input.letters()),
            (None, Alphabet::Byte) => quote!(__input.bytes()),
        }
    }

    /// The statement that puts the streams on the stack, if there are any.
    pub(super) fn declaration(self) -> Option<TokenStream> {
        let levels = self.compiled.stages.iter().map(|stage| stage.level + 1).max()?;
        let (sizes, levels) = (
            self.sizes(),
            (0..levels).map(|level| format_ident!("__panes{level}")).collect::<Vec<_>>(),
        );
        Some(quote! {
            #(let mut #levels = [const { __rt::Pane::uninit() }; _];)*
            let __streams: &mut [__rt::Stream<'_, #sizes>] = &mut [#(__rt::Stream::new(&mut #levels)),*];
        })
    }
}
