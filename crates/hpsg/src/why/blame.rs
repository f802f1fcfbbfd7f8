//! Builds a derivation that is nearly right, and puts its faults into words.

use cil_parsing::{Budget, Exceeded, Miss, Witness};
use cil_terms::typed::Node;

use super::faults::{Cost, Tariff};
use super::order;
use crate::grammar::Sign;
use crate::parse::{Analyses, AnalysisId, Clash, Found, Parser, Replay, Workspace};
use crate::types::{Instance, Origin, Path, origins, path_to};
use crate::words::InputToken;

/// The most cells that a derivation may take.
const LARGEST_DERIVATION: usize = 1 << 24;

/// The faults of a derivation, the innermost first.
pub fn misses(
    parser: &mut Parser,
    input: &[InputToken],
    found: Found,
    tariff: &mut Tariff,
    budget: &mut Budget,
) -> Result<Vec<Miss>, Exceeded> {
    let Parser { workspace, analyses, .. } = parser;
    workspace.heap.set_limit(workspace.heap.size() + LARGEST_DERIVATION);
    let (mut misses, mut told) = (Vec::<Miss>::new(), 0);
    let span_of = |phrase: AnalysisId| Some(analyses.word_span(&analyses[phrase].vertices));
    // Each clash is traced as soon as it happens, before the rules above it have their say.
    let mut tell = |workspace: &mut Workspace, replay: &Replay| {
        let clashes = &replay.clashes[std::mem::replace(&mut told, replay.clashes.len())..];
        let newest = replay.nodes.last().filter(|_| replay.root.is_none());
        misses.extend(
            newest.and_then(|node| order::miss(&workspace.grammar, analyses, input, node.analysis, span_of)),
        );
        for clash in clashes {
            let miss = miss(workspace, analyses, replay, clash);
            misses.extend(misses.iter().all(|other| !is_repeated(other, &miss)).then_some(miss));
        }
        tariff.force(
            &mut workspace.heap,
            clashes.iter().map(|clash| clash.nodes).collect(),
            None,
            Cost::MAX / 2,
        );
    };
    workspace.trial(|workspace| {
        let mut replay = Replay::new(workspace, analyses, found.analysis, budget, &mut tell)?;
        if let Some(root) = found.root {
            replay.add_root(workspace, root);
            tell(workspace, &replay);
        }
        Ok(())
    })?;
    Ok(misses)
}

/// Whether two misses are one fault at two paths: the same words bring the same values, or the same lines do.
fn is_repeated(first: &Miss, second: &Miss) -> bool {
    let is_same =
        |(a, b): (&Witness, &Witness)| a.span == b.span && (a.place == b.place || a.value == b.value);
    first.path.last() == second.path.last() && first.values.iter().zip(&second.values).all(is_same)
}

/// The path of a clash. Of several, one that leads through SYNSEM is the most familiar.
fn familiar_path(workspace: &Workspace, replay: &Replay, clash: &Clash) -> Path {
    let main = workspace.grammar.types.features.find("SYNSEM");
    let slot = workspace.heap.slots(replay.result(clash.daughter)).find(|slot| Some(slot.0) == main);
    let below = |(feature, value)| {
        Some([vec![feature], path_to(&workspace.heap, value, &[clash.nodes.0, clash.nodes.1])?].concat())
    };
    slot.and_then(below).unwrap_or_else(|| clash.path.clone())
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
    let [mut first, second] = origins(heap, &instances, clash.nodes);
    // A type in which the rule's and a word's meet is traced to the word. If the other value is too, the rule is to blame.
    if let Some(first) = first.as_mut().filter(|first| first.defined_in.is_some())
        && second.is_some_and(|second| second.instance == first.instance)
    {
        first.instance = None;
    }
    let mut values =
        [witness(clash.nodes.0, first, clash.mother), witness(clash.nodes.1, second, Some(clash.daughter))];
    let is_found =
        |owner: Option<AnalysisId>| analyses.top_down(clash.daughter).any(|node| Some(node.0) == owner);
    values.sort_by_key(|value| is_found(value.1));
    Miss {
        rule: name(clash.mother),
        place: grammar.place(grammar.position_of(description(clash.mother))),
        span: span(clash.mother),
        path: familiar_path(workspace, replay, clash)
            .iter()
            .map(|&feature| grammar.types.features.get(feature).to_owned())
            .collect(),
        values: values.map(|value| value.0),
    }
}
