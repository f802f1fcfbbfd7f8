//! Builds terms on the heap from the values of a graph, so that a caller can pass them to a program.

use std::collections::BTreeMap;
use std::fmt;

use cil_terms::{Cell, Functor, Sort, Store, Values};
use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::value::is_numeral;
use crate::{Graph, GroupKind, Id, Node, Notation};

/// Why a value of a graph is not a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BadTerm(&'static str);

impl fmt::Display for BadTerm {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.0)
    }
}

const REPEATED: BadTerm = BadTerm("a label is repeated with values that do not unify");

/// Builds the values of one graph in a store, so that what they share is shared there too.
/// The heap must not be collected or undone between two calls.
///
/// Strings and formulas become atoms, binary features `true` and `false`, tuples and sets lists,
/// and alternatives a chain of `;`, unless they show the values of a variable.
pub struct Import<'a> {
    graph: &'a Graph,
    cells: FxHashMap<Id, Cell>,
}

impl<'a> Import<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, cells: FxHashMap::default() }
    }

    pub fn term(&mut self, store: &mut Store, root: Id) -> Result<Cell, BadTerm> {
        // Until its parts are built, a node is a variable, for the cycles that lead back to it.
        let mut pending = vec![(root, false)];
        while let Some((id, has_parts)) = pending.pop() {
            if has_parts {
                let cell = self.build(store, id)?;
                if self.cells.insert(id, cell).is_some_and(|variable| !store.unify(variable, cell)) {
                    return Err(REPEATED);
                }
            } else if !self.cells.contains_key(&id) {
                pending.push((id, true));
                let length = pending.len();
                pending.extend(self.graph[id].parts().map(|part| (part, false)));
                if let Node::Record { fields, .. } = &self.graph[id] {
                    pending.extend(fields.iter().map(|field| (field.0, false)));
                }
                if pending.len() > length {
                    self.cells.insert(id, store.var());
                }
            }
        }
        Ok(self.cells[&root])
    }

    /// The variables that have been built and have names, in the order of the graph.
    pub fn named_variables(&self) -> Vec<(String, Cell)> {
        let named = |(&id, &cell): (&Id, &Cell)| match &self.graph[id] {
            Node::Variable(Some(name)) => Some((id, (name.clone(), cell))),
            _ => None,
        };
        self.cells.iter().filter_map(named).collect::<BTreeMap<_, _>>().into_values().collect()
    }

    /// The values of the variable that a node stands for, if it was exported from one.
    fn values(&self, id: Id) -> Option<Values> {
        let (listed, are_excluded) = match &self.graph[*self.graph.domains.get(&id)?] {
            Node::Compound { arguments, .. } => (*arguments.first()?, true),
            _ => (id, false),
        };
        let Node::Group { items, .. } = &self.graph[listed] else { return None };
        Some(Values { constants: items.iter().map(|item| self.cells[item]).collect(), are_excluded })
    }

    fn build(&self, store: &mut Store, id: Id) -> Result<Cell, BadTerm> {
        if let Some(values) = self.values(id) {
            let variable = store.var();
            store.set_values(variable, values);
            return Ok(store.deref(variable));
        }
        let cells = |ids: &[Id]| ids.iter().map(|id| self.cells[id]).collect::<Vec<Cell>>();
        Ok(match &self.graph[id] {
            Node::Variable(_) => store.var(),
            Node::Atom(text) | Node::String(text) | Node::Formula(text) => store.transient_atom(text).into(),
            Node::Boolean(value) => store.atom(if *value { "true" } else { "false" }).into(),
            Node::Float(value) => store.float(*value),
            Node::Integer(digits) => {
                store.big(&digits.parse::<IBig>().or(Err(BadTerm("an integer is not in decimal")))?)
            }
            Node::Compound { arguments, .. } if !(1..=Functor::MAX_ARITY).contains(&arguments.len()) => {
                return Err(BadTerm("a compound has no arguments, or too many"));
            }
            Node::Compound { name, arguments, .. } => store.named(name, &cells(arguments)),
            Node::List { items, tail } => {
                store.list_with_tail(cells(items), tail.map_or(Cell::NIL, |id| self.cells[&id]))
            }
            Node::Group { kind: GroupKind::Alternatives, items } => {
                let chain =
                    cells(items).into_iter().rev().reduce(|rest, item| store.named(";", &[item, rest]));
                chain.unwrap_or(Cell::NIL)
            }
            Node::Group { items, .. } => store.list(cells(items)),
            Node::Record { sort, fields } => {
                let sort = match sort {
                    None => Sort::TOP,
                    Some(name) if self.graph.notation() == Notation::Psi && is_numeral(name) => {
                        store.sorts.numeral(name)
                    }
                    Some(name) => store.sorts.named(name),
                };
                let fields: Option<Vec<_>> = fields
                    .iter()
                    .map(|(label, value)| Some((store.label(self.cells[label]).ok()?, self.cells[value])))
                    .collect();
                let mut fields = fields.ok_or(BadTerm("a label holds a variable or a record"))?;
                store.record(sort, &mut fields).ok_or(REPEATED)?
            }
        })
    }
}
