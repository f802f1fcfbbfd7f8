//! The sorts and labels that the dialect gives a meaning, and symbols as Prolog's constants.

use cil_terms::{Cell, Label, Sort, Store, View};
use dashu_int::IBig;

#[derive(Clone, Copy)]
pub struct Vocabulary {
    pub list: Sort,
    pub nil: Sort,
    pub head: Label,
    pub tail: Label,
    pub start: Label,
    pub end: Label,
}

impl Vocabulary {
    pub fn new(store: &mut Store) -> Vocabulary {
        let [list, nil] = ["list", "nil"].map(|name| store.sorts.named(name));
        let [head, tail, start, end] = ["head", "tail", "start", "end"].map(|name| store.atom(name).into());
        Vocabulary { list, nil, head, tail, start, end }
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
