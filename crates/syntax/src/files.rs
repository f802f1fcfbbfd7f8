//! Reads a [`Source`] from bytes or from a file, through a host, and says helpfully why that failed.
//!
//! For a file that does not exist, the error suggests the files beside it that have a similar name.

use std::io::{self, Read};
use std::path::Path;

use cil_host::{Access, Host, System, is_refusal};

use crate::encoding::{Decoded, decode_uncomposed};
use crate::{Diagnostic, Encoding, Source, decode, nearest};

impl Source {
    /// Decodes and normalises the bytes of a file; see [`decode`].
    pub fn from_bytes(name: &str, bytes: Vec<u8>, encoding: Option<Encoding>) -> Result<Self, Diagnostic> {
        Self::from_decoded(name, decode(name, bytes, encoding)?)
    }

    fn from_decoded(name: &str, decoded: Decoded) -> Result<Self, Diagnostic> {
        if decoded.text.len() > Self::MAX_LEN {
            return Err(too_large(name));
        }
        Ok(Self::with_guess(name.to_owned(), decoded.text, decoded.guessed.map(Encoding::name)))
    }

    /// A note that names the encoding, if it had to be guessed.
    pub fn encoding_note(&self) -> Option<Diagnostic> {
        let encoding = self.guessed_encoding()?;
        let message = format!("{} is not UTF-8, and was read as {encoding}", self.name());
        Some(Diagnostic::note(message).with_help("if that is wrong, name the encoding with --encoding"))
    }

    /// Reads and decodes a file.
    pub fn read(path: impl AsRef<Path>, encoding: Option<Encoding>) -> Result<Self, Diagnostic> {
        Self::read_from(&System, path, encoding)
    }

    /// Reads and decodes a file that `host` gives. A text that stands in for the file is taken as it is.
    #[doc(hidden)]
    pub fn read_from(
        host: &dyn Host,
        path: impl AsRef<Path>,
        encoding: Option<Encoding>,
    ) -> Result<Self, Diagnostic> {
        Self::read_with(host, path.as_ref(), |name, bytes| decode(name, bytes, encoding))
    }

    /// The same, and leaves accents as the file has them, for names that other programs will compare byte by byte.
    #[doc(hidden)]
    pub fn read_uncomposed(
        host: &dyn Host,
        path: &Path,
        encoding: Option<Encoding>,
    ) -> Result<Self, Diagnostic> {
        Self::read_with(host, path, |name, bytes| decode_uncomposed(name, bytes, encoding))
    }

    fn read_with(
        host: &dyn Host,
        path: &Path,
        decode: impl FnOnce(&str, Vec<u8>) -> Result<Decoded, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        if let Some((name, text)) = host.stand_in(path) {
            return Ok(Self::new(name, text));
        }
        let name = path.display().to_string();
        match host.metadata(path) {
            Ok(metadata) if metadata.is_folder() => {
                Err(Diagnostic::error(format!("{name} is a folder, not a file"))
                    .with_help("name a file inside it"))
            }
            Ok(metadata) if metadata.len > Self::MAX_LEN as u64 => Err(too_large(&name)),
            _ => match read_bytes(host, path) {
                Ok(bytes) => Self::from_decoded(&name, decode(&name, bytes)?),
                Err(error) => Err(unreadable(host, path, &error)),
            },
        }
    }
}

/// The bytes of a file. From an endless device such as `/dev/zero`, it takes just enough to refuse it.
fn read_bytes(host: &dyn Host, path: &Path) -> io::Result<Vec<u8>> {
    let (mut file, mut bytes) = (host.open(path, Access::Read)?, Vec::new());
    (&mut file).take(1 << 16).read_to_end(&mut bytes)?;
    // No encoding of text has three zero bytes in a row.
    if !bytes.windows(3).any(|three| three == [0; 3]) || file.metadata()?.is_file() {
        file.take(Source::MAX_LEN as u64).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

fn unreadable(host: &dyn Host, path: &Path, error: &io::Error) -> Diagnostic {
    let name = path.display();
    if is_refusal(error) {
        return Diagnostic::error(format!("cannot read {name}: {error}"));
    } else if error.kind() != io::ErrorKind::NotFound {
        return Diagnostic::error(format!("cannot read {name}: {}", error.kind()));
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let entries = host.list_folder(folder).unwrap_or_default();
    let siblings = || entries.iter().filter_map(|entry| entry.to_str());
    let mut near: Vec<&str> =
        siblings().filter(|name| Path::new(name).file_stem() == path.file_name()).collect();
    if near.is_empty() {
        near = nearest(&path.file_name().unwrap_or_default().to_string_lossy(), siblings());
    }
    Diagnostic::error(format!("cannot read {name}: no such file")).with_suggestions(&near)
}

fn too_large(name: &str) -> Diagnostic {
    Diagnostic::error(format!("{name} is larger than 4 GB")).with_help("split it into smaller files")
}
