"""What needs a process of its own: signals, and the command."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest

import cil_lang

# Each call would run for hours. Another thread must get the interpreter's lock to send the signal.
INTERRUPTED = """
import os, signal, threading, cil_lang
grammar = cil_lang.Grammar.from_string("S -> S S | 'a'", "cfg", edges=10**15, memory=10**15)
program = cil_lang.Program()
long = ["a"] * 20_000
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    {call}
except KeyboardInterrupt:
    print(grammar.count("a a a"), program.query_one("X = 1")["X"])
"""


@pytest.mark.parametrize(
    "call",
    [
        "grammar.count(long)",
        "grammar.count_all([long] * 4, jobs=2)",
        "list(grammar.generate())",
        "grammar.parse(long[:30])[:]",
        "grammar.why(long)",
        "cil_lang.Grammar.from_string('s --> [a]. :- repeat, fail.', 'pl')",
        "program.query_one('shell(\\'exec sleep 10000\\', _)')",
        "program.query_one('repeat, catch((repeat, fail), _, fail)')",
        "program.define(lambda: False, 'no'); program.query_one('repeat, catch(no, _, fail)')",
    ],
)
def test_ctrl_c_stops_work_and_leaves_objects_usable(call: str) -> None:
    command = [sys.executable, "-c", INTERRUPTED.format(call=call)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    assert (done.stdout, done.stderr) == ("2 1\n", "")


COMMAND = Path(sys.executable).with_name("cil")


def test_the_command(grammars: Path) -> None:
    command = [COMMAND, "parse", grammars / "dogs.fcfg", "--count", "Kim barks", "Kim bark"]
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (1, "1: Kim barks\n0: Kim bark\n")
    assert cil_lang.__version__ in subprocess.check_output([COMMAND, "--version"], text=True)


def test_ctrl_c_ends_the_command() -> None:
    goal = "write(started), nl, flush_output, repeat, fail"
    with subprocess.Popen([COMMAND, "query", goal], stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout is not None
            assert process.stdout.readline() == "started\n"
            process.send_signal(signal.SIGINT)
            assert process.wait(60) != 0
        finally:
            process.kill()
