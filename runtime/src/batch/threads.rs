//! Hands chunks to a pool, while the calling thread reads and writes.

use std::collections::VecDeque;
use std::sync::mpsc;
use std::vec;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::source::CHUNK;
use super::{Chunk, Error, Order, Source};

/// Each chunk may take about 2.3 MB, and all of them must stay under 64 MB.
const MOST_CHUNKS: usize = 22;
const MOST_THREADS: usize = 16;

/// A pool of the batch's own: the caller waits for it, which in a shared pool could be a deadlock.
pub(super) fn pool(threads: usize) -> Option<ThreadPool> {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let threads = if threads == 0 { cores() } else { threads }.min(MOST_THREADS);
    (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build().ok())?
}

pub(super) fn pump(
    pool: &ThreadPool,
    source: &mut Source<'_>,
    order: &mut Order<'_>,
    spare: Chunk,
) -> Result<(), Error> {
    let most = (4 * pool.current_num_threads()).min(MOST_CHUNKS);
    let (work, on_error) = (order.work, order.on_error);
    pool.in_place_scope_fifo(|scope| {
        let (mut spares, mut pending) = (vec![spare], VecDeque::new());
        loop {
            let mut chunk = spares.pop().unwrap_or_default();
            if !source.fill(&mut chunk)? {
                return Ok(());
            }
            // A long line is done alone, so that no two are in memory at once.
            let must_drain = source.may_wait() || source.is_done() || chunk.input.len() > 2 * CHUNK;
            let (sender, receiver) = mpsc::sync_channel(1);
            pending.push_back(receiver);
            scope.spawn_fifo(move |_| {
                work(&mut chunk, on_error);
                // Nobody listens after an error.
                _ = sender.send(chunk);
            });
            while (must_drain || pending.len() >= most)
                && let Some(oldest) = pending.pop_front()
            {
                // If the worker has panicked, the scope passes that on.
                let Ok(mut chunk) = oldest.recv() else { return Ok(()) };
                order.write(&mut chunk)?;
                spares.push(chunk);
            }
            if must_drain {
                order.flush()?;
            }
        }
    })
}
