"""Timing commands beside one another."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

Command = list[str | Path]


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


@dataclass(frozen=True)
class Row:
    """One line of a table of results."""

    HEADING = "| work | measured | target |\n|---|--:|---|"

    work: str
    figure: float
    at_least: float | None = None
    at_most: float | None = None

    def __str__(self) -> str:
        is_reached = (self.at_least or 0) <= self.figure <= (self.at_most or self.figure)
        target = f"≥ {self.at_least:g}" if self.at_least else f"≤ {self.at_most:g}" if self.at_most else ""
        figure = f"{self.figure:,.0f}" if self.figure >= 100 else f"{self.figure:.2f}"
        return f"| {self.work} | {figure} | {target}{'' if is_reached else ', short'} |"


def run(command: Command, feed: Path | None = None) -> Cost:
    """The wall time and peak memory of one run. A command that fails ends the benchmark."""
    with open(feed or os.devnull) as source, tempfile.TemporaryFile("w+", errors="replace") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=source, stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            errors.seek(0)
            sys.exit(f"{' '.join(map(str, command))}: exit {process.returncode}\n{errors.read(400)}")
    return Cost(seconds, usage.ru_maxrss / 1024)


def best(*commands: Command, rounds: int = 3, feed: Path | None = None) -> list[Cost]:
    """Runs the commands turn about, and gives the fastest run of each."""
    runs = [[run(command, feed) for command in commands] for _ in range(rounds)]
    return [min(costs, key=lambda cost: cost.seconds) for costs in zip(*runs, strict=True)]
