//! Reads a `.mem` file, in which each weight has a line such as this:
//!
//! ```text
//! (17) [1 (1) subj-head head-comp v_np_le bare-np] 0.273420 {0 0 0 0} [0 0]
//! ```
//!
//! In the first brackets stand the kind of feature, the number of ancestors, those from the highest down, the node,
//! and its daughters. Kinds other than 1 and 2, such as n-grams, are passed over, as ACE does.

use std::borrow::Cow;

use cil_syntax::{Diagnostic, Source};
use rustc_hash::FxHashMap;

use super::{ANYWHERE, Context, Label, Model, UNKNOWN};
use crate::tables::Lists;
use crate::tdl::{Symbols, lowercase};

#[derive(Default)]
struct Builder {
    labels: Symbols,
    below: FxHashMap<(Context, Label), Context>,
    shorter: Vec<Context>,
    weights: Vec<(Context, [Label; 2], f32)>,
}

impl Model {
    /// Reads the model of a grammar whose rules have these names, and whose entries have these types.
    pub fn read<'a>(
        source: &Source,
        rules: impl Iterator<Item = &'a str>,
        entries: impl Iterator<Item = &'a str>,
    ) -> Result<Model, Diagnostic> {
        let mut builder = Builder { shorter: vec![ANYWHERE], ..Builder::default() };
        builder.labels.intern("");
        for (number, line) in (1..).zip(source.text().lines()) {
            if line.trim_start().starts_with('(') {
                let error = |cause: &str| Diagnostic::error(cause).at(source, source.line_span(number));
                builder.add(line).map_err(error)?;
            }
        }
        if builder.weights.is_empty() {
            return Err(Diagnostic::error(format!("{} holds no weights of a ranking model", source.name())));
        }
        let Builder { labels, below, shorter, weights } = builder;
        let label = |name| labels.find(name).unwrap_or(UNKNOWN);
        let below = below.into_iter().map(|((context, label), lower)| (context, label, lower));
        Ok(Model {
            of_rules: rules.map(label).collect(),
            of_entries: entries.map(label).collect(),
            labels: labels.iter().collect(),
            below: by_context(below.collect(), shorter.len()),
            weights: by_context(weights, shorter.len()),
            shorter,
        })
    }

    /// Whether it names none of the grammar's rules and types of entries, as the model of another grammar would.
    pub fn is_foreign(&self) -> bool {
        self.of_rules.iter().chain(&self.of_entries).all(|&label| label == UNKNOWN)
    }
}

fn by_context<K: Ord + Copy, V: Copy>(mut rows: Vec<(Context, K, V)>, count: usize) -> Lists<(K, V)> {
    rows.sort_by_key(|row| (row.0, row.1));
    let mut rest = &rows[..];
    let own = |context| {
        let own;
        (own, rest) = rest.split_at(rest.partition_point(|row| row.0 == context));
        own.iter().map(|row| (row.1, row.2))
    };
    (0..count as Context).map(own).collect()
}

impl Builder {
    fn add(&mut self, line: &str) -> Result<(), &'static str> {
        let mut rest = line.split_once('[').ok_or("expected a feature in square brackets")?.1;
        let words: Vec<_> = std::iter::from_fn(|| next_word(&mut rest)).collect();
        let after = rest.strip_prefix(']').ok_or("the feature has no closing bracket")?;
        let weight = after.split_whitespace().next().and_then(|text| text.parse::<f32>().ok());
        let weight =
            weight.filter(|weight| weight.is_finite()).ok_or("expected a weight after the feature")?;
        let [kind, ancestors, nodes @ ..] = &words[..] else { return Err("the feature is empty") };
        if kind != "1" && kind != "2" {
            return Ok(());
        }
        let ancestors = ancestors.trim_matches(['(', ')']).parse::<usize>();
        let ancestors = ancestors.map_err(|_| "expected the number of ancestors, such as `(0)`")?;
        if ancestors > MOST_ANCESTORS || nodes.len() < ancestors + 2 {
            return Err("expected so many ancestors, then a node and its daughters");
        }
        let labels: Vec<Label> = nodes.iter().map(|node| self.labels.intern(node)).collect();
        let daughters = match labels[ancestors + 1..] {
            [only] => [only, UNKNOWN],
            [left, right] => [left, right],
            _ => return Ok(()),
        };
        let context =
            labels[..=ancestors].iter().fold(ANYWHERE, |context, &label| self.enter(context, label));
        self.weights.push((context, daughters, weight));
        Ok(())
    }

    /// The context one node further down, which is made, with all its shorter ones, if it is new.
    fn enter(&mut self, context: Context, label: Label) -> Context {
        if let Some(&known) = self.below.get(&(context, label)) {
            return known;
        }
        let shorter =
            if context == ANYWHERE { ANYWHERE } else { self.enter(self.shorter[context as usize], label) };
        self.shorter.push(shorter);
        *self.below.entry((context, label)).or_insert(self.shorter.len() as Context - 1)
    }
}

/// This also bounds the depth of [`Builder::enter`].
const MOST_ANCESTORS: usize = 50;

/// Takes a name, in small letters, or a word with its quotes and without its backslashes.
fn next_word<'a>(rest: &mut &'a str) -> Option<Cow<'a, str>> {
    *rest = rest.trim_start();
    if !rest.starts_with('"') {
        let name;
        (name, *rest) = rest.split_at(rest.find([' ', '\t', ']'])?);
        return (!name.is_empty()).then(|| lowercase(name));
    }
    let (mut word, mut letters) = (String::from('"'), rest[1..].chars());
    loop {
        let letter = letters.next()?;
        word.push(if letter == '\\' { letters.next()? } else { letter });
        if letter == '"' {
            *rest = letters.as_str();
            return Some(word.into());
        }
    }
}
