//! For each kind of place in the code, the instructions that most often come next.
//!
//! A handler tests for these before it jumps through a pointer, because the processor predicts a direct jump
//! better. The lists affect only speed.

use super::{Allocate, Cut, Discard, Proceed, Retry, Return, Switch, Trust, Try, Wake};
use crate::machine::cpu::InLine;
use crate::machine::operands::X;

pub type Predicate = (Switch<X, 1>, (Switch<X, 4>, Candidates));
pub type Candidates = (Try<4>, Clause);
pub type Clause = (Allocate, ());
pub type Alternative = (InLine<Trust<4>>, (InLine<Retry<4>>, (InLine<Discard>, ())));
pub type AfterMatch = (InLine<Wake>, (Cut<X>, (InLine<Proceed>, ())));
pub type AfterTest = (Cut<X>, ());
pub type AfterCut = (InLine<Proceed>, (InLine<Return>, ()));
