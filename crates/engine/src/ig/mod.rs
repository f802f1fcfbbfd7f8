//! Inheritance Grammar (Porter, ACL 1987).
//!
//! `library/ig.pl` lowers each rule to a clause of `'$ig_rule'(Head, IsTabled)`, and each goal to
//! `'$ig'(Goal)`. The clauses are stored and compiled like any others; `rules` finds those whose heads can
//! meet a goal, `resolve` runs them, and `crossing` takes terms to Prolog and back.

mod crossing;
mod declared;
mod foreign;
mod index;
mod resolve;
mod rules;
mod vocabulary;

pub(crate) use crossing::Form;
pub(crate) use declared::Declared;
pub(crate) use rules::Rules;
pub(crate) use vocabulary::{Vocabulary, constant_of_sort, sort_of_constant};
