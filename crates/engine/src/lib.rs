//! The compiler, machine and library of cil.
