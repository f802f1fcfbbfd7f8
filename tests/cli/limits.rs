//! Work without end is refused, with its cause, under a cap on memory and time.

use crate::Scratch;

const RUNAWAYS: &str = "
    deeper :- deeper, deeper.
    larger(X) :- larger(f(X)).
    longer(A) :- atom_concat(A, A, B), longer(B).
    :- table natural/1.
    natural(0).
    natural(N) :- natural(M), N is M + 1.
";

/// Runs `command` beside the file `file`, in 2 GB of addresses and a minute of processor time.
#[track_caller]
fn check(file: (&str, &str), command: &str, cause: &str) {
    let scratch = Scratch::new();
    scratch.write(file.0, file.1);
    let output = scratch.run(&format!("ulimit -v 2000000; ulimit -t 60; {command}"));
    assert!(output.contains(cause) && output.ends_with("[2]\n"), "{command}: {output}");
}

#[track_caller]
fn check_goal(goal: &str, options: &str, cause: &str) {
    check(("p.pl", RUNAWAYS), &format!("cil query '{goal}' p.pl {options}"), cause);
}

#[test]
fn integers() {
    check_goal("X is 7^(7^77)", "", "at most 67108864 bits");
    check_goal("X is 1 << (1 << 40)", "", "at most 67108864 bits");
}

#[test]
fn memory() {
    check_goal("length(_, 1000000000000)", "", "--memory sets this limit");
    let goals = [
        "numlist(1, 1000000000000, _)",
        "findall(X, between(1, inf, X), _)",
        "repeat, assertz(fact(a, b, c)), fail",
        "deeper",
        "larger(_)",
        "longer(a)",
    ];
    goals.into_iter().for_each(|goal| check_goal(goal, "--memory 4M", "the limit is 4 MB"));
    check_goal("numlist(1, 100000, L)", "--memory 4M", "the answer is too large");
    check_goal("natural(_), fail", "--memory 4M", "natural/1 has");
}

#[test]
fn time() {
    for goal in ["repeat", "catch((repeat, fail), _, true)", "sleep(1000)"] {
        check_goal(goal, "--timeout 50ms >/dev/null", "the time limit of 50ms ran out");
    }
    check(("p.pl", ":- repeat, fail."), "cil run p.pl --timeout 50ms", "time limit");
    check(("p.pl", "main :- read(_)."), "mkfifo pipe; cil run p.pl --timeout 50ms <>pipe", "time limit");
}

#[test]
fn files_without_end() {
    check(("p.pl", ":- include(p)."), "cil run p.pl", "the file includes itself");
    check(
        ("q.pl", ":- include(p)."),
        "echo ':- include(q).' > p.pl; cil run p.pl",
        "the file includes itself",
    );
    for command in ["run /dev/zero", "parse g.cfg --file /dev/zero", "test g.cfg /dev/zero", "</dev/zero"] {
        check(("g.cfg", "S -> 'a'"), &format!("cil {command}"), "is a binary file");
    }
}

#[test]
fn listing_and_drawing_parses() {
    let (grammar, sentence) = (("g.cfg", "S -> S S | 'a'"), "a ".repeat(25));
    let list = format!("cil parse g.cfg '{sentence}' --timeout 0.5 --format brackets > /dev/null");
    check(grammar, &list, "the time limit of 500ms ran out");
    for format in ["svg", "latex"] {
        let draw =
            format!("cil parse g.cfg '{sentence}' --memory 1M --format {format} --limit all > /dev/null");
        check(grammar, &draw, "the pictures need more than 1 MB");
    }
}

#[test]
fn grammars() {
    let growing = ("g.fcfg", "A[F=[G=?x]] -> A[F=?x]\nA[F=a] -> 'a'");
    check(growing, "cil parse g.fcfg a", "features grow without end in the rule A -> A");
    let endless = ("g.fcfg", "A[F=<?f(?f)>] -> B[F=?f]\nB[F=<\\P.P(P)>] -> 'b'");
    check(endless, "cil parse g.fcfg b", "no normal form");
    let optional: String = (0..40).map(|n| format!(" (A_{n})")).collect();
    check(("g.grm", &format!("Rule S -> ({optional})")), "cil parse g.grm a", "more than 16384 alternatives");
}
