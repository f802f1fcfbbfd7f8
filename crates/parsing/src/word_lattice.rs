//! All the ways to cut a text into words, as a graph.
//!
//! Its positions are the places where a word may end, and each known word is an edge between two of them. In
//! くるまで, the edges くる and まで lead from the start to the end, and so do くるま and で.

/// A word between two positions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordEdge {
    pub start: usize,
    pub end: usize,
    pub word: String,
}

/// Each path from position 0 to [`length`](Self::length) is one sentence.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct WordLattice {
    pub length: usize,
    /// In the order of their starts, and the longest first.
    pub edges: Vec<WordEdge>,
}

impl WordLattice {
    /// The words that start at a position.
    pub fn edges_from(&self, position: usize) -> &[WordEdge] {
        let first = self.edges.partition_point(|edge| edge.start < position);
        &self.edges[first..self.edges.partition_point(|edge| edge.start <= position)]
    }

    /// For each position, the fewest words that lead from it to the end, if any do.
    pub(crate) fn distances(&self) -> Vec<Option<usize>> {
        let mut distances = vec![None; self.length + 1];
        distances[self.length] = Some(0);
        for edge in self.edges.iter().rev() {
            let through = distances[edge.end].map(|rest: usize| rest + 1);
            distances[edge.start] = distances[edge.start].into_iter().chain(through).min();
        }
        distances
    }

    /// Removes the edges that lie on no path from the start to the end.
    pub(crate) fn trim(&mut self) {
        let (distances, mut is_reached) = (self.distances(), vec![false; self.length + 1]);
        is_reached[0] = true;
        self.edges.retain(|edge| {
            let is_on_path = is_reached[edge.start] && distances[edge.end].is_some();
            is_reached[edge.end] |= is_on_path;
            is_on_path
        });
    }

    /// The first position that two edges leave. A trimmed lattice without one is a single sentence.
    pub(crate) fn first_fork(&self) -> Option<usize> {
        self.edges.windows(2).find(|pair| pair[0].start == pair[1].start).map(|pair| pair[0].start)
    }
}
