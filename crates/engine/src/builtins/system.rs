//! Time, statistics, files and the environment.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{env, fs, process};

use super::prelude::*;
use crate::arith::{Number, cpu_seconds, seconds_since_1970};
use crate::streams::{file_error, io_error};

builtins!(
    /// `statistics(+Key, ?Value)`: `cputime` in seconds, `inferences`, `memory` in bytes, or
    /// `[Total, SinceLast]` for `runtime` and `walltime` (milliseconds) and `real_time` (seconds).
    fn statistics(call: &mut Call) -> Outcome {
        let (clock, now) = match &*call.text(0)? {
            "cputime" | "process_cputime" => return call.unify_number(1, &Number::Float(cpu_seconds())),
            "inferences" => return call.unify_size(1, call.inferences() as usize),
            "memory" => return call.unify_size(1, call.memory_used()),
            "runtime" => (0, (cpu_seconds() * 1000.0) as i64),
            "walltime" => (1, cil_host::clock::since(call.clocks().start).as_millis() as i64),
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
        let (seconds, start) = (call.value_of(call.arg(0))?.to_float().unwrap_or(f64::MAX), Instant::now());
        call.streams_mut().flush_all().map_err(io_error)?;
        while start.elapsed().as_secs_f64() < seconds {
            std::thread::sleep(Duration::from_secs_f64(
                (seconds - start.elapsed().as_secs_f64()).clamp(0.0, 0.02),
            ));
            call.tick()?;
        }
        Ok(true)
    }

    /// `exists_file(+Path)`: the path names a file.
    fn exists_file(call: &mut Call) -> Outcome {
        Ok(path(call, 0)?.is_file())
    }

    /// `exists_directory(+Path)`: the path names a folder.
    fn exists_directory(call: &mut Call) -> Outcome {
        Ok(path(call, 0)?.is_dir())
    }

    /// `size_file(+Path, ?Bytes)`: the size of a file.
    fn size_file(call: &mut Call) -> Outcome {
        let size = on_file(call, "access", fs::metadata)?.len();
        call.unify_size(1, size as usize)
    }

    /// `time_file(+Path, ?Seconds)`: when a file last changed, in seconds since 1970.
    fn time_file(call: &mut Call) -> Outcome {
        let time = on_file(call, "access", |path| fs::metadata(path)?.modified())?;
        call.unify_number(
            1,
            &Number::Float(time.duration_since(std::time::UNIX_EPOCH).unwrap_or_default().as_secs_f64()),
        )
    }

    /// `delete_file(+Path)`: removes a file.
    fn delete_file(call: &mut Call) -> Outcome {
        on_file(call, "delete", fs::remove_file).map(|()| true)
    }

    /// `rename_file(+Old, +New)`: moves a file.
    fn rename_file(call: &mut Call) -> Outcome {
        let new = path(call, 1)?;
        on_file(call, "rename", |old| fs::rename(old, new)).map(|()| true)
    }

    /// `make_directory(+Path)`: makes a folder.
    fn make_directory(call: &mut Call) -> Outcome {
        on_file(call, "create", fs::create_dir).map(|()| true)
    }

    /// `delete_directory(+Path)`: removes an empty folder.
    fn delete_directory(call: &mut Call) -> Outcome {
        on_file(call, "delete", fs::remove_dir).map(|()| true)
    }

    /// `directory_files(+Path, ?Names)`: the names in a folder, sorted.
    fn directory_files(call: &mut Call) -> Outcome {
        let mut names: Vec<_> = on_file(call, "access", |path| {
            fs::read_dir(path)?.map(|entry| Ok(entry?.file_name())).collect()
        })?;
        names.sort();
        let names: Vec<Cell> = names.iter().map(|name| call.word(&name.to_string_lossy())).collect();
        call.unify_list(1, names)
    }

    /// `working_directory(?Old, +New)`: the folder that the process works in, which changes to the new one.
    fn working_directory(call: &mut Call) -> Outcome {
        leave_sandbox(call, Atom::DOT.into())?;
        let old = env::current_dir().map_err(io_error)?;
        if !unify_path(call, 0, &old)? {
            return Ok(false);
        }
        env::set_current_dir(path(call, 1)?)
            .map_err(|error| file_error("access", call.arg(1), &error))
            .map(|()| true)
    }

    /// `absolute_file_name(+Path, ?Absolute)`: the path from the root.
    fn absolute_file_name(call: &mut Call) -> Outcome {
        let absolute = on_file(call, "access", std::path::absolute)?;
        unify_path(call, 1, &absolute)
    }

    /// `file_base_name(+Path, ?Name)`: the last part of a path.
    fn file_base_name(call: &mut Call) -> Outcome {
        let path = call.any_text(0)?;
        unify_path(call, 1, Path::new(Path::new(&*path).file_name().unwrap_or_default()))
    }

    /// `file_directory_name(+Path, ?Folder)`: a path without its last part.
    fn file_directory_name(call: &mut Call) -> Outcome {
        let path = call.any_text(0)?;
        let folder = Path::new(&*path).parent().unwrap_or(Path::new(&*path));
        unify_path(call, 1, if folder.as_os_str().is_empty() { Path::new(".") } else { folder })
    }

    /// `tmp_file(+Hint, ?Path)`: a path for a temporary file that does not exist yet.
    fn tmp_file(call: &mut Call) -> Outcome {
        let name = format!("cil_{}_{:016x}", path(call, 0)?.display(), fastrand::u64(..));
        unify_path(call, 1, &env::temp_dir().join(name))
    }

    /// `getenv(+Name, ?Value)`: the value of a variable of the environment.
    fn getenv(call: &mut Call) -> Outcome {
        env::var_os(path(call, 0)?).map_or(Ok(false), |value| call.unify_atom(1, &value.to_string_lossy()))
    }

    /// `shell(+Command, ?Status)`: runs a command in the system's shell.
    fn shell(call: &mut Call) -> Outcome {
        let command = path(call, 0)?;
        call.streams_mut().flush_all().map_err(io_error)?;
        let (shell, option) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
        let status = process::Command::new(shell).arg(option).arg(command).status().map_err(io_error)?;
        call.unify(1, Cell::int(status.code().unwrap_or(-1).into()))
    }
);

pub(crate) fn leave_sandbox(call: &Call, wanted: Cell) -> Result<()> {
    if call.flags().sandboxed { Err(Error::sandboxed(wanted)) } else { Ok(()) }
}

/// A name that the operating system is to be asked about.
pub(super) fn path(call: &Call, at: usize) -> Result<PathBuf> {
    let term = call.nonvar(at)?;
    let text = text_of(call.store(), term).ok().filter(|_| !term.is_number());
    let text = text.ok_or_else(|| Error::domain("source_sink", term).in_argument(at))?;
    leave_sandbox(call, term).map(|()| PathBuf::from(&*text))
}

fn on_file<T>(
    call: &Call,
    action: &'static str,
    act: impl FnOnce(PathBuf) -> std::io::Result<T>,
) -> Result<T> {
    act(path(call, 0)?).map_err(|error| file_error(action, call.arg(0), &error))
}

fn unify_path(call: &mut Call, at: usize, path: &Path) -> Outcome {
    call.unify_atom(at, &path.to_string_lossy())
}
