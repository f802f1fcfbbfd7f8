//! Builds one derivation again without copying, so that each node shows all that the whole tree implies.
//!
//! A clash does not stop it. So it also serves for a derivation that is nearly a reading, and tells what is wrong.

use cil_parsing::{Budget, Exceeded};
use cil_terms::typed::Node;

use super::{Analyses, AnalysisId, Found, Workspace};
use crate::grammar::{RootId, Sign};
use crate::types::{Path, daughters, path_to};

/// A derivation on the heap.
#[derive(Default)]
pub struct Replay {
    /// Each after its daughters.
    pub nodes: Vec<ReplayNode>,
    pub clashes: Vec<Clash>,
    /// The structure of the root instance, once it has been unified with the top node.
    pub root: Option<(RootId, Node)>,
}

pub struct ReplayNode {
    pub analysis: AnalysisId,
    /// The rule or the entry.
    pub whole: Node,
    /// The same without its deleted daughters: what its mother sees.
    pub result: Node,
}

#[derive(Clone)]
pub struct Clash {
    pub nodes: (Node, Node),
    /// The analysis that was being built, unless a root was being tried.
    pub mother: Option<AnalysisId>,
    /// The one that did not fit, and the path in it.
    pub daughter: AnalysisId,
    pub path: Path,
}

impl Replay {
    /// Builds a derivation from the bottom up. `visit` is called as each node is finished. The caller undoes it all.
    pub fn new(
        workspace: &mut Workspace,
        analyses: &Analyses,
        top: AnalysisId,
        budget: &mut Budget,
        mut visit: impl FnMut(&mut Workspace, &Replay),
    ) -> Result<Replay, Exceeded> {
        workspace.strings.clone_from(&analyses.strings);
        let mut replay = Replay::default();
        let mut order: Vec<AnalysisId> = analyses.top_down(top).map(|node| node.0).collect();
        order.sort_by_key(|&id| (analyses[id].vertices.end, analyses[id].vertices.len(), id));
        for analysis in order {
            let size = workspace.heap.size();
            let whole = match analyses[analysis].sign {
                Sign::Entry(_) => analyses.build_entry(analysis, workspace),
                Sign::Rule(rule) => {
                    Some(workspace.new_instance(workspace.grammar.rule(rule).instance.structure))
                }
            };
            let whole = whole.ok_or(Exceeded::Memory(budget.limits().memory))?;
            let own = analyses.daughters(analysis);
            for (wanted, &daughter) in daughters(&mut workspace.heap, whole).into_iter().zip(own) {
                replay.attach(workspace, wanted, replay.position(daughter), Some(analysis));
            }
            let is_entry = matches!(analyses[analysis].sign, Sign::Entry(_));
            let result = if is_entry { whole } else { without_daughters(workspace, whole) };
            replay.nodes.push(ReplayNode { analysis, whole, result });
            budget.allocate(8 * (workspace.heap.size() - size))?;
            visit(workspace, &replay);
        }
        workspace.check_overflow(budget).map(|()| replay)
    }

    /// Builds a whole reading, with its root.
    pub fn whole(
        workspace: &mut Workspace,
        analyses: &Analyses,
        found: Found,
        budget: &mut Budget,
    ) -> Result<Replay, Exceeded> {
        let mut replay = Replay::new(workspace, analyses, found.analysis, budget, |_, _| {})?;
        found.root.into_iter().for_each(|root| replay.add_root(workspace, root));
        Ok(replay)
    }

    /// Where one of the derivation's analyses is among the nodes.
    pub fn position(&self, analysis: AnalysisId) -> usize {
        self.nodes.iter().rposition(|node| node.analysis == analysis).unwrap_or(0)
    }

    /// The structure of one of the derivation's analyses.
    pub fn result(&self, analysis: AnalysisId) -> Node {
        self.nodes[self.position(analysis)].result
    }

    /// Unifies a root with the top node.
    pub fn add_root(&mut self, workspace: &mut Workspace, root: RootId) {
        let wanted = workspace.new_instance(workspace.grammar.instances[root as usize].structure);
        self.root = Some((root, wanted));
        self.attach(workspace, wanted, self.nodes.len() - 1, None);
    }

    /// Unifies a node with what its mother wants of it.
    fn attach(&mut self, workspace: &mut Workspace, wanted: Node, node: usize, mother: Option<AnalysisId>) {
        let ReplayNode { analysis, result, .. } = self.nodes[node];
        for nodes in workspace.heap.unify_forgiving(wanted, result).unwrap_or_default() {
            let path = path_to(&workspace.heap, result, &[nodes.0, nodes.1]).unwrap_or_default();
            self.clashes.push(Clash { nodes, mother, daughter: analysis, path });
        }
    }
}

/// A new node that shares all of a rule's values but its deleted daughters.
fn without_daughters(workspace: &mut Workspace, whole: Node) -> Node {
    let Workspace { heap, grammar, .. } = workspace;
    let result = heap.blank(heap.sort(whole));
    let values: Vec<_> = heap.slots(whole).zip(heap.slots(result)).collect();
    for ((_, value), (_, slot)) in values.into_iter().filter(|(old, _)| !grammar.deleted.contains(&old.0)) {
        heap.replace(slot, value);
    }
    result
}
