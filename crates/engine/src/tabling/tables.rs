//! The store of all tables, which finds each by its call. For those that are still being filled, it also
//! keeps the calls that wait for them, and the agenda of those that have answers to see.

use std::hash::BuildHasher;
use std::rc::Rc;

use cil_terms::{Cell, Live, Sort};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::continuation::Continuation;
use super::modes::{Best, Modes};
use super::rows::Rows;
use crate::PredicateId;

/// What a table takes beside its rows.
pub const TABLE_BYTES: usize = 400;

/// Whose calls are tabled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    Predicate(PredicateId),
    /// Some rules of an Inheritance Grammar, from the one with this number, for goals of this sort.
    /// Their tables are temporary: they last for one outermost call.
    Rules(Sort, u32),
    /// Some calls of a predicate, which an extension tables under a number of its choice for as long as it runs.
    PartOfPredicate(PredicateId, u32),
    /// The same for the goals of Inheritance Grammar that have this sort.
    PartOfSort(Sort, u32),
}

impl Subject {
    /// The subject that stands for all with this one's name.
    fn whole(self) -> Subject {
        match self {
            Subject::Predicate(id) | Subject::PartOfPredicate(id, _) => Subject::Predicate(id),
            Subject::Rules(sort, _) | Subject::PartOfSort(sort, _) => Subject::Rules(sort, 0),
        }
    }
}

pub struct Table {
    pub subject: Subject,
    call: Box<[Cell]>,
    hash: u64,
    pub state: State,
    /// What it takes once it is complete.
    bytes: usize,
}

#[derive(Clone)]
pub enum State {
    /// With its position among the evaluations.
    Filling(usize),
    Complete(Rc<Rows>),
}

/// A table that is being filled.
pub struct Evaluation {
    pub table: usize,
    pub answers: Rows,
    /// If the call has large ground terms, the moment as of which its answers are abbreviated.
    pub interned_at: Option<u64>,
    pub best: Option<Box<Best>>,
    pub consumers: Vec<Consumer>,
    /// The consumers that have seen every answer.
    pub idle: Vec<usize>,
    /// The consumers of older tables that find answers for this one.
    pub waits: Vec<Task>,
    pub bytes: usize,
}

/// A call that waits for the answers of a table.
pub struct Consumer {
    pub continuation: Rc<Continuation>,
    /// The first answer that it has not seen.
    pub next: usize,
}

/// A consumer that has answers to see.
#[derive(Clone, Copy)]
pub struct Task {
    pub evaluation: usize,
    pub consumer: usize,
}

/// The oldest of some evaluations that depend on each other, which completes them all.
pub struct Leader {
    pub evaluation: usize,
    /// Where its tasks start on the agenda.
    pub first_task: usize,
    /// The tasks of this round, the next one last.
    pub round: Vec<Task>,
}

#[derive(Default)]
pub struct Tables {
    tables: Vec<Option<Table>>,
    free: Vec<usize>,
    by_call: HashTable<usize>,
    /// The complete tables that are temporary.
    temporary: Vec<usize>,
    /// Answers of abolished tables, which a choice point may still be giving.
    abolished: Vec<Rc<Rows>>,
    /// In the order of their calls.
    pub(super) evaluations: Vec<Evaluation>,
    pub(super) leaders: Vec<Leader>,
    pub(super) agenda: Vec<Task>,
    /// The evaluations whose choice points are on the stack.
    pub(super) running: Vec<usize>,
    /// The subject that has turned out to have an answer, after a negation took it to have none.
    pub(super) negated: Option<Subject>,
    pub(super) modes: FxHashMap<PredicateId, Modes>,
    /// The version of the order of sorts that the tables were made under.
    pub(super) sorts_version: u64,
    pub(super) bytes: usize,
    /// Room for a row, and for the cells of a tuple.
    pub(super) row: Vec<Cell>,
    pub(super) unknown: Vec<Cell>,
    /// If the row is a call with abbreviations, the moment at which they were made.
    pub(super) interned_at: Option<u64>,
}

impl Tables {
    pub(super) fn table(&mut self, number: usize) -> &mut Table {
        self.tables[number].as_mut().expect("an evaluation's table stays")
    }

    fn all(&self) -> impl Iterator<Item = (usize, &Table)> {
        self.tables.iter().enumerate().filter_map(|(number, table)| Some((number, table.as_ref()?)))
    }

    pub(super) fn subject(&mut self, evaluation: usize) -> Subject {
        self.table(self.evaluations[evaluation].table).subject
    }

    /// Whether a table of this subject is being filled.
    pub fn is_filling(&self, subject: Subject) -> bool {
        let table = |evaluation: &Evaluation| self.tables[evaluation.table].as_ref();
        self.evaluations.iter().rev().filter_map(table).any(|table| table.subject == subject)
    }

    /// The state of the table for the call in `row`. If there is none, its evaluation begins.
    pub(super) fn find_or_begin(&mut self, subject: Subject) -> Option<State> {
        let hash = FxBuildHasher.hash_one((subject, &self.row));
        let is_it = |table: &Table| table.subject == subject && *table.call == *self.row;
        let found = self.by_call.find(hash, |&number| self.tables[number].as_ref().is_some_and(is_it));
        if let Some(&number) = found {
            return Some(self.table(number).state.clone());
        }
        let (evaluation, number) = (self.evaluations.len(), self.free.pop().unwrap_or(self.tables.len()));
        self.tables.resize_with(self.tables.len().max(number + 1), || None);
        let (call, state) = (self.row[..].into(), State::Filling(evaluation));
        self.tables[number] = Some(Table { subject, call, hash, state, bytes: 0 });
        self.by_call.insert_unique(hash, number, |&n| self.tables[n].as_ref().map_or(0, |table| table.hash));
        let (answers, consumers, idle, waits) = Default::default();
        self.evaluations.push(Evaluation {
            table: number,
            answers,
            interned_at: self.interned_at,
            best: None,
            consumers,
            idle,
            waits,
            bytes: 0,
        });
        self.leaders.push(Leader { evaluation, first_task: self.agenda.len(), round: Vec::new() });
        None
    }

    /// Notes that the running code depends on an evaluation, so that no newer one can be completed alone.
    pub(super) fn depend_on(&mut self, evaluation: usize) {
        while let Some(leader) = self.leaders.pop_if(|leader| leader.evaluation > evaluation) {
            self.agenda.extend(leader.round.into_iter().rev());
        }
    }

    /// The next task of the newest leader. Rounds let answers gather, so that a consumer sees many at once.
    pub(super) fn next_task(&mut self) -> Option<Task> {
        let leader = self.leaders.last_mut()?;
        if leader.round.is_empty() {
            leader.round.extend(self.agenda.drain(leader.first_task..).rev());
        }
        leader.round.pop()
    }

    /// Makes tasks of the idle consumers of an evaluation that has a new answer.
    #[inline]
    pub(super) fn wake(&mut self, evaluation: usize) {
        let idle = &mut self.evaluations[evaluation].idle;
        if !idle.is_empty() {
            self.agenda.extend(idle.drain(..).map(|consumer| Task { evaluation, consumer }));
        }
    }

    /// Completes the newest leader and all after it, and tells the bytes that their consumers took.
    pub(super) fn complete(&mut self, leader: usize) -> usize {
        self.leaders.pop();
        let mut freed = 0;
        while self.evaluations.len() > leader
            && let Some(Evaluation { table: number, mut answers, best, consumers, bytes, .. }) =
                self.evaluations.pop()
        {
            answers.seal();
            let answers = match best {
                Some(best) => best.survivors(&answers),
                None => answers,
            };
            let spent: usize = consumers.iter().map(|consumer| consumer.continuation.bytes()).sum();
            let table = self.table(number);
            (table.state, table.bytes) = (State::Complete(Rc::new(answers)), bytes - spent);
            if !matches!(table.subject, Subject::Predicate(_)) {
                self.temporary.push(number);
            }
            freed += spent;
        }
        freed
    }

    /// Drops an evaluation and all newer ones, and tells the bytes that they took.
    pub(super) fn abandon(&mut self, first: usize) -> usize {
        self.leaders.truncate(self.leaders.partition_point(|leader| leader.evaluation < first));
        let start = self.leaders.last().map_or(0, |leader| leader.first_task);
        let tasks = self.agenda.split_off(start);
        self.agenda.extend(tasks.into_iter().filter(|task| task.evaluation < first));
        if let Some(leader) = self.leaders.last_mut() {
            leader.round.retain(|task| task.evaluation < first);
        }
        self.negated = None;
        let dropped = self.evaluations.split_off(first);
        for &Task { evaluation, consumer } in dropped.iter().flat_map(|dropped| &dropped.waits) {
            if let Some(older) = self.evaluations.get_mut(evaluation) {
                older.consumers[consumer].next = usize::MAX;
            }
        }
        dropped.iter().map(|evaluation| self.remove(evaluation.table) + evaluation.bytes).sum()
    }

    /// Drops the complete tables of some subjects, and tells the bytes that they took.
    pub(super) fn remove_complete(&mut self, is_doomed: impl Fn(Subject) -> bool) -> usize {
        let is_lasting = |table: &Table| {
            matches!((table.subject, &table.state), (Subject::Predicate(_), State::Complete(_)))
        };
        let doomed = self.all().filter(|(_, table)| is_lasting(table) && is_doomed(table.subject));
        let doomed: Vec<usize> = doomed.map(|(number, _)| number).collect();
        let bytes = doomed.into_iter().map(|number| self.remove(number)).sum();
        if self.by_call.is_empty() {
            (self.tables, self.free) = Default::default();
        }
        bytes
    }

    pub(super) fn remove_temporary(&mut self) -> usize {
        std::mem::take(&mut self.temporary).into_iter().map(|number| self.remove(number)).sum()
    }

    /// Drops a table, and tells the bytes that it took.
    fn remove(&mut self, number: usize) -> usize {
        let Some(table) = self.tables[number].take() else { return 0 };
        if let Ok(entry) = self.by_call.find_entry(table.hash, |&other| other == number) {
            entry.remove();
        }
        self.free.push(number);
        if let State::Complete(answers) = table.state
            && Rc::strong_count(&answers) > 1
        {
            if self.abolished.len().is_power_of_two() {
                self.abolished.retain(|answers| Rc::strong_count(answers) > 1);
            }
            self.abolished.push(answers);
        }
        table.bytes
    }

    /// The subject whose tables take the most room, with the numbers of its calls and of their answers.
    pub(super) fn largest(&self) -> (Subject, usize, usize) {
        let mut totals: FxHashMap<Subject, [usize; 3]> = FxHashMap::default();
        for (_, table) in self.all() {
            let (bytes, answers) = match &table.state {
                State::Complete(answers) => (table.bytes, answers.len()),
                &State::Filling(number) => {
                    (self.evaluations[number].bytes, self.evaluations[number].answers.len())
                }
            };
            let total = totals.entry(table.subject.whole()).or_default();
            *total = [total[0] + bytes, total[1] + 1, total[2] + answers];
        }
        let largest = totals.into_iter().max_by_key(|&(_, total)| total);
        largest
            .map(|(subject, [_, calls, answers])| (subject, calls, answers))
            .expect("a table is being filled")
    }

    pub fn keep_symbols(&self, live: &mut Live) {
        for (_, table) in self.all() {
            live.keep(&table.call);
            if let State::Complete(answers) = &table.state {
                live.keep(answers.cells());
            }
        }
        self.abolished.iter().for_each(|answers| live.keep(answers.cells()));
        for evaluation in &self.evaluations {
            live.keep(evaluation.answers.cells());
            evaluation.consumers.iter().for_each(|consumer| live.keep(consumer.continuation.terms()));
        }
    }
}
