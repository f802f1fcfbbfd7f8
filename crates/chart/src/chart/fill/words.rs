//! Puts into a row what the sentence itself has there: entries, suspect entries, words that rules name, and a blank.

use cil_parsing::packed::{Derivation, Role};

use super::{Filled, Filler};
use crate::chart::{BLANK, Found, StructureId, Suspect, Task};
use crate::compile::Symbol;
use crate::form::RuleId;
use crate::lexicon::Match;

impl Filler<'_> {
    pub(super) fn add_entry(&mut self, Match { end, entry, .. }: Match) -> Filled {
        let (rules, end) = (&self.grammar.rules, end as u32);
        if !self.is_useful(self.grammar.symbol(rules[entry].mother), end) {
            return Ok(());
        }
        let Some(structure) = self.chart.workspace.entry(self.grammar, entry, self.budget)? else {
            return Ok(());
        };
        let (node, _) = self.constituent(structure, end, 0);
        let latest =
            self.chart.packed.derivations(node).next().map(|derivation| &rules[RuleId(derivation.tag)]);
        if let Some(earlier) = latest
            && rules.conventions.merge_equal_instances
            && earlier.daughters == rules[entry].daughters
        {
            if earlier.probability >= rules[entry].probability {
                return Ok(());
            }
            self.chart.packed.remove_derivations(node);
        }
        self.chart.packed.add_derivation(node, Derivation { tag: entry.0, left: None, right: None });
        self.budget.edge()
    }

    pub(super) fn add_suspect(&mut self, suspect: Suspect, number: u32) -> Filled {
        let (Match { entry, end, .. }, grammar) = (suspect.entry, self.grammar);
        if self.is_useful(grammar.symbol(grammar.rules[entry].mother), end as u32)
            && let Some(structure) = self.chart.workspace.suspect(grammar, suspect, self.budget)?
        {
            let (node, _) = self.constituent(structure, end as u32, 0);
            let packed = &mut self.chart.packed;
            let leaf = packed.add_node(Role::Partial);
            packed.add_derivation(leaf, Derivation { tag: number, left: None, right: None });
            packed.add_derivation(node, Derivation { tag: entry.0, left: Some(leaf), right: None });
        }
        self.budget.edge()
    }

    pub(super) fn add_word(&mut self, symbol: Symbol, end: u32) -> Filled {
        let node = self.chart.packed.add_node(Role::Partial);
        self.chart.packed.add_derivation(node, Derivation { tag: symbol.0, left: None, right: None });
        self.chart
            .agenda
            .push((Task::Introduce(Found { symbol, structure: StructureId::bare(symbol), end, node }), 0));
        self.budget.edge()
    }

    pub(super) fn add_blank(&mut self, end: u32) {
        for symbol in self.grammar.symbols.categories() {
            let (node, _) = self.constituent(StructureId::bare(symbol), end, 0);
            self.chart
                .packed
                .add_derivation(node, Derivation { tag: BLANK | symbol.0, left: None, right: None });
        }
    }
}
