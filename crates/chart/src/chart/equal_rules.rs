//! Merges the derivations of rules that have become equal.
//!
//! NLTK knows an edge by its rule with the variables filled in. So `NP[NUM=?n] -> N[NUM=?n]` and
//! `NP[NUM=pl] -> N[NUM=pl]` give "dogs" one parse, where two rules that differ otherwise give two.

use cil_parsing::packed::{Derivation, NodeId, Role};
use cil_parsing::{Budget, Exceeded};
use cil_terms::Template;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Chart, StructureId};
use crate::compile::Compiled;
use crate::features::CANONICAL;
use crate::form::RuleId;

impl Chart {
    /// Leaves one of each set of derivations below the roots that differ only in how their rules are written.
    pub fn merge_equal_rules(
        &mut self,
        grammar: &Compiled,
        roots: &[NodeId],
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let mut maybe_equal = std::mem::take(&mut self.maybe_equal);
        maybe_equal.sort_unstable();
        maybe_equal.dedup();
        maybe_equal.retain(|&node| !roots.is_empty() && !self.relatives(grammar, node).is_empty());
        if !maybe_equal.is_empty() {
            let reachable = self.packed.reachable(roots);
            let used = self.table.all().filter(|(_, found)| reachable[found.node.index()]);
            let structures = used.map(|(_, found)| (found.node, found.structure)).collect();
            for &node in maybe_equal.iter().filter(|node| reachable[node.index()]) {
                self.merge_at(grammar, node, &structures, budget)?;
            }
        }
        Ok(())
    }

    /// The derivations of a node whose rule is of one family with that of another.
    fn relatives(&self, grammar: &Compiled, node: NodeId) -> Vec<Derivation> {
        let with_family =
            |derivation: Derivation| Some((grammar.family(RuleId(derivation.tag))?, derivation));
        let mut members: Vec<_> = self.packed.derivations(node).filter_map(with_family).collect();
        members.sort_by_key(|(family, derivation)| (*family, derivation.tag));
        let families = members
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|family| family[0].1.tag != family[family.len() - 1].1.tag);
        families.flatten().map(|member| member.1).collect()
    }

    fn merge_at(
        &mut self,
        grammar: &Compiled,
        node: NodeId,
        structures: &FxHashMap<NodeId, StructureId>,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let relatives = self.relatives(grammar, node);
        let mut uses = Vec::new();
        for derivation in &relatives {
            self.unpack(derivation.left, budget, |daughters| uses.push((daughters, RuleId(derivation.tag))))?;
        }
        uses.sort();
        let mut kept = Vec::new();
        for rivals in uses.chunk_by(|a, b| a.0 == b.0) {
            let phrases =
                rivals[0].0.iter().filter(|&&daughter| self.packed.role(daughter) == Role::Constituent);
            let (daughters, mut seen): (Vec<StructureId>, _) =
                (phrases.map(|node| structures[node]).collect(), FxHashSet::default());
            budget.work(32 * rivals.len())?;
            kept.extend(rivals.iter().filter(|(_, rule)| {
                rivals.len() == 1
                    || self.filled_in(grammar, *rule, &daughters).is_none_or(|filled| seen.insert(filled))
            }));
        }
        if kept.len() < uses.len() {
            let others: Vec<_> =
                self.packed.derivations(node).filter(|other| !relatives.contains(other)).collect();
            self.packed.remove_derivations(node);
            others.into_iter().rev().for_each(|derivation| self.packed.add_derivation(node, derivation));
            for (daughters, rule) in kept {
                let left = daughters.iter().fold(None, |left, &daughter| {
                    let prefix = self.packed.add_node(Role::Partial);
                    self.packed.add_derivation(prefix, Derivation { tag: 0, left, right: Some(daughter) });
                    Some(prefix)
                });
                self.packed.add_derivation(node, Derivation { tag: rule.0, left, right: None });
            }
        }
        Ok(())
    }

    /// Gives each list of daughters that a prefix stands for.
    fn unpack(
        &self,
        prefix: Option<NodeId>,
        budget: &mut Budget,
        mut give: impl FnMut(Vec<NodeId>),
    ) -> Result<(), Exceeded> {
        let mut pending = vec![(prefix, Vec::new())];
        while let Some((prefix, later)) = pending.pop() {
            budget.edge()?;
            let Some(prefix) = prefix else {
                give(later);
                continue;
            };
            let shorter =
                |step: Derivation| (step.left, step.right.into_iter().chain(later.iter().copied()).collect());
            pending.extend(self.packed.derivations(prefix).map(shorter));
        }
        Ok(())
    }

    /// A rule with the values that these daughters give its variables, and none of their other features.
    fn filled_in(&mut self, grammar: &Compiled, rule: RuleId, daughters: &[StructureId]) -> Option<Template> {
        let (rules, rule, workspace) = (&grammar.rules, &grammar.rules[rule], &mut self.workspace);
        let mark = workspace.builder.store.mark();
        let filled = workspace.builder.instance(rules, rule).and_then(|instance| {
            for (&pattern, &structure) in instance.constituents[1..].iter().zip(daughters) {
                let found = workspace.instantiate(structure)?;
                workspace.builder.store.unify(pattern, found).then_some(())?;
            }
            let builder = &mut workspace.builder;
            let written = rule.constituents().map(|part| builder.optional(rules, part.features));
            let written = written.collect::<Option<Vec<_>>>()?;
            let (whole, jobs) = (builder.bundle(&written), builder.take_jobs());
            builder.run_jobs(jobs).ok()?;
            Some(builder.store.template(whole, CANONICAL))
        });
        workspace.builder.store.undo(mark);
        filled
    }
}
