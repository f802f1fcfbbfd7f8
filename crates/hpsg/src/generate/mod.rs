//! The generator, which finds the sentences that have a given MRS (Carroll and Oepen 2005). These are its steps:
//!
//! | module | does |
//! |---|---|
//! | `goal` | puts the meaning on the heap, with a constant for each variable |
//! | `lookup` | finds the entries and rules that can say each part of it |
//! | `triggers` | adds the words that have no meaning of their own |
//! | `chart` | builds a packed forest of the phrases that cover parts of the meaning |
//! | `surface` | spells a derivation |
//! | `why` | tells why there is no sentence |
//!
//! The parser's unpacker takes derivations out of the forest, the best first. It builds them of the entries and rules as
//! the grammar has them, without the goal. So a derivation has the very MRS that its sentence is parsed to, and that is
//! compared with the given one.

mod chart;
mod goal;
mod lookup;
mod surface;
mod triggers;
mod why;

use std::sync::Arc;

use cil_parsing::{Budget, Exceeded};
use cil_syntax::Diagnostic;
use cil_terms::Sort;
use cil_terms::typed::{Copying, Node};

use self::chart::{Chart, Filler, Production};
use self::goal::{Goal, Set, reach};
use self::lookup::{Candidate, Lookup};
use self::surface::Speller;
use crate::grammar::{Compiled, RootId, Sign};
use crate::mrs::{Given, Vocabulary};
use crate::parse::{Analyses, AnalysisId, EdgeId, Found, QuickCheck, Unpacker, Workspace, has_whole_idioms};
use crate::types::{LIST, daughters};
use crate::words::{EntryId, RuleId};

/// How widely to search.
#[derive(Clone, Copy, Default)]
pub struct Search<'a> {
    /// Entries without meaning that take part although no trigger rule calls for them.
    pub empty_entries: &'a [EntryId],
    /// Whether the chart is built without the properties of the variables, in order to find near misses.
    pub ignores_properties: bool,
    /// Whether the search ends, without sentences, as soon as some rule can apply again and again.
    pub gives_up_if_endless: bool,
}

/// A derivation with its words.
pub struct Sentence {
    pub found: Found,
    pub score: f64,
    pub words: Vec<String>,
    /// How its meaning differs from the given one, if it does.
    pub shortfall: Option<String>,
}

/// One thread's generator. From one meaning to the next it keeps its memory and its quick check, but no results.
pub struct Generator {
    pub workspace: Workspace,
    pub analyses: Analyses,
    pub chart: Chart,
    quick: QuickCheck,
    unpacker: Unpacker,
    speller: Speller,
    /// For each rule, the predicates that it adds.
    added: Vec<Vec<Sort>>,
    /// The last goal, or why the grammar has no structure for it.
    goal: Result<Goal, Diagnostic>,
    /// Its predications that no entry and no rule can say.
    uncovered: Set,
}

impl Generator {
    /// Fails if the grammar has no MRS.
    pub fn new(grammar: Arc<Compiled>) -> Result<Generator, Diagnostic> {
        let (types, index) = (&*grammar.types, &grammar.generation);
        let semantics = grammar.semantics.as_ref().ok_or_else(|| {
            Diagnostic::error("the grammar has no MRS, so it has no meanings to generate from").with_help(
                "its signs need RELS at `semantics-path`, and its variables the type `semarg-type`",
            )
        })?;
        let added = grammar.rules.iter().zip(0..).map(|(rule, id)| {
            let path = index.rule_relations.as_ref().filter(|_| !index.ignored_rules.contains(&id));
            let list =
                path.and_then(|path| types.structure(rule.instance.structure).root().path(path, types));
            let relations =
                list.into_iter().flat_map(|list| types.items(list.field(LIST, types).unwrap_or(list)));
            relations.map(|relation| semantics.predicate_of(relation, types)).collect()
        });
        Ok(Generator {
            added: added.collect(),
            quick: QuickCheck::default(),
            analyses: Analyses::default(),
            chart: Chart::default(),
            unpacker: Unpacker::default(),
            speller: Speller::default(),
            goal: Ok(Goal::default()),
            uncovered: 0,
            workspace: Workspace::new(grammar),
        })
    }

    /// Drops the forest of the last meaning.
    pub fn forget(&mut self) {
        self.chart.clear();
        (self.analyses, self.unpacker, self.speller, self.uncovered) = Default::default();
    }

    /// Builds the forest of a meaning. [`next`](Self::next) then gives its sentences.
    pub fn begin(&mut self, given: &Given, search: Search, budget: &mut Budget) -> Result<(), Exceeded> {
        let grammar = &*self.workspace.grammar.clone();
        self.workspace.begin_sentence(budget);
        self.quick.learn();
        self.forget();
        let Some(names) = Vocabulary::of(grammar.semantics.as_ref(), &grammar.types) else { return Ok(()) };
        budget.allocate(256 * given.variables.len())?;
        self.goal = Goal::new(given, !search.ignores_properties, names, &mut self.workspace);
        let Ok(goal) = &self.goal else { return Ok(()) };

        let mut lookup = Lookup::new(grammar, (given, goal), names, &mut self.workspace, budget);
        let productions = productions(&mut lookup, &self.added)?;
        let is_named =
            |it: &&Production| self.added[it.rule as usize].iter().all(|&sort| !names.is_blank(sort));
        let mut entries =
            lookup.entries(productions.iter().filter(is_named).fold(0, |set, it| set | it.covers))?;
        let uses = entries.iter().flat_map(|entry| &entry.uses).map(|one| one.0);
        self.uncovered =
            uses.chain(productions.iter().map(|it| it.covers)).fold(goal.all(), |set, it| set & !it);
        if self.uncovered != 0 {
            return Ok(());
        }
        entries.extend(lookup.empty_entries(search.empty_entries)?);

        budget.allocate(entries.iter().map(|entry| 16 * entry.whole.words().len()).sum())?;
        let analyses = analyses_of(&entries, &mut self.analyses, &mut self.workspace);
        let tools = (&mut self.workspace, &mut self.quick);
        let mut filler = Filler::new(&mut self.chart, (grammar, goal, &productions), tools, budget);
        for (Candidate { entry, uses, .. }, analysis) in entries.iter().zip(analyses) {
            uses.iter()
                .try_for_each(|(covers, structure)| filler.add_word(*entry, analysis, *covers, structure))?;
        }
        filler.fill(search.gives_up_if_endless)?;
        if search.gives_up_if_endless && !self.chart.endless.is_empty() {
            return Ok(());
        }
        let tops = self.tops(budget)?;
        self.unpacker = Unpacker::new(&tops, &self.chart.forest, &self.workspace, &self.analyses, budget)?;
        self.workspace.check_overflow(budget)
    }

    /// The hosts that cover the whole goal, have its hook, and may be a sentence.
    fn tops(&mut self, budget: &mut Budget) -> Result<Vec<EdgeId>, Exceeded> {
        let (Ok(goal), mut tops) = (&self.goal, Vec::new()) else { return Ok(Vec::new()) };
        for &host in self.chart.hosts(goal.all()) {
            budget.work(80)?;
            let node = self.chart.node(host);
            let has_hook = self.workspace.heap.trial(|heap| {
                goal.hook.iter().all(|(path, variable)| {
                    reach(heap, node, path).is_none_or(|own| heap.unify(own, *variable))
                })
            });
            tops.extend((has_hook && root_of(&mut self.workspace, node).is_some()).then_some(host));
        }
        Ok(tops)
    }

    /// The best sentence that has not been given yet.
    pub fn next(&mut self, given: &Given, budget: &mut Budget) -> Result<Option<Sentence>, Exceeded> {
        self.next_where(given, false, budget)
    }

    /// The same, or if `allows_misses` is set, the next derivation whatever its meaning.
    pub fn next_where(
        &mut self,
        given: &Given,
        allows_misses: bool,
        budget: &mut Budget,
    ) -> Result<Option<Sentence>, Exceeded> {
        let Generator { workspace, analyses, .. } = self;
        let grammar = &*workspace.grammar.clone();
        let Some(names) = Vocabulary::of(grammar.semantics.as_ref(), &grammar.types) else { return Ok(None) };
        while let Some((analysis, score)) =
            self.unpacker.next(&self.chart.forest, workspace, analyses, budget)?
        {
            budget.work(400)?;
            let Some(root) = root_of(workspace, analyses[analysis].node) else { continue };
            let shortfall =
                given.shortfall(&workspace.meaning(grammar, analyses[analysis].node), names, budget)?;
            if (allows_misses || shortfall.is_none())
                && has_whole_idioms(analyses[analysis].node, workspace, budget)?
                && let Some(words) = self.speller.spell(analysis, analyses, workspace, budget)?
            {
                return Ok(Some(Sentence { found: Found { analysis, root }, score, words, shortfall }));
            }
        }
        workspace.check_overflow(budget).map(|()| None)
    }

    /// A sentence's derivation on its own, with its words as tokens.
    pub fn derivation(&self, sentence: &Sentence) -> (Analyses, Found) {
        let (analyses, analysis) =
            self.speller.with_tokens(sentence.found.analysis, &self.analyses, &self.workspace);
        (analyses, Found { analysis, ..sentence.found })
    }

    /// What the last search has left out.
    pub fn notes(&self) -> Vec<Diagnostic> {
        let note = |&rule: &RuleId| {
            let name = self.workspace.grammar.name(Sign::Rule(rule));
            Diagnostic::note(format!(
                "the rule `{name}` can apply again and again without adding to the meaning; sentences that repeat it are left out"
            ))
        };
        self.chart.endless.iter().map(note).collect()
    }
}

/// The rules as they can be used for a goal.
fn productions(lookup: &mut Lookup, added: &[Vec<Sort>]) -> Result<Vec<Production>, Exceeded> {
    let (mut all, ignored) = (Vec::new(), &lookup.grammar.generation.ignored_rules);
    for (predicates, rule) in added.iter().zip(0..).filter(|rule| !ignored.contains(&rule.1)) {
        let roots = if predicates.is_empty() {
            let instance = lookup.workspace.rule(rule);
            vec![(0, lookup.workspace.node(instance))]
        } else {
            let uses = lookup.rule(rule, predicates)?;
            uses.iter().map(|(covers, structure)| (*covers, lookup.workspace.heap.place(structure))).collect()
        };
        let heap = &mut lookup.workspace.heap;
        all.extend(roots.into_iter().map(|(covers, root)| Production {
            rule,
            covers,
            root,
            daughters: daughters(heap, root),
        }));
    }
    Ok(all)
}

/// The analysis of each entry, which holds it as the lexicon has it. Nothing shares its nodes, so all uses have the one.
fn analyses_of(entries: &[Candidate], analyses: &mut Analyses, workspace: &mut Workspace) -> Vec<AnalysisId> {
    let add =
        |it: &Candidate| analyses.add(Sign::Entry(it.entry), 0..0, workspace.heap.place(&it.whole), &[]);
    entries.iter().map(add).collect()
}

fn root_of(workspace: &mut Workspace, node: Node) -> Option<Option<RootId>> {
    let grammar = workspace.grammar.clone();
    workspace.root_among(&grammar.generation.roots, node)
}

impl Compiled {
    /// How an entry is copied for the generator's chart.
    fn generated_entry(&self) -> Copying<'_> {
        Copying { restricted: &self.generation.restrictor, ..Copying::default() }
    }

    /// How the result of a rule is.
    fn generated_result(&self) -> Copying<'_> {
        Copying { restricted: &self.generation.restrictor, ..self.restricted_result() }
    }
}
