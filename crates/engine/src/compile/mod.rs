//! The compiler, which turns a clause into instructions for the machine when the clause is first called. It
//! knows the rest of the program only through [`Context`]. Its passes, in order:
//!
//! | pass | from | to |
//! |---|---|---|
//! | `body` | a term | steps in a row: goals, cuts, and where branches split and join |
//! | `bulk` | the steps | the terms to build from a template rather than by instructions |
//! | `lower` | the steps | operations on variables that are each set once |
//! | `allocate` | those | operations on registers and slots |
//! | `verify` | those | in a debug build, a check of what the machine assumes about them |
//! | `emit` | those | instructions, with what is live where the machine can pause |

mod allocate;
mod body;
mod bulk;
mod emit;
mod guard;
mod ir;
mod lifetimes;
mod lower;
mod moves;
mod select;
mod verify;

use std::rc::Rc;

use cil_terms::{Atom, Cell, Functor, Store, Template};

pub use self::guard::Criterion;
use crate::machine::{Code, Ip};

/// The code of a clause, and the template that it refers to.
pub struct Compiled {
    pub code: Code,
    bulk: Option<Rc<Template>>,
}

impl Compiled {
    pub fn bytes(&self) -> usize {
        size_of::<Compiled>() + self.code.bytes() + self.bulk.as_ref().map_or(0, |bulk| 8 * bulk.len())
    }
}

/// What the compiler must know of the program that a clause is part of.
pub trait Context {
    fn store(&mut self) -> &mut Store;

    /// The gate through which a module calls a predicate, defined or not.
    fn gate(&mut self, module: Atom, functor: Functor) -> Ip;

    /// Whether a module's calls of a predicate reach the system's own definition.
    fn is_built_in(&mut self, module: Atom, functor: Functor) -> bool;

    /// The positions of a predicate's arguments that depend on the caller's module.
    fn meta_arguments(&mut self, module: Atom, functor: Functor) -> Vec<usize>;

    /// Whether a term can be compiled as a body as it stands, with no goal that is known only when it runs.
    fn is_body(&mut self, term: Cell) -> bool;
}

/// Compiles a stored clause of a module.
pub fn compile(context: &mut impl Context, module: Atom, clause: &Template) -> Compiled {
    let store = context.store();
    let (mark, term) = (store.mark(), store.instantiate(clause));
    let [head, body] = store.matches(term, Atom::NECK).unwrap_or([term, Atom::TRUE.into()]);
    let arguments = store.as_compound(head).map_or(Vec::new(), |head| store.args(head).to_vec());
    let steps = body::flatten(context, module, body, clause.len());
    let store = context.store();
    let bulk = bulk::find(store, &arguments, &steps);
    let program = lower::lower(store, &arguments, &steps, &bulk);
    store.undo(mark);
    let allocated = allocate::allocate(&program);
    debug_assert_eq!(verify::verify(&allocated, program.arity), Ok(()));
    Compiled { code: emit::emit(&allocated), bulk: bulk.template }
}
