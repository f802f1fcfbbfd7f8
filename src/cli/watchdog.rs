//! The last resort of `--timeout`: a thread that ends the process.
//!
//! Work looks at the clock often and stops by itself. It cannot while it waits for input that does not come,
//! or while it is inside one operation on huge integers. The watchdog ends such work a little after its time
//! is up.

use std::process;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use cil_host::threads;

use super::{Status, console};
use crate::Exceeded;

/// How long work has to stop by itself, which keeps its output.
const GRACE: Duration = Duration::from_secs(2);

/// Watches until it is dropped.
pub(super) struct Watchdog {
    /// The watching thread waits on this channel, and so learns when it is dropped.
    _sender: Sender<()>,
}

impl Watchdog {
    /// Allows the time `limit` to each of so many pieces of work.
    #[expect(clippy::disallowed_methods, reason = "to end the process is the watchdog's one job")]
    pub fn new(limit: Option<Duration>, pieces: usize) -> Self {
        let (sender, dropped) = mpsc::channel();
        if let Some(limit) = limit {
            // Without a thread there is no watchdog, and the work still looks at the clock by itself.
            let _ = threads::spawn(move || {
                let all = limit.saturating_mul(pieces as u32).saturating_add(GRACE);
                if dropped.recv_timeout(all) == Err(RecvTimeoutError::Timeout) {
                    console::report_error(&Exceeded::Time(limit).into());
                    process::exit(Status::Error as i32);
                }
            });
        }
        Self { _sender: sender }
    }
}
