//! Typed structures on a small type system that is written out by hand.
//!
//! `LEFT` and `RIGHT` meet in `BOTH`, which is a `PAIR` whose two values are one. `A` and `B` are atoms.

use std::sync::{Arc, OnceLock};

use cil_terms::Sort;
use cil_terms::typed::{Feature, Layout, Node, Stored, Subsumption, TypeSystem, TypedHeap};

const A: u32 = 1;
const B: u32 = 2;
const PAIR: u32 = 3;
const LEFT: u32 = 4;
const RIGHT: u32 = 5;
const BOTH: u32 = 6;
const FEATURES: [Feature; 2] = [0, 1];

#[derive(Default)]
struct Types([OnceLock<Stored>; 7]);

impl TypeSystem for Types {
    fn type_count(&self) -> u32 {
        7
    }

    fn meet(&self, a: Sort, b: Sort) -> Option<Sort> {
        match (a.number().min(b.number()), a.number().max(b.number())) {
            (0 | PAIR, lower) => Some(Sort::from_number(lower)),
            (LEFT | RIGHT, _) => Some(Sort::from_number(BOTH)),
            _ => None,
        }
    }

    fn layout(&self, sort: Sort) -> Layout {
        (sort.number() >= PAIR).into()
    }

    fn features(&self, layout: Layout) -> &[Feature] {
        &FEATURES[..2 * layout as usize]
    }

    fn constraint(&self, sort: Sort) -> Option<&Stored> {
        self.0[sort.number() as usize].get()
    }
}

type Heap = TypedHeap<Types>;

fn heap() -> Heap {
    let mut heap = Heap::new(Arc::default());
    for sort in PAIR..=BOTH {
        let root = heap.blank(Sort::from_number(sort));
        if sort == BOTH {
            join(&mut heap, root);
        }
        let constraint = heap.stored(root).unwrap();
        heap.types().0[sort as usize].get_or_init(|| constraint);
    }
    heap
}

fn values(heap: &mut Heap, node: Node) -> [Node; 2] {
    FEATURES.map(|feature| heap.field(node, feature).unwrap())
}

fn join(heap: &mut Heap, node: Node) {
    let [first, second] = values(heap, node);
    assert!(heap.unify(first, second));
}

/// A structure of a type with values of two others. Zero is the top.
fn build(heap: &mut Heap, sort: u32, sorts: [u32; 2]) -> Node {
    let node = heap.leaf(Sort::from_number(sort));
    for (value, sort) in values(heap, node).into_iter().zip(sorts) {
        let leaf = heap.leaf(Sort::from_number(sort));
        assert!(heap.unify(value, leaf));
    }
    node
}

fn sorts(heap: &mut Heap, node: Node) -> (u32, [u32; 2]) {
    (heap.sort(node).number(), values(heap, node).map(|value| heap.sort(value).number()))
}

#[track_caller]
fn check(left: (u32, [u32; 2]), right: (u32, [u32; 2]), expected: Option<(u32, [u32; 2])>) {
    let heap = &mut heap();
    let (a, b) = (build(heap, left.0, left.1), build(heap, right.0, right.1));
    for (first, second) in [(a, b), (b, a)] {
        assert_eq!(heap.trial(|heap| heap.unify(first, second).then(|| sorts(heap, first))), expected);
        assert_eq!((sorts(heap, a), sorts(heap, b)), (left, right), "a trial leaves no trace");
    }
}

#[test]
fn a_meet_brings_its_own_constraint() {
    check((LEFT, [A, 0]), (PAIR, [0, B]), Some((LEFT, [A, B])));
    check((LEFT, [A, 0]), (RIGHT, [0, 0]), Some((BOTH, [A, A])));
    check((LEFT, [A, 0]), (RIGHT, [0, B]), None);
    check((PAIR, [A, 0]), (PAIR, [B, 0]), None);
    check((PAIR, [LEFT, A]), (PAIR, [RIGHT, 0]), Some((PAIR, [BOTH, A])));
}

#[test]
fn a_copy_keeps_sharing_and_refuses_a_cycle() {
    let heap = &mut heap();
    let original = build(heap, PAIR, [A, 0]);
    join(heap, original);
    let stored = heap.stored(original).unwrap();
    let copy = heap.place(&stored);
    let [first, second] = values(heap, copy);
    assert!(first == second && first != values(heap, original)[0]);

    let cyclic = build(heap, PAIR, [0, 0]);
    let [part, _] = values(heap, cyclic);
    assert!(heap.unify(cyclic, part) && heap.stored(cyclic).is_none());
}

#[test]
fn subsumption_counts_types_and_sharing() {
    let heap = &mut heap();
    let [open, apart, joined, other] = [[0, 0], [A, A], [A, A], [A, B]].map(|sorts| build(heap, PAIR, sorts));
    join(heap, joined);
    let pairs = [(open, apart), (apart, joined), (joined, apart), (apart, other), (open, open)];
    let found = pairs.map(|(first, second)| heap.subsumption(first, second, Subsumption::BOTH));
    assert_eq!(
        found.map(|found| (found.first_subsumes, found.second_subsumes)),
        [(true, false), (true, false), (false, true), (false, false), (true, true)]
    );
}
