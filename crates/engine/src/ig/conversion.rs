//! Converting between psi-terms and Prolog's terms, for a call from one dialect to the other.
//!
//! The callee gets a copy in its own form. Each variable, and each record that has no other form, is linked to
//! its copy. After the call, what the copies have been bound to is converted back and unified with the originals.

use cil_terms::{Atom, Cell, Functor, Label, Sort, Store, Tag, View};
use rustc_hash::FxHashMap;

use crate::psi::{PsiNames, constant_of_sort, sort_of_constant};

/// The form that terms are copied into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Atoms, numbers, lists and compounds, wherever they can stand for a record.
    Prolog,
    /// Records alone.
    Psi,
}

pub struct Converter<'a> {
    store: &'a mut Store,
    words: PsiNames,
    form: Form,
    copies: FxHashMap<Cell, Cell>,
    /// Terms that are yet to be copied, each with the new cell of the heap that waits for it.
    pending: Vec<(Cell, usize)>,
    /// Variables and records, each with its copy.
    pub links: Vec<(Cell, Cell)>,
}

impl<'a> Converter<'a> {
    pub fn new(store: &'a mut Store, words: PsiNames, form: Form) -> Self {
        Converter { store, words, form, copies: FxHashMap::default(), pending: Vec::new(), links: Vec::new() }
    }

    pub fn copy(&mut self, term: Cell) -> Cell {
        let copy = self.outermost(term);
        self.copy_parts(copy)
    }

    /// Copies a record as a record, whatever else could stand for it.
    pub fn copy_as_record(&mut self, record: Cell) -> Cell {
        let record = self.store.resolve(record);
        let copy = self.linked_record(record);
        self.copies.insert(record, copy);
        self.copy_parts(copy)
    }

    /// The variables on which goals wait, each with its copy.
    pub fn awaited(self) -> Vec<(Cell, Cell)> {
        let is_awaited =
            |&(var, copy): &(Cell, Cell)| var.is(Tag::Attributed) && self.store.deref(copy).is_var();
        let mut awaited: Vec<_> =
            self.copies.iter().map(|(&var, &copy)| (var, copy)).filter(is_awaited).collect();
        awaited.sort_unstable();
        awaited
    }

    /// Pairs of terms which, once unified, tell the originals all that their copies have learnt.
    pub fn bring_back(&mut self, links: &[(Cell, Cell)]) -> Vec<(Cell, Cell)> {
        for &(original, copy) in links {
            let copy = self.store.resolve(copy);
            if copy.is_var() || original.is(Tag::Record) {
                self.copies.entry(copy).or_insert(original);
            }
        }
        let mut equations = Vec::new();
        for &(original, copy) in links {
            equations.push((original, self.copy(copy)));
            if original.is(Tag::Record) {
                let is_new = |&(label, _): &(Label, Cell)| self.store.slot(original, label).is_none();
                let added: Vec<_> = self.store.fields(copy).filter(is_new).collect();
                let news = self.record(self.store.sort_of(copy), &added);
                equations.push((original, self.copy_parts(news)));
            }
        }
        equations
    }

    fn copy_parts(&mut self, term: Cell) -> Cell {
        while let Some((part, place)) = self.pending.pop() {
            let copy = self.outermost(part);
            self.store.assign_untrailed(place, copy);
        }
        term
    }

    /// Copies one node, and leaves its parts pending.
    fn outermost(&mut self, term: Cell) -> Cell {
        let term = self.store.resolve(term);
        if term.is_atomic() {
            return self.constant(term);
        }
        if let Some(&copy) = self.copies.get(&term) {
            return copy;
        }
        let copy = match (self.store.view(term), self.form) {
            (View::Record(_), _) => self.copy_record(term),
            (View::Compound(compound), Form::Prolog) => {
                let arguments = self.store.args(compound).to_vec();
                self.compound(compound.name(), &arguments)
            }
            (View::Compound(compound), Form::Psi) => {
                let arguments = self.store.args(compound).to_vec();
                self.copy_compound(compound.functor, &arguments)
            }
            (View::Var(_), _) => {
                let copy = self.store.var();
                self.links.push((term, copy));
                copy
            }
            _ => term,
        };
        self.copies.insert(term, copy);
        copy
    }

    fn constant(&mut self, constant: Cell) -> Cell {
        let sort = match self.form {
            Form::Prolog => None,
            Form::Psi if constant == Cell::NIL => Some(self.words.nil),
            Form::Psi => sort_of_constant(self.store, constant),
        };
        sort.map_or(constant, |sort| self.store.empty_record(sort))
    }

    fn copy_compound(&mut self, functor: Functor, arguments: &[Cell]) -> Cell {
        if functor == Functor::LIST {
            return self.record(
                self.words.list,
                &[(self.words.head, arguments[0]), (self.words.tail, arguments[1])],
            );
        }
        let sort = sort_of_constant(self.store, functor.name().into()).unwrap_or(Sort::TOP);
        let fields: Vec<_> = (1..).map(Label::position).zip(arguments.iter().copied()).collect();
        self.record(sort, &fields)
    }

    fn copy_record(&mut self, record: Cell) -> Cell {
        if self.form == Form::Prolog
            && let Some(plain) = self.plain(record)
        {
            return plain;
        }
        self.linked_record(record)
    }

    fn linked_record(&mut self, record: Cell) -> Cell {
        let fields: Vec<_> = self.store.fields(record).collect();
        let copy = self.record(self.store.sort_of(record), &fields);
        self.links.push((record, copy));
        copy
    }

    /// The constant, list cell or compound that stands for a record, if one can.
    fn plain(&mut self, record: Cell) -> Option<Cell> {
        let (sort, count) = (self.store.sort_of(record), self.store.field_count(record));
        let field = |label| self.store.field(record, label);
        if sort == Sort::TOP {
            return None;
        } else if count == 0 {
            return Some(if sort == self.words.nil { Cell::NIL } else { constant_of_sort(self.store, sort) });
        } else if sort == self.words.list
            && let (2, Some(head), Some(tail)) = (count, field(self.words.head), field(self.words.tail))
        {
            return Some(self.compound(Atom::DOT, &[head, tail]));
        }
        let arguments: Vec<Cell> =
            (1..=count as u32).map(Label::position).map(field).collect::<Option<_>>()?;
        let name = constant_of_sort(self.store, sort).as_atom()?;
        Some(self.compound(name, &arguments))
    }

    fn compound(&mut self, name: Atom, arguments: &[Cell]) -> Cell {
        let compound = self.store.compound(name, arguments);
        self.pending.extend(arguments.iter().copied().zip(self.store.heap().len() - arguments.len()..));
        compound
    }

    fn record(&mut self, sort: Sort, fields: &[(Label, Cell)]) -> Cell {
        let record = self.store.record(sort, &mut fields.to_vec()).expect("the labels are distinct");
        self.pending.extend(
            fields.iter().filter_map(|&(label, value)| Some((value, self.store.slot(record, label)?))),
        );
        record
    }
}
