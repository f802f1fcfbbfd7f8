//! Finds the parts that values share, and gives them tags.
//!
//! A shared part is spelled out where it is first printed, after its tag, and is only the tag from then on:
//! `[AGR=(1)[NUM=sg], SUBJ=[AGR->(1)]]`. Tags are numbered in the order of reading.

use std::collections::{HashMap, HashSet};

use cil_syntax::spelling;

use crate::{Graph, Id, Node, Notation};

/// A shared compound or list of at most so many nodes is written again instead of tagged.
const SMALL: usize = 200;

/// What to print for a node that has been reached.
pub(super) enum Visit {
    /// The node itself.
    Plain,
    /// Its number, and then the node.
    First(usize),
    /// Its number only.
    Again(usize),
}

#[derive(Clone)]
pub(super) struct Tags {
    /// The nodes that are reached twice, each with its number once it has been printed.
    shared: HashMap<Id, Option<usize>>,
    /// Those of them that are reached more than twice.
    crowded: HashSet<Id>,
    /// The names of the variables, which a tag must not take.
    taken: HashSet<String>,
    count: usize,
    /// The shared nodes that have been spelled out.
    spelled: HashSet<Id>,
}

impl Tags {
    pub fn new(graph: &Graph, roots: impl IntoIterator<Item = Id>) -> Self {
        let (mut shared, mut crowded, mut taken) = (HashMap::new(), HashSet::new(), HashSet::new());
        let mut seen = vec![false; graph.len()];
        let mut pending: Vec<Id> = roots.into_iter().collect();
        while let Some(id) = pending.pop() {
            if let Node::Variable(Some(name)) = &graph[id] {
                taken.insert(name.clone());
            } else if !std::mem::replace(&mut seen[id.index()], true) {
                pending.extend(graph[id].parts());
            } else if shared.contains_key(&id) || needs_tag(graph, id) {
                crowded.extend(shared.insert(id, None).map(|_| id));
            } else {
                pending.extend(graph[id].parts());
            }
        }
        Self { shared, crowded, taken, count: 0, spelled: HashSet::new() }
    }

    pub fn is_shared(&self, id: Id) -> bool {
        self.shared.contains_key(&id)
    }

    pub fn is_reached_just_twice(&self, id: Id) -> bool {
        self.is_shared(id) && !self.crowded.contains(&id)
    }

    pub fn visit(&mut self, id: Id) -> Visit {
        let Some(number) = self.shared.get_mut(&id) else { return Visit::Plain };
        let number = *number.get_or_insert_with(|| {
            self.count += 1;
            self.count
        });
        if self.spelled.insert(id) { Visit::First(number) } else { Visit::Again(number) }
    }

    /// Has every shared node spelled out once more, under the number that it has.
    pub fn start_over(&mut self) {
        self.spelled.clear();
    }

    /// The variable that stands for a tag in CIL: `_A` to `_Z`, then `_A1`.
    pub fn variable(&self, number: usize) -> String {
        let mut name = format!("_{}", spelling::variable_name(number as u64 - 1));
        while self.taken.contains(&name) {
            name.push('_');
        }
        name
    }
}

fn has_identity(node: &Node) -> bool {
    matches!(node, Node::Record { .. } | Node::Variable(None))
}

/// Whether a node that is reached twice gets a tag: it has an identity, or is large or cyclic.
fn needs_tag(graph: &Graph, id: Id) -> bool {
    // In a typed grammar, lists and strings are structures like any other.
    let is_typed =
        graph.notation() == Notation::Tdl && matches!(graph[id], Node::List { .. } | Node::String(_));
    if is_typed || has_identity(&graph[id]) || graph.domains.contains(&id) {
        return true;
    }
    let (mut pending, mut size) = (vec![id], 0);
    while let Some(id) = pending.pop() {
        if !has_identity(&graph[id]) && !graph.domains.contains(&id) {
            pending.extend(graph[id].parts().take(SMALL));
        }
        size += 1;
        if size > SMALL {
            return true;
        }
    }
    false
}
