//! The built-ins that tell which predicates and modules there are, and what they are like.

use rustc_hash::FxHashSet;

use super::prelude::*;
use crate::PredicateId;
use crate::database::{Definition, Meta};

builtins!(
    /// `current_predicate(:Indicator)`: each `Name/Arity` that the program defines, and that a goal in the module can call.
    #[iso(Predicate, "8.8.2")]
    fn current_predicate(call: &mut Call) -> Outcome {
        each_indicator(call, true)
    }

    /// `'$own_predicate'(:Indicator)`: as `current_predicate/1`, without what the module inherits.
    fn own_predicate(call: &mut Call) -> Outcome {
        each_indicator(call, false)
    }

    /// `predicate_property(:Head, ?Property)`: `defined`, `built_in`, `dynamic`, `static`, `multifile`,
    /// `discontiguous`, `exported`, `imported_from(Module)`, `meta_predicate(Head)` or `number_of_clauses(N)`.
    fn predicate_property(call: &mut Call) -> Outcome {
        let (module, head) = module_and_term(call, Atom::USER.into(), call.arg(0));
        let entries = match (module.as_atom(), call.store().functor(head)) {
            (Some(module), _) if !head.is_var() => vec![call.program().entry_of_head(module, head)?.0],
            (_, Some(functor)) => {
                own_predicates(call, module, functor.name().into(), Cell::int(functor.arity() as i64))
            }
            _ => own_predicates(call, module, head, head),
        };
        let mut rows = Vec::new();
        for entry in entries {
            let functor = call.database()[entry].functor;
            let skeleton = if head.is_var() { call.store_mut().skeleton(functor) } else { head };
            let module = call.database()[entry].module.into();
            rows.extend(properties(call, entry).into_iter().map(|property| [module, skeleton, property]));
        }
        call.set_args(&[module, head, call.arg(1)]);
        call.each_row(rows)
    }

    /// `current_module(?Module)`: each module.
    fn current_module(call: &mut Call) -> Outcome {
        let mut modules: Vec<[Cell; 1]> = call.database().modules.keys().map(|&name| [name.into()]).collect();
        modules.sort();
        call.each_row(modules)
    }

    /// `strip_module(:Term, ?Module, ?Plain)`: a term's module, and the term without it.
    fn strip_module(call: &mut Call) -> Outcome {
        let (module, term) = module_and_term(call, Atom::USER.into(), call.arg(0));
        Ok(call.unify(1, module)? && call.unify(2, term)?)
    }
);

/// Unifies the first argument with the indicator of each predicate of its module, and perhaps of each that it inherits.
fn each_indicator(call: &mut Call, inherits: bool) -> Outcome {
    let (module, indicator) = module_and_term(call, Atom::USER.into(), call.arg(0));
    let refusal = || Error::type_of("predicate_indicator", indicator);
    let [name, arity] = match call.store().matches(indicator, Atom::SLASH) {
        Some(parts) => parts,
        None if indicator.is_var() => [call.store_mut().var(), call.store_mut().var()],
        None => return Err(refusal()),
    };
    let (module, name) = module_and_term(call, module, name);
    if !(name.is_var() || name.as_atom().is_some())
        || !(arity.is_var() || arity.as_int().is_some_and(|arity| arity >= 0))
    {
        return Err(refusal());
    }
    if indicator.is_var() {
        let whole = call.compound(Atom::SLASH, &[name, arity]);
        call.store_mut().unify(indicator, whole);
    }
    let mut rows = Vec::new();
    let (mut owner, mut seen) = (Some(module), FxHashSet::default());
    while let Some(looked_in) = owner {
        for id in own_predicates(call, looked_in, name, arity) {
            let (found_in, functor) = call.name_of(id);
            let shown = if module.is_var() { found_in.into() } else { module };
            if seen.insert((shown, functor)) {
                rows.push([shown, functor.name().into(), Cell::int(functor.arity() as i64)]);
            }
        }
        owner = looked_in
            .as_atom()
            .filter(|_| inherits)
            .and_then(|module| call.loader().parent_of(module))
            .map(Cell::from);
    }
    call.set_args(&[module, name, arity]);
    call.each_row(rows)
}

/// As `decode::strip_module`, but the module may be unbound.
fn module_and_term(call: &Call, module: Cell, term: Cell) -> (Cell, Cell) {
    let inner = |&(_, term): &(Cell, Cell)| {
        call.store().matches(term, Atom::COLON).map(|[module, term]| (module, term))
    };
    std::iter::successors(Some((module, term)), inner)
        .take(call.store().heap().len() + 1)
        .last()
        .unwrap_or((module, term))
}

/// The predicates that the program defines or imports, whose module, name and arity are these or unbound.
fn own_predicates(call: &Call, module: Cell, name: Cell, arity: Cell) -> Vec<PredicateId> {
    let fits = |wanted: Cell, found: Cell| wanted.is_var() || wanted == found;
    let is_wanted = |&id: &PredicateId| {
        let predicate = &call.database()[id];
        let is_own = match predicate.definition {
            Definition::Elsewhere => false,
            Definition::Static => !predicate.clauses.is_empty(),
            _ => true,
        };
        is_own
            && predicate.module != Atom::SYSTEM
            && (!name.is_var() || !call.store().name(predicate.functor.name()).starts_with('$'))
            && fits(module, predicate.module.into())
            && fits(name, predicate.functor.name().into())
            && fits(arity, Cell::int(predicate.functor.arity() as i64))
    };
    match (module.as_atom(), name.as_atom(), arity.as_int()) {
        (Some(module), Some(name), Some(arity)) if arity as usize <= Functor::MAX_ARITY => call
            .database()
            .find(module, Functor::new(name, arity as usize))
            .into_iter()
            .filter(is_wanted)
            .collect(),
        _ => call.database().predicates().map(|(id, _)| id).filter(is_wanted).collect(),
    }
}

fn properties(call: &mut Call, entry: PredicateId) -> Vec<Cell> {
    let Some(id) = call.program().resolve(entry) else { return Vec::new() };
    let database = call.database();
    let (predicate, is_imported) =
        (&database[id], matches!(database[entry].definition, Definition::Imported(_)));
    let is_built_in = predicate.module == Atom::SYSTEM;
    let flags = [
        ("defined", true),
        ("built_in", is_built_in),
        ("dynamic", predicate.is_dynamic()),
        ("static", !predicate.is_dynamic()),
        ("multifile", predicate.is_multifile),
        ("discontiguous", predicate.is_discontiguous),
        (
            "exported",
            database
                .modules
                .get(&predicate.module)
                .is_some_and(|module| module.exports.contains(&predicate.functor)),
        ),
    ];
    let (module, functor, meta) = (predicate.module, predicate.functor, predicate.meta.clone());
    let count = (predicate.has_clauses() && !is_built_in).then(|| Cell::int(predicate.clauses.len() as i64));
    let mut properties: Vec<Cell> =
        flags.iter().filter(|flag| flag.1).map(|flag| call.atom_term(flag.0)).collect();
    properties.extend(is_imported.then(|| call.named("imported_from", &[module.into()])));
    properties.extend(count.map(|count| call.named("number_of_clauses", &[count])));
    if !meta.is_empty() {
        let mut marks = vec![Atom::QUESTION.into(); functor.arity()];
        for (at, meta) in meta {
            marks[at] = match meta {
                Meta::Goal(more) => Cell::int(more as i64),
                Meta::Quantified => Atom::CARET.into(),
                Meta::Grammar => Atom::DOUBLE_SLASH.into(),
                Meta::Other => Atom::COLON.into(),
            };
        }
        let head = call.compound(functor.name(), &marks);
        properties.push(call.named("meta_predicate", &[head]));
    }
    properties
}
