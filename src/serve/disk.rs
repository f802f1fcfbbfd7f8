//! The files that the page may read, and those of them that it may save.
//!
//! The page knows a file by its name, which is only ever looked up here and never used as a path. Each text that
//! the page gets comes with a *version*, and a save is refused unless the file still has the version that was
//! edited. A version is a hash of the file's bytes, since times and sizes miss quick changes.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read as _};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use cil_host::{Access, Host, SharedHost};
use hyper::StatusCode;
use serde::Deserialize;
use serde_json::{Value, json};

use super::http::LARGEST_REQUEST;
use super::routes::{Job, Refusal, Reply};
use super::{lock, parts};
use crate::files::{changed_lines, encode_like};
use crate::{Diagnostic, Encoding, Source};

/// The page must be able to send a file back, with its quotes and line ends escaped.
const LARGEST_FILE: usize = LARGEST_REQUEST / 2;
/// The most lines of a difference that the page is sent.
const MOST_CHANGED_LINES: usize = 1000;
/// The versions of files that have no bytes to hash.
const ABSENT: &str = "absent";
const UNREADABLE: &str = "unreadable";

pub struct Disk {
    host: SharedHost,
    files: BTreeMap<String, File>,
    encoding: Option<Encoding>,
    /// Held from a save's look at the version to its end.
    saving: Mutex<()>,
}

/// How a file came to be open, which decides how it is read and whether it is saved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// It was named on the command line.
    Named,
    /// It was found beside a file that was, and is not saved.
    Neighbour,
    /// It belongs to a typed grammar, whose reader does not compose accents.
    Typed,
}

struct File {
    path: PathBuf,
    usage: Use,
    /// The bytes that were last read or saved. A file that has been deleted is put back in their style.
    last_seen: Mutex<Vec<u8>>,
    /// The bytes that were last hashed, and their hash. The page keeps asking, and to compare is far quicker.
    last_hashed: Mutex<(Vec<u8>, String)>,
}

impl Disk {
    pub fn new(host: SharedHost, encoding: Option<Encoding>) -> Self {
        Self { host, files: BTreeMap::new(), encoding, saving: Mutex::default() }
    }

    pub fn host(&self) -> &dyn Host {
        &*self.host
    }

    /// Lets the page read a file, if it is text of a size that the page can hold. Gives its name.
    pub fn add(&mut self, path: &Path, usage: Use) -> Result<String, Diagnostic> {
        let name = path.display().to_string();
        let bytes = match self.bytes(path) {
            // The reader's own message suggests files with similar names.
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return Err(Source::read(path, None).err().unwrap_or_else(|| unreadable(&name, &error)));
            }
            bytes => bytes.map_err(|error| unreadable(&name, &error))?,
        };
        Source::from_bytes(&name, bytes.clone(), self.encoding)?;
        // What cannot be removed does no harm.
        let _ = self.host.clean_up_replacing(path);
        let last_hashed = Mutex::new((Vec::new(), hash(&[])));
        let file = File { path: path.to_owned(), usage, last_seen: Mutex::new(bytes), last_hashed };
        self.files.entry(name.clone()).or_insert(file);
        Ok(name)
    }

    /// The other files of the typed grammar at `path`.
    pub fn parts_of(&self, path: &Path) -> Vec<PathBuf> {
        parts::of(path, self.host.clone(), self.encoding)
    }

    /// Whether a file is open as one of a typed grammar's, by whatever path.
    pub fn has_part(&self, path: &Path) -> bool {
        let is_it = |file: &File| self.host.canonical(&file.path).ok() == self.host.canonical(path).ok();
        self.files.values().any(|file| file.usage == Use::Typed && is_it(file))
    }

    fn file(&self, name: &str) -> Reply<&File> {
        let refusal = || Refusal::with(StatusCode::FORBIDDEN, format!("{name} is not open in the workbench"));
        self.files.get(name).ok_or_else(refusal)
    }

    fn bytes(&self, path: &Path) -> io::Result<Vec<u8>> {
        let refusal = match self.host.metadata(path)? {
            facts if facts.is_folder() => "it is a folder; name the files inside it".to_owned(),
            facts if !facts.is_file() => "it is not an ordinary file".to_owned(),
            facts if facts.len > LARGEST_FILE as u64 => {
                format!("the workbench opens files of up to {} MB", LARGEST_FILE >> 20)
            }
            _ => {
                let mut bytes = Vec::new();
                return self.host.open(path, Access::Read)?.read_to_end(&mut bytes).map(|_| bytes);
            }
        };
        Err(io::Error::other(refusal))
    }

    fn version(&self, file: &File) -> String {
        match self.bytes(&file.path) {
            Ok(bytes) => {
                let mut last = lock(&file.last_hashed);
                if last.0 != bytes {
                    last.1 = hash(&bytes);
                    last.0 = bytes;
                }
                last.1.clone()
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => ABSENT.to_owned(),
            Err(_) => UNREADABLE.to_owned(),
        }
    }
}

fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read {name}: {error}"))
}

fn hash(bytes: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    format!("{:016x}", hasher.finish())
}

/// The version of every file. The page asks for these to notice changes on disk.
pub fn versions(job: &Job) -> Value {
    let disk = &job.workbench.disk;
    let _saving = lock(&disk.saving);
    disk.files.iter().map(|(name, file)| (name, disk.version(file))).collect()
}

#[derive(Deserialize)]
pub struct Read {
    name: String,
}

pub fn read(job: &Job, Read { name }: Read) -> Reply {
    let disk = &job.workbench.disk;
    let file = disk.file(&name)?;
    let _saving = lock(&disk.saving);
    let bytes = disk.bytes(&file.path).map_err(|error| unreadable(&name, &error))?;
    let source = match file.usage {
        // If the file has changed since its bytes were read, the page sees a newer version and asks again.
        Use::Typed => Source::read_uncomposed(disk.host(), &file.path, disk.encoding)?,
        _ => Source::from_bytes(&name, bytes.clone(), disk.encoding)?,
    };
    let place = disk.host.absolute(&file.path).unwrap_or_else(|_| file.path.clone());
    let reply = json!({
        "text": source.text(),
        "version": hash(&bytes),
        "canSave": file.usage != Use::Neighbour,
        "note": source.encoding_note().map(|note| note.message),
        // This tells the file from one of the same name in another folder, under a later server.
        "identity": hash(place.as_os_str().as_encoded_bytes()),
    });
    *lock(&file.last_seen) = bytes;
    Ok(reply)
}

#[derive(Deserialize)]
pub struct Save {
    name: String,
    text: String,
    /// The version that the text is an edit of.
    version: String,
}

pub fn save(job: &Job, Save { name, text, version: edited }: Save) -> Reply {
    let disk = &job.workbench.disk;
    let file @ File { path, usage, last_seen, .. } = disk.file(&name)?;
    if *usage == Use::Neighbour {
        let message = format!("{name} was not named on the command line");
        return Err(Refusal::with(StatusCode::FORBIDDEN, message));
    }
    let _saving = lock(&disk.saving);
    let old = disk.bytes(path).unwrap_or_else(|_| lock(last_seen).clone());
    let bytes = encode_like(&old, &text, disk.encoding, *usage != Use::Typed);
    let is_unchanged = || disk.version(file) == edited && edited != UNREADABLE;
    let failure = |error| Refusal::new(format!("cannot save {name}: {error}"));
    if !(is_unchanged() && disk.host.replace_file(path, &bytes, &is_unchanged).map_err(failure)?) {
        return Err(Refusal::with(StatusCode::CONFLICT, format!("{name} has changed on disk")));
    }
    let version = hash(&bytes);
    *lock(last_seen) = bytes;
    Ok(json!({ "version": version }))
}

#[derive(Deserialize)]
pub struct TwoTexts {
    before: String,
    after: String,
}

/// The lines that only one of two texts has, each with its number in that text.
pub fn difference(TwoTexts { before, after }: TwoTexts) -> Value {
    let texts: [Vec<&str>; 2] = [&before, &after].map(|text| text.split('\n').collect());
    let changes = changed_lines(texts[0].iter().copied(), texts[1].iter().copied());
    let lines = changes.iter().flat_map(|change| {
        change.before.clone().map(|line| (0, line)).chain(change.after.clone().map(|line| (1, line)))
    });
    let describe = |(side, line): (usize, usize)| json!({ "isAdded": side == 1, "line": line + 1, "text": texts[side][line] });
    let shown: Value = lines.clone().take(MOST_CHANGED_LINES).map(describe).collect();
    json!({ "lines": shown, "total": lines.count() })
}
