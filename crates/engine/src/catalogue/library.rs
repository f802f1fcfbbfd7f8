//! The library that is written in Prolog. A file is read when one of its predicates is first needed.
//!
//! All files load into the module `system`. A predicate with a `%!` line is visible everywhere; the others
//! are helpers of their own file. Reading runs no goal, so a file has plain clauses and `:- dynamic` only.
//! Inside a meta-argument, a further meta-argument is taken as the user's: `forall(p, retract(q))` needs a helper.

use cil_syntax::{Dialect, Reader, Syntax, Tree};
use cil_terms::{Atom, Cell};

use super::define_in_system;
use crate::database::{Definition, End, SourcePosition};
use crate::decode::items_of;
use crate::read::{Mode, Quotes, build};
use crate::{Engine, Result, decode};

/// A file of Prolog that is built into the program.
pub struct LibraryFile {
    pub topic: &'static str,
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! library {
    ($topic:literal, $name:literal) => {
        LibraryFile { topic: $topic, name: $name, text: include_str!(concat!("../../library/", $name)) }
    };
}

pub static FILES: &[LibraryFile] = &[
    library!("Lists", "lists.pl"),
    library!("Lists", "apply.pl"),
    library!("Lists", "pairs.pl"),
    library!("Sets and maps", "ordsets.pl"),
    library!("Sets and maps", "assoc.pl"),
    library!("Solutions", "aggregate.pl"),
    library!("Control", "control.pl"),
    library!("Control", "yall.pl"),
    library!("Errors and messages", "errors.pl"),
    library!("Terms", "terms.pl"),
    library!("Grammar rules", "grammar_rules.pl"),
    library!("Records", "records.pl"),
    library!("Records", "notations.pl"),
    library!("Delayed goals", "delays.pl"),
    library!("Delayed goals", "residuals.pl"),
    library!("Constraints", "constraints.pl"),
    library!("Constraints", "domains.pl"),
    library!("Constraints", "deciding.pl"),
    library!("Coinduction", "coinduction.pl"),
    library!("CIL 1985", "indeterminates.pl"),
    library!("Text", "strings.pl"),
    library!("Arithmetic", "random.pl"),
    library!("The database", "recorded.pl"),
    library!("The database", "listing.pl"),
    library!("Loading and modules", "expand.pl"),
    library!("Loading and modules", "loading.pl"),
    library!("Inheritance Grammar", "ig.pl"),
    library!("The system", "files.pl"),
    library!("Other Prologs' names", "edinburgh.pl"),
    library!("Other Prologs' names", "quintus.pl"),
];

/// The modules that a program must import, because their names are too common to be visible everywhere.
pub static MODULES: &[LibraryFile] = &[
    library!("library(clpfd)", "clpfd.pl"),
    library!("library(clpfd/sets)", "clpfd/sets.pl"),
    library!("library(dcg/basics)", "dcg/basics.pl"),
    library!("library(heaps)", "heaps.pl"),
    library!("library(plunit)", "plunit.pl"),
    library!("library(situations)", "situations.cil"),
    library!("library(ugraphs)", "ugraphs.pl"),
];

pub(crate) fn load_library(engine: &mut Engine, file: &LibraryFile) {
    let syntax = Syntax::new(Dialect::of_path(file.name).unwrap_or_default());
    let (mut reader, mut tree) = (Reader::new(file.text), Tree::new());
    // The library is there however little memory is left.
    let limit = std::mem::replace(&mut engine.limits.memory, usize::MAX);
    let faulty =
        |offset: usize| format!("a fault in {} at line {}", file.name, file.text[..offset].lines().count());
    while reader
        .read(&syntax, &mut tree)
        .unwrap_or_else(|error| panic!("{}: {error}", faulty(reader.position())))
    {
        let is_added = engine.tentatively(|engine| {
            let built = build(&mut engine.store, &tree, Quotes::Codes, Mode::Data);
            built.is_ok_and(|built| add_to_library(engine, built.term).is_ok())
        });
        assert!(is_added, "{}", faulty(reader.position()));
    }
    engine.limits.memory = limit;
}

fn add_to_library(engine: &mut Engine, term: Cell) -> Result<()> {
    let Some([directive]) = engine.store.matches(term, Atom::NECK) else {
        let (id, clause) = engine.prepare_clause(Atom::SYSTEM, term)?;
        if !engine.database[id].has_clauses() {
            define_in_system(engine, id, Definition::Static);
        }
        return engine.add_clause(id, clause, End::Last, SourcePosition::NOWHERE).map(drop);
    };
    let dynamic = engine.store.atom("dynamic");
    let [indicators] = engine.store.matches(directive, dynamic).unwrap_or([directive]);
    for (module, indicator) in items_of(&engine.store, Atom::SYSTEM, indicators)? {
        let (module, functor) = decode::indicator(&engine.store, module, indicator)?;
        let id = engine.predicate_in(module, functor);
        define_in_system(engine, id, Definition::Dynamic);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use rustc_hash::FxHashMap;

    use super::*;

    #[test]
    fn no_two_files_define_one_predicate() {
        let mut owners = FxHashMap::default();
        for file in FILES {
            let mut engine = Engine::new();
            load_library(&mut engine, file);
            for (_, predicate) in
                engine.database.predicates().filter(|(_, predicate)| predicate.has_clauses())
            {
                let (name, arity) = (engine.store.name(predicate.functor.name()), predicate.functor.arity());
                let declared = engine.catalogued(predicate.functor).map(|entry| entry.signature);
                assert!(
                    declared.is_none_or(|line| file.text.contains(line)),
                    "{} redefines {name}/{arity}",
                    file.name
                );
                let earlier = owners.insert((name.to_owned(), arity), file.name);
                assert_eq!(earlier, None, "{} defines {name}/{arity} again", file.name);
            }
        }
    }
}
