//! Outlines: copies that leave out what a chart can do without, and that are equal if the structures are.
//!
//! An outline shares nothing, and its nodes lie in the order in which a breadth-first walk meets them (Cheney 1970).
//! So two outlines are compared word by word, and their subsumption is found without a heap.

use super::copy::{INNER_LINK, LINK, copied_as};
use super::{Layout, Node, Stored, Subsumption, TypeSystem, TypedHeap, UNKNOWN, is_leaf, resolve};
use crate::{Cell, Header, Shape, Sort};

/// What an outline keeps of a node.
#[derive(Clone, Copy, Debug, Default)]
pub struct Kept {
    /// A more general type for the node, with the layout that it then has.
    pub general: Option<(Sort, Layout)>,
    /// As masks, the slots that it thereby loses, and those whose values become leaves of the top type.
    pub lost: u64,
    pub restricted: u64,
}

/// Decides what an outline leaves out. Whatever it does, the outline must subsume the structure.
pub trait Outliner {
    fn root(&self, layout: Layout) -> Kept;

    fn inner(&self, layout: Layout) -> Kept;

    /// What stands for a sort without features.
    fn leaf(&self, sort: Sort) -> Sort;
}

/// The room that walks over outlines use.
#[derive(Default)]
pub(super) struct Room {
    /// For each word of two outlines, one more than the index of its partner in the other.
    partners: [Vec<u32>; 2],
    pairs: Vec<(u32, u32)>,
}

impl<T: TypeSystem> TypedHeap<T> {
    /// Copies the outline of a structure. This ruins the structure until the newest mark is undone, and it keeps cycles.
    pub fn outline(&mut self, root: Node, how: &impl Outliner, into: &mut Stored) {
        let (root, store, types, out) =
            (self.resolve(root).index(), &mut self.store, &*self.types, &mut into.0);
        // A slot of the copy first holds the place of the slot that it copies.
        let append = |out: &mut Vec<Cell>, index: usize, header: Header, kept: Kept| {
            let width = types.features(header.shape().number()).len();
            let (sort, layout) = kept.general.unwrap_or((header.sort(), header.shape().number()));
            out.push(Header::new(sort, Shape::from_number(layout)).cell());
            if kept.lost | kept.restricted == 0 {
                return out.extend((index + 1..index + 1 + width).map(|slot| Cell::pointer(LINK, slot)));
            }
            let has = |mask: u64, at: usize| at < 64 && mask >> at & 1 == 1;
            let slot =
                |at| if has(kept.restricted, at) { UNKNOWN } else { Cell::pointer(LINK, index + 1 + at) };
            out.extend((0..width).filter(|&at| !has(kept.lost, at)).map(slot));
        };
        out.clear();
        let header = Header::from_cell(store.heap[root]);
        append(out, root, header, how.root(header.shape().number()));
        store.assign(root, copied_as(Cell::pointer(INNER_LINK, 0)));
        let mut next = 0;
        while let Some(&slot) = out.get(next) {
            if slot.is(LINK) {
                let index = resolve(&store.heap, slot.index());
                let cell = store.heap[index];
                out[next] = match Header::try_from_cell(cell) {
                    None => Cell::from_bits(cell.bits() >> 8),
                    Some(header) if is_leaf(header) => {
                        store.assign(index, copied_as(Cell::pointer(INNER_LINK, next)));
                        Header::new(how.leaf(header.sort()), Shape::EMPTY).cell()
                    }
                    Some(header) => {
                        let link = Cell::pointer(INNER_LINK, out.len());
                        store.assign(index, copied_as(link));
                        append(out, index, header, how.inner(header.shape().number()));
                        link
                    }
                };
            }
            next += 1;
        }
    }

    /// Whether an outline has no cycle. Nodes that nothing leads to are taken away until none is left (Kahn 1962).
    pub fn is_acyclic(&mut self, outline: &Stored) -> bool {
        let (Room { partners: [holders, free], .. }, cells) = (&mut self.room, &outline.0[..]);
        holders.clear();
        holders.resize(cells.len(), 0);
        let mut links = 0;
        for cell in cells.iter().filter(|cell| cell.is(INNER_LINK)) {
            holders[cell.index()] += 1;
            links += 1;
        }
        free.clear();
        free.extend((holders[0] == 0).then_some(0));
        while let Some(node) = free.pop() {
            let width = self.types.features(Header::from_cell(cells[node as usize]).shape().number()).len();
            for cell in cells[node as usize + 1..][..width].iter().filter(|cell| cell.is(INNER_LINK)) {
                holders[cell.index()] -= 1;
                links -= 1;
                free.extend((holders[cell.index()] == 0).then_some(cell.index() as u32));
            }
        }
        links == 0
    }

    /// Which of the subsumptions that are still `possible` hold between two outlines. It is on the safe side in the
    /// same way as [`subsumption`](Self::subsumption).
    pub fn compare_outlines(
        &mut self,
        first: &Stored,
        second: &Stored,
        mut possible: Subsumption,
    ) -> Subsumption {
        let (Room { partners: [after, before], pairs }, types, unifier) =
            (&mut self.room, &*self.types, &mut self.unifier);
        let (first, second) = (&first.0[..], &second.0[..]);
        for (partners, outline) in [(&mut *after, first), (&mut *before, second)] {
            partners.clear();
            partners.resize(outline.len(), 0);
        }
        pairs.clear();
        let mut compare = |a: usize, b: usize, pairs: &mut Vec<(u32, u32)>| {
            let (a, b) = (resolve(first, a), resolve(second, b));
            let (x, y) = (
                std::mem::replace(&mut after[a], b as u32 + 1),
                std::mem::replace(&mut before[b], a as u32 + 1),
            );
            possible.first_subsumes &= x == 0 || x == b as u32 + 1;
            possible.second_subsumes &= y == 0 || y == a as u32 + 1;
            let (one, other) = (Header::from_cell(first[a]), Header::from_cell(second[b]));
            if one != other {
                possible.compare(one.sort(), other.sort(), unifier.meet(types, one.sort(), other.sort()));
                possible.first_subsumes &= is_leaf(one) || !is_leaf(other);
                possible.second_subsumes &= is_leaf(other) || !is_leaf(one);
            }
            let is_new = possible.first_subsumes && x == 0 || possible.second_subsumes && y == 0;
            if is_new && !is_leaf(one) && !is_leaf(other) {
                pairs.push((a as u32, b as u32));
            }
            possible.holds()
        };
        let (mut is_possible, mut next) = (compare(0, 0, pairs), 0);
        while is_possible && let Some(&(a, b)) = pairs.get(next) {
            let (a, b) = (a as usize, b as usize);
            let features = |cell| types.features(Header::from_cell(cell).shape().number());
            let (ours, theirs) = (features(first[a]), features(second[b]));
            // The more general type has some of the other's features.
            let (mut i, mut j) = (0, 0);
            while is_possible && let (Some(f), Some(g)) = (ours.get(i), theirs.get(j)) {
                is_possible = f != g || compare(a + 1 + i, b + 1 + j, pairs);
                (i, j) = (i + usize::from(f <= g), j + usize::from(g <= f));
            }
            next += 1;
        }
        possible
    }
}
