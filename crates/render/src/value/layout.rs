//! A value between being spelled out and being drawn, for a page that folds and marks its parts.

use super::{Item, Printer, latex, matrix};
use crate::drawing::Medium;
use crate::{Id, Svg};

/// The items of one value, from left to right.
pub struct Layout(pub Vec<Item>);

impl Printer<'_> {
    /// The value spelled out in full, also the parts of it that were printed before.
    #[doc(hidden)]
    pub fn layout(&mut self, root: Id) -> Layout {
        self.tags.start_over();
        Layout(self.root_items(root, 699, Some(latex::NESTING)))
    }
}

impl Layout {
    pub fn svg(&self) -> Svg {
        matrix::draw(&self.0, Medium::Svg).to_svg()
    }

    pub fn latex(&self) -> String {
        latex::avm(&self.0)
    }
}
