//! Finding the item that a command is about.

use std::path::{Path, PathBuf};

use revpeb_codegen::__private::{CheckedItem, Description, suggestion};

use crate::failure::Failure;

/// The arguments that name one item.
#[derive(clap::Args)]
pub(crate) struct Choice {
    /// The description
    pub(crate) file: PathBuf,
    /// The item; needed unless FILE has one `pub` item
    #[arg(long, value_name = "M")]
    pub(crate) machine: Option<String>,
}

pub(crate) fn load(file: &Path) -> Result<Description, Failure> {
    let description = Description::from_file(file);
    description.result()?;
    Ok(description)
}

/// The item called `name`; or else the only item, or the only `pub` one.
pub(crate) fn choose<'a>(
    description: &'a Description,
    name: Option<&str>,
) -> Result<CheckedItem<'a>, Failure> {
    let names: Vec<_> = description.items().map(CheckedItem::name).collect();
    let is_wanted = |item: &CheckedItem<'_>| {
        name.map_or(item.is_public() || names.len() == 1, |name| item.name() == name)
    };
    match (&description.items().filter(is_wanted).collect::<Vec<_>>()[..], name) {
        ([item], _) => Ok(*item),
        (_, Some(name)) => {
            Err(Failure::call(format!("there is no item `{name}`{}", suggestion(name, names))))
        }
        (_, None) if names.is_empty() => Err(Failure::call("the description has no items")),
        (_, None) => {
            Err(Failure::call(format!("choose an item with --machine: {}", names.join(", "))))
        }
    }
}

/// Fails if writing to `output` would destroy a file that was read.
pub(crate) fn protect(description: &Description, output: &Path) -> Result<(), Failure> {
    if description
        .files()
        .iter()
        .any(|source| source.canonicalize().ok() == output.canonicalize().ok())
    {
        return Err(Failure::call(format!(
            "`{}` is a part of the description; write to another file",
            output.display()
        )));
    }
    Ok(())
}
