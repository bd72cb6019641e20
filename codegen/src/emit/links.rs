//! What makes an item `Streaming`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::{Code, narrow, word_type};
use crate::alphabet::Alphabet;
use crate::ir::Link;
use crate::plan::Options;

/// The bytes of the widest letter.
const WIDEST: usize = 4;

/// The implementations for the item `name`, which reads `input` and writes `output`. With no links
/// it stands beside an error, and only keeps the uses of the item from failing too.
pub(super) fn links(
    name: &impl ToTokens,
    (input, output): (Alphabet, Alphabet),
    links: &[Link],
    options: Options,
) -> TokenStream {
    let (output, mut implementations) = (word_type(output), TokenStream::new());
    let mut row = quote!(__rt::Outlet<#output>);
    let [usual, small] = [options.window, options.small_window].map(narrow::number);
    for (number, link) in links.iter().enumerate().rev() {
        let reads_utf8 = number == 0 && input == Alphabet::Char;
        // A reject is moved back to the start of its character, and a code may blame one before that.
        let to_place_rejects =
            if reads_utf8 && link.reads == Alphabet::Byte { 2 * WIDEST } else { 0 };
        let behind = link.behind.max(to_place_rejects);
        let [number, spare, registers] =
            [number, WIDEST * (behind + 1), link.registers].map(narrow::const_argument);
        let behind = narrow::number(behind);
        let (reads, writes) = (word_type(link.reads), word_type(link.code.main.output));
        let Code { items, body } = Code::new(&link.code, &reads, options);
        implementations.extend(quote! {
            const _: () = {
                #items
                #[automatically_derived]
                impl __rt::Link<#number> for #name {
                    type Input = #reads;
                    type Output = #writes;
                    const BEHIND: __rt::usize = #behind;
                    const READS_UTF8: __rt::bool = #reads_utf8;
                    #[inline(always)]
                    fn run<__V: __rt::Simd, __O: __rt::Out<#writes>, const __R: __rt::usize>(
                        __input: __rt::Input<'_, __V, #reads>,
                        __carry: &mut __rt::Carry<__R>,
                        __out: &mut __O,
                    ) -> __rt::Result<(), __rt::Error> {
                        #body
                    }
                }
            };
        });
        row = quote! {
            __rt::Joint<Self, __S, #row, #number, #spare, #registers, { __rt::window(#usual, #small) }>
        };
    }
    quote! {
        #implementations
        #[automatically_derived]
        impl __rt::Streaming for #name {
            type __Links<__S: __rt::Store> = #row;
        }
    }
}
