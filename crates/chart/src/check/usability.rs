//! Rules that no parse can use, and rules that can apply to their own results.
//!
//! Each mother is held against each daughter on its own. So a rule that is reported is truly unusable,
//! while a cycle that is reported may be ruled out by features further away.

use std::ops::{ControlFlow, Range};

use cil_parsing::components::components;
use cil_parsing::{Budget, Exceeded};
use cil_syntax::Diagnostic;
use cil_terms::Cell;
use rustc_hash::FxHashSet;

use super::categories::Categories;
use super::index::{Index, Member};
use crate::compile::{Compiled, Symbol};
use crate::features::Builder;
use crate::form::{Rule, RuleId};

/// The most rules of one cycle that are shown.
const MOST_SHOWN: usize = 6;
/// The work that building a rule, or one unification, counts as.
const UNIFICATION: usize = 16;

/// A daughter of a rule that is not a word.
struct Slot {
    rule: RuleId,
    symbol: Symbol,
    features: Cell,
}

struct Analysis<'a> {
    grammar: &'a Compiled,
    builder: &'a mut Builder,
    budget: &'a mut Budget,
    /// In the order of their rules.
    slots: Vec<Slot>,
}

/// Which of the slots that a mother fits are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Search {
    First,
    All,
    /// All, and they are removed from the index.
    Take,
}

pub fn warnings(
    grammar: &Compiled,
    categories: &Categories,
    builder: &mut Builder,
    budget: &mut Budget,
) -> Result<Vec<Diagnostic>, Exceeded> {
    let (rules, mut analysis) = (&grammar.rules, Analysis::new(grammar, builder, budget)?);
    let filled = analysis.fillable(|_| true, |symbol| !categories.is_defined(symbol))?;
    let (mut everywhere, mut faults) = (analysis.index(0..analysis.slots.len())?, Vec::new());
    for (id, rule) in rules.iter() {
        let empty = analysis.slots_of(id).find(|&slot| !filled[slot]).map(|slot| analysis.slots[slot].symbol);
        faults.push(match (analysis.is_wanted(id, &mut everywhere)?, empty) {
            (None, _) => Some("its own features clash".to_owned()),
            _ if !categories.is_reachable(rule) => None,
            (_, Some(symbol)) => {
                Some(format!("no `{}` that it would take can be built", grammar.symbol_text(symbol)))
            }
            (Some(false), _) => {
                Some(format!("no rule takes a `{}` with these features", rules.category_text(rule.mother)))
            }
            (Some(true), None) => None,
        });
    }
    let sound = rules.rules.iter().zip(&faults).filter(|(_, fault)| fault.is_none());
    let mut settled: FxHashSet<_> = sound.map(|(rule, _)| rule.origin).collect();
    let warning = |(rule, fault): (&Rule, Option<String>)| {
        let (fault, what) = (fault.filter(|_| settled.insert(rule.origin))?, rules.title(rule));
        Some(rules.point_at(Diagnostic::warning(format!("{what} can never be used: {fault}")), rule.origin))
    };
    let mut warnings: Vec<Diagnostic> = rules.rules.iter().zip(faults).filter_map(warning).collect();
    warnings.extend(analysis.cycles(&filled)?.iter().map(|cycle| cycle_warning(grammar, cycle)));
    Ok(warnings)
}

fn cycle_warning(grammar: &Compiled, cycle: &[RuleId]) -> Diagnostic {
    let rules = &grammar.rules;
    let shown = || cycle.iter().take(MOST_SHOWN).map(|&id| &rules[id]);
    let mut outlines: Vec<String> = shown().map(|rule| rules.outline(rule)).collect();
    outlines.extend((cycle.len() > MOST_SHOWN).then(|| format!("and {} more", cycle.len() - MOST_SHOWN)));
    let warning =
        Diagnostic::warning(format!("rules form a cycle that takes no words: {}", outlines.join(", ")));
    let help = "trees in which a constituent contains itself are left out";
    shown().fold(warning, |warning, rule| rules.point_at(warning, rule.origin)).with_help(help)
}

impl<'a> Analysis<'a> {
    fn new(
        grammar: &'a Compiled,
        builder: &'a mut Builder,
        budget: &'a mut Budget,
    ) -> Result<Self, Exceeded> {
        let mut slots = Vec::new();
        for (id, rule) in grammar.rules.iter().filter(|(_, rule)| !rule.is_entry()) {
            let before = builder.store.heap().len();
            let Some(instance) = builder.instance(&grammar.rules, rule) else { continue };
            for (phrase, &term) in rule.phrases().zip(&instance.constituents[1..]) {
                slots.push(Slot {
                    rule: id,
                    symbol: grammar.symbol(phrase),
                    features: builder.features(&grammar.rules, term),
                });
            }
            budget.allocate(
                size_of_val(&builder.store.heap()[before..]) + rule.daughters.len() * size_of::<Slot>(),
            )?;
        }
        Ok(Self { grammar, builder, budget, slots })
    }

    fn slots_of(&self, rule: RuleId) -> Range<usize> {
        self.slots.partition_point(|slot| slot.rule < rule)
            ..self.slots.partition_point(|slot| slot.rule <= rule)
    }

    /// An index of these slots for each symbol.
    fn index(&mut self, slots: impl Iterator<Item = usize>) -> Result<Vec<Index>, Exceeded> {
        let mut lists = vec![Vec::new(); self.grammar.symbols.len()];
        slots.for_each(|slot| lists[self.slots[slot].symbol.index()].push((slot, self.slots[slot].features)));
        let index = |members: Vec<Member>| {
            self.budget.work(UNIFICATION * members.len()).map(|()| Index::new(self.builder, members))
        };
        lists.into_iter().map(index).collect()
    }

    /// The slots that a rule's mother fits. There is no answer if the rule's own features clash.
    fn offer(
        &mut self,
        rule: RuleId,
        indexes: &mut [Index],
        search: Search,
    ) -> Result<Option<Vec<usize>>, Exceeded> {
        self.budget.work(UNIFICATION)?;
        let mark = self.builder.store.mark();
        let instance = self.builder.instance(&self.grammar.rules, &self.grammar.rules[rule]);
        let fitted = instance.map(|instance| self.fitted_by(rule, &instance.constituents, indexes, search));
        self.builder.store.undo(mark);
        fitted.transpose()
    }

    fn fitted_by(
        &mut self,
        rule: RuleId,
        constituents: &[Cell],
        indexes: &mut [Index],
        search: Search,
    ) -> Result<Vec<usize>, Exceeded> {
        let Self { grammar, builder, budget, .. } = self;
        let mother = builder.features(&grammar.rules, constituents[0]);
        let category = builder.category(&grammar.rules, constituents[0]);
        let category = category.and_then(|atom| grammar.find_category(builder.store.name(atom)));
        let symbols = match category.unwrap_or(grammar.symbol(grammar.rules[rule].mother)) {
            Symbol::ANY if constituents.len() == 1 => vec![Symbol::ANY.index()],
            Symbol::ANY => (0..indexes.len()).collect(),
            symbol => vec![symbol.index(), Symbol::ANY.index()],
        };
        let mut fitted = Vec::new();
        let mut visit = |builder: &mut Builder, members: &mut Vec<Member>| {
            let mut tried = 0;
            let mut fits = |&(_, daughter): &Member| {
                tried += 1;
                builder.store.unifiable(daughter, mother)
            };
            match search {
                Search::First => fitted.extend(members.iter().copied().find(fits)),
                Search::All => fitted.extend(members.iter().copied().filter(fits)),
                Search::Take => fitted.extend(members.extract_if(.., |member| fits(member))),
            }
            match budget.work(1 + UNIFICATION * tried) {
                Ok(()) if search != Search::First || fitted.is_empty() => ControlFlow::Continue(()),
                outcome => ControlFlow::Break(outcome),
            }
        };
        let outcome = symbols
            .into_iter()
            .try_for_each(|symbol| indexes[symbol].candidates(builder, mother, &mut visit));
        outcome.break_value().transpose()?;
        Ok(fitted.into_iter().map(|(slot, _)| slot).collect())
    }

    /// Whether a rule builds the start, or something that a daughter takes.
    fn is_wanted(&mut self, rule: RuleId, indexes: &mut [Index]) -> Result<Option<bool>, Exceeded> {
        let symbol = self.grammar.symbol(self.grammar.rules[rule].mother);
        let is_root = [Symbol::ANY, symbol].contains(&self.grammar.start.symbol) || symbol == Symbol::ANY;
        Ok(self.offer(rule, indexes, Search::First)?.map(|fitted| is_root || !fitted.is_empty()))
    }

    /// For each slot, whether the allowed rules can build something that fits it.
    /// A category that is granted fits anywhere, so that one fault does not condemn every rule above it.
    fn fillable(
        &mut self,
        is_allowed: impl Fn(&Rule) -> bool,
        is_granted: impl Fn(Symbol) -> bool,
    ) -> Result<Vec<bool>, Exceeded> {
        let rules = &self.grammar.rules;
        let mut filled: Vec<bool> = self.slots.iter().map(|slot| is_granted(slot.symbol)).collect();
        let mut waiting = self.index((0..filled.len()).filter(|&slot| !filled[slot]))?;
        let mut missing: Vec<usize> = rules.rules.iter().map(|rule| rule.phrases().count()).collect();
        for (slot, _) in self.slots.iter().zip(&filled).filter(|(_, filled)| **filled) {
            missing[slot.rule.0 as usize] -= 1;
        }
        let mut ready: Vec<RuleId> =
            rules.iter().map(|(id, _)| id).filter(|id| missing[id.0 as usize] == 0).collect();
        while let Some(rule) = ready.pop() {
            if !is_allowed(&rules[rule]) {
                continue;
            }
            for slot in self.offer(rule, &mut waiting, Search::Take)?.unwrap_or_default() {
                let owner = self.slots[slot].rule;
                filled[slot] = true;
                missing[owner.0 as usize] -= 1;
                ready.extend((missing[owner.0 as usize] == 0).then_some(owner));
            }
        }
        Ok(filled)
    }

    /// The sets of usable rules that can each build a daughter of another over the same words.
    fn cycles(&mut self, filled: &[bool]) -> Result<Vec<Vec<RuleId>>, Exceeded> {
        let rules = &self.grammar.rules;
        let is_wordless = |rule: &Rule| rule.words().next().is_none();
        let may_be_empty = self.fillable(is_wordless, |_| false)?;
        let (mut sole, mut members) = (Vec::new(), Vec::new());
        for (id, _) in rules.iter().filter(|(_, rule)| is_wordless(rule)) {
            let solid: Vec<usize> = self.slots_of(id).filter(|&slot| !may_be_empty[slot]).collect();
            if solid.len() <= 1 && self.slots_of(id).all(|slot| filled[slot]) {
                sole.extend(self.slots_of(id).filter(|slot| solid.iter().all(|other| other == slot)));
                members.push(id);
            }
        }
        let (mut indexes, mut above) = (self.index(sole.into_iter())?, Vec::<Vec<usize>>::new());
        for &rule in &members {
            let fitted = self.offer(rule, &mut indexes, Search::All)?.unwrap_or_default();
            self.budget.allocate(size_of_val(&fitted[..]))?;
            above.push(
                fitted
                    .iter()
                    .filter_map(|&slot| members.binary_search(&self.slots[slot].rule).ok())
                    .collect(),
            );
        }
        let component = components(members.len(), 0..members.len(), |member| above[member].iter().copied());

        let mut on_cycles: Vec<usize> =
            (0..members.len()).filter(|&member| component[member].is_cyclic).collect();
        on_cycles.sort_by_key(|&member| component[member]);
        let cycles = on_cycles.chunk_by(|&a, &b| component[a] == component[b]);
        Ok(cycles.map(|cycle| cycle.iter().map(|&member| members[member]).collect()).collect())
    }
}
