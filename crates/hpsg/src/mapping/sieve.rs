//! A cheap test before a unification: two structures cannot unify if their types at some path do not meet.

use cil_terms::Sort;
use cil_terms::typed::{Cursor, Feature, TypeSystem};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::types::{Heap, Path, Types};

/// Paths, each known by its number. Zero is the empty path, and each other is a feature after an earlier one.
#[derive(Default, Serialize, Deserialize)]
pub struct PathTree {
    branches: Vec<(u32, Feature)>,
}

impl PathTree {
    /// The number of a path, which is added if it is new.
    pub fn number(&mut self, path: &[Feature]) -> u32 {
        path.iter().fold(0, |parent, &feature| {
            let known = self.branches.iter().position(|&branch| branch == (parent, feature));
            self.branches.extend(known.is_none().then_some((parent, feature)));
            known.map_or(self.branches.len(), |at| at + 1) as u32
        })
    }

    /// The type of a structure at each path, and the top where it has none.
    pub fn types_of(&self, root: Cursor, types: &Types) -> Vec<Sort> {
        let mut nodes = Vec::with_capacity(1 + self.branches.len());
        nodes.push(Some(root));
        for &(parent, feature) in &self.branches {
            nodes.push(nodes[parent as usize].and_then(|node| node.field(feature, types)));
        }
        nodes.iter().map(|node| node.map_or(Sort::TOP, Cursor::sort)).collect()
    }
}

/// The types that a structure asks for, each with the number of its path.
#[derive(Default, Serialize, Deserialize)]
pub struct Sieve(Vec<(u32, u32)>);

impl Sieve {
    const MOST_TESTS: usize = 24;

    /// Takes the types that say more than the type of the node above them does.
    pub fn new(root: Cursor, types: &Types, paths: &mut PathTree) -> Sieve {
        let is_telling = |(path, node): &(Path, Cursor)| {
            let Some((&feature, before)) = path.split_last() else { return false };
            let above = root.path(before, types).and_then(|above| types.constraint(above.sort()));
            above.and_then(|above| above.root().field(feature, types)).map(Cursor::sort) != Some(node.sort())
        };
        let mut telling: Vec<_> = nodes_below(root, types).into_iter().filter(is_telling).collect();
        // A string rules out the most.
        telling.sort_by_key(|(_, node)| !types.is_string(node.sort()));
        let test = |(path, node): &(Path, Cursor)| (paths.number(path), node.sort().number());
        Sieve(telling.iter().take(Self::MOST_TESTS).map(test).collect())
    }

    /// Whether a structure with these [types](PathTree::types_of) may unify.
    #[inline]
    pub fn lets_pass(&self, heap: &mut Heap, found: &[Sort]) -> bool {
        self.0.iter().all(|&(path, sort)| {
            found.get(path as usize).is_none_or(|&found| heap.meet(Sort::from_number(sort), found).is_some())
        })
    }

    /// Adds the shortest path at which the types of two structures do not meet, if there is one near their roots.
    pub fn learn(&mut self, wanted: Cursor, found: Cursor, types: &Types, paths: &mut PathTree) {
        const MOST_COMPARED: usize = 500;
        // Each pair of nodes, with the number of the pair above it and the feature between them.
        let mut pairs = vec![(wanted, found, 0, 0)];
        for next in 0..MOST_COMPARED {
            let Some(&(wanted, found, ..)) = pairs.get(next) else { break };
            if wanted.sort() != found.sort() && types.meet(wanted.sort(), found.sort()).is_none() {
                let chain =
                    std::iter::successors(Some(next), |&at| Some(pairs[at].2)).take_while(|&at| at != 0);
                let mut path: Path = chain.map(|at| pairs[at].3).collect();
                path.reverse();
                let test = (paths.number(&path), wanted.sort().number());
                self.0.extend((self.0.len() < Self::MOST_TESTS && !self.0.contains(&test)).then_some(test));
                break;
            } else if !wanted.is_leaf() || !types.is_below(found.sort(), wanted.sort()) {
                let below = |(feature, value)| Some((value, found.field(feature, types)?, next, feature));
                pairs.extend(wanted.fields(types).filter_map(below));
            }
        }
    }
}

/// Each node that is written out in a structure, with its shortest path.
pub fn nodes_below<'a>(root: Cursor<'a>, types: &'a Types) -> Vec<(Path, Cursor<'a>)> {
    let (mut nodes, mut seen, mut next) = (vec![(Path::new(), root)], FxHashSet::default(), 0);
    while let Some((path, node)) = nodes.get(next).cloned() {
        next += 1;
        let fields = node.fields(types).filter(|field| !node.is_leaf() && seen.insert(field.1.index()));
        nodes.extend(fields.map(|(feature, value)| ([&path[..], &[feature]].concat(), value)));
    }
    nodes
}
