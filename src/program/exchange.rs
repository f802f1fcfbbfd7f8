//! Copies terms between the two forms that they have. Inside an engine a term is a cell on the heap, which
//! backtracking and the garbage collector change. The library's user gets a [`Term`], which owns its parts
//! and never changes. Both ways, shared parts stay shared and cycles stay cycles.

use std::sync::Arc;

use cil_engine::{Call, Engine, Stop};
use cil_render::{BadTerm, Import};
use cil_terms::Cell;

use super::call_library;
use super::size::check_size;
use crate::{Dialect, Node, Notation, Term};

/// Variables by name.
pub(super) type Variables = Vec<(String, Cell)>;

/// Copies cells into one graph. A variable gets the last of its `names`, best one without a `_`.
pub(super) fn export(call: &mut Call, cells: &[Cell], names: &[(String, Cell)]) -> Vec<Term> {
    let is_free = |cell: Cell| cell.is_var() && call.store().values(cell).is_none();
    let mut names: Vec<_> = names.iter().filter(|(_, cell)| is_free(call.store().deref(*cell))).collect();
    names.sort_by_key(|(name, _)| !name.starts_with('_'));
    let roots: Vec<Cell> = cells.iter().copied().chain(names.iter().map(|name| name.1)).collect();
    let (store, syntax) = call.store_and_syntax();
    let (mut graph, ids) = cil_render::export(store, &syntax.operators, &roots);
    graph.set_notation(match syntax.dialect {
        Dialect::Prolog => Notation::Prolog,
        Dialect::Cil | Dialect::Cil85 => Notation::Cil,
        Dialect::Ig => Notation::Psi,
    });
    for ((name, _), &id) in names.into_iter().zip(&ids[cells.len()..]) {
        graph[id] = Node::Variable(Some(name.clone()));
    }
    let graph = Arc::new(graph);
    ids[..cells.len()].iter().map(|&id| Term::new(graph.clone(), id)).collect()
}

/// Copies values as an answer shows them, and with them the goals that still wait on them or on `goal`.
pub(super) fn export_as_answer(
    engine: &mut Engine,
    values: &[Cell],
    names: &[(String, Cell)],
    goal: Cell,
) -> Result<(Vec<Term>, Vec<Term>), Stop> {
    engine.tentatively(|engine| {
        let all: Vec<Cell> = values.iter().copied().chain(names.iter().map(|name| name.1)).collect();
        let (mut shown, waiting) = without_waiting_goals(engine, all, goal)?;
        let names: Variables =
            names.iter().map(|name| name.0.clone()).zip(shown.split_off(values.len())).collect();
        shown.extend(waiting);
        check_size(engine.as_call(), &shown).map_err(|error| engine.stop(error))?;
        let mut terms = export(engine.as_call(), &shown, &names);
        let waiting = terms.split_off(values.len());
        Ok((terms, waiting))
    })
}

/// The values in the notation of the dialect and free of waiting goals, and those goals.
fn without_waiting_goals(
    engine: &mut Engine,
    values: Vec<Cell>,
    goal: Cell,
) -> Result<(Vec<Cell>, Vec<Cell>), Stop> {
    let all = engine.store.list(values.iter().copied().chain([goal]));
    let dialect = engine.syntax().dialect;
    if dialect != Dialect::Cil85 && !engine.has_waiting_goals(all) {
        return Ok((values, Vec::new()));
    }
    let (dialect, copy, waiting) =
        (engine.store.atom(dialect.name()), engine.store.var(), engine.store.var());
    if !call_library(engine, "$answer", &[dialect.into(), all, copy, waiting])? {
        return Ok((values, Vec::new()));
    }
    let mut values = engine.store.items(copy).0;
    values.pop();
    Ok((values, engine.store.items(waiting).0))
}

/// Builds terms with all that they share, and gives their named variables too.
pub(super) fn import(call: &mut Call, terms: &[Term]) -> Result<(Vec<Cell>, Variables), BadTerm> {
    let terms = Term::together(terms);
    let Some(first) = terms.first() else { return Ok(Default::default()) };
    let mut import = Import::new(first.graph());
    let cells =
        terms.iter().map(|term| import.term(call.store_mut(), term.id())).collect::<Result<_, _>>()?;
    Ok((cells, import.named_variables()))
}

impl From<BadTerm> for crate::Error {
    fn from(fault: BadTerm) -> Self {
        crate::Diagnostic::error(format!("this is not a term: {fault}")).into()
    }
}
