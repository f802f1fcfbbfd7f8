//! Writes a derivation: the rules and entries of a reading, with no structures.

use std::fmt::Write;

use cil_terms::typed::TypeSystem;

use crate::grammar::{Compiled, Sign};
use crate::parse::{Analyses, Found};
use crate::types::{Claim, push_quoted};

pub struct Derivation<'a> {
    pub grammar: &'a Compiled,
    pub analyses: &'a Analyses,
    pub found: Found,
}

/// Which names are followed by `@` and their type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TypeNames {
    #[default]
    None,
    OfEntries,
    All,
}

impl Derivation<'_> {
    /// Appends the form that DELPH-IN's tools exchange: `(id name score start end daughters…)`, with `("word")` below
    /// an entry.
    pub fn write(&self, out: &mut String, is_rooted: bool, types: TypeNames) {
        let Derivation { grammar, analyses, found } = self;
        let root = found.root.filter(|_| is_rooted).map(|root| &grammar.instances[root as usize].name);
        root.inspect(|name| out.extend(["(", name, " "]));
        let mut open = 0;
        for (id, depth) in analyses.top_down(found.analysis) {
            out.extend(std::iter::repeat_n(')', open - depth).chain((depth > 0).then_some(' ')));
            let (analysis, is_entry) = (&analyses[id], analyses.daughters(id).is_empty());
            _ = write!(out, "({} {}", id + 1, grammar.name(analysis.sign));
            if types == TypeNames::All || types == TypeNames::OfEntries && is_entry {
                out.extend(["@", self.type_name(analysis.sign)]);
            }
            _ = write!(out, " 0.000000 {} {}", analysis.vertices.start, analysis.vertices.end);
            if is_entry {
                out.push_str(" (");
                push_quoted(out, &analyses.form(id));
                out.push(')');
            }
            open = depth + 1;
        }
        out.extend(std::iter::repeat_n(')', open + usize::from(root.is_some())));
    }

    /// The meet of the types that a rule or an entry is defined with.
    fn type_name(&self, sign: Sign) -> &str {
        let types = &self.grammar.types;
        let description = types.description(self.grammar.description_of(sign));
        let sorts = description
            .top_level()
            .filter_map(|claim| if let Claim::Sort(sort) = claim.0 { Some(sort) } else { None });
        types
            .names
            .get(sorts.reduce(|a, b| types.meet(a, b).unwrap_or(a)).unwrap_or(cil_terms::Sort::TOP).number())
    }

    /// A line for each rule and entry, indented, with its words and the place of its definition.
    pub fn outline(&self) -> String {
        let Derivation { grammar, analyses, found } = self;
        let at = |place: Option<cil_render::Place>| {
            place.map(|at| format!(" ({}:{})", at.file, at.line)).unwrap_or_default()
        };
        let root = found.root.map(|root| &grammar.instances[root as usize]);
        let mut lines = Vec::from_iter(
            root.map(|root| root.name.clone() + &at(grammar.place(grammar.position_of(root.description)))),
        );
        for (id, depth) in analyses.top_down(found.analysis) {
            let (sign, indent) = (analyses[id].sign, "  ".repeat(depth + usize::from(root.is_some())));
            lines.push(format!(
                "{indent}{} \"{}\"{}",
                grammar.name(sign),
                analyses.text(id),
                at(grammar.place_of(sign))
            ));
        }
        lines.iter().map(|line| cil_render::escape::visible(line)).collect::<Vec<_>>().join("\n")
    }
}
