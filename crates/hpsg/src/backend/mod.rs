//! Typed grammars behind the `Backend` trait, so that every front end takes them as it takes any other.

mod parser;
mod readings;
mod realiser;

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use cil_parsing::backend::{Generator, LoadedGrammar, Opened, Realiser, Request, SentenceParser, Summary};
use cil_parsing::{
    Backend, Budget, Exceeded, Formalism, Generation, Limits, Loader, Meaning, Options, SortDefinition,
    Sources, Tokens, Unification,
};
use cil_render::Lattice;
use cil_syntax::{Diagnostic, Source};

use self::parser::TypedParser;
use self::realiser::TypedRealiser;
use crate::generate;
use crate::grammar::Compiled;
use crate::image::is_image;
use crate::load::Loaded;
use crate::parse::{Parser, Workspace};
use crate::words::{InputToken, Lexicon};
use crate::{check, inspect, tdl, why};

/// Reads TDL.
pub struct HpsgBackend;

impl Backend for HpsgBackend {
    fn load(&self, request: Request) -> Result<Opened, Vec<Diagnostic>> {
        let Request { main, path, more, options, loader, .. } = request;
        let Options { encoding, limits, .. } = options;
        let loaded = match path {
            Some(path) => Loaded::from_file_or_cache(&loader.host, path, &more, *encoding, limits)?,
            None => Loaded::from_texts(main, &more, limits)?,
        };
        opened(loaded, options)
    }

    fn open_image(
        &self,
        path: &Path,
        more: &[Source],
        options: &Options,
        loader: &Loader,
    ) -> Result<Option<Opened>, Vec<Diagnostic>> {
        if !is_image(&*loader.host, path) {
            return Ok(None);
        }
        let loaded = Loaded::from_image(&*loader.host, path, more, &options.limits)?;
        loaded.map(|loaded| opened(loaded, options)).transpose()
    }

    fn tokens(&self, _: Formalism, text: &str, _: bool) -> Tokens {
        tdl::tokens(text)
    }
}

fn opened(loaded: Loaded, options: &Options) -> Result<Opened, Vec<Diagnostic>> {
    let Loaded { mut grammar, sources, warnings } = loaded;
    if let Some(roots) = &options.start {
        grammar.choose_roots(roots).map_err(|error| vec![error])?;
    }
    let mut roots: Vec<&str> =
        grammar.roots.iter().map(|&root| grammar.instances[root as usize].name.as_str()).collect();
    roots.dedup();
    let summary = Summary {
        sources: sources.clone(),
        warnings,
        start: if roots.is_empty() { "one sign".to_owned() } else { roots.join(", ") },
        is_probabilistic: false,
        has_features: true,
        rule_count: grammar.rules.len(),
        entry_count: grammar.lexicon.names.len(),
        forms: &readings::FORMS[..if grammar.semantics.is_some() { readings::FORMS.len() } else { 2 }],
    };
    Ok((
        Arc::new(TypedGrammar {
            compiled: Arc::new(grammar),
            sources,
            spare: Mutex::default(),
            guesser: Mutex::default(),
            generators: Mutex::default(),
        }),
        summary,
    ))
}

struct TypedGrammar {
    compiled: Arc<Compiled>,
    sources: Sources,
    /// Heaps that readings were shown on, and that are free again.
    spare: Mutex<Vec<Workspace>>,
    /// The parser that tries words which the lexicon lacks.
    guesser: Mutex<Option<Parser>>,
    /// Generators that are free again, with what their quick checks have learned.
    generators: Mutex<Vec<generate::Generator>>,
}

impl TypedGrammar {
    /// Whether token mapping and generic entries make something of a word on its own.
    fn makes_a_word(&self, word: &str, budget: &mut Budget) -> bool {
        let mut parser = self.guesser.lock().unwrap_or_else(PoisonError::into_inner);
        let parser = parser.get_or_insert_with(|| Parser::new(self.compiled.clone()));
        let token = InputToken::new(word.to_owned(), 0..word.chars().count());
        parser.look_up(&[token], budget).is_err() || parser.gap().is_none()
    }

    /// Lends a heap, and undoes what was done to it.
    fn with_workspace<T>(
        &self,
        budget: &mut Budget,
        work: impl FnOnce(&mut Workspace, &mut Budget) -> T,
    ) -> T {
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let workspace = spare().pop();
        let mut workspace = workspace.unwrap_or_else(|| Workspace::new(self.compiled.clone()));
        workspace.begin_sentence(budget);
        let result = work(&mut workspace, budget);
        spare().push(workspace);
        result
    }
}

impl LoadedGrammar for TypedGrammar {
    fn words(&self) -> Box<dyn Iterator<Item = &str> + '_> {
        let mut words: Vec<&str> =
            self.compiled.lexicon.stems().flat_map(|stem| stem.0.split(Lexicon::GAP)).collect();
        words.sort_unstable();
        words.dedup();
        Box::new(words.into_iter())
    }

    fn knows(&self, word: &str) -> bool {
        let budget = &mut Budget::new(&Limits { memory: 1 << 24, ..Limits::default() });
        let lexical = &self.compiled.lexical;
        let can_guess = lexical.tokens.is_some() || !lexical.generics.is_empty();
        why::is_known(&self.compiled, word, budget).unwrap_or(true)
            || can_guess && self.makes_a_word(word, budget)
    }

    fn parser(self: Arc<Self>) -> Box<dyn SentenceParser> {
        Box::new(TypedParser::new(self))
    }

    fn check(&self, budget: &mut Budget) -> Result<Vec<Diagnostic>, Exceeded> {
        match self.sources.fetched() {
            Ok(sources) => check::check(&self.compiled, sources, budget),
            Err(damage) => Ok(vec![damage]),
        }
    }

    fn sorts(&self, around: Option<&str>) -> Option<Result<Lattice, Diagnostic>> {
        Some(inspect::lattice(&self.compiled.types, around))
    }

    fn sort_definition(&self, name: &str) -> Option<Result<SortDefinition, Diagnostic>> {
        Some(self.sources.fetched().and_then(|sources| inspect::definition(&self.compiled, sources, name)))
    }

    fn unify(&self, left: &str, right: &str) -> Option<Result<Unification, Diagnostic>> {
        Some(self.sources.fetched().and_then(|sources| inspect::unify(&self.compiled, sources, left, right)))
    }

    fn realiser(self: Arc<Self>, meaning: &Meaning) -> Result<Box<dyn Realiser>, Diagnostic> {
        Ok(Box::new(TypedRealiser::new(self, meaning)?))
    }

    fn generator(self: Arc<Self>, _: &Generation) -> Result<Box<dyn Generator>, Diagnostic> {
        Err(Diagnostic::error("a typed grammar generates sentences only from a meaning"))
    }
}
