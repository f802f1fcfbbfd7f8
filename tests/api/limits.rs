//! Every kind of work that the library does stops at the time limit, when it is cancelled, and at the memory limit.
//! Each piece of work here would otherwise go on for hours, so no test needs to look at a clock.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

use cil_lang::{
    Dialect, Error, Exceeded, Generation, Grammar, Limits, Options, Poll, Program, Result, Source, Term,
};

/// Limits that cancel the work once it has polled them a few times, so that it is well under way.
fn cancelling() -> Limits {
    let (cancel, polls) = (Arc::new(AtomicBool::new(false)), AtomicUsize::new(0));
    let flag = Arc::clone(&cancel);
    let poll = move || flag.store(polls.fetch_add(1, Ordering::Relaxed) >= 3, Ordering::Relaxed);
    Limits { cancel: Some(cancel), poll: Some(Poll(Arc::new(poll))), edges: usize::MAX, ..Limits::default() }
}

#[track_caller]
fn check_stops<T>(work: impl Fn(Limits) -> Result<T>) {
    let time = Duration::from_millis(100);
    let timed = work(Limits { time: Some(time), edges: usize::MAX, ..Limits::default() }).err();
    assert!(matches!(timed, Some(Error::Limit(Exceeded::Time(limit))) if limit == time), "{timed:?}");
    let cancelled = work(cancelling()).err();
    assert!(matches!(cancelled, Some(Error::Limit(Exceeded::Cancelled))), "{cancelled:?}");
}

/// The work stops, and the program can be used afterwards.
#[track_caller]
fn check_program_stops<T>(text: &str, work: impl Fn(&mut Program) -> Result<T>) {
    check_stops(|limits| {
        let mut program = super::program(text);
        program.set_limits(limits);
        let outcome = work(&mut program);
        program.set_limits(Limits::default());
        assert!(program.run("X = 1, X == 1").unwrap());
        outcome
    });
}

fn grammar(name: &str, text: &str) -> Grammar {
    Grammar::from_sources(Source::new(name, text), Vec::new(), &Options::default()).unwrap()
}

#[test]
fn loading() {
    for text in [
        ":- repeat, fail.",
        ":- initialization((repeat, fail)).",
        ":- if((repeat, fail)). :- endif.",
        "term_expansion(_, _) :- repeat, fail. a.",
        "goal_expansion(_, _) :- repeat, fail. a :- b.",
    ] {
        check_program_stops("", |program| program.load_source(Source::new("t", text), Dialect::Prolog));
    }
}

#[test]
fn querying() {
    let choices: String = (0..60).map(|n| format!("(_X{n} = 0 ; _X{n} = 1), ")).collect();
    let text = format!("choose :- {choices} fail. :- table t/0. t :- repeat, fail.");
    for goal in ["choose", "t", "sleep(10000)", "catch((repeat, fail), _, true)", "freeze(X, choose), X = 1"]
    {
        check_program_stops(&text, |program| program.run(goal));
        check_program_stops(&text, |program| program.query(goal)?.next().transpose());
    }
    check_program_stops("", |program| program.unify_texts("X@(repeat, fail)", "a"));
}

#[cfg(unix)]
#[test]
fn waiting_for_the_shell() {
    check_program_stops("", |program| program.run("shell('exec sleep 10000', _)"));
}

#[test]
fn a_predicate_in_rust_with_endless_solutions() {
    check_program_stops("", |program| {
        program.define("zero", 1, |_| Ok(std::iter::repeat(vec![Term::from(0)])))?;
        program.run("zero(1)")
    });
}

#[test]
fn showing_the_goals_that_wait() {
    let text = "m:attribute_goals(_) --> { repeat, fail }.";
    check_program_stops(text, |program| program.query("put_attr(X, m, a)")?.next().transpose());
}

#[test]
fn a_term_that_is_small_only_on_the_heap_does_not_leave_it() {
    let text = "many(X, L) :- length(L, 10000), maplist(=(X), L).
                long(A) :- format(atom(A), '~*c', [10000, 0'a]).";
    let mut program = super::program(text);
    program.set_limits(Limits { memory: 20 << 20, ..Limits::default() });
    program.define("take", 1, |_| Ok(None)).unwrap();
    for build in [
        "long(_A), many(_A, _L)",
        "long(_A), many(f(g(_A)), _L)",
        "long(_A), _F =.. [_A, x], many(_F, _L)",
        "long(_A), findall({_A/_N}, between(1, 10000, _N), _L)",
        "_B is 10 ^ 10000, many(_B, _L)",
    ] {
        assert!(program.run(build).unwrap());
        for leave in ["Answer = _L", "throw(_L)", "take(_L)"] {
            let error = program.query(&format!("{build}, {leave}")).unwrap().next().unwrap().err();
            assert!(error.is_some_and(|error| error.is_out_of_memory()), "{build}, {leave}");
        }
    }
    assert!(program.query("many(short, L)").unwrap().next().unwrap().is_ok());
}

#[test]
fn parsing_and_explaining() {
    let long = vec!["a"; 20_000];
    for grammar in [grammar("g.cfg", "S -> S S | 'a'"), grammar("g.pl", "s --> s, s ; [a].")] {
        let parser = |limits| {
            let mut parser = grammar.parser();
            parser.set_limits(limits);
            parser
        };
        check_stops(|limits| Ok(parser(limits).parse(&long)?));
        check_stops(|limits| Ok(parser(limits).why(&long)?));
        check_stops(|limits| Ok(parser(limits).chart(&long)?));
        let small = Limits { memory: 8 << 20, edges: usize::MAX, ..Limits::default() };
        assert!(parser(small).parse(&long).is_err());
    }
}

#[test]
fn listing_parses() {
    let texts = [
        ("g.cfg", "S -> S S | 'a'"),
        ("g.pcfg", "S -> S S [0.5] | 'a' [0.5]"),
        ("g.pl", "s --> s, s ; [a]."),
    ];
    for (name, text) in texts {
        let forest = grammar(name, text).parser().parse(&["a"; 30]).unwrap();
        check_stops(|limits| Ok(forest.parses(&limits).try_for_each(|parse| parse.map(drop))?));
    }
}

#[test]
fn generating() {
    let endless = grammar("g.pl", "s --> [a], { repeat, fail }.");
    check_stops(|limits| {
        Ok(endless.generate(&Generation { limits, ..Generation::default() })?.next().transpose()?)
    });
}

#[test]
fn loading_a_grammar() {
    let timed = Limits { time: Some(Duration::from_millis(100)), ..Limits::default() };
    for (limits, cause) in [(timed, "time limit"), (cancelling(), "cancelled")] {
        let source = Source::new("g.pl", "s --> [a]. :- repeat, fail.");
        let errors = Grammar::from_sources(source, Vec::new(), &Options { limits, ..Options::default() });
        assert!(errors.unwrap_err()[0].message.contains(cause));
    }
}
