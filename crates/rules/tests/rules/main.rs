//! The grammar rules of programs as grammars, also held against the chart.

use cil_parsing::{Exceeded, Generation, Grammar, Limits, Options};

mod explaining;
mod helpers;
mod packing;

use cil_engine::Engine;
use cil_syntax::{Dialect, Source};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::helpers::{brackets, load, loader, parse, summary, try_load, value, words};

const DOGS: &str = "\
s --> np(N), vp(N).
np(N) --> det(N), n(N).
np(N) --> np(N), [near], np(_).
vp(sg) --> [barks].
vp(pl) --> [bark].
det(pl) --> [these].
det(_) --> [the].
n(N) --> [W], { noun(W, N) }.
noun(dog, sg). noun(dogs, pl).";

fn count(grammar: &Grammar, sentence: &str) -> String {
    parse(grammar, sentence).count().to_string()
}

fn trees(grammar: &Grammar, sentence: &str) -> Vec<String> {
    let mut trees: Vec<String> = parse(grammar, sentence).trees().map(|tree| brackets(&tree, 0)).collect();
    trees.sort();
    trees
}

fn generated(grammar: &Grammar, options: &Generation, most: usize) -> Vec<String> {
    grammar.generate(options).unwrap().take(most).map(|words| words.unwrap().join(" ")).collect()
}

#[test]
fn a_dcg_with_a_goal_counts_as_the_chart_does() {
    let (sentence, chart) = ("a ".repeat(30), load("cfg", "S -> S S | 'a'"));
    for extension in ["pl", "cil", "ig"] {
        assert_eq!(
            count(&load(extension, "s --> s, s, {true}. s --> [a]."), &sentence),
            count(&chart, &sentence)
        );
    }
}

#[test]
fn every_dialect_resolves_features_and_explains() {
    for extension in ["pl", "cil", "ig"] {
        let grammar = load(extension, DOGS);
        let tree = parse(&grammar, "the dogs bark").best().unwrap();
        assert_eq!(brackets(&tree, 0), "(s (np (det the) (n dogs)) (vp bark))");
        assert_eq!(value(&tree, "det", &["1"]), "pl");
        assert_eq!(count(&grammar, "the dog near the dog near these dogs barks"), "2");
        let why = grammar.parser().why(&words("these dog barks")).unwrap().to_string();
        let expected = "np(N) --> det(N), n(N) (g.pl:2) fails on \"these dog\":\n  argument 1 is pl from \"these\" (g.pl:6)\n  \
            but sg from \"dog\" (g.pl:8)\nlargest pieces: [det these] [n dog] [vp barks]";
        assert_eq!(why, expected.replace("g.pl", &format!("g.{extension}")));
        let why = grammar.parser().why(&words("the dgos bark")).unwrap();
        assert_eq!(why.unknown[0].nearest, ["dogs"]);
    }
}

#[test]
fn constraints_wait_across_constituents() {
    let grammar = load("cil", "s({n/N}) --> big(N), [N]. big(N@(N > 3)) --> [big].");
    assert_eq!((count(&grammar, "big 2"), count(&grammar, "big 4")), ("0".into(), "1".into()));
    assert_eq!(value(&parse(&grammar, "big 4").best().unwrap(), "big", &["1"]), "4");
}

#[test]
fn calls_that_grow_on_the_left_end() {
    let grammar = load("pl", "s --> v([]). v(Wanted) --> v([X|Wanted]), [X]. v([a, b]) --> [gives].");
    assert_eq!(trees(&grammar, "gives a b"), ["(s (v (v (v gives) a) b))"]);
    assert_eq!(count(&grammar, "gives b a"), "0");
}

#[test]
fn heads_may_be_records_or_meet_through_the_order() {
    let grammar =
        load("cil", "{cat/s} --> {cat/np, n/N}, vp{n/N}. {cat/np, n/1} --> [it]. vp{cat/vp, n/1} --> [is].");
    assert_eq!(
        (trees(&grammar, "it is"), count(&grammar, "it")),
        (vec!["(s (np it) (vp is))".into()], "0".into())
    );
    let grammar =
        load("ig", "{pp, adverb} < modifier. s --> [go], modifier. pp --> [to, bed]. adverb --> [home].");
    assert_eq!(trees(&grammar, "go to bed"), ["(s go (pp to bed))"]);
}

#[test]
fn cuts_pushback_lookahead_and_inner_phrases_work() {
    let text = "s --> many, \\+ [x], last, { phrase(many, [a]) }. many --> [a], !, many. many --> [].
        last --> peek(W), [W]. peek(W), [W] --> [W].";
    let grammar = load("pl", text);
    assert_eq!(trees(&grammar, "a a b"), ["(s (many a (many a (many))) (last (peek) b))"]);
    assert_eq!((count(&grammar, "a a"), count(&grammar, "a x")), ("0".into(), "0".into()));
}

#[test]
fn the_start_can_be_chosen() {
    let start = |text: &str| {
        try_load("pl", DOGS, &Options { start: Some(text.into()), ignore_case: true, ..Options::default() })
    };
    let counts =
        |text| ["The Dog", "the dogs"].map(|sentence| count(&start(text).unwrap(), sentence)).join(" ");
    assert_eq!(["np", "np//1", "np(pl)"].map(counts), ["1 1", "1 1", "0 1"]);
    assert_eq!(
        summary(&start("np//2").unwrap_err()[0]).split(';').next(),
        Some("1:1: no rule builds `np//2`, which is the start")
    );
    assert_eq!(
        try_load("pl", "a.", &Options::default()).unwrap_err()[0].message,
        "g.pl has no grammar rules"
    );
}

#[test]
fn errors_and_limits_stop_one_sentence() {
    let grammar = load(
        "pl",
        "s --> [ok].\ns --> [bad], { _ is foo + 1, true }.\ns --> [loop], { repeat, fail }.\ns --> s, s.",
    );
    let mut parser = grammar.parser();
    let error = parser.parse(&["bad"]).unwrap_err().to_string();
    assert!(error.contains("foo/0") && error.ends_with("(g.pl:2)"), "{error}");
    parser.set_limits(Limits { time: Some(Default::default()), ..Limits::default() });
    assert!(matches!(parser.parse(&["loop"]), Err(Exceeded::Time(_))));
    parser.set_limits(Limits { edges: 20, ..Limits::default() });
    assert_eq!(parser.parse(&["ok"; 10]).unwrap_err(), Exceeded::Edges(20));
    assert_eq!(parser.parse(&["ok"; 3]).unwrap().count().to_string(), "2");
}

#[test]
fn generation_obeys_goals_and_constraints() {
    for extension in ["pl", "ig"] {
        let grammar = load(extension, DOGS);
        let mut shortest =
            generated(&grammar, &Generation { max_length: Some(5), ..Generation::default() }, 9);
        shortest.sort();
        assert_eq!(shortest, ["the dog barks", "the dogs bark", "these dogs bark"]);
        let random = Generation { random: Some(7), ..Generation::default() };
        let drawn = generated(&grammar, &random, 4);
        assert_eq!((drawn.len(), &drawn), (4, &generated(&grammar, &random, 4)));
    }
    let grammar = load("cil", "s({n/1}) --> [one]. s({n/2}) --> [two].");
    assert_eq!(
        generated(&grammar, &Generation { constraint: Some("{n/2}".into()), ..Generation::default() }, 9),
        ["two"]
    );
}

#[test]
fn check_finds_faults() {
    let text =
        "s --> a(plural), b, c.\na(pl) --> [].\nb --> b, [x].\nc --> d.\nd --> c ; [x].\nlost --> [x].\n";
    for extension in ["pl", "ig"] {
        let found: Vec<String> = load(extension, text).check().iter().map(summary).collect();
        assert_eq!(
            found,
            [
                "1:1: no rule for `a` has features that fit this one",
                "1:1: no rule for `s` can ever come to an end",
                "3:1: no rule for `b` can ever come to an end",
                "4:1: `c` can be made of itself alone, by a cycle of rules",
                "6:1: `lost` cannot be reached from `s`",
            ]
        );
        assert!(load(extension, DOGS).check().is_empty());
    }
}

#[test]
fn a_program_loads_any_grammar() {
    let mut engine = Engine::new();
    cil_rules::define_predicates(&mut engine, loader().backend);
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/grammars/dogs.fcfg");
    let text = format!(
        "main :- load_grammar({file:?}, G), grammar_count(G, 'these dogs bark', 1),
            findall(T, grammar_parse(G, [these, dogs, bark], T), [Tree]),
            Tree = {{cat/'S', from/0, to/3, children/[NP, _]}}, NP!features!'NUM' == pl,
            NP!children = [{{children/[these]}}, _],
            grammar_why(G, [these, dog, barks], Why), sub_atom(Why, _, _, _, 'NUM'),
            once(grammar_sentence(G, Words)), grammar_parse(G, Words, _),
            catch(grammar_count(g, [], _), error(type_error(grammar, g), _), true)."
    );
    assert!(engine.load(&Source::new("main.cil", text), Dialect::Cil).unwrap().is_empty());
    let main = engine.read_goal("main").unwrap().term;
    assert!(engine.once(main).unwrap_or_else(|error| panic!("{:?}", engine.stop(error))));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

    /// Symbols below 3 are categories, and the others words.
    #[test]
    fn trees_and_sentences_are_those_of_the_chart(
        rules in proptest::collection::btree_set((0..3u8, vec(0..5u8, 0..4)), 1..8),
        is_psi: bool,
    ) {
        let (mut cfg, mut dcg) = ("s -> c0\n".to_owned(), "s --> c0. c0 --> {fail}. c1 --> {fail}. c2 --> {fail}.\n".to_owned());
        for (mother, daughters) in &rules {
            let spell = |word: fn(u8) -> String| daughters.iter().map(move |&one| if one < 3 { format!("c{one}") } else { word(one) });
            cfg += &format!("c{mother} -> {}\n", spell(|word| format!("'w{word}'")).collect::<Vec<_>>().join(" "));
            dcg += &format!("c{mother} --> {}{{true}}.\n", spell(|word| format!("[w{word}]")).map(|item| item + ", ").collect::<String>());
        }
        let (chart, clauses) = (load("cfg", &cfg), load(if is_psi { "ig" } else { "pl" }, &dcg));
        for sentence in ["", "w3", "w4", "w3 w4", "w3 w3", "w4 w3 w3"] {
            prop_assert_eq!(count(&clauses, sentence), count(&chart, sentence));
            if count(&chart, sentence).len() < 3 {
                prop_assert_eq!(trees(&clauses, sentence), trees(&chart, sentence));
            }
        }
        let all = |grammar| {
            let sentences = generated(grammar, &Generation { max_length: Some(4), ..Generation::default() }, 99);
            sentences.into_iter().collect::<std::collections::BTreeSet<_>>()
        };
        prop_assert_eq!(all(&clauses), all(&chart));
    }
}
