//! Writes a derivation: the rules and entries of a reading, with no structures.

use std::fmt::Write;

use cil_terms::typed::TypeSystem;

use crate::grammar::Compiled;
use crate::parse::{Analyses, Found, Token, node_scores};
use crate::types::{push_quoted, quoted};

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
    /// an entry. With token mapping, the number and the structure of each token follow the word.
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
                for token in analyses.tokens_of(id).iter().map(|&token| &analyses.tokens[token as usize]) {
                    out.push_str(token.written.get_or_init(|| self.token(token)));
                }
                out.push(')');
            }
            open = depth + 1;
        }
        out.extend(std::iter::repeat_n(')', open + usize::from(root.is_some())));
    }

    /// ` 7 "token [ +FORM \"dog\" … ]"`, or nothing if tokens have no structures. Shared values are written again.
    fn token(&self, token: &Token) -> String {
        /// Sharing can give a small structure very many paths.
        const LONGEST: usize = 1 << 16;
        let (Some(structure), Some(paths)) = (&token.structure, &self.grammar.lexical.tokens) else {
            return String::new();
        };
        let (types, mut text) = (&*self.grammar.types, String::with_capacity(1024));
        // The features that the configuration names come first.
        let named = [&paths.characters[..], std::slice::from_ref(&paths.ids), &paths.tags];
        let named: Vec<_> =
            paths.form.iter().chain(named.into_iter().flatten().flatten().flatten()).collect();
        let mut pending = vec![Some((None, structure.root()))];
        while let Some(step) = pending.pop() {
            let Some((feature, node)) = step else {
                text.push_str(" ]");
                continue;
            };
            feature.inspect(|&feature| text.extend([" ", types.features.get(feature), " "]));
            match self.analyses.strings.text(types, node.sort()) {
                Some(string) => push_quoted(&mut text, string),
                None => text.push_str(types.names.get(node.sort().number())),
            }
            if types.layout(node.sort()) != 0 && text.len() < LONGEST {
                text.push_str(" [");
                pending.push(None);
                let first = pending.len();
                pending.extend(node.fields(types).map(|(feature, value)| Some((Some(feature), value))));
                let place = |feature| named.iter().position(|&&other| Some(other) == feature);
                pending[first..]
                    .sort_by_key(|step| step.and_then(|step| place(step.0)).unwrap_or(usize::MAX));
                pending[first..].reverse();
            }
        }
        format!(" {} {}", token.id, quoted(&text))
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
