//! Finds the sentences that have a given meaning, the *goal*.
//!
//! The rules run without words, with the start's arguments unbound as in parsing, so their goals see what they see
//! there. Each table keeps only a `quota` of the phrases that do not fit the goal. The quota is raised until that brings
//! no more sentences.

mod goal;
mod pattern;
mod quota;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use cil_parsing::backend::{Realiser, Scope};
use cil_parsing::meaning::{clash_note, endless_note, lacking_note, unbuilt_note};
use cil_parsing::packed::{Derivation, Phrasings, Role};
use cil_parsing::patterns::{self, Head};
use cil_parsing::{Budget, Exceeded, Limits, Realisation};
use cil_syntax::Diagnostic;
use cil_terms::{Cell, Sort, Store};
use rustc_hash::FxHashSet;

use self::goal::{Goal, at_path, is_spelled_out};
pub use self::goal::{Wanted, usual_path};
use self::quota::{Quota, most_nodes};
use crate::derivations::{self, Phrases, Plan};
use crate::errors::{failure, stopped};
use crate::rules::Rules;
use crate::session::Session;

/// The quotas that are tried, one after another.
const WIDTHS: [usize; 3] = [16, 64, 256];
/// The bytes for a run with a higher quota than the first, or for one that forgives clashes.
const FURTHER_RUN: usize = 8 << 20;
/// The most nodes that a goal may have.
const LARGEST_GOAL: usize = 100_000;

pub struct RulesRealiser {
    rules: Arc<Rules>,
    wanted: Wanted,
    /// The sentences, once the rules have run, and how many of them were tried.
    sentences: Option<Phrasings<Arc<str>>>,
    tried: usize,
    notes: Vec<Diagnostic>,
}

impl RulesRealiser {
    /// Fails if the meaning cannot be read, or if a constraint does not spell one out.
    pub fn new(rules: Arc<Rules>, wanted: Wanted) -> Result<Self, Diagnostic> {
        let check = |session: &mut Session| {
            let (goal, store) = (Goal::new(session, &wanted)?, &mut session.engine.store);
            if matches!(wanted, Wanted::Constraint(..)) && !is_spelled_out(store, goal.meaning) {
                return Err(Diagnostic::error("this is no whole meaning"));
            }
            let too_large = || Diagnostic::error(format!("the meaning has more than {LARGEST_GOAL} parts"));
            pattern::of_whole(store, goal.meaning, LARGEST_GOAL).map(drop).ok_or_else(too_large)
        };
        let checked =
            rules.with_session(&mut Budget::new(&Limits::default()), |session, _| Ok(check(session)));
        checked.map_err(|fault| Diagnostic::error(fault.to_string()))??;
        Ok(Self { rules, wanted, sentences: None, tried: 0, notes: Vec::new() })
    }

    /// The phrases within a quota, and whether any were refused.
    fn run(
        &self,
        width: usize,
        is_forgiving: bool,
        budget: &mut Budget,
    ) -> Result<(Phrases, bool), Exceeded> {
        self.rules.with_session(budget, |session, budget| {
            let goal = Goal::new(session, &self.wanted).map_err(|fault| failure(Some(&fault)))?;
            let call = session.engine.as_call();
            let pattern =
                Arc::new(pattern::of_whole(call.store_mut(), goal.meaning, LARGEST_GOAL).unwrap_or_default());
            let (has_refused, needed) =
                (Arc::new(AtomicBool::new(false)), goal.needed_arguments(call.store()));
            let mut spare_words = goal::constants(call, goal.meaning);
            spare_words.retain(|&word| {
                word.as_atom().is_none_or(|atom| !self.rules.names_word(call.store().name(atom)))
            });
            let plan = Plan {
                judge: Box::new(Quota::new(
                    pattern.clone(),
                    width,
                    Budget::new(budget.limits()),
                    has_refused.clone(),
                )),
                is_forgiving,
                left_out: derivations::needless_arguments(call, &needed),
                spare_words,
                edges: budget.edges_left(),
            };
            let accepts = |store: &mut Store, root| {
                let own = at_path(store, root, &goal.path)
                    .and_then(|own| pattern::of_whole(store, own, most_nodes(&pattern)));
                own.is_some_and(|own| patterns::is_same(&own, &pattern, budget) == Ok(true))
                    && store.unifiable(root, goal.demand)
            };
            let (outcome, phrases) = derivations::derive_without_words(call, goal.start, plan, accepts);
            budget.edges(phrases.edges)?;
            outcome.map_err(|error| stopped(call.stop(error), budget.limits()))?;
            Ok((phrases, has_refused.load(Ordering::Relaxed)))
        })
    }

    fn search(&mut self, budget: &mut Budget) -> Result<Phrasings<Arc<str>>, Exceeded> {
        let size = |phrases: &Phrases| phrases.packed.reachable(&phrases.roots).count_ones(..);
        let (mut phrases, mut may_lack) = self.run(WIDTHS[0], false, budget)?;
        for &width in &WIDTHS[1..] {
            if may_lack
                && let Some((wider, has_refused)) =
                    budget.within(FURTHER_RUN, |budget| self.run(width, false, budget))?
            {
                may_lack = has_refused && (wider.roots.is_empty() || size(&wider) > size(&phrases));
                phrases = wider;
            } else {
                break;
            }
        }
        let sentences = phrasings(&phrases, budget)?;
        self.notes.extend(sentences.had_cycles().then(endless_note));
        self.notes.extend(may_lack.then(|| {
            Diagnostic::note("only some of the phrases that are no part of the meaning were tried")
        }));
        Ok(sentences)
    }

    /// The names in the goal that no text of the grammar has.
    fn unknown_names(&self, session: &mut Session) -> Vec<Diagnostic> {
        let is_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
        let known: FxHashSet<&str> = self
            .rules
            .sources
            .iter()
            .flat_map(|source| source.text().split(|letter| !is_letter(letter)))
            .collect();
        let goal = Goal::new(session, &self.wanted).ok();
        let store = &mut session.engine.store;
        let pattern =
            goal.and_then(|goal| pattern::of_whole(store, goal.meaning, LARGEST_GOAL)).unwrap_or_default();
        let name = |symbol| Some(store.name(Cell::from_bits(symbol).as_atom()?));
        let names = pattern.nodes.iter().flat_map(|node| {
            let own = match node.head {
                Head::Constant(symbol) | Head::Operator(symbol) | Head::Bag(symbol) => name(symbol),
                Head::Record(sort) => Some(store.sorts.name(Sort::from_number(sort))),
                _ => None,
            };
            own.into_iter().chain(node.labels.iter().filter_map(|&label| name(label)))
        });
        let mut seen = FxHashSet::default();
        let is_new_word = |name: &&str| name.starts_with(char::is_alphabetic) && name.chars().all(is_letter);
        names
            .filter(is_new_word)
            .filter(|&name| seen.insert(name))
            .filter_map(|name| lacking_note(name, &known))
            .collect()
    }

    /// The shortest sentence that has the meaning if features may clash, and what the parser says of it.
    fn clash(&self, budget: &mut Budget) -> Result<Option<Diagnostic>, Exceeded> {
        let phrases = match budget.within(FURTHER_RUN, |budget| self.run(WIDTHS[0], true, budget)) {
            Ok(Some((phrases, _))) => phrases,
            // A goal may not expect what the clashes have let through.
            Ok(None) | Err(Exceeded::Goal(_)) => return Ok(None),
            Err(stop) => return Err(stop),
        };
        let mut sentences = phrasings(&phrases, budget)?;
        let Some(words) = sentences.get(0, budget)? else { return Ok(None) };
        let words: Vec<&str> = words.iter().map(|word| &**word).collect();
        if self.rules.accepts(&words, budget)? {
            return Ok(None);
        }
        let miss = self
            .rules
            .with_session(budget, |session, _| self.rules.miss(session, &words, Scope::Sentence))?;
        Ok(clash_note(&words, miss.into_iter().collect()))
    }
}

impl Realiser for RulesRealiser {
    fn next(&mut self, budget: &mut Budget) -> Result<Option<Realisation>, Exceeded> {
        let sentences = match self.sentences.take() {
            Some(sentences) => sentences,
            None => self.search(budget)?,
        };
        let sentences = self.sentences.insert(sentences);
        while let Some(words) = sentences.get(self.tried, budget)? {
            self.tried += 1;
            let words: Vec<&str> = words.iter().map(|word| &**word).collect();
            // A cut or a negation may let unbound words through where it stops real ones.
            if budget.briefly(|budget| self.rules.accepts(&words, budget))? {
                return Ok(Some(Realisation::new(words.into_iter().map(str::to_owned).collect(), None)));
            }
        }
        Ok(None)
    }

    fn notes(&self) -> Vec<Diagnostic> {
        self.notes.clone()
    }

    fn why(&mut self, budget: &mut Budget) -> Result<Vec<Diagnostic>, Exceeded> {
        let unknown = self.rules.with_session(budget, |session, _| Ok(self.unknown_names(session)))?;
        if !unknown.is_empty() {
            return Ok(unknown);
        }
        Ok(vec![self.clash(budget)?.unwrap_or_else(|| unbuilt_note(&self.rules.start))])
    }
}

fn phrasings(phrases: &Phrases, budget: &mut Budget) -> Result<Phrasings<Arc<str>>, Exceeded> {
    let words = |role, Derivation { tag, .. }| match role {
        Role::Partial => vec![phrases.words[tag as usize].as_str().into()],
        Role::Constituent => Vec::new(),
    };
    Phrasings::new(&phrases.packed, &phrases.roots, words, budget)
}
