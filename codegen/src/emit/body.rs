//! A program as the body of a function.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Lifetime;

use super::layout::{Jump, Layout};
use super::{Constants, letters, table};
use crate::alphabet::{Alphabet, Ranges};
use crate::program::{Direction, Exit, Label, Op, Options, Program, Slot, Stops, Tape, Value};

impl ToTokens for Slot {
    fn to_tokens(&self, stream: &mut TokenStream) {
        let index = Literal::usize_unsuffixed(self.0);
        stream.extend(quote!(__pos[#index]));
    }
}

impl ToTokens for Tape {
    fn to_tokens(&self, stream: &mut TokenStream) {
        stream.extend(match self.letters {
            Alphabet::Char => quote!(__input.letters()),
            Alphabet::Byte => quote!(__input.bytes()),
        });
    }
}

/// The name of a method that has a twin for going backward.
fn method(name: &str, direction: Direction) -> proc_macro2::Ident {
    format_ident!("{name}{}", direction.pick("", "_back"))
}

fn lifetime(kind: &str, block: Label) -> Lifetime {
    Lifetime::new(&format!("'{kind}{}", block.0), Span::call_site())
}

struct Writer<'a> {
    program: &'a Program,
    layout: Layout,
    constants: &'a mut Constants,
    /// Whether any jump goes through the `match`.
    dispatches: bool,
}

pub(super) fn body(program: &Program, options: Options, constants: &mut Constants) -> TokenStream {
    let layout = Layout::new(program, options.nested_loops);
    let states = layout.states();
    let mut writer = Writer { program, layout, constants, dispatches: false };
    let arms: Vec<_> = states.iter().map(|&state| writer.sequence(None, state)).collect();
    let code = match &arms[..] {
        [only] => only.clone(),
        _ => {
            let numbers =
                states.iter().map(|state| Literal::usize_unsuffixed(state.0).into_token_stream());
            let patterns = numbers.take(states.len() - 1).chain([quote!(_)]);
            quote!(match __state { #(#patterns => { #arms })* })
        }
    };
    let mut code = writer.with_followers(None, code);
    if writer.dispatches {
        code = quote!(let mut __state: __rt::usize = 0; 'state: loop { #code });
    }
    let slots = Literal::usize_unsuffixed(program.slots);
    quote!(let mut __pos: [__rt::usize; #slots] = [0; #slots]; #code)
}

impl Writer<'_> {
    /// The jump from `from` to `to`, and all that is written in its place.
    fn sequence(&mut self, mut from: Option<Label>, mut to: Label) -> TokenStream {
        let mut code = TokenStream::new();
        // A loop, not recursion: a run of blocks with nothing around them may be very long.
        loop {
            let (label, number) = (to, Literal::usize_unsuffixed(to.0));
            let [block, lap] = ["block", "loop"].map(|kind| lifetime(kind, label));
            code.extend(match self.layout.jump(from, to) {
                Jump::Break => quote!(break #block;),
                Jump::Continue => quote!(continue #lap;),
                Jump::Dispatch => {
                    self.dispatches = true;
                    quote!(__state = #number; continue 'state;)
                }
                Jump::Inline
                    if self.layout.is_loop(to) || !self.layout.followers(Some(to)).is_empty() =>
                {
                    self.node(to)
                }
                Jump::Inline => {
                    let (start, next) = self.block(to);
                    code.extend(start);
                    let Some(next) = next else { return code };
                    (from, to) = (Some(to), next);
                    continue;
                }
            });
            return code;
        }
    }

    /// A block, with everything that it dominates.
    fn node(&mut self, label: Label) -> TokenStream {
        let (mut code, next) = self.block(label);
        code.extend(next.map(|next| self.sequence(Some(label), next)));
        let (code, lap) = (self.with_followers(Some(label), code), lifetime("loop", label));
        if self.layout.is_loop(label) { quote!(#lap: loop { #code }) } else { code }
    }

    fn with_followers(&mut self, node: Option<Label>, code: TokenStream) -> TokenStream {
        self.layout.followers(node).to_vec().into_iter().fold(code, |inner, follower| {
            let (label, rest) = (lifetime("block", follower), self.node(follower));
            quote!(#label: { #inner } #rest)
        })
    }

    /// The code of a block, up to one last jump that is left to the caller. That is the jump with
    /// the most code in it, which keeps the nesting shallow.
    fn block(&mut self, label: Label) -> (TokenStream, Option<Label>) {
        let block = &self.program.blocks[label.0];
        let mut code: TokenStream = block.ops.iter().map(|op| self.op(op)).collect();
        let targets = block.exit.targets();
        let last = targets.iter().copied().max_by_key(|&target| self.layout.weight(label, target));
        let jumps = targets
            .iter()
            .map(|&target| (Some(target) != last).then(|| self.sequence(Some(label), target)));
        let jumps: Vec<_> = jumps.collect();
        code.extend(match &block.exit {
            Exit::Goto(_) => quote!(),
            Exit::IfEqual { left, right, .. } => match &jumps[..] {
                [Some(then), _] => quote!(if #left == #right { #then }),
                [_, otherwise] => quote!(if #left != #right { #otherwise }),
                _ => quote!(),
            },
            Exit::Match { tape, at, direction, cases } => {
                let sets: Vec<_> = cases.iter().map(|case| &case.0).collect();
                self.match_letter(*tape, *at, *direction, &sets, &jumps)
            }
            Exit::Table { tape, table: number, slots, .. } => {
                let name = format_ident!("__TABLE_{number}");
                let table = table::table(
                    &name,
                    &self.program.tables[*number],
                    self.program.output,
                    self.constants,
                );
                self.constants.define(table);
                let numbers = (0..jumps.len() - 1)
                    .map(|exit| Literal::usize_unsuffixed(exit).into_token_stream());
                let patterns = numbers.chain([quote!(_)]);
                quote! {
                    let mut __slots = [#(#slots),*];
                    let __exit = #name.run(#tape, __out, &mut __slots);
                    [#(#slots),*] = __slots;
                    match __exit? { #(#patterns => { #jumps })* }
                }
            }
            Exit::Accept => quote!(return __rt::Ok(());),
            Exit::Reject(at) => quote!(return __rt::Err(__rt::reject(#at));),
            Exit::Unreachable => quote!(return __rt::Err(__rt::reject(0));),
        });
        (code, last)
    }

    fn match_letter(
        &mut self,
        tape: Tape,
        at: Slot,
        direction: Direction,
        cases: &[&Ranges],
        jumps: &[Option<TokenStream>],
    ) -> TokenStream {
        // The case that is dearest to test takes whatever is left. If only that one has letters
        // beyond ASCII, one byte of the letter decides.
        let cost = |&index: &usize| (!cases[index].is_ascii(), cases[index].as_slice().len());
        let default = (0..cases.len()).max_by_key(cost).unwrap_or(0);
        let tested: Vec<_> = (0..cases.len()).filter(|&index| index != default).collect();
        let tape =
            if tested.iter().all(|&index| cases[index].is_ascii()) { tape.bytes() } else { tape };
        let patterns = tested
            .iter()
            .map(|&index| letters::pattern(cases[index], tape.letters, self.constants));
        let (arms, default, letter) = (
            tested.iter().map(|&index| &jumps[index]),
            &jumps[default],
            method("letter", direction),
        );
        quote!(match #tape.#letter(#at) { #(#patterns => { #arms })* _ => { #default } })
    }

    fn op(&mut self, op: &Op) -> TokenStream {
        let sink = self.program.output;
        match op {
            Op::Set(slot, value) => {
                let value = self.value(value);
                quote!(#slot = #value;)
            }
            Op::Literal(bytes) => {
                let word = letters::word(bytes, sink);
                quote!(__out.literal(#word)?;)
            }
            Op::Letter { tape, at, direction, map, writes } => {
                let letter = method("letter", *direction);
                let value = letters::mapped(quote!(__rt::value(#tape.#letter(#at))), map);
                match writes {
                    Alphabet::Char => quote!(__out.char(#value)?;),
                    Alphabet::Byte => quote!(__out.byte(#value)?;),
                }
            }
            Op::Span { tape, from, to, direction: Direction::Forward, rule } if rule.is_copy() => {
                quote!(__out.copy(#tape, #from, #to)?;)
            }
            Op::Span { tape, from, to, direction, rule } => {
                let (span, rule) =
                    (method("span", *direction), self.constants.rule(rule, tape.letters, sink));
                quote!(__out.#span(#tape, #from, #to, #rule)?;)
            }
            Op::Visit { key, now, memory } => {
                let key = Literal::usize_unsuffixed(*key);
                quote! {
                    let mut __memory = [#(#memory),*];
                    __rt::visit(&mut __memory, &[#key, #(#now),*])?;
                    [#(#memory),*] = __memory;
                }
            }
        }
    }

    fn value(&mut self, value: &Value) -> TokenStream {
        let position = match value {
            Value::Zero => return quote!(0),
            Value::InputEnd => return quote!(__input.end()),
            Value::Slot(slot) => quote!(#slot),
            Value::Step { tape, from, direction } => {
                let step = method("step", *direction);
                quote!(#tape.#step(#from))
            }
            Value::Nearest { from, pebble, limit, direction } => {
                let nearest = method("nearest", *direction);
                quote!(__rt::#nearest(#from, #pebble, #limit))
            }
            Value::Scan { tape, from, limit, direction, over } => {
                let (scan, stops) = match Stops::new(over, tape.letters, *direction) {
                    stops if stops.chars.is_empty() => ("scan", self.constants.class(&stops.bytes)),
                    stops => ("scan_text", self.constants.stops(stops)),
                };
                let scan = method(scan, *direction);
                quote!(#tape.#scan(#from, #limit, #stops))
            }
        };
        // Any of these may come down to a copy of another slot, which rustc 1.95 can miscompile.
        quote!(__rt::keep(#position))
    }
}
