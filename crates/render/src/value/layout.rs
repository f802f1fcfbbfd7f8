//! A value that has been turned into [`Item`]s but not yet drawn.
//!
//! The workbench sends this form to its page, which folds and marks parts of it, and sends it back to be
//! exported.

use super::{Item, Printer, latex, matrix};
use crate::drawing::Medium;
use crate::{Id, Svg};

/// The items of one value, from left to right.
pub struct Layout(pub Vec<Item>);

impl Printer<'_> {
    #[doc(hidden)]
    pub fn layout(&mut self, root: Id) -> Layout {
        Layout(self.root_items(root, 699, Some(latex::NESTING)))
    }

    /// Has [`layout`](Self::layout) put each occurrence of a node between two [`Item::Highlight`]s.
    #[doc(hidden)]
    pub fn highlight(&mut self, id: Id) {
        self.highlighted.push(id);
    }

    /// Has what was printed before be spelled out again, under the same tags.
    pub(crate) fn spell_out_again(&mut self) -> &mut Self {
        self.tags.start_over();
        self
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
