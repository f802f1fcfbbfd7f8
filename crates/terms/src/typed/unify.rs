//! Well-formed unification: the policy under which typed structures merge.
//!
//! A node with slots always obeys the constraint of its type. So of two nodes, one that already has the type in
//! which they meet can stand for both. If neither has, a new instance of that type's constraint does.

use super::copy::is_shareable;
use super::{Feature, MOST_TYPES, Node, TypeSystem, TypedHeap, is_leaf, resolve};
use crate::records::Policy;
use crate::{Cell, Header, Sort, Store};

/// Why the last unification failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The types of these nodes, of the first structure and of the second, do not meet. They can be read until the unification is undone.
    Clash(Node, Node),
    /// It needs the constraint of a type that has none yet.
    Unexpanded(Sort),
    /// Constraints set off more constraints until the heap's [limit](TypedHeap::set_limit) was reached.
    Overflow,
}

pub(super) struct State {
    /// The nodes that are still to be merged.
    pairs: Vec<(Node, Node)>,
    meets: Meets,
    pub failure: Failure,
    limit: usize,
    has_overflowed: bool,
    ignored: Vec<Feature>,
    /// If there is a list, a clash is only added to it.
    forgiven: Option<Vec<(Node, Node)>>,
}

impl State {
    pub fn new(type_count: u32) -> Self {
        Self {
            pairs: Vec::new(),
            meets: Meets::new(type_count),
            failure: Failure::Overflow,
            limit: u32::MAX as usize / 2,
            has_overflowed: false,
            ignored: Vec::new(),
            forgiven: None,
        }
    }

    #[inline(always)]
    pub fn meet(&mut self, types: &impl TypeSystem, a: Sort, b: Sort) -> Option<Sort> {
        if a == b || b == Sort::TOP {
            Some(a)
        } else if a == Sort::TOP {
            Some(b)
        } else {
            self.meets.get(types, a, b)
        }
    }
}

/// Recent meets, one for each hash. An entry holds the two types and their meet in 21 bits each. The top, which no
/// two other types meet in, stands for a clash.
struct Meets {
    entries: Box<[u64]>,
    shift: u32,
    type_count: u32,
}

impl Meets {
    fn new(type_count: u32) -> Self {
        let bits = (8 * type_count).next_power_of_two().ilog2().clamp(8, 15);
        Self { entries: vec![0; 1 << bits].into(), shift: 64 - bits, type_count }
    }

    #[inline(always)]
    fn get(&mut self, types: &impl TypeSystem, a: Sort, b: Sort) -> Option<Sort> {
        let (low, high) = (a.number().min(b.number()), a.number().max(b.number()));
        if high >= self.type_count {
            return types.meet(a, b);
        }
        let key = u64::from(low) << 21 | u64::from(high);
        let entry = &mut self.entries[(key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> self.shift) as usize];
        if *entry >> 21 != key {
            *entry = key << 21 | u64::from(types.meet(a, b).map_or(0, Sort::number));
        }
        let meet = *entry as u32 & MOST_TYPES;
        (meet != 0).then_some(Sort::from_number(meet))
    }
}

struct WellFormed<'a, T> {
    types: &'a T,
    state: &'a mut State,
}

impl<T: TypeSystem> WellFormed<'_, T> {
    /// Unifies the values of two slots if one is a leaf that says nothing new, and otherwise puts them off.
    #[inline(always)]
    fn slots(&mut self, store: &mut Store, (a, b): (usize, usize)) -> bool {
        let (a, b) = (Node::at(resolve(&store.heap, a)), Node::at(resolve(&store.heap, b)));
        if a == b {
            return true;
        }
        let (first, second) = (store.header(a.cell()), store.header(b.cell()));
        let Some(sort) = self.state.meet(self.types, first.sort(), second.sort()) else {
            return self.clash(a.cell(), b.cell());
        };
        let (a_yields, b_yields) =
            (is_leaf(first) && second.sort() == sort, is_leaf(second) && first.sort() == sort);
        if b_yields && !(a_yields && is_shareable(second) && !is_shareable(first)) {
            store.assign(b.index(), a.cell());
        } else if a_yields {
            store.assign(a.index(), b.cell());
        } else {
            self.state.pairs.push((a, b));
        }
        true
    }

    /// Merges one node into the other. Each pair of values keeps the order of the two, so that a clash has it too.
    #[inline(always)]
    fn absorb(&mut self, store: &mut Store, a: (Cell, Header), b: (Cell, Header), keeps_first: bool) -> bool {
        let (types, (part, whole)) = (self.types, if keeps_first { (b, a) } else { (a, b) });
        let own = types.features(part.1.shape().number());
        let in_order = |own: usize, other: usize| if keeps_first { (other, own) } else { (own, other) };
        if part.1.shape() == whole.1.shape() && self.state.ignored.is_empty() {
            return store.absorb(
                part.0,
                whole.0,
                0..own.len(),
                #[inline(always)]
                |store, a, b| self.slots(store, in_order(a, b)),
            );
        }
        let mut all = types.features(whole.1.shape().number()).iter().enumerate();
        let places =
            own.iter().map_while(|feature| all.find(|other| other.1 == feature)).map(|found| found.0);
        store.absorb(
            part.0,
            whole.0,
            places,
            #[inline(always)]
            |store, a, b| {
                let is_ignored = !self.state.ignored.is_empty()
                    && self.state.ignored.contains(&own[a - part.0.index() - 1]);
                is_ignored || self.slots(store, in_order(a, b))
            },
        )
    }

    /// Makes a node of the type in which two meet, and queues both to merge into it.
    #[inline(never)]
    fn constrain(&mut self, store: &mut Store, a: Cell, b: Cell, sort: Sort) -> bool {
        let Some(constraint) = self.types.constraint(sort) else {
            self.state.failure = Failure::Unexpanded(sort);
            return false;
        };
        self.state.has_overflowed |= store.heap.len() > self.state.limit;
        if self.state.has_overflowed {
            self.state.failure = Failure::Overflow;
            return false;
        }
        let whole = constraint.place(store);
        self.state.pairs.extend([(whole, Node::at(b.index())), (Node::at(a.index()), whole)]);
        true
    }
}

impl<T: TypeSystem> Policy for WellFormed<'_, T> {
    #[inline(always)]
    fn meet(&mut self, _: &mut Store, a: Sort, b: Sort) -> Option<Sort> {
        self.state.meet(self.types, a, b)
    }

    #[inline(always)]
    fn combine(&mut self, store: &mut Store, a: (Cell, Header), b: (Cell, Header), sort: Sort) -> bool {
        let can_stay = |one: Header, other: Header| one.sort() == sort && (!is_leaf(one) || is_leaf(other));
        // Where either could stay, the one that a copy can share is the better.
        let keeps_first = match (can_stay(a.1, b.1), can_stay(b.1, a.1)) {
            (true, true) => is_shareable(a.1) || !is_shareable(b.1),
            (true, false) => true,
            (false, true) => false,
            (false, false) if is_leaf(a.1) && is_leaf(b.1) => {
                let leaf = store.empty_record(sort);
                store.assign(a.0.index(), leaf);
                store.assign(b.0.index(), leaf);
                return true;
            }
            (false, false) => return self.constrain(store, a.0, b.0, sort),
        };
        self.absorb(store, a, b, keeps_first)
    }

    #[inline(always)]
    fn clash(&mut self, a: Cell, b: Cell) -> bool {
        let (a, b) = (Node::at(a.index()), Node::at(b.index()));
        self.state.failure = Failure::Clash(a, b);
        self.state.forgiven.as_mut().map(|clashes| clashes.push((a, b))).is_some()
    }
}

impl<T: TypeSystem> TypedHeap<T> {
    /// Makes two structures one. After a failure some changes remain, until they are undone. A cycle is found only
    /// when the result is copied.
    pub fn unify(&mut self, a: Node, b: Node) -> bool {
        let mut next = Some((self.resolve(a), self.resolve(b)));
        let mut policy = WellFormed { types: &*self.types, state: &mut self.unifier };
        while let Some((a, b)) = next {
            if !self.store.merge_under(&mut policy, a.cell(), b.cell()) {
                policy.state.pairs.clear();
                return false;
            }
            next = policy.state.pairs.pop();
        }
        true
    }

    /// Unifies as far as that can be done, and lists the pairs of nodes that clash and so stay apart.
    pub fn unify_forgiving(&mut self, a: Node, b: Node) -> Result<Vec<(Node, Node)>, Failure> {
        self.unifier.forgiven = Some(Vec::new());
        let is_done = self.unify(a, b);
        self.unifier.forgiven.take().filter(|_| is_done).ok_or(self.failure())
    }

    /// Why the last unification failed, or why the last leaf could not be opened.
    pub fn failure(&self) -> Failure {
        self.unifier.failure
    }

    /// Makes unification pass over the values of these features, wherever they stand.
    pub fn ignore(&mut self, features: &[Feature]) {
        self.unifier.ignored = features.to_vec();
    }

    /// Bounds the size of the heap, since constraints can set each other off for ever. Once a unification has
    /// reached the bound, each one that needs a constraint fails, until the next bound is set.
    pub fn set_limit(&mut self, cells: usize) {
        self.unifier.limit = cells.min(u32::MAX as usize / 2);
        self.unifier.has_overflowed = false;
    }

    pub fn has_overflowed(&self) -> bool {
        self.unifier.has_overflowed
    }

    /// The greatest lower bound of two sorts.
    #[inline(always)]
    pub fn meet(&mut self, a: Sort, b: Sort) -> Option<Sort> {
        self.unifier.meet(&*self.types, a, b)
    }
}
