//! Finds the clashes of a near parse, and the entry or rule that each value came from.

use std::ops::Range;

use cil_parsing::packed::Outline;
use cil_parsing::{Miss, Witness};
use cil_render::Printer;
use cil_terms::{Cell, Clash, Label, Step};

use crate::compile::Compiled;
use crate::features::{Builder, Exporter, feature_path, label_text};
use crate::form::{Breach, Rule, RuleId, Value};
use crate::replay::{Replay, spans};

/// A value is cut to this many characters.
const LONGEST_VALUE: usize = 70;
/// What any miss counts against its tree. Each value that comes from a rule adds one.
const DOUBT: usize = 3;

pub struct Blame<'a> {
    grammar: &'a Compiled,
    outline: &'a Outline,
    words: &'a [&'a str],
    spans: Vec<Range<usize>>,
    parents: Vec<Option<usize>>,
    /// For each node, the first node after its descendants.
    ends: Vec<usize>,
}

/// A node that does not fit the rule above it.
struct Misfit {
    node: usize,
    path: Vec<Label>,
    values: [(Cell, String); 2],
}

impl<'a> Blame<'a> {
    /// The outline is of a constituent that starts at the word `first`.
    pub fn new(grammar: &'a Compiled, outline: &'a Outline, words: &'a [&'a str], first: usize) -> Self {
        let spans =
            spans(grammar, outline).into_iter().map(|span| span.start + first..span.end + first).collect();
        let (mut parents, mut ends) = (vec![None; outline.len()], vec![0; outline.len()]);
        for (node, part) in outline.iter().enumerate().rev() {
            part.children.iter().for_each(|&child| parents[child] = Some(node));
            ends[node] = part.children.last().map_or(node + 1, |&child| ends[child]);
        }
        Self { grammar, outline, words, spans, parents, ends }
    }

    /// The first clash of each feature, from the bottom up, with how unlikely it is to be the real fault.
    /// The root is held against the start if `is_whole`.
    pub fn misses(&self, builder: &mut Builder, is_whole: bool) -> Vec<(Miss, usize)> {
        let mut misfits: Vec<Misfit> = Vec::new();
        let mut note = |replay: &mut Replay, node, clashes: Vec<Clash>| {
            for clash in &clashes {
                let path = feature_path(clash);
                let values = [(replay.pattern(node), clash.left), (replay.mother(node), clash.right)];
                let values = values.map(|(side, value)| {
                    let is_inside = matches!(clash.path.last(), Some(Step::Argument(..)));
                    let value =
                        if is_inside { self.value_at(replay, side, &path).unwrap_or(value) } else { value };
                    (value, self.text(replay.builder, value, &path))
                });
                if misfits.iter().all(|earlier| earlier.path.last() != path.last()) {
                    misfits.push(Misfit { node, path, values });
                }
            }
        };
        let mut replay = Replay::new(self.grammar, builder, self.outline);
        let mut breach = None;
        for node in (0..self.outline.len()).rev() {
            replay.apply(node, &mut note);
            breach = breach.or_else(|| self.breach(&mut replay, node));
        }
        if is_whole {
            replay.accept(&mut note);
            breach = breach.or_else(|| self.breach(&mut replay, 0));
        }
        misfits.into_iter().map(|misfit| self.miss(builder, misfit)).chain(breach).collect()
    }

    /// The test that a node has just failed.
    fn breach(&self, replay: &mut Replay, node: usize) -> Option<(Miss, usize)> {
        let (Breach { origin, path, value }, rules) = (replay.breach.take()?, &self.grammar.rules);
        let test: Vec<&str> =
            rules.sources[origin.source as usize].slice(origin.span).split_whitespace().collect();
        let (rule, span) = (self.rule(node), self.spans[node].clone());
        let witness = |value, source, place| Witness { value, source, place, span: span.clone() };
        let values = [
            witness(
                shorten(format!("subject to {}", test.join(" "))),
                "a constraint".to_owned(),
                Some(rules.place(origin)),
            ),
            witness(self.text(replay.builder, value, &[]), self.quote(&span), None),
        ];
        let (place, path) = (Some(rules.place(rule.origin)), path.iter().map(ToString::to_string).collect());
        Some((Miss { rule: rules.outline(rule), place, span, path, values }, DOUBT + 1))
    }

    fn miss(&self, builder: &mut Builder, Misfit { node, path, values }: Misfit) -> (Miss, usize) {
        let (rules, parent) = (&self.grammar.rules, self.parents[node]);
        let [(wanted, wanted_text), (found, found_text)] = values;
        let elders = parent.map_or(0, |parent| parent + 1)..node;
        let wanted_from = self.origin(builder, |replay| replay.pattern(node), parent, elders, &path, wanted);
        let found_from = self.origin(
            builder,
            |replay| replay.mother(node),
            Some(node),
            node + 1..self.ends[node],
            &path,
            found,
        );
        // Two words that disagree are likelier than a word in a rule that was not meant for it.
        let from_rules = [wanted_from, found_from]
            .iter()
            .filter(|from| !from.is_some_and(|node| self.rule(node).is_entry()))
            .count();
        let miss = Miss {
            rule: parent.map_or_else(|| self.start_text(), |parent| rules.outline(self.rule(parent))),
            place: parent.map(|parent| rules.place(self.rule(parent).origin)),
            span: self.spans[parent.unwrap_or(0)].clone(),
            path: path.iter().map(|&label| label_text(builder, rules, label)).collect(),
            values: [self.witness(wanted_from, wanted_text), self.witness(found_from, found_text)],
        };
        (miss, DOUBT + from_rules)
    }

    /// Links nodes from the top down, and gives the one with which a side gets a value at the path.
    /// If none does, the value came by sharing, and the first of them that names it is blamed.
    fn origin(
        &self,
        builder: &mut Builder,
        side: impl Fn(&Replay) -> Cell,
        owner: Option<usize>,
        below: Range<usize>,
        path: &[Label],
        value: Cell,
    ) -> Option<usize> {
        let mut replay = Replay::new(self.grammar, builder, self.outline);
        let has_value = |replay: &mut Replay, node: Option<usize>| {
            let is_computed = node.is_some_and(|node| replay.computes(node, side(replay), path));
            is_computed || self.value_at(replay, side(replay), path).is_some()
        };
        if has_value(&mut replay, owner) {
            return owner;
        }
        let giver = below.clone().find(|&node| {
            replay.link(node);
            has_value(&mut replay, Some(node))
        });
        let name = value.as_atom().and_then(|atom| self.grammar.rules.names.get(builder.store.name(atom)));
        let names_value = |&node: &usize| {
            let mut is_named = false;
            for description in self.rule(node).descriptions() {
                self.grammar
                    .rules
                    .values
                    .walk(None, description, &mut |_, part| is_named |= Some(part) == name.map(Value::Atom));
            }
            is_named
        };
        giver.or_else(|| (below.start..self.outline.len()).find(names_value)).or(owner)
    }

    fn value_at(&self, replay: &Replay, side: Cell, path: &[Label]) -> Option<Cell> {
        let record = replay.builder.features(&self.grammar.rules, side);
        replay.builder.at_path(record, path).filter(|value| !value.is_var())
    }

    fn text(&self, builder: &mut Builder, value: Cell, path: &[Label]) -> String {
        let rules = &self.grammar.rules;
        let slash = rules.conventions.slash_label.map(|slash| builder.atom(rules, slash).into());
        let is_gap = slash.is_some() && path.last() == slash.as_ref();
        match value.as_atom() {
            Some(atom) if atom == builder.marks.no && is_gap => return "absent".to_owned(),
            None if is_gap => {
                return builder
                    .category(rules, value)
                    .map_or("present", |atom| builder.store.name(atom))
                    .to_owned();
            }
            Some(atom) if atom == builder.marks.no => return "-".to_owned(),
            Some(atom) if atom == builder.marks.yes => return "+".to_owned(),
            _ => {}
        }
        let mut exporter = Exporter::new(builder, rules);
        let id = exporter.value(value);
        let graph = exporter.finish();
        shorten(Printer::new(&graph, [id]).line(id))
    }

    fn quote(&self, span: &Range<usize>) -> String {
        format!("\"{}\"", self.words[span.clone()].join(" "))
    }

    fn witness(&self, node: Option<usize>, value: String) -> Witness {
        let (rules, span) = (&self.grammar.rules, self.spans[node.unwrap_or(0)].clone());
        let source = match node.map(|node| self.rule(node)) {
            None => self.start_text(),
            Some(entry) if entry.is_entry() => self.quote(&span),
            Some(rule) => rules.title(rule),
        };
        Witness { value, source, place: node.map(|node| rules.place(self.rule(node).origin)), span }
    }

    fn start_text(&self) -> String {
        format!("the start category {}", self.grammar.symbol_text(self.grammar.start.symbol))
    }

    fn rule(&self, node: usize) -> &'a Rule {
        &self.grammar.rules[RuleId(self.outline[node].tag)]
    }
}

fn shorten(text: String) -> String {
    match text.char_indices().nth(LONGEST_VALUE) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}
