//! Lowers a pipe for *replay*, which runs in fixed memory by computing intermediate output again instead of storing it.
//!
//! All stages but the last become a program of their own, which can suspend and restart from a checkpoint. Its output
//! is a *stream*, which the last stage reads as its tape, through windows. A longer pipe nests such programs.

use std::rc::Rc;

use super::{Lowering, Mode};
use crate::algebra::Error;
use crate::alphabet::{Alphabet, LetterSet};
use crate::expr::{Expr, longest_output};
use crate::ir::{Blame, Builder, Exit, Op, Source, Span, Stage, Tape, Value};
use crate::plan::Failure;

/// The most streams that may be open at once. Each takes a fixed share of the stack.
const MAX_OPEN_STREAMS: usize = 32;

const TOO_DEEP: Error = Error::Unsuitable("the nesting of chained stages is past the limit of 32");

impl Lowering<'_, '_> {
    /// `stages` are two or more, and have the groups of `pipe` in scope.
    pub(super) fn replayed(
        &mut self,
        pipe: &Expr,
        stages: &[Rc<Expr>],
        span: Span,
    ) -> Result<(), Error> {
        let (reader, writers) = (&stages[stages.len() - 1], &stages[..stages.len() - 1]);
        if writers.len() > 2 * MAX_OPEN_STREAMS {
            return Err(TOO_DEEP);
        }
        let open = self.stage(pipe, writers, reader.input, span)?;
        let (stage, free_level) = (self.item.stages.len() - 1, self.free_level);
        let (tape, blamed) = (
            Tape { source: Source::Stream(stage), letters: reader.input },
            span.blame.slot(span.low),
        );
        self.code.push(open);
        let may_fail = |writer: &Rc<Expr>| self.item.plan.failure(writer, true) != Failure::Never;
        // A call can cut the stream short with an error that no choice may take for a reject.
        let calls = writers.iter().any(|writer| writer.callee.is_some());
        if calls || (self.is_in_choice && writers.iter().any(may_fail)) {
            let [fails, no] =
                [Value::Fails(tape), Value::Constant(0)].map(|value| self.code.define(value));
            let is_whole = self.code.label();
            self.code.if_equal(fails, no, is_whole);
            if !self.is_in_choice {
                self.code.push(Op::Close { tape, blamed });
            }
            self.code.finish(Exit::Reject { at: None, is_exact: false });
            self.code.enter(is_whole);
        }
        let (low, high) =
            (self.code.define(Value::StreamStart(tape)), self.code.define(Value::StreamEnd));
        self.free_level = self.item.stages[stage].level + 1;
        self.open_streams += 1;
        let stream = Span {
            tape,
            low,
            high,
            origin: low,
            blame: blamed.map_or(Blame::Nowhere, Blame::At),
            is_buffered: self.item.has_calls(),
            longest: self.item.stages[stage].longest,
        };
        let read = LetterSet::from_plain(self.letters.clone());
        let written = writers.iter().try_fold(read, |letters, writer| writer.image(&letters).ok());
        let is_alike = writers.last().is_some_and(|last| last.output == reader.input);
        let letters =
            written.filter(|_| is_alike).map_or(reader.input.values(), |set| set.values());
        self.with_letters(letters, |lowering| lowering.expr(reader, stream))?;
        self.free_level = free_level;
        self.open_streams -= 1;
        self.code.push(Op::Close { tape, blamed });
        Ok(())
    }

    /// Adds the stage that writes the output of `writers` on `span`, and returns what opens it.
    fn stage(
        &mut self,
        pipe: &Expr,
        writers: &[Rc<Expr>],
        output: Alphabet,
        span: Span,
    ) -> Result<Op, Error> {
        let (outer, earlier) = ([&self.groups[..], &[span]].concat(), self.item.stages.len());
        let mut code = Builder::new(self.code.program.input, output);
        let inner: Vec<_> = outer
            .iter()
            .map(|&span| {
                let (low, high) = (code.slot(), code.slot());
                let blame = if let Blame::Head = span.blame { Blame::Head } else { Blame::Nowhere };
                Span { low, high, origin: low, blame, ..span }
            })
            .collect();
        let groups = inner[..self.groups.len()].to_vec();
        let mut lowering =
            Lowering::new(self.item, code, groups, self.letters.clone(), Mode::Replayed);
        lowering.free_level = self.free_level;
        lowering.pipe(pipe, writers, inner[inner.len() - 1])?;
        lowering.code.finish(Exit::Accept);
        let program = lowering.code.program;
        self.item.blocks += program.blocks.len();
        let ends = |span: &Span| [span.low, span.high].map(|end| (end, span.tape.stage()));
        let parameters = inner.iter().flat_map(ends).collect();
        let level = self.item.stages[earlier..]
            .iter()
            .map(|inner| inner.level + 1)
            .fold(self.free_level, usize::max);
        if level == MAX_OPEN_STREAMS {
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
