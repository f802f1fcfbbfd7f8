//! Writes typed feature structures in TDL, such as `noun & [ CASE #1 & nom, SPR < det . #2 > ]`.
//!
//! A node of which only the type is shown is that type's name, in a matrix too.

use super::write::{ARGUMENT, Step, Writer};
use crate::{Id, escape};

impl Writer<'_, '_> {
    /// Writes a structure, unless it is to be a matrix.
    pub fn tdl_structure(&mut self, sort: Option<&str>, fields: &[(Id, Id)]) -> bool {
        if fields.is_empty() {
            self.text(&escape::visible(sort.unwrap_or("[ ]")));
            return true;
        } else if self.nesting.is_some_and(|nesting| nesting > 0) {
            return false;
        }
        self.text(&sort.map_or("[ ".to_owned(), |sort| format!("{} & [ ", escape::visible(sort))));
        self.steps.push(Step::Text(" ]"));
        for (position, &(label, value)) in fields.iter().enumerate().rev() {
            self.steps.extend([Step::Value(value, ARGUMENT), Step::Text(" "), Step::Value(label, 0)]);
            self.steps.extend((position > 0).then_some(Step::Comma));
        }
        true
    }

    pub fn tdl_string(&mut self, text: &str) {
        let escaped = text.replace('\\', r"\\").replace('"', "\\\"");
        self.text(&format!("\"{}\"", escape::visible(&escaped)));
    }
}
