//! Labels of records that look misspelled. Records are open, so `vp({arg/A})` for `vp({agr/A})` unifies with
//! anything, and the agreement is lost in silence.

use cil_engine::{Call, SourcePosition, StoredClause};
use cil_parsing::{Budget, Exceeded, misspellings};
use cil_syntax::Diagnostic;
use cil_terms::{Atom, View};
use rustc_hash::{FxHashMap, FxHashSet};

/// A warning for each label that the program writes once, and that is close to one which it writes more often.
pub fn misspelled(call: &mut Call, budget: &mut Budget) -> Result<Vec<Diagnostic>, Exceeded> {
    let mut uses = FxHashMap::<Atom, (SourcePosition, usize)>::default();
    let predicates = call.own_predicates();
    let mut clauses: Vec<StoredClause> = predicates
        .iter()
        .filter(|&&id| !call.holds_psi_rules(id))
        .flat_map(|&id| call.clauses_of(id))
        .collect();
    clauses.extend(call.psi_rules().all().into_iter().map(|(_, clause)| clause));
    for clause in &clauses {
        budget.work(clause.term.len())?;
        for label in call.tentatively(|call| labels(call, clause)) {
            uses.entry(label).or_insert((clause.position, 0)).1 += 1;
        }
    }
    let counts: Vec<(&str, usize)> =
        uses.iter().map(|(&label, &(_, count))| (call.store().name(label), count)).collect();
    let positions: Vec<SourcePosition> = uses.values().map(|&(position, _)| position).collect();
    let warning = |(at, near): (usize, Vec<&str>)| {
        let warning = Diagnostic::warning(format!("the feature `{}` is used only here", counts[at].0));
        (warning.with_suggestions(&near), positions[at])
    };
    let warnings: Vec<_> = misspellings(&counts, budget)?.into_iter().map(warning).collect();
    Ok(warnings.into_iter().map(|(warning, position)| call.loader().at(warning, position)).collect())
}

/// The label of every field in a clause.
fn labels(call: &mut Call, clause: &StoredClause) -> Vec<Atom> {
    let (mut pending, mut seen, mut labels) =
        (vec![call.store_mut().instantiate(&clause.term)], FxHashSet::default(), Vec::new());
    let store = call.store();
    while let Some(term) = pending.pop().map(|term| store.resolve(term)) {
        match store.view(term) {
            View::Compound(compound) if seen.insert(term) => pending.extend(store.args(compound)),
            View::Record(record) if seen.insert(term) => {
                labels.extend(store.fields(record).filter_map(|(label, _)| label.word().as_atom()));
                pending.extend(store.fields(record).map(|(_, value)| value));
            }
            _ => {}
        }
    }
    labels
}
