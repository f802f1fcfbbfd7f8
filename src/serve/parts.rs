//! Finds the files that a typed grammar is made of. Its configuration names some, and those include others, so
//! the way to learn them all is to load the grammar and see what it opens. That works for one with errors too.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use cil_host::{Access, File, Host, Metadata, SharedHost};
use cil_parsing::Loader;

use super::lock;
use crate::grammar::backends;
use crate::{Encoding, Options};

/// A host that lets files be read, and notes which.
#[derive(Debug)]
struct Recorder {
    host: SharedHost,
    opened: Mutex<Vec<PathBuf>>,
}

impl Host for Recorder {
    fn open(&self, path: &Path, _: Access) -> io::Result<Box<dyn File>> {
        let file = self.host.open(path, Access::Read)?;
        let mut opened = lock(&self.opened);
        if !opened.iter().any(|known| known == path) {
            opened.push(path.to_owned());
        }
        Ok(file)
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        self.host.metadata(path)
    }
}

/// The other files that the grammar at `path` reads, in the order of reading.
pub fn of(path: &Path, host: SharedHost, encoding: Option<Encoding>) -> Vec<PathBuf> {
    let recorder = Arc::new(Recorder { host, opened: Mutex::default() });
    // The page will show the errors.
    let _ = Loader { host: recorder.clone(), ..backends::loader() }
        .load(path, &Options { encoding, ..Options::default() });
    let opened = lock(&recorder.opened);
    opened.iter().filter(|opened| *opened != path).cloned().collect()
}
