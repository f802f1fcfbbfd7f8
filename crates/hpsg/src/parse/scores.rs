//! The scores of derivations under the grammar's ranking model, and the best that each part of a forest can reach.
//!
//! A weight depends on the labels of a node's daughters and ancestors. So the edges of a host are taken label by
//! label, and once for each context in which they are met. Without a model a host is one [`Part`], and all scores
//! are zero.

use cil_parsing::{Budget, Exceeded};
use rustc_hash::FxHashMap;

use super::{Analyses, AnalysisId, EdgeId, Forest, Workspace};
use crate::grammar::{Sign, Slot};
use crate::rank::{ANYWHERE, Context, Label, Model, UNKNOWN};

/// Those edges of a host that have one label, in one context.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Part {
    host: EdgeId,
    label: Label,
    context: Context,
    /// The slot that the host fills, if the rule filter keeps some of those edges out of it.
    slot: Option<Slot>,
}

/// One way to build a part: an edge, and a part for each of its daughters.
pub struct Way<'a> {
    pub edge: EdgeId,
    /// What it adds to the scores of those.
    pub score: f64,
    pub daughters: &'a [Part],
}

/// What holds of all the derivations of a part, whether or not they unify in full.
#[derive(Clone, Copy)]
pub struct Bound {
    pub best: f64,
    /// The logarithm of the sum of their exponentials, which makes probabilities of scores.
    pub total: f64,
}

impl Bound {
    pub const OF_NOTHING: Bound = Bound { best: f64::NEG_INFINITY, total: f64::NEG_INFINITY };

    pub fn of_one(score: f64) -> Bound {
        Bound { best: score, total: score }
    }

    pub fn or(self, other: Bound) -> Bound {
        let (high, low) = (self.total.max(other.total), self.total.min(other.total));
        let total = if low.is_finite() { high + (low - high).exp().ln_1p() } else { high };
        Bound { best: self.best.max(other.best), total }
    }

    fn and(self, other: Bound) -> Bound {
        Bound { best: self.best + other.best, total: self.total + other.total }
    }
}

#[derive(Clone, Copy)]
pub struct Scorer<'a> {
    pub workspace: &'a Workspace,
    pub forest: &'a Forest,
    pub analyses: &'a Analyses,
}

impl<'a> Scorer<'a> {
    fn model(self) -> Option<&'a Model> {
        self.workspace.grammar.ranking.as_ref()
    }

    fn label(self, edge: EdgeId) -> Label {
        self.model().map_or(UNKNOWN, |model| label(model, self.forest.edge(edge).sign))
    }

    fn may_fill(self, edge: EdgeId, slot: Option<Slot>) -> bool {
        let slot = slot.filter(|_| self.workspace.ignored().is_empty());
        slot.is_none_or(|slot| self.workspace.grammar.may_fill(self.forest.edge(edge).sign, slot))
    }

    /// The parts of a host over the whole input.
    pub fn top_parts(self, host: EdgeId) -> Vec<Part> {
        self.parts(host, self.model().map_or(ANYWHERE, Model::top), None)
    }

    /// The parts of a host that may fill a slot.
    fn parts(self, host: EdgeId, mother: Context, slot: Option<Slot>) -> Vec<Part> {
        let (mut parts, edges) = (Vec::<Part>::new(), self.forest.alternatives(host));
        for label in edges.clone().filter(|&edge| self.may_fill(edge, slot)).map(|edge| self.label(edge)) {
            if parts.iter().all(|part| part.label != label) {
                let context = self.model().map_or(ANYWHERE, |model| model.enter(mother, label));
                let is_kept_out = |edge| self.label(edge) == label && !self.may_fill(edge, slot);
                parts.push(Part {
                    host,
                    label,
                    context,
                    slot: slot.filter(|_| edges.clone().any(is_kept_out)),
                });
            }
        }
        parts
    }

    pub fn for_each_way(self, part: Part, mut visit: impl FnMut(Way)) {
        let (mut daughters, mut choices) = (Vec::new(), Vec::new());
        let is_in_part = |&edge: &EdgeId| self.label(edge) == part.label && self.may_fill(edge, part.slot);
        for edge in self.forest.alternatives(part.host).filter(is_in_part) {
            if let Some(word) = self.forest.edge(edge).word {
                let score =
                    self.model().map_or(0.0, |model| scores(model, self.analyses, word, part.context)[0]);
                visit(Way { edge, score, daughters: &[] });
                continue;
            }
            choices.clear();
            let Sign::Rule(rule) = self.forest.edge(edge).sign else { continue };
            let slots =
                self.forest.daughters(edge).iter().zip(self.workspace.grammar.rule(rule).first_slot..);
            choices.extend(slots.map(|(&host, slot)| self.parts(host, part.context, Some(slot))));
            for mut number in 0..choices.iter().map(Vec::len).product() {
                daughters.clear();
                for parts in &choices {
                    daughters.push(parts[number % parts.len()]);
                    number /= parts.len();
                }
                let labels = first_two(daughters.iter().map(|daughter| daughter.label));
                let score = self.model().map_or(0.0, |model| model.score(part.context, labels));
                visit(Way { edge, score, daughters: &daughters });
            }
        }
    }
}

/// The bounds of the parts that have been asked about, by the Viterbi and inside algorithms.
#[derive(Default)]
pub struct Bounds(FxHashMap<Part, Bound>);

impl Bounds {
    /// The bound of a part that [`find`](Self::find) has reached.
    pub fn of(&self, part: Part) -> Bound {
        self.0.get(&part).copied().unwrap_or(Bound::of_one(0.0))
    }

    pub fn find(&mut self, top: Part, scorer: Scorer, budget: &mut Budget) -> Result<(), Exceeded> {
        let mut pending = Vec::from_iter(scorer.model().map(|_| top));
        while let Some(&part) = pending.last() {
            if self.0.contains_key(&part) {
                pending.pop();
                continue;
            }
            let (before, mut all, mut ways) = (pending.len(), Bound::OF_NOTHING, 0);
            scorer.for_each_way(part, |way| {
                let below = way.daughters.iter().filter_map(|&daughter| {
                    self.0.get(&daughter).copied().or_else(|| {
                        pending.push(daughter);
                        None
                    })
                });
                all = all.or(below.fold(Bound::of_one(way.score), Bound::and));
                ways += 1;
            });
            budget.work(8 * ways)?;
            if pending.len() == before {
                budget.allocate(2 * size_of::<(Part, Bound)>())?;
                self.0.insert(part, all);
            }
        }
        Ok(())
    }
}

fn label(model: &Model, sign: Sign) -> Label {
    match sign {
        Sign::Entry(entry) => model.of_entry(entry),
        Sign::Rule(rule) => model.of_rule(rule),
    }
}

fn first_two(mut labels: impl Iterator<Item = Label>) -> [Label; 2] {
    [(); 2].map(|()| labels.next().unwrap_or(UNKNOWN))
}

/// The score of each node of a whole derivation, with all below it, in the order of [`Analyses::top_down`].
pub fn node_scores(model: &Model, analyses: &Analyses, top: AnalysisId) -> Vec<f64> {
    scores(model, analyses, top, model.enter(model.top(), label(model, analyses[top].sign)))
}

fn scores(model: &Model, analyses: &Analyses, top: AnalysisId, context: Context) -> Vec<f64> {
    let (mut scores, mut mothers, mut above) = (Vec::new(), Vec::new(), Vec::<(usize, Context)>::new());
    let label = |id: AnalysisId| label(model, analyses[id].sign);
    for (id, depth) in analyses.top_down(top) {
        above.truncate(depth);
        let context = above.last().map_or(context, |mother| model.enter(mother.1, label(id)));
        let daughters = match analyses.daughters(id) {
            [] => [model.of_word(&analyses.form(id)), UNKNOWN],
            daughters => first_two(daughters.iter().map(|&daughter| label(daughter))),
        };
        mothers.push(above.last().map_or(0, |mother| mother.0));
        above.push((scores.len(), context));
        scores.push(model.score(context, daughters));
    }
    for node in (1..scores.len()).rev() {
        scores[mothers[node]] += scores[node];
    }
    scores
}
