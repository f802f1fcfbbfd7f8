#!/usr/bin/env python3
"""Runs the benchmarks beside SWI-Prolog and NLTK, and prints a table of ratios. See docs/performance.md."""

import argparse
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import inputs
import typed
from measure import Command, Row, best, run

HERE = Path(__file__).resolve().parent
PROGRAMS = HERE / "programs"
CLASSIC = """boyer browse chat_parser crypt derive divide10 fast_mu flatten log10 meta_qsort mu nand
nreverse ops8 poly_10 prover qsort queens_8 query reducer sendmore serialise simple_analyzer tak times10
unify zebra"""


@dataclass(frozen=True)
class Bench:
    binary: Path
    classic_folder: Path | None
    grammar_folder: Path | None
    scratch: Path
    typed_bench: typed.TypedBench | None

    def cil(self, program: Path, goal: str) -> Command:
        return [self.binary, "run", program, "-g", goal]

    def swipl(self, program: Path, goal: str) -> Command:
        return ["swipl", "-O", "-q", "-g", goal, "-t", "halt", program.with_suffix(".pl")]

    def file(self, name: str, lines: Iterable[str] = ()) -> Path:
        # Line by line, since a command's peak memory starts at that of this process.
        with (self.scratch / name).open("w") as file:
            file.writelines(f"{line}\n" for line in lines)
        return self.scratch / name

    def repeated(self, program: Path) -> str:
        """A goal that runs `top` often enough to take SWI-Prolog 0.3 seconds."""
        times = 1
        while run(self.swipl(program, goal := f"forall(between(1,{times},_),top)")).seconds < 0.3:
            times *= 3
        return goal

    def speedup(self, program: Path) -> float:
        goal = self.repeated(program)
        peer, own = best(self.swipl(program, goal), self.cil(program, goal))
        return peer.seconds / own.seconds

    def classic(self) -> Iterator[Row]:
        if self.classic_folder is None:
            return print("skipped: the classic programs need --classic", file=sys.stderr)
        ratios = {name: self.speedup(self.classic_folder / f"{name}.pl") for name in CLASSIC.split()}
        print(", ".join(f"{name} {ratio:.1f}" for name, ratio in ratios.items()), file=sys.stderr)
        slowest = min(ratios, key=ratios.__getitem__)
        yield Row(
            "27 classic programs, geometric mean, times SWI-Prolog",
            statistics.geometric_mean(ratios.values()),
            3,
        )
        yield Row(f"the least of them, {slowest}", ratios[slowest], 1.5)

    def records(self) -> Iterator[Row]:
        records, terms = PROGRAMS / "agreement.cil", PROGRAMS / "agreement.pl"
        goal = self.repeated(terms)
        peer, own, fixed = best(
            self.swipl(terms, goal), self.cil(records, goal), self.cil(terms, goal), rounds=5
        )
        yield Row("agreement.cil, times SWI-Prolog on fixed terms", peer.seconds / own.seconds, 2)
        yield Row("its time over that of agreement.pl on cil", own.seconds / fixed.seconds, at_most=1.5)

    def control(self) -> Iterator[Row]:
        yield Row("streams.pl (freeze), times SWI-Prolog", self.speedup(PROGRAMS / "streams.pl"), 3)
        yield Row("closure.pl (tabling), times SWI-Prolog", self.speedup(PROGRAMS / "closure.pl"), 3)

    def domains(self) -> Iterator[Row]:
        program, native, times = PROGRAMS / "domains.pl", self.scratch / "domains_gnu", 100
        yield Row("domains.pl (clpfd), times SWI-Prolog", self.speedup(program), 15)
        if shutil.which("gplc") is None:
            return print("skipped: the comparison with GNU Prolog needs gplc", file=sys.stderr)
        run(["gplc", "-o", native, PROGRAMS / "domains_gnu.pl"])
        peer, own = best([native, str(times)], self.cil(program, f"forall(between(1,{times},_),top)"))
        yield Row("its time over that of GNU Prolog's solver", own.seconds / peer.seconds)

    def data(self) -> Iterator[Row]:
        facts = self.file("facts.pl", inputs.facts(500_000))
        jobs = [("loading 500,000 facts", facts, "fact(499999,_,_)")]
        for goal in ("assert_and_retract", "findall_and_sort", "big_integers"):
            jobs.append((goal.replace("_", " "), PROGRAMS / "work.pl", goal))
        for work, program, goal in jobs:
            peer, own = best(self.swipl(program, goal), self.cil(program, goal))
            yield Row(f"{work}, times SWI-Prolog", peer.seconds / own.seconds, 1.5)
            yield Row("its memory over SWI-Prolog's", own.megabytes / peer.megabytes, at_most=1)

    def growth(self) -> Iterator[Row]:
        for goal in ("rings", "wide", "holders", "waiters"):
            small, large = best(
                *(self.cil(PROGRAMS / "growth.cil", f"{goal}({n})") for n in (100_000, 1_000_000))
            )
            yield Row(
                f"growth.cil, {goal}: time at ten times the size", large.seconds / small.seconds, at_most=15
            )
        for goal in ("records", "delays"):
            cost = run(self.cil(PROGRAMS / "loops.cil", f"{goal}(50000000)"))
            yield Row(f"loops.cil, {goal}: MB for 50 million turns", cost.megabytes, at_most=50)

    def sorts(self) -> Iterator[Row]:
        load: Command = [self.binary, "run", self.file("taxonomy.cil", inputs.taxonomy(100_000))]
        [cost] = best(load)
        yield Row("100,000 sorts, seconds to load", cost.seconds, at_most=2)
        yield Row("their MB", cost.megabytes, at_most=300)
        base, plain, sorted_ = best(
            *([*load, PROGRAMS / "sorted.cil", "-g", goal] for goal in ("pairs(_)", "plain", "sorted"))
        )
        ratio = (sorted_.seconds - base.seconds) / (plain.seconds - base.seconds)
        yield Row("unifying sorted records, time over plain ones", ratio, at_most=1.5)
        [cost] = best(self.cil(self.file("crown.cil", inputs.crown(40)), "main"))
        yield Row("an order that completes to 2^40 sorts, seconds", cost.seconds, at_most=1)

    def scale(self) -> Iterator[Row]:
        def count(grammar: Path, sentences: int) -> Command:
            file = self.file(f"corpus{sentences}.txt", inputs.sentences(sentences))
            return [self.binary, "parse", grammar, "--count", "--file", file]

        def facts(size: int) -> Command:
            return self.cil(self.file(f"facts{size}.pl", inputs.facts(size)), "fact(_, w7919, _)")

        def nltk(size: int) -> Command:
            return count(self.file(f"words{size}.fcfg", inputs.nltk_lexicon(size)), 1)

        def patr(size: int) -> Command:
            self.file(f"words{size}.lex", inputs.patr_lexicon(size))
            return count(self.file(f"words{size}.grm", ["Rule S -> N V <N num> = <V num>"]), 1)

        def corpus(size: int) -> Command:
            return count(self.file("words.fcfg", inputs.nltk_lexicon(1000)), size)

        for work, job, size in (
            ("facts", facts, 1_000_000),
            ("words for NLTK", nltk, 500_000),
            ("words for PC-PATR", patr, 500_000),
            ("sentences", corpus, 1_000_000),
        ):
            small, large = best(job(size // 10), job(size))
            label = f"{size:,} {work} ({large.seconds:.1f} s, {large.megabytes:.0f} MB), time over a tenth's"
            yield Row(label, large.seconds / small.seconds, at_most=15)
        [cost] = best(self.parse(self.file("pairs.cfg", ["S -> S S | 'a'"]), ["a " * 200]))
        yield Row("counting the parses of 200 words under `S -> S S`, seconds", cost.seconds, at_most=1)

    def meanings(self) -> Iterator[Row]:
        dogs = HERE.parent / "examples/grammars/dogs.fcfg"
        sentence = "Kim sees every dog" + " near the park" * 7
        parse: Command = [self.binary, "parse", dogs, sentence, "--path", "SEM", "--limit", "all"]
        meanings = subprocess.check_output(parse, text=True).splitlines()[::100]
        files = [self.file(f"meaning{at}.txt", [meaning]) for at, meaning in enumerate(meanings)]
        costs = best(*([self.binary, "generate", dogs, "--from", file, "--limit", "1"] for file in files))
        yield Row(
            f"the first sentence for a meaning of 25 words, the slowest of {len(files)}, seconds",
            max(cost.seconds for cost in costs),
            at_most=0.1,
        )

    def start(self) -> Iterator[Row]:
        empty = self.file("empty.pl")
        peer, own = best(self.swipl(empty, "true"), [self.binary, "run", empty], rounds=30)
        yield Row("start-up over SWI-Prolog's", own.seconds / peer.seconds, at_most=0.33)

    def parse(self, grammar: Path, sentences: list[str], jobs: int = 1) -> Command:
        file = self.file(f"{len(sentences)}.txt", sentences)
        return [self.binary, "parse", grammar, "--count", "--jobs", str(jobs), "--file", file]

    def against_nltk(self, grammar: Path, sentences: list[str]) -> tuple[float, float]:
        """How many times faster cil loads and parses."""
        load, whole = best(self.parse(grammar, []), self.parse(grammar, sentences * 20))
        peer: Command = [sys.executable, HERE / "nltk_peer.py", grammar, self.parse(grammar, sentences)[-1]]
        peer_load, peer_parse = map(float, subprocess.check_output(peer).split())
        return peer_load / load.seconds, peer_parse * 20 / (whole.seconds - load.seconds)

    def grammars(self) -> Iterator[Row]:
        if self.grammar_folder is None:
            return print("skipped: Alvey and ATIS need --grammars", file=sys.stderr)
        alvey, atis = self.grammar_folder / "alvey.fcfg", self.grammar_folder / "atis.cfg"
        load, parse = self.against_nltk(alvey, parsable(alvey)[::20])
        yield Row("Alvey, parsing, times NLTK", parse, 2000)
        yield Row("Alvey, loading, times NLTK", load, 50)
        yield Row(
            "Alvey, MB for the whole suite", run(self.parse(alvey, parsable(alvey), 2)).megabytes, at_most=200
        )
        yield Row("ATIS, parsing, times NLTK", self.against_nltk(atis, parsable(atis))[1], 300)
        one, two = best(*(self.parse(alvey, parsable(alvey) * 10, jobs) for jobs in (1, 2)))
        yield Row("a corpus on two threads, times one", one.seconds / two.seconds, 1.8)

    def completion(self) -> Iterator[Row]:
        """One process is asked after each word of each sentence. Its time to load is taken off."""
        if self.grammar_folder is None:
            return print("skipped: completion needs --grammars", file=sys.stderr)
        alvey = self.grammar_folder / "alvey.fcfg"
        sentences = [sentence.split() for sentence in parsable(alvey)]
        beginnings = [" ".join(words[:end]) for words in sentences for end in range(len(words) + 1)]
        complete: Command = [self.binary, "complete", alvey, "--file"]
        load, whole = best([*complete, self.file("none.txt")], [*complete, self.file("all.txt", beginnings)])
        milliseconds = 1000 * (whole.seconds - load.seconds) / len(beginnings)
        yield Row("Alvey, the next word, ms a word", milliseconds, at_most=10)

    def typed(self) -> Iterator[Row]:
        if self.typed_bench is None:
            return print("skipped: typed grammars need --ace and --typed", file=sys.stderr)
        for part in typed.PARTS.values():
            yield from part(self.typed_bench)


def parsable(grammar: Path) -> list[str]:
    suite = Path(f"{grammar}.suite").read_text(encoding="latin-1")
    return [" ".join(words.split()) for words in re.findall(r"^[1-9]\d* *:(.*)$", suite, re.MULTILINE)]


PARTS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    part.__name__: part
    for part in (
        Bench.classic,
        Bench.records,
        Bench.control,
        Bench.domains,
        Bench.data,
        Bench.grammars,
        Bench.meanings,
        Bench.completion,
        Bench.typed,
        Bench.start,
        Bench.growth,
        Bench.sorts,
        Bench.scale,
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="run only these parts")
    parser.add_argument(
        "--cil", type=Path, default=HERE.parent / "target/release/cil", help="the binary to measure"
    )
    parser.add_argument("--classic", type=Path, metavar="DIR", help="the folder of the classic programs")
    parser.add_argument(
        "--grammars", type=Path, metavar="DIR", help="the folder of Alvey and ATIS, with their suites"
    )
    parser.add_argument("--ace", type=Path, help="ACE's binary")
    parser.add_argument("--typed", type=Path, metavar="DIR", help="the folder of typed grammars and suites")
    options = parser.parse_args()
    print(Row.HEADING)
    with tempfile.TemporaryDirectory() as scratch:
        beside_ace = None
        if options.ace and options.typed:
            beside_ace = typed.TypedBench(options.cil, options.ace, options.typed, Path(scratch))
        bench = Bench(options.cil, options.classic, options.grammars, Path(scratch), beside_ace)
        for part in options.only:
            for row in PARTS[part](bench):
                print(row, flush=True)


if __name__ == "__main__":
    main()
