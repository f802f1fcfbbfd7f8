//! Writes a parse tree in the forms that need no layout: an indented outline, labelled brackets such as `(S
//! (NP Kim) (VP sleeps))`, JSON, and the notation of LaTeX's package `forest`.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::{Detail, Move, Tree};
use crate::drawing::Medium;
use crate::drawing::OutlineLines;
use crate::escape;

impl Tree {
    /// One node below another, each indented under its parent, with its matrix beside it.
    pub fn outline(&self, detail: Detail) -> String {
        let (mut out, mut connectors, mut printer) =
            (String::new(), OutlineLines::default(), self.printer(detail));
        for step in self.walk() {
            let Move::Enter { node, depth, is_last } = step else { continue };
            let label = escape::visible(&self.nodes[node].label);
            let matrix = self
                .shown(node, detail)
                .map(|id| printer.for_category(&self.nodes[node].label).draw(id, Medium::Text).lines());
            let mut lines = matrix.into_iter().flatten();
            let first =
                format!("{}{label} {}", connectors.enter(depth, is_last), lines.next().unwrap_or_default());
            let _ = writeln!(out, "{}", first.trim_end_matches(' '));
            let stem = if self.nodes[node].children.is_empty() { " " } else { "│" };
            let margin = connectors.below() + stem + &" ".repeat(label.width());
            out.extend(lines.map(|line| format!("{margin}{line}\n")));
        }
        out.pop();
        out
    }

    /// `(S (NP Kim) (VP sleeps))`, with the Penn Treebank's names for parentheses in words.
    pub fn brackets(&self) -> String {
        let mut out = String::new();
        for step in self.walk() {
            match step {
                Move::Enter { node, depth, .. } => {
                    out.push_str(if depth > 0 { " " } else { "" });
                    out.push_str(if self.nodes[node].is_word { "" } else { "(" });
                    out +=
                        &escape::visible(&self.nodes[node].label).replace('(', "-LRB-").replace(')', "-RRB-");
                }
                Move::Leave { node, .. } => out.push_str(if self.nodes[node].is_word { "" } else { ")" }),
            }
        }
        out
    }

    /// One line of JSON. A node has `category` or `word`, and `span`; where they apply, it also has
    /// `probability`, `rule`, `features` and `children`.
    pub fn json(&self) -> String {
        let detail = Detail::Features;
        let (mut out, mut printer) = (String::new(), self.printer(detail));
        for step in self.walk() {
            match step {
                Move::Enter { node: index, .. } => {
                    let node = &self.nodes[index];
                    let (key, label) =
                        (if node.is_word { "word" } else { "category" }, escape::json(&node.label));
                    let _ =
                        write!(out, "{{\"{key}\":{label},\"span\":[{},{}]", node.span.start, node.span.end);
                    if let Some(probability) = self.probability.filter(|p| index == 0 && p.is_finite()) {
                        let _ = write!(out, ",\"probability\":{probability:?}");
                    }
                    if let Some(place) = &node.rule {
                        let file = escape::json(&place.file);
                        let _ = write!(out, ",\"rule\":{{\"file\":{file},\"line\":{}}}", place.line);
                    }
                    if let Some(features) = self.shown(index, detail) {
                        let _ = write!(out, ",\"features\":{}", printer.json(features));
                    }
                    out.push_str(if node.is_word { "" } else { ",\"children\":[" });
                }
                Move::Leave { node, is_last } => {
                    out.push_str(if self.nodes[node].is_word { "}" } else { "]}" });
                    out.push_str(if is_last { "" } else { "," });
                }
            }
        }
        out
    }

    /// A `forest` environment.
    pub fn latex(&self, detail: Detail) -> String {
        let (mut out, mut printer) = (String::from(r"\begin{forest}"), self.printer(detail));
        for step in self.walk() {
            let Move::Enter { node, depth, .. } = step else {
                out.push(']');
                continue;
            };
            let (indent, label) = ("  ".repeat(depth.min(40)), escape::latex(&self.nodes[node].label));
            let style = if self.nodes[node].is_word { r"\textit" } else { r"\textrm" };
            let matrix = self
                .shown(node, detail)
                .map(|id| format!(r"\\ {}", printer.for_category(&self.nodes[node].label).latex(id)));
            let _ = write!(out, "\n{indent}[{{{style}{{{label}}}{}}}", matrix.unwrap_or_default());
        }
        out + "\n\\end{forest}"
    }
}
