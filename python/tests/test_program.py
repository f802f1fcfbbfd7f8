import json
from collections.abc import Iterator
from itertools import count, islice
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest

from cil_lang import (
    Compound,
    LimitError,
    Program,
    ProgramError,
    SourceError,
    SourceWarning,
    Term,
    UnificationError,
    Variable,
)


@pytest.fixture
def program() -> Program:
    return Program()


def check(program: Program, goal: str, expected: list[Any], **values: Any) -> None:
    assert [answer["X"] for answer in program.query(goal, **values)] == expected


@pytest.mark.parametrize(
    "value",
    ["it's). halt. %", "犬", -(10**5000), 2.5, [], [1, ["a"]], Compound("f", "X", 1)],
    ids=lambda value: type(value).__name__,
)
def test_values_go_in_and_out_unchanged(program: Program, value: Any) -> None:
    check(program, "X = Y", [value], Y=value)


def test_values_match_text_whatever_their_accents(program: Program) -> None:
    check(program, "Y = caf\u00e9, X = yes", ["yes"], Y="cafe\u0301")


def test_values_become_psi_terms() -> None:
    program = Program(dialect="ig")
    program.load_string("np(number => sg) --> [the, cat].")
    (answer,) = program.query("np(number => N, Words, [])", Words=["the", "cat"])
    assert answer["N"].sort == "sg"
    assert program.query_one("np(Features, [])", Features=["a", "cat"]) is None


def test_arguments_share(program: Program) -> None:
    shared: dict[str, Any] = {}
    shared["self"] = shared
    check(program, "A = {n/1}, B = {self/{n/X}}", [1], A=shared, B=shared)
    variable = Variable()
    check(program, "A = 1, X = B", [[1]], A=variable, B=[variable])


def test_answers_are_lazy(program: Program) -> None:
    program.load_string("n(0). n(X) :- n(Y), X is Y + 1.")
    assert [answer["X"] for answer in islice(program.query("n(X)"), 3)] == [0, 1, 2]
    check(program, "member(X, [a])", ["a"])


def test_an_answer_without_variables_is_true(program: Program) -> None:
    assert program.query_one("true")
    assert program.query_one("fail") is None


def test_waiting_goals(program: Program) -> None:
    (answer,) = program.query("freeze(X, fail)")
    assert [goal.name for goal in answer.waiting] == ["freeze"]
    assert "freeze" in repr(answer)


def test_constraints(program: Program) -> None:
    (answer,) = program.query("X = {case/C:one_of(C, [nom, acc])}")
    assert str(answer["X"]["case"]) == "{acc | nom}"
    check(program, "decide(W), X = W!case", ["acc", "nom"], W=answer["X"])
    program.load_string(":- use_module(library(clpfd)).")
    check(program, "X * X #= N, X #> 0", [10**20], N=10**40)


def test_queries_nest_and_may_be_made_ahead(program: Program) -> None:
    pairs = [
        (outer["X"], inner["X"])
        for outer in program.query("member(X, [1, 2])")
        for inner in islice(program.query("member(X, [a, b, c])"), 2)
    ]
    assert pairs == [(1, "a"), (1, "b"), (2, "a"), (2, "b")]
    first, second = program.query("member(X, [1, 2])"), program.query("member(X, [3, 4])")
    assert [len(list(first)), len(list(second))] == [2, 2]


def test_alternating_queries_are_refused(program: Program) -> None:
    with pytest.raises(RuntimeError, match="older one went on"):
        list(zip(program.query("member(X, [1, 2, 3])"), program.query("member(X, [1, 2, 3])"), strict=True))


def test_functions_as_predicates(program: Program) -> None:
    @program.define
    def letter(word: str, _letter: Any) -> Iterator[tuple[str, str]]:
        return ((word, character) for character in word)

    program.define(str.isupper, "capital", 1)
    check(program, "letter('aBC', X), capital(X)", ["B", "C"])
    check(program, "letter(abc, b), X = yes", ["yes"])


def test_solutions_are_lazy_and_may_end_in_an_exception(program: Program) -> None:
    program.define(lambda _: ((n,) for n in count()), "natural")
    program.define(lambda _: ((6 // n,) for n in (2, 1, 0)), "share")
    check(program, "natural(X), X > 2, !", [3])
    check(program, "catch(share(X), error(python_error(X, _), _), true)", [3, 6, "ZeroDivisionError"])


def test_a_solution_may_hold_the_variables_of_its_arguments(program: Program) -> None:
    program.define(lambda item, _: [(Variable(), [item])], "wrap")
    check(program, "wrap(A, X), A = 1", [[1]])


def test_output_goes_to_pythons_streams(program: Program, capsys: pytest.CaptureFixture[str]) -> None:
    program.define(print, "show", 1)
    program.query_one("write(a), nl, show(b), forall(between(1, 9000, _), write(犬)), write(user_error, c)")
    assert capsys.readouterr() == ("a\nb\n" + "犬" * 9000, "c")


def test_an_uncaught_error_has_its_place(program: Program) -> None:
    program.load_string("fine.\nwrong(X) :- atom_length(X, _), fine.", name="mine.cil")
    with pytest.raises(ProgramError, match="atom_length") as caught:
        program.query_one("wrong(_)")
    assert (caught.value.file, caught.value.line) == ("mine.cil", 2)


def test_memory_is_a_limit() -> None:
    program = Program(memory=20_000_000)
    with pytest.raises(LimitError, match="memory"):
        program.query_one("length(L, 100000000)")
    check(program, "X = 1", [1])


def test_python_exceptions_pass_through_or_are_caught(program: Program) -> None:
    program.define(lambda: 1 / 0 > 0, "divide")
    with pytest.raises(ZeroDivisionError):
        program.query_one("divide")
    check(program, "catch(divide, error(python_error(X, _), _), true)", ["ZeroDivisionError"])


def test_misused_predicates(program: Program) -> None:
    with pytest.raises(TypeError, match="needs an arity"):
        program.define(lambda *_: True, "any")
    program.define(lambda _: ["ab"], "wrong")
    with pytest.raises(TypeError, match="tuple of 1"):
        program.query_one("wrong(_)")
    program.define(lambda: bool(program.query_one("true")), "again")
    with pytest.raises(RuntimeError, match="program that called it"):
        program.query_one("again")


def test_errors(program: Program, tmp_path: Path) -> None:
    path = tmp_path / "bad.pl"
    path.write_text("good.\nbad(.\n")
    with pytest.raises(SourceError) as source:
        Program(path)
    assert (source.value.file, source.value.line) == (str(path), 2)
    with pytest.raises(SourceError):
        program.query("foo(")
    with pytest.raises(ProgramError) as thrown:
        program.query_one("throw(ball(1))")
    assert thrown.value.term == Compound("ball", 1)
    with pytest.raises(SystemExit) as halted:
        program.query_one("halt(3)")
    assert halted.value.code == 3
    with pytest.raises(LimitError):
        Program(timeout=0.01).query_one("repeat, fail")


def test_sorts(program: Program) -> None:
    program.load_string("dog < animal. cat < animal.", "ig")
    assert program.unify({"$sort": "animal", "legs": 4}, {"$sort": "dog"}).sort == "dog"
    assert program.subsumes({"$sort": "animal"}, {"$sort": "dog"})
    with pytest.raises(UnificationError):
        program.unify({"$sort": "cat"}, {"$sort": "dog"})
    assert "animal" in "".join(ElementTree.fromstring(program.lattice()._repr_svg_()).itertext())


def test_written_terms_unify_as_in_a_query(program: Program) -> None:
    assert program.unify_texts("{agr/A#{num/sg}, n/A!num}", "{n/sg}") == {"agr": {"num": "sg"}, "n": "sg"}
    with pytest.raises(UnificationError, match="1>2 does not hold"):
        program.unify_texts("{age/X@(X > 2)}", "{age/1}")
    assert program.read("{n/_!num}")["n"].name == "!"
    assert Program(dialect="cil85").unify_texts("(X with age := 3)", "ann").args[0] == "ann"


def test_values_of_other_types(program: Program) -> None:
    check(program, "Y = [true, false], X = Z", [[1, 2]], Y=[True, False], Z=(1, 2))
    assert type(program.read("[a|_]")) is Term


def test_a_text_replaces_one_of_its_name(program: Program, tmp_path: Path) -> None:
    (tmp_path / "a.pl").write_text("p(file).")
    program.load(tmp_path / "a.pl")
    program.load_string("q(old).", name="q")
    program.load_string("q(new).", name="q")
    check(program, "p(X) ; q(X)", ["file", "new"])
    with pytest.warns(SourceWarning, match="only once"):
        program.load_string("r(Single).")


def test_the_tracer_never_waits(program: Program, capsys: pytest.CaptureFixture[str]) -> None:
    assert program.query_one("trace, atom(a), nodebug")
    assert "Exit: (1) atom(a)" in capsys.readouterr().err


def test_a_lattice_in_each_form(program: Program) -> None:
    program.load_string("dog < animal. oak < tree.")
    part = program.lattice("dog")
    assert part.dot().startswith("digraph")
    assert json.loads(part.json())
    assert [name in part.dot() for name in ("animal", "oak")] == [True, False]
