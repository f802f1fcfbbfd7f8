//! The one way from cil to the world outside it.
//!
//! A [`Host`] gives a program its files, its shell, its environment and its standard streams. [`System`] is the
//! operating system. [`Sandbox`] refuses everything, and can hold texts that stand in for files. An engine or a
//! grammar is given a [`SharedHost`] when it is made, and hands the same one to whatever it starts, so no other code
//! needs to know whether it runs in a sandbox.
//!
//! ```
//! use cil_host::{Host, Sandbox, is_refusal};
//!
//! let host = Sandbox::with_texts([("words.pl", "word(dog).")]);
//! assert!(host.is_file("./words.pl".as_ref()));
//! assert!(is_refusal(&host.shell("touch x".as_ref(), &mut || true).unwrap_err()));
//! ```
//!
//! The [`clock`] and [`threads`] belong to the platform, and no host refuses them, so they are plain functions.

#![allow(clippy::disallowed_methods, reason = "this crate is the one way to the outside")]

pub mod clock;
mod file;
mod paths;
mod replace;
mod sandbox;
mod system;
pub mod threads;

use std::ffi::{OsStr, OsString};
use std::io::{self, Read, Write};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{error, fmt};

pub use file::{Access, File, FileKind, Metadata};
pub use paths::without_detours;
pub use sandbox::Sandbox;
pub use system::System;

/// A host that engines, grammars and threads share.
pub type SharedHost = Arc<dyn Host>;

/// What a program can reach outside itself.
///
/// A method refuses unless the host overrides it, so a method that is added here is closed in every sandbox.
pub trait Host: fmt::Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Opens a file.
    fn open(&self, _path: &Path, _access: Access) -> io::Result<Box<dyn File>> {
        refuse()
    }

    /// What is at a path. Links are followed.
    fn metadata(&self, _path: &Path) -> io::Result<Metadata> {
        refuse()
    }

    /// The name and the text that stand in for a file, if the host holds one in memory. Such a text is decoded
    /// already, and should be taken as it is, so that places in it are those that its editor shows.
    fn stand_in(&self, _path: &Path) -> Option<(&str, &str)> {
        None
    }

    /// The one spelling that all paths to an existing file share.
    fn canonical(&self, _path: &Path) -> io::Result<PathBuf> {
        refuse()
    }

    /// The path from the root. The file need not exist.
    fn absolute(&self, _path: &Path) -> io::Result<PathBuf> {
        refuse()
    }

    /// The names in a folder, sorted.
    fn list_folder(&self, _path: &Path) -> io::Result<Vec<OsString>> {
        refuse()
    }

    /// Gives a file new content, so that a crash loses neither the old content nor the new. At the last moment
    /// it asks `is_wanted`, and it tells whether it went on. The file need not exist.
    fn replace_file(&self, _path: &Path, _bytes: &[u8], _is_wanted: &dyn Fn() -> bool) -> io::Result<bool> {
        refuse()
    }

    /// Removes what was left beside a file by a process that was killed in [`Self::replace_file`].
    fn clean_up_replacing(&self, _path: &Path) -> io::Result<()> {
        refuse()
    }

    /// Removes a file.
    fn remove_file(&self, _path: &Path) -> io::Result<()> {
        refuse()
    }

    /// Moves a file or a folder.
    fn rename(&self, _from: &Path, _to: &Path) -> io::Result<()> {
        refuse()
    }

    /// Makes a folder in one that exists.
    fn create_folder(&self, _path: &Path) -> io::Result<()> {
        refuse()
    }

    /// Makes a folder and any that are missing above it, for this user alone.
    fn create_private_folders(&self, _path: &Path) -> io::Result<()> {
        refuse()
    }

    /// Removes an empty folder.
    fn remove_folder(&self, _path: &Path) -> io::Result<()> {
        refuse()
    }

    /// The folder that relative paths start from.
    fn working_folder(&self) -> io::Result<PathBuf> {
        refuse()
    }

    /// Changes the folder that relative paths start from.
    fn set_working_folder(&self, _path: &Path) -> io::Result<()> {
        refuse()
    }

    /// The folder for temporary files.
    fn temporary_folder(&self) -> io::Result<PathBuf> {
        refuse()
    }

    /// The value of a variable of the environment, if it is set.
    fn variable(&self, _name: &OsStr) -> io::Result<Option<OsString>> {
        refuse()
    }

    /// Runs a command in the system's shell and waits for it. The exit status is `None` if a signal ended it.
    ///
    /// `goes_on` is asked now and then meanwhile. If it says no, the shell is killed.
    fn shell(&self, _command: &OsStr, _goes_on: &mut dyn FnMut() -> bool) -> io::Result<Option<i32>> {
        refuse()
    }

    /// The standard input. Where there is none, it is empty.
    fn input(&self) -> Box<dyn Read + Send> {
        Box::new(io::empty())
    }

    /// The standard output. Where there is none, what is written is dropped.
    fn output(&self) -> Box<dyn Write + Send> {
        Box::new(io::sink())
    }

    /// The standard error output. Where there is none, what is written is dropped.
    fn error_output(&self) -> Box<dyn Write + Send> {
        Box::new(io::sink())
    }

    /// Whether a person reads the standard output as it comes.
    fn output_is_terminal(&self) -> bool {
        false
    }

    /// Whether a path leads to a regular file that the host gives access to.
    fn is_file(&self, path: &Path) -> bool {
        self.metadata(path).is_ok_and(|metadata| metadata.is_file())
    }

    /// Whether a path leads to a folder that the host gives access to.
    fn is_folder(&self, path: &Path) -> bool {
        self.metadata(path).is_ok_and(|metadata| metadata.is_folder())
    }
}

/// The cause of the error with which a host refuses a request.
#[derive(Debug)]
struct Refusal;

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("files and the shell are closed to this program")
    }
}

impl error::Error for Refusal {}

fn refuse<T>() -> io::Result<T> {
    Err(io::Error::new(io::ErrorKind::PermissionDenied, Refusal))
}

/// Whether the host itself refused, as opposed to the operating system's having failed.
pub fn is_refusal(error: &io::Error) -> bool {
    error.get_ref().is_some_and(|cause| cause.is::<Refusal>())
}
