//! Loads a grammar with the back end that its formalism calls for, and holds the result.

use std::fmt;
use std::ops::Deref;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use cil_host::System;
use cil_syntax::{Diagnostic, Dialect, Source};

use crate::backend::{Backend, LoadedGrammar, Loader, Opened, Request, Summary};
use crate::completion::{Completers, Completion};
use crate::forest::Parse;
use crate::formalism::Formalism;
use crate::limits::{Budget, Exceeded, Limits};
use crate::meaning::Meaning;
use crate::options::{Generation, Options};
use crate::parser::Parser;
use crate::realisations::Realisations;
use crate::sentences::Sentences;

/// A loaded grammar of any back end. Clones are cheap, and threads can share one.
/// It also has the methods of [`LoadedGrammar`].
#[derive(Clone)]
pub struct Grammar {
    loaded: Arc<dyn LoadedGrammar>,
    summary: Arc<Summary>,
    formalism: Formalism,
    completers: Arc<Completers>,
    meaning_path: Arc<OnceLock<Option<Vec<String>>>>,
}

impl Loader {
    /// A loader that reads the operating system's files.
    pub fn new(backend: fn(Formalism) -> &'static dyn Backend) -> Self {
        Self { backend, host: System::shared() }
    }

    /// Reads a grammar and its lexicons from files. On failure, gives every error and warning.
    pub fn load(&self, path: &Path, options: &Options) -> Result<Grammar, Vec<Diagnostic>> {
        let read = |path: &Path| self.read(path, options).map_err(|error| vec![error]);
        let more: Result<Vec<_>, _> = options.lexicons.iter().map(|path| read(path)).collect();
        // An image is known by its first bytes, whatever its name.
        let typed = (self.backend)(Formalism::Tdl);
        if let Some(opened) = typed.open_image(path, more.as_deref().unwrap_or(&[]), options, self)? {
            return more.map(|_| Grammar::new(opened, Formalism::Tdl));
        }
        self.hand_over(read(path)?, Some(path), more?, options)
    }

    /// Reads a grammar from texts. [`Options::lexicons`] plays no part.
    pub fn load_sources(
        &self,
        main: Source,
        more: Vec<Source>,
        options: &Options,
    ) -> Result<Grammar, Vec<Diagnostic>> {
        self.hand_over(main, None, more, options)
    }

    /// Reads one of a grammar's files.
    pub fn read(&self, path: &Path, options: &Options) -> Result<Source, Diagnostic> {
        Source::read_from(&*self.host, path, options.encoding)
    }

    fn hand_over(
        &self,
        main: Source,
        path: Option<&Path>,
        more: Vec<Source>,
        options: &Options,
    ) -> Result<Grammar, Vec<Diagnostic>> {
        let formalism =
            options.formalism.map_or_else(|| formalism_of(main.name()), Ok).map_err(|error| vec![error])?;
        let request = Request { formalism, main, path, more, options, loader: self };
        Ok(Grammar::new((self.backend)(formalism).load(request)?, formalism))
    }
}

fn formalism_of(name: &str) -> Result<Formalism, Diagnostic> {
    Formalism::of_path(Path::new(name)).or(Dialect::of_path(name).map(Formalism::Rules)).ok_or_else(|| {
        let error = Diagnostic::error(format!("cannot tell from its name what kind of grammar {name} is"));
        error.with_help(if name.to_ascii_lowercase().ends_with(".lex") {
            "this is a lexicon: name its .grm, which finds the .lex file beside it"
        } else {
            "a grammar's name ends in .cfg, .pcfg, .fcfg, .grm, .tdl, .pl, .cil or .ig"
        })
    })
}

impl Grammar {
    fn new((loaded, summary): Opened, formalism: Formalism) -> Self {
        Self {
            loaded,
            summary: Arc::new(summary),
            formalism,
            completers: Arc::default(),
            meaning_path: Arc::default(),
        }
    }

    pub fn formalism(&self) -> Formalism {
        self.formalism
    }

    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// What reading the grammar found fault with.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.summary.warnings
    }

    /// The warnings, and the faults that can be found without parsing. If the default limits stop the search,
    /// an error says so.
    pub fn check(&self) -> Vec<Diagnostic> {
        self.check_within(&Limits::default())
            .unwrap_or_else(|stop| [self.warnings(), &[Diagnostic::error(stop.to_string())]].concat())
    }

    /// The same as [`check`](Self::check), within limits.
    pub fn check_within(&self, limits: &Limits) -> Result<Vec<Diagnostic>, Exceeded> {
        Ok([self.warnings(), &self.loaded.check(&mut Budget::new(limits))?].concat())
    }

    /// The words of a text, as [`Parser::tokenize`] gives them. If the default limits stop its search for a cut
    /// that has a parse, this gives the likeliest cut.
    pub fn words_of(&self, text: &str) -> Vec<String> {
        let likeliest =
            |_| crate::words::likeliest_words(&*self.loaded, text, &mut Budget::new(&Limits::NONE));
        self.parser().tokenize(text).or_else(likeliest).unwrap_or_default()
    }

    /// What can follow these words in a sentence; or the error that this kind of grammar cannot tell.
    pub fn complete(
        &self,
        words: &[impl AsRef<str>],
        limits: &Limits,
    ) -> Result<Result<Completion, Diagnostic>, Exceeded> {
        let words: Vec<&str> = words.iter().map(AsRef::as_ref).collect();
        self.completers
            .complete(&words, &mut Budget::new(limits), |budget| self.loaded.clone().completer(budget))
    }

    /// A parser for one thread.
    pub fn parser(&self) -> Parser {
        Parser::new(self.loaded.clone(), self.summary.clone())
    }

    /// The sentences that the grammar and its features allow.
    pub fn generate(&self, options: &Generation) -> Result<Sentences, Diagnostic> {
        Ok(Sentences::new(self.loaded.clone().generator(options)?, options))
    }

    /// The sentences that have a meaning.
    pub fn realise(&self, meaning: &Meaning, limits: &Limits) -> Result<Realisations, Diagnostic> {
        let path = meaning.path().or_else(|| self.meaning_path());
        let placed = path.into_iter().fold(meaning.clone(), Meaning::at);
        Ok(Realisations::new(self.loaded.clone().realiser(&placed)?, limits))
    }

    /// The labels that lead from the root of a sentence to its meaning, if the grammar shows which they are.
    pub fn meaning_path(&self) -> Option<&[String]> {
        self.meaning_path.get_or_init(|| self.loaded.find_meaning_path()).as_deref()
    }

    /// The meaning of a parse: its MRS, or else its value at the [`meaning_path`](Self::meaning_path).
    pub fn meaning_of(&self, parse: &Parse, limits: &Limits) -> Result<Option<Meaning>, Exceeded> {
        let Some(path) = self.meaning_path() else {
            return Ok(parse.written("mrs", limits)?.map(Meaning::from_text));
        };
        let value = parse.value(&path.iter().map(String::as_str).collect::<Vec<_>>(), limits)?;
        Ok(value.map(|(graph, value)| Meaning::from_value(graph, value)))
    }
}

impl Deref for Grammar {
    type Target = dyn LoadedGrammar;

    fn deref(&self) -> &Self::Target {
        &*self.loaded
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Grammar").field(&self.summary.sources).finish()
    }
}
