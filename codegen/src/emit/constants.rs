//! The constants that a body refers to. Each is written once, however often it is used.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::word_type;
use crate::alphabet::{Alphabet, Ranges};
use crate::interner::Interner;
use crate::ir::{Rule, Stops};

#[derive(Clone, PartialEq, Eq, Hash)]
enum Constant {
    Class(Ranges),
    Stops(Stops),
    Rule(Rule, Alphabet, Alphabet),
    Ranges(Ranges),
}

#[derive(Default)]
pub(super) struct Constants {
    known: Interner<Constant>,
    items: TokenStream,
    tables: usize,
}

impl Constants {
    fn name(&mut self, constant: Constant) -> Ident {
        let count = self.known.values().len();
        let number = self.known.intern(constant.clone());
        let kind = match constant {
            Constant::Class(_) => "CLASS",
            Constant::Stops(_) => "STOPS",
            Constant::Rule(..) => "RULE",
            Constant::Ranges(_) => "RANGES",
        };
        let name = format_ident!("__{kind}_{number}");
        if number == count {
            let (kind, value) = match &constant {
                Constant::Class(bytes) => (quote!(__rt::Class), class(bytes)),
                Constant::Stops(stops) => (quote!(__rt::Stops), self.stops_value(stops)),
                Constant::Rule(rule, reads, sink) => {
                    let (reads, sink) = (word_type(*reads), word_type(*sink));
                    let kind = match rule {
                        Rule::Shifts(_) => quote!(__rt::ByteMap<#reads, #sink>),
                        Rule::Strings(_) => quote!(__rt::Expansion<#reads, #sink>),
                        Rule::Uppercase | Rule::Lowercase => quote!(__rt::Casing),
                    };
                    (kind, rule_value(rule))
                }
                Constant::Ranges(ranges) => {
                    let pairs = ranges.as_slice().iter().map(|&(low, high)| {
                        let (low, high) =
                            (Literal::u32_unsuffixed(low), Literal::u32_unsuffixed(high));
                        quote!((#low, #high))
                    });
                    (quote!([(__rt::u32, __rt::u32)]), quote!([#(#pairs),*]))
                }
            };
            // A constant, not a static: the optimiser must see the value to specialise a kernel.
            self.define(quote!(const #name: &#kind = &#value;));
        }
        name
    }

    pub(super) fn new_table_name(&mut self) -> Ident {
        self.tables += 1;
        format_ident!("__TABLE_{}", self.tables - 1)
    }

    pub(super) fn define(&mut self, item: TokenStream) {
        self.items.extend(item);
    }

    pub(super) fn class(&mut self, bytes: &Ranges) -> Ident {
        self.name(Constant::Class(bytes.clone()))
    }

    pub(super) fn stops(&mut self, stops: Stops) -> Ident {
        self.name(Constant::Stops(stops))
    }

    pub(super) fn rule(&mut self, rule: &Rule, reads: Alphabet, sink: Alphabet) -> Ident {
        self.name(Constant::Rule(rule.clone(), reads, sink))
    }

    pub(super) fn ranges(&mut self, ranges: &Ranges) -> Ident {
        self.name(Constant::Ranges(ranges.clone()))
    }

    pub(super) fn stops_value(&mut self, stops: &Stops) -> TokenStream {
        let (bytes, chars) = (class(&stops.bytes), self.ranges(&stops.chars));
        let are_common = stops.are_common;
        quote!(__rt::Stops { bytes: #bytes, are_common: #are_common, chars: #chars })
    }
}

impl ToTokens for Constants {
    fn to_tokens(&self, stream: &mut TokenStream) {
        self.items.to_tokens(stream);
    }
}

fn class(bytes: &Ranges) -> TokenStream {
    let pairs = bytes.as_slice().iter().map(|&(low, high)| {
        let [low, high] = [low, high].map(|byte| Literal::byte_character(byte as u8));
        quote!((#low, #high))
    });
    quote!(__rt::Class::new(&[#(#pairs),*]))
}

pub(super) fn rule_value(rule: &Rule) -> TokenStream {
    let entry = |low: u8, high: u8, value: Literal| {
        let [low, high] = [low, high].map(Literal::byte_character);
        quote!((#low, #high, #value))
    };
    match rule {
        Rule::Shifts(shifts) => {
            let entries =
                shifts.iter().map(|shift| entry(shift.0, shift.1, Literal::u8_unsuffixed(shift.2)));
            quote!(__rt::ByteMap::new(&[#(#entries),*]))
        }
        Rule::Strings(strings) => {
            let entries = strings
                .iter()
                .map(|string| entry(string.0, string.1, Literal::byte_string(&string.2)));
            quote!(__rt::Expansion::new(&[#(#entries),*]))
        }
        Rule::Uppercase => quote!(__rt::Casing::Upper),
        Rule::Lowercase => quote!(__rt::Casing::Lower),
    }
}
