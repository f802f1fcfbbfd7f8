//! The sentences of one meaning, as the `Backend` trait wants them.
//!
//! A word without meaning for which the grammar has no trigger rule is tried anyway. If there are a few such words they
//! always take part, and if there are many, only when nothing is found without them. They are left out, with a note,
//! when they make the search too large. In a grammar that has trigger rules, they are also left out when they let a rule
//! apply again and again: its author has given fillers such as "I mean" no rule on purpose.

use std::sync::{Arc, PoisonError};

use cil_parsing::backend::Realiser;
use cil_parsing::meaning::{Content, content};
use cil_parsing::{Budget, Exceeded, Meaning, Realisation};
use cil_syntax::{Diagnostic, Severity, Source};

use super::TypedGrammar;
use crate::generate::{Generator, Search};
use crate::mrs::Given;
use crate::words::EntryId;

const FEW_WORDS: usize = 30;
/// The memory for a chart with words that no trigger rule calls for.
const AFFORDABLE: usize = 1 << 26;
/// Without a ranking, sentences are found so many at a time, and each such batch is sorted by length.
const BATCH: usize = 200;

pub struct TypedRealiser {
    grammar: Arc<TypedGrammar>,
    given: Given,
    /// It goes back to the grammar when this is dropped.
    generator: Option<Generator>,
    /// The words without meaning and without a trigger rule, and whether they take part. That is open until the search
    /// begins.
    untriggered: Vec<EntryId>,
    uses_untriggered: Option<bool>,
    /// Sentences that have been found, the best last, and the limit that was reached after them.
    ready: Vec<Realisation>,
    limit: Option<Exceeded>,
    notes: Vec<Diagnostic>,
}

impl TypedRealiser {
    pub fn new(grammar: Arc<TypedGrammar>, meaning: &Meaning) -> Result<TypedRealiser, Diagnostic> {
        let spare = grammar.generators.lock().unwrap_or_else(PoisonError::into_inner).pop();
        let generator = spare.map_or_else(|| Generator::new(grammar.compiled.clone()), Ok)?;
        let Content::Text(text) = content(meaning) else {
            let error =
                Diagnostic::error("the meaning for a typed grammar is an MRS, and not a feature structure");
            return Err(
                error.with_help("give it as text, in SimpleMRS or MRS JSON: `--format mrs` prints a parse's")
            );
        };
        let (index, triggered) = (&grammar.compiled.generation, grammar.compiled.triggered_entries());
        let has_no_trigger = |entry: &EntryId| !triggered.contains(entry);
        Ok(TypedRealiser {
            given: Given::read(Source::new("the meaning", &**text))?,
            untriggered: index.empty_entries.iter().copied().filter(has_no_trigger).collect(),
            generator: Some(generator),
            uses_untriggered: None,
            ready: Vec::new(),
            limit: None,
            notes: Vec::new(),
            grammar,
        })
    }

    fn begin(&mut self, budget: &mut Budget) -> Result<(), Exceeded> {
        let has_few = (1..=FEW_WORDS).contains(&self.untriggered.len());
        let shuns_fillers = !self.grammar.compiled.triggered_entries().is_empty();
        if has_few && self.search_with_untriggered(shuns_fillers, budget)? {
            return Ok(());
        }
        self.uses_untriggered = Some(false);
        self.search(false, budget)?;
        // A rule that is endless without those words does not show that they are fillers.
        let is_endless_anyway = self.generator.as_ref().is_some_and(|it| !it.chart.endless.is_empty());
        let may_help =
            if has_few { shuns_fillers && is_endless_anyway } else { !self.untriggered.is_empty() };
        if may_help && self.ready.is_empty() && self.limit.is_none() {
            self.search_with_untriggered(shuns_fillers && !is_endless_anyway, budget)?;
        }
        Ok(())
    }

    /// Builds the chart, and finds the first sentences. Tells whether it did so, or gave up.
    fn search(&mut self, gives_up_if_endless: bool, budget: &mut Budget) -> Result<bool, Exceeded> {
        let Some(generator) = &mut self.generator else { return Ok(false) };
        let empty_entries = if self.uses_untriggered == Some(true) { &self.untriggered[..] } else { &[] };
        self.limit = None;
        generator.begin(
            &self.given,
            Search { empty_entries, gives_up_if_endless, ..Search::default() },
            budget,
        )?;
        if gives_up_if_endless && !generator.chart.endless.is_empty() {
            return Ok(false);
        }
        self.notes = generator.notes();
        self.find_more(budget);
        Ok(true)
    }

    /// Tells whether that could be afforded.
    fn search_with_untriggered(
        &mut self,
        shuns_fillers: bool,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        self.uses_untriggered = Some(true);
        let used = budget
            .search(AFFORDABLE, |budget| {
                let is_done = self.search(shuns_fillers, budget)?;
                self.limit.take().map_or(Ok(is_done.then_some(budget.bytes())), Err)
            })?
            .flatten();
        self.uses_untriggered = Some(used.is_some());
        match used {
            Some(bytes) => budget.allocate(bytes)?,
            None => self.ready.clear(),
        }
        Ok(used.is_some())
    }

    fn find_more(&mut self, budget: &mut Budget) {
        let (Some(generator), is_ranked) = (&mut self.generator, self.grammar.compiled.ranking.is_some())
        else {
            return;
        };
        while self.ready.len() < if is_ranked { 1 } else { BATCH } {
            match generator.next(&self.given, budget) {
                Ok(Some(sentence)) => {
                    self.ready.push(Realisation::new(sentence.words, is_ranked.then_some(sentence.score)))
                }
                ended => {
                    self.limit = ended.err();
                    break;
                }
            }
        }
        self.ready.sort_by(|a, b| (b.words.len(), &b.words).cmp(&(a.words.len(), &a.words)));
    }
}

impl Realiser for TypedRealiser {
    fn next(&mut self, budget: &mut Budget) -> Result<Option<Realisation>, Exceeded> {
        if self.uses_untriggered.is_none() {
            self.limit = self.begin(budget).err().or(self.limit.take());
        } else if self.ready.is_empty() && self.limit.is_none() {
            self.find_more(budget);
        }
        self.ready
            .pop()
            .map_or_else(|| self.limit.clone().map_or(Ok(None), Err), |sentence| Ok(Some(sentence)))
    }

    fn notes(&self) -> Vec<Diagnostic> {
        let (mut notes, grammar) = (self.notes.clone(), &self.grammar.compiled);
        if self.uses_untriggered == Some(false) && !self.untriggered.is_empty() {
            let names: Vec<&str> =
                self.untriggered.iter().take(5).map(|&entry| grammar.lexicon.names.get(entry)).collect();
            let more = if self.untriggered.len() > names.len() { ", …" } else { "" };
            notes.push(Diagnostic::note(format!(
                "words that have no meaning and no trigger rule are left out, since they are fillers or cost too much: {}{more}",
                names.join(", ")
            )));
        }
        if self.limit.is_some() && grammar.semantics.as_ref().is_some_and(|it| it.skolem_feature.is_none()) {
            let note = Diagnostic::note(
                "the grammar's variables have no INSTLOC, so the search could not tell them apart",
            );
            notes.push(note.with_help("give the type of variables the feature `[ INSTLOC string ]`"));
        }
        notes
    }

    fn why(&mut self, budget: &mut Budget) -> Result<Vec<Diagnostic>, Exceeded> {
        let Some(generator) = &mut self.generator else { return Ok(Vec::new()) };
        let empty_entries = if self.uses_untriggered == Some(true) { &self.untriggered[..] } else { &[] };
        let reasons = generator.why(&self.given, empty_entries, budget);
        generator.forget();
        Ok(reasons?.into_iter().map(|reason| Diagnostic { severity: Severity::Note, ..reason }).collect())
    }
}

impl Drop for TypedRealiser {
    fn drop(&mut self) {
        self.grammar.generators.lock().unwrap_or_else(PoisonError::into_inner).extend(self.generator.take());
    }
}
