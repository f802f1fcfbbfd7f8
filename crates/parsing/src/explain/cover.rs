//! Chooses the largest pieces of a sentence: the fewest constituents that cover as much of it as can be covered.

use std::cmp::Reverse;

use crate::backend::Extent;

/// How many words a cover leaves out, and how many pieces it has.
type Cost = (usize, usize);

/// The positions in `extents` of the best cover of `length` words, from left to right. No piece has more than
/// `longest` words.
///
/// Of the constituents over one span, the last says most, since it is built from the others. The start category
/// says least.
pub fn cover(extents: &[Extent], length: usize, longest: usize) -> Vec<usize> {
    let mut usable: Vec<usize> =
        (0..extents.len()).filter(|&at| (1..=longest).contains(&extents[at].span.len())).collect();
    usable.sort_by_key(|&at| extents[at].span.start);
    let rank = |&(cost, choice): &(Cost, Option<usize>)| {
        (cost, Reverse(choice.map(|at| (extents[at].span.end, !extents[at].is_start, at))))
    };
    // For each position, the best cover of the words from there on, and its first piece if that starts there.
    let mut best = vec![((0, 0), None); length + 1];
    for start in (0..length).rev() {
        let (skipped, pieces) = best[start + 1].0;
        best[start] = ((skipped + 1, pieces), None);
        while let Some(at) = usable.pop_if(|&mut at| extents[at].span.start == start) {
            let (skipped, pieces) = best[extents[at].span.end].0;
            best[start] = std::cmp::min_by_key(best[start], ((skipped, pieces + 1), Some(at)), rank);
        }
    }
    let next =
        |&start: &usize| (start < length).then(|| best[start].1.map_or(start + 1, |at| extents[at].span.end));
    std::iter::successors(Some(0), next).filter_map(|start| best[start].1).collect()
}
