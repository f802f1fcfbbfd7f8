//! An MRS that a user gives, in order to get its sentences. It owns its names, and knows where each part was written.

use cil_syntax::{Diagnostic, Source, Span};
use rustc_hash::FxHashMap;

use super::{read_json, read_simple};

/// The most predications in one meaning, so that a set of them is one number.
pub const MOST_PREDICATIONS: usize = 128;

/// A position in [`Given::variables`].
pub type VariableId = usize;

pub struct Given {
    pub source: Source,
    pub top: Option<VariableId>,
    pub index: Option<VariableId>,
    pub predications: Vec<GivenPredication>,
    pub handle_constraints: Vec<GivenConstraint>,
    pub individual_constraints: Vec<GivenConstraint>,
    pub variables: Vec<GivenVariable>,
    numbers: FxHashMap<String, VariableId>,
}

pub struct GivenPredication {
    /// As [`plain_predicate`] writes it.
    pub predicate: String,
    pub span: Span,
    /// Each role in capitals, with `LBL` among them.
    pub arguments: Vec<(String, Argument)>,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Argument {
    Variable(VariableId),
    Constant(String),
}

pub struct GivenConstraint {
    pub left: VariableId,
    pub relation: String,
    pub right: VariableId,
}

pub struct GivenVariable {
    pub name: String,
    pub kind: String,
    pub span: Span,
    /// Names in capitals, and values in small letters.
    pub properties: Vec<(String, String)>,
}

/// A predicate as it is compared: in small letters, and without a final `_rel`.
pub fn plain_predicate(predicate: &str) -> String {
    let mut lowered = predicate.to_lowercase();
    lowered.truncate(lowered.strip_suffix("_rel").map_or(lowered.len(), str::len));
    lowered
}

/// What stands before the number in the name of a variable, if it is one.
pub fn kind_in_name(name: &str) -> Option<&str> {
    let kind = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (kind.len() < name.len() && kind.starts_with(char::is_alphabetic)).then_some(kind)
}

impl Given {
    /// Reads SimpleMRS or MRS JSON.
    pub fn read(source: Source) -> Result<Given, Diagnostic> {
        let mut given = Given {
            source: source.clone(),
            top: None,
            index: None,
            predications: Vec::new(),
            handle_constraints: Vec::new(),
            individual_constraints: Vec::new(),
            variables: Vec::new(),
            numbers: FxHashMap::default(),
        };
        if source.text().trim_start().starts_with('{') {
            read_json::read(&source, &mut given)?;
        } else {
            read_simple::read(&source, &mut given)?;
        }
        match given.predications.get(MOST_PREDICATIONS) {
            Some(extra) => {
                let message = format!("a meaning can have at most {MOST_PREDICATIONS} predications");
                Err(Diagnostic::error(message).at(&source, extra.span))
            }
            None => Ok(given),
        }
    }

    /// The variable with this name. It is added if this is its first mention.
    pub(super) fn variable(&mut self, name: &str, span: Span) -> Result<VariableId, Diagnostic> {
        let name = name.to_lowercase();
        let Some(kind) = kind_in_name(&name).map(str::to_owned) else {
            let message = format!("expected a variable, such as `x3` or `h1`, but found `{name}`");
            return Err(Diagnostic::error(message).at(&self.source, span));
        };
        let variables = &mut self.variables;
        Ok(*self.numbers.entry(name.clone()).or_insert_with(|| {
            variables.push(GivenVariable { name, kind, span, properties: Vec::new() });
            variables.len() - 1
        }))
    }

    pub(super) fn add_property(
        &mut self,
        variable: VariableId,
        (property, value): (&str, &str),
        span: Span,
    ) -> Result<(), Diagnostic> {
        /// No grammar has nearly so many, and each is compared with all the others.
        const MOST_PROPERTIES: usize = 1000;
        let GivenVariable { name, properties, .. } = &mut self.variables[variable];
        let (property, value) = (property.to_uppercase(), value.to_lowercase());
        let message = match properties.iter().find(|known| known.0 == property) {
            Some(known) if known.1 == value => return Ok(()),
            Some(known) => format!("{property} of {name} is both {} and {value}", known.1),
            None if properties.len() == MOST_PROPERTIES => format!("{name} has too many properties"),
            None => {
                properties.push((property, value));
                return Ok(());
            }
        };
        Err(Diagnostic::error(message).at(&self.source, span))
    }

    /// Gives the last predication an argument.
    pub(super) fn add_argument(&mut self, role: &str, value: Argument, span: Span) -> Result<(), Diagnostic> {
        const MOST_ROLES: usize = 100;
        let (role, last) = (role.to_uppercase(), self.predications.len() - 1);
        let predication = &mut self.predications[last];
        let message = if predication.argument(&role).is_some() {
            format!("`{}` has the role {role} twice", predication.predicate)
        } else if predication.arguments.len() == MOST_ROLES {
            format!("`{}` has too many roles", predication.predicate)
        } else {
            predication.arguments.push((role, value));
            return Ok(());
        };
        Err(Diagnostic::error(message).at(&self.source, span))
    }

    /// The handle that stands for the whole: the top, or what a constraint puts below the top.
    pub fn main_handle(&self) -> Option<VariableId> {
        let below = self.handle_constraints.iter().find(|constraint| Some(constraint.left) == self.top);
        below.map(|constraint| constraint.right).or(self.top)
    }
}

impl GivenPredication {
    pub(super) fn new(predicate: &str, span: Span) -> GivenPredication {
        GivenPredication { predicate: plain_predicate(predicate), span, arguments: Vec::new() }
    }

    pub fn argument(&self, role: &str) -> Option<&Argument> {
        self.arguments.iter().find(|argument| argument.0 == role).map(|argument| &argument.1)
    }

    /// Its constant argument, such as a name or a number.
    pub fn constant(&self) -> Option<&str> {
        if let Argument::Constant(text) = self.argument("CARG")? { Some(text) } else { None }
    }

    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.arguments
            .iter()
            .filter_map(|(_, value)| if let Argument::Variable(id) = *value { Some(id) } else { None })
    }
}
