//! When two terms are equal: when they are alike in all but the names of their variables.
//!
//! The comparison walks both graphs side by side, and visits each pair of places once, so it ends on cycles.
//! Variables and records have an identity, and must pair off one to one: `f(X, X)` differs from `f(X, Y)`, and
//! two fields that share a record differ from two fields with records that only look the same.

use std::collections::{HashMap, HashSet, VecDeque};
use std::hash::{Hash, Hasher};

use crate::{GroupKind, Id, Node, Term};

/// How many places of a term, from the top down, go into its hash.
const HASHED_PLACES: usize = 64;

/// Terms are equal if they are alike in all but the names of their variables, and share the same parts. A
/// variable on its own equals only itself. Neither the order of a record's fields nor the notation counts, and
/// a grammar's strings, formulas, binary features and tuples equal the atoms and lists that a program sees.
///
/// ```
/// let mut program = cil_lang::Program::new();
/// assert_eq!(program.read("{a/X, b/X}")?, program.read("{b/Y, a/Y}")?);
/// assert_ne!(program.read("{a/X, b/X}")?, program.read("{a/X, b/Y}")?);
/// # Ok::<(), cil_lang::Error>(())
/// ```
impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        if self.is_variable() {
            return self.identity() == other.identity();
        }
        let (mut forward, mut backward, mut seen) = (HashMap::new(), HashMap::new(), HashSet::new());
        let mut pending = vec![(Position::of(self.id), Position::of(other.id))];
        while let Some((left, right)) = pending.pop() {
            if !seen.insert((left, right)) {
                continue;
            }
            let ((head, left_parts), (other_head, right_parts)) = (left.split(self), right.split(other));
            let is_paired_twice = matches!(head, Head::Variable | Head::Record(..))
                && (forward.insert(left, right).is_some() || backward.insert(right, left).is_some());
            if head != other_head || left_parts.len() != right_parts.len() || is_paired_twice {
                return false;
            }
            pending.extend(left_parts.into_iter().zip(right_parts));
        }
        true
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().filter(|_| self.is_variable()).hash(state);
        let mut pending = VecDeque::from([Position::of(self.id)]);
        for _ in 0..HASHED_PLACES {
            let Some(position) = pending.pop_front() else { break };
            let (head, parts) = position.split(self);
            head.hash(state);
            pending.extend(parts.into_iter().take(HASHED_PLACES));
        }
    }
}

/// A node, or the rest of a list after some of its items. One list may be held in one node or in several.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position {
    id: Id,
    items_passed: usize,
}

/// What a term is without its parts.
#[derive(PartialEq, Eq, Hash)]
enum Head<'a> {
    Variable,
    Text(&'a str),
    Integer(&'a str),
    Float(u64),
    Compound(&'a str),
    /// A sort, and the labels in order. Each says whether it is an atom, and has its text.
    Record(Option<&'a str>, Vec<(bool, String)>),
    /// An item and the rest of its list.
    ListCell,
    Alternatives,
}

impl Position {
    fn of(id: Id) -> Self {
        Self { id, items_passed: 0 }
    }

    fn split(self, term: &Term) -> (Head<'_>, Vec<Self>) {
        let node = &term.graph[self.id];
        let head = match node {
            Node::Variable(_) => Head::Variable,
            Node::Atom(text) | Node::String(text) | Node::Formula(text) => Head::Text(text),
            Node::Boolean(is_true) => Head::Text(if *is_true { "true" } else { "false" }),
            Node::Integer(digits) => Head::Integer(digits),
            Node::Float(number) => Head::Float(number.to_bits()),
            Node::Compound { name, .. } => Head::Compound(name),
            Node::Group { kind: GroupKind::Alternatives, .. } => Head::Alternatives,
            Node::Group { items, .. } => return self.split_list(items, None),
            Node::List { items, tail } => return self.split_list(items, *tail),
            Node::Record { sort, fields } => {
                let text = |label: Term| match label.as_atom() {
                    Some(name) => (true, name.to_owned()),
                    None => (false, label.to_string()),
                };
                let mut fields: Vec<_> =
                    fields.iter().map(|&(label, id)| (text(term.at(label)), id)).collect();
                fields.sort();
                let (labels, values) = fields.into_iter().map(|(label, id)| (label, Self::of(id))).unzip();
                return (Head::Record(sort.as_deref(), labels), values);
            }
        };
        (head, node.parts().map(Self::of).collect())
    }

    fn split_list(self, items: &[Id], tail: Option<Id>) -> (Head<'static>, Vec<Self>) {
        let Some(&item) = items.get(self.items_passed) else {
            return (Head::Text("[]"), Vec::from_iter(tail.map(Self::of)));
        };
        let rest = match tail {
            Some(tail) if self.items_passed + 1 == items.len() => Self::of(tail),
            _ => Self { items_passed: self.items_passed + 1, ..self },
        };
        (Head::ListCell, vec![Self::of(item), rest])
    }
}
