//! Loading files and texts into a program, and checking them.

use std::path::Path;

use cil_syntax::{Node, Reader, Syntax, Tree};

use super::Program;
use crate::{Diagnostic, Dialect, Formalism, Grammar, Options, Result, Source};

impl Program {
    /// Loads a file: [`Self::read_file`], and then [`Self::load_source`].
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let (source, dialect) = self.read_file(path)?;
        self.load_source(source, dialect)
    }

    /// The text of a file, and the dialect of its extension, or else that of goals.
    pub fn read_file(&mut self, path: impl AsRef<Path>) -> Result<(Source, Dialect)> {
        let (source, dialect) = (Source::read(&path, self.encoding)?, Dialect::of_path(&path));
        let is_lexicon =
            path.as_ref().extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lex"));
        if dialect.is_none() && (is_lexicon || Formalism::of_path(path.as_ref()).is_some()) {
            let error =
                Diagnostic::error(format!("{} belongs to a grammar, and is not a program", source.name()));
            return Err(error
                .with_help("`cil parse` takes it; a program ends in .pl, .cil, .cil85 or .ig")
                .into());
        }
        source.encoding_note().into_iter().for_each(|note| self.engine.warn(note));
        Ok((source, dialect.unwrap_or(self.dialect())))
    }

    /// Loads a text and runs its directives. Its clauses replace those of an earlier text of its name.
    ///
    /// Every error of the text is in the one [`Error::Source`](crate::Error::Source), and the sound
    /// clauses around them are loaded all the same.
    pub fn load_source(&mut self, source: Source, dialect: Dialect) -> Result<()> {
        self.adopt_dialect(&source, dialect);
        without_errors(&source, self.work(|engine| engine.load(&source, dialect))?)
    }

    /// As [`Self::load_source`], but of the directives only declarations are obeyed, so nothing runs.
    pub fn check_source(&mut self, source: Source, dialect: Dialect) -> Result<()> {
        self.adopt_dialect(&source, dialect);
        without_errors(&source, self.work(|engine| engine.check(&source, dialect))?)
    }

    /// A warning for each predicate that the loaded texts call, and neither define nor assert.
    pub fn undefined(&mut self) -> Vec<Diagnostic> {
        self.engine.undefined()
    }

    /// Warnings for grammar rules that can never be used, that make a cycle, or that nothing leads to.
    pub fn check_grammar_rules(&mut self) -> Vec<Diagnostic> {
        self.check_rules(None)
    }

    /// As [`Self::check_grammar_rules`], for sentences of the nonterminal `start` in place of the first.
    pub fn check_grammar_rules_from(&mut self, start: &str) -> Vec<Diagnostic> {
        self.check_rules(Some(start))
    }

    /// If the program's limits stop the search, an error says so.
    fn check_rules(&mut self, start: Option<&str>) -> Vec<Diagnostic> {
        let budget = &mut cil_parsing::Budget::new(&self.limits);
        cil_rules::check_grammar_rules(self.engine.as_call(), start, budget)
            .unwrap_or_else(|stop| vec![Diagnostic::error(stop.to_string())])
    }

    /// Whether the program defines `main`, and has not called it already, as a directive may have.
    /// A `main` that is not exported, or takes arguments, gets a warning.
    pub fn awaits_main(&mut self) -> bool {
        self.engine.awaits_main()
    }

    fn adopt_dialect(&mut self, source: &Source, dialect: Dialect) {
        if !self.has_dialect {
            self.set_dialect(declared_dialect(source, dialect).unwrap_or(dialect));
        }
    }
}

/// The dialect that a directive names before the first clause.
fn declared_dialect(source: &Source, dialect: Dialect) -> Option<Dialect> {
    let (mut reader, mut tree, syntax) = (Reader::new(source.text()), Tree::new(), Syntax::new(dialect));
    while reader.read(&syntax, &mut tree).ok()? {
        let Node::Compound(":-", &[directive]) = tree.node(tree.root()) else { break };
        if let Node::Compound("dialect", &[name]) = tree.node(directive)
            && let Node::Atom(name) = tree.node(name)
        {
            return name.parse().ok();
        }
    }
    None
}

/// A text that is really a grammar gets one error that says so, and not one for each rule.
fn without_errors(source: &Source, mut errors: Vec<Diagnostic>) -> Result<()> {
    if errors.is_empty() {
        return Ok(());
    }
    let reads_as = |&(formalism, _): &(Formalism, &str)| {
        let options = Options { formalism: Some(formalism), ..Options::default() };
        Grammar::from_sources(source.clone(), Vec::new(), &options).is_ok()
    };
    let kinds = [
        (Formalism::Cfg, "cfg"),
        (Formalism::Pcfg, "pcfg"),
        (Formalism::Fcfg, "fcfg"),
        (Formalism::Patr, "grm"),
    ];
    if let Some((_, extension)) = kinds.into_iter().find(reads_as) {
        errors.truncate(1);
        errors[0].help =
            vec![format!("the file reads as a grammar: end its name in .{extension}, for `cil parse`")];
    }
    Err(errors.into())
}
