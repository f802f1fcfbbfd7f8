//! Minimal Recursion Semantics (Copestake, Flickinger, Pollard and Sag 2005): the meaning of a reading.
//!
//! `extract` reads one off a sign, `vpm` renames the properties of its variables, and `simple`, `json` and `dmrs` write it.
//! `idioms` rejects those with a part of an idiom, `interface` orders predicates, and `bounds` names added types.
//!
//! The rest serves generation. `given` is an MRS that a user wrote, which `read_simple` or `read_json` reads, and `compare`
//! holds a sentence's MRS against it. `vocabulary` orders the names in them, and `index` leads from those to entries.

mod bounds;
mod compare;
mod dmrs;
mod extract;
mod given;
mod idioms;
mod index;
mod interface;
mod json;
mod read_json;
mod read_simple;
mod simple;
mod vocabulary;
mod vpm;

use std::ops::Range;

pub use self::bounds::BoundNames;
pub use self::dmrs::Dmrs;
pub use self::extract::{Semantics, USUAL_KINDS};
pub use self::given::{Argument, Given, GivenPredication, GivenVariable};
pub use self::idioms::Idioms;
pub use self::index::{PredicateTest, SemanticIndex, Trigger, Wanted};
pub use self::interface::Interface;
pub use self::vocabulary::Vocabulary;

/// A meaning. Its names are borrowed from the grammar and the sentence.
#[derive(Debug, Default)]
pub struct Mrs<'a> {
    pub top: Option<Value<'a>>,
    pub index: Option<Value<'a>>,
    pub predications: Vec<Predication<'a>>,
    pub handle_constraints: Vec<Constraint<'a>>,
    /// The constraints on individuals, if the grammar has such.
    pub individual_constraints: Option<Vec<Constraint<'a>>>,
    pub variables: Vec<Variable<'a>>,
}

/// The name of a type, or a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name<'a> {
    pub text: &'a str,
    pub is_string: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value<'a> {
    /// A position in [`Mrs::variables`], which is also the number in its name.
    Variable(usize),
    Constant(Name<'a>),
}

#[derive(Debug)]
pub struct Variable<'a> {
    /// `x`, `e`, `h` or the like.
    pub kind: &'a str,
    pub properties: Vec<(std::borrow::Cow<'a, str>, Name<'a>)>,
}

#[derive(Debug)]
pub struct Predication<'a> {
    pub predicate: Name<'a>,
    /// The characters of the sentence that it came from, if the grammar keeps track.
    pub characters: Option<Range<usize>>,
    pub label: Value<'a>,
    pub arguments: Vec<(&'a str, Value<'a>)>,
}

/// `h0 qeq h1`, or `e2 topic x3`.
#[derive(Debug)]
pub struct Constraint<'a> {
    pub left: Value<'a>,
    pub relation: &'a str,
    pub right: Value<'a>,
}

impl<'a> Predication<'a> {
    pub fn argument(&self, role: &str) -> Option<Value<'a>> {
        self.arguments.iter().find(|argument| argument.0 == role).map(|argument| argument.1)
    }

    /// The predicate as it is compared: in small letters, and without a final `_rel`.
    pub fn plain_predicate(&self) -> String {
        given::plain_predicate(self.predicate.text)
    }
}

impl Mrs<'_> {
    /// `x3`, or the text of a constant.
    pub fn name(&self, value: Value) -> String {
        match value {
            Value::Variable(number) => format!("{}{number}", self.variables[number].kind),
            Value::Constant(name) => name.text.to_owned(),
        }
    }
}
