//! Ends the process when work outlasts `--timeout` where it cannot look at the clock: while it waits
//! for input or for a shell, or is inside one operation on huge integers.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;
use std::{process, thread};

use super::{Status, console};
use crate::Exceeded;

/// How long work has to stop by itself, which keeps its output.
const GRACE: Duration = Duration::from_secs(2);

/// Watches until it is dropped.
pub(super) struct Watchdog {
    _leash: Sender<()>,
}

impl Watchdog {
    /// Allows the time `limit` to each of so many pieces of work.
    pub fn new(limit: Option<Duration>, pieces: usize) -> Self {
        let (leash, dropped) = mpsc::channel();
        if let Some(limit) = limit {
            thread::spawn(move || {
                let all = limit.saturating_mul(pieces as u32).saturating_add(GRACE);
                if dropped.recv_timeout(all) == Err(RecvTimeoutError::Timeout) {
                    console::report_error(&Exceeded::Time(limit).into());
                    process::exit(Status::Error as i32);
                }
            });
        }
        Self { _leash: leash }
    }
}
