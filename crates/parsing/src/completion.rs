//! What can come after the beginning of a sentence: after "these dogs", the word "bark" but not "barks".
//!
//! The back end finds the words. Its [`Completer`] is kept from one question to the next, so that an editor which
//! asks after each word pays for that word alone.

use std::sync::{Mutex, PoisonError};

use cil_syntax::Diagnostic;

use crate::limits::{Budget, Exceeded};

/// How many of the words that are undecided a doubt names.
const MOST_NAMED: usize = 10;

/// What can follow some words in a sentence of a grammar.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// The words that can come next in some sentence, sorted.
    pub words: Vec<String>,
    /// Whether the words so far are a whole sentence.
    pub can_end: bool,
    /// How and why the list of words may be wrong. Without a doubt, it is exact.
    pub doubt: Option<String>,
}

impl Completion {
    #[doc(hidden)]
    pub fn new(mut words: Vec<String>, can_end: bool) -> Self {
        words.sort_unstable();
        words.dedup();
        Self { words, can_end, doubt: None }
    }

    /// Adds a doubt to any that there is.
    #[doc(hidden)]
    pub fn with_doubt(self, doubt: Option<String>) -> Self {
        Self { doubt: self.doubt.into_iter().chain(doubt).reduce(|first, next| first + "; " + &next), ..self }
    }

    /// Adds the words that fit so far, where it is not known whether the sentence can be finished after them.
    #[doc(hidden)]
    pub fn with_undecided(self, mut words: Vec<String>) -> Self {
        words.sort_unstable();
        let named: Vec<String> = words.iter().take(MOST_NAMED).map(|word| format!("`{word}`")).collect();
        let more = words.len().checked_sub(MOST_NAMED + 1).map(|more| format!(" and {} more", more + 1));
        let doubt = (!words.is_empty()).then(|| {
            let named = named.join(", ") + &more.unwrap_or_default();
            format!("the search has given up on whether a sentence can be finished after {named}")
        });
        words.extend(self.words);
        Self { doubt: self.doubt, ..Self::new(words, self.can_end) }.with_doubt(doubt)
    }
}

/// Finds what can follow the beginning of a sentence. It may keep what it has worked out, but is dropped after an error.
pub trait Completer: Send {
    fn complete(&mut self, words: &[&str], budget: &mut Budget) -> Result<Completion, Exceeded>;
}

/// The completers of a grammar that no thread is using.
#[derive(Default)]
pub(crate) struct Completers(Mutex<Vec<Box<dyn Completer>>>);

impl Completers {
    /// Asks the completer that was used last, or else a new one. One that meets a limit is not used again.
    pub fn complete(
        &self,
        words: &[&str],
        budget: &mut Budget,
        new: impl FnOnce(&mut Budget) -> Result<Option<Box<dyn Completer>>, Exceeded>,
    ) -> Result<Result<Completion, Diagnostic>, Exceeded> {
        let free = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = free().pop();
        let Some(mut completer) = spare.map_or_else(|| new(budget), |spare| Ok(Some(spare)))? else {
            let error = Diagnostic::error("the next words cannot be found for a typed grammar");
            return Ok(Err(
                error.with_help("they can for the grammars of NLTK and PC-PATR, and for grammar rules")
            ));
        };
        let completion = completer.complete(words, budget)?;
        free().push(completer);
        Ok(Ok(completion))
    }
}
