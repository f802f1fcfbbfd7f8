//! The lattice of sorts as a Hasse diagram, to be drawn: each sort, with those directly above it.
//!
//! The diagram covers the whole completed lattice, or only the part near one sort.

use std::fmt;

use rustc_hash::FxHashMap;

use super::{Sort, Sorts};

/// How many computed sorts a diagram of the whole lattice may have.
const MAX_ADDED: usize = 20_000;
/// How many sorts a neighbourhood shows above its centre, and how many below.
const NEIGHBOURS: usize = 30;

/// One sort of a diagram.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DiagramSort {
    pub sort: Sort,
    /// Whether it is a computed sort.
    pub is_added: bool,
    /// The positions in the diagram of the sorts directly above.
    pub parents: Vec<usize>,
    /// How many sorts directly below are left out.
    pub hidden: usize,
}

/// The completed lattice is too large to list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManySorts;

impl fmt::Display for TooManySorts {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "completing the order adds more than {MAX_ADDED} sorts")
    }
}

impl std::error::Error for TooManySorts {}

impl Sorts {
    /// The whole lattice, without its bottom. The top comes first.
    pub fn diagram(&mut self) -> Result<Vec<DiagramSort>, TooManySorts> {
        let junctions = self.junctions();
        let mut diagram = vec![self.unlinked(Sort::TOP)];
        let (mut positions, mut added, mut next) = (FxHashMap::default(), 0, 0);
        while let Some(entry) = diagram.get(next) {
            added += usize::from(entry.is_added);
            for low in self.directly_below(entry.sort, &junctions) {
                let position = *positions.entry(low).or_insert_with(|| {
                    diagram.push(self.unlinked(low));
                    diagram.len() - 1
                });
                diagram[position].parents.push(next);
            }
            next += 1;
            if added > MAX_ADDED {
                return Err(TooManySorts);
            }
        }
        Ok(diagram)
    }

    /// A sort, the top, and the nearest sorts above and below. The top comes first.
    pub fn neighbourhood(&mut self, centre: Sort) -> Vec<DiagramSort> {
        let (centre, junctions) = (self.canonical(centre), self.junctions());
        let mut shown = self.nearest_above(centre);
        let mut next = shown.len() - 1;
        let most = shown.len() + NEIGHBOURS;
        while next < shown.len() && shown.len() < most {
            for low in self.directly_below(shown[next], &junctions) {
                shown.extend((shown.len() < most && !shown.contains(&low)).then_some(low));
            }
            next += 1;
        }
        let places = || 0..shown.len();
        let mut row =
            |low| places().map(|high| low != high && self.is_below(shown[low], shown[high])).collect();
        let is_under: Vec<Vec<bool>> = places().map(&mut row).collect();
        let entry = |low: usize| {
            let is_parent = |&high: &usize| {
                is_under[low][high] && !places().any(|middle| is_under[low][middle] && is_under[middle][high])
            };
            let below = self.directly_below(shown[low], &junctions);
            DiagramSort {
                parents: places().filter(is_parent).collect(),
                hidden: below.iter().filter(|sort| !shown.contains(sort)).count(),
                ..self.unlinked(shown[low])
            }
        };
        places().map(entry).collect()
    }

    fn unlinked(&mut self, sort: Sort) -> DiagramSort {
        DiagramSort { sort, is_added: self.is_computed(sort), parents: Vec::new(), hidden: 0 }
    }

    /// The top, the nearest symbols above the centre, some of their meets, and last the centre.
    fn nearest_above(&mut self, centre: Sort) -> Vec<Sort> {
        let mut above = self.symbols_above(centre);
        above.retain(|&sort| sort != centre);
        above.truncate(NEIGHBOURS);
        let mut next = 0;
        while next < above.len() {
            for other in 0..next {
                let meet = self.meet(above[next], above[other]);
                let is_wanted =
                    |meet: &Sort| above.len() < NEIGHBOURS && *meet != centre && !above.contains(meet);
                above.extend(meet.filter(is_wanted));
            }
            next += 1;
        }
        above.extend((centre != Sort::TOP).then_some(Sort::TOP));
        above.reverse();
        above.push(centre);
        above
    }

    /// The numbers of the symbols with several parents, ascending.
    fn junctions(&mut self) -> Vec<u32> {
        let encoded = self.encoded();
        let symbols = encoded.order.sorts().filter(|&sort| encoded.order.parents(sort).len() > 1);
        let mut numbers: Vec<u32> = symbols.map(|sort| encoded.encoding.number(sort)).collect();
        numbers.sort_unstable();
        numbers
    }

    /// The greatest sorts of the completed lattice that are below this one.
    ///
    /// Each is a child, or the meet with a symbol that overlaps the sort, and overlaps pass through junctions.
    fn directly_below(&mut self, sort: Sort, junctions: &[u32]) -> Vec<Sort> {
        if sort == Sort::TOP {
            return self.stated().filter(|&symbol| self.parents(symbol).is_empty()).collect();
        }
        let encoded = self.encoded();
        let set = encoded.below(sort);
        let inside = set.iter().flat_map(|span| {
            let from = junctions.partition_point(|&number| number < span.start);
            junctions[from..].iter().take_while(move |&&number| number < span.end)
        });
        let is_above = |symbol| encoded.encoding.below(symbol).includes(&set);
        let mut overlapping = Vec::new();
        encoded.order.climb(inside.map(|&number| encoded.encoding.sort(number)), |symbol| {
            let is_apart = !is_above(symbol);
            if is_apart && encoded.order.parents(symbol).iter().all(|&parent| is_above(parent)) {
                overlapping.push(symbol);
            }
            is_apart
        });
        let mut lows = self.children(sort).to_vec();
        lows.extend(overlapping.into_iter().filter_map(|symbol| self.meet(sort, symbol)));
        lows.sort_unstable();
        lows.dedup();
        let encoded = self.encoded();
        let sets: Vec<_> = lows.iter().map(|&low| encoded.below(low)).collect();
        let is_greatest = |&low: &usize| {
            encoded.order.parents(lows[low]) == [sort]
                || !(0..lows.len()).any(|other| other != low && sets[other].includes(&sets[low]))
        };
        (0..lows.len()).filter(is_greatest).map(|low| lows[low]).collect()
    }
}
