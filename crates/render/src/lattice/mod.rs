//! A hierarchy of sorts as it is shown to a person: as an indented outline, for Graphviz and as JSON.
//!
//! `draw` makes the picture.

mod draw;

use std::fmt::Write;

use crate::drawing::OutlineLines;
use crate::escape;

/// Sorts, each with those directly above it. The order has no cycles.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lattice {
    pub sorts: Vec<LatticeSort>,
}

/// One sort of a [`Lattice`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LatticeSort {
    pub name: String,
    /// Whether the sort is one that completes the order, which no statement names.
    pub is_added: bool,
    /// The positions in [`Lattice::sorts`] of the sorts directly above.
    pub parents: Vec<usize>,
    /// How many sorts directly below this one are left out.
    pub hidden: usize,
}

impl Lattice {
    fn children(&self) -> Vec<Vec<usize>> {
        let mut children = vec![Vec::new(); self.sorts.len()];
        for (index, sort) in self.sorts.iter().enumerate() {
            for &parent in &sort.parents {
                children[parent].push(index);
            }
        }
        children
    }

    /// Each sort with its depth and whether it is the last of its siblings, depth first. A sort
    /// comes once for each parent, and only the first time, which is marked, do its children follow.
    fn walk(&self) -> Vec<(usize, usize, bool, bool)> {
        let (children, mut seen, mut order) = (self.children(), vec![false; self.sorts.len()], Vec::new());
        let roots = (0..self.sorts.len()).filter(|&index| self.sorts[index].parents.is_empty());
        let mut pending: Vec<_> = roots.rev().map(|root| (root, 0, true)).collect();
        while let Some((index, depth, is_last)) = pending.pop() {
            let is_first = !std::mem::replace(&mut seen[index], true);
            order.push((index, depth, is_last, is_first));
            if is_first {
                pending.extend(
                    children[index].iter().rev().enumerate().map(|(n, &child)| (child, depth + 1, n == 0)),
                );
            }
        }
        order
    }

    /// An outline, in which a sort with several parents is opened under the first.
    pub fn text(&self) -> String {
        let (mut out, mut connectors) = (String::new(), OutlineLines::default());
        for (index, depth, is_last, is_first) in self.walk() {
            let sort = &self.sorts[index];
            let _ = write!(out, "{}{}", connectors.enter(depth, is_last), escape::visible(&sort.name));
            out.push_str(if sort.is_added { " (added)" } else { "" });
            let _ = match (is_first, sort.hidden) {
                (false, _) => writeln!(out, " (see above)"),
                (true, 0) => writeln!(out),
                (true, hidden) => writeln!(out, " (+{hidden} below)"),
            };
        }
        out.pop();
        out
    }

    /// A graph for Graphviz, in which added sorts are dashed.
    pub fn dot(&self) -> String {
        let mut out =
            String::from("digraph sorts {\n  node [shape=box, style=rounded];\n  edge [dir=none];\n");
        for (index, sort) in self.sorts.iter().enumerate() {
            let style = if sort.is_added { ", style=\"rounded,dashed\"" } else { "" };
            let _ = writeln!(out, "  s{index} [label={}{style}];", escape::dot(&sort.caption()));
            out.extend(sort.parents.iter().map(|parent| format!("  s{parent} -> s{index};\n")));
        }
        out + "}"
    }

    /// An array of `{"name", "added", "parents", "hidden"}`, with parents given by name.
    pub fn json(&self) -> String {
        let object = |sort: &LatticeSort| {
            let parents: Vec<String> =
                sort.parents.iter().map(|&p| escape::json(&self.sorts[p].name)).collect();
            let (name, parents) = (escape::json(&sort.name), parents.join(","));
            format!(
                r#"{{"name":{name},"added":{},"parents":[{parents}],"hidden":{}}}"#,
                sort.is_added, sort.hidden
            )
        };
        format!("[{}]", self.sorts.iter().map(object).collect::<Vec<_>>().join(","))
    }
}

impl LatticeSort {
    fn caption(&self) -> String {
        if self.hidden == 0 { self.name.clone() } else { format!("{} (+{})", self.name, self.hidden) }
    }
}
