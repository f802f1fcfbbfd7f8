//! The compiler, which runs when a clause is first called. Its passes, in order:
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

use cil_terms::{Atom, Template};

pub use self::guard::Criterion;
use crate::Engine;
use crate::database::Clause;
use crate::machine::Code;

/// The code of a clause, and the template that it refers to.
pub struct Compiled {
    pub code: Code,
    _bulk: Option<Rc<Template>>,
}

impl Engine {
    pub(crate) fn compile(&mut self, clause: &Clause) -> Compiled {
        let mark = self.store.mark();
        let term = self.store.instantiate(&clause.term);
        let [head, body] = self.store.matches(term, Atom::NECK).unwrap_or([term, Atom::TRUE.into()]);
        let arguments =
            self.store.as_compound(head).map_or(Vec::new(), |head| self.store.args(head).to_vec());
        let steps = body::flatten(self, self.database[clause.predicate].module, body, clause.term.len());
        let bulk = bulk::find(&mut self.store, &arguments, &steps);
        let program = lower::lower(&mut self.store, &arguments, &steps, &bulk);
        self.store.undo(mark);
        let allocated = allocate::allocate(&program);
        debug_assert_eq!(verify::verify(&allocated, program.arity), Ok(()));
        Compiled { code: emit::emit(&allocated), _bulk: bulk.template }
    }
}
