//! Building and taking apart compound terms: structures such as `np(det, n)`, and lists.
//!
//! A list cell is the compound `'.'(Head, Tail)`, but takes only two words, because its tag stands for its
//! functor. [`Compound`] hides that difference.

use crate::{Atom, Cell, Functor, Store, Tag};

/// A structure or a list cell: its functor, and where its arguments lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Compound {
    pub functor: Functor,
    /// The index on the heap of the first argument.
    pub first: usize,
}

impl Compound {
    #[inline(always)]
    pub fn name(self) -> Atom {
        self.functor.name()
    }

    #[inline(always)]
    pub fn arity(self) -> usize {
        self.functor.arity()
    }
}

/// What follows the last item of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListEnd {
    /// `[]`: it is a list.
    Nil,
    /// An unbound variable: it is a partial list.
    Open(Cell),
    /// Any other term, or a list cell if the list runs in a circle.
    Other(Cell),
}

impl Store {
    /// The parts of a dereferenced structure or list cell.
    #[inline(always)]
    pub(crate) fn parts(&self, term: Cell) -> Compound {
        if term.is(Tag::List) {
            Compound { functor: Functor::LIST, first: term.index() }
        } else {
            Compound { functor: Functor::from_cell(self.heap[term.index()]), first: term.index() + 1 }
        }
    }

    #[inline]
    pub fn as_compound(&self, term: Cell) -> Option<Compound> {
        let term = self.deref(term);
        term.is_compound().then(|| self.parts(term))
    }

    /// The name and arity of an atom or a compound.
    #[inline]
    pub fn functor(&self, term: Cell) -> Option<Functor> {
        let term = self.deref(term);
        match term.as_atom() {
            Some(name) => Some(Functor::new(name, 0)),
            None => term.is_compound().then(|| self.parts(term).functor),
        }
    }

    /// The dereferenced argument at a position counted from zero.
    #[inline(always)]
    pub fn arg(&self, compound: Compound, position: usize) -> Cell {
        debug_assert!(position < compound.arity());
        self.deref(self.heap[compound.first + position])
    }

    /// The arguments, not dereferenced.
    #[inline(always)]
    pub fn args(&self, compound: Compound) -> &[Cell] {
        &self.heap[compound.first..compound.first + compound.arity()]
    }

    /// The dereferenced arguments of a compound, if it has this name and `N` of them.
    #[inline]
    pub fn matches<const N: usize>(&self, term: Cell, name: Atom) -> Option<[Cell; N]> {
        let compound = self.as_compound(term).filter(|found| found.functor == Functor::new(name, N))?;
        Some(std::array::from_fn(|position| self.arg(compound, position)))
    }

    /// `name(args...)`: an atom if there are none, and a list cell for `'.'/2`.
    #[inline]
    pub fn compound(&mut self, name: Atom, args: &[Cell]) -> Cell {
        let term = self.open_compound(Functor::new(name, args.len()));
        self.heap.extend_from_slice(args);
        term
    }

    /// The same as [`Store::compound`], for a name that is not interned yet.
    pub fn named(&mut self, name: &str, args: &[Cell]) -> Cell {
        let name = self.atom(name);
        self.compound(name, args)
    }

    /// A term with this functor and new variables for arguments.
    pub fn skeleton(&mut self, functor: Functor) -> Cell {
        let term = self.open_compound(functor);
        let first = self.heap.len();
        self.heap.extend((first..first + functor.arity()).map(|index| Cell::pointer(Tag::Var, index)));
        term
    }

    /// Starts a term whose arguments the caller must push on the heap next.
    #[inline]
    pub fn open_compound(&mut self, functor: Functor) -> Cell {
        let top = self.heap.len();
        if functor.arity() == 0 {
            functor.name().into()
        } else if functor == Functor::LIST {
            Cell::pointer(Tag::List, top)
        } else {
            self.heap.push(functor.cell());
            Cell::pointer(Tag::Struct, top)
        }
    }

    #[inline]
    pub fn cons(&mut self, head: Cell, tail: Cell) -> Cell {
        self.compound(Atom::DOT, &[head, tail])
    }

    pub fn list(&mut self, items: impl IntoIterator<Item = Cell>) -> Cell {
        self.list_with_tail(items, Cell::NIL)
    }

    pub fn list_with_tail(&mut self, items: impl IntoIterator<Item = Cell>, tail: Cell) -> Cell {
        let (start, items) = (self.heap.len(), items.into_iter());
        self.heap.reserve(2 * items.size_hint().0);
        for item in items {
            let next = Cell::pointer(Tag::List, self.heap.len() + 2);
            self.heap.extend([item, next]);
        }
        match self.heap[start..].last_mut() {
            Some(last) => {
                *last = tail;
                Cell::pointer(Tag::List, start)
            }
            None => tail,
        }
    }

    /// Gives each dereferenced item of a list to `visit`, and tells how the list ends.
    /// Brent's algorithm notices a circle, after at most a few rounds of it.
    #[inline]
    pub fn each_item(&self, list: Cell, mut visit: impl FnMut(Cell)) -> ListEnd {
        let mut rest = self.deref(list);
        let (mut landmark, mut steps) = (rest, 0_usize);
        while rest.is(Tag::List) {
            visit(self.deref(self.heap[rest.index()]));
            rest = self.deref(self.heap[rest.index() + 1]);
            if rest == landmark {
                break;
            }
            steps += 1;
            if steps.is_power_of_two() {
                landmark = rest;
            }
        }
        match rest {
            Cell::NIL => ListEnd::Nil,
            _ if rest.is_var() => ListEnd::Open(rest),
            _ => ListEnd::Other(rest),
        }
    }

    /// The dereferenced items of a list, and how it ends.
    pub fn items(&self, list: Cell) -> (Vec<Cell>, ListEnd) {
        let mut items = Vec::new();
        let end = self.each_item(list, |item| items.push(item));
        (items, end)
    }

    /// The number of items in a list, and how it ends.
    pub fn length(&self, list: Cell) -> (usize, ListEnd) {
        let mut length = 0;
        let end = self.each_item(list, |_| length += 1);
        (length, end)
    }
}
