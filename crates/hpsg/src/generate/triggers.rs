//! Chooses the words without meaning that may take part, such as `does` or the `to` of an infinitive.
//!
//! No predication leads to them, so a grammar has *trigger rules*. This one calls for an entry when an event is asked
//! about:
//!
//! ```text
//! question := generator_rule & [ CONTEXT.RELS <! [ ARG0.SF ques ] !>, FLAGS.TRIGGER "does" ].
//! ```
//!
//! Each predication of CONTEXT must unify with one of the goal's, and those of FILTER must not all do so as well.
//! What FLAGS.TRIGGER-CONSTRAINT then holds is unified into the entry.

use std::collections::BTreeMap;

use cil_parsing::Exceeded;
use cil_terms::Sort;
use cil_terms::typed::{Node, Stored};
use rustc_hash::FxHashMap;

use super::goal::{Set, members, reach};
use super::lookup::{Candidate, Lookup};
use crate::grammar::Compiled;
use crate::mrs::{Argument, PredicateTest, Trigger, Vocabulary, Wanted};
use crate::words::EntryId;

struct Matcher<'a, 'b> {
    lookup: &'a mut Lookup<'b>,
    /// The predications that pass each test.
    passing: FxHashMap<PredicateTest, Set>,
    /// For each entry that is called for, the constraints of the calls. One call without any makes it `None`.
    calls: BTreeMap<EntryId, Option<Vec<Stored>>>,
}

/// A predication of a rule that is on the heap, with those of the goal that it may unify with.
type Step = (Node, Set);

impl Compiled {
    /// The entries that some trigger rule may call for. A rule that asks for `non_existing_rel` does not count: the
    /// Grammar Matrix writes such a placeholder for each word whose rule it leaves to the grammar's author.
    pub(crate) fn triggered_entries(&self) -> Vec<EntryId> {
        let Some(names) = Vocabulary::of(self.semantics.as_ref(), &self.types) else { return Vec::new() };
        let is_placeholder = |wanted: &Wanted| match wanted.predicate {
            PredicateTest::Sort(number) => names.predicate(Sort::from_number(number)) == "non_existing",
            _ => false,
        };
        let real = self.generation.triggers.iter().filter(|rule| !rule.wanted.iter().any(is_placeholder));
        real.map(|rule| rule.entry).collect()
    }
}

impl Lookup<'_> {
    /// The entries that the trigger rules call for, and these others.
    pub fn empty_entries(&mut self, others: &[EntryId]) -> Result<Vec<Candidate>, Exceeded> {
        let (grammar, calls) = (self.grammar, others.iter().map(|&entry| (entry, None)).collect());
        let mut matcher = Matcher { lookup: self, passing: FxHashMap::default(), calls };
        grammar.generation.triggers.iter().try_for_each(|trigger| matcher.try_rule(trigger))?;
        let mut found = Vec::new();
        for (entry, constraints) in matcher.calls {
            let candidate = self.workspace.trial(|workspace| {
                let (root, heap) = (workspace.build_entry(entry)?, &mut workspace.heap);
                let mut copy = |constraint: Option<&Stored>| {
                    heap.trial(|heap| {
                        let (constraint, mut copy) = (constraint.map(|it| heap.place(it)), Stored::default());
                        let fits = constraint.is_none_or(|constraint| heap.unify(root, constraint));
                        (fits && heap.copy(root, &grammar.generated_entry(), &mut copy)).then_some((0, copy))
                    })
                };
                let uses = match &constraints {
                    Some(all) => all.iter().filter_map(|constraint| copy(Some(constraint))).collect(),
                    None => Vec::from_iter(copy(None)),
                };
                Some(Candidate { entry, whole: heap.stored(root)?, uses })
            });
            self.budget
                .allocate(candidate.iter().flat_map(|it| &it.uses).map(|it| 16 * it.1.words().len()).sum())?;
            found.extend(candidate);
        }
        Ok(found)
    }
}

impl Matcher<'_, '_> {
    fn is_settled(&self, entry: EntryId) -> bool {
        matches!(self.calls.get(&entry), Some(None))
    }

    /// The goal's predications that have the predicate and the roles of one of a rule's.
    fn options(&mut self, wanted: &Wanted) -> Set {
        let Lookup { grammar, given, goal, names, .. } = *self.lookup;
        let those = |set, holds: &dyn Fn(usize) -> bool| {
            members(set).filter(|&at| holds(at)).fold(0, |set, at| set | 1 << at)
        };
        let passing = *self.passing.entry(wanted.predicate).or_insert_with(|| match wanted.predicate {
            PredicateTest::Any => goal.all(),
            PredicateTest::Sort(number) => {
                let own = names.predicate(Sort::from_number(number));
                those(goal.all(), &|at| names.predicates_meet(&own, &given.predications[at].predicate))
            }
            PredicateTest::Pattern(number) => those(goal.all(), &|at| {
                let (pattern, plain) =
                    (&grammar.generation.patterns[number], &given.predications[at].predicate);
                let matches = |text: &str| pattern.is_match(text).unwrap_or(false);
                matches(plain) || !names.semantics.has_plain_predicates && matches(&format!("{plain}_rel"))
            }),
        });
        those(passing, &|at| {
            wanted.roles.iter().all(|(role, kind, is_exact)| {
                let Some(&Argument::Variable(id)) =
                    given.predications[at].argument(grammar.types.features.get(*role))
                else {
                    return false;
                };
                let own = &given.variables[id].kind;
                own == kind || !is_exact && names.kind_subsumes(kind, own)
            })
        })
    }

    fn try_rule(&mut self, trigger: &Trigger) -> Result<(), Exceeded> {
        self.lookup.budget.work(4)?;
        if self.is_settled(trigger.entry) || trigger.wanted.iter().any(|wanted| self.options(wanted) == 0) {
            return Ok(());
        }
        let mark = self.lookup.workspace.heap.mark();
        let root = self.lookup.workspace.new_instance(trigger.structure);
        let [wanted, unwanted] = [&trigger.wanted, &trigger.unwanted].map(|all| {
            let step =
                |one: &Wanted| Some((self.lookup.workspace.heap.path(root, &one.path)?, self.options(one)));
            all.iter().filter_map(step).collect::<Vec<Step>>()
        });
        let mut call = |this: &mut Self, taken: Set| {
            if unwanted.is_empty() || !this.search(&unwanted, taken, &mut |_, _| Ok(true))? {
                this.call(trigger.entry, root)?;
            }
            Ok(this.is_settled(trigger.entry))
        };
        let done = if self.unify_hook(root) { self.search(&wanted, 0, &mut call).map(drop) } else { Ok(()) };
        self.lookup.workspace.heap.undo(mark);
        done
    }

    fn unify_hook(&mut self, root: Node) -> bool {
        let Lookup { grammar, goal, names, .. } = *self.lookup;
        let (heap, context) = (&mut self.lookup.workspace.heap, grammar.types.features.find("CONTEXT"));
        let Some(context) = context.and_then(|feature| heap.field(root, feature)) else { return true };
        goal.hook.iter().all(|(path, variable)| {
            reach(heap, context, &path[names.semantics.path.len()..])
                .is_none_or(|own| heap.unify(own, *variable))
        })
    }

    /// Calls `found` for each way to unify the steps with predications that are not taken, until that says to stop.
    /// Each level takes another of the goal's predications, so this goes no deeper than there are.
    fn search(
        &mut self,
        steps: &[Step],
        taken: Set,
        found: &mut dyn FnMut(&mut Self, Set) -> Result<bool, Exceeded>,
    ) -> Result<bool, Exceeded> {
        let Some((&(relation, options), others)) = steps.split_first() else { return found(self, taken) };
        for at in members(options & !taken) {
            self.lookup.budget.work(40)?;
            let mark = self.lookup.workspace.heap.mark();
            let is_unified = self.lookup.workspace.heap.unify(relation, self.lookup.goal.relations[at]);
            let stops = if is_unified { self.search(others, taken | 1 << at, found) } else { Ok(false) };
            self.lookup.workspace.heap.undo(mark);
            if stops? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn call(&mut self, entry: EntryId, rule: Node) -> Result<(), Exceeded> {
        let (heap, path) = (
            &mut self.lookup.workspace.heap,
            self.lookup.grammar.types.path_named("FLAGS.TRIGGER-CONSTRAINT"),
        );
        let constraint =
            path.and_then(|path| heap.path(rule, &path)).filter(|&node| !heap.cursor(node).is_leaf());
        let calls = self.calls.entry(entry).or_insert(Some(Vec::new()));
        match (calls.as_mut(), constraint.and_then(|node| heap.stored(node))) {
            (Some(known), Some(constraint)) if !known.contains(&constraint) => {
                self.lookup.budget.allocate(8 * constraint.words().len() + 64 * known.len())?;
                known.push(constraint);
            }
            (_, Some(_)) => {}
            (_, None) => *calls = None,
        }
        Ok(())
    }
}
