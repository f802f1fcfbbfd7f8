//! Writes a structure that was exported to a graph as TDL, which reads back with the same sharing.

use cil_render::{Graph, Id, Node, Printer};
use rustc_hash::FxHashMap;

use crate::types::push_quoted;

enum Part<'a> {
    Text(&'a str),
    Value(Id),
}

pub fn tdl(graph: &Graph, root: Id) -> String {
    let (printer, mut tags) = (Printer::new(graph, [root]), FxHashMap::default());
    let (mut out, mut pending) = (String::new(), vec![Part::Value(root)]);
    while let Some(part) = pending.pop() {
        let id = match part {
            Part::Text(text) => {
                out.push_str(text);
                continue;
            }
            Part::Value(id) => id,
        };
        if printer.is_tagged(id) {
            let next = tags.len() + 1;
            let tag = *tags.entry(id).or_insert(next);
            out += &format!("#{tag}");
            if tag != next {
                continue;
            }
            out.push_str(" & ");
        }
        let mut parts = Vec::new();
        match &graph[id] {
            Node::String(text) => push_quoted(&mut out, text),
            Node::Atom(name) => out.push_str(name),
            Node::List { items, tail } => {
                for (&item, at) in items.iter().zip(0..) {
                    parts.extend([Part::Text(if at == 0 { "< " } else { ", " }), Part::Value(item)]);
                }
                parts.extend(tail.iter().flat_map(|&tail| [Part::Text(" . "), Part::Value(tail)]));
                parts.push(Part::Text(if items.is_empty() { "< >" } else { " >" }));
            }
            Node::Record { sort, fields } => {
                out.push_str(sort.as_deref().unwrap_or("[ ]"));
                for (&(label, value), at) in fields.iter().zip(0..) {
                    let name = if let Node::Atom(name) = &graph[label] { name } else { "" };
                    parts.extend([if at == 0 { " & [ " } else { ", " }, name, " "].map(Part::Text));
                    parts.push(Part::Value(value));
                }
                parts.extend((!fields.is_empty()).then_some(Part::Text(" ]")));
            }
            _ => out.push_str("[ ]"),
        }
        pending.extend(parts.into_iter().rev());
    }
    out
}
