//! Sends values to the page as matrices, which it can fold and mark, and makes the files that it exports.
//!
//! A value travels as a list of parts. `f(X, {a/1})` is the text `f(X,`, a break, a matrix with the field `a`, and
//! the text `)`.

use cil_render::{Item, Layout};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::{Graph, Id, Printer, Svg, latex_document};

/// The most items of one matrix that the page is sent.
const MOST_ITEMS: usize = 20_000;
/// The most bytes of one text in a matrix.
const LONGEST_TEXT: usize = 100_000;

/// An [`Item`] as the page has it.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Part {
    Text(String),
    Tag(usize),
    Highlight(bool),
    Matrix { sort: Option<String>, fields: Vec<(String, Vec<Part>)> },
    Break,
}

/// Takes up to `room` items, and puts `…` for the rest. Matrices nest only a few deep in a layout.
fn parts(items: Vec<Item>, room: &mut usize) -> Vec<Part> {
    let part = |item, room: &mut usize| match item {
        Item::Text(text) => Part::Text(shortened(text, LONGEST_TEXT)),
        Item::Tag(number, _) => Part::Tag(number),
        Item::Break => Part::Break,
        Item::Highlight(starts) => Part::Highlight(starts),
        Item::Matrix { sort, fields } => {
            let field = |(label, value), room: &mut usize| (label, parts(value, room));
            Part::Matrix { sort, fields: within(fields, room, field, ("…".into(), Vec::new())) }
        }
    };
    within(items, room, part, Part::Text("…".into()))
}

fn within<T, U>(all: Vec<T>, room: &mut usize, convert: impl Fn(T, &mut usize) -> U, rest: U) -> Vec<U> {
    let mut taken = Vec::new();
    for one in all {
        if *room == 0 {
            taken.push(rest);
            break;
        }
        *room -= 1;
        taken.push(convert(one, room));
    }
    taken
}

/// The text, or its first `most` bytes and `…`.
pub fn shortened(mut text: String, most: usize) -> String {
    if text.len() > most {
        text.truncate(text.floor_char_boundary(most));
        text.push('…');
    }
    text
}

fn items(parts: Vec<Part>) -> Vec<Item> {
    let item = |part| match part {
        Part::Text(text) => Item::Text(text),
        Part::Tag(number) => Item::Tag(number, String::new()),
        Part::Highlight(starts) => Item::Highlight(starts),
        Part::Break => Item::Break,
        Part::Matrix { sort, fields } => Item::Matrix {
            sort,
            fields: fields.into_iter().map(|(label, value)| (label, items(value))).collect(),
        },
    };
    parts.into_iter().map(item).collect()
}

/// A layout for the page. Its size is taken off `total`.
pub fn counted_matrix(layout: Layout, total: &mut usize) -> Value {
    let mut room = MOST_ITEMS;
    let parts = parts(layout.0, &mut room);
    *total = total.saturating_sub(MOST_ITEMS - room);
    json!(parts)
}

/// A value for the page, with tags of its own. Its sort is left out if it is `category`.
pub fn matrix(graph: &Graph, id: Id, category: Option<&str>) -> Value {
    let mut layout = Printer::new(graph, [id]).layout(id);
    if let Some(Item::Matrix { sort, .. }) = layout.0.last_mut() {
        sort.take_if(|sort| Some(&**sort) == category);
    }
    counted_matrix(layout, &mut 0)
}

/// A value for the page, in which some nodes are highlighted.
pub fn highlighted_matrix(graph: &Graph, id: Id, highlighted: &[Id]) -> Value {
    let mut printer = Printer::new(graph, [id]);
    highlighted.iter().for_each(|&node| printer.highlight(node));
    counted_matrix(printer.layout(id), &mut 0)
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    Svg,
    Latex,
}

impl Format {
    /// The text of a whole file.
    pub fn export(self, svg: impl FnOnce() -> Svg, latex: impl FnOnce() -> String) -> Value {
        let text = match self {
            Self::Svg => svg().to_string(),
            Self::Latex => latex_document(&[latex()]),
        };
        json!({ "text": text + "\n" })
    }
}

#[derive(Deserialize)]
pub struct Export {
    matrix: Vec<Part>,
    export: Format,
}

/// Draws a matrix as the page shows it, with its folds.
pub fn export_matrix(request: Export) -> Value {
    let layout = Layout(items(request.matrix));
    request.export.export(|| layout.svg(), || layout.latex())
}
