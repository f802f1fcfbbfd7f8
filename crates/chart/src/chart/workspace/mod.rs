//! The features of one sentence's chart.
//!
//! Each distinct structure is built once on the heap, and is known by its number. A step of a rule
//! unifies such terms in place, copies only the variables that later steps use, and is undone.
//! Its outcome is remembered until the next sentence, since the same structures recur over many spans.

mod mothers;

use cil_parsing::{Budget, Exceeded};
use cil_terms::{Cell, Mark};
use rustc_hash::FxHashMap;

use super::faults::{FaultSets, Faults};
use crate::compile::{Compiled, Need, Start, Step, StepId, Symbol};
use crate::features::{Builder, Pool, TooLarge};
use crate::form::RuleId;

/// The work that one unification counts as.
const UNIFICATION: usize = 16;

/// The number of a category together with its features. Constituents that are equal in both have one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StructureId(u32);

impl StructureId {
    const BARE: u32 = 1 << 31;

    /// A symbol without features.
    pub fn bare(symbol: Symbol) -> Self {
        Self(symbol.0 | Self::BARE)
    }

    #[inline]
    fn as_bare(self) -> Option<Symbol> {
        (self.0 >= Self::BARE).then_some(Symbol(self.0 & !Self::BARE))
    }
}

/// The values of the variables of a rule that is under way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bindings(u32);

impl Bindings {
    pub const NONE: Self = Self(0);
}

/// A constituent that is offered to a rule under way.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Attempt {
    pub bindings: Bindings,
    pub structure: StructureId,
    /// Whether no new clash is forgiven, whatever the strictness.
    pub is_strict: bool,
}

/// How much features matter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strictness {
    /// So many features may clash in a constituent.
    Forgiving(usize),
    /// The same, and rules leave out the features that nothing tests.
    Restricted(usize),
    /// Features are not looked at.
    Blind,
}

impl Strictness {
    pub const EXACT: Self = Self::Forgiving(0);

    /// The cheapest way to find whether there is a parse in which so many features clash.
    pub fn cheapest(grammar: &Compiled, faults: usize) -> Self {
        if grammar.untested_labels().is_empty() { Self::Forgiving(faults) } else { Self::Restricted(faults) }
    }
}

struct Structure {
    symbol: Symbol,
    features: Cell,
    faults: Faults,
    /// Where its verdicts start: those of its own symbol's quick check, and those for any category.
    verdicts: [u32; 2],
}

pub struct Workspace {
    pub builder: Builder,
    /// The steps for [`Strictness::Restricted`], once they are needed. They lie on the heap below `base`.
    restricted_steps: Option<Vec<Step>>,
    base: Mark,
    strictness: Strictness,
    faults: FaultSets,
    structures: Vec<Structure>,
    structure_pool: Pool,
    /// A bit for each daughter that a structure may fit.
    verdicts: Vec<u64>,
    bindings: Vec<(Cell, Faults)>,
    binding_pool: Pool,
    advanced: FxHashMap<(StepId, Attempt), Option<(Bindings, u32)>>,
    completed: FxHashMap<(StepId, Bindings, Symbol), Option<StructureId>>,
    entries: FxHashMap<RuleId, Option<StructureId>>,
}

impl Workspace {
    pub fn new(grammar: &Compiled) -> Self {
        let mut builder = grammar.builder.clone();
        let base = builder.store.mark();
        let (faults, structures, structure_pool, verdicts, bindings, binding_pool) = Default::default();
        let (advanced, completed, entries) = Default::default();
        Self {
            builder,
            restricted_steps: None,
            base,
            strictness: Strictness::EXACT,
            faults,
            structures,
            structure_pool,
            verdicts,
            bindings,
            binding_pool,
            advanced,
            completed,
            entries,
        }
    }

    pub fn reset(&mut self, grammar: &Compiled, strictness: Strictness) {
        self.builder.store.rewind(&self.base);
        if matches!(strictness, Strictness::Restricted(_)) && self.restricted_steps.is_none() {
            self.builder = grammar.builder.clone();
            self.restricted_steps = Some(grammar.restricted_steps(&mut self.builder));
            self.base = self.builder.store.mark();
        }
        self.strictness = strictness;
        self.faults.reset(match strictness {
            Strictness::Forgiving(most) | Strictness::Restricted(most) => most,
            Strictness::Blind => 0,
        });
        self.structures.clear();
        self.structure_pool.clear();
        self.verdicts.clear();
        self.bindings.clear();
        self.binding_pool.clear();
        self.advanced.clear();
        self.completed.clear();
        self.entries.clear();
        self.binding_pool.intern(&mut self.builder.store, Cell::NIL, 0);
        self.bindings.push((Cell::NIL, Faults::default()));
    }

    #[inline]
    pub fn symbol(&self, structure: StructureId) -> Symbol {
        structure.as_bare().unwrap_or_else(|| self.structures[structure.0 as usize].symbol)
    }

    /// A new copy of the features of a structure.
    pub fn instantiate(&mut self, structure: StructureId) -> Option<Cell> {
        structure
            .as_bare()
            .is_none()
            .then(|| self.builder.store.instantiate(self.structure_pool.copy(structure.0)))
    }

    /// The quick check, for a constituent whose symbol fits.
    #[inline]
    pub fn may_fit(&self, need: Need, structure: StructureId) -> bool {
        let Some(found) = self.structures.get(structure.0 as usize) else { return true };
        let first = found.verdicts[usize::from(need.symbol == Symbol::ANY)];
        self.verdicts[(first + need.slot / 64) as usize] >> (need.slot % 64) & 1 == 1
    }

    /// Unifies a constituent with the next daughter. Also gives the number of clashes that were forgiven.
    #[inline]
    pub fn advance(
        &mut self,
        grammar: &Compiled,
        need: Need,
        attempt: Attempt,
        budget: &mut Budget,
    ) -> Result<Option<(Bindings, u32)>, Exceeded> {
        let Some(step) = need.step.filter(|_| self.strictness != Strictness::Blind) else {
            return Ok(Some((attempt.bindings, 0)));
        };
        if let Some(&known) = self.advanced.get(&(step, attempt)) {
            return Ok(known);
        }
        let advanced = self.unify_daughter(grammar, self.step(grammar, step), attempt, budget)?;
        self.advanced.insert((step, attempt), advanced);
        Ok(advanced)
    }

    #[inline]
    fn step(&self, grammar: &Compiled, id: StepId) -> Step {
        match (&self.restricted_steps, self.strictness) {
            (Some(steps), Strictness::Restricted(_)) => steps[id.0 as usize],
            _ => grammar[id],
        }
    }

    fn unify_daughter(
        &mut self,
        grammar: &Compiled,
        step: Step,
        Attempt { bindings, structure, is_strict }: Attempt,
        budget: &mut Budget,
    ) -> Result<Option<(Bindings, u32)>, Exceeded> {
        budget.allocate(32)?;
        budget.work(UNIFICATION)?;
        let mark = self.builder.store.mark();
        let faults = self.bind(step, bindings);
        let unified = match self.structures.get(structure.0 as usize) {
            Some(found) => self.faults.unify(
                &mut self.builder.store,
                (step.features, faults),
                (found.features, found.faults),
                is_strict,
            ),
            None => Some((faults, 0)),
        };
        let fits = unified.map_or(Ok(false), |_| self.builder.run_jobs(step.jobs));
        let interned = unified.filter(|_| matches!(fits, Ok(true))).map(|(faults, clashes)| {
            (self.binding_pool.intern(&mut self.builder.store, step.output, faults.0.into()), faults, clashes)
        });
        self.builder.store.undo(mark);
        fits.map_err(|TooLarge| grammar.runaway_formula(step.rule))?;
        let Some(((number, is_new), faults, clashes)) = interned else { return Ok(None) };
        if is_new {
            let copy = self.binding_pool.copy(number);
            self.bindings.push((self.builder.store.instantiate(copy), faults));
            budget.allocate(2 * size_of_val(copy) + 64)?;
        }
        Ok(Some((Bindings(number), clashes)))
    }

    /// Gives a step's variables their values.
    fn bind(&mut self, step: Step, bindings: Bindings) -> Faults {
        let (values, faults) = self.bindings[bindings.0 as usize];
        let bound = self.builder.store.unify(step.input, values);
        debug_assert!(bound, "a step's input is distinct variables");
        faults
    }

    /// Whether a constituent may be the root of a parse, with the number of clashes that were forgiven.
    pub fn accept(&mut self, grammar: &Compiled, start: &Start, structure: StructureId) -> Option<u32> {
        let Some(root) = self.structures.get(structure.0 as usize) else { return Some(0) };
        let mark = self.builder.store.mark();
        let record = self.builder.features(&grammar.rules, root.features);
        let store = &mut self.builder.store;
        let mut demands = [(&start.features, root.features), (&start.constraint, record)].into_iter();
        let clashes = demands.try_fold(0, |clashes, (wanted, found)| {
            let Some(wanted) = wanted.as_ref().map(|template| store.instantiate(template)) else {
                return Some(clashes);
            };
            Some(
                clashes
                    + self.faults.unify(store, (wanted, Faults::default()), (found, root.faults), false)?.1,
            )
        });
        let clashes = clashes.filter(|_| {
            let breach = grammar.rules.hooks.as_ref().and_then(|hooks| hooks.accept(store, root.features));
            self.faults.forgive(root.faults, breach).is_some()
        });
        store.undo(mark);
        clashes
    }
}
