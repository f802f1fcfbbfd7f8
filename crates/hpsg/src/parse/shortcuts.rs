//! What lexical parsing learns from one sentence for the next. It changes how soon a word is found, never which.

use std::sync::Arc;

use cil_parsing::{Budget, Exceeded};
use cil_terms::Sort;
use cil_terms::typed::Node;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::Workspace;
use crate::grammar::{Compiled, RuleKind, Sign};
use crate::mapping::{PathTree, Sieve};
use crate::types::{ARGS, FIRST};
use crate::words::{Chains, Forms, RuleId};

/// How many analyses of spellings are kept, counted by their forms.
const MOST_FORMS: usize = 50_000;

#[derive(Default)]
pub struct Shortcuts {
    /// The lexical rules that change no spelling.
    pub silent: Vec<RuleId>,
    /// For each of those, the lexical rules that can follow it with only such rules between.
    leads_to: Vec<FixedBitSet>,
    forms: FxHashMap<String, Arc<Forms>>,
    form_count: usize,
    /// For each rule, the types at which its daughter has been seen to clash, and how often it has failed in spite of those.
    sieves: Vec<(Sieve, u32)>,
    paths: PathTree,
}

impl Shortcuts {
    pub fn new(grammar: &Compiled) -> Shortcuts {
        let rules = || grammar.rules.iter().zip(0..);
        let silent: Vec<RuleId> =
            rules().filter(|rule| rule.0.kind == RuleKind::Lexical).map(|rule| rule.1).collect();
        let leads_to = silent.iter().map(|&rule| grammar.lexical_rules_after(rule)).collect();
        let sieves = rules().map(|_| Default::default()).collect();
        Shortcuts { silent, leads_to, sieves, ..Shortcuts::default() }
    }

    /// The ways to take the affixes off a word.
    pub fn forms(
        &mut self,
        grammar: &Compiled,
        word: &str,
        chains: Chains,
        budget: &mut Budget,
    ) -> Result<Arc<Forms>, Exceeded> {
        if let Some(known) = self.forms.get(word).filter(|_| chains == Chains::Possible) {
            return Ok(known.clone());
        }
        let forms = Arc::new(grammar.spelling.forms(word, chains, budget)?);
        if chains == Chains::Possible && word.len() < 100 {
            self.form_count += forms.texts.len();
            if self.form_count > MOST_FORMS {
                (self.forms, self.form_count) = Default::default();
            }
            self.forms.insert(word.to_owned(), forms.clone());
        }
        Ok(forms)
    }

    /// Whether one of these steps can come after the silent rule at some position.
    pub fn can_precede(&self, silent: usize, steps: &[(RuleId, u32)]) -> bool {
        steps.iter().any(|step| self.leads_to[silent].contains(step.0 as usize))
    }

    /// The types of a word, for [`Self::apply`].
    pub fn types_of(&self, word: Node, workspace: &Workspace) -> Vec<Sort> {
        self.paths.types_of(workspace.heap.cursor(word), &workspace.grammar.types)
    }

    /// The result of a lexical rule, unless it does not apply to a word. No feature may be ignored.
    pub fn apply(
        &mut self,
        rule: RuleId,
        (sign, word, types): (Sign, Node, &[Sort]),
        workspace: &mut Workspace,
        budget: &mut Budget,
    ) -> Result<Option<Node>, Exceeded> {
        let (sieve, failures) = &mut self.sieves[rule as usize];
        let own = workspace.grammar.rule(rule);
        if !workspace.grammar.may_fill(sign, own.first_slot) || !sieve.lets_pass(&mut workspace.heap, types) {
            return Ok(None);
        }
        let (structure, result) = (own.instance.structure, workspace.apply(rule, &[word], budget)?);
        *failures = failures.wrapping_add(result.is_none().into());
        // A failure that no path explains would be looked into again and again, so fewer and fewer are.
        if result.is_none() && *failures > 1 && (*failures < 16 || failures.is_power_of_two()) {
            let types = &*workspace.grammar.types;
            if let Some(wanted) = types.structure(structure).root().path(&[ARGS, FIRST], types) {
                sieve.learn(wanted, workspace.heap.cursor(word), types, &mut self.paths);
            }
        }
        Ok(result)
    }
}
