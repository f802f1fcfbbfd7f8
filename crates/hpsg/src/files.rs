//! Finds the files of a grammar, and keeps each one that was read.
//!
//! A grammar can be loaded again from those texts alone, which is how an image, a pickle and the workbench do it.
//! Accents stay as the files have them, since other tools compare the predicates in our output with theirs.

use std::path::{Path, PathBuf};

use cil_host::{Host, without_detours};
use cil_syntax::{Diagnostic, Encoding, Source};

/// The number of a file among [`Files::sources`].
pub type FileId = u32;

pub struct Files<'a> {
    /// Every text that was read, the main one first.
    pub sources: Vec<Source>,
    /// The path of each as it was put together, which is right even where a folder is a link.
    paths: Vec<PathBuf>,
    /// Texts that stand in for the files that they name.
    given: &'a [Source],
    /// Where all others come from.
    host: Option<&'a dyn Host>,
    encoding: Option<Encoding>,
}

impl<'a> Files<'a> {
    pub const MAIN: FileId = 0;

    /// The files of a grammar that is all in these texts.
    pub fn new(main: Source, given: &'a [Source]) -> Self {
        Self { paths: vec![main.name().into()], sources: vec![main], given, host: None, encoding: None }
    }

    /// Lets the grammar read the other files that it names.
    pub fn with_host(self, host: &'a dyn Host, encoding: Option<Encoding>) -> Self {
        Self { host: Some(host), encoding, ..self }
    }

    pub fn source(&self, file: FileId) -> &Source {
        &self.sources[file as usize]
    }

    /// Reads the file that another one names, relative to that one's folder.
    pub fn read(&mut self, from: FileId, name: &str) -> Result<FileId, Diagnostic> {
        let path = self.path(from, name);
        let plain = without_detours(&path);
        let is_wanted = |source: &Source| without_detours(source.name().as_ref()) == plain;
        if let Some(known) = self.sources.iter().position(is_wanted) {
            return Ok(known as FileId);
        }
        let source = match (self.given.iter().find(|source| is_wanted(source)), self.host) {
            (Some(source), _) => source.clone(),
            (None, Some(host)) if host.is_file(&path) && !host.is_file(&plain) => {
                let source = Source::read_uncomposed(host, &path, self.encoding)?;
                Source::new(plain.display().to_string(), source.text())
            }
            (None, Some(host)) => Source::read_uncomposed(host, &plain, self.encoding)?,
            (None, None) => {
                return Err(Diagnostic::error(format!(
                    "{} is not among the grammar's texts",
                    plain.display()
                )));
            }
        };
        self.sources.push(source);
        self.paths.push(path);
        Ok(self.sources.len() as FileId - 1)
    }

    /// Takes in one of the given TDL texts that no file has named so far.
    pub fn read_unnamed_tdl(&mut self) -> Option<FileId> {
        let is_unread = |source: &&Source| source.name().ends_with(".tdl") && !self.sources.contains(source);
        let source = self.given.iter().find(is_unread)?;
        self.paths.push(source.name().into());
        self.sources.push(source.clone());
        Some(self.sources.len() as FileId - 1)
    }

    /// Whether [`read`](Self::read) would find a file.
    pub fn has(&self, from: FileId, name: &str) -> bool {
        let path = self.path(from, name);
        let plain = without_detours(&path);
        self.sources.iter().chain(self.given).any(|source| without_detours(source.name().as_ref()) == plain)
            || self.host.is_some_and(|host| host.is_file(&path) || host.is_file(&plain))
    }

    fn path(&self, from: FileId, name: &str) -> PathBuf {
        self.paths[from as usize].parent().unwrap_or(Path::new("")).join(name)
    }
}
