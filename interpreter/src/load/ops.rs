//! Translates each operation and value of an `ir` block to an instruction or a move. If a test observes the run, it
//! adds instructions that check and count the reads.

use revpeb::__private::{Casing, Fill, Format, Gather, Intervals, PerfectHash, Trie};
use revpeb_codegen::__private::ir::Direction::{Backward, Forward};
use revpeb_codegen::__private::ir::{
    self, Argument, Count, Direction, Keys, Memo, Op, Rule, Slot, Steps, Tape, Value,
};
use revpeb_codegen::alphabet::Alphabet;

use super::blocks::{Body, Loader, read};
use super::data::{byte_map, expansion};
use crate::code::{
    Call, Instruction, Key, Leg, Move, Other, Read, SMALL_ROOM, Source, Whole, WholeRead,
};
use crate::coders::Coder;

/// A turn of masks may read this many bytes past where it gets.
const BLOCK: usize = 64;

/// The tape that a kernel goes over for `op`, the slots of where it starts and stops, and how much further it looks.
fn travel(op: &Op) -> Option<(Tape, [Slot; 2], usize)> {
    Some(match *op {
        Op::Span { tape, from, to, .. } => (tape, [from, to], 0),
        Op::Steps { tape, progress: [at, _], .. }
        | Op::Pass { tape, at, .. }
        | Op::Gather { tape, at, .. } => (tape, [at, at], 0),
        Op::Masks { tape, advance: [_, from, ..], .. } => (tape, [from, from], BLOCK),
        Op::Set(_, Value::Undecided { tape, from, ends: [_, high], .. }) => (tape, [from, high], 0),
        Op::Set(
            head,
            Value::Scan { tape, from, .. }
            | Value::Search { tape, from, .. }
            | Value::Skip { tape, from, .. }
            | Value::SkipBy { tape, from, .. },
        ) => (tape, [from, head], 0),
        _ => return None,
    })
}

fn trie(ir::Trie { cells, records }: &ir::Trie) -> Trie<'_> {
    Trie { cells, records }
}

fn stage_of(tape: Tape) -> usize {
    let ir::Source::Stream(stage) = tape.source else { unreachable!("{tape:?} is no stream") };
    stage
}

impl<'a> Loader<'a, '_> {
    /// Adds the instruction for `op`, between those that an observer needs.
    pub(super) fn observed_op(&mut self, op: &'a Op, body: &mut Body<'a>) {
        let travel = travel(op).filter(|_| self.is_observed());
        travel.into_iter().for_each(|(_, [from, _], _)| body.push_move(Move(self.spare, from, 0)));
        if let Op::Letter { tape, at, direction, .. }
        | Op::Set(_, Value::Step { tape, from: at, direction }) = *op
            && self.is_observed()
        {
            body.push(read!(self, tape, Read::ExpectLetter(at, direction)));
        }
        match op {
            Op::Set(slot, value) => match self.as_move(*slot, value) {
                Some(step) => body.push_move(step),
                None => body.push(self.value(*slot, value)),
            },
            _ => self.op(op).into_iter().for_each(|instruction| body.push(instruction)),
        }
        if let Some((tape, [_, to], further)) = travel {
            let passed = self.data.keep(Read::Passed([self.spare, to], further));
            body.push(Instruction::Bytes(self.source(tape), passed));
        }
    }

    /// The source for an automaton.
    fn counted(&self, tape: Tape) -> Source<'a> {
        match self.source(tape) {
            Source::Whole(whole) if self.is_observed() => Source::Counted(whole),
            source => source,
        }
    }

    fn whole_read(&self, tape: Tape, read: WholeRead<'a>) -> Instruction<'a> {
        match tape.letters {
            Alphabet::Char => Instruction::WholeText(self.whole(tape), self.data.keep(read)),
            _ => Instruction::WholeBytes(self.whole(tape), self.data.keep(read)),
        }
    }

    /// The index of the queue for the circuit with this number.
    fn queue(&mut self, circuit: usize) -> usize {
        self.circuits.iter().position(|&known| known == circuit).unwrap_or_else(|| {
            self.circuits.push(circuit);
            self.circuits.len() - 1
        })
    }

    fn op(&mut self, op: &'a Op) -> Option<Instruction<'a>> {
        let data = self.data;
        Some(match op {
            Op::Set(..) => unreachable!("it is a value"),
            Op::Literal(bytes) => Instruction::Literal(bytes),
            Op::Parameter { index, .. } => Instruction::Literal(data.list(data.value(*index))),
            &Op::Letter { tape, at, direction, ref map, writes } => {
                let is_char = writes == Alphabet::Char;
                read!(self, tape, Read::Letter { at, direction, map, is_char })
            }
            Op::Span { tape, from, to, direction, rule, .. } => {
                self.span(*tape, [*from, *to], *direction, rule)
            }
            &Op::Steps { tape, progress, to, ref steps, is_open } => {
                self.steps(tape, Leg { progress, to, is_open }, steps)
            }
            &Op::Pass { tape, at, limit, ref finder } => {
                self.whole_read(tape, WholeRead::Pass { at, limit, finder: data.finder(finder) })
            }
            &Op::Gather { tape, at, limit, ref pieces } => {
                let size = match pieces.size {
                    Count::Fixed(size) => size,
                    Count::Parameter(index) => data.number(index),
                };
                let stride = if pieces.is_sliding { 1 } else { size };
                let pieces = Gather::new(size, stride, &data.insertion(&pieces.join))?;
                self.whole_read(tape, WholeRead::Gather { at, limit, pieces })
            }
            &Op::Repeat { byte, at, limit } => self.other(Other::Repeat { byte, at, limit }),
            &Op::Crowded { tape, circuit, from, answer } => {
                let queue = self.queue(circuit);
                self.whole_read(tape, WholeRead::Crowded { circuit, queue, from, answer })
            }
            &Op::Masks { tape, circuit, ends, advance, is_open } => {
                let queue = self.queue(circuit);
                self.whole_read(tape, WholeRead::Masks { circuit, queue, ends, advance, is_open })
            }
            &Op::Pop { circuit, ref found } => {
                Instruction::Pop { circuit, queue: self.queue(circuit), found }
            }
            &Op::Find { tape, matcher, from, ends, ref found } => {
                let ir::Matcher { registers, room, .. } = self.compiled.matchers[matcher];
                let (source, is_small) = (self.counted(tape), room <= SMALL_ROOM);
                read!(
                    self,
                    source,
                    tape.letters,
                    Read::Find { matcher, is_small, registers, from, ends, found }
                )
            }
            &Op::Miss { tape, matcher, from, head, ends, long, memory, is_open } => {
                let (source, attempt) = (self.counted(tape), [from, head]);
                read!(
                    self,
                    source,
                    tape.letters,
                    Read::Miss { matcher, attempt, ends, long, memory, is_open }
                )
            }
            &Op::Key { tape, keys, shift, from, limit, ref found } => {
                let (source, key) = match &self.compiled.keys[keys] {
                    Keys::Trie(keys) => {
                        (self.counted(tape), Key::Longest(trie(keys), [from, limit], found))
                    }
                    &Keys::Hashed(ir::PerfectHash {
                        width,
                        multiplier,
                        ref displacements,
                        ref slots,
                    }) => {
                        let table = PerfectHash { width, multiplier, displacements, slots };
                        (self.source(tape), Key::Hashed(table, shift, [from, limit], found))
                    }
                };
                Instruction::Key(source, data.keep(key))
            }
            &Op::Call { function, input, ref groups, on_failure } => {
                let part = |Argument { tape, ends }| (self.whole(tape), ends);
                let (input, groups) = (part(input), data.list(groups.iter().copied().map(part)));
                Instruction::Call(data.keep(Call { function, input, groups, on_failure }))
            }
            &Op::Callout { callee, input: Argument { tape, ends }, is_buffered, progress } => {
                assert!(is_buffered || !matches!(tape.source, ir::Source::Stream(_)));
                let callout = Read::Callout { callee, ends, is_buffered, failed: progress[1] };
                Instruction::Bytes(self.source(tape), data.keep(callout))
            }
            &Op::Open { stage, ref arguments, ref reads } => {
                let levels =
                    data.list(reads.iter().map(|&stage| self.compiled.stages[stage].level));
                self.other(Other::Open { stage, arguments, levels })
            }
            Op::Close { tape, blamed } => self.other(Other::Close(stage_of(*tape), *blamed)),
            Op::Abandon(_) => return None,
            Op::Forget(mask) => self.other(Other::Forget(*mask)),
            Op::Load(slots) => self.other(Other::Load(slots)),
            Op::Carry(field, slot) => self.other(Other::Carry(*field, *slot)),
            Op::Visit { key, now, memory } => self.other(Other::Visit { key: *key, now, memory }),
            Op::Yield(_) => unreachable!("only the code for spans yields"),
        })
    }

    fn span(
        &self,
        tape: Tape,
        ends: [Slot; 2],
        direction: Direction,
        rule: &Rule,
    ) -> Instruction<'a> {
        let (data, source, [from, to]) = (self.data, self.source(tape), ends);
        match rule {
            _ if rule.is_copy() && direction == Forward => match source {
                Source::Whole(Whole::Input) => Instruction::Copy { from, to },
                _ => Instruction::Bytes(source, data.keep(Read::Copy(ends))),
            },
            Rule::Shifts(_) => {
                read!(self, tape, Read::Map(ends, direction, data.keep(byte_map(rule))))
            }
            Rule::Strings(_) => {
                read!(self, tape, Read::Expand(ends, direction, data.keep(expansion(rule))))
            }
            Rule::Fill(class, parameter) => {
                let (class, byte) = (data.class(class), data.only_byte(*parameter) as u8);
                read!(self, tape, Read::Fill(ends, Fill::new(class, byte)))
            }
            Rule::Uppercase => {
                Instruction::Case { source, ends, direction, casing: &Casing::Upper }
            }
            Rule::Lowercase => {
                Instruction::Case { source, ends, direction, casing: &Casing::Lower }
            }
        }
    }

    fn steps(&self, tape: Tape, leg: Leg, steps: &'a Steps) -> Instruction<'a> {
        let data = self.data;
        let coder = match (steps, self.settings.level) {
            // The portable level stands for a small device.
            (Steps::Intervals(table), _) | (Steps::Table(_, Some(table)), None) => {
                let (firsts, ir::Intervals { cells, text, .. }) =
                    (data.words(&table.firsts), table);
                return read!(
                    self,
                    tape,
                    Read::Intervals(leg, Intervals::new(firsts, cells, &text[..]))
                );
            }
            (Steps::Table(table, _), _) => {
                return read!(self, tape, Read::Stepper(leg, data.keep(data.stepper(table))));
            }
            (Steps::Digits(code), _) => Coder::digits(code, None),
            (Steps::SpelledDigits(code, spelling), _) => Coder::digits(code, Some(*spelling)),
            (Steps::Text(spelling), _) => Coder::Text(*spelling),
        };
        Instruction::Code(self.source(tape), data.keep(coder), data.keep(leg))
    }

    /// The move that gives `head` this `value`, if one does.
    fn as_move(&self, head: Slot, value: &Value) -> Option<Move> {
        let (from, amount) = match *value {
            Value::Constant(number) => (self.zero, number),
            Value::Parameter(index) => (self.zero, self.data.number(index)),
            Value::OnlyByte(index) => (self.zero, self.data.only_byte(index)),
            Value::StreamEnd => (self.zero, usize::MAX),
            Value::Slot(from) => (from, 0),
            Value::Increment(from) => (from, 1),
            Value::Decrement(from) => (from, usize::MAX),
            Value::Step { tape, from, direction }
                if matches!(self.source(tape), Source::Whole(_))
                    && tape.letters == Alphabet::Byte =>
            {
                (from, if direction == Forward { 1 } else { usize::MAX })
            }
            _ => return None,
        };
        Some(Move(head, from, amount))
    }

    fn value(&self, head: Slot, value: &'a Value) -> Instruction<'a> {
        let data = self.data;
        let is_input = |tape: Tape| tape.source == ir::Source::Input;
        match *value {
            Value::Constant(_)
            | Value::Parameter(_)
            | Value::OnlyByte(_)
            | Value::StreamEnd
            | Value::Slot(_)
            | Value::Increment(_)
            | Value::Decrement(_) => unreachable!("it is a move"),
            Value::InputStart => self.other(Other::Edge(head, Whole::Input, Backward)),
            Value::InputEnd => self.other(Other::Edge(head, Whole::Input, Forward)),
            Value::GroupEdge(index, side) => {
                self.other(Other::Edge(head, Whole::Group(index), side))
            }
            Value::StreamStart(tape) => {
                Instruction::Bytes(self.source(tape), data.keep(Read::Start(head)))
            }
            Value::Fails(tape) => self.other(Other::Fails(head, stage_of(tape))),
            Value::Carried(field) => self.other(Other::Carried(head, field)),
            Value::Entry(ref words, index) => self.other(Other::Entry(head, words, index)),
            Value::Nearest { from, pebble, limit, direction } => {
                self.other(Other::Nearest { head, from, pebble, limit, direction })
            }
            Value::Undecided { tape, matcher, from, ends } => {
                let is_text = tape.letters == Alphabet::Char;
                self.other(Other::Undecided { result: head, is_text, matcher, from, ends })
            }
            Value::GoesPast { tape, keys, from, limit } => {
                let Keys::Trie(keys) = &self.compiled.keys[keys] else {
                    unreachable!("it is a trie")
                };
                let key = Key::GoesPast(trie(keys), [from, limit], head);
                Instruction::Key(self.source(tape), data.keep(key))
            }
            Value::Step { tape, from, direction } => {
                read!(self, tape, Read::Step { head, from, direction })
            }
            Value::Skip { tape, from, limit, direction, count } => {
                read!(
                    self,
                    tape,
                    Read::Skip { head, ends: [from, limit], direction, count: Ok(count) }
                )
            }
            Value::SkipBy { tape, from, limit, count } => {
                let (ends, count) = ([from, limit], Err(count));
                read!(self, tape, Read::Skip { head, ends, direction: Forward, count })
            }
            Value::Count { tape, from, limit, most, unit } => {
                read!(self, tape, Read::Count { result: head, ends: [from, limit], most, unit })
            }
            Value::Search { tape, from, limit, ref finder } => {
                let finder = data.finder(finder);
                read!(self, tape, Read::Search { head, ends: [from, limit], finder })
            }
            Value::PastFormat { tape, from, limit, ref places } => {
                let format = data.keep(Format::new(places));
                self.whole_read(tape, WholeRead::PastFormat { head, ends: [from, limit], format })
            }
            Value::PastLiteral { tape, from, limit, direction: Forward, bytes: ref literal }
                if is_input(tape) =>
            {
                Instruction::Past { head, from, limit, literal }
            }
            Value::PastLiteral { tape, from, limit, direction, bytes: ref literal } => {
                let ends = [from, limit];
                self.whole_read(tape, WholeRead::PastLiteral { head, ends, direction, literal })
            }
            Value::Scan { tape, from, limit, direction, ref over, memo } => {
                let (stops, ends) = (data.stops_of_scan(over, tape.letters), [from, limit]);
                match (memo, stops.chars) {
                    // An origin saves less than this instruction does.
                    (None | Some(Memo::Origin(_)), None)
                        if is_input(tape) && direction == Forward =>
                    {
                        Instruction::Scan { head, from, limit, stops: &stops.bytes }
                    }
                    (Some(memo), _) => {
                        let stops = &stops.bytes;
                        self.whole_read(
                            tape,
                            WholeRead::Scan { head, ends, direction, stops, memo },
                        )
                    }
                    _ => read!(self, tape, Read::Scan { head, ends, direction, stops }),
                }
            }
        }
    }
}
