//! Goals, places and clashes in words, as near to the program's own text as may be.

use cil_syntax::Dialect;
use cil_terms::{Atom, Cell, Clash, Functor, Step, Store, Tag};

use super::ports::Invocation;
use crate::Engine;
use crate::builtins::rewrite;
use crate::database::Clause;
use crate::ig::constant_of_sort;
use crate::write::{WriteOptions, term_text};

/// How many characters of a term are shown, unless it is asked for in full.
const WIDTH: usize = 400;

impl Engine {
    pub(super) fn goal_text(&mut self, call: Invocation, is_in_full: bool) -> String {
        self.give_names(call.goal);
        self.tentatively(|engine| {
            let goal = engine.as_in_source(call.goal);
            let goal = match call.module {
                Atom::USER | Atom::SYSTEM => goal,
                module => engine.store.compound(Atom::COLON, &[module.into(), goal]),
            };
            engine.traced_text(goal, is_in_full)
        })
    }

    /// Undoes what a dialect's reader has made of a goal.
    fn as_in_source(&mut self, goal: Cell) -> Cell {
        let Some(compound) = self.store.as_compound(goal) else { return goal };
        match (&*self.store.shared_name(compound.name()), &self.store.args(compound).to_vec()[..]) {
            ("$record" | "$ig", &[record]) => record,
            ("$record", arguments) => self.store.named("phrase", arguments),
            ("$unify85", sides) => self.store.compound(Atom::EQUALS, sides),
            ("$role85", &[label, holder, value]) => {
                let role = self.store.named("!", &[label, holder]);
                self.store.compound(Atom::EQUALS, &[role, value])
            }
            _ => goal,
        }
    }

    /// A term in the notation of the present dialect. It may leave garbage on the heap.
    pub(super) fn traced_text(&mut self, term: Cell, is_in_full: bool) -> String {
        let term = match self.syntax().dialect {
            Dialect::Ig => self.as_psi_term(term),
            Dialect::Cil85 => self.with_roles(term),
            _ => term,
        };
        let numbers = self.variable_numbers();
        let name =
            |variable| (variable, numbers.get(&variable).map_or("_".into(), |number| format!("_{number}")));
        let mut options = WriteOptions {
            names: self.store.variables(term).into_iter().map(name).collect(),
            ..WriteOptions::brief()
        };
        if is_in_full {
            options.max_depth = 0;
        }
        let (store, syntax) = self.store_and_syntax();
        let mut text = term_text(store, syntax, term, &options).unwrap_or_else(|_| "...".into());
        if let Some((end, _)) = text.char_indices().nth(WIDTH).filter(|_| !is_in_full) {
            text.replace_range(end.., "...");
        }
        text
    }

    /// A copy in which each record is an atom, a list, or a compound with `label => value` for arguments.
    fn as_psi_term(&mut self, term: Cell) -> Cell {
        let spelled = |store: &mut Store, record: Cell| {
            let mut arguments = Vec::new();
            for (at, (label, value)) in (1..).zip(store.sorted_fields(record)) {
                let label = store.label_term(label);
                arguments.push(if label == Cell::int(at) {
                    value
                } else {
                    store.named("=>", &[label, value])
                });
            }
            let symbol = constant_of_sort(store, store.sort_of(record));
            let (words, count) = (self.rules.words, arguments.len());
            match (store.sort_of(record), store.field(record, words.head), store.field(record, words.tail)) {
                (sort, Some(head), Some(tail)) if sort == words.list && count == 2 => {
                    Some(store.cons(head, tail))
                }
                (sort, ..) if count == 0 => Some(if sort == words.nil { Cell::NIL } else { symbol }),
                _ => symbol.as_atom().map(|name| store.compound(name, &arguments)),
            }
        };
        rewrite(&mut self.store, term, |store, node| node.is(Tag::Record).then(|| spelled(store, node))?)
    }

    /// A copy with the indeterminates of CIL 1985 in its notation.
    fn with_roles(&mut self, term: Cell) -> Cell {
        let copy = self.store.var();
        if matches!(self.once_in_system("$with_roles", &[term, copy]), Ok(true)) { copy } else { term }
    }

    pub(super) fn ball_text(&mut self, ball: &[Cell]) -> String {
        self.tentatively(|engine| {
            let ball = engine.store.instantiate(ball);
            let shown = engine.store.matches(ball, Atom::ERROR).map_or(ball, |[formal, _]| formal);
            engine.brief_text(shown)
        })
    }

    /// Where a clause stands in its file, or else among the clauses of its predicate.
    pub(super) fn clause_text(&self, clause: &Clause) -> String {
        self.place_text(clause.place).unwrap_or_else(|| {
            let mut clauses = self.database[clause.predicate].clauses.iter();
            let position = clauses.position(|other| std::ptr::eq(&*other, clause));
            position.map_or("a retracted clause".into(), |position| format!("clause {}", position + 1))
        })
    }

    /// What follows the place of a clause whose head clashes with a goal.
    pub(super) fn head_clash_text(&mut self, goal: Cell, clash: Clash) -> String {
        let (argument, inside) = match &clash.path[..] {
            [Step::Argument(_, 0), inside @ ..] if self.record_in(goal).is_some() => (String::new(), inside),
            [Step::Argument(_, position), inside @ ..] => (format!(", argument {}", position + 1), inside),
            inside => (String::new(), inside),
        };
        let path =
            if inside.is_empty() { String::new() } else { format!(" at {}", self.labels_text(inside)) };
        format!("{argument}{path}: {}", self.sides_text(&clash))
    }

    pub(super) fn sides_text(&mut self, clash: &Clash) -> String {
        format!("{} against {}", self.traced_text(clash.left, false), self.traced_text(clash.right, false))
    }

    /// The labels of a path. An argument, or an item of a list, has its position from 1.
    pub(super) fn labels_text(&mut self, path: &[Step]) -> String {
        let runs = path.split_inclusive(|&step| step != Step::Argument(Functor::LIST, 1));
        let label = |run: &[Step]| match run[run.len() - 1] {
            Step::Argument(Functor::LIST, position) => (run.len() + position).to_string(),
            Step::Argument(_, position) if run.len() == 1 => (position + 1).to_string(),
            Step::Argument(_, position) => format!("{}!{}", run.len(), position + 1),
            Step::Field(label) => {
                let label = self.store.label_term(label);
                self.brief_text(label)
            }
        };
        runs.map(label).collect::<Vec<_>>().join("!")
    }
}
