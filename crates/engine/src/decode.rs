//! Reading what a term stands for: a text, a file's name, a predicate indicator, or the items of a declaration.
//!
//! Built-ins and directives take these in the same forms, and refuse other terms with the same ISO errors.

use std::sync::Arc;

use cil_terms::{Atom, Cell, Functor, ListEnd, Store, View};

use crate::arith::Number;
use crate::{Error, MAX_ARITY, Result};

/// A term without its `Module:` prefixes, and the last of them.
#[inline]
pub fn strip_module(store: &Store, mut module: Atom, term: Cell) -> Result<(Atom, Cell)> {
    let (mut term, mut steps_left) = (store.deref(term), store.heap().len());
    while let Some([prefix, rest]) = store.matches(term, Atom::COLON) {
        module = match prefix.as_atom() {
            Some(name) => name,
            None if prefix.is_var() => return Err(Error::instantiation()),
            None => return Err(Error::type_of("atom", prefix)),
        };
        steps_left = steps_left.checked_sub(1).ok_or_else(|| Error::type_of("acyclic_term", term))?;
        term = rest;
    }
    Ok((module, term))
}

/// Reads `Name/Arity` or `Name//Arity`, either perhaps with a module.
pub fn indicator(store: &Store, module: Atom, term: Cell) -> Result<(Atom, Functor)> {
    let (module, term) = strip_module(store, module, term)?;
    let plain = store.matches(term, Atom::SLASH).map(|parts| (parts, 0));
    let parts = plain.or_else(|| store.matches(term, Atom::DOUBLE_SLASH).map(|parts| (parts, 2)));
    let ([name, arity], hidden) = parts.ok_or_else(|| not_a("predicate_indicator", term))?;
    let (module, name) = strip_module(store, module, name)?;
    if name.is_var() || arity.is_var() {
        return Err(Error::instantiation());
    }
    let name = name.as_atom().ok_or_else(|| Error::type_of("atom", name))?;
    match store.view(arity) {
        View::Int(..0) => Err(Error::domain("not_less_than_zero", arity)),
        View::Int(arity) if arity as usize + hidden <= MAX_ARITY => {
            Ok((module, Functor::new(name, arity as usize + hidden)))
        }
        View::Int(_) | View::Big(_) => Err(Error::representation("max_arity")),
        _ => Err(Error::type_of("integer", arity)),
    }
}

/// The items of a declaration, which are joined by commas or stand in lists, each with its module.
pub fn items_of(store: &Store, module: Atom, term: Cell) -> Result<Vec<(Atom, Cell)>> {
    let (mut items, mut pending) = (Vec::new(), vec![(module, term)]);
    for _ in 0..=store.heap().len() {
        let Some((module, term)) = pending.pop() else { return Ok(items) };
        let (module, term) = strip_module(store, module, term)?;
        match store.matches(term, Atom::COMMA).or_else(|| store.matches(term, Atom::DOT)) {
            Some([first, rest]) => pending.extend([(module, rest), (module, first)]),
            None => items.extend((term != Cell::NIL).then_some((module, term))),
        }
    }
    Err(Error::type_of("acyclic_term", term))
}

/// The character of a one-character atom.
pub fn char_of(store: &Store, term: Cell) -> Option<char> {
    store.name(term.as_atom()?).parse().ok()
}

/// The text of an atom or a number.
pub fn atomic_text(store: &Store, term: Cell) -> Result<Arc<str>> {
    match term.as_atom() {
        Some(atom) => Ok(store.shared_name(atom)),
        None => Ok(Number::of(store, term).ok_or_else(|| not_a("atomic", term))?.to_string().into()),
    }
}

/// The text of an atom, a number, or a list of codes or characters.
pub fn text_of(store: &Store, term: Cell) -> Result<Arc<str>> {
    if term.is_atomic() && term != Cell::NIL {
        return atomic_text(store, term);
    }
    let (items, end) = store.items(term);
    if matches!(end, ListEnd::Open(_)) || items.iter().any(|item| item.is_var()) {
        return Err(Error::instantiation());
    }
    let text: Option<String> =
        items.iter().map(|&item| char_of_code(item).or_else(|| char_of(store, item))).collect();
    Ok(text.filter(|_| end == ListEnd::Nil).ok_or_else(|| Error::type_of("text", term))?.into())
}

/// The text of `name` or `folder/name`.
pub fn path_text(store: &Store, mut name: Cell) -> Result<String> {
    let mut parts = Vec::new();
    while let Some([folder, last]) = store.matches(name, Atom::SLASH).filter(|_| parts.len() < 256) {
        parts.push(last);
        name = folder;
    }
    let text = |&part: &Cell| match part.as_atom() {
        Some(atom) => Ok(store.name(atom).to_owned()),
        None if part.is_var() => Err(Error::instantiation()),
        None => match text_of(store, part) {
            Ok(text) => Ok(text.to_string()),
            Err(_) => Err(Error::domain("source_sink", part)),
        },
    };
    Ok([name].iter().chain(parts.iter().rev()).map(text).collect::<Result<Vec<_>>>()?.join("/"))
}

/// The character with this code.
pub fn char_of_code(code: Cell) -> Option<char> {
    char::from_u32(code.as_int()?.try_into().ok()?)
}

/// The error for a term that is unbound or not of a type.
pub fn not_a(kind: &'static str, term: Cell) -> Error {
    if term.is_var() { Error::instantiation() } else { Error::type_of(kind, term) }
}
