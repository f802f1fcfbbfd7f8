//! Calling a nonterminal, and ending one of its rules.
//!
//! The progress of a rule is a term, which waits in a frame during each call and so is suspended with it.

use std::rc::Rc;

use cil_terms::{Atom, Cell, Copying, Store, Tag};

use super::categories::Keeping;
use super::{Derivation, Node, Purpose, Root, SourcePosition};
use crate::database::Clause;
use crate::tabling::{Rows, Subject, write_row};
use crate::{Engine, Error, Outcome, Result, ig, tabling};

/// With more tables than this at one place, a left-recursive call loses its nested arguments, which might
/// grow for ever (Shieber's restriction, ACL 1985).
const MOST_VARIANTS: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct Progress {
    pub rule: Cell,
    /// How many words remained at its start.
    pub first: Cell,
    /// The place after its last daughter.
    pub reached: Cell,
    /// Its daughters, from the last: a chain of `call(Gap, Category, Node, Earlier)`.
    pub daughters: Cell,
    /// The number of its fault, or `[]`.
    pub fault: Cell,
}

impl Progress {
    fn read(store: &Store, term: Cell) -> Option<Progress> {
        let [rule, first, reached, daughters, fault] = store.matches(term, Atom::CALL)?;
        Some(Progress { rule, first, reached, daughters, fault })
    }

    /// The gap before each daughter, its category and its node, from the last.
    pub fn daughters(self, store: &Store) -> impl Iterator<Item = [Cell; 3]> {
        let link = |chain| store.matches::<4>(chain, Atom::CALL);
        std::iter::successors(link(self.daughters), move |last| link(last[3]))
            .map(|[gap, category, node, _]| [gap, category, node])
    }
}

pub(super) fn number(value: usize) -> Cell {
    Cell::int(value as i64)
}

fn as_number(cell: Cell) -> Option<usize> {
    cell.as_int().map(|value| value as usize)
}

fn place_cell(place: SourcePosition) -> Cell {
    Cell::int(i64::from(place.file as i32) << 32 | i64::from(place.offset))
}

pub(super) fn place_of(cell: Cell) -> SourcePosition {
    let bits = cell.as_int().unwrap_or(-1);
    SourcePosition { file: (bits >> 32) as u32, offset: bits as u32 }
}

impl Engine {
    /// Runs in the place of a nonterminal's clauses.
    pub(super) fn call_nonterminal(&mut self) -> Outcome {
        let predicate = self.predicate();
        if self.record.is_none() {
            return self.enter_clauses(predicate);
        }
        let functor = self.database[predicate].functor;
        let count = functor.arity() - 2;
        let category = self.store.compound(functor.name(), &self.machine.x[1..=count]);
        let words = [self.arg(count), self.arg(count + 1)];
        self.call_category(
            |at| Subject::Nonterminal(predicate, at),
            category,
            words,
            |engine, category, words| {
                let arguments = engine
                    .store
                    .as_compound(category)
                    .map_or(&[][..], |category| engine.store.args(category));
                engine.machine.x[1..=count].copy_from_slice(arguments);
                engine.machine.x[count + 1..][..2].copy_from_slice(&words);
                engine.each_clause(predicate, 0, Engine::run_recorded_clause)
            },
        )
    }

    fn run_recorded_clause(&mut self, clause: &Rc<Clause>, arity: usize) -> Outcome {
        self.name_rule(clause.place);
        self.run_clause(clause, arity)
    }

    /// Runs a goal of Inheritance Grammar that has `start` and `end`.
    pub(crate) fn call_psi_nonterminal(&mut self, goal: Cell, words: [Cell; 2]) -> Outcome {
        let (sort, labels) = (self.store.sort_of(goal), [self.psi_names.start, self.psi_names.end]);
        self.call_category(
            |at| Subject::Phrases(sort, at),
            goal,
            words,
            |engine, category, words| {
                for (label, value) in labels.into_iter().zip(words) {
                    let field = engine.store.field_or_add(category, label);
                    engine.store.unify(field, value);
                }
                ig::try_each_rule(engine, category)
            },
        )
    }

    /// Gives a category each node that starts at the first of two lists of words. `produce` runs the rules for
    /// a category and two such lists.
    fn call_category(
        &mut self,
        subject: impl FnOnce(u32) -> Subject,
        category: Cell,
        [words, rest]: [Cell; 2],
        produce: impl FnOnce(&mut Engine, Cell, [Cell; 2]) -> Outcome,
    ) -> Outcome {
        let (progress, node) = (self.store.heap()[self.record_so_far().progress], self.store.var());
        let from = self.place_of_words(words, Progress::read(&self.store, progress).map(|rule| rule.reached));
        self.after(Engine::take_daughter, &[category, from, rest, node, progress]);

        let subject = subject(self.remaining(from) as u32);
        let asked = match self.record_so_far() {
            record if record.purpose == Purpose::Explain => self.restricted(category, Keeping::Nothing),
            record
                if record.tables.get(&subject) > Some(&MOST_VARIANTS) && self.tables.is_filling(subject) =>
            {
                self.restricted(category, Keeping::Constants)
            }
            _ => self.without_words(category),
        };
        let (call, tuple) =
            (self.store.compound(Atom::CALL, &[asked, from]), self.store.compound(Atom::CALL, &[node]));
        tabling::call_table_for(self, subject, call, tuple, |engine| {
            let (record, store) = engine.record_and_store();
            *record.tables.entry(subject).or_default() += 1;
            record.table_count += 1;
            let (table, copy) = (number(record.table_count), store.copy(call, Copying::PLAIN).index());
            let (category, from, rest) = (store.heap()[copy + 1], store.heap()[copy + 2], store.var());
            let words = engine.words_at(from);
            engine.after(Engine::end_rule, &[category, from, rest, node, table]);
            engine.begin_rule(SourcePosition::NOWHERE, words);
            produce(engine, category, [words, rest])
        })
    }

    pub(super) fn begin_rule(&mut self, place: SourcePosition, words: Cell) {
        let (rule, reached) = (place_cell(place), self.place_of_words(words, None));
        let first = number(self.remaining(reached));
        self.set_progress(Progress { rule, first, reached, daughters: Cell::NIL, fault: Cell::NIL });
    }

    /// Tells which rule it is that has begun.
    pub(crate) fn name_rule(&mut self, place: SourcePosition) {
        if let Some(progress) = self.progress() {
            self.set_progress(Progress { rule: place_cell(place), ..progress });
        }
    }

    fn progress(&self) -> Option<Progress> {
        Progress::read(&self.store, self.store.heap()[self.record_so_far().progress])
    }

    fn set_progress(&mut self, Progress { rule, first, reached, daughters, fault }: Progress) {
        let (record, store) = self.record_and_store();
        let term = store.compound(Atom::CALL, &[rule, first, reached, daughters, fault]);
        store.assign(record.progress, term);
    }

    /// The node that the outermost call has taken.
    pub(super) fn root(&self) -> Option<Root> {
        let progress = self.progress()?;
        let [_, _, node] = progress.daughters(&self.store).next()?;
        Some(Root { node: node.index(), fault: as_number(progress.fault) })
    }

    /// Builds the category of a node and its two places.
    #[inline]
    pub(super) fn node_parts(&mut self, node: usize) -> [Cell; 3] {
        let (record, store) = self.record_and_store();
        let row = record.node_rows.get(node);
        let first = row[0].is_pointer().then(|| store.instantiate(row).index() + 1);
        std::array::from_fn(|at| first.map_or(row[at], |first| store.heap()[first + at]))
    }

    /// Goes on from a call with a category, its place, its rest, the node and the caller's progress.
    fn take_daughter(&mut self) -> Outcome {
        let [category, from, rest, node, progress] = std::array::from_fn(|at| self.arg(at));
        let Some(mut progress) = Progress::read(&self.store, progress) else { return Ok(false) };
        let node = self.record_so_far().sampler.standing_for(node.index());
        let [found, start, end] = self.node_parts(node);
        let (words, record) = (self.words_at(end), self.record_so_far());
        let (is_forgiving, inner) = (record.purpose == Purpose::Explain, record.nodes[node].fault);
        if !self.store.unify(from, start) || !self.store.unify(rest, words) {
            return Ok(false);
        }
        if !is_forgiving && !self.store.unify(category, found) {
            return Ok(false);
        } else if is_forgiving {
            let own = self.unify_or_fault(category, found, node, progress)?;
            let mut faults = [as_number(progress.fault), inner, own].into_iter().flatten();
            progress.fault = faults.next().map_or(Cell::NIL, number);
            if faults.next().is_some() {
                return Ok(false);
            }
        }
        // A goal may call a nonterminal for words of its own, and that is no daughter.
        let gap = self.remaining(progress.reached).checked_sub(self.remaining(from));
        if let Some(gap) = gap.filter(|_| from.is(Tag::Int) || !progress.reached.is(Tag::Int)) {
            let daughters =
                self.store.compound(Atom::CALL, &[number(gap), category, number(node), progress.daughters]);
            progress = Progress { reached: end, daughters, ..progress };
        }
        self.set_progress(progress);
        Ok(true)
    }

    /// Goes on from a rule with its category, its place, its rest, the answer and the table's number.
    /// Records the derivation, and fails unless its node is new.
    fn end_rule(&mut self) -> Outcome {
        let [category, from, rest, answer, table] = std::array::from_fn(|at| self.arg(at));
        let Some(progress) = self.progress() else { return Ok(false) };
        let (end, mother) = (self.place_of_words(rest, Some(progress.reached)), self.without_words(category));
        let (remaining, fault) = ([from, end].map(|place| self.remaining(place)), as_number(progress.fault));
        let (record, store) = self.record_and_store();
        record.edges_left = record.edges_left.checked_sub(1).ok_or_else(|| Error::resource("edges"))?;
        let tuple = store.compound(Atom::CALL, &[mother, from, end, table, number(fault.iter().len())]);
        write_row(store, tuple, &mut record.row);
        let (node, is_new) = record.node_rows.insert(&record.row);
        let mut bytes = 0;
        if is_new {
            record.nodes.push(Node { remaining, derivation: record.derivations.len(), fault });
            bytes += size_of::<Node>() + Rows::OVERHEAD + size_of_val(&*record.row);
        }
        let is_answer = is_new && record.sampler.admits(node, table.index(), remaining[1]);
        if !matches!(record.purpose, Purpose::Generate { .. }) {
            bytes += self.add_derivation(node, mother, progress, remaining[1]);
        }
        self.charge_record(bytes)?;
        Ok(is_answer && self.store.unify(answer, number(node)))
    }

    /// Tells the bytes that the derivation takes.
    fn add_derivation(&mut self, node: usize, mother: Cell, progress: Progress, remaining: usize) -> usize {
        let last_gap = self.remaining(progress.reached).saturating_sub(remaining);
        let (record, store) = self.record_and_store();
        let (mut cells, first) = (std::mem::take(&mut record.row), record.daughters.len());
        cells.clear();
        cells.push(number(last_gap));
        for [gap, category, node] in progress.daughters(store) {
            cells.extend([category, gap]);
            record.daughters.push(node.index() as u32);
        }
        cells.iter_mut().skip(1).step_by(2).for_each(|category| *category = self.without_words(*category));
        cells.extend([mother, progress.rule]);
        cells.reverse();
        let (record, store) = self.record_and_store();
        record.daughters[first..].reverse();
        let tuple = store.compound(Atom::CALL, &cells);
        write_row(store, tuple, &mut cells);
        let (instance, is_new) = record.instances.insert(&cells);
        let daughters = first as u32..record.daughters.len() as u32;
        let bytes = 4 * daughters.len() + if is_new { Rows::OVERHEAD + size_of_val(&*cells) } else { 0 };
        record.derivations.push(Derivation { node: node as u32, instance: instance as u32, daughters });
        record.row = cells;
        bytes + size_of::<Derivation>()
    }

    #[inline]
    pub(super) fn charge_record(&mut self, bytes: usize) -> Result<()> {
        self.record_and_store().0.bytes += bytes;
        tabling::charge_beside_tables(self, bytes)
    }
}
