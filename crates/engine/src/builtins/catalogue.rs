//! Every predicate that the system provides, in Rust or in the library, as its line of help declares it.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::TOPICS;
use super::prelude::*;
use crate::database::{Definition, Meta};
use crate::load::library::{FILES, File, MODULES};
use crate::{Native, PredicateId};

/// A predicate that the system provides.
pub struct Entry {
    pub name: &'static str,
    pub arity: usize,
    pub topic: &'static str,
    /// Such as `atom_length(+Atom, ?Length)`.
    pub signature: &'static str,
    /// What follows the signature, with the marks of a comment in it.
    description: &'static str,
    origin: Origin,
}

#[derive(Clone, Copy)]
enum Origin {
    Native(Native),
    /// The file's place in [`FILES`].
    Library(usize),
}

struct Catalogue {
    entries: Vec<Entry>,
    places: FxHashMap<(&'static str, usize), usize>,
}

static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| {
    let natives = TOPICS.iter().flat_map(|&(topic, builtins)| {
        builtins.iter().filter_map(move |&(comment, run)| Entry::parse(topic, comment, Origin::Native(run)))
    });
    let entries: Vec<Entry> = natives.chain(entries_of(FILES)).collect();
    let places =
        entries.iter().enumerate().map(|(place, entry)| ((entry.name, entry.arity), place)).collect();
    Catalogue { entries, places }
});

/// Every predicate that the system provides. Those whose names start with `$` are its own helpers.
pub fn catalogue() -> &'static [Entry] {
    &CATALOGUE.entries
}

/// The predicates of the modules that a program can import, each with `library(Name)` for its topic.
pub fn library_modules() -> Vec<Entry> {
    entries_of(MODULES).collect()
}

fn entries_of(files: &'static [File]) -> impl Iterator<Item = Entry> {
    files.iter().enumerate().flat_map(|(place, file)| {
        help_lines(file.text)
            .filter_map(move |comment| Entry::parse(file.topic, comment, Origin::Library(place)))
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
        let entry = Entry { name, arity: 0, topic, signature, description, origin };
        Some(Entry { arity: entry.parameters().count(), ..entry })
    }

    fn parameters(&self) -> impl Iterator<Item = &'static str> + use<> {
        let list = self.signature[self.name.len()..].split_once('(').map(|(_, list)| list);
        list.into_iter().flat_map(|list| list.split(','))
    }

    /// What it does, on one line.
    pub fn help(&self) -> String {
        let lines = self.description.lines().map(|line| line.trim_start_matches(['%', '!']).trim());
        lines.collect::<Vec<_>>().join(" ")
    }

    /// Whether the standard defines it, so that a program may not.
    pub fn is_reserved(&self) -> bool {
        self.is_control() || self.description.contains("ISO 8.")
    }

    /// Whether it is one of the standard's control constructs.
    pub(crate) fn is_control(&self) -> bool {
        self.description.contains("ISO 7.")
    }

    /// Whether it is CIL's, so that a program in plain Prolog has to ask for it.
    pub fn is_of_cil(&self) -> bool {
        matches!(self.topic, "Records" | "Constraints" | "CIL 1985")
            && !matches!(self.name, "delete" | "same_term")
            && !self.name.starts_with('$')
    }

    pub(crate) fn meta(&self) -> Vec<(usize, Meta)> {
        let meta = |parameter: &str| Meta::parse(parameter.split_once(':')?.0.trim());
        self.parameters().enumerate().filter_map(|(at, parameter)| Some((at, meta(parameter)?))).collect()
    }
}

impl Call {
    pub(crate) fn catalogued(&self, functor: Functor) -> Option<&'static Entry> {
        let place = CATALOGUE.places.get(&(self.store.name(functor.name()), functor.arity()))?;
        Some(&CATALOGUE.entries[*place])
    }

    /// Gives an entry of the module `system` its definition, and tells whether there is one.
    pub(crate) fn define_from_catalogue(&mut self, id: PredicateId) -> bool {
        match self.catalogued(self.database[id].functor).map(|entry| entry.origin) {
            Some(Origin::Native(run)) => self.define_in_system(id, Definition::Native(run)),
            Some(Origin::Library(file)) => self.load_library(file),
            None => {}
        }
        !matches!(self.database[id].definition, Definition::Elsewhere)
    }

    pub(crate) fn define_in_system(&mut self, id: PredicateId, definition: Definition) {
        self.database[id].meta = self.catalogued(self.database[id].functor).map_or(Vec::new(), Entry::meta);
        self.set_definition(id, definition);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_entry_is_declared_once_and_defined() {
        let comments = TOPICS.iter().flat_map(|topic| topic.1).map(|builtin| builtin.0);
        for comment in comments.chain(FILES.iter().flat_map(|file| help_lines(file.text))) {
            assert!(Entry::parse("", comment, Origin::Library(0)).is_some(), "no signature in{comment}");
        }
        let mut engine = Call::new();
        for (place, entry) in catalogue().iter().enumerate() {
            assert_eq!(
                CATALOGUE.places[&(entry.name, entry.arity)],
                place,
                "{} is declared twice",
                entry.signature
            );
            let functor = Functor::new(engine.store.atom(entry.name), entry.arity);
            let id = engine.predicate_in(Atom::USER, functor);
            assert!(engine.resolve(id).is_some(), "{} has no definition", entry.signature);
        }
    }
}
