//! Builds rules with some of their features changed, to answer a question of the form "what if it were not there?"

use std::sync::Arc;

use cil_terms::Cell;
use rustc_hash::FxHashSet;

use super::Builder;
use crate::form::{Field, Name, RuleSet};

/// A change that is made to the fields of every record that is built.
#[derive(Clone)]
pub enum Edit {
    /// The features with these labels are left out.
    Omit(Arc<FxHashSet<Name>>),
    /// Each atomic value of this feature becomes a new variable.
    OpenFeature(Name),
    /// Each use of this atomic value becomes a new variable.
    OpenValue(Cell),
}

/// A variable that an [`Edit`] has put in the place of a value.
#[derive(Clone, Copy)]
pub struct Opened {
    pub variable: Cell,
    /// The field as it is written.
    pub field: Field,
}

impl Builder {
    /// Makes an edit to all that `build` builds. Also gives the values that were opened.
    pub fn editing<T>(&mut self, edit: Edit, build: impl FnOnce(&mut Self) -> T) -> (T, Vec<Opened>) {
        self.edit = Some((edit, Vec::new()));
        let built = build(self);
        (built, self.edit.take().map_or(Vec::new(), |(_, opened)| opened))
    }

    /// The term for the value of a field under the current edit, or `Some(None)` if the field is left out.
    #[cold]
    pub(super) fn edited_value(
        &mut self,
        rules: &RuleSet,
        field @ (label, value): Field,
    ) -> Option<Option<Cell>> {
        if matches!(&self.edit, Some((Edit::Omit(labels), _)) if labels.contains(&label)) {
            return Some(None);
        }
        let term = self.value(rules, value)?;
        let Some((edit, opened)) = self.edit.as_mut().filter(|_| value.is_atomic()) else {
            return Some(Some(term));
        };
        if matches!(*edit, Edit::OpenFeature(open) if open == label)
            || matches!(*edit, Edit::OpenValue(open) if open == term)
        {
            let variable = self.store.var();
            opened.push(Opened { variable, field });
            return Some(Some(variable));
        }
        Some(Some(term))
    }
}
