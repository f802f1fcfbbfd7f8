//! Replaces a file so that a crash or a full disk leaves the old one whole.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use crate::Encoding;

/// Writes `bytes` beside `path` and then renames them over it. The file keeps its permissions, and
/// a symbolic link keeps pointing at it. A read-only file is refused.
pub fn save(path: impl AsRef<Path>, bytes: &[u8]) -> io::Result<()> {
    save_if(path.as_ref(), bytes, || true).map(drop)
}

/// Gives up, and says so, unless `is_wanted` at the last moment before the old file is gone.
fn save_if(path: &Path, bytes: &[u8], is_wanted: impl FnOnce() -> bool) -> io::Result<bool> {
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let permissions = match fs::metadata(&path) {
        Ok(facts) if !facts.is_file() => return Err(io::Error::other("it is not an ordinary file")),
        Ok(facts) if facts.permissions().readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
        facts => facts.ok().map(|facts| facts.permissions()),
    };
    let folder = path.parent().unwrap_or(&path);
    let file = tempfile::Builder::new().prefix(".cil").make_in(folder, |path| fs::File::create_new(path))?;
    if let Some(permissions) = permissions {
        file.as_file().set_permissions(permissions)?;
    }
    file.as_file().write_all(bytes)?;
    file.as_file().sync_all()?;
    Ok(is_wanted() && file.persist(&path).map(|_| true)?)
}

/// [`save`]s `text` with the encoding, byte-order mark and line ends that the file has now.
/// It is saved as UTF-8 if the file is new, or if its encoding lacks one of the characters.
pub fn save_text(path: impl AsRef<Path>, text: &str, encoding: Option<Encoding>) -> io::Result<()> {
    save_text_if(path.as_ref(), text, encoding, || true).map(drop)
}

pub(crate) fn save_text_if(
    path: &Path,
    text: &str,
    encoding: Option<Encoding>,
    is_wanted: impl FnOnce() -> bool,
) -> io::Result<bool> {
    let old = fs::read(path).unwrap_or_default();
    let marked = encoding_rs::Encoding::for_bom(&old).map(|(encoding, _)| encoding);
    let named = encoding.or_else(|| cil_syntax::decode("", old.clone(), None).ok()?.guessed);
    let encoding =
        marked.or_else(|| encoding_rs::Encoding::for_label(named?.name().as_bytes())).unwrap_or(UTF_8);

    let old = encoding.decode(&old).0;
    let line_end = match old.find(['\r', '\n']).map(|at| &old[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    };
    let text = String::from(if marked.is_some() { "\u{feff}" } else { "" })
        + &text.replace("\r\n", "\n").replace('\n', line_end);
    let bytes: Vec<u8> = match encoding.encode(&text) {
        _ if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        (bytes, _, false) => bytes.into_owned(),
        _ => text.as_bytes().to_vec(),
    };
    save_if(path, &bytes, is_wanted)
}
