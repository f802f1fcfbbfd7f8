//! The quick check: before two structures are unified, their types are compared at the few paths where most
//! unifications fail (Kiefer, Krieger, Carroll and Malouf 1999).
//!
//! The paths are learned while parsing. When enough unifications have failed, some are examined for all the paths at
//! which they clash. Between two sentences, the paths that would have caught most of them are added. So no grammar
//! needs a list of paths, and a short run pays for none. The paths change how soon a result comes, never the result.

use std::collections::VecDeque;

use cil_terms::Sort;
use cil_terms::typed::{Cursor, Feature, Node, Subsumption, TypeSystem};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Workspace;
use crate::grammar::{Compiled, Slot};
use crate::types::{ARGS, Heap, Types};

const MOST_PATHS: usize = 64;
/// How many failures are examined for one round of learning.
const SAMPLES: usize = 400;
/// A path must catch this many of them.
const LEAST_CAUGHT: usize = 3;
/// How many pairs of nodes are compared in one failure.
const MOST_COMPARED: usize = 400;

/// A path, as its last feature and the number of the path before that. Zero is the empty path.
type Branch = (u32, Feature);

pub struct QuickCheck {
    /// The paths that are checked, and all their beginnings. Each comes after the one that it extends.
    tree: Vec<Branch>,
    /// The number of each path that is checked, the most useful first.
    checked: Vec<u32>,
    /// The types that each slot of each rule has at those paths.
    slot_types: Vec<Sort>,
    /// For a path and a type, as a set of bits, the slots that allow that type there.
    allowing: FxHashMap<(u32, Sort), Box<[u64]>>,
    slot_count: usize,
    /// Failures to let pass before the next one is examined, and between two that are.
    countdown: usize,
    interval: usize,
    /// For each failure that was examined, the paths at which it clashes.
    samples: Vec<Vec<Vec<Feature>>>,
    /// Whether each checked path leads through no feature that is being ignored.
    is_usable: Vec<bool>,
}

impl QuickCheck {
    pub fn new(grammar: &Compiled) -> QuickCheck {
        QuickCheck {
            tree: vec![(0, 0)],
            checked: Vec::new(),
            slot_types: Vec::new(),
            allowing: FxHashMap::default(),
            slot_count: grammar.slot_count(),
            countdown: 4 * SAMPLES,
            interval: 4,
            samples: Vec::new(),
            is_usable: Vec::new(),
        }
    }

    /// How many types a vector has.
    #[inline]
    pub fn width(&self) -> usize {
        self.checked.len()
    }

    /// Appends the vector of a structure: its type at each path.
    pub fn extract(&self, root: Cursor, types: &Types, vectors: &mut Vec<Sort>) {
        let mut nodes = Vec::with_capacity(self.tree.len());
        nodes.push(Some(root));
        for &(parent, feature) in &self.tree[1..] {
            nodes.push(nodes[parent as usize].and_then(|node| node.field(feature, types)));
        }
        let sort =
            |(&path, &is_usable): (&u32, &bool)| nodes[path as usize].filter(|_| is_usable).map(Cursor::sort);
        vectors.extend(self.checked.iter().zip(&self.is_usable).map(|path| sort(path).unwrap_or(Sort::TOP)));
    }

    #[inline]
    pub fn are_compatible(heap: &mut Heap, first: &[Sort], second: &[Sort]) -> bool {
        first.iter().zip(second).all(|(&a, &b)| heap.meet(a, b).is_some())
    }

    /// Which subsumptions the vectors of two structures leave possible.
    #[inline]
    pub fn compare(heap: &mut Heap, first: &[Sort], second: &[Sort]) -> Subsumption {
        let mut possible = Subsumption::BOTH;
        for (&a, &b) in first.iter().zip(second).filter(|(a, b)| a != b) {
            possible.compare(a, b, heap.meet(a, b));
            if !possible.holds() {
                break;
            }
        }
        possible
    }

    /// Takes out of a set of slots those that a structure with this vector cannot fill.
    pub fn narrow(&mut self, heap: &mut Heap, vector: &[Sort], slots: &mut [u64]) {
        for (&sort, path) in vector.iter().zip(0..).filter(|(sort, _)| **sort != Sort::TOP) {
            let allowing = self.allowing.entry((path, sort)).or_insert_with(|| {
                let mut bits = vec![0; self.slot_count.div_ceil(64)];
                for (slot, own) in self.slot_types.chunks(self.checked.len()).enumerate() {
                    bits[slot / 64] |=
                        u64::from(heap.meet(own[path as usize], sort).is_some()) << (slot % 64);
                }
                bits.into()
            });
            slots.iter_mut().zip(allowing).for_each(|(slots, allowed)| *slots &= *allowed);
        }
    }

    /// Hears of two structures that passed the check and did not unify. Neither may be half unified.
    #[inline]
    pub fn failed(&mut self, workspace: &Workspace, wanted: Node, found: Node) {
        self.countdown = self.countdown.saturating_sub(1);
        let has_room = self.samples.len() < SAMPLES && self.checked.len() < MOST_PATHS;
        if self.countdown == 0 && has_room && workspace.ignored().is_empty() {
            self.countdown = self.interval;
            self.samples.push(clashes(&workspace.heap, wanted, found));
        }
    }

    /// Whether there are enough samples to [`learn`](Self::learn) from.
    pub fn is_due(&self) -> bool {
        self.samples.len() >= SAMPLES
    }

    /// Adds paths if there are enough samples. No vector may be in use.
    pub fn learn(&mut self, workspace: &mut Workspace) {
        let is_due = self.is_due();
        while is_due && self.checked.len() < MOST_PATHS {
            let mut counts: FxHashMap<&[Feature], usize> = FxHashMap::default();
            self.samples.iter().flatten().for_each(|path| *counts.entry(path).or_default() += 1);
            let best = counts
                .into_iter()
                .max_by_key(|&(path, count)| (count, std::cmp::Reverse((path.len(), path))));
            let Some(path) = best.filter(|best| best.1 >= LEAST_CAUGHT).map(|best| best.0.to_vec()) else {
                break;
            };
            self.samples.retain(|paths| !paths.contains(&path));
            self.add(&path);
        }
        if is_due {
            self.samples.clear();
            self.interval *= 2;
            self.is_usable = vec![true; self.width()];
            self.allowing.clear();
            self.slot_types = self.types_of_slots(&workspace.grammar);
        }
        let is_usable = |&path: &u32| {
            let branches = std::iter::successors(Some(path), |&path| Some(self.tree[path as usize].0));
            branches
                .take_while(|&path| path != 0)
                .all(|path| !workspace.ignored().contains(&self.tree[path as usize].1))
        };
        self.is_usable = self.checked.iter().map(is_usable).collect();
    }

    fn add(&mut self, path: &[Feature]) {
        let mut number = 0;
        for &feature in path {
            let known = self.tree.iter().skip(1).position(|&branch| branch == (number, feature));
            self.tree.extend(known.is_none().then_some((number, feature)));
            number = known.map_or(self.tree.len() - 1, |at| at + 1) as u32;
        }
        self.checked.push(number);
    }

    fn types_of_slots(&self, grammar: &Compiled) -> Vec<Sort> {
        let (types, mut vectors) = (&*grammar.types, Vec::new());
        for rule in &grammar.rules {
            let list = types.structure(rule.instance.structure).root().field(ARGS, types);
            for daughter in list.into_iter().flat_map(|list| types.items(list)) {
                self.extract(daughter, types, &mut vectors);
            }
        }
        vectors
    }
}

/// The numbers of the bits that are set.
#[inline]
pub fn slots_in(bits: &[u64]) -> impl Iterator<Item = Slot> {
    bits.iter().zip(0..).flat_map(|(&word, at): (&u64, u32)| {
        let words = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
        words.take_while(|&word| word != 0).map(move |word| 64 * at + word.trailing_zeros())
    })
}

/// The short paths at which the types of two structures do not meet.
fn clashes(heap: &Heap, first: Node, second: Node) -> Vec<Vec<Feature>> {
    let types = &**heap.types();
    let mut queue = VecDeque::from([(heap.cursor(first), heap.cursor(second), Vec::new())]);
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some((a, b, path)) = queue.pop_front().filter(|_| seen.len() < MOST_COMPARED) {
        if a.sort() != b.sort() && types.meet(a.sort(), b.sort()).is_none() {
            found.push(path);
            continue;
        }
        let says_nothing_new =
            |one: Cursor, other: Cursor| one.is_leaf() && types.is_below(other.sort(), one.sort());
        if says_nothing_new(a, b)
            || says_nothing_new(b, a)
            || !seen.insert((a.index(), a.sort(), b.index(), b.sort()))
        {
            continue;
        }
        for (feature, value) in a.fields(types) {
            queue.extend(
                b.field(feature, types).map(|other| (value, other, [&path[..], &[feature]].concat())),
            );
        }
    }
    found
}
