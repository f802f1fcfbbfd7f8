//! Tests whether a sentence's MRS says all that a given one does, whatever its variables are called.
//!
//! Each given predication and constraint must have its own partner, and each given variable its own. A partner may be
//! more specific: it can have more properties and roles, or values and a predicate that lie lower in their hierarchies.

use cil_parsing::{Budget, Exceeded};

use super::given::{Argument, Given, GivenConstraint, VariableId};
use super::{Constraint, Mrs, Predication, Value, Vocabulary};

/// What must find a partner.
#[derive(Clone, Copy)]
enum Part<'a> {
    Predication(usize),
    OnHandles(&'a GivenConstraint),
    OnIndividuals(&'a GivenConstraint),
}

struct Comparison<'a> {
    given: &'a Given,
    found: &'a Mrs<'a>,
    names: Vocabulary<'a>,
    predicates: Vec<String>,
    /// The partner of each given variable, and the order in which they got one.
    partners: Vec<Option<usize>>,
    paired: Vec<VariableId>,
    /// Whether each found variable is a partner.
    is_taken: Vec<bool>,
}

impl Given {
    /// The first way in which an MRS falls short of this one, in words that follow "but". If there is none, it has
    /// this meaning.
    pub fn shortfall(
        &self,
        found: &Mrs,
        names: Vocabulary,
        budget: &mut Budget,
    ) -> Result<Option<String>, Exceeded> {
        if found.predications.len() != self.predications.len() {
            return Ok(Some(format!("it has {} predications", found.predications.len())));
        }
        let mut comparison = Comparison {
            given: self,
            found,
            names,
            predicates: found.predications.iter().map(Predication::plain_predicate).collect(),
            partners: vec![None; self.variables.len()],
            paired: Vec::new(),
            is_taken: vec![false; found.variables.len()],
        };
        if !comparison.pair_hooks() {
            return Ok(Some("it has another top or index".to_owned()));
        }
        comparison.search(budget)
    }

    /// The parts, in an order in which each predication has as many variables as can be in common with earlier ones.
    fn parts(&self) -> Vec<Part<'_>> {
        let mut is_met = vec![false; self.variables.len()];
        self.index.into_iter().chain(self.main_handle()).for_each(|variable| is_met[variable] = true);
        let (mut parts, mut left) = (Vec::new(), Vec::from_iter(0..self.predications.len()));
        while let Some(best) = (0..left.len()).max_by_key(|&at| {
            self.predications[left[at]].variables().filter(|&variable| is_met[variable]).count()
        }) {
            let next = left.swap_remove(best);
            self.predications[next].variables().for_each(|variable| is_met[variable] = true);
            parts.push(Part::Predication(next));
        }
        parts.extend(self.handle_constraints.iter().map(Part::OnHandles));
        parts.extend(self.individual_constraints.iter().map(Part::OnIndividuals));
        parts
    }
}

impl<'a> Comparison<'a> {
    /// A top that is itself a label, as in older MRSs, stands for what is below the top that a grammar invents.
    fn pair_hooks(&mut self) -> bool {
        let (given, found) = (self.given, self.found);
        let is_label = given.predications.iter().any(|it| it.variables().any(|id| Some(id) == given.top));
        let below = found.handle_constraints.iter().find(|it| is_label && Some(it.left) == found.top);
        let top = below.map(|constraint| constraint.right).or(found.top);
        given
            .top
            .zip(top)
            .into_iter()
            .chain(given.index.zip(found.index))
            .all(|(id, value)| self.pair(id, value))
    }

    /// Tries partners for one part after another, and goes back when a part has none. Properties are compared last, so
    /// that a sentence that is right but for one is told apart.
    fn search(&mut self, budget: &mut Budget) -> Result<Option<String>, Exceeded> {
        let parts = self.given.parts();
        // For each part that has a partner: that, and how many variables were paired before.
        let (mut chosen, mut next) = (Vec::<(usize, usize)>::new(), 0);
        let (mut furthest, mut nearest) = (0, None);
        loop {
            budget.work(20 + chosen.len())?;
            furthest = furthest.max(chosen.len());
            let before = self.paired.len();
            let partner = match parts.get(chosen.len()) {
                Some(&part) => (next..self.candidates(part)).find(|&at| {
                    self.unpair(before);
                    let is_used = |(other, choice): (&Part, &(usize, usize))| {
                        choice.0 == at && std::mem::discriminant(other) == std::mem::discriminant(&part)
                    };
                    self.pair_part(part, at) && !parts.iter().zip(&chosen).any(is_used)
                }),
                None => {
                    let Some(difference) = self.lacking_property() else { return Ok(None) };
                    nearest.get_or_insert(difference);
                    None
                }
            };
            if let Some(at) = partner {
                chosen.push((at, before));
                next = 0;
                continue;
            }
            let Some((last, before)) = chosen.pop() else {
                return Ok(nearest.or_else(|| Some(self.lack_of(parts[furthest]))));
            };
            self.unpair(before);
            next = last + 1;
        }
    }

    fn individual_constraints(&self) -> &'a [Constraint<'a>] {
        self.found.individual_constraints.as_deref().unwrap_or_default()
    }

    fn candidates(&self, part: Part) -> usize {
        match part {
            Part::Predication(_) => self.found.predications.len(),
            Part::OnHandles(_) => self.found.handle_constraints.len(),
            Part::OnIndividuals(_) => self.individual_constraints().len(),
        }
    }

    fn pair_part(&mut self, part: Part, at: usize) -> bool {
        let (given, found) = match part {
            Part::Predication(own) => return self.pair_predications(own, at),
            Part::OnHandles(given) => (given, &self.found.handle_constraints[at]),
            Part::OnIndividuals(given) => (given, &self.individual_constraints()[at]),
        };
        self.names.are_compatible(&given.relation, found.relation)
            && self.pair(given.left, found.left)
            && self.pair(given.right, found.right)
    }

    fn pair_predications(&mut self, own: usize, at: usize) -> bool {
        let (given, found) = (&self.given.predications[own], &self.found.predications[at]);
        let has_argument = |(role, wanted): &(String, Argument)| match (
            wanted,
            if role == "LBL" { Some(found.label) } else { found.argument(role) },
        ) {
            (&Argument::Variable(id), Some(value)) => self.pair(id, value),
            (Argument::Constant(text), Some(Value::Constant(name))) => name.text == text,
            _ => false,
        };
        given.arguments.iter().all(has_argument)
            && self.names.predicate_subsumes(&given.predicate, &self.predicates[at])
    }

    fn pair(&mut self, id: VariableId, value: Value) -> bool {
        let Value::Variable(number) = value else { return false };
        if self.partners[id].is_none() && !self.is_taken[number] {
            (self.partners[id], self.is_taken[number]) = (Some(number), true);
            self.paired.push(id);
        }
        self.partners[id] == Some(number)
    }

    fn unpair(&mut self, kept: usize) {
        for id in self.paired.drain(kept..) {
            self.partners[id].take().into_iter().for_each(|number| self.is_taken[number] = false);
        }
    }

    fn lacking_property(&self) -> Option<String> {
        self.given.variables.iter().zip(&self.partners).find_map(|(given, &partner)| {
            let (found, name) = (&self.found.variables[partner?], &given.name);
            if !self.names.kind_subsumes(&given.kind, found.kind) {
                return Some(format!("its {name} is of the type {}, not {}", found.kind, given.kind));
            }
            given.properties.iter().find_map(|(property, wanted)| {
                match found.properties.iter().find(|other| other.0.eq_ignore_ascii_case(property)) {
                    Some((_, value)) if self.names.value_subsumes(wanted, value.text) => None,
                    Some((_, value)) => {
                        Some(format!("its {name} has {property}: {}, not {wanted}", value.text))
                    }
                    None => Some(format!("its {name} does not have {property}: {wanted}")),
                }
            })
        })
    }

    fn lack_of(&self, part: Part) -> String {
        let name = |id: VariableId| &self.given.variables[id].name;
        match part {
            Part::Predication(at) => {
                format!("it has no `{}` with these arguments", self.given.predications[at].predicate)
            }
            Part::OnHandles(it) | Part::OnIndividuals(it) => {
                format!("it does not have `{} {} {}`", name(it.left), it.relation, name(it.right))
            }
        }
    }
}
