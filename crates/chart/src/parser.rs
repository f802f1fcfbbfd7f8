//! Parses sentences on one chart, one after another.

use std::ops::Range;
use std::sync::Arc;

use cil_parsing::backend::{Extent, Readings, Scope, SentenceParser};
use cil_parsing::packed::{Dag, Derived, NodeId, Ranking, Role};
use cil_parsing::{Budget, Exceeded, Miss, Piece, Repair, WordLattice};

use crate::chart::{Chart, Found, Input, Pruning, Strictness, blank_category};
use crate::compile::Compiled;
use crate::features::Exporter;
use crate::form::{Name, RuleId};
use crate::replay::Sentence;
use crate::why;

/// Up to this many bytes a chart holds all features, so that a meaning with no normal form is refused at once.
const UNRESTRICTED_CHART: usize = 1 << 20;
/// Up to this many bytes, the constituents that are shown on their own have all their features.
const UNRESTRICTED_PIECES: usize = 2 << 20;
/// The most bytes of a chart that are kept for the next sentence.
const MOST_KEPT: usize = 32 << 20;

pub struct ChartParser {
    grammar: Arc<Compiled>,
    chart: Chart,
}

impl SentenceParser for ChartParser {
    fn parse(&mut self, words: &[&str], budget: &mut Budget) -> Result<Arc<dyn Readings>, Exceeded> {
        let (names, grammar) = (self.look_up(words), self.grammar.clone());
        let words = words.iter().map(|&word| word.to_owned()).collect();
        let sentence = Arc::new(Sentence { grammar: self.grammar.clone(), words });
        let input = names.iter().all(Option::is_some).then(|| Input::new(&self.grammar, &names));
        let mut parse = |strictness, budget: &mut Budget| {
            let mut roots = Vec::new();
            if let Some(input) = &input {
                roots = self.fill(input, strictness, budget)?;
                self.chart.merge_equal_rules(&self.grammar, &roots, budget)?;
            }
            Derived::new(&self.chart.packed, &roots, sentence.clone(), budget).map(Arc::new)
        };
        if grammar.may_have_untested_labels() {
            if let Some(parses) =
                budget.within(UNRESTRICTED_CHART, |budget| parse(Strictness::EXACT, budget))?
            {
                return Ok(parses);
            }
            if !grammar.untested_labels().is_empty() {
                // On a cycle, only all the features tell whether a constituent contains itself.
                let parses = parse(Strictness::Restricted(0), budget)?;
                if !parses.had_cycles() {
                    return Ok(parses);
                }
            }
        }
        Ok(parse(Strictness::EXACT, budget)?)
    }

    fn accepts(&mut self, words: &[&str], budget: &mut Budget) -> Result<bool, Exceeded> {
        let input = Input::new(&self.grammar, &self.look_up(words));
        Ok(!self.fill(&input, Strictness::cheapest(&self.grammar, 0), budget)?.is_empty())
    }

    fn accepts_a_path(
        &mut self,
        lattice: &WordLattice,
        budget: &mut Budget,
    ) -> Result<Option<bool>, Exceeded> {
        let (input, rules) = (Input::of_lattice(&self.grammar, lattice), &self.grammar.rules);
        // Where only the longest entry counts, an entry of several words hides others on some paths alone.
        if rules.conventions.longest_match
            && input.matches.iter().any(|found| rules[found.entry].daughters.len() > 1)
        {
            return Ok(None);
        }
        Ok(Some(!self.fill(&input, Strictness::cheapest(&self.grammar, 0), budget)?.is_empty()))
    }

    fn constituents(
        &mut self,
        words: &[&str],
        choose: &mut dyn FnMut(&[Extent]) -> Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Vec<Piece>, Exceeded> {
        let input = Input::new(&self.grammar, &self.look_up(words));
        if self.grammar.untested_labels().is_empty()
            || budget
                .within(UNRESTRICTED_PIECES, |budget| self.fill(&input, Strictness::EXACT, budget))?
                .is_none()
        {
            self.fill(&input, Strictness::cheapest(&self.grammar, 0), budget)?;
        }
        let mut all: Vec<(usize, Found)> = self.chart.table.all().collect();
        all.retain(|(_, found)| !self.grammar.rules.is_partial(self.grammar.symbol_text(found.symbol)));
        all.sort_by_key(|(_, found)| found.node);
        let extent = |&(start, found): &(usize, Found)| Extent {
            span: start..found.end as usize,
            is_start: found.symbol == self.grammar.start.symbol,
        };
        let chosen = choose(&all.iter().map(extent).collect::<Vec<_>>());
        let piece = |at: usize| {
            let piece = self.piece(all[at].0, all[at].1);
            budget.allocate(size_of::<Piece>() + 96 * piece.graph.len()).map(|()| piece)
        };
        chosen.into_iter().map(piece).collect()
    }

    fn misses(
        &mut self,
        words: &[&str],
        scope: Scope,
        phrases: &[Range<usize>],
        budget: &mut Budget,
    ) -> Result<Vec<Miss>, Exceeded> {
        let input = Input::new(&self.grammar, &self.look_up(words));
        why::misses((&self.grammar, &mut self.chart), (words, input), scope, phrases, budget)
    }

    fn supply(
        &mut self,
        words: &[&str],
        span: Range<usize>,
        budget: &mut Budget,
    ) -> Result<Option<(usize, Repair)>, Exceeded> {
        let mut names = self.look_up(words);
        names.splice(span.clone(), [None]);
        let input = Input { blank: Some(span.start), ..Input::new(&self.grammar, &names) };
        let roots = self.fill(&input, Strictness::cheapest(&self.grammar, 0), budget)?;
        let dag = Arc::new(Dag::new(&self.chart.packed, &roots, budget)?);
        let smallest = Ranking::new(dag, |role, _| f64::from(role == Role::Constituent))
            .next(budget)?
            .unwrap_or_default();
        Ok(smallest.iter().find_map(|node| {
            let symbol = node.children.iter().find_map(|&child| blank_category(smallest[child].tag))?;
            let (rules, category) = (&self.grammar.rules, self.grammar.symbol_text(symbol).to_owned());
            let rule = &rules[RuleId(node.tag)];
            let (rule, place, span) = (rules.outline(rule), rules.place(rule.origin), span.clone());
            Some((smallest.len(), Repair::Supply { span, category, rule, place }))
        }))
    }
}

impl ChartParser {
    pub fn new(grammar: Arc<Compiled>) -> Self {
        Self { chart: Chart::new(&grammar), grammar }
    }

    fn look_up(&self, words: &[&str]) -> Vec<Option<Name>> {
        words.iter().map(|word| self.grammar.lexicon.find(&self.grammar.rules, word)).collect()
    }

    /// Fills the chart afresh, and gives the roots of its parses.
    fn fill(
        &mut self,
        input: &Input,
        strictness: Strictness,
        budget: &mut Budget,
    ) -> Result<Vec<NodeId>, Exceeded> {
        // The tables of a very large chart would slow down every later sentence.
        if self.chart.bytes > MOST_KEPT {
            self.chart = Chart::new(&self.grammar);
        }
        self.chart.parse(&self.grammar, input, &self.grammar.start, (strictness, Pruning::default()), budget)
    }

    fn piece(&mut self, start: usize, found: Found) -> Piece {
        let (grammar, workspace) = (&self.grammar, &mut self.chart.workspace);
        let mark = workspace.builder.store.mark();
        let term = workspace.instantiate(found.structure);
        let mut exporter = Exporter::new(&mut workspace.builder, &grammar.rules);
        let features = term.map(|term| exporter.constituent(term));
        let graph = exporter.finish();
        workspace.builder.store.undo(mark);
        let rule =
            self.chart.packed.derivations(found.node).last().map(|first| &grammar.rules[RuleId(first.tag)]);
        let (category, place) =
            (grammar.symbol_text(found.symbol).to_owned(), rule.map(|rule| grammar.rules.place(rule.origin)));
        Piece { category, span: start..found.end as usize, graph, features, place }
    }
}
