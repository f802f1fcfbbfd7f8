//! The sentences that have one meaning, whichever back end finds them, as a list that is made as it is read.

use cil_syntax::Diagnostic;
use rustc_hash::FxHashSet;

use crate::backend::Realiser;
use crate::limits::{Budget, Exceeded, Limits};
use crate::meaning::Realisation;

/// The distinct sentences that have a meaning, the best first. They end after an error.
///
/// The time limit starts when the list is made, and holds for all of it.
pub struct Realisations {
    realiser: Box<dyn Realiser>,
    budget: Budget,
    given: FxHashSet<Vec<String>>,
    /// The first sentence, if [`why`](Self::why) has come upon it.
    early: Option<Realisation>,
    has_ended: bool,
}

impl Realisations {
    pub(crate) fn new(realiser: Box<dyn Realiser>, limits: &Limits) -> Self {
        Self {
            realiser,
            budget: Budget::new(limits),
            given: FxHashSet::default(),
            early: None,
            has_ended: false,
        }
    }

    /// What the search has had to leave out or to assume so far.
    pub fn notes(&self) -> Vec<Diagnostic> {
        self.realiser.notes()
    }

    /// Finds out why the meaning has no sentence: which of its predicates no entry has, or which features clash.
    /// There are no reasons if it has one.
    pub fn why(&mut self) -> Result<Vec<Diagnostic>, Exceeded> {
        if self.given.is_empty() {
            self.early = self.next().transpose()?;
        }
        if !self.given.is_empty() {
            return Ok(Vec::new());
        }
        self.realiser.why(&mut Budget::new(self.budget.limits()))
    }

    fn next_new(&mut self) -> Result<Option<Realisation>, Exceeded> {
        if self.early.is_some() {
            return Ok(self.early.take());
        }
        while let Some(sentence) = self.realiser.next(&mut self.budget)? {
            self.budget.work(1 + sentence.words.len())?;
            if self.given.insert(sentence.words.clone()) {
                self.budget
                    .allocate(sentence.words.iter().map(|word| size_of::<String>() + word.len()).sum())?;
                return Ok(Some(sentence));
            }
        }
        Ok(None)
    }
}

impl Iterator for Realisations {
    type Item = Result<Realisation, Exceeded>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = if self.has_ended { Ok(None) } else { self.next_new() };
        self.has_ended = !matches!(next, Ok(Some(_)));
        next.transpose()
    }
}
