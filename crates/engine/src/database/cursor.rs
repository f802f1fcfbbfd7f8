//! Going through the clauses of a dynamic or large predicate, on backtracking. A call sees the clauses as
//! they were when it began, whatever is asserted or retracted meanwhile: this is ISO's logical update view.
//!
//! A list only grows at its ends while a cursor is on it, and its positions stay the same. Erased clauses
//! are dropped from its ends when no cursor is, and from its middle by replacing it with a clean copy.

use std::cell::{self, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use cil_terms::Live;

use super::{Clause, End, Key, PredicateId};
use crate::machine::instructions::Outside;
use crate::machine::{Holding, Routine};
use crate::{Engine, Outcome};

#[derive(Default)]
pub struct List {
    clauses: RefCell<VecDeque<Rc<Clause>>>,
    /// The position of the first clause.
    first: cell::Cell<i64>,
    /// How many erased clauses cursors have had to step over.
    wasted: cell::Cell<usize>,
}

impl List {
    pub fn of(clauses: VecDeque<Rc<Clause>>) -> Rc<List> {
        Rc::new(List { clauses: clauses.into(), ..List::default() })
    }

    pub fn len(&self) -> usize {
        self.clauses.borrow().len()
    }

    pub fn add(&self, clause: Rc<Clause>, end: End) {
        match end {
            End::Last => self.clauses.borrow_mut().push_back(clause),
            End::First => {
                self.clauses.borrow_mut().push_front(clause);
                self.first.set(self.first.get() - 1);
            }
        }
    }

    pub fn find(&self, order: i64) -> Option<Rc<Clause>> {
        let clauses = self.clauses.borrow();
        clauses.binary_search_by_key(&order, |clause| clause.order).ok().map(|index| clauses[index].clone())
    }

    /// Every clause, erased or not.
    pub fn iter(&self) -> impl Iterator<Item = Rc<Clause>> + '_ {
        (0..).map_while(|index| self.clauses.borrow().get(index).cloned())
    }

    /// Drops erased clauses where that is cheap, or overdue.
    #[inline]
    pub fn tidy(list: &mut Rc<List>) {
        if list.wasted.get() > list.len() {
            *list = List::of(list.iter().filter(|clause| !clause.is_erased()).collect());
        } else if let Some(list) = Rc::get_mut(list) {
            let clauses = list.clauses.get_mut();
            while clauses.pop_front_if(|clause| clause.is_erased()).is_some() {}
            while clauses.pop_back_if(|clause| clause.is_erased()).is_some() {}
        }
    }
}

/// Some clauses in order, as they were at one time.
#[derive(Default)]
pub struct Run {
    /// The next clause, once it is known to be worth trying.
    head: Option<Rc<Clause>>,
    rest: Option<(Rc<List>, std::ops::Range<i64>)>,
}

impl Run {
    pub fn single(clause: &Rc<Clause>) -> Run {
        Run { head: (!clause.is_erased()).then(|| clause.clone()), rest: None }
    }

    #[inline]
    pub fn over(list: &mut Rc<List>) -> Run {
        List::tidy(list);
        let (first, length) = (list.first.get(), list.len() as i64);
        Run { head: None, rest: (length > 0).then(|| (list.clone(), first..first + length)) }
    }

    /// About this many of the clauses, spread over the run.
    pub fn samples(&self, count: usize) -> Vec<Rc<Clause>> {
        let Some((list, positions)) = &self.rest else { return Vec::new() };
        let (clauses, first) = (list.clauses.borrow(), list.first.get());
        let positions = positions.clone().step_by(clauses.len() / count + 1);
        positions.map(|position| clauses[(position - first) as usize].clone()).collect()
    }

    #[inline]
    fn peek(&mut self, generation: u64, keys: &[Key]) -> Option<i64> {
        if self.head.is_none()
            && let Some((list, positions)) = &mut self.rest
        {
            let (clauses, first) = (list.clauses.borrow(), list.first.get());
            let is_wanted = |clause: &&Rc<Clause>| {
                let is_visible = clause.erased.get() > generation;
                list.wasted.set(list.wasted.get() + usize::from(!is_visible));
                is_visible && clause.may_match(keys)
            };
            self.head =
                positions.map(|position| &clauses[(position - first) as usize]).find(is_wanted).cloned();
        }
        self.head.as_ref().map(|clause| clause.order)
    }
}

/// What is done with each clause. It also gets the arity.
pub type Visit = fn(&mut Engine, &Rc<Clause>, usize) -> Outcome;

/// How many arguments of a call are compared with a clause's before the clause is tried.
const SCREENED: usize = 4;

pub struct Cursor {
    /// The clauses with the call's key, and those with a variable there.
    runs: [Run; 2],
    generation: u64,
    keys: [Key; SCREENED],
    arity: usize,
    visit: Visit,
}

impl Cursor {
    /// The run that has the next clause.
    #[inline]
    fn leading(&mut self) -> Option<usize> {
        let keys = &self.keys[..self.arity.min(SCREENED)];
        match (self.runs[0].peek(self.generation, keys), self.runs[1].peek(self.generation, keys)) {
            (Some(first), Some(second)) => Some(usize::from(second < first)),
            (Some(_), None) => Some(0),
            (None, second) => second.map(|_| 1),
        }
    }

    /// The next clause, and whether it is the last.
    #[inline]
    fn advance(&mut self) -> Option<(Rc<Clause>, bool)> {
        let run = self.leading()?;
        Some((self.runs[run].head.take()?, self.leading().is_none()))
    }

    pub fn keep_symbols(&self, live: &mut Live) {
        for run in &self.runs {
            let rest = run.rest.iter().flat_map(|(list, _)| list.iter());
            rest.chain(run.head.clone())
                .filter(|clause| clause.is_erased())
                .for_each(|clause| live.keep(&clause.term));
        }
    }
}

static NEXT_CLAUSE: Routine<Outside> = Routine::native(|engine| {
    engine.machine.restore_arguments();
    engine.machine.x[0] = engine.machine.previous(engine.machine.b).cell();
    let Some(cursor) = engine.database.cursors.last_mut() else { return Ok(false) };
    let (next, arity, visit) = (cursor.advance(), cursor.arity, cursor.visit);
    if next.as_ref().is_none_or(|&(_, is_last)| is_last) {
        engine.database.cursors.pop();
        engine.release();
    }
    next.map_or(Ok(false), |(clause, _)| visit(engine, &clause, arity))
});

impl Engine {
    /// Visits in turn, on backtracking, each clause that may match the arguments in the registers.
    /// The `more` registers after those are kept too.
    #[inline]
    pub(crate) fn each_clause(&mut self, predicate: PredicateId, more: usize, visit: Visit) -> Outcome {
        let Engine { database, store, machine, .. } = self;
        let arity = database[predicate].functor.arity();
        let (arguments, mut keys) = (&machine.x[1..=arity], [Key::ANY; SCREENED]);
        for (key, &argument) in keys.iter_mut().zip(arguments) {
            *key = Key::of(store.deref(argument), |index| store.heap()[index]);
        }
        let runs =
            database.predicates[predicate.0 as usize].clauses.select(store, arguments, &mut database.bytes);
        let mut cursor = Cursor { runs, generation: database.generation, keys, arity, visit };
        let Some((clause, is_last)) = cursor.advance() else { return Ok(false) };
        machine.x[0] = machine.b.cell();
        if is_last {
            drop(cursor);
        } else {
            database.cursors.push(cursor);
            self.hold(
                NEXT_CLAUSE.ip(),
                arity + more,
                Holding::Guard(|engine| _ = engine.database.cursors.pop()),
            );
        }
        visit(self, &clause, arity)
    }
}
