#!/usr/bin/env python3
"""Parses with PATR-II grammars beside PC-PATR, and prints a table of ratios. See docs/performance.md."""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import Command, best

SENTENCES = 10_000


def compare(cil: Path, pcpatr: Path, grammar: Path, scratch: Path) -> tuple[float, float]:
    """The seconds that each takes to print every tree of the grammar's test sentences, many times over."""
    lexicon, suite = grammar.with_suffix(".lex"), Path(f"{grammar}.suite").read_text()
    cases = re.findall(r"^([1-9]\d*): (.*)", suite, re.MULTILINE)
    cases *= SENTENCES // len(cases)
    corpus, trees, commands = scratch / "corpus.txt", scratch / "trees.txt", scratch / "commands.tak"
    corpus.write_text("".join(f"{sentence}\n" for _, sentence in cases))
    commands.write_text(
        f"load grammar {grammar}\nload lexicon {lexicon}\nset tree flat\nset features off\n"
        f"set ambiguities 10000\nfile parse {corpus} {trees}\nexit\n"
    )
    own: Command = [cil, "parse", grammar, "--lexicon", lexicon, "--file", corpus, "--jobs", "1"]
    own += ["--format", "brackets", "--no-features"]
    ours, theirs = best(own, [pcpatr, "-t", commands])
    printed = subprocess.run(own, capture_output=True, check=True).stdout.count(b"\n")
    found = sum(map(int, re.findall(r"^(\d+) parses? found", trees.read_text("latin-1"), re.MULTILINE)))
    if printed != found:
        sys.exit(f"{grammar}: the two did not do the same work: {printed} trees against {found}")
    return ours.seconds, theirs.seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pcpatr", type=Path, help="PC-PATR's binary")
    parser.add_argument(
        "grammars", type=Path, nargs="+", help="each NAME.grm, with NAME.lex and NAME.grm.suite"
    )
    parser.add_argument(
        "--cil", type=Path, default=Path(__file__).resolve().parent.parent / "target/release/cil"
    )
    options = parser.parse_args()
    print("| grammar | `cil`, seconds | PC-PATR | times PC-PATR |\n|---|--:|--:|--:|")
    for grammar in options.grammars:
        with tempfile.TemporaryDirectory() as scratch:
            ours, theirs = compare(options.cil, options.pcpatr, grammar, Path(scratch))
        print(f"| {grammar.stem} | {ours:.2f} | {theirs:.2f} | {theirs / ours:.1f} |", flush=True)


if __name__ == "__main__":
    main()
