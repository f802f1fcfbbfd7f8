//! The back end for the grammar rules of a program (.pl, .cil, .ig). The engine runs them with their goals, and
//! records their derivations; here those become a forest, an explanation or sentences.

#![forbid(unsafe_code)]

mod backend;
mod complete;
mod derivations;
mod errors;
mod generate;
mod inherited;
mod predicates;
mod realise;
mod rules;
mod session;
mod start;
mod trees;
mod why;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use backend::RulesBackend;
pub use derivations::check_grammar_rules;
pub use predicates::{define_predicates, library};
pub use session::engine_limits;

/// Locks a mutex, even if a thread has panicked while it held it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
