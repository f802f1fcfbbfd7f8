//! Undoing what goals have done beyond their bindings, so that each of many runs starts from the same program.
//!
//! After [`Engine::set_checkpoint`], the first change to a predicate, a flag, an operator or a global variable saves
//! what it replaces, and [`Engine::roll_back`] puts that back. So a run pays only for what it changes. Built-ins can
//! change nothing except through a `Call`, whose methods do the saving.
//!
//! A few rare changes are not saved, such as loading a file or changing the order of sorts. They are only noted, and
//! then the caller must load the program afresh.

use std::rc::Rc;

use cil_syntax::Syntax;
use cil_terms::{Atom, Live, Template};
use rustc_hash::FxHashMap;

use crate::database::{Clause, Definition, End, Meta};
use crate::flags::Flags;
use crate::streams::StreamsMark;
use crate::{Engine, PredicateId};

/// The state to go back to, as far as it differs from the present one.
pub(crate) struct Checkpoint {
    random: fastrand::Rng,
    streams: StreamsMark,
    sorts_version: u64,
    changes: Changes,
}

#[derive(Default)]
struct Changes {
    flags: Option<Flags>,
    syntaxes: FxHashMap<Atom, Syntax>,
    globals: FxHashMap<Atom, Option<Template>>,
    declarations: FxHashMap<PredicateId, Declarations>,
    /// The clauses that have been added and are still there.
    added: FxHashMap<*const Clause, Rc<Clause>>,
    /// The clauses that a predicate had, if it has lost any of them.
    clauses: FxHashMap<PredicateId, Vec<Rc<Clause>>>,
    is_beyond_undoing: bool,
}

struct Declarations {
    definition: Definition,
    meta: Vec<(usize, Meta)>,
    /// Whether it is discontiguous, multifile and public.
    marks: (bool, bool, bool),
}

impl Checkpoint {
    pub fn keep_symbols(&self, live: &mut Live) {
        let Changes { flags, globals, clauses, .. } = &self.changes;
        flags.iter().flat_map(|flags| flags.created.values()).for_each(|value| live.keep(value));
        globals.values().flatten().for_each(|value| live.keep(value));
        clauses.values().flatten().for_each(|clause| live.keep(&clause.term));
    }
}

impl Engine {
    /// Makes the present state of the program the one that [`Engine::roll_back`] goes back to.
    pub fn set_checkpoint(&mut self) {
        self.checkpoint = Some(Box::new(Checkpoint {
            random: self.evaluator.random.clone(),
            streams: self.streams.mark(),
            sorts_version: self.store.sorts.version(),
            changes: Changes::default(),
        }));
    }

    /// Undoes the changes since the checkpoint, while no query is open. False if some cannot be undone.
    #[must_use]
    pub fn roll_back(&mut self) -> bool {
        let Some(mut checkpoint) = self.checkpoint.take() else { return false };
        let Some(bytes) = self.streams.go_back_to(&checkpoint.streams) else { return false };
        self.refund(bytes);
        let (changes, was_seeded) = (std::mem::take(&mut checkpoint.changes), self.flags.is_seeded);
        if changes.is_beyond_undoing
            || checkpoint.sorts_version != self.store.sorts.version()
            || !undo(self, changes)
        {
            return false;
        }
        // Without a seed the numbers are meant to differ from run to run.
        if self.flags.is_seeded {
            self.evaluator.random = checkpoint.random.clone();
        } else if was_seeded {
            self.evaluator.random = fastrand::Rng::new();
        }
        self.checkpoint = Some(checkpoint);
        true
    }
}

/// False if memory does not hold what is to be put back.
fn undo(engine: &mut Engine, changes: Changes) -> bool {
    changes.added.values().for_each(|clause| _ = engine.database.erase(clause));
    for (id, Declarations { definition, meta, marks }) in changes.declarations {
        let predicate = &mut engine.database[id];
        (predicate.is_discontiguous, predicate.is_multifile, predicate.is_public) = marks;
        predicate.meta = meta;
        engine.database.set_definition(id, definition);
    }
    for (module, syntax) in changes.syntaxes {
        engine.module(module).syntax = syntax;
    }
    let (mut freed, mut restored) = (0, 0);
    if let Some(flags) = changes.flags {
        (freed, restored) = (engine.flags.bytes(), flags.bytes());
        engine.flags = flags;
    }
    for (name, value) in changes.globals {
        restored += value.as_deref().map_or(0, size_of_val);
        freed += engine.globals.replace(name, value).as_deref().map_or(0, size_of_val);
    }
    engine.refund(freed);
    engine.charge(restored).is_ok()
        && changes.clauses.into_iter().all(|(id, clauses)| restore(engine, id, &clauses))
}

/// Gives a predicate these clauses in the place of those that it has.
fn restore(engine: &mut Engine, id: PredicateId, clauses: &[Rc<Clause>]) -> bool {
    engine.database.erase_where(id, |_| true);
    clauses.iter().all(|clause| {
        engine.tentatively(|engine| {
            let term = engine.store.instantiate(&clause.term);
            engine.add_clause(id, term, End::Last, clause.place).is_ok()
        })
    })
}

/// Notes a change that cannot be undone.
pub(crate) fn give_up(engine: &mut Engine) {
    if let Some(checkpoint) = &mut engine.checkpoint {
        checkpoint.changes.is_beyond_undoing = true;
    }
}

pub(crate) fn save_flags(engine: &mut Engine) {
    if let Some(checkpoint) = &mut engine.checkpoint {
        checkpoint.changes.flags.get_or_insert_with(|| engine.flags.clone());
    }
}

pub(crate) fn save_syntax(engine: &mut Engine, module: Atom) {
    match (&mut engine.checkpoint, engine.database.modules.get(&module)) {
        (Some(checkpoint), Some(old)) => {
            _ = checkpoint.changes.syntaxes.entry(module).or_insert_with(|| old.syntax.clone())
        }
        _ => give_up(engine),
    }
}

/// Takes the value of a global variable that has just been replaced.
pub(crate) fn save_global(engine: &mut Engine, name: Atom, old: Option<Template>) {
    if let Some(checkpoint) = &mut engine.checkpoint {
        checkpoint.changes.globals.entry(name).or_insert(old);
    }
}

pub(crate) fn save_declarations(engine: &mut Engine, id: PredicateId) {
    let (Some(checkpoint), old) = (&mut engine.checkpoint, &engine.database[id]) else { return };
    checkpoint.changes.declarations.entry(id).or_insert_with(|| Declarations {
        definition: old.definition,
        meta: old.meta.clone(),
        marks: (old.is_discontiguous, old.is_multifile, old.is_public),
    });
}

/// Comes after a clause has been added.
#[inline]
pub(crate) fn note_added(engine: &mut Engine, clause: &Rc<Clause>) {
    if let Some(checkpoint) = &mut engine.checkpoint {
        checkpoint.changes.added.insert(Rc::as_ptr(clause), clause.clone());
    }
}

/// Comes before a clause is erased.
#[inline]
pub(crate) fn save_erased(engine: &mut Engine, clause: &Rc<Clause>) {
    let Some(Checkpoint { changes: Changes { added, clauses, .. }, .. }) = engine.checkpoint.as_deref_mut()
    else {
        return;
    };
    if !clause.is_erased() && added.remove(&Rc::as_ptr(clause)).is_none() {
        let old = engine.database[clause.predicate]
            .clauses
            .iter()
            .filter(|old| !added.contains_key(&Rc::as_ptr(old)));
        clauses.entry(clause.predicate).or_insert_with(|| old.collect());
    }
}
