//! Decides which phrases a table keeps while sentences are generated from a meaning.
//!
//! Nothing says which arguments of a nonterminal are its meaning, and goals may compute with them. So a phrase is not
//! refused outright for having what the goal lacks: `np(sg, (X^S)^all(X, dog(X) => S))` is needed in spite of `sg` and `^`.
//! Its *misfit* is the number of such symbols. A table keeps a quota of the phrases with the least misfit that it has
//! seen, and ever fewer of those with more.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use cil_parsing::Budget;
use cil_parsing::patterns::{self, Pattern};
use cil_terms::{Cell, Store};
use rustc_hash::FxHashMap;

use super::pattern;
use crate::derivations::Judge;

/// A category may have so many more nodes than four times those of the goal.
const SPARE_NODES: usize = 500;

/// The most nodes in the pattern of a category that is of any use for this goal.
pub fn most_nodes(goal: &Pattern) -> usize {
    4 * goal.nodes.len() + SPARE_NODES
}

pub struct Quota {
    goal: Arc<Pattern>,
    /// How many phrases with the least misfit a table keeps. Each further symbol leaves a quarter of that.
    width: usize,
    /// The least misfit of each table, and how many phrases each table has of each misfit.
    least: FxHashMap<usize, usize>,
    counts: FxHashMap<(usize, usize), usize>,
    /// Matching keeps to the time of the run. Once that is up, the engine stops too.
    budget: Budget,
    has_refused: Arc<AtomicBool>,
}

impl Quota {
    /// `has_refused` is set when a phrase is left out.
    pub fn new(goal: Arc<Pattern>, width: usize, budget: Budget, has_refused: Arc<AtomicBool>) -> Self {
        Self { goal, width, least: FxHashMap::default(), counts: FxHashMap::default(), budget, has_refused }
    }

    fn has_room(&mut self, table: usize, misfit: usize) -> bool {
        let least = self.least.entry(table).or_insert(misfit);
        *least = misfit.min(*least);
        let count = self.counts.entry((table, misfit)).or_default();
        *count += 1;
        misfit == 0 || *count <= self.width.checked_shr(2 * (misfit - *least) as u32).unwrap_or(0)
    }
}

impl Judge for Quota {
    fn admits(&mut self, store: &mut Store, category: Cell, table: usize) -> bool {
        let pattern = pattern::of_category(store, category, &self.goal, most_nodes(&self.goal));
        let misfit =
            pattern.and_then(|pattern| patterns::misfit(&pattern, &self.goal, &mut self.budget).ok());
        let is_admitted = misfit.is_some_and(|misfit| self.has_room(table, misfit));
        self.has_refused.fetch_or(!is_admitted, Ordering::Relaxed);
        is_admitted
    }

    /// Two atoms of which the goal has neither are taken to be features, such as `sg` and `pl`.
    fn forgives(&self, store: &Store, values: [Cell; 2]) -> bool {
        let is_feature =
            |value: Cell| value.is_atomic() && self.goal.constants().all(|constant| constant != value.bits());
        values.into_iter().all(|value| is_feature(store.deref(value)))
    }
}
