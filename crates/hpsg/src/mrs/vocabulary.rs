//! Which names in an MRS are more general than which: `i` than `x`, `tensed` than `past`, `_in_p` than `_in_p_loc`.
//!
//! A grammar's SEM-I says so. Without one, the names are taken as those of the grammar's own types.

use cil_terms::Sort;
use cil_terms::typed::{Cursor, TypeSystem};

use super::extract::usual_kind;
use super::given::plain_predicate;
use super::{Interface, Name, Semantics};
use crate::tdl::lowercase;
use crate::types::{Strings, Types};

#[derive(Clone, Copy)]
pub struct Vocabulary<'a> {
    pub types: &'a Types,
    pub semantics: &'a Semantics,
}

impl<'a> Vocabulary<'a> {
    /// Nothing, if the grammar has no MRS.
    pub fn of(semantics: Option<&'a Semantics>, types: &'a Types) -> Option<Self> {
        semantics.map(|semantics| Vocabulary { types, semantics })
    }

    /// Whether a type allows any string as a predicate, and so says nothing.
    pub fn is_blank(self, predicate: Sort) -> bool {
        let declared =
            self.semantics.relation_features[0].and_then(|feature| self.types.declared_value(feature));
        declared
            .into_iter()
            .chain([Sort::from_number(self.types.string_type)])
            .any(|any| self.types.is_below(any, predicate))
    }

    /// The letter that a variable of the grammar has in an MRS.
    pub fn kind_of(self, variable: Cursor) -> String {
        let name = |sort: Sort| Name {
            text: if self.types.is_string(sort) { "" } else { self.types.names.get(sort.number()) },
            is_string: false,
        };
        match &self.semantics.vpm {
            _ if self.types.is_string(variable.sort()) => String::new(),
            Some(vpm) => vpm.apply(variable, self.types, name).kind.to_owned(),
            None => usual_kind(variable.sort(), self.types).to_owned(),
        }
    }

    /// The plain predicate that one of the grammar's types or strings is.
    pub fn predicate(self, sort: Sort) -> String {
        let strings = Strings::default();
        plain_predicate(strings.text(self.types, sort).unwrap_or_else(|| self.types.names.get(sort.number())))
    }

    /// The types and strings by which the grammar may know a plain predicate.
    pub fn sorts(self, predicate: &str) -> impl Iterator<Item = Sort> + use<'a> {
        let (types, long) = (self.types, format!("{predicate}_rel"));
        let string =
            |name| types.strings.find(name).map(|number| Sort::from_number(types.type_count() + number));
        [types.sort_named(&long), string(&long), types.sort_named(predicate), string(predicate)]
            .into_iter()
            .flatten()
    }

    pub fn predicate_subsumes(self, general: &str, specific: &str) -> bool {
        match &self.semantics.interface {
            Some(interface) => interface.predicates.subsumes(general, specific),
            None if general == specific => true,
            None => {
                self.sorts(general).any(|high| self.sorts(specific).any(|low| self.types.is_below(low, high)))
            }
        }
    }

    /// Whether some predicate is at least as specific as both.
    pub fn predicates_meet(self, first: &str, second: &str) -> bool {
        let Some(Interface { predicates, .. }) = &self.semantics.interface else {
            let meets = |a: Sort| self.sorts(second).any(|b| a == b || self.types.meet(a, b).is_some());
            return first == second || self.sorts(first).any(meets);
        };
        predicates.subsumes(first, second)
            || predicates.subsumes(second, first)
            || predicates.below(second).into_iter().any(|low| predicates.subsumes(first, low))
    }

    /// The predicates that are more specific than this one. Without a SEM-I they are among the grammar's `used` types.
    pub fn predicates_below(self, predicate: &str, used: &[u32]) -> Vec<String> {
        if let Some(interface) = &self.semantics.interface {
            return interface.predicates.below(predicate).into_iter().map(str::to_owned).collect();
        }
        let mut below = Vec::new();
        for high in self.sorts(predicate).filter(|&high| !self.types.is_string(high)) {
            let lower = used.iter().map(|&low| Sort::from_number(low)).filter(|&low| low != high);
            below.extend(lower.filter(|&low| self.types.is_below(low, high)).map(|low| self.predicate(low)));
        }
        below
    }

    pub fn kind_subsumes(self, general: &str, specific: &str) -> bool {
        matches!((general, specific), ("u", _) | ("i", "e" | "x") | ("p", "h" | "x"))
            || self.value_subsumes(general, specific)
    }

    /// The type that a value in an MRS names.
    pub fn value_sort(self, value: &str) -> Option<Sort> {
        self.types.sort_named(value).or_else(|| self.semantics.bound_names.sort(value))
    }

    /// For the values of properties, by the grammar's types alone.
    pub fn type_subsumes(self, general: &str, specific: &str) -> bool {
        let (general, specific) = (lowercase(general), lowercase(specific));
        let sorts = || self.value_sort(&general).zip(self.value_sort(&specific));
        general == specific || sorts().is_some_and(|(high, low)| self.types.is_below(low, high))
    }

    pub fn value_subsumes(self, general: &str, specific: &str) -> bool {
        match &self.semantics.interface {
            Some(interface) => interface.values.subsumes(&lowercase(general), &lowercase(specific)),
            None => self.type_subsumes(general, specific),
        }
    }

    /// For the relations of constraints, such as `qeq` and `topic`.
    pub fn are_compatible(self, first: &str, second: &str) -> bool {
        let sorts = || self.value_sort(first).zip(self.value_sort(second));
        first == second || sorts().is_some_and(|(a, b)| self.types.meet(a, b).is_some())
    }
}
