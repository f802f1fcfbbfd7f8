//! Lets Ctrl-C stop a parse or a query.
//!
//! Long work runs without the interpreter's lock, so that other Python threads go on. But Python handles a
//! signal only while the lock is held. So the work's [`Limits`] have it take the lock for a moment every so
//! often, and cancel it if a handler has raised an exception. That exception is then raised from the call
//! that started the work.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use cil_host::clock::{self, Instant};
use cil_host::threads;
use cil_lang::{Error, Exceeded, Limits, Poll};
use pyo3::prelude::*;

use crate::values::reports::OrRaise;

/// How often work takes the interpreter's lock to let it handle signals.
const INTERVAL: Duration = Duration::from_millis(50);

/// A panic has already become a Python exception, so its poison says nothing new.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Stops one piece of work at a time, and keeps the Python exception that stopped it.
#[derive(Default)]
pub struct Interrupter {
    cancel: Arc<AtomicBool>,
    cause: Mutex<Option<PyErr>>,
    last_look: Mutex<Option<Instant>>,
    /// When work under [`Self::run_for`] must stop.
    deadline: Mutex<Option<Instant>>,
}

impl Interrupter {
    pub fn new() -> Arc<Self> {
        Arc::default()
    }

    /// The limits under which work on the calling thread heeds signals.
    pub fn limits(self: &Arc<Self>, limits: &Limits) -> Limits {
        // A grammar keeps the limits that it was loaded with, and they must not take later signals.
        let this = Arc::downgrade(self);
        let poll = Poll(Arc::new(move || this.upgrade().iter().for_each(|this| this.poll())));
        Limits { cancel: Some(Arc::clone(&self.cancel)), poll: Some(poll), ..limits.clone() }
    }

    fn poll(&self) {
        let (now, mut last_look) = (clock::now(), lock(&self.last_look));
        if lock(&self.deadline).is_some_and(|deadline| now >= deadline) {
            self.cancel.store(true, Ordering::Relaxed);
        }
        if now - *last_look.get_or_insert(now) >= INTERVAL {
            self.look();
            *last_look = Some(clock::now());
        }
    }

    /// Lets Python handle its signals, and stops the work if a handler raises an exception.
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

    /// Runs one of several pieces of work that share a time limit. `spent` adds up the time that they take, so
    /// the time that Python takes between them does not count.
    pub fn run_for<T: Send>(
        &self,
        py: Python,
        (limit, spent): (Option<Duration>, &mut Duration),
        work: impl FnOnce() -> Result<T, Exceeded> + Send,
    ) -> PyResult<T> {
        let Some(limit) = limit else { return self.run(py, work) };
        self.run(py, || {
            let start = clock::now();
            *lock(&self.deadline) = start.checked_add(limit.saturating_sub(*spent));
            let outcome = work();
            *spent += clock::since(start);
            if *spent >= limit { Err(Exceeded::Time(limit)) } else { outcome }
        })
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
    let (interrupter, next) = (Interrupter::new(), AtomicUsize::new(0));
    let work = || {
        let mut worker =
            new_worker(Limits { cancel: Some(Arc::clone(&interrupter.cancel)), ..limits.clone() });
        let claim = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&task| task < count);
        let tasks = std::iter::from_fn(claim).take_while(|_| !interrupter.cancel.load(Ordering::Relaxed));
        tasks.map(|task| (task, worker(task).inspect_err(|_| next.store(count, Ordering::Relaxed)))).collect()
    };
    let mut results: Vec<(usize, Result<T, E>)> = interrupter.run(py, || {
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel::<Vec<_>>();
            for sender in vec![sender; jobs.min(count)] {
                threads::spawn_scoped(scope, move || _ = sender.send(work()))?;
            }
            let mut results = Vec::with_capacity(count);
            loop {
                match receiver.recv_timeout(INTERVAL) {
                    Ok(some) => results.extend(some),
                    Err(RecvTimeoutError::Timeout) => interrupter.look(),
                    Err(RecvTimeoutError::Disconnected) => return Ok::<_, std::io::Error>(results),
                }
            }
        })
    })?;
    results.sort_by_key(|result| result.0);
    Ok(results.into_iter().map(|(task, result)| result.map_err(|error| (task, error))).collect())
}
