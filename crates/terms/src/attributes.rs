//! Attributed variables: variables that carry data, such as the goals that `freeze/2` and `dif/2` leave
//! waiting on them. When one is bound, the engine wakes those goals.
//!
//! The attributes are a chain `att(Name, Value, Rest)` that ends in `[]`. Binding such a variable is always
//! trailed, so the trail is also the list of what must wake, and backtracking has nothing more to clear.

use crate::{Atom, Cell, Change, Store, Tag};

impl Store {
    #[cold]
    pub(crate) fn bind_attributed(&mut self, var: Cell, value: Cell) {
        self.woken_from = self.woken_from.min(self.trail.len());
        self.heap[var.index()] = value;
        self.trail.push(Change { place: Cell::pointer(Tag::Var, var.index()), old: var });
    }

    /// Whether [`Store::take_woken`] may have something to give.
    #[inline(always)]
    pub fn may_have_woken(&self) -> bool {
        self.woken_from != usize::MAX
    }

    /// Adds to `woken` the attributed variables bound since the last call, in the order of binding.
    #[inline]
    pub fn take_woken(&mut self, woken: &mut Vec<Cell>) {
        let changes = self.trail.get(self.woken_from..).unwrap_or_default();
        let binds = |change: &&Change| change.old == Cell::pointer(Tag::Attributed, change.place.index());
        woken.extend(changes.iter().filter(binds).map(|change| change.old));
        self.woken_from = usize::MAX;
    }

    /// The chain of attributes that a variable has, or had when it was bound. It is not dereferenced first.
    #[inline]
    pub fn attributes(&self, var: Cell) -> Cell {
        if var.is(Tag::Attributed) { self.deref(self.heap[var.index() + 1]) } else { Cell::NIL }
    }

    /// Replaces the whole chain of an unbound, dereferenced variable.
    #[inline]
    pub fn set_attributes(&mut self, var: Cell, chain: Cell) {
        if var.is(Tag::Attributed) {
            self.assign(var.index() + 1, chain);
        } else if chain != Cell::NIL {
            let attributed = Cell::pointer(Tag::Attributed, self.heap.len());
            self.heap.extend([attributed, chain]);
            self.bind(var, attributed);
        }
    }

    /// The index of the cell that holds the link with this name, or else the chain's end.
    fn find_link(&self, var: Cell, name: Atom) -> usize {
        let mut place = var.index() + 1;
        while let Some(link) = self.as_compound(self.heap[place])
            && self.arg(link, 0) != name.into()
        {
            place = link.first + 2;
        }
        place
    }

    /// One attribute of a dereferenced variable.
    pub fn attribute(&self, var: Cell, name: Atom) -> Option<Cell> {
        let link = var.is(Tag::Attributed).then(|| self.heap[self.find_link(var, name)])?;
        Some(self.arg(self.as_compound(link)?, 1))
    }

    /// Sets one attribute of an unbound, dereferenced variable.
    #[inline]
    pub fn put_attribute(&mut self, var: Cell, name: Atom, value: Cell) {
        let place = var.is(Tag::Attributed).then(|| self.find_link(var, name));
        if let Some(link) = place.and_then(|place| self.as_compound(self.heap[place])) {
            return self.assign(link.first + 1, value);
        }
        let link = self.compound(Atom::ATTRIBUTE, &[name.into(), value, Cell::NIL]);
        match place {
            Some(end) => self.assign(end, link),
            None => self.set_attributes(var, link),
        }
    }

    /// Removes one attribute of a dereferenced variable, if it has it.
    pub fn remove_attribute(&mut self, var: Cell, name: Atom) {
        if var.is(Tag::Attributed) {
            let place = self.find_link(var, name);
            if let Some(link) = self.as_compound(self.heap[place]) {
                self.assign(place, self.arg(link, 2));
            }
        }
    }
}
