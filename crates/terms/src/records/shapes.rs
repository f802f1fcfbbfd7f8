//! Shapes, which say where a record keeps each of its fields.
//!
//! A shape is an interned set of labels. All records with the labels `num` and `per` have one shape, and
//! store only their two values, in the shape's order. Merging two records needs the union of their shapes,
//! called their join, which is cached.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use fixedbitset::FixedBitSet;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::{Label, Store};

/// A set of labels. The slots of a record lie in the order of [`Label`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape(u32);

impl Shape {
    pub const EMPTY: Shape = Shape(0);
    /// The shape of every record with too many labels for one. Its slots are a count, a hash table
    /// and a watcher.
    pub const WIDE: Shape = Shape(1);
    pub const MAX_LABELS: usize = 48;
    /// How many shapes a header can tell apart. Past that, records are wide.
    const LIMIT: usize = 1 << 24;

    #[inline(always)]
    pub const fn number(self) -> u32 {
        self.0
    }

    #[inline(always)]
    pub(crate) const fn from_number(number: u32) -> Shape {
        Shape(number)
    }
}

/// The union of two shapes. Bit `i` of a mask tells whether that side has the label of the union's slot `i`.
#[derive(Clone, Copy, Debug)]
pub struct Join {
    pub shape: Shape,
    pub left: u64,
    pub right: u64,
}

const CACHE_BITS: u32 = 13;

#[derive(Clone)]
pub(crate) struct Shapes {
    labels: Vec<Box<[Label]>>,
    by_labels: HashTable<u32>,
    free: Vec<u32>,
    /// Recent joins, one for each hash: the pair, the union, and the two masks.
    /// Zeroes are right as they stand: they say that two empty shapes join to the empty one.
    joins: Vec<[u64; 4]>,
    /// The bytes, roughly, that shapes have taken since the last sweep.
    pub fresh_bytes: usize,
    /// What all shapes take.
    pub bytes: usize,
}

fn bytes_of(labels: &[Label]) -> usize {
    size_of_val(labels) + 40
}

impl Shapes {
    pub fn new() -> Shapes {
        let (labels, joins) = (vec![Box::default(), Box::default()], vec![[0; 4]; 1 << CACHE_BITS]);
        Shapes { labels, by_labels: HashTable::new(), free: Vec::new(), joins, fresh_bytes: 0, bytes: 0 }
    }

    pub fn len(&self) -> usize {
        self.labels.len()
    }

    #[inline(always)]
    pub fn labels(&self, shape: Shape) -> &[Label] {
        &self.labels[shape.0 as usize]
    }

    #[inline(always)]
    pub fn slots(&self, shape: Shape) -> usize {
        if shape == Shape::WIDE { 3 } else { self.labels(shape).len() }
    }

    /// The shape of some labels, which must be sorted, distinct and few enough.
    pub fn intern(&mut self, labels: &[Label]) -> Shape {
        if labels.is_empty() {
            return Shape::EMPTY;
        }
        let hash = FxBuildHasher.hash_one(labels);
        if let Some(&number) = self.by_labels.find(hash, |&n| *self.labels[n as usize] == *labels) {
            return Shape(number);
        }
        let number = self.free.pop().unwrap_or(self.labels.len() as u32);
        match self.labels.get_mut(number as usize) {
            Some(place) => *place = labels.into(),
            None => self.labels.push(labels.into()),
        }
        self.by_labels.insert_unique(hash, number, |&n| FxBuildHasher.hash_one(&*self.labels[n as usize]));
        self.fresh_bytes += bytes_of(labels);
        self.bytes += bytes_of(labels);
        Shape(number)
    }

    #[inline(always)]
    fn key(left: Shape, right: Shape) -> (u64, usize) {
        let key = u64::from(left.0) << 32 | u64::from(right.0);
        (key, (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - CACHE_BITS)) as usize)
    }

    #[inline(always)]
    pub fn cached_join(&self, left: Shape, right: Shape) -> Option<Join> {
        let (key, place) = Shapes::key(left, right);
        let &[found, shape, left, right] = self.joins.get(place)?;
        (found == key).then_some(Join { shape: Shape(shape as u32), left, right })
    }

    #[inline(always)]
    pub fn join(&mut self, left: Shape, right: Shape) -> Join {
        self.cached_join(left, right).unwrap_or_else(|| self.compute_join(left, right))
    }

    #[cold]
    fn compute_join(&mut self, left: Shape, right: Shape) -> Join {
        let mut join = Join { shape: Shape::WIDE, left: 0, right: 0 };
        let mut union = [Label::NONE; Shape::MAX_LABELS];
        let (mut a, mut b, mut count) = (self.labels(left), self.labels(right), 0);
        while count < Shape::MAX_LABELS {
            let order = match (a.first(), b.first()) {
                (Some(x), Some(y)) => x.cmp(y),
                (Some(_), None) => Ordering::Less,
                (None, Some(_)) => Ordering::Greater,
                (None, None) => break,
            };
            if order.is_le() {
                (union[count], a) = (a[0], &a[1..]);
                join.left |= 1 << count;
            }
            if order.is_ge() {
                (union[count], b) = (b[0], &b[1..]);
                join.right |= 1 << count;
            }
            count += 1;
        }
        let fits = a.is_empty() && b.is_empty() && self.len() - self.free.len() < Shape::LIMIT / 2;
        if fits && left != Shape::WIDE && right != Shape::WIDE {
            join.shape = self.intern(&union[..count]);
        }
        let (key, place) = Shapes::key(left, right);
        self.joins[place] = [key, join.shape.0.into(), join.left, join.right];
        join
    }

    pub fn sweep(&mut self, live: &FixedBitSet) {
        self.by_labels.retain(|&mut number| {
            let is_live = live.contains(number as usize);
            if !is_live {
                self.bytes -= bytes_of(&std::mem::take(&mut self.labels[number as usize]));
                self.free.push(number);
            }
            is_live
        });
        self.joins.fill([0; 4]);
        self.fresh_bytes = 0;
    }
}

impl Store {
    /// The labels of a shape, in the order of its slots. [`Shape::WIDE`] has none.
    #[inline(always)]
    pub fn shape_labels(&self, shape: Shape) -> &[Label] {
        self.shapes.labels(shape)
    }

    /// The labels of every shape, with repeats.
    pub fn known_labels(&self) -> impl Iterator<Item = Label> + '_ {
        (0..self.shapes.len() as u32).flat_map(|number| self.shapes.labels(Shape(number))).copied()
    }

    /// The shape with these labels, if there are few enough.
    pub fn shape(&mut self, labels: &[Label]) -> Option<Shape> {
        let mut labels = labels.to_vec();
        labels.sort_unstable();
        labels.dedup();
        (labels.len() <= Shape::MAX_LABELS).then(|| self.shapes.intern(&labels))
    }

    /// The union of two shapes, which is [`Shape::WIDE`], with no masks, if either is or it grows too large.
    #[inline(always)]
    pub fn join(&mut self, left: Shape, right: Shape) -> Join {
        self.shapes.join(left, right)
    }

    /// The union of two shapes, if it is at hand.
    #[inline(always)]
    pub fn cached_join(&self, left: Shape, right: Shape) -> Option<Join> {
        self.shapes.cached_join(left, right)
    }
}
