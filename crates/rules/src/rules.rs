//! A program that is loaded as a grammar: its vocabulary, and the engines that run it, one for each thread.

use std::sync::{Arc, Mutex};

use cil_parsing::{Budget, Exceeded, Loader, Options, WordLookup};
use cil_syntax::{Diagnostic, Dialect, Operators, Source};
use cil_terms::{Cell, Sorts, Store};
use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::derivations::{self, Vocabulary};
use crate::errors::failure;
use crate::lock;
use crate::session::Session;

pub struct Rules {
    pub sources: Vec<Source>,
    dialect: Dialect,
    options: Options,
    loader: Loader,
    pub start: String,
    pub vocabulary: Vocabulary,
    /// The place in the vocabulary of each word, as it is looked up.
    places: FxHashMap<String, usize>,
    lookup: WordLookup,
    /// What trees are resolved and shown with.
    pub order: Arc<Mutex<Sorts>>,
    pub operators: Operators,
    /// The engines that are not in use. Each thread that parses needs one, which loads the texts again.
    free: Mutex<Vec<Session>>,
}

impl Rules {
    /// Loads a grammar and then more files, and gives the warnings too.
    pub fn load(
        sources: Vec<Source>,
        dialect: Dialect,
        options: &Options,
        loader: &Loader,
    ) -> Result<(Self, Vec<Diagnostic>), Vec<Diagnostic>> {
        let (mut session, warnings) =
            Session::load(&sources, dialect, options, loader, &Budget::new(&options.limits), true)?;
        let (start, vocabulary) = (session.start_name(), derivations::vocabulary(session.engine.as_call()));
        let lookup = WordLookup::new(vocabulary.words.iter().map(String::as_str), options.ignore_case);
        let key = |word: &String| lookup.key(word).into_owned();
        let rules = Self {
            places: vocabulary
                .words
                .iter()
                .map(key)
                .enumerate()
                .map(|(place, key)| (key, place))
                .rev()
                .collect(),
            order: Arc::new(Mutex::new(session.engine.store.sorts.clone())),
            operators: session.engine.syntax().operators.clone(),
            free: Mutex::new(vec![session]),
            options: options.clone(),
            loader: loader.clone(),
            lookup,
            sources,
            dialect,
            start,
            vocabulary,
        };
        Ok((rules, warnings))
    }

    /// Goals may take words that the rules do not name, and any number.
    pub fn has_word(&self, word: &str) -> bool {
        self.names_word(word) || is_number(word)
    }

    /// Whether a word stands in a rule or a fact.
    pub fn names_word(&self, word: &str) -> bool {
        self.lookup.find(word, |key| self.places.get(key)).is_some()
    }

    /// The term for a word: a number if it is written as one and the grammar has no such atom.
    pub fn word(&self, store: &mut Store, word: &str) -> Cell {
        let key = self.lookup.key(word).into_owned();
        let known = self
            .lookup
            .find(word, |key| self.places.get(key))
            .map_or(&key, |&place| &self.vocabulary.words[place]);
        if !is_number(known) || self.vocabulary.quoted_numbers.contains(known) {
            return store.transient_atom(known).into();
        }
        match known.parse() {
            Ok(integer) => store.big(&integer),
            Err(_) => store.float(known.parse().unwrap_or_default()),
        }
    }

    /// Lends an engine that works within the budget, and then undoes all that the goals of the rules have done. So a
    /// sentence gets the same parses whichever came before it, and whichever thread it is given to.
    pub fn with_session<T>(
        &self,
        budget: &mut Budget,
        work: impl FnOnce(&mut Session, &mut Budget) -> Result<T, Exceeded>,
    ) -> Result<T, Exceeded> {
        let spare = lock(&self.free).pop();
        let mut session = match spare {
            Some(session) => session,
            None => {
                let loaded =
                    Session::load(&self.sources, self.dialect, &self.options, &self.loader, budget, false);
                // If the time has run out while the texts were loaded, that is the error.
                budget.edges(0)?;
                loaded.map_err(|faults| failure(faults.iter().find(|fault| fault.is_error())))?.0
            }
        };
        session.set_limits(budget);
        let mark = session.engine.store.mark();
        let result = work(&mut session, budget);
        session.engine.store.undo(mark);
        // An engine that cannot be put back as it was is dropped, and the next sentence loads another.
        if session.engine.roll_back() {
            lock(&self.free).push(session);
        }
        result
    }
}

/// Whether a word is a number as Prolog would write it.
pub fn is_number(word: &str) -> bool {
    word.parse::<IBig>().is_ok_and(|integer| integer.to_string() == word)
        || word.parse::<f64>().is_ok_and(|float| float.is_finite() && format!("{float:?}") == word)
}
