//! The cell: the tagged 64-bit word that every term is made of.
//!
//! An atom or a small integer fits in one cell. Any other term is a cell that points to words on the heap.
//! For example, `f(a, X)` is a pointer tagged [`Tag::Struct`] to three words: the functor `f/2`, the atom
//! `a`, and a variable, which points to itself until it is bound.

use std::fmt;

use crate::Atom;

/// A term, or one word of a term on the heap.
///
/// The low three bits are the [`Tag`]. In a pointer the rest is an offset in bytes from the heap's start,
/// so the heap may move. `==` compares the words, not the terms: see [`Store::identical`](crate::Store).
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Cell(u64);

/// What a [`Cell`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Tag {
    /// Points to a cell, which points to itself while it is unbound.
    Var = 0,
    /// Points to a [`Functor`] and its arguments.
    Struct = 1,
    /// Points to a head and a tail.
    List = 2,
    /// Points to a [`Header`](crate::Header) and its slots, or to the record that this one merged into.
    Record = 3,
    /// A variable whose next cell holds its attributes.
    Attributed = 4,
    /// An atom, or one of the words that are not terms; the low byte tells which.
    Symbol = 5,
    /// Points to a float or a big integer.
    Boxed = 6,
    /// An integer of 61 bits.
    Int = 7,
}

/// The low byte of a word that is tagged [`Tag::Symbol`] marks it as an atom, or as one of the other words.
pub(crate) mod marker {
    pub const ATOM: u8 = 0x05;
    pub const FUNCTOR: u8 = 0x0D;
    pub const RECORD: u8 = 0x15;
    pub const BOX: u8 = 0x1D;
    /// A label that is neither an atom nor a small integer.
    pub const LABEL: u8 = 0x25;
    /// Stands, during one walk, in the place of a node that the walk has met.
    pub const SEEN: u8 = 0x2D;
    pub const NOTHING: u8 = 0x35;
    /// Stands in the place of a functor before the hash table of a wide record, and gives its length.
    pub const TABLE: u8 = 0x3D;
    /// Stands in a stored copy for an interned term. The engine has `0x45`, for its choice points.
    pub const INTERNED: u8 = 0x4D;
}

impl Cell {
    pub const MIN_INT: i64 = i64::MIN >> 3;
    pub const MAX_INT: i64 = i64::MAX >> 3;
    /// `[]`
    pub const NIL: Cell = Cell::atom(Atom::NIL);
    /// A word that is no term, for a place that holds none.
    pub const NOTHING: Cell = Cell(marker::NOTHING as u64);

    #[inline(always)]
    pub const fn from_bits(bits: u64) -> Cell {
        Cell(bits)
    }

    #[inline(always)]
    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub const fn pointer(tag: Tag, index: usize) -> Cell {
        Cell((index as u64) << 3 | tag as u64)
    }

    #[inline(always)]
    pub const fn atom(atom: Atom) -> Cell {
        Cell::symbol(marker::ATOM, atom.number())
    }

    /// An integer that is known to be small; [`Store::integer`](crate::Store::integer) takes any.
    #[inline(always)]
    pub const fn int(value: i64) -> Cell {
        debug_assert!(Cell::MIN_INT <= value && value <= Cell::MAX_INT);
        Cell((value << 3) as u64 | Tag::Int as u64)
    }

    #[inline(always)]
    pub const fn try_int(value: i64) -> Option<Cell> {
        if (value << 3) >> 3 == value { Some(Cell::int(value)) } else { None }
    }

    #[inline(always)]
    pub const fn tag(self) -> Tag {
        match self.0 & 7 {
            0 => Tag::Var,
            1 => Tag::Struct,
            2 => Tag::List,
            3 => Tag::Record,
            4 => Tag::Attributed,
            5 => Tag::Symbol,
            6 => Tag::Boxed,
            _ => Tag::Int,
        }
    }

    #[inline(always)]
    pub const fn is(self, tag: Tag) -> bool {
        self.0 & 7 == tag as u64
    }

    /// Whether this is a variable, with or without attributes. It may be bound unless dereferenced.
    #[inline(always)]
    pub const fn is_var(self) -> bool {
        self.0 & 3 == 0
    }

    #[inline(always)]
    pub const fn is_pointer(self) -> bool {
        self.0 & 5 != 5
    }

    #[inline(always)]
    pub const fn is_compound(self) -> bool {
        self.is(Tag::Struct) || self.is(Tag::List)
    }

    #[inline(always)]
    pub const fn is_number(self) -> bool {
        self.0 & 6 == 6
    }

    #[inline(always)]
    pub const fn is_atomic(self) -> bool {
        self.0 & 7 >= Tag::Symbol as u64
    }

    /// The index on the heap that a pointer points to.
    #[inline(always)]
    pub const fn index(self) -> usize {
        (self.0 >> 3) as usize
    }

    #[inline(always)]
    pub const fn as_int(self) -> Option<i64> {
        if self.is(Tag::Int) { Some(self.0 as i64 >> 3) } else { None }
    }

    #[inline(always)]
    pub const fn as_atom(self) -> Option<Atom> {
        if self.marker() == marker::ATOM { Some(Atom::from_number(self.number())) } else { None }
    }

    #[inline(always)]
    pub(crate) const fn symbol(marker: u8, number: u32) -> Cell {
        Cell((number as u64) << 32 | marker as u64)
    }

    #[inline(always)]
    pub(crate) const fn marker(self) -> u8 {
        self.0 as u8
    }

    #[inline(always)]
    pub(crate) const fn number(self) -> u32 {
        (self.0 >> 32) as u32
    }
}

impl From<Atom> for Cell {
    #[inline(always)]
    fn from(atom: Atom) -> Cell {
        Cell::atom(atom)
    }
}

impl fmt::Debug for Cell {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.tag() {
            Tag::Int => write!(out, "{}", self.0 as i64 >> 3),
            Tag::Symbol => write!(out, "Symbol({:#x})", self.0),
            tag => write!(out, "{tag:?}@{}", self.index()),
        }
    }
}

/// A name and an arity: the first word of a structure, and the key of a predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Functor(Cell);

impl Functor {
    pub const MAX_ARITY: usize = (1 << 24) - 1;
    /// `'.'/2`, whose terms are tagged [`Tag::List`] and do not store it.
    pub const LIST: Functor = Functor::new(Atom::DOT, 2);

    #[inline(always)]
    pub const fn new(name: Atom, arity: usize) -> Functor {
        debug_assert!(arity <= Functor::MAX_ARITY);
        Functor(Cell(Cell::symbol(marker::FUNCTOR, name.number()).0 | (arity as u64) << 8))
    }

    #[inline(always)]
    pub const fn from_cell(cell: Cell) -> Functor {
        debug_assert!(cell.marker() == marker::FUNCTOR);
        Functor(cell)
    }

    /// The functor that a word is, if it is one.
    pub const fn try_from_cell(cell: Cell) -> Option<Functor> {
        if cell.marker() == marker::FUNCTOR { Some(Functor(cell)) } else { None }
    }

    #[inline(always)]
    pub const fn cell(self) -> Cell {
        self.0
    }

    #[inline(always)]
    pub const fn name(self) -> Atom {
        Atom::from_number(self.0.number())
    }

    #[inline(always)]
    pub const fn arity(self) -> usize {
        (self.0.0 as u32 >> 8) as usize
    }
}
