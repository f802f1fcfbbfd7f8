//! Psi-terms, the data of Inheritance Grammar, and how they correspond to Prolog's terms.
//!
//! A psi-term is a record with a sort. The atom `owl` corresponds to an empty record of the sort `owl`, the
//! compound `f(a)` to a record of the sort `f` with the label `1`, and a list cell to a record of the sort `list`
//! with `head` and `tail`.

use cil_terms::{Cell, Label, Sort, Store, Tag, View};
use dashu_int::IBig;

#[derive(Clone, Copy)]
pub struct PsiNames {
    pub list: Sort,
    pub nil: Sort,
    pub head: Label,
    pub tail: Label,
    pub start: Label,
    pub end: Label,
}

impl PsiNames {
    pub fn new(store: &mut Store) -> PsiNames {
        let [list, nil] = ["list", "nil"].map(|name| store.sorts.named(name));
        let [head, tail, start, end] = ["head", "tail", "start", "end"].map(|name| store.atom(name).into());
        PsiNames { list, nil, head, tail, start, end }
    }
}

/// The sort that an atom or a number stands for, while there is room for more sorts.
pub fn sort_of_constant(store: &mut Store, constant: Cell) -> Option<Sort> {
    let digits = match store.view(constant) {
        _ if store.sorts.is_nearly_full() => return None,
        View::Atom(name) => {
            let name = store.shared_name(name);
            return Some(store.sorts.named(&name));
        }
        View::Int(value) => value.to_string(),
        View::Big(value) => store.big_value(value).to_string(),
        View::Float(value) => format!("{value:?}"),
        _ => return None,
    };
    Some(store.sorts.numeral(&digits))
}

/// The atom or number that stands for a sort.
pub fn constant_of_sort(store: &mut Store, sort: Sort) -> Cell {
    let sort = store.sorts.canonical(sort);
    let name = store.sorts.name(sort).to_owned();
    if store.sorts.is_numeral(sort) {
        if let Ok(integer) = name.parse::<IBig>() {
            return store.big(&integer);
        } else if let Ok(float) = name.parse() {
            return store.float(float);
        }
    }
    store.transient_atom(&name).into()
}

/// How many of the labels 1, 2, ... a record has.
pub fn positions(store: &Store, record: Cell) -> usize {
    (1..).take_while(|&number| store.slot(record, Label::position(number)).is_some()).count()
}

/// A new record with the values of another, of which two get other labels or are left out.
pub fn relabelled(store: &mut Store, record: Cell, old: [Label; 2], new: Option<[Label; 2]>) -> Cell {
    let relabel = |(label, value)| match old.iter().position(|&old| old == label) {
        Some(at) => Some((new?[at], value)),
        None => Some((label, value)),
    };
    let mut fields: Vec<_> = store.fields(record).filter_map(relabel).collect();
    store.record(store.sort_of(record), &mut fields).unwrap_or(record)
}

/// The record that a term of the dialect is: an unbound one becomes the top.
pub fn as_psi(store: &mut Store, term: Cell) -> Option<Cell> {
    let term = store.resolve(term);
    if term.is_var() {
        let top = store.empty_record(Sort::TOP);
        store.bind(term, top);
        return Some(top);
    }
    term.is(Tag::Record).then_some(term)
}
