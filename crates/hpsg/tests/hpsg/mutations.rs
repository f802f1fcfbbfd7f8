//! The example's files, damaged at random, are refused or used, and never cause a panic.

use cil_parsing::Limits;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};

use crate::load_within;

macro_rules! example {
    ($name:literal) => {
        ($name, include_str!(concat!("../../../../examples/grammars/owls/", $name)))
    };
}

const FILES: [(&str, &str); 6] = [
    example!("config.tdl"),
    example!("grammar.tdl"),
    example!("../owls.tdl"),
    example!("tokens.rpp"),
    example!("properties.vpm"),
    example!("irregular.tab"),
];

/// Loads and uses the example with one file changed, and tells whether it loaded.
fn exercise(changed: usize, change: impl Fn(&str) -> String) -> bool {
    let file = |(at, (name, text)): (usize, &(&str, &str))| {
        let text = if at == changed { change(text) } else { (*text).to_owned() };
        if at == 0 { text } else { format!("\n--- {name}\n{text}") }
    };
    let limits = Limits { memory: 4 << 20, ..Limits::default() };
    let grammar = match load_within(&String::from_iter(FILES.iter().enumerate().map(file)), limits.clone()) {
        Ok(grammar) => grammar,
        Err(errors) => {
            assert!(errors.iter().any(|error| error.is_error() && !error.to_string().is_empty()));
            return false;
        }
    };
    _ = grammar.check_within(&limits);
    let mut parser = grammar.parser();
    parser.set_limits(limits.clone());
    for sentence in ["The barn-owl caught these mice.", "them hoots", "the gooses cry"] {
        let words = parser.split(sentence).unwrap_or_default();
        _ = parser.why(&words);
        for parse in parser.parse(&words).iter().flat_map(|forest| forest.parses(&limits).take(2)).flatten() {
            grammar.summary().forms.iter().for_each(|form| _ = parse.written(form, &limits));
        }
    }
    true
}

#[test]
fn the_example_loads() {
    assert!(exercise(0, str::to_owned));
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(15), failure_persistence: None, ..Config::default() })]

    /// A piece of the file is dropped, or replaced by another piece or by a mark.
    #[test]
    fn damaged_files(file in 0..9usize, at: Index, other: Index, mark in "[\\[\\]<>!#\"&.,:;%()\\\\é\t\n]", how in 0..4) {
        exercise(if file < FILES.len() { file } else { 2 }, |text| {
            let mut pieces: Vec<&str> = text.split_inclusive([' ', '\n']).collect();
            let (at, other) = (at.index(pieces.len()), *other.get(&pieces));
            pieces[at] = ["", other, other, &mark][how as usize];
            pieces.concat()
        });
    }
}
