//! The [`Printer`], which shows a value of a graph on one line, as an attribute-value matrix or as JSON.
//!
//! Printing has three steps. `tags` finds the parts that are shared. `write` turns the value into a row of
//! [`Item`]s, which are pieces of text, tags and nested matrices. `matrix` or `latex` then lays those out.

mod json;
mod latex;
mod layout;
mod matrix;
mod operators;
mod psi;
mod tags;
mod tdl;
mod write;

use crate::drawing::{Drawing, Medium, Role};
use crate::{Graph, Id, Svg};
pub use layout::Layout;
pub(crate) use psi::is_numeral;
use tags::Tags;

/// A part of a value as it is laid out.
pub enum Item {
    Text(String),
    /// A tag: its number, which a picture puts in a box, and how text spells it.
    Tag(usize, String),
    /// A space at which a long line may be broken.
    Break,
    /// The start (`true`) or the end of a value that a page should mark. Drawings ignore it.
    Highlight(bool),
    Matrix {
        sort: Option<String>,
        fields: Vec<(String, Vec<Item>)>,
    },
}

/// Prints values so that a part they share is spelled out once, and is a tag everywhere else.
/// Print each root once, in the order of reading.
#[derive(Clone)]
pub struct Printer<'a> {
    graph: &'a Graph,
    tags: Tags,
    /// A sort to leave out of the next matrix, as it stands above it already.
    implied_sort: Option<&'a str>,
    highlighted: Vec<Id>,
}

impl<'a> Printer<'a> {
    /// How many matrices may stand one inside another. Deeper records are written on one line.
    const NESTING: usize = 40;

    pub fn new(graph: &'a Graph, roots: impl IntoIterator<Item = Id>) -> Self {
        Self { graph, tags: Tags::new(graph, roots), implied_sort: None, highlighted: Vec::new() }
    }

    /// Whether a node is met twice, and gets a tag.
    pub fn is_tagged(&self, id: Id) -> bool {
        self.tags.is_shared(id)
    }

    /// The value on one line.
    pub fn line(&mut self, root: Id) -> String {
        self.operand(root, 1200)
    }

    /// The value on one line, in parentheses if its operator's priority is above `priority`.
    pub fn operand(&mut self, root: Id, priority: u16) -> String {
        match self.root_items(root, priority, None).pop() {
            Some(Item::Text(text)) => text,
            _ => String::new(),
        }
    }

    /// The value with its records as matrices, over several lines.
    pub fn matrix(&mut self, root: Id) -> String {
        self.draw(root, Medium::Text).to_text()
    }

    /// `prefix` and then [`matrix`](Self::matrix), with their middles level.
    pub fn matrix_after(&mut self, prefix: &str, root: Id) -> String {
        let prefix = Drawing::text(Medium::Text, prefix, Role::Value);
        Drawing::row(vec![prefix, self.draw(root, Medium::Text)]).to_text()
    }

    pub fn svg(&mut self, root: Id) -> Svg {
        self.draw(root, Medium::Svg).to_svg()
    }

    /// The value as an `\avm` of the package `langsci-avm`.
    pub fn latex(&mut self, root: Id) -> String {
        latex::avm(&self.root_items(root, 1200, Some(latex::NESTING)))
    }

    /// Readies the printer for the features of a node that is labelled `category`.
    pub(crate) fn for_category(&mut self, category: &'a str) -> &mut Self {
        self.implied_sort = Some(category);
        self
    }

    pub(crate) fn draw(&mut self, root: Id, medium: Medium) -> Drawing {
        matrix::draw(&self.root_items(root, 699, Some(Self::NESTING)), medium)
    }

    fn root_items(&mut self, root: Id, priority: u16, nesting: Option<usize>) -> Vec<Item> {
        let mut items = self.items(root, priority, nesting);
        if let (Some(implied), Some(Item::Matrix { sort, .. })) = (self.implied_sort.take(), items.last_mut())
        {
            sort.take_if(|sort| sort == implied);
        }
        items
    }
}
