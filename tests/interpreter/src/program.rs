//! An item's code, for whole inputs or for pieces.

use std::collections::HashMap;

use revpeb::__private::Level;
use revpeb::Error;
use revpeb_codegen::__private::ir::{Compiled, Link, Memory};
use revpeb_codegen::__private::{CheckedItem, Given, Options};
use revpeb_codegen::alphabet::Alphabet;
use revpeb_interpreter::{
    Bump, Pieces, Program as Loaded, Settings, Speculation, Whole, can_load, load,
};
use revpeb_testkit::rust::Values;

use crate::observer::Watcher;

enum Code {
    Whole(Box<Compiled>),
    Links(Vec<Link>),
}

/// The optimised code of an item.
pub struct Program {
    code: Code,
    reads: Alphabet,
    window: usize,
    has_parameters: bool,
}

/// Runs a program on many inputs. Loading takes longer than a short run, so it keeps what it has loaded.
pub(crate) struct Runner<'a> {
    program: &'a Program,
    arena: &'a Bump,
    watcher: &'a Watcher,
    speculates: bool,
    /// By the way and the values of any parameters.
    loaded: HashMap<(Way, Option<[Given; 4]>), Parts<'a>>,
}

/// The whole program, or each link.
type Parts<'a> = Vec<(Loaded<'a>, Memory)>;

/// With which kernels a program runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Way {
    Detected,
    Baseline,
    Portable,
    /// As in the command, but with small buffers.
    Unobserved,
}

impl Program {
    fn with(code: Code, item: CheckedItem<'_>, options: Options) -> Self {
        let (reads, has_parameters) = (item.alphabets().0, item.has_parameters());
        Self { code, reads, window: options.window, has_parameters }
    }

    /// `None` if the item is past a limit.
    pub fn new(item: CheckedItem<'_>, options: Options) -> Option<Self> {
        let code = item.compile(options).filter(can_load)?;
        Some(Self::with(Code::Whole(code.into()), item, options))
    }

    /// `None` unless the item could be marked `#[streaming]`.
    pub fn in_pieces(item: CheckedItem<'_>, options: Options) -> Option<Self> {
        let links = item.compile_links(options)?;
        links
            .iter()
            .all(|link| can_load(&link.code))
            .then(|| Self::with(Code::Links(links), item, options))
    }

    /// Whether it can run [`Way::Unobserved`].
    pub(crate) fn needs_no_observer(&self) -> bool {
        matches!(&self.code, Code::Whole(code) if code.callees.is_empty())
    }

    /// The output on `input`, with a measure of its work: the blocks that it enters, and the letters that its kernels read.
    /// Links get `piece` bytes at a time.
    pub fn steps(&self, input: &[u8], piece: usize) -> (u64, Result<Vec<u8>, Error>) {
        let (arena, watcher) = (Bump::new(), Watcher::new(self.window));
        let mut runner = Runner { speculates: false, ..Runner::new(self, &arena, &watcher) };
        let result = runner.run(input, Way::Detected, piece);
        (watcher.work(), result)
    }
}

impl<'a> Runner<'a> {
    pub(crate) fn new(program: &'a Program, arena: &'a Bump, watcher: &'a Watcher) -> Self {
        Self { program, arena, watcher, speculates: true, loaded: HashMap::new() }
    }

    fn settings(&self, way: Way) -> Settings<'a> {
        let level = match way {
            Way::Detected => Some(Level::detect()),
            Way::Baseline => Some(Level::BASELINE),
            Way::Portable => None,
            Way::Unobserved => return Settings { buffer: 100, page: 30, ..Settings::default() },
        };
        Settings {
            level,
            page: self.program.window,
            observer: Some(self.watcher),
            ..Settings::default()
        }
    }

    /// The output on `input`. Links get `piece` bytes at a time.
    pub(crate) fn run(&mut self, input: &[u8], way: Way, piece: usize) -> Result<Vec<u8>, Error> {
        let (Program { code, reads, has_parameters, .. }, settings) =
            (self.program, self.settings(way));
        let values = Values::for_length(input.len()).given(*reads);
        let key = (way, has_parameters.then(|| values.clone()));
        let loaded = |code| load(code, &values, self.arena, settings);
        let links = &*self.loaded.entry(key).or_insert_with(|| match code {
            Code::Whole(code) => vec![(loaded(code), Memory { behind: 0, registers: 0 })],
            Code::Links(links) => {
                links.iter().map(|link| (loaded(&link.code), link.memory)).collect()
            }
        });
        self.watcher.restart(input.len() as u64);
        // With no room, a copying search gives up at once.
        let mut output = Vec::with_capacity(input.len() % 2 * 4096);
        match (code, *reads) {
            (Code::Whole(_), Alphabet::Char) => {
                Whole::new(&links[0].0).run(str::from_utf8(input).unwrap(), &mut output)?
            }
            (Code::Whole(_), _) => Whole::new(&links[0].0).run(input, &mut output)?,
            (Code::Links(_), reads) => {
                let is_text = reads == Alphabet::Char;
                let mut pieces = Pieces::new(links, is_text, 0);
                let mut take = |bytes: &[u8]| {
                    output.extend(bytes);
                    Ok(())
                };
                for (number, bytes) in input.chunks(piece).enumerate() {
                    // Every other piece is tried speculatively, unless the work is counted.
                    let (start, lead) = (number * piece, (1 + number % 7).min(number * piece));
                    let speculation = (self.speculates && number % 2 == 1).then(|| {
                        let (parts, room) = ([&input[start - lead..start], bytes], (vec![], 4096));
                        Speculation::new((links, is_text), (start - lead) as u64, parts, room)
                    });
                    match speculation.flatten().and_then(|guess| guess.commit(&mut pieces)) {
                        Some(written) => take(&written)?,
                        None => pieces.push(bytes, &mut take)?,
                    }
                }
                pieces.finish(&mut take)?
            }
        }
        Ok(output)
    }
}
