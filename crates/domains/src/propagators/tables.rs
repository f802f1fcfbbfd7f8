//! Constraints that list what is allowed: `X in Domain` with a truth value, `element/3` and `tuples_in/2`.
//! Each keeps exactly the values that some entry supports.

use cil_terms::Cell;

use crate::domain::Domain;
use crate::int::Int;
use crate::solver::{Failure, Fallible, Propagator, Solver};

impl Solver<'_> {
    /// `X`, a term that has the set for its domain, and the truth value of `X` being in that set.
    pub(super) fn member(&mut self, propagator: Propagator) -> Fallible {
        let [x, set, truth] = self.arguments(propagator);
        let (own, set) = (self.domain(x), self.domain(set));
        let common = own.intersection(&set);
        let holds = match truth.as_int() {
            Some(truth) => truth == 1,
            None if !x.is_var() => set.contains(self.store, x),
            None if common == own || common.is_empty() => common == own,
            None => return Ok(()),
        };
        self.retire(propagator);
        self.fix(truth, Cell::int(holds.into()))?;
        self.narrow(x, &if holds { set } else { set.complement() })
    }

    /// `Index`, `Items` and `Value`.
    pub(super) fn element(&mut self, propagator: Propagator) -> Fallible {
        let [index, items, value] = self.arguments(propagator);
        let (items, wanted) = (self.items(items), self.domain(value));
        let item_at = |position: &Int| items.get((position.small()? as usize).checked_sub(1)?).copied();
        if let Some(item) = index.as_int().and_then(|position| item_at(&position.into())) {
            self.retire(propagator);
            return self.equate(item, value);
        }
        let (mut constants, mut supports) = (Vec::new(), Vec::new());
        let positions =
            self.domain(index).intersection(&Domain::between(1.into(), (items.len() as i64).into()));
        for position in positions.each_integer() {
            let item = item_at(&position).ok_or(Failure)?;
            let common = item.is_var().then(|| self.domain(item).intersection(&wanted));
            match common {
                Some(common) if !common.is_empty() => supports.push(common),
                None if wanted.contains(self.store, item) => constants.push(item),
                _ => self.remove(index, Cell::int(position.small().ok_or(Failure)?))?,
            }
        }
        supports.push(Domain::of_constants(self.store, &constants));
        self.narrow(value, &Domain::union(supports))
    }

    /// Makes two terms one, and their domains too.
    pub(crate) fn equate(&mut self, a: Cell, b: Cell) -> Fallible {
        self.narrow(a, &self.domain(b))?;
        self.narrow(b, &self.domain(a))?;
        self.store.unify(a, b).then_some(()).ok_or(Failure)
    }

    /// `Variables`, and the list of the rows that they could still be (Ullmann's simple tabular reduction).
    pub(super) fn tuples(&mut self, propagator: Propagator) -> Fallible {
        let [variables, rows] = self.arguments(propagator);
        let (variables, mut rows) = (self.items(variables), self.store.items(rows).0);
        let domains: Vec<Domain> = variables.iter().map(|&var| self.domain(var)).collect();
        let (before, mut columns) = (rows.len(), vec![Vec::new(); variables.len()]);
        rows.retain(|&row| {
            let row = self.cells(row);
            let fits = row.iter().zip(&domains).all(|(&value, domain)| domain.contains(self.store, value));
            if fits {
                columns.iter_mut().zip(row).for_each(|(column, &value)| column.push(value));
            }
            fits
        });
        match rows.len() {
            0 => return Err(Failure),
            1 => self.retire(propagator),
            count if count < before => {
                let rows = self.store.list(rows);
                self.set_argument(propagator, 1, rows);
            }
            _ => {}
        }
        for (var, mut column) in variables.into_iter().zip(columns) {
            column.sort_unstable();
            column.dedup();
            self.narrow(var, &Domain::of_constants(self.store, &column))?;
        }
        Ok(())
    }
}
