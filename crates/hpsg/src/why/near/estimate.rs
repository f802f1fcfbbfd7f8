//! Tells, without unifying, about what it would cost to force a structure into a daughter of a rule.
//!
//! It compares their types at a few paths, as the parser's quick check does, but adds up the clashes where that stops
//! at the first. The paths are those that clash most often in a sample of the rules and of the sentence's words.

use std::cmp::Reverse;
use std::collections::VecDeque;

use cil_parsing::{Budget, Exceeded};
use cil_terms::Sort;
use cil_terms::typed::{Feature, Node, TypeSystem};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::parse::Workspace;
use crate::types::{Heap, Path};
use crate::why::faults::{Cost, Tariff};

const MOST_PATHS: usize = 64;
const SAMPLES: usize = 400;
/// How many pairs of nodes are compared in one sample.
const MOST_COMPARED: usize = 300;

/// The type of a structure at each path.
pub type Vector = Box<[Sort]>;

/// The types that a daughter must have, each with the number of its path.
pub type Demands = Box<[(usize, Sort)]>;

pub struct Estimator {
    /// The most useful first, each with the type that it has where nothing is said of it.
    paths: Vec<(Path, Sort)>,
    clashed: Vec<Feature>,
}

impl Estimator {
    /// Learns from the structures of some words.
    pub fn new(
        workspace: &mut Workspace,
        words: &[Node],
        budget: &mut Budget,
    ) -> Result<Estimator, Exceeded> {
        let grammar = workspace.grammar.clone();
        let rules = grammar.rules.iter().zip(0..).filter(|rule| !rule.0.is_lexical());
        let rules: Vec<_> = rules.map(|(rule, id)| (workspace.rule(id), &rule.order)).collect();
        let mut counts: FxHashMap<Path, usize> = FxHashMap::default();
        // Large primes scatter the choices, and yet each run makes the same.
        for (sample, &(instance, order)) in
            rules.iter().cycle().take(SAMPLES.min(40 * rules.len())).enumerate()
        {
            budget.work(1000)?;
            let mark = workspace.heap.mark();
            for (&position, prime) in order.iter().zip([7919, 104_729]) {
                let choice = sample * prime / 7;
                let other = rules[choice % rules.len()].0;
                let is_word = sample % 3 > 0 || other == instance;
                let found = if is_word { words[choice % words.len()] } else { workspace.node(other) };
                let wanted = workspace.daughter(instance, position);
                clashes(&workspace.heap, wanted, found)
                    .into_iter()
                    .for_each(|path| *counts.entry(path).or_default() += 1);
                _ = workspace.heap.unify_forgiving(wanted, found);
            }
            workspace.heap.undo(mark);
        }
        let mut counts: Vec<_> = counts.into_iter().map(|(path, count)| (Reverse(count), path)).collect();
        counts.sort_unstable();
        let with_default = |(_, path): (_, Path)| {
            let default = path.last().and_then(|&feature| grammar.types.declared_value(feature));
            (path, default.unwrap_or(Sort::TOP))
        };
        Ok(Estimator {
            paths: counts.into_iter().take(MOST_PATHS).map(with_default).collect(),
            clashed: Vec::new(),
        })
    }

    /// The number of the shortest of the paths that end in a feature.
    pub fn shortest_path_to(&self, feature: Feature) -> Option<usize> {
        let ending = (0..self.paths.len()).filter(|&at| self.paths[at].0.last() == Some(&feature));
        ending.min_by_key(|&at| self.paths[at].0.len())
    }

    /// Whether the path with this number is a single feature.
    pub fn is_at_top(&self, path: usize) -> bool {
        self.paths[path].0.len() == 1
    }

    pub fn vector(&self, heap: &Heap, node: Node) -> Vector {
        let (root, types) = (heap.cursor(node), &**heap.types());
        self.paths
            .iter()
            .map(|path| root.path(&path.0, types).map_or(Sort::TOP, |value| value.sort()))
            .collect()
    }

    pub fn demands(&self, heap: &Heap, daughter: Node) -> Demands {
        let says_something = |&(at, sort): &(usize, Sort)| sort != Sort::TOP && sort != self.paths[at].1;
        self.vector(heap, daughter).into_iter().enumerate().filter(says_something).collect()
    }

    /// The cost of the clashes that show at the paths, unless that is more than `most`.
    pub fn cost(
        &mut self,
        (heap, tariff): (&mut Heap, &mut Tariff),
        (wanted, found): (&Demands, &Vector),
        surplus: Option<Cost>,
        most: Cost,
    ) -> Option<Cost> {
        let mut cost = 0;
        tariff.begin_step();
        self.clashed.clear();
        for &(at, sort) in wanted.iter().filter(|&&(at, sort)| heap.meet(sort, found[at]).is_none()) {
            // Paths that end in the same feature often lead to the same node.
            let feature = self.paths[at].0.last().copied().unwrap_or(Feature::MAX);
            if !self.clashed.contains(&feature) {
                self.clashed.push(feature);
                cost = Some(cost + tariff.charge(sort, found[at], surplus)).filter(|&cost| cost <= most)?;
            }
        }
        Some(cost)
    }
}

/// Whether nothing clashes at the paths.
pub fn is_met(heap: &mut Heap, wanted: &Demands, found: &Vector) -> bool {
    wanted.iter().all(|&(at, sort)| heap.meet(sort, found[at]).is_some())
}

/// The shortest paths at which two structures have types that do not meet.
fn clashes(heap: &Heap, wanted: Node, found: Node) -> Vec<Path> {
    let types = &**heap.types();
    let mut pending = VecDeque::from([(Path::new(), heap.cursor(wanted), heap.cursor(found))]);
    let (mut paths, mut compared) = (Vec::new(), FxHashSet::default());
    while compared.len() < MOST_COMPARED
        && let Some((path, wanted, found)) = pending.pop_front()
    {
        if !compared.insert([wanted, found].map(|node| (node.index(), node.sort()))) {
            continue;
        }
        if !wanted.is_leaf() || !found.is_leaf() {
            let common =
                wanted.fields(types).filter_map(|(name, own)| Some((name, own, found.field(name, types)?)));
            let telling = common
                .filter(|(_, own, other)| own.sort() != other.sort() || !own.is_leaf() && !other.is_leaf());
            pending.extend(telling.map(|(name, own, other)| ([&path[..], &[name]].concat(), own, other)));
        }
        let clashes = wanted.sort() != found.sort() && types.meet(wanted.sort(), found.sort()).is_none();
        paths.extend(clashes.then_some(path));
    }
    paths
}
