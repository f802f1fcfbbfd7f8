//! An open file, and what can be known about a path, in forms that any host can supply.

use std::io::{self, Read, Seek, Write};
use std::time::SystemTime;

/// What a file is opened for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    /// Writing from the start. The file is made, or emptied if it exists.
    Write,
    /// Writing at the end. The file is made if it does not exist.
    Append,
}

/// An open file. It is closed when it is dropped.
pub trait File: Read + Write + Seek + Send {
    fn metadata(&self) -> io::Result<Metadata>;
}

/// What a path leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Regular,
    Folder,
    /// A pipe, a terminal or another device. It may have no end, and cannot be read twice.
    Device,
}

/// What is known about a file without reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Metadata {
    pub kind: FileKind,
    /// The size in bytes.
    pub len: u64,
    /// When the file last changed, if the host knows.
    pub modified: Option<SystemTime>,
    /// When anything about it last changed, if the host knows. Unlike `modified`, no program can set this back.
    pub changed: Option<SystemTime>,
}

impl Metadata {
    pub fn is_file(&self) -> bool {
        self.kind == FileKind::Regular
    }

    pub fn is_folder(&self) -> bool {
        self.kind == FileKind::Folder
    }
}
