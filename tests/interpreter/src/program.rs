//! An item's code, for whole inputs or for pieces.

use revpeb::__private::Level;
use revpeb::Error;
use revpeb_codegen::__private::ir::{Compiled, Link, Op, Steps};
use revpeb_codegen::__private::{CheckedItem, Options};

use crate::run::{COUNTED_VIEW, Interpreter};
use crate::text::VIEWS;
use crate::{feeds, reads};

/// The optimised code of an item, ready to run.
pub struct Program {
    /// One for whole inputs, or one for each link.
    parts: Vec<Interpreter>,
    takes_pieces: bool,
}

/// Whether its simulations fit the room that the interpreter has for any.
fn fits(code: &Compiled) -> bool {
    code.matchers
        .iter()
        .all(|matcher| matcher.room <= reads::ROOM && matcher.set_words <= reads::SET)
}

impl Program {
    /// `None` if the item is past a limit.
    pub fn new(item: CheckedItem<'_>, options: Options) -> Option<Self> {
        let code = item.compile(options).filter(fits)?;
        let parts = vec![Interpreter::new(code, item.alphabets().0, options.window)];
        Some(Self { parts, takes_pieces: false })
    }

    /// `None` unless the item could be marked `#[streaming]`.
    pub fn in_pieces(item: CheckedItem<'_>, options: Options) -> Option<Self> {
        // The interpreter takes this kernel in two passes, which cannot pause.
        let is_two_passes = |op: &Op| matches!(op, Op::Steps { steps, .. } if matches!(**steps, Steps::SpelledDigits(..)));
        let part = |Link { code, reads, behind, registers }| {
            let mut ops = code.main.blocks.iter().flat_map(|block| &block.ops);
            (fits(&code)
                && behind <= feeds::BEHIND
                && registers <= feeds::REGISTERS
                && !ops.any(is_two_passes))
            .then(|| Interpreter::new(code, reads, options.window))
        };
        let parts = item.compile_links(options)?.into_iter().map(part).collect::<Option<_>>()?;
        Some(Self { parts, takes_pieces: true })
    }

    /// The output on `input`, with the kernels of `level` or the portable ones. Links get `piece` bytes at a time.
    pub fn run(
        &mut self,
        input: &[u8],
        level: Option<Level>,
        piece: usize,
    ) -> Result<Vec<u8>, Error> {
        let mut result = Ok(input.to_vec());
        for mut part in std::mem::take(&mut self.parts) {
            part.level = level;
            match result {
                Ok(word) if self.takes_pieces => (part, result) = feeds::feed(part, &word, piece),
                Ok(word) => result = part.run(&word),
                Err(_) => {}
            }
            self.parts.push(part);
        }
        result
    }

    /// The same, with a measure of its work: the blocks that it enters, and the letters that its kernels read.
    pub fn steps(&mut self, input: &[u8], piece: usize) -> (u64, Result<Vec<u8>, Error>) {
        self.parts.iter_mut().for_each(|part| part.passed = Some(0));
        VIEWS.set(0);
        let result = self.run(input, Some(Level::detect()), piece);
        let passed: u64 = self.parts.iter_mut().filter_map(|part| part.passed.take()).sum();
        (passed + VIEWS.get() * COUNTED_VIEW as u64, result)
    }
}
