//! Inheritance Grammar (Porter, ACL 1987).
//!
//! `library/ig.pl` lowers each rule to a clause of `'$ig_rule'(Head, IsTabled)`, and each goal to
//! `'$ig'(Goal)`. The clauses are stored and compiled like any others; `rules` finds those whose heads can
//! meet a goal, `resolve` runs them, and `conversion` takes terms to Prolog and back.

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
