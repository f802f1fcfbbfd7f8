//! Meanings as trees that can be compared, whether they are formulas, discourse structures, terms or records.
//!
//! In generation, the meaning that sentences are wanted for is the *goal*. The pattern of a phrase's meaning says what is
//! certain to be left of it in any sentence that the phrase is a part of. Of `\P.all x.(dog(x) -> P(x))` that is
//! `all x.(dog(x) -> _)`: the lambda may be applied, and nothing is known of `P`. A phrase is of use only if each such
//! *fragment* is found in the goal.
//!
//! A back end makes patterns of its own terms, and chooses the numbers that stand for its symbols.

mod matching;

use std::hash::{BuildHasher, Hash};

pub use matching::{is_part, is_same, misfit};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// The sort of a plain record.
pub const NO_SORT: u32 = 0;

/// What a node is, apart from its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Constant(u64),
    /// A variable that stays one, by its number.
    Variable(usize),
    /// A variable that may still get a value, by its number.
    Slot(usize),
    /// Anything at all.
    Unknown,
    /// A functor, a connective or a quantifier, whose parts are in order.
    Operator(u64),
    /// Parts in any order, such as conjuncts or the members of a set. Later rules may add to one that begins a fragment.
    Bag(u64),
    /// Parts in order. Later rules may add at both ends of one that begins a fragment.
    Tuple,
    /// A referent of a discourse structure, whose part is its variable.
    Referent,
    /// A record, with its sort.
    Record(u32),
}

pub struct Node {
    pub head: Head,
    pub parts: Vec<usize>,
    /// For a record, the label of each part.
    pub labels: Vec<u64>,
    /// No node that this one matches is smaller.
    size: usize,
    /// It is equal for two parts of a bag that differ only in the variables that they bind.
    fingerprint: u64,
}

#[derive(Default)]
pub struct Pattern {
    /// Each node comes before its parts, unless they are records that are shared.
    pub nodes: Vec<Node>,
    /// The root of each fragment. A whole meaning has one, which is the first node.
    pub fragments: Vec<usize>,
    /// How often some symbols occur. A part of the goal has none of them more often than the goal has.
    pub counts: FxHashMap<Head, usize>,
    /// The sorts of its records, each with a sort of the goal that lies below it.
    pub subsorts: Vec<(u32, u32)>,
    variable_count: usize,
}

impl Pattern {
    fn add(&mut self) -> usize {
        self.nodes.push(Node {
            head: Head::Unknown,
            parts: Vec::new(),
            labels: Vec::new(),
            size: 0,
            fingerprint: 0,
        });
        self.nodes.len() - 1
    }

    /// Adds a node whose head is still unknown, as the next part of another.
    pub fn add_part(&mut self, node: usize) -> usize {
        let part = self.add();
        self.nodes[node].parts.push(part);
        part
    }

    /// Adds such a node as the root of a fragment.
    pub fn add_fragment(&mut self) -> usize {
        let root = self.add();
        self.fragments.push(root);
        root
    }

    pub fn new_variable(&mut self) -> usize {
        self.variable_count += 1;
        self.variable_count - 1
    }

    /// Notes that a node is a bound variable, and how many binders away its own is.
    pub fn mark_bound(&mut self, node: usize, distance: usize) {
        self.nodes[node].fingerprint = mixed(distance);
    }

    /// The pattern, ready to be compared.
    pub fn finished(mut self) -> Self {
        for at in (0..self.nodes.len()).rev() {
            let Node { head, parts, fingerprint, .. } = &self.nodes[at];
            let parts = || parts.iter().map(|&part| &self.nodes[part]);
            let size = match head {
                Head::Record(_) => 1,
                Head::Referent | Head::Unknown | Head::Slot(_) => 0,
                Head::Bag(_) => parts().map(|part| part.size).sum(),
                _ => 1 + parts().map(|part| part.size).sum::<usize>(),
            };
            let fingerprint = match head {
                Head::Record(_) => mixed((head, at)),
                Head::Variable(_) if *fingerprint != 0 => *fingerprint,
                _ if parts().any(|part| part.fingerprint == 0) => mixed((head, at)),
                _ => parts().fold(mixed(head), |all, part| mixed((all, part.fingerprint))),
            };
            (self.nodes[at].size, self.nodes[at].fingerprint) = (size, fingerprint);
        }
        self
    }

    /// The numbers of the constants, as often as they occur.
    pub fn constants(&self) -> impl Iterator<Item = u64> {
        self.nodes
            .iter()
            .filter_map(|node| if let Head::Constant(constant) = node.head { Some(constant) } else { None })
    }
}

/// A hash that is never zero.
fn mixed(value: impl Hash) -> u64 {
    let hash = FxBuildHasher.hash_one(value);
    (hash ^ hash >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) | 1
}
