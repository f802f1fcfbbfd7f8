//! Loading files and texts into a program.

use std::path::Path;

use super::Program;
use crate::{Diagnostic, Dialect, Formalism, Result, Source};

impl Program {
    /// Loads a file in the dialect of its extension, or else in that of goals. See [`Self::load_source`].
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        if Formalism::of_path(path).is_some() && Dialect::of_path(path).is_none() && path.is_file() {
            let error = Diagnostic::error(format!("{} is a grammar, not a program", path.display()));
            return Err(error
                .with_help("`cil parse` takes it; a program ends in .pl, .cil, .cil85 or .ig")
                .into());
        }
        self.load_as(path, Dialect::of_path(path).unwrap_or(self.dialect()))
    }

    /// Loads a file in a dialect, whatever its extension.
    pub fn load_as(&mut self, path: impl AsRef<Path>, dialect: Dialect) -> Result<()> {
        let source = Source::read(path, self.encoding)?;
        source.encoding_note().into_iter().for_each(|note| self.engine.warn(note));
        self.load_source(source, dialect)
    }

    /// Loads a text and runs its directives. Its clauses replace those of an earlier text of its name.
    ///
    /// Every error of the text is in the one [`Error::Source`](crate::Error::Source), and the sound
    /// clauses around them are loaded all the same.
    pub fn load_source(&mut self, source: Source, dialect: Dialect) -> Result<()> {
        self.meet(dialect);
        without_errors(self.work(|engine| engine.load(&source, dialect))?)
    }

    /// As [`Self::load_source`], but of the directives only declarations are obeyed, so nothing runs.
    pub fn check_source(&mut self, source: Source, dialect: Dialect) -> Result<()> {
        self.meet(dialect);
        without_errors(self.work(|engine| engine.check(&source, dialect))?)
    }

    fn meet(&mut self, dialect: Dialect) {
        if !self.has_dialect {
            self.set_dialect(dialect);
        }
    }
}

fn without_errors(errors: Vec<Diagnostic>) -> Result<()> {
    if errors.is_empty() { Ok(()) } else { Err(errors.into()) }
}
