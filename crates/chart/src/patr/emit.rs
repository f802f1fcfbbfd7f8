//! Writes a [`Graph`] in the chart's rule form.
//!
//! In that form, values are trees, and all sharing goes through variables. So a node with two parents becomes
//! a variable, with an equation that says what it holds.

use cil_terms::{Atom, Store};

use super::graph::{Graph, Id, Node};
use crate::form::{Form, MAX_NESTING, RuleSet, Value};

pub struct Emitter<'a> {
    pub rules: &'a mut RuleSet,
    store: &'a Store,
    graph: &'a Graph,
    /// How often each node is referred to.
    uses: Vec<u32>,
    variables: Vec<Option<Value>>,
    variable_count: u32,
    /// Records that were given a variable, and still need the equation that describes it.
    postponed: Vec<(Value, Id)>,
}

impl<'a> Emitter<'a> {
    /// `roots` names each node as often as [`Self::value`] will be asked for it.
    pub fn new(rules: &'a mut RuleSet, store: &'a Store, graph: &'a Graph, roots: &[Id]) -> Self {
        let mut uses = vec![0; graph.nodes.len()];
        let mut pending = roots.to_vec();
        while let Some(id) = pending.pop() {
            uses[id] += 1;
            if uses[id] == 1 {
                pending.extend(graph.fields(id).iter().map(|field| field.1));
            }
        }
        let variables = vec![None; uses.len()];
        Self { rules, store, graph, uses, variables, variable_count: 0, postponed: Vec::new() }
    }

    pub fn value(&mut self, id: Id) -> Value {
        self.nested(id, 0)
    }

    /// The list of all defaults, each as a pair of its variable and its atom.
    pub fn defaults(&mut self) -> Value {
        let mut pairs = Vec::new();
        for (id, node) in self.graph.nodes.iter().enumerate() {
            if let Node::Default(atom) = *node {
                let pair = [self.value(id), self.atom(atom)];
                pairs.push(self.list(pair));
            }
        }
        self.list(pairs)
    }

    fn atom(&mut self, atom: Atom) -> Value {
        Value::Atom(self.rules.names.intern(self.store.name(atom)))
    }

    pub fn list(&mut self, parts: impl Into<Box<[Value]>>) -> Value {
        self.rules.values.composite(Form::List, parts)
    }

    pub fn variable(&mut self) -> Value {
        self.variable_count += 1;
        Value::Variable(self.variable_count - 1)
    }

    /// The equations that complete the values written.
    pub fn equations(mut self) -> Box<[(Value, Value)]> {
        let mut equations = Vec::new();
        while let Some((variable, id)) = self.postponed.pop() {
            equations.push((variable, self.record(id, 0)));
        }
        equations.into()
    }

    fn nested(&mut self, id: Id, depth: usize) -> Value {
        let is_record = match self.graph.nodes[id] {
            Node::Atom(atom) => return self.atom(atom),
            Node::Record(_) if self.uses[id] == 1 && depth < MAX_NESTING / 2 => {
                return self.record(id, depth);
            }
            Node::Record(_) => true,
            Node::Free | Node::Default(_) => false,
        };
        self.variables[id].unwrap_or_else(|| {
            let variable = self.variable();
            self.variables[id] = Some(variable);
            self.postponed.extend(is_record.then_some((variable, id)));
            variable
        })
    }

    fn record(&mut self, id: Id, depth: usize) -> Value {
        let graph = self.graph;
        let field = |&(label, value): &(Atom, Id)| {
            (self.rules.names.intern(self.store.name(label)), self.nested(value, depth + 1))
        };
        let fields: Vec<_> = graph.fields(id).iter().map(field).collect();
        self.rules.values.record(fields)
    }
}
