//! Tells why a meaning has no sentence. It takes the first of these that holds:
//!
//! 1. The grammar has no structure for a variable or a predication.
//! 2. No entry or rule can say some predication.
//! 3. A sentence has all the predications, and differs in a property or a link.
//! 4. A sentence would be right with a word that no trigger rule calls for.
//! 5. A sentence would be right but for a clash, which is found by ignoring a few features at a time.
//! 6. Otherwise the largest phrase is shown, with what it leaves out.

use cil_parsing::{Budget, Exceeded};
use cil_syntax::Diagnostic;
use cil_terms::Sort;
use cil_terms::typed::{Feature, Node, TypeSystem};

use super::goal::{Set, members};
use super::lookup::{Lookup, items_at};
use super::{Generator, Search, Sentence};
use crate::grammar::{Compiled, Sign};
use crate::mrs::{Given, GivenPredication, Vocabulary};
use crate::parse::{Replay, Unpacker, Workspace};
use crate::types::{Strings, path_to};
use crate::words::EntryId;

/// How many derivations of one search are looked at, and how many features are ignored together.
const MOST_DERIVATIONS: usize = 30;
const TOGETHER: usize = 6;
/// A wider search may take so many times the memory of the first, and this much more.
const GROWTH: usize = 5;
const LEAST_MEMORY: usize = 1 << 24;

/// `_dog_n`, or `named("Kim")`.
fn spelled(predication: &GivenPredication) -> String {
    let constant = predication.constant().map(|constant| format!("(\"{constant}\")"));
    format!("`{}{}`", predication.predicate, constant.unwrap_or_default())
}

fn defined_at(grammar: &Compiled, sign: Sign) -> String {
    let place = grammar.place_of(sign).map(|place| format!(" ({}:{})", place.file, place.line));
    format!("`{}`{}", grammar.name(sign), place.unwrap_or_default())
}

/// `sg does not unify with pl at ARG0.NUM`
fn clash(workspace: &Workspace, (first, second): (Node, Node), path: &[Feature]) -> String {
    let Workspace { heap, strings, grammar, .. } = workspace;
    let [first, second] = [first, second].map(|node| strings.spelling(&grammar.types, heap.sort(node)));
    let at = if path.is_empty() { String::new() } else { format!(" at {}", grammar.types.path_text(path)) };
    format!("{first} does not unify with {second}{at}")
}

impl Generator {
    /// What the last search found wrong before it built any chart.
    pub fn faults(&mut self, given: &Given, budget: &mut Budget) -> Result<Vec<Diagnostic>, Exceeded> {
        let grammar = &*self.workspace.grammar.clone();
        let (goal, Some(names)) = (&self.goal, Vocabulary::of(grammar.semantics.as_ref(), &grammar.types))
        else {
            return Ok(Vec::new());
        };
        let goal = match goal {
            Ok(goal) => goal,
            Err(fault) => return Ok(vec![fault.clone()]),
        };
        let mut lookup = Lookup::new(grammar, (given, goal), names, &mut self.workspace, budget);
        members(self.uncovered).map(|at| lookup.why_uncovered(at, &self.added)).collect()
    }

    /// Why a search with these entries without meaning gives no sentence.
    pub fn why(
        &mut self,
        given: &Given,
        empty_entries: &[EntryId],
        budget: &mut Budget,
    ) -> Result<Vec<Diagnostic>, Exceeded> {
        let (grammar, search) =
            (self.workspace.grammar.clone(), Search { empty_entries, ..Search::default() });
        let before = budget.bytes();
        let used =
            budget.briefly(|budget| self.begin(given, search, budget).map(|()| budget.bytes() - before))?;
        let faults = self.faults(given, budget)?;
        if !faults.is_empty() {
            return Ok(faults);
        }
        let (largest, memory) = (self.largest_phrase(given, budget)?, LEAST_MEMORY + GROWTH * used);
        for ignores_properties in [false, true] {
            let near = self.derivations(given, Search { ignores_properties, ..search }, memory, budget)?;
            if let Some(Sentence { words, shortfall: Some(shortfall), .. }) =
                near.into_iter().min_by_key(|it| it.words.len())
            {
                return Ok(vec![Diagnostic::error(format!(
                    "\"{}\" comes close, but {shortfall}",
                    words.join(" ")
                ))]);
            }
        }
        let all = Search { empty_entries: &grammar.generation.empty_entries, ..search };
        let with_all = self.derivations(given, all, memory, budget)?;
        if let Some(sentence) = with_all.iter().find(|sentence| sentence.shortfall.is_none()) {
            return Ok(vec![self.lack_of_trigger(sentence)]);
        }
        let clash = self.nearest_clash(given, search, memory, budget);
        self.workspace.ignore(&[]);
        Ok(vec![clash?.unwrap_or(largest)])
    }

    /// Some derivations of a search, whatever they mean. There are none if it needs more memory than this.
    fn derivations(
        &mut self,
        given: &Given,
        search: Search,
        memory: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Sentence>, Exceeded> {
        let mut found = Vec::new();
        budget.search(memory, |budget| {
            self.begin(given, search, budget)?;
            while found.len() < MOST_DERIVATIONS
                && let Some(sentence) = self.next_where(given, true, budget)?
            {
                found.push(sentence);
            }
            Ok(())
        })?;
        Ok(found)
    }

    fn lack_of_trigger(&self, sentence: &Sentence) -> Diagnostic {
        let grammar = &self.workspace.grammar;
        let signs = self.analyses.top_down(sentence.found.analysis).map(|node| self.analyses[node.0].sign);
        let is_empty = |sign: &Sign| matches!(sign, Sign::Entry(entry) if grammar.generation.empty_entries.contains(entry));
        let names: Vec<String> = signs.filter(is_empty).map(|sign| defined_at(grammar, sign)).collect();
        let message = format!(
            "\"{}\" has this meaning, but no trigger rule calls for a word that it needs",
            sentence.words.join(" ")
        );
        Diagnostic::error(message).with_help(format!("its words without meaning are {}", names.join(", ")))
    }

    fn nearest_clash(
        &mut self,
        given: &Given,
        search: Search,
        memory: usize,
        budget: &mut Budget,
    ) -> Result<Option<Diagnostic>, Exceeded> {
        let grammar = self.workspace.grammar.clone();
        let (types, string) = (&*grammar.types, Sort::from_number(grammar.types.string_type));
        let is_a_list = |sort: Sort| {
            types.list_types.iter().flatten().any(|&list| types.is_below(Sort::from_number(list), sort))
        };
        let is_small = |&feature: &Feature| {
            let value =
                types.declared_value(feature).filter(|_| !grammar.generation.restricted.contains(&feature));
            value.is_some_and(|value| {
                types.layout(value) == 0 && !types.is_below(string, value) && !is_a_list(value)
            })
        };
        let suspects: Vec<Feature> = (0..types.features.len() as Feature).filter(is_small).collect();
        let mut best: Option<((usize, usize), Diagnostic)> = None;
        for group in suspects.chunks(TOGETHER) {
            self.workspace.ignore(group);
            let near = self.derivations(given, search, memory, budget)?;
            self.workspace.ignore(&[]);
            for sentence in &near {
                let (analyses, found) = self.derivation(sentence);
                self.workspace.trial(|workspace| {
                    let replay =
                        budget.briefly(|budget| Replay::whole(workspace, &analyses, found, budget))?;
                    let cost = (
                        replay.clashes.len() + usize::from(sentence.shortfall.is_some()),
                        sentence.words.len(),
                    );
                    let Some(first) =
                        replay.clashes.first().filter(|_| best.as_ref().is_none_or(|best| cost < best.0))
                    else {
                        return Ok(());
                    };
                    let place = first.mother.map_or("the root".to_owned(), |id| {
                        format!("the rule {}", defined_at(&grammar, analyses[id].sign))
                    });
                    let message = format!(
                        "\"{}\" would say this, but {place} does not take \"{}\": {}",
                        sentence.words.join(" "),
                        analyses.text(first.daughter),
                        clash(workspace, first.nodes, &first.path)
                    );
                    best = Some((cost, Diagnostic::error(message)));
                    Ok(())
                })?;
            }
            if best.as_ref().is_some_and(|best| best.0.0 == 1) {
                break;
            }
        }
        Ok(best.map(|best| best.1))
    }

    fn largest_phrase(&mut self, given: &Given, budget: &mut Budget) -> Result<Diagnostic, Exceeded> {
        let (Generator { workspace, analyses, chart, speller, .. }, all) = (self, given.predications.len());
        for covers in chart.covered_sets() {
            let mut unpacker =
                Unpacker::new(chart.hosts(covers), &chart.forest, workspace, analyses, budget)?;
            let Some((analysis, _)) = unpacker.next(&chart.forest, workspace, analyses, budget)? else {
                continue;
            };
            let Some(words) = speller.spell(analysis, analyses, workspace, budget)? else { continue };
            let left: Vec<&GivenPredication> =
                members(!covers).take_while(|&at| at < all).map(|at| &given.predications[at]).collect();
            let Some(first) = left.first() else {
                let message = format!(
                    "\"{}\" has all the predications, but it is no sentence with this top and index",
                    words.join(" ")
                );
                return Ok(Diagnostic::error(message));
            };
            let names: Vec<String> = left.iter().map(|predication| spelled(predication)).collect();
            let message = format!(
                "no rule joins all the parts: the largest phrase, \"{}\", leaves out {}",
                words.join(" "),
                names.join(", ")
            );
            return Ok(Diagnostic::error(message).at(&given.source, first.span));
        }
        Ok(Diagnostic::error("no word of the grammar has any of this meaning"))
    }
}

impl Lookup<'_> {
    /// `added` has the predicates that each rule adds.
    fn why_uncovered(&mut self, at: usize, added: &[Vec<Sort>]) -> Result<Diagnostic, Exceeded> {
        let (grammar, own) = (self.grammar, &self.given.predications[at]);
        let error = |message: String| Diagnostic::error(message).at(&self.given.source, own.span);
        // An entry with several predications is filed under only one of them.
        let entries = members(self.goal.all()).flat_map(|any| self.filed_under(any, false)).map(Sign::Entry);
        let has_it =
            |rule: &(&Vec<Sort>, u32)| rule.0.iter().any(|&sort| self.names.predicate(sort) == own.predicate);
        let signs: Vec<Sign> =
            entries.chain(added.iter().zip(0..).filter(has_it).map(|rule| Sign::Rule(rule.1))).collect();
        let (source, mut reasons) = (&self.given.source, Vec::new());
        for sign in signs {
            self.budget.work(500)?;
            let mark = self.workspace.heap.mark();
            reasons.extend(self.why_unfit(sign, at).map(|(rank, reason)| (rank, sign, reason)));
            self.workspace.heap.undo(mark);
        }
        if let Some((_, sign, reason)) = reasons.into_iter().min_by_key(|reason| reason.0) {
            let message = format!(
                "{} cannot be said: {} has the predicate, but {reason}",
                spelled(own),
                defined_at(grammar, sign)
            );
            return Ok(Diagnostic::error(message).at(source, own.span));
        } else if self.names.sorts(&own.predicate).next().is_some() {
            let unknown = error(format!("no entry or rule can say {} in this meaning", spelled(own)));
            return Ok(match own.constant() {
                Some(_) => unknown
                    .with_help("`generic-les-for-semantic-index` lists the entries that stand for any name"),
                None => unknown
                    .with_help("an entry may have it together with a predicate that this meaning lacks"),
            });
        }
        let (types, strings) = (&*grammar.types, Strings::default());
        let all = (0..types.type_count() + types.strings.len() as u32).map(Sort::from_number);
        let names =
            all.map(|sort| strings.text(types, sort).unwrap_or_else(|| types.names.get(sort.number())));
        self.budget.work(types.strings.len())?;
        let near =
            cil_syntax::nearest(&own.predicate, names.map(|name| name.strip_suffix("_rel").unwrap_or(name)));
        Ok(error(format!("no entry or rule has the predicate {}", spelled(own))).with_suggestions(&near))
    }

    /// Why a sign cannot say a predication, if it has the predicate. The lower the number, the more telling the reason.
    fn why_unfit(&mut self, sign: Sign, at: usize) -> Option<(u8, String)> {
        let index = &self.grammar.generation;
        let (root, path) = match sign {
            Sign::Entry(entry) => (self.workspace.build_entry(entry)?, &index.entry_relations),
            Sign::Rule(rule) => (
                self.workspace.new_instance(self.grammar.rule(rule).instance.structure),
                index.rule_relations.as_ref()?,
            ),
        };
        let mut relations: Vec<(Node, Set)> = Vec::new();
        for relation in items_at(&mut self.workspace.heap, root, path) {
            let [as_it_is, narrowed] = self.fitting(self.predicate_of(relation));
            relations.push((relation, as_it_is | narrowed));
        }
        let own = relations.iter().find(|relation| relation.1 >> at & 1 == 1)?.0;
        if matches!(sign, Sign::Entry(entry) if index.ignored_entries.contains(&entry)) {
            return Some((1, "the configuration keeps it out of generation".to_owned()));
        } else if let Some(&(other, _)) = relations.iter().find(|relation| relation.1 == 0) {
            return Some((
                3,
                format!(
                    "also `{}`, which this meaning lacks",
                    self.names.predicate(self.predicate_of(other))
                ),
            ));
        }
        let clashes = self.workspace.heap.unify_forgiving(own, self.goal.relations[at]).ok()?;
        let Some(&nodes) = clashes.first() else {
            return Some((2, "its other predications are linked to it in another way".to_owned()));
        };
        let path = path_to(&self.workspace.heap, own, &[nodes.0, nodes.1]).unwrap_or_default();
        if path.last().is_some() && path.last() == self.names.semantics.skolem_feature.as_ref() {
            let role = self.grammar.types.features.get(path[0]);
            return Some((2, format!("its {role} is the same variable as another of its arguments")));
        }
        Some((0, format!("its {}", clash(self.workspace, nodes, &path))))
    }
}
