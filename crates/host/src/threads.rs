//! Starting threads. A platform may have none to give, so starting one can fail, and callers must go on without it
//! or report that.

use std::io;
use std::num::NonZero;
use std::thread::{self, Builder, JoinHandle, Scope, ScopedJoinHandle};

/// How many threads can usefully run at once; at least 1.
pub fn available() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

/// Runs a function on a new thread.
pub fn spawn<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> io::Result<JoinHandle<T>> {
    Builder::new().spawn(work)
}

/// Runs a function on a new thread that may borrow from outside a [`thread::scope`].
pub fn spawn_scoped<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> io::Result<ScopedJoinHandle<'scope, T>> {
    Builder::new().spawn_scoped(scope, work)
}
