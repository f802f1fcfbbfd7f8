//! The catalogue: every predicate that the system provides, with its help.
//!
//! A predicate is declared by one comment that starts with its signature, such as
//! `` `maplist(1:Goal, ?As)`: the goal holds of each item. `` That gives its name, its arity, its meta-arguments and
//! its help. For a built-in it is the comment of the Rust function, and in the library it is a line that starts with
//! `%!`. Nothing is defined in an engine until a program first calls it.

mod library;

use cil_terms::Functor;
use rustc_hash::FxHashMap;

use self::library::FILES;
pub use self::library::LibraryFile;
pub(crate) use self::library::MODULES;
use crate::database::{Definition, Meta};
use crate::{Engine, Native, PredicateId};

/// A predicate that the system provides.
pub struct Entry {
    pub name: &'static str,
    pub arity: usize,
    pub topic: &'static str,
    /// Such as `atom_length(+Atom, ?Length)`.
    pub signature: &'static str,
    /// Where the standard defines it, if it does. A program cannot define such a predicate anew.
    pub iso: Option<Iso>,
    /// What follows the signature, with the marks of a comment in it.
    description: &'static str,
    origin: Origin,
}

/// What ISO 13211-1 defines a predicate as, with the number of the clause that does so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Iso {
    /// A text with clauses for it has an error.
    Control(&'static str),
    /// A text with clauses for it gets a warning, and the clauses are left out.
    Predicate(&'static str),
}

/// A built-in as the macro `builtins!` lists it.
pub(crate) struct Declaration {
    pub comment: &'static str,
    pub iso: Option<Iso>,
    pub run: Native,
}

#[derive(Clone, Copy)]
enum Origin {
    Rust(Native),
    Library(&'static LibraryFile),
}

/// Some predicates, found by their names and arities.
pub struct Catalogue {
    entries: Vec<Entry>,
    by_name: FxHashMap<(&'static str, usize), usize>,
}

impl Catalogue {
    /// Some built-ins by their topics, and the library that comes with the engine.
    pub(crate) fn standard(topics: &[(&'static str, &[Declaration])]) -> Catalogue {
        let builtins = topics.iter().flat_map(|&(topic, declarations)| {
            declarations.iter().map(move |&Declaration { comment, iso, run }| {
                let entry = Entry::parse(topic, comment, Origin::Rust(run));
                Entry { iso, ..entry.expect("the comment of a built-in starts with its signature") }
            })
        });
        Catalogue::new(builtins.chain(entries_of(FILES)).collect())
    }

    fn new(entries: Vec<Entry>) -> Catalogue {
        let by_name = entries.iter().enumerate().map(|(at, entry)| ((entry.name, entry.arity), at)).collect();
        Catalogue { entries, by_name }
    }

    /// The predicates that some files of Prolog declare, for [`Engine::add_library`].
    pub fn of_library(files: &'static [LibraryFile]) -> Catalogue {
        Catalogue::new(entries_of(files).collect())
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    fn find(&self, name: &str, arity: usize) -> Option<&Entry> {
        let by_name: &FxHashMap<(&str, usize), usize> = &self.by_name;
        by_name.get(&(name, arity)).map(|&at| &self.entries[at])
    }
}

impl Engine {
    /// Makes more predicates part of this engine's system, with help like any other.
    pub fn add_library(&mut self, library: &'static Catalogue) {
        self.catalogues.push(library);
    }
}

/// The predicates of the modules that a program can import, each with `library(Name)` for its topic.
pub fn library_modules() -> Vec<Entry> {
    entries_of(MODULES).collect()
}

/// Every predicate that one engine provides.
pub(crate) fn entries(engine: &Engine) -> impl Iterator<Item = &'static Entry> + use<> {
    engine.catalogues.clone().into_iter().flat_map(Catalogue::entries)
}

pub(crate) fn find(engine: &Engine, functor: Functor) -> Option<&'static Entry> {
    let name = engine.store.name(functor.name());
    engine.catalogues.iter().find_map(|catalogue| catalogue.find(name, functor.arity()))
}

/// Gives an entry of the module `system` its definition, and tells whether there is one.
pub(crate) fn define(engine: &mut Engine, id: PredicateId) -> bool {
    match find(engine, engine.database[id].functor).map(|entry| entry.origin) {
        Some(Origin::Rust(run)) => define_in_system(engine, id, Definition::Native(run)),
        Some(Origin::Library(file)) => library::load_library(engine, file),
        None => {}
    }
    !matches!(engine.database[id].definition, Definition::Elsewhere)
}

pub(crate) fn define_in_system(engine: &mut Engine, id: PredicateId, definition: Definition) {
    engine.database[id].meta = find(engine, engine.database[id].functor).map_or(Vec::new(), Entry::meta);
    engine.database.set_definition(id, definition);
}

fn entries_of(files: &'static [LibraryFile]) -> impl Iterator<Item = Entry> {
    files.iter().flat_map(|file| {
        help_lines(file.text)
            .filter_map(move |comment| Entry::parse(file.topic, comment, Origin::Library(file)))
    })
}

/// The text after each `%!`, with the comment lines that go on from it.
fn help_lines(text: &'static str) -> impl Iterator<Item = &'static str> {
    text.match_indices('%')
        .filter_map(|(at, _)| text[at..].strip_prefix("%! `").map(|_| &text[at + 2..]))
        .map(|rest| {
            let ends = |&(at, _): &(usize, &str)| {
                !rest[at + 1..].starts_with('%') || rest[at + 1..].starts_with("%! `")
            };
            &rest[..rest.match_indices('\n').find(ends).map_or(rest.len(), |(at, _)| at)]
        })
}

impl Entry {
    fn parse(topic: &'static str, comment: &'static str, origin: Origin) -> Option<Entry> {
        let (signature, description) = comment.strip_prefix(" `")?.split_once("`:")?;
        let name = match signature.strip_prefix('\'') {
            Some(quoted) => quoted.split('\'').next()?,
            None => signature.split('(').next()?,
        };
        let entry = Entry { name, arity: 0, topic, signature, iso: None, description, origin };
        Some(Entry { arity: entry.parameters().count(), ..entry })
    }

    /// The arguments as the signature writes them, such as `+Atom`.
    pub fn parameters(&self) -> impl Iterator<Item = &'static str> + use<> {
        let list = self.signature[self.name.len()..].split_once('(').map(|(_, list)| list);
        list.into_iter().flat_map(|list| list.split(','))
    }

    /// What it does, on one line.
    pub fn help(&self) -> String {
        let lines = self.description.lines().map(|line| line.trim_start_matches(['%', '!']).trim());
        let help = lines.collect::<Vec<_>>().join(" ");
        match self.iso {
            Some(Iso::Control(clause) | Iso::Predicate(clause)) => format!("{help} ISO {clause}."),
            None => help,
        }
    }

    /// Whether the standard defines it, so that a program may not.
    pub fn is_reserved(&self) -> bool {
        self.iso.is_some()
    }

    /// Whether it is CIL's, so that a program in plain Prolog has to ask for it.
    pub fn is_of_cil(&self) -> bool {
        matches!(self.topic, "Records" | "Constraints" | "CIL 1985")
            && !matches!(self.name, "delete" | "same_term")
            && !self.name.starts_with('$')
    }

    /// The positions of the arguments that depend on the caller's module.
    pub(crate) fn meta(&self) -> Vec<(usize, Meta)> {
        let meta = |parameter: &str| Meta::parse(parameter.split_once(':')?.0.trim());
        self.parameters().enumerate().filter_map(|(at, parameter)| Some((at, meta(parameter)?))).collect()
    }
}

#[cfg(test)]
mod tests {
    use cil_terms::Atom;

    use super::*;

    #[test]
    fn every_entry_is_declared_once_and_defined() {
        for comment in FILES.iter().chain(MODULES).flat_map(|file| help_lines(file.text)) {
            assert!(
                Entry::parse("", comment, Origin::Library(&FILES[0])).is_some(),
                "no signature in{comment}"
            );
        }
        let mut engine = Engine::new();
        let standard = engine.catalogues[0];
        for (at, entry) in standard.entries.iter().enumerate() {
            assert_eq!(
                standard.by_name[&(entry.name, entry.arity)],
                at,
                "{} is declared twice",
                entry.signature
            );
            let functor = Functor::new(engine.store.atom(entry.name), entry.arity);
            let id = engine.predicate_in(Atom::USER, functor);
            assert!(engine.resolve(id).is_some(), "{} has no definition", entry.signature);
        }
    }

    #[test]
    fn words_of_help_protect_nothing() {
        let entry = Entry::parse("", " `mine(+X)`: unlike ISO 8.16.1.", Origin::Library(&FILES[0])).unwrap();
        assert!(!entry.is_reserved());
        assert_eq!(
            Engine::new().catalogues[0].find("atom_length", 2).unwrap().iso,
            Some(Iso::Predicate("8.16.1"))
        );
    }
}
