//! Notes what the compiler finds at each path, so that a later run can tell cheaply whether it would find the same.
//!
//! A path at which nothing was found counts too: a new file `lexicon.tdl` changes what `:include "lexicon"` means.
//! A file whose size and times are as they were is not read. One whose times have changed is compared by a hash of its
//! content. So is one that had only just been written, since a second change may fall within the same tick of the clock.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use cil_host::{Access, File, Host, Metadata, clock};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3;

/// The coarsest step of any file system's clock, which is FAT's.
const TICK: Duration = Duration::from_secs(2);

/// What was at a path.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FileState {
    path: PathBuf,
    is_file: bool,
    /// What was read from it, if anything was.
    content: Option<Content>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Content {
    length: u64,
    /// The file's times, if any later change must alter them.
    times: Option<Times>,
    /// A pipe has none, since it cannot be read twice.
    hash: Option<u128>,
}

type Times = (SystemTime, Option<SystemTime>);

impl FileState {
    /// Whether the compiler would find the same today.
    pub fn holds(&self, host: &dyn Host) -> bool {
        let now = host.metadata(&self.path).ok().filter(Metadata::is_file);
        match (&self.content, now) {
            (None, _) => self.is_file == now.is_some(),
            (Some(Content { length, times, hash: Some(hash) }), Some(now)) if *length == now.len => {
                times.is_some() && *times == settled_times(&now)
                    || hash_of(host, &self.path).is_ok_and(|today| today == *hash)
            }
            _ => false,
        }
    }
}

fn settled_times(file: &Metadata) -> Option<Times> {
    let times = (file.modified?, file.changed);
    let last = times.1.unwrap_or(times.0);
    (times.0 >= UNIX_EPOCH && last + TICK < UNIX_EPOCH + clock::since_1970()).then_some(times)
}

fn hash_of(host: &dyn Host, path: &Path) -> io::Result<u128> {
    let (mut file, mut hasher, mut buffer) = (host.open(path, Access::Read)?, Xxh3::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok(hasher.digest128()),
            length => hasher.update(&buffer[..length]),
        }
    }
}

/// A host that lets files be read, and notes the state of each path that it is asked about.
#[derive(Debug)]
pub struct Watcher<'a> {
    host: &'a dyn Host,
    states: Mutex<BTreeMap<PathBuf, FileState>>,
}

impl<'a> Watcher<'a> {
    pub fn new(host: &'a dyn Host) -> Self {
        Self { host, states: Mutex::default() }
    }

    pub fn states(self) -> Vec<FileState> {
        self.states.into_inner().unwrap_or_else(PoisonError::into_inner).into_values().collect()
    }

    fn note(&self, path: &Path, is_file: bool, content: Option<Content>) {
        let mut states = self.states.lock().unwrap_or_else(PoisonError::into_inner);
        let state =
            states.entry(path.into()).or_insert(FileState { path: path.into(), is_file, content: None });
        state.content = state.content.take().or(content);
    }
}

impl Host for Watcher<'_> {
    fn open(&self, path: &Path, _: Access) -> io::Result<Box<dyn File>> {
        if let Ok(file) = self.metadata(path) {
            let times = settled_times(&file);
            let hash = file.is_file().then(|| hash_of(self.host, path).ok()).flatten();
            self.note(path, file.is_file(), Some(Content { length: file.len, times, hash }));
        }
        self.host.open(path, Access::Read)
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        let metadata = self.host.metadata(path);
        self.note(path, metadata.as_ref().is_ok_and(Metadata::is_file), None);
        metadata
    }

    fn list_folder(&self, path: &Path) -> io::Result<Vec<OsString>> {
        self.host.list_folder(path)
    }
}
