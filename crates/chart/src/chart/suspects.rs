//! Entries with one feature left open, which the chart takes in to find a word that has the wrong form.
//!
//! If "the dog bark" parses once `NUM` is left open in "bark", then that value may be the fault.

use cil_parsing::packed::{Derivation, Role};

use crate::compile::{Compiled, Symbol};
use crate::form::Name;
use crate::lexicon::Match;

/// An entry that is suspected of having the wrong value for one feature.
#[derive(Clone, Copy, Debug)]
pub struct Suspect {
    pub entry: Match,
    pub label: Name,
}

impl Suspect {
    /// A suspect for each feature of these entries that has an atomic value, where other entries of the category have another.
    pub fn all(grammar: &Compiled, matches: &[Match]) -> Vec<Self> {
        let (rules, mut suspects) = (&grammar.rules, Vec::new());
        for &entry in matches {
            let rule = &rules[entry.entry];
            let labels = rules.atomic_fields(rule).into_iter().map(|field| field.0);
            let may_differ = |&label: &Name| {
                Some(label) != rules.conventions.category_label
                    && grammar.value_count(rule.mother.category, label) > 1
            };
            let mut labels: Vec<Name> = labels.filter(may_differ).collect();
            labels.sort_unstable();
            labels.dedup();
            suspects.extend(labels.into_iter().map(|label| Self { entry, label }));
        }
        suspects
    }

    /// The position in [`Input::suspects`](super::Input::suspects) that a step of the forest stands for. Below each
    /// suspect's constituent is a partial node without parts, which has that position as its tag.
    pub fn number(role: Role, step: &Derivation) -> Option<usize> {
        let is_leaf = role == Role::Partial && step.parts().next().is_none();
        (is_leaf && !Symbol(step.tag).is_word()).then_some(step.tag as usize)
    }
}
