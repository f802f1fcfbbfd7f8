//! Predicates that are written in Rust. The function sees copies of its arguments as [`Term`]s and returns
//! solutions as [`Term`]s, so it never touches the engine's heap.

use cil_engine::{Call, Outcome};
use cil_terms::Cell;

use super::Program;
use super::exchange::{export, import};
use super::size::check_size;
use crate::{Error, Exceeded, Result, Term};

impl Program {
    /// Defines `name/arity` by a function, in the place of any clauses that it had.
    ///
    /// The function is given copies of the arguments, and gives the solutions, which may be endless.
    /// Each has a term for every argument, to be unified with it; `None` or an empty `Vec` fails.
    /// To throw a term, return [`Error::exception`].
    pub fn define<S>(
        &mut self,
        name: &str,
        arity: usize,
        function: impl Fn(&[Term]) -> Result<S> + Send + 'static,
    ) -> Result<()>
    where
        S: IntoIterator<Item = Vec<Term>, IntoIter: Send + 'static>,
    {
        self.try_define(name, arity, move |arguments| Ok(function(arguments)?.into_iter().map(Ok)))
    }

    /// As [`Self::define`], for a function that can meet an error between two of its solutions.
    pub fn try_define<S>(
        &mut self,
        name: &str,
        arity: usize,
        function: impl Fn(&[Term]) -> Result<S> + Send + 'static,
    ) -> Result<()>
    where
        S: IntoIterator<Item = Result<Vec<Term>>, IntoIter: Send + 'static>,
    {
        let run = move |call: &mut Call| {
            let cells: Vec<Cell> = (0..arity).map(|at| call.arg(at)).collect();
            check_size(call, &cells)?;
            let arguments = export(call, &cells, &[]);
            let solutions = function(&arguments).map_err(|error| raise(call, error))?;
            // A solution may hold the variables and records of the arguments.
            let is_open =
                |&(at, _): &(usize, Term)| !call.store_mut().variables_and_records(cells[at]).is_empty();
            let open: Vec<_> = arguments.into_iter().enumerate().filter(is_open).collect();
            call.each(solutions, move |call, solution| match solution {
                Ok(terms) => take_solution(call, arity, terms, &open),
                Err(error) => Err(raise(call, error)),
            })
        };
        self.work(|engine| engine.define(name, arity, run).map_err(|error| engine.stop(error)))
    }
}

fn take_solution(call: &mut Call, arity: usize, mut terms: Vec<Term>, open: &[(usize, Term)]) -> Outcome {
    if terms.len() != arity {
        return Err(cil_engine::Error::system(format!("a solution has {} terms, not {arity}", terms.len())));
    }
    terms.extend(open.iter().map(|argument| argument.1.clone()));
    let (cells, _) = import(call, &terms).map_err(|fault| raise(call, fault.into()))?;
    let positions = (0..arity).chain(open.iter().map(|argument| argument.0));
    Ok(positions.zip(cells).all(|(at, cell)| {
        let argument = call.arg(at);
        call.store_mut().unify(cell, argument)
    }))
}

fn raise(call: &mut Call, error: Error) -> cil_engine::Error {
    match error {
        Error::Exception { term, .. } => match import(call, &[term]) {
            Ok((cells, _)) => cil_engine::Error::throw(cells[0]),
            Err(fault) => raise(call, fault.into()),
        },
        Error::Halt(status) => cil_engine::Error::halt(status),
        Error::Limit(Exceeded::Cancelled) => cil_engine::Error::interrupted(),
        Error::Source(errors) if !errors.is_empty() => cil_engine::Error::system(&errors[0].message),
        other => cil_engine::Error::system(other.to_string()),
    }
}
