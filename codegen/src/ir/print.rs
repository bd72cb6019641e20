//! Prints programs as text, for `revpeb gen --emit ir`. For `--emit plan` it prints what finds the matches of each
//! rule: its prefilter, bit-parallel circuit, backtracker, DFA table and NFA simulation.

use std::fmt::{self, Display, Formatter};

use super::{
    Argument, Compiled, Direction, Exit, Function, Label, Memo, OnFailure, Op, Pipe, Program,
    Report, Rule, Slot, Source, Steps, Tape, Value,
};
use crate::algebra::digits::Code;
use crate::alphabet::{Alphabet, Letter, Ranges};
use crate::plan::{Finder, Shortcut, Sieve};

/// A set is cut short after this many ranges.
const MOST_RANGES: usize = 8;

fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

fn set(letters: &Ranges, alphabet: Alphabet) -> String {
    let spell = |value| alphabet.spell(Letter::plain(value));
    let range = |&(low, high): &(u32, u32)| {
        if low == high { spell(low) } else { format!("{}..={}", spell(low), spell(high)) }
    };
    let more = if letters.as_slice().len() > MOST_RANGES { ", .." } else { "" };
    format!("[{}{more}]", list(letters.as_slice().iter().take(MOST_RANGES).map(range)))
}

fn back(direction: &Direction) -> &'static str {
    direction.pick("", "_back")
}

impl Display for Slot {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "p{}", self.0)
    }
}

impl Display for Label {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "b{}", self.0)
    }
}

impl Display for Tape {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.source {
            Source::Input => write!(f, "input:{}", self.letters),
            Source::Group(index) => write!(f, "group{index}:{}", self.letters),
            Source::Stream(stage) => write!(f, "stream{stage}:{}", self.letters),
            Source::Text(number) => write!(f, "text{number}:{}", self.letters),
        }
    }
}

impl Display for Argument {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}..{}", self.tape, self.ends[0], self.ends[1])
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let output = |edits| if edits { "edit" } else { "queue" };
        let parts = [
            self.finder.as_ref().map(|finder| format!("search for {finder}")),
            (self.masks.as_ref())
                .map(|masks| format!("masks[{}] that {}", masks.gates.len(), output(masks.edits))),
            self.has_backtracker.then(|| "backtracker".into()),
            Some(format!("table[{}]", self.states)),
            self.is_simulated.then(|| "simulation".into()),
        ];
        let name = if self.is_whole { "match" } else { "replace" };
        write!(f, "{name}: {}", Vec::from_iter(parts.into_iter().flatten()).join("; "))
    }
}

impl Display for Finder {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.sieve {
            None => f.write_str(&list(
                self.probes
                    .iter()
                    .map(|(offset, class)| format!("{} at {offset}", set(class, Alphabet::Byte))),
            )),
            Some(Sieve::Run(length)) => {
                write!(f, "{length} of {}", set(&self.first, Alphabet::Byte))
            }
            Some(Sieve::Buckets(probes)) => write!(
                f,
                "buckets of {} nibbles at {}",
                probes[0].1.len(),
                list(probes.iter().map(|probe| probe.0))
            ),
            Some(Sieve::WideBuckets(_)) => f.write_str("wide buckets"),
            Some(Sieve::Grams { mask, .. }) => write!(f, "grams of {} bytes", mask.ilog2() / 8 + 1),
        }
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(number) => write!(f, "{number}"),
            Self::Increment(slot) => write!(f, "{slot} + 1"),
            Self::Decrement(slot) => write!(f, "{slot} - 1"),
            Self::Parameter(index) => write!(f, "parameter{index}"),
            Self::OnlyByte(index) => write!(f, "byte of parameter{index}"),
            Self::SkipBy { tape, from, limit, count } => {
                write!(f, "skip {tape} {from}..{limit} by {count}")
            }
            Self::InputStart => f.write_str("start"),
            Self::InputEnd | Self::StreamEnd => f.write_str("end"),
            Self::GroupEdge(index, edge) => {
                write!(f, "{} of group{index}", edge.pick("end", "start"))
            }
            Self::StreamStart(tape) => write!(f, "start of {tape}"),
            Self::Fails(tape) => write!(f, "whether {tape} fails"),
            Self::Carried(field) => write!(f, "carried {field:?}"),
            Self::Undecided { tape, matcher, from, ends: [_, high] } => {
                write!(f, "undecided by matcher{matcher} in {tape} {from}..{high}")
            }
            Self::GoesPast { tape, keys, from, limit } => {
                write!(f, "whether keys{keys} go past {tape} {from}..{limit}")
            }
            Self::Count { tape, from, limit, most, unit } => {
                write!(f, "{unit} for each of up to {most} letters in {tape} {from}..{limit}")
            }
            Self::PastFormat { tape, from, limit, places } => {
                write!(f, "past a format of {} bytes in {tape} {from}..{limit}", places.len())
            }
            Self::PastLiteral { tape, from, limit, direction, bytes } => {
                write!(
                    f,
                    "{} \"{}\" in {tape} {from}..{limit}",
                    direction.pick("past", "back past"),
                    bytes.escape_ascii()
                )
            }
            Self::Slot(slot) => write!(f, "{slot}"),
            Self::Entry(list, index) => write!(f, "entry {index} of {}", list.len()),
            Self::Step { tape, from, direction } => {
                write!(f, "step{} {tape} {from}", back(direction))
            }
            Self::Skip { tape, from, limit, direction, count } => {
                write!(f, "skip{} {tape} {from}..{limit} by {count}", back(direction))
            }
            Self::Nearest { from, pebble, limit, direction } => {
                write!(f, "nearest{} {pebble} in {from}..{limit}", back(direction))
            }
            Self::Search { tape, from, limit, finder } => {
                write!(f, "search {tape} {from}..{limit} for {finder}")
            }
            Self::Scan { tape, from, limit, direction, over, memo } => {
                let stops = set(&tape.letters.values().subtract(over), tape.letters);
                write!(f, "scan{} {tape} {from}..{limit} to {stops}", back(direction))?;
                match memo {
                    Some(Memo::Origin(origin)) => write!(f, " near {origin}"),
                    Some(memo) => write!(f, " with {memo:?}"),
                    None => Ok(()),
                }
            }
        }
    }
}

impl Display for Steps {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Intervals(_) => f.write_str("intervals"),
            Self::Table(stepper, _) => {
                let kernels = [
                    (matches!(stepper.shortcut, Some(Shortcut::Neighbours(_))), "vectors"),
                    (matches!(stepper.shortcut, Some(Shortcut::Escapes(_))), "escapes"),
                    (stepper.bytewise.is_some(), "bytes"),
                    (true, "letters"),
                ];
                f.write_str(&list(
                    kernels.into_iter().filter(|kernel| kernel.0).map(|kernel| kernel.1),
                ))
            }
            Self::Digits(Code::Encode { width, .. }) => write!(f, "bytes to {width} bits"),
            Self::Digits(Code::Decode { width, .. }) => write!(f, "{width} bits to bytes"),
            Self::Text(spelling) => write!(f, "{spelling:?} to text"),
            Self::SpelledDigits(_, spelling) => write!(f, "digits of {spelling:?} to text"),
        }
    }
}

impl Display for Op {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Set(slot, value) => write!(f, "{slot} = {value}"),
            Self::Literal(bytes) => write!(f, "write \"{}\"", bytes.escape_ascii()),
            Self::Letter { tape, at, direction, map, .. } => {
                write!(f, "letter{} {tape} {at} through {:?}", back(direction), map.steps())
            }
            Self::Span { tape, from, to, direction, rule, .. } => {
                let verb = match **rule {
                    _ if rule.is_copy() => "copy",
                    Rule::Shifts(_) => "map",
                    Rule::Strings(_) => "expand",
                    Rule::Fill(..) => "fill",
                    Rule::Uppercase => "uppercase",
                    Rule::Lowercase => "lowercase",
                };
                write!(f, "{verb}{} {tape} {from}..{to}", back(direction))
            }
            Self::Steps { tape, progress: [from, state], to, steps, .. } => {
                write!(f, "{state} = steps {tape} {from}..{to} by {steps}")
            }
            Self::Find { tape, matcher, from, ends: [_, high], found } => {
                write!(f, "{} = matcher{matcher} {tape} {from}..{high}", list(found))
            }
            Self::Miss { tape, matcher, from, head, memory, .. } => {
                write!(f, "{} = miss matcher{matcher} {tape} {from}..{head}", list(memory))
            }
            Self::Pass { tape, at, limit, finder } => {
                write!(f, "{at} = copy {tape} {at}..{limit} up to {finder}")
            }
            Self::Call { function, input, groups, on_failure } => {
                match on_failure {
                    OnFailure::Fail(_) => f.write_str("call")?,
                    OnFailure::Note(failed) => write!(f, "{failed} = try")?,
                    OnFailure::TakeBack(failed) => write!(f, "{failed} = attempt")?,
                }
                write!(f, " function{function}({})", list([input].into_iter().chain(groups)))
            }
            Self::Open { stage, arguments, .. } => {
                write!(f, "open stream{stage}({})", list(arguments))
            }
            Self::Close { tape, .. } => write!(f, "close {tape}"),
            Self::Gather { tape, at, limit, .. } => {
                write!(f, "{at} = copy pieces from {tape} {at}..{limit}")
            }
            Self::Repeat { byte, at, limit } => write!(f, "{at} = repeat {byte} {at}..{limit}"),
            Self::Crowded { circuit, from, answer, .. } => {
                write!(f, "{answer} = is circuit{circuit} crowded at {from}")
            }
            Self::Masks { tape, circuit, ends: [low, high], advance, .. } => {
                write!(f, "{} = masks circuit{circuit} {tape} {low}..{high}", list(advance))
            }
            Self::Pop { circuit, found } => write!(f, "{} = pop circuit{circuit}", list(found)),
            Self::Key { tape, keys, shift, from, limit, found } => {
                let mapped = if shift.is_some() { " mapped" } else { "" };
                write!(f, "{} = keys{keys}{mapped} {tape} {from}..{limit}", list(found))
            }
            Self::Abandon(kept) => write!(f, "abandon all streams but {kept}"),
            Self::Forget(mask) => write!(f, "forget Mask({mask})"),
            Self::Load(slots) => write!(f, "load {}", list(slots)),
            Self::Carry(field, slot) => write!(f, "carry {slot} as {field:?}"),
            Self::Parameter { index, .. } => write!(f, "write parameter{index}"),
            Self::Callout { callee, input, progress: [_, failed], .. } => {
                write!(f, "{failed} = write callee{callee}({input})")
            }
            Self::Yield(slots) => write!(f, "yield {}", list(slots)),
            Self::Visit { key, now, .. } => write!(f, "visit {key} at {}", list(now)),
        }
    }
}

impl Display for Exit {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Goto(label) => write!(f, "goto {label}"),
            Self::IfEqual { left, right, then, otherwise } => {
                write!(f, "if {left} == {right} goto {then} else {otherwise}")
            }
            Self::Match { tape, at, direction, cases } => {
                let cases = cases
                    .iter()
                    .map(|(letters, label)| format!("{} => {label}", set(letters, tape.letters)));
                write!(f, "match{} {tape} {at}: {}", back(direction), list(cases))
            }
            Self::Switch(slot, labels) => write!(f, "switch {slot}: {}", list(labels)),
            Self::Table { tape, table, exits, .. } => {
                write!(f, "table{table} {tape}: {}", list(exits))
            }
            Self::Resume(entries) => write!(f, "resume: {}", list(entries.iter().rev())),
            Self::Suspend(saved) => write!(f, "suspend with {}", list(&saved.slots)),
            Self::Accept => f.write_str("accept"),
            Self::Reject { at: Some(at), is_exact } => {
                write!(f, "reject {} {at}", if *is_exact { "at" } else { "near" })
            }
            Self::Reject { at: None, .. } => f.write_str("reject"),
            Self::Unreachable => f.write_str("unreachable"),
        }
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, block) in self.blocks.iter().enumerate() {
            writeln!(f, "  {}:", Label(index))?;
            block.ops.iter().try_for_each(|op| writeln!(f, "    {op}"))?;
            writeln!(f, "    {}", block.exit)?;
        }
        Ok(())
    }
}

impl Display for Function {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let names =
            |numbers: &[usize]| list(numbers.iter().map(|number| format!("function{number}")));
        match self {
            Self::Code { program, is_inlined: true } => write!(f, " inlined\n{program}"),
            Self::Code { program, .. } => write!(f, "\n{program}"),
            Self::Link { program, .. } => write!(f, " link\n{program}"),
            Self::Pipe(Pipe { stages, links, buffer, replay, .. }) => {
                write!(f, " pipe of {} through {buffer} bytes", names(stages))?;
                if !links.is_empty() {
                    write!(f, "; or pushed through {}", names(links))?;
                }
                replay
                    .iter()
                    .try_for_each(|replay| write!(f, "; or replayed by function{replay}"))?;
                writeln!(f)
            }
        }
    }
}

impl Display for Compiled {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.main)?;
        for (number, function) in self.functions.iter().enumerate() {
            write!(f, " function{number}:{function}")?;
        }
        for (number, stage) in self.stages.iter().enumerate() {
            write!(f, " stream{number}:\n{}", stage.program)?;
        }
        for (number, matcher) in self.matchers.iter().enumerate() {
            let simulated = if matcher.room > 0 {
                format!(", and {} words to simulate the rest", matcher.room)
            } else {
                String::new()
            };
            writeln!(
                f,
                " matcher{number}: {} cells, {} registers{simulated}",
                matcher.rows.cells.len() / 8,
                matcher.registers
            )?;
        }
        Ok(())
    }
}
