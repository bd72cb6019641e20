//! What to say of a name that cannot stand where it does.

use super::expr::BodyChecker;
use crate::syntax::CALLS;
use crate::syntax::suggestion;

/// The built-ins that take no arguments.
const BUILT_INS: [&str; 8] = [
    "input",
    "reject",
    "reverse",
    "square",
    "ascii_upper",
    "ascii_lower",
    "uppercase",
    "lowercase",
];

impl BodyChecker<'_, '_> {
    /// For a name with brackets after it, other than a built-in that takes them.
    pub(super) fn misapplied(&self, name: &str) -> String {
        let kind = if self.groups.iter().any(|group| group.name == name) {
            return format!("`{name}` is a group, and takes no arguments");
        } else if self.outer.names.contains_key(name) {
            "an item"
        } else if BUILT_INS.contains(&name) {
            "a built-in"
        } else {
            return self.unknown(name);
        };
        format!("`{name}` is {kind} that takes no arguments; apply it as in `f >> {name}`")
    }

    /// For a name that is no group, no item, and none of the [`BUILT_INS`].
    pub(super) fn unknown(&self, name: &str) -> String {
        if let Some((_, usage)) = CALLS.iter().find(|call| call.0 == name) {
            return format!("`{name}` takes arguments: `{usage}`");
        }
        let hint = match name {
            "hex" | "HEX" | "bare" => {
                return format!(
                    "`{name}` is a piece for one letter, not an expression; \
                     write `map {{ c => {name}(c) }}`"
                );
            }
            "split" => "; did you mean `each`?".to_owned(),
            _ => {
                let others = self.outer.names.iter().filter(|item| *item.1 != self.index);
                let groups = self.groups.iter().map(|group| &group.name);
                let known = others.map(|item| item.0).chain(groups).map(String::as_str);
                suggestion(name, known.chain(BUILT_INS).chain(CALLS.map(|call| call.0)))
            }
        };
        let kinds = if self.groups.is_empty() { "item" } else { "group, item" };
        format!("there is no {kinds} or built-in `{name}`{hint}")
    }
}
