//! Inheritance Grammar (Porter, ACL 1987): logic programs and grammars whose terms are records with ordered
//! sorts.
//!
//! A goal is not the call of one predicate. It may use every rule whose head has a sort that meets its own, so a
//! rule for `noun` serves a goal `word` if `noun < word`.
//!
//! `library/ig.pl` turns each rule into a clause of `'$ig_rule'(Head, IsTabled)`, and each goal into
//! `'$ig'(Goal)`. The clauses are stored and compiled like any others. `rules` and `index` find those whose heads
//! can meet a goal, `resolve` runs them, and `foreign` and `conversion` let rules and Prolog call each other.

mod conversion;
mod declared;
mod foreign;
mod index;
mod resolve;
mod rules;

pub(crate) use self::conversion::Form;
pub(crate) use self::declared::{Declared, undeclare};
pub(crate) use self::foreign::{bring_back, call_rules, convert};
pub(crate) use self::resolve::{resolve_goal, run_rules, try_each_rule};
pub(crate) use self::rules::{Rule, Rules, holds_rules, prepare_for_rules, refresh_rules, rules_of};
