//! `att` and `json`.

use std::path::Path;

use super::expr::BodyChecker;
use crate::alphabet::Alphabet;
use crate::exchange::{att, json_read};
use crate::machine::Machine;
use crate::syntax::Diagnostic;
use crate::syntax::ast::{Format, Placed};
use crate::syntax::source::{Unreadable, read_text};

impl BodyChecker<'_, '_> {
    /// The machine in a file. If the format has no alphabets, it gets `alphabet`.
    pub(super) fn file(
        &mut self,
        format: Format,
        name: &Placed<String>,
        alphabet: Alphabet,
    ) -> Option<Machine> {
        let path = self.outer.sources.folder_of(name.place).join(&name.value);
        if !self.outer.sources.files.contains(&path) {
            self.outer.sources.files.push(path.clone());
        }
        let within = |cause| format!("in `{}`, {cause}", name.value);
        let read = text_of(&path).and_then(|text| match format {
            Format::Att => att::read(&text, alphabet),
            Format::Json => json_read::read(&text).map(|machine| (machine, None)),
        });
        let (machine, warning) = self.keep(read.map_err(|cause| {
            Diagnostic::error(name.place, format!("cannot read `{}`: {cause}", name.value))
        }))?;
        if let Some(warning) = warning {
            self.outer.found.push(Diagnostic::warning(name.place, within(warning)));
        }
        self.construct(|limit| {
            limit.check("the file", machine.states().len(), machine.all_transitions().count())
        })?;
        Some(machine)
    }
}

fn text_of(path: &Path) -> Result<String, String> {
    read_text(path).map_err(|fault| match fault {
        Unreadable::Io(error) => error.to_string(),
        Unreadable::Encoding(valid) => {
            format!(
                "line {}: the text is not in a Unicode encoding; save the file as UTF-8",
                valid.matches('\n').count() + 1
            )
        }
    })
}
