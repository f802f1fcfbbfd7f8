//! Draws a value as an attribute-value matrix, with a row for each feature between two tall brackets.

use super::Item;
use crate::drawing::{Drawing, Medium, Role, Shape};

/// Fills lines with `items`, breaking those that grow too long.
pub(super) fn draw(items: &[Item], medium: Medium) -> Drawing {
    let (widest, indent) = (medium.pick(72, 640), medium.pick(1, 6));
    let (mut all, mut line, mut width) = (Drawing::default(), Vec::new(), 0);
    let mut end_line = |line: Vec<Drawing>| {
        all.place(if all.height == 0 { 0 } else { indent }, all.height, Drawing::row(line));
    };
    for run in items.split(|item| matches!(item, Item::Break)) {
        let run = Drawing::row(run.iter().map(|item| draw_item(item, medium)).collect());
        if !line.is_empty() && width + run.width > widest {
            end_line(std::mem::take(&mut line));
            width = 0;
        }
        let space = Drawing::text(medium, if line.is_empty() { "" } else { " " }, Role::Value);
        width += space.width + run.width;
        line.extend([space, run]);
    }
    end_line(line);
    all
}

fn draw_item(item: &Item, medium: Medium) -> Drawing {
    match item {
        Item::Text(text) => Drawing::text(medium, text, Role::Value),
        Item::Tag(_, text) if medium == Medium::Text => Drawing::text(medium, text, Role::Value),
        Item::Tag(number, _) => Drawing::tag(*number),
        Item::Break | Item::Highlight(_) => Drawing::default(),
        Item::Matrix { sort, fields } => draw_matrix(sort.as_deref(), fields, medium),
    }
}

fn draw_matrix(sort: Option<&str>, fields: &[(String, Vec<Item>)], medium: Medium) -> Drawing {
    let (side, edge, gap) = (medium.pick(1, 8), medium.pick(0, 2), medium.pick(2, 10));
    let mut matrix = Drawing { width: side, height: edge, marks: Vec::new() };
    if let Some(sort) = sort {
        matrix.place(side, edge, Drawing::text(medium, sort, Role::Sort));
    }
    let labels: Vec<Drawing> =
        fields.iter().map(|field| Drawing::text(medium, &field.0, Role::Label)).collect();
    let label_width = labels.iter().map(|label| label.width).max().unwrap_or(0);
    for (mut label, (_, value)) in labels.into_iter().zip(fields) {
        label.width = label_width + gap;
        matrix.place(side, matrix.height, Drawing::row(vec![label, draw(value, medium)]));
    }
    matrix.width += side;
    matrix.height = (matrix.height + edge).max(medium.line_height());
    matrix.mark(0, 0, Shape::Brackets { width: matrix.width, height: matrix.height });
    matrix
}
