//! Remembering that a table was found sound.

#[cfg(target_has_atomic = "ptr")]
use core::sync::atomic::{AtomicUsize, Ordering};

/// Without atomics nothing can be shared, so each step checks its own cell. Some such targets can load and
/// store atomically, but stable Rust does not tell which.
pub(super) const CAN_REMEMBER: bool = cfg!(target_has_atomic = "ptr");

/// The address of a table that was found sound. A check in a constant would take seconds for a large table,
/// so the first use does it. This is apart from the table, which the optimiser then sees as constant.
#[derive(Default)]
pub struct Checked {
    #[cfg(target_has_atomic = "ptr")]
    address: AtomicUsize,
}

impl Checked {
    /// No table yet.
    pub const fn new() -> Self {
        Self {
            #[cfg(target_has_atomic = "ptr")]
            address: AtomicUsize::new(0),
        }
    }
}

#[cfg(target_has_atomic = "ptr")]
impl Checked {
    #[inline]
    pub(super) fn holds<T>(&self, table: &'static T) -> bool {
        self.address.load(Ordering::Relaxed) == core::ptr::from_ref(table).addr()
    }

    pub(super) fn remember<T>(&self, table: &'static T) {
        self.address.store(core::ptr::from_ref(table).addr(), Ordering::Relaxed);
    }
}

#[cfg(not(target_has_atomic = "ptr"))]
impl Checked {
    pub(super) fn holds<T>(&self, _: &'static T) -> bool {
        false
    }

    pub(super) fn remember<T>(&self, _: &'static T) {}
}
