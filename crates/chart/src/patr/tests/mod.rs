//! PATR-II from text to parses. The counts in `counts` are also those of PC-PATR 1.4.6.

mod complaints;
mod counts;
mod extensions;
mod long_rules;
mod slips;

use cil_parsing::{Grammar, Loader, Options};
use cil_syntax::{Diagnostic, Source};

/// A lexicon is a `.lex` file, or is short for one: `word: Category features, ...`.
fn load(grammar: &str, lexicon: &str) -> Result<Grammar, Vec<Diagnostic>> {
    let entry = |entry: &str| {
        let (form, rest) = entry.split_once(": ").unwrap();
        let (category, features) = rest.split_once(' ').unwrap_or((rest, ""));
        format!("\\w {}\n\\c {category}\n\\f {features}\n", form.trim())
    };
    let lexicons = match lexicon {
        "" => vec![],
        _ if lexicon.contains('\\') => vec![Source::new("test.lex", lexicon)],
        _ => vec![Source::new("test.lex", lexicon.split(',').map(entry).collect::<String>())],
    };
    Loader::new(|_| &crate::ChartBackend).load_sources(
        Source::new("test.grm", grammar),
        lexicons,
        &Options::default(),
    )
}

/// `expected` is `count: sentence, ...`.
#[track_caller]
fn check(grammar: &str, lexicon: &str, expected: &str) {
    let mut parser = load(grammar, lexicon).unwrap_or_else(|errors| panic!("{}", errors[0])).parser();
    let row = |row: &str| {
        let sentence = row.split_once(": ").unwrap().1;
        let forest = parser.parse(&sentence.split(' ').collect::<Vec<_>>()).unwrap();
        assert_eq!(forest.trees().count().to_string(), forest.count().to_string());
        format!("{}: {sentence}", forest.count())
    };
    assert_eq!(expected.split(", ").map(row).collect::<Vec<_>>().join(", "), expected);
}

/// `expected` is the value at a path in the root of each parse, in alphabetical order.
#[track_caller]
fn check_value(grammar: &str, lexicon: &str, sentence: &str, path: &str, expected: &[&str]) {
    let mut parser = load(grammar, lexicon).unwrap_or_else(|errors| panic!("{}", errors[0])).parser();
    let forest = parser.parse(&sentence.split(' ').collect::<Vec<_>>()).unwrap();
    let value = |tree: cil_render::Tree| {
        let root = tree.nodes[0].features.unwrap();
        let id = path.split_whitespace().fold(root, |id, label| tree.graph.field(id, label).unwrap());
        cil_render::Printer::new(&tree.graph, [id]).line(id)
    };
    let mut values: Vec<String> = forest.trees().map(value).collect();
    values.sort();
    assert_eq!(values, expected);
}
