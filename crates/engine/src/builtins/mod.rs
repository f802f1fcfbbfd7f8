//! The predicates that are written in Rust, by topic.
//!
//! Each is a function inside `builtins!`, whose comment starts with its signature. That line is all that
//! declares it: its name and arity, its meta-arguments (`2:Goal`), its help, and whether it is ISO's.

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
            run: $name,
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

pub(crate) use self::terms::{arg, functor};

/// What nearly every built-in needs.
mod prelude {
    pub use cil_terms::{Atom, Cell, Copying, Functor, ListEnd, View};

    pub(crate) use crate::decode::{self, atomic_text, char_of, char_of_code, items_of, not_a, text_of};
    pub use crate::{Call, Error, Outcome, Result};
}

pub(crate) const TOPICS: &[(&str, &[crate::catalogue::Declaration])] = &[
    ("Control", control::BUILTINS),
    ("Solutions", solutions::BUILTINS),
    ("Types", types::BUILTINS),
    ("Terms", terms::BUILTINS),
    ("Errors and messages", blame::BUILTINS),
    ("Records", fields::BUILTINS),
    ("Records", merging::BUILTINS),
    ("Records", notations::BUILTINS),
    ("Delayed goals", delays::BUILTINS),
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
