//! Emits each operation of a block as Rust statements, most of them calls to the runtime.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::context::{Streams, function_name, group, has_wide_states, stage_name};
use super::{Constants, kernel_tables, letters, masks, sixteen_bit, word_type};
use crate::alphabet::Alphabet;
use crate::ir::{
    Argument, Carried, Direction, Function, Keys, Memo, OnFailure, Op, Rule, Slot, Source, Stops,
    Suspension, Tape, Value,
};
use crate::plan::{Finder, Sieve};

/// Each slot has a name. To index their array would cost rustc a trait query at every use, which doubles its time.
impl ToTokens for Slot {
    fn to_tokens(&self, stream: &mut TokenStream) {
        format_ident!("__p{}", self.0).to_tokens(stream);
    }
}

/// The name of a method that has a twin for going backward.
pub(super) fn method(name: &str, direction: Direction) -> Ident {
    format_ident!("{name}{}", direction.pick("", "_back"))
}

fn carried(field: Carried) -> TokenStream {
    match field {
        Carried::Written => quote!(__carry.written),
        Carried::From => quote!(__carry.from),
        Carried::State => quote!(__carry.state),
        Carried::Count => quote!(__carry.count),
        Carried::IsFirst => quote!(__rt::bit(__carry.is_first)),
        Carried::IsLast => quote!(__rt::bit(__carry.is_last)),
    }
}

pub(super) struct OpEmitter<'a> {
    pub(super) sink: Alphabet,
    pub(super) streams: Streams<'a>,
    pub(super) constants: &'a mut Constants,
}

impl OpEmitter<'_> {
    fn configuration(&self, entry: usize, slots: &[Slot]) -> TokenStream {
        let (entry, padding) = (
            Literal::usize_unsuffixed(entry),
            vec![quote!(0); self.streams.configuration - 1 - slots.len()],
        );
        quote!([#entry #(, #slots)* #(, #padding)*])
    }

    pub(super) fn suspend(&self, Suspension { entry, slots }: &Suspension) -> TokenStream {
        let configuration = self.configuration(*entry, slots);
        quote!(*__saved = #configuration; return __rt::Ok(false);)
    }

    /// The upper half of the state that steps start in, and what suspends them. A stage resumes at the write that
    /// suspended it, so that is the first to take the last word, and all later ones find 0.
    fn wide_suspension(
        &self,
        Suspension { entry, slots }: &Suspension,
    ) -> (TokenStream, TokenStream) {
        let configuration = self.configuration(*entry, slots);
        let last = Literal::usize_unsuffixed(self.streams.configuration - 1);
        let check = quote!(if __written.is_err() {
            *__saved = #configuration;
            __saved[#last] = __rt::upper_half(&__progress);
            return __rt::Ok(false);
        });
        (quote!(::core::mem::take(&mut __saved[#last])), check)
    }

    /// With a `suspension`, a write that finds the sink full suspends the stage.
    pub(super) fn op(&mut self, op: &Op, suspension: Option<&Suspension>) -> TokenStream {
        let write = match op {
            Op::Literal(bytes) => {
                let word = letters::word(bytes, self.sink);
                quote!(literal(#word))
            }
            Op::Letter { tape, at, direction, map, writes } => {
                let (tape, letter) = (self.streams.tape(*tape), method("letter", *direction));
                let value = letters::mapped(quote!(__rt::value(#tape.#letter(#at))), map);
                if *writes == Alphabet::Char { quote!(char(#value)) } else { quote!(byte(#value)) }
            }
            Op::Span { tape, from, to, direction: Direction::Forward, rule, is_short }
                if rule.is_copy() =>
            {
                let copy = if *is_short { quote!(copy_few) } else { quote!(copy) };
                let tape = self.tape(*tape);
                quote!(#copy(#tape, #from, #to))
            }
            Op::Span { tape, from, to, direction, rule, .. } => {
                let rule = match &**rule {
                    Rule::Fill(class, parameter) => {
                        let (class, byte) =
                            (self.constants.class(class), self.streams.only_byte(*parameter));
                        quote!(&__rt::Fill::new(#class, #byte as __rt::u8))
                    }
                    _ => self.constants.rule(rule, tape.letters, self.sink).into_token_stream(),
                };
                let (span, tape) = (method("span", *direction), self.streams.tape(*tape));
                quote!(#span(#tape, #from, #to, #rule))
            }
            Op::Steps { tape, progress: [from, state], to, steps, is_open } => {
                let is_wide = has_wide_states(steps);
                let (steps, tape) =
                    (self.constants.steps(steps, tape.letters, self.sink), self.tape(*tape));
                let (upper_half, check) = match suspension {
                    Some(suspension) if is_wide => self.wide_suspension(suspension),
                    Some(suspension) => {
                        let suspend = self.suspend(suspension);
                        (quote!(0), quote!(if __written.is_err() { #suspend }))
                    }
                    None if is_wide && *is_open => (
                        quote!(__carry.upper_half),
                        quote!(__carry.upper_half = __rt::upper_half(&__progress); __written?;),
                    ),
                    None => (quote!(0), quote!(__written?;)),
                };
                let ends = if *is_open { quote!(__carry.is_last) } else { quote!(true) };
                return quote! {
                    let mut __progress = __rt::bookmark(#from, #state, #upper_half);
                    let __written = __out.steps(#tape, &mut __progress, #to, #ends, &#steps);
                    [#from, #state, ..] = __progress;
                    #check
                };
            }
            Op::Parameter { index, written } => {
                return self.streams.parameter(
                    *index,
                    *written,
                    suspension.map(|saved| self.suspend(saved)),
                );
            }
            Op::Callout { callee, input, is_buffered, progress } => {
                let (callee, suspend) = (
                    &self.streams.compiled.callees[*callee],
                    suspension.map(|saved| self.suspend(saved)),
                );
                return self.streams.callout(callee, (*input, *is_buffered), *progress, suspend);
            }
            other => return self.silent_op(other),
        };
        match (suspension.map(|suspension| self.suspend(suspension)), op) {
            (None, _) => quote!(__out.#write?;),
            (Some(suspend), Op::Span { from, .. }) => {
                quote!(if let __rt::Err(__full) = __out.#write { #from = __full.0; #suspend })
            }
            (Some(suspend), _) => quote!(if __out.#write.is_err() { #suspend }),
        }
    }

    fn tape(&mut self, tape: Tape) -> TokenStream {
        let Source::Text(number) = tape.source else { return self.streams.tape(tape) };
        let (alphabet, text) = &self.streams.compiled.texts[number];
        let definition = || (word_type(*alphabet), letters::word(text, *alphabet));
        let name = self.constants.numbered("TEXT", number, definition);
        quote!(__input.constant(#name))
    }

    /// Its name, and its counts of registers, of words for a simulation, and of words for a set of nodes.
    fn matcher(&mut self, number: usize) -> (Ident, [TokenStream; 3]) {
        let matcher = &self.streams.compiled.matchers[number];
        let name = self.constants.numbered("MATCHER", number, || {
            let value = kernel_tables::matcher(matcher);
            (quote!(__rt::Matcher<'static>), quote!(&#value))
        });
        let [room, set] = [matcher.room, matcher.set_words].map(sixteen_bit::const_argument);
        (name, [sixteen_bit::number(matcher.registers), room, set])
    }

    fn circuit(&mut self, number: usize) -> [Ident; 4] {
        self.constants.circuit(number, &self.streams.compiled.circuits)
    }

    fn keys(&mut self, number: usize) -> Ident {
        let keys = &self.streams.compiled.keys[number];
        self.constants.numbered("KEYS", number, || {
            let (name, fields) = kernel_tables::keys(keys);
            (quote!(__rt::#name<'static>), quote!(&__rt::#name { #fields }))
        })
    }

    fn finder(&mut self, Finder { probes, sieve, samples, first, .. }: &Finder) -> TokenStream {
        if let Some(grams @ Sieve::Grams { .. }) = sieve {
            return self.constants.sieve(grams).into_token_stream();
        }
        if let Some(run @ Sieve::Run(_)) = sieve {
            let (run, class) = (self.constants.sieve(run), self.constants.class(first));
            return quote!(&(#run, #class));
        }
        let offsets = probes.iter().map(|probe| Literal::usize_unsuffixed(probe.0));
        let classes = probes.iter().map(|probe| self.constants.class(&probe.1));
        let mut probes = quote!([#((#offsets, #classes)),*]);
        if let Some((grams, stride)) = samples {
            let (grams, stride) = (self.constants.sieve(grams), Literal::usize_unsuffixed(*stride));
            probes = quote!((__rt::Samples(#grams, #stride), #probes));
        }
        match sieve.as_ref().map(|buckets| self.constants.sieve(buckets)) {
            Some(buckets) => quote!(&(#buckets, #probes)),
            None => quote!(&#probes),
        }
    }

    fn silent_op(&mut self, op: &Op) -> TokenStream {
        match op {
            Op::Set(slot, Value::Slot(source)) if slot == source => quote!(),
            Op::Set(slot, value) => {
                let value = self.value(value);
                quote!(#slot = #value;)
            }
            Op::Visit { key, now, memory } => {
                let key = sixteen_bit::number(*key);
                quote! {
                    let mut __memory = [#(#memory),*];
                    __rt::visit(&mut __memory, &[#key, #(#now),*])?;
                    [#(#memory),*] = __memory;
                }
            }
            Op::Find { tape, matcher: number, from, ends: [low, high], found } => {
                let (tape, (name, [count, room, _])) = (self.tape(*tape), self.matcher(*number));
                let (exit, tags) = (found[0], &found[1..]);
                let registers = match self.streams.compiled.matchers[*number].tells_absent {
                    true => quote!([__rt::usize::MAX; #count]; __registers[..2].fill(#from)),
                    false => quote!([#from; #count]),
                };
                quote! {
                    let mut __registers = #registers;
                    #exit = #name.run::<_, #room>(#tape, (#low, #high), &mut __registers);
                    [#(#tags,)* ..] = __registers;
                }
            }
            Op::Miss { tape, matcher, from, head, ends: [low, high], long, memory, is_open } => {
                let (tape, (name, [_, room, set])) = (self.tape(*tape), self.matcher(*matcher));
                let ([until, reach, overlaps], long) = (memory, Literal::usize_unsuffixed(*long));
                let misses =
                    quote!(__rt::Misses { until: #until, reach: #reach, overlaps: #overlaps });
                let is_open = if *is_open { quote!(!__carry.is_last) } else { quote!(false) };
                quote! {
                    #misses = #name.note_miss::<_, #set, #room>(#tape, (#from, #head, #long), ((#low, #high), #is_open), #misses);
                }
            }
            Op::Key { tape, keys, shift, from, limit, found } => {
                let (tape, name) = (self.tape(*tape), self.keys(*keys));
                let find = match (&self.streams.compiled.keys[*keys], shift) {
                    (Keys::Trie(_), _) => quote!(longest(#tape, #from, #limit)),
                    (_, None) => quote!(get(#tape, #from, #limit, __rt::None)),
                    (_, Some((first, last, flipped))) => {
                        quote!(get(#tape, #from, #limit, __rt::Some((#first, #last, #flipped))))
                    }
                };
                quote!([#(#found),*] = #name.#find;)
            }
            Op::Crowded { tape, circuit, from, answer } => {
                let (tape, [_, wiring, queue, _]) = (self.tape(*tape), self.circuit(*circuit));
                quote!(#answer = #tape.is_crowded(#from, &mut #queue, #wiring);)
            }
            Op::Masks { tape, circuit, ends: [low, high], advance, is_open } => {
                let (tape, [_, _, queue, _]) = (self.tape(*tape), self.circuit(*circuit));
                let circuit = masks::instance(*circuit, self.streams);
                let [written, from, has_matched, queued] = advance;
                let advance = quote!(__rt::Advance { written: #written, from: #from, has_matched: #has_matched, queued: #queued });
                let is_last = if *is_open { quote!(__carry.is_last) } else { quote!(true) };
                quote! {
                    let mut __advance = #advance;
                    __out.masks(#tape, (#low, #high, #is_last), (#circuit, &mut #queue, &mut __advance));
                    #advance = __advance;
                }
            }
            Op::Pop { circuit, found } => {
                let ([_, wiring, queue, _], queued, found) =
                    (self.circuit(*circuit), found[0], &found[1..]);
                quote!(#queued = #queued.wrapping_sub(1); [#(#found,)* ..] = #queue.pop(#wiring);)
            }
            Op::Carry(field, slot) => {
                let field = carried(*field);
                quote!(#field = #slot;)
            }
            Op::Call { function, input, groups, on_failure } => {
                let (name, [low, high]) = (function_name(*function), input.ends);
                let group = |Argument { tape, ends: [low, high] }: &Argument| {
                    let tape = self.streams.tape(*tape);
                    quote!(__rt::Group::new(#tape, #low, #high))
                };
                let (tape, groups) = (self.streams.tape(input.tape), groups.iter().map(group));
                let scope = quote!(__rt::Scope { groups: &[#(#groups),*], given: __given });
                let is_alias =
                    matches!(self.streams.compiled.functions[*function], Function::Pipe(_));
                let generics = is_alias.then_some(&self.streams.owner.generics);
                let arguments = quote!(::<_, #name #generics, __V, __O>(#tape.between(#low, #high), #scope, __out));
                match on_failure {
                    OnFailure::Fail(blamed) => {
                        let blamed = blamed.iter();
                        quote!(__rt::call #arguments #(.map_err(|__error| __rt::blame(__error, #blamed)))*?;)
                    }
                    OnFailure::Note(failed) => quote!(#failed = __rt::try_call #arguments?;),
                    OnFailure::TakeBack(failed) => quote!(#failed = __rt::attempt #arguments?;),
                }
            }
            // `optimise` has made a yield an exit.
            Op::Abandon(_) | Op::Yield(_) => quote!(),
            Op::Pass { tape, at, limit, finder } => {
                let (tape, finder) = (self.tape(*tape), self.finder(finder));
                quote!(#at = __out.pass(#tape, #at, #limit, #finder)?;)
            }
            Op::Gather { tape, at, limit, pieces } => {
                let (tape, pieces) = (self.tape(*tape), self.streams.gather(pieces));
                quote!(if let __rt::Some(__pieces) = &#pieces { #at = __out.gather(#tape, #at, #limit, __pieces); })
            }
            Op::Repeat { byte, at, limit } => quote!(#at = __out.repeat(#byte, #at, #limit);),
            Op::Forget(mask) => {
                let mask = Literal::usize_unsuffixed(*mask);
                quote!(__masks[#mask] = __rt::Mask::NONE;)
            }
            Op::Load(slots) => quote!([_, #(#slots,)* ..] = *__saved;),
            Op::Open { stage, arguments, reads } => {
                let (name, stream, start) = (
                    stage_name(*stage),
                    self.streams.stream(*stage),
                    self.configuration(0, arguments),
                );
                let given = &self.streams.owner.given;
                let generations = reads.iter().map(|&stage| self.streams.stream(stage));
                quote! {
                    let __context = 0u64 #(.wrapping_add(#generations.generation()))*;
                    #stream.open::<#given, #name>(__context, #start);
                }
            }
            Op::Close { tape, blamed } => {
                let (tape, blamed) = (self.streams.tape(*tape), blamed.iter());
                quote!(#tape.close() #(.map_err(|__error| __rt::blame(__error, #blamed)))*?;)
            }
            Op::Literal(_)
            | Op::Letter { .. }
            | Op::Span { .. }
            | Op::Steps { .. }
            | Op::Parameter { .. }
            | Op::Callout { .. } => self.op(op, None),
        }
    }

    fn value(&mut self, value: &Value) -> TokenStream {
        let streams = self.streams;
        match value {
            Value::Constant(number) => sixteen_bit::number(*number),
            Value::InputStart => quote!(__input.start()),
            Value::InputEnd => quote!(__input.end()),
            Value::GroupEdge(index, direction) => {
                let (group, edge) = (group(*index), direction.pick(quote!(end), quote!(start)));
                quote!(#group.#edge)
            }
            Value::StreamEnd => quote!(__rt::usize::MAX),
            Value::StreamStart(tape) => {
                let tape = streams.tape(*tape);
                quote!(#tape.start())
            }
            Value::Fails(tape) => {
                let tape = streams.tape(*tape);
                quote!(#tape.fails()?)
            }
            Value::Carried(field) => carried(*field),
            Value::Undecided { tape, matcher, from, ends: [low, high] } => {
                let (tape, (name, [_, room, _])) = (streams.tape(*tape), self.matcher(*matcher));
                let number = Literal::usize_unsuffixed(*matcher);
                quote!(__carry.watch.undecided::<_, #room>((#number, #name), #tape, #from, (#low, #high)))
            }
            Value::GoesPast { tape, keys, from, limit } => {
                let (tape, name) = (streams.tape(*tape), self.keys(*keys));
                quote!(#name.goes_past(#tape, #from, #limit))
            }
            Value::Count { tape, from, limit, most, unit } => {
                let (tape, unit) = (streams.tape(*tape), sixteen_bit::number(*unit));
                quote!(#tape.count(#from, #limit, #most).wrapping_mul(#unit))
            }
            Value::PastFormat { tape, from, limit, places } => {
                let (tape, format) = (streams.tape(*tape), self.constants.format(places));
                quote!(#tape.past_format(#from, #limit, #format))
            }
            Value::PastLiteral { tape, from, limit, direction, bytes } => {
                let (tape, past, bytes) =
                    (streams.tape(*tape), method("past", *direction), Literal::byte_string(bytes));
                quote!(#tape.#past(#from, #limit, #bytes))
            }
            Value::Slot(slot) => quote!(#slot),
            Value::Increment(slot) => quote!(#slot.wrapping_add(1)),
            Value::Decrement(slot) => quote!(#slot.wrapping_sub(1)),
            Value::Parameter(index) => streams.number(*index),
            Value::OnlyByte(index) => streams.only_byte(*index),
            Value::SkipBy { tape, from, limit, count } => {
                let tape = streams.tape(*tape);
                quote!(#tape.skip(#from, #count, #limit))
            }
            Value::Step { tape, from, direction } => {
                let (tape, step) = (streams.tape(*tape), method("step", *direction));
                quote!(#tape.#step(#from))
            }
            Value::Nearest { from, pebble, limit, direction } => {
                let nearest = method("nearest", *direction);
                quote!(__rt::#nearest(#from, #pebble, #limit))
            }
            Value::Scan { tape, from, limit, direction, over, memo } => {
                let (scan, stops) = match Stops::new(over, tape.letters) {
                    stops if stops.chars.is_empty() => ("scan", self.constants.class(&stops.bytes)),
                    stops => ("scan_text", self.constants.stops(stops)),
                };
                let (scan, memo) = match *memo {
                    Some(Memo::Mask(index)) => ("scan_masked", quote!(, &mut __masks[#index])),
                    Some(Memo::Stretch(index)) => {
                        ("scan_again", quote!(, &mut __stretches[#index]))
                    }
                    Some(Memo::Origin(origin)) => ("scan_near", quote!(, #origin)),
                    None => (scan, quote!()),
                };
                let (tape, scan) = (streams.tape(*tape), method(scan, *direction));
                quote!(#tape.#scan(#from, #limit, #stops #memo))
            }
            Value::Search { tape, from, limit, finder } => {
                let (first, reach) =
                    (self.constants.class(&finder.first), sixteen_bit::number(finder.reach));
                let (tape, finder) = (streams.tape(*tape), self.finder(finder));
                quote!(#tape.search(#from, #limit, #finder, (#first, #reach)))
            }
            Value::Skip { tape, from, limit, direction, count } => {
                let (tape, skip, count) =
                    (streams.tape(*tape), method("skip", *direction), sixteen_bit::number(*count));
                quote!(#tape.#skip(#from, #count, #limit))
            }
            Value::Entry(words, index) => {
                let words = self.constants.words(words);
                quote!(__rt::entry(#words, #index))
            }
        }
    }
}
