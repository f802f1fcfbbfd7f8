#!/usr/bin/env python3
"""Compiles and parses typed grammars beside ACE, and prints a table of ratios. See docs/performance.md."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import Command, Row, best
from typed_suites import Answer, Suite, agree, answers, suites


@dataclass(frozen=True)
class Run:
    """What one program has taken and given. The time is that of the processor."""

    seconds: float = 0
    megabytes: float = 0
    answers: tuple[Answer, ...] = ()
    lines: int = 0

    def __add__(self, other: "Run") -> "Run":
        megabytes = max(self.megabytes, other.megabytes)
        return Run(
            self.seconds + other.seconds, megabytes, self.answers + other.answers, self.lines + other.lines
        )

    def readings(self) -> int:
        return sum(count for count, _ in self.answers)


def run(command: Command, keeps_readings: bool = False) -> Run:
    """Readings are seldom kept, since a command's peak memory starts at that of this process."""
    environment = os.environ | {"LC_ALL": "C.UTF-8"}
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as output:
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        found = tuple(answers(output, keeps_readings))
        output.seek(0)
        lines = sum(not line.isspace() for line in output)
    return Run(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, found, lines)


@dataclass(frozen=True)
class TypedBench:
    cil: Path
    ace: Path
    folder: Path
    scratch: Path

    def __post_init__(self) -> None:
        os.environ["CIL_CACHE"] = str(self.scratch / "cache")

    def suite(self, name: str) -> Suite:
        return next(suites(self.folder, name))

    def file(self, sentences: list[str]) -> Path:
        path = self.scratch / "sentences.txt"
        path.write_text("".join(f"{sentence}\n" for sentence in sentences), encoding="utf-8")
        return path

    def side_by_side(
        self, pattern: str, *options: str, keeps_readings: bool = False
    ) -> tuple[list[Run], list[Run]]:
        """The costs of compiling and of parsing some suites, each for `cil` and then for ACE."""
        compiling, parsing, image = [Run(), Run()], [Run(), Run()], self.scratch / "image"
        programs: list[Command] = [[self.cil, "ace"], [self.ace]]
        for suite in suites(self.folder, pattern):
            for side, program in enumerate(programs):
                image.unlink(missing_ok=True)
                compiling[side] += run([*program, "-g", suite.config, "-G", image])
                parsing[side] += run(
                    [*program, "-g", image, *options, self.file(suite.sentences)], keeps_readings
                )
        own, peer = (side.readings() for side in parsing)
        if not 0 < 0.99 * peer <= own:
            sys.exit(f"{pattern}: the two did not do the same work: {own} readings against {peer}")
        return compiling, parsing

    def speed(self) -> Iterator[Row]:
        for work in ("erg/csli", "erg/long -1", "zhong/*", "porgram/*", "matrix/*"):
            (ours, theirs), (own, peer) = self.side_by_side(*work.split())
            label = f"`{work}`, parsing ({own.seconds:.1f} s against {peer.seconds:.1f}), times ACE"
            yield Row(label, peer.seconds / own.seconds, 3)
            yield Row(f"its {own.megabytes:.0f} MB over ACE's", own.megabytes / peer.megabytes, at_most=1)
            if work in ("erg/csli", "matrix/*"):
                label = f"compiling for it ({ours.seconds:.1f} s against {theirs.seconds:.1f}), times ACE"
                yield Row(label, theirs.seconds / ours.seconds, 2)
                yield Row(
                    f"its {ours.megabytes:.0f} MB over ACE's", ours.megabytes / theirs.megabytes, at_most=0.5
                )

    def generation(self) -> Iterator[Row]:
        sides, image = [Run(), Run()], self.scratch / "image"
        programs: list[Command] = [[self.cil, "ace"], [self.ace]]
        for suite in (suite for suite in suites(self.folder, "erg/*") if suite.meanings):
            for side, program in enumerate(programs):
                image.unlink(missing_ok=True)
                run([*program, "-g", suite.config, "-G", image])
                sides[side] += run([*program, "-g", image, "-e", self.file(suite.meanings)])
        own, peer = sides
        if not 0 < 0.95 * peer.lines <= own.lines:
            sys.exit(f"the two did not do the same work: {own.lines} sentences against {peer.lines}")
        label = f"the ERG, generating ({own.seconds:.1f} s against {peer.seconds:.1f}), times ACE"
        yield Row(label, peer.seconds / own.seconds, 3)

    def agreement(self) -> Iterator[Row]:
        for grammar, names in (("the ERG", ["erg/mrs", "erg/csli", "erg/hike"]), ("Zhong", ["zhong/*"])):
            sides = [self.side_by_side(name, keeps_readings=True)[1] for name in names]
            same = [
                agree(*pair) for own, peer in sides for pair in zip(own.answers, peer.answers, strict=True)
            ]
            label = f"{grammar}, percent of {len(same):,} sentences with ACE's readings"
            yield Row(label, 100 * statistics.mean(same), 99)

    def cache(self) -> Iterator[Row]:
        # The first of the runs fills the cache.
        [cost] = best([self.cil, "parse", self.suite("erg/csli").config, "Abrams barked."], rounds=20)
        yield Row("the ERG, from its cached image to a first parse, ms", 1000 * cost.seconds, at_most=50)

    def threads(self) -> Iterator[Row]:
        suite = self.suite("erg/csli")
        count: Command = [self.cil, "parse", suite.config, "--count", "--file"]
        parsed = [line.partition(": ")[2] for line in self.counts(suite) if line[0] in "123456789"]
        one, two = best(*([*count, self.file(parsed), "--jobs", jobs] for jobs in ("1", "2")))
        yield Row("`erg/csli` on two threads, times one", one.seconds / two.seconds, 1.8)

    def why(self) -> Iterator[Row]:
        """Each sentence is explained in a process of its own."""
        suite = self.suite("erg/csli")
        rejected = [line.removeprefix("0: ") for line in self.counts(suite) if line.startswith("0: ")]
        times = [run([self.cil, "parse", suite.config, "--why", "--", text]).seconds for text in rejected]
        label = f"`--why` on the {len(times)} rejected sentences of `erg/csli`, median seconds"
        yield Row(label, statistics.median(times), at_most=1)

    def counts(self, suite: Suite) -> list[str]:
        count: Command = [self.cil, "parse", suite.config, "--count", "--file", self.file(suite.sentences)]
        return subprocess.run(count, capture_output=True, text=True, check=False).stdout.splitlines()


PARTS: dict[str, Callable[[TypedBench], Iterator[Row]]] = {
    part.__name__: part
    for part in (
        TypedBench.speed,
        TypedBench.generation,
        TypedBench.cache,
        TypedBench.threads,
        TypedBench.why,
        TypedBench.agreement,
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ace", type=Path, help="ACE's binary")
    parser.add_argument("suites", type=Path, help="the folder of the grammars and their suites")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="run only these parts")
    parser.add_argument(
        "--cil", type=Path, default=Path(__file__).resolve().parent.parent / "target/release/cil"
    )
    options = parser.parse_args()
    print(Row.HEADING)
    with tempfile.TemporaryDirectory() as scratch:
        bench = TypedBench(options.cil, options.ace, options.suites, Path(scratch))
        for part in options.only:
            for row in PARTS[part](bench):
                print(row, flush=True)


if __name__ == "__main__":
    main()
