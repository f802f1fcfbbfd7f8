//! Asks the lexicon how likely it is that a word has the wrong value for a feature.
//!
//! That "bark" should be singular is likely, because there are verbs just like it that are. That "he" should be an
//! adverb is not, although a parse could use it as one, because no pronoun is.

use cil_parsing::{Budget, Exceeded, Miss};

use crate::chart::Suspect;
use crate::compile::Compiled;
use crate::form::{Name, RuleSet, Value};

/// What each further difference from the nearest entry with the right value adds to the doubt.
const DIFFERENCE: f64 = 1.0;
/// So many differences are as bad as having no such entry.
const MOST_DIFFERENCES: usize = 4;

/// How unlikely it is that this feature of this entry is the fault, given the miss that would follow.
pub fn doubt(
    grammar: &Compiled,
    suspect: &Suspect,
    miss: &Miss,
    budget: &mut Budget,
) -> Result<f64, Exceeded> {
    let (rules, entry) = (&grammar.rules, &grammar.rules[suspect.entry.entry]);
    let own = rules.atomic_fields(entry);
    let is_wanted = |&(label, value): &(Name, Value)| {
        label == suspect.label
            && !own.contains(&(label, value))
            && miss.values.iter().any(|side| side.value == text(rules, value))
    };
    let mut fewest = MOST_DIFFERENCES;
    for other in grammar
        .lexicon
        .entries()
        .map(|id| &rules[id])
        .filter(|other| other.mother.category == entry.mother.category)
    {
        let fields = rules.atomic_fields(other);
        budget.work(1 + fields.len() / 4)?;
        if fields.iter().any(is_wanted) {
            let differs = |field: &&(Name, Value)| {
                field.0 != suspect.label && !own.contains(field) && own.iter().any(|own| own.0 == field.0)
            };
            fewest = fewest.min(fields.iter().filter(differs).count());
        }
    }
    // A feature with many values gives a tree many chances to fit by accident.
    let chances = grammar.value_count(entry.mother.category, suspect.label) - 1;
    Ok((chances as f64).ln() + DIFFERENCE * fewest as f64)
}

fn text(rules: &RuleSet, value: Value) -> &str {
    match value {
        Value::Atom(name) | Value::Integer(name) => &rules.names[name],
        Value::Boolean(true) => "+",
        _ => "-",
    }
}
