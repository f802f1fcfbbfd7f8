//! Between the terms of the API and the cells of an engine.

use std::sync::Arc;

use cil_engine::Call;
use cil_render::{BadTerm, Import};
use cil_terms::Cell;

use crate::{Dialect, Node, Notation, Term};

/// Variables by name.
pub(super) type Variables = Vec<(String, Cell)>;

/// Copies cells into one graph. A variable gets the last of its `names`, best one without a `_`.
pub(super) fn export(call: &mut Call, cells: &[Cell], names: &[(String, Cell)]) -> Vec<Term> {
    let mut names: Vec<_> = names.iter().filter(|(_, cell)| call.store().deref(*cell).is_var()).collect();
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
