//! The settings under which a text is read and a term is written.
//!
//! They start as those of a [`Dialect`], and a program can change them as it is loaded, as `op/3` does.

use std::collections::BTreeMap;

use crate::{Dialect, Operators};

/// All that decides how a text reads.
#[derive(Clone, Debug)]
pub struct Syntax {
    pub dialect: Dialect,
    pub operators: Operators,
    /// Refuse the common extensions to ISO syntax, such as `f(a :- b)`, `1e10` and `'\e'`.
    pub strict: bool,
    /// What unquoted characters are read as (ISO 3.30).
    pub conversions: BTreeMap<char, char>,
}

impl Syntax {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, operators: Operators::of(dialect), strict: false, conversions: BTreeMap::new() }
    }

    /// Whether braces can hold a record.
    pub fn has_records(&self) -> bool {
        self.dialect == Dialect::Cil
    }
}
