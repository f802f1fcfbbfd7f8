//! The distinct sentences of a forest, however many trees each has.
//!
//! Words are fixed from left to right. After each, one pass up the forest finds the derivations that still
//! have a tree, and one pass down keeps those that the top still leads to, and reads their next words.

use std::ops::Range;

use cil_parsing::packed::{Dag, Derivation, NodeId, Role};
use cil_parsing::{Budget, Exceeded};
use fixedbitset::FixedBitSet;

use crate::compile::{Compiled, Symbol};
use crate::form::{Name, RuleId};

/// A derivation, with its words if it has no parts.
struct Step {
    node: NodeId,
    derivation: Derivation,
    start: usize,
    words: Range<usize>,
}

/// What can follow some words.
struct Level {
    /// The steps of the trees that begin with those words, parts before wholes.
    steps: Vec<u32>,
    /// The words that are still to be tried next, the first last.
    untried: Vec<Name>,
}

/// A forest in which all trees have the same number of words.
pub struct Spellings {
    steps: Vec<Step>,
    words: Vec<Name>,
    top: NodeId,
    length: usize,
    prefix: Vec<Name>,
    /// For each word of the prefix, the level at which it was chosen.
    levels: Vec<Level>,
    marks: FixedBitSet,
}

impl Spellings {
    pub fn new(grammar: &Compiled, dag: &Dag, length: usize) -> Self {
        let (mut steps, mut words) = (Vec::new(), Vec::new());
        let mut lengths = vec![0; dag.top().index() + 1];
        for (node, &derivation) in
            dag.nodes().flat_map(|node| dag.derivations(node).iter().map(move |d| (node, d)))
        {
            let first = words.len();
            match dag.role(node) {
                _ if derivation.parts().next().is_some() => {}
                Role::Constituent => words.extend(grammar.rules[RuleId(derivation.tag)].words()),
                Role::Partial => words.extend(Symbol(derivation.tag).word()),
            }
            lengths[node.index()] =
                derivation.parts().fold(words.len() - first, |sum, part| sum + lengths[part.index()]);
            steps.push(Step { node, derivation, start: 0, words: first..words.len() });
        }
        let mut starts = vec![0; lengths.len()];
        for step in steps.iter_mut().rev() {
            step.start = starts[step.node.index()];
            step.derivation.parts().fold(step.start, |start, part| {
                starts[part.index()] = start;
                start + lengths[part.index()]
            });
        }
        let marks = FixedBitSet::with_capacity(lengths.len());
        Self { steps, words, top: dag.top(), length, prefix: Vec::new(), levels: Vec::new(), marks }
    }

    /// The first sentence. `arrange` may change the order in which a position's words are tried.
    pub fn first(
        &mut self,
        mut arrange: impl FnMut(&mut [Name]),
        budget: &mut Budget,
    ) -> Result<Option<&[Name]>, Exceeded> {
        while self.prefix.len() < self.length {
            budget.work(self.levels.last().map_or(self.steps.len(), |level| level.steps.len()) / 4)?;
            let mut level = self.next_level();
            arrange(&mut level.untried);
            let Some(word) = level.untried.pop() else { return Ok(None) };
            self.prefix.push(word);
            self.levels.push(level);
        }
        Ok(self.steps.last().is_some_and(|step| step.node == self.top).then_some(&self.prefix))
    }

    /// Moves past the sentence that [`first`](Self::first) gave, and says whether there is another.
    pub fn skip(&mut self) -> bool {
        while let Some(level) = self.levels.last_mut() {
            self.prefix.pop();
            if let Some(word) = level.untried.pop() {
                self.prefix.push(word);
                return true;
            }
            self.levels.pop();
        }
        false
    }

    fn next_level(&mut self) -> Level {
        let Self { steps: all, words, prefix, marks, .. } = self;
        let mut steps =
            self.levels.last().map_or_else(|| (0..all.len() as u32).collect(), |level| level.steps.clone());
        let word_at = |step: &Step, position: usize| {
            words[step.words.clone()].get(position.checked_sub(step.start)?).copied()
        };
        marks.clear();
        steps.retain(|&number| {
            let step = &all[number as usize];
            let agrees = prefix
                .last()
                .is_none_or(|&last| word_at(step, prefix.len() - 1).is_none_or(|own| own == last));
            let has_tree = agrees && step.derivation.parts().all(|part| marks[part.index()]);
            marks.extend(has_tree.then_some(step.node.index()));
            has_tree
        });
        marks.clear();
        marks.insert(self.top.index());
        for step in steps.iter().rev().map(|&number| &all[number as usize]) {
            if marks[step.node.index()] {
                marks.extend(step.derivation.parts().map(NodeId::index));
            }
        }
        steps.retain(|&number| marks[all[number as usize].node.index()]);
        let mut untried: Vec<Name> =
            steps.iter().filter_map(|&number| word_at(&all[number as usize], prefix.len())).collect();
        untried.sort_unstable_by(|a, b| b.cmp(a));
        untried.dedup();
        Level { steps, untried }
    }
}
