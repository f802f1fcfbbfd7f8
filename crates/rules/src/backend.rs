//! Offers a program's grammar rules through the traits of `cil_parsing`.

use std::ops::Range;
use std::sync::Arc;

use cil_parsing::backend::{
    Completer, Extent, Generator, LoadedGrammar, Readings, Realiser, Request, Scope, SentenceParser, Summary,
};
use cil_parsing::{
    Backend, Budget, ByMeaning, Exceeded, Formalism, Generation, Limits, Meaning, Miss, Piece, Repair,
};
use cil_syntax::{Diagnostic, Dialect};

use crate::complete::RulesCompleter;
use crate::derivations;
use crate::generate::RulesGenerator;
use crate::realise::{RulesRealiser, Wanted, usual_path};
use crate::rules::Rules;
use crate::session::Session;

/// The back end for the grammar rules of a program.
pub struct RulesBackend;

impl Backend for RulesBackend {
    fn load(&self, request: Request) -> Result<(Arc<dyn LoadedGrammar>, Summary), Vec<Diagnostic>> {
        let Request { formalism, main, more, options, loader, .. } = request;
        let dialect = if let Formalism::Rules(dialect) = formalism { dialect } else { Dialect::default() };
        let loaded = Rules::load([vec![main.clone()], more].concat(), dialect, options, loader);
        let (rules, warnings) = loaded.map_err(|errors| unless_misnamed(errors, main.text()))?;
        let summary = Summary {
            sources: rules.sources.clone().into(),
            warnings,
            start: rules.start.clone(),
            has_features: rules.vocabulary.has_features,
            rule_count: rules.vocabulary.rules,
            entry_count: rules.vocabulary.entries,
            ..Summary::default()
        };
        Ok((Arc::new(rules), summary))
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

impl LoadedGrammar for Rules {
    fn words(&self) -> Box<dyn Iterator<Item = &str> + '_> {
        Box::new(self.vocabulary.words.iter().map(String::as_str))
    }

    fn knows(&self, word: &str) -> bool {
        self.has_word(word)
    }

    fn makes_words(&self) -> bool {
        true
    }

    fn parser(self: Arc<Self>) -> Box<dyn SentenceParser> {
        Box::new(RulesParser(self))
    }

    fn check(&self, budget: &mut Budget) -> Result<Vec<Diagnostic>, Exceeded> {
        self.with_session(budget, |Session { engine, .. }, budget| {
            let in_rules = derivations::check_grammar_rules(engine.as_call(), Some(&self.start), budget)?;
            Ok([engine.undefined(), in_rules].concat())
        })
    }

    fn completer(self: Arc<Self>, budget: &mut Budget) -> Result<Option<Box<dyn Completer>>, Exceeded> {
        Ok(Some(Box::new(RulesCompleter::new(self, budget)?)))
    }

    fn generator(self: Arc<Self>, options: &Generation) -> Result<Box<dyn Generator>, Diagnostic> {
        let general = Box::new(RulesGenerator::new(self.clone(), options)?);
        let wanted = options
            .constraint
            .clone()
            .and_then(|text| Some(Wanted::Constraint(text, self.find_meaning_path()?)));
        Ok(match wanted.and_then(|wanted| RulesRealiser::new(self, wanted).ok()) {
            Some(realiser) => Box::new(ByMeaning::new(Box::new(realiser), general)),
            None => general,
        })
    }

    fn find_meaning_path(&self) -> Option<Vec<String>> {
        self.with_session(&mut Budget::new(&Limits::default()), |session, _| Ok(usual_path(session))).ok()?
    }

    fn realiser(self: Arc<Self>, meaning: &Meaning) -> Result<Box<dyn Realiser>, Diagnostic> {
        Ok(Box::new(RulesRealiser::new(self, Wanted::Meaning(meaning.clone()))?))
    }
}

/// It keeps nothing of its own, since the grammar lends it an engine for each call.
struct RulesParser(Arc<Rules>);

impl SentenceParser for RulesParser {
    fn parse(&mut self, words: &[&str], budget: &mut Budget) -> Result<Arc<dyn Readings>, Exceeded> {
        Ok(Arc::new(self.0.parse(words, budget)?))
    }

    fn accepts(&mut self, words: &[&str], budget: &mut Budget) -> Result<bool, Exceeded> {
        self.0.accepts(words, budget)
    }

    fn constituents(
        &mut self,
        words: &[&str],
        choose: &mut dyn FnMut(&[Extent]) -> Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Vec<Piece>, Exceeded> {
        self.0.constituents(words, choose, budget)
    }

    fn supply(
        &mut self,
        words: &[&str],
        span: Range<usize>,
        budget: &mut Budget,
    ) -> Result<Option<(usize, Repair)>, Exceeded> {
        self.0.supply(words, span, budget)
    }

    fn misses(
        &mut self,
        words: &[&str],
        scope: Scope,
        _phrases: &[Range<usize>],
        budget: &mut Budget,
    ) -> Result<Vec<Miss>, Exceeded> {
        Ok(self
            .0
            .with_session(budget, |session, _| self.0.miss(session, words, scope))?
            .into_iter()
            .collect())
    }
}
