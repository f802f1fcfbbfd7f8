//! Draws sentences as a probabilistic grammar defines them: from the top down, choosing each rule by its probability.

use cil_parsing::{Budget, Exceeded};
use fastrand::Rng;

use crate::compile::Compiled;
use crate::form::{Daughter, Name, RuleId};

/// A derivation is given up after so many rules, since under some probabilities it may never end.
const MOST_RULES: usize = 10_000;

/// For each category, its rules, each with the sum of the probabilities up to it.
pub struct Weights(Vec<Vec<(f64, RuleId)>>);

impl Weights {
    pub fn new(grammar: &Compiled) -> Self {
        let mut choices: Vec<Vec<(f64, RuleId)>> = vec![Vec::new(); grammar.symbols.len()];
        for (id, rule) in grammar.rules.iter().filter(|(_, rule)| rule.probability > 0.0) {
            let rules = &mut choices[grammar.symbol(rule.mother).index()];
            rules.push((rules.last().map_or(0.0, |last| last.0) + rule.probability, id));
        }
        Self(choices)
    }

    /// The words of one derivation, unless it has more than `longest` or comes to a category without rules.
    pub fn draw(
        &self,
        grammar: &Compiled,
        longest: usize,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Name>>, Exceeded> {
        let (mut symbol, mut pending, mut words) = (grammar.start.symbol, Vec::new(), Vec::new());
        for _ in 0..MOST_RULES {
            let rules = &self.0[symbol.index()];
            let Some(&(total, last)) = rules.last() else { break };
            let point = random.f64() * total;
            let rule = rules.get(rules.partition_point(|rule| rule.0 <= point)).map_or(last, |rule| rule.1);
            budget.work(1 + grammar.rules[rule].daughters.len())?;
            pending.extend(grammar.rules[rule].daughters.iter().rev());
            symbol = loop {
                match pending.pop() {
                    Some(&Daughter::Word(_)) if words.len() == longest => return Ok(None),
                    Some(&Daughter::Word(word)) => words.push(word),
                    Some(&Daughter::Phrase(phrase)) => break grammar.symbol(phrase),
                    None => return Ok(Some(words)),
                }
            };
        }
        Ok(None)
    }
}
