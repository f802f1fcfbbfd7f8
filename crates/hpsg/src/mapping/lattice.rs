//! The lattice that mapping rules rewrite: structures between vertices. Each path from start to end is one way to
//! read the sentence.

use std::ops::Range;

use cil_terms::Sort;
use cil_terms::typed::Node;

use super::Relation;

/// The two vertices of an item.
pub type Ends = [u32; 2];

pub struct Item {
    pub ends: Ends,
    pub node: Node,
    /// Its types at the paths of the mapping.
    pub types: Vec<Sort>,
    /// The rule that has taken it out.
    pub removed_by: Option<u32>,
}

struct Vertex {
    /// Those that an item leads to, or once did.
    next: Vec<u32>,
    /// It is higher than that of every vertex before it.
    rank: u32,
    /// The vertices of the input that it lies between, or twice itself.
    between: Range<u32>,
}

pub struct Lattice {
    /// All that it has ever held, the oldest first.
    pub items: Vec<Item>,
    vertices: Vec<Vertex>,
    /// The last vertex. The first is zero.
    pub(super) end: u32,
}

impl Lattice {
    /// A lattice without items, whose vertices go from zero to `end`.
    pub fn new(end: u32) -> Lattice {
        let vertices = (0..=end).map(|at| Vertex { next: Vec::new(), rank: at, between: at..at }).collect();
        Lattice { items: Vec::new(), vertices, end }
    }

    /// Adds an item, unless that would lead in a circle.
    pub fn add(&mut self, ends @ [from, to]: Ends, node: Node, types: Vec<Sort>) -> bool {
        let is_in_order = self.rank(from) < self.rank(to);
        if !is_in_order && self.leads(to, from) {
            return false;
        }
        let next = &mut self.vertices[from as usize].next;
        next.extend((!next.contains(&to)).then_some(to));
        self.items.push(Item { ends, node, types, removed_by: None });
        if !is_in_order {
            let order = self.sorted(|vertex| self.vertices[vertex as usize].next.clone());
            order.into_iter().zip(0..).for_each(|(vertex, rank)| self.vertices[vertex as usize].rank = rank);
        }
        true
    }

    /// A new vertex somewhere between two others.
    pub(super) fn new_vertex(&mut self, [from, to]: Ends) -> u32 {
        let between = self.vertices[from as usize].between.start..self.vertices[to as usize].between.end;
        self.vertices.push(Vertex { next: Vec::new(), rank: self.rank(from), between });
        self.vertices.len() as u32 - 1
    }

    #[inline]
    pub(super) fn rank(&self, vertex: u32) -> u32 {
        self.vertices[vertex as usize].rank
    }

    /// Whether a vertex is another, or lies on a path to it.
    pub(super) fn leads(&self, from: u32, to: u32) -> bool {
        if self.rank(from) >= self.rank(to) {
            return from == to;
        }
        let (mut pending, mut seen) = (vec![from], vec![false; self.vertices.len()]);
        while let Some(vertex) = pending.pop() {
            if vertex == to {
                return true;
            }
            let is_new = |&&next: &&u32| {
                self.rank(next) <= self.rank(to) && !std::mem::replace(&mut seen[next as usize], true)
            };
            pending.extend(self.vertices[vertex as usize].next.iter().filter(is_new));
        }
        false
    }

    #[inline]
    pub(super) fn holds(&self, first: Ends, relation: Relation, second: Ends) -> bool {
        match relation {
            Relation::Touches => first[1] == second[0],
            Relation::Precedes => self.leads(first[1], second[0]),
            Relation::Covers => {
                self.rank(second[1]) <= self.rank(first[1])
                    && self.leads(first[0], second[0])
                    && self.leads(second[1], first[1])
            }
        }
    }

    /// All vertices, each before those that it leads to, with the start first and the end last if they can be.
    fn sorted(&self, next: impl Fn(u32) -> Vec<u32>) -> Vec<u32> {
        let (mut order, mut seen) = (Vec::new(), vec![false; self.vertices.len()]);
        let mut is_new = |vertex: &u32| !std::mem::replace(&mut seen[*vertex as usize], true);
        for first in [self.end].into_iter().chain(1..self.vertices.len() as u32).chain([0]) {
            let mut chain = Vec::from_iter(is_new(&first).then(|| (first, next(first).into_iter())));
            while let Some((vertex, rest)) = chain.last_mut() {
                if let Some(after) = rest.find(&mut is_new) {
                    chain.push((after, next(after).into_iter()));
                } else {
                    order.push(*vertex);
                    chain.pop();
                }
            }
        }
        order.reverse();
        order
    }

    pub fn remaining(&self) -> impl Iterator<Item = (usize, &Item)> {
        self.items.iter().enumerate().filter(|item| item.1.removed_by.is_none())
    }

    /// Numbers the vertices that are still in use from left to right, and gives the number of each. With that comes,
    /// for each new number, the vertices of the input that it lies between.
    pub fn numbering(&self) -> (Vec<u32>, Vec<Range<u32>>) {
        let (mut next, mut is_used) =
            (vec![Vec::new(); self.vertices.len()], vec![false; self.vertices.len()]);
        for (_, &Item { ends: [from, to], .. }) in self.remaining() {
            next[from as usize].push(to);
            (is_used[from as usize], is_used[to as usize]) = (true, true);
        }
        (is_used[0], is_used[self.end as usize]) = (true, true);
        let (mut numbers, mut between) = (vec![0; self.vertices.len()], Vec::new());
        // Where an item was removed, the vertices on its two sides keep their order.
        let after = |vertex: u32| [&next[vertex as usize][..], &self.vertices[vertex as usize].next].concat();
        for vertex in self.sorted(after) {
            numbers[vertex as usize] = between.len() as u32;
            between.extend(is_used[vertex as usize].then(|| self.vertices[vertex as usize].between.clone()));
        }
        (numbers, between)
    }
}
