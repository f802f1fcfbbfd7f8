"""Times parsing a corpus: Python against the command, and two Dask workers against one.

Run it as python/measure, which builds what it needs, on an idle machine.
"""

import argparse
import itertools
import math
import os
import re
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from distributed import Client, LocalCluster

from cil_lang import Grammar
from cil_lang.dask import parse_files

ROUNDS = 3
PARTITIONS = 16
EXAMPLE = Path(__file__).parents[1] / "examples" / "grammars" / "dogs.fcfg"

Work = Callable[[], object]


def cost(work: Work) -> tuple[float, float]:
    """Seconds on the clock, and of CPU time in this process and in the commands that it ran."""
    start, cpu = time.perf_counter(), sum(os.times()[:4])
    work()
    return time.perf_counter() - start, sum(os.times()[:4]) - cpu


def best(*works: Work) -> list[tuple[float, float]]:
    """Runs the works turn about, and gives the least cost of each."""
    rounds = [[cost(work) for work in works] for _ in range(ROUNDS)]
    return [(min(c[0] for c in costs), min(c[1] for c in costs)) for costs in zip(*rounds, strict=True)]


def write_corpus(path: Path, corpus: Path, seconds: float) -> int:
    """Repeats the sentences of the grammar's suite to keep a core busy for so long. Returns their number."""
    beside = path.with_suffix(".suite")
    suite = (beside if beside.exists() else Path(f"{path}.suite")).read_text(encoding="latin-1")
    sentences = re.findall(r"^\d+ *: *(.*\S)", suite, re.MULTILINE)
    grammar, count, start = Grammar(path), 0, time.process_time()
    while time.process_time() - start < seconds / 10:
        count += len(grammar.count_all(sentences * math.ceil(200 / len(sentences)), jobs=1))
    count = round(count * seconds / (time.process_time() - start))
    corpus.write_text("\n".join(itertools.islice(itertools.cycle(sentences), count)), encoding="latin-1")
    return count


def against_the_command(cil: Path, path: Path, corpus: Path) -> None:
    """Both sides load the grammar, read the file and count the parses of each line."""

    def command(*options: str) -> None:
        line = [str(cil), "parse", str(path), "--count", "--file", str(corpus), *options]
        done = subprocess.run(line, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
        # Status 1 says that some sentence has no parse.
        if done.returncode not in (0, 1):
            raise SystemExit(done.stderr)

    def read() -> list[str]:
        return corpus.read_text(encoding="latin-1").splitlines()

    for name, python, peer in (
        ("count_all, on all cores", lambda: Grammar(path).count_all(read()), command),
        ("a loop over count", lambda: list(map(Grammar(path).count, read())), lambda: command("--jobs", "1")),
    ):
        (seconds, cpu), (peer_seconds, peer_cpu) = best(python, peer)
        print(
            f"{name}: {seconds:.2f} s against the command's {peer_seconds:.2f} s:",
            f"{seconds / peer_seconds:.2f} times its time, {cpu / peer_cpu:.2f} times its CPU time",
        )


def on_dask(path: Path, corpus: Path, count: int) -> None:
    grammar, blocksize = Grammar(path), corpus.stat().st_size // PARTITIONS + 1

    def parse() -> None:
        # A new table each time, or the cluster would give the rows that it still has.
        parse_files(grammar, corpus, blocksize=blocksize).to_parquet(corpus.with_name("rows"))

    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    rates = []
    for workers in (1, 2):
        with LocalCluster(n_workers=workers, **options) as cluster, Client(cluster):
            rates.append(count / best(parse)[0][0])
        print(f"Dask to Parquet, workers: {workers}: {rates[-1]:,.0f} sentences a second")
    print(f"two workers are {rates[1] / rates[0]:.2f} times as fast as one")
    print(f"an estimate for 100 million such sentences: {1e8 / (rates[1] / 2) / 3600:.2f} worker hours")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "grammars", nargs="*", type=Path, default=[EXAMPLE], help="each with a .suite beside it"
    )
    parser.add_argument("--cil", type=Path, required=True, help="the command to compare with")
    parser.add_argument("--seconds", type=float, default=4, help="the size of the corpus, in CPU time")
    options = parser.parse_args()
    for path in options.grammars:
        with tempfile.TemporaryDirectory() as scratch:
            corpus = Path(scratch) / "corpus.txt"
            count = write_corpus(path, corpus, options.seconds)
            print(f"{path.name}, {count:,} sentences")
            against_the_command(options.cil, path, corpus)
            on_dask(path, corpus, count)


if __name__ == "__main__":
    main()
