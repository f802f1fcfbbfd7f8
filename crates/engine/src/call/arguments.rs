//! Reading the arguments of a built-in, which are counted from zero, and unifying them with its results.
//!
//! Each reader checks its argument and raises the error that ISO prescribes, so `call.atom(0)?` is all that a
//! built-in needs to refuse `atom_length(f(x), N)`.

use std::sync::Arc;

use cil_terms::{Atom, Cell, ListEnd, View};

use super::Call;
use crate::arith::Number;
use crate::decode::{not_a, strip_module};
use crate::{Error, Outcome, Result};

impl Call {
    /// An argument, dereferenced.
    #[inline]
    pub fn arg(&self, at: usize) -> Cell {
        self.0.arg(at)
    }

    #[inline]
    pub fn view(&self, at: usize) -> View {
        self.0.store.view(self.arg(at))
    }

    /// Builds a compound term whose arguments are the first `count` of this call.
    #[inline]
    pub fn with_arguments(&mut self, name: Atom, count: usize) -> Cell {
        self.0.store.compound(name, &self.0.machine.x[1..=count])
    }

    /// Replaces the arguments, before going on in another function or predicate.
    #[inline]
    pub fn set_args(&mut self, arguments: &[Cell]) {
        self.0.set_args(arguments);
    }

    #[inline]
    pub fn nonvar(&self, at: usize) -> Result<Cell> {
        Some(self.arg(at)).filter(|term| !term.is_var()).ok_or_else(|| Error::instantiation().in_argument(at))
    }

    #[inline]
    pub fn atom(&self, at: usize) -> Result<Atom> {
        self.arg(at).as_atom().ok_or_else(|| not_a("atom", self.arg(at)).in_argument(at))
    }

    /// The name of an atom.
    pub fn text(&self, at: usize) -> Result<Arc<str>> {
        self.atom(at).map(|atom| self.0.store.shared_name(atom))
    }

    #[inline]
    pub fn integer(&self, at: usize) -> Result<i64> {
        match self.view(at) {
            View::Int(value) => Ok(value),
            View::Big(big) => self
                .0
                .store
                .big_value(big)
                .try_into()
                .map_err(|_| Error::representation("max_integer").in_argument(at)),
            _ => Err(not_a("integer", self.arg(at)).in_argument(at)),
        }
    }

    #[inline]
    pub fn natural(&self, at: usize) -> Result<usize> {
        self.integer(at)?
            .try_into()
            .map_err(|_| Error::domain("not_less_than_zero", self.arg(at)).in_argument(at))
    }

    /// The items of a proper list.
    pub fn list(&self, at: usize) -> Result<Vec<Cell>> {
        match self.0.store.items(self.arg(at)) {
            (items, ListEnd::Nil) => Ok(items),
            (_, ListEnd::Open(_)) => Err(Error::instantiation().in_argument(at)),
            _ => Err(Error::type_of("list", self.arg(at)).in_argument(at)),
        }
    }

    /// Checks that an argument can become a list.
    #[inline]
    pub fn list_or_partial(&self, at: usize) -> Result<()> {
        match self.0.store.length(self.arg(at)).1 {
            ListEnd::Nil | ListEnd::Open(_) => Ok(()),
            _ => Err(Error::type_of("list", self.arg(at)).in_argument(at)),
        }
    }

    /// The cell that stands for a record.
    #[inline]
    pub fn record(&self, at: usize) -> Result<Cell> {
        match self.view(at) {
            View::Record(record) => Ok(record),
            _ => Err(not_a("record", self.arg(at)).in_argument(at)),
        }
    }

    /// A goal, perhaps with a module.
    pub fn callable(&self, at: usize) -> Result<Cell> {
        match self.0.store.view(self.qualified(at)?.1) {
            View::Atom(_) | View::Compound(_) | View::Record(_) => Ok(self.arg(at)),
            _ => Err(not_a("callable", self.qualified(at)?.1).in_argument(at)),
        }
    }

    /// The module of a meta-argument, and the term within it.
    #[inline]
    pub fn qualified(&self, at: usize) -> Result<(Atom, Cell)> {
        strip_module(&self.0.store, Atom::USER, self.arg(at)).map_err(|error| error.in_argument(at))
    }

    #[inline]
    pub fn unify(&mut self, at: usize, term: Cell) -> Outcome {
        Ok(self.0.store.unify(self.0.machine.x[at + 1], term))
    }

    pub fn unify_atom(&mut self, at: usize, name: &str) -> Outcome {
        self.check_text(name.len())?;
        let atom = self.0.store.transient_atom(name);
        self.unify(at, atom.into())
    }

    /// An argument that is unbound, or that `read` accepts.
    pub(crate) fn optional<T>(
        &self,
        at: usize,
        read: impl FnOnce(&Self, usize) -> Result<T>,
    ) -> Result<Option<T>> {
        if self.arg(at).is_var() { Ok(None) } else { read(self, at).map(Some) }
    }

    /// An integer of any size.
    pub(crate) fn whole_number(&self, at: usize) -> Result<Number> {
        let number = Number::of(&self.0.store, self.arg(at)).filter(|number| !number.is_float());
        number.ok_or_else(|| not_a("integer", self.arg(at)).in_argument(at))
    }

    /// A length or a place; one too large for any term becomes `usize::MAX`.
    pub(crate) fn size(&self, at: usize) -> Result<usize> {
        match self.whole_number(at)? {
            number if number.sign().is_lt() => {
                Err(Error::domain("not_less_than_zero", self.arg(at)).in_argument(at))
            }
            Number::Int(size) => Ok(size as usize),
            _ => Ok(usize::MAX),
        }
    }

    pub fn unify_size(&mut self, at: usize, size: usize) -> Outcome {
        self.unify(at, Cell::int(size as i64))
    }

    pub(crate) fn unify_number(&mut self, at: usize, number: &Number) -> Outcome {
        let number = number.to_cell(&mut self.0.store);
        self.unify(at, number)
    }

    pub(crate) fn unify_list(&mut self, at: usize, items: impl IntoIterator<Item = Cell>) -> Outcome {
        let list = self.0.store.list(items);
        self.unify(at, list)
    }
}
