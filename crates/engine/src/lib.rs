//! The compiler, machine and library of cil.

pub mod arith;
pub mod flags;
pub mod read;
pub mod streams;
pub mod write;
