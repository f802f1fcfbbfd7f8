//! Reading the sets of values that a program writes: `1..3\/5` for integers, and `[nom, acc]` for `one_of/2`.

use cil_terms::{Atom, Cell, Tag};

use crate::domain::Domain;
use crate::int::Int;
use crate::solver::{Fallible, Fault, Solver};

/// How deep the complement `\D` may be nested in itself.
const MOST_COMPLEMENTS: usize = 100;

impl Solver<'_> {
    /// The integers that a term such as `inf..0\/5` stands for.
    pub(super) fn read_ranges(&mut self, term: Cell) -> Fallible<Domain> {
        self.read_union(term, 0)
    }

    fn read_union(&mut self, whole: Cell, depth: usize) -> Fallible<Domain> {
        let (mut pending, mut ranges, mut parts) = (vec![self.store.deref(whole)], Vec::new(), 0);
        let [complement, empty] = ["\\", "empty"].map(|name| self.store.atom(name));
        while let Some(term) = pending.pop() {
            self.count_part(whole, &mut parts)?;
            if let Some(both) = self.store.matches::<2>(term, Atom::BIT_OR) {
                pending.extend(both);
            } else if let Some([inner]) =
                self.store.matches(term, complement).filter(|_| depth < MOST_COMPLEMENTS)
            {
                ranges.extend(self.read_union(inner, depth + 1)?.complement().ranges);
            } else if term != empty.into() {
                let ends = self.store.matches(term, Atom::RANGE).unwrap_or([term, term]);
                match ends.map(|end| Int::read_bound(self.store, end)) {
                    [Some(low), Some(high)] if low != Int::Sup && high != Int::Inf => {
                        ranges.push((low, high))
                    }
                    _ if ends.iter().any(|end| end.is_var()) => return Err(self.fault(Fault::Unbound)),
                    _ => return Err(self.fault(Fault::Form("clpfd_domain", whole))),
                }
            }
        }
        Ok(Domain::of_ranges(ranges))
    }

    /// The atoms and small integers of a list.
    pub(super) fn read_constants(&mut self, list: Cell) -> Fallible<Domain> {
        let items = self.list(list)?;
        match items.iter().find(|item| !item.is(Tag::Int) && item.as_atom().is_none()) {
            None => Ok(Domain::of_constants(self.store, &items)),
            Some(item) if item.is_var() => Err(self.fault(Fault::Unbound)),
            Some(&item) => Err(self.fault(Fault::Type("atom_or_small_integer", item))),
        }
    }

    /// Checks that a dereferenced term is an integer or an atom.
    pub(super) fn constant(&mut self, term: Cell) -> Fallible<Cell> {
        match self.store.is_integer(term) || term.as_atom().is_some() {
            true => Ok(term),
            false => {
                Err(self.fault(if term.is_var() { Fault::Unbound } else { Fault::Type("integer", term) }))
            }
        }
    }
}
