//! Reads MRS JSON, the form that DELPH-IN's web tools exchange and that `json` writes.

use std::collections::BTreeMap;

use cil_syntax::{Diagnostic, Source, Span};
use serde::Deserialize;

use super::given::{Argument, Given, GivenConstraint, GivenPredication, kind_in_name};

#[derive(Deserialize)]
struct Whole {
    top: Option<String>,
    index: Option<String>,
    relations: Vec<Relation>,
    #[serde(default)]
    constraints: Vec<Constraint>,
    #[serde(default)]
    variables: BTreeMap<String, Variable>,
}

#[derive(Deserialize)]
struct Relation {
    predicate: String,
    label: Option<String>,
    #[serde(default)]
    arguments: BTreeMap<String, String>,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "a constraint needs `relation`, with `high` and `low` or with `left` and `right`"
)]
enum Constraint {
    OnHandles { relation: String, high: String, low: String },
    OnIndividuals { relation: String, left: String, right: String },
}

#[derive(Deserialize)]
struct Variable {
    #[serde(rename = "type")]
    kind: Option<String>,
    #[serde(default)]
    properties: BTreeMap<String, String>,
}

pub fn read(source: &Source, given: &mut Given) -> Result<(), Diagnostic> {
    let whole: Whole = serde_json::from_str(source.text()).map_err(|error| syntax_error(source, &error))?;
    // The library keeps no places, so a name is taken to be where its text first stands. A long search is given up.
    let beginning = &source.text()[..source.text().floor_char_boundary(1 << 14)];
    let place = |name: &str| {
        let start = beginning.find(&format!("\"{name}\""));
        start.map_or(Span::new(0, 0), |start| Span::new(start, start + name.len() + 2))
    };
    let variable = |given: &mut Given, name: &str| given.variable(name, place(name));
    given.top = whole.top.map(|name| variable(given, &name)).transpose()?;
    given.index = whole.index.map(|name| variable(given, &name)).transpose()?;
    for Relation { predicate, label, arguments } in whole.relations {
        let span = place(&predicate);
        given.predications.push(GivenPredication::new(predicate.trim_matches('"'), span));
        for (role, value) in label.map(|label| ("LBL".to_owned(), label)).into_iter().chain(arguments) {
            let is_constant =
                role.eq_ignore_ascii_case("CARG") || role != "LBL" && kind_in_name(&value).is_none();
            let value = if is_constant {
                Argument::Constant(value)
            } else {
                Argument::Variable(variable(given, &value)?)
            };
            given.add_argument(&role, value, span)?;
        }
    }
    for constraint in whole.constraints {
        let (Constraint::OnHandles { relation, high: left, low: right }
        | Constraint::OnIndividuals { relation, left, right }) = &constraint;
        let (left, right) = (variable(given, left)?, variable(given, right)?);
        let list = match constraint {
            Constraint::OnHandles { .. } => &mut given.handle_constraints,
            Constraint::OnIndividuals { .. } => &mut given.individual_constraints,
        };
        list.push(GivenConstraint { left, relation: relation.to_lowercase(), right });
    }
    for (name, Variable { kind, properties }) in whole.variables {
        let id = variable(given, &name)?;
        kind.into_iter().for_each(|kind| given.variables[id].kind = kind.to_lowercase());
        for (property, value) in &properties {
            given.add_property(id, (property, value), given.variables[id].span)?;
        }
    }
    Ok(())
}

fn syntax_error(source: &Source, error: &serde_json::Error) -> Diagnostic {
    let (text, message) = (source.text(), error.to_string());
    let line: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = text.floor_char_boundary(line + error.column().saturating_sub(1));
    let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |parts| parts.0);
    Diagnostic::error(format!("this is not MRS JSON: {cause}")).at(source, Span::new(at, at))
}
