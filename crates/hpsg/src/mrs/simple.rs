//! Writes an MRS as SimpleMRS, with the spacing that ACE gives it.

use std::fmt::Write;

use super::{Constraint, Mrs, Name, Value};
use crate::types::push_quoted;

struct Writer<'a> {
    mrs: &'a Mrs<'a>,
    out: &'a mut String,
    /// Whether each variable has been written with its properties.
    is_introduced: Vec<bool>,
}

impl Mrs<'_> {
    /// Appends the MRS on one line, or else with a line for each predication.
    pub fn write_simple(&self, out: &mut String, is_one_line: bool) {
        let (gap, between) = if is_one_line { (" ", "  ") } else { ("\n", "\n ") };
        let mut writer = Writer { mrs: self, out, is_introduced: vec![false; self.variables.len()] };
        writer.out.push_str("[ ");
        for (name, value) in [("LTOP", self.top), ("INDEX", self.index)] {
            if let Some(value) = value {
                writer.argument(name, value);
                writer.out.push_str(gap);
            }
        }
        writer.out.push_str("RELS: <");
        for (at, predication) in self.predications.iter().enumerate() {
            writer.out.extend([if at == 0 { " " } else { between }, "[ "]);
            writer.name(predication.predicate);
            _ = match &predication.characters {
                Some(span) => write!(writer.out, "<{}:{}> ", span.start, span.end),
                None => writer.out.write_str("<-1:-1> "),
            };
            for &(role, value) in std::iter::once(&("LBL", predication.label)).chain(&predication.arguments) {
                writer.argument(role, value);
                writer.out.push(' ');
            }
            writer.out.push(']');
        }
        writer.out.extend([" >", gap]);
        writer.constraints("HCONS", &self.handle_constraints);
        if let Some(constraints) = &self.individual_constraints {
            writer.out.push_str(gap);
            writer.constraints("ICONS", constraints);
        }
        writer.out.push_str(" ]");
    }
}

impl Writer<'_> {
    fn name(&mut self, name: Name) {
        if name.is_string { push_quoted(self.out, name.text) } else { self.out.push_str(name.text) }
    }

    fn argument(&mut self, role: &str, value: Value) {
        self.out.extend([role, ": "]);
        self.value(value);
    }

    fn value(&mut self, value: Value) {
        let number = match value {
            Value::Variable(number) => number,
            Value::Constant(name) => return self.name(name),
        };
        let variable = &self.mrs.variables[number];
        _ = write!(self.out, "{}{number}", variable.kind);
        if !std::mem::replace(&mut self.is_introduced[number], true) && !variable.properties.is_empty() {
            self.out.extend([" [ ", variable.kind]);
            for (property, value) in &variable.properties {
                self.out.extend([" ", property, ": "]);
                self.name(*value);
            }
            self.out.push_str(" ]");
        }
    }

    fn constraints(&mut self, name: &str, constraints: &[Constraint]) {
        self.out.extend([name, ": <"]);
        for constraint in constraints {
            self.out.push(' ');
            self.value(constraint.left);
            self.out.extend([" ", constraint.relation, " "]);
            self.value(constraint.right);
        }
        self.out.push_str(" >");
    }
}
