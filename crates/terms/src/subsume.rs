//! Subsumption: whether one term says no more than another.
//!
//! For example, `{num/sg}` subsumes `{num/sg, per/3}`, and `f(X, Y)` subsumes `f(Z, Z)`, but in neither case
//! does the second subsume the first.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Cell, Store, View};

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
        self.subsumes_by(Subsumption::Full, general, specific)
    }

    /// Whether `general` subsumes `specific` in one of the two senses.
    pub fn subsumes_by(&mut self, sense: Subsumption, general: Cell, specific: Cell) -> bool {
        let is_full = sense == Subsumption::Full;
        // The part of the specific term that each variable and record of the general one stands for.
        let mut images = FxHashMap::default();
        let mut entered = FxHashSet::default();
        let mut pairs = vec![(general, specific)];
        while let Some((general, specific)) = pairs.pop() {
            let (general, specific) = (self.resolve(general), self.resolve(specific));
            let holds = match (self.view(general), self.view(specific)) {
                (View::Var(_) | View::Record(_), _) if is_full && images.contains_key(&general) => {
                    self.are_one(images[&general], specific)
                }
                (View::Record(_), View::Record(_)) => {
                    let is_new = if is_full {
                        images.insert(general, specific).is_none()
                    } else {
                        general != specific && entered.insert((general, specific))
                    };
                    !is_new || self.has_sort_and_labels(general, specific, &mut pairs)
                }
                _ if !is_full => self.identical(general, specific),
                (View::Var(_), _) => images.insert(general, specific).is_none(),
                (View::Compound(x), View::Compound(y)) if x.functor == y.functor => {
                    if entered.insert((general, specific)) {
                        pairs.extend(self.args(x).iter().copied().zip(self.args(y).iter().copied()));
                    }
                    true
                }
                _ => general.is_atomic() && self.identical(general, specific),
            };
            if !holds {
                return false;
            }
        }
        true
    }

    /// Whether a record has the sort of a general one, or a lower sort, and all its labels. Adds the pairs of
    /// their values to a list.
    fn has_sort_and_labels(&mut self, general: Cell, specific: Cell, pairs: &mut Vec<(Cell, Cell)>) -> bool {
        self.sorts.is_below(self.sort_of(specific), self.sort_of(general))
            && self.fields(general).all(|(label, value)| {
                self.field(specific, label).map(|other| pairs.push((value, other))).is_some()
            })
    }

    /// Whether unifying two terms would succeed and change nothing.
    pub fn are_one(&mut self, a: Cell, b: Cell) -> bool {
        let (mark, woken_from) = (self.mark(), self.woken_from);
        let unchanged = self.unify(a, b) && self.trail.len() == mark.trail();
        self.undo(mark);
        self.woken_from = woken_from;
        unchanged
    }
}
