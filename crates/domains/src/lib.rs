//! The solver of constraints over finite domains, behind `library(clpfd)` and `one_of/2`.
//!
//! Each variable has a *domain*: the values that it can still take. Each constraint becomes one or more
//! *propagators*, which remove the values that cannot be part of a solution, and run again when the domain of one
//! of their variables shrinks. From `X in 1..5`, `Y in 1..5` and `X #= Y + 3` they leave `X in 4..5` and
//! `Y in 1..2`. Search is left to the program.
//!
//! Domains and propagators are ordinary terms in the attributes of variables. So backtracking, copying and the
//! garbage collector need know nothing of them, and the solver keeps nothing from one call to the next.
//!
//! ```
//! use cil_domains::{Agenda, Domain, Solver};
//! use cil_terms::{Cell, Store};
//!
//! let (mut store, mut agenda) = (Store::new(), Agenda::new(1 << 20));
//! let x = store.var();
//! let above_two = store.named("#>", &[x, Cell::int(2)]);
//! let mut solver = Solver::new(&mut store, &mut agenda);
//! solver.narrow(x, &Domain::between(1.into(), 3.into())).unwrap();
//! solver.post(above_two, above_two).unwrap();
//! while solver.propagate().unwrap() {}
//! assert_eq!(store.deref(x), Cell::int(3));
//! ```
//!
//! Each row uses only those below it.
//!
//! | modules | job |
//! |---|---|
//! | `posting`, `binding`, `inspect` | from a goal to propagators; unifying variables; what labelling and answers ask |
//! | `propagators` | the reasoning of each kind of constraint |
//! | `narrowing`, `variables`, `bits` | narrowing and reading the domain of a variable |
//! | `solver` | the form of a propagator, and the queue of those that must run |
//! | `domain`, `int`, `function` | sets of values; integers of any size; arithmetic functions |

#![forbid(unsafe_code)]

mod binding;
mod bits;
mod domain;
mod function;
mod inspect;
mod int;
mod narrowing;
mod posting;
mod propagators;
mod solver;
mod variables;

pub use domain::Domain;
pub use inspect::Selection;
pub use int::Int;
pub use solver::{Agenda, Failure, Fallible, Fault, Solver};
