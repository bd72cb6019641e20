//! The error of a build.

use std::fmt;

/// Everything that was wrong with the descriptions, each fault with its file, line and column.
///
/// It debug-prints as it displays, so a build script can return it from `main`.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(String);

impl Error {
    pub(crate) fn new(report: impl Into<String>) -> Self {
        Self(report.into())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // On a line of its own, after the "Error: " that `main` prints.
        write!(f, "\n{}", self.0)
    }
}

impl std::error::Error for Error {}
