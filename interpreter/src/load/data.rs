//! The compiler's tables as the runtime's. What has to be made anew lies in an arena.

use std::cell::RefCell;
use std::collections::HashMap;

use bumpalo::Bump;
use revpeb::__private::{
    self as runtime, Buckets, ByteMap, Checked, Class, Expansion, Grams, Insertion, Insertions,
    Matcher, Samples, Shortcut, StandIns, Stepper, Stops, Symbols, Table, Wiring,
};
use revpeb_codegen::__private::Given;
use revpeb_codegen::__private::ir::{self, Symbol};
use revpeb_codegen::alphabet::{Alphabet, Ranges};

use super::circuits::gates;
use crate::circuit::Circuit;
use crate::code::{Finder, Sieve};
use crate::tapes::Letters;

#[derive(Clone, Copy)]
pub(super) struct Data<'a, 'v> {
    pub(super) arena: &'a Bump,
    /// Those of the parameters.
    pub(super) values: &'v [Given],
    /// By the letters that a scan passes. Those of a Unicode class take long to make, and many scans share them.
    pub(super) known_stops: &'v RefCell<HashMap<(Ranges, Alphabet), &'a Stops<'a>>>,
}

fn class(bytes: &Ranges) -> Class {
    let ranges = bytes.as_slice().iter().map(|&(low, high)| (low as u8, high as u8));
    Class::new(&Vec::from_iter(ranges))
}

fn symbols<'a>(narrow: &'a [u8], wide: &'a [u8]) -> Symbols<'a> {
    Symbols { narrow: narrow.try_into().expect("a symbol for each byte"), wide }
}

pub(super) fn byte_map<I: Letters + ?Sized>(rule: &ir::Rule) -> ByteMap<I, [u8]> {
    let ir::Rule::Shifts(shifts) = rule else { unreachable!("{rule:?} is no byte map") };
    ByteMap::new(shifts)
}

pub(super) fn expansion<I: Letters + ?Sized>(rule: &ir::Rule) -> Expansion<I, [u8]> {
    let ir::Rule::Strings(strings) = rule else { unreachable!("{rule:?} is no expansion") };
    let entries = strings.iter().map(|(low, high, string)| (*low, *high, &string[..]));
    Expansion::new(&Vec::from_iter(entries))
}

impl<'a> Data<'a, '_> {
    pub(super) fn keep<T>(self, value: T) -> &'a T {
        const { assert!(!std::mem::needs_drop::<T>(), "the arena drops nothing") };
        self.arena.alloc(value)
    }

    pub(super) fn list<T>(self, values: impl IntoIterator<Item = T>) -> &'a [T] {
        const { assert!(!std::mem::needs_drop::<T>(), "the arena drops nothing") };
        self.arena.alloc_slice_fill_iter(Vec::from_iter(values))
    }

    pub(super) fn words(self, words: &[u32]) -> &'a [u8] {
        self.list(words.iter().flat_map(|word| word.to_le_bytes()))
    }

    pub(super) fn class(self, bytes: &Ranges) -> &'a Class {
        self.keep(class(bytes))
    }

    /// The value of a parameter that can be written.
    pub(super) fn value(self, parameter: usize) -> Vec<u8> {
        self.values[parameter].bytes().unwrap_or_default()
    }

    pub(super) fn only_byte(self, parameter: usize) -> usize {
        runtime::only_byte(&self.value(parameter)[..])
    }

    pub(super) fn number(self, parameter: usize) -> usize {
        self.values[parameter].number().expect("the checker knows its type")
    }

    pub(super) fn insertion(self, template: &[Symbol]) -> Insertion {
        template.iter().fold(Insertion::new(b""), |start, symbol| match *symbol {
            Symbol::Byte(byte) => start.then(&[byte][..]),
            Symbol::Parameter(index) => start.then(&self.value(index)[..]),
        })
    }

    fn own_symbols(self, ir::Symbols { narrow, wide }: ir::Symbols) -> Symbols<'a> {
        symbols(self.arena.alloc_slice_copy(&narrow), self.arena.alloc_slice_copy(&wide))
    }

    /// Where a scan `over` these letters ends.
    pub(super) fn stops_of_scan(self, over: &Ranges, alphabet: Alphabet) -> &'a Stops<'a> {
        let new = || self.keep(self.stops(&ir::Stops::new(over, alphabet)));
        self.known_stops.borrow_mut().entry((over.clone(), alphabet)).or_insert_with(new)
    }

    fn stops(self, stops: &ir::Stops) -> Stops<'a> {
        let members = || self.keep(self.own_symbols(ir::Symbols::members(&stops.chars)));
        Stops {
            bytes: class(&stops.bytes),
            are_common: stops.are_common,
            exceptions: self.list(stops.exceptions.iter().copied()),
            chars: (!stops.chars.is_empty()).then(members),
        }
    }

    pub(super) fn matcher(self, matcher: &'a ir::Matcher) -> Matcher<'a> {
        Matcher {
            symbols: symbols(&matcher.symbols.narrow, &matcher.symbols.wide),
            sides: &matcher.sides,
            starts: matcher.rows.starts,
            cells: &matcher.rows.cells,
            steps: self.words(&matcher.rows.steps),
            nfa: self.words(&matcher.nfa),
        }
    }

    pub(super) fn stepper<I: Letters + ?Sized>(
        self,
        table: &'a ir::Stepper,
    ) -> Stepper<'a, I, [u8], Checked> {
        let bytewise = table.bytewise.as_ref().map(|steps| runtime::ByteSteps {
            records: &steps.records,
            rows: &steps.rows,
            waker: steps.waker,
            copies_ascii: steps.copies_ascii,
            keeps: steps.keeps.as_deref().and_then(|keeps| keeps.try_into().ok()),
        });
        let shortcut = match &table.shortcut {
            None => Shortcut::None,
            Some(ir::Shortcut::Escapes(escapes)) => {
                Shortcut::Escapes(runtime::Escapes(&escapes.places, escapes.strictness.as_ref()))
            }
            Some(ir::Shortcut::Neighbours(tables)) => {
                Shortcut::Neighbours(self.keep(runtime::Neighbours {
                    nibbles: tables.nibbles,
                    classes: tables.classes,
                    bases: tables.bases,
                    rows: tables.states.map(|row| row as u32),
                    debts: tables.debts,
                    keeps: tables.keeps,
                    adds: tables.adds,
                    flags: tables.flags,
                }))
            }
        };
        let (symbols, cells) = (
            symbols(&table.symbols.narrow, &table.symbols.wide),
            (&table.cells[..], table.columns),
        );
        Stepper::new(symbols, cells, &table.long, table.growth, bytewise, shortcut, Checked::new())
    }

    pub(super) fn table<I: Letters + ?Sized>(self, table: &'a ir::Table) -> Table<'a, I, [u8]> {
        let maps = table.maps.values();
        Table {
            words: self.words(&table.words),
            classes: table.classes[..].try_into().expect("a class for each byte"),
            literals: self.list(table.literals.values().iter().map(Vec::as_slice)),
            map_letter: self.keep(move |map: usize, letter| maps[map].apply(letter)),
            writes_chars: table.writes == Alphabet::Char,
            stops: self.list(table.stops.values().iter().map(|stops| self.stops(stops))),
            byte_maps: self.list(table.byte_maps.values().iter().map(byte_map)),
            expansions: self.list(table.expansions.values().iter().map(expansion)),
        }
    }

    pub(super) fn finder(self, finder: &'a ir::Finder) -> &'a Finder<'a> {
        let probes = std::array::from_fn(|index| {
            let (offset, members) = finder.probes.get(index).unwrap_or(&finder.probes[0]);
            (*offset, self.class(members))
        });
        let sieve = match &finder.sieve {
            None if finder.probes.len() == 1 => Sieve::One([probes[0]]),
            None => Sieve::Probes,
            Some(ir::Sieve::Buckets(places)) => {
                let buckets = Buckets(std::array::from_fn(|index| {
                    let (offset, tables) = places.get(index).unwrap_or(&places[0]);
                    (*offset as u8, [tables[0], tables.get(1).copied().unwrap_or([u8::MAX; 16])])
                }));
                match &finder.samples {
                    Some((ir::Sieve::Grams { mask, table }, stride)) => {
                        let grams = self.keep(Grams { mask: *mask, table });
                        Sieve::Samples(buckets, Samples(grams, *stride))
                    }
                    _ => Sieve::Buckets(buckets),
                }
            }
            Some(ir::Sieve::WideBuckets(table)) => Sieve::WideBuckets(runtime::WideBuckets(table)),
            Some(ir::Sieve::Run(length)) => Sieve::Run(runtime::Run(*length as u32)),
            Some(ir::Sieve::Grams { mask, table }) => Sieve::Grams(Grams { mask: *mask, table }),
        };
        self.keep(Finder { sieve, probes, first: self.class(&finder.first), reach: finder.reach })
    }

    pub(super) fn circuit(self, masks: &'a ir::Masks) -> Circuit<'a> {
        let by_lead = || StandIns::ByLead {
            leads: self.keep(masks.stand_ins.by_lead()),
            seconds: self.list(masks.stand_ins.by_second()).as_flattened(),
            symbols: self.own_symbols(ir::Symbols::stand_ins(&masks.stand_ins)),
        };
        let change = |change: &'a ir::Change| match change {
            ir::Change::To(byte) => runtime::Change::To(*byte),
            ir::Change::ToGiven(parameter) => runtime::Change::ToGiven(*parameter),
            ir::Change::By(added) => runtime::Change::By(*added),
            ir::Change::Sum(digits) => runtime::Change::Sum(digits),
        };
        let table = self.list(masks.insertions.table.iter().map(|entry| self.insertion(entry)));
        let wiring = Wiring {
            behind: masks.behind,
            ahead: masks.ahead as u32,
            stand_ins: masks.stand_ins.only().map_or_else(by_lead, StandIns::One),
            spacing: masks.spacing,
            changes: self.list(masks.changes.iter().map(change)),
            insertions: Insertions::new(table, masks.insertions.trailing_bits),
            arm_bits: masks.arm_bits,
            tags: masks.tags,
        };
        let bytes = self.list((0..self.values.len()).map(|index| self.only_byte(index)));
        Circuit { wiring, gates: gates(masks, bytes, self.arena), bytes }
    }
}
