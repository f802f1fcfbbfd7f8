//! The limits that a grammar inherits from the program that loads it and parses with it.
//!
//! A program's deadline changes with each answer that is asked of it, while the grammar, and a search for trees or
//! sentences, last through many. So they get no time of their own. They are cancelled when the program's time is up.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use cil_engine::{Call, Error, Result};
use cil_parsing::{Exceeded, Limits, Poll};

use crate::lock;

/// How many grammars may run inside one another, each on the Rust stack of the one before.
const MOST_NESTED: usize = 8;

thread_local! {
    static NESTED: Cell<usize> = const { Cell::new(0) };
}

#[derive(Clone, Default)]
pub struct Inherited {
    program: Arc<Mutex<cil_engine::Limits>>,
    is_cancelled: Arc<AtomicBool>,
}

impl Inherited {
    /// The limits for work that the program starts now. It has the memory that the program has left.
    pub fn limits(&self, call: &Call) -> Limits {
        let Inherited { program, is_cancelled } = self.clone();
        let poll = move || {
            let limits = lock(&program).clone();
            is_cancelled.store(limits.check().is_err(), Ordering::Relaxed);
        };
        let (cancel, poll) = (Some(self.is_cancelled.clone()), Some(Poll(Arc::new(poll))));
        Limits { memory: call.room(), cancel, poll, ..Limits::default() }
    }

    /// Does work that has these limits, and raises the program's own error for a limit that stops it.
    pub fn run<T>(&self, call: &Call, work: impl FnOnce() -> std::result::Result<T, Exceeded>) -> Result<T> {
        if NESTED.get() == MOST_NESTED {
            return Err(Error::resource("nesting").because("grammars load one another without end"));
        }
        *lock(&self.program) = call.limits().clone();
        self.is_cancelled.store(false, Ordering::Relaxed);
        NESTED.set(NESTED.get() + 1);
        let outcome = work();
        NESTED.set(NESTED.get() - 1);
        if self.is_cancelled.load(Ordering::Relaxed) {
            return Err(call.check_time().err().unwrap_or_else(Error::interrupted));
        }
        outcome.map_err(|exceeded| Error::resource("parser").because(exceeded.to_string()))
    }
}
