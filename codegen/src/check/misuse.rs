//! What to say of a name that cannot stand where it does.

use super::built_ins::{self, BUILT_INS};
use super::expr::BodyChecker;
use crate::syntax::CALLS;
use crate::syntax::suggestion;

impl BodyChecker<'_, '_> {
    /// For a name with brackets after it, other than a built-in that takes them.
    pub(super) fn misapplied(&self, name: &str) -> String {
        let kind = if self.groups.iter().any(|group| group.name == name) {
            return format!("`{name}` is a group, and takes no arguments");
        } else if self.outer.names.contains_key(name) {
            "an item"
        } else if built_ins::definition(name).is_some() {
            "a built-in"
        } else {
            return self.unknown(name);
        };
        format!("`{name}` is {kind} that takes no arguments; apply it as in `f >> {name}`")
    }

    /// For a name that is no group, no item, and none of the [`BUILT_INS`].
    pub(super) fn unknown(&self, name: &str) -> String {
        if let Some(call) = CALLS.iter().find(|call| call.name == name) {
            return format!("`{name}` takes arguments: {}", call.usage());
        }
        let hint = match name {
            _ if self.outer.regexes.has(name) => {
                return format!(
                    "`{name}` is a regex item, not an expression; use it in a regex, as in `replace {{ \"(?&{name})\" => .. }}`"
                );
            }
            "bare" => {
                return format!(
                    "`{name}` is a piece for one letter, not an expression; \
                     write `map {{ c => {name}(c) }}`"
                );
            }
            _ => {
                let others = self.outer.names.iter().filter(|item| *item.1 != self.index);
                let groups = self.groups.iter().map(|group| &group.name);
                let known = others.map(|item| item.0).chain(groups).map(String::as_str);
                let built_ins = BUILT_INS.iter().map(|built_in| built_in.0);
                suggestion(name, known.chain(built_ins).chain(CALLS.iter().map(|call| call.name)))
            }
        };
        let kinds = if self.groups.is_empty() { "item" } else { "group, item" };
        format!("there is no {kinds} or built-in `{name}`{hint}")
    }
}
