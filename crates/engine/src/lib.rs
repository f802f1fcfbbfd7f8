//! The engine of cil: it loads programs in Prolog, CIL and Inheritance Grammar, and runs them.
//!
//! An [`Engine`] loads texts into its database. A clause is compiled when it is first called, and a [`Query`]
//! runs it on the machine. A predicate that the program does not define is looked for in the catalogue, which
//! lists the built-ins in Rust and the library in Prolog.
//!
//! ```
//! use cil_engine::Engine;
//! use cil_syntax::{Dialect, Source};
//!
//! let mut engine = Engine::new();
//! let errors = engine.load(&Source::new("cats", "says({kind/cat}, meow)."), Dialect::Cil).unwrap();
//! assert!(errors.is_empty());
//! let goal = engine.read_goal("says({name/tama}, Sound)").unwrap();
//! assert!(engine.once(goal.term).unwrap());
//! assert_eq!(engine.brief_text(goal.variables[0].1), "meow");
//! ```
//!
//! Each row of this table uses only those below it. The few requests that go upwards are in `hooks`.
//!
//! | modules | job |
//! |---|---|
//! | `builtins` | the predicates that are written in Rust |
//! | `call` | the narrow view of the engine that built-ins and other crates get |
//! | `query`, `report`, `callers`, `checkpoint` | running goals from Rust, explaining their errors, and undoing their effects |
//! | `load`, `catalogue` | files, directives and modules; what the system provides |
//! | `ig`, `tabling`, `tracer` | Inheritance Grammar, tabled predicates, the debugger |
//! | `database`, `compile`, `machine` | clauses, their translation to instructions, and what runs those |
//! | `read`, `write`, `decode`, `rewrite`, `psi`, `arith` | work on terms alone |
//! | `error`, `streams`, `flags`, `globals` | errors, and the state that built-ins keep |

pub mod arith;
mod builtins;
mod call;
mod callers;
mod catalogue;
mod checkpoint;
mod compile;
mod database;
pub mod decode;
mod disjunctions;
mod error;
pub mod flags;
mod globals;
mod hooks;
mod ig;
mod load;
mod machine;
pub mod psi;
mod query;
pub mod read;
mod report;
mod rewrite;
mod steps;
pub mod streams;
mod tabling;
mod tracer;
pub mod write;

use std::rc::Rc;

use cil_host::{SharedHost, System, clock};
use cil_syntax::Diagnostic;
use cil_terms::{Atom, Cell, Store};
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::builtins::catalogue;
pub use self::call::{Builtin, Call, Extension, PsiHead, StoredClause};
pub use self::catalogue::{Catalogue, Entry, Iso, LibraryFile, library_modules};
pub use self::database::SourcePosition;
pub use self::disjunctions::Disjunction;
pub use self::error::{Error, Outcome, Result};
pub use self::load::Goal;
pub use self::machine::{Limits, PredicateId};
pub use self::query::Query;
pub use self::report::Stop;
pub use self::tabling::{Rows, Subject, values_of_row, write_row};
pub use self::tracer::TraceCommand;

/// The most arguments that a predicate can have.
const MAX_ARITY: usize = 1000;

/// A Rust function that the machine runs, with its arguments in the registers.
type Native = fn(&mut Engine) -> Outcome;

type Closure = Rc<dyn Fn(&mut Call) -> Outcome>;
type Listener = Box<dyn FnMut(&Diagnostic) + Send>;

/// When the engine started, and the three times that `statistics/2` last reported.
struct Clocks {
    start: clock::Instant,
    last: [i64; 3],
}

/// A program, and all that it needs to run. The machine and the store come first, for short addresses.
#[repr(C)]
pub struct Engine {
    pub store: Store,
    machine: machine::Machine,
    database: database::Database,
    held: Vec<machine::Held>,
    /// The goals of `call_cleanup/2` whose choice points have been cut.
    cleanups: Vec<Cell>,
    /// Spare room for the variables that have woken.
    woken: Vec<Cell>,
    ticks: u32,
    /// How many queries run inside one another on the Rust stack.
    nesting: usize,
    pub limits: Limits,
    memory: machine::Memory,
    loader: load::Loader,
    tables: tabling::Tables,
    rules: ig::Rules,
    extension: Option<Box<dyn Extension>>,
    closures: FxHashMap<PredicateId, Closure>,
    listener: Option<Listener>,
    /// The last error of a built-in, and what a message about it can add.
    remark: Option<(cil_terms::Template, String)>,
    evaluator: arith::Evaluator,
    pub streams: streams::Streams,
    pub flags: flags::Flags,
    globals: globals::Globals,
    psi_names: psi::PsiNames,
    /// What the system provides: the standard catalogue, and any that have been added.
    catalogues: Vec<&'static Catalogue>,
    /// The names of operators and spy points that have been counted as memory, each with its module.
    kept_names: FxHashSet<(Atom, Atom)>,
    clocks: Clocks,
    tracer: tracer::Tracer,
    host: SharedHost,
    checkpoint: Option<Box<checkpoint::Checkpoint>>,
}

impl Engine {
    /// An engine that reaches files, the shell and the standard streams as this process does.
    pub fn new() -> Engine {
        Engine::with_host(System::shared())
    }

    /// An engine that reaches the outside only as far as a host allows, and has that host's standard streams.
    pub fn with_host(host: SharedHost) -> Engine {
        let mut store = Store::new();
        store.enable_interning();
        let globals = globals::Globals::new(&mut store);
        let psi_names = psi::PsiNames::new(&mut store);
        let mut engine = Engine {
            store,
            machine: machine::Machine::new(),
            database: Default::default(),
            held: Vec::new(),
            cleanups: Vec::new(),
            woken: Vec::new(),
            ticks: 0,
            nesting: 0,
            limits: Limits::default(),
            memory: Default::default(),
            loader: Default::default(),
            tables: Default::default(),
            rules: ig::Rules::new(psi_names),
            extension: None,
            closures: FxHashMap::default(),
            listener: None,
            remark: None,
            evaluator: Default::default(),
            streams: streams::Streams::new(&*host),
            flags: Default::default(),
            globals,
            psi_names,
            catalogues: vec![&builtins::STANDARD],
            kept_names: FxHashSet::default(),
            clocks: Clocks { start: clock::now(), last: [0; 3] },
            tracer: Default::default(),
            host,
            checkpoint: None,
        };
        engine.module(Atom::USER);
        engine.push_barrier(0);
        if engine.host.variable("CIL_STRESS_COLLECTOR".as_ref()).is_ok_and(|value| value.is_some()) {
            engine.stress_collector(true);
        }
        engine
    }

    /// Puts another host between the program and the outside. The streams that are open stay as they are.
    pub fn set_host(&mut self, host: SharedHost) {
        self.host = host;
    }
}

impl Default for Engine {
    fn default() -> Engine {
        Engine::new()
    }
}
