//! The instructions that most often come next, at each kind of place, as lists for `Cpu::jump_to`.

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
