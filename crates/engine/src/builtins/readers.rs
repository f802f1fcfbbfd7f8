//! Checked readers for texts, characters, numbers and option lists.

use std::sync::Arc;

use super::prelude::*;
use crate::arith::Number;
use crate::read::{Quotes, char_atom};
use crate::streams::MAX_TEXT;

/// One item `name(value)` of a list of options.
pub(super) struct Setting {
    pub name: Arc<str>,
    pub value: Cell,
    /// The name of the value if it is an atom, else empty.
    pub word: Arc<str>,
    pub whole: Cell,
    domain: &'static str,
}

impl Setting {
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

/// The character with this code.
pub(super) fn char_of_code(code: Cell) -> Option<char> {
    char::from_u32(code.as_int()?.try_into().ok()?)
}

/// The error for a term that is unbound or not of a type.
pub(super) fn not_a(kind: &'static str, term: Cell) -> Error {
    if term.is_var() { Error::instantiation() } else { Error::type_of(kind, term) }
}

pub(super) fn check_length(bytes: usize) -> Result<()> {
    if bytes <= MAX_TEXT { Ok(()) } else { Err(too_long()) }
}

pub(super) fn too_long() -> Error {
    Error::resource("text_length").because(format!("a text may have at most {MAX_TEXT} bytes"))
}

impl Call {
    /// An argument that is unbound, or that `read` accepts.
    pub(super) fn optional<T>(
        &self,
        at: usize,
        read: impl FnOnce(&Self, usize) -> Result<T>,
    ) -> Result<Option<T>> {
        if self.arg(at).is_var() { Ok(None) } else { read(self, at).map(Some) }
    }

    /// An integer of any size.
    pub(super) fn whole_number(&self, at: usize) -> Result<Number> {
        let number = Number::of(&self.store, self.arg(at)).filter(|number| !number.is_float());
        number.ok_or_else(|| not_a("integer", self.arg(at)).in_argument(at))
    }

    /// A length or a place; one too large for any term becomes `usize::MAX`.
    pub(super) fn size(&self, at: usize) -> Result<usize> {
        match self.whole_number(at)? {
            number if number.sign().is_lt() => {
                Err(Error::domain("not_less_than_zero", self.arg(at)).in_argument(at))
            }
            Number::Int(size) => Ok(size as usize),
            _ => Ok(usize::MAX),
        }
    }

    pub(super) fn unify_size(&mut self, at: usize, size: usize) -> Outcome {
        self.unify(at, Cell::int(size as i64))
    }

    pub(super) fn unify_number(&mut self, at: usize, number: &Number) -> Outcome {
        let number = number.to_cell(&mut self.store);
        self.unify(at, number)
    }

    pub(super) fn unify_list(&mut self, at: usize, items: impl IntoIterator<Item = Cell>) -> Outcome {
        let list = self.store.list(items);
        self.unify(at, list)
    }

    /// Unifies an argument with a text as an atom, characters or codes.
    pub(super) fn unify_text(&mut self, at: usize, form: Quotes, text: &str) -> Outcome {
        let term = self.text_term(form, text)?;
        self.unify(at, term)
    }

    pub(super) fn text_term(&mut self, form: Quotes, text: &str) -> Result<Cell> {
        check_length(text.len())?;
        self.reserve(if form == Quotes::Atom { text.len() / 8 } else { 2 * text.len() })?;
        Ok(form.term(&mut self.store, text))
    }

    pub(super) fn word(&mut self, name: &str) -> Cell {
        self.store.transient_atom(name).into()
    }

    pub(super) fn char_term(&mut self, form: Quotes, c: char) -> Cell {
        if form == Quotes::Codes { Cell::int(c as i64) } else { char_atom(&mut self.store, c) }
    }

    /// The character of a one-character atom.
    pub(super) fn char_of(&self, term: Cell) -> Option<char> {
        self.store.name(term.as_atom()?).parse().ok()
    }

    pub(super) fn character(&self, at: usize) -> Result<char> {
        self.char_of(self.arg(at)).ok_or_else(|| not_a("character", self.arg(at)).in_argument(at))
    }

    pub(super) fn code(&self, at: usize) -> Result<char> {
        self.whole_number(at)?;
        char_of_code(self.arg(at)).ok_or_else(|| Error::representation("character_code").in_argument(at))
    }

    /// The text of a list of characters or codes, or `None` if parts of it are unbound.
    pub(super) fn spelling(&self, at: usize, form: Quotes) -> Result<Option<String>> {
        let (mut text, mut is_whole, mut stranger) = (String::new(), true, None);
        let end = self.store.each_item(self.arg(at), |item| {
            match if form == Quotes::Codes { char_of_code(item) } else { self.char_of(item) } {
                Some(c) => text.push(c),
                None if item.is_var() => is_whole = false,
                None => stranger = stranger.or(Some(item)),
            }
        });
        let error = match (stranger, end) {
            (Some(_), _) if form == Quotes::Codes => Error::representation("character_code"),
            (Some(item), _) => Error::type_of("character", item),
            (None, ListEnd::Other(_)) => Error::type_of("list", self.arg(at)),
            (None, end) => return Ok((is_whole && end == ListEnd::Nil).then_some(text)),
        };
        Err(error.in_argument(at))
    }

    /// The text of an atom or a number.
    pub(crate) fn atomic_text(&self, term: Cell) -> Result<Arc<str>> {
        match term.as_atom() {
            Some(atom) => Ok(self.store.shared_name(atom)),
            None => {
                Ok(Number::of(&self.store, term).ok_or_else(|| not_a("atomic", term))?.to_string().into())
            }
        }
    }

    /// The text of an atom, a number, or a list of codes or characters.
    pub(crate) fn text_of(&self, term: Cell) -> Result<Arc<str>> {
        if term.is_atomic() && term != Cell::NIL {
            return self.atomic_text(term);
        }
        let (items, end) = self.store.items(term);
        if matches!(end, ListEnd::Open(_)) || items.iter().any(|item| item.is_var()) {
            return Err(Error::instantiation());
        }
        let text: Option<String> =
            items.iter().map(|&item| char_of_code(item).or_else(|| self.char_of(item))).collect();
        Ok(text.filter(|_| end == ListEnd::Nil).ok_or_else(|| Error::type_of("text", term))?.into())
    }

    pub(super) fn any_text(&self, at: usize) -> Result<Arc<str>> {
        self.text_of(self.arg(at)).map_err(|error| error.in_argument(at))
    }

    /// A list of options, each of which belongs to `domain`.
    pub(super) fn settings(&self, at: usize, domain: &'static str) -> Result<Vec<Setting>> {
        self.settings_in(self.arg(at), domain).map_err(|error| error.in_argument(at))
    }

    pub(super) fn settings_in(&self, list: Cell, domain: &'static str) -> Result<Vec<Setting>> {
        let (items, end) = self.store.items(list);
        if matches!(end, ListEnd::Open(_)) || items.iter().any(|item| item.is_var()) {
            return Err(Error::instantiation());
        } else if end != ListEnd::Nil {
            return Err(Error::type_of("list", list));
        }
        items.into_iter().map(|item| self.setting(item, domain)).collect()
    }

    pub(super) fn setting(&self, whole: Cell, domain: &'static str) -> Result<Setting> {
        let option = self.store.as_compound(whole).filter(|option| option.arity() == 1);
        let option = option.ok_or_else(|| Error::domain(domain, whole))?;
        let (name, value) = (self.store.shared_name(option.name()), self.store.arg(option, 0));
        let word = self.store.shared_name(value.as_atom().unwrap_or(Atom::EMPTY));
        Ok(Setting { name, value, word, whole, domain })
    }

    /// Tries each of some rows of terms against the first arguments.
    pub(super) fn each_row<const N: usize>(&mut self, rows: Vec<[Cell; N]>) -> Outcome {
        let arguments: [Cell; N] = std::array::from_fn(|at| self.arg(at));
        let pattern = self.store.compound(Atom::MINUS, &arguments);
        let mut rows: Vec<Cell> = rows.iter().map(|row| self.store.compound(Atom::MINUS, row)).collect();
        rows.retain(|&row| self.store.unifiable(pattern, row));
        self.each_of(pattern, rows)
    }
}
