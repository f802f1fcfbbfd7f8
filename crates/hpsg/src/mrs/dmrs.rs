//! Dependency MRS (Copestake 2009): the same meaning as a graph of predications, without variables.
//!
//! A link stands for an argument. Its second label tells how the scopes of its ends are related: `EQ` for one label,
//! `NEQ` for two, `H` for a `qeq`, and `HEQ` for a handle that is the other's label.

use std::fmt::Write;

use cil_render::{Dependencies, Dependency};

use super::{Mrs, Predication, Value, Variable};
use crate::types::quoted;

/// The number of the first node, by convention.
const FIRST_NODE: usize = 10_000;

/// Its nodes are the predications of its MRS.
pub struct Dmrs<'a> {
    mrs: &'a Mrs<'a>,
    top: Option<usize>,
    index: Option<usize>,
    links: Vec<Link<'a>>,
}

struct Link<'a> {
    from: usize,
    to: usize,
    role: &'a str,
    scope: &'static str,
}

fn is_quantifier(predication: &Predication) -> bool {
    predication.argument("RSTR").is_some()
}

impl<'a> Dmrs<'a> {
    pub fn new(mrs: &'a Mrs<'a>) -> Dmrs<'a> {
        let mut dmrs = Dmrs { mrs, top: None, index: None, links: Vec::new() };
        dmrs.top = mrs.top.and_then(|top| dmrs.scope_head(top)).map(|head| head.0);
        dmrs.index = mrs.index.and_then(|index| dmrs.owner(index));
        for (from, predication) in mrs.predications.iter().enumerate() {
            for &(role, value) in predication.arguments.iter().filter(|argument| argument.0 != "ARG0") {
                let same_label =
                    |to: usize| if mrs.predications[to].label == predication.label { "EQ" } else { "NEQ" };
                let target =
                    dmrs.owner(value).map(|to| (to, same_label(to))).or_else(|| dmrs.scope_head(value));
                dmrs.links.extend(target.map(|(to, scope)| Link { from, to, role, scope }));
            }
        }
        // Predications that share a label and no argument need a link to say so.
        for (at, predication) in mrs.predications.iter().enumerate() {
            if dmrs.with_label(predication.label).next() == Some(at)
                && let [head, others @ ..] = &dmrs.heads(predication.label)[..]
            {
                dmrs.links.extend(others.iter().map(|&from| Link {
                    from,
                    to: *head,
                    role: "MOD",
                    scope: "EQ",
                }));
            }
        }
        dmrs
    }

    /// The predication whose own variable this is.
    fn owner(&self, variable: Value) -> Option<usize> {
        let owns = |predication: &Predication| {
            predication.argument("ARG0") == Some(variable) && !is_quantifier(predication)
        };
        self.mrs.predications.iter().rposition(owns).filter(|_| matches!(variable, Value::Variable(_)))
    }

    fn variable(&self, node: usize) -> Option<&'a Variable<'a>> {
        let predication = &self.mrs.predications[node];
        match predication.argument("ARG0") {
            Some(Value::Variable(number)) if !is_quantifier(predication) => Some(&self.mrs.variables[number]),
            _ => None,
        }
    }

    fn with_label(&self, label: Value<'a>) -> impl Iterator<Item = usize> + use<'a> {
        self.mrs.predications.iter().enumerate().filter(move |node| node.1.label == label).map(|node| node.0)
    }

    /// The label that a handle is, or that it is `qeq` to.
    fn label_under(&self, handle: Value<'a>) -> (Value<'a>, &'static str) {
        let constraint = self.mrs.handle_constraints.iter().find(|constraint| constraint.left == handle);
        constraint.map_or((handle, "HEQ"), |constraint| (constraint.right, "H"))
    }

    fn scope_head(&self, handle: Value<'a>) -> Option<(usize, &'static str)> {
        let (label, scope) = self.label_under(handle);
        self.heads(label).first().map(|&head| (head, scope))
    }

    /// Some predications, and all that lie in the scope of their arguments.
    fn with_scopal_parts(&self, mut nodes: Vec<usize>) -> Vec<usize> {
        let mut next = 0;
        while let Some(&node) = nodes.get(next) {
            for &(_, value) in &self.mrs.predications[node].arguments {
                let parts: Vec<usize> =
                    self.with_label(self.label_under(value).0).filter(|part| !nodes.contains(part)).collect();
                nodes.extend(parts);
            }
            next += 1;
        }
        nodes
    }

    /// The predications with a label that modify no other one with it, the best to stand for them all first.
    fn heads(&self, label: Value<'a>) -> Vec<usize> {
        let members: Vec<usize> = self.with_label(label).collect();
        let is_head = |&node: &usize| {
            let others =
                self.with_scopal_parts(members.iter().copied().filter(|&other| other != node).collect());
            let mut arguments =
                self.mrs.predications[node].arguments.iter().filter(|argument| argument.0 != "ARG0");
            !arguments.any(|argument| self.owner(argument.1).is_some_and(|owner| others.contains(&owner)))
        };
        let mut heads: Vec<usize> = members.iter().copied().filter(is_head).collect();
        heads.extend(members.first().filter(|_| heads.is_empty()));
        let is_tensed = |event: &Variable| {
            event.properties.iter().any(|(property, value)| property == "TENSE" && value.text != "untensed")
        };
        heads.sort_by_key(|&node| match self.variable(node) {
            Some(event) if event.kind == "e" => 2 - u8::from(is_tensed(event)),
            Some(other) if other.kind != "x" => 3,
            _ => 0,
        });
        heads
    }

    fn constant(predication: &Predication) -> String {
        match predication.argument("CARG") {
            Some(Value::Constant(name)) => format!("({})", quoted(name.text)),
            _ => String::new(),
        }
    }

    /// The graph as SimpleDMRS, with a line for each node and each link.
    pub fn text(&self) -> String {
        let ends = [("top", self.top), ("index", self.index)];
        let ends: Vec<String> = ends
            .iter()
            .filter_map(|(name, node)| Some(format!("{name}={}", FIRST_NODE + (*node)?)))
            .collect();
        let mut out = if ends.is_empty() {
            "dmrs {\n".to_owned()
        } else {
            format!("dmrs {{\n  [{}]\n", ends.join(" "))
        };
        for (at, predication) in self.mrs.predications.iter().enumerate() {
            let span = predication.characters.as_ref().map(|span| format!("<{}:{}>", span.start, span.end));
            let predicate = predication.plain_predicate();
            let needs_quotes = predicate.contains(|c: char| c.is_whitespace() || "\"'<>[]():;=/".contains(c));
            let predicate = if needs_quotes { quoted(&predicate) } else { predicate };
            _ = write!(
                out,
                "  {} [{predicate}{}{}",
                FIRST_NODE + at,
                span.unwrap_or_default(),
                Self::constant(predication)
            );
            if let Some(variable) = self.variable(at) {
                _ = write!(out, " {}", variable.kind);
                variable
                    .properties
                    .iter()
                    .for_each(|(property, value)| _ = write!(out, " {property}={}", value.text));
            } else if !is_quantifier(predication) {
                // It has no variable of its own, so the type is the most general one.
                out.push_str(" u");
            }
            out.push_str("];\n");
        }
        for Link { from, to, role, scope } in &self.links {
            _ = writeln!(out, "  {}:{role}/{scope} -> {};", FIRST_NODE + from, FIRST_NODE + to);
        }
        out + "}"
    }

    /// The graph for drawing: predicates in a row, and arcs between them.
    pub fn dependencies(&self) -> Dependencies {
        let node = |predication: &Predication| predication.plain_predicate() + &Self::constant(predication);
        let arc = |link: &Link| Dependency {
            from: link.from,
            to: link.to,
            label: format!("{}/{}", link.role, link.scope),
        };
        let (nodes, arcs) =
            (self.mrs.predications.iter().map(node).collect(), self.links.iter().map(arc).collect());
        Dependencies { nodes, arcs, top: self.top }
    }
}
