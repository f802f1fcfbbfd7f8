//! The distinct sentences of a forest, however many trees each has.
//!
//! Words are fixed from left to right. After each, one pass up the forest finds the nodes that still
//! have a tree, and one pass down finds the words that those trees have at the next position.

use fixedbitset::FixedBitSet;

use crate::compile::{Compiled, Spelling, Symbol};
use crate::forest::{Dag, Derivation, NodeId, Role};
use crate::form::{Name, RuleId};
use crate::limits::{Budget, Exceeded};

/// A forest in which all trees have the same number of words.
pub struct Spellings {
    dag: Dag,
    /// For each node, where it starts, and the words of each of its derivations that has no parts.
    leaves: Vec<(usize, Vec<Vec<Name>>)>,
    length: usize,
    /// The words that are still to be tried at each position of the last sentence, after its own.
    untried: Vec<Vec<Name>>,
    prefix: Vec<Name>,
}

impl Spellings {
    pub fn new(grammar: &Compiled, dag: Dag, length: usize) -> Self {
        let words = |node, derivation: &Derivation| match dag.role(node) {
            _ if derivation.parts().next().is_some() => None,
            Role::Constituent => Some(grammar.rules[RuleId(derivation.tag)].words().collect::<Vec<_>>()),
            Role::Partial => match grammar.symbols[Symbol(derivation.tag)] {
                Spelling::Word(word) => Some(vec![word]),
                _ => None,
            },
        };
        let own =
            |node| dag.derivations(node).iter().filter_map(|derivation| words(node, derivation)).collect();
        let mut leaves: Vec<(usize, Vec<Vec<Name>>)> = dag.nodes().map(|node| (0, own(node))).collect();
        let mut lengths: Vec<usize> = Vec::new();
        for node in dag.nodes() {
            let parts = dag.derivations(node).iter().take(1).flat_map(|derivation| derivation.parts());
            let of_parts = parts.map(|part| lengths[part.index()]).sum();
            lengths.push(leaves[node.index()].1.first().map_or(of_parts, Vec::len));
        }
        for node in dag.nodes().rev() {
            for derivation in dag.derivations(node) {
                derivation.parts().fold(leaves[node.index()].0, |start, part| {
                    leaves[part.index()].0 = start;
                    start + lengths[part.index()]
                });
            }
        }
        Self { dag, leaves, length, untried: Vec::new(), prefix: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.dag.count().is_zero()
    }

    /// The first sentence. `arrange` may change the order in which a position's words are tried, last first.
    pub fn first(
        &mut self,
        mut arrange: impl FnMut(&mut [Name]),
        budget: &mut Budget,
    ) -> Result<Option<&[Name]>, Exceeded> {
        while self.prefix.len() < self.length {
            let mut words = self.next_words(budget)?;
            arrange(&mut words);
            let Some(word) = words.pop() else { return Ok(None) };
            self.prefix.push(word);
            self.untried.push(words);
        }
        Ok((!self.is_empty()).then_some(&self.prefix))
    }

    /// Moves past the sentence that [`first`](Self::first) gave, and says whether there is another.
    pub fn skip(&mut self) -> bool {
        while let Some(words) = self.untried.last_mut() {
            self.prefix.pop();
            if let Some(word) = words.pop() {
                self.prefix.push(word);
                return true;
            }
            self.untried.pop();
        }
        false
    }

    /// The words that can follow the prefix, in descending order.
    fn next_words(&self, budget: &mut Budget) -> Result<Vec<Name>, Exceeded> {
        let mut alive = FixedBitSet::with_capacity(self.leaves.len());
        let is_whole = |derivation: &&Derivation, alive: &FixedBitSet| {
            derivation.parts().next().is_some() && derivation.parts().all(|part| alive[part.index()])
        };
        for node in self.dag.nodes() {
            let derivations = self.dag.derivations(node);
            budget.work(1 + derivations.len() / 4)?;
            let has_tree =
                self.agreeing(node).next().is_some() || derivations.iter().any(|d| is_whole(&d, &alive));
            alive.set(node.index(), has_tree);
        }
        let (mut used, mut words) = (FixedBitSet::with_capacity(self.leaves.len()), Vec::new());
        used.insert(self.dag.top().index());
        for node in self.dag.nodes().rev() {
            if let (true, Some(offset)) =
                (used[node.index()], self.prefix.len().checked_sub(self.leaves[node.index()].0))
            {
                words.extend(self.agreeing(node).filter_map(|own| own.get(offset)));
                let whole =
                    self.dag.derivations(node).iter().filter(|derivation| is_whole(derivation, &alive));
                used.extend(whole.flat_map(|derivation| derivation.parts()).map(NodeId::index));
            }
        }
        words.sort_unstable_by(|a: &Name, b| b.cmp(a));
        words.dedup();
        Ok(words)
    }

    /// The words of those derivations of a node that have no parts and agree with the prefix.
    fn agreeing(&self, node: NodeId) -> impl Iterator<Item = &Vec<Name>> {
        let (start, own) = &self.leaves[node.index()];
        let fixed = self.prefix.get(*start..).unwrap_or_default();
        own.iter().filter(move |words| words.iter().zip(fixed).all(|(a, b)| a == b))
    }
}
