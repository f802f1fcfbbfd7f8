//! Finds the clashes that keep a sentence from parsing, by looking for *near parses*: trees in which features clash.
//!
//! The first search supposes that one word has the wrong value for one feature, which is the commonest fault. Each
//! entry goes into the chart also with each of its features left open, and a parse may use one such entry. If that
//! finds nothing, a second search forgives clashes anywhere: those of one feature, then of two, then of three.
//! Of the near parses that are found, the one that is least in doubt is reported (`near_parse`).

mod forms;
mod near_parse;
mod origin;
mod wording;

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use cil_parsing::backend::Scope;
use cil_parsing::packed::{Dag, NodeId, Outline, Ranking, Role};
use cil_parsing::{Budget, Exceeded, Miss};

use self::near_parse::{Diagnosis, NearParse, Sentence};
use crate::chart::{Chart, Input, Pruning, Spans, Strictness, Suspect};
use crate::compile::{Compiled, Symbol};

/// The most features whose clashes are forgiven.
const MOST_FAULTS: usize = 3;
/// The bytes for a search that forgives clashes anywhere. Past them, it forgives only between the pieces.
const WIDE_SEARCH: usize = 2 << 20;
/// The bytes for any other search. Past them, a smaller miss is reported.
const NARROW_SEARCH: usize = 32 << 20;
/// How many near parses with forgiven clashes are compared.
const MOST_CANDIDATES: usize = 100;
/// How many near parses are compared for each feature of a word that may be wrong.
const CANDIDATES_PER_SUSPECT: usize = 3;
/// Of trees with as many clashes, the smaller come first.
const NODE_COST: f64 = 1e-6;
/// What each constituent adds to the doubt about a near parse with a suspect word.
const NODE_DOUBT: f64 = 0.25;
/// The work that judging a near parse counts as, for each of its nodes.
const WORK_PER_NODE: usize = 256;

pub struct NearParser<'a> {
    grammar: &'a Compiled,
    chart: &'a mut Chart,
    words: &'a [&'a str],
    input: Input,
    /// For each word, the end of the largest piece that has it and is not the whole sentence.
    intact: &'a [u32],
    good_phrases: Spans,
}

/// The clashes of the best near parse of a sentence or, in [`Scope::Phrase`], of a part of it.
pub fn misses(
    (grammar, chart): (&Compiled, &mut Chart),
    (words, input): (&[&str], Input),
    scope: Scope,
    phrases: &[Range<usize>],
    budget: &mut Budget,
) -> Result<Vec<Miss>, Exceeded> {
    let mut intact = vec![0; words.len()];
    phrases.iter().for_each(|span| intact[span.clone()].fill(span.end as u32));
    let mut parser =
        NearParser { grammar, chart, words, input, intact: &intact, good_phrases: Spans::default() };
    budget.briefly(|budget| parser.find_good_phrases(budget))?;
    let diagnosis = match scope {
        Scope::Sentence => parser.in_sentence(budget)?,
        Scope::Phrase => parser.in_widest_phrase(budget)?,
    };
    Ok(diagnosis.map_or(Vec::new(), |diagnosis| diagnosis.misses))
}

type Found = Result<Option<Diagnosis>, Exceeded>;

impl NearParser<'_> {
    fn parse(
        &mut self,
        faults: usize,
        pruning: Pruning,
        budget: &mut Budget,
    ) -> Result<Vec<NodeId>, Exceeded> {
        let how = (Strictness::cheapest(self.grammar, faults), pruning);
        self.chart.parse(self.grammar, &self.input, &self.grammar.start, how, budget)
    }

    fn find_good_phrases(&mut self, budget: &mut Budget) -> Result<(), Exceeded> {
        self.parse(0, Pruning::default(), budget)?;
        for (start, found) in self
            .chart
            .table
            .all()
            .filter(|(start, found)| (2..self.words.len()).contains(&(found.end as usize - start)))
        {
            self.good_phrases
                .extend([found.symbol, Symbol::ANY].map(|symbol| (symbol, start as u32, found.end)));
        }
        Ok(())
    }

    fn in_sentence(&mut self, budget: &mut Budget) -> Found {
        let useful = self.chart.useful_spans(self.grammar, &self.input, &self.grammar.start, budget)?;
        if useful.as_ref().is_some_and(Spans::is_empty) {
            return Ok(None);
        }
        let pruning = Pruning { useful: useful.as_ref(), ..Pruning::default() };
        match budget.search(NARROW_SEARCH, |budget| self.with_one_wrong_word(pruning, budget))?.flatten() {
            Some(lexical) if lexical.blames_a_good_phrase => {
                let is_better =
                    |other: &Diagnosis| !other.blames_a_good_phrase && other.doubt < lexical.doubt;
                Ok(self.with_forgiven_clashes(pruning, 1, budget)?.filter(is_better).or(Some(lexical)))
            }
            Some(lexical) => Ok(Some(lexical)),
            None => self.with_forgiven_clashes(pruning, MOST_FAULTS, budget),
        }
    }

    fn with_one_wrong_word(&mut self, pruning: Pruning, budget: &mut Budget) -> Found {
        let suspects = Suspect::all(self.grammar, &self.input.matches);
        self.input.suspects = suspects.clone();
        let roots = self.parse(0, pruning, budget);
        self.input.suspects.clear();
        let dag = Arc::new(Dag::new(&self.chart.packed, &roots?, budget)?);

        let steps = dag.nodes().flat_map(|node| dag.derivations(node).iter().map(move |step| (node, step)));
        let size = steps.clone().count();
        let used: BTreeSet<usize> =
            steps.filter_map(|(node, step)| Suspect::number(dag.role(node), step)).collect();
        let mut candidates = Vec::new();
        for number in used {
            budget.work(size)?;
            // A tree that costs less than one uses this suspect alone.
            let mut ranking = Ranking::new(dag.clone(), |role, step| match Suspect::number(role, step) {
                Some(other) if other != number => 1.0,
                _ => NODE_COST,
            });
            let (suspect, mut trees) = (&suspects[number], Vec::new());
            while trees.len() < CANDIDATES_PER_SUSPECT
                && ranking.next_cost().is_some_and(|cost| cost < 1.0)
                && let Some(outline) = ranking.next(budget)?
            {
                let diagnosis = self.diagnose(&outline, None, Some(suspect.entry.start), budget)?;
                trees.push((diagnosis.doubt + NODE_DOUBT * outline.len() as f64, diagnosis));
            }
            if let Some((doubt, diagnosis)) = least_in_doubt(trees) {
                candidates.push((
                    doubt + forms::doubt(self.grammar, suspect, &diagnosis.misses[0], budget)?,
                    diagnosis,
                ));
            }
        }
        Ok(least_in_doubt(candidates).map(|(_, diagnosis)| diagnosis))
    }

    fn with_forgiven_clashes(&mut self, anywhere: Pruning, most_faults: usize, budget: &mut Budget) -> Found {
        let between_pieces = Pruning { intact: self.intact, ..anywhere };
        let mut searches = [(anywhere, WIDE_SEARCH), (between_pieces, NARROW_SEARCH)].into_iter().peekable();
        let mut faults = 1;
        while let Some(&(pruning, bytes)) = searches.peek().filter(|_| faults <= most_faults) {
            let found = budget.search(bytes, |budget| {
                let roots = self.parse(faults, pruning, budget)?;
                self.fewest_clashes(&roots, None, budget)
            })?;
            match found {
                Some(Some(diagnosis)) => return Ok(Some(diagnosis)),
                Some(None) => faults += 1,
                None => _ = searches.next(),
            }
        }
        Ok(None)
    }

    /// Looks at the widest near constituent that joins pieces.
    fn in_widest_phrase(&mut self, budget: &mut Budget) -> Found {
        let intact = self.intact;
        let joins_pieces =
            |span: &Range<usize>| intact.get(span.start).is_some_and(|&end| span.end > end as usize);
        let local = budget.search(NARROW_SEARCH, |budget| {
            self.parse(1, Pruning { intact, ..Pruning::default() }, budget)?;
            let spans = self.chart.table.all().map(|(start, found)| start..found.end as usize);
            let Some(widest) = spans.filter(joins_pieces).min_by_key(|span| Reverse(span.len())) else {
                return Ok(None);
            };
            let over_widest =
                self.chart.table.row(widest.start).iter().filter(|found| found.end as usize == widest.end);
            let nodes: Vec<NodeId> = over_widest.map(|found| found.node).collect();
            self.fewest_clashes(&nodes, Some(widest.start), budget)
        })?;
        Ok(local.flatten())
    }

    /// Compares the trees that have the fewest clashes. They are parses, or else parts that start at the word `first`.
    fn fewest_clashes(&self, roots: &[NodeId], first: Option<usize>, budget: &mut Budget) -> Found {
        let dag = Arc::new(Dag::new(&self.chart.packed, roots, budget)?);
        let mut ranking = Ranking::new(dag, |role, step| match role {
            Role::Partial if step.right.is_some() => f64::from(step.tag),
            _ => NODE_COST,
        });
        let mut candidates = Vec::new();
        while candidates.len() < MOST_CANDIDATES
            && let Some(outline) = ranking.next(budget)?
        {
            let diagnosis = self.diagnose(&outline, first, None, budget)?;
            candidates.push((diagnosis.doubt, diagnosis));
        }
        Ok(least_in_doubt(candidates).map(|(_, diagnosis)| diagnosis))
    }

    fn diagnose(
        &self,
        outline: &Outline,
        first: Option<usize>,
        suspect: Option<usize>,
        budget: &mut Budget,
    ) -> Result<Diagnosis, Exceeded> {
        budget.work(WORK_PER_NODE * outline.len())?;
        let Self { grammar, words, input, good_phrases, .. } = self;
        let sentence = Sentence { grammar, words, matches: &input.matches, good_phrases };
        Ok(grammar.with_builder(|builder| {
            builder.keeps_names = false;
            NearParse::new(sentence, outline, first.unwrap_or(0), suspect).diagnose(builder, first.is_none())
        }))
    }
}

/// The first of the diagnoses with the lowest score.
fn least_in_doubt(candidates: Vec<(f64, Diagnosis)>) -> Option<(f64, Diagnosis)> {
    let with_misses = candidates.into_iter().filter(|(_, diagnosis)| !diagnosis.misses.is_empty());
    with_misses.min_by(|a, b| a.0.total_cmp(&b.0))
}
