//! Writes an MRS as MRS JSON, the form that DELPH-IN's web tools exchange.

use serde_json::{Map, Value as Json, json};

use super::{Constraint, Mrs, Predication, Value};

impl Mrs<'_> {
    pub fn json(&self) -> Json {
        let mut used = Vec::new();
        let mut name = |value: Value| {
            used.extend(if let Value::Variable(number) = value { Some(number) } else { None });
            Json::from(self.name(value))
        };
        let mut all = Map::new();
        for (key, value) in [("top", self.top), ("index", self.index)] {
            all.extend(value.map(|value| (key.to_owned(), name(value))));
        }
        let relation = |predication: &Predication| {
            let label = name(predication.label);
            let arguments: Map<_, _> =
                predication.arguments.iter().map(|&(role, value)| (role.into(), name(value))).collect();
            let mut relation =
                json!({"label": label, "predicate": predication.plain_predicate(), "arguments": arguments});
            if let Some(span) = &predication.characters {
                relation["lnk"] = json!({"from": span.start, "to": span.end});
            }
            relation
        };
        all.insert("relations".into(), self.predications.iter().map(relation).collect());
        let on_handles = self.handle_constraints.iter().map(|constraint| (constraint, ["high", "low"]));
        let on_individuals =
            self.individual_constraints.iter().flatten().map(|constraint| (constraint, ["left", "right"]));
        let constraint = |(constraint, [left, right]): (&Constraint, [&str; 2])| json!({"relation": constraint.relation, left: name(constraint.left), right: name(constraint.right)});
        all.insert("constraints".into(), on_handles.chain(on_individuals).map(constraint).collect());

        used.sort_unstable();
        used.dedup();
        let variable = |number: usize| {
            let variable = &self.variables[number];
            let properties: Map<_, _> = variable
                .properties
                .iter()
                .map(|(property, value)| (property.to_string(), value.text.into()))
                .collect();
            let mut described = json!({"type": variable.kind});
            if !properties.is_empty() {
                described["properties"] = properties.into();
            }
            (self.name(Value::Variable(number)), described)
        };
        all.insert("variables".into(), used.into_iter().map(variable).collect::<Map<_, _>>().into());
        all.into()
    }
}
