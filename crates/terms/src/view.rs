//! A view of the outermost layer of a term, so that Rust code can `match` on it without knowing about tags.

use crate::{Atom, Cell, Compound, Store, Tag};

/// The outermost layer of a term.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum View {
    /// An unbound variable, with or without attributes.
    Var(Cell),
    Atom(Atom),
    Int(i64),
    /// An integer beyond 61 bits; [`Store::big_value`] reads it.
    Big(Cell),
    Float(f64),
    /// A structure or a list cell.
    Compound(Compound),
    /// The one cell that stands for this record and all that have merged with it.
    Record(Cell),
}

impl Store {
    #[inline(always)]
    pub fn view(&self, term: Cell) -> View {
        let term = self.deref(term);
        match term.tag() {
            Tag::Var | Tag::Attributed => View::Var(term),
            Tag::Struct | Tag::List => View::Compound(self.parts(term)),
            Tag::Record => View::Record(self.representative(term)),
            Tag::Symbol => View::Atom(Atom::from_number(term.number())),
            Tag::Boxed => self.as_float(term).map_or(View::Big(term), View::Float),
            Tag::Int => View::Int(term.bits() as i64 >> 3),
        }
    }
}
