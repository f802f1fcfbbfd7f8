//! Unification that forgives some clashes, so that the chart can find the nearest thing to a parse.
//!
//! With one fault allowed, "these dog" becomes a noun phrase although `NUM` clashes. The phrase remembers that
//! feature, and a clash of any other feature above it fails as usual.

use cil_terms::{Cell, Label, Store};

use crate::features::feature_path;
use crate::form::Breach;

/// The most clashes that are forgiven in one unification.
const MOST_CLASHES: usize = 8;

/// The set of features that have clashed in a constituent. A second clash of one feature is free,
/// since one wrong word often makes several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Faults(pub u32);

impl Faults {
    /// Where no clash is forgiven, this marks a constituent that holds a [`Suspect`](super::Suspect).
    pub const SUSPECT: Self = Self(1);
}

/// The sets that [`Faults`] stand for, other than the empty one.
#[derive(Default)]
pub struct FaultSets {
    sets: Vec<Vec<Option<Label>>>,
    /// The size of the largest set that is allowed.
    pub most: usize,
}

impl FaultSets {
    pub fn reset(&mut self, most: usize) {
        self.sets.clear();
        self.most = most;
    }

    /// Unifies two terms that come with faults. Gives all the faults and the number of new clashes.
    #[inline]
    pub fn unify(
        &mut self,
        store: &mut Store,
        a: (Cell, Faults),
        b: (Cell, Faults),
        is_strict: bool,
    ) -> Option<(Faults, u32)> {
        if self.most == 0 {
            // Only one word is suspected at a time.
            (a.1.0 & b.1.0 == 0 && store.unify(a.0, b.0)).then_some((Faults(a.1.0 | b.1.0), 0))
        } else if is_strict {
            store.unify(a.0, b.0).then(|| Some((self.join(a.1, b.1, [])?, 0)))?
        } else {
            let clashes = store.unify_or_clashes(a.0, b.0, MOST_CLASHES + 1);
            let features = clashes.iter().map(|clash| feature_path(clash).pop());
            (clashes.len() <= MOST_CLASHES)
                .then(|| Some((self.join(a.1, b.1, features)?, clashes.len() as u32)))?
        }
    }

    /// Adds a test that has failed. All such count as one feature.
    #[inline]
    pub fn forgive(&mut self, faults: Faults, breach: Option<Breach>) -> Option<Faults> {
        match breach {
            None => Some(faults),
            Some(_) if self.most == 0 => None,
            Some(_) => self.join(faults, Faults::default(), [None]),
        }
    }

    fn join(
        &mut self,
        a: Faults,
        b: Faults,
        more: impl IntoIterator<Item = Option<Label>>,
    ) -> Option<Faults> {
        let members = |Faults(number): Faults| number.checked_sub(1).map(|index| &self.sets[index as usize]);
        let mut labels: Vec<_> =
            members(a).into_iter().chain(members(b)).flatten().copied().chain(more).collect();
        labels.sort_unstable();
        labels.dedup();
        if labels.len() > self.most {
            return None;
        }
        let known = if labels.is_empty() {
            Some(0)
        } else {
            self.sets.iter().position(|set| *set == labels).map(|at| at + 1)
        };
        let number = known.unwrap_or_else(|| {
            self.sets.push(labels);
            self.sets.len()
        });
        Some(Faults(number as u32))
    }
}
