//! The meaning that sentences are wanted for, and how the meaning of a phrase is judged against it.

use cil_parsing::meaning::{Content, content};
use cil_parsing::patterns::{self, Head, Pattern};
use cil_parsing::{Budget, Exceeded, Formalism, Meaning};
use cil_render::Node;
use cil_syntax::{Diagnostic, Source};
use cil_terms::{Cell, Label, Sort, Tag};

use super::paths::{self, Path};
use super::pattern::{FOREIGN, Stance, pattern_of};
use super::printed::{self, Kinds};
use crate::MAX_NESTING;
use crate::compile::{Compiled, Start};
use crate::features::{Builder, CANONICAL};
use crate::form::{Form, RuleSet};
use crate::logic::{self, Connective, Token};
use crate::structures;

/// The meaning of a phrase may have so many more nodes than four times those of the goal.
const SPARE_NODES: usize = 200;
/// The most nodes that a goal may have.
const LARGEST_GOAL: usize = 100_000;
/// A formula of up to so many tokens, such as `\P.P(it)`, may vanish when it is applied.
const VANISHING_TOKENS: usize = 8;

pub struct Goal {
    pub pattern: Pattern,
    pub path: Path,
    pub start: Start,
    /// Whether some formula of the grammar ignores an argument, as `\x.rain` does.
    pub ignores_arguments: bool,
    merges: bool,
}

impl Goal {
    /// Reads a meaning for the sentences of a grammar.
    pub fn new(
        grammar: &Compiled,
        builder: &mut Builder,
        formalism: Formalism,
        (meaning, path): (&Meaning, &[String]),
    ) -> Result<Self, Diagnostic> {
        let text = match content(meaning) {
            Content::Value(graph, value) if !matches!(graph[*value], Node::Compound { .. }) => {
                structures::write_features(formalism, graph, *value)
            }
            _ => meaning.to_string(),
        };
        let (source, mut rules) = (Source::new("meaning", cil_syntax::normalize(text)), only_names(grammar));
        let path = labels(grammar, builder, path)?;
        let mut kinds = Kinds::default();
        for form in forms(grammar) {
            kinds.formulas |= matches!(form, Form::Formula(_));
            kinds.lists |= *form == Form::List;
            kinds.sets |= matches!(form, Form::Set | Form::Union);
            kinds.tuples |= matches!(form, Form::Tuple | Form::Concatenation);
        }
        let rule = printed::read(&source, &mut rules, kinds)?;
        let value = structures::term(builder, &rules, &rule, &source)?;
        Self::of_value(grammar, builder, &rules, (value, path), grammar.start.clone())
            .ok_or_else(|| Diagnostic::error(format!("the meaning has more than {LARGEST_GOAL} parts")))
    }

    /// The goal in the text of a constraint, if that spells out a formula, a tuple or a set, and has no variables.
    /// `start` has all of the constraint. The goal's own start has the rest of it.
    pub fn in_constraint(
        grammar: &Compiled,
        builder: &mut Builder,
        text: &str,
        start: Start,
    ) -> Option<Self> {
        let (source, mut rules) = (Source::new("--where", text.trim()), only_names(grammar));
        let rule = structures::read(&source, &mut rules).ok().filter(|_| !text.contains('?'))?;
        let (record, marks) = (structures::term(builder, &rules, &rule, &source).ok()?, builder.marks);
        let is_computed = |value| {
            builder
                .split(value)
                .is_some_and(|(name, _)| [marks.formula, marks.tuple, marks.set].contains(&name))
        };
        let paths = paths::walk(&builder.store, record, MAX_NESTING, is_computed);
        let goal = |path: Path| {
            let value = builder.at_path(record, &path)?;
            Self::of_value(grammar, builder, &rules, (value, path), start.clone())
        };
        // A record unifies with those that have more features, so it does not spell a meaning out.
        let is_closed =
            |goal: &Self| goal.pattern.nodes.iter().all(|node| !matches!(node.head, Head::Record(_)));
        let mut goal = paths
            .into_iter()
            .filter_map(goal)
            .filter(is_closed)
            .max_by_key(|goal| goal.pattern.nodes.len())?;
        let (slot, anything) = (slot_at(builder, record, &goal.path)?, builder.store.var());
        builder.store.assign(slot, anything);
        goal.start.constraint = Some(builder.store.template(record, CANONICAL));
        Some(goal)
    }

    fn of_value(
        grammar: &Compiled,
        builder: &mut Builder,
        rules: &RuleSet,
        (value, path): (Cell, Path),
        start: Start,
    ) -> Option<Self> {
        let formulas = || {
            forms(grammar).filter_map(|form| if let Form::Formula(term) = form { Some(term) } else { None })
        };
        let merges = formulas().any(|term| term.contains(&Token::Drs));
        let ignores_arguments = formulas().any(|term| logic::ignores_an_argument(term));
        let pattern =
            pattern_of(builder, rules, value, Stance { is_part: false, merges, most_nodes: LARGEST_GOAL })?;
        Some(Self { pattern, path, start, ignores_arguments, merges })
    }

    fn pattern_of(
        &self,
        builder: &mut Builder,
        rules: &RuleSet,
        value: Cell,
        is_part: bool,
    ) -> Option<Pattern> {
        let most_nodes = 4 * self.pattern.nodes.len() + SPARE_NODES;
        pattern_of(builder, rules, value, Stance { is_part, merges: self.merges, most_nodes })
    }

    /// Whether this is the meaning of a constituent that may be a sentence. It settles the constituent's defaults.
    pub fn is_met(
        &self,
        builder: &mut Builder,
        rules: &RuleSet,
        root: Cell,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        if let Some(start) = &self.start.features {
            let start = builder.store.instantiate(start);
            builder.store.unify(start, root);
        }
        rules.hooks.iter().for_each(|hooks| _ = hooks.accept(&mut builder.store, root));
        let value = builder.at_path(builder.features(rules, root), &self.path);
        let pattern = value.and_then(|value| self.pattern_of(builder, rules, value, false));
        pattern.map_or(Ok(false), |pattern| patterns::is_same(&pattern, &self.pattern, budget))
    }

    /// The pattern of a phrase's meaning, if that can become a part of the goal.
    pub fn as_part(
        &self,
        builder: &mut Builder,
        rules: &RuleSet,
        value: Cell,
        budget: &mut Budget,
    ) -> Result<Option<Pattern>, Exceeded> {
        let Some(pattern) = self.pattern_of(builder, rules, value, true) else { return Ok(None) };
        budget.work(pattern.nodes.len())?;
        Ok(patterns::is_part(&pattern, &self.pattern, budget)?.then_some(pattern))
    }

    /// A meaning with its conjuncts in a fixed order, so that the chart packs the phrases that differ only in that.
    pub fn in_order(&self, builder: &mut Builder, value: Cell) -> Cell {
        let is_unordered = |sign| {
            matches!(sign, Connective::And | Connective::Or) || self.merges && sign == Connective::Merge
        };
        match builder.decode(value) {
            Some((term, fillers)) if fillers.is_empty() => {
                let codes = builder.encode(&logic::sorted(&term, is_unordered));
                builder.store.compound(builder.marks.formula, &[codes])
            }
            _ => value,
        }
    }

    /// What the chart keeps of a meaning that is no part of the goal: one mark for all, so that it packs them all.
    /// An atom that is not under the sentence's own label may be tested, as a number is, and so it stays.
    pub fn foreign(&self, builder: &mut Builder, path: &[Label], value: Cell) -> Cell {
        let may_vanish = self.ignores_arguments
            && builder.decode(value).is_some_and(|(term, _)| term.len() <= VANISHING_TOKENS);
        if may_vanish || value.is_atomic() && path.last() != self.path.last() {
            return value;
        }
        let label = builder.store.atom(FOREIGN).into();
        builder.store.record_of_distinct(Sort::TOP, vec![(label, Cell::NIL)])
    }
}

/// Where on the heap the value at a path is kept.
pub fn slot_at(builder: &Builder, record: Cell, path: &[Label]) -> Option<usize> {
    let (&last, before) = path.split_last()?;
    builder.store.slot(builder.at_path(record, before).filter(|owner| owner.is(Tag::Record))?, last)
}

/// No rules, but the names and conventions of a grammar, to read more with.
fn only_names(grammar: &Compiled) -> RuleSet {
    let RuleSet { names, conventions, .. } = &grammar.rules;
    RuleSet { names: names.clone(), conventions: conventions.clone(), ..RuleSet::default() }
}

/// The form of every composite value in a grammar.
fn forms(grammar: &Compiled) -> impl Iterator<Item = &Form> {
    grammar.rules.values.composites().iter().map(|composite| &composite.form)
}

fn labels(grammar: &Compiled, builder: &mut Builder, path: &[String]) -> Result<Path, Diagnostic> {
    let (rules, known) = (&grammar.rules, grammar.labels());
    let label = |text: &String| match rules.names.get(text).filter(|name| known.contains(name)) {
        Some(name) => Ok(builder.atom(rules, name).into()),
        None => {
            let near = cil_syntax::nearest(text, known.iter().map(|&label| &rules.names[label]));
            Err(Diagnostic::error(format!("the grammar has no feature `{text}`")).with_suggestions(&near))
        }
    };
    path.iter().map(label).collect()
}
