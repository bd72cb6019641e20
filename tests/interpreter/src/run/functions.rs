//! Calls. A pipe takes each of its ways in turn.

use revpeb::Error;
use revpeb_codegen::__private::ir::{Function, Pipe};

use super::{Interpreter, Slice, can_run};

impl Interpreter {
    pub(super) fn function(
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
}
