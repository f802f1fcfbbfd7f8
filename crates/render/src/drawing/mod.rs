//! A picture that has been laid out but not yet written in any format.
//!
//! A [`Drawing`] is a list of marks, such as text, lines and brackets, each at a position. Matrices, trees
//! and lattices are laid out by placing small drawings in larger ones. The same layout code serves a terminal
//! and a page, because the [`Medium`] supplies the unit. `text`, `svg` and `tikz` write the result.

mod svg;
mod text;
mod tikz;

use unicode_width::UnicodeWidthStr;

use crate::escape;
pub use svg::Svg;
pub(crate) use text::OutlineLines;

/// Where a drawing goes, which decides its unit: a terminal's cell or a pixel.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Medium {
    Text,
    Svg,
}

impl Medium {
    /// The length that suits this medium.
    pub fn pick(self, cells: usize, pixels: usize) -> usize {
        if self == Medium::Text { cells } else { pixels }
    }

    pub fn line_height(self) -> usize {
        self.pick(1, 20)
    }

    fn width(self, text: &str, role: Role) -> usize {
        match self {
            Medium::Text => text.width(),
            Medium::Svg => svg::text_width(text, role),
        }
    }
}

/// What a piece of text is, which decides its style in a picture.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Value,
    Label,
    Sort,
    Category,
    Word,
}

pub(crate) enum Shape {
    Text {
        text: String,
        role: Role,
        width: usize,
    },
    /// A coreference tag in a picture.
    Tag {
        number: usize,
        width: usize,
    },
    /// The two brackets of a matrix.
    Brackets {
        width: usize,
        height: usize,
    },
    /// A line to a point so far to the right and down. Only pictures have these and the rest.
    Line {
        right: isize,
        down: usize,
    },
    /// The outline of a sort, dashed if the sort is computed.
    Frame {
        width: usize,
        height: usize,
        dashed: bool,
    },
    /// Starts a group of marks that a page can find by `data-{key}="{value}"`.
    Begin {
        key: &'static str,
        value: String,
    },
    End,
}

/// A shape whose top left corner is at `x`, `y`.
pub(crate) struct Mark {
    pub x: usize,
    pub y: usize,
    pub shape: Shape,
}

/// Marks in a box of a known size, which can be placed in a larger drawing.
#[derive(Default)]
pub(crate) struct Drawing {
    pub width: usize,
    pub height: usize,
    pub marks: Vec<Mark>,
}

impl Drawing {
    pub fn text(medium: Medium, text: &str, role: Role) -> Self {
        let text = escape::visible(text).into_owned();
        let width = medium.width(&text, role);
        Self::of(Shape::Text { text, role, width }, width, medium.line_height())
    }

    /// A number in a box, for a picture.
    pub fn tag(number: usize) -> Self {
        let width = Medium::Svg.width(&number.to_string(), Role::Value) + 10;
        Self::of(Shape::Tag { number, width }, width + 2, Medium::Svg.line_height())
    }

    fn of(shape: Shape, width: usize, height: usize) -> Self {
        Self { width, height, marks: vec![Mark { x: 0, y: 0, shape }] }
    }

    /// Adds a mark that takes no room of its own.
    pub fn mark(&mut self, x: usize, y: usize, shape: Shape) {
        self.marks.push(Mark { x, y, shape });
    }

    /// Puts `part` at `x`, `y`, and grows to hold it.
    pub fn place(&mut self, x: usize, y: usize, part: Drawing) {
        self.width = self.width.max(x + part.width);
        self.height = self.height.max(y + part.height);
        let moved = |mark: Mark| Mark { x: mark.x + x, y: mark.y + y, ..mark };
        self.marks.extend(part.marks.into_iter().map(moved));
    }

    /// Places `part` as a group that a page can find.
    pub fn place_group(&mut self, x: usize, y: usize, part: Drawing, key: &'static str, value: String) {
        self.mark(x, y, Shape::Begin { key, value });
        self.place(x, y, part);
        self.mark(x, y, Shape::End);
    }

    /// Parts side by side, with their middles level.
    pub fn row(parts: Vec<Drawing>) -> Self {
        let height = parts.iter().map(|part| part.height).max().unwrap_or(0);
        let mut row = Self::default();
        for part in parts {
            row.place(row.width, (height - part.height) / 2, part);
        }
        row
    }
}
