//! The heap and the trail, as instructions see them: reading, building, binding and simple unification, all
//! in line and without checks of bounds.

use cil_terms::{Cell, Change, Tag};

use super::{Cpu, keep_rolled};
use crate::machine::DEFERRED;

impl Cpu {
    /// The cell that lies `bytes` into the heap.
    #[inline(always)]
    pub fn at(&mut self, bytes: u64) -> &mut Cell {
        debug_assert!(bytes.is_multiple_of(8) && (bytes as usize) < 8 * self.internals().heap().capacity());
        // SAFETY: see the top of `cpu`.
        unsafe { &mut *self.heap.add(bytes as usize).cast() }
    }

    #[inline(always)]
    pub fn push(&mut self, cell: Cell) {
        *self.at(self.h) = cell;
        self.h += 8;
    }

    #[inline(always)]
    pub fn new_variable(&mut self) -> Cell {
        let var = Cell::from_bits(self.h);
        self.push(var);
        var
    }

    #[inline(always)]
    pub fn deref(&mut self, mut cell: Cell) -> Cell {
        while cell.is_var() {
            let value = *self.at(cell.bits() & !7);
            if value == cell {
                break;
            }
            cell = value;
        }
        cell
    }

    #[inline(always)]
    pub fn trail(&mut self, place: u64, old: Cell) {
        let trail = self.internals().trail();
        debug_assert!(trail.len() < trail.capacity());
        // SAFETY: see the top of `cpu`.
        unsafe {
            let length = trail.len();
            trail.set_len(length + 1);
            trail.as_mut_ptr().add(length).write(Change { place: Cell::from_bits(place), old });
        }
    }

    #[inline(always)]
    pub(super) fn undo_trail(&mut self, length: usize) {
        let (changes, mut top) = (self.internals().trail().as_ptr(), self.internals().trail().len());
        debug_assert!(length <= top);
        while top > length {
            keep_rolled();
            top -= 1;
            // SAFETY: the index is below the trail's length.
            let Change { place, old } = unsafe { changes.add(top).read() };
            *self.at(place.bits()) = old;
        }
        // SAFETY: it only gets shorter.
        unsafe { self.internals().trail().set_len(length) };
    }

    /// Binds a dereferenced variable, as [`Store::bind`] does.
    #[inline(always)]
    pub fn bind(&mut self, var: Cell, value: Cell) {
        if var.bits() & Tag::Attributed as u64 == 0 {
            *self.at(var.bits()) = value;
            if var.bits() < *self.internals().boundary() {
                self.trail(var.bits(), var);
            }
        } else {
            std::hint::cold_path();
            *self.at(var.bits() & !7) = value;
            if self.internals().trail().len() < *self.internals().woken_from() {
                *self.internals().woken_from() = self.internals().trail().len();
            }
            self.trail(var.bits() & !7, var);
            self.machine().raise_alarm();
        }
    }

    /// Unifies two terms, or tells that they clash. What must be entered is put off to the instruction's end.
    #[inline(always)]
    pub fn unify(&mut self, a: Cell, b: Cell) -> bool {
        let (a, b) = (self.deref(a), self.deref(b));
        if a == b {
            return true;
        }
        if a.is(Tag::Var) && !(b.is(Tag::Var) && a < b) {
            self.bind(a, b);
        } else if b.is(Tag::Var) {
            self.bind(b, a);
        } else if a.is_var() || b.is_var() || a.tag() == b.tag() && a.is_pointer() {
            let count = self.deferred;
            self.machine().operands[count % DEFERRED] = (a, b);
            self.deferred += 1;
        } else {
            return false;
        }
        true
    }

    #[inline(always)]
    pub fn unify_constant(&mut self, term: Cell, constant: Cell) -> bool {
        let term = self.deref(term);
        if term.is_var() {
            self.bind(term, constant);
            return true;
        }
        term == constant
    }
}
