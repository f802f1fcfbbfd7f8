//! The parses of a sentence, as the trees of a packed forest.

use std::sync::Arc;

use cil_render::Tree;
use dashu_int::UBig;

use super::{Dag, Derivation, NodeId, Outline, Packed, Ranking, Role};
use crate::backend::{Features, Ranked, Reading, Readings};
use crate::limits::{Budget, Exceeded};

/// Gives meaning to the tags of a parser's derivations.
pub trait Resolver: Send + Sync {
    /// The tree with its words and its features.
    fn tree(&self, outline: &Outline, features: Features, budget: &mut Budget) -> Result<Tree, Exceeded>;

    /// The probability of the rule that has this tag, if the grammar has probabilities.
    fn probability(&self, _tag: u32) -> Option<f64> {
        None
    }
}

/// The parses that some roots of a packed forest stand for.
pub struct Derived {
    dag: Arc<Dag>,
    resolver: Arc<dyn Resolver>,
}

impl Derived {
    pub fn new(
        packed: &Packed,
        roots: &[NodeId],
        resolver: Arc<dyn Resolver>,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        Ok(Self { dag: Arc::new(Dag::new(packed, roots, budget)?), resolver })
    }

    /// Whether trees were left out, in which a constituent contained itself.
    pub fn had_cycles(&self) -> bool {
        self.dag.had_cycles
    }

    fn is_probabilistic(&self) -> bool {
        let constituents = self.dag.nodes().filter(|&node| self.dag.role(node) == Role::Constituent);
        let mut derivations = constituents.flat_map(|node| self.dag.derivations(node));
        !self.count().is_zero()
            && derivations.next().is_some_and(|first| self.resolver.probability(first.tag).is_some())
    }

    fn weight(&self, role: Role, tag: u32) -> f64 {
        (role == Role::Constituent).then(|| self.resolver.probability(tag)).flatten().unwrap_or(1.0)
    }
}

impl Readings for Derived {
    fn count(&self) -> &UBig {
        self.dag.count()
    }

    fn nth(self: Arc<Self>, index: &UBig, budget: &mut Budget) -> Result<Box<dyn Reading>, Exceeded> {
        Ok(Box::new(OneTree { outline: self.dag.nth(index, budget)?, resolver: self.resolver.clone() }))
    }

    fn ranked(self: Arc<Self>) -> Option<Box<dyn Ranked>> {
        self.is_probabilistic().then_some(())?;
        let surprise = |role, step: &Derivation| -self.weight(role, step.tag).max(f64::MIN_POSITIVE).ln();
        let ranking = Ranking::new(self.dag.clone(), surprise);
        Some(Box::new(ByProbability { ranking, resolver: self.resolver.clone() }))
    }

    fn probability(&self) -> Option<f64> {
        self.is_probabilistic().then_some(())?;
        let mut inside: Vec<f64> = Vec::new();
        for node in self.dag.nodes() {
            let product = |derivation: &Derivation| {
                let parts: f64 = derivation.parts().map(|part| inside[part.index()]).product();
                parts * self.weight(self.dag.role(node), derivation.tag)
            };
            inside.push(self.dag.derivations(node).iter().map(product).sum());
        }
        inside.pop()
    }
}

struct ByProbability {
    ranking: Ranking,
    resolver: Arc<dyn Resolver>,
}

impl Ranked for ByProbability {
    fn next(&mut self, budget: &mut Budget) -> Result<Option<Box<dyn Reading>>, Exceeded> {
        let Some(outline) = self.ranking.next(budget)? else { return Ok(None) };
        Ok(Some(Box::new(OneTree { outline, resolver: self.resolver.clone() })))
    }
}

struct OneTree {
    outline: Outline,
    resolver: Arc<dyn Resolver>,
}

impl Reading for OneTree {
    fn tree(&self, features: Features, budget: &mut Budget) -> Result<Tree, Exceeded> {
        let probability = self.outline.iter().map(|node| self.resolver.probability(node.tag)).product();
        Ok(Tree { probability, ..self.resolver.tree(&self.outline, features, budget)? })
    }
}
