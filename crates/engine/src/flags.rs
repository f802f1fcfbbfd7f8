//! The Prolog flags (ISO 7.11), such as `double_quotes` and `unknown`, as the engine keeps them.
//! `builtins/flags.rs` gives them their names.

use std::collections::BTreeMap;

use cil_terms::Template;

use crate::read::Quotes;

/// What calling an undefined predicate does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unknown {
    #[default]
    Error,
    Fail,
    Warning,
}

/// What the loader warns of.
#[derive(Clone, Copy)]
pub struct Warnings {
    pub singletons: bool,
    pub scattered_clauses: bool,
    pub redefinitions: bool,
}

impl Default for Warnings {
    fn default() -> Warnings {
        Warnings { singletons: true, scattered_clauses: true, redefinitions: true }
    }
}

#[derive(Clone, Default)]
pub struct Flags {
    pub warnings: Warnings,
    /// Whether `clause/2` may read static predicates too.
    pub shows_static_code: bool,
    pub double_quotes: Quotes,
    pub unknown: Unknown,
    pub debug: bool,
    /// Whether `conversions` apply to what is read.
    pub char_conversion: bool,
    pub conversions: BTreeMap<char, char>,
    /// The program's arguments from the command line.
    pub argv: Vec<String>,
    /// Whether `set_random/1` has made the random numbers repeatable.
    pub(crate) is_seeded: bool,
    /// The flags that the program has made.
    pub(crate) created: BTreeMap<String, Template>,
}

impl Flags {
    /// What the flags that the program has made are counted as.
    pub(crate) fn bytes(&self) -> usize {
        self.created.iter().map(|(name, value)| created_bytes(name, value)).sum()
    }
}

/// About what a flag that the program has made takes in memory.
pub(crate) fn created_bytes(name: &str, value: &Template) -> usize {
    128 + name.len() + size_of_val(&**value)
}
