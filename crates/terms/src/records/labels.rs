//! Labels, the names of a record's fields.
//!
//! A label is usually an atom, as `num` is in `{num/sg}`, but it can be any ground term without records. A
//! large one is interned, so that every label is one word.

use std::cmp::Ordering;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::cell::marker;
use crate::{Atom, Cell, Copying, Store, Tag, Template};

/// The name of a field. Its order is that of its word, not the standard one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Label(Cell);

impl Label {
    pub(crate) const NONE: Label = Label(Cell::NOTHING);

    /// The label of the unlabelled argument at this position.
    pub const fn position(number: u32) -> Label {
        Label(Cell::int(number as i64))
    }

    /// The label as a term, if it is an atom or a small integer.
    #[inline]
    pub fn as_constant(self) -> Option<Cell> {
        (self.0.marker() != marker::LABEL).then_some(self.0)
    }

    #[inline(always)]
    pub const fn word(self) -> Cell {
        self.0
    }

    #[inline(always)]
    pub const fn from_word(word: Cell) -> Label {
        Label(word)
    }
}

impl From<Atom> for Label {
    #[inline(always)]
    fn from(atom: Atom) -> Label {
        Label(atom.into())
    }
}

/// Why a term is not a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotALabel {
    /// It holds this unbound variable, and may yet become one.
    Unbound(Cell),
    /// It holds a record or a cycle.
    Never,
}

/// The labels that do not fit a word.
#[derive(Clone, Default)]
pub(crate) struct Labels {
    terms: Vec<Option<Template>>,
    numbers: FxHashMap<Template, u32>,
    free: Vec<u32>,
    /// The bytes, roughly, that labels have taken since the last sweep.
    pub fresh_bytes: usize,
    /// What all labels take.
    pub bytes: usize,
}

/// The term of a label is kept twice.
fn bytes_of(term: &[Cell]) -> usize {
    2 * size_of_val(term) + 64
}

impl Labels {
    fn intern(&mut self, term: Template) -> Label {
        let number = *self.numbers.entry(term).or_insert_with_key(|term| {
            let number = self.free.pop().unwrap_or(self.terms.len() as u32);
            self.terms.resize(self.terms.len().max(number as usize + 1), None);
            self.terms[number as usize] = Some(term.clone());
            self.fresh_bytes += bytes_of(term);
            self.bytes += bytes_of(term);
            number
        });
        Label(Cell::symbol(marker::LABEL, number))
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn term(&self, number: usize) -> &[Cell] {
        self.terms[number].as_deref().unwrap_or(&[Cell::NIL])
    }

    pub fn sweep(&mut self, live: &FixedBitSet) {
        for number in live.zeroes() {
            if let Some(term) = self.terms[number].take() {
                self.bytes -= bytes_of(&term);
                self.numbers.remove(&term);
                self.free.push(number as u32);
            }
        }
        self.fresh_bytes = 0;
    }
}

impl Store {
    #[inline]
    pub fn label(&mut self, term: Cell) -> Result<Label, NotALabel> {
        let term = self.deref(term);
        if term.is_pointer() { self.large_label(term) } else { Ok(Label(term)) }
    }

    fn large_label(&mut self, term: Cell) -> Result<Label, NotALabel> {
        if self.find_node(term, |node| node.is(Tag::Record)).is_some() || !self.is_acyclic(term) {
            return Err(NotALabel::Never);
        }
        if let Some(var) = self.find_node(term, Cell::is_var) {
            return Err(NotALabel::Unbound(var));
        }
        let template = self.template(term, Copying::PLAIN.canonical());
        Ok(self.labels.intern(template))
    }

    /// The term that a label stands for.
    pub fn label_term(&mut self, label: Label) -> Cell {
        label.as_constant().unwrap_or_else(|| {
            let cells = self.labels.term(label.0.number() as usize).to_vec();
            self.instantiate(&cells)
        })
    }

    /// The standard order of the terms that two labels stand for.
    pub fn compare_labels(&mut self, a: Label, b: Label) -> Ordering {
        if let (Some(a), Some(b)) = (a.0.as_atom(), b.0.as_atom()) {
            return self.name(a).cmp(self.name(b));
        }
        let top = self.heap.len();
        let (a, b) = (self.label_term(a), self.label_term(b));
        let order = self.compare(a, b);
        self.heap.truncate(top);
        order
    }
}
