//! Tests of the Rust API on programs, terms and meanings.

mod completing;
mod constraints;
mod limits;
mod realising;
mod round_trips;
mod unifying;

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use cil_lang::{Answers, Dialect, Error, Limits, Program, Source, Term};

fn program(text: &str) -> Program {
    let mut program = Program::new();
    program.load_source(Source::new("test", text), Dialect::Cil).unwrap();
    program
}

fn all(answers: Answers) -> Vec<String> {
    answers.map(|answer| answer.unwrap().to_string()).collect()
}

fn next(answers: &mut Answers) -> String {
    answers.next().unwrap().unwrap().to_string()
}

fn thrown(program: &mut Program, goal: &str) -> String {
    match program.run(goal) {
        Err(Error::Exception { term, .. }) => term.to_string(),
        other => panic!("{goal} gave {other:?}"),
    }
}

#[derive(Clone, Default)]
struct Captured(Arc<Mutex<Vec<u8>>>);

impl Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Captured {
    fn take(&self) -> String {
        String::from_utf8(std::mem::take(&mut self.0.lock().unwrap())).unwrap()
    }
}

#[test]
fn dropping_a_query_cuts_it_and_runs_its_clean_up() {
    let (mut program, output) = (Program::new(), Captured::default());
    program.set_output(output.clone());
    let mut answers = program.query("call_cleanup((between(1, inf, X), write(X)), write(done))").unwrap();
    assert_eq!([next(&mut answers), next(&mut answers), output.take()], ["X = 1", "X = 2", "12"]);
    drop(answers);
    assert_eq!(output.take(), "done");
}

#[test]
fn an_error_is_the_last_answer() {
    let mut program = Program::new();
    let mut answers = program.query("member(X, [1, 0, 2]), Y is 2 // X").unwrap();
    assert_eq!(next(&mut answers), "X = 1, Y = 2");
    assert!(matches!(answers.next(), Some(Err(Error::Exception { .. }))));
    assert!(!answers.may_have_more() && answers.next().is_none());
}

#[test]
fn queries_nest_like_brackets() {
    let mut program = Program::new();
    let mut outer = program.query("member(X, [{a/1}, {a/2}, {a/3}])").unwrap();
    assert_eq!(next(&mut outer), "X = {a/1}");
    let outer = outer.detach();
    program.load_source(Source::new("more", "p(1). p(2)."), Dialect::Prolog).unwrap();
    assert!(program.run("numlist(1, 300000, L), garbage_collect, L = [_|_]").unwrap());
    let inner = program.query("p(X)").unwrap().detach();
    assert_eq!(all(program.resume(outer).unwrap()), ["X = {a/2}", "X = {a/3}"]);
    assert!(program.resume(inner).is_err());
    let foreign = Program::new().query("true").unwrap().detach();
    assert!(program.resume(foreign).is_err());
}

#[test]
fn queries_leave_nothing_behind() {
    let mut program = Program::new();
    program.set_limits(Limits { memory: 4 << 20, ..Limits::default() });
    for _ in 0..100 {
        assert!(program.run("length(L, 10000)").unwrap());
        assert!(program.query("length(_L, 10000) ; true").unwrap().next().unwrap().is_ok());
    }
    assert!(thrown(&mut program, "length(L, 1000000)").starts_with("error(resource_error(memory)"));
    assert!(program.run("true").unwrap());
}

#[test]
fn clones_of_a_term_are_one_wherever_they_are_put() {
    let (x, record) = (Term::variable(), Term::record([]));
    let inner = Term::compound("g", [x.clone(), record.clone(), Term::variable()]);
    let outer = Term::compound("f", [Term::list([x.clone()]), inner.clone(), record]);
    assert_eq!(outer.to_string(), "f([_A], g(_A, _B#{}, _), _B)");
    let mut program = Program::new();
    let answers = program.query_with("_X = 1, _G = g(Y, _, _)", &[("_X", x), ("_G", inner)]).unwrap();
    assert_eq!(all(answers), ["Y = 1"]);
}

#[test]
fn a_value_needs_a_variable() {
    let error = Program::new().query_with("atom(Word)", &[("Wrod", "a".into())]).unwrap_err();
    assert!(error.to_string().contains("did you mean `Word`?"), "{error}");
}

#[test]
fn a_function_can_give_endless_solutions_and_link_its_arguments() {
    let mut program = Program::new();
    program.define("natural", 1, |_| Ok((0..).map(|n: i64| vec![n.into()]))).unwrap();
    assert!(program.run("natural(N), N > 1000").unwrap());
    let boxed = |x: &[Term]| Ok(Some(vec![Term::variable(), Term::compound("box", [x[0].clone()])]));
    program.define("boxed", 2, boxed).unwrap();
    assert_eq!(all(program.query("boxed(X, Y), X = 1").unwrap()), ["X = 1, Y = box(1)"]);
    assert_eq!(all(program.query("_R = {}, boxed(_R, Y), _R!a = 1").unwrap()), ["Y = box({a/1})"]);
    program.define("short", 1, |_| Ok([vec![]])).unwrap();
    assert!(thrown(&mut program, "short(_)").starts_with("error(system_error"));
    assert!(program.define("atom", 1, |_| Ok(None)).is_err());
}

#[test]
fn terms_unify_and_subsume_under_the_sorts() {
    let mut program = program("dog < animal. cat < animal.");
    let [animal, dog, cat] =
        ["animal{legs/4}", "dog{legs/4, tail/1}", "cat{}"].map(|it| program.read(it).unwrap());
    assert_eq!(program.unify(&animal, &cat).unwrap().unwrap().to_string(), "cat{legs/4}");
    assert!(program.unify(&dog, &cat).unwrap().unwrap_err().path.is_empty());
    assert!(program.subsumes(&animal, &dog).unwrap() && !program.subsumes(&dog, &animal).unwrap());
}

#[test]
fn a_sandbox_has_no_files_and_no_input() {
    let mut program = Program::new();
    program.sandbox();
    assert!(thrown(&mut program, "open('Cargo.toml', read, _)").starts_with("error(permission_error"));
    assert!(program.run("read(end_of_file)").unwrap());
}

#[test]
fn a_text_gives_all_its_errors_and_keeps_its_warnings() {
    let mut program = Program::new();
    let loaded = program.load_source(Source::new("t", "a(.\nb(X).\nc d.\n"), Dialect::Prolog);
    let Err(Error::Source(errors)) = loaded else { panic!("{loaded:?}") };
    let lines =
        |all: Vec<cil_lang::Diagnostic>| all.iter().map(|it| it.location().unwrap().line).collect::<Vec<_>>();
    assert_eq!([lines(errors), lines(program.take_warnings())], [vec![1, 3], vec![2]]);
    assert!(program.run("b(1)").unwrap());
}

#[test]
fn deep_terms_pass_in_and_out() {
    let mut program = program("deep(0, z) :- !. deep(N, {s/f(T)}) :- M is N - 1, deep(M, T).");
    let deep = program.query("deep(50000, T)").unwrap().next().unwrap().unwrap().get("T").unwrap();
    assert!(
        [deep.to_string(), deep.json(), deep.matrix()].iter().all(|text| text.matches('s').count() >= 50000)
    );
    assert_eq!(all(program.query_with("deep(50000, _U), _T == _U", &[("_T", deep)]).unwrap()), ["true"]);
}
