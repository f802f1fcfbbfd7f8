//! Finds the clashes in one near parse, describes them, and judges how likely they are to be the real fault.

use std::ops::Range;

use cil_parsing::packed::Outline;
use cil_parsing::{Miss, Witness};
use cil_terms::{Cell, Clash, Label};

use super::origin::Side;
use super::wording::{contrast, is_slash, shorten, tested_part};
use crate::chart::Spans;
use crate::compile::Compiled;
use crate::features::{Builder, feature_path, label_text};
use crate::form::{Breach, Rule, RuleId};
use crate::lexicon::Match;
use crate::replay::{Replay, spans};

// What counts against a near parse. The unit is that of a natural logarithm of odds.
/// Each feature that clashes.
const MISS: f64 = 3.0;
/// Each further clash of such a feature.
const REPEAT: f64 = 1.0;
/// A value that comes from a rule: two words that disagree are likelier than a word in a rule not meant for it.
const FROM_RULE: f64 = 1.0;
/// A clash in words that do make a phrase of that category, in some other way.
const GOOD_PHRASE: f64 = 2.5;

/// The sentence that is being explained.
#[derive(Clone, Copy)]
pub struct Sentence<'a> {
    pub grammar: &'a Compiled,
    pub words: &'a [&'a str],
    /// The entries for its words.
    pub matches: &'a [Match],
    /// The constituents that it has without any clash.
    pub good_phrases: &'a Spans,
}

/// A tree in which some features clash.
pub struct NearParse<'a> {
    pub(super) grammar: &'a Compiled,
    pub(super) matches: &'a [Match],
    words: &'a [&'a str],
    good_phrases: &'a Spans,
    pub(super) outline: &'a Outline,
    /// The position of the word that was taken to have a wrong value, if one was.
    pub(super) suspect: Option<usize>,
    pub(super) spans: Vec<Range<usize>>,
    pub(super) parents: Vec<Option<usize>>,
    /// For each node, the first node after its descendants.
    pub(super) ends: Vec<usize>,
}

/// What is wrong with a near parse.
#[derive(Default)]
pub struct Diagnosis {
    /// The first clash of each feature, from the bottom up.
    pub misses: Vec<Miss>,
    /// How unlikely it is that these are the real fault.
    pub doubt: f64,
    pub blames_a_good_phrase: bool,
}

/// A node that does not fit the rule above it.
struct Misfit {
    node: usize,
    path: Vec<Label>,
    values: [Cell; 2],
    texts: [String; 2],
}

impl<'a> NearParse<'a> {
    /// The outline is of a constituent that starts at the word `first`.
    pub fn new(sentence: Sentence<'a>, outline: &'a Outline, first: usize, suspect: Option<usize>) -> Self {
        let Sentence { grammar, words, matches, good_phrases } = sentence;
        let spans =
            spans(grammar, outline).into_iter().map(|span| span.start + first..span.end + first).collect();
        let (mut parents, mut ends) = (vec![None; outline.len()], vec![0; outline.len()]);
        for (node, part) in outline.iter().enumerate().rev() {
            part.children.iter().for_each(|&child| parents[child] = Some(node));
            ends[node] = part.children.last().map_or(node + 1, |&child| ends[child]);
        }
        Self { grammar, matches, words, good_phrases, outline, suspect, spans, parents, ends }
    }

    /// The root is held against the start category if `is_whole`.
    pub fn diagnose(&self, builder: &mut Builder, is_whole: bool) -> Diagnosis {
        let (mut misfits, mut diagnosis) = (Vec::<Misfit>::new(), Diagnosis::default());
        let mut note = |replay: &mut Replay, node, clashes: Vec<Clash>| {
            for clash in &clashes {
                let path = feature_path(clash);
                // One wrong value of one word can show under several names.
                if misfits.iter().any(|earlier| self.suspect.is_some() || earlier.path.last() == path.last())
                {
                    diagnosis.doubt += if self.suspect.is_some() { 0.0 } else { REPEAT };
                    continue;
                }
                let values = [clash.left, clash.right];
                let texts = contrast(replay.builder, &self.grammar.rules, values, &path);
                misfits.push(Misfit { node, path, values, texts });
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
        let breach = breach.filter(|_| self.suspect.is_none() || misfits.is_empty());
        for misfit in misfits {
            // That words make a phrase without a gap says nothing for them where a gap is wanted.
            let is_gap =
                misfit.path.last().is_some_and(|&label| is_slash(builder, &self.grammar.rules, label));
            let parent = self.parents[misfit.node].filter(|_| !is_gap);
            let (miss, from_rules) = self.miss(builder, misfit);
            self.add(&mut diagnosis, miss, parent, from_rules);
        }
        breach.into_iter().for_each(|(miss, node)| self.add(&mut diagnosis, miss, Some(node), 1));
        diagnosis
    }

    /// Adds a miss, of whose values so many come from rules. It counts for more if `node` is a good phrase.
    fn add(&self, diagnosis: &mut Diagnosis, miss: Miss, node: Option<usize>, from_rules: usize) {
        let is_good = node.is_some_and(|node| {
            let symbol = self.grammar.symbol(self.rule(node).mother);
            self.good_phrases.contains(&(symbol, miss.span.start as u32, miss.span.end as u32))
        });
        diagnosis.doubt += MISS + FROM_RULE * from_rules as f64 + GOOD_PHRASE * f64::from(is_good);
        diagnosis.blames_a_good_phrase |= is_good;
        diagnosis.misses.push(miss);
    }

    /// The logical constraint that a node has just failed.
    fn breach(&self, replay: &mut Replay, node: usize) -> Option<(Miss, usize)> {
        let (Breach { origin, path, value }, rules) = (replay.breach.take()?, &self.grammar.rules);
        let test: Vec<&str> =
            rules.sources[origin.source as usize].slice(origin.span).split_whitespace().collect();
        let (rule, span) = (self.rule(node), self.spans[node].clone());
        let wanted = Witness {
            value: shorten(format!("subject to {}", test.join(" "))),
            source: "a constraint".to_owned(),
            place: Some(rules.place(origin)),
            span: span.clone(),
        };
        let text = tested_part(replay.builder, rules, value, &rules.hooks.as_ref()?.tested_labels(origin));
        let is_the_value = |&&child: &&usize| {
            replay.builder.features(rules, replay.mother(child)) == replay.builder.store.resolve(value)
        };
        let found = match self.outline[node].children.iter().find(is_the_value) {
            Some(&child) => self.witness(Some(child), text),
            None => Witness { value: text, source: self.quote(&span), place: None, span: span.clone() },
        };
        let (place, path) = (Some(rules.place(rule.origin)), path.iter().map(ToString::to_string).collect());
        Some((Miss { rule: rules.outline(rule), place, span, path, values: [wanted, found] }, node))
    }

    /// Describes a clash, and counts the values that come from rules.
    fn miss(&self, builder: &mut Builder, Misfit { node, path, values, texts }: Misfit) -> (Miss, usize) {
        let (rules, parent) = (&self.grammar.rules, self.parents[node]);
        let origins = [(Side::Wanted, values[0]), (Side::Found, values[1])]
            .map(|(side, value)| self.origin(builder, node, side, &path, value));
        let [wanted, found] = texts;
        let miss = Miss {
            rule: parent.map_or_else(|| self.start_text(), |parent| rules.outline(self.rule(parent))),
            place: parent.map(|parent| rules.place(self.rule(parent).origin)),
            span: self.spans[parent.unwrap_or(0)].clone(),
            path: path.iter().map(|&label| label_text(builder, rules, label)).collect(),
            values: [self.witness(origins[0], wanted), self.witness(origins[1], found)],
        };
        (miss, origins.iter().filter(|origin| !origin.is_some_and(|node| self.rule(node).is_entry())).count())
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

    pub(super) fn rule(&self, node: usize) -> &'a Rule {
        &self.grammar.rules[RuleId(self.outline[node].tag)]
    }
}
