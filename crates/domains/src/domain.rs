//! Domains as sets, apart from any variable: integers as ranges, and atoms one by one.

use cil_terms::{Atom, Cell, Store, Values};

use crate::int::{Int, ONE, ZERO};

/// The integers from one bound to another, both included.
pub(crate) type Range = (Int, Int);

/// A set of values.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Domain {
    /// In order, with a gap between each two.
    pub(crate) ranges: Vec<Range>,
    /// In the order of their cells.
    pub(crate) atoms: Vec<Cell>,
    /// Whether the set has every term that is not an integer, except `atoms`, as that of `none_of/2` does.
    pub(crate) is_open: bool,
}

impl Domain {
    pub fn between(low: Int, high: Int) -> Domain {
        Domain::of_ranges(vec![(low, high)])
    }

    pub fn integers() -> Domain {
        Domain::between(Int::Inf, Int::Sup)
    }

    pub(crate) fn everything() -> Domain {
        Domain { is_open: true, ..Domain::integers() }
    }

    /// The union of any ranges.
    pub(crate) fn of_ranges(mut ranges: Vec<Range>) -> Domain {
        ranges.retain(|(low, high)| low <= high && *low != Int::Sup && *high != Int::Inf);
        ranges.sort_unstable();
        ranges.dedup_by(|next, last| {
            let touches = next.0 <= &last.1 + &ONE;
            if touches && next.1 > last.1 {
                last.1 = next.1.clone();
            }
            touches
        });
        Domain { ranges, ..Domain::default() }
    }

    /// The integers and atoms among some dereferenced terms.
    pub(crate) fn of_constants(store: &Store, terms: &[Cell]) -> Domain {
        let points = terms.iter().filter_map(|&term| Int::read(store, term)).map(|it| (it.clone(), it));
        let mut atoms: Vec<Cell> = terms.iter().copied().filter(|term| term.as_atom().is_some()).collect();
        atoms.sort_unstable();
        atoms.dedup();
        Domain { atoms, ..Domain::of_ranges(points.collect()) }
    }

    pub(crate) fn of_values(store: &Store, values: &Values) -> Domain {
        let listed = Domain::of_constants(store, &values.constants);
        if values.are_excluded { listed.complement() } else { listed }
    }

    /// The set as a list, if it has or lacks only finitely many values, none of them a big integer.
    pub(crate) fn to_values(&self) -> Option<Values> {
        let mut constants = self.atoms.clone();
        for (low, high) in if self.is_open { self.complement().ranges } else { self.ranges.clone() } {
            constants.extend((low.small()?..=high.small()?).map(Cell::int));
        }
        Some(Values { constants, are_excluded: self.is_open })
    }

    /// The union of sets, none of which is open.
    pub(crate) fn union(parts: impl IntoIterator<Item = Domain>) -> Domain {
        let (mut ranges, mut atoms) = (Vec::new(), Vec::new());
        for part in parts {
            ranges.extend(part.ranges);
            atoms.extend(part.atoms);
        }
        atoms.sort_unstable();
        atoms.dedup();
        Domain { atoms, ..Domain::of_ranges(ranges) }
    }

    pub(crate) fn intersection(&self, other: &Domain) -> Domain {
        let (mut ranges, mut i, mut j) = (Vec::new(), 0, 0);
        while let (Some(a), Some(b)) = (self.ranges.get(i), other.ranges.get(j)) {
            let (low, high) = ((&a.0).max(&b.0), (&a.1).min(&b.1));
            if low <= high {
                ranges.push((low.clone(), high.clone()));
            }
            if a.1 < b.1 { i += 1 } else { j += 1 }
        }
        let is_open = self.is_open && other.is_open;
        let is_listed = |&atom: &Cell| (self.has_atom(atom) && other.has_atom(atom)) != is_open;
        let mut atoms: Vec<Cell> = self.atoms.iter().chain(&other.atoms).copied().filter(is_listed).collect();
        atoms.sort_unstable();
        atoms.dedup();
        Domain { ranges, atoms, is_open }
    }

    /// Every term that is not in the set.
    pub(crate) fn complement(&self) -> Domain {
        let starts = [Int::Inf].into_iter().chain(self.ranges.iter().map(|range| &range.1 + &ONE));
        let ends = self.ranges.iter().map(|range| &range.0 - &ONE).chain([Int::Sup]);
        let gaps = Domain::of_ranges(starts.zip(ends).collect());
        Domain { atoms: self.atoms.clone(), is_open: !self.is_open, ..gaps }
    }

    /// The image of the integers under `x ↦ factor * x + offset`, where the factor is 1 or -1.
    pub(crate) fn moved(&self, factor: &Int, offset: &Int) -> Domain {
        let image = |bound: &Int| &(factor * bound) + offset;
        let range = |(low, high): &Range| match factor.sign().is_gt() {
            true => (image(low), image(high)),
            false => (image(high), image(low)),
        };
        Domain::of_ranges(self.ranges.iter().map(range).collect())
    }

    fn has_atom(&self, atom: Cell) -> bool {
        self.atoms.binary_search(&atom).is_ok() != self.is_open
    }

    pub(crate) fn has_integer(&self, value: &Int) -> bool {
        let at = self.ranges.partition_point(|range| range.1 < *value);
        self.ranges.get(at).is_some_and(|range| range.0 <= *value)
    }

    /// Whether the set has a dereferenced term that is not a variable.
    pub(crate) fn contains(&self, store: &Store, term: Cell) -> bool {
        Int::read(store, term).map_or_else(|| self.has_atom(term), |value| self.has_integer(&value))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.ranges.is_empty() && self.has_only_integers()
    }

    pub fn has_only_integers(&self) -> bool {
        self.atoms.is_empty() && !self.is_open
    }

    /// The least and the greatest integer, if there is any.
    pub fn hull(&self) -> Option<Range> {
        Some((self.ranges.first()?.0.clone(), self.ranges.last()?.1.clone()))
    }

    pub fn size(&self) -> Int {
        let others = if self.is_open { Int::Sup } else { Int::Small(self.atoms.len() as i64) };
        self.ranges.iter().fold(others, |size, (low, high)| &size + &(&(high - low) + &ONE))
    }

    /// Each integer of a finite set.
    pub(crate) fn each_integer(&self) -> impl Iterator<Item = Int> {
        self.ranges.iter().flat_map(|(low, high)| {
            std::iter::successors(Some(low.clone()), move |last| (last < high).then(|| last + &ONE))
        })
    }

    /// The integers as a term such as `1..3\/5`. A single one is a range too, and none is `1..0`.
    pub fn to_term(&self, store: &mut Store) -> Cell {
        let none = [(ONE, ZERO)];
        let (ranges, mut union) = (if self.ranges.is_empty() { &none[..] } else { &self.ranges }, None);
        for (low, high) in ranges {
            let ends = [low.to_cell(store), high.to_cell(store)];
            let part =
                if low == high && ranges.len() > 1 { ends[0] } else { store.compound(Atom::RANGE, &ends) };
            union = Some(union.map_or(part, |before| store.compound(Atom::BIT_OR, &[before, part])));
        }
        union.unwrap_or(Cell::NIL)
    }
}
