//! Loading a grammar, and what can be asked of it.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use cil_syntax::{Diagnostic, Encoding, Source};

use crate::compile::Compiled;
use crate::features::Builder;
use crate::form::{Constituent, RuleSet};
use crate::{Formalism, Generation, Parser, Sentences, nltk};

/// How to load a grammar.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Without it, the extension of the grammar's name decides.
    pub formalism: Option<Formalism>,
    /// The category of a whole sentence. In a `.fcfg` it may have features: `S[+FIN]`.
    pub start: Option<String>,
    /// For PATR-II, lexicons to read and not the `.lex` beside the grammar. Otherwise more files of rules.
    pub lexicons: Vec<PathBuf>,
    /// Without it, each file's encoding is detected.
    pub encoding: Option<Encoding>,
    /// Whether capital and small letters are alike in words.
    pub ignore_case: bool,
}

/// A loaded grammar. Clones are cheap, and threads can share one.
#[derive(Clone)]
pub struct Grammar(Arc<Shared>);

struct Shared {
    compiled: Compiled,
    formalism: Formalism,
    warnings: Vec<Diagnostic>,
    /// Heaps that trees were resolved on, and that are free again.
    builders: Mutex<Vec<Builder>>,
}

impl Grammar {
    /// Reads a grammar and its lexicons. On failure, gives every error and warning.
    pub fn load(path: impl AsRef<Path>, options: &Options) -> Result<Self, Vec<Diagnostic>> {
        let path = path.as_ref();
        let read = |path: &Path| Source::read(path, options.encoding).map_err(|error| vec![error]);
        let grammar = read(path)?;
        let is_patr = options.formalism.or(Formalism::of_path(path)) == Some(Formalism::Patr);
        let beside = ["lex", "LEX", "Lex"].map(|extension| path.with_extension(extension));
        let beside = beside.iter().find(|path| is_patr && options.lexicons.is_empty() && path.is_file());
        let lexicons =
            options.lexicons.iter().chain(beside).map(|path| read(path)).collect::<Result<_, _>>()?;
        Self::from_sources(grammar, lexicons, options)
    }

    /// Reads a grammar from texts. [`Options::lexicons`] and [`Options::encoding`] play no part.
    pub fn from_sources(
        grammar: Source,
        lexicons: Vec<Source>,
        options: &Options,
    ) -> Result<Self, Vec<Diagnostic>> {
        let name = grammar.name();
        let formalism = options.formalism.or(Formalism::of_path(Path::new(name))).ok_or_else(|| {
            let error =
                Diagnostic::error(format!("cannot tell from its name what kind of grammar {name} is"));
            vec![error.with_help("a grammar's name ends in .cfg, .pcfg, .fcfg or .grm")]
        })?;
        let (mut rules, mut warnings) = match formalism {
            Formalism::Patr => crate::patr::read(&grammar, &lexicons),
            _ => nltk::read(formalism, &[std::slice::from_ref(&grammar), &lexicons].concat()),
        };
        if warnings.iter().any(Diagnostic::is_error) {
            warnings.extend(rules.sources.iter().filter_map(Source::encoding_note));
            return Err(warnings);
        }
        let Some(first) = rules.rules.first() else {
            return Err(vec![Diagnostic::error(format!("{name} has no rules"))]);
        };
        let start = match &options.start {
            Some(text) => chosen_start(text, formalism, &mut rules).map_err(|error| vec![error])?,
            None => rules.start.unwrap_or(first.mother),
        };
        let compiled = Compiled::new(rules, start, options.ignore_case).map_err(|error| vec![error])?;
        if let Some(category) = start.category {
            compiled.category(&compiled.rules.names[category]).err().into_iter().try_for_each(
                |mut unknown| {
                    unknown.message += ", which is the start";
                    if options.start.is_some() {
                        return Err(vec![unknown]);
                    }
                    warnings.push(Diagnostic { severity: cil_syntax::Severity::Warning, ..unknown });
                    Ok(())
                },
            )?;
        }
        Ok(Self(Arc::new(Shared { compiled, formalism, warnings, builders: Mutex::default() })))
    }

    /// What reading the grammar found fault with.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// The [`warnings`](Self::warnings), and more: categories that are undefined or out of reach, rules that
    /// can never be used, cycles of rules, and features or values that look misspelled.
    pub fn check(&self) -> Vec<Diagnostic> {
        let found = self.with_builder(|builder| crate::check::check(self.compiled(), builder));
        self.warnings().iter().cloned().chain(found).collect()
    }

    /// The notation that the grammar was read in.
    pub fn formalism(&self) -> Formalism {
        self.0.formalism
    }

    /// The texts of the grammar and of its lexicons.
    pub fn sources(&self) -> &[Source] {
        &self.compiled().rules.sources
    }

    /// The category of a whole sentence.
    pub fn start(&self) -> &str {
        self.compiled().symbol_text(self.compiled().start.symbol)
    }

    /// Whether rules have probabilities.
    pub fn is_probabilistic(&self) -> bool {
        self.compiled().rules.conventions.probabilistic
    }

    /// Whether constituents have features.
    pub fn has_features(&self) -> bool {
        self.compiled().has_features
    }

    /// The number of rules that are not entries, counting each alternative.
    pub fn rule_count(&self) -> usize {
        self.compiled().rules.rules.len() - self.entry_count()
    }

    /// The number of lexical entries: rules whose daughters are all words.
    pub fn entry_count(&self) -> usize {
        self.compiled().lexicon.entries().len()
    }

    /// Whether any rule or entry has this word.
    pub fn knows(&self, word: &str) -> bool {
        self.compiled().lexicon.find(&self.compiled().rules, word).is_some()
    }

    /// Every word, once.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.compiled().lexicon.words(&self.compiled().rules)
    }

    /// A parser for one thread. It is quicker to keep one than to make one for each sentence.
    pub fn parser(&self) -> Parser {
        Parser::new(self)
    }

    /// The sentences that the grammar and its features allow.
    pub fn generate(&self, options: &Generation) -> Result<Sentences, Diagnostic> {
        Sentences::new(self, options)
    }

    pub(crate) fn compiled(&self) -> &Compiled {
        &self.0.compiled
    }

    /// Lends a heap, and undoes what was done to it.
    pub(crate) fn with_builder<T>(&self, work: impl FnOnce(&mut Builder) -> T) -> T {
        let free = || self.0.builders.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = free().pop();
        let mut builder = spare.unwrap_or_else(|| self.compiled().builder.clone());
        builder.keeps_names = true;
        let mark = builder.store.mark();
        let result = work(&mut builder);
        builder.store.undo(mark);
        free().push(builder);
        result
    }
}

fn chosen_start(text: &str, formalism: Formalism, rules: &mut RuleSet) -> Result<Constituent, Diagnostic> {
    let text = cil_syntax::normalize(text.trim().to_owned());
    match formalism {
        Formalism::Fcfg => nltk::read_start(&Source::new("--start", text), rules),
        _ => Ok(Constituent { category: Some(rules.names.intern(&text)), features: None }),
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Grammar").field(&self.sources()).finish()
    }
}
