//! Subsumption: whether one term says no more than another.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Cell, Store, View};

impl Store {
    /// Whether `specific` has all that `general` has: its values, its fields, its sorts or lower ones, and
    /// its sharing. The two are taken to have no variable or record in common.
    pub fn subsumes(&mut self, general: Cell, specific: Cell) -> bool {
        let mut images = FxHashMap::default();
        let mut entered = FxHashSet::default();
        let mut pairs = vec![(general, specific)];
        while let Some((general, specific)) = pairs.pop() {
            let (general, specific) = (self.resolve(general), self.resolve(specific));
            let holds = match (self.view(general), self.view(specific)) {
                (View::Var(_) | View::Record(_), _) if images.contains_key(&general) => {
                    self.are_one(images[&general], specific)
                }
                (View::Var(_), _) => images.insert(general, specific).is_none(),
                (View::Record(_), View::Record(_)) => {
                    images.insert(general, specific);
                    let (above, below) = (self.sort_of(general), self.sort_of(specific));
                    self.sorts.meet(above, below) == Some(below)
                        && self.fields(general).all(|(label, value)| {
                            self.field(specific, label).map(|other| pairs.push((value, other))).is_some()
                        })
                }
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

    /// Whether unifying two terms would succeed and change nothing.
    pub fn are_one(&mut self, a: Cell, b: Cell) -> bool {
        let (mark, woken_from) = (self.mark(), self.woken_from);
        let unchanged = self.unify(a, b) && self.trail.len() == mark.trail();
        self.undo(mark);
        self.woken_from = woken_from;
        unchanged
    }
}
