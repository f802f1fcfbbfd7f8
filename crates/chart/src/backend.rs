//! Loads a grammar of NLTK or PATR-II, and answers what is asked of the grammar as a whole.

use std::sync::Arc;

use cil_parsing::backend::{Completer, Generator, LoadedGrammar, Realiser, Request, SentenceParser, Summary};
use cil_parsing::{
    Backend, Budget, ByMeaning, Exceeded, Formalism, Generation, Meaning, Tokens, Unification,
};
use cil_render::{Graph, Id};
use cil_syntax::{Diagnostic, Severity, Source};

use crate::compile::Compiled;
use crate::complete::ChartCompleter;
use crate::form::{Constituent, RuleSet};
use crate::generate::ChartGenerator;
use crate::parser::ChartParser;
use crate::realise::{ChartRealiser, usual_path};
use crate::{check, nltk, patr, structures};

/// The back end for NLTK's grammars and for PATR-II.
pub struct ChartBackend;

impl Backend for ChartBackend {
    fn load(&self, request: Request) -> Result<(Arc<dyn LoadedGrammar>, Summary), Vec<Diagnostic>> {
        let Request { formalism, ref main, ref more, options, .. } = request;
        let (mut rules, mut warnings) = match formalism {
            Formalism::Patr if more.is_empty() => patr::read(main, lexicon_beside(&request)?.as_slice()),
            Formalism::Patr => patr::read(main, more),
            _ => nltk::read(formalism, &[std::slice::from_ref(main), more].concat()),
        };
        if warnings.iter().any(Diagnostic::is_error) {
            warnings.extend(rules.sources.iter().filter_map(Source::encoding_note));
            return Err(warnings);
        }
        let Some(first) = rules.rules.first() else {
            return Err(vec![Diagnostic::error(format!("{} has no rules", main.name()))]);
        };
        let start = match &options.start {
            Some(text) => chosen_start(text, formalism, &mut rules).map_err(|error| vec![error])?,
            None => rules.start.unwrap_or(first.mother),
        };
        let compiled = Compiled::new(rules, start, options.ignore_case).map_err(|error| vec![error])?;
        if let Some(Err(mut unknown)) =
            start.category.map(|name| compiled.category(&compiled.rules.names[name]))
        {
            unknown.message += ", which is the start";
            if options.start.is_some() {
                return Err(vec![unknown]);
            }
            warnings.push(Diagnostic { severity: Severity::Warning, ..unknown });
        }
        let entry_count = compiled.lexicon.entries().len();
        let summary = Summary {
            sources: compiled.rules.sources.clone().into(),
            warnings,
            start: compiled.symbol_text(compiled.start.symbol).to_owned(),
            is_probabilistic: compiled.rules.conventions.probabilistic,
            has_features: compiled.has_features,
            rule_count: compiled.rules.rules.len() - entry_count,
            entry_count,
            forms: &[],
        };
        Ok((Arc::new(ChartGrammar { compiled: Arc::new(compiled), formalism }), summary))
    }

    fn tokens(&self, formalism: Formalism, text: &str, is_lexicon: bool) -> Tokens {
        if formalism == Formalism::Patr {
            patr::tokens(text, is_lexicon)
        } else {
            nltk::tokens(formalism, text)
        }
    }
}

/// The `.lex` file that has the name of a PATR-II grammar's file, if there is one.
fn lexicon_beside(request: &Request) -> Result<Option<Source>, Vec<Diagnostic>> {
    let Request { path: Some(path), options, loader, .. } = request else { return Ok(None) };
    let mut names = ["lex", "LEX", "Lex"].into_iter().map(|extension| path.with_extension(extension));
    let found = names.find(|path| loader.host.is_file(path));
    found.map(|path| loader.read(&path, options)).transpose().map_err(|error| vec![error])
}

fn chosen_start(text: &str, formalism: Formalism, rules: &mut RuleSet) -> Result<Constituent, Diagnostic> {
    let text = cil_syntax::normalize(text.trim().to_owned());
    match formalism {
        Formalism::Fcfg => nltk::read_start(&Source::new("--start", text), rules),
        _ => Ok(Constituent { category: Some(rules.names.intern(&text)), features: None }),
    }
}

struct ChartGrammar {
    compiled: Arc<Compiled>,
    formalism: Formalism,
}

impl LoadedGrammar for ChartGrammar {
    fn words(&self) -> Box<dyn Iterator<Item = &str> + '_> {
        Box::new(self.compiled.lexicon.words(&self.compiled.rules))
    }

    fn knows(&self, word: &str) -> bool {
        self.compiled.lexicon.find(&self.compiled.rules, word).is_some()
    }

    fn parser(self: Arc<Self>) -> Box<dyn SentenceParser> {
        Box::new(ChartParser::new(self.compiled.clone()))
    }

    fn check(&self, budget: &mut Budget) -> Result<Vec<Diagnostic>, Exceeded> {
        self.compiled.with_builder(|builder| check::check(&self.compiled, builder, budget))
    }

    fn generator(self: Arc<Self>, options: &Generation) -> Result<Box<dyn Generator>, Diagnostic> {
        let general = Box::new(ChartGenerator::new(self.compiled.clone(), options)?);
        let realiser = |text| ChartRealiser::for_constraint(self.compiled.clone(), text);
        Ok(match options.constraint.as_deref().and_then(realiser) {
            Some(realiser) => Box::new(ByMeaning::new(Box::new(realiser), general)),
            None => general,
        })
    }

    fn find_meaning_path(&self) -> Option<Vec<String>> {
        usual_path(&self.compiled)
    }

    fn realiser(self: Arc<Self>, meaning: &Meaning) -> Result<Box<dyn Realiser>, Diagnostic> {
        Ok(Box::new(ChartRealiser::new(self.compiled.clone(), self.formalism, meaning)?))
    }

    fn completer(self: Arc<Self>, budget: &mut Budget) -> Result<Option<Box<dyn Completer>>, Exceeded> {
        Ok(Some(Box::new(ChartCompleter::new(self.compiled.clone(), budget)?)))
    }

    fn unify(&self, left: &str, right: &str) -> Option<Result<Unification, Diagnostic>> {
        Some(structures::unify(self.formalism, left, right))
    }

    fn write_features(&self, graph: &Graph, structure: Id) -> String {
        structures::write_features(self.formalism, graph, structure)
    }
}
