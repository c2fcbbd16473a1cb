//! Works on many items at once, and hands their messages over in the order of the items.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::{panic, thread};

use crate::failure::Failure;

/// How many messages an item may send before it has to wait for its turn.
const MESSAGES_AHEAD: usize = 32;

/// How many items may wait for their turn, for each thread. Together with `MESSAGES_AHEAD`, this bounds the
/// memory.
const ITEMS_AHEAD: usize = 8;

/// Runs `work` for each item on all cores, and `take` for each message on this thread.
///
/// When `take` fails, the threads are left to end by themselves: one may be blocked on a read.
pub fn for_each<T: Send + 'static, M: Send + 'static>(
    items: Vec<T>,
    work: impl Fn(T, &SyncSender<M>) + Send + Sync + 'static,
    take: impl FnMut(M) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let threads = thread::available_parallelism().map_or(1, usize::from).min(items.len());
    let (turns, in_order) = sync_channel(threads * ITEMS_AHEAD);
    let shared = Arc::new((Mutex::new(items.into_iter()), work));
    let start = |_| {
        let (shared, turns) = (Arc::clone(&shared), turns.clone());
        thread::Builder::new().spawn(move || {
            let (items, work) = &*shared;
            // Taking an item and queueing its channel under one lock is what keeps the order.
            let next = || {
                let mut items = items.lock().ok()?;
                let (item, (sender, receiver)) = (items.next()?, sync_channel(MESSAGES_AHEAD));
                turns.send(receiver).ok().map(|()| (item, sender))
            };
            while let Some((item, sender)) = next() {
                work(item, &sender);
            }
        })
    };
    let workers: Result<Vec<_>, _> = (0..threads).map(start).collect();
    let workers = workers.map_err(|error| Failure::io("start", "a thread", &error))?;
    drop(turns);
    in_order.into_iter().flatten().try_for_each(take)?;
    for worker in workers {
        worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
    }
    Ok(())
}
