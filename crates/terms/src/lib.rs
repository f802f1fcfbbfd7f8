//! Terms and open records, and all that is done to them without a program: unifying, comparing, copying
//! and collecting.
//!
//! A [`Store`] owns a heap of 8-byte [`Cell`]s, the trail that undoes changes to it, and the tables of
//! atoms, shapes and sorts. A cell means something only in its own store, or in a clone of it.
//!
//! ```
//! use cil_terms::{Cell, Sort, Store, View};
//!
//! let mut store = Store::new();
//! let (number, person) = (store.atom("number").into(), store.atom("person").into());
//! let plural = store.atom("plural").into();
//! let a = store.record(Sort::TOP, &mut [(number, plural)]).unwrap();
//! let b = store.record(Sort::TOP, &mut [(person, Cell::int(3))]).unwrap();
//!
//! let mark = store.mark();
//! assert!(store.unify(a, b));
//! assert_eq!(store.field(a, person).map(|value| store.view(value)), Some(View::Int(3)));
//! store.undo(mark);
//! assert_eq!(store.field(a, person), None);
//! ```

mod atoms;
mod attributes;
mod big_integers;
mod cell;
mod clash;
mod collect;
mod compare;
mod compounds;
mod copy;
mod cycles;
mod internals;
mod numbers;
mod records;
mod sorts;
mod store;
mod subsume;
pub mod typed;
mod unify;
mod values;
mod view;
mod walk;

pub use atoms::Atom;
pub use cell::{Cell, Functor, Tag};
pub use clash::{Clash, Step};
pub use collect::{Collector, Live, Relocation};
pub use compounds::{Compound, ListEnd};
pub use copy::{Copying, Template};
pub use internals::Internals;
pub use records::{Header, Join, Label, NotALabel, Shape};
pub use sorts::{BadStatement, DiagramSort, Sort, Sorts, TooManySorts};
pub use store::{Change, Mark, Store};
pub use subsume::Subsumption;
pub use values::Values;
pub use view::View;
