//! Reduces the next daughter of a rule to a goal, which says what is asked for and what is wanted back.
//!
//! In `S -> NP[CASE=nom, NUM=?n, SEM=?s] VP[NUM=?n]` the first goal is `NP[CASE=nom, NUM=?n]`, with the one *output*
//! `?n`. Nothing else has `?s`, so it is left out. All noun phrases then give just two answers, however many meanings
//! they have, and a goal without outputs is settled by the first phrase that fits it.
//!
//! A goal is also cut off at a fixed depth, so that rules cannot ask for ever larger ones (Shieber 1985). What is cut
//! off becomes an output, and is tested when the answer comes.

use cil_terms::{Cell, Label, Sort, Store, Tag};

/// What a goal gives back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outputs {
    /// Only what its rule needs. This keeps its answers few.
    Needed,
    /// The whole constituent. This keeps the goals few, since one can then stand for all that it subsumes.
    Whole,
}

/// How a daughter is made into a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Asking {
    pub outputs: Outputs,
    /// The most records or lists that lie above one of its values. The walks of a daughter recurse no deeper.
    depth: u8,
}

impl Asking {
    /// For a rule that has just taken a word of the sentence. There are few such steps, so its goals may be deep.
    pub const AFTER_WORDS: Self = Self { outputs: Outputs::Whole, depth: 64 };

    /// For a step that rules might repeat without end.
    pub const fn shallow(outputs: Outputs) -> Self {
        Self { outputs, depth: 4 }
    }
}

/// What is known about one variable, record or list on the heap.
#[derive(Clone, Copy, Default)]
struct Note {
    /// Notes from earlier rounds count as blank.
    round: u64,
    is_needed: bool,
    is_cut: bool,
    /// How many paths of the daughter end in it.
    visits: u32,
    copy: Option<Cell>,
}

#[derive(Default)]
pub struct Projector {
    round: u64,
    notes: Vec<Note>,
    pending: Vec<Cell>,
    /// The parts of the records and lists that are being walked. The labels of a list's items mean nothing.
    parts: Vec<(Label, Cell)>,
    /// The outputs of the last goal: in the daughter, and in its copy.
    pub wanted: Vec<Cell>,
    pub outputs: Vec<Cell>,
}

impl Projector {
    /// Forgets what was needed.
    pub fn begin(&mut self, store: &Store) {
        self.round += 1;
        self.notes.resize(self.notes.len().max(store.heap().len()), Note::default());
    }

    fn note(&mut self, node: Cell) -> &mut Note {
        let note = &mut self.notes[node.index()];
        if note.round != self.round {
            *note = Note { round: self.round, ..Note::default() };
        }
        note
    }

    /// Notes that the rule will use a term, with all that is in it.
    pub fn need(&mut self, store: &Store, term: Cell) {
        self.pending.push(term);
        while let Some(node) = self.pending.pop().map(|term| store.resolve(term)) {
            if !node.is_pointer() || std::mem::replace(&mut self.note(node).is_needed, true) {
                continue;
            } else if node.is(Tag::Record) {
                self.pending
                    .extend(store.fields(node).map(|field| field.1).filter(|value| value.is_pointer()));
            } else if let Some(list) = store.as_compound(node) {
                self.pending.extend(store.args(list));
            }
        }
    }

    /// Whether a term is a variable that nothing needs.
    pub fn is_idle(&mut self, store: &Store, term: Cell) -> bool {
        let node = store.resolve(term);
        node.is_var() && !self.note(node).is_needed
    }

    /// The features of the goal for a daughter, where `rest` is the rest of its rule. This also finds its outputs.
    pub fn goal(
        &mut self,
        store: &mut Store,
        daughter: Cell,
        rest: &[Cell],
        Asking { outputs, depth }: Asking,
    ) -> Cell {
        self.begin(store);
        self.wanted.clear();
        self.outputs.clear();
        if outputs == Outputs::Needed {
            rest.iter().for_each(|&part| self.need(store, part));
        }
        self.count(store, daughter, depth);
        let features = self.copy(store, daughter, outputs == Outputs::Whole).unwrap_or_else(|| store.var());
        if outputs == Outputs::Whole {
            self.wanted.push(daughter);
            self.outputs.push(features);
        }
        features
    }

    /// Adds the parts of a node to `parts`, and gives the position of the first.
    fn push_parts(&mut self, store: &Store, node: Cell) -> usize {
        let first = self.parts.len();
        if node.is(Tag::Record) {
            self.parts.extend(store.fields(node));
        } else if let Some(list) = store.as_compound(node) {
            self.parts.extend(store.args(list).iter().map(|&item| (Label::from(list.name()), item)));
        }
        first
    }

    fn count(&mut self, store: &Store, term: Cell, depth_left: u8) {
        let node = store.resolve(term);
        if !node.is_pointer() {
            return;
        }
        let note = self.note(node);
        note.visits += 1;
        if note.visits > 1 || node.is_var() {
            return;
        } else if depth_left == 0 {
            note.is_cut = true;
            return self.need(store, node);
        }
        let first = self.push_parts(store, node);
        (first..self.parts.len()).for_each(|at| self.count(store, self.parts[at].1, depth_left - 1));
        self.parts.truncate(first);
    }

    /// The copy of a term, unless it would say nothing. What lies inside an output comes back with it.
    fn copy(&mut self, store: &mut Store, term: Cell, is_inside_output: bool) -> Option<Cell> {
        let node = store.resolve(term);
        if !node.is_pointer() {
            return Some(node);
        }
        let note = self.note(node);
        let (is_open, is_output) = (node.is_var() || note.is_cut, note.is_needed && !is_inside_output);
        if note.copy.is_some() || is_open && !is_output && note.visits == 1 {
            return note.copy;
        }
        let copy = *note.copy.insert(store.var());
        if is_output {
            self.wanted.push(node);
            self.outputs.push(copy);
        }
        if !is_open {
            let value = self.copy_parts(store, node, is_inside_output || is_output)?;
            store.bind(copy, value);
        }
        Some(copy)
    }

    fn copy_parts(&mut self, store: &mut Store, node: Cell, is_inside_output: bool) -> Option<Cell> {
        let (first, list) = (self.push_parts(store, node), store.as_compound(node));
        let mut kept = first;
        for at in first..self.parts.len() {
            let (label, part) = self.parts[at];
            if let Some(copy) = self.copy(store, part, is_inside_output).or_else(|| list.map(|_| store.var()))
            {
                self.parts[kept] = (label, copy);
                kept += 1;
            }
        }
        let parts = &mut self.parts[first..kept];
        let copy = match list {
            Some(list) => Some(store.compound(list.name(), &Vec::from_iter(parts.iter().map(|part| part.1)))),
            None => store.record(Sort::TOP, parts),
        };
        self.parts.truncate(first);
        copy
    }
}
