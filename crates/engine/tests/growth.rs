//! Work and memory must grow with the job, and stay within the limits. Nothing here reads a clock: the tests
//! count the bytes that are allocated, or how often the engine asks whether to stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use cil_engine::{Engine, Stop};
use cil_syntax::{Dialect, Source};

fn engine(text: &str) -> Engine {
    let mut engine = Engine::new();
    engine.on_warning(|_| ());
    let errors = engine.load(&Source::new("program", text), Dialect::Cil).unwrap();
    assert!(errors.is_empty(), "{}", errors[0]);
    engine
}

fn run(engine: &mut Engine, goal: &str) -> Result<bool, Stop> {
    engine.tentatively(|engine| {
        let goal = engine.read_goal(goal)?;
        engine.once(goal.term).map_err(|error| engine.stop(error))
    })
}

/// At four times the size `N`, a goal may allocate five times as much.
#[track_caller]
fn assert_linear(program: &str, goal: &str) {
    let bytes = |size: usize| {
        let (mut engine, goal) = (engine(program), format!("N = {size}, {goal}"));
        assert!(run(&mut engine, "true").unwrap());
        allocation_counter::measure(|| assert!(run(&mut engine, &goal).unwrap(), "{goal}")).bytes_total
    };
    let (small, large) = (bytes(1000), bytes(4000));
    assert!(large < 5 * small, "{goal}: {small} bytes, and then {large}");
}

#[test]
fn a_goal_that_waits_on_large_terms_looks_only_at_what_changes() {
    let program = "plus_term(X, Sum, Sum + X). wrapped(_, f(_)).";
    for waits in [
        "when(?=(A, B), true)",
        "dif([_|A], [x|B])",
        "constr(A = B, _)",
        "when(ground(A), true)",
        "maplist(wrapped, A, Fs), when(?=(Fs, Gs), true), maplist(wrapped, A, Gs)",
        "foldl(plus_term, A, 0, Sum), constr(Sum > 0)",
        "assign(A, B)",
        "length(C, N), maplist(=(_), C), when(?=(A, C), true)",
    ] {
        assert_linear(program, &format!("length(A, N), numlist(1, N, B), {waits}, maplist(=, A, B)"));
    }
}

#[test]
fn tabled_calls_share_their_large_terms() {
    let program = ":- table len/2, skip/3, word//0, at/2.
        len([], 0). len([_|T], N) :- len(T, M), N is M + 1.
        skip(_, L, L) :- L = []. skip(R, [_|T], Rest) :- skip(R, T, Rest).
        word --> [_]. words --> []. words --> word, words.
        at(0, _). at(I, Array) :- I > 0, J is I - 1, at(J, Array).";
    for goal in ["len(L, N)", "skip({a/b}, L, _)", "phrase(words, L)", "Array =.. [a|L], at(N, Array)"] {
        assert_linear(program, &format!("numlist(1, N, L), {goal}"));
    }
}

#[test]
fn a_requested_collection_sweeps_symbols_only_when_that_pays() {
    let mut engine = engine("");
    let is_swept_after = |engine: &mut Engine, goal: &str| {
        assert!(run(engine, &format!("{goal}, garbage_collect, atom_length(a, _)")).unwrap());
        engine.store.fresh_symbol_bytes() == 0
    };
    assert!(is_swept_after(&mut engine, "forall(between(1, 20000, I), assertz(w(I, f(a, [b, I]))))"));
    assert!(!is_swept_after(&mut engine, "atomic_list_concat([new, 1], _)"));
    assert!(is_swept_after(&mut engine, "forall(between(1, 2000, I), atomic_list_concat([new, I], _))"));
}

#[test]
fn every_long_loop_asks_whether_to_stop() {
    let branches: String = (0..16).map(|at| format!("(X{at} = 0 ; X{at} = 1), ")).collect();
    let program = format!(
        "branch :- {branches} fail.
         unify(A, B) :- between(1, 200, _), A = B, fail.
         compare(A, B) :- between(1, 200, _), A \\== B.
         doubled(0, X, X) :- !. doubled(N, X, Y) :- M is N - 1, doubled(M, X + 1, Y)."
    );
    for goal in [
        "branch",
        "_ is gcd((1 << 600000) // 10007 + 3 ^ 40000 << 530000, (1 << 600000) // 9973), fail",
        "numlist(1, 200, A), copy_term(A, B), unify(A, B)",
        "numlist(1, 200, A), copy_term(A, B), compare(A, B)",
        "doubled(20, 1 << 100000, E), _ is E, fail",
    ] {
        let (mut engine, asked) = (engine(&program), Arc::new(AtomicUsize::new(0)));
        assert!(!run(&mut engine, goal).unwrap());
        engine.limits.poll = Some(Arc::new(move || asked.fetch_add(1, Ordering::Relaxed) > 3));
        assert!(matches!(run(&mut engine, goal), Err(Stop::Interrupted)), "{goal}");
    }
}

#[test]
fn a_clean_up_runs_to_its_end_in_a_query_that_is_stopped() {
    let mut engine = engine(
        "main :- call_cleanup(spin, count(0)). spin :- spin.
         count(N) :- nb_setval(count, N), ( N < 500 -> M is N + 1, count(M) ; true ).",
    );
    let asked = AtomicUsize::new(0);
    engine.limits.poll = Some(Arc::new(move || asked.fetch_add(1, Ordering::Relaxed) > 50));
    assert!(matches!(run(&mut engine, "main"), Err(Stop::Interrupted)));
    engine.limits.poll = None;
    assert!(run(&mut engine, "nb_getval(count, 500)").unwrap());
}

#[test]
fn the_gcd_of_long_integers_is_exact() {
    // The gcd of 2^m - 1 and 2^n - 1 is 2^gcd(m, n) - 1, and no power of 3 divides a power of 5.
    let goal = "gcd((1 << 540000) - 1, 1 - (1 << 600000)) =:= (1 << 60000) - 1,
                C is (1 << 520000) + 1, gcd(3 ^ 20000 * C, 5 ^ 14000 * C) =:= C, gcd(C << 9000, C << 9000) =:= C << 9000";
    assert!(run(&mut engine(""), goal).unwrap());
}

#[test]
fn all_that_a_program_piles_up_counts_as_memory() {
    let program = "nested(0, 1) :- !. nested(N, (1 << 800000) + E) :- M is N - 1, nested(M, E).";
    for step in [
        "atomic_list_concat([p, I], A), catch(A, error(existence_error(_, _), _), true)",
        "atomic_list_concat([m, I], A), call(A:true)",
        "atomic_list_concat([s, I], A), glb(A, other, _)",
        "assertz((rule(I, X) :- X > 0, X < I)), rule(I, 1)",
        "assertz(fact(I, I, I, I)), fact(I, _, _, _), fact(_, I, _, _), fact(_, _, I, _), fact(_, _, _, I)",
        "N is 100 * I, nested(N, E), _ is E",
    ] {
        const LIMIT: usize = 4 << 20;
        let mut engine = engine(program);
        assert!(run(&mut engine, "true").unwrap());
        engine.limits.memory = LIMIT;
        let goal = format!("between(1, 200000, I), {step}, fail");
        let peak = allocation_counter::measure(|| match run(&mut engine, &goal) {
            Err(Stop::Error { diagnostic, .. }) => {
                assert!(diagnostic.message.contains("memory"), "{diagnostic}")
            }
            other => panic!("{step}: {other:?}"),
        });
        assert!(peak.bytes_max < 2 * LIMIT as u64, "{step}: {} bytes", peak.bytes_max);
    }
}
