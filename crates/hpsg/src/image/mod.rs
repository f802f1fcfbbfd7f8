//! Images: a compiled grammar in one file, which opens at once.
//!
//! An image also holds the grammar's sources. Code that did not write it compiles them again, so every later release
//! opens it. Format 1 is as follows, with numbers in eight bytes, the lowest first:
//!
//! | part | holds |
//! |---|---|
//! | header | `cil typed image\n`; the format; sixteen bytes that identify the code; the length and the XXH3 checksum of each part below |
//! | tables, structures | whatever that code likes |
//! | sources | for each file, the main one first: the length of its name, the name, the length of its text, the text |

mod remarks;

use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::Arc;

use cil_host::{Access, File, Host};
use cil_syntax::{Diagnostic, Source};
use memmap2::MmapMut;
use xxhash_rust::xxh3::xxh3_64;

use self::remarks::{Guesses, Warnings};
use crate::cache::FileState;
use crate::grammar::Compiled;

const MAGIC: &[u8; 16] = b"cil typed image\n";
/// How the images of ACE itself begin.
const ACE_MAGIC: &[u8; 16] = b"frozen grammar f";
const FORMAT: u64 = 1;
/// Identifies the code that writes and reads the tables.
pub const FINGERPRINT: &str = env!("CIL_HPSG_FINGERPRINT");
const HEADER_BYTES: usize = 16 + 8 + 16 + 3 * 16;

/// What an image holds beside its sources.
pub struct Contents {
    pub grammar: Compiled,
    pub warnings: Vec<Diagnostic>,
    /// In the cache, the files that it was made from.
    pub files: Vec<FileState>,
}

/// Whether a file begins as an image does, ours or ACE's.
pub fn is_image(host: &dyn Host, path: &Path) -> bool {
    let mut start = [0; MAGIC.len()];
    host.is_file(path)
        && host.open(path, Access::Read).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && [MAGIC, ACE_MAGIC].contains(&&start)
}

/// The bytes of a grammar's image.
pub fn image_of(
    grammar: &Compiled,
    sources: &[Source],
    warnings: &[Diagnostic],
    files: &[FileState],
) -> Vec<u8> {
    let tables = (grammar, Warnings::new(warnings), Guesses::new(sources), files);
    let tables = postcard::to_stdvec(&tables).unwrap_or_default();
    let mut texts = Vec::new();
    for text in sources.iter().flat_map(|source| [source.name(), source.text()]) {
        texts.extend((text.len() as u64).to_le_bytes());
        texts.extend(text.as_bytes());
    }
    let parts = [&tables[..], &grammar.types.packed, &texts];
    let mut header = [MAGIC, &FORMAT.to_le_bytes()[..], FINGERPRINT.as_bytes()].concat();
    header
        .extend(parts.iter().flat_map(|part| [part.len() as u64, xxh3_64(part)]).flat_map(u64::to_le_bytes));
    [&header, parts[0], parts[1], parts[2]].concat()
}

/// An image that is open for reading.
pub struct Image {
    name: String,
    file: Box<dyn File>,
    header: [u8; HEADER_BYTES],
    /// Known once the contents have been read.
    guesses: Guesses,
}

impl Image {
    /// Opens a file, if it begins as an image does.
    pub fn open(host: &dyn Host, path: &Path) -> Result<Option<Image>, Diagnostic> {
        let Some(file) = host.is_file(path).then(|| host.open(path, Access::Read).ok()).flatten() else {
            return Ok(None);
        };
        let name = path.display().to_string();
        let mut image = Image { name, file, header: [0; HEADER_BYTES], guesses: Guesses::default() };
        let is_whole = image.file.read_exact(&mut image.header).is_ok();
        if !is_whole {
            image.header = [0; HEADER_BYTES];
            _ = image.file.rewind().and_then(|()| image.file.read_exact(&mut image.header[..MAGIC.len()]));
        }
        if image.header.starts_with(ACE_MAGIC) {
            return Err(Diagnostic::error(format!(
                "{} is an image of ACE's own, which is not read",
                image.name
            ))
            .with_help("compile the grammar again, with `cil ace -g config.tdl -G FILE`"));
        } else if !image.header.starts_with(MAGIC) {
            let is_empty = image.file.metadata().is_ok_and(|facts| facts.len == 0);
            return if is_empty {
                Err(Diagnostic::error(format!("{} is empty", image.name)))
            } else {
                Ok(None)
            };
        }
        let length =
            (0..3).try_fold(HEADER_BYTES as u64, |sum, part| sum.checked_add(image.part_length(part)));
        match image.number(16) {
            FORMAT if length == image.file.metadata().ok().map(|facts| facts.len) => Ok(Some(image)),
            format @ 2..1000 => {
                Err(Diagnostic::error(format!("{} is an image of format {format}", image.name))
                    .with_help("a later release of cil wrote it; compile the grammar again with this one"))
            }
            _ => Err(image.damaged()),
        }
    }

    fn number(&self, at: usize) -> u64 {
        self.header[at..].first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes))
    }

    fn part_length(&self, part: usize) -> u64 {
        self.number(40 + 16 * part)
    }

    fn damaged(&self) -> Diagnostic {
        Diagnostic::error(format!("the image {} is damaged or cut short", self.name))
            .with_help("compile the grammar again")
    }

    /// To touch new memory page by page takes longer than to read, so a part is read into huge pages where there are any.
    fn part(&mut self, part: usize) -> Option<MmapMut> {
        let start = HEADER_BYTES as u64 + (0..part).map(|before| self.part_length(before)).sum::<u64>();
        let mut bytes = MmapMut::map_anon(self.part_length(part).try_into().ok()?).ok()?;
        #[cfg(target_os = "linux")]
        let _ = bytes.advise(memmap2::Advice::HugePage);
        self.file.seek(SeekFrom::Start(start)).and_then(|_| self.file.read_exact(&mut bytes)).ok()?;
        (xxh3_64(&bytes) == self.number(48 + 16 * part)).then_some(bytes)
    }

    /// The compiled grammar, unless other code wrote it.
    pub fn contents(&mut self) -> Result<Option<Contents>, Diagnostic> {
        if &self.header[24..40] != FINGERPRINT.as_bytes() {
            return Ok(None);
        }
        let mut read = || {
            let (mut grammar, warnings, guesses, files): (Compiled, Warnings, _, _) =
                postcard::from_bytes(&self.part(0)?).ok()?;
            self.guesses = guesses;
            let types = Arc::get_mut(&mut grammar.types)?;
            types.packed.read = Some(self.part(1)?);
            types.begin_unpacking();
            Some(Contents { grammar, warnings: warnings.into_diagnostics(), files })
        };
        read().map(Some).ok_or_else(|| self.damaged())
    }

    /// The texts of the grammar. There is at least one.
    pub fn sources(&mut self) -> Result<Vec<Source>, Diagnostic> {
        let bytes = self.part(2).ok_or_else(|| self.damaged())?;
        let mut rest = &bytes[..];
        let text = || {
            let (length, after) = rest.split_first_chunk()?;
            let (text, after) = after.split_at_checked(u64::from_le_bytes(*length).try_into().ok()?)?;
            rest = after;
            str::from_utf8(text).ok()
        };
        let texts: Vec<&str> = std::iter::from_fn(text).collect();
        match texts.as_chunks() {
            (files @ [_, ..], []) if rest.is_empty() => Ok(files
                .iter()
                .enumerate()
                .map(|(at, [name, text])| self.guesses.source(at, name, text))
                .collect()),
            _ => Err(self.damaged()),
        }
    }
}
