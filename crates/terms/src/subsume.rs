//! Subsumption: whether one term says no more than another.
//!
//! For example, `{num/sg}` subsumes `{num/sg, per/3}`, and `f(X, Y)` subsumes `f(Z, Z)`, but in neither case
//! does the second subsume the first.

use std::convert::Infallible;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Cell, Store, Tag, View};

/// What a general term asks of a specific one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subsumption {
    /// A variable stands for any term, and what the general term shares, the specific one must share.
    Full,
    /// Only records may be more specific. Any other two values must be identical, and sharing is not compared.
    OfFields,
}

impl Store {
    /// Whether `specific` has all that `general` has: its values, its fields, its sorts or lower ones, and
    /// its sharing. The two are taken to have no variable or record in common.
    pub fn subsumes(&mut self, general: Cell, specific: Cell) -> bool {
        self.subsumes_by(Subsumption::Full, general, specific, |_| Ok::<_, Infallible>(())) == Ok(true)
    }

    /// Whether `general` subsumes `specific` in one of the two senses. Two cycles of records can have as many
    /// pairs as the product of their lengths, so now and then `budget` is told the bytes in use, and can say stop.
    pub fn subsumes_by<E>(
        &mut self,
        sense: Subsumption,
        general: Cell,
        specific: Cell,
        budget: impl Fn(usize) -> Result<(), E>,
    ) -> Result<bool, E> {
        let is_full = sense == Subsumption::Full;
        // The part of the specific term that each part of the general one stands for. If it is met again with
        // another, the two must be one.
        let (mut images, mut alike) = (FxHashMap::default(), Vec::new());
        let mut entered = FxHashSet::default();
        let mut pairs = vec![(general, specific)];
        while let Some((general, specific)) = pairs.pop() {
            let (general, specific) = (self.resolve(general), self.resolve(specific));
            let are_records = general.is(Tag::Record) && specific.is(Tag::Record);
            if general.is_atomic() || !is_full && !are_records {
                if !self.identical(general, specific) {
                    return Ok(false);
                }
                continue;
            }
            if is_full && let Some(image) = images.insert(general, specific) {
                alike.push((image, specific));
                continue;
            }
            if !is_full && (general == specific || !entered.insert((general, specific))) {
                continue;
            }
            if entered.len() % 1024 == 1023 {
                budget(2 * size_of::<(Cell, Cell)>() * entered.len())?;
            }
            match (self.view(general), self.view(specific)) {
                (View::Var(_), _) if self.admits_all(general, specific) => {}
                (View::Compound(x), View::Compound(y)) if x.functor == y.functor => {
                    pairs.extend(self.args(x).iter().copied().zip(self.args(y).iter().copied()));
                }
                _ if are_records && self.has_sort_and_labels(general, specific, &mut pairs) => {}
                _ => return Ok(false),
            }
        }
        Ok(self.are_one(&alike))
    }

    /// Whether a record has the sort of a general one, or a lower sort, and all its labels. Adds the pairs of
    /// their values to a list.
    fn has_sort_and_labels(&mut self, general: Cell, specific: Cell, pairs: &mut Vec<(Cell, Cell)>) -> bool {
        self.sorts.is_below(self.sort_of(specific), self.sort_of(general))
            && self.fields(general).all(|(label, value)| {
                self.field(specific, label).map(|other| pairs.push((value, other))).is_some()
            })
    }

    /// Whether unifying the two terms of each pair would succeed and change nothing.
    fn are_one(&mut self, pairs: &[(Cell, Cell)]) -> bool {
        let (mark, woken_from) = (self.mark(), self.woken_from);
        let (a, b) = (self.list(pairs.iter().map(|pair| pair.0)), self.list(pairs.iter().map(|pair| pair.1)));
        let unchanged = self.unify(a, b) && self.trail.len() == mark.trail();
        self.undo(mark);
        self.woken_from = woken_from;
        unchanged
    }
}
