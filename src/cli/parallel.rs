//! Works through a stream on several threads, and gives the results in order, in bounded memory.
//!
//! A thread that takes a batch of items also queues the channel on which it will answer. The reader
//! drains those channels one after another, so nothing is sorted and the first batch can stream.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use cil_host::{clock, threads};

use crate::{Diagnostic, Result};

const LARGEST_BATCH: usize = 256;
/// Batches grow until they take this long, so that handing them over costs next to nothing.
const BATCH_TIME: Duration = Duration::from_millis(2);
/// How many batches each thread may be ahead of the reader.
const LEAD: usize = 32;
const MESSAGES_AT_ONCE: usize = 512;

/// Where a thread puts its results.
pub(super) struct Outbox<M> {
    messages: Vec<M>,
    sender: SyncSender<Vec<M>>,
    is_open: bool,
}

impl<M> Outbox<M> {
    pub fn push(&mut self, message: M) {
        self.messages.push(message);
        if self.messages.len() >= MESSAGES_AT_ONCE {
            self.send();
        }
    }

    /// Whether anyone still reads.
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    fn send(&mut self) {
        self.is_open = self.sender.send(std::mem::take(&mut self.messages)).is_ok();
    }
}

/// Runs a worker on each of `items`, and passes what it sends to `read`, in the order of the items.
/// The lower bound of the items' size hint must be how many can be taken without waiting.
pub(super) fn in_order<T, M, W>(
    jobs: usize,
    items: impl Iterator<Item = T> + Send + 'static,
    new_worker: impl Fn() -> W,
    mut read: impl FnMut(Vec<M>) -> Result<()>,
) -> Result<()>
where
    M: Send + 'static,
    W: FnMut(T, &mut Outbox<M>) + Send + 'static,
{
    let jobs = jobs.min(items.size_hint().1.unwrap_or(usize::MAX));
    let (queue, answers) = sync_channel(jobs * LEAD);
    let shared = Arc::new(Mutex::new((items.fuse(), queue)));
    let mut running = Vec::new();
    for _ in 0..jobs {
        let (shared, worker) = (shared.clone(), new_worker());
        let thread = threads::spawn(move || work(&shared, worker));
        running
            .push(thread.map_err(|error| Diagnostic::error(format!("cannot start {jobs} jobs: {error}")))?);
    }
    drop(shared);
    // After an error the threads are left to end by themselves: one may be waiting for input.
    answers.into_iter().flatten().try_for_each(&mut read)?;
    for thread in running {
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    }
    Ok(())
}

type Queue<M> = SyncSender<Receiver<Vec<M>>>;

fn work<T, M>(
    shared: &Mutex<(impl Iterator<Item = T>, Queue<M>)>,
    mut worker: impl FnMut(T, &mut Outbox<M>),
) {
    let mut size = 1;
    while let Some((batch, mut outbox)) = take(shared, size) {
        let start = clock::now();
        batch.into_iter().for_each(|item| worker(item, &mut outbox));
        size = if clock::since(start) < BATCH_TIME { size * 2 } else { size / 2 }.clamp(1, LARGEST_BATCH);
        outbox.send();
    }
}

fn take<T, M>(
    shared: &Mutex<(impl Iterator<Item = T>, Queue<M>)>,
    size: usize,
) -> Option<(Vec<T>, Outbox<M>)> {
    let (items, queue) = &mut *shared.lock().ok()?;
    let mut batch = vec![items.next()?];
    let ready = items.size_hint().0;
    batch.extend(items.take(ready.min(size - 1)));
    let (sender, receiver) = sync_channel(1);
    queue.send(receiver).ok()?;
    Some((batch, Outbox { messages: Vec::new(), sender, is_open: true }))
}
