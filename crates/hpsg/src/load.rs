//! Loads a typed grammar from its files, from texts, from an image, or from the cache.

use std::path::{Path, PathBuf};

use cil_host::{Host, SharedHost};
use cil_parsing::{Budget, Limits, Sources};
use cil_syntax::{Diagnostic, Encoding, Source};

use crate::cache::{self, FileState, Watcher};
use crate::compile::compile;
use crate::files::Files;
use crate::grammar::Compiled;
use crate::image::{Contents, FINGERPRINT, Image, image_of};

/// A grammar whose texts and structures take fewer bytes than this compiles in a moment, and is not cached.
const WORTH_CACHING: usize = 1 << 20;

/// A compiled grammar, with the texts that it was made from.
pub struct Loaded {
    pub grammar: Compiled,
    pub sources: Sources,
    pub warnings: Vec<Diagnostic>,
}

impl Loaded {
    /// Compiles a configuration or a lone TDL file, and the files that it names. `lexicons` hold further entries.
    pub fn from_file(
        host: &dyn Host,
        path: &Path,
        lexicons: &[Source],
        encoding: Option<Encoding>,
        limits: &Limits,
    ) -> Result<Loaded, Vec<Diagnostic>> {
        check_names(lexicons)?;
        let main = Source::read_uncomposed(host, path, encoding).map_err(|error| vec![error])?;
        Self::from_files(Files::new(main, lexicons).with_host(host, encoding), limits)
    }

    /// The same, through the cache if the host has one.
    pub fn from_file_or_cache(
        host: &SharedHost,
        path: &Path,
        lexicons: &[Source],
        encoding: Option<Encoding>,
        limits: &Limits,
    ) -> Result<Loaded, Vec<Diagnostic>> {
        // Messages name the files as the user did, so the spelling of the path counts.
        let texts: Vec<_> = lexicons.iter().map(|lexicon| (lexicon.name(), lexicon.text())).collect();
        let request =
            (FINGERPRINT, host.absolute(path).ok(), path.as_os_str(), texts, encoding.map(Encoding::name));
        let Some(place) = cache::place_for(&**host, request) else {
            return Self::from_file(&**host, path, lexicons, encoding, limits);
        };
        let (path, lexicons, limits) = (path.to_owned(), lexicons.to_vec(), limits.clone());
        let entry = CacheEntry { host: host.clone(), place, path, lexicons, encoding, limits };
        match entry.current_image() {
            Some((image, contents)) => Ok(entry.open(image, contents)),
            None => entry.compile(),
        }
    }

    /// Compiles a grammar whose files are all among these texts. Those that nothing names hold further entries.
    pub fn from_texts(main: Source, others: &[Source], limits: &Limits) -> Result<Loaded, Vec<Diagnostic>> {
        Self::from_files(Files::new(main, others), limits)
    }

    fn from_files(mut files: Files, limits: &Limits) -> Result<Loaded, Vec<Diagnostic>> {
        let (grammar, warnings) = compile(&mut files, &mut Budget::new(limits))?;
        Ok(Loaded { grammar, sources: files.sources.into(), warnings })
    }

    /// Opens a file, if it is an image. It is compiled again if other code wrote it, or to add `lexicons`.
    pub fn from_image(
        host: &dyn Host,
        path: &Path,
        lexicons: &[Source],
        limits: &Limits,
    ) -> Result<Option<Loaded>, Vec<Diagnostic>> {
        let one = |error| vec![error];
        let Some(mut image) = Image::open(host, path).map_err(one)? else { return Ok(None) };
        if lexicons.is_empty()
            && let Some(Contents { grammar, warnings, .. }) = image.contents().map_err(one)?
        {
            return Ok(Some(Loaded { grammar, sources: Sources::later(move || image.sources()), warnings }));
        }
        check_names(lexicons)?;
        let sources = image.sources().map_err(one)?;
        Self::from_texts(sources[0].clone(), &[&sources[1..], lexicons].concat(), limits).map(Some)
    }

    /// The bytes of the grammar's image.
    pub fn image(&self) -> Result<Vec<u8>, Diagnostic> {
        Ok(image_of(&self.grammar, self.sources.fetched()?, &self.warnings, &[]))
    }
}

fn check_names(lexicons: &[Source]) -> Result<(), Vec<Diagnostic>> {
    let Some(other) = lexicons.iter().find(|lexicon| !lexicon.name().ends_with(".tdl")) else {
        return Ok(());
    };
    let name = other.name();
    let message =
        format!("{name} cannot be a lexicon of a typed grammar, since its name does not end in .tdl");
    Err(vec![Diagnostic::error(message)])
}

/// A place in the cache, with all that is needed to fill it.
struct CacheEntry {
    host: SharedHost,
    place: PathBuf,
    path: PathBuf,
    lexicons: Vec<Source>,
    encoding: Option<Encoding>,
    limits: Limits,
}

impl CacheEntry {
    /// The image that is there, if it is whole and no file has changed since.
    fn current_image(&self) -> Option<(Image, Contents)> {
        let mut image = Image::open(&*self.host, &self.place).ok()??;
        let contents = image.contents().ok()??;
        self.are_current(&contents.files).then_some((image, contents))
    }

    fn are_current(&self, files: &[FileState]) -> bool {
        !files.is_empty() && files.iter().all(|file| file.holds(&*self.host))
    }

    fn open(self, mut image: Image, Contents { grammar, warnings, files }: Contents) -> Loaded {
        // Damage to the sources shows only when they are read. The files will do, if they are still the same.
        let sources = move || {
            image.sources().or_else(|damage| {
                _ = self.host.remove_file(&self.place);
                let again = self.are_current(&files).then(|| self.compile().ok()).flatten();
                again.map(|again| again.sources.to_vec()).ok_or(damage)
            })
        };
        Loaded { grammar, sources: Sources::later(sources), warnings }
    }

    fn compile(&self) -> Result<Loaded, Vec<Diagnostic>> {
        let watcher = Watcher::new(&*self.host);
        let loaded = Loaded::from_file(&watcher, &self.path, &self.lexicons, self.encoding, &self.limits)?;
        let (Loaded { grammar, sources, warnings }, files) = (&loaded, watcher.states());
        let bytes = grammar.types.packed.len() + sources.iter().map(|file| file.text().len()).sum::<usize>();
        if bytes >= WORTH_CACHING && self.are_current(&files) {
            _ = cache::keep(&*self.host, &self.place, &image_of(grammar, sources, warnings, &files));
        }
        Ok(loaded)
    }
}
