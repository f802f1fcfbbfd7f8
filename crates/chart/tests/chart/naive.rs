//! Random grammars, and a parser that lists every tree. It shares no code with the chart.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::Range;

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;

/// With more trees than this in all, the parser gives up.
const MOST_TREES: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Value {
    Atom(char),
    Variable(usize),
}

/// A category or a word, and the values of the features F and G.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symbol(char, [Option<Value>; 2]);

/// Each rule is a mother and its daughters.
#[derive(Clone)]
pub struct Rules(Vec<Vec<Symbol>>);

pub fn rules() -> impl Strategy<Value = Rules> {
    let value =
        prop_oneof![prop::char::range('p', 'q').prop_map(Value::Atom), (0..2usize).prop_map(Value::Variable)];
    let features = prop::array::uniform2(option::weighted(0.4, value));
    let category = (prop::sample::select(&['S', 'A', 'B'][..]), features)
        .prop_map(|(name, values)| Symbol(name, values));
    let word = prop::char::range('a', 'b').prop_map(|word| Symbol(word, [None; 2]));
    let daughters = prop_oneof![
        1 => Just(Vec::new()),
        3 => vec(word.clone(), 1..2),
        5 => vec(prop_oneof![4 => category.clone(), 1 => word], 1..4),
    ];
    vec((category, daughters).prop_map(|(mother, daughters)| [vec![mother], daughters].concat()), 4..11)
        .prop_map(Rules)
}

impl fmt::Debug for Rules {
    /// The text of a `.fcfg`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = |Symbol(name, values): &Symbol| {
            let fields = ["F", "G"].iter().zip(values).filter_map(|(label, value)| match (*value)? {
                Value::Atom(atom) => Some(format!("{label}={atom},")),
                Value::Variable(number) => Some(format!("{label}=?v{number},")),
            });
            if name.is_lowercase() {
                format!("'{name}' ")
            } else {
                format!("{name}[{}] ", fields.collect::<String>())
            }
        };
        writeln!(f, "%start S")?;
        let line = |rule: &[Symbol]| {
            format!("{}-> {}", written(&rule[0]), rule[1..].iter().map(written).collect::<String>())
        };
        self.0.iter().try_for_each(|rule| writeln!(f, "{}", line(rule)))
    }
}

struct Tree {
    root: Symbol,
    span: Range<usize>,
    /// The constituents in it that cover all of its words.
    spine: Vec<Symbol>,
    text: String,
}

/// Every parse in brackets, sorted.
pub fn parses(rules: &Rules, sentence: &[char]) -> Option<Vec<String>> {
    let leaf = |(at, &word): (usize, &char)| Tree {
        root: Symbol(word, [None; 2]),
        span: at..at + 1,
        spine: Vec::new(),
        text: word.into(),
    };
    let (mut trees, mut seen): (Vec<Tree>, _) =
        (sentence.iter().enumerate().map(leaf).collect(), BTreeSet::new());
    loop {
        let before = trees.len();
        for (rule, start) in
            rules.0.iter().flat_map(|rule| (0..=sentence.len()).map(move |start| (rule, start)))
        {
            for (children, end) in sequences(&trees, &rule[1..], start) {
                let parts: Vec<&Tree> = children.iter().map(|&child| &trees[child]).collect();
                let Some(filled) = apply(rule, &parts) else { continue };
                let (root, span) = (filled[0], start..end);
                let mut spine: Vec<Symbol> = parts
                    .iter()
                    .filter(|part| part.span == span)
                    .flat_map(|part| part.spine.clone())
                    .collect();
                if !spine.contains(&root) && seen.insert((filled, children, start)) {
                    spine.push(root);
                    let text = format!(
                        "({}{})",
                        root.0,
                        parts.iter().map(|part| format!(" {}", part.text)).collect::<String>()
                    );
                    trees.push(Tree { root, span, spine, text });
                }
            }
            if trees.len() > MOST_TREES {
                return None;
            }
        }
        if trees.len() == before {
            let whole =
                trees.into_iter().filter(|tree| tree.root.0 == 'S' && tree.span == (0..sentence.len()));
            let mut texts: Vec<String> = whole.map(|tree| tree.text).collect();
            texts.sort();
            return Some(texts);
        }
    }
}

/// The rows of adjacent trees that have these categories, each with its end.
fn sequences(trees: &[Tree], daughters: &[Symbol], start: usize) -> Vec<(Vec<usize>, usize)> {
    daughters.iter().fold(vec![(Vec::new(), start)], |rows, daughter| {
        let longer = rows.iter().flat_map(|(row, end)| {
            let next = trees
                .iter()
                .enumerate()
                .filter(move |(_, tree)| tree.span.start == *end && tree.root.0 == daughter.0);
            next.map(move |(index, tree)| ([&row[..], &[index]].concat(), tree.span.end))
        });
        longer.take(MOST_TREES * MOST_TREES).collect()
    })
}

/// The rule with its variables filled in, and those that are left numbered from zero.
fn apply(rule: &[Symbol], children: &[&Tree]) -> Option<Vec<Symbol>> {
    let mut bound: BTreeMap<Value, Value> = BTreeMap::new();
    let resolve = |bound: &BTreeMap<Value, Value>, value| {
        *std::iter::successors(Some(&value), |v| bound.get(v)).last().unwrap()
    };
    for (position, (daughter, child)) in rule[1..].iter().zip(children).enumerate() {
        for (wanted, found) in daughter.1.into_iter().zip(child.root.1).filter_map(|(a, b)| a.zip(b)) {
            let found = if let Value::Variable(number) = found {
                Value::Variable(2 * position + 2 + number)
            } else {
                found
            };
            match (resolve(&bound, wanted), resolve(&bound, found)) {
                (a, b) if a == b => {}
                (variable @ Value::Variable(_), other) | (other, variable @ Value::Variable(_)) => {
                    _ = bound.insert(variable, other)
                }
                _ => return None,
            }
        }
    }
    let mut numbers = BTreeMap::new();
    let mut fill = |value| match (resolve(&bound, value), numbers.len()) {
        (Value::Variable(number), next) => Value::Variable(*numbers.entry(number).or_insert(next)),
        (atom, _) => atom,
    };
    Some(
        rule.iter()
            .map(|Symbol(name, values)| Symbol(*name, values.map(|value| value.map(&mut fill))))
            .collect(),
    )
}
