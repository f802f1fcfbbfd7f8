//! Built-ins that tell the time, wait, and report what the program has used.

use std::time::Duration;

use cil_host::clock;

use super::prelude::*;
use crate::arith::{Number, cpu_seconds, seconds_since_1970};
use crate::streams::io_error;

builtins!(
    /// `statistics(+Key, ?Value)`: `cputime` in seconds, `inferences`, `memory` in bytes, or
    /// `[Total, SinceLast]` for `runtime` and `walltime` (milliseconds) and `real_time` (seconds).
    fn statistics(call: &mut Call) -> Outcome {
        let (clock, now) = match &*call.text(0)? {
            "cputime" | "process_cputime" => return call.unify_number(1, &Number::Float(cpu_seconds())),
            "inferences" => return call.unify_size(1, call.inferences() as usize),
            "memory" => return call.unify_size(1, call.memory_used()),
            "runtime" => (0, (cpu_seconds() * 1000.0) as i64),
            "walltime" => (1, clock::since(call.clocks().start).as_millis() as i64),
            "real_time" => (2, seconds_since_1970() as i64),
            _ => return Err(Error::domain("statistics_key", call.arg(0)).in_argument(0)),
        };
        let last = std::mem::replace(&mut call.clocks().last[clock], now);
        call.unify_list(1, [Cell::int(now), Cell::int(now - last)])
    }

    /// `get_time(?Seconds)`: the seconds since 1970, as a float.
    fn get_time(call: &mut Call) -> Outcome {
        call.unify_number(0, &Number::Float(seconds_since_1970()))
    }

    /// `sleep(+Seconds)`: waits.
    fn sleep(call: &mut Call) -> Outcome {
        let (seconds, start) = (call.value_of(call.arg(0))?.to_float().unwrap_or(f64::MAX), clock::now());
        call.streams_mut().flush_all().map_err(io_error)?;
        while clock::since(start).as_secs_f64() < seconds {
            clock::sleep(Duration::from_secs_f64(
                (seconds - clock::since(start).as_secs_f64()).clamp(0.0, 0.02),
            ));
            call.check_time()?;
        }
        Ok(true)
    }
);
