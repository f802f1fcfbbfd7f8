//! Finds out whether grammar rules are *pure*: whether they only unify, and so give the same sentences whether words
//! are known beforehand or not. A cut, a negation, a test such as `number(N)` and arithmetic all depend on that.

use cil_engine::decode::strip_module;
use cil_engine::{Call, SourcePosition, StoredClause};
use cil_terms::{Atom, Cell, Functor, Tag};
use rustc_hash::{FxHashMap, FxHashSet};

use super::categories::goal_for;
use super::nonterminals::{Head, head_and_body};

/// The system's own predicates that are pure.
const PURE: [(&str, usize); 11] = [
    ("true", 0),
    ("fail", 0),
    ("false", 0),
    ("=", 2),
    ("dif", 2),
    ("role", 3),
    ("$role85", 3),
    ("$unify85", 2),
    ("member", 2),
    ("append", 3),
    ("select", 3),
];

/// A goal that is not pure, as `name/arity`, with the clause that has it.
pub type Impurity = (String, SourcePosition);

/// The clauses of each predicate, and of each sort in Inheritance Grammar, that no goal has led to yet.
type Unvisited = FxHashMap<Head, Vec<StoredClause>>;

/// The first goal that a category leads to and that is not pure.
pub fn first_impurity(call: &mut Call, category: Cell) -> Option<Impurity> {
    let own = call.own_predicates().into_iter().filter(|&id| !call.holds_psi_rules(id));
    let mut unvisited: Unvisited =
        own.map(|id| (Head::Predicate(id), call.clauses_of(id).collect())).collect();
    for (head, clause) in call.psi_rules().all() {
        unvisited.entry(Head::Sort(head.sort)).or_default().push(clause);
    }
    let [words, rest] = [(); 2].map(|()| call.store_mut().var());
    let (start, mut pending) = (goal_for(call, category, words, rest).ok()?, Vec::new());
    if let Err(goal) = follow(call, Atom::USER, start, &mut unvisited, &mut pending) {
        return Some((goal, SourcePosition::NOWHERE));
    }
    while let Some(clause) = pending.pop() {
        let followed = call.tentatively(|call| {
            let (module, body) = (call.name_of(clause.predicate).0, head_and_body(call, &clause.term).1);
            follow(call, module, body, &mut unvisited, &mut pending)
        });
        if let Err(goal) = followed {
            return Some((goal, clause.position));
        }
    }
    None
}

/// Adds the rules that a body calls to `pending`, unless one of its goals is not pure.
fn follow(
    call: &mut Call,
    module: Atom,
    body: Cell,
    unvisited: &mut Unvisited,
    pending: &mut Vec<StoredClause>,
) -> Result<(), String> {
    let (mut goals, mut seen) = (vec![(module, body)], FxHashSet::default());
    while let Some((module, goal)) = goals.pop() {
        let unknown = || "call/1".to_owned();
        let (module, goal) = strip_module(call.store(), module, goal).map_err(|_| unknown())?;
        let functor = call.store().functor(goal).ok_or_else(unknown)?;
        let (name, arity) = (call.store().name(functor.name()).to_owned(), functor.arity());
        let parts =
            call.store().as_compound(goal).map_or(Vec::new(), |goal| call.store().args(goal).to_vec());
        if arity == 2 && [Atom::COMMA, Atom::SEMICOLON].contains(&functor.name()) {
            goals
                .extend(parts.into_iter().rev().filter(|&part| seen.insert(part)).map(|part| (module, part)));
            continue;
        }
        let heads = match parts[..] {
            [term] if name == "$ig" => psi_heads(call, term)?,
            _ => Vec::from_iter(predicate(call, module, functor).filter(|head| unvisited.contains_key(head))),
        };
        if heads.is_empty() && !PURE.contains(&(&name, arity)) {
            // The goals that the system puts in for braces and the like have names that no user has written.
            return Err(if name.starts_with('$') { "{}/1".to_owned() } else { format!("{name}/{arity}") });
        }
        for head in heads {
            let clauses = unvisited.get_mut(&head).map(std::mem::take).unwrap_or_default();
            pending.extend(clauses.into_iter().rev().filter(|clause| clause.is_rule));
        }
    }
    Ok(())
}

fn predicate(call: &mut Call, module: Atom, functor: Functor) -> Option<Head> {
    let entry = call.program().predicate_in(module, functor);
    call.program().resolve(entry).map(Head::Predicate)
}

/// The sorts of the rules that a goal of Inheritance Grammar may use. One without any is a goal of Prolog.
fn psi_heads(call: &mut Call, goal: Cell) -> Result<Vec<Head>, String> {
    if !call.store().deref(goal).is(Tag::Record) {
        return Err("call/1".to_owned());
    }
    let sort = call.store().sort_of(goal);
    let heads: Vec<Head> =
        call.psi_rules().heads_meeting(sort).iter().map(|head| Head::Sort(head.sort)).collect();
    if heads.is_empty() { Err(call.store().sorts.name(sort).to_owned()) } else { Ok(heads) }
}
