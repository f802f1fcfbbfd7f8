//! The user's cache: a folder of images, so that a large grammar is compiled once and then opens at once.
//!
//! An image is named by a hash of what was asked for. It holds a [`FileState`] for each path that the compiler looked
//! at, and is used only while all of those hold. A new image is renamed into its place, so that processes need no lock.
//! The cache only saves time: whatever goes wrong with it, the grammar is compiled as if there were none.

mod watch;

use std::cmp::Reverse;
use std::hash::{Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};

use cil_host::Host;
use xxhash_rust::xxh3::Xxh3;

pub use self::watch::{FileState, Watcher};

/// The oldest images are removed when all together take more than this.
const MOST_BYTES: u64 = 500 << 20;
const EXTENSION: &str = "cil-image";

/// Where the image for one request is kept, unless there is no cache. `request` is all that decides the result,
/// apart from the files.
pub fn place_for(host: &dyn Host, request: impl Hash) -> Option<PathBuf> {
    let mut hasher = Xxh3::new();
    request.hash(&mut hasher);
    Some(host.absolute(&folder(host)?).ok()?.join(format!("{:016x}.{EXTENSION}", hasher.finish())))
}

/// `CIL_CACHE`, which may be empty to keep no cache, or else a folder in the usual one of the platform.
fn folder(host: &dyn Host) -> Option<PathBuf> {
    let variable = |name: &str| host.variable(name.as_ref()).ok()?.map(PathBuf::from);
    if let Some(chosen) = variable("CIL_CACHE") {
        return Some(chosen).filter(|chosen| !chosen.as_os_str().is_empty());
    }
    let at_home = if cfg!(target_os = "macos") { "Library/Caches/cil" } else { ".cache/cil" };
    [("XDG_CACHE_HOME", "cil"), ("LOCALAPPDATA", "cil/cache"), ("HOME", at_home)]
        .into_iter()
        .find_map(|(name, inside)| Some(variable(name).filter(|base| base.is_absolute())?.join(inside)))
}

/// Keeps an image at its place, and makes room for it.
pub fn keep(host: &dyn Host, place: &Path, image: &[u8]) -> io::Result<()> {
    let folder = place.parent().ok_or(io::ErrorKind::NotFound)?;
    host.create_private_folders(folder)?;
    let room = MOST_BYTES.checked_sub(image.len() as u64).ok_or(io::ErrorKind::FileTooLarge)?;
    // Another process may be tidying too, and may get to a file first.
    _ = host.clean_up_replacing(place);
    let mut others: Vec<_> = (host.list_folder(folder)?.iter().map(|name| folder.join(name)))
        .filter(|path| path != place && path.extension().is_some_and(|extension| extension == EXTENSION))
        .filter_map(|path| Some((host.metadata(&path).ok()?, path)))
        .collect();
    others.sort_by_key(|(metadata, _)| Reverse(metadata.modified));
    let mut bytes = 0;
    for (metadata, path) in others {
        bytes += metadata.len;
        if bytes > room {
            _ = host.remove_file(&path);
        }
    }
    host.replace_file(place, image, &|| true).map(drop)
}
