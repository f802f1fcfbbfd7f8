//! Descriptions of feature values. They are trees: all sharing goes through variables.

use std::ops::Range;

use super::Name;
use crate::logic::Token;

/// A description, from which each use of a rule builds a value afresh.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// A variable of the rule, numbered from zero.
    Variable(u32),
    Atom(Name),
    /// An integer, in decimal without leading zeros.
    Integer(Name),
    Boolean(bool),
    Record(RecordId),
    Composite(CompositeId),
}

impl Value {
    pub fn is_atomic(self) -> bool {
        matches!(self, Self::Atom(_) | Self::Integer(_) | Self::Boolean(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RecordId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CompositeId(u32);

/// A label and its value.
pub type Field = (Name, Value);

/// A value with parts that have no labels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Composite {
    pub form: Form,
    pub parts: Box<[Value]>,
}

/// How the parts of a [`Composite`] make its value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    /// `[a, b]`
    List,
    /// `(a, b)`
    Tuple,
    /// `{a, b}`
    Set,
    /// `(?a + ?b)`
    Concatenation,
    /// `{?a + ?b}`
    Union,
    /// `<?subj(?vp)>`, with a part for each hole.
    Formula(Box<[Token]>),
}

/// The records and composites of a grammar.
#[derive(Clone, Debug, Default)]
pub struct Values {
    fields: Vec<Field>,
    record_ends: Vec<u32>,
    composites: Vec<Composite>,
}

impl Values {
    /// Describes a record. The values of a repeated label are unified.
    pub fn record(&mut self, fields: impl IntoIterator<Item = Field>) -> Value {
        self.fields.extend(fields);
        self.record_ends.push(self.fields.len() as u32);
        Value::Record(RecordId(self.record_ends.len() as u32 - 1))
    }

    /// Describes a record that has the fields of another, and more.
    pub fn extended(&mut self, record: RecordId, more: impl IntoIterator<Item = Field>) -> Value {
        self.fields.extend_from_within(self.range(record));
        self.record(more)
    }

    pub fn composite(&mut self, form: Form, parts: impl Into<Box<[Value]>>) -> Value {
        self.composites.push(Composite { form, parts: parts.into() });
        Value::Composite(CompositeId(self.composites.len() as u32 - 1))
    }

    pub fn fields(&self, record: RecordId) -> &[Field] {
        &self.fields[self.range(record)]
    }

    fn range(&self, RecordId(id): RecordId) -> Range<usize> {
        let start = id.checked_sub(1).map_or(0, |before| self.record_ends[before as usize]);
        start as usize..self.record_ends[id as usize] as usize
    }

    /// Visits a value and all that is inside it, each with its label if it has one.
    pub fn walk(&self, label: Option<Name>, value: Value, visit: &mut impl FnMut(Option<Name>, Value)) {
        visit(label, value);
        match value {
            Value::Record(id) => {
                self.fields(id).iter().for_each(|&(label, part)| self.walk(Some(label), part, visit))
            }
            Value::Composite(id) => {
                self.parts(id).parts.iter().for_each(|&part| self.walk(None, part, visit))
            }
            _ => {}
        }
    }

    pub fn composites(&self) -> &[Composite] {
        &self.composites
    }

    pub fn parts(&self, CompositeId(id): CompositeId) -> &Composite {
        &self.composites[id as usize]
    }
}
