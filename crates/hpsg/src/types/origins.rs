//! Finds the lines of TDL behind a clash.
//!
//! Nothing is recorded while structures are unified. Afterwards, the description of each instance and of each type
//! that takes part is walked over the result, which shows the claims that land on the nodes that clash. A claim
//! of a type is then traced to whoever gave a node that type, until an instance is reached.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use cil_terms::Sort;
use cil_terms::typed::{Feature, Node, TypeSystem};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Claim, Description, Heap, Path};
use crate::tdl::Position;

/// A rule, an entry or the like, as it stands on the heap.
pub struct Instance {
    pub root: Node,
    pub description: Description,
}

/// A place in the TDL that gives a node a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    pub sort: Sort,
    pub position: Position,
    /// The type whose definition that place is in, unless it is in an instance.
    pub defined_in: Option<Sort>,
    /// The feature that implies the type, if the type is not named there.
    pub implied_by: Option<Feature>,
    /// The instance that brought it in, as far as that can be told.
    pub instance: Option<usize>,
}

/// An origin, the node that it speaks of, and the node that its definition describes.
#[derive(Clone, Copy)]
struct Statement {
    origin: Origin,
    about: Node,
    root: Node,
}

/// The shortest path from a root to one of some nodes, through the slots that exist.
pub fn path_to(heap: &Heap, root: Node, targets: &[Node]) -> Option<Path> {
    let root = heap.resolve(root);
    let mut came_from: FxHashMap<Node, Option<(Node, Feature)>> = [(root, None)].into_iter().collect();
    let mut queue = VecDeque::from([root]);
    while let Some(node) = queue.pop_front() {
        if targets.iter().any(|&target| heap.resolve(target) == node) {
            let steps = std::iter::successors(came_from[&node], |step| came_from[&step.0]);
            let mut path: Path = steps.map(|step| step.1).collect();
            path.reverse();
            return Some(path);
        }
        for (feature, value) in heap.slots(node) {
            if let Entry::Vacant(entry) = came_from.entry(value) {
                entry.insert(Some((node, feature)));
                queue.push_back(value);
            }
        }
    }
    None
}

/// Where each of two nodes that clash got its type. Of several places, that of the earliest instance is chosen.
pub fn origins(heap: &Heap, instances: &[Instance], clash: (Node, Node)) -> [Option<Origin>; 2] {
    let (types, clash) = (heap.types(), [heap.resolve(clash.0), heap.resolve(clash.1)]);
    let holders = holders(heap, instances, clash);
    let is_relevant: FxHashSet<Node> = holders.iter().copied().collect();
    let mut statements = Vec::new();
    for (number, instance) in instances.iter().enumerate() {
        let origin = |origin| Origin { instance: Some(number), ..origin };
        scan(heap, instance.root, &instance.description, &is_relevant, origin, &mut statements);
    }
    let mut descriptions = FxHashMap::default();
    for &node in holders.iter().filter(|&&node| !types.is_string(heap.sort(node))) {
        for above in types.hierarchy.above(heap.sort(node).number()) {
            let Some(id) = types.descriptions[above as usize] else { continue };
            let description = descriptions.entry(id).or_insert_with(|| types.description(id));
            let origin = |origin| Origin { defined_in: Some(Sort::from_number(above)), ..origin };
            scan(heap, node, description, &is_relevant, origin, &mut statements);
        }
    }
    // A type's list of parents says nothing that its name does not.
    statements.retain(|statement| statement.origin.defined_in.is_none() || statement.about != statement.root);
    trace_to_instances(heap, &mut statements);

    [(clash[0], clash[1]), (clash[1], clash[0])].map(|(own, other)| {
        let (own, other) = (heap.sort(own), heap.sort(other));
        let origins =
            statements.iter().filter(|s| clash.contains(&s.about)).map(|statement| statement.origin);
        origins
            .filter(|origin| types.is_below(own, origin.sort) && !types.is_below(other, origin.sort))
            .min_by_key(|origin| {
                let is_enough = types.meet(origin.sort, other).is_none();
                let instance = origin.instance.unwrap_or(usize::MAX);
                (!is_enough, origin.implied_by.is_some(), origin.sort != own, instance)
            })
    })
}

/// The nodes from which a clashing one can be reached, with those themselves.
fn holders(heap: &Heap, instances: &[Instance], clash: [Node; 2]) -> Vec<Node> {
    let mut pending: Vec<Node> = instances.iter().map(|instance| heap.resolve(instance.root)).collect();
    let mut parents: FxHashMap<Node, Vec<Node>> = pending.iter().map(|&root| (root, Vec::new())).collect();
    while let Some(node) = pending.pop() {
        for (_, value) in heap.slots(node) {
            pending.extend((!parents.contains_key(&value)).then_some(value));
            parents.entry(value).or_default().push(node);
        }
    }
    let (mut found, mut seen, mut next) = (clash.to_vec(), FxHashSet::from_iter(clash), 0);
    while let Some(node) = found.get(next) {
        found.extend(parents.get(node).into_iter().flatten().filter(|&&parent| seen.insert(parent)));
        next += 1;
    }
    found
}

/// Adds the claims of a description of `root` that give a relevant node a type.
fn scan(
    heap: &Heap,
    root: Node,
    description: &Description,
    is_relevant: &FxHashSet<Node>,
    complete: impl Fn(Origin) -> Origin,
    statements: &mut Vec<Statement>,
) {
    let root = heap.resolve(root);
    let mut nodes = vec![Some(root)];
    for &(claim, position) in &description.claims {
        let node = nodes.last().copied().flatten().filter(|node| is_relevant.contains(node));
        let (sort, implied_by) = match claim {
            Claim::Sort(sort) => (Some(sort), None),
            Claim::Enter(feature) => {
                nodes.push(
                    node.and_then(|node| heap.slots(node).find(|slot| slot.0 == feature)).map(|slot| slot.1),
                );
                (heap.types().introducers.get(feature).first().map(|&n| Sort::from_number(n)), Some(feature))
            }
            Claim::Leave => (nodes.pop().and(None), None),
            Claim::Tag(_) => (None, None),
        };
        if let (Some(about), Some(sort)) = (node, sort) {
            let origin = complete(Origin { sort, position, defined_in: None, implied_by, instance: None });
            statements.push(Statement { origin, about, root });
        }
    }
}

/// Gives each statement of a type the instance that made the type's definition apply.
fn trace_to_instances(heap: &Heap, statements: &mut [Statement]) {
    let mut about: FxHashMap<Node, Vec<usize>> = FxHashMap::default();
    statements
        .iter()
        .enumerate()
        .for_each(|(at, statement)| about.entry(statement.about).or_default().push(at));
    // Where no one statement gives a node its type, the type is a meet, and any of them has a share in it.
    for needs_whole_cause in [true, false] {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for at in 0..statements.len() {
                let Statement { origin: Origin { defined_in: Some(sort), instance: None, .. }, root, .. } =
                    statements[at]
                else {
                    continue;
                };
                let causes = about.get(&root).into_iter().flatten().map(|&cause| statements[cause].origin);
                let causes =
                    causes.filter(|cause| !needs_whole_cause || heap.types().is_below(cause.sort, sort));
                statements[at].origin.instance = causes.filter_map(|cause| cause.instance).min();
                has_changed |= statements[at].origin.instance.is_some();
            }
        }
    }
}
