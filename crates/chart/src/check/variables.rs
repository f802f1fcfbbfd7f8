//! Variables that share nothing, and entries that leave a meaning unknown. Both let wrong parses through in silence.
//!
//! In `S -> NP[NUM=?n] VP[NUM=?m]` the subject need not agree with the verb. With `N -> 'Cy'` among nouns that have
//! a `SEM`, the meaning of a sentence has a hole.

use std::ops::Range;

use cil_parsing::{Budget, Exceeded};
use cil_syntax::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::compile::Compiled;
use crate::features::Builder;
use crate::form::{Constituent, Form, Name, Origin, Rule, RuleSet, Value};

/// An entry is held against at most so many daughters that ask for its meaning.
const MOST_READERS: usize = 16;

/// A warning for the first `?variable` that stands only once in each of NLTK's rules. A name that begins with `_`
/// is exempt, and so is an entry, where such a variable is the usual way to say "any value".
pub fn used_once(rules: &RuleSet) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let has_variables = |line: &&[Rule]| rules.conventions.quotes_words && line[0].mother.features.is_some();
    for line in rules.rules.chunk_by(|a, b| a.mother == b.mother).filter(has_variables) {
        let source = &rules.sources[line[0].origin.source as usize];
        let (text, first) = (source.text(), line[0].origin.span.range());
        let (in_mother, arrow) = variables(text, first.clone());
        let mut reported = FxHashSet::default();
        for rule in line.iter().filter(|rule| !rule.is_entry()) {
            let own = rule.origin.span.range();
            let all = [&in_mother[..], &variables(text, own.start.max(arrow)..own.end.max(arrow)).0].concat();
            let mut counts = FxHashMap::<&str, usize>::default();
            all.iter().for_each(|at| *counts.entry(&text[at.clone()]).or_default() += 1);
            let mut single = all
                .iter()
                .map(|at| (at, &text[at.clone()]))
                .filter(|(_, name)| counts[name] == 1 && !name.starts_with("?_"));
            let Some((at, name)) = single.next().filter(|(at, _)| reported.insert(at.start)) else {
                continue;
            };
            let others: String = single.take(3).map(|(_, other)| format!(", and so is `{other}`")).collect();
            let warning = Diagnostic::warning(format!("`{name}` is used only once in its rule{others}"))
                .with_help(format!(
                    "a variable shares a value between places; for any value, write `?_{}`",
                    &name[1..]
                ));
            warnings
                .push(rules.point_at(warning, Origin { span: Span::new(at.start, at.end), ..rule.origin }));
        }
    }
    warnings
}

/// The variables in a stretch of a rule up to its arrow, and the position after that arrow or else after the stretch.
fn variables(text: &str, stretch: Range<usize>) -> (Vec<Range<usize>>, usize) {
    let (mut found, mut depth, mut quote, mut before) = (Vec::new(), 0usize, None, ' ');
    for (at, c) in text[stretch.clone()].char_indices().map(|(at, c)| (stretch.start + at, c)) {
        match (c, quote) {
            (_, Some(open)) => quote = (c != open).then_some(open),
            ('\'' | '"', _) if depth == 0 || !before.is_alphanumeric() => quote = Some(c),
            ('[', _) => depth += 1,
            (']', _) => depth = depth.saturating_sub(1),
            ('>', _) if depth == 0 && before == '-' => return (found, at + 1),
            ('?', _) => {
                let rest =
                    text[at + 1..stretch.end].trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
                found.extend(Some(at..stretch.end - rest.len()).filter(|name| name.len() > 1));
            }
            _ => {}
        }
        before = c;
    }
    (found, stretch.end)
}

/// A warning for each rule or entry that gives no meaning, although others of its category do and a rule takes it.
/// A meaning is a feature that holds a formula, or some other computed value, anywhere in the grammar.
pub fn missing_meanings(
    grammar: &Compiled,
    builder: &mut Builder,
    budget: &mut Budget,
) -> Result<Vec<Diagnostic>, Exceeded> {
    let rules = &grammar.rules;
    let fields = |constituent: Constituent| match constituent.features {
        Some(Value::Record(record)) => rules.values.fields(record),
        _ => &[],
    };
    let is_computed =
        |value| matches!(value, Value::Composite(id) if rules.values.parts(id).form != Form::List);
    let mothers = || {
        rules
            .rules
            .iter()
            .flat_map(|rule| fields(rule.mother).iter().map(|field| (rule.mother.category, field)))
    };
    let meanings: FxHashSet<Name> =
        mothers().filter(|(_, field)| is_computed(field.1)).map(|(_, field)| field.0).collect();
    let given: FxHashSet<_> = mothers()
        .filter(|(_, field)| meanings.contains(&field.0))
        .map(|(category, field)| (category, field.0))
        .collect();

    let mut readers: FxHashMap<Option<Name>, Vec<(Name, Constituent)>> = FxHashMap::default();
    for daughter in rules.rules.iter().flat_map(Rule::phrases) {
        for &(label, value) in fields(daughter) {
            if matches!(value, Value::Variable(_)) && given.contains(&(daughter.category, label)) {
                let known = readers.entry(daughter.category).or_default();
                known.extend((known.len() < MOST_READERS).then_some((label, daughter)));
            }
        }
    }
    let (mut warnings, mut warned) = (Vec::new(), FxHashSet::default());
    for rule in rules.rules.iter().filter(|rule| !rule.daughters.is_empty()) {
        budget.work(1)?;
        let lacks = |label| fields(rule.mother).iter().all(|field| field.0 != label);
        let mut candidates = readers.get(&rule.mother.category).into_iter().flatten();
        let reader = candidates
            .find(|&&(label, daughter)| lacks(label) && fits(rules, builder, rule.mother, daughter));
        if let Some(&(label, _)) =
            reader.filter(|_| warned.insert((rule.origin.source, rules.place(rule.origin).line)))
        {
            let (label, category) = (&rules.names[label], rules.category_text(rule.mother));
            let warning = Diagnostic::warning(format!("{} has no `{label}`", rules.title(rule)))
                .with_help(format!("a rule takes the `{label}` of `{category}`, and will find it unknown"));
            warnings.push(rules.point_at(warning, rule.origin));
        }
    }
    Ok(warnings)
}

fn fits(rules: &RuleSet, builder: &mut Builder, mother: Constituent, daughter: Constituent) -> bool {
    let mark = builder.store.mark();
    let [mother, daughter] = [mother, daughter].map(|constituent| {
        builder.begin();
        builder.optional(rules, constituent.features)
    });
    let fits = mother.zip(daughter).is_some_and(|(mother, daughter)| builder.store.unify(mother, daughter));
    builder.store.undo(mark);
    fits
}
