//! The syntax tree of a PATR-II grammar and its lexicon: statements and entries, just as they are written.
//!
//! Nothing is expanded or unified yet, and all names are slices of the source.

use cil_syntax::Span;

/// A word of the source.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

pub type Path<'a> = Vec<&'a str>;

pub enum Statement<'a> {
    Rule(Rule<'a>),
    Let(Name<'a>, Description<'a>),
    Define(Name<'a>, Vec<Mapping<'a>>),
    Constraint(Name<'a>, Formula<Pattern<'a>>),
    Start(Name<'a>),
    AttributeOrder(Vec<&'a str>),
    Rename(Field, &'a str),
    Word(Entry<'a>),
}

/// A part of an entry that becomes a feature, under a label that a parameter may change.
#[derive(Clone, Copy)]
pub enum Field {
    Category,
    Form,
    Gloss,
}

/// What holds of a feature structure: all of its parts. A matrix is read as one part for each leaf.
pub type Description<'a> = Vec<Part<'a>>;

#[derive(Clone)]
pub struct Part<'a> {
    pub span: Span,
    pub kind: PartKind<'a>,
}

#[derive(Clone)]
pub enum PartKind<'a> {
    Equation(Path<'a>, Value<'a>),
    /// A template, or a lexical rule, by its name; the path says where it applies.
    Named(Path<'a>, &'a str),
    /// A disjunction of values for the path, or of equations if the path is empty.
    Choice(Path<'a>, Vec<Description<'a>>),
}

#[derive(Clone)]
pub enum Value<'a> {
    Empty,
    Atom(&'a str),
    Default(&'a str),
    Path(Path<'a>),
}

pub struct Rule<'a> {
    pub name: Option<&'a str>,
    /// From the mother to the last daughter.
    pub span: Span,
    pub mother: Name<'a>,
    pub daughters: Alternatives<'a>,
    pub equations: Description<'a>,
    pub unions: Vec<Union<'a>>,
    pub conditions: Vec<Condition<'a>>,
}

pub type Alternatives<'a> = Vec<Vec<Element<'a>>>;

#[derive(Clone)]
pub enum Element<'a> {
    Symbol(Name<'a>),
    Group { optional: bool, alternatives: Alternatives<'a> },
}

/// A priority union, `<target> <= source`.
#[derive(Clone)]
pub struct Union<'a> {
    pub span: Span,
    pub target: Path<'a>,
    pub source: Value<'a>,
}

/// A logical constraint, `<path> == test`.
#[derive(Clone)]
pub struct Condition<'a> {
    pub span: Span,
    pub path: Path<'a>,
    pub test: Test<'a>,
    pub test_span: Span,
}

#[derive(Clone)]
pub enum Test<'a> {
    Named(Name<'a>),
    Formula(Formula<Pattern<'a>>),
}

#[derive(Clone)]
pub struct Pattern<'a> {
    pub span: Span,
    pub description: Description<'a>,
}

/// A logical expression over patterns, which hold when they subsume the value under test.
#[derive(Clone, Debug)]
pub enum Formula<P> {
    Subsumes(P),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
    Implies(Box<[Self; 2]>),
    Iff(Box<[Self; 2]>),
}

impl<P> Formula<P> {
    /// The expression with another in the place of each pattern, if each of them converts.
    pub fn try_map<Q>(&self, convert: &mut impl FnMut(&P) -> Option<Formula<Q>>) -> Option<Formula<Q>> {
        let mut each =
            |parts: &[Self]| parts.iter().map(|part| part.try_map(convert)).collect::<Option<Vec<_>>>();
        Some(match self {
            Self::Subsumes(pattern) => convert(pattern)?,
            Self::Not(inner) => Formula::Not(Box::new(inner.try_map(convert)?)),
            Self::All(parts) => Formula::All(each(parts)?),
            Self::Any(parts) => Formula::Any(each(parts)?),
            Self::Implies(pair) => Formula::Implies(each(&pair[..])?.try_into().ok()?),
            Self::Iff(pair) => Formula::Iff(each(&pair[..])?.try_into().ok()?),
        })
    }
}

/// A line of a lexical rule: `<out ...> = source`, or with `=>`, which overwrites.
pub struct Mapping<'a> {
    pub span: Span,
    pub target: Path<'a>,
    pub source: Value<'a>,
    pub overwrites: bool,
}

pub struct Entry<'a> {
    /// The span of the form.
    pub span: Span,
    pub words: Vec<&'a str>,
    /// A `Word` statement has none but its category feature.
    pub category: Option<&'a str>,
    pub gloss: Option<String>,
    pub features: Description<'a>,
    /// The features as they are written.
    pub feature_text: &'a str,
}
