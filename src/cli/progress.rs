//! Shows a person at a terminal that a long load is going on, and for how long it has.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use cil_host::{clock, threads};
use indicatif::{ProgressBar, ProgressStyle};

use super::console;
use crate::escape;

/// Nothing is shown of a load that takes less time than this.
const A_MOMENT: Duration = Duration::from_millis(400);
const FRAME: Duration = Duration::from_millis(100);

/// Calls `load`, which must print nothing. The line that is shown meanwhile is gone afterwards.
pub(super) fn while_loading<T>(path: &Path, load: impl FnOnce() -> T) -> T {
    if !console::messages_go_to_terminal() {
        return load();
    }
    let ((is_loading, end), start) = (mpsc::channel::<()>(), clock::now());
    let show = move || {
        let goes_on_after = |time| end.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
        if goes_on_after(A_MOMENT) {
            let style = ProgressStyle::with_template("{spinner} {wide_msg}");
            let line =
                ProgressBar::new_spinner().with_style(style.unwrap_or(ProgressStyle::default_spinner()));
            while goes_on_after(FRAME) {
                let (name, seconds) = (path.to_string_lossy(), clock::since(start).as_secs_f64());
                line.set_message(format!("loading {}, {seconds:.1} s", escape::visible(&name)));
                line.tick();
            }
            line.finish_and_clear();
        }
    };
    thread::scope(|scope| {
        _ = threads::spawn_scoped(scope, show);
        let loaded = load();
        drop(is_loading);
        loaded
    })
}
