//! Tests that the reader reads back whatever the writer writes, for random terms with awkward names.

use cil_syntax::{Dialect, Specifier, Syntax, read_one};
use cil_terms::{Cell, Store};
use proptest::prelude::*;

use super::{WriteOptions, clause_text, term_text};
use crate::read::{Mode, Quotes, build};

const NAMES: &[&str] = &[
    "a", "-", "+", "/", "*", ",", "|", ";", ":-", "\\+", "=", "^", "#", "@", "?", "!", "{}", "[]", ".",
    "mod", "not", "dynamic", "A b", "", "yf", "fy", "yfx",
];

fn read(store: &mut Store, syntax: &Syntax, text: &str) -> Cell {
    let tree = read_one(text, syntax).unwrap_or_else(|error| panic!("{text}: {error}"));
    let mode = if syntax.has_records() { Mode::TaggedData } else { Mode::Data };
    build(store, &tree, Quotes::Codes, mode).unwrap().term
}

/// Each step makes a node of earlier ones, so that parts are shared.
fn term(store: &mut Store, steps: &[(usize, usize, usize, usize)], has_records: bool) -> Cell {
    let mut nodes = vec![store.var(), Cell::int(1), Cell::int(-1), store.float(0.5)];
    for &(kind, name, a, b) in steps {
        let [a, b] = [a, b].map(|back| nodes[nodes.len() - 1 - back % nodes.len()]);
        let name = store.atom(NAMES[name]);
        let node = match kind {
            3 if has_records => {
                let sort = store.sorts.named(["@", "girl", "-"][nodes.len() % 3]);
                store.record(sort, &mut [(name.into(), a)]).unwrap()
            }
            _ => store.compound(name, &[a, b][..kind % 3]),
        };
        nodes.push(node);
    }
    nodes[nodes.len() - 1]
}

#[test]
fn records_met_twice_get_tags() {
    let (mut store, syntax) = (Store::new(), Syntax::new(Dialect::Cil));
    for text in
        ["_A#{n/_A}", "f(_A#girl{a/1,b/{}},g(_A),{})", "[_A#{},_B#{n/_A},_B]", "f('{}','{}'(a/1),{a})"]
    {
        let term = read(&mut store, &syntax, text);
        assert_eq!(term_text(&mut store, &syntax, term, &WriteOptions::quoted()).unwrap(), text);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn terms_read_back(steps in prop::collection::vec((0..4usize, 0..NAMES.len(), 0..3usize, 0..9usize), 1..7), is_cil: bool) {
        let (mut store, mut syntax) = (Store::new(), Syntax::new(if is_cil { Dialect::Cil } else { Dialect::Prolog }));
        for specifier in [Specifier::Yf, Specifier::Fy, Specifier::Yfx] {
            syntax.operators.define(specifier.name(), 200, specifier);
        }
        let original = term(&mut store, &steps, is_cil);
        let styles = [WriteOptions::quoted(), WriteOptions::canonical()];
        let mut texts = Vec::from(styles.map(|options| term_text(&mut store, &syntax, original, &options).unwrap()));
        texts.extend(Some(clause_text(&mut store, &syntax, original, &mut |_| true).unwrap()).filter(|text| text.lines().count() == 1));
        for text in texts {
            let copy = read(&mut store, &syntax, &text);
            prop_assert!(store.subsumes(original, copy) && store.subsumes(copy, original), "{}", text);
        }
    }
}
