//! The chain of calls that has led to an error.
//!
//! The stack has the clauses that wait for a return. One that has made its last call has left no frame, so it
//! is inferred from the text of the program, as a debugger of machine code infers tail calls: it is named when
//! it is the only way from one known clause to the next. This costs nothing until an error is reported.

use std::rc::Rc;

use cil_syntax::Diagnostic;
use cil_terms::{Atom, Cell, Functor, View};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::database::{Clause, Meta, SourcePosition};
use crate::error::Mention;
use crate::machine::{Ip, TRACE_DEPTH};
use crate::{Engine, Error, decode, ig};

/// How many callers a report shows.
const SHOWN_CALLERS: usize = 12;
/// How many goals of one body are looked at.
const MOST_GOALS: usize = 2000;
/// Stands for a goal that is known only when it runs.
const ANY: Functor = Functor::new(Atom::CALL, 1);

/// The last calls of all clauses that have been compiled, and so may have run.
#[derive(Default)]
struct LastCalls {
    callees: FxHashMap<Functor, Vec<Functor>>,
    callers: FxHashMap<Functor, Vec<(Functor, Rc<Clause>)>>,
}

/// The clauses between two known ones, from the inner one up, as far as they are certain.
#[derive(Default)]
struct Gap {
    clauses: Vec<Rc<Clause>>,
    is_uncertain: bool,
}

impl LastCalls {
    fn between(&self, starts: &[Functor], mut inner: Functor) -> Option<Gap> {
        let (mut reached, mut pending) = (FxHashSet::default(), starts.to_vec());
        while let Some(next) = pending.pop() {
            if reached.insert(next) {
                pending.extend(self.callees.get(&next).into_iter().flatten());
            }
        }
        let mut gap = Gap { clauses: Vec::new(), is_uncertain: reached.contains(&ANY) };
        if gap.is_uncertain || !reached.remove(&inner) {
            return gap.is_uncertain.then_some(gap);
        }
        loop {
            let callers = self.callers.get(&inner).into_iter().flatten();
            match (
                &callers.filter(|(caller, _)| reached.contains(caller)).collect::<Vec<_>>()[..],
                starts.contains(&inner),
            ) {
                ([], true) => return Some(gap),
                ([(caller, clause)], false) => {
                    gap.clauses.push(clause.clone());
                    reached.remove(caller);
                    inner = *caller;
                }
                _ => return Some(Gap { is_uncertain: true, ..gap }),
            }
        }
    }
}

/// Points at the clause in which an error arose, and lists its callers.
pub(crate) fn with_callers(
    engine: &mut Engine,
    mut diagnostic: Diagnostic,
    error: &Error,
    ball: &[Cell],
) -> Diagnostic {
    let Gap { clauses: mut chain, is_uncertain } = chain(engine, error, ball);
    // The library's clauses tell the program's author nothing.
    let is_library = |place| engine.loader.file_and_line(place).is_some_and(|it| it.starts_with("library("));
    chain.retain(|clause| clause.place != SourcePosition::NOWHERE && !is_library(clause.place));
    chain.dedup_by_key(|clause| clause.place);
    for (depth, clause) in chain.iter().take(SHOWN_CALLERS).enumerate() {
        let predicate = &engine.database[clause.predicate];
        let name = match predicate.functor.name() {
            _ if ig::holds_rules(engine, clause.predicate) => "the grammar".to_owned(),
            Atom::RECORD => "a record goal".to_owned(),
            _ => engine.indicator_text(predicate.module, predicate.functor),
        };
        match engine.loader.file_and_line(clause.place).filter(|_| depth > 0) {
            Some(place) => diagnostic.help.push(format!("called from {name} at {place}")),
            None => {
                diagnostic =
                    engine.loader.labelled(diagnostic, clause.place, &format!("in this clause of {name}"))
            }
        }
    }
    if chain.len() > SHOWN_CALLERS {
        diagnostic.help.push("more callers are left out".into());
    } else if is_uncertain {
        diagnostic
            .help
            .push("a clause that has made its last call may be left out; after `debug` all are shown".into());
    }
    diagnostic
}

fn chain(engine: &mut Engine, error: &Error, ball: &[Cell]) -> Gap {
    let clauses = engine.database.predicates().filter(|(_, predicate)| predicate.module != Atom::SYSTEM);
    let compiled: Vec<Rc<Clause>> = clauses
        .flat_map(|(_, predicate)| predicate.clauses.iter())
        .filter(|it| it.compiled().is_some())
        .collect();
    let holder = |&address: &u64| {
        compiled.iter().find_map(|clause| {
            let code = &clause.compiled()?.code;
            let (start, end) = (code.start().address(), code.end().address());
            let words = (start..=end).contains(&address).then(|| (address - start) as usize / 8)?;
            Some((clause.clone(), code.start().plus(words)))
        })
    };
    let known: Vec<_> = error.trace().iter().filter_map(holder).collect();
    if engine.flags.debug {
        return Gap { clauses: known.into_iter().map(|(clause, _)| clause).collect(), is_uncertain: false };
    }
    let (calls, mut chain) = (last_calls(engine, &compiled), Gap::default());
    let mut inner = raisers(engine, ball);
    let fill = |chain: &mut Gap, inner: &[Functor], starts: Vec<Functor>| {
        let gap = inner.iter().find_map(|&inner| calls.between(&starts, inner)).unwrap_or_default();
        chain.clauses.extend(gap.clauses);
        chain.is_uncertain |= gap.is_uncertain;
    };
    for (clause, address) in known {
        let has_raised = |first: &Rc<Clause>| chain.clauses.len() == 1 && Rc::ptr_eq(first, &clause);
        if address.address() != error.trace()[0] && !chain.clauses.first().is_some_and(has_raised) {
            let starts = waited_for(engine, &clause, address);
            fill(&mut chain, &inner, starts);
        }
        inner = vec![engine.database[clause.predicate].functor];
        chain.clauses.push(clause);
    }
    if error.trace().len() <= TRACE_DEPTH && !calls.callers.is_empty() {
        fill(&mut chain, &inner, error.query().iter().map(|mention| mention.callee).collect());
    }
    chain
}

/// The predicates that may have raised a ball: the one that it names, or else `throw/1`.
fn raisers(engine: &mut Engine, ball: &[Cell]) -> Vec<Functor> {
    engine.tentatively(|engine| {
        let (ball, name) = (engine.store.instantiate(ball), engine.store.atom("context"));
        let named = engine.store.matches(ball, Atom::ERROR).and_then(|[_, context]| {
            let indicator = engine.store.matches(context, name).map_or(context, |[indicator, _]| indicator);
            decode::indicator(&engine.store, Atom::USER, indicator).ok().map(|(_, functor)| functor)
        });
        let named = named.filter(|&named| !engine.defines(engine.store.name(named.name()), named.arity()));
        named.into_iter().chain([Functor::new(engine.store.atom("throw"), 1)]).collect()
    })
}

/// What a clause may have called, if it waits at an address.
fn waited_for(engine: &mut Engine, clause: &Clause, address: Ip) -> Vec<Functor> {
    let gate = address.gate_called();
    let called = engine.database.predicates().find(|(_, it)| it.gate() == gate).map(|(_, it)| it.functor);
    let mentions = mentions_in_clause(engine, clause).into_iter();
    let mentions = mentions.filter(|it| [Some(it.callee), Some(it.outermost)].contains(&called));
    mentions.map(|mention| mention.callee).collect()
}

fn last_calls(engine: &mut Engine, clauses: &[Rc<Clause>]) -> LastCalls {
    let mut calls = LastCalls::default();
    for clause in clauses.iter().filter(|clause| clause.is_rule()) {
        let caller = engine.database[clause.predicate].functor;
        let last = mentions_in_clause(engine, clause).into_iter().filter(|mention| mention.is_last);
        for callee in last.map(|mention| mention.callee).collect::<FxHashSet<_>>() {
            calls.callees.entry(caller).or_default().push(callee);
            calls.callers.entry(callee).or_default().push((caller, clause.clone()));
        }
    }
    calls
}

fn mentions_in_clause(engine: &mut Engine, clause: &Clause) -> Vec<Mention> {
    engine.tentatively(|engine| {
        let term = engine.store.instantiate(&clause.term);
        engine.store.matches(term, Atom::NECK).map_or(Vec::new(), |[_, body]| mentions(engine, body))
    })
}

/// The goals of a body, and those in their meta-arguments.
#[cold]
pub(crate) fn mentions(engine: &Engine, body: Cell) -> Vec<Mention> {
    let (store, mut mentions, mut pending) = (&engine.store, Vec::new(), vec![(body, 0, None, true)]);
    for _ in 0..MOST_GOALS {
        let Some((goal, more, outermost, is_last)) = pending.pop() else { break };
        let (name, arguments) = match store.view(goal) {
            View::Atom(name) => (name, &[][..]),
            View::Compound(compound) => (compound.name(), store.args(compound)),
            View::Record(_) => (Atom::RECORD, &[goal][..]),
            _ => {
                mentions.push(Mention { callee: ANY, outermost: outermost.unwrap_or(ANY), is_last });
                continue;
            }
        };
        match (name, arguments) {
            (Atom::COLON, &[_, inner]) => pending.push((inner, more, outermost, is_last)),
            (Atom::COMMA | Atom::ARROW | Atom::SOFT_ARROW | Atom::SEMICOLON, &[first, second]) => {
                let ends = name == Atom::SEMICOLON || outermost.is_some();
                pending
                    .extend([(first, more, outermost, is_last && ends), (second, more, outermost, is_last)]);
            }
            _ => {
                let callee = Functor::new(name, arguments.len() + more);
                let outermost = outermost.unwrap_or(callee);
                mentions.extend((callee != ANY).then_some(Mention { callee, outermost, is_last }));
                for (position, meta) in engine.catalogued(callee).map_or(Vec::new(), |entry| entry.meta()) {
                    let more = match meta {
                        Meta::Goal(more) => more,
                        Meta::Quantified => 0,
                        Meta::Grammar => 2,
                        Meta::Other => continue,
                    };
                    pending.extend(
                        arguments.get(position).map(|&inner| (inner, more, Some(outermost), is_last)),
                    );
                }
            }
        }
    }
    mentions
}
