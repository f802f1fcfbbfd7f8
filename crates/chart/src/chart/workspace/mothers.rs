//! Builds the mother of a finished rule or of an entry, and gives it its number and its verdicts from the quick check.

use cil_parsing::{Budget, Exceeded};
use cil_terms::{Cell, Mark};

use super::{Bindings, Strictness, Structure, StructureId, UNIFICATION, Workspace};
use crate::chart::Suspect;
use crate::chart::faults::Faults;
use crate::compile::{Compiled, Finish, Symbol};
use crate::features::{Builder, Edit, Instance, TooLarge};
use crate::form::{Breach, RuleId};

/// The most cells that the features of one constituent may take.
const MAX_CELLS: usize = 1 << 17;

impl Workspace {
    /// The mother of a rule whose daughters are all found.
    #[inline]
    pub fn complete(
        &mut self,
        grammar: &Compiled,
        bindings: Bindings,
        finish: &Finish,
        budget: &mut Budget,
    ) -> Result<Option<StructureId>, Exceeded> {
        let Some(id) = finish.step.filter(|_| self.strictness != Strictness::Blind) else {
            return Ok(Some(StructureId::bare(finish.symbol)));
        };
        if let Some(&known) = self.completed.get(&(id, bindings, finish.symbol)) {
            return Ok(known);
        }
        let (step, mark) = (self.step(grammar, id), self.builder.store.mark());
        let faults = self.bind(step, bindings);
        let action = grammar.rules[finish.rule].action.map(|_| step.output);
        let mother = self.builder.finish(&grammar.rules, step.features, action, step.jobs);
        let structure = self.keep(grammar, (finish.rule, finish.symbol), mother, faults, mark, budget)?;
        self.completed.insert((id, bindings, finish.symbol), structure);
        Ok(structure)
    }

    pub fn entry(
        &mut self,
        grammar: &Compiled,
        id: RuleId,
        budget: &mut Budget,
    ) -> Result<Option<StructureId>, Exceeded> {
        let (rules, entry) = (&grammar.rules, &grammar.rules[id]);
        let symbol = grammar.symbol(entry.mother);
        if self.strictness == Strictness::Blind || entry.mother.features.is_none() {
            return Ok(Some(StructureId::bare(symbol)));
        }
        if let Some(&known) = self.entries.get(&id) {
            return Ok(known);
        }
        let mark = self.builder.store.mark();
        let instance = self.builder.instance(rules, entry);
        let structure = self.keep_entry(grammar, id, instance, Faults::default(), mark, budget)?;
        self.entries.insert(id, structure);
        Ok(structure)
    }

    /// An entry with one of its features left open.
    pub fn suspect(
        &mut self,
        grammar: &Compiled,
        suspect: Suspect,
        budget: &mut Budget,
    ) -> Result<Option<StructureId>, Exceeded> {
        let (rules, id, mark) = (&grammar.rules, suspect.entry.entry, self.builder.store.mark());
        let (instance, _) = self
            .builder
            .editing(Edit::OpenFeature(suspect.label), |builder| builder.instance(rules, &rules[id]));
        self.keep_entry(grammar, id, instance, Faults::SUSPECT, mark, budget)
    }

    /// A structure that a rule has built, as `edit` changes it in place. There is none if `edit` refuses it.
    pub fn rewrite(
        &mut self,
        grammar: &Compiled,
        rule: RuleId,
        structure: StructureId,
        budget: &mut Budget,
        edit: impl FnOnce(&mut Builder, Cell, &mut Budget) -> Result<bool, Exceeded>,
    ) -> Result<Option<StructureId>, Exceeded> {
        let Some(&Structure { symbol, features, faults, .. }) = self.structures.get(structure.0 as usize)
        else {
            return Ok(Some(structure));
        };
        let mark = self.builder.store.mark();
        let is_kept = edit(&mut self.builder, features, budget);
        let mother = matches!(is_kept, Ok(true)).then_some((features, None));
        let kept = self.keep(grammar, (rule, symbol), Ok(mother), faults, mark, budget);
        is_kept.and(kept)
    }

    fn keep_entry(
        &mut self,
        grammar: &Compiled,
        id: RuleId,
        instance: Option<Instance>,
        faults: Faults,
        mark: Mark,
        budget: &mut Budget,
    ) -> Result<Option<StructureId>, Exceeded> {
        let mother = instance.map_or(Ok(None), |Instance { constituents, action, jobs }| {
            self.builder.finish(&grammar.rules, constituents[0], action, jobs)
        });
        self.keep(grammar, (id, grammar.symbol(grammar.rules[id].mother)), mother, faults, mark, budget)
    }

    /// Gives a mother its structure, and undoes the work that made it.
    fn keep(
        &mut self,
        grammar: &Compiled,
        (rule, mut symbol): (RuleId, Symbol),
        mother: Result<Option<(Cell, Option<Breach>)>, TooLarge>,
        mut faults: Faults,
        mark: Mark,
        budget: &mut Budget,
    ) -> Result<Option<StructureId>, Exceeded> {
        let interned = mother.map(|finished| {
            let (mother, breach) = finished?;
            faults = self.faults.forgive(faults, breach)?;
            symbol = grammar.symbol_of_mother(symbol, &mut self.builder, mother);
            Some(self.structure_pool.intern(
                &mut self.builder.store,
                mother,
                u64::from(symbol.0) << 32 | u64::from(faults.0),
            ))
        });
        self.builder.store.undo(mark);
        budget.work(UNIFICATION + self.builder.take_work())?;
        let Some((number, is_new)) = interned.map_err(|TooLarge| grammar.runaway_formula(rule))? else {
            return Ok(None);
        };
        if is_new {
            let copy = self.structure_pool.copy(number);
            let (features, before) = (self.builder.store.instantiate(copy), self.verdicts.len());
            let record = self.builder.features(&grammar.rules, features);
            let verdicts = [symbol, Symbol::ANY].map(|symbol| {
                let first = self.verdicts.len() as u32;
                grammar.quick_check(symbol).judge(
                    &self.builder.store,
                    record,
                    self.faults.most,
                    &mut self.verdicts,
                );
                first
            });
            self.structures.push(Structure { symbol, features, faults, verdicts });
            if copy.len() > MAX_CELLS {
                return Err(grammar.growth(rule));
            }
            budget.allocate(2 * size_of_val(copy) + size_of_val(&self.verdicts[before..]) + 96)?;
        }
        Ok(Some(StructureId(number)))
    }
}
