//! Turns rules as they were read into the form that the chart runs. Threads share the result, and never change it.
//!
//! Categories are numbered (`symbols`), and each rule is split into a step for each daughter (`steps`). Rules that
//! begin with the same steps are followed together (`automaton`). A quick check rules out most unifications that would
//! fail before they are tried (`quick`). Two analyses tell the chart what it may pack (`restrictor`, `families`).

mod automaton;
mod families;
mod quick;
mod restrictor;
mod steps;
mod symbols;

use std::ops::Index;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use cil_syntax::Diagnostic;
use cil_terms::{Cell, Template};
use rustc_hash::{FxHashMap, FxHashSet};

pub use automaton::{Automaton, Finish, Need, State, Transition, equal_range};
pub use quick::QuickCheck;
use steps::{Recipe, Splitter};
pub use steps::{Step, StepId};
pub use symbols::{Symbol, Symbols};

use crate::features::{Builder, Edit};
use crate::form::{Constituent, Name, Origin, Rule, RuleId, RuleSet};
use crate::lexicon::Lexicon;
use cil_parsing::Exceeded;

/// What the root of a parse must be.
#[derive(Clone, Debug)]
pub struct Start {
    pub symbol: Symbol,
    pub features: Option<Template>,
    /// More features, for the record that the hooks show.
    pub constraint: Option<Template>,
}

pub struct Compiled {
    pub rules: RuleSet,
    pub lexicon: Lexicon,
    pub symbols: Symbols,
    pub automaton: Automaton,
    pub start: Start,
    /// Its heap holds the steps. Each thread works in a clone.
    pub builder: Builder,
    pub has_features: bool,
    /// Whether features decide the category of some rule's mother.
    pub has_open_mothers: bool,
    steps: Vec<Step>,
    recipes: Vec<Recipe>,
    quick_checks: Vec<QuickCheck>,
    families: FxHashMap<RuleId, u64>,
    untested_labels: OnceLock<Arc<FxHashSet<Name>>>,
    value_counts: OnceLock<FxHashMap<(Option<Name>, Name), usize>>,
    /// Clones of `builder` that trees were resolved on, and that are free again.
    spare_builders: Mutex<Vec<Builder>>,
}

impl Compiled {
    pub fn new(mut rules: RuleSet, start: Constituent, ignores_case: bool) -> Result<Self, Diagnostic> {
        rules.start = Some(start);
        let lexicon = Lexicon::new(&mut rules, ignores_case);
        let has_features = rules.rules.iter().any(|rule| rule.descriptions().next().is_some());
        let has_open_mothers = rules.rules.iter().any(|rule| rule.mother.category.is_none());
        let mut splitter = Splitter::new(&rules, has_features);
        for (id, rule) in rules.iter() {
            splitter.add(id, rule);
        }
        let Splitter { mut builder, mut symbols, automaton, steps, recipes, mut quick_checks, .. } = splitter;
        let clash = || Diagnostic::error("the features of the start category clash with each other");
        let alone = Rule::new(Origin::default(), start, []);
        let features =
            start.features.map(|_| builder.template(&rules, &alone).ok_or_else(clash)).transpose()?;
        let start = Start { symbol: symbols.intern(start.category), features, constraint: None };
        quick_checks.resize_with(if has_features { symbols.len() } else { 0 }, QuickCheck::default);
        quick_checks.iter_mut().for_each(QuickCheck::finish);
        let (automaton, families) = (automaton.build(&symbols), families::families(&rules));
        Ok(Self {
            rules,
            lexicon,
            symbols,
            automaton,
            start,
            builder,
            has_features,
            has_open_mothers,
            steps,
            recipes,
            quick_checks,
            families,
            untested_labels: OnceLock::new(),
            value_counts: OnceLock::new(),
            spare_builders: Mutex::default(),
        })
    }

    /// Lends a heap, and undoes what was done to it.
    pub fn with_builder<T>(&self, work: impl FnOnce(&mut Builder) -> T) -> T {
        let free = || self.spare_builders.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = free().pop();
        let mut builder = spare.unwrap_or_else(|| self.builder.clone());
        builder.keeps_names = true;
        let mark = builder.store.mark();
        let result = work(&mut builder);
        builder.store.undo(mark);
        free().push(builder);
        result
    }

    pub fn symbol(&self, constituent: Constituent) -> Symbol {
        constituent.category.and_then(|name| self.symbols.category(name)).unwrap_or(Symbol::ANY)
    }

    /// The symbol of a finished mother. If its rule leaves that open, its features may tell.
    #[inline]
    pub fn symbol_of_mother(&self, written: Symbol, builder: &mut Builder, mother: Cell) -> Symbol {
        if written != Symbol::ANY {
            return written;
        }
        let category = builder.category(&self.rules, mother);
        category.and_then(|atom| self.find_category(builder.store.name(atom))).unwrap_or(written)
    }

    pub fn symbol_text(&self, symbol: Symbol) -> &str {
        self.symbols.name(symbol).map_or(crate::form::ANY_CATEGORY, |name| &self.rules.names[name])
    }

    pub fn find_category(&self, name: &str) -> Option<Symbol> {
        self.symbols.category(self.rules.names.get(name)?)
    }

    /// The category with this name, if some rule builds it.
    pub fn category(&self, name: &str) -> Result<Symbol, Diagnostic> {
        let mothers = || self.rules.rules.iter().map(|rule| self.rules.category_text(rule.mother));
        let is_built = self.has_open_mothers || mothers().any(|mother| mother == name);
        self.find_category(name).filter(|_| is_built).ok_or_else(|| {
            let near = cil_syntax::nearest(name, mothers().collect::<FxHashSet<_>>());
            Diagnostic::error(format!("no rule builds the category `{name}`")).with_suggestions(&near)
        })
    }

    /// The labels of all features.
    pub fn labels(&self) -> FxHashSet<Name> {
        let mut labels = FxHashSet::default();
        for value in self.rules.rules.iter().flat_map(|rule| rule.descriptions()) {
            self.rules.values.walk(None, value, &mut |label, _| labels.extend(label));
        }
        labels
    }

    pub fn quick_check(&self, symbol: Symbol) -> &QuickCheck {
        &self.quick_checks[symbol.index()]
    }

    /// What a rule has in common with every rule that it may become equal to, if there is any.
    pub fn family(&self, rule: RuleId) -> Option<u64> {
        self.families.get(&rule).copied()
    }

    /// The features that the chart may leave out of rules. They are found when they are first asked for.
    pub fn untested_labels(&self) -> &Arc<FxHashSet<Name>> {
        self.untested_labels
            .get_or_init(|| Arc::new(self.with_builder(|builder| restrictor::untested_labels(self, builder))))
    }

    /// Whether there may be such features. This does not look for them, so that a short sentence does not pay for it.
    pub fn may_have_untested_labels(&self) -> bool {
        self.has_features && self.untested_labels.get().is_none_or(|labels| !labels.is_empty())
    }

    /// Every step without the untested features, built on the heap of `builder`.
    pub fn restricted_steps(&self, builder: &mut Builder) -> Vec<Step> {
        let restrict = |builder: &mut Builder| {
            self.recipes.iter().map(|recipe| recipe.build(&self.rules, builder)).collect()
        };
        builder.editing(Edit::Omit(self.untested_labels().clone()), restrict).0
    }

    /// How many different atomic values the entries of a category have for a feature.
    pub fn value_count(&self, category: Option<Name>, label: Name) -> usize {
        let counts = self.value_counts.get_or_init(|| {
            let (mut seen, mut counts) = (FxHashSet::default(), FxHashMap::default());
            for entry in self.lexicon.entries().map(|id| &self.rules[id]) {
                for (label, value) in self.rules.atomic_fields(entry) {
                    let key = (entry.mother.category, label);
                    *counts.entry(key).or_default() += usize::from(seen.insert((key, value)));
                }
            }
            counts
        });
        counts.get(&(category, label)).copied().unwrap_or(0)
    }

    pub fn growth(&self, rule: RuleId) -> Exceeded {
        Exceeded::Growth {
            rule: self.rules.outline(&self.rules[rule]),
            place: self.rules.place(self.rules[rule].origin),
        }
    }

    pub fn runaway_formula(&self, rule: RuleId) -> Exceeded {
        let rule = &self.rules[rule];
        Exceeded::Formula { rule: self.rules.outline(rule), place: self.rules.place(rule.origin) }
    }
}

impl Index<StepId> for Compiled {
    type Output = Step;

    fn index(&self, StepId(id): StepId) -> &Step {
        &self.steps[id as usize]
    }
}
