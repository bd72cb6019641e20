//! Emits a program as the body of a Rust function: its variables, and its blocks, nested as [`super::control_flow`]
//! says.

use std::collections::BTreeSet;

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::Lifetime;

use super::context::Streams;
use super::control_flow::{Jump, Layout};
use super::ops::{OpEmitter, method};
use super::{Constants, masks, match_patterns, table_machine};
use crate::alphabet::Ranges;
use crate::ir::{Direction, Exit, Label, Op, Program, Slot, Tape};
use crate::plan::Options;

fn lifetime(kind: &str, block: Label) -> Lifetime {
    Lifetime::new(&format!("'{kind}{}", block.0), Span::call_site())
}

fn hide(slot: Slot) -> TokenStream {
    quote!(#slot = __rt::keep(#slot);)
}

struct BodyEmitter<'a> {
    program: &'a Program,
    layout: Layout,
    ops: OpEmitter<'a>,
    /// Whether any jump goes through the `match`.
    dispatches: bool,
}

pub(super) fn body(
    program: &Program,
    streams: Streams<'_>,
    options: Options,
    constants: &mut Constants,
) -> TokenStream {
    let layout = Layout::new(program, options.structure);
    let states = layout.states();
    let mut writer = BodyEmitter {
        program,
        layout,
        ops: OpEmitter { sink: program.output, streams, constants },
        dispatches: false,
    };
    let arms: Vec<_> = states.iter().map(|&state| writer.sequence(None, state)).collect();
    let code = match &arms[..] {
        [only] => only.clone(),
        _ => by_number(quote!(__state), states.iter().map(|state| state.0), &arms),
    };
    let mut code = writer.with_followers(None, code);
    if writer.dispatches {
        code = quote!(let mut __state: __rt::usize = 0; 'state: loop { #code });
    }
    let (slots, count) = ((0..program.slots).map(Slot), Literal::usize_unsuffixed(program.slots));
    let [masks, stretches] = [program.masks, program.stretches]
        .map(|count| (count > 0).then_some(Literal::usize_unsuffixed(count)).into_iter());
    let (declaration, buffer) = (streams.declaration(program), streams.argument_buffer(program));
    let queue = |op: &Op| match op {
        Op::Crowded { circuit, .. } | Op::Masks { circuit, .. } | Op::Pop { circuit, .. } => {
            Some(*circuit)
        }
        _ => None,
    };
    let queues = BTreeSet::from_iter(program.ops().filter_map(queue));
    let queues =
        queues.into_iter().map(|number| masks::queue(number, &streams.compiled.circuits[number]));
    quote! {
        #declaration
        #buffer
        #(#queues)*
        let [#(mut #slots),*]: [__rt::usize; #count] = [0; #count];
        #(let mut __masks = [__rt::Mask::NONE; #masks];)*
        #(let mut __stretches = [__rt::Stretch::NONE; #stretches];)*
        #code
    }
}

impl BodyEmitter<'_> {
    /// The jump from `from` to `to`, and all that is written in its place.
    fn sequence(&mut self, mut from: Option<Label>, mut to: Label) -> TokenStream {
        let mut code = TokenStream::new();
        // A loop, not recursion: a run of blocks with nothing around them may be very long.
        loop {
            let (label, number) = (to, Literal::usize_unsuffixed(to.0));
            let [block, lap] = ["block", "loop"].map(|kind| lifetime(kind, label));
            code.extend(match self.layout.jump(from, to) {
                Jump::Break => quote!(break #block;),
                Jump::Continue => {
                    let hidden = self.program.guard.at_continue(from.unwrap_or(to), to).map(hide);
                    quote!(#(#hidden)* continue #lap;)
                }
                Jump::Dispatch => {
                    self.dispatches = true;
                    let hidden = self.program.guard.at_dispatch(to).map(hide);
                    quote!(#(#hidden)* __state = #number; continue 'state;)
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
        let mut code: TokenStream =
            block.ops.iter().map(|op| self.ops.op(op, block.suspension.as_ref())).collect();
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
            Exit::Table { tape, table, slots, .. } => {
                let name = table_machine::table(&self.program.tables[*table], self.program.output, self.ops.constants);
                let (tape, branch) = (self.ops.streams.tape(*tape), by_number(quote!(__exit?), 0.., &jumps));
                let suspend = block.suspension.iter().map(|suspension| self.ops.suspend(suspension));
                quote! {
                    let mut __slots = [#(#slots),*];
                    let __exit = #name.run(#tape, __out, &mut __slots);
                    [#(#slots),*] = __slots;
                    #(if __exit.is_err_and(|__error| __error.kind() == __rt::ErrorKind::OutputFull) { #suspend })*
                    #branch
                }
            }
            Exit::Switch(slot, _) => by_number(quote!(#slot), 0.., &jumps),
            Exit::Resume(entries) => by_number(quote!(__saved[0]), (0..entries.len()).rev(), &jumps),
            Exit::Suspend(saved) => self.ops.suspend(saved),
            Exit::Accept if matches!(self.program.blocks[0].exit, Exit::Resume(_)) => quote!(return __rt::Ok(true);),
            Exit::Accept => quote!(return __rt::Ok(());),
            Exit::Reject { at: Some(at), is_exact: true } => quote!(return __rt::Err(__rt::reject(#at));),
            Exit::Reject { at: Some(at), .. } => quote!(return __rt::Err(__rt::reject(#at).__unplaced());),
            Exit::Reject { at: None, .. } | Exit::Unreachable => quote!(return __rt::Err(__rt::reject(0).__unplaced());),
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
        let patterns: Vec<_> = tested
            .iter()
            .map(|&index| match_patterns::pattern(cases[index], tape.letters, self.ops.constants))
            .collect();
        let (arms, default, letter) = (
            tested.iter().map(|&index| &jumps[index]),
            &jumps[default],
            method("letter", direction),
        );
        let tape = self.ops.streams.tape(tape);
        quote!(match #tape.#letter(#at) { #(#patterns => { #arms })* _ => { #default } })
    }
}

/// A `match` on a number, whose last arm takes any.
fn by_number(
    number: TokenStream,
    numbers: impl Iterator<Item = usize>,
    arms: &[impl ToTokens],
) -> TokenStream {
    let numbers = numbers.map(|number| Literal::usize_unsuffixed(number).into_token_stream());
    let patterns = numbers.take(arms.len() - 1).chain([quote!(_)]);
    quote!(match #number { #(#patterns => { #arms })* })
}
