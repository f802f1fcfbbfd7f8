//! Finds rules of the syntax with one daughter that feed themselves, such as `NP -> NP`.
//!
//! Their daughters are phrases, which cannot all be listed as entries can. So the rules themselves are chained. A chain
//! loops if its result is sure to have all that it asks of its daughter, whatever it was applied to.

use cil_parsing::Exceeded;
use cil_terms::typed::{Cursor, Node};
use rustc_hash::FxHashMap;

use super::Checker;
use crate::grammar::{Compiled, Sign};
use crate::types::daughters;
use crate::words::RuleId;

/// The most rules in a loop that is looked for.
const LONGEST_LOOP: usize = 3;

impl Checker<'_> {
    pub(super) fn unary_loops(&mut self, unusable: &[RuleId]) -> Result<(), Exceeded> {
        let grammar = self.grammar;
        let unary =
            grammar.rules.iter().zip(0..).filter(|rule| !rule.0.is_lexical() && rule.0.order.len() == 1);
        let mut suspects: Vec<RuleId> =
            unary.map(|rule| rule.1).filter(|rule| !unusable.contains(rule)).collect();
        let feeds = |rule, next| grammar.may_fill(Sign::Rule(rule), grammar.rule(next).first_slot);
        let mut chains: Vec<Vec<RuleId>> = suspects.iter().map(|&rule| vec![rule]).collect();
        self.workspace.begin_sentence(self.budget);
        for _ in 0..LONGEST_LOOP {
            for chain in std::mem::take(&mut chains) {
                let last = chain[chain.len() - 1];
                self.budget.work(200 * chain.len())?;
                if chain.iter().any(|rule| !suspects.contains(rule)) {
                    continue;
                } else if feeds(last, chain[0]) && self.is_a_loop(&chain) {
                    suspects.retain(|rule| !chain.contains(rule));
                    self.report_loop(&Vec::from_iter(chain.into_iter().map(Sign::Rule)), None);
                } else if chain.len() < LONGEST_LOOP {
                    let next = suspects.iter().filter(|&&next| !chain.contains(&next) && feeds(last, next));
                    chains.extend(next.map(|&next| [&chain[..], &[next]].concat()));
                }
            }
        }
        Ok(())
    }

    fn is_a_loop(&mut self, chain: &[RuleId]) -> bool {
        let grammar = self.grammar;
        self.workspace.trial(|workspace| {
            let place = |&rule: &RuleId| {
                let mother = workspace.new_instance(grammar.rule(rule).instance.structure);
                (mother, daughters(&mut workspace.heap, mother)[0])
            };
            let (rules, heap): (Vec<(Node, Node)>, _) =
                (chain.iter().map(place).collect(), &mut workspace.heap);
            rules.windows(2).all(|pair| heap.unify(pair[1].1, pair[0].0))
                && is_sure_to_fit(grammar, heap.cursor(rules[rules.len() - 1].0), heap.cursor(rules[0].1))
        })
    }
}

/// Whether the result of a rule already has every type and all the sharing that a daughter asks for.
fn is_sure_to_fit(grammar: &Compiled, mother: Cursor, daughter: Cursor) -> bool {
    let types = &*grammar.types;
    // The node that the mother has for each of the daughter's, unless that lies in the constraint of a leaf.
    let mut partners: FxHashMap<usize, Option<usize>> = FxHashMap::default();
    let mut pending = vec![(daughter, mother, true)];
    while let Some((wanted, found, is_own)) = pending.pop() {
        let (partner, is_top) = (is_own.then_some(found.index()), partners.is_empty());
        match partners.insert(wanted.index(), partner) {
            Some(earlier) if earlier.is_some() && earlier == partner => continue,
            None if types.is_below(found.sort(), wanted.sort()) => {}
            _ => return false,
        }
        let fields = wanted
            .fields(types)
            .filter(|field| !(wanted.is_leaf() || is_top && grammar.deleted.contains(&field.0)));
        let is_own = is_own && !found.is_leaf();
        pending.extend(
            fields.filter_map(|(feature, value)| Some((value, found.field(feature, types)?, is_own))),
        );
    }
    true
}
