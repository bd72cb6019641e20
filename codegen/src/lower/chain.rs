//! Pipes that are not products. All but the last stage become a program of their own, which writes
//! a stream; the last stage reads that as its tape.

use std::rc::Rc;

use super::Lowering;
use crate::algebra::Error;
use crate::alphabet::{Alphabet, LetterSet};
use crate::expr::{Expr, Kind};
use crate::ir::{Blame, Builder, Exit, Op, Source, Span, Stage, Tape, Value};
use crate::plan::{Failure, longest_output};

/// The most streams that may be open at once. Each takes a fixed share of the stack.
const MOST_LEVELS: usize = 32;

const TOO_DEEP: Error = Error::Unsuitable("the nesting of chained stages is past the limit of 32");

impl Lowering<'_, '_> {
    pub(super) fn pipe(&mut self, mut stages: &[Rc<Expr>], mut span: Span) -> Result<(), Error> {
        // Some stages only say what the next one reads, or change nothing for a sink.
        let mut letters = self.letters.clone();
        while let [first, rest @ ..] = stages {
            match &first.kind {
                Kind::Input => {}
                Kind::Group(later, held) => (span, letters) = (self.group(*later), held.clone()),
                Kind::Recode if first.input == Alphabet::Char => {
                    span.tape = span.tape.bytes();
                    letters = if letters.is_ascii() { letters } else { Alphabet::Byte.values() };
                }
                _ => break,
            }
            stages = rest;
        }
        while let [rest @ .., last] = stages
            && matches!(last.kind, Kind::Recode | Kind::Input)
        {
            stages = rest;
        }
        match stages {
            [] => {
                self.copy(span);
                Ok(())
            }
            [only] => self.reading(letters, |lowering| lowering.expr(only, span)),
            [writers @ .., _] if writers.len() > 2 * MOST_LEVELS => Err(TOO_DEEP),
            [writers @ .., reader] => {
                self.reading(letters, |lowering| lowering.chain(writers, reader, span))
            }
        }
    }

    pub(super) fn chain(
        &mut self,
        writers: &[Rc<Expr>],
        reader: &Expr,
        span: Span,
    ) -> Result<(), Error> {
        let open = self.stage(writers, reader.input, span)?;
        let (stage, free_level) = (self.item.stages.len() - 1, self.free_level);
        let (tape, blamed) = (
            Tape { source: Source::Stream(stage), letters: reader.input },
            span.blame.slot(span.low),
        );
        self.code.push(open);
        let may_fail = |writer: &Rc<Expr>| self.item.plan.failure(writer) != Failure::Never;
        if self.is_on_trial && writers.iter().any(may_fail) {
            let fails = self.code.define(Value::Fails(tape));
            self.code.reject_unless_zero(fails, Exit::Reject { at: None, is_exact: false });
        }
        let (low, high) =
            (self.code.define(Value::StreamStart(tape)), self.code.define(Value::StreamEnd));
        self.free_level = self.item.stages[stage].level + 1;
        self.open_streams += 1;
        let stream = Span {
            tape,
            low,
            high,
            blame: blamed.map_or(Blame::Nowhere, Blame::At),
            longest: self.item.stages[stage].longest,
        };
        let read = LetterSet::from_plain(self.letters.clone());
        let written = writers.iter().try_fold(read, |letters, writer| writer.image(&letters).ok());
        let is_alike = writers.last().is_some_and(|last| last.output == reader.input);
        let letters =
            written.filter(|_| is_alike).map_or(reader.input.values(), |set| set.values());
        self.reading(letters, |lowering| lowering.expr(reader, stream))?;
        self.free_level = free_level;
        self.open_streams -= 1;
        self.code.push(Op::Close { tape, blamed });
        Ok(())
    }

    /// Adds the stage that writes the output of `writers` on `span`, and returns what opens it.
    fn stage(&mut self, writers: &[Rc<Expr>], output: Alphabet, span: Span) -> Result<Op, Error> {
        let (outer, earlier) = ([&self.groups[..], &[span]].concat(), self.item.stages.len());
        let mut code = Builder::new(output);
        let inner: Vec<_> = outer
            .iter()
            .map(|&span| Span {
                low: code.slot(),
                high: code.slot(),
                blame: if let Blame::Head = span.blame { Blame::Head } else { Blame::Nowhere },
                ..span
            })
            .collect();
        let groups = inner[..self.groups.len()].to_vec();
        let mut lowering = Lowering {
            item: self.item,
            code,
            groups,
            letters: self.letters.clone(),
            free_level: self.free_level,
            open_streams: 0,
            is_on_trial: false,
        };
        lowering.pipe(writers, inner[inner.len() - 1])?;
        lowering.code.finish(Exit::Accept);
        let program = lowering.code.program;
        self.item.blocks += program.blocks.len();
        let ends = |span: &Span| [span.low, span.high].map(|end| (end, span.tape.stage()));
        let parameters = inner.iter().flat_map(ends).collect();
        let level = self.item.stages[earlier..]
            .iter()
            .map(|inner| inner.level + 1)
            .fold(self.free_level, usize::max);
        if level == MOST_LEVELS {
            return Err(TOO_DEEP);
        }
        let read = outer.iter().try_fold(0, |most, span| Some(span.longest?.max(most)));
        let longest = read.and_then(|read| {
            writers.iter().try_fold(read, |length, writer| longest_output(writer, length.max(read)))
        });
        self.item.stages.push(Stage { program, level, longest, parameters, configuration: 0 });
        Ok(Op::Open {
            stage: self.item.stages.len() - 1,
            arguments: outer.iter().flat_map(ends).map(|end| end.0).collect(),
            reads: Vec::new(),
        })
    }
}
