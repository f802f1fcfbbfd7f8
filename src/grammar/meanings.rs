//! Running a grammar backwards: from a meaning to the sentences that have it.

use cil_parsing::{Exceeded, Limits, Meaning, Parse, Realisations};
use cil_syntax::Diagnostic;

use super::Grammar;
use crate::Term;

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
