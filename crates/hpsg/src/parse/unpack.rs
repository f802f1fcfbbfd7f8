//! Takes readings out of the forest, one at a time.
//!
//! The chart's structures are restricted, and an edge stands for more specific ones, so each derivation is unified
//! again in full and may fail. Each host keeps the analyses that it has given so far, and makes another only when an
//! edge above asks for it (Huang and Chiang 2005; Zhang, Oepen and Carroll 2007).

use std::collections::VecDeque;

use cil_parsing::{Budget, Exceeded};
use rustc_hash::FxHashMap;

use super::chart::{Chart, EdgeId};
use super::{Analyses, AnalysisId, Found, Workspace};
use crate::grammar::Sign;

/// One of a host's alternatives, with the number of the analysis that each daughter is to have.
struct Candidate {
    edge: EdgeId,
    choices: Box<[u32]>,
}

/// The analyses of one host.
struct Stream {
    found: Vec<AnalysisId>,
    candidates: VecDeque<Candidate>,
}

#[derive(Default)]
pub struct Unpacker {
    streams: FxHashMap<EdgeId, Stream>,
    /// The spanning edges that a root may accept, each with the number of its next analysis.
    tops: VecDeque<(EdgeId, u32)>,
}

impl Unpacker {
    pub fn new(chart: &Chart, workspace: &mut Workspace, budget: &mut Budget) -> Result<Unpacker, Exceeded> {
        let mut tops = VecDeque::new();
        for &edge in chart.spanning() {
            budget.work(40)?;
            tops.extend(workspace.root_of(chart.edge(edge).node).map(|_| (edge, 0)));
        }
        Ok(Unpacker { streams: FxHashMap::default(), tops })
    }

    pub fn next(
        &mut self,
        chart: &Chart,
        workspace: &mut Workspace,
        analyses: &mut Analyses,
        budget: &mut Budget,
    ) -> Result<Option<Found>, Exceeded> {
        while let Some((edge, number)) = self.tops.pop_front() {
            let Some(analysis) = self.analysis(edge, number, chart, workspace, analyses, budget)? else {
                continue;
            };
            self.tops.push_front((edge, number + 1));
            if let Some(root) = workspace.root_of(analyses[analysis].node) {
                return Ok(Some(Found { analysis, root }));
            }
        }
        Ok(None)
    }

    fn stream(&mut self, host: EdgeId, chart: &Chart) -> &mut Stream {
        self.streams.entry(host).or_insert_with(|| {
            let first = |edge| Candidate { edge, choices: vec![0; chart.daughters(edge).len()].into() };
            Stream { found: Vec::new(), candidates: chart.alternatives(host).map(first).collect() }
        })
    }

    /// A host's analysis with this number, if it has so many.
    pub fn analysis(
        &mut self,
        host: EdgeId,
        number: u32,
        chart: &Chart,
        workspace: &mut Workspace,
        analyses: &mut Analyses,
        budget: &mut Budget,
    ) -> Result<Option<AnalysisId>, Exceeded> {
        let (mut requests, mut daughters) = (vec![(host, number)], Vec::new());
        'requests: while let Some(&(host, number)) = requests.last() {
            budget.work(4)?;
            let stream = self.stream(host, chart);
            let is_wanted = stream.found.len() <= number as usize;
            let Some(candidate) = stream.candidates.pop_front_if(|_| is_wanted) else {
                requests.pop();
                continue;
            };
            daughters.clear();
            for (&daughter, &choice) in chart.daughters(candidate.edge).iter().zip(&candidate.choices) {
                let below = self.stream(daughter, chart);
                match below.found.get(choice as usize) {
                    Some(&analysis) => daughters.push(analysis),
                    None if below.candidates.is_empty() => continue 'requests,
                    None => {
                        requests.push((daughter, choice));
                        self.stream(host, chart).candidates.push_front(candidate);
                        continue 'requests;
                    }
                }
            }
            let edge = chart.edge(candidate.edge);
            let analysis = match edge.sign {
                Sign::Rule(rule) if edge.word.is_none() => {
                    let nodes: Vec<_> = daughters.iter().map(|&daughter| analyses[daughter].node).collect();
                    let node = workspace.apply(rule, &nodes, budget)?;
                    node.map(|node| analyses.add(edge.sign, edge.vertices.clone(), node, &daughters))
                }
                _ => edge.word,
            };
            budget.allocate(Analyses::BYTES + 2 * size_of::<Candidate>())?;
            let stream = self.stream(host, chart);
            stream.found.extend(analysis);
            // Each set of choices has one forerunner: that in which its last choice that is not zero is one less.
            let last_moved = candidate.choices.iter().rposition(|&choice| choice > 0).unwrap_or(0);
            for position in last_moved..candidate.choices.len() {
                let mut choices = candidate.choices.clone();
                choices[position] += 1;
                stream.candidates.push_back(Candidate { edge: candidate.edge, choices });
            }
        }
        Ok(self.stream(host, chart).found.get(number as usize).copied())
    }
}
