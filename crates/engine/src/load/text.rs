//! Reading the terms of a text one by one, and handing each on as a clause or a directive.
//!
//! A term that holds a notation, such as a grammar rule or a path into a record, first goes through
//! `library/expand.pl`, as every term does if the program defines `term_expansion/2`. A plain clause is stored
//! without running any Prolog.

use cil_syntax::{Diagnostic, Dialect, Node, Reader, Source, Span, Tree};
use cil_terms::{Atom, Cell, Functor};

use super::clauses::take_clause;
use super::directives::{Conditional, report_and_go_on, take_conditional, take_directive};
use super::report_fault;
use crate::database::SourcePosition;
use crate::read::{Mode, build, bytes_to_build, tree_fits};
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

pub(super) fn read_text(engine: &mut Engine, file: u32, reading: &mut Reading) -> Result<()> {
    let source = engine.loader.files[file as usize].source.clone();
    let depth = reading.conditionals.len();
    engine.loader.open.push(file);
    let read = read_terms(engine, file, &source, reading);
    engine.loader.open.pop();
    // If the reading was stopped, the `:- endif` may stand in the rest of the text.
    for conditional in
        reading.conditionals.drain(depth.min(reading.conditionals.len())..).filter(|_| read.is_ok())
    {
        report_fault(
            engine,
            engine.loader.at(Diagnostic::error("this `:- if` has no `:- endif`"), conditional.place),
        );
    }
    read
}

fn read_terms(engine: &mut Engine, file: u32, source: &Source, reading: &mut Reading) -> Result<()> {
    let (mut reader, mut tree) = (Reader::new(source.text()), Tree::new());
    let is_counted = engine.loader.files[file as usize].counted > 0;
    loop {
        engine.tick()?;
        if is_counted && !tree_fits(&source.text()[reader.position()..], engine.syntax(), engine.room()) {
            return Err(engine.limits.out_of_memory());
        }
        match reader.read(engine.syntax(), &mut tree) {
            Ok(true) if !matches!(tree.node(tree.root()), Node::Atom("end_of_file")) => {
                engine.loader.position = SourcePosition { file, offset: tree.span(tree.root()).start };
                engine.tentatively(|engine| take_tree(engine, source, &tree, reading))?;
            }
            Ok(_) if file != reading.file || !has_hook(engine, Atom::TERM_EXPANSION) => return Ok(()),
            Ok(_) => {
                engine.loader.position =
                    SourcePosition { file, offset: source.text().trim_end().len() as u32 };
                return engine.tentatively(|engine| {
                    let (end, span) =
                        (Atom::END_OF_FILE.into(), engine.loader.span_at(engine.loader.position));
                    take_expanded(engine, end, reading).or_else(|error| report_and_go_on(engine, error, span))
                });
            }
            Err(_) if reading.is_skipping() => {}
            Err(error) => report_fault(engine, error.diagnostic(source)),
        }
    }
}

fn take_tree(engine: &mut Engine, source: &Source, tree: &Tree, reading: &mut Reading) -> Result<()> {
    engine.check_room_for_work(bytes_to_build(tree))?;
    let term = match build(&mut engine.store, tree, engine.flags.double_quotes, Mode::Source) {
        Ok(built) => built.term,
        Err(fault) => {
            report_fault(engine, Diagnostic::error(fault.message).at(source, fault.span));
            return Ok(());
        }
    };
    let taken = take_conditional(engine, term, reading).and_then(|is_conditional| {
        if is_conditional || reading.is_skipping() {
            return Ok(());
        }
        warn_of_singletons(engine, source, tree);
        let has_hooks = has_hook(engine, Atom::TERM_EXPANSION) || has_hook(engine, Atom::GOAL_EXPANSION);
        if has_hooks || has_notations(tree, engine.syntax().dialect) {
            take_expanded(engine, term, reading)?;
            if matches!(tree.node(tree.root()), Node::Compound("-->", [_, _])) {
                engine.loader.note_nonterminal(reading.last);
            }
            Ok(())
        } else {
            take_term(engine, term, reading)
        }
    });
    taken.or_else(|error| report_and_go_on(engine, error, tree.span(tree.root())))
}

/// Takes what the program's hooks and the dialect make of a term.
fn take_expanded(engine: &mut Engine, term: Cell, reading: &mut Reading) -> Result<()> {
    let end = Atom::END_OF_FILE.into();
    let dialect = if term == end { Dialect::Prolog } else { engine.syntax().dialect };
    let (dialect, mut expanded) = (engine.store.atom(dialect.name()).into(), engine.store.var());
    let mut is_expanded = engine.once_in_system("$expand", &[dialect, term, expanded])?;
    if is_expanded && has_hook(engine, Atom::GOAL_EXPANSION) {
        let clauses = std::mem::replace(&mut expanded, engine.store.var());
        is_expanded = engine.once_in_system("$expand_bodies", &[clauses, expanded])?;
    }
    if !is_expanded {
        return Err(Error::domain("clause", term));
    }
    let mut terms = engine.store.items(expanded).0.into_iter().take_while(|&term| term != end);
    terms.try_for_each(|term| take_term(engine, term, reading))
}

fn take_term(engine: &mut Engine, term: Cell, reading: &mut Reading) -> Result<()> {
    match engine.store.matches(term, Atom::NECK).or_else(|| engine.store.matches(term, Atom::QUERY)) {
        Some([goal]) => take_directive(engine, goal, reading),
        None => take_clause(engine, term, reading),
    }
}

fn has_hook(engine: &Engine, name: Atom) -> bool {
    let has = |module| engine.database.find(module, Functor::new(name, 2));
    let has_clauses = |module| has(module).is_some_and(|id| !engine.database[id].clauses.is_empty());
    has_clauses(Atom::USER) || engine.loader.module != Atom::USER && has_clauses(engine.loader.module)
}

fn warn_of_singletons(engine: &mut Engine, source: &Source, tree: &Tree) {
    if !engine.flags.warnings.singletons || matches!(tree.node(tree.root()), Node::Compound(":-" | "?-", [_]))
    {
        return;
    }
    let lone: Vec<(&str, Span)> = tree.singletons().map(|variable| (variable.name, variable.span)).collect();
    let message = match lone[..] {
        [] => return,
        [(name, _)] => format!("the variable {name} occurs only once"),
        _ => format!("{} variables occur only once", lone.len()),
    };
    let warning =
        lone.iter().take(8).fold(Diagnostic::warning(message), |warning, lone| warning.at(source, lone.1));
    engine.warn(warning.with_help("if that is meant, start the name with `_`"));
}
