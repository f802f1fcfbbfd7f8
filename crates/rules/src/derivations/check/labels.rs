//! Labels and values of records that look misspelled. Records are open, so `vp({arg/A})` for `vp({agr/A})` unifies
//! with anything, and the agreement is lost in silence.

use cil_engine::{Call, SourcePosition, StoredClause};
use cil_parsing::{Budget, Exceeded, misspellings};
use cil_syntax::Diagnostic;
use cil_terms::{Atom, View};
use rustc_hash::{FxHashMap, FxHashSet};

/// For each name, the first clause that has it and how often it is written.
type Uses = FxHashMap<Atom, (SourcePosition, usize)>;

#[derive(Default)]
struct Names {
    labels: Uses,
    /// The values of each label.
    values: FxHashMap<Atom, Uses>,
    /// The atoms that stand outside fields, such as words. As a value, one of these is no slip.
    others: FxHashSet<Atom>,
}

/// A warning for each label or value that the program writes once, and that is close to one which it writes more often.
pub fn misspelled(call: &mut Call, budget: &mut Budget) -> Result<Vec<Diagnostic>, Exceeded> {
    let mut names = Names::default();
    let predicates = call.own_predicates();
    let mut clauses: Vec<StoredClause> = predicates
        .iter()
        .filter(|&&id| !call.holds_psi_rules(id))
        .flat_map(|&id| call.clauses_of(id))
        .collect();
    clauses.extend(call.psi_rules().all().into_iter().map(|(_, clause)| clause));
    for clause in &clauses {
        budget.work(clause.term.len())?;
        call.tentatively(|call| names.add(call, clause));
    }
    let mut warnings = slips(call, &names.labels, |_, name| Some(format!("the feature `{name}`")), budget)?;
    for (&label, uses) in &names.values {
        // A feature whose values mostly occur once, such as a meaning, has no fixed set of them.
        let rare = uses.values().filter(|uses| uses.1 == 1).count();
        if 2 * rare <= uses.values().map(|uses| uses.1).sum() {
            let label = call.store().name(label);
            let describe = |value, name: &str| {
                (!names.others.contains(&value)).then(|| format!("the value `{name}` of `{label}`"))
            };
            warnings.extend(slips(call, uses, describe, budget)?);
        }
    }
    Ok(warnings.into_iter().map(|(warning, position)| call.loader().at(warning, position)).collect())
}

fn slips(
    call: &Call,
    uses: &Uses,
    describe: impl Fn(Atom, &str) -> Option<String>,
    budget: &mut Budget,
) -> Result<Vec<(Diagnostic, SourcePosition)>, Exceeded> {
    let (counts, places): (Vec<_>, Vec<_>) = uses
        .iter()
        .map(|(&name, &(position, count))| ((call.store().name(name), count), (name, position)))
        .unzip();
    let warning = |(at, near): (usize, Vec<&str>)| {
        let (name, position) = places[at];
        let warning = Diagnostic::warning(format!("{} is used only here", describe(name, counts[at].0)?));
        Some((warning.with_suggestions(&near), position))
    };
    Ok(misspellings(&counts, budget)?.into_iter().filter_map(warning).collect())
}

impl Names {
    /// Counts the names in a clause.
    fn add(&mut self, call: &mut Call, clause: &StoredClause) {
        let count = |uses: &mut Uses, name| uses.entry(name).or_insert((clause.position, 0)).1 += 1;
        let (mut pending, mut seen) =
            (vec![call.store_mut().instantiate(&clause.term)], FxHashSet::default());
        let store = call.store();
        while let Some(term) = pending.pop().map(|term| store.resolve(term)) {
            match store.view(term) {
                View::Compound(compound) if seen.insert(term) => pending.extend(store.args(compound)),
                View::Record(record) if seen.insert(term) => {
                    for (label, value) in store.fields(record) {
                        let label = label.word().as_atom();
                        label.into_iter().for_each(|label| count(&mut self.labels, label));
                        match label.zip(store.resolve(value).as_atom()) {
                            Some((label, value)) => count(self.values.entry(label).or_default(), value),
                            None => pending.push(value),
                        }
                    }
                }
                _ => self.others.extend(term.as_atom()),
            }
        }
    }
}
