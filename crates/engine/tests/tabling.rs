//! Holds tabling against a naive fixed point on random programs, and tests what stops it.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use cil_engine::{Engine, Stop};
use cil_syntax::{Dialect, Source};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn load(engine: &mut Engine, dialect: Dialect, text: &str) {
    engine.on_warning(|_| ());
    engine.set_dialect(dialect);
    let errors = engine.load(&Source::new("program", text), dialect).unwrap();
    assert!(errors.is_empty(), "{}", errors[0]);
}

fn engine(dialect: Dialect, text: &str) -> Engine {
    let mut engine = Engine::new();
    load(&mut engine, dialect, text);
    engine
}

fn holds(engine: &mut Engine, goal: &str) -> Result<bool, Stop> {
    engine.tentatively(|engine| {
        let goal = engine.read_goal(goal)?;
        engine.once(goal.term).map_err(|error| engine.stop(error))
    })
}

const PREDICATES: usize = 4;
/// Terms below this are constants, and the next three are variables.
const CONSTANTS: usize = 3;

/// A predicate and its two terms.
type Literal = [usize; 3];

#[derive(Clone, Debug)]
struct Rule {
    head: Literal,
    body: Vec<Literal>,
    /// Negated, and only of a lower stratum.
    denial: Option<Literal>,
}

fn stratum([predicate, ..]: Literal) -> usize {
    predicate / 2
}

fn literal() -> impl Strategy<Value = Literal> {
    let term = || prop_oneof![1 => 0..CONSTANTS, 3 => CONSTANTS..CONSTANTS + 3];
    (0..PREDICATES, term(), term()).prop_map(|(predicate, a, b)| [predicate, a, b])
}

fn rule() -> impl Strategy<Value = Rule> {
    (literal(), vec(literal(), 0..4), proptest::option::of(literal())).prop_map(|(head, mut body, denial)| {
        body.retain(|&goal| stratum(goal) <= stratum(head));
        Rule { head, body, denial: denial.filter(|&goal| stratum(goal) < stratum(head)) }
    })
}

/// Every binding of the three variables is tried, until nothing more follows, one stratum after the other.
fn fixed_point(rules: &[Rule]) -> BTreeSet<Literal> {
    let mut facts = BTreeSet::new();
    for level in 0..2 {
        let mut known = None;
        while known.replace(facts.len()) != Some(facts.len()) {
            for rule in rules.iter().filter(|rule| stratum(rule.head) == level) {
                for binding in 0..CONSTANTS.pow(3) {
                    let value = |term: usize| {
                        term.checked_sub(CONSTANTS)
                            .map_or(term, |at| binding / CONSTANTS.pow(at as u32) % CONSTANTS)
                    };
                    let ground = |[predicate, a, b]: Literal| [predicate, value(a), value(b)];
                    let is_true = |&goal: &Literal| facts.contains(&ground(goal));
                    if rule.body.iter().all(is_true) && !rule.denial.iter().any(is_true) {
                        facts.insert(ground(rule.head));
                    }
                }
            }
        }
    }
    facts
}

/// With `has_records`, a predicate has one argument with two fields.
fn literal_text([predicate, a, b]: Literal, has_records: bool) -> String {
    let [a, b] = [a, b].map(|term| if term < CONSTANTS { term.to_string() } else { format!("X{term}") });
    if has_records { format!("p{predicate}({{a/{a}, b/{b}}})") } else { format!("p{predicate}({a}, {b})") }
}

fn program_text(rules: &[Rule], has_records: bool) -> String {
    let arity = if has_records { 1 } else { 2 };
    let mut text: String =
        (0..PREDICATES).map(|predicate| format!(":- table p{predicate}/{arity}.\n")).collect();
    text += "d(0). d(1). d(2).\n";
    for rule in rules {
        let goals = rule.body.iter().map(|&goal| literal_text(goal, has_records));
        let denial = rule.denial.map(|goal| format!("\\+ {}", literal_text(goal, has_records)));
        let body: Vec<String> = goals.chain(["d(X3), d(X4), d(X5)".to_owned()]).chain(denial).collect();
        text += &format!("{} :- {}.\n", literal_text(rule.head, has_records), body.join(", "));
    }
    text
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn answers_are_those_of_the_fixed_point(rules in vec(rule(), 1..14), queries in vec(literal(), 4), has_records: bool) {
        let (mut engine, facts) = (engine(Dialect::Cil, &program_text(&rules, has_records)), fixed_point(&rules));
        for query @ [predicate, a, b] in queries {
            let fits = |&&[own, x, y]: &&Literal| {
                own == predicate && (a >= CONSTANTS || a == x) && (b >= CONSTANTS || b == y) && (a != b || x == y)
            };
            let expected: Vec<String> = facts.iter().filter(fits).map(|&fact| literal_text(fact, has_records)).collect();
            let goal = format!("G = {}, findall(G, G, All), msort(All, Sorted), Sorted == [{}]", literal_text(query, has_records), expected.join(", "));
            prop_assert!(holds(&mut engine, &goal).unwrap(), "{goal}");
        }
    }

    #[test]
    fn least_distances_are_those_of_floyd(edges in vec((0..5usize, 0..5usize, 1..9usize), 1..12), is_left: bool) {
        let step = if is_left { "far(X, Z, A), edge(Z, Y, B)" } else { "edge(X, Z, A), far(Z, Y, B)" };
        let mut text = format!(":- table far(_, _, min). far(X, Y, N) :- edge(X, Y, N) ; {step}, N is A + B. ");
        let mut far = [[99; 5]; 5];
        for &(from, to, length) in &edges {
            text += &format!("edge({from}, {to}, {length}). ");
            far[from][to] = far[from][to].min(length);
        }
        for (via, from, to) in (0..125).map(|at| (at / 25, at / 5 % 5, at % 5)) {
            far[from][to] = far[from][to].min(far[from][via] + far[via][to]);
        }
        let pairs = (0..25).map(|at| (at / 5, at % 5)).filter(|&(from, to)| far[from][to] < 99);
        let expected: Vec<String> = pairs.map(|(from, to)| format!("{from}-{to}-{}", far[from][to])).collect();
        let goal = format!("findall(X-Y-N, far(X, Y, N), All), msort(All, [{}])", expected.join(", "));
        prop_assert!(holds(&mut engine(Dialect::Prolog, &text), &goal).unwrap());
    }
}

#[test]
fn an_interrupt_leaves_no_half_filled_table() {
    let mut engine = engine(Dialect::Prolog, ":- table up/1. up(0). up(N) :- up(M), M < 20000, succ(M, N).");
    let polls = AtomicUsize::new(0);
    engine.limits.poll = Some(Arc::new(move || polls.fetch_add(1, Ordering::Relaxed) == 2));
    let goal = "aggregate_all(count, up(_), 20001)";
    assert!(matches!(holds(&mut engine, goal), Err(Stop::Interrupted)));
    assert!(holds(&mut engine, goal).unwrap());
}

#[test]
fn endless_growth_names_the_predicate() {
    let text = ":- table n/1, deeper/1, fine/0. n(0). n(s(N)) :- n(N). deeper(X) :- deeper(f(X)). fine.";
    let mut engine = engine(Dialect::Prolog, text);
    engine.limits.memory = 4 << 20;
    for (goal, name, growth) in
        [("n(_)", "n/1 has", "answers"), ("deeper(a)", "deeper/1 has", "different calls")]
    {
        let Err(Stop::Error { diagnostic, .. }) = holds(&mut engine, goal) else { panic!("{goal} ends") };
        assert!([name, growth, "2 MB"].iter().all(|part| diagnostic.message.contains(part)), "{diagnostic}");
        assert!(holds(&mut engine, "fine").unwrap());
    }
}

#[test]
fn loading_again_takes_back_statements_rules_and_tables() {
    let mut engine = engine(Dialect::Ig, "a < b. likes(b). twice --> [x] ; [x]. :- depth_first.");
    assert!(holds(&mut engine, "likes(a), findall(y, twice([x], []), [y, y])").unwrap());
    load(&mut engine, Dialect::Ig, "b < a. likes(c). twice --> [x] ; [x].");
    assert!(holds(&mut engine, "subsort(b, a), \\+ likes(a), findall(y, twice([x], []), [y])").unwrap());

    load(&mut engine, Dialect::Prolog, ":- table t/1. t(1).");
    assert!(holds(&mut engine, "t(1), \\+ t(2)").unwrap());
    load(&mut engine, Dialect::Prolog, ":- table t/1. t(2).");
    assert!(holds(&mut engine, "t(2), \\+ t(1)").unwrap());
}
