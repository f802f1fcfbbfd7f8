//! Finds the words that can come next, by running the rules on a sentence whose end is unbound.
//!
//! For pure rules the next word is unbound too, and one run gives all its values. A table may have endlessly many
//! answers, as when they hold meanings. Then one run leaves out those past a width, and gives words that are certain.
//! Another forgets their arguments, and gives all the words that are possible. Mostly the two agree.
//!
//! Other rules may test a word, so they are run on real words alone, and nothing can show that none was missed.

use std::collections::BTreeSet;
use std::sync::Arc;

use cil_parsing::backend::Completer;
use cil_parsing::{Budget, Completion, Exceeded};

use crate::derivations::{self, Overflow, Purpose};
use crate::errors::failure;
use crate::rules::{Rules, is_number};
use crate::session::{exceeded, place, recording};

/// How many answers of a kind the tables of pure rules keep, in one round after another.
const WIDTHS: [usize; 2] = [8, 64];
/// The same for other rules.
const IMPURE_WIDTH: usize = 16;
/// A run of pure rules is given up when its edges would take more bytes than this.
const MOST_BYTES: usize = 16 << 20;
const TOO_COSTLY: &str = "the rules have too many phrases to try them all, so words may be missing";
const ANY_WORD: &str = "a rule takes any word here, and only those that the grammar names are listed";

pub struct RulesCompleter {
    rules: Arc<Rules>,
    /// The words that the grammar names, and a number if it names none and may test for one.
    words: Vec<String>,
    /// Why no answer is certain, if the rules are not pure.
    impurity: Option<String>,
}

/// What one run has found.
struct Run {
    /// Positions among the words.
    words: BTreeSet<usize>,
    takes_any_word: bool,
    has_overflowed: bool,
}

impl RulesCompleter {
    pub fn new(rules: Arc<Rules>, budget: &mut Budget) -> Result<Self, Exceeded> {
        let impurity = rules.with_session(budget, |session, _| {
            let start = session.start_category(None).map_err(|fault| failure(Some(&fault)))?;
            let call = session.engine.as_call();
            Ok(derivations::first_impurity(call, start).map(|(goal, position)| {
                let place = place(call, position).map(|place| format!(" ({}:{})", place.file, place.line));
                format!(
                    "the rules use `{goal}`{}, so only the words that the grammar names were tried, and the list may \
                     be inexact",
                    place.unwrap_or_default()
                )
            }))
        })?;
        let mut words = rules.vocabulary.words.clone();
        if impurity.is_some() && !words.iter().any(|word| is_number(word)) {
            words.push("1".to_owned());
        }
        Ok(Self { rules, words, impurity })
    }

    fn run(
        &self,
        words: &[&str],
        purpose: Purpose,
        has_real_words: bool,
        budget: &mut Budget,
    ) -> Result<Run, Exceeded> {
        budget.begin_chart();
        self.rules.with_session(budget, |session, budget| {
            let start = session.start_category(None).map_err(|fault| failure(Some(&fault)))?;
            let left_out =
                if session.start_has_arguments() { &[] } else { &self.rules.vocabulary.untested[..] };
            let (call, all) =
                (session.engine.as_call(), Vec::from_iter(self.words.iter().map(String::as_str)));
            let (words, all) = (self.rules.terms(call, words), self.rules.terms(call, &all));
            recording(call, &[], purpose, budget, |call, budget| {
                derivations::leave_out(call, left_out);
                let found = if has_real_words {
                    derivations::try_next_words(call, start, &words, &all).map(|words| (words, false))
                } else {
                    derivations::solve_for_next_word(call, start, &words, &all)
                };
                let (words, takes_any_word) =
                    found.map_err(|error| exceeded(call, error, budget.limits()))?;
                Ok(Run { words, takes_any_word, has_overflowed: derivations::so_far(call).is_sampled() })
            })
        })
    }

    fn spelled<'a>(&self, words: impl IntoIterator<Item = &'a usize>) -> Vec<String> {
        words.into_iter().map(|&word| self.words[word].clone()).collect()
    }

    /// The words for pure rules, unless even the narrowest run is too costly.
    fn solve(
        &self,
        words: &[&str],
        can_end: bool,
        budget: &mut Budget,
    ) -> Result<Option<Completion>, Exceeded> {
        let mut completion = None;
        for width in WIDTHS {
            let mut run = |overflow| {
                budget.within(MOST_BYTES, |budget| {
                    self.run(words, Purpose::Complete { width, overflow }, false, budget)
                })
            };
            let Some(certain) = run(Overflow::LeftOut)? else { break };
            let possible = if certain.has_overflowed { run(Overflow::Generalised)? } else { None };
            let takes_any_word = possible.as_ref().unwrap_or(&certain).takes_any_word;
            let found = Completion::new(self.spelled(&certain.words), can_end);
            let found = match possible {
                Some(possible) => {
                    found.with_undecided(self.spelled(possible.words.difference(&certain.words)))
                }
                None => found.with_doubt(certain.has_overflowed.then(|| TOO_COSTLY.to_owned())),
            };
            let is_settled = found.doubt.is_none();
            completion = Some(found.with_doubt(takes_any_word.then(|| ANY_WORD.to_owned())));
            if is_settled {
                break;
            }
        }
        Ok(completion)
    }
}

impl Completer for RulesCompleter {
    fn complete(&mut self, words: &[&str], budget: &mut Budget) -> Result<Completion, Exceeded> {
        let can_end = self.rules.accepts(words, budget)?;
        if self.impurity.is_none()
            && let Some(completion) = self.solve(words, can_end, budget)?
        {
            return Ok(completion);
        }
        let purpose = Purpose::Complete { width: IMPURE_WIDTH, overflow: Overflow::LeftOut };
        let found = self.spelled(&self.run(words, purpose, true, budget)?.words);
        Ok(Completion::new(found, can_end).with_doubt(self.impurity.clone().or(Some(TOO_COSTLY.to_owned()))))
    }
}
