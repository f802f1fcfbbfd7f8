//! Whether two terms are the same but for the names of their variables.

use std::collections::{HashMap, HashSet};

use cil_lang::{Node, Term};

/// Variables and records must pair off one to one, so two records that are one differ from two equal ones.
pub fn are_variants(left: &Term, right: &Term) -> bool {
    let (mut forward, mut backward, mut seen) = (HashMap::new(), HashMap::new(), HashSet::new());
    let mut pending = vec![(left.clone(), right.clone())];
    while let Some((left, right)) = pending.pop() {
        let (l, r) = (left.id(), right.id());
        if !seen.insert((l, r)) {
            continue;
        }
        let has_identity = left.is_variable() || left.is_record();
        if has_identity && (forward.insert(l, r).is_some() || backward.insert(r, l).is_some()) {
            return false;
        }
        let ((left_kind, left_parts), (right_kind, right_parts)) = (split(&left), split(&right));
        if left_kind != right_kind || left_parts.len() != right_parts.len() {
            return false;
        }
        pending.extend(left_parts.into_iter().zip(right_parts));
    }
    true
}

/// What a term is without its parts.
#[derive(PartialEq, Eq, Hash)]
pub enum Kind<'a> {
    Variable,
    Text(&'a str),
    Integer(&'a str),
    Float(u64),
    Compound(&'a str),
    Record(Option<&'a str>, Vec<String>),
    List,
    Other,
}

pub fn split(term: &Term) -> (Kind<'_>, Vec<Term>) {
    let kind = match term.node() {
        Node::Variable(_) => Kind::Variable,
        Node::Atom(text) | Node::String(text) | Node::Formula(text) => Kind::Text(text),
        Node::Boolean(flag) => Kind::Text(if *flag { "true" } else { "false" }),
        Node::Integer(digits) => Kind::Integer(digits),
        Node::Float(number) => Kind::Float(number.to_bits()),
        Node::Compound { name, .. } => Kind::Compound(name),
        Node::Record { .. } => {
            let label =
                |label: Term| label.as_atom().map_or_else(|| label.to_string(), |name| format!("'{name}"));
            let mut fields: Vec<_> =
                term.fields().into_iter().map(|(name, value)| (label(name), value)).collect();
            fields.sort_by(|a, b| a.0.cmp(&b.0));
            let (labels, values) = fields.into_iter().unzip();
            return (Kind::Record(term.sort(), labels), values);
        }
        Node::List { .. } | Node::Group { .. } => match term.items() {
            Some(items) => return (Kind::List, items),
            None => Kind::Other,
        },
    };
    (kind, term.node().parts().map(|id| term.at(id)).collect())
}
