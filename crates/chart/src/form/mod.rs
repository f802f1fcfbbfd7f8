//! The one form that rules have once they are read, whatever their notation.
//!
//! A rule has a mother, daughters and equations. `NP[NUM=?n] -> Det N[NUM=?n]` from NLTK has its features in the
//! constituents, while the same rule from PATR-II has variables there, and equations that describe them. What else
//! differs between the formalisms is in [`Conventions`] and [`Hooks`].

mod hooks;
mod values;

use std::ops::Index;
use std::sync::Arc;

use cil_render::Place;
use cil_syntax::{Diagnostic, Source, Span};
use rustc_hash::FxHashSet;

pub use hooks::{Breach, Hooks};
pub use values::{Composite, Field, Form, Value, Values};

pub(crate) use crate::MAX_NESTING;
pub use crate::names::{Name, Names};

/// What a constituent without a category is called.
pub const ANY_CATEGORY: &str = "X";

/// A grammar as it was read. A lexical entry is a rule whose daughters are all words.
#[derive(Debug, Default)]
pub struct RuleSet {
    pub sources: Vec<Source>,
    pub names: Names,
    pub values: Values,
    pub rules: Vec<Rule>,
    /// What the root of a parse must unify with. Without it, the category of the first rule.
    pub start: Option<Constituent>,
    pub conventions: Conventions,
    pub hooks: Option<Arc<dyn Hooks>>,
}

/// A position in [`RuleSet::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub u32);

impl Index<RuleId> for RuleSet {
    type Output = Rule;

    fn index(&self, RuleId(id): RuleId) -> &Rule {
        &self.rules[id as usize]
    }
}

/// The ways in which formalisms differ, beyond their notation.
#[derive(Clone, Debug, Default)]
pub struct Conventions {
    /// The feature that holds the category. Readers put it in the features of each constituent.
    pub category_label: Option<Name>,
    /// Whether that feature is shown as the sort of a record, and not as one of its fields.
    pub category_is_sort: bool,
    /// A feature that is false in every record that does not name it, and is then not shown.
    pub slash_label: Option<Name>,
    /// A feature that a reader has added for its own ends, and that is never shown.
    pub hidden_label: Option<Name>,
    /// The categories that a reader has added for parts of a long rule. A tree has their daughters in their place.
    pub partial_categories: FxHashSet<Name>,
    /// Whether two rules that become equal over the same daughters make one parse, not two.
    pub merge_equal_instances: bool,
    /// Whether a sentence is cut, from the left, into the longest entries, and no others are used.
    pub longest_match: bool,
    /// Whether rules may name words, in quotes.
    pub quotes_words: bool,
    /// Whether [`Rule::probability`] means anything.
    pub probabilistic: bool,
    /// Labels that are shown first, in this order. The others follow in alphabetical order.
    pub label_order: Vec<Name>,
}

/// A place in one of [`RuleSet::sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Origin {
    pub source: u32,
    pub span: Span,
}

/// A mother, its daughters, and what must hold among their features.
#[derive(Clone, Debug)]
pub struct Rule {
    pub origin: Origin,
    pub name: Option<Name>,
    pub mother: Constituent,
    pub daughters: Box<[Daughter]>,
    /// Pairs of values that are unified. A rule whose equations clash is never used.
    pub equations: Box<[(Value, Value)]>,
    /// What the grammar's hooks are given when all daughters are found.
    pub action: Option<Value>,
    pub probability: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constituent {
    /// Without a category, the constituent may be of any that its features allow.
    pub category: Option<Name>,
    /// A record, or a variable that equations describe. Context-free grammars have none.
    pub features: Option<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Daughter {
    Word(Name),
    Phrase(Constituent),
}

impl Rule {
    pub fn new(origin: Origin, mother: Constituent, daughters: impl Into<Box<[Daughter]>>) -> Self {
        let (daughters, equations) = (daughters.into(), Box::default());
        Self { origin, name: None, mother, daughters, equations, action: None, probability: 1.0 }
    }

    /// The daughters that are not words.
    pub fn phrases(&self) -> impl Iterator<Item = Constituent> {
        self.daughters.iter().filter_map(|daughter| match *daughter {
            Daughter::Phrase(phrase) => Some(phrase),
            Daughter::Word(_) => None,
        })
    }

    /// The mother, then the daughters that are not words.
    pub fn constituents(&self) -> impl Iterator<Item = Constituent> {
        std::iter::once(self.mother).chain(self.phrases())
    }

    pub fn words(&self) -> impl Iterator<Item = Name> {
        self.daughters.iter().filter_map(|daughter| match *daughter {
            Daughter::Word(word) => Some(word),
            Daughter::Phrase(_) => None,
        })
    }

    /// Every description in the rule.
    pub fn descriptions(&self) -> impl Iterator<Item = Value> {
        let sides = self.equations.iter().flat_map(|&(left, right)| [left, right]);
        self.constituents().filter_map(|constituent| constituent.features).chain(sides).chain(self.action)
    }

    /// Whether the rule is a lexical entry, of one word or several.
    pub fn is_entry(&self) -> bool {
        !self.daughters.is_empty()
            && self.daughters.iter().all(|daughter| matches!(daughter, Daughter::Word(_)))
    }
}

impl RuleSet {
    /// Keeps a source, and returns its number for [`Origin::source`].
    pub fn add_source(&mut self, source: Source) -> u32 {
        self.sources.push(source);
        self.sources.len() as u32 - 1
    }

    pub fn iter(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        (0..).map(RuleId).zip(&self.rules)
    }

    pub fn point_at(&self, diagnostic: Diagnostic, origin: Origin) -> Diagnostic {
        diagnostic.at(&self.sources[origin.source as usize], origin.span)
    }

    pub fn place(&self, origin: Origin) -> Place {
        let source = &self.sources[origin.source as usize];
        Place { file: source.name().into(), line: source.line_of(origin.span.start) }
    }

    /// Whether a category is one of [`Conventions::partial_categories`].
    pub fn is_partial(&self, category: &str) -> bool {
        let partial = &self.conventions.partial_categories;
        !partial.is_empty() && self.names.get(category).is_some_and(|name| partial.contains(&name))
    }

    /// Each label of a rule that has an atomic value, with that value, however deep it stands.
    pub fn atomic_fields(&self, rule: &Rule) -> Vec<Field> {
        let mut fields = Vec::new();
        for description in rule.descriptions() {
            self.values.walk(None, description, &mut |label, value| {
                fields.extend(label.filter(|_| value.is_atomic()).zip(Some(value)))
            });
        }
        fields
    }

    pub fn category_text(&self, constituent: Constituent) -> &str {
        constituent.category.map_or(ANY_CATEGORY, |name| &self.names[name])
    }

    /// A category with what follows its slash: `VP/NP`, or `VP/?` if that is a variable.
    fn slashed(&self, constituent: Constituent) -> String {
        let field = |value: Option<Value>, label: Option<Name>| {
            let Value::Record(record) = value? else { return None };
            self.values.fields(record).iter().find(|field| Some(field.0) == label).map(|field| field.1)
        };
        let (category, gap) =
            (self.category_text(constituent), field(constituent.features, self.conventions.slash_label));
        match field(gap, self.conventions.category_label) {
            Some(Value::Atom(name)) => format!("{category}/{}", &self.names[name]),
            _ if gap.is_some() => format!("{category}/?"),
            _ => category.to_owned(),
        }
    }

    /// What messages call a rule: `the rule {sentence} S -> NP VP`.
    pub fn title(&self, rule: &Rule) -> String {
        let name = rule.name.map(|name| format!("{{{}}} ", &self.names[name])).unwrap_or_default();
        format!("the {} {name}{}", if rule.is_entry() { "entry" } else { "rule" }, self.outline(rule))
    }

    /// A rule without its features: `NP -> Det N`.
    pub fn outline(&self, rule: &Rule) -> String {
        let mut text = format!("{} ->", self.slashed(rule.mother));
        for daughter in &rule.daughters {
            text += &match *daughter {
                Daughter::Word(word) => format!(" '{}'", &self.names[word]),
                Daughter::Phrase(phrase) => format!(" {}", self.slashed(phrase)),
            };
        }
        text
    }
}
