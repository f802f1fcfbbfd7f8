#!/usr/bin/env python3
"""Compiles and parses typed grammars beside ACE, and prints a table of ratios. See docs/performance.md."""

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from measure import Command


@dataclass
class Totals:
    """What one program has taken over all grammars. Times are those of the processor."""

    compiling: float = 0
    parsing: float = 0
    megabytes: float = 0
    readings: int = 0
    generating: float = 0
    sentences: int = 0

    def add(self, program: Command, config: Path, sentences: Path, image: Path) -> None:
        image.unlink(missing_ok=True)
        self.compiling += run([*program, "-g", config, "-G", image])[0]
        seconds, megabytes, readings = run([*program, "-g", image, sentences])
        self.parsing += seconds
        self.megabytes = max(self.megabytes, megabytes)
        self.readings += readings
        if (meanings := sentences.with_name("meanings.txt")).exists():
            seconds, _, count = run([*program, "-g", image, "-e", meanings], result=rb".")
            self.generating += seconds
            self.sentences += count


def run(command: Command, result: bytes = rb"\[") -> tuple[float, float, int]:
    """The seconds and the peak memory of one run, and how many of its lines begin as a result does."""
    environment = os.environ | {"LC_ALL": "C.UTF-8"}
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        readings = sum(bool(re.match(result, line)) for line in output)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, readings


def explaining(cil: Path, image: Path, sentences: Path) -> list[float]:
    """The seconds that `--why` takes on each sentence without a parse, each in a process of its own."""
    count = [cil, "parse", image, "--count", "--limit", "1", "--file", sentences]
    counts = subprocess.run(count, capture_output=True, text=True, check=False).stdout.splitlines()
    rejected = [line.removeprefix("0: ") for line in counts if line.startswith("0: ")]
    return [run([cil, "parse", image, "--why", "--", sentence])[0] for sentence in rejected]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ace", type=Path, help="ACE's binary")
    parser.add_argument(
        "grammars",
        type=Path,
        nargs="+",
        help="folders with ace/config.tdl, sentences.txt and perhaps meanings.txt, with an MRS a line",
    )
    parser.add_argument(
        "--cil", type=Path, default=Path(__file__).resolve().parent.parent / "target/release/cil"
    )
    parser.add_argument("--why", action="store_true", help="also explain the sentences without a parse")
    options = parser.parse_args()
    own, peer = Totals(), Totals()
    explanations: list[float] = []
    with tempfile.TemporaryDirectory() as scratch:
        for folder in options.grammars:
            files = folder / "ace/config.tdl", folder / "sentences.txt", Path(scratch, "image")
            own.add([options.cil, "ace"], *files)
            if options.why:
                explanations += explaining(options.cil, files[2], files[1])
            peer.add([options.ace], *files)
    if not 0 < 0.99 * peer.readings <= own.readings:
        sys.exit(f"the two did not do the same work: {own.readings} readings against {peer.readings}")
    print("| work | `cil` | ACE | times ACE |\n|---|--:|--:|--:|")
    for work, ours, theirs in (
        ("compiling, seconds", own.compiling, peer.compiling),
        ("parsing, seconds", own.parsing, peer.parsing),
        ("peak memory in parsing, MB", own.megabytes, peer.megabytes),
    ):
        print(f"| {work} | {ours:.1f} | {theirs:.1f} | {theirs / ours:.1f} |")
    if 0 < 0.95 * peer.sentences <= own.sentences:
        ours, theirs = own.generating, peer.generating
        print(f"| generating, seconds | {ours:.1f} | {theirs:.1f} | {theirs / ours:.1f} |")
    elif peer.sentences:
        sys.exit(f"the two did not do the same work: {own.sentences} sentences against {peer.sentences}")
    if explanations:
        median = statistics.median(explanations)
        print(f"| `--why`, median seconds of {len(explanations)} rejected sentences | {median:.2f} | | |")


if __name__ == "__main__":
    main()
