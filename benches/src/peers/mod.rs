//! What generated code races against. The idiomatic versions define the workloads.

pub(crate) mod crates;
pub(crate) mod idiomatic;
pub(crate) mod tuned;
