//! Sizes and shapes that must not overflow the stack, loop or leak.

use crate::program;

const MILLION: usize = 1_000_000;

/// Reads, compiles, asserts, copies, compares and writes a term.
fn survives(term: &str) {
    let text = format!(
        "deep(X) :- X = ({term}).
         check :- deep(T), assertz((again(T) :- deep(T))), again(U), copy_term(U, T), ground(U), garbage_collect,
                  compare(=, T, U), term_to_atom(T, Text), atom_length(Text, N), N > {MILLION}."
    );
    program(&text).check(&[("check", "yes")]);
}

#[test]
fn a_term_nested_to_the_left() {
    survives(&format!("a{}", "-b".repeat(MILLION)));
}

#[test]
fn a_term_nested_to_the_right() {
    survives(&format!("{}a{}", "f(".repeat(MILLION), ")".repeat(MILLION)));
}

#[test]
fn a_clause_of_very_many_goals() {
    let goals: String = (0..100_000).map(|n| format!("next(X{n}, X{}), ", n + 1)).collect();
    let branches: String = (0..20_000).map(|n| format!("X = {n} ; ")).collect();
    let text = format!(
        "next(X, Y) :- Y is X + 1.
         :- dynamic long/2. long(X0, Y) :- {goals} Y = X100000.
         wide(X) :- {branches} X = last.
         check(Y) :- long(0, Y), clause(long(A, B), Body), assertz((copy(A, B) :- Body)), copy(0, Y),
                     with_output_to(atom(_), listing(copy/2)), A = 0, Body, B == Y."
    );
    program(&text).check(&[("check(Y)", "100000"), ("wide(X), atom(X)", "last")]);
}

#[test]
fn runaway_recursion_is_an_error_that_can_be_caught() {
    let mut project = program(
        "frames :- frames, atom(a). terms(X) :- terms(f(X)). choices :- ( choices ; true ).
         solutions :- findall(X, between(1, inf, X), _). nested :- with_output_to(atom(_), nested).
         ends(Goal, What) :- catch(Goal, error(resource_error(What), _), true), numlist(1, 1000, L), sum_list(L, 500500).",
    );
    project.engine.limits.memory = 8 << 20;
    project.check(&[
        ("ends(frames, R)", "memory"),
        ("ends(terms(a), R)", "memory"),
        ("ends(choices, R)", "memory"),
        ("ends(solutions, R)", "memory"),
        ("ends(nested, R)", "nesting"),
    ]);
}

#[test]
fn cyclic_and_shared_terms_are_walked_once() {
    let text = "shared(0, X, X) :- !. shared(N, X, f(T, T)) :- M is N - 1, shared(M, X, T).
        cyclic(X, T) :- T = f(T, [X|L]), L = [a|L].
        walks(Make) :- call(Make, X, T), call(Make, X, Twin), compare(=, T, Twin), T == Twin, T = Twin,
            \\+ ground(T), term_variables(T, [V]), V == X, copy_term(T, C), C =@= T, findall(T, true, [F]), F =@= T,
            assertz(kept(T)), retract(kept(K)), subsumes_term(K, T), catch(throw(T), B, true), B =@= T,
            X = a, ground(T), call(Make, b, Later), compare(<, T, Later), sort([Later, T, Twin], [_, _]).";
    program(text).check(&[("walks(shared(200))", "yes"), ("walks(cyclic)", "yes")]);
}

/// Checks that ten times the rounds of a loop leave no more memory in use.
fn check_no_leak(round: &str, rounds: usize) {
    let mut project =
        program(&format!("loop(N) :- between(1, N, I), {round}, fail. loop(_) :- garbage_collect."));
    project.check(&[(&format!("loop({})", rounds / 10), "yes")]);
    let used = allocation_counter::measure(|| project.check(&[(&format!("loop({rounds})"), "yes")]));
    assert!(used.bytes_current < 16 * rounds as i64, "{round} keeps {} bytes", used.bytes_current);
}

#[test]
fn retracted_clauses_are_given_back() {
    check_no_leak("assertz(fact(I, f(I))), retract(fact(I, _))", 50_000);
    check_no_leak("assertz((rule(I) :- I > 0, atom(a))), rule(I), retract((rule(_) :- _))", 20_000);
}

#[test]
fn atoms_are_given_back() {
    let mut project = program(
        "loop(N) :- format(atom(Stem), '~*c', [2000, 0'a]), between(1, N, I), atomic_list_concat([Stem, I], _), fail. loop(_).",
    );
    project.check(&[("loop(3000)", "yes")]);
    let used = allocation_counter::measure(|| project.check(&[("loop(20000)", "yes")]));
    assert!(used.bytes_max < 10_000_000, "{} bytes for 40 MB of atoms", used.bytes_max);
}

/// These would take hours if each step went over the clauses that are gone.
#[test]
fn a_long_queue_drains() {
    let text = "fill :- forall(between(1, 200000, I), assertz(queue(job, I))).
        drain(Key, Last, Last) :- \\+ queue(Key, _), !.
        drain(Key, _, Last) :- copy_term(Key, K), retract(queue(K, I)), !, drain(Key, I, Last).";
    program(text).check(&[
        ("fill, drain(_, 0, L)", "200000"),
        ("L = L, fill, queue(_, _), drain(job, 0, L)", "200000"),
    ]);
}
