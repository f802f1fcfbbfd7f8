//! Puts the values of a clash on one line each, so that a reader sees where they differ.

use std::sync::Arc;

use cil_render::{Node, Printer};
use cil_terms::{Cell, Label};

use crate::features::{Builder, Exporter};
use crate::form::RuleSet;

/// A value is cut to this many characters.
const LONGEST: usize = 70;
/// Of the beginning that two long values share, this many characters are kept.
const CONTEXT: usize = 20;

/// Two values that clash at a path.
pub fn contrast(builder: &mut Builder, rules: &RuleSet, values: [Cell; 2], path: &[Label]) -> [String; 2] {
    let mut texts = values.map(|value| text(builder, rules, value, path));
    // The string '3' is not the number 3, and the string 'x' is not the formula <x>.
    if texts[0] == texts[1] {
        let is_string =
            |value: Cell| value.as_atom().is_some_and(|atom| builder.store.name(atom) == texts[0]);
        texts =
            values.map(|value| if is_string(value) { format!("'{}'", texts[0]) } else { texts[0].clone() });
    }
    let shared = texts[0].chars().zip(texts[1].chars()).take_while(|(a, b)| a == b).count();
    let is_long = texts.iter().any(|text| text.chars().count() > LONGEST);
    texts.map(|text| match text.char_indices().nth(shared.saturating_sub(CONTEXT)) {
        Some((start, _)) if is_long && shared > 2 * CONTEXT => shorten(format!("...{}", &text[start..])),
        _ => shorten(text),
    })
}

fn text(builder: &mut Builder, rules: &RuleSet, value: Cell, path: &[Label]) -> String {
    let is_gap = path.last().is_some_and(|&label| is_slash(builder, rules, label));
    match value.as_atom() {
        Some(atom) if atom == builder.marks.no && is_gap => "absent".to_owned(),
        None if is_gap => {
            builder.category(rules, value).map_or("present", |atom| builder.store.name(atom)).to_owned()
        }
        Some(atom) if atom == builder.marks.no => "-".to_owned(),
        Some(atom) if atom == builder.marks.yes => "+".to_owned(),
        _ => {
            let mut exporter = Exporter::new(builder, rules);
            let id = exporter.value(value);
            Printer::new(&exporter.finish(), [id]).line(id)
        }
    }
}

/// Whether a label is that of the feature which holds a gap, as the `NP` in `VP/NP`.
pub fn is_slash(builder: &Builder, rules: &RuleSet, label: Label) -> bool {
    rules.conventions.slash_label.is_some_and(|slash| Some(slash) == builder.label_name(rules, label))
}

/// A value that fails a logical constraint. Of a long record, it shows the features that the constraint tests.
pub fn tested_part(builder: &mut Builder, rules: &RuleSet, value: Cell, tested: &[Arc<str>]) -> String {
    let mut exporter = Exporter::new(builder, rules);
    let id = exporter.value(value);
    let mut graph = exporter.finish();
    let whole = Printer::new(&graph, [id]).line(id);
    let Node::Record { sort, mut fields } = graph[id].clone() else { return shorten(whole) };
    fields.retain(
        |&(label, _)| matches!(&graph[label], Node::Atom(label) if tested.iter().any(|own| **own == *label)),
    );
    if whole.chars().count() <= LONGEST || fields.is_empty() {
        return shorten(whole);
    }
    graph[id] = Node::Record { sort, fields };
    let part = Printer::new(&graph, [id]).line(id);
    shorten(part.strip_suffix(']').map_or(part.clone(), |open| format!("{open}, ...]")))
}

pub fn shorten(text: String) -> String {
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}
