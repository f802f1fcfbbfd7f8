//! Replaces the content of a file so that a crash or a full disk loses neither the old content nor the new.
//!
//! The new content is first written to a temporary file in the same folder, which is then renamed over the old
//! file. A rename would cut a hard link, and would give away a file whose owner we cannot copy. Such a file is
//! overwritten where it is, while the temporary file stands by as a whole copy.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process;
use std::sync::atomic::{AtomicU64, Ordering};

/// How the name of a temporary file begins. Its writer holds a lock on it for as long as it is in use.
const TEMPORARY: &str = ".cil-saving-";
/// What the name of a whole copy has after the name of the file that is being overwritten.
const COPY: &str = "cil-copy";

pub fn replace(path: &Path, bytes: &[u8], is_wanted: &dyn Fn() -> bool) -> io::Result<bool> {
    let path = target_of(path)?;
    let old = fs::metadata(&path).ok();
    match &old {
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not an ordinary file")),
        Some(old) if old.permissions().readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    let mut temporary = Temporary::beside(&path)?;
    let can_rename = old.as_ref().is_none_or(|old| can_stand_for(&temporary.file, old));
    if let Some(old) = old {
        temporary.file.set_permissions(old.permissions())?;
    }
    temporary.file.write_all(bytes)?;
    temporary.file.sync_all()?;
    if !is_wanted() {
        return Ok(false);
    }
    if can_rename { fs::rename(&temporary.path, &path) } else { overwrite(&path, bytes, &temporary.path) }?;
    Ok(true)
}

fn overwrite(path: &Path, bytes: &[u8], temporary: &Path) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let copy = path.with_added_extension(COPY);
    fs::rename(temporary, &copy)?;
    let written = file.write_all(bytes).and_then(|()| file.set_len(bytes.len() as u64));
    written.and_then(|()| file.sync_all()).map_err(|error| {
        io::Error::new(error.kind(), format!("{error}; the whole text is in {}", copy.display()))
    })?;
    fs::remove_file(copy)
}

/// Removes what a process left beside a file when it was killed during a save. A copy stays if it differs from
/// the file, as it may then be the only whole text.
pub fn clean_up(path: &Path) -> io::Result<()> {
    let path = target_of(path)?;
    let is_abandoned = |path: &Path| File::open(path).is_ok_and(|file| file.try_lock().is_ok());
    for entry in fs::read_dir(path.parent().unwrap_or(&path))?.flatten() {
        let is_temporary = entry.file_name().to_string_lossy().starts_with(TEMPORARY);
        if is_temporary && entry.file_type()?.is_file() && is_abandoned(&entry.path()) {
            fs::remove_file(entry.path())?;
        }
    }
    let copy = path.with_added_extension(COPY);
    if copy.is_file() && is_abandoned(&copy) && fs::read(&copy)? == fs::read(&path)? {
        fs::remove_file(copy)?;
    }
    Ok(())
}

/// The file behind any symbolic links. It need not exist.
fn target_of(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|_| std::path::absolute(path))
}

/// Gives a new file the owner of an old one, and tells whether it can then take the old one's place unnoticed.
#[cfg(unix)]
fn can_stand_for(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let has_owner = new.metadata().is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()));
    old.nlink() == 1 && (has_owner || fchown(new, Some(old.uid()), Some(old.gid())).is_ok())
}

#[cfg(not(unix))]
fn can_stand_for(_new: &File, _old: &Metadata) -> bool {
    true
}

/// A locked file that is removed when it is dropped, unless it has been renamed.
struct Temporary {
    file: File,
    path: PathBuf,
}

impl Temporary {
    fn beside(neighbour: &Path) -> io::Result<Self> {
        static MADE: AtomicU64 = AtomicU64::new(0);
        loop {
            let number = MADE.fetch_add(1, Ordering::Relaxed);
            let path = neighbour.with_file_name(format!("{TEMPORARY}{}-{number}", process::id()));
            match File::create_new(&path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                Err(error) => return Err(error),
                Ok(file) => {
                    // Where files cannot be locked, `clean_up` cannot lock this one either, and leaves it.
                    let _ = file.lock();
                    return Ok(Self { file, path });
                }
            }
        }
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{MetadataExt, chown};

    use super::*;

    fn names(folder: &Path) -> Vec<String> {
        let mut names: Vec<String> = fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    #[test]
    fn a_hard_link_sees_the_new_content() {
        let folder = tempfile::tempdir().unwrap();
        let [path, link] = ["a", "b"].map(|name| folder.path().join(name));
        fs::write(&path, "a longer old text").unwrap();
        fs::hard_link(&path, &link).unwrap();
        assert!(replace(&path, b"new", &|| true).unwrap());
        assert_eq!(fs::read_to_string(link).unwrap(), "new");
        assert_eq!(names(folder.path()), ["a", "b"]);
    }

    #[test]
    fn the_owner_stays() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        fs::write(&path, "old").unwrap();
        // Only the superuser can give a file away. For anyone else the owner is their own.
        let _ = chown(&path, Some(1234), Some(5678));
        let owner = || fs::metadata(&path).map(|file| (file.uid(), file.gid())).unwrap();
        let before = owner();
        replace(&path, b"new", &|| true).unwrap();
        assert_eq!(owner(), before);
    }

    #[test]
    fn cleaning_up_spares_a_save_in_progress_and_a_copy_that_differs() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        for (name, text) in [("a", "torn"), ("a.cil-copy", "whole"), (".cil-saving-1-0", "wh")] {
            fs::write(folder.path().join(name), text).unwrap();
        }
        assert!(replace(&path, b"new", &|| clean_up(&path).is_ok()).unwrap());
        assert_eq!(names(folder.path()), ["a", "a.cil-copy"]);
        fs::write(&path, "whole").unwrap();
        clean_up(&path).unwrap();
        assert_eq!(names(folder.path()), ["a"]);
    }
}
