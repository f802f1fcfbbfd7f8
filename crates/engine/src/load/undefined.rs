//! Finding, without running anything, the goals whose predicates nothing defines.

use cil_syntax::{Diagnostic, Node, Reader, Severity, Span, Tree};
use cil_terms::{Atom, Cell, Functor};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::database::{Definition, End, Meta, SourcePosition};
use crate::decode::{indicator, items_of, strip_module};
use crate::flags::Unknown;
use crate::report::describe_unknown;
use crate::{Engine, MAX_ARITY, PredicateId, Result};

/// How many calls of one predicate are shown, and how many predicates get suggestions.
const SHOWN_CALLS: usize = 3;
const WITH_SUGGESTIONS: usize = 100;

#[derive(Default)]
struct Survey {
    /// The clauses that call each predicate that has no definition.
    callers: FxHashMap<PredicateId, Vec<SourcePosition>>,
    /// The predicates that some clause asserts or declares.
    made: FxHashSet<Functor>,
}

impl Engine {
    /// A warning for each predicate that the loaded texts call, and neither define nor assert.
    pub fn undefined(&mut self) -> Vec<Diagnostic> {
        let clauses = self.database.predicates().flat_map(|(_, predicate)| predicate.clauses.iter());
        let rules: Vec<_> =
            clauses.filter(|it| it.is_rule() && it.place != SourcePosition::NOWHERE).collect();
        let mut survey = Survey::default();
        for rule in rules.iter().filter(|_| self.flags.unknown != Unknown::Fail).collect::<Vec<_>>() {
            self.tentatively(|engine| {
                let clause = engine.store.instantiate(&rule.term);
                if let Some([_, body]) = engine.store.matches(clause, Atom::NECK) {
                    survey_body(
                        engine,
                        engine.database[rule.predicate].module,
                        body,
                        rule.place,
                        &mut survey,
                    );
                }
            });
        }
        let mut missing: Vec<_> = survey.callers.into_iter().collect();
        missing.retain(|(id, _)| !survey.made.contains(&self.database[*id].functor));
        for (_, places) in &mut missing {
            places.sort_by_key(|place| (place.file, place.offset));
            places.dedup();
        }
        missing.sort_by_key(|(id, places)| (places[0].file, places[0].offset, *id));
        let warning = |(count, (id, places)): (usize, (_, Vec<_>))| {
            warn_of_undefined(self, id, &places, count < WITH_SUGGESTIONS)
        };
        missing.into_iter().enumerate().map(warning).collect()
    }
}

/// Keeps a directive that is not obeyed as a rule, so that its goals are surveyed too.
pub(super) fn keep_directive(engine: &mut Engine, goal: Cell) -> Result<()> {
    let head = engine.store.atom("$directive").into();
    let rule = engine.store.compound(Atom::NECK, &[head, goal]);
    let (id, rule) = engine.prepare_clause(engine.loader.module, rule)?;
    engine.database.set_definition(id, Definition::Dynamic);
    engine.add_clause(id, rule, End::Last, engine.loader.position).map(drop)
}

/// Goes through the goals of a body, and those in their meta-arguments.
fn survey_body(engine: &mut Engine, module: Atom, body: Cell, place: SourcePosition, survey: &mut Survey) {
    let (mut pending, mut seen) = (vec![(module, body, Meta::Goal(0))], FxHashSet::default());
    while let Some((module, goal, meta)) = pending.pop() {
        let Ok((module, goal)) = strip_module(&engine.store, module, goal) else { continue };
        let Some(functor) = engine.store.functor(goal).filter(|_| seen.insert((module, goal))) else {
            continue;
        };
        let arguments =
            engine.store.as_compound(goal).map_or(Vec::new(), |it| engine.store.args(it).to_vec());
        let more = match (meta, engine.store.name(functor.name()), &arguments[..]) {
            (Meta::Quantified, "^", &[_, inner]) => {
                pending.push((module, inner, meta));
                continue;
            }
            (Meta::Grammar, "," | ";" | "|" | "->" | "*->" | "\\+", _) => {
                pending.extend(arguments.iter().map(|&item| (module, item, meta)));
                continue;
            }
            (Meta::Grammar, "." | "[]" | "{}" | "!", _) | (Meta::Other, ..) => continue,
            (_, "assert" | "asserta" | "assertz" | "retractall" | "dynamic", &[made, ..]) => {
                survey.made.extend(functors_of(engine, made));
                continue;
            }
            (Meta::Grammar, ..) => 2,
            (Meta::Goal(more), ..) => more,
            (Meta::Quantified, ..) => 0,
        };
        if functor.arity() + more > MAX_ARITY {
            continue;
        }
        let id = engine.predicate_in(module, Functor::new(functor.name(), functor.arity() + more));
        match engine.resolve(id) {
            Some(found) => {
                let goals = engine.database[found].meta.iter();
                pending.extend(goals.filter_map(|&(at, meta)| Some((module, *arguments.get(at)?, meta))));
            }
            None if engine.has_rules_named(functor.name()) => {}
            None => survey.callers.entry(id).or_default().push(place),
        }
    }
}

/// The predicate of a clause, or those of some indicators.
fn functors_of(engine: &Engine, term: Cell) -> Vec<Functor> {
    let functor = |(module, item): (Atom, Cell)| {
        let head = engine.store.matches(item, Atom::NECK).map_or(item, |[head, _]| head);
        let declared = indicator(&engine.store, module, item).ok().map(|indicator| indicator.1);
        declared.or_else(|| engine.store.functor(strip_module(&engine.store, module, head).ok()?.1))
    };
    items_of(&engine.store, Atom::USER, term).into_iter().flatten().filter_map(functor).collect()
}

fn warn_of_undefined(
    engine: &mut Engine,
    id: PredicateId,
    places: &[SourcePosition],
    suggests: bool,
) -> Diagnostic {
    let (module, functor) = (engine.database[id].module, engine.database[id].functor);
    let mut warning = match suggests {
        true => describe_unknown(engine, module, functor),
        false => Diagnostic::warning(format!("{} is not defined", engine.indicator_text(module, functor))),
    };
    warning.severity = Severity::Warning;
    for &place in places.iter().take(SHOWN_CALLS) {
        let Some(source) = engine.loader.source(place) else { continue };
        let call = find_call(engine, &source.text()[place.offset as usize..], functor);
        let within = |call: Span| Span { start: place.offset + call.start, end: place.offset + call.end };
        warning = warning.at(source, call.map_or_else(|| engine.loader.span_at(place), within));
    }
    warning
}

/// Where the clause that starts a text names a predicate, best with all its arguments.
fn find_call(engine: &Engine, text: &str, functor: Functor) -> Option<Span> {
    let (mut tree, wanted) = (Tree::new(), engine.store.name(functor.name()));
    Reader::new(text).read(engine.syntax(), &mut tree).ok()?;
    let is_named =
        |&id: &_| matches!(tree.node(id), Node::Atom(name) | Node::Compound(name, _) if name == wanted);
    let calls = tree.ids().filter(is_named).filter(|&id| tree.span(id).start > 0);
    calls.min_by_key(|&id| tree.children(id).len().abs_diff(functor.arity())).map(|id| tree.span(id))
}
