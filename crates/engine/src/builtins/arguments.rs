//! The arguments of a built-in, counted from zero, through readers that raise the ISO errors.

use std::sync::Arc;

use super::prelude::*;
use super::readers::not_a;
use crate::machine::MAX_ARITY;

impl Call {
    /// An argument, dereferenced.
    #[inline]
    pub fn arg(&self, at: usize) -> Cell {
        self.store.deref(self.machine.x[at + 1])
    }

    #[inline]
    pub fn view(&self, at: usize) -> View {
        self.store.view(self.arg(at))
    }

    /// Replaces the arguments, before going on in another function or predicate.
    #[inline]
    pub fn set_args(&mut self, arguments: &[Cell]) {
        self.machine.x[1..=arguments.len()].copy_from_slice(arguments);
        self.machine.detail = arguments.len() as u32;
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
        self.atom(at).map(|atom| self.store.shared_name(atom))
    }

    #[inline]
    pub fn integer(&self, at: usize) -> Result<i64> {
        match self.view(at) {
            View::Int(value) => Ok(value),
            View::Big(big) => self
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
        match self.store.items(self.arg(at)) {
            (items, ListEnd::Nil) => Ok(items),
            (_, ListEnd::Open(_)) => Err(Error::instantiation().in_argument(at)),
            _ => Err(Error::type_of("list", self.arg(at)).in_argument(at)),
        }
    }

    /// Checks that an argument can become a list.
    #[inline]
    pub fn list_or_partial(&self, at: usize) -> Result<()> {
        match self.store.length(self.arg(at)).1 {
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
        match self.store.view(self.qualified(at)?.1) {
            View::Atom(_) | View::Compound(_) | View::Record(_) => Ok(self.arg(at)),
            _ => Err(not_a("callable", self.qualified(at)?.1).in_argument(at)),
        }
    }

    /// The module of a meta-argument, and the term within it.
    #[inline]
    pub fn qualified(&self, at: usize) -> Result<(Atom, Cell)> {
        self.strip_module(Atom::USER, self.arg(at)).map_err(|error| error.in_argument(at))
    }

    /// Reads `Name/Arity` or `Name//Arity`, either perhaps with a module.
    pub fn indicator(&self, module: Atom, term: Cell) -> Result<(Atom, Functor)> {
        let (module, term) = self.strip_module(module, term)?;
        let plain = self.store.matches(term, Atom::SLASH).map(|parts| (parts, 0));
        let parts = plain.or_else(|| self.store.matches(term, Atom::DOUBLE_SLASH).map(|parts| (parts, 2)));
        let ([name, arity], hidden) = parts.ok_or_else(|| not_a("predicate_indicator", term))?;
        let (module, name) = self.strip_module(module, name)?;
        if name.is_var() || arity.is_var() {
            return Err(Error::instantiation());
        }
        let name = name.as_atom().ok_or_else(|| Error::type_of("atom", name))?;
        match self.store.view(arity) {
            View::Int(..0) => Err(Error::domain("not_less_than_zero", arity)),
            View::Int(arity) if arity as usize + hidden <= MAX_ARITY => {
                Ok((module, Functor::new(name, arity as usize + hidden)))
            }
            View::Int(_) | View::Big(_) => Err(Error::representation("max_arity")),
            _ => Err(Error::type_of("integer", arity)),
        }
    }

    /// The items of a declaration, which are joined by commas or stand in lists, each with its module.
    pub fn items_of(&self, module: Atom, term: Cell) -> Result<Vec<(Atom, Cell)>> {
        let (mut items, mut pending) = (Vec::new(), vec![(module, term)]);
        for _ in 0..=self.store.heap().len() {
            let Some((module, term)) = pending.pop() else { return Ok(items) };
            let (module, term) = self.strip_module(module, term)?;
            match self.store.matches(term, Atom::COMMA).or_else(|| self.store.matches(term, Atom::DOT)) {
                Some([first, rest]) => pending.extend([(module, rest), (module, first)]),
                None => items.extend((term != Cell::NIL).then_some((module, term))),
            }
        }
        Err(Error::type_of("acyclic_term", term))
    }

    #[inline]
    pub fn unify(&mut self, at: usize, term: Cell) -> Outcome {
        Ok(self.store.unify(self.machine.x[at + 1], term))
    }

    pub fn unify_atom(&mut self, at: usize, name: &str) -> Outcome {
        let atom = self.store.transient_atom(name);
        self.unify(at, atom.into())
    }
}
