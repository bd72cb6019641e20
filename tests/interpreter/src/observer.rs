//! What the tests see of a run.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use revpeb_codegen::__private::Given;
use revpeb_interpreter::Observer;
use revpeb_testkit::rust;

/// A run that enters more blocks is taken to hang.
const MOST_BLOCKS: u64 = 20_000_000;

/// It takes every way in turn, and stands in for the functions that random items call.
#[derive(Default)]
pub(crate) struct Watcher {
    blocks: AtomicU64,
    /// The bytes that kernels have read.
    passed: AtomicU64,
    /// What its choices start from.
    seed: AtomicU64,
    pub(crate) window: usize,
    /// Whether a function has got more than a window from an earlier stage. Here that is no error.
    has_overflowed: AtomicBool,
}

impl Watcher {
    pub(crate) fn new(window: usize) -> Self {
        Self { window, ..Self::default() }
    }

    /// Readies it for a run.
    pub(crate) fn restart(&self, seed: u64) {
        self.seed.store(seed, Relaxed);
        self.blocks.store(0, Relaxed);
        self.passed.store(0, Relaxed);
    }

    /// The blocks that the run has entered, and the letters that its kernels have read.
    pub(crate) fn work(&self) -> u64 {
        self.blocks.load(Relaxed) + self.passed.load(Relaxed)
    }

    /// In any run so far.
    pub(crate) fn has_overflowed(&self) -> bool {
        self.has_overflowed.load(Relaxed)
    }
}

impl Observer for Watcher {
    fn enter(&self) {
        assert!(self.blocks.fetch_add(1, Relaxed) < MOST_BLOCKS, "the program hangs");
    }

    fn pass(&self, bytes: usize) {
        self.passed.fetch_add(bytes as u64, Relaxed);
    }

    fn pick(&self, count: usize) -> usize {
        let mixed = (self.seed.load(Relaxed) + self.blocks.load(Relaxed))
            .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed >> 40) as usize % count
    }

    fn call(&self, name: &str, input: &[u8], is_buffered: bool, more: &[Given]) -> Option<Vec<u8>> {
        self.has_overflowed.fetch_or(is_buffered && input.len() > self.window, Relaxed);
        rust::call(name, input, more)
    }
}
