//! Draws a parse tree as linguists do, with the root at the top and lines down to the daughters.
//!
//! Each subtree gets a vertical band of its own, so that no two overlap, and all nodes of one depth share a
//! row.

use super::{Detail, Move, Tree};
use crate::Svg;
use crate::drawing::{Drawing, Medium, Role, Shape};

/// The place of one node.
#[derive(Default)]
struct NodeBox {
    content: Drawing,
    depth: usize,
    /// The width of the node's band.
    band: usize,
    /// The left of the band: first within the parent's band, then on the page.
    left: usize,
    /// The middle of the node, from the left of its band.
    middle: usize,
}

impl NodeBox {
    fn x(&self) -> usize {
        self.left + self.middle
    }
}

impl Tree {
    /// The tree drawn with lines, or as an [`outline`](Self::outline) if that is wider than `width`.
    pub fn text(&self, width: usize) -> String {
        let boxes = self.arrange(Medium::Text, Detail::Categories);
        if boxes.first().is_some_and(|root| root.band > width) {
            return self.outline(Detail::Categories);
        }
        self.draw(boxes, Medium::Text).to_text()
    }

    /// A picture in which node `n` is a group with `data-node="n"`, and a tag has `data-tag`.
    pub fn svg(&self, detail: Detail) -> Svg {
        self.draw(self.arrange(Medium::Svg, detail), Medium::Svg).to_svg()
    }

    fn arrange(&self, medium: Medium, detail: Detail) -> Vec<NodeBox> {
        let mut boxes: Vec<NodeBox> = self.nodes.iter().map(|_| NodeBox::default()).collect();
        let mut printer = self.printer(detail);
        for step in self.walk() {
            match step {
                Move::Enter { node, depth, .. } => {
                    let role = if self.nodes[node].is_word { Role::Word } else { Role::Category };
                    let label = Drawing::text(medium, &self.nodes[node].label, role);
                    let matrix = self
                        .shown(node, detail)
                        .map(|id| printer.for_category(&self.nodes[node].label).draw(id, medium));
                    boxes[node].content = centred([Some(label), matrix].into_iter().flatten().collect());
                    boxes[node].depth = depth;
                }
                Move::Leave { node, .. } => {
                    fit(&mut boxes, node, &self.nodes[node].children, medium.pick(2, 16))
                }
            }
        }
        for (parent, node) in self.nodes.iter().enumerate() {
            for &child in &node.children {
                boxes[child].left += boxes[parent].left;
            }
        }
        boxes
    }

    fn draw(&self, mut boxes: Vec<NodeBox>, medium: Medium) -> Drawing {
        let mut heights = vec![0; boxes.iter().map(|node_box| node_box.depth + 1).max().unwrap_or(0)];
        for node_box in &boxes {
            heights[node_box.depth] = heights[node_box.depth].max(node_box.content.height);
        }
        let mut tops = vec![0];
        for height in heights {
            tops.push(tops[tops.len() - 1] + height + medium.pick(1, 24));
        }
        let mut page = Drawing::default();
        for (index, node) in self.nodes.iter().enumerate() {
            let content = std::mem::take(&mut boxes[index].content);
            let (x, depth) = (boxes[index].x(), boxes[index].depth);
            let bottom = tops[depth] + content.height;
            page.place_group(x - half(content.width), tops[depth], content, "node", index.to_string());
            let ends: Vec<usize> = node.children.iter().map(|&child| boxes[child].x()).collect();
            if medium == Medium::Svg {
                for end in ends {
                    let (right, down) = (end as isize - x as isize, tops[depth + 1] - bottom - 2);
                    page.mark(x, bottom + 1, Shape::Line { right, down });
                }
            } else if let Some(&first) = ends.first() {
                page.place(first, bottom, Drawing::text(medium, &branches(x, &ends), Role::Value));
            }
        }
        page
    }
}

/// How far the middle of something is from its left.
fn half(width: usize) -> usize {
    width.saturating_sub(1) / 2
}

/// Parts one below another, with their middles in line.
fn centred(parts: Vec<Drawing>) -> Drawing {
    let width = parts.iter().map(|part| part.width).max().unwrap_or(0).max(1);
    let mut column = Drawing { width, ..Drawing::default() };
    for part in parts {
        column.place((width - part.width) / 2, column.height, part);
    }
    column
}

/// Puts the bands of `children` side by side, and `parent` midway between the outer two.
fn fit(boxes: &mut [NodeBox], parent: usize, children: &[usize], gap: usize) {
    let mut end = 0;
    for &child in children {
        boxes[child].left = end;
        end += boxes[child].band + gap;
    }
    let middle = match children {
        [] => 0,
        [first, ..] => (boxes[*first].x() + boxes[children[children.len() - 1]].x()) / 2,
    };
    let width = boxes[parent].content.width;
    let shift = half(width).saturating_sub(middle);
    for &child in children {
        boxes[child].left += shift;
    }
    boxes[parent].middle = middle + shift;
    boxes[parent].band = (end.saturating_sub(gap) + shift).max(middle + shift - half(width) + width);
}

/// The line that joins a parent at column `x` to children at the columns `ends`.
fn branches(x: usize, ends: &[usize]) -> String {
    let (first, last) = (ends[0], ends[ends.len() - 1]);
    let glyph = |column: usize| match (column == x, ends.binary_search(&column).is_ok()) {
        _ if first == last => '│',
        _ if column == first => '┌',
        _ if column == last => '┐',
        (true, true) => '┼',
        (true, false) => '┴',
        (false, true) => '┬',
        (false, false) => '─',
    };
    (first..=last).map(glyph).collect()
}
