//! A relation as it is first made, with arcs that read nothing, and how those are removed.

use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

use super::{ACCEPT, Legend, OneWay, START, State, Step, Word};
use crate::algebra::{Error, Limit};

#[derive(Default)]
pub(crate) struct Node {
    pub(crate) name: String,
    /// By preference.
    pub(crate) arcs: Vec<Arc>,
}

pub(crate) struct Arc {
    pub(crate) reads: Reads,
    pub(crate) target: u32,
    pub(crate) writes: Word,
}

#[derive(Clone, Copy)]
pub(crate) enum Reads {
    Nothing,
    /// A letter of this class, which the next arc reads again.
    Peek(u32),
    Take(u32),
}

/// Some arcs in a row, all on one letter.
struct Path {
    node: u32,
    /// The class of the letter, once an arc has asked for one.
    class: Option<u32>,
    written: Word,
    next_arc: usize,
}

impl OneWay {
    /// The relation of `nodes`, of which the first two are [`START`] and [`ACCEPT`].
    pub(crate) fn new(legend: Rc<Legend>, nodes: &[Node], limit: Limit) -> Result<Self, Error> {
        let (mut order, mut numbers) = (vec![START, ACCEPT], vec![None; nodes.len()]);
        numbers[ACCEPT as usize] = Some(ACCEPT);
        let (mut states, mut work) = (Vec::new(), 0);
        while let Some(&node) = order.get(states.len()) {
            let count = order.len();
            let mut steps = steps_from(nodes, node, &mut |letters| {
                work += Limit::weight(letters);
                limit.check("following arcs that read nothing", count, work)
            })?;
            for step in &mut steps {
                step.target = *numbers[step.target as usize].get_or_insert_with(|| {
                    order.push(step.target);
                    order.len() as u32 - 1
                });
            }
            states.push(State { name: nodes[node as usize].name.clone(), steps });
        }
        Ok(Self { legend, states }.reduced())
    }
}

/// The ways from `source` up to and over a letter, depth first. None goes round a cycle, but for
/// some that come last: a node is visited once more if that gives another output, so that a relation
/// with two outputs for a word keeps two.
fn steps_from(
    nodes: &[Node],
    source: u32,
    spend: &mut impl FnMut(usize) -> Result<(), Error>,
) -> Result<Vec<Step>, Error> {
    let mut steps = Vec::new();
    let mut stack = vec![Path { node: source, class: None, written: Word::new(), next_arc: 0 }];
    // The output of the first visit to each node, or `None` after the second.
    let (mut visits, mut second_visits) = (HashMap::new(), VecDeque::new());
    while let Some(mut path) = stack.pop().or_else(|| second_visits.pop_front()) {
        while let Some(arc) = nodes[path.node as usize].arcs.get(path.next_arc) {
            path.next_arc += 1;
            let class = match arc.reads {
                Reads::Nothing => path.class,
                Reads::Peek(class) | Reads::Take(class) => Some(class),
            };
            if path.class.is_some() && path.class != class {
                spend(0)?;
                continue;
            }
            let mut written = path.written.clone();
            written.extend_from_slice(&arc.writes);
            spend(written.len())?;
            if let Reads::Take(class) = arc.reads {
                steps.push(Step { class, target: arc.target, writes: written });
                continue;
            }
            if visits.is_empty() {
                visits.insert((source, None), Some(Word::new()));
            }
            let longer = Path { node: arc.target, class, written, next_arc: 0 };
            let is_covered = visits.contains_key(&(arc.target, None));
            let key = (arc.target, class.filter(|_| !is_covered));
            match visits.get_mut(&key) {
                Some(first) => {
                    let is_new = first.take_if(|first| *first != longer.written).is_some();
                    second_visits.extend(is_new.then_some(longer));
                }
                None => {
                    visits.insert(key, Some(longer.written.clone()));
                    stack.push(std::mem::replace(&mut path, longer));
                }
            }
        }
    }
    steps.sort_by_key(|step| step.class);
    Ok(steps)
}
