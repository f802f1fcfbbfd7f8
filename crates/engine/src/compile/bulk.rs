//! Finds the terms of a clause that are built from a template on entry, not by instructions: those that are
//! large or cyclic, and those whose records may be shared. So later passes can recurse over the others.

use std::rc::Rc;

use cil_terms::{Atom, Cell, Copying, Shape, Store, Template, View};
use rustc_hash::FxHashSet;

use super::body::Step;

/// The most cells of a term that is compiled to instructions.
pub const SMALL: usize = 200;

#[derive(Default)]
pub struct Bulk {
    /// The terms, and then their variables that the clause has elsewhere too.
    pub parts: Vec<Cell>,
    /// A structure with the parts for its arguments.
    pub template: Option<Rc<Template>>,
}

pub fn find(store: &mut Store, arguments: &[Cell], steps: &[Step]) -> Bulk {
    let all = arguments.iter().chain(steps.iter().flat_map(Step::terms));
    let terms: Vec<Cell> = all.map(|&term| store.resolve(term)).filter(|term| term.is_pointer()).collect();
    let mut records = Vec::new();
    let measure = |&term: &Cell| {
        let before = records.len();
        (is_small(store, term, &mut records), records.len() > before)
    };
    let measures: Vec<(bool, bool)> = terms.iter().map(measure).collect();
    let mut distinct = FxHashSet::default();
    if measures.iter().all(|&(is_small, _)| is_small) && records.iter().all(|&record| distinct.insert(record))
    {
        return Bulk::default();
    }
    let (mut parts, mut others, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    for (term, (is_small, has_records)) in terms.into_iter().zip(measures) {
        if is_small && !has_records {
            others.push(term);
        } else if seen.insert(term) {
            parts.push(term);
        }
    }
    let (inside, outside) = (store.list(parts.iter().copied()), store.list(others));
    let outside: FxHashSet<Cell> = store.variables(outside).into_iter().collect();
    parts.extend(store.variables(inside).into_iter().filter(|var| outside.contains(var)));
    let tuple = store.compound(Atom::EMPTY, &parts);
    Bulk { template: Some(Rc::new(store.template(tuple, Copying::PLAIN))), parts }
}

/// Whether a term is small when its shared parts are counted each time. Adds its records to a list.
fn is_small(store: &Store, term: Cell, records: &mut Vec<Cell>) -> bool {
    let (mut pending, mut cells) = (Vec::new(), 0);
    let mut next = Some(term);
    while let Some(term) = next.take().or_else(|| pending.pop()) {
        let before = pending.len();
        match store.view(term) {
            View::Compound(compound) if compound.arity() < SMALL => pending.extend(store.args(compound)),
            View::Record(record) if store.header(record).shape() != Shape::WIDE => {
                records.push(record);
                pending.extend(store.fields(record).map(|(_, value)| value));
            }
            View::Compound(_) | View::Record(_) => return false,
            View::Big(number) => cells += store.boxed(number).len(),
            View::Float(_) => cells += 2,
            View::Var(_) | View::Atom(_) | View::Int(_) => continue,
        }
        cells += 1 + pending.len() - before;
        if cells > SMALL {
            return false;
        }
    }
    true
}
