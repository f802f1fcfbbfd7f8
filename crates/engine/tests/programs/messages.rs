//! What a person is told about a program.

use cil_syntax::{Dialect, Source};

use crate::{Project, program};

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    assert_eq!(program(text).complaints(), expected);
}

#[test]
fn style_is_warned_of_until_that_is_turned_off() {
    let text = "p(X, _Y).\nq.\np(1, 2).";
    let lone = "Warning 1: the variable X occurs only once; if that is meant, start the name with `_`";
    let apart = "Warning 3: the clauses of p/2 do not stand together; if that is meant, declare `:- discontiguous p/2.`";
    check(text, &[lone, apart]);
    check(&format!(":- style_check(-singleton). {text}"), &[apart]);
    check(&format!(":- no_style_check(all). {text}"), &[]);
}

#[test]
fn what_another_prolog_would_know_is_only_a_warning() {
    check(":- fail.", &["Warning 1: this directive failed"]);
    check(":- license(mit).", &["Warning 1: license/1 is not defined"]);
    check(":- use_module(library(none)).", &["Warning 1: use_module/1: there is no file library(none)"]);
    check(
        ":- set_prolog_flag(speed, high).",
        &["Warning 1: set_prolog_flag/2: expected prolog flag, found speed (argument 1)"],
    );
}

#[test]
fn a_standard_built_in_stays_as_it_is() {
    let mut project = program("once(_) :- fail. once(_) :- fail.");
    let refusal = "Warning 1: no permission to define the built-in once/1 anew; these clauses are left out; \
        give them another name to use them";
    assert_eq!(project.complaints(), [refusal]);
    project.check(&[("once(true)", "yes")]);
}

#[test]
fn faults_of_the_text_are_errors() {
    check(":- consult(none).", &["Error 1: consult/1: there is no file none"]);
    check("p :- a.\nb, c.", &["Error 2: no permission to modify static procedure ','/2 (it is built in)"]);
    check(":- if(true).", &["Error 1: this `:- if` has no `:- endif`"]);
    check(
        ":- include(main).",
        &["Error 1: no permission to include source sink main (the file includes itself)"],
    );
}

#[test]
fn clashes_between_files_are_told() {
    let files =
        [("main.pl", ":- [plain, m].\np.\nq."), ("plain.pl", "p."), ("m.pl", ":- module(m, [q/0, r/0]). q.")];
    let expected = [
        "Warning 1: r/0 is exported but not defined",
        "Warning 2: p/0 is defined anew; declare it `multifile` in both files to keep both",
        "Warning 3: q/0 hides the one imported from m",
    ];
    assert_eq!(Project::of(&files).complaints(), expected);
}

#[test]
fn an_error_names_its_cause_and_its_callers() {
    let text = "top :- middle, true(1).\nmiddle :- atom_length(1, _), true(2).\ntrue(_).\nparent(a, b).";
    let length = "atom_length/2: expected atom, found 1 (argument 1)";
    program(text).check(&[
        ("top", &format!("Error 2: {length}; called from top/0 at main.pl:1")),
        ("catch(atom_length(1, _), E, throw(E))", &format!("Error: {length}")),
        ("parnet(_, _)", "Error: parnet/2 is not defined; did you mean `parent/2`?"),
        ("parent(_)", "Error: parent/1 is not defined; did you mean `parent/2`?"),
        (
            "throw(error(type_error(noun, x), context(np/1, why)))",
            "Error: np/1: expected noun, found x (why)",
        ),
        ("throw(ball)", "Error: nothing caught ball"),
    ]);
}

#[test]
fn a_load_that_is_stopped_does_not_miss_the_endif() {
    let (mut project, text) = (program(""), ":- if(true).\n:- halt.\n:- endif.");
    assert!(project.engine.load(&Source::new("stopped.pl", text), Dialect::Prolog).is_err());
    assert_eq!(project.complaints(), [""; 0]);
}
