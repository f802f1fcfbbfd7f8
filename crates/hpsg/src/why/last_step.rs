//! Looks for a sentence that is whole but for its last step: a root that refuses an edge over all of it, or a rule that
//! refuses two edges that cover it together. This needs no other parse, and so it can find several faults at once.

use cil_parsing::{Budget, Exceeded};
use cil_terms::typed::Node;

use super::FeatureKind;
use super::blame::{Near, Verdict};
use crate::grammar::Sign;
use crate::parse::{EdgeId, Found, Parser, Workspace};
use crate::words::RuleId;

/// How many steps are tried on the chart's structures, and how many of the best are then built in full.
const MOST_TRIED: usize = 20_000;
const MOST_BUILT: usize = 24;

/// The best of those steps, for the sentence whose chart the parser holds.
pub fn nearest(parser: &mut Parser, budget: &mut Budget) -> Result<Option<Verdict>, Exceeded> {
    let (grammar, last) = (parser.workspace.grammar.clone(), parser.analyses.last_vertex());
    let Parser { workspace, chart, .. } = parser;
    let mut steps: Vec<(usize, Option<RuleId>, Vec<EdgeId>)> = Vec::new();
    steps.extend(chart.spanning().iter().rev().take(MOST_BUILT / 2).map(|&edge| (0, None, vec![edge])));
    let binary = || grammar.rules.iter().zip(0..).filter(|rule| rule.0.order.len() == 2).map(|rule| rule.1);
    let pairs = chart.hosts().filter(|&left| chart.edge(left).vertices.start == 0).flat_map(|left| {
        let (chart, rest) = (&*chart, chart.edge(left).vertices.end..last);
        chart.hosts().filter(move |&right| chart.edge(right).vertices == rest).map(move |right| [left, right])
    });
    for (rule, edges) in pairs.flat_map(|edges| binary().map(move |rule| (rule, edges))).take(MOST_TRIED) {
        budget.work(100)?;
        let clashes = count_clashes(workspace, rule, edges.map(|edge| chart.edge(edge).node));
        steps.extend(clashes.map(|clashes| (clashes, Some(rule), edges.to_vec())));
    }
    steps.sort_by_key(|step| step.0);

    let mut best = None;
    for (_, rule, edges) in steps.into_iter().take(MOST_BUILT) {
        let analyses = edges.iter().map(|&edge| parser.first_analysis(edge, budget));
        let Some(daughters) = analyses.collect::<Result<Option<Vec<_>>, _>>()? else { continue };
        let node = parser.analyses[daughters[0]].node;
        let analysis = rule
            .map_or(daughters[0], |rule| parser.analyses.add(Sign::Rule(rule), 0..last, node, &daughters));
        for &root in &grammar.roots {
            Near::Reading(Found { analysis, root: Some(root) }).judge(
                parser,
                &mut best,
                FeatureKind::Container,
                budget,
            )?;
        }
    }
    Ok(best)
}

/// How many clashes a rule has with two daughters, if it has any.
fn count_clashes(workspace: &mut Workspace, rule: RuleId, daughters: [Node; 2]) -> Option<usize> {
    let instance = workspace.rule(rule);
    let wanted = [0, 1].map(|position| workspace.daughter(instance, position));
    let count = workspace.heap.trial(|heap| {
        let mut clashes = |at: usize| {
            let clashes = heap.unify_forgiving(wanted[at], daughters[at]).ok()?;
            Some(clashes.len()).filter(|_| heap.resolve(wanted[at]) == heap.resolve(daughters[at]))
        };
        Some(clashes(0)? + clashes(1)?)
    });
    count.filter(|&count| count > 0)
}
