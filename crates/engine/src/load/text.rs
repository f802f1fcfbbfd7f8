//! Going through the terms of a text.

use cil_syntax::{Diagnostic, Dialect, Node, Reader, Source, Span, Tree};
use cil_terms::{Atom, Cell, Functor};

use super::directives::Conditional;
use crate::database::Place;
use crate::read::{Mode, build};
use crate::{Engine, Error, PredicateId, Result};

/// What is known while one file is read, with those that it includes.
pub(super) struct Reading {
    pub file: u32,
    /// The predicate of the clause before.
    pub last: PredicateId,
    /// The last built-in that the text has tried to define.
    pub refused: PredicateId,
    pub conditionals: Vec<Conditional>,
}

impl Reading {
    pub fn new(file: u32) -> Reading {
        Reading { file, last: PredicateId::NONE, refused: PredicateId::NONE, conditionals: Vec::new() }
    }

    pub fn is_skipping(&self) -> bool {
        self.conditionals.last().is_some_and(|conditional| !conditional.is_taken())
    }
}

/// Whether a term may mean something else than the plain clause that it looks like.
pub(super) fn has_notations(tree: &Tree, dialect: Dialect) -> bool {
    let is_notation = |id| match tree.node(id) {
        Node::Compound(name, _) => matches!(name, "!" | "?" | "#" | ":" | "@" | "not" | "|"),
        Node::Record(_, parts) => {
            let labels = || parts.iter().step_by(2).map(|&label| tree.node(label));
            let is_plain = |(at, label)| matches!(label, Node::Atom(name) if !labels().take(at).any(|other| matches!(other, Node::Atom(same) if same == name)));
            parts.len() > 64 || !labels().enumerate().all(is_plain)
        }
        _ => false,
    };
    match (dialect, tree.node(tree.root())) {
        (_, Node::Compound("-->", [_, _])) | (Dialect::Cil, Node::Compound("<", [_, _])) => true,
        (Dialect::Prolog, _) => false,
        (Dialect::Cil, _) => tree.ids().any(is_notation),
        (Dialect::Cil85 | Dialect::Ig, _) => true,
    }
}

impl Engine {
    pub(super) fn read_text(&mut self, file: u32, reading: &mut Reading) -> Result<()> {
        let source = self.loader.files[file as usize].source.clone();
        let depth = reading.conditionals.len();
        self.loader.open.push(file);
        let read = self.read_terms(file, &source, reading);
        self.loader.open.pop();
        for conditional in reading.conditionals.drain(depth.min(reading.conditionals.len())..) {
            self.complain(self.at(Diagnostic::error("this `:- if` has no `:- endif`"), conditional.place));
        }
        read
    }

    fn read_terms(&mut self, file: u32, source: &Source, reading: &mut Reading) -> Result<()> {
        let (mut reader, mut tree) = (Reader::new(source.text()), Tree::new());
        loop {
            self.tick()?;
            match reader.read(self.syntax(), &mut tree) {
                Ok(true) if !matches!(tree.node(tree.root()), Node::Atom("end_of_file")) => {
                    self.loader.place = Place { file, offset: tree.span(tree.root()).start };
                    self.tentatively(|engine| engine.take_tree(source, &tree, reading))?;
                }
                Ok(_) if file != reading.file || !self.has_hook(Atom::TERM_EXPANSION) => return Ok(()),
                Ok(_) => {
                    self.loader.place = Place { file, offset: source.text().trim_end().len() as u32 };
                    return self.tentatively(|engine| {
                        let (end, span) = (Atom::END_OF_FILE.into(), engine.span_at(engine.loader.place));
                        engine.take_expanded(end, reading).or_else(|error| engine.survive(error, span))
                    });
                }
                Err(_) if reading.is_skipping() => {}
                Err(error) => self.complain(error.diagnostic(source)),
            }
        }
    }

    fn take_tree(&mut self, source: &Source, tree: &Tree, reading: &mut Reading) -> Result<()> {
        let term = match build(&mut self.store, tree, self.flags.double_quotes, Mode::Source) {
            Ok(built) => built.term,
            Err(fault) => {
                self.complain(Diagnostic::error(fault.message).at(source, fault.span));
                return Ok(());
            }
        };
        let taken = self.take_conditional(term, reading).and_then(|is_conditional| {
            if is_conditional || reading.is_skipping() {
                return Ok(());
            }
            self.warn_of_singletons(source, tree);
            let has_hooks = self.has_hook(Atom::TERM_EXPANSION) || self.has_hook(Atom::GOAL_EXPANSION);
            if has_hooks || has_notations(tree, self.syntax().dialect) {
                self.take_expanded(term, reading)?;
                if matches!(tree.node(tree.root()), Node::Compound("-->", [_, _])) {
                    self.note_nonterminal(reading.last);
                }
                Ok(())
            } else {
                self.take_term(term, reading)
            }
        });
        taken.or_else(|error| self.survive(error, tree.span(tree.root())))
    }

    /// Takes what the program's hooks and the dialect make of a term.
    fn take_expanded(&mut self, term: Cell, reading: &mut Reading) -> Result<()> {
        let end = Atom::END_OF_FILE.into();
        let dialect = if term == end { Dialect::Prolog } else { self.syntax().dialect };
        let (dialect, mut expanded) = (self.store.atom(dialect.name()).into(), self.store.var());
        let mut is_expanded = self.once_in_system("$expand", &[dialect, term, expanded])?;
        if is_expanded && self.has_hook(Atom::GOAL_EXPANSION) {
            let clauses = std::mem::replace(&mut expanded, self.store.var());
            is_expanded = self.once_in_system("$expand_bodies", &[clauses, expanded])?;
        }
        if !is_expanded {
            return Err(Error::domain("clause", term));
        }
        let mut terms = self.store.items(expanded).0.into_iter().take_while(|&term| term != end);
        terms.try_for_each(|term| self.take_term(term, reading))
    }

    fn take_term(&mut self, term: Cell, reading: &mut Reading) -> Result<()> {
        match self.store.matches(term, Atom::NECK).or_else(|| self.store.matches(term, Atom::QUERY)) {
            Some([goal]) => self.take_directive(goal, reading),
            None => self.take_clause(term, reading),
        }
    }

    fn has_hook(&self, name: Atom) -> bool {
        let has = |module| self.database.find(module, Functor::new(name, 2));
        let has_clauses = |module| has(module).is_some_and(|id| !self.database[id].clauses.is_empty());
        has_clauses(Atom::USER) || self.loader.module != Atom::USER && has_clauses(self.loader.module)
    }

    fn warn_of_singletons(&mut self, source: &Source, tree: &Tree) {
        if !self.flags.warnings.singletons
            || matches!(tree.node(tree.root()), Node::Compound(":-" | "?-", [_]))
        {
            return;
        }
        let lone: Vec<(&str, Span)> =
            tree.singletons().map(|variable| (variable.name, variable.span)).collect();
        let message = match lone[..] {
            [] => return,
            [(name, _)] => format!("the variable {name} occurs only once"),
            _ => format!("{} variables occur only once", lone.len()),
        };
        let warning = lone
            .iter()
            .take(8)
            .fold(Diagnostic::warning(message), |warning, lone| warning.at(source, lone.1));
        self.warn(warning.with_help("if that is meant, start the name with `_`"));
    }
}
