//! What a built-in predicate can see of the engine, and what it can do to it.
//!
//! A built-in is a Rust function that is given a [`Call`], as a C function in Lua is given a `lua_State`. It reads its
//! arguments, builds terms in the store, and says whether it has succeeded:
//!
//! ```
//! use cil_engine::{Call, Engine, Outcome};
//!
//! fn letters(call: &mut Call) -> Outcome {
//!     let count = call.text(0)?.chars().count();
//!     call.unify_size(1, count)
//! }
//!
//! let mut engine = Engine::new();
//! engine.define("letters", 2, letters).unwrap();
//! let goal = engine.read_goal("letters(owl, 3)").unwrap();
//! assert!(engine.once(goal.term).unwrap());
//! ```
//!
//! | file | what it offers |
//! |---|---|
//! | this one | the store, the flags, the host, and messages |
//! | `budget`, `streams` | the limits on time and memory; streams, which count as memory |
//! | `arguments`, `texts`, `options` | readers that check an argument and raise the ISO error for it |
//! | `control` | calling goals, cutting, and leaving choices |
//! | `collecting` | the choice points that hold something: `findall/3`'s solutions, or a clean-up |
//! | `program` | the program's predicates and clauses |
//! | `parts` | the loader, the tables, the tracer and the rules of Inheritance Grammar |
//! | `extension`, `reflection` | for other crates: state and tables of their own, and copies of the clauses |
//!
//! Nothing here gives out the engine itself, so no built-in can reach the machine's registers or its stack.

/// Defines methods of a handle that each pass the engine and their arguments on to a function.
macro_rules! forward {
    ($($(#[$doc:meta])* $visibility:vis fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)? = $target:path;)*) => {$(
        $(#[$doc])*
        #[inline]
        $visibility fn $name(self, $($argument: $type),*) $(-> $result)? {
            $target(self.0, $($argument),*)
        }
    )*};
}

mod arguments;
mod budget;
mod collecting;
mod control;
mod extension;
mod options;
mod parts;
mod program;
mod reflection;
mod streams;
mod texts;

use cil_host::SharedHost;
use cil_syntax::{Diagnostic, Syntax};
use cil_terms::{Atom, Cell, Store, Template};

pub use self::extension::Extension;
pub(crate) use self::options::GivenOption;
pub use self::reflection::{PsiHead, StoredClause};
use crate::arith::Number;
use crate::flags::Flags;
use crate::globals::Globals;
use crate::{Engine, Error, Native, Outcome, Result, Stop, checkpoint, report};

/// The engine as a built-in predicate sees it, with the arguments of the call.
#[repr(transparent)]
pub struct Call(Engine);

/// A predicate that is written in Rust.
pub type Builtin = fn(&mut Call) -> Outcome;

/// A built-in as a function that the machine can run. It is the same function, so a call costs nothing more.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) const fn native(builtin: Builtin) -> Native {
    // SAFETY: `Call` is a transparent wrapper of `Engine`, so references to the two are passed alike.
    unsafe { std::mem::transmute::<Builtin, Native>(builtin) }
}

impl Engine {
    /// The view of this engine that built-ins have.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn as_call(&mut self) -> &mut Call {
        // SAFETY: `Call` is a transparent wrapper of `Engine`, and the borrow is handed on whole.
        unsafe { &mut *std::ptr::from_mut(self).cast::<Call>() }
    }
}

/// Terms.
impl Call {
    #[inline(always)]
    pub fn store(&self) -> &Store {
        &self.0.store
    }

    #[inline(always)]
    pub fn store_mut(&mut self) -> &mut Store {
        &mut self.0.store
    }

    /// Builds a compound term, or the atom itself if there are no arguments.
    #[inline]
    pub fn compound(&mut self, name: Atom, arguments: &[Cell]) -> Cell {
        self.0.store.compound(name, arguments)
    }

    /// As [`Call::compound`], with the name as text.
    #[inline]
    pub fn named(&mut self, name: &str, arguments: &[Cell]) -> Cell {
        self.0.store.named(name, arguments)
    }

    /// Does some work, and then takes back all that it has built and bound.
    pub fn tentatively<T>(&mut self, work: impl FnOnce(&mut Call) -> T) -> T {
        self.0.tentatively(|engine| work(engine.as_call()))
    }

    /// The value of an arithmetic expression.
    pub(crate) fn value_of(&mut self, expression: Cell) -> Result<Number> {
        self.0.evaluate(expression)
    }
}

/// The settings and the other state of the running program.
impl Call {
    pub fn flags(&self) -> &Flags {
        &self.0.flags
    }

    pub(crate) fn flags_mut(&mut self) -> &mut Flags {
        checkpoint::save_flags(&mut self.0);
        &mut self.0.flags
    }

    /// The dialect and the operators with which text is read and written now.
    pub fn syntax(&self) -> &Syntax {
        self.0.syntax()
    }

    /// The store, and the syntax with which its terms are written.
    pub fn store_and_syntax(&mut self) -> (&mut Store, &Syntax) {
        self.0.store_and_syntax()
    }

    pub(crate) fn syntax_mut(&mut self) -> &mut Syntax {
        let module = self.0.loader.module();
        &mut self.program().module(module).syntax
    }

    /// The one way to files, the shell and the environment. Whatever a built-in starts must be given it too.
    pub fn host(&self) -> &SharedHost {
        &self.0.host
    }

    /// The global variables, and the store that their values are in.
    pub(crate) fn globals(&mut self) -> (&mut Globals, &mut Store) {
        (&mut self.0.globals, &mut self.0.store)
    }

    /// Sets or removes a global variable for good. The caller has counted the new value as memory.
    pub(crate) fn replace_global(&mut self, name: Atom, value: Option<Template>) {
        let old = self.0.globals.replace(name, value);
        self.refund(old.as_deref().map_or(0, size_of_val));
        checkpoint::save_global(&mut self.0, name, old);
    }

    /// Starts the random numbers anew, from a seed or by chance.
    pub(crate) fn seed_random(&mut self, seed: Option<u64>) {
        self.flags_mut().is_seeded = seed.is_some();
        self.0.evaluator.random = seed.map_or_else(fastrand::Rng::new, fastrand::Rng::with_seed);
    }

    /// Says that this built-in changes state of its own, which [`Engine::roll_back`] cannot put back.
    pub fn note_lasting_change(&mut self) {
        checkpoint::give_up(&mut self.0);
    }

    pub(crate) fn clocks(&mut self) -> &mut crate::Clocks {
        &mut self.0.clocks
    }
}

/// Messages for a person.
impl Call {
    pub fn warn(&mut self, diagnostic: Diagnostic) {
        self.0.warn(diagnostic);
    }

    /// A term as a message shows it: quoted, and cut short if it is large.
    pub fn brief_text(&mut self, term: Cell) -> String {
        self.0.brief_text(term)
    }

    /// Explains an error that a goal of [`Call::once`] or [`Call::each_answer`] has raised.
    pub fn stop(&mut self, error: Error) -> Stop {
        self.0.stop(error)
    }

    /// Says in words what a thrown term means.
    pub(crate) fn describe(&mut self, ball: Cell) -> Diagnostic {
        report::describe(&mut self.0, ball)
    }
}
