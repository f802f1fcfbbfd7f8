//! A sentence sees nothing of what the goals of another have done, and those goals keep to the sentence's limits.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use cil_engine::Engine;
use cil_host::{Host, Sandbox, SharedHost};
use cil_parsing::{Exceeded, Limits, Loader, Options, Parser};
use cil_rules::RulesBackend;
use cil_syntax::{Dialect, Source};

/// A host that counts how often an engine is made.
#[derive(Debug, Default)]
struct Counter(AtomicUsize);

impl Host for Counter {
    fn output_is_terminal(&self) -> bool {
        self.0.fetch_add(1, Ordering::Relaxed) == usize::MAX
    }
}

fn parser(text: &str, host: SharedHost) -> Parser {
    let loader = Loader { backend: |_| &RulesBackend, host };
    loader.load_sources(Source::new("g.pl", text), Vec::new(), &Options::default()).unwrap().parser()
}

/// Checks that a goal which changes what it tests succeeds in each of three sentences. Gives the number of engines.
#[track_caller]
fn engines_for(program: &str, goal: &str) -> usize {
    let host = Arc::new(Counter::default());
    let mut parser = parser(&format!("{program}\ns --> [a], {{ {goal}, garbage_collect }}."), host.clone());
    for sentence in 1..=3 {
        assert_eq!(parser.parse(&["a"]).unwrap().count().to_string(), "1", "sentence {sentence} of {goal}");
    }
    host.0.load(Ordering::Relaxed)
}

#[test]
fn common_changes_are_undone_without_loading_the_grammar_again() {
    let facts = ":- dynamic n/1. n(one). n(two). n(X) :- X = three.";
    for (program, goal) in [
        (":- dynamic seen/0.", "\\+ seen, assertz(seen)"),
        ("", "\\+ current_predicate(new/0), assertz(new)"),
        ("", "catch((new, fail), error(existence_error(_, _), _), true), dynamic(new/0)"),
        (facts, "findall(X, n(X), [one, two, three]), asserta(n(zero)), retract(n(two)), assertz(n(four))"),
        (facts, "findall(X, n(X), [one, two, three]), retractall(n(_))"),
        (facts, "findall(X, n(X), [one, two, three]), abolish(n/1)"),
        (":- atom_concat(ra, re, A), assertz(w(A)).", "retract(w(A)), atom_chars(A, [r, a, r, e])"),
        (":- nb_setval(n, f(0)).", "nb_getval(n, f(0)), nb_setval(n, f(1)), nb_setval(n, f(2))"),
        (":- nb_setval(n, 0).", "nb_getval(n, 0), nb_delete(n)"),
        ("", "\\+ nb_current(n, _), b_setval(n, 1), nb_setval(m, 1), \\+ nb_current(k, _), nb_setval(k, 1)"),
        ("", "gensym(x, x1), flag(count, 0, 1), \\+ recorded(key, _), recordz(key, value)"),
        ("", "current_prolog_flag(unknown, error), set_prolog_flag(unknown, fail)"),
        ("", "\\+ (current_prolog_flag(F, _), F == mine), create_prolog_flag(mine, 1, [])"),
        ("", "\\+ current_op(_, _, likes), op(700, xfx, likes)"),
        (
            "",
            "\\+ is_stream(in), open_string(text, S), set_stream(S, alias(in)), peek_char(end_of_file), set_input(S)",
        ),
        (
            ":- set_random(seed(7)), X is random(1 << 40), assertz(first(X)), set_random(seed(7)).",
            "first(X), X =:= random(1 << 40)",
        ),
    ] {
        assert_eq!(engines_for(program, goal), 1, "{goal}");
    }
}

#[test]
fn after_a_rare_change_the_grammar_is_loaded_again() {
    for (program, goal) in [
        ("", "\\+ subsort(owl, bird), add_subsort(owl, bird)"),
        ("", "\\+ current_predicate(empty_heap/1), use_module(library(heaps))"),
        (":- open_string(ab, S), set_stream(S, alias(in)).", "get_char(in, a)"),
        ("p(1). p(1).", "findall(X, p(X), [_, _]), table(p/1)"),
    ] {
        assert_eq!(engines_for(program, goal), 3, "{goal}");
    }
}

#[test]
fn what_a_sentence_has_stored_is_given_back() {
    let goal = "numlist(1, 5000, L), assertz(big(L)), nb_setval(big, L), create_prolog_flag(big, L, []), \
                format(atom(A), '~w', [L]), open_string(A, _)";
    let mut parser = parser(&format!("s --> [a], {{ {goal} }}."), Sandbox::default().shared());
    parser.set_limits(Limits { memory: 2 << 20, ..Limits::default() });
    for _ in 0..100 {
        assert!(parser.parse(&["a"]).is_ok());
    }
}

#[test]
fn goals_keep_to_the_limits_of_their_sentence() {
    let text = "s --> [spin], { repeat, fail }. s --> [grow], { repeat, assertz(f(a)), fail }. s --> [ok].
        s --> [hide], { catch(phrase(many, [a, a, a, a, a, a, a, a]), _, true), fail }.
        many --> [a]. many --> many, many.";
    let mut parser = parser(text, Sandbox::default().shared());
    let time = Duration::from_millis(50);
    parser.set_limits(Limits { time: Some(time), ..Limits::default() });
    assert_eq!(parser.parse(&["spin"]).err(), Some(Exceeded::Time(time)));
    parser.set_limits(Limits { memory: 2 << 20, edges: 20, ..Limits::default() });
    assert!(parser.parse(&["grow"]).err().unwrap().to_string().contains("not enough memory"));
    assert_eq!(parser.parse(&["hide"]).err(), Some(Exceeded::Edges(20)));
    assert!(parser.parse(&["ok"]).is_ok());
}

/// What a goal throws, in a program that can load a grammar `g.pl`.
fn thrown(grammar: &str, goal: &str) -> String {
    let mut engine = Engine::with_host(Sandbox::with_texts([("g.pl", grammar)]).shared());
    cil_rules::define_predicates(&mut engine, |_| &RulesBackend);
    engine.set_dialect(Dialect::Prolog);
    engine.limits.memory = 32 << 20;
    let goal = engine.read_goal(&format!("Ball = Ball, catch(({goal}), Ball, true)")).unwrap();
    assert!(engine.once(goal.term).unwrap());
    engine.brief_text(goal.variables[0].1)
}

#[test]
fn a_grammar_that_a_program_loads_has_the_limits_of_the_program() {
    let recursive = "s --> [a], { load_grammar('g.pl', G), grammar_count(G, [a], _) }.";
    assert!(
        thrown(recursive, "load_grammar('g.pl', G), grammar_count(G, [a], _)").contains("resource_error")
    );
    assert!(thrown("s --> [a].", "repeat, load_grammar('g.pl', _), fail").contains("resource_error(memory)"));
    let endless = "s --> [a], { repeat, fail }.";
    for goal in ["grammar_count(G, [a], _)", "grammar_why(G, [a], _)", "grammar_sentence(G, _)"] {
        let limited = format!("load_grammar('g.pl', G), call_with_time_limit(0.05, {goal})");
        assert_eq!(thrown(endless, &limited), "time_limit_exceeded", "{goal}");
    }
    let loading = "call_with_time_limit(0.05, load_grammar('g.pl', _))";
    assert_eq!(thrown("s --> [a]. :- repeat, fail.", loading), "time_limit_exceeded");
}
