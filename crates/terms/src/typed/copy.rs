//! Copying the result of a unification, before that is undone.
//!
//! One walk finds cycles, leaves out the features that are not wanted, and shares each part in which nothing has
//! changed. Only the nodes of earlier results are shared: a rule or a constraint may serve twice in one parse, and
//! the two uses must not come to have a node in common (Malouf, Carroll and Copestake 2000).

use super::{Cursor, Feature, Layout, Node, TypeSystem, TypedHeap, UNKNOWN, is_leaf, resolve};
use crate::cell::marker;
use crate::{Cell, Header, Shape, Sort, Store, Tag};

/// A structure outside the heap, with its root first. One that was copied with sharing still points into the heap.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Stored(pub(super) Vec<Cell>);

/// A link from one word of a [`Stored`] structure to another. It becomes a link of the heap when it is placed.
pub(super) const INNER_LINK: Tag = Tag::Struct;
pub(super) const LINK: Tag = Tag::Var;

/// A word of a [`Stored`] structure that shares nothing, for those who write it to a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    /// A node, which is followed by a slot for each feature of the layout.
    Node(Sort, Layout),
    /// A slot whose value is the word with this index.
    Link(usize),
}

impl Stored {
    #[inline(always)]
    pub fn root(&self) -> Cursor<'_> {
        self.at(0)
    }

    /// The node of the word with this index.
    #[inline(always)]
    pub fn at(&self, index: usize) -> Cursor<'_> {
        Cursor::new(&self.0, index)
    }

    pub fn words(&self) -> impl ExactSizeIterator<Item = Word> {
        self.0.iter().map(|&cell| match Header::try_from_cell(cell) {
            Some(header) => Word::Node(header.sort(), header.shape().number()),
            None => Word::Link(cell.index()),
        })
    }

    #[inline]
    pub(super) fn place(&self, store: &mut Store) -> Node {
        let start = store.heap.len();
        let shift = Cell::pointer(LINK, start).bits().wrapping_sub(INNER_LINK as u64);
        let moved = |cell: &Cell| cell.bits().wrapping_add(if cell.is(INNER_LINK) { shift } else { 0 });
        store.heap.extend(self.0.iter().map(|cell| Cell::from_bits(moved(cell))));
        Node::at(start)
    }
}

impl FromIterator<Word> for Stored {
    fn from_iter<I: IntoIterator<Item = Word>>(words: I) -> Self {
        let cell = |word| match word {
            Word::Node(sort, layout) => Header::new(sort, Shape::from_number(layout)).cell(),
            Word::Link(index) => Cell::pointer(INNER_LINK, index),
        };
        Stored(words.into_iter().map(cell).collect())
    }
}

/// How to copy. The value of a feature that is left out becomes a leaf of the top type.
#[derive(Clone, Copy, Debug, Default)]
pub struct Copying<'a> {
    /// Whether the copy may share nodes with earlier results.
    pub shares: bool,
    /// Whether the copy is a result, whose nodes later copies may share.
    pub is_result: bool,
    /// Features of the root to leave out.
    pub deleted: &'a [Feature],
    /// Whether a cycle under those makes the copy fail too.
    pub checks_deleted: bool,
    /// For each layout, a mask of the slots to leave out wherever it occurs. It may be empty.
    pub restricted: &'a [u64],
}

/// Typed structures have no use for ranks, so a rank of one marks a node of a result.
#[inline(always)]
pub(super) fn is_shareable(header: Header) -> bool {
    header.rank() != 0
}

/// A node whose slots are being copied.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    header: Header,
    index: usize,
    /// The position of the next slot.
    next: usize,
    width: usize,
    /// The slots to leave out.
    mask: u64,
    /// Where its copy begins, once it is known to need one.
    copy: Option<usize>,
}

impl Frame {
    #[inline(always)]
    fn leaves_out(&self, position: usize) -> bool {
        position < 64 && self.mask >> position & 1 == 1
    }
}

/// Stands in the place of a header while the walk is below it.
const ENTERED: Cell = Cell::from_bits(marker::SEEN as u64 | 1 << 63);

/// Stands in the place of a header once the walk is done with the node, and holds the link to its copy.
#[inline(always)]
pub(super) fn copied_as(link: Cell) -> Cell {
    Cell::from_bits(link.bits() << 8 | marker::SEEN as u64)
}

struct Walk<'a, T> {
    store: &'a mut Store,
    types: &'a T,
    frames: &'a mut Vec<Frame>,
    how: &'a Copying<'a>,
    out: &'a mut Vec<Cell>,
}

impl<T: TypeSystem> Walk<'_, T> {
    #[inline(always)]
    fn enter(&mut self, index: usize, header: Header) -> Frame {
        self.store.overwrite(index, ENTERED);
        let layout = header.shape().number();
        let mask = self.how.restricted.get(layout as usize).copied().unwrap_or(0);
        let width = self.types.features(layout).len();
        let mut frame = Frame { header, index, next: 0, width, mask, copy: None };
        if !(self.how.shares && is_shareable(header)) {
            self.begin_copy(&mut frame, 0);
        }
        frame
    }

    /// The index of the node that a slot held before any merging.
    #[inline(always)]
    fn first_value(&self, slot: usize) -> usize {
        let cell = self.store.heap[slot];
        if cell.is(LINK) { cell.index() } else { slot }
    }

    #[inline(always)]
    fn new_header(&self, header: Header) -> Cell {
        header.with_rank(self.how.is_result.into()).cell()
    }

    /// Gives a node a copy, whose slots before the `done`th hold what the node's do.
    #[inline(always)]
    fn begin_copy(&mut self, frame: &mut Frame, done: usize) -> usize {
        let start = self.out.len();
        self.out.resize(start + 1 + frame.width, self.new_header(Header::from_cell(UNKNOWN)));
        self.out[start] = self.new_header(frame.header);
        for position in (0..done).filter(|&position| !frame.leaves_out(position)) {
            self.out[start + 1 + position] =
                Cell::pointer(LINK, self.first_value(frame.index + 1 + position));
        }
        frame.copy = Some(start);
        start
    }

    /// The index, in the copy, of the slot that was last taken from a node.
    #[inline(always)]
    fn copied_slot(&mut self, frame: &mut Frame) -> usize {
        let position = frame.next - 1;
        match frame.copy {
            Some(start) => start + 1 + position,
            None => self.begin_copy(frame, position) + 1 + position,
        }
    }

    /// Fills the slot that was last taken from a node, unless the node can still be shared.
    #[inline(always)]
    fn fill(&mut self, frame: &mut Frame, link: Cell) {
        if frame.copy.is_some() || link != Cell::pointer(LINK, self.first_value(frame.index + frame.next)) {
            let slot = self.copied_slot(frame);
            self.out[slot] = link;
        }
    }

    /// Copies all that lies below a node that was entered, and tells whether that has no cycle.
    fn below(&mut self, mut frame: Frame) -> bool {
        loop {
            while frame.next < frame.width {
                frame.next += 1;
                if frame.leaves_out(frame.next - 1) {
                    continue;
                }
                let index = resolve(&self.store.heap, frame.index + frame.next);
                let cell = self.store.heap[index];
                match Header::try_from_cell(cell) {
                    None if cell == ENTERED => return false,
                    None => self.fill(&mut frame, Cell::from_bits(cell.bits() >> 8)),
                    Some(header) if !is_leaf(header) => {
                        self.frames.push(frame);
                        frame = self.enter(index, header);
                    }
                    Some(header) if self.how.shares && is_shareable(header) => {
                        self.fill(&mut frame, Cell::pointer(LINK, index));
                    }
                    Some(header) => {
                        let slot = self.copied_slot(&mut frame);
                        self.out[slot] = self.new_header(header);
                        self.store.overwrite(index, copied_as(Cell::pointer(INNER_LINK, slot)));
                    }
                }
            }
            let Some(parent) = self.frames.pop() else { return true };
            let shared = Cell::pointer(LINK, frame.index);
            let link = frame.copy.map_or(shared, |start| Cell::pointer(INNER_LINK, start));
            self.store.heap[frame.index] = copied_as(link);
            frame = parent;
            self.fill(&mut frame, link);
        }
    }

    fn root(&mut self, index: usize) -> bool {
        let header = Header::from_cell(self.store.heap[index]);
        let mut frame = self.enter(index, header);
        if frame.copy.is_none() {
            self.begin_copy(&mut frame, 0);
        }
        let features = self.types.features(header.shape().number()).iter().take(64).enumerate();
        let is_deleted = |(_, feature): &(usize, &Feature)| self.how.deleted.contains(feature);
        let deleted = features.filter(is_deleted).fold(0, |mask, (position, _)| mask | 1 << position);
        if !self.below(Frame { mask: frame.mask | deleted, ..frame }) {
            return false;
        }
        if !self.how.checks_deleted || deleted == 0 {
            return true;
        }
        // What is deleted is copied too, into a node that is then dropped.
        let end = self.out.len();
        let width = frame.width.min(64);
        let is_acyclic = self.below(Frame { mask: !deleted, width, copy: None, ..frame });
        self.out.truncate(end);
        is_acyclic
    }
}

impl<T: TypeSystem> TypedHeap<T> {
    /// Copies a structure off the heap, unless it has a cycle.
    pub fn copy(&mut self, root: Node, how: &Copying, into: &mut Stored) -> bool {
        let root = self.resolve(root).index();
        into.0.clear();
        self.frames.clear();
        let (store, types, frames) = (&mut self.store, &*self.types, &mut self.frames);
        let is_acyclic = Walk { store, types, frames, how, out: &mut into.0 }.root(root);
        self.store.restore_overwritten();
        is_acyclic
    }

    /// A whole copy of a structure that shares nothing, unless it has a cycle.
    pub fn stored(&mut self, root: Node) -> Option<Stored> {
        let mut stored = Stored::default();
        self.copy(root, &Copying::default(), &mut stored).then_some(stored)
    }

    /// Builds a new instance of a stored structure on the heap.
    #[inline]
    pub fn place(&mut self, stored: &Stored) -> Node {
        stored.place(&mut self.store)
    }
}
