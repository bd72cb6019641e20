//! The key by which compiled functions are shared: all that the code of a part depends on.

use crate::alphabet::{Alphabet, Ranges};
use crate::expr::Expr;
use crate::ir::{Blame, Builder, Source, Span, Tape, Value};

/// What the pipes of a program do when a buffer between their stages is full.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Mode {
    /// Each falls back on replay by itself.
    Outside,
    /// It is a stage of a pipe, which falls back for all inside it.
    InPipe,
    /// It is that fallback. Its pipes and choices read streams, and it has no calls, since it may have to suspend.
    Replayed,
}

/// What a function knows of its input or of a group.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Parameter {
    pub(super) tape: Tape,
    /// Whether a reject on it has a place in the caller's input.
    pub(super) is_exact: bool,
    pub(super) is_buffered: bool,
    pub(super) longest: Option<usize>,
}

/// All that the code of a function depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Signature {
    pub(super) part: *const Expr,
    /// The alphabet of the word that its input is a part of.
    pub(super) word: Alphabet,
    pub(super) input: Parameter,
    /// The letters that the input can hold.
    pub(super) letters: Ranges,
    /// Innermost first.
    pub(super) groups: Vec<Parameter>,
    pub(super) sink: Alphabet,
    pub(super) mode: Mode,
}

impl Parameter {
    pub(super) fn new(span: Span, source: Source) -> Self {
        let (tape, is_exact) = (Tape { source, ..span.tape }, matches!(span.blame, Blame::Head));
        Self { tape, is_exact, is_buffered: span.is_buffered, longest: span.longest }
    }

    pub(super) fn span(self, code: &mut Builder, ends: [Value; 2]) -> Span {
        let [low, high] = ends.map(|end| code.define(end));
        let blame = if self.is_exact { Blame::Head } else { Blame::Nowhere };
        Span {
            tape: self.tape,
            low,
            high,
            origin: low,
            blame,
            is_buffered: self.is_buffered,
            longest: self.longest,
        }
    }
}
