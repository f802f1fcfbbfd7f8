//! The time. Every reading of a clock is made here, so a platform with other clocks changes only this file.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

pub use std::time::Instant;

/// The present moment on a clock that never goes back. Deadlines are set and tested with it.
pub fn now() -> Instant {
    Instant::now()
}

/// The time that has passed since a moment.
pub fn since(start: Instant) -> Duration {
    now().saturating_duration_since(start)
}

/// The date and time, as the span since the start of 1970 in UTC.
pub fn since_1970() -> Duration {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default()
}

/// The processor time that this process has used.
pub fn processor_time() -> Duration {
    cpu_time::ProcessTime::try_now().map_or(Duration::ZERO, |time| time.as_duration())
}

/// Makes this thread wait.
pub fn sleep(span: Duration) {
    std::thread::sleep(span);
}
