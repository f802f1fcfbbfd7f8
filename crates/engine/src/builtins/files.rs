//! Built-ins that ask about files and folders, change them, read the environment, and run the shell.
//!
//! Each request goes to the engine's host. One that the host refuses, as a sandbox does, is a permission error.

use std::io;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use cil_host::{Host, Metadata, is_refusal};

use super::prelude::*;
use crate::arith::Number;
use crate::streams::{file_error, io_error};

builtins!(
    /// `exists_file(+Path)`: the path names a file.
    fn exists_file(call: &mut Call) -> Outcome {
        Ok(metadata(call)?.is_some_and(|metadata| metadata.is_file()))
    }

    /// `exists_directory(+Path)`: the path names a folder.
    fn exists_directory(call: &mut Call) -> Outcome {
        Ok(metadata(call)?.is_some_and(|metadata| metadata.is_folder()))
    }

    /// `size_file(+Path, ?Bytes)`: the size of a file.
    fn size_file(call: &mut Call) -> Outcome {
        let size = on_file(call, "access", Host::metadata)?.len;
        call.unify_size(1, size as usize)
    }

    /// `time_file(+Path, ?Seconds)`: when a file last changed, in seconds since 1970.
    fn time_file(call: &mut Call) -> Outcome {
        let time = on_file(call, "access", Host::metadata)?.modified.unwrap_or(UNIX_EPOCH);
        call.unify_number(
            1,
            &Number::Float(time.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs_f64()),
        )
    }

    /// `delete_file(+Path)`: removes a file.
    fn delete_file(call: &mut Call) -> Outcome {
        on_file(call, "delete", Host::remove_file).map(|()| true)
    }

    /// `rename_file(+Old, +New)`: moves a file.
    fn rename_file(call: &mut Call) -> Outcome {
        let new = path(call, 1)?;
        on_file(call, "rename", |host, old| host.rename(old, &new)).map(|()| true)
    }

    /// `make_directory(+Path)`: makes a folder.
    fn make_directory(call: &mut Call) -> Outcome {
        on_file(call, "create", Host::create_folder).map(|()| true)
    }

    /// `delete_directory(+Path)`: removes an empty folder.
    fn delete_directory(call: &mut Call) -> Outcome {
        on_file(call, "delete", Host::remove_folder).map(|()| true)
    }

    /// `directory_files(+Path, ?Names)`: the names in a folder, sorted.
    fn directory_files(call: &mut Call) -> Outcome {
        let names = on_file(call, "access", Host::list_folder)?;
        let names: Vec<Cell> = names.iter().map(|name| call.atom_term(&name.to_string_lossy())).collect();
        call.unify_list(1, names)
    }

    /// `working_directory(?Old, +New)`: the folder that the process works in, which changes to the new one.
    fn working_directory(call: &mut Call) -> Outcome {
        let old = call.host().working_folder().map_err(|error| failure(Atom::DOT.into(), error))?;
        if !unify_path(call, 0, &old)? {
            return Ok(false);
        }
        call.host()
            .set_working_folder(&path(call, 1)?)
            .map_err(|error| file_error("access", call.arg(1), &error))
            .map(|()| true)
    }

    /// `absolute_file_name(+Path, ?Absolute)`: the path from the root.
    fn absolute_file_name(call: &mut Call) -> Outcome {
        let absolute = on_file(call, "access", Host::absolute)?;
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
        let folder = call.host().temporary_folder().map_err(|error| failure(call.arg(0), error))?;
        unify_path(call, 1, &folder.join(name))
    }

    /// `getenv(+Name, ?Value)`: the value of a variable of the environment.
    fn getenv(call: &mut Call) -> Outcome {
        let value =
            call.host().variable(path(call, 0)?.as_os_str()).map_err(|error| failure(call.arg(0), error))?;
        value.map_or(Ok(false), |value| call.unify_atom(1, &value.to_string_lossy()))
    }

    /// `shell(+Command, ?Status)`: runs a command in the system's shell.
    fn shell(call: &mut Call) -> Outcome {
        let command = path(call, 0)?;
        call.streams_mut().flush_all().map_err(io_error)?;
        let (host, mut within_limits) = (call.host().clone(), Ok(()));
        let status = host.shell(command.as_os_str(), &mut || {
            within_limits = call.tick();
            within_limits.is_ok()
        });
        let status = within_limits.and(status.map_err(|error| failure(call.arg(0), error)))?;
        call.unify(1, Cell::int(status.unwrap_or(-1).into()))
    }
);

/// A name that the host is to be asked about.
pub(super) fn path(call: &Call, at: usize) -> Result<PathBuf> {
    let term = call.nonvar(at)?;
    let text = text_of(call.store(), term).ok().filter(|_| !term.is_number());
    let text = text.ok_or_else(|| Error::domain("source_sink", term).in_argument(at))?;
    Ok(PathBuf::from(&*text))
}

fn unify_path(call: &mut Call, at: usize, path: &Path) -> Outcome {
    call.unify_atom(at, &path.to_string_lossy())
}

/// Asks the host to do something with the file that the first argument names.
fn on_file<T>(
    call: &Call,
    action: &'static str,
    act: impl FnOnce(&(dyn Host + 'static), &Path) -> io::Result<T>,
) -> Result<T> {
    act(&**call.host(), &path(call, 0)?).map_err(|error| file_error(action, call.arg(0), &error))
}

/// What the first argument names, if there is such a thing.
fn metadata(call: &Call) -> Result<Option<Metadata>> {
    match call.host().metadata(&path(call, 0)?) {
        Err(error) if is_refusal(&error) => Err(failure(call.arg(0), error)),
        found => Ok(found.ok()),
    }
}

/// The error for a request that is not about one file.
fn failure(wanted: Cell, error: io::Error) -> Error {
    if is_refusal(&error) { file_error("access", wanted, &error) } else { io_error(error) }
}
