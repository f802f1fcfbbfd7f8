//! The readings of a sentence, kept as derivations. The structures of one are built again when it is shown.

use std::sync::Arc;

use cil_parsing::backend::{Features, Reading, Readings};
use cil_parsing::{Budget, Exceeded};
use cil_render::{Graph, Id, Svg, Tree, TreeNode};
use cil_terms::typed::Node;
use dashu_int::UBig;

use super::TypedGrammar;
use crate::mrs::{Dmrs, Mrs};
use crate::parse::{Analyses, Found, Replay, Workspace};
use crate::show::{Derivation, Exporter, TypeNames, label};

/// The forms that a reading can be written in. The first two need no MRS.
pub const FORMS: &[&str] = &["derivation", "outline", "mrs", "mrs-json", "dmrs"];

pub struct AllReadings {
    grammar: Arc<TypedGrammar>,
    analyses: Analyses,
    found: Vec<Found>,
    count: UBig,
    upper_bound: Option<UBig>,
}

impl AllReadings {
    pub fn new(
        grammar: Arc<TypedGrammar>,
        analyses: Analyses,
        found: Vec<Found>,
        upper_bound: Option<UBig>,
    ) -> AllReadings {
        AllReadings { grammar, analyses, count: found.len().into(), found, upper_bound }
    }
}

impl Readings for AllReadings {
    fn count(&self) -> &UBig {
        &self.count
    }

    fn upper_bound(&self) -> Option<&UBig> {
        self.upper_bound.as_ref()
    }

    fn nth(self: Arc<Self>, index: &UBig, _: &mut Budget) -> Result<Box<dyn Reading>, Exceeded> {
        let found = self.found[usize::try_from(index).unwrap_or_default()];
        Ok(Box::new(OneReading { all: self, found }))
    }
}

struct OneReading {
    all: Arc<AllReadings>,
    found: Found,
}

impl OneReading {
    /// Does something with the structure of the whole sentence, as its words make it.
    fn with_sign<T>(
        &self,
        budget: &mut Budget,
        work: impl FnOnce(&mut Workspace, Node) -> T,
    ) -> Result<T, Exceeded> {
        self.all.grammar.with_workspace(budget, |workspace, budget| {
            let replay = Replay::new(workspace, &self.all.analyses, self.found.analysis, budget, |_, _| {})?;
            Ok(work(workspace, replay.result(self.found.analysis)))
        })
    }

    fn with_meaning<T>(
        &self,
        budget: &mut Budget,
        work: impl FnOnce(&Mrs) -> T,
    ) -> Result<Option<T>, Exceeded> {
        let grammar = &self.all.grammar.compiled;
        let meaning = |workspace: &mut Workspace, sign| work(&workspace.meaning(grammar, sign));
        grammar.semantics.as_ref().map(|_| self.with_sign(budget, meaning)).transpose()
    }
}

impl Reading for OneReading {
    fn tree(&self, features: Features, budget: &mut Budget) -> Result<Tree, Exceeded> {
        let analyses = &self.all.analyses;
        self.all.grammar.with_workspace(budget, |workspace, budget| {
            let (mut graph, mut ids) = (Exporter::new_graph(), Vec::new());
            let replay =
                Replay::new(workspace, analyses, self.found.analysis, budget, |workspace, replay| {
                    let last =
                        replay.nodes.last().filter(|_| features == Features::Own).map(|node| node.result);
                    ids.extend(Exporter::export_results(
                        &workspace.heap,
                        &workspace.strings,
                        last.as_slice(),
                        &mut graph,
                    ));
                })?;
            if features == Features::Resolved {
                let results: Vec<Node> = replay.nodes.iter().map(|node| node.result).collect();
                ids = Exporter::export_results(&workspace.heap, &workspace.strings, &results, &mut graph);
            }
            budget.allocate(100 * graph.len())?;

            let (mut nodes, mut mothers) = (Vec::<TreeNode>::new(), Vec::<usize>::new());
            for (id, depth) in analyses.top_down(self.found.analysis) {
                budget.work(200)?;
                mothers.truncate(depth);
                let (own, at) = (nodes.len(), replay.position(id));
                mothers.last().inspect(|&&mother| nodes[mother].children.push(own));
                mothers.push(own);
                let (sign, span) = (analyses[id].sign, analyses.word_span(&analyses[id].vertices));
                let (label, rule) =
                    (label(workspace, sign, replay.nodes[at].result), workspace.grammar.place_of(sign));
                let words = analyses.tokens_of(id).iter().map(|&token| &analyses.tokens[token as usize]);
                let children = (own + 1..).take(words.len()).collect();
                nodes.push(TreeNode {
                    label,
                    is_word: false,
                    features: ids.get(at).copied(),
                    children,
                    span,
                    rule,
                });
                nodes.extend(words.map(|token| {
                    let (label, span) = (token.text().to_owned(), analyses.word_span(&token.vertices));
                    TreeNode { label, is_word: true, span, ..TreeNode::default() }
                }));
            }
            Ok(Tree { nodes, graph, probability: None })
        })
    }

    fn written(&self, form: &str, budget: &mut Budget) -> Result<Option<String>, Exceeded> {
        let derivation = Derivation {
            grammar: &self.all.grammar.compiled,
            analyses: &self.all.analyses,
            found: self.found,
        };
        let mut out = String::new();
        match form {
            "derivation" => derivation.write(&mut out, true, TypeNames::None),
            "outline" => out = derivation.outline(),
            "mrs" => {
                return Ok(self.with_meaning(budget, |mrs| mrs.write_simple(&mut out, false))?.map(|()| out));
            }
            "mrs-json" => return self.with_meaning(budget, |mrs| mrs.json().to_string()),
            "dmrs" => return self.with_meaning(budget, |mrs| Dmrs::new(mrs).text()),
            _ => return Ok(None),
        }
        Ok(Some(out))
    }

    fn picture(&self, form: &str, budget: &mut Budget) -> Result<Option<Svg>, Exceeded> {
        if form == "dmrs" {
            self.with_meaning(budget, |mrs| Dmrs::new(mrs).dependencies().svg())
        } else {
            Ok(None)
        }
    }

    fn value(&self, path: &[&str], budget: &mut Budget) -> Result<Option<(Graph, Id)>, Exceeded> {
        let Some(path) = self.all.grammar.compiled.types.path_named(&path.join(".")) else { return Ok(None) };
        self.with_sign(budget, |workspace, sign| {
            let (value, mut graph) = (workspace.heap.path(sign, &path)?, Exporter::new_graph());
            let value = workspace.heap.open(value).0;
            let id = Exporter::export_results(&workspace.heap, &workspace.strings, &[value], &mut graph)[0];
            Some((graph, id))
        })
    }
}
