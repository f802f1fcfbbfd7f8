//! Categories: nonterminals without their words. One is a term of Prolog, `'$record'(Derivations)` for a rule of
//! CIL whose head is a record, or a psi-term.

use cil_engine::decode::strip_module;
use cil_engine::psi::relabelled;
use cil_engine::{Call, Error, Result};
use cil_terms::{Atom, Cell, Label, Sort, Store, Tag, View};

/// What a restricted category keeps of its arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keeping {
    /// A record keeps its sort and its field `cat`.
    Nothing,
    Constants,
}

fn category_label(store: &mut Store) -> Label {
    store.atom("cat").into()
}

/// What a category is called.
pub fn label(store: &mut Store, category: Cell) -> String {
    let category = store.matches(category, Atom::RECORD).map_or(category, |[record]| record);
    let cat = category_label(store);
    let sort_name = |record| {
        Some(store.sort_of(record)).filter(|&sort| sort != Sort::TOP).map(|sort| store.sorts.name(sort))
    };
    let name = |term| match store.view(term) {
        View::Record(record) => sort_name(record),
        _ => store.functor(term).map(|functor| store.name(functor.name())),
    };
    let field = || store.deref(category).is(Tag::Record).then(|| store.field(category, cat)).flatten();
    name(category).or_else(|| name(field()?)).unwrap_or("X").to_owned()
}

/// The features of a category: a psi-term itself, a sole argument that is a record, or else a record of the
/// arguments under their numbers.
pub fn features(store: &mut Store, category: Cell) -> Option<Cell> {
    let arguments = match store.view(category) {
        View::Record(record) => return Some(record),
        View::Compound(compound) => store.args(compound).to_vec(),
        _ => return None,
    };
    match arguments[..] {
        [only] if store.deref(only).is(Tag::Record) => Some(only),
        _ => store.record(Sort::TOP, &mut (1..).map(Label::position).zip(arguments).collect::<Vec<_>>()),
    }
}

/// A category as tables and derivations hold it.
#[inline]
pub(super) fn without_words(call: &mut Call, category: Cell) -> Cell {
    let labels = [call.psi_names().start, call.psi_names().end];
    if call.store().deref(category).is(Tag::Record) {
        relabelled(call.store_mut(), category, labels, None)
    } else {
        category
    }
}

/// A more general category.
pub(super) fn restricted(call: &mut Call, category: Cell, keeping: Keeping) -> Cell {
    let (cat, category) = (category_label(call.store_mut()), without_words(call, category));
    let store = call.store_mut();
    let is_constant = |store: &Store, value| match store.view(value) {
        View::Record(record) => store.field_count(record) == 0,
        _ => store.deref(value).is_atomic(),
    };
    let restrict = |store: &mut Store, record| {
        let is_kept = |&(label, value): &(Label, Cell)| {
            (keeping == Keeping::Constants || label == cat) && is_constant(store, value)
        };
        let fields = store.fields(record).filter(is_kept).collect();
        store.record_of_distinct(store.sort_of(record), fields)
    };
    let Some(compound) = store.as_compound(category) else {
        return if category.is(Tag::Record) { restrict(store, category) } else { category };
    };
    let mut arguments = store.args(compound).to_vec();
    for argument in &mut arguments {
        if compound.name() == Atom::RECORD && store.deref(*argument).is(Tag::Record) {
            *argument = restrict(store, *argument);
        } else if keeping == Keeping::Nothing || !is_constant(store, *argument) {
            *argument = store.var();
        }
    }
    store.compound(compound.name(), &arguments)
}

/// The goal that finds a category, which may have a module, between two lists of words.
pub(super) fn goal_for(call: &mut Call, category: Cell, words: Cell, rest: Cell) -> Result<Cell> {
    let (module, category) = strip_module(call.store(), Atom::USER, category)?;
    let (labels, store) = (call.psi_names(), call.store_mut());
    let goal = match store.view(category) {
        View::Record(record) => {
            let mut fields: Vec<_> =
                store.fields(record).chain([(labels.start, words), (labels.end, rest)]).collect();
            let goal = store
                .record(store.sort_of(record), &mut fields)
                .ok_or(Error::domain("nonterminal", category))?;
            store.named("$ig", &[goal])
        }
        View::Compound(compound) => {
            store.compound(compound.name(), &[store.args(compound), &[words, rest]].concat())
        }
        View::Atom(name) => store.compound(name, &[words, rest]),
        _ => return Err(Error::type_of("callable", category)),
    };
    Ok(store.compound(Atom::COLON, &[module.into(), goal]))
}
