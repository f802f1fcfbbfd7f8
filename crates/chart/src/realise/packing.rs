//! Rewrites the features of a phrase into those that the chart keeps, so that more phrases are packed into one node.

use cil_parsing::patterns::Pattern;
use cil_parsing::{Budget, Exceeded};
use cil_terms::{Cell, Label, View};
use rustc_hash::FxHashSet;

use super::goal::{Goal, slot_at};
use super::paths::Path;
use crate::compile::Compiled;
use crate::features::Builder;

/// Puts what the chart keeps in the place of each meaning in a record. Gives their constants, unless one is foreign.
/// A meaning that stands inside another is judged on its own, so the longest paths come first.
pub fn judge(
    grammar: &Compiled,
    builder: &mut Builder,
    goal: &Goal,
    (record, paths): (Cell, &[Path]),
    budget: &mut Budget,
) -> Result<Option<Vec<u64>>, Exceeded> {
    let (mut constants, mut is_foreign, mut kept) = (Vec::new(), false, Vec::new());
    for path in paths {
        let Some(value) = builder.at_path(record, path).filter(|value| !value.is_var()) else { continue };
        let pattern = goal.as_part(builder, &grammar.rules, value, budget)?;
        is_foreign |= pattern.is_none();
        constants.extend(pattern.iter().flat_map(Pattern::constants));
        let Some(slot) = slot_at(builder, record, path) else { continue };
        kept.push((
            slot,
            if pattern.is_some() {
                goal.in_order(builder, value)
            } else {
                goal.foreign(builder, path, value)
            },
        ));
        let anything = builder.store.var();
        builder.store.assign(slot, anything);
    }
    kept.into_iter().for_each(|(slot, value)| builder.store.assign(slot, value));
    Ok((!is_foreign).then_some(constants))
}

/// Leaves open the features that no rule tests and that are not on the way to a meaning, such as a parse tree.
pub fn forget(builder: &mut Builder, record: Cell, paths: &[Path], untested: &FxHashSet<Label>) {
    for before in paths.iter().flat_map(|path| (0..path.len()).map(|length| &path[..length])) {
        let Some(View::Record(owner)) =
            builder.at_path(record, before).map(|owner| builder.store.view(owner))
        else {
            continue;
        };
        for (label, value) in builder.store.fields(owner).collect::<Vec<_>>() {
            let own = [before, &[label]].concat();
            let is_meant = paths.iter().any(|path| path.starts_with(&own) || own.starts_with(path));
            let is_forgotten = untested.contains(&label) && !is_meant && !builder.store.deref(value).is_var();
            if let Some(slot) = builder.store.slot(owner, label).filter(|_| is_forgotten) {
                let anything = builder.store.var();
                builder.store.assign(slot, anything);
            }
        }
    }
}
