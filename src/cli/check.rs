//! `cil check`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::arguments::Common;
use super::quantities::counted;
use super::{Status, console};
use crate::{Diagnostic, Grammar, Options, Severity};

#[derive(Args)]
pub(super) struct Check {
    /// Grammars, each with any lexicons (.lex) after it, and programs
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Exit with status 1 if there are warnings
    #[arg(long)]
    strict: bool,
}

impl Check {
    pub fn run(self, common: &Common) -> crate::Result<Status> {
        let mut diagnostics = Vec::new();
        for files in self.files.chunk_by(|_, next| is_lexicon(next)) {
            diagnostics.extend(check_grammar(files, common));
        }
        diagnostics.iter().for_each(console::report);
        let count =
            |severity| diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count();
        let (errors, warnings) = (count(Severity::Error), count(Severity::Warning));
        writeln!(io::stdout(), "{}, {}", counted(errors, "error"), counted(warnings, "warning"))?;
        Ok(if errors > 0 { Status::Error } else { Status::from(warnings == 0 || !self.strict) })
    }
}

fn is_lexicon(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lex"))
}

/// Checks a grammar and its lexicons. Lexicons alone are checked with the grammar beside the first.
fn check_grammar(files: &[PathBuf], common: &Common) -> Vec<Diagnostic> {
    let (grammar, lexicons) = if is_lexicon(&files[0]) {
        (files[0].with_extension("grm"), files)
    } else {
        (files[0].clone(), &files[1..])
    };
    let options = Options { lexicons: lexicons.to_vec(), encoding: common.encoding, ..Options::default() };
    Grammar::load(grammar, &options).map_or_else(|errors| errors, |grammar| grammar.check())
}
