//! Variables that can take only some values, such as a case that is `nom` or `acc`.
//!
//! The values are listed in an attribute of the variable. In a running program the constraint solver looks after
//! them. What is here serves those who unify with no program running, and still must intersect two lists: the
//! search for a clash, and the building of a parse tree.

use rustc_hash::FxHashSet;

use crate::{Atom, Cell, Store, Tag};

/// The atoms and small integers that a variable may be, or those that it may not be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Values {
    pub constants: Vec<Cell>,
    /// Whether the variable may be any term but these.
    pub are_excluded: bool,
}

impl Values {
    /// Whether a dereferenced term, which is not a variable, is one of the values.
    pub fn admits(&self, term: Cell) -> bool {
        self.constants.contains(&term) != self.are_excluded
    }

    fn intersection(mut self, mut other: Values) -> Values {
        if self.are_excluded && other.are_excluded {
            self.constants.append(&mut other.constants);
            return self;
        }
        let (mut listed, filter) = if self.are_excluded { (other, self) } else { (self, other) };
        let named: FxHashSet<Cell> = filter.constants.into_iter().collect();
        listed.constants.retain(|constant| named.contains(constant) != filter.are_excluded);
        listed
    }
}

impl Store {
    /// The values that are listed for a dereferenced variable, or were when it was bound.
    pub fn values(&self, var: Cell) -> Option<Values> {
        self.read_values(self.attribute(var, Atom::VALUES)?)
    }

    /// The values that an attribute lists, as `one_of(List)` or `none_of(List)`.
    pub fn read_values(&self, attribute: Cell) -> Option<Values> {
        let listed = self.as_compound(attribute)?;
        let constants = self.items(self.arg(listed, 0)).0;
        Some(Values { constants, are_excluded: listed.name() == Atom::NONE_OF })
    }

    /// Lists the values of an unbound, dereferenced variable. They are put in the standard order, so that two
    /// variables with the same values are variants, as tables need.
    pub fn set_values(&mut self, var: Cell, Values { mut constants, are_excluded }: Values) {
        constants.sort_by_key(|cell| (cell.as_atom().map(|atom| self.name(atom)), cell.as_int()));
        constants.dedup();
        let list = self.list(constants);
        let listed = self.compound(if are_excluded { Atom::NONE_OF } else { Atom::ONE_OF }, &[list]);
        self.put_attribute(var, Atom::VALUES, listed);
    }

    /// Whether a variable may take every value that a term may. Both are dereferenced.
    #[inline]
    pub(crate) fn admits_all(&self, var: Cell, term: Cell) -> bool {
        self.values(var).is_none_or(|values| match self.values(term) {
            Some(own) => {
                let others = Values { are_excluded: !values.are_excluded, ..values };
                own.intersection(others) == Values { constants: Vec::new(), are_excluded: false }
            }
            None => !term.is_var() && values.admits(term),
        })
    }

    /// Whether a variable with listed values has been bound since the trail had this length.
    pub(crate) fn has_bound_listed(&self, trail: usize) -> bool {
        let is_listed = |old: Cell| old.is(Tag::Attributed) && self.attribute(old, Atom::VALUES).is_some();
        self.may_have_woken() && self.trail[trail..].iter().any(|change| is_listed(change.old))
    }

    /// Unifies two dereferenced terms, unless the values that are listed for either forbid it.
    pub(crate) fn unify_within_values(&mut self, a: Cell, b: Cell) -> bool {
        match (self.values(a), self.values(b)) {
            (Some(first), Some(second)) => {
                let common = first.intersection(second);
                match common.constants[..] {
                    [] if !common.are_excluded => return false,
                    [only] if !common.are_excluded => return self.unify(a, only) && self.unify(b, only),
                    _ => self.unify(a, b),
                };
                self.set_values(self.deref(a), common);
                true
            }
            (Some(values), None) if !b.is_var() => values.admits(b) && self.unify(a, b),
            (None, Some(values)) if !a.is_var() => values.admits(a) && self.unify(a, b),
            (None, None) => self.unify(a, b),
            (first, second) => {
                self.unify(a, b);
                first.or(second).into_iter().for_each(|values| self.set_values(self.deref(a), values));
                true
            }
        }
    }
}
