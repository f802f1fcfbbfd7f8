//! Says why a meaning has no sentence.
//!
//! It tries three reasons in turn: a predicate that the grammar lacks; features that clash in a sentence which would
//! have the meaning; and last, how far the search has come.

use cil_parsing::backend::{Scope, SentenceParser};
use cil_parsing::meaning::{clash_note, lacking_note, unbuilt_note};
use cil_parsing::packed::NodeId;
use cil_parsing::{Budget, Exceeded};
use cil_syntax::Diagnostic;
use rustc_hash::FxHashSet;

use super::fill::{Findings, search};
use super::pattern::name;
use super::{ChartRealiser, phrasings, spelled};
use crate::form::{Form, Rule, Value};
use crate::logic::Token;
use crate::parser::ChartParser;

/// The most features whose clashes are forgiven.
const MOST_FAULTS: usize = 2;
/// The bytes for a search that forgives clashes.
const FORGIVING_SEARCH: usize = 16 << 20;

type Reasons = Result<Vec<Diagnostic>, Exceeded>;

impl ChartRealiser {
    pub(super) fn reasons(&mut self, budget: &mut Budget) -> Reasons {
        let mut reasons = self.unknown_names();
        for faults in 1..=MOST_FAULTS {
            if reasons.is_empty() {
                reasons
                    .extend(budget.search(FORGIVING_SEARCH, |budget| self.clash(faults, budget))?.flatten());
            }
        }
        if reasons.is_empty() { self.progress(budget) } else { Ok(reasons) }
    }

    /// The constants of the goal, each once, in their order.
    fn constants(&self) -> impl Iterator<Item = u64> {
        let mut seen = FxHashSet::default();
        self.goal.pattern.constants().filter(move |&constant| seen.insert(constant))
    }

    fn unknown_names(&self) -> Vec<Diagnostic> {
        let (rules, builder) = (&self.grammar.rules, &self.workspace.builder);
        let (mut values, mut labels) = (FxHashSet::default(), FxHashSet::default());
        for description in rules.rules.iter().flat_map(Rule::descriptions) {
            rules.values.walk(None, description, &mut |label, value| {
                labels.extend(label.map(|label| &rules.names[label]));
                match value {
                    Value::Atom(name) | Value::Integer(name) => _ = values.insert(&rules.names[name]),
                    Value::Composite(id) if let Form::Formula(term) = &rules.values.parts(id).form => {
                        let symbol = |token: &Token| {
                            if let Token::Symbol(name) = *token { Some(&rules.names[name]) } else { None }
                        };
                        values.extend(term.iter().filter_map(symbol));
                    }
                    _ => {}
                }
            });
        }
        // Truth values are written in several ways.
        values.extend([builder.marks.yes, builder.marks.no].map(|truth| builder.store.name(truth)));
        let mut seen = FxHashSet::default();
        let own =
            self.goal.pattern.nodes.iter().flat_map(|node| &node.labels).filter(|&&label| seen.insert(label));
        let symbols =
            self.constants().map(|constant| (constant, &values)).chain(own.map(|&label| (label, &labels)));
        symbols.filter_map(|(symbol, known)| lacking_note(name(builder, symbol), known)).collect()
    }

    /// The shortest sentence that has the meaning if so many features may clash, and what the parser says of it.
    fn clash(&mut self, faults: usize, budget: &mut Budget) -> Result<Option<Diagnostic>, Exceeded> {
        let findings = search(&self.grammar, &mut self.workspace, &self.goal, faults, budget)?;
        let Some(words) = self.shortest(&findings, &findings.roots, budget)? else { return Ok(None) };
        let mut parser = ChartParser::new(self.grammar.clone());
        let borrowed: Vec<&str> = words.iter().map(String::as_str).collect();
        let misses = if parser.accepts(&borrowed, budget)? {
            Vec::new()
        } else {
            parser.misses(&borrowed, Scope::Sentence, &[], budget)?
        };
        Ok(clash_note(&borrowed, misses))
    }

    fn shortest(
        &self,
        findings: &Findings,
        roots: &[NodeId],
        budget: &mut Budget,
    ) -> Result<Option<Vec<String>>, Exceeded> {
        let mut sentences = phrasings(&self.grammar, findings, roots, budget)?;
        Ok(sentences.get(0, budget)?.map(|words| spelled(&self.grammar, words)))
    }

    /// The constants that no phrase has, and the phrase that has the most.
    fn progress(&mut self, budget: &mut Budget) -> Reasons {
        let findings = search(&self.grammar, &mut self.workspace, &self.goal, 0, budget)?;
        let unused =
            self.constants().filter(|constant| !findings.covered.contains(constant)).map(|constant| {
                let name = name(&self.workspace.builder, constant);
                Diagnostic::note(format!("no phrase has `{name}` in the way that this meaning has it"))
            });
        let (mut reasons, start): (Vec<_>, _) =
            (unused.collect(), self.grammar.symbol_text(self.goal.start.symbol));
        if reasons.is_empty() {
            reasons.push(unbuilt_note(start));
        }
        let largest = findings
            .phrases
            .iter()
            .filter(|phrase| phrase.coverage > Some(0))
            .max_by_key(|phrase| phrase.coverage);
        if let Some(phrase) = largest
            && let Some(words) = self.shortest(&findings, &[phrase.node], budget)?
        {
            let category = self.grammar.symbol_text(phrase.symbol);
            reasons.push(Diagnostic::note(format!(
                "the largest piece that fits it is [{category} {}]",
                words.join(" ")
            )));
        }
        Ok(reasons)
    }
}
