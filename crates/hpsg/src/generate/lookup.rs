//! Finds the entries and the rules that can say each part of a meaning, and unifies that part into them.
//!
//! A sign with several predications, such as the rule that builds a compound, gives one result for each way in which
//! they can be paired with the goal's.

use cil_parsing::{Budget, Exceeded};
use cil_terms::Sort;
use cil_terms::typed::{Copying, Feature, Node, Stored};
use rustc_hash::FxHashMap;

use super::goal::{Goal, Set, constrain, members};
use crate::grammar::Compiled;
use crate::mrs::{Given, SemanticIndex, Vocabulary};
use crate::parse::Workspace;
use crate::types::{FIRST, Heap, LIST, list_items};
use crate::words::{EntryId, RuleId};

/// An entry that may take part in the sentence.
pub struct Candidate {
    pub entry: EntryId,
    /// Its structure as the lexicon has it.
    pub whole: Stored,
    /// For each way to use it: the predications that it covers, and its structure for the chart.
    pub uses: Vec<(Set, Stored)>,
}

pub struct Lookup<'a> {
    pub grammar: &'a Compiled,
    pub given: &'a Given,
    pub goal: &'a Goal,
    pub names: Vocabulary<'a>,
    pub workspace: &'a mut Workspace,
    pub budget: &'a mut Budget,
    /// For each predication, the types and strings that its predicate may be.
    sorts: Vec<Vec<Sort>>,
    /// For a sign's predicate, the predications that it can stand for as it is, and those that are more specific.
    fitting: FxHashMap<Sort, [Set; 2]>,
}

/// The items of the list at a path, or of the LIST of what wraps one.
pub fn items_at(heap: &mut Heap, root: Node, path: &[Feature]) -> Vec<Node> {
    let list = heap.path(root, path).map(|list| heap.field(list, LIST).unwrap_or(list));
    list_items(heap, list)
}

impl<'a> Lookup<'a> {
    pub fn new(
        grammar: &'a Compiled,
        (given, goal): (&'a Given, &'a Goal),
        names: Vocabulary<'a>,
        workspace: &'a mut Workspace,
        budget: &'a mut Budget,
    ) -> Self {
        let sorts = given.predications.iter().map(|it| names.sorts(&it.predicate).collect()).collect();
        Lookup { grammar, given, goal, names, workspace, budget, sorts, fitting: FxHashMap::default() }
    }

    /// The entries that the index has for a predication: by its constant, by its predicate, and by those that are more
    /// specific or more general. Those that name no predicate at all come only if `any_predicate` is set.
    pub fn filed_under(&self, at: usize, any_predicate: bool) -> Vec<EntryId> {
        let (index, given) = (&self.grammar.generation, &self.given.predications[at]);
        let is_above = |&high: &Sort| {
            self.sorts[at].iter().any(|&own| own != high && self.grammar.types.is_below(own, high))
                && (any_predicate || !self.names.is_blank(high))
        };
        let above = index.typed_predicates.iter().map(|&number| Sort::from_number(number)).filter(is_above);
        let mut predicates = self.names.predicates_below(&given.predicate, &index.typed_predicates);
        predicates.extend(above.map(|sort| self.names.predicate(sort)).chain([given.predicate.clone()]));
        let keys = predicates.iter().map(|predicate| SemanticIndex::predicate_key(predicate));
        keys.chain(given.constant().map(SemanticIndex::constant_key))
            .flat_map(|key| index.find(key))
            .copied()
            .collect()
    }

    /// The entries with a meaning. Those that stand for any name, or for any predicate, serve only where no other does.
    pub fn entries(&mut self, by_rules: Set) -> Result<Vec<Candidate>, Exceeded> {
        let (index, all, mut found) = (&self.grammar.generation, self.goal.all(), Vec::new());
        let covered =
            |found: &[Candidate]| found.iter().flat_map(|it| &it.uses).fold(0, |set, one| set | one.0);
        let mut tried = index.ignored_entries.iter().copied().collect::<rustc_hash::FxHashSet<_>>();
        for at in members(all) {
            for entry in self.filed_under(at, false).into_iter().filter(|&entry| tried.insert(entry)) {
                found.extend(self.candidate(entry, None)?);
            }
        }
        for at in members(all) {
            let Some(constant) = self.given.predications[at].constant() else { continue };
            let own = index.find(SemanticIndex::constant_key(constant));
            if !found
                .iter()
                .any(|it| own.contains(&it.entry) && covered(std::slice::from_ref(it)) >> at & 1 == 1)
            {
                for &entry in &index.generic_entries {
                    let generic = self.candidate(entry, Some(constant))?;
                    found.extend(generic.map(|mut generic| {
                        generic.uses.retain(|one| one.0 >> at & 1 == 1);
                        generic
                    }));
                }
            }
        }
        for at in members(all & !covered(&found) & !by_rules) {
            for entry in self.filed_under(at, true).into_iter().filter(|&entry| tried.insert(entry)) {
                found.extend(self.candidate(entry, None)?);
            }
        }
        Ok(found)
    }

    /// An entry with its uses, if it has any. A generic one is given a name as its spelling and its constant.
    fn candidate(&mut self, entry: EntryId, name: Option<&str>) -> Result<Option<Candidate>, Exceeded> {
        let (index, mark) = (&self.grammar.generation, self.workspace.heap.mark());
        let mut build = || {
            self.budget.work(500)?;
            let Some(root) = self.workspace.build_entry(entry) else { return Ok(None) };
            let relations = items_at(&mut self.workspace.heap, root, &index.entry_relations);
            name.into_iter().for_each(|name| self.give_name(root, &relations, name));
            let mut uses = self.uses(root, &relations, self.grammar.generated_entry())?;
            if relations.first().is_some_and(|&first| self.has_open_constant(first)) {
                uses.retain(|one| members(one.0).any(|at| self.is_without_constant(relations[0], at)));
            }
            let whole = if uses.is_empty() { None } else { self.workspace.heap.stored(root) };
            Ok(whole.map(|whole| Candidate { entry, whole, uses }))
        };
        let candidate = build();
        self.workspace.heap.undo(mark);
        candidate
    }

    /// Whether a predication takes a constant and names none, as in an entry that gets it from its token.
    fn has_open_constant(&self, relation: Node) -> bool {
        let (types, relation) = (&*self.grammar.types, self.workspace.heap.cursor(relation));
        let constant = types.features.find("CARG").and_then(|role| relation.field(role, types));
        constant.is_some_and(|constant| !types.is_string(constant.sort()))
    }

    /// Whether one of the goal's predications has no constant, and the predicate of one of a sign's.
    fn is_without_constant(&mut self, relation: Node, at: usize) -> bool {
        let [as_it_is, narrowed] = self.fitting(self.predicate_of(relation));
        let constant = self.given.predications[at].constant();
        let is_open = |text| self.grammar.types.sort_named(text).is_some_and(|it| self.names.is_blank(it));
        (as_it_is | narrowed) >> at & 1 == 1 && constant.is_none_or(is_open)
    }

    fn give_name(&mut self, root: Node, relations: &[Node], name: &str) {
        let Workspace { heap, strings, .. } = self.workspace;
        let Some(name) = strings.sort(&self.grammar.types, name) else { return };
        let spelling = heap.path(root, &self.grammar.generation.spelling);
        let first = spelling.map(|list| heap.field(list, LIST).unwrap_or(list));
        let first = first.map(|list| heap.field(list, FIRST).unwrap_or(list));
        let role = self.grammar.types.features.find("CARG");
        let constant = relations.iter().find_map(|&relation| heap.field(relation, role?));
        for old in [first, constant].into_iter().flatten() {
            let new = heap.leaf(name);
            heap.replace(old, new);
        }
    }

    /// The ways to use a rule that adds predications with these predicates.
    pub fn rule(&mut self, rule: RuleId, predicates: &[Sort]) -> Result<Vec<(Set, Stored)>, Exceeded> {
        let is_possible = predicates.iter().all(|&predicate| self.fitting(predicate) != [0, 0]);
        let Some(path) = self.grammar.generation.rule_relations.as_ref().filter(|_| is_possible) else {
            return Ok(Vec::new());
        };
        let instance = self.workspace.rule(rule);
        let (root, mark) = (self.workspace.node(instance), self.workspace.heap.mark());
        let relations = items_at(&mut self.workspace.heap, root, path);
        let how = Copying { restricted: &self.grammar.generation.restrictor, ..Copying::default() };
        let uses = self.uses(root, &relations, how);
        self.workspace.heap.undo(mark);
        uses
    }

    pub fn fitting(&mut self, predicate: Sort) -> [Set; 2] {
        *self.fitting.entry(predicate).or_insert_with(|| {
            let (name, mut sets) = (self.names.predicate(predicate), [0; 2]);
            for (at, given) in self.given.predications.iter().enumerate() {
                if self.names.predicate_subsumes(&given.predicate, &name) {
                    sets[0] |= 1 << at;
                } else if self.sorts[at].iter().any(|&own| self.grammar.types.is_below(own, predicate)) {
                    sets[1] |= 1 << at;
                }
            }
            sets
        })
    }

    /// The predicate of one of a sign's predications. Where there is no PRED, it is the type of the whole.
    pub fn predicate_of(&self, relation: Node) -> Sort {
        self.names.semantics.predicate_of(self.workspace.heap.cursor(relation), &self.grammar.types)
    }

    /// Unifies one of the goal's predications into one of a sign's.
    fn pair(&mut self, relation: Node, at: usize) -> bool {
        let predicate = self.predicate_of(relation);
        let is_vague = self.fitting(predicate)[1] >> at & 1 == 1;
        let specific =
            self.sorts[at].iter().find(|&&own| is_vague && self.grammar.types.is_below(own, predicate));
        let (heap, path) = (&mut self.workspace.heap, self.names.semantics.relation_features[0]);
        specific.is_none_or(|&sort| constrain(heap, relation, path.as_slice(), sort))
            && heap.unify(relation, self.goal.relations[at])
    }

    /// A copy of a sign for each way to pair all its predications with the goal's.
    fn uses(&mut self, root: Node, relations: &[Node], how: Copying) -> Result<Vec<(Set, Stored)>, Exceeded> {
        let mut options = Vec::new();
        for &relation in relations {
            let [as_it_is, narrowed] = self.fitting(self.predicate_of(relation));
            options.push((relation, as_it_is | narrowed));
        }
        options.sort_by_key(|option| option.1.count_ones());
        let mut uses = Vec::new();
        self.pair_all(root, &options, 0, &how, &mut uses).map(|()| uses)
    }

    /// Each call takes another of the goal's predications, so this goes no deeper than there are.
    fn pair_all(
        &mut self,
        root: Node,
        options: &[(Node, Set)],
        covers: Set,
        how: &Copying,
        uses: &mut Vec<(Set, Stored)>,
    ) -> Result<(), Exceeded> {
        let Some((&(relation, fitting), others)) = options.split_first() else {
            let mut copy = Stored::default();
            if self.workspace.heap.copy(root, how, &mut copy) {
                self.budget.allocate(16 * copy.words().len())?;
                uses.push((covers, copy));
            }
            return Ok(());
        };
        for at in members(fitting & !covers) {
            self.budget.work(40)?;
            let mark = self.workspace.heap.mark();
            let done = if self.pair(relation, at) {
                self.pair_all(root, others, covers | 1 << at, how, uses)
            } else {
                Ok(())
            };
            self.workspace.heap.undo(mark);
            done?;
        }
        Ok(())
    }
}
