//! Loading a grammar, and what can be asked of it.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use cil_syntax::{Diagnostic, Dialect, Encoding, Source};

use crate::clauses::Rules;
use crate::compile::Compiled;
use crate::features::Builder;
use crate::form::{Constituent, RuleSet};
use crate::{Formalism, Generation, Limits, Parser, Sentences, nltk};

/// How to load a grammar.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Without it, the extension of the grammar's name decides.
    pub formalism: Option<Formalism>,
    /// The category of a whole sentence. In a `.fcfg` it may have features, `S[+FIN]`, and for
    /// grammar rules arguments, `s(past)`.
    pub start: Option<String>,
    /// For PATR-II, lexicons to read and not the `.lex` beside the grammar. Otherwise more files of rules.
    pub lexicons: Vec<PathBuf>,
    /// Without it, each file's encoding is detected.
    pub encoding: Option<Encoding>,
    /// Whether capital and small letters are alike in words.
    pub ignore_case: bool,
    /// For grammar rules: whether files, the environment and the shell are closed to their goals, and what
    /// they print is dropped. Otherwise it goes to the standard error.
    pub sandboxed: bool,
    /// For grammar rules: what the directives of their files may cost.
    pub limits: Limits,
}

/// A loaded grammar. Clones are cheap, and threads can share one.
#[derive(Clone)]
pub struct Grammar(Arc<Shared>);

struct Shared {
    body: Body,
    formalism: Formalism,
    warnings: Vec<Diagnostic>,
    /// Heaps that trees were resolved on, and that are free again.
    builders: Mutex<Vec<Builder>>,
}

enum Body {
    Chart(Box<Compiled>),
    Clauses(Arc<Rules>),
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
        let named = Formalism::of_path(Path::new(name)).or(Dialect::of_path(name).map(Formalism::Rules));
        let formalism = options.formalism.or(named).ok_or_else(|| {
            let error =
                Diagnostic::error(format!("cannot tell from its name what kind of grammar {name} is"));
            vec![error.with_help(if name.to_ascii_lowercase().ends_with(".lex") {
                "this is a lexicon: name its .grm, which finds the .lex file beside it"
            } else {
                "a grammar's name ends in .cfg, .pcfg, .fcfg, .grm, .pl, .cil or .ig"
            })]
        })?;
        let (mut rules, mut warnings) = match formalism {
            Formalism::Rules(dialect) => {
                let loaded = Rules::load([vec![grammar.clone()], lexicons].concat(), dialect, options);
                let (rules, warnings) = loaded.map_err(|errors| unless_misnamed(errors, grammar.text()))?;
                return Ok(Self::new(Body::Clauses(Arc::new(rules)), formalism, warnings));
            }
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
        Ok(Self::new(Body::Chart(Box::new(compiled)), formalism, warnings))
    }

    fn new(body: Body, formalism: Formalism, warnings: Vec<Diagnostic>) -> Self {
        Self(Arc::new(Shared { body, formalism, warnings, builders: Mutex::default() }))
    }

    /// What reading the grammar found fault with.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// The [`warnings`](Self::warnings), and more: categories that are undefined or out of reach, rules that
    /// can never be used, cycles of rules, and features or values that look misspelled.
    pub fn check(&self) -> Vec<Diagnostic> {
        let found = match &self.0.body {
            Body::Chart(compiled) => self.with_builder(|builder| crate::check::check(compiled, builder)),
            Body::Clauses(rules) => rules.check(),
        };
        self.warnings().iter().cloned().chain(found).collect()
    }

    /// The notation that the grammar was read in.
    pub fn formalism(&self) -> Formalism {
        self.0.formalism
    }

    /// The texts of the grammar and of its lexicons.
    pub fn sources(&self) -> &[Source] {
        match &self.0.body {
            Body::Chart(compiled) => &compiled.rules.sources,
            Body::Clauses(rules) => &rules.sources,
        }
    }

    /// The category of a whole sentence.
    pub fn start(&self) -> &str {
        match &self.0.body {
            Body::Chart(compiled) => compiled.symbol_text(compiled.start.symbol),
            Body::Clauses(rules) => &rules.start,
        }
    }

    /// Whether rules have probabilities.
    pub fn is_probabilistic(&self) -> bool {
        matches!(&self.0.body, Body::Chart(compiled) if compiled.rules.conventions.probabilistic)
    }

    /// Whether constituents have features.
    pub fn has_features(&self) -> bool {
        match &self.0.body {
            Body::Chart(compiled) => compiled.has_features,
            Body::Clauses(rules) => rules.vocabulary.has_features,
        }
    }

    /// The number of rules that are not entries, counting each alternative.
    pub fn rule_count(&self) -> usize {
        match &self.0.body {
            Body::Chart(compiled) => compiled.rules.rules.len() - self.entry_count(),
            Body::Clauses(rules) => rules.vocabulary.rules,
        }
    }

    /// The number of lexical entries: rules whose daughters are all words.
    pub fn entry_count(&self) -> usize {
        match &self.0.body {
            Body::Chart(compiled) => compiled.lexicon.entries().len(),
            Body::Clauses(rules) => rules.vocabulary.entries,
        }
    }

    /// Whether any rule or entry has this word.
    pub fn knows(&self, word: &str) -> bool {
        match &self.0.body {
            Body::Chart(compiled) => compiled.lexicon.find(&compiled.rules, word).is_some(),
            Body::Clauses(rules) => rules.knows(word),
        }
    }

    /// Every word, once.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let words: Box<dyn Iterator<Item = &str>> = match &self.0.body {
            Body::Chart(compiled) => Box::new(compiled.lexicon.words(&compiled.rules)),
            Body::Clauses(rules) => Box::new(rules.vocabulary.words.iter().map(String::as_str)),
        };
        words
    }

    /// A parser for one thread. It is quicker to keep one than to make one for each sentence.
    pub fn parser(&self) -> Parser {
        Parser::new(self)
    }

    /// The sentences that the grammar and its features allow.
    pub fn generate(&self, options: &Generation) -> Result<Sentences, Diagnostic> {
        Sentences::new(self, options)
    }

    pub(crate) fn clauses(&self) -> Option<&Arc<Rules>> {
        if let Body::Clauses(rules) = &self.0.body { Some(rules) } else { None }
    }

    pub(crate) fn compiled(&self) -> &Compiled {
        let Body::Chart(compiled) = &self.0.body else {
            unreachable!("only a chart's code asks for its rules")
        };
        compiled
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

/// The errors of a program; or just the first, if the text seems to be a grammar of NLTK or PATR-II.
fn unless_misnamed(errors: Vec<Diagnostic>, text: &str) -> Vec<Diagnostic> {
    let is_rule =
        |line: &str| line.split_whitespace().next().is_some_and(|word| word.eq_ignore_ascii_case("rule"));
    let help = match text {
        _ if text.contains("-->") || text.contains(":-") => return errors,
        _ if text.lines().any(is_rule) => "this looks like PATR-II: such a file ends in .grm",
        _ if text.contains("->") => {
            "a grammar rule has the arrow `-->`; an NLTK grammar ends in .cfg, .pcfg or .fcfg"
        }
        _ => return errors,
    };
    let first = errors.into_iter().find(Diagnostic::is_error);
    first.map(|error| Diagnostic { help: vec![help.to_owned()], ..error }).into_iter().collect()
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
