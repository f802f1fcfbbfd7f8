//! Work without the interpreter's lock that Ctrl-C still stops.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use cil_lang::{Error, Limits, Poll};
use pyo3::prelude::*;

use crate::reports::OrRaise;

/// How often work takes the interpreter's lock to let it handle signals.
const INTERVAL: Duration = Duration::from_millis(50);

/// A panic has already become a Python exception, so its poison says nothing new.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Stops one piece of work at a time, and keeps the Python exception that stopped it.
pub struct Watch {
    cancel: Arc<AtomicBool>,
    cause: Mutex<Option<PyErr>>,
    last_look: Mutex<Option<Instant>>,
}

impl Watch {
    pub fn new() -> Arc<Self> {
        Arc::new(Self { cancel: Arc::default(), cause: Mutex::default(), last_look: Mutex::default() })
    }

    /// The limits under which work on the calling thread heeds signals.
    pub fn limits(self: &Arc<Self>, limits: &Limits) -> Limits {
        let watch = Arc::clone(self);
        let poll = Poll(Arc::new(move || {
            let mut last_look = lock(&watch.last_look);
            if last_look.get_or_insert_with(Instant::now).elapsed() >= INTERVAL {
                watch.look();
                *last_look = Some(Instant::now());
            }
        }));
        Limits { cancel: Some(Arc::clone(&self.cancel)), poll: Some(poll), ..limits.clone() }
    }

    fn look(&self) {
        if let Some(Err(error)) = Python::try_attach(|py| py.check_signals()) {
            self.stop(error);
        }
    }

    pub fn stop(&self, cause: PyErr) {
        *lock(&self.cause) = Some(cause);
        self.cancel.store(true, Ordering::Relaxed);
    }

    /// Runs work whose limits are from [`Self::limits`].
    pub fn run<T: Send, E: Into<Error> + Send>(
        &self,
        py: Python,
        work: impl FnOnce() -> Result<T, E> + Send,
    ) -> PyResult<T> {
        let outcome = py.detach(work);
        self.cancel.store(false, Ordering::Relaxed);
        let cause = lock(&self.cause).take();
        cause.map_or_else(|| outcome.or_raise(py), Err)
    }
}

/// Does each of `count` tasks on one of `jobs` threads, and gives the results in order. After a task fails
/// no more are started, and the error is that of the first in order, with its position.
pub fn in_parallel<T: Send, E: Send, W: FnMut(usize) -> Result<T, E>>(
    py: Python,
    (count, jobs): (usize, usize),
    limits: &Limits,
    new_worker: impl Fn(Limits) -> W + Sync,
) -> PyResult<Result<Vec<T>, (usize, E)>> {
    let (watch, next) = (Watch::new(), AtomicUsize::new(0));
    let work = || {
        let mut worker = new_worker(Limits { cancel: Some(Arc::clone(&watch.cancel)), ..limits.clone() });
        let claim = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&task| task < count);
        let tasks = std::iter::from_fn(claim).take_while(|_| !watch.cancel.load(Ordering::Relaxed));
        tasks.map(|task| (task, worker(task).inspect_err(|_| next.store(count, Ordering::Relaxed)))).collect()
    };
    let mut results: Vec<(usize, Result<T, E>)> = watch.run(py, || {
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel::<Vec<_>>();
            for sender in vec![sender; jobs.min(count)] {
                thread::Builder::new().spawn_scoped(scope, move || _ = sender.send(work()))?;
            }
            let mut results = Vec::with_capacity(count);
            loop {
                match receiver.recv_timeout(INTERVAL) {
                    Ok(some) => results.extend(some),
                    Err(RecvTimeoutError::Timeout) => watch.look(),
                    Err(RecvTimeoutError::Disconnected) => return Ok::<_, std::io::Error>(results),
                }
            }
        })
    })?;
    results.sort_by_key(|result| result.0);
    Ok(results.into_iter().map(|(task, result)| result.map_err(|error| (task, error))).collect())
}
