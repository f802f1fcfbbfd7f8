//! Writes a derivation: the rules and entries of a reading, with no structures.

use std::fmt::Write;

use crate::grammar::Compiled;
use crate::parse::{Analyses, Found, node_scores};
use crate::types::push_quoted;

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
        let scores = grammar.ranking.as_ref().map(|model| node_scores(model, analyses, found.analysis));
        let mut scores = scores.into_iter().flatten();
        for (id, depth) in analyses.top_down(found.analysis) {
            out.extend(std::iter::repeat_n(')', open - depth).chain((depth > 0).then_some(' ')));
            let (analysis, is_entry) = (&analyses[id], analyses.daughters(id).is_empty());
            _ = write!(out, "({} {}", id + 1, grammar.name(analysis.sign));
            if types == TypeNames::All || types == TypeNames::OfEntries && is_entry {
                out.extend(["@", grammar.type_name(analysis.sign)]);
            }
            match scores.next() {
                Some(score) => _ = write!(out, " {score:.6}"),
                None => out.push_str(" 0.000000"),
            }
            _ = write!(out, " {} {}", analysis.vertices.start, analysis.vertices.end);
            if is_entry {
                out.push_str(" (");
                push_quoted(out, &analyses.form(id));
                out.push(')');
            }
            open = depth + 1;
        }
        out.extend(std::iter::repeat_n(')', open + usize::from(root.is_some())));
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
