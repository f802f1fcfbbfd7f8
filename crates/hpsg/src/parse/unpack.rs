//! Takes analyses out of a forest, one at a time and the best first.
//!
//! A chart's structures are restricted, and a host stands for more specific ones, so each derivation is unified again
//! in full and may fail. Each part of the forest keeps the analyses that it has given so far, and makes another only
//! when a part above asks for it (Huang and Chiang 2005; Zhang, Oepen and Carroll 2007). Unlike there, a candidate
//! waits with an upper bound for its score, so nothing is unified merely to learn that it is not the best.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use cil_parsing::{Budget, Exceeded};
use rustc_hash::FxHashMap;

use super::scores::{Bound, Bounds, Part, Scorer};
use super::{Analyses, AnalysisId, EdgeId, Forest, Workspace};
use crate::grammar::Sign;

/// An analysis that has yet to be unified.
struct Candidate {
    /// Its score is no higher than this.
    bound: f64,
    /// Of two with one bound, the one with the lower turn comes first.
    turn: usize,
    /// The edge that builds it. Without one it is its only daughter.
    edge: Option<EdgeId>,
    own_score: f64,
    /// The part of each daughter, and the number of its analysis there.
    daughters: Box<[(Part, u32)]>,
}

impl Ord for Candidate {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound).then(other.turn.cmp(&self.turn))
    }
}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Candidate {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Candidate {}

/// An analysis with its score.
pub type Scored = (AnalysisId, f64);

/// The analyses of one part, or of the whole.
#[derive(Default)]
struct Stream {
    found: Vec<Scored>,
    candidates: BinaryHeap<Candidate>,
}

pub struct Unpacker {
    /// The whole has no part for its key.
    streams: FxHashMap<Option<Part>, Stream>,
    bounds: Bounds,
    whole: Bound,
    /// What each edge made of its daughters. One derivation is met again in each part that has it.
    unified: FxHashMap<(EdgeId, Box<[AnalysisId]>), Option<AnalysisId>>,
    turns: usize,
}

impl Default for Unpacker {
    /// One that gives nothing.
    fn default() -> Self {
        let streams = FxHashMap::from_iter([(None, Stream::default())]);
        let (bounds, unified) = Default::default();
        Unpacker { streams, bounds, whole: Bound::OF_NOTHING, unified, turns: 0 }
    }
}

impl Unpacker {
    /// Begins to unpack some hosts, each of which covers the whole input.
    pub fn new(
        hosts: &[EdgeId],
        forest: &Forest,
        workspace: &Workspace,
        analyses: &Analyses,
        budget: &mut Budget,
    ) -> Result<Unpacker, Exceeded> {
        let scorer = Scorer { workspace, forest, analyses };
        let (mut unpacker, mut whole) = (Unpacker::default(), Stream::default());
        for (turn, part) in hosts.iter().flat_map(|&host| scorer.top_parts(host)).enumerate() {
            unpacker.bounds.find(part, scorer, budget)?;
            let (bound, daughters) = (unpacker.bounds.of(part), [(part, 0)].into());
            unpacker.whole = unpacker.whole.or(bound);
            whole.candidates.push(Candidate {
                bound: bound.best,
                turn,
                edge: None,
                own_score: 0.0,
                daughters,
            });
        }
        unpacker.streams.insert(None, whole);
        Ok(unpacker)
    }

    /// The logarithm of the sum of the exponentials of all scores, with those of derivations that do not unify.
    pub fn total(&self) -> f64 {
        self.whole.total
    }

    /// The best analysis that has not been given yet.
    pub fn next(
        &mut self,
        forest: &Forest,
        workspace: &mut Workspace,
        analyses: &mut Analyses,
        budget: &mut Budget,
    ) -> Result<Option<Scored>, Exceeded> {
        // Each stream here waits for the one after it. A step that ends at the last goes back through them all.
        let (mut waiting, mut daughters) = (vec![None], Vec::new());
        while let Some(&key) = waiting.last() {
            budget.work(6)?;
            let scorer = Scorer { workspace, forest, analyses };
            let Some(mut candidate) = self.stream(key, scorer, budget)?.candidates.pop() else {
                waiting.pop();
                continue;
            };
            let (score, missing) = self.gather(&candidate, &mut daughters);
            let stream = self.stream(key, scorer, budget)?;
            let is_lower = score < candidate.bound;
            if is_lower || missing.is_some() {
                candidate.bound = candidate.bound.min(score);
                stream.candidates.extend(score.is_finite().then_some(candidate));
                if !is_lower {
                    waiting.push(missing);
                } else if key.is_some() {
                    waiting.pop();
                }
                continue;
            }
            let Some(edge) = candidate.edge else {
                candidate.daughters[0].1 += 1;
                stream.candidates.push(candidate);
                return Ok(Some((daughters[0], score)));
            };
            let analysis = self.build(edge, &daughters, forest, workspace, analyses, budget)?;
            budget.allocate(Analyses::BYTES + 4 * size_of::<Candidate>())?;
            self.finish(key, &candidate, analysis.map(|analysis| (analysis, score)));
            waiting.pop();
        }
        Ok(None)
    }

    fn stream(
        &mut self,
        key: Option<Part>,
        scorer: Scorer,
        budget: &mut Budget,
    ) -> Result<&mut Stream, Exceeded> {
        let mut ways = 0;
        let stream = self.streams.entry(key).or_insert_with(|| {
            let mut candidates = Vec::new();
            key.into_iter().for_each(|part| {
                scorer.for_each_way(part, |way| {
                    let best = |sum, &daughter| sum + self.bounds.of(daughter).best;
                    candidates.push(Candidate {
                        bound: way.daughters.iter().fold(way.score, best),
                        turn: self.turns + candidates.len(),
                        edge: Some(way.edge),
                        own_score: way.score,
                        daughters: way.daughters.iter().map(|&daughter| (daughter, 0)).collect(),
                    });
                })
            });
            ways = candidates.len();
            Stream { found: Vec::new(), candidates: candidates.into() }
        });
        self.turns += ways;
        budget.allocate(2 * ways * size_of::<Candidate>()).map(|()| stream)
    }

    /// Lists the analyses of a candidate's daughters. Gives the best score that it can still have, and the first part
    /// whose analysis has yet to be made.
    fn gather(&self, candidate: &Candidate, daughters: &mut Vec<AnalysisId>) -> (f64, Option<Part>) {
        let (mut score, mut missing) = (candidate.own_score, None);
        daughters.clear();
        for &(part, number) in &candidate.daughters {
            let stream = self.streams.get(&Some(part));
            if let Some(&(analysis, own)) = stream.and_then(|stream| stream.found.get(number as usize)) {
                daughters.push(analysis);
                score += own;
                continue;
            }
            missing.get_or_insert(part);
            score += match stream {
                Some(stream) => stream.candidates.peek().map_or(f64::NEG_INFINITY, |next| next.bound),
                None => self.bounds.of(part).best,
            };
        }
        (score, missing)
    }

    fn build(
        &mut self,
        id: EdgeId,
        daughters: &[AnalysisId],
        forest: &Forest,
        workspace: &mut Workspace,
        analyses: &mut Analyses,
        budget: &mut Budget,
    ) -> Result<Option<AnalysisId>, Exceeded> {
        let edge = forest.edge(id);
        let (Sign::Rule(rule), None) = (edge.sign, edge.word) else { return Ok(edge.word) };
        let key = (id, daughters.into());
        if let Some(&known) = self.unified.get(&key) {
            return Ok(known);
        }
        // In generation one analysis can stand twice in a sentence, and its two uses must have no node in common.
        let mut nodes = Vec::with_capacity(daughters.len());
        for node in daughters.iter().map(|&daughter| analyses[daughter].node) {
            nodes.push(if nodes.contains(&node) { workspace.unshared(node).unwrap_or(node) } else { node });
        }
        let node = workspace.apply(rule, &nodes, budget)?;
        let node = node
            .and_then(|node| if edge.vertices.is_empty() { workspace.unshared(node) } else { Some(node) });
        let analysis = node.map(|node| analyses.add(edge.sign, edge.vertices.clone(), node, daughters));
        self.unified.insert(key, analysis);
        Ok(analysis)
    }

    /// Notes what came of a candidate, and adds those that differ from it by one daughter's next analysis.
    fn finish(&mut self, key: Option<Part>, done: &Candidate, found: Option<Scored>) {
        let stream = self.streams.entry(key).or_default();
        stream.found.extend(found);
        // Each candidate has one forerunner: that in which its last number that is not zero is one less.
        let last_moved = done.daughters.iter().rposition(|daughter| daughter.1 > 0).unwrap_or(0);
        for position in last_moved..done.daughters.len() {
            let mut daughters = done.daughters.clone();
            daughters[position].1 += 1;
            self.turns += 1;
            stream.candidates.push(Candidate { turn: self.turns, daughters, ..*done });
        }
    }
}
