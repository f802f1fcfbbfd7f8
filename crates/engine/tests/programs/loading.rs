//! Modules, included files, conditional text, expansion hooks and loading again.

use crate::{Project, program};

const SHAPES: (&str, &str) = (
    "lib/shapes.pl",
    ":- module(shapes, [area/2, sides//1, twice/1, op(700, xfx, has)]).
     :- op(200, xfy, by).
     :- meta_predicate twice(0).
     area(square, A) :- helper(A by _).
     helper(4 by 1).
     sides(4) --> [square].
     twice(G) :- G, G.",
);

#[test]
fn a_module_shows_only_what_it_exports() {
    let main = ":- use_module(lib/shapes). helper(mine). fact(square has sides).";
    Project::of(&[("main.pl", main), SHAPES]).check(&[
        ("area(square, A)", "4"),
        ("phrase(sides(N), [square])", "4"),
        ("twice(helper(X))", "mine"),
        ("shapes:helper(X)", "by(4, 1)"),
        ("fact(X)", "square has sides"),
        ("predicate_property(area(_, _), imported_from(M))", "shapes"),
    ]);
}

#[test]
fn imports_can_be_chosen_renamed_and_passed_on() {
    let main = ":- use_module(front). :- some:use_module(lib/shapes, [as(area/2, size)]).";
    let front = ":- module(front, []). :- reexport(lib/shapes, except([twice/1])). :- export(more/0). more.";
    Project::of(&[("main.pl", main), ("front.pl", front), SHAPES]).check(&[
        ("more, area(square, A)", "4"),
        ("current_op(P, xfx, has)", "700"),
        ("some:size(square, A)", "4"),
        ("twice(true)", "Error: twice/1 is not defined; the module shapes has it: export and import it"),
    ]);
}

#[test]
fn an_unknown_predicate_is_traced_to_its_library() {
    Project::of(&[("main.pl", "")]).check(&[
        (
            "common_knowledge(_, _, _)",
            "Error: common_knowledge/3 is not defined; \
             if the library's is meant, add `:- use_module(library(situations)).`",
        ),
        ("heap_to_list(_)", "Error: heap_to_list/1 is not defined"),
    ]);
}

#[test]
fn modules_can_import_each_other() {
    let even = ":- module(even, [even/1]). :- use_module(odd). even(0). even(s(N)) :- odd(N).";
    let odd = ":- module(odd, [odd/1]). :- use_module(even). odd(s(N)) :- even(N).";
    let main = ":- m:use_module(even).";
    Project::of(&[("main.pl", main), ("even.pl", even), ("odd.pl", odd)])
        .check(&[("m:even(s(s(0)))", "yes")]);
}

#[test]
fn a_clause_can_be_for_another_module() {
    let other = ":- module(other, []). :- multifile user:kind/1. user:kind(X) :- own(X). own(theirs).
                 :- op(700, xfx, user:(likes)).";
    let main = ":- multifile kind/1. kind(ours). :- use_module(other).";
    Project::of(&[("main.pl", main), ("other.pl", other)])
        .check(&[("L = L, findall(K, kind(K), L)", "[ours, theirs]"), ("X = (a likes b)", "a likes b")]);
}

#[test]
fn a_file_is_ensured_once_and_included_each_time() {
    let main =
        ":- ensure_loaded(count), ensure_loaded('count.pl'). p(1). :- include(part). p(3). :- include(part).";
    Project::of(&[("main.pl", main), ("count.pl", ":- flag(loads, N, N + 1)."), ("part.pl", "p(2).")])
        .check(&[("flag(loads, N, N)", "1"), ("L = L, findall(X, p(X), L)", "[1, 2, 3, 2]")]);
}

#[test]
fn files_are_found_by_aliases() {
    let main = ":- prolog_load_context(directory, D), assertz(file_search_path(home, D)).
                file_search_path(library, home(lib)).
                :- use_module(library(shapes)).";
    Project::of(&[("main.pl", main), SHAPES]).check(&[
        ("area(square, A)", "4"),
        ("exists_source(library(lists)), \\+ exists_source(library(none))", "yes"),
        ("absolute_file_name(library(shapes), P, [file_type(prolog), access(read)])", "'lib/shapes.pl'"),
    ]);
}

#[test]
fn initialization_waits_for_the_end_of_its_own_file() {
    let main =
        ":- initialization(note(outer)). :- initialization(note(now), now). :- [inner]. :- note(directive).";
    let main = format!("note(X) :- assertz(noted(X)). {main}");
    let mut project =
        Project::of(&[("main.pl", &main), ("inner.pl", ":- initialization(main). main :- note(inner).")]);
    project.check(&[("L = L, findall(X, noted(X), L)", "[now, inner, directive, outer]")]);
}

#[test]
fn conditions_choose_the_text() {
    let text = ":- if(fail). p(1). not ( read. :- if(true). p(2). :- else. p(3). :- endif.
                :- elif(true). p(4). :- elif(true). p(5). :- else. p(6). :- endif. p(7).";
    program(text).check(&[("L = L, findall(X, p(X), L)", "[4, 7]")]);
}

#[test]
fn hooks_rewrite_terms_and_goals() {
    let text = "term_expansion(pair(X), [left(X), (right(Y) --> [Y], { old(Y) })]).
                term_expansion(end_of_file, [closing, end_of_file]).
                goal_expansion(old(X), (older(X), old(X))) :- X == loop.
                goal_expansion(old(X), older(X)).
                goal_expansion(older(X), atom(X)).
                pair(1).
                all(L) :- findall(X, (member(X, [a, 1]), \\+ old(X)), L).";
    program(text).check(&[
        ("left(X), closing, phrase(right(_), [a])", "1"),
        ("all(L)", "[1]"),
        ("expand_goal(old(loop), G)", "atom(loop), old(loop)"),
    ]);
}

#[test]
fn settings_of_a_module_end_with_it() {
    let chars = ":- module(chars, [inner/1]). :- set_prolog_flag(double_quotes, chars). inner(\"a\").";
    Project::of(&[("main.pl", ":- use_module(chars). outer(\"a\")."), ("chars.pl", chars)])
        .check(&[("inner(X)", "[a]"), ("outer(X)", "[97]")]);
}

#[test]
fn loading_again_replaces_what_the_file_gave() {
    let mut project = program(":- dynamic kept/1. kept(file). p(old). gone. q(X) :- p(X).");
    project.check(&[("q(X), assertz(kept(asserted))", "old")]);
    project.write("main.pl", ":- dynamic kept/1. p(new). q(X) :- p(X).");
    project.load("main.pl");
    project.check(&[("q(X)", "new"), ("kept(X)", "asserted"), ("current_predicate(gone/0)", "no")]);
}

#[test]
fn a_text_can_come_from_a_stream_or_the_keyboard() {
    let mut project = program("");
    project.engine.streams.set_standard_input(Box::new(&b"typed(1).\nend_of_file.\nnext.\n"[..]));
    project.check(&[
        ("[user], typed(X), read(next)", "1"),
        ("X = X, open_string('given(2).', S), load_files(text, [stream(S)]), given(X)", "2"),
    ]);
}

#[test]
fn unit_tests_stand_in_the_text() {
    let text = ":- use_module(library(plunit)).
        :- begin_tests(sound).
        test(a, all(X == [1, 2])) :- member(X, [1, 2]).
        test(b, [forall(member(N, [1, 2])), error(type_error(_, N))]) :- atom_length(N, _).
        test(c, blocked(why)) :- fail.
        :- end_tests(sound).
        :- begin_tests(faulty). test(d, X == 1) :- X = 2. :- end_tests(faulty).
        message_hook(format(Format, Arguments), _, _) :- format(atom(Text), Format, Arguments), asserta(said(Text)).";
    program(text).check(&[
        ("run_tests(sound), said(T)", "'3 passed, 0 failed'"),
        ("\\+ run_tests, said(T)", "'3 passed, 1 failed'"),
    ]);
}
