//! Ranking: a maximum entropy model gives each derivation a score, and the highest is the likeliest reading.
//!
//! The score is a sum of weights. A weight belongs to a rule with its daughters, or to a lexical type with its word,
//! and may also ask for the rules above (Toutanova, Manning, Flickinger and Oepen 2005). Such a line of ancestors is a
//! *context*. The model knows only the contexts that some weight needs, so a search keeps no others apart.

mod read;

use serde::{Deserialize, Serialize};

use crate::tables::{Lists, Names};

/// What a model calls a node: a rule, a lexical type or a word.
pub type Label = u32;

/// A node's label, with as many of those above it as matter.
pub type Context = u32;

/// The label of whatever the model does not mention, and of a daughter that is not there.
pub const UNKNOWN: Label = 0;

/// The context of which nothing matters.
pub const ANYWHERE: Context = 0;

#[derive(Default, Serialize, Deserialize)]
pub struct Model {
    /// The text of each label. A word has quotes round it.
    labels: Names,
    of_rules: Vec<Label>,
    of_entries: Vec<Label>,
    /// For each context, those that go one node further down, by that node's label.
    below: Lists<(Label, Context)>,
    /// For each context, the same without its highest node.
    shorter: Vec<Context>,
    /// For each context, its weights, by the labels of the daughters.
    weights: Lists<([Label; 2], f32)>,
}

impl Model {
    pub fn of_rule(&self, rule: u32) -> Label {
        self.of_rules[rule as usize]
    }

    pub fn of_entry(&self, entry: u32) -> Label {
        self.of_entries[entry as usize]
    }

    pub fn of_word(&self, word: &str) -> Label {
        self.labels.find(&format!("\"{word}\"")).unwrap_or(UNKNOWN)
    }

    /// The context above the top node of a derivation.
    pub fn top(&self) -> Context {
        self.enter(ANYWHERE, self.labels.find("^").unwrap_or(UNKNOWN))
    }

    /// The context of a daughter with this label.
    pub fn enter(&self, mother: Context, label: Label) -> Context {
        self.tails(mother).find_map(|context| find(self.below.get(context), label)).unwrap_or(ANYWHERE)
    }

    /// The weights that a node gets for having these daughters.
    pub fn score(&self, context: Context, daughters: [Label; 2]) -> f64 {
        let weights = self.tails(context).filter_map(|context| find(self.weights.get(context), daughters));
        weights.fold(0.0, |sum, weight| sum + f64::from(weight))
    }

    /// A context, and ever shorter ones.
    fn tails(&self, context: Context) -> impl Iterator<Item = Context> {
        std::iter::successors(Some(context), |&context| {
            (context != ANYWHERE).then(|| self.shorter[context as usize])
        })
    }
}

fn find<K: Ord + Copy, V: Copy>(sorted: &[(K, V)], key: K) -> Option<V> {
    sorted.binary_search_by_key(&key, |pair| pair.0).ok().map(|at| sorted[at].1)
}
