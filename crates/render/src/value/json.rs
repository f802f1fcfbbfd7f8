//! Writes a value as JSON.
//!
//! A record is an object, a list is an array and an atom is a string. All that JSON lacks is an object with
//! keys that begin with `$`: the term `f(a)` is `{"$functor":"f","$args":["a"]}`.

use cil_syntax::spelling;

use super::Printer;
use super::tags::Visit;
use crate::escape::json as string;
use crate::{GroupKind, Id, Node, Notation};

enum Step {
    Value(Id),
    Text(String),
}

fn text(text: impl Into<String>) -> Step {
    Step::Text(text.into())
}

fn array(items: &[Id]) -> Vec<Step> {
    let mut steps = vec![text("[")];
    for (position, &item) in items.iter().enumerate() {
        steps.extend((position > 0).then(|| text(",")));
        steps.push(Step::Value(item));
    }
    steps.push(text("]"));
    steps
}

/// The members of an object: each a key, and the steps that write its value.
type Members = Vec<(String, Vec<Step>)>;

impl Printer<'_> {
    /// The value as JSON on one line. A shared part has `"$id": n` where it is spelled out, and is
    /// `{"$ref": n}` elsewhere.
    pub fn json(&mut self, root: Id) -> String {
        let (mut out, mut steps) = (String::new(), vec![Step::Value(root)]);
        while let Some(step) = steps.pop() {
            match step {
                Step::Text(text) => out.push_str(&text),
                Step::Value(id) => steps.extend(self.json_steps(id).into_iter().rev()),
            }
        }
        out
    }

    fn json_steps(&mut self, id: Id) -> Vec<Step> {
        let tag = match self.tags.visit(id) {
            Visit::Plain => None,
            Visit::First(number) => Some(number),
            Visit::Again(number) => return vec![text(format!("{{\"$ref\":{number}}}"))],
        };
        let member = |key: &str, value: &str| (key.to_owned(), vec![text(string(value))]);
        let members: Members = match &self.graph[id] {
            Node::Atom(name) => return vec![text(string(name))],
            Node::Integer(digits) => return vec![text(digits)],
            Node::Float(value) if value.is_finite() => return vec![text(spelling::float(*value))],
            Node::Boolean(value) => return vec![text(value.to_string())],
            Node::Float(value) => vec![member("$float", &value.to_string().to_lowercase())],
            Node::Variable(name) => vec![member("$var", name.as_deref().unwrap_or("_"))],
            Node::String(text) => vec![member("$string", text)],
            Node::Formula(text) => vec![member("$formula", text)],
            Node::Compound { name, arguments, .. } => {
                vec![member("$functor", name), ("$args".into(), array(arguments))]
            }
            Node::List { items, tail } => {
                let (items, tail) = self.whole_list(items, *tail);
                if tail.is_none() && tag.is_none() {
                    return array(&items);
                }
                let tail = tail.map(|tail| ("$tail".into(), vec![Step::Value(tail)]));
                [("$list".into(), array(&items))].into_iter().chain(tail).collect()
            }
            Node::Group { kind, items } => {
                let key = match kind {
                    GroupKind::Tuple => "$tuple",
                    GroupKind::Set => "$set",
                    GroupKind::Alternatives => "$alternatives",
                };
                vec![(key.into(), array(items))]
            }
            Node::Record { sort, fields } => {
                let fields = fields.iter().map(|&(label, value)| (self.key(label), vec![Step::Value(value)]));
                sort.as_deref().map(|sort| member("$sort", sort)).into_iter().chain(fields).collect()
            }
        };
        let tag = tag.map(|number| ("$id".to_owned(), vec![text(number.to_string())]));
        let mut steps = vec![text("{")];
        for (position, (key, value)) in tag.into_iter().chain(members).enumerate() {
            steps.push(text(format!("{}{}:", if position > 0 { "," } else { "" }, string(&key))));
            steps.extend(value);
        }
        steps.push(text("}"));
        steps
    }

    /// The items of a list and of the lists that continue it, and what ends them if not `[]`.
    fn whole_list(&self, items: &[Id], mut tail: Option<Id>) -> (Vec<Id>, Option<Id>) {
        let mut all = items.to_vec();
        while let Some(id) = tail.filter(|&id| !self.tags.is_shared(id)) {
            match &self.graph[id] {
                Node::List { items, tail: rest } => {
                    all.extend(items);
                    tail = *rest;
                }
                Node::Atom(name) if name == "[]" => tail = None,
                _ => break,
            }
        }
        (all, tail)
    }

    /// A label as a key. An atom that could pass for another label or a `$` key is quoted.
    fn key(&mut self, label: Id) -> String {
        let cil = !matches!(self.graph.notation(), Notation::Features | Notation::Tdl);
        let is_misleading = |name: &str| {
            name.starts_with(['$', '\''])
                || cil && !name.starts_with(char::is_alphabetic)
                || cil && name.contains('(')
        };
        match &self.graph[label] {
            Node::Atom(name) if is_misleading(name) => spelling::quoted(name, '\''),
            Node::Atom(name) => name.clone(),
            _ => self.label(label, 1200),
        }
    }
}
