//! `cil check` reports the errors and warnings of programs and grammars. It obeys their declarations, and
//! runs no goal. All the programs are read together, since one may define what another calls; each grammar is
//! checked alone.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use clap::Args;

use super::arguments::CommonOptions;
use super::grammar::{is_typed, load};
use super::quantities::counted;
use super::watchdog::Watchdog;
use super::{Status, console, program};
use crate::{Diagnostic, Dialect, Error, Formalism, Options, Program, Severity};

#[derive(Args)]
pub(super) struct Check {
    /// Grammars, each with any lexicons (.lex) after it, and programs
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The category of a sentence [default: the grammar's own]
    #[arg(long, value_name = "CATEGORY")]
    start: Option<String>,
    /// A lexicon for each grammar; may be repeated [default: the .lex beside a .grm]
    #[arg(long, value_name = "FILE")]
    lexicon: Vec<PathBuf>,
    /// Exit with status 1 if there are warnings
    #[arg(long)]
    strict: bool,
}

impl Check {
    pub fn run(self, common: &CommonOptions) -> crate::Result<Status> {
        let is_program = |path: &PathBuf| {
            let is_grammar = Formalism::of_path(path).is_some() || is_lexicon(path) || is_typed(path);
            Dialect::of_path(path).is_some() || !is_grammar
        };
        let (mut programs, grammars): (Vec<_>, Vec<_>) = self.files.iter().cloned().partition(is_program);
        if grammars.is_empty() {
            // The lexicon of a program's grammar rules is one more program.
            programs.extend(self.lexicon.iter().cloned());
        }
        let _watchdog = Watchdog::new(common.timeout, programs.len() + 2 * grammars.len() + 1);
        let mut diagnostics = check_programs(&programs, self.start.as_deref(), common)?;
        for files in grammars.chunk_by(|_, next| is_lexicon(next)) {
            diagnostics.extend(self.check_grammar(files, common)?);
        }
        diagnostics.iter().for_each(console::report);
        let count =
            |severity| diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count();
        let (errors, warnings) = (count(Severity::Error), count(Severity::Warning));
        writeln!(console::output(), "{}, {}", counted(errors, "error"), counted(warnings, "warning"))?;
        Ok(if errors > 0 { Status::Error } else { Status::from(warnings == 0 || !self.strict) })
    }

    /// Checks a grammar and its lexicons. Lexicons alone are checked with the grammar beside the first.
    fn check_grammar(&self, files: &[PathBuf], common: &CommonOptions) -> crate::Result<Vec<Diagnostic>> {
        let (grammar, lexicons) = if is_lexicon(&files[0]) {
            (files[0].with_extension("grm"), files)
        } else {
            (files[0].clone(), &files[1..])
        };
        let options = Options {
            start: self.start.clone(),
            lexicons: [lexicons, &self.lexicon].concat(),
            encoding: common.encoding,
            limits: common.limits(),
            ..Options::default()
        };
        match load(&grammar, &options) {
            Ok(grammar) => Ok(grammar.check_within(&options.limits)?),
            Err(errors) => Ok(errors),
        }
    }
}

fn is_lexicon(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lex"))
}

/// Checks programs together, as `cil run` would load them.
fn check_programs(
    files: &[PathBuf],
    start: Option<&str>,
    common: &CommonOptions,
) -> crate::Result<Vec<Diagnostic>> {
    let (mut program, (sender, warnings)) = (program::new_program(common), mpsc::channel());
    program.on_warning(move |warning| _ = sender.send(warning.clone()));
    let faults = match program::load(&mut program, files, common, Program::check_source) {
        Ok(()) => match start {
            Some(start) => [program.undefined(), program.check_grammar_rules_from(start)].concat(),
            None => [program.undefined(), program.check_grammar_rules()].concat(),
        },
        // A clause that does not read defines nothing, so its callers are not blamed.
        Err(Error::Source(errors)) => errors,
        Err(other) => return Err(other),
    };
    let mut all: Vec<Diagnostic> = warnings.try_iter().chain(faults).collect();
    all.sort_by_cached_key(|diagnostic| {
        let label = diagnostic.labels.first()?;
        Some((files.iter().position(|file| file == Path::new(label.source.name())), label.span.start))
    });
    Ok(all)
}
