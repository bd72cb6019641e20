//! `att` and `json`.

use std::path::Path;
use std::rc::Rc;

use super::check_width;
use super::expr::{BodyChecker, Context};
use crate::alphabet::Alphabet;
use crate::exchange::{att, json_read};
use crate::expr::Expr;
use crate::machine::Machine;
use crate::syntax::ast::{Format, Placed};
use crate::syntax::read::{NOT_UNICODE, Unreadable, read_text};
use crate::syntax::{Diagnostic, Place};

impl BodyChecker<'_, '_> {
    pub(super) fn file(
        &mut self,
        format: Format,
        name: &Placed<String>,
        place: Place,
        context: &Context,
    ) -> Option<Rc<Expr>> {
        let machine = self.machine_in(format, name, context.alphabet)?;
        if let Some(conflict) = machine.forward_conflict() {
            let message = format!(
                "this machine is nondeterministic, so it needs `uniformize(..)` around it: two transitions are enabled {conflict}"
            );
            return self.fail(place, message);
        }
        self.reading(Expr::leaf(machine), context, place)
    }

    /// The machine in a file. If the format has no alphabets, it gets `alphabet`.
    pub(super) fn machine_in(
        &mut self,
        format: Format,
        name: &Placed<String>,
        alphabet: Alphabet,
    ) -> Option<Machine> {
        let path = self.outer.sources.folder_of(name.place).join(&name.value);
        if !self.outer.sources.files.contains(&path) {
            self.outer.sources.files.push(path.clone());
        }
        let unreadable =
            |cause| Diagnostic::error(name.place, format!("cannot read `{}`: {cause}", name.value));
        let text = self.keep(text_of(&path, name.place).map_err(unreadable))?;
        let machine = match format {
            Format::Json => self.keep(json_read::read(&text).map_err(unreadable))?,
            Format::Fst { cascade } => {
                let form = if cascade { "a cascade" } else { "`fst`" };
                return self.fail(name.place, format!("{form} cannot be built yet; use `att`"));
            }
            Format::Att => {
                let lines = self.keep(att::read(&text, alphabet).map_err(unreadable))?;
                if let Some(warning) = &lines.warning {
                    let message = format!("in `{}`, {warning}", name.value);
                    self.outer.found.push(Diagnostic::warning(name.place, message));
                }
                self.construct(|limit| att::machine(&lines, limit))?
            }
        };
        let widest = machine.states().map(|state| machine.transitions(state).len()).max();
        self.keep(check_width(widest.unwrap_or(0), "transitions from one state", name.place))?;
        self.construct(|limit| {
            limit.check("the file", machine.states().len(), machine.all_transitions().count())
        })?;
        Some(machine)
    }
}

fn text_of(path: &Path, named_at: Place) -> Result<String, String> {
    read_text(path, named_at).map_err(|fault| match fault {
        Unreadable::Io(error) => error.to_string(),
        Unreadable::Encoding(valid) => {
            format!("line {}: {NOT_UNICODE}", valid.matches('\n').count() + 1)
        }
    })
}
