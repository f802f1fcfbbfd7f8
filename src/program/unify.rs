//! Reads, unifies and compares terms as data, under the operators and sorts of a program. When two terms do
//! not unify, a [`Clash`] says where: `{agr/{num/sg}}` and `{agr/{num/pl}}` clash at `agr!num`.

use cil_engine::read::{Mode, build};
use cil_engine::{Engine, Stop};
use cil_terms::{Cell, Functor, Step};

use super::exchange::{Variables, export, import};
use super::{Program, call_library};
use crate::{Clash, Diagnostic, Dialect, Result, Source, Term};

impl Program {
    /// Reads a term as data: records and tags are built, and nothing is run.
    pub fn read(&mut self, text: &str) -> Result<Term> {
        self.read_together([text]).map(|[term]| term)
    }

    /// Reads terms in which a variable or a tag of one name is the same throughout.
    pub fn read_together<const N: usize>(&mut self, texts: [&str; N]) -> Result<[Term; N]> {
        let mode = if self.dialect() == Dialect::Cil { Mode::TaggedData } else { Mode::Data };
        self.tentatively(|program| {
            let mut variables = Variables::new();
            let cells = texts.iter().map(|text| program.read_cell(text, mode, &mut variables));
            let cells = cells.collect::<Result<Vec<Cell>>>()?;
            let terms = export(program.engine.as_call(), &cells, &variables);
            Ok(std::array::from_fn(|at| terms[at].clone()))
        })
    }

    /// Reads a term onto the heap. `variables` has the names that are known already, and gains the rest.
    pub(super) fn read_cell(&mut self, text: &str, mode: Mode, variables: &mut Variables) -> Result<Cell> {
        let source = Source::new("term", cil_syntax::normalize(text.to_owned()));
        let tree = cil_syntax::read_one(source.text(), self.engine.syntax())
            .map_err(|error| error.diagnostic(&source))?;
        let is_psi = self.dialect() == Dialect::Ig && mode != Mode::Source;
        let quotes = self.engine.flags.double_quotes;
        let built = build(&mut self.engine.store, &tree, quotes, mode)
            .map_err(|fault| Diagnostic::error(fault.message).at(&source, fault.span))?;
        let clash = |span| Diagnostic::error("this names terms that clash").at(&source, span);
        let term = if is_psi { self.work(|engine| psi_term(engine, built.term))? } else { Some(built.term) };
        for (variable, cell) in tree.variables().zip(built.variables).filter(|pair| pair.0.name != "_") {
            match variables.iter().find(|known| known.0 == variable.name) {
                Some(known) if !self.engine.store.unify(known.1, cell) => {
                    return Err(clash(variable.span).into());
                }
                Some(_) => {}
                None => variables.push((variable.name.to_owned(), cell)),
            }
        }
        term.ok_or_else(|| clash(tree.span(tree.root())).into())
    }

    /// The term that has all that two terms have, or else where they clash. The two stay as they are.
    ///
    /// Terms are data here. To have paths followed and conditions solved, use [`Self::unify_texts`].
    pub fn unify(&mut self, left: &Term, right: &Term) -> Result<Result<Term, Clash>> {
        self.engine.tentatively(|engine| {
            let (cells, variables) = import(engine.as_call(), &[left.clone(), right.clone()])?;
            let Some(clash) = engine.store.unify_or_clashes(cells[0], cells[1], 1).pop() else {
                return Ok(Ok(export(engine.as_call(), &cells[..1], &variables).remove(0)));
            };
            Ok(Err(clash_at(engine, &clash.path, &[clash.left, clash.right], &variables)))
        })
    }

    /// Whether `specific` has all that `general` has: its values, fields, sorts and sharing.
    pub fn subsumes(&mut self, general: &Term, specific: &Term) -> Result<bool> {
        self.engine.tentatively(|engine| {
            let general = import(engine.as_call(), std::slice::from_ref(general))?.0[0];
            let specific = import(engine.as_call(), std::slice::from_ref(specific))?.0[0];
            Ok(engine.store.subsumes(general, specific))
        })
    }
}

/// The record that a term of Inheritance Grammar stands for, unless its tags clash.
fn psi_term(engine: &mut Engine, source: Cell) -> Result<Option<Cell>, Stop> {
    let (term, equations) = (engine.store.var(), engine.store.var());
    let mut holds = call_library(engine, "$psi", &[source, term, equations])?;
    for equation in engine.store.items(equations).0 {
        holds = holds && call_library(engine, "call", &[equation])?;
    }
    Ok(holds.then_some(term))
}

/// The clash of two values on the heap.
pub(super) fn clash_at(engine: &mut Engine, path: &[Step], values: &[Cell; 2], names: &Variables) -> Clash {
    let values = export(engine.as_call(), values, names);
    Clash { path: labels(engine, path), left: values[0].clone(), right: values[1].clone(), condition: None }
}

/// A path as a person reads it: a list counts its items, although each is one more step down.
fn labels(engine: &mut Engine, path: &[Step]) -> Vec<String> {
    let (mut labels, mut passed) = (Vec::new(), 0);
    for &step in path {
        match step {
            Step::Argument(Functor::LIST, 1) => passed += 1,
            Step::Argument(Functor::LIST, _) => labels.push((std::mem::take(&mut passed) + 1).to_string()),
            Step::Argument(_, position) => labels.push((position + 1).to_string()),
            Step::Field(label) => {
                let label = engine.store.label_term(label);
                let label = export(engine.as_call(), &[label], &[]).remove(0);
                labels.push(label.as_atom().map_or_else(|| label.to_string(), str::to_owned));
            }
        }
    }
    // Lists that differ in length clash where the shorter ends.
    labels.extend((passed > 0).then(|| (passed + 1).to_string()));
    labels
}

impl std::error::Error for Clash {}
