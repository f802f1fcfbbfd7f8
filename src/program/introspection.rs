//! What a program can tell about itself: the names that it knows, the lattice of its sorts, and, under its
//! own operators, where a query that is being typed ends.

use cil_syntax::{Reader, Tree};
use cil_terms::Sort;

use super::Program;
use crate::{Diagnostic, Lattice, LatticeSort, Result};

/// The names that a program knows, each list in order and without repeats.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Names {
    /// Of its own predicates and the built-in ones.
    pub predicates: Vec<String>,
    /// Of the fields of its records.
    pub labels: Vec<String>,
    /// Of its sorts, which in Inheritance Grammar are all its symbols.
    pub sorts: Vec<String>,
}

impl Program {
    /// The names to complete a word from.
    pub fn names(&self) -> Names {
        fn ordered<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
            names.collect::<std::collections::BTreeSet<_>>().into_iter().map(str::to_owned).collect()
        }
        let store = &self.engine.store;
        let labels = store.known_labels().filter_map(|label| label.as_constant()?.as_atom());
        Names {
            predicates: ordered(self.engine.visible_predicates().into_iter().map(|predicate| predicate.0)),
            labels: ordered(labels.map(|label| store.name(label))),
            sorts: ordered(
                store.sorts.all().filter(|&sort| sort != Sort::TOP).map(|sort| store.sorts.name(sort)),
            ),
        }
    }

    /// The completed lattice of the program's sorts, or the part of it `around` one of them.
    pub fn lattice(&mut self, around: Option<&str>) -> Result<Lattice> {
        let sorts = &mut self.engine.store.sorts;
        let diagram = match around {
            None => sorts.diagram().map_err(|fault| {
                Diagnostic::error(fault.to_string()).with_help("ask for the part around one sort")
            })?,
            Some(name) => {
                let centre = if name.contains('&') { Some(sorts.named(name)) } else { sorts.find(name) };
                let centre = centre
                    .filter(|&sort| sort == Sort::TOP || !sorts.is_unrelated(sort))
                    .ok_or_else(|| {
                        let near = cil_syntax::nearest(name, sorts.stated().map(|sort| sorts.name(sort)));
                        Diagnostic::error(format!("no statement names the sort {name}"))
                            .with_suggestions(&near)
                    })?;
                sorts.neighbourhood(centre)
            }
        };
        let entry = |entry: cil_terms::DiagramSort| LatticeSort {
            name: sorts.name(entry.sort).to_owned(),
            is_added: entry.is_added,
            parents: entry.parents,
            hidden: entry.hidden,
        };
        Ok(Lattice { sorts: diagram.into_iter().map(entry).collect() })
    }

    /// The offset just past the full stop that ends the first clause or query of `text`, if one does.
    pub fn clause_end(&self, text: &str) -> Option<usize> {
        cil_syntax::clause_end(text, self.engine.syntax())
    }

    /// Whether `text` holds nothing but spaces and whole comments.
    pub fn is_blank(&self, text: &str) -> bool {
        matches!(Reader::new(text).read(self.engine.syntax(), &mut Tree::new()), Ok(false))
    }
}
