//! Reading a list of options, such as `[quoted(true), max_depth(5)]`, from an argument of a built-in.

use std::sync::Arc;

use cil_terms::{Atom, Cell, ListEnd};

use super::Call;
use crate::{Error, Result};

/// One item `name(value)` of a list of options.
pub(crate) struct GivenOption {
    pub name: Arc<str>,
    pub value: Cell,
    /// The name of the value if it is an atom, else empty.
    pub word: Arc<str>,
    pub whole: Cell,
    domain: &'static str,
}

impl GivenOption {
    /// The error for an option that is not understood.
    pub fn refuse(&self) -> Error {
        if self.value.is_var() { Error::instantiation() } else { self.unknown() }
    }

    pub fn unknown(&self) -> Error {
        Error::domain(self.domain, self.whole)
    }

    pub fn boolean(&self) -> Result<bool> {
        self.word.parse().map_err(|_| self.refuse())
    }

    pub fn natural(&self) -> Result<usize> {
        self.value.as_int().and_then(|value| value.try_into().ok()).ok_or_else(|| self.refuse())
    }
}

impl Call {
    /// A list of options, each of which belongs to `domain`.
    pub(crate) fn options(&self, at: usize, domain: &'static str) -> Result<Vec<GivenOption>> {
        self.options_in(self.arg(at), domain).map_err(|error| error.in_argument(at))
    }

    pub(crate) fn options_in(&self, list: Cell, domain: &'static str) -> Result<Vec<GivenOption>> {
        let (items, end) = self.0.store.items(list);
        if matches!(end, ListEnd::Open(_)) || items.iter().any(|item| item.is_var()) {
            return Err(Error::instantiation());
        } else if end != ListEnd::Nil {
            return Err(Error::type_of("list", list));
        }
        items.into_iter().map(|item| self.option(item, domain)).collect()
    }

    pub(crate) fn option(&self, whole: Cell, domain: &'static str) -> Result<GivenOption> {
        let option = self.0.store.as_compound(whole).filter(|option| option.arity() == 1);
        let option = option.ok_or_else(|| Error::domain(domain, whole))?;
        let (name, value) = (self.0.store.shared_name(option.name()), self.0.store.arg(option, 0));
        let word = self.0.store.shared_name(value.as_atom().unwrap_or(Atom::EMPTY));
        Ok(GivenOption { name, value, word, whole, domain })
    }
}
