//! Blocks, slots, calls and streams.
//!
//! A stage runs to its end when its stream is opened. It suspends at some of its writes on the way, and so
//! forgets all that it did not save. A pipe takes each of its ways in turn.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use revpeb::__private::{self as runtime, Level, Mask, Matcher, Misses, Stretch};
use revpeb::{Error, ErrorKind};
use revpeb_codegen::__private::ir::{
    self, Argument, Carried, Compiled, Direction, Exit, Finder, Function, Memo, Memory, OnFailure,
    Op, Pipe, Program, Slot, Source, Steps, Stops, Tape, Value,
};
use revpeb_codegen::alphabet::Alphabet;

use crate::calls::{Call, make};
use crate::constants::{self, Constants, leak};
use crate::reads::{self, Count, Find, Gather, Key, Miss, PastFormat, Scan, Search};
use crate::text::{Contents, Stored, Text};
use crate::writes::Writer;

/// Where steps are counted, the bytes of a view.
pub(crate) const COUNTED_VIEW: usize = 8;

/// The most that a link may need of letters to look back at, and of registers for its watch.
pub(crate) const BEHIND: usize = 16;
pub(crate) const REGISTERS: usize = 256;

/// A run that enters more blocks is taken to hang.
const MOST_BLOCKS: u64 = 20_000_000;

pub(crate) struct Interpreter {
    compiled: &'static Compiled,
    constants: Constants,
    window: usize,
    pub(crate) level: Option<Level>,
    scope: Scope,
    blocks: u64,
    /// How a link is run on pieces of some size.
    feed: Feed,
    /// If steps are counted, the bytes that scans and spans have passed.
    pub(crate) passed: Option<u64>,
}

pub(crate) type Feed =
    fn(&mut Interpreter, &'static Program, &[u8], usize) -> Result<Vec<u8>, Error>;

/// Whether a link with this code fits the one type that serves all here.
pub(crate) fn can_run(link: &Program, Memory { behind, registers }: Memory) -> bool {
    // The interpreter takes this kernel in two passes, which cannot pause.
    let is_two_passes = |op: &Op| matches!(op, Op::Steps { steps, .. } if matches!(**steps, Steps::SpelledDigits(..)));
    let mut ops = link.blocks.iter().flat_map(|block| &block.ops);
    behind <= BEHIND && registers <= REGISTERS && !ops.any(is_two_passes)
}

/// A part of a string.
#[derive(Clone, Default)]
struct Slice(Rc<Stored>, [usize; 2]);

impl Slice {
    fn of(bytes: Vec<u8>) -> Self {
        let length = bytes.len();
        Self(Stored::new(bytes), [0, length])
    }
}

/// What a function shares with the stages that it opens.
#[derive(Default)]
struct Scope {
    input: Slice,
    is_text: bool,
    groups: Vec<Slice>,
    /// One for each level.
    streams: Vec<Stream>,
}

/// What a link has of the feed that runs it.
pub(crate) trait Piece {
    fn carried(&self, field: Carried) -> usize;
    fn carry(&mut self, values: [usize; 3]);
    fn undecided(&mut self, matcher: &'static Matcher, from: usize, ends: (usize, usize)) -> usize;
}

#[derive(Clone, Default)]
struct Stream {
    /// The stage, the sum of the generations of the streams that it reads, and its first configuration.
    source: (usize, usize, Vec<usize>),
    generation: usize,
    stored: Rc<Stored>,
    error: Option<Error>,
}

/// The variables of one call of a program.
struct Frame<'a> {
    program: &'static Program,
    slots: Vec<usize>,
    masks: Vec<Mask>,
    stretches: Vec<Stretch>,
    saved: &'a mut Vec<usize>,
    output: &'a mut Vec<u8>,
    piece: Option<&'a mut dyn Piece>,
}

impl Index<&Slot> for Frame<'_> {
    type Output = usize;

    fn index(&self, slot: &Slot) -> &usize {
        &self.slots[slot.0]
    }
}

impl IndexMut<&Slot> for Frame<'_> {
    fn index_mut(&mut self, slot: &Slot) -> &mut usize {
        &mut self.slots[slot.0]
    }
}

impl Frame<'_> {
    fn piece(&mut self) -> &mut dyn Piece {
        *self.piece.as_mut().expect("only a link has a piece")
    }

    /// Whether more input may follow, for an operation that `is_open`.
    fn goes_on(&mut self, is_open: bool) -> bool {
        is_open && self.piece().carried(Carried::IsLast) == 0
    }

    fn get(&self, slots: &[Slot]) -> Vec<usize> {
        slots.iter().map(|slot| self[slot]).collect()
    }

    fn set(&mut self, slots: &[Slot], values: &[usize]) {
        slots.iter().zip(&values[..slots.len()]).for_each(|(slot, value)| self[slot] = *value);
    }
}

/// Calls a method of a [`Writer`] with the types of a tape and of a frame's sink.
macro_rules! write_with {
    ($self:ident, $frame:ident, $tape:expr, $method:ident $arguments:tt) => {{
        let stored = $self.stored($tape);
        let contents = $self.contents($tape, &stored);
        let (constants, output) = (&mut $self.constants, &mut *$frame.output);
        let mut writer = Writer { level: $self.level, constants, contents, output };
        match (contents.letters, $frame.program.output) {
            (Alphabet::Char, Alphabet::Char) => writer.$method::<str, str> $arguments,
            (Alphabet::Char, _) => writer.$method::<str, [u8]> $arguments,
            (_, Alphabet::Char) => writer.$method::<[u8], str> $arguments,
            _ => writer.$method::<[u8], [u8]> $arguments,
        }
    }};
}

impl Interpreter {
    pub(crate) fn new(compiled: Compiled, window: usize, feed: Feed) -> Self {
        Self::with(leak(compiled), window, feed)
    }

    fn with(compiled: &'static Compiled, window: usize, feed: Feed) -> Self {
        let (constants, scope) = Default::default();
        Self { compiled, constants, window, level: None, scope, blocks: 0, feed, passed: None }
    }

    /// What takes its place while it is lent.
    pub(crate) fn stand_in(&self) -> Self {
        Self::with(self.compiled, self.window, self.feed)
    }

    /// The output on `input`, with the kernels of its level or else the portable ones.
    pub(crate) fn run(&mut self, input: &[u8]) -> Result<Vec<u8>, Error> {
        // With no room, a copying search gives up at once.
        let mut output = Vec::with_capacity(input.len() % 2 * 4096);
        self.blocks = input.len() as u64;
        self.enter(&self.compiled.main, (Slice::of(input.into()), &[]), &mut output, None)?;
        Ok(output)
    }

    /// The same for a link, which gets `size` bytes at a time.
    pub(crate) fn run_in_pieces(&mut self, input: &[u8], size: usize) -> Result<Vec<u8>, Error> {
        (self.feed)(self, &self.compiled.main, input, size)
    }

    /// One run of a link.
    pub(crate) fn run_piece(
        &mut self,
        link: &'static Program,
        word: Vec<u8>,
        piece: &mut dyn Piece,
        output: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.blocks = word.len() as u64;
        self.enter(link, (Slice::of(word), &[]), output, Some(piece))
    }

    /// Runs `program` in a scope of its own.
    fn enter(
        &mut self,
        program: &'static Program,
        (input, groups): (Slice, &[Slice]),
        output: &mut Vec<u8>,
        piece: Option<&mut dyn Piece>,
    ) -> Result<(), Error> {
        let levels = self.compiled.stages.iter().map(|stage| stage.level + 1).max().unwrap_or(0);
        let (streams, is_text) = (vec![Stream::default(); levels], program.input == Alphabet::Char);
        let scope = Scope { input, is_text, groups: groups.into(), streams };
        let (outer, saved) = (std::mem::replace(&mut self.scope, scope), &mut Vec::new());
        let result = self.call(program, saved, output, piece.map(|piece| piece as _));
        self.scope = outer;
        result.map(drop)
    }

    fn function(
        &mut self,
        number: usize,
        input: Slice,
        groups: &[Slice],
        output: &mut Vec<u8>,
    ) -> Result<(), Error> {
        match &self.compiled.functions[number] {
            Function::Code { program, .. } => self.enter(program, (input, groups), output, None),
            Function::Link { .. } => panic!("a link is called"),
            Function::Pipe(pipe) => self.pipe(pipe, input, groups, output),
        }
    }

    fn pipe(
        &mut self,
        Pipe { stages, links, replay, .. }: &Pipe,
        mut input: Slice,
        groups: &[Slice],
        output: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let link = |&number: &usize| match &self.compiled.functions[number] {
            Function::Link { program, memory } => can_run(program, *memory).then_some(program),
            _ => panic!("a pipe pushes into what is no link"),
        };
        let links: Vec<_> = links.iter().map(link).collect::<Option<_>>().unwrap_or_default();
        let (way, size) = (self.blocks % 3, [1, 7, 90, 3][self.blocks as usize % 4]);
        if let (0, Some(replay)) = (way, replay) {
            return self.function(*replay, input, groups, output);
        }
        let is_pushed = way == 1 && !links.is_empty();
        let (last, writers) = stages.split_last().expect("a stage");
        for &stage in if is_pushed { &writers[..1] } else { writers } {
            let mut written = Vec::new();
            self.function(stage, input, groups, &mut written)?;
            input = Slice::of(written);
        }
        if !is_pushed {
            return self.function(*last, input, groups, output);
        }
        let (feed, blocks) = (self.feed, self.blocks);
        let written = links
            .iter()
            .try_fold(input.0.bytes().to_vec(), |word, link| feed(self, link, &word, size));
        self.blocks += blocks;
        written.map(|written| output.extend(written))
    }

    /// Counts the bytes between two places on `tape` as steps.
    fn pass(&mut self, tape: Tape, from: usize, to: usize) {
        if let Some(passed) = self.passed {
            let length = self.stored(tape).bytes().len();
            self.passed = Some(passed + from.min(length).abs_diff(to.min(length)) as u64);
        }
    }

    /// Returns whether the program has ended, rather than suspended.
    fn call<'a>(
        &mut self,
        program: &'static Program,
        saved: &'a mut Vec<usize>,
        output: &'a mut Vec<u8>,
        piece: Option<&'a mut dyn Piece>,
    ) -> Result<bool, Error> {
        let frame = &mut Frame {
            program,
            slots: vec![0; program.slots],
            masks: vec![Mask::NONE; program.masks],
            stretches: vec![Stretch::NONE; program.stretches],
            saved,
            output,
            piece,
        };
        let (mut block, mut writes_left) = (&program.blocks[0], 1 + self.blocks % 4);
        loop {
            self.blocks += 1;
            self.passed = self.passed.map(|passed| passed + 1);
            assert!(self.blocks < MOST_BLOCKS, "the program hangs");
            if let Some(suspension) = &block.suspension {
                if writes_left == 0 {
                    let configuration = [vec![suspension.entry], frame.get(&suspension.slots)];
                    *frame.saved = configuration.concat();
                    return Ok(false);
                }
                writes_left -= 1;
            }
            block.ops.iter().try_for_each(|op| self.op(op, frame))?;
            let numbered =
                |targets: &'static [_], number: usize| targets[number.min(targets.len() - 1)];
            let next = match &block.exit {
                Exit::Goto(target) => *target,
                Exit::IfEqual { left, right, then, otherwise } => {
                    *if frame[left] == frame[right] { then } else { otherwise }
                }
                Exit::Match { tape, at, direction, cases } => {
                    let letter = self.step(*tape, frame[at], *direction).0;
                    let case = cases.iter().find(|case| case.0.contains(letter));
                    case.expect("some case holds the letter").1
                }
                Exit::Switch(slot, targets) => numbered(targets, frame[slot]),
                Exit::Table { tape, table, slots, exits } => {
                    let (table, values) = (&program.tables[*table], frame.get(slots));
                    let (exit, values) = write_with!(self, frame, *tape, table(table, values))?;
                    frame.set(slots, &values);
                    numbered(exits, exit)
                }
                Exit::Resume(entries) => entries[entries.len() - 1 - frame.saved[0]],
                Exit::Accept => return Ok(true),
                Exit::Reject { at, .. } => {
                    return Err(runtime::reject(at.as_ref().map_or(0, |at| frame[at])));
                }
                Exit::Unreachable => panic!("a run got where none should"),
            };
            block = &program.blocks[next.0];
        }
    }

    fn stream(&self, stage: usize) -> &Stream {
        let stream = &self.scope.streams[self.compiled.stages[stage].level];
        assert!(stream.generation > 0 && stream.source.0 == stage, "a stream is read while open");
        stream
    }

    fn stream_of(&self, tape: Tape) -> &Stream {
        let Source::Stream(stage) = tape.source else { panic!("{tape:?} is no stream") };
        self.stream(stage)
    }

    fn stored(&self, tape: Tape) -> Rc<Stored> {
        match tape.source {
            Source::Input => {
                assert!(self.scope.is_text || tape.letters == Alphabet::Byte);
                self.scope.input.0.clone()
            }
            Source::Group(index) => self.scope.groups[index].0.clone(),
            Source::Stream(stage) => self.stream(stage).stored.clone(),
            Source::Text(number) => Stored::new(self.compiled.texts[number].1.clone()),
        }
    }

    fn contents<'a>(&self, tape: Tape, stored: &'a Stored) -> Contents<'a> {
        let window = matches!(tape.source, Source::Stream(_)).then_some(self.window);
        Contents { stored, letters: tape.letters, window, view: window.unwrap_or(usize::MAX) }
    }

    /// The same for an automaton, which does not tell how far it has read but by its views.
    fn counted<'a>(&self, tape: Tape, stored: &'a Stored) -> Contents<'a> {
        let contents = self.contents(tape, stored);
        Contents { view: self.passed.map_or(contents.view, |_| COUNTED_VIEW), ..contents }
    }

    fn step(&self, tape: Tape, at: usize, direction: Direction) -> (u32, usize) {
        self.contents(tape, &self.stored(tape)).step(at, direction)
    }

    fn key(
        &self,
        keys: usize,
        tape: Tape,
        [from, limit]: [usize; 2],
        output: &mut Vec<u8>,
    ) -> Result<Key, Error> {
        let (keys, stored) = (&self.compiled.keys[keys], self.stored(tape));
        let key = Key { keys, found: [from, limit, 0], goes_past: false };
        make(key, self.level, self.counted(tape, &stored), output)
    }

    fn matcher(&mut self, number: usize) -> &'static Matcher {
        self.constants.of(&self.compiled.matchers[number], constants::matcher)
    }

    fn read<C>(
        &self,
        call: C,
        tape: Tape,
        is_automaton: bool,
        output: &mut Vec<u8>,
    ) -> Result<C, Error>
    where
        C: Call<str, [u8]> + Call<[u8], [u8]>,
    {
        let stored = self.stored(tape);
        let contents =
            if is_automaton { self.counted(tape, &stored) } else { self.contents(tape, &stored) };
        match tape.letters {
            Alphabet::Char => make::<C, str, _>(call, self.level, contents, output),
            _ => make::<C, [u8], _>(call, self.level, contents, output),
        }
    }

    fn search(
        &mut self,
        (tape, finder): (Tape, &'static Finder),
        [at, limit]: [usize; 2],
        copies: bool,
        output: &mut Vec<u8>,
    ) -> Result<usize, Error> {
        let finder = self.constants.of(finder, constants::finder);
        let found = self.read(Search { at, limit, finder, copies }, tape, false, output)?.at;
        self.pass(tape, at, found);
        Ok(found)
    }

    fn open(&mut self, source: (usize, usize, Vec<usize>)) {
        let stage = &self.compiled.stages[source.0];
        let old = &self.scope.streams[stage.level];
        if old.generation > 0 && old.source == source {
            return;
        }
        let (generation, mut saved, mut bytes) = (old.generation + 1, source.2.clone(), Vec::new());
        let error = loop {
            assert!(saved.len() <= stage.configuration);
            match self.call(&stage.program, &mut saved, &mut bytes, None) {
                Ok(false) => {}
                ending => break ending.err(),
            }
        };
        self.scope.streams[stage.level] =
            Stream { source, generation, stored: Stored::new(bytes), error };
    }

    fn op(&mut self, op: &'static Op, frame: &mut Frame<'_>) -> Result<(), Error> {
        let start = frame.output.len();
        match op {
            Op::Set(slot, value) => frame[slot] = self.value(value, frame)?,
            Op::Literal(bytes) => frame.output.extend(bytes),
            Op::Letter { tape, at, direction, map, writes } => {
                let letter = map.apply(self.step(*tape, frame[at], *direction).0);
                match writes {
                    Alphabet::Char => {
                        frame.output.extend(char::from_u32(letter).unwrap().to_string().bytes())
                    }
                    _ => frame.output.push(letter.try_into().unwrap()),
                }
            }
            Op::Span { tape, from, to, direction, rule, .. } => {
                let ends = [frame[from], frame[to]];
                self.pass(*tape, ends[0], ends[1]);
                if *direction == Direction::Forward && rule.is_copy() {
                    let stored = self.stored(*tape);
                    let [from, to] = ends.map(|end| self.contents(*tape, &stored).offset(end));
                    frame.output.extend(&stored.bytes()[from..to]);
                } else {
                    write_with!(self, frame, *tape, span(rule, ends, *direction))?;
                }
            }
            Op::Steps { tape, progress, to, steps, is_open } => {
                let leg = (
                    progress.each_ref().map(|slot| frame[slot]),
                    frame[to],
                    !frame.goes_on(*is_open),
                );
                let values = write_with!(self, frame, *tape, steps(steps, leg))?;
                self.pass(*tape, leg.0[0], values[0]);
                frame.set(progress, &values);
            }
            Op::Pass { tape, at, limit, finder } => {
                let span = [frame[at], frame[limit]];
                frame[at] = self.search((*tape, finder), span, true, frame.output)?;
            }
            Op::Gather { tape, at, limit, pieces } => {
                let gather = |pieces: &Rc<ir::Gather>| {
                    runtime::Gather::new(pieces.size, pieces.stride, &pieces.join)
                };
                let (from, pieces) = (frame[at], self.constants.of(pieces, gather));
                let gather = Gather { at: from, limit: frame[limit], pieces };
                frame[at] = self.read(gather, *tape, false, frame.output)?.at;
                self.pass(*tape, from, frame[at]);
            }
            Op::Find { tape, matcher, from, ends: [low, high], found } => {
                let find = Find {
                    matcher: self.matcher(*matcher),
                    ends: (frame[low], frame[high]),
                    registers: vec![frame[from]; self.compiled.matchers[*matcher].registers],
                    exit: 0,
                };
                let Find { exit, registers, .. } = self.read(find, *tape, true, frame.output)?;
                frame.set(found, &[vec![exit], registers].concat());
            }
            Op::Miss { tape, matcher, from, head, ends: [low, high], long, memory, is_open } => {
                let [until, reach, overlaps] = memory.each_ref().map(|slot| frame[slot]);
                let miss = Miss {
                    matcher: self.matcher(*matcher),
                    attempt: (frame[from], frame[head], *long),
                    span: ((frame[low], frame[high]), frame.goes_on(*is_open)),
                    misses: Misses { until, reach, overlaps },
                };
                let Misses { until, reach, overlaps } =
                    self.read(miss, *tape, true, frame.output)?.misses;
                frame.set(memory, &[until, reach, overlaps]);
            }
            Op::Key { tape, keys, from, limit, found } => {
                let key = self.key(*keys, *tape, [frame[from], frame[limit]], frame.output)?;
                frame.set(found, &key.found);
            }
            Op::Open { stage, arguments, reads } => {
                let context = reads.iter().map(|&stage| self.stream(stage).generation).sum();
                self.open((*stage, context, [vec![0], frame.get(arguments)].concat()));
            }
            Op::Close { tape, .. } => self.stream_of(*tape).error.map_or(Ok(()), Err)?,
            Op::Call { function, input, groups, on_failure } => {
                let slice = |Argument { tape, ends }: &Argument| {
                    Slice(self.stored(*tape), ends.each_ref().map(|end| frame[end]))
                };
                let (input, groups) = (slice(input), Vec::from_iter(groups.iter().map(slice)));
                match (on_failure, self.function(*function, input, &groups, frame.output)) {
                    (OnFailure::Note(failed) | OnFailure::TakeBack(failed), Ok(())) => {
                        frame[failed] = 0
                    }
                    (OnFailure::Note(failed) | OnFailure::TakeBack(failed), Err(error))
                        if error.kind() != ErrorKind::RoomFull =>
                    {
                        let is_early = frame.output.len() == start;
                        assert!(
                            is_early || matches!(on_failure, OnFailure::TakeBack(_)),
                            "it fails before it writes"
                        );
                        frame.output.truncate(start);
                        frame[failed] = 1;
                    }
                    (_, result) => result?,
                }
            }
            Op::Abandon(_) => {}
            Op::Forget(mask) => frame.masks[*mask] = Mask::NONE,
            Op::Load(slots) => frame.set(slots, &Vec::from(&frame.saved[1..])),
            Op::Visit { key, now, memory } => {
                let mut values = frame.get(memory);
                runtime::visit(&mut values, &[vec![*key], frame.get(now)].concat())?;
                frame.set(memory, &values);
            }
            Op::Carry(slots) => {
                let values = slots.each_ref().map(|slot| frame[slot]);
                frame.piece().carry(values);
            }
        }
        if frame.program.output == Alphabet::Char {
            str::of(&frame.output[start..]);
        }
        Ok(())
    }

    fn value(&mut self, value: &'static Value, frame: &mut Frame<'_>) -> Result<usize, Error> {
        Ok(match value {
            Value::Constant(number) => *number,
            Value::Increment(slot) => frame[slot] + 1,
            Value::Slot(slot) => frame[slot],
            Value::Entry(words, index) => words[frame[index]] as usize,
            Value::InputStart => self.scope.input.1[0],
            Value::InputEnd => self.scope.input.1[1],
            Value::GroupEdge(index, edge) => {
                self.scope.groups[*index].1[usize::from(*edge == Direction::Forward)]
            }
            Value::StreamStart(tape) => self.contents(*tape, &self.stored(*tape)).position(0),
            Value::StreamEnd => usize::MAX,
            Value::Fails(tape) => self.stream_of(*tape).error.is_some().into(),
            Value::Step { tape, from, direction } => self.step(*tape, frame[from], *direction).1,
            Value::Skip { tape, from, limit, direction, count } => {
                let step =
                    |&at: &usize| (at != frame[limit]).then(|| self.step(*tape, at, *direction).1);
                let end =
                    std::iter::successors(Some(frame[from]), step).take(count + 1).last().unwrap();
                self.pass(*tape, frame[from], end);
                end
            }
            Value::Count { tape, from, limit, most, unit } => {
                let count = Count { ends: [frame[from], frame[limit]], count: *most };
                let count = self.read(count, *tape, false, frame.output)?.count;
                self.passed = self.passed.map(|passed| passed + count as u64);
                count * unit
            }
            Value::PastFormat { tape, from, limit, places } => {
                let format = self.constants.of(places, |places| runtime::Format::new(places));
                let past = PastFormat { at: frame[from], limit: frame[limit], format };
                self.read(past, *tape, false, frame.output)?.at
            }
            Value::Nearest { from, pebble, limit, direction } => match direction {
                Direction::Forward => runtime::nearest(frame[from], frame[pebble], frame[limit]),
                Direction::Backward => {
                    runtime::nearest_back(frame[from], frame[pebble], frame[limit])
                }
            },
            Value::Search { tape, from, limit, finder } => {
                self.search((*tape, finder), [frame[from], frame[limit]], false, frame.output)?
            }
            Value::Scan { tape, from, limit, direction, over, memo } => {
                let stops = |over| constants::stops(&Stops::new(over, tape.letters));
                let scan = Scan {
                    at: frame[from],
                    limit: frame[limit],
                    direction: *direction,
                    stops: self.constants.of(over, stops),
                    memo: match *memo {
                        None => reads::Memo::None,
                        Some(Memo::Mask(index)) => reads::Memo::Mask(frame.masks[index]),
                        Some(Memo::Stretch(index)) => reads::Memo::Stretch(frame.stretches[index]),
                    },
                };
                let scan = self.read(scan, *tape, false, frame.output)?;
                self.pass(*tape, frame[from], scan.at);
                match (*memo, scan.memo) {
                    (Some(Memo::Mask(index)), reads::Memo::Mask(mask)) => frame.masks[index] = mask,
                    (Some(Memo::Stretch(index)), reads::Memo::Stretch(known)) => {
                        frame.stretches[index] = known
                    }
                    _ => {}
                }
                scan.at
            }
            Value::Carried(field) => frame.piece().carried(*field),
            Value::Undecided { tape, matcher, from, ends: [low, high] } => {
                let (from, ends) = (frame[from], (frame[low], frame[high]));
                self.pass(*tape, from, ends.1);
                frame.piece().undecided(self.matcher(*matcher), from, ends)
            }
            Value::GoesPast { tape, keys, from, limit } => {
                self.key(*keys, *tape, [frame[from], frame[limit]], frame.output)?.goes_past.into()
            }
        })
    }
}
