//! What passes between Python and the library: terms in both directions, and diagnostics and errors on the way
//! out. They belong together because an exception holds terms, and an operation on terms raises exceptions.

pub mod convert;
pub mod reports;
pub mod term;
pub mod unify;
