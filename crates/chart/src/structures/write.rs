//! Writes a feature structure in NLTK's notation so that it reads back as the same structure.
//!
//! The printer of `cil_render` shows features as NLTK does, without quotes. Here `'3'` must stay apart from
//! `3`, so values are quoted as Python quotes them, which is not as Prolog does.

use cil_render::{Graph, GroupKind, Id, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::nltk::{is_label, is_word};

enum Part {
    Value(Id),
    /// The value of a field, with the sign before it.
    Field(Id),
    Text(String),
}

struct Writer<'a> {
    graph: &'a Graph,
    /// Whether numbers and truth values are more than atoms, and `SLASH` is what follows a slash.
    has_types: bool,
    /// The records and lists that are reached twice.
    shared: FxHashSet<Id>,
    tags: FxHashMap<Id, usize>,
}

pub fn write(graph: &Graph, root: Id, has_types: bool) -> String {
    let (mut seen, mut shared, mut pending) = (FxHashSet::default(), FxHashSet::default(), vec![root]);
    while let Some(id) = pending.pop() {
        if seen.insert(id) {
            pending.extend(graph[id].parts());
        } else if graph[id].parts().next().is_some() || matches!(graph[id], Node::Record { .. }) {
            shared.insert(id);
        }
    }
    let mut writer = Writer { graph, has_types, shared, tags: FxHashMap::default() };
    let (mut text, mut pending) = (String::new(), vec![Part::Value(root)]);
    while let Some(part) = pending.pop() {
        match part {
            Part::Text(part) => text += &part,
            Part::Field(id) | Part::Value(id) if let Some(tag) = writer.tags.get(&id) => {
                text += &format!("->({tag})")
            }
            Part::Field(id) => pending.extend([Part::Value(id), Part::Text("=".to_owned())]),
            Part::Value(id) => pending.extend(writer.parts(id).into_iter().rev()),
        }
    }
    text
}

impl Writer<'_> {
    fn parts(&mut self, id: Id) -> Vec<Part> {
        let (graph, text) = (self.graph, |text: &str| Part::Text(text.to_owned()));
        let mut parts = Vec::new();
        if self.shared.contains(&id) {
            self.tags.insert(id, self.tags.len() + 1);
            parts.push(Part::Text(format!("({})", self.tags.len())));
        }
        let values = || graph[id].parts().map(|part| vec![Part::Value(part)]).collect::<Vec<_>>();
        let (open, items, between, close) = match &graph[id] {
            Node::Record { sort, fields } => {
                let (prefix, field) = match sort.as_deref() {
                    Some(name) if !is_name(name) => {
                        ("", Some(vec![Part::Text(format!("*type*={}", quoted(name)))]))
                    }
                    name => (name.unwrap_or_default(), None),
                };
                parts.push(text(prefix));
                (
                    "[",
                    field.into_iter().chain(fields.iter().map(|&field| self.field(field))).collect(),
                    ", ",
                    "]",
                )
            }
            Node::List { .. } => ("[", values(), ", ", "]"),
            Node::Group { kind: GroupKind::Tuple, items } => {
                (if items.is_empty() { "(/" } else { "(" }, values(), ", ", ")")
            }
            Node::Group { items, .. } => (if items.is_empty() { "{/" } else { "{" }, values(), ", ", "}"),
            Node::Compound { .. } => ("", values(), " + ", ""),
            _ => return vec![Part::Text(self.leaf(id))],
        };
        parts.push(text(open));
        parts.extend(items.into_iter().flat_map(|item| std::iter::once(text(between)).chain(item)).skip(1));
        parts.push(text(close));
        parts
    }

    fn field(&self, (label, value): (Id, Id)) -> Vec<Part> {
        let label = match &self.graph[label] {
            Node::Atom(name)
                if name == "SLASH" && self.has_types && matches!(self.graph[value], Node::Record { .. }) =>
            {
                "*slash*".to_owned()
            }
            Node::Atom(name) if !name.is_empty() && name.chars().all(is_label) && !name.starts_with('+') => {
                name.clone()
            }
            _ => self.leaf(label),
        };
        match self.graph[value] {
            Node::Boolean(truth) => vec![Part::Text(format!("{}{label}", if truth { '+' } else { '-' }))],
            _ => vec![Part::Text(label), Part::Field(value)],
        }
    }

    fn leaf(&self, id: Id) -> String {
        match &self.graph[id] {
            Node::Atom(name) if !self.has_types && (is_name(name) || ["+", "-"].contains(&name.as_str())) => {
                name.clone()
            }
            Node::Atom(name) if is_name(name) && !name.bytes().all(|byte| byte.is_ascii_digit()) => {
                name.clone()
            }
            Node::Atom(text) | Node::String(text) => quoted(text),
            Node::Integer(text) => text.clone(),
            Node::Boolean(truth) => if *truth { "True" } else { "False" }.to_owned(),
            Node::Formula(text) => format!("<{text}>"),
            Node::Variable(Some(name)) if name.starts_with('?') => name.clone(),
            _ => format!("?_{}", id.index()),
        }
    }
}

/// Whether a text reads as itself without quotes.
fn is_name(text: &str) -> bool {
    text.chars().all(is_word)
        && !["", "True", "False"].contains(&text)
        && !(text.starts_with('0') && text.len() > 1)
}

fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\\', "\\\\").replace('\'', "\\'").replace('\n', "\\n"))
}
