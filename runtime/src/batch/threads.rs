//! Hands chunks to a pool, while the calling thread reads and writes.

use std::collections::VecDeque;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver};
use std::{thread, vec};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::chunk::CHUNK;
use super::{Chunk, Error, Order, Source};

/// Each chunk may take about 2.3 MB, and all of them must stay under 64 MB.
const MOST_CHUNKS: usize = 22;
const MOST_THREADS: usize = 16;

/// A pool of the batch's own: the caller waits for it, which in a shared pool could be a deadlock.
pub(super) fn pool(threads: usize) -> Option<ThreadPool> {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    let threads = if threads == 0 { cores() } else { threads }.min(MOST_THREADS);
    (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build().ok())?
}

/// The chunks that the pool has been given, oldest first.
///
/// The caller waits for them on channels. In a scope of rayon's, a caller that is itself a worker
/// would run other jobs of its own pool meanwhile, and they may want a lock that it holds.
#[derive(Default)]
struct Pending(VecDeque<Receiver<thread::Result<Chunk>>>);

impl Pending {
    fn push(&mut self, pool: &ThreadPool, mut chunk: Chunk, order: &Order<'_>) {
        let (work, on_error) = (order.work, order.on_error);
        let (sender, receiver) = mpsc::sync_channel(1);
        self.0.push_back(receiver);
        pool.spawn_fifo(move || {
            let done = panic::catch_unwind(AssertUnwindSafe(|| work(&mut chunk, on_error)));
            _ = sender.send(done.map(|()| chunk));
        });
    }

    /// Waits for the oldest chunk, and passes on a panic of its worker.
    fn pop(&mut self) -> Option<Chunk> {
        let done = self.0.pop_front()?.recv().ok()?;
        Some(done.unwrap_or_else(|payload| panic::resume_unwind(payload)))
    }
}

/// No work outlasts the batch, even after an error.
impl Drop for Pending {
    fn drop(&mut self) {
        self.0.iter().for_each(|receiver| _ = receiver.recv());
    }
}

pub(super) fn pump(
    pool: &ThreadPool,
    source: &mut Source<'_>,
    order: &mut Order<'_>,
    spare: Chunk,
) -> Result<(), Error> {
    let most = (4 * pool.current_num_threads()).min(MOST_CHUNKS);
    let (mut spares, mut pending) = (vec![spare], Pending::default());
    loop {
        let mut chunk = spares.pop().unwrap_or_default();
        if !source.fill(&mut chunk, order.counts().lines)? {
            return Ok(());
        }
        // A long line is done alone, so that no two are in memory at once.
        let must_drain = source.may_wait() || source.is_done() || chunk.input.len() > 2 * CHUNK;
        pending.push(pool, chunk, order);
        while (must_drain || pending.0.len() >= most)
            && let Some(mut chunk) = pending.pop()
        {
            order.write(&mut chunk)?;
            spares.push(chunk);
        }
        if must_drain {
            order.flush()?;
        }
    }
}
