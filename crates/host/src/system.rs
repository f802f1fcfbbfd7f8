//! The operating system as a host: each request goes to the standard library.

use std::ffi::{OsStr, OsString};
use std::io::{self, IsTerminal, Read, Write};
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::time::{Duration, SystemTime};
use std::{env, fs};

use crate::{Access, File, FileKind, Host, Metadata, SharedHost, clock, replace};

/// The longest time between two looks at a command that is running.
const LONGEST_NAP: Duration = Duration::from_millis(5);

/// The host that allows whatever the operating system allows this process.
#[derive(Clone, Copy, Debug, Default)]
pub struct System;

impl System {
    pub fn shared() -> SharedHost {
        Arc::new(Self)
    }
}

impl Host for System {
    fn open(&self, path: &Path, access: Access) -> io::Result<Box<dyn File>> {
        let mut options = fs::OpenOptions::new();
        match access {
            Access::Read => options.read(true),
            Access::Write => options.write(true).create(true).truncate(true),
            Access::Append => options.append(true).create(true),
        };
        let file = options.open(path)?;
        // Unix opens a folder for reading, and fails only at the first read.
        if file.metadata()?.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        Ok(Box::new(file))
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        fs::metadata(path).map(portable)
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        fs::canonicalize(path)
    }

    fn absolute(&self, path: &Path) -> io::Result<PathBuf> {
        path::absolute(path)
    }

    fn list_folder(&self, path: &Path) -> io::Result<Vec<OsString>> {
        let names = fs::read_dir(path)?.map(|entry| Ok(entry?.file_name()));
        let mut names = names.collect::<io::Result<Vec<_>>>()?;
        names.sort();
        Ok(names)
    }

    fn replace_file(&self, path: &Path, bytes: &[u8], is_wanted: &dyn Fn() -> bool) -> io::Result<bool> {
        replace::replace(path, bytes, is_wanted)
    }

    fn clean_up_replacing(&self, path: &Path) -> io::Result<()> {
        replace::clean_up(path)
    }

    fn remove_file(&self, path: &Path) -> io::Result<()> {
        fs::remove_file(path)
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        fs::rename(from, to)
    }

    fn create_folder(&self, path: &Path) -> io::Result<()> {
        fs::create_dir(path)
    }

    fn create_private_folders(&self, path: &Path) -> io::Result<()> {
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(path)
    }

    fn remove_folder(&self, path: &Path) -> io::Result<()> {
        fs::remove_dir(path)
    }

    fn working_folder(&self) -> io::Result<PathBuf> {
        env::current_dir()
    }

    fn set_working_folder(&self, path: &Path) -> io::Result<()> {
        env::set_current_dir(path)
    }

    fn temporary_folder(&self) -> io::Result<PathBuf> {
        Ok(env::temp_dir())
    }

    fn variable(&self, name: &OsStr) -> io::Result<Option<OsString>> {
        Ok(env::var_os(name))
    }

    fn shell(&self, command: &OsStr, goes_on: &mut dyn FnMut() -> bool) -> io::Result<Option<i32>> {
        let (shell, option) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
        let (mut child, start) = (Command::new(shell).arg(option).arg(command).spawn()?, clock::now());
        while child.try_wait()?.is_none() && goes_on() {
            // Short naps at first, so that a quick command is not kept waiting.
            clock::sleep((clock::since(start) / 8).min(LONGEST_NAP));
        }
        child.kill()?;
        Ok(child.wait()?.code())
    }

    fn input(&self) -> Box<dyn Read + Send> {
        Box::new(io::stdin())
    }

    fn output(&self) -> Box<dyn Write + Send> {
        Box::new(io::stdout())
    }

    fn error_output(&self) -> Box<dyn Write + Send> {
        Box::new(io::stderr())
    }

    fn output_is_terminal(&self) -> bool {
        io::stdout().is_terminal()
    }
}

impl File for fs::File {
    fn metadata(&self) -> io::Result<Metadata> {
        fs::File::metadata(self).map(portable)
    }
}

fn portable(metadata: fs::Metadata) -> Metadata {
    let kind = match metadata.file_type() {
        kind if kind.is_file() => FileKind::Regular,
        kind if kind.is_dir() => FileKind::Folder,
        _ => FileKind::Device,
    };
    Metadata { kind, len: metadata.len(), modified: metadata.modified().ok(), changed: changed(&metadata) }
}

#[cfg(unix)]
fn changed(metadata: &fs::Metadata) -> Option<SystemTime> {
    use std::os::unix::fs::MetadataExt;
    let age = Duration::new(metadata.ctime().try_into().ok()?, metadata.ctime_nsec().try_into().ok()?);
    SystemTime::UNIX_EPOCH.checked_add(age)
}

#[cfg(not(unix))]
fn changed(_: &fs::Metadata) -> Option<SystemTime> {
    None
}
