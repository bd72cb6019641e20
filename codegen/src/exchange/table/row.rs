//! What each format of a table gives.

pub(crate) struct Row {
    pub(crate) line: usize,
    pub(crate) key: String,
    pub(crate) value: String,
}

/// A line, and what is or may be wrong there.
pub(super) type Fault = (usize, String);
