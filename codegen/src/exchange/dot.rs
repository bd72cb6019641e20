//! Draws a machine for Graphviz: the head's move inside each state, and one edge for each pair.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::spell::{Arm, state_names};
use crate::machine::{Machine, Move, StateId, Transition};

/// A longer pattern is cut short.
const LONGEST_PATTERN: usize = 60;

/// Control characters are escapes already. Graphviz reads entities even in a plain string.
fn quoted(lines: &[String]) -> String {
    let escape =
        |line: &String| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", lines.iter().map(escape).collect::<Vec<_>>().join("\\n"))
}

pub(crate) fn write(name: &str, machine: &Machine) -> String {
    let mut text = format!("digraph {} {{\n", quoted(&[name.to_owned()]));
    text += "    rankdir=LR;\n    node [shape=circle, fontname=\"Helvetica\", fontsize=12];\n";
    text += "    edge [fontname=\"Helvetica\", fontsize=11];\n    entry [shape=point];\n    entry -> 0;\n";
    for (state, name) in machine.states().zip(state_names(machine)) {
        let (arrow, colour) = match machine.motion(state) {
            Move::Left => ("←", "#fde3c8"),
            Move::Stay => ("·", "#eeeeee"),
            Move::Right => ("→", "#d6e6fa"),
        };
        let shape = if state == StateId::ACCEPT { ", shape=doublecircle" } else { "" };
        _ = writeln!(
            text,
            "    {} [label={}, style=filled, fillcolor=\"{colour}\"{shape}];",
            state.index(),
            quoted(&[name, arrow.to_owned()])
        );
        for (target, transitions) in edges(machine.transitions(state)) {
            let labels: Vec<_> = transitions
                .iter()
                .map(|transition| label(Arm::new(transition, machine.alphabets())))
                .collect();
            _ = writeln!(
                text,
                "    {} -> {} [label={}];",
                state.index(),
                target.index(),
                quoted(&labels)
            );
        }
    }
    text + "}\n"
}

/// By target, with those that differ only in what they read made one.
fn edges(transitions: &[Transition]) -> BTreeMap<StateId, Vec<Transition>> {
    let mut edges = BTreeMap::<_, Vec<Transition>>::new();
    for new in transitions {
        let edge = edges.entry(new.target).or_default();
        match edge.iter_mut().find(|old| {
            (&old.guard, old.action, &old.writes) == (&new.guard, new.action, &new.writes)
        }) {
            Some(old) => old.reads = old.reads.union(&new.reads),
            None => edge.push(new.clone()),
        }
    }
    edges
}

fn label(Arm { mut pattern, guard, action, pieces, .. }: Arm) -> String {
    if let Some((cut, _)) = pattern.char_indices().nth(LONGEST_PATTERN) {
        pattern.replace_range(cut.., "…");
    }
    let after =
        |mark: &str, part: String| if part.is_empty() { part } else { format!("{mark}{part}") };
    format!("{pattern}{guard}{}{}", after(", ", action), after(" / ", pieces))
}
