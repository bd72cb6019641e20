//! Hints for the optimiser.

/// Marks the branch that calls it as rare, as `core::hint::cold_path` does from Rust 1.95 on.
#[cold]
#[inline(always)]
pub(crate) fn cold_path() {}

/// The same for generic code, where rustc would apply that hint before it knows which branches remain.
#[cold]
#[inline(never)]
pub(super) fn rarely<T>(work: impl FnOnce() -> T) -> T {
    work()
}
