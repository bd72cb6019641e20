//! The order in which items can be checked, and cycles among them.

use std::collections::BTreeMap;

use crate::syntax::ast::{Body, Expr, Item, Placed};
use crate::syntax::{Diagnostic, Diagnostics};

/// The items that `item` names.
pub(super) fn uses(item: &Item, names: &BTreeMap<String, usize>) -> Vec<Placed<usize>> {
    let Some(Body::Expr(body)) = &item.body else { return Vec::new() };
    let (mut used, mut pending) = (Vec::new(), vec![body]);
    while let Some(expr) = pending.pop() {
        if let Expr::Name(name) = &expr.value {
            used.extend(names.get(name).map(|&value| Placed { value, place: expr.place }));
        }
        pending.extend(expr.value.operands().into_iter().rev());
    }
    used
}

/// Every item, after those that it uses. A chain of items can be long, so this does not recurse.
pub(super) fn users_last(
    items: &[Item],
    uses: &[Vec<Placed<usize>>],
    found: &mut Diagnostics,
) -> Vec<usize> {
    let (mut order, mut begun) = (Vec::new(), vec![false; items.len()]);
    let mut on_path = begun.clone();
    for root in 0..items.len() {
        let mut path = Vec::new();
        let mut next = Some(root);
        loop {
            if let Some(item) = next.take().filter(|&item| !begun[item]) {
                (begun[item], on_path[item]) = (true, true);
                path.push((item, uses[item].iter()));
            }
            let Some((item, remaining)) = path.last_mut() else { break };
            match remaining.next() {
                Some(used) if on_path[used.value] => {
                    let cycle =
                        path.iter().map(|step| step.0).skip_while(|&item| item != used.value);
                    let name = |item: usize| items[item].header.name.value.as_str();
                    let mut names: Vec<_> = cycle.chain([used.value]).map(name).collect();
                    if names.len() > 8 {
                        names.splice(4..names.len() - 3, [".."]);
                    }
                    let message = format!("these definitions form a cycle: {}", names.join(" -> "));
                    found.push(Diagnostic::error(used.place, message));
                }
                Some(used) => next = Some(used.value),
                None => {
                    on_path[*item] = false;
                    order.push(*item);
                    path.pop();
                }
            }
        }
    }
    order
}
