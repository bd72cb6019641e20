//! From the compiler's blocks to instructions.

mod blocks;
mod circuits;
mod data;
mod ops;

use bumpalo::Bump;
use revpeb_codegen::__private::Given;
use revpeb_codegen::__private::ir::{self, Compiled, Pipe};

use self::blocks::Loader;
use self::data::Data;
use crate::code::{Function, Program, ROOM, SET};
use crate::settings::Settings;

/// Whether the simulations of its regexes fit the stack that any gets here.
pub fn can_load(compiled: &Compiled) -> bool {
    compiled.matchers.iter().all(|matcher| matcher.room <= ROOM && matcher.set_words <= SET)
}

/// `compiled`, which it [can load](can_load), with these `values` for its parameters.
pub fn load<'a>(
    compiled: &'a Compiled,
    values: &[Given],
    arena: &'a Bump,
    settings: Settings<'a>,
) -> Program<'a> {
    assert!(can_load(compiled));
    let data = Data { arena, values, known_stops: &Default::default() };
    let routine = |program| Loader::routine(compiled, program, data, settings);
    let function = |function: &'a ir::Function| match function {
        ir::Function::Code { program, .. } => Function::Code(routine(program)),
        ir::Function::Link { program, memory } => Function::Link(routine(program), *memory),
        ir::Function::Pipe(Pipe { stages, links, replay, .. }) => {
            Function::Pipe { stages, links, replay: *replay }
        }
    };
    let callee =
        |callee: &'a ir::Callee| (&callee.name[..], callee.arguments(values).unwrap_or_default());
    Program {
        main: routine(&compiled.main),
        functions: compiled.functions.iter().map(function).collect(),
        stages: compiled
            .stages
            .iter()
            .map(|stage| (routine(&stage.program), stage.level))
            .collect(),
        matchers: data.list(compiled.matchers.iter().map(|matcher| data.matcher(matcher))),
        circuits: data.list(compiled.circuits.iter().map(|masks| data.circuit(masks))),
        callees: compiled.callees.iter().map(|any| callee(any)).collect(),
        settings,
        fault: None.into(),
    }
}
