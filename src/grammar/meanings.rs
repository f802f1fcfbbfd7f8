//! Running a grammar backwards: from a meaning to the sentences that have it.

use std::collections::HashSet;

use cil_parsing::{Exceeded, Forest, Limits, Meaning, Parse, Realisation, Realisations};
use cil_syntax::Diagnostic;

use super::Grammar;
use crate::{Error, Term};

impl Grammar {
    /// The sentences that have a meaning. The names of its variables and the order of its conjuncts do not matter.
    ///
    /// ```
    /// use cil_lang::{Grammar, Limits, Meaning, Options};
    ///
    /// let grammar = Grammar::load("examples/grammars/dogs.fcfg", &Options::default())?;
    /// let meaning = Meaning::from_text("all y.(dog(y) -> bark(y))");
    /// let mut sentences = grammar.realise(&meaning, &Limits::default())?;
    /// assert_eq!(sentences.next().unwrap()?.to_string(), "every dog barks");
    /// assert!(sentences.next().is_none());
    /// # Ok::<(), cil_lang::Error>(())
    /// ```
    pub fn realise(&self, meaning: &Meaning, limits: &Limits) -> Result<Realisations, Diagnostic> {
        self.0.realise(meaning, limits)
    }

    /// The meaning of one of this grammar's parses, if it has one. To paraphrase the parse, [`realise`](Self::realise)
    /// that with this grammar. To translate it, use another grammar that has the same predicates.
    pub fn meaning_of(&self, parse: &Parse, limits: &Limits) -> Result<Option<Meaning>, Exceeded> {
        self.0.meaning_of(parse, limits)
    }

    /// The distinct sentences of `into` that have the meaning of some parse in a forest of this grammar, meaning by
    /// meaning. If `into` is this grammar, they are paraphrases. The limits hold for each meaning.
    ///
    /// ```
    /// use cil_lang::{Grammar, Limits, Options};
    ///
    /// let english = Grammar::load("examples/grammars/dogs.fcfg", &Options::default())?;
    /// let spanish = Grammar::load("examples/grammars/perros.fcfg", &Options::default())?;
    /// let forest = english.parser().parse(&["Kim", "barks"])?;
    /// let mut sentences = english.translate(&forest, &spanish, &Limits::default());
    /// assert_eq!(sentences.next().unwrap()?.to_string(), "Kim ladra");
    /// # Ok::<(), cil_lang::Error>(())
    /// ```
    pub fn translate(
        &self,
        forest: &Forest,
        into: &Self,
        limits: &Limits,
    ) -> impl Iterator<Item = Result<Realisation, Error>> + Send + use<> {
        let meanings =
            self.distinct_meanings(forest.parses(&Limits { time: None, ..limits.clone() }), limits);
        let (into, limits, mut seen) = (into.clone(), limits.clone(), HashSet::new());
        let sentences = meanings.flat_map(move |meaning| {
            let (sentences, error) =
                match meaning.map_err(Error::from).and_then(|one| Ok(into.realise(&one, &limits)?)) {
                    Ok(sentences) => (Some(sentences), None),
                    Err(error) => (None, Some(Err(error))),
                };
            sentences.into_iter().flatten().map(|sentence| Ok(sentence?)).chain(error)
        });
        sentences.filter(move |sentence| sentence.as_ref().map_or(true, |one| seen.insert(one.words.clone())))
    }

    /// The meanings of some parses, without those that are written like an earlier one.
    pub(crate) fn distinct_meanings<P: Iterator<Item = Result<Parse, Exceeded>>>(
        &self,
        parses: P,
        limits: &Limits,
    ) -> impl Iterator<Item = Result<Meaning, Exceeded>> + use<P> {
        let (grammar, limits, mut seen) = (self.clone(), limits.clone(), HashSet::new());
        let meanings = parses
            .filter_map(move |parse| parse.and_then(|parse| grammar.meaning_of(&parse, &limits)).transpose());
        meanings.filter(move |meaning| meaning.as_ref().map_or(true, |one| seen.insert(one.to_string())))
    }

    /// The labels that lead from the root of a sentence to its meaning, such as `SEM`, if the grammar shows which they
    /// are. A typed grammar has none, since its meanings are MRSs.
    pub fn meaning_path(&self) -> Option<&[String]> {
        self.0.meaning_path()
    }
}

impl From<Term> for Meaning {
    fn from(term: Term) -> Self {
        Self::from_value(term.graph().clone(), term.id())
    }
}
