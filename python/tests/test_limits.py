"""Every kind of work stops at its limits. It would otherwise go on for hours, so no test is timed."""

import time
from collections.abc import Callable

import pytest

from cil_lang import Error, Forest, Grammar, LimitError, Program

CHOICES = "choose :- " + "".join(f"(_X{n} = 0 ; _X{n} = 1), " for n in range(60)) + "fail."


@pytest.mark.parametrize(
    "work",
    [
        lambda program: program.load_string(":- repeat, fail."),
        lambda program: program.query_one("choose"),
        lambda program: next(program.query("catch(choose, _, true)")),
        lambda program: program.query_one("sleep(10000)"),
        lambda program: program.query_one("shell('exec sleep 10000', _)"),
        lambda program: program.query_one("zero(1)"),
        lambda program: program.unify_texts("X@(repeat, fail)", "a"),
    ],
)
def test_a_program_stops_in_time(work: Callable[[Program], object]) -> None:
    program = Program(timeout=0.5)
    program.load_string(CHOICES)
    program.define(lambda _: iter(lambda: (0,), None), "zero")
    with pytest.raises(LimitError, match="time limit"):
        work(program)
    assert program.query_one("true")


@pytest.mark.parametrize(
    "goal",
    [
        "n(_), fail",
        "repeat, assertz(fact(a, b, c)), fail",
        "format(atom(_A), '~*c', [10000, 97]), length(L, 10000), maplist(=(_A), L)",
    ],
)
def test_a_program_keeps_to_its_memory(goal: str) -> None:
    program = Program(memory=8 << 20)
    program.load_string(":- table n/1. n(0). n(N) :- n(M), N is M + 1.")
    with pytest.raises(LimitError):
        program.query_one(goal)


@pytest.mark.parametrize("work", [lambda forest: sum(1 for _ in forest), lambda forest: forest[:]])
@pytest.mark.parametrize(
    ("text", "formalism"), [("S -> S S | 'a'", "cfg"), ("S -> S S [0.5] | 'a' [0.5]", "pcfg")]
)
def test_listing_parses_stops_in_time(work: Callable[[Forest], object], text: str, formalism: str) -> None:
    forest = Grammar.from_string(text, formalism, timeout=0.5).parse(["a"] * 25)
    with pytest.raises(LimitError, match="time limit"):
        work(forest)
    assert forest.best()


def test_the_time_between_trees_does_not_count() -> None:
    trees = iter(Grammar.from_string("S -> S S | 'a'", "cfg", timeout=1).parse("a a a"))
    next(trees)
    time.sleep(1.1)
    assert len(list(trees)) == 1


def test_loading_a_grammar_stops_in_time() -> None:
    with pytest.raises(Error, match="time limit"):
        Grammar.from_string("s --> [a]. :- repeat, fail.", "pl", timeout=0.1)


def test_a_grammar_keeps_to_its_memory() -> None:
    with pytest.raises(LimitError, match="1 MB"):
        Grammar.from_string("S -> S S | 'a'", "cfg", memory=1 << 20).count(["a"] * 500)
