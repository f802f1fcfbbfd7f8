//! The predicates that are written in Rust, a file for each topic.
//!
//! Each is a function inside `builtins!`, and sees the engine only as a [`Call`](crate::Call). Its comment starts
//! with its signature, which declares its name, its arity and its meta-arguments (`2:Goal` lacks two arguments),
//! and goes on with its help. `#[iso(Predicate, "8.16.1")]` names the clause of the standard that defines it, and
//! keeps programs from defining it anew.

/// Defines built-ins, and lists them as `BUILTINS` for [`TOPICS`].
macro_rules! builtins {
    ($(
        $(#[doc = $doc:literal])+
        $(#[iso($kind:ident, $clause:literal)])?
        $visibility:vis fn $name:ident($call:tt: &mut Call) -> Outcome $body:block
    )*) => {
        pub(crate) const BUILTINS: &[crate::catalogue::Declaration] = &[$(crate::catalogue::Declaration {
            comment: concat!($($doc),+),
            iso: [$(crate::Iso::$kind($clause))?].first().copied(),
            run: crate::call::native($name),
        }),*];
        $($(#[doc = $doc])+ $visibility fn $name($call: &mut Call) -> Outcome $body)*
    };
}

mod arithmetic;
mod atoms;
mod attributes;
mod blame;
mod clauses;
mod coinduction;
mod control;
mod declarations;
mod delays;
mod domains;
mod equality;
mod fields;
mod files;
mod flags;
mod globals;
mod help;
mod ig;
mod indeterminates;
mod io;
mod loading;
mod merging;
mod notations;
mod operators;
mod order;
mod predicates;
mod references;
mod solutions;
mod sorting;
mod sorts;
mod system;
mod tables;
mod terms;
mod text;
mod tracer;
mod types;

use std::sync::LazyLock;

pub(crate) use self::terms::{arg, functor};
use crate::catalogue::{Catalogue, Declaration, Entry};

/// What nearly every built-in needs.
mod prelude {
    pub use cil_terms::{Atom, Cell, Copying, Functor, ListEnd, View};

    pub(crate) use crate::decode::{self, atomic_text, char_of, char_of_code, items_of, not_a, text_of};
    pub use crate::{Call, Error, Outcome, Result};
}

/// The built-ins and the library, which every engine starts with.
pub(crate) static STANDARD: LazyLock<Catalogue> = LazyLock::new(|| Catalogue::standard(TOPICS));

/// Every predicate that each engine provides. Those whose names start with `$` are the system's own helpers.
pub fn catalogue() -> &'static [Entry] {
    STANDARD.entries()
}

const TOPICS: &[(&str, &[Declaration])] = &[
    ("Control", control::BUILTINS),
    ("Solutions", solutions::BUILTINS),
    ("Types", types::BUILTINS),
    ("Terms", terms::BUILTINS),
    ("Errors and messages", blame::BUILTINS),
    ("Records", fields::BUILTINS),
    ("Records", merging::BUILTINS),
    ("Records", notations::BUILTINS),
    ("Delayed goals", delays::BUILTINS),
    ("Delayed goals", equality::BUILTINS),
    ("Constraints", domains::BUILTINS),
    ("Attributed variables", attributes::BUILTINS),
    ("Coinduction", coinduction::BUILTINS),
    ("CIL 1985", indeterminates::BUILTINS),
    ("Order", order::BUILTINS),
    ("Arithmetic", arithmetic::BUILTINS),
    ("Text", atoms::BUILTINS),
    ("Text", text::BUILTINS),
    ("The database", clauses::BUILTINS),
    ("The database", references::BUILTINS),
    ("The database", declarations::BUILTINS),
    ("The database", predicates::BUILTINS),
    ("Sorts", sorts::BUILTINS),
    ("Inheritance Grammar", ig::BUILTINS),
    ("Tabling", tables::BUILTINS),
    ("Global variables", globals::BUILTINS),
    ("Loading and modules", loading::BUILTINS),
    ("Streams", io::streams::BUILTINS),
    ("Streams", io::properties::BUILTINS),
    ("Characters and bytes", io::characters::BUILTINS),
    ("Reading and writing", io::reading::BUILTINS),
    ("Reading and writing", io::writing::BUILTINS),
    ("Reading and writing", io::format::BUILTINS),
    ("Reading and writing", operators::BUILTINS),
    ("Flags", flags::BUILTINS),
    ("Debugging", tracer::BUILTINS),
    ("The system", system::BUILTINS),
    ("The system", files::BUILTINS),
    ("The system", help::BUILTINS),
];
