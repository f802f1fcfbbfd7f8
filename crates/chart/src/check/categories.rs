//! Categories that nothing builds, and categories that the start does not lead to.

use cil_syntax::{Diagnostic, nearest};
use fixedbitset::FixedBitSet;

use super::narrow;
use crate::compile::{Compiled, Symbol};
use crate::form::Rule;

/// Spellings are suggested for this many categories.
const MOST_GUESSES: usize = 100;

pub struct Categories<'a> {
    grammar: &'a Compiled,
    defined: FixedBitSet,
    reachable: FixedBitSet,
}

impl<'a> Categories<'a> {
    pub fn new(grammar: &'a Compiled) -> Self {
        let count = grammar.symbols.len();
        let (mut defined, mut reachable) =
            (FixedBitSet::with_capacity(count), FixedBitSet::with_capacity(count));
        let mut below: Vec<Vec<Symbol>> = vec![Vec::new(); count];
        for rule in &grammar.rules.rules {
            let mother = grammar.symbol(rule.mother).index();
            defined.insert(mother);
            below[mother].extend(rule.phrases().map(|phrase| grammar.symbol(phrase)));
        }
        let mut pending = vec![grammar.start.symbol];
        if grammar.has_open_mothers {
            defined.insert_range(..);
            pending.append(&mut below[Symbol::ANY.index()]);
        }
        while let Some(symbol) = pending.pop() {
            reachable.insert(symbol.index());
            pending.append(&mut below[symbol.index()]);
        }
        if reachable.put(Symbol::ANY.index()) {
            reachable.insert_range(..);
        }
        defined.insert(Symbol::ANY.index());
        Self { grammar, defined, reachable }
    }

    pub fn is_defined(&self, symbol: Symbol) -> bool {
        self.defined[symbol.index()]
    }

    pub fn is_reachable(&self, rule: &Rule) -> bool {
        self.reachable[self.grammar.symbol(rule.mother).index()]
    }

    /// A warning for each such category, where it first stands.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let (grammar, rules) = (self.grammar, &self.grammar.rules);
        let (mut defined, mut reachable, mut warnings) =
            (self.defined.clone(), self.reachable.clone(), Vec::new());
        let is_start_defined = self.defined[grammar.start.symbol.index()];
        for rule in &rules.rules {
            let (mother, start) = (grammar.symbol(rule.mother), grammar.symbol_text(grammar.start.symbol));
            if is_start_defined && !reachable.put(mother.index()) {
                let message = format!("`{}` cannot be reached from `{start}`", grammar.symbol_text(mother));
                warnings.push(rules.point_at(Diagnostic::warning(message), rule.origin));
            }
            for symbol in rule
                .phrases()
                .map(|phrase| grammar.symbol(phrase))
                .filter(|symbol| !defined.put(symbol.index()))
            {
                let name = grammar.symbol_text(symbol);
                let mut warning = Diagnostic::warning(format!("no rule or entry builds `{name}`"));
                if warnings.len() < MOST_GUESSES {
                    let known =
                        self.defined.ones().skip(1).map(|index| grammar.symbol_text(Symbol(index as u32)));
                    warning = warning.with_suggestions(&nearest(name, known));
                }
                if warning.help.is_empty()
                    && name.starts_with(char::is_lowercase)
                    && rules.conventions.quotes_words
                {
                    warning = warning.with_help(format!("if it is a word, put it in quotes: '{name}'"));
                }
                warnings.push(rules.point_at(warning, narrow(rules, rule.origin, name)));
            }
        }
        warnings
    }
}
