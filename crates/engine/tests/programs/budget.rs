//! Built-ins keep to the limits, whatever their arguments are. The peak of memory is measured at the allocator.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use cil_engine::{Engine, Entry, catalogue};
use cil_host::Sandbox;
use cil_syntax::{Dialect, Source};
use cil_terms::Cell;

const MEMORY: usize = 2 << 20;
/// The most that may be allocated: the limit, with room for a built-in's own work and for vectors that double.
const PEAK: u64 = 6 * MEMORY as u64;
/// What the canonical form of a term with shared parts or cycles may take, as for a label or a hash, whatever the limit.
const CANONICAL_FORM: u64 = 25 << 20;

const TERMS: &str = r#"
    shared(0, a) :- !.
    shared(N, T+T) :- M is N - 1, shared(M, T).
    goals(0, true) :- !.
    goals(N, (G, G)) :- M is N - 1, goals(M, G).
    text(Count, Char, Text) :- char_code(Char, Code), format(atom(Text), '~*c', [Count, Code]).
    ring(N, Ring) :- length(Items, N), maplist(=(a), Items), append(Items, Ring, Ring).
    large([Text, Count, Shared, Ring, Texts, Goals]) :-
        text(250000, ',', Text), Count is 10^12, shared(60, Shared), ring(3, Ring),
        length(Texts, 400), maplist(=(Text), Texts), goals(60, Goals).
"#;

fn engine(files: &[(&str, &str)]) -> Engine {
    let mut engine = Engine::with_host(Sandbox::with_texts(files.iter().copied()).shared());
    engine.on_warning(|_| {});
    engine.set_dialect(Dialect::Cil);
    assert!(engine.load(&Source::new("terms.pl", TERMS), Dialect::Prolog).unwrap().is_empty());
    // The first goal makes the machine reserve its heap and its stacks.
    let first = engine.read_goal("true").unwrap();
    assert!(engine.once(first.term).unwrap());
    engine.limits.memory = MEMORY;
    engine
}

/// Interrupts the engine when it has asked this many times, so that no test needs a clock.
fn allow_polls(engine: &mut Engine, most: usize) {
    let polls = AtomicUsize::new(0);
    engine.limits.poll = Some(Arc::new(move || polls.fetch_add(1, Ordering::Relaxed) >= most));
}

/// The goals that give a predicate one large term: for every argument, or with the first or the last unbound.
fn goals_for(engine: &mut Engine, entry: &Entry, large: Cell) -> Vec<Cell> {
    let mut unbound = vec![None, Some(0), entry.arity.checked_sub(1)];
    unbound.dedup();
    let goal = |unbound: Option<usize>| {
        let argument = |at| if unbound == Some(at) { engine.store.var() } else { large };
        let arguments: Vec<Cell> = (0..entry.arity).map(argument).collect();
        engine.store.named(entry.name, &arguments)
    };
    unbound.into_iter().map(goal).collect()
}

#[test]
fn every_predicate_ends_on_large_arguments_within_a_small_budget() {
    let mut faults = Vec::new();
    for entry in catalogue().iter().filter(|entry| entry.arity > 0) {
        let mut engine = engine(&[]);
        let large = engine.read_goal("large(Terms)").unwrap();
        assert!(engine.once(large.term).unwrap());
        for (kind, large) in engine.store.items(large.variables[0].1).0.into_iter().enumerate() {
            for goal in goals_for(&mut engine, entry, large) {
                allow_polls(&mut engine, 4);
                let used = allocation_counter::measure(|| engine.tentatively(|engine| _ = engine.once(goal)));
                let most = if large.is_atomic() { PEAK } else { PEAK.max(CANONICAL_FORM) };
                faults.extend((used.bytes_max > most).then_some((entry.signature, kind, used.bytes_max)));
            }
        }
    }
    assert_eq!(faults, []);
}

#[test]
fn what_outgrows_its_arguments_is_refused() {
    let long = "a, ".repeat(400_000);
    let files = [("line.txt", &*"a".repeat(8 * MEMORY)), ("long.pl", &*format!("p([{long} a])."))];
    for goal in [
        "text(100000, a, A), repeat, open_string(A, _), fail",
        "repeat, open('long.pl', read, _), fail",
        "open('line.txt', read, S), read_line_to_string(S, _)",
        "open('line.txt', read, S), read_stream_to_codes(S, _)",
        "open('line.txt', read, S), read(S, _)",
        "open('line.txt', read, _, [encoding(cp1252)])",
        "open('long.pl', read, S), read(S, _)",
        "consult('line.txt')",
        "consult('long.pl')",
        "text(100000, ' ', A), between(1, inf, I), atom_number(N, I), '$load_text'(N, A), fail",
        "text(500000, ',', A), atomic_list_concat(_, ',', A)",
        "text(500000, ',', A), split_string(A, ',', '', _)",
        "text(500000, a, A), atom_chars(A, _)",
        "text(200000, '[', A), term_to_atom(_, A)",
        "text(500000, a, A), atomic_list_concat(['\"', A, '\"'], B), term_to_atom(_, B)",
        "text(100000, a, A), length(L, 5000), maplist(=(A), L), atomic_list_concat(L, _)",
        "with_output_to(atom(_), (text(1000, a, A), repeat, write(A), fail))",
        "shared(60, T), write(T)",
        "shared(60, T), portray_clause(T)",
        "goals(60, G), portray_clause((p :- G))",
        "format('~*c', [200000000, 97])",
        "format('~t~200000000|')",
        "format('~200000000d', [1])",
        "text(1000, a, A), between(1, inf, I), atom_number(N, I), create_prolog_flag(N, [A, A, A], []), fail",
        "between(1, inf, I), atom_number(N, I), nb_setval(N, 1), fail",
        "between(1, inf, I), atom_number(N, I), op(200, xfx, N), fail",
        "between(1, inf, I), atom_number(N, I), op(200, xfx, ':'(N, a)), fail",
        "between(1, inf, I), atom_number(N, I), set_stream(user_input, alias(N)), fail",
        "ring(2000, A), ring(2001, B), '$unify85'(A, B)",
        "ring(2000, A), ring(2001, B), match(A, B, _)",
        "length(L, 60), foldl([_, T, T+T]>>true, L, _, S), '$fd_post'('#='(S, 0), sum)",
        "length(L, 60), foldl([_, T, T*T]>>true, L, _, S), '$fd_post'('#='(S, 0), product)",
    ] {
        let mut engine = engine(&files);
        engine.set_dialect(Dialect::Prolog);
        let caught = engine.read_goal(&format!("catch(({goal}), error(E, _), true)")).unwrap();
        allow_polls(&mut engine, 20_000);
        let used = allocation_counter::measure(|| assert!(engine.once(caught.term).expect(goal), "{goal}"));
        let (_, error) = caught.variables.last().unwrap();
        assert_eq!(engine.brief_text(*error), "resource_error(memory)", "{goal}");
        assert!(used.bytes_max <= PEAK, "{goal} takes {} bytes", used.bytes_max);
    }
}

#[test]
fn a_stream_that_is_closed_gives_its_memory_back() {
    let goal = "text(100000, a, A), forall(between(1, 100, _), (open_string(A, S), set_stream(S, alias(A)), \
                read_line_to_string(S, _), close(S), with_output_to(atom(_), write(A))))";
    let mut engine = engine(&[]);
    let goal = engine.read_goal(goal).unwrap();
    assert!(engine.once(goal.term).unwrap());
}

/// Each of these is one call of a built-in, which would take from minutes to years.
#[test]
fn long_work_can_be_interrupted() {
    for (setup, goal) in [
        ("shared(60, T)", "write(T)"),
        (
            "'$fd_post'(ins([X, Y], '..'(1, 1000000000000)), ins), '$fd_post'('#<'(X, Y), less)",
            "'$fd_post'('#<'(Y, X), less)",
        ),
        ("numlist(1, 20000, A), numlist(1, 20000, B), pairs(A, B, 20000, L)", "msort(L, _)"),
    ] {
        let mut engine = engine(&[]);
        engine.limits.memory = 1 << 30;
        let pairs = "pairs(_, _, 0, []) :- !. pairs(A, B, N, [A, B|L]) :- M is N - 1, pairs(A, B, M, L).";
        engine.load(&Source::new("pairs.pl", pairs), Dialect::Prolog).unwrap();
        let both = engine.read_goal(&format!("Goal = {goal}, {setup}")).unwrap();
        assert!(engine.once(both.term).unwrap());
        allow_polls(&mut engine, 4);
        let error = engine.once(both.variables[0].1).unwrap_err();
        assert!(matches!(engine.stop(error), cil_engine::Stop::Interrupted), "{goal}");
    }
}

/// These would take hours if they took the product of two lengths.
#[test]
fn searches_in_a_long_text_take_one_pass() {
    for goal in [
        "text(2000000, a, A), text(1000000, a, B), atom_concat(B, b, C), \\+ sub_atom(A, _, _, _, C)",
        "text(500000, a, A), text(500000, b, B), split_string(A, B, B, [A])",
        "text(200000, x, X), atomic_list_concat(L, x, X), atomic_list_concat(L, '~ta', F), atom_concat(F, '~900000|', G), format(G)",
    ] {
        let mut engine = engine(&[]);
        engine.limits.memory = 1 << 30;
        let goal = engine.read_goal(goal).unwrap();
        assert!(engine.once(goal.term).unwrap());
    }
}
