//! Finds the words that can come next after the beginning of a sentence.
//!
//! An Earley parser predicts the words that fit what has come so far. That is too many: after "the sheep" a rule may
//! allow a verb whose complement no phrase can be. So a predicted word counts only when a search has found a way to
//! finish the sentence after it, with any words at all.
//!
//! | module | job |
//! |---|---|
//! | `mothers` | the rules and entries, by the goals that they may fit |
//! | `projection` | reduces a daughter to a *goal*: the features that it asks for, and the values that its rule needs back |
//! | `goals` | numbers goals, and compares them |
//! | `deduction` | numbers the *states* of rules under way, and remembers each step from one to another |
//! | `prefix` | Earley's algorithm over the words so far, one column for each |
//! | `future` | the answers that a goal has over any words, a few at a time |
//! | `search` | for each predicted word, a way to the end of the sentence |
//!
//! Whether a unification grammar has any sentence is undecidable, so the search is bounded, and names the words that it
//! has left open.

mod deduction;
mod future;
mod goals;
mod mothers;
mod prefix;
mod projection;
mod search;

use std::sync::Arc;

use cil_parsing::backend::Completer;
use cil_parsing::{Budget, Completion, Exceeded};
use rustc_hash::FxHashSet;

use self::deduction::Deduction;
use self::future::Future;
use self::prefix::Prefix;
use crate::compile::Compiled;
use crate::form::{Name, RuleSet};

/// The most bytes of goals and states that are kept for the next question.
const MOST_KEPT: usize = 256 << 20;

pub struct ChartCompleter {
    grammar: Arc<Compiled>,
    deduction: Deduction,
    prefix: Prefix,
    future: Future,
    /// Why no answer is certain, if the grammar has entries that hide others.
    hiding: Option<String>,
}

impl ChartCompleter {
    pub fn new(grammar: Arc<Compiled>, budget: &mut Budget) -> Result<Self, Exceeded> {
        let (deduction, hiding) = (Deduction::new(grammar.clone(), budget)?, hiding(&grammar.rules));
        Ok(Self { grammar, deduction, prefix: Prefix::default(), future: Future::default(), hiding })
    }
}

impl Completer for ChartCompleter {
    fn complete(&mut self, words: &[&str], budget: &mut Budget) -> Result<Completion, Exceeded> {
        if self.deduction.bytes() > MOST_KEPT {
            *self = Self::new(self.grammar.clone(), budget)?;
        }
        let Self { grammar, deduction, prefix, future, hiding } = self;
        let names: Option<Vec<Name>> =
            words.iter().map(|word| grammar.lexicon.find(&grammar.rules, word)).collect();
        let Some(names) = names else { return Ok(Completion::default()) };
        prefix.move_to(&names, deduction, budget)?;
        let found = search::next_words(prefix, future, deduction, budget)?;
        let spelled =
            |words: &[Name]| words.iter().map(|&word| grammar.rules.names[word].to_owned()).collect();
        let completion = Completion::new(spelled(&found.certain), prefix.is_sentence());
        Ok(completion.with_undecided(spelled(&found.undecided)).with_doubt(hiding.clone()))
    }
}

/// PC-PATR takes only the longest entry at each place. That is not followed here, and matters if one begins another.
fn hiding(rules: &RuleSet) -> Option<String> {
    let entries = || rules.rules.iter().filter(|rule| rules.conventions.longest_match && rule.is_entry());
    let beginnings: FxHashSet<_> = entries()
        .flat_map(|entry| (1..entry.daughters.len()).map(|length| &entry.daughters[..length]))
        .collect();
    let hidden = entries().find(|entry| beginnings.contains(&entry.daughters[..]))?;
    let words: Vec<&str> = hidden.words().map(|word| &rules.names[word]).collect();
    Some(format!(
        "a longer entry may hide the entry `{}`, so some of these words may not fit",
        words.join(" ")
    ))
}
