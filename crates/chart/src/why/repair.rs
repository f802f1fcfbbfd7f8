//! Tries each change of one word, to find those with which a sentence would parse.

use std::ops::Range;
use std::sync::Arc;

use super::{Inquiry, Repair};
use crate::chart::{Input, Pruning, blank_category};
use crate::forest::{Dag, NodeId, Ranking, Role};
use crate::form::{Name, RuleId};
use crate::limits::{Budget, Exceeded};

/// The bytes that the charts for one kind of change may take together.
const BYTES: usize = 32 << 20;
/// The most changes of one kind that are reported.
const MOST_SHOWN: usize = 2;

impl Inquiry<'_> {
    /// The constituents that could be added, and the words that could be removed or exchanged.
    pub(super) fn repairs(&mut self, budget: &mut Budget) -> Result<Vec<Repair>, Exceeded> {
        let words = self.names();
        let differs = |&at: &usize| words.get(at + 1) != Some(&words[at]);
        let mut repairs = self.supplies((0..=words.len()).map(|at| at..at), budget)?;
        repairs.extend(self.each(
            (0..words.len()).filter(differs),
            budget,
            |inquiry, position, budget| {
                let roots = inquiry.try_words(
                    &[&words[..position], &words[position + 1..]].concat(),
                    None,
                    budget,
                )?;
                Ok((!roots.is_empty()).then_some((0, Repair::Remove { position })))
            },
        )?);
        let pairs = (0..words.len().saturating_sub(1)).filter(differs);
        repairs.extend(self.each(pairs, budget, |inquiry, position, budget| {
            let mut words = words.clone();
            words.swap(position, position + 1);
            Ok((!inquiry.try_words(&words, None, budget)?.is_empty())
                .then_some((0, Repair::Swap { position })))
        })?);
        Ok(repairs)
    }

    /// The constituents that could take the place of a word.
    pub(super) fn replacements(&mut self, budget: &mut Budget) -> Result<Vec<Repair>, Exceeded> {
        self.supplies((0..self.words.len()).map(|at| at..at + 1), budget)
    }

    /// Puts a blank in the place of each span, and prefers the smallest parse.
    fn supplies(
        &mut self,
        spans: impl Iterator<Item = Range<usize>>,
        budget: &mut Budget,
    ) -> Result<Vec<Repair>, Exceeded> {
        let (grammar, words) = (self.grammar.compiled(), self.names());
        self.each(spans, budget, |inquiry, span, budget| {
            let changed = [&words[..span.start], &[None], &words[span.end..]].concat();
            let roots = inquiry.try_words(&changed, Some(span.start), budget)?;
            let dag = Arc::new(Dag::new(&inquiry.chart.packed, &roots, budget)?);
            let outline =
                Ranking::new(dag, |role, _| f64::from(role == Role::Constituent)).next().unwrap_or_default();
            Ok(outline.iter().find_map(|node| {
                let symbol = node.children.iter().find_map(|&child| blank_category(outline[child].tag))?;
                let (rules, category) = (&grammar.rules, grammar.symbol_text(symbol).to_owned());
                let rule = &rules[RuleId(node.tag)];
                let (rule, place, span) = (rules.outline(rule), rules.place(rule.origin), span.clone());
                Some((outline.len(), Repair::Supply { span, category, rule, place }))
            }))
        })
    }

    /// The cheapest repairs that `attempt` finds at these places, before the bytes run out.
    fn each<P>(
        &mut self,
        mut places: impl Iterator<Item = P>,
        budget: &mut Budget,
        mut attempt: impl FnMut(&mut Self, P, &mut Budget) -> Result<Option<(usize, Repair)>, Exceeded>,
    ) -> Result<Vec<Repair>, Exceeded> {
        let mut found = Vec::new();
        budget.search(BYTES, |budget| {
            places.try_for_each(|place| attempt(self, place, budget).map(|repair| found.extend(repair)))
        })?;
        found.sort_by_key(|&(cost, _)| cost);
        Ok(found.into_iter().take(MOST_SHOWN).map(|(_, repair)| repair).collect())
    }

    fn try_words(
        &mut self,
        words: &[Option<Name>],
        blank: Option<usize>,
        budget: &mut Budget,
    ) -> Result<Vec<NodeId>, Exceeded> {
        let grammar = self.grammar.compiled();
        let input = Input { blank, ..Input::new(grammar, words) };
        self.chart.parse(grammar, &input, &grammar.start, (grammar.forgiving(0), Pruning::default()), budget)
    }

    fn names(&self) -> Vec<Option<Name>> {
        let grammar = self.grammar.compiled();
        self.words.iter().map(|word| grammar.lexicon.find(&grammar.rules, word)).collect()
    }
}
