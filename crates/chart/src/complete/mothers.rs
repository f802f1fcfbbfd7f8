//! The rules and entries of a grammar as terms on one heap, found by the goals that their mothers may fit.
//!
//! Entries of one word with equal features are one *class*, so that a thousand nouns cost as much as one. Rules
//! do without the features that nothing tests, such as meanings.

use cil_parsing::{Budget, Exceeded};
use cil_terms::Cell;
use rustc_hash::FxHashMap;

use crate::compile::{Compiled, QuickCheck, Symbol};
use crate::features::{Builder, Edit, Instance, Pool, TooLarge};
use crate::form::{Daughter, Name, RuleId};

pub struct Class {
    pub features: Cell,
    pub words: Vec<Name>,
}

/// What builds one symbol: positions among the rules or the classes, each with its place in the quick check.
#[derive(Default)]
struct Group {
    quick_check: QuickCheck,
    rules: Vec<(u32, u32)>,
    classes: Vec<(u32, u32)>,
}

#[derive(Default)]
pub struct Mothers {
    /// All but the entries of one word. Those with the fewest daughters come first, as they are the quickest to finish.
    pub rules: Vec<(RuleId, Instance)>,
    pub classes: Vec<Class>,
    classes_of: FxHashMap<Name, Vec<u32>>,
    groups: Vec<Group>,
}

impl Mothers {
    pub fn new(grammar: &Compiled, builder: &mut Builder, budget: &mut Budget) -> Result<Self, Exceeded> {
        let (mut mothers, mut pool, mut rules) = (Self::default(), Pool::default(), Vec::new());
        mothers.groups.resize_with(grammar.symbols.len(), Group::default);
        for (id, rule) in grammar.rules.iter() {
            budget.allocate(64)?;
            match *rule.daughters {
                [Daughter::Word(word)] => mothers.add_entry(grammar, builder, &mut pool, id, word)?,
                _ => rules.push((rule.phrases().count(), id)),
            }
        }
        rules.sort_unstable();
        for (_, id) in rules {
            let build = |builder: &mut Builder| builder.instance(&grammar.rules, &grammar.rules[id]);
            let untested = Some(grammar.untested_labels()).filter(|_| !grammar.rules[id].is_entry());
            let instance = if let Some(labels) = untested {
                builder.editing(Edit::Omit(labels.clone()), build).0
            } else {
                build(builder)
            };
            let Some(instance) = instance else { continue };
            // An action may overwrite any feature of the mother.
            let mother = instance.action.map_or(instance.constituents[0], |_| Cell::NIL);
            let group = &mut mothers.groups[grammar.symbol(grammar.rules[id].mother).index()];
            let slot = group.quick_check.add(&builder.store, builder.features(&grammar.rules, mother));
            group.rules.push((mothers.rules.len() as u32, slot));
            mothers.rules.push((id, instance));
        }
        mothers.groups.iter_mut().for_each(|group| group.quick_check.finish());
        budget.allocate(size_of_val(builder.store.heap()))?;
        Ok(mothers)
    }

    fn add_entry(
        &mut self,
        grammar: &Compiled,
        builder: &mut Builder,
        pool: &mut Pool,
        id: RuleId,
        word: Name,
    ) -> Result<(), Exceeded> {
        let (rules, mark) = (&grammar.rules, builder.store.mark());
        let mother = builder.instance(rules, &rules[id]).map_or(Ok(None), |instance| {
            builder.finish(rules, instance.constituents[0], instance.action, instance.jobs)
        });
        let mother =
            mother.map_err(|TooLarge| grammar.runaway_formula(id))?.filter(|(_, breach)| breach.is_none());
        let interned = mother.map(|(mother, _)| {
            let symbol = grammar.symbol_of_mother(grammar.symbol(rules[id].mother), builder, mother);
            (symbol, pool.intern(&mut builder.store, mother, symbol.0.into()))
        });
        builder.store.undo(mark);
        let Some((symbol, (class, is_new))) = interned else { return Ok(()) };
        if is_new {
            let (features, group) =
                (builder.store.instantiate(pool.copy(class)), &mut self.groups[symbol.index()]);
            group
                .classes
                .push((class, group.quick_check.add(&builder.store, builder.features(rules, features))));
            self.classes.push(Class { features, words: Vec::new() });
        }
        self.classes[class as usize].words.push(word);
        self.classes_of.entry(word).or_default().push(class);
        Ok(())
    }

    /// Whether rules only unify, so that what a daughter can do, a more general one can too.
    pub fn are_monotonic(&self) -> bool {
        self.rules.iter().all(|(_, rule)| rule.action.is_none() && rule.jobs == Cell::NIL)
    }

    pub fn classes_of(&self, word: Name) -> &[u32] {
        self.classes_of.get(&word).map_or(&[], Vec::as_slice)
    }

    /// The rules and the classes that pass the quick check for a goal with this symbol and record, in their order.
    pub fn candidates(&self, builder: &Builder, symbol: Symbol, record: Cell) -> [Vec<u32>; 2] {
        let (mut rules, mut classes, mut verdicts) = (Vec::new(), Vec::new(), Vec::new());
        let all =
            if symbol == Symbol::ANY { 1..self.groups.len() } else { symbol.index()..symbol.index() + 1 };
        for own in all.chain([Symbol::ANY.index()]) {
            let group = &self.groups[own];
            verdicts.clear();
            group.quick_check.judge(&builder.store, record, 0, &mut verdicts);
            let passed = |&(at, slot): &(u32, u32)| {
                (verdicts[slot as usize / 64] >> (slot % 64) & 1 == 1).then_some(at)
            };
            rules.extend(group.rules.iter().filter_map(passed));
            if symbol == Symbol::ANY || own == symbol.index() {
                classes.extend(group.classes.iter().filter_map(passed));
            }
        }
        rules.sort_unstable();
        classes.sort_unstable();
        [rules, classes]
    }
}
