//! All the parses of a sentence, packed. Any parser that records derivations can make one.

mod dag;
mod packed;
mod ranking;
mod unfold;

use std::fmt;
use std::sync::Arc;

use cil_render::Tree;
use dashu_int::UBig;

pub use dag::{Dag, Outline};
pub use packed::{Derivation, NodeId, Packed, Role};
pub use ranking::Ranking;

use crate::limits::{Budget, Exceeded};

/// Gives meaning to the tags of a parser's derivations.
pub trait Resolver: Send + Sync {
    /// The tree with its words, and its features as the whole parse resolves them.
    fn tree(&self, outline: &Outline) -> Tree;

    /// The tree in which each node has only the features that its own words give it, if that can be told.
    fn unresolved_tree(&self, outline: &Outline) -> Tree {
        self.tree(outline)
    }

    /// The probability of the rule that has this tag, if the grammar has probabilities.
    fn probability(&self, _tag: u32) -> Option<f64> {
        None
    }
}

/// The parses of a sentence. A tree in which a constituent contains itself is not among them.
#[derive(Clone)]
pub struct Forest {
    dag: Arc<Dag>,
    resolver: Arc<dyn Resolver>,
    is_resolved: bool,
}

impl Forest {
    pub(crate) fn new(
        packed: &Packed,
        roots: &[NodeId],
        resolver: Arc<dyn Resolver>,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        Ok(Self { dag: Arc::new(Dag::new(packed, roots, budget)?), resolver, is_resolved: true })
    }

    /// Whether the sentence has no parse.
    pub fn is_empty(&self) -> bool {
        self.count().is_zero()
    }

    /// The exact number of parses, which is known without listing them.
    pub fn count(&self) -> &UBig {
        self.dag.count()
    }

    /// The parse with this number, counted from zero. The numbering takes no account of probabilities.
    pub fn tree(&self, index: &UBig) -> Option<Tree> {
        Some(self.resolve(&self.dag.nth(index)?))
    }

    /// The parses, each made when it is asked for. With probabilities, the most probable come first.
    pub fn trees(&self) -> Trees {
        let order = if self.is_probabilistic() {
            let surprise = |role, step: &Derivation| -self.weight(role, step.tag).max(f64::MIN_POSITIVE).ln();
            Order::Ranked(Ranking::new(self.dag.clone(), surprise))
        } else {
            Order::Numbered(UBig::ZERO)
        };
        Trees { forest: self.clone(), order }
    }

    /// The same trees, in which each node has only the features that its own words give it, as in NLTK.
    pub fn unresolved(&self) -> Self {
        Self { is_resolved: false, ..self.clone() }
    }

    /// The most probable parse; without probabilities, the first.
    pub fn best(&self) -> Option<Tree> {
        self.trees().next()
    }

    /// The sum of the probabilities of the parses, if there are any and they have them.
    pub fn probability(&self) -> Option<f64> {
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

    pub(crate) fn had_cycles(&self) -> bool {
        self.dag.had_cycles
    }

    fn is_probabilistic(&self) -> bool {
        let constituents = self.dag.nodes().filter(|&node| self.dag.role(node) == Role::Constituent);
        let mut derivations = constituents.flat_map(|node| self.dag.derivations(node));
        !self.is_empty()
            && derivations.next().is_some_and(|first| self.resolver.probability(first.tag).is_some())
    }

    fn weight(&self, role: Role, tag: u32) -> f64 {
        (role == Role::Constituent).then(|| self.resolver.probability(tag)).flatten().unwrap_or(1.0)
    }

    fn resolve(&self, outline: &Outline) -> Tree {
        let probability = outline.iter().map(|node| self.resolver.probability(node.tag)).product();
        let tree = if self.is_resolved {
            self.resolver.tree(outline)
        } else {
            self.resolver.unresolved_tree(outline)
        };
        Tree { probability, ..tree }
    }
}

impl fmt::Debug for Forest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Forest({} parses)", self.count())
    }
}

/// The iterator of [`Forest::trees`].
pub struct Trees {
    forest: Forest,
    order: Order,
}

enum Order {
    /// With the number of the next tree.
    Numbered(UBig),
    Ranked(Ranking),
}

impl Iterator for Trees {
    type Item = Tree;

    fn next(&mut self) -> Option<Tree> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Tree> {
        let outline = match &mut self.order {
            Order::Ranked(ranking) => ranking.nth(skipped),
            Order::Numbered(next) => {
                let index = &*next + skipped;
                *next = &index + 1u8;
                self.forest.dag.nth(&index)
            }
        };
        Some(self.forest.resolve(&outline?))
    }
}
