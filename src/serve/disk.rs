//! The files that the page may read, and those of them that it may save.
//!
//! The page knows a file by its name, which is only ever looked up here and never used as a path.
//! A version is a hash of the file's bytes, since times and sizes miss quick changes.

use std::collections::BTreeMap;
use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use hyper::StatusCode;
use serde::Deserialize;
use serde_json::{Value, json};

use super::http::LARGEST_REQUEST;
use super::lock;
use super::routes::{Job, Refusal, Reply};
use crate::files::save_text_if;
use crate::{Diagnostic, Encoding, Source};

/// The page must be able to send a file back, with its quotes and line ends escaped.
const LARGEST_FILE: usize = LARGEST_REQUEST / 2;

pub struct Disk {
    files: BTreeMap<String, File>,
    encoding: Option<Encoding>,
    /// Held from a save's look at the version to its end.
    saving: Mutex<()>,
}

struct File {
    path: PathBuf,
    can_save: bool,
}

impl Disk {
    pub fn new(encoding: Option<Encoding>) -> Self {
        Self { files: BTreeMap::new(), encoding, saving: Mutex::default() }
    }

    /// Lets the page read a file, if it is text of a size that the page can hold. Gives its name.
    pub fn add(&mut self, path: &Path, can_save: bool) -> Result<String, Diagnostic> {
        let name = path.display().to_string();
        if let Err(error) = bytes(path)
            && path.exists()
        {
            return Err(unreadable(&name, &error));
        }
        Source::read(path, self.encoding)?;
        self.files.entry(name.clone()).or_insert(File { path: path.to_owned(), can_save });
        Ok(name)
    }

    fn file(&self, name: &str) -> Reply<&File> {
        let refusal = || Refusal::with(StatusCode::FORBIDDEN, format!("{name} is not open in the workbench"));
        self.files.get(name).ok_or_else(refusal)
    }
}

fn bytes(path: &Path) -> io::Result<Vec<u8>> {
    match fs::metadata(path)? {
        facts if facts.is_dir() => Err(io::Error::other("it is a folder; name the files inside it")),
        facts if !facts.is_file() => Err(io::Error::other("it is not an ordinary file")),
        facts if facts.len() > LARGEST_FILE as u64 => {
            Err(io::Error::other(format!("the workbench opens files of up to {} MB", LARGEST_FILE >> 20)))
        }
        _ => fs::read(path),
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

fn version(path: &Path) -> String {
    bytes(path)
        .map_or_else(|_| if path.exists() { "unreadable" } else { "absent" }.into(), |bytes| hash(&bytes))
}

pub fn versions(job: &Job) -> Value {
    let disk = &job.workbench.disk;
    let _saving = lock(&disk.saving);
    disk.files.iter().map(|(name, file)| (name, version(&file.path))).collect()
}

#[derive(Deserialize)]
pub struct Read {
    name: String,
}

pub fn read(job: &Job, Read { name }: Read) -> Reply {
    let disk = &job.workbench.disk;
    let file = disk.file(&name)?;
    let bytes = bytes(&file.path).map_err(|error| unreadable(&name, &error))?;
    let version = hash(&bytes);
    let source = Source::from_bytes(&name, bytes, disk.encoding)?;
    let note = source.encoding_note().map(|note| note.message);
    Ok(json!({ "text": source.text(), "version": version, "canSave": file.can_save, "note": note }))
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
    let File { path, can_save } = disk.file(&name)?;
    if !can_save {
        return Err(Refusal::with(
            StatusCode::FORBIDDEN,
            format!("{name} was not named on the command line"),
        ));
    }
    let _saving = lock(&disk.saving);
    let is_unchanged = || version(path) == edited && edited != "unreadable";
    let failure = |error| Refusal::new(format!("cannot save {name}: {error}"));
    if !(is_unchanged() && save_text_if(path, &text, disk.encoding, is_unchanged).map_err(failure)?) {
        return Err(Refusal::with(StatusCode::CONFLICT, format!("{name} has changed on disk")));
    }
    // If another program has written since, the page must not take that for its own version.
    let saved = bytes(path).unwrap_or_default();
    let (version, source) = (hash(&saved), Source::from_bytes(&name, saved, disk.encoding));
    let is_ours = source.is_ok_and(|source| source.text() == cil_syntax::normalize(text));
    Ok(json!({ "version": if is_ours { &version } else { "" } }))
}
