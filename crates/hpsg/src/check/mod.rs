//! Finds the faults of a grammar that compiles: rules that can never apply, rules that feed themselves, tags that
//! stand alone, and entries that no token can match.

mod unary;

use std::sync::Arc;

use cil_parsing::{Budget, Exceeded};
use cil_syntax::{Diagnostic, Source};
use cil_terms::typed::{Copying, Node, Subsumption};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{Compiled, RuleKind, Sign};
use crate::parse::Workspace;
use crate::tdl::Position;
use crate::types::{Claim, DescriptionId};
use crate::words::{EntryId, RuleId};

/// How many words are derived from one entry in the search for a loop.
const MOST_DERIVED: usize = 300;
/// A large lexicon gets fewer for each entry, so that all together stay near this.
const MOST_DERIVED_IN_ALL: usize = 10_000;
/// The most kinds of entry from which loops are looked for, before those of one type count as one kind.
const MOST_KINDS: usize = 1000;
/// A chain of rules that is longer than this counts as a loop.
const LONGEST_CHAIN: usize = 60;

struct Checker<'a> {
    grammar: &'a Compiled,
    sources: &'a [Source],
    workspace: Workspace,
    budget: &'a mut Budget,
    found: Vec<(Position, Diagnostic)>,
}

pub fn check(
    grammar: &Arc<Compiled>,
    sources: &[Source],
    budget: &mut Budget,
) -> Result<Vec<Diagnostic>, Exceeded> {
    let mut checker =
        Checker { grammar, sources, workspace: Workspace::new(grammar.clone()), budget, found: Vec::new() };
    let kinds = checker.kinds_of_entry()?;
    let unusable = checker.unusable_rules(&kinds)?;
    checker.loops(&fewer_kinds(grammar, kinds))?;
    checker.unary_loops(&unusable)?;
    checker.lone_tags()?;
    checker.unmatched_entries();
    checker.found.sort_by_key(|(position, _)| (position.file, position.offset));
    Ok(checker.found.into_iter().map(|fault| fault.1).collect())
}

/// Where there are very many kinds of entry, only one of each lexical type.
fn fewer_kinds(grammar: &Compiled, mut kinds: Vec<EntryId>) -> Vec<EntryId> {
    let (mut seen, is_large) = (FxHashSet::default(), kinds.len() > MOST_KINDS);
    let own_types = |entry: EntryId| {
        let description = grammar.types.description(grammar.description_of(Sign::Entry(entry)));
        Vec::from_iter(description.top_level().map(|it| it.0).filter(|claim| matches!(claim, Claim::Sort(_))))
    };
    kinds.retain(|&entry| !is_large || seen.insert(own_types(entry)));
    kinds
}

impl Checker<'_> {
    fn warn(&mut self, sign: Sign, message: String, help: &str) {
        let position = self.grammar.position_of(self.grammar.description_of(sign));
        self.found
            .push((position, position.label(Diagnostic::warning(message).with_help(help), self.sources, "")));
    }

    /// One of the entries that are alike but for their strings.
    fn kinds_of_entry(&mut self) -> Result<Vec<EntryId>, Exceeded> {
        let (types, mut seen, mut kinds) = (&self.grammar.types, FxHashSet::default(), Vec::new());
        for (&description, entry) in self.grammar.lexicon.descriptions.iter().zip(0..) {
            self.budget.work(10)?;
            let claims = types.description(description).claims.into_iter().map(|claim| claim.0);
            let claims: Vec<Claim> = claims
                .filter(|claim| !matches!(*claim, Claim::Sort(sort) if types.is_string(sort)))
                .collect();
            kinds.extend(seen.insert(claims).then_some(entry));
        }
        Ok(kinds)
    }

    /// A rule can apply only if each of its daughters unifies with an entry, or with the mother of a rule that can.
    fn unusable_rules(&mut self, kinds: &[EntryId]) -> Result<Vec<RuleId>, Exceeded> {
        let grammar = self.grammar;
        let rules = || grammar.rules.iter().zip(0..);
        let mut empty: Vec<(RuleId, u32)> =
            rules().flat_map(|(rule, id)| (0..rule.order.len() as u32).map(move |at| (id, at))).collect();
        self.workspace.begin_sentence(self.budget);
        let instances: Vec<usize> = rules().map(|rule| self.workspace.rule(rule.1)).collect();
        let mut waiting: Vec<RuleId> = rules().map(|rule| rule.1).collect();
        for &entry in kinds {
            let before = empty.len();
            if before == 0 {
                break;
            }
            self.budget.work(50 + 20 * before)?;
            self.workspace.trial(|workspace| {
                let Some(word) = workspace.build_entry(entry) else { return };
                let fits = |workspace: &mut Workspace, (rule, at): (RuleId, u32)| {
                    workspace.unify_daughter(instances[rule as usize], at, word)
                };
                empty.retain(|&slot| !workspace.trial(|workspace| fits(workspace, slot)));
            });
            while empty.len() < before
                && let Some(at) = waiting.iter().position(|&rule| empty.iter().all(|slot| slot.0 != rule))
            {
                self.budget.work(waiting.len() + empty.len())?;
                let usable = Sign::Rule(waiting.swap_remove(at));
                empty.retain(|&(rule, at)| !grammar.may_fill(usable, grammar.rule(rule).first_slot + at));
            }
        }
        empty.dedup_by_key(|slot| slot.0);
        for (rule, at) in empty {
            let daughter = if grammar.rule(rule).order.len() == 1 {
                "its daughter".to_owned()
            } else {
                format!("its daughter {}", at + 1)
            };
            let message = format!("the rule `{}` can never apply", grammar.name(Sign::Rule(rule)));
            self.warn(
                Sign::Rule(rule),
                message,
                &format!("no entry, and no rule that can apply, unifies with {daughter}"),
            );
        }
        Ok(waiting)
    }

    /// Applies lexical rules to each kind of entry. Rules that change no spelling loop if they come back to something
    /// as general as what they began with, since they can then do the same again.
    fn loops(&mut self, kinds: &[EntryId]) -> Result<(), Exceeded> {
        let grammar = self.grammar;
        let lexical: Vec<RuleId> =
            grammar.rules.iter().zip(0..).filter(|rule| rule.0.is_lexical()).map(|rule| rule.1).collect();
        let restricted: fn(&Compiled) -> Copying =
            |grammar| Copying { shares: false, checks_deleted: true, ..grammar.restricted_result() };
        let mut reported = FxHashSet::default();
        for &entry in kinds {
            self.budget.begin_chart();
            self.workspace.begin_sentence(self.budget);
            let Some(word) =
                self.workspace.keep(restricted, self.budget, |workspace| workspace.build_entry(entry))?
            else {
                continue;
            };
            // Each word with those that it was made from since its spelling last changed, and how often that has.
            let mut pending: Vec<(Vec<(Sign, Node)>, u32)> = vec![(vec![(Sign::Entry(entry), word)], 0)];
            for _ in 0..(MOST_DERIVED_IN_ALL / kinds.len()).clamp(2, MOST_DERIVED) {
                let Some((chain, affixes)) = pending.pop() else { break };
                let (sign, word) = chain[chain.len() - 1];
                for &rule in
                    lexical.iter().filter(|&&rule| grammar.may_fill(sign, grammar.rule(rule).first_slot))
                {
                    let instance = self.workspace.rule(rule);
                    let apply = |workspace: &mut Workspace| {
                        workspace.unify_daughter(instance, 0, word).then(|| workspace.node(instance))
                    };
                    let Some(result) = self.workspace.keep(restricted, self.budget, apply)? else { continue };
                    let step = (Sign::Rule(rule), result);
                    if grammar.rule(rule).kind == RuleKind::Spelling {
                        let is_new = sign != step.0 && affixes < grammar.spelling.longest_chain;
                        pending.splice(..0, is_new.then(|| (vec![step], affixes + 1)));
                        continue;
                    }
                    let mut is_as_general = |earlier| {
                        self.workspace.heap.subsumption(result, earlier, Subsumption::BOTH).first_subsumes
                    };
                    let start = chain.iter().rposition(|earlier| is_as_general(earlier.1));
                    let chain = [&chain[..], &[step]].concat();
                    match start.or((chain.len() > LONGEST_CHAIN).then(|| chain.len() - 2)) {
                        None => pending.push((chain, affixes)),
                        Some(start) if chain[start + 1..].iter().any(|step| reported.contains(&step.0)) => {}
                        Some(start) => {
                            reported.extend(chain[start + 1..].iter().map(|step| step.0));
                            self.report_loop(
                                &Vec::from_iter(chain[start + 1..].iter().map(|step| step.0)),
                                Some(entry),
                            );
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Lexical rules are reported with the entry on which they loop.
    fn report_loop(&mut self, rules: &[Sign], entry: Option<EntryId>) {
        let names: Vec<String> = rules.iter().map(|&rule| format!("`{}`", self.grammar.name(rule))).collect();
        let kind = if entry.is_some() { "lexical rule" } else { "rule" };
        let subject = match &names[..] {
            [only] => format!("the {kind} {only} feeds itself"),
            _ => format!("the {kind}s {} feed each other", names.join(" and ")),
        };
        let example =
            entry.map(|entry| format!(", as on the entry `{}`", self.grammar.name(Sign::Entry(entry))));
        let message = format!("{subject} without end{}", example.unwrap_or_default());
        self.warn(rules[0], message, "make its result differ from what it asks of its daughter");
    }

    fn lone_tags(&mut self) -> Result<(), Exceeded> {
        let (grammar, types) = (self.grammar, &self.grammar.types);
        let instances = grammar
            .rules
            .iter()
            .map(|rule| &rule.instance)
            .chain(&grammar.instances)
            .map(|named| named.description);
        let all: Vec<DescriptionId> = types
            .descriptions
            .iter()
            .flatten()
            .chain(&grammar.lexicon.descriptions)
            .copied()
            .chain(instances)
            .collect();
        for id in all {
            self.budget.work(10)?;
            let mut uses: FxHashMap<u32, Vec<Position>> = FxHashMap::default();
            for (claim, position) in types.description(id).claims {
                if let Claim::Tag(tag) = claim {
                    uses.entry(tag).or_default().push(position);
                }
            }
            for position in uses.into_values().filter(|uses| uses.len() == 1).flatten() {
                let warning = Diagnostic::warning("this tag is used only once, so it joins nothing");
                self.found.push((position, position.label(warning, self.sources, "")));
            }
        }
        Ok(())
    }

    fn unmatched_entries(&mut self) {
        let grammar = self.grammar;
        for &entry in grammar.lexicon.stems().filter(|stem| stem.0.contains(' ')).flat_map(|stem| stem.1) {
            let message = format!(
                "the spelling of `{}` has a blank in it, which no token has",
                grammar.name(Sign::Entry(entry))
            );
            self.warn(
                Sign::Entry(entry),
                message,
                "write each word as a string of its own: < \"ad\", \"hoc\" >",
            );
        }
    }
}
