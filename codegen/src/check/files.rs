//! Reading a file that an expression names.

use super::checker::BodyChecker;
use crate::syntax::ast::Placed;
use crate::syntax::{Diagnostic, Place};
use crate::syntax::{NOT_UNICODE, Unreadable};
use std::path::Path;

fn cause(fault: Unreadable) -> String {
    match fault {
        Unreadable::Io(error) => error.to_string(),
        Unreadable::Encoding(valid) => {
            format!("line {}: {NOT_UNICODE}", valid.matches('\n').count() + 1)
        }
    }
}

impl BodyChecker<'_, '_> {
    /// What `parse` makes of the text that `load` gives for a file. The file is watched for changes.
    pub(super) fn read<Text, T>(
        &mut self,
        name: &Placed<String>,
        load: fn(&Path, Place) -> Result<Text, Unreadable>,
        parse: impl FnOnce(&Text, &Path) -> Result<T, String>,
    ) -> Option<T> {
        let path = self.outer.sources.folder_of(name.place).join(&name.value);
        if !self.outer.sources.files.contains(&path) {
            self.outer.sources.files.push(path.clone());
        }
        let unreadable =
            |cause| Diagnostic::error(name.place, format!("cannot read `{}`: {cause}", name.value));
        self.keep(
            load(&path, name.place)
                .map_err(cause)
                .and_then(|text| parse(&text, &path))
                .map_err(unreadable),
        )
    }

    pub(super) fn warn_of_file(&mut self, name: &Placed<String>, warning: &str) {
        let message = format!("in `{}`, {warning}", name.value);
        self.outer.found.push(Diagnostic::warning(name.place, message));
    }
}
