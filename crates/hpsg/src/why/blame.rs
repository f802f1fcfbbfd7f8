//! Builds a derivation that is nearly right, and puts its clashes into words.

use cil_parsing::{Budget, Exceeded, Miss, Witness};
use cil_terms::typed::Node;

use super::FeatureKind;
use crate::grammar::Sign;
use crate::parse::{Analyses, AnalysisId, Clash, Found, Parser, Replay, Workspace};
use crate::types::{Instance, Origin, origins};

/// A derivation with clashes.
#[derive(Clone, Copy)]
pub enum Near {
    /// Of the whole sentence.
    Reading(Found),
    /// Of one word, which still lacks so many of its letters.
    Word(AnalysisId, usize),
}

pub struct Verdict {
    /// The lower, the likelier it is that these misses are what the user wants to hear of.
    cost: Cost,
    pub misses: Vec<Miss>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    missing_letters: usize,
    clashes: usize,
    kind: Option<FeatureKind>,
    nodes: usize,
    /// A clash that lies higher leaves more of the good phrases alone.
    words_outside: usize,
}

impl Near {
    /// Makes this the best verdict, if it is better than that and no clash is at a kind of feature beyond `worst`.
    pub fn judge(
        self,
        parser: &mut Parser,
        best: &mut Option<Verdict>,
        worst: FeatureKind,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let Parser { workspace, analyses, .. } = parser;
        let cost = workspace.trial(|workspace| {
            let replay = budget.briefly(|budget| self.replay(workspace, analyses, budget, |_, _| {}))?;
            Ok(self.cost(workspace, analyses, &replay))
        })?;
        if cost.kind.is_none_or(|kind| kind > worst) || best.as_ref().is_some_and(|best| best.cost <= cost) {
            return Ok(());
        }
        // Each clash is traced as soon as it happens, before the rules above it have their say.
        let (mut misses, mut told) = (Vec::<Miss>::new(), 0);
        let tell = |workspace: &mut Workspace, replay: &Replay| {
            for clash in &replay.clashes[std::mem::replace(&mut told, replay.clashes.len())..] {
                let miss = miss(workspace, analyses, replay, clash);
                let values = |miss: &Miss| {
                    (miss.path.last().cloned(), miss.values.clone().map(|witness| witness.place))
                };
                misses.extend(misses.iter().all(|other| values(other) != values(&miss)).then_some(miss));
            }
        };
        workspace
            .trial(|workspace| budget.briefly(|budget| self.replay(workspace, analyses, budget, tell)))?;
        *best = Some(Verdict { cost, misses });
        Ok(())
    }

    fn replay(
        self,
        workspace: &mut Workspace,
        analyses: &Analyses,
        budget: &mut Budget,
        mut visit: impl FnMut(&mut Workspace, &Replay),
    ) -> Result<Replay, Exceeded> {
        let (top, root) = match self {
            Near::Reading(found) => (found.analysis, found.root),
            Near::Word(word, _) => (word, None),
        };
        let mut replay = Replay::new(workspace, analyses, top, budget, &mut visit)?;
        root.into_iter().for_each(|root| replay.add_root(workspace, root));
        visit(workspace, &replay);
        Ok(replay)
    }

    fn cost(self, workspace: &Workspace, analyses: &Analyses, replay: &Replay) -> Cost {
        let kind = |clash: &Clash| {
            clash
                .path
                .last()
                .map_or(FeatureKind::Structure, |&feature| FeatureKind::of(feature, &workspace.grammar.types))
        };
        let width = |clash: &Clash| analyses[clash.mother.unwrap_or(clash.daughter)].vertices.len();
        Cost {
            missing_letters: if let Near::Word(_, letters) = self { letters } else { 0 },
            // Two signs of different types hide all the clashes inside them.
            clashes: replay.clashes.iter().map(|clash| if clash.path.is_empty() { 4 } else { 1 }).sum(),
            kind: replay.clashes.iter().map(kind).max(),
            nodes: replay.nodes.len(),
            words_outside: analyses.last_vertex() as usize
                - replay.clashes.iter().map(width).min().unwrap_or(0),
        }
    }
}

fn miss(workspace: &Workspace, analyses: &Analyses, replay: &Replay, clash: &Clash) -> Miss {
    let (grammar, heap) = (&*workspace.grammar, &workspace.heap);
    let root = replay.root.map(|(root, node)| (&grammar.instances[root as usize], node));
    // Each instance with its analysis, and the root with none. Words come first, since people think of them first.
    let mut owners: Vec<(Option<AnalysisId>, Node)> = Vec::new();
    owners.extend(
        replay
            .nodes
            .iter()
            .flat_map(|node| [node.whole, node.result].map(|root| (Some(node.analysis), root))),
    );
    owners.dedup();
    let is_syntactic =
        |id: AnalysisId| matches!(analyses[id].sign, Sign::Rule(rule) if !grammar.rule(rule).is_lexical());
    owners.sort_by_key(|owner| owner.0.is_some_and(is_syntactic));
    owners.extend(root.map(|root| (None, root.1)));
    let description = |owner: Option<AnalysisId>| match owner {
        Some(analysis) => grammar.description_of(analyses[analysis].sign),
        None => root.map_or(0, |root| root.0.description),
    };
    let instance = |&(owner, root): &(_, Node)| Instance {
        root,
        description: grammar.types.description(description(owner)),
    };
    let instances: Vec<Instance> = owners.iter().map(instance).collect();

    let spelled = |sort| workspace.strings.spelling(&grammar.types, sort);
    let name = |owner: Option<AnalysisId>| match owner {
        Some(analysis) => grammar.name(analyses[analysis].sign).to_owned(),
        None => format!("the root `{}`", root.map_or("", |root| &root.0.name)),
    };
    let span =
        |owner: Option<AnalysisId>| analyses.word_span(&analyses[owner.unwrap_or(clash.daughter)].vertices);
    let witness = |node: Node, origin: Option<Origin>, usual: Option<AnalysisId>| {
        let owner = origin.and_then(|origin| origin.instance).map_or(usual, |instance| owners[instance].0);
        let mut source = match owner {
            Some(rule) if is_syntactic(rule) => format!("the rule {}", name(owner)),
            Some(entry) if analyses.daughters(entry).is_empty() => format!("\"{}\"", analyses.form(entry)),
            Some(rule) => format!("{} in \"{}\"", name(owner), analyses.text(rule)),
            None => name(owner),
        };
        source.extend(
            origin
                .and_then(|origin| origin.defined_in)
                .map(|sort| format!(", by the type {}", spelled(sort))),
        );
        let place = grammar
            .place(origin.map_or_else(|| grammar.position_of(description(owner)), |origin| origin.position));
        (Witness { value: spelled(heap.sort(node)), source, place, span: span(owner) }, owner)
    };
    let [first, second] = origins(heap, &instances, clash.nodes);
    let mut values =
        [witness(clash.nodes.0, first, clash.mother), witness(clash.nodes.1, second, Some(clash.daughter))];
    let is_found =
        |owner: Option<AnalysisId>| analyses.top_down(clash.daughter).any(|node| Some(node.0) == owner);
    values.sort_by_key(|value| is_found(value.1));
    Miss {
        rule: name(clash.mother),
        place: grammar.place(grammar.position_of(description(clash.mother))),
        span: span(clash.mother),
        path: clash.path.iter().map(|&feature| grammar.types.features.get(feature).to_owned()).collect(),
        values: values.map(|value| value.0),
    }
}
