//! Loads a typed grammar from its files, from texts, or from an image.

use std::path::Path;

use cil_host::Host;
use cil_parsing::{Budget, Limits};
use cil_syntax::{Diagnostic, Encoding, Source};

use crate::compile::compile;
use crate::files::Files;
use crate::grammar::Compiled;
use crate::image::{Image, image_of};

/// A compiled grammar, with the texts that it was made from.
pub struct Loaded {
    pub grammar: Compiled,
    /// The main one first.
    pub sources: Vec<Source>,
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
        if let Some(other) = lexicons.iter().find(|lexicon| !lexicon.name().ends_with(".tdl")) {
            let message = format!(
                "{} cannot be a lexicon of a typed grammar, since its name does not end in .tdl",
                other.name()
            );
            return Err(vec![Diagnostic::error(message)]);
        }
        let main = Source::read_uncomposed(host, path, encoding).map_err(|error| vec![error])?;
        Self::from_files(Files::new(main, lexicons).with_host(host, encoding), limits)
    }

    /// The same, where all files are among these texts. Those that nothing names hold further entries.
    pub fn from_texts(main: Source, others: &[Source], limits: &Limits) -> Result<Loaded, Vec<Diagnostic>> {
        Self::from_files(Files::new(main, others), limits)
    }

    fn from_files(mut files: Files, limits: &Limits) -> Result<Loaded, Vec<Diagnostic>> {
        let (grammar, warnings) = compile(&mut files, &mut Budget::new(limits))?;
        Ok(Loaded { grammar, sources: files.sources, warnings })
    }

    /// Opens a file, if it is an image. Its sources are read only if they are wanted, or needed.
    pub fn from_image(
        host: &dyn Host,
        path: &Path,
        wants_sources: bool,
        limits: &Limits,
    ) -> Result<Option<Loaded>, Vec<Diagnostic>> {
        let one = |error| vec![error];
        let Some(mut image) = Image::open(host, path).map_err(one)? else { return Ok(None) };
        let Some(grammar) = image.compiled().map_err(one)? else {
            let sources = image.sources().map_err(one)?;
            let loaded = Self::from_texts(sources[0].clone(), &sources[1..], limits)?;
            return Ok(Some(Loaded { warnings: Vec::new(), ..loaded }));
        };
        let sources = if wants_sources { image.sources().map_err(one)? } else { Vec::new() };
        Ok(Some(Loaded { grammar, sources, warnings: Vec::new() }))
    }

    /// The bytes of the grammar's image.
    pub fn image(&self) -> Vec<u8> {
        image_of(&self.grammar, &self.sources)
    }
}
