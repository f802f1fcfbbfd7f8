//! Short names for the nodes of a tree, such as `NP`, from the grammar's label instances.

use cil_parsing::{Budget, Exceeded};
use cil_terms::typed::{Node, TypeSystem};

use crate::grammar::Sign;
use crate::parse::{Analyses, Found, Replay, Workspace};
use crate::types::push_quoted;

/// The name of the first label whose values all unify with a sign's, or else the name of its rule or entry. A label has
/// a type of its own, so that is not compared.
pub fn label(workspace: &mut Workspace, sign: Sign, node: Node) -> String {
    let Workspace { grammar, heap, .. } = workspace;
    let fits = |label: &&(String, u32)| {
        heap.trial(|heap| {
            let label = heap.place(grammar.types.structure(label.1));
            let features = grammar.types.features(grammar.types.layout(heap.sort(label)));
            features.iter().filter(|&feature| grammar.labels.path.first() != Some(feature)).all(|&feature| {
                let values = heap.field(label, feature).zip(heap.field(node, feature));
                values.is_none_or(|(wanted, value)| heap.unify(wanted, value))
            })
        })
    };
    grammar.labels.labels.iter().find(fits).map_or(grammar.name(sign), |label| &label.0).to_owned()
}

/// A reading as `("S" ("NP" ("Kim")) ("VP" ("sleeps")))`.
pub fn labelled_tree(
    workspace: &mut Workspace,
    analyses: &Analyses,
    found: Found,
    budget: &mut Budget,
) -> Result<String, Exceeded> {
    workspace.trial(|workspace| {
        let replay = Replay::whole(workspace, analyses, found, budget)?;
        let (mut out, mut open) = (String::new(), 0);
        for (id, depth) in analyses.top_down(found.analysis) {
            budget.work(100)?;
            out.extend(std::iter::repeat_n(')', open - depth).chain((depth > 0).then_some(' ')).chain(['(']));
            push_quoted(&mut out, &label(workspace, analyses[id].sign, replay.result(id)));
            if analyses.daughters(id).is_empty() {
                out.push_str(" (");
                push_quoted(&mut out, &analyses.form(id));
                out.push(')');
            }
            open = depth + 1;
        }
        Ok(out + &")".repeat(open))
    })
}
