//! The host for a program that is not trusted, such as one typed into the workbench.

use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::{Access, File, FileKind, Host, Metadata, SharedHost, refuse, without_detours};

/// The host that refuses everything but reading the texts that it was given.
///
/// A path that names none of the texts is refused, and not reported as missing, so a program learns nothing about
/// the disk. The standard input is empty, and the standard outputs lead nowhere.
#[derive(Clone, Debug, Default)]
pub struct Sandbox {
    texts: Vec<(String, Arc<str>)>,
}

impl Sandbox {
    /// A sandbox in which each text stands in for the file of its name.
    pub fn with_texts<'a>(texts: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        Self { texts: texts.into_iter().map(|(name, text)| (name.to_owned(), text.into())).collect() }
    }

    pub fn shared(self) -> SharedHost {
        Arc::new(self)
    }

    fn find(&self, path: &Path) -> io::Result<&(String, Arc<str>)> {
        let wanted = without_detours(path);
        self.texts.iter().find(|(name, _)| without_detours(name.as_ref()) == wanted).map_or_else(refuse, Ok)
    }
}

impl Host for Sandbox {
    fn open(&self, path: &Path, access: Access) -> io::Result<Box<dyn File>> {
        match access {
            Access::Read => Ok(Box::new(OpenText(Cursor::new(self.find(path)?.1.clone().into())))),
            Access::Write | Access::Append => refuse(),
        }
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        Ok(text_metadata(self.find(path)?.1.as_bytes()))
    }

    fn stand_in(&self, path: &Path) -> Option<(&str, &str)> {
        self.find(path).ok().map(|(name, text)| (name.as_str(), &**text))
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(PathBuf::from(&self.find(path)?.0))
    }
}

fn text_metadata(text: &[u8]) -> Metadata {
    Metadata { kind: FileKind::Regular, len: text.len() as u64, modified: None, changed: None }
}

/// One of a sandbox's texts, opened for reading.
struct OpenText(Cursor<Arc<[u8]>>);

impl File for OpenText {
    fn metadata(&self) -> io::Result<Metadata> {
        Ok(text_metadata(self.0.get_ref()))
    }
}

impl Read for OpenText {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl Seek for OpenText {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.0.seek(position)
    }
}

impl Write for OpenText {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        refuse()
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
