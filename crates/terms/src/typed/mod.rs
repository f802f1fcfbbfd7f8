//! Typed feature structures: records whose sort decides which features they have, and what the values must be.
//!
//! They merge as other records do, on the same kind of heap and trail, under a policy that keeps them well formed:
//! when two types meet in a third, the constraint of the third is unified in (Copestake 2002). Three things make
//! them small and quick.
//!
//! - **A leaf stands for its type's whole constraint.** A node of which nothing is known but its type has no
//!   slots, and gets them only when something more is said of it. This is the unfilling of Götz (1993).
//! - **A leaf can live in the slot of its parent**, as a variable does in the WAM. A slot holds either such a
//!   leaf or a link to a node elsewhere.
//! - **Copies share what has not changed** (Tomabechi 1992). A parser marks the heap, unifies, copies the result,
//!   and undoes the rest.

mod copy;
mod outline;
mod subsume;
mod unify;

use std::sync::Arc;

pub use copy::{Copying, Stored, Word};
pub use outline::{Kept, Outliner};
pub use subsume::Subsumption;
pub use unify::Failure;

use crate::{Cell, Header, Mark, Shape, Sort, Store, Tag};

/// The name of a field, as a number that the [`TypeSystem`] gives it.
pub type Feature = u32;

/// The number of a list of features, which all types with those features share. Zero is the empty list.
pub type Layout = u32;

/// A finished hierarchy of types, with the features and the constraint of each. Threads share it.
pub trait TypeSystem {
    /// How many types there are, at most [`MOST_TYPES`]. Higher sorts are strings.
    fn type_count(&self) -> u32;

    /// The greatest lower bound of two different sorts. The heap remembers the answers.
    fn meet(&self, a: Sort, b: Sort) -> Option<Sort>;

    /// The features that a sort has.
    fn layout(&self, sort: Sort) -> Layout;

    /// The features of a layout, in rising order.
    fn features(&self, layout: Layout) -> &[Feature];

    /// All that holds of a type that has features. It is missing only while the grammar is being compiled.
    fn constraint(&self, sort: Sort) -> Option<&Stored>;
}

/// The most types that a [`TypeSystem`] can have.
pub const MOST_TYPES: u32 = (1 << 21) - 1;

/// A node of a typed structure, on its [`TypedHeap`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Node(u32);

impl Node {
    /// Where the node lies. The nodes of a [`Stored`] structure are placed in the order of its words.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub fn at(index: usize) -> Node {
        Node(index as u32)
    }

    #[inline(always)]
    fn cell(self) -> Cell {
        Cell::pointer(Tag::Record, self.index())
    }
}

/// The typed structures of one thread.
pub struct TypedHeap<T> {
    store: Store,
    types: Arc<T>,
    unifier: unify::State,
    frames: Vec<copy::Frame>,
    visits: Vec<subsume::Visit>,
    room: outline::Room,
}

/// A place in a structure that is only read. It can lie in the constraint that a leaf stands for.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    cells: &'a [Cell],
    index: usize,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    fn new(cells: &'a [Cell], index: usize) -> Self {
        Cursor { cells, index: resolve(cells, index) }
    }

    #[inline(always)]
    pub fn sort(self) -> Sort {
        Header::from_cell(self.cells[self.index]).sort()
    }

    /// Whether nothing is known of the node but its type.
    #[inline(always)]
    pub fn is_leaf(self) -> bool {
        is_leaf(Header::from_cell(self.cells[self.index]))
    }

    /// Where the node lies in its heap or in its stored structure.
    pub fn index(self) -> usize {
        self.index
    }

    /// The same node with its slots, which for a leaf are those of its type's constraint.
    #[inline(always)]
    fn opened(self, types: &'a impl TypeSystem) -> (Self, &'a [Feature]) {
        let header = Header::from_cell(self.cells[self.index]);
        if !is_leaf(header) {
            return (self, types.features(header.shape().number()));
        }
        let layout = types.layout(header.sort());
        let constraint = if layout == 0 { None } else { types.constraint(header.sort()) };
        constraint.map_or((self, &[]), |constraint| (constraint.root(), types.features(layout)))
    }

    #[inline(always)]
    pub fn field(self, feature: Feature, types: &'a impl TypeSystem) -> Option<Self> {
        let (node, features) = self.opened(types);
        let position = features.iter().position(|&other| other == feature)?;
        Some(Cursor::new(node.cells, node.index + 1 + position))
    }

    pub fn path(self, path: &[Feature], types: &'a impl TypeSystem) -> Option<Self> {
        path.iter().try_fold(self, |node, &feature| node.field(feature, types))
    }

    pub fn fields(self, types: &'a impl TypeSystem) -> impl Iterator<Item = (Feature, Self)> {
        let (node, features) = self.opened(types);
        (node.index + 1..).zip(features).map(move |(slot, &feature)| (feature, Cursor::new(node.cells, slot)))
    }
}

impl<T: TypeSystem> TypedHeap<T> {
    pub fn new(types: Arc<T>) -> Self {
        let unifier = unify::State::new(types.type_count());
        Self {
            store: Store::new(),
            types,
            unifier,
            frames: Vec::new(),
            visits: Vec::new(),
            room: Default::default(),
        }
    }

    #[inline(always)]
    pub fn types(&self) -> &Arc<T> {
        &self.types
    }

    /// How many cells, of eight bytes, the heap holds.
    #[inline(always)]
    pub fn size(&self) -> usize {
        self.store.heap.len()
    }

    /// Drops the nodes that were made since the heap had this size. No mark may be younger.
    pub fn shrink_to(&mut self, size: usize) {
        self.store.heap.truncate(size);
    }

    #[inline(always)]
    pub fn mark(&mut self) -> Mark {
        self.store.mark()
    }

    /// Undoes all that was done since the mark, and ends it.
    #[inline(always)]
    pub fn undo(&mut self, mark: Mark) {
        self.store.undo(mark);
    }

    /// Ends the mark, and keeps what was done since.
    #[inline(always)]
    pub fn commit(&mut self, mark: Mark) {
        self.store.commit(mark);
    }

    /// Does something, and then undoes it.
    #[inline(always)]
    pub fn trial<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let mark = self.mark();
        let result = work(self);
        self.undo(mark);
        result
    }

    /// A new node of which only its type is known.
    #[inline]
    pub fn leaf(&mut self, sort: Sort) -> Node {
        Node::at(self.store.empty_record(sort).index())
    }

    /// A new node with the features of its type and nothing known of their values: the start of a constraint.
    pub fn blank(&mut self, sort: Sort) -> Node {
        let (node, layout) = (Node::at(self.size()), self.types.layout(sort));
        self.store.heap.push(Header::new(sort, Shape::from_number(layout)).cell());
        self.store.heap.extend(self.types.features(layout).iter().map(|_| UNKNOWN));
        node
    }

    /// The node that this one has merged into, or itself. Two nodes are one if their results are equal.
    #[inline(always)]
    pub fn resolve(&self, node: Node) -> Node {
        Node::at(resolve(&self.store.heap, node.index()))
    }

    #[inline(always)]
    pub fn cursor(&self, node: Node) -> Cursor<'_> {
        Cursor::new(&self.store.heap, node.index())
    }

    #[inline(always)]
    pub fn sort(&self, node: Node) -> Sort {
        self.cursor(node).sort()
    }

    /// Gives a leaf the slots that it stands for, until that is undone, and returns the node and its features.
    #[inline]
    pub fn open(&mut self, node: Node) -> (Node, &[Feature]) {
        let node = self.resolve(node);
        let header = self.store.header(node.cell());
        if !is_leaf(header) {
            return (node, self.types.features(header.shape().number()));
        }
        let layout = self.types.layout(header.sort());
        if layout == 0 {
            return (node, &[]);
        }
        let Some(constraint) = self.types.constraint(header.sort()) else {
            self.unifier.failure = Failure::Unexpanded(header.sort());
            return (node, &[]);
        };
        let opened = constraint.place(&mut self.store);
        self.store.assign(node.index(), opened.cell());
        (opened, self.types.features(layout))
    }

    /// The value of a feature. This [opens](Self::open) a leaf.
    #[inline]
    pub fn field(&mut self, node: Node, feature: Feature) -> Option<Node> {
        let (node, features) = self.open(node);
        let position = features.iter().position(|&other| other == feature)?;
        Some(self.resolve(Node::at(node.index() + 1 + position)))
    }

    #[inline]
    pub fn path(&mut self, node: Node, path: &[Feature]) -> Option<Node> {
        path.iter().try_fold(node, |node, &feature| self.field(node, feature))
    }

    /// The fields that a node has slots for: none, for a leaf.
    pub fn slots(&self, node: Node) -> impl Iterator<Item = (Feature, Node)> {
        let node = self.resolve(node);
        let features = self.types.features(self.store.header(node.cell()).shape().number());
        (node.index() + 1..).zip(features).map(|(slot, &feature)| (feature, self.resolve(Node::at(slot))))
    }

    /// Puts another node in the place of this one for all who hold it, whether or not the two agree.
    pub fn replace(&mut self, node: Node, other: Node) {
        let (node, other) = (self.resolve(node), self.resolve(other));
        if node != other {
            self.store.assign(node.index(), other.cell());
        }
    }
}

/// A leaf of the top type.
const UNKNOWN: Cell = Header::new(Sort::TOP, Shape::EMPTY).cell();

#[inline(always)]
fn is_leaf(header: Header) -> bool {
    header.shape() == Shape::EMPTY
}

/// Follows a slot's link, and then the forwarding of merged nodes, to a header.
#[inline(always)]
fn resolve(cells: &[Cell], mut index: usize) -> usize {
    while !cells[index].is(Tag::Symbol) {
        index = cells[index].index();
    }
    index
}
