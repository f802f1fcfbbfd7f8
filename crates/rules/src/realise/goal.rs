//! Reads the meaning that sentences are wanted for, and finds where the start has its own.

use cil_engine::Call;
use cil_parsing::Meaning;
use cil_parsing::meaning::{Content, content, is_meaning_label, unplaced};
use cil_render::{Import, Node};
use cil_syntax::{Diagnostic, Source};
use cil_terms::{Cell, Label, Store, Tag, View};

use crate::derivations::{self, Argument, features, has_psi_nonterminals};
use crate::session::Session;

/// What sentences are wanted for.
pub enum Wanted {
    Meaning(Meaning),
    /// The text of a constraint on the start, and the path at which it spells out a meaning.
    Constraint(String, Vec<String>),
}

/// The same, on the heap of one engine.
pub struct Goal {
    pub meaning: Cell,
    pub path: Vec<Label>,
    /// The start as the rules are run with it, with its module.
    pub start: Cell,
    /// What a sentence must unify with.
    pub demand: Cell,
}

impl Goal {
    pub fn new(session: &mut Session, wanted: &Wanted) -> Result<Self, Diagnostic> {
        let start = session.start_category(None)?;
        let (path, demand) = match wanted {
            Wanted::Meaning(meaning) => (meaning.path().ok_or_else(unplaced)?, start),
            Wanted::Constraint(text, path) => (&path[..], session.start_category(Some(text))?),
        };
        let demand = session.without_module(demand);
        check_argument(session, demand, path)?;
        let store = &mut session.engine.store;
        let label = |text: &String| {
            text.parse().map_or_else(|_| store.atom(text).into(), |at: u16| Label::position(at.into()))
        };
        let path: Vec<Label> = path.iter().map(label).collect();
        let meaning = match wanted {
            Wanted::Meaning(meaning) => read(session, meaning)?,
            Wanted::Constraint(..) => at_path(store, demand, &path).ok_or_else(unplaced)?,
        };
        // A tree shows a sole argument that is no record as `{1/Argument}`.
        let store = &session.engine.store;
        let is_wrapped =
            path.is_empty() && store.deref(meaning).is(Tag::Record) && store.field_count(meaning) == 1;
        let sole = store.as_compound(demand).filter(|start| is_wrapped && start.arity() == 1);
        let meaning = sole.and_then(|_| store.field(meaning, Label::position(1))).unwrap_or(meaning);
        Ok(Self { meaning, path, start, demand })
    }

    /// The arguments of the start that hold the meaning, or that are asked to have some value.
    pub fn needed_arguments(&self, store: &Store) -> Vec<Argument> {
        let Some(start) = store.as_compound(self.demand) else { return Vec::new() };
        let is_needed = |&at: &usize| {
            start.arity() == 1
                || !store.deref(store.arg(start, at)).is_var()
                || self.path.first().is_none_or(|&first| first == Label::position(at as u32 + 1))
        };
        (0..start.arity())
            .filter(is_needed)
            .map(|at| (store.name(start.name()).to_owned(), start.arity(), at))
            .collect()
    }
}

/// The value at a path in the features of a category, as its tree would show them. A sole argument is all of them.
pub fn at_path(store: &mut Store, category: Cell, path: &[Label]) -> Option<Cell> {
    let sole =
        store.as_compound(category).filter(|start| start.arity() == 1).map(|start| store.arg(start, 0));
    if sole.is_some() && (path.is_empty() || path == [Label::position(1)]) {
        return sole;
    }
    let record = features(store, category)?;
    path.iter().try_fold(record, |owner, &label| {
        store.field(Some(store.deref(owner)).filter(|owner| owner.is(Tag::Record))?, label)
    })
}

/// Fails if a path must begin with the number of one of the start's arguments, and does not.
fn check_argument(session: &mut Session, start: Cell, path: &[String]) -> Result<(), Diagnostic> {
    let arity = session.engine.store.as_compound(start).map_or(0, |start| start.arity());
    let is_argument = |label: &&String| label.parse().is_ok_and(|at: usize| (1..=arity).contains(&at));
    let Some(label) = path.first().filter(|label| !is_argument(label)) else { return Ok(()) };
    if has_psi_nonterminals(session.engine.as_call())
        || arity == 1 && derivations::rules_have_records(session.engine.as_call())
    {
        return Ok(());
    }
    let error = Diagnostic::error(format!("the start has no argument `{label}`"));
    Err(error.with_help(format!("its arguments are numbered from 1, and it has {arity}")))
}

fn read(session: &mut Session, meaning: &Meaning) -> Result<Cell, Diagnostic> {
    let (call, text) = (session.engine.as_call(), || cil_syntax::normalize(meaning.to_string()));
    let term = match content(meaning) {
        Content::Value(graph, value) if !matches!(graph[*value], Node::Formula(_)) => Import::new(graph)
            .term(call.store_mut(), *value)
            .map_err(|bad| Diagnostic::error(bad.to_string()))?,
        // An atom of the grammar such as 'Kim' may come without its quotes.
        _ if let Some(atom) =
            call.store().find_atom(&text()).filter(|_| text().starts_with(char::is_alphabetic)) =>
        {
            atom.into()
        }
        _ => return session.read(&Source::new("meaning", text())),
    };
    Ok(if has_psi_nonterminals(call) { call.psi_rules().psi_term(term) } else { term })
}

/// Where the start has its meaning: in a record, under a usual label or else as all of it; otherwise in its last argument.
pub fn usual_path(session: &mut Session) -> Option<Vec<String>> {
    let start = session.start_category(None).ok()?;
    let (start, call) = (session.without_module(start), session.engine.as_call());
    let arity = call.store().as_compound(start).map(|start| start.arity());
    if arity != Some(1) && !has_psi_nonterminals(call) {
        return Some(vec![arity?.to_string()]);
    }
    let name = derivations::label(call.store_mut(), start);
    let own = session.nonterminals.iter().find(|one| one.name == name)?;
    let labels = derivations::labels_of_head(session.engine.as_call(), own);
    Some(match labels {
        Some(labels) => labels.into_iter().find(|label| is_meaning_label(label)).into_iter().collect(),
        None if derivations::rules_have_records(session.engine.as_call()) => Vec::new(),
        None => vec!["1".to_owned()],
    })
}

/// Whether a term is a compound that nothing but itself unifies with.
pub fn is_spelled_out(store: &Store, term: Cell) -> bool {
    const MOST_PARTS: usize = 100_000;
    let mut pending = vec![term];
    for _ in 0..MOST_PARTS {
        match pending.pop().map(|part| store.view(part)) {
            None => return store.as_compound(term).is_some(),
            Some(View::Var(_) | View::Record(_)) => break,
            Some(View::Compound(compound)) => pending.extend(store.args(compound)),
            Some(_) => {}
        }
    }
    false
}

/// The constants in a meaning, each once.
pub fn constants(call: &Call, meaning: Cell) -> Vec<Cell> {
    let (store, mut constants) = (call.store(), Vec::new());
    let (mut pending, mut seen) = (vec![meaning], rustc_hash::FxHashSet::default());
    while let Some(term) = pending.pop().map(|term| store.resolve(term)) {
        match store.view(term) {
            _ if !seen.insert(term) => {}
            View::Compound(compound) => pending.extend(store.args(compound).iter().rev()),
            View::Record(record) => pending.extend(store.fields(record).map(|(_, value)| value)),
            View::Var(_) => {}
            _ => constants.extend((term != Cell::NIL).then_some(term)),
        }
    }
    constants
}
