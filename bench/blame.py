#!/usr/bin/env python3
"""Measures how often `cil parse --why` blames the right place.

    bench/blame.py CIL FOLDER [--most N] [--seed N] [--only TEXT] [--show]

FOLDER holds grammars with features (.fcfg and .grm), each with a suite beside it. In a sentence that parses,
one word is swapped for a word of the same category whose entry differs in the value of exactly one feature.
If the result has no parse, its explanation is right when it names the new word as the source of a clashing
value, or names that feature.

The swaps are made from the lexicon and the parses of the good sentences. No explanation has a part in them.
"""

import argparse
import json
import random
import re
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

# These features say which word an entry is, or what it means. Any two words differ in them.
IDENTITY = re.compile(r"(?i)lex|gloss|sem|trans|pred|core|store|\$.*")
# So many replacements for a word are used: those that begin most like it, as the forms of one word do.
FORMS_PER_WORD = 3

Features = dict[tuple[str, ...], str]


@dataclass
class Entry:
    word: str
    category: str
    line: int
    features: Features


@dataclass(frozen=True, order=True)
class Swap:
    sentence: str
    word: str
    feature: str


def parse(cil: str, grammar: Path, sentences: list[str], *options: str) -> list[dict]:
    command = [cil, "parse", str(grammar), "--format", "json", "--file", "-", "--jobs", "1", *options]
    done = subprocess.run(command, input="\n".join(sentences), capture_output=True, encoding="utf-8")
    return [json.loads(line) for line in done.stdout.splitlines()]


def read(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8")
    except UnicodeDecodeError:
        return path.read_text(encoding="latin-1")


def good_sentences(grammar: Path) -> list[str]:
    suites = [path for path in (Path(f"{grammar}.suite"), grammar.with_suffix(".suite")) if path.exists()]
    lines = [line.strip() for line in read(suites[0]).splitlines()] if suites else []
    return [re.sub(r"^\d+:\s*", "", line) for line in lines if line and not re.match(r"[#*?]|0:", line)]


def words_by_category(grammar: Path) -> dict[str, set[str]]:
    words = defaultdict(set)
    if grammar.suffix == ".grm":
        for word, category in re.findall(r"(?m)^\\w +(\S+)\s+\\c +(\S+)", read(grammar.with_suffix(".lex"))):
            words[category].add(word)
    else:
        for category, daughters in re.findall(r"(?m)^\s*(\w+).*->\s*(['\"].*)$", read(grammar)):
            words[category].update(word for _, word in re.findall(r"(['\"])(\S+?)\1", daughters))
    return words


def atoms(value: object, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], str]]:
    """The atomic values of a structure in JSON, each with its path."""
    if isinstance(value, dict):
        for label, part in value.items():
            if not IDENTITY.fullmatch(label):
                yield from atoms(part, (*path, label))
    elif value is not None and not isinstance(value, list):
        yield path, json.dumps(value)


def preterminals(node: dict) -> Iterator[dict]:
    children = node.get("children", [])
    if len(children) == 1 and "word" in children[0]:
        yield node
    for child in children:
        yield from preterminals(child)


def lexicon(cil: str, grammar: Path) -> list[Entry]:
    """Every entry of one word, as `cil` reads it when the word is parsed alone."""
    entries = []
    for category, words in sorted(words_by_category(grammar).items()):
        for result in parse(cil, grammar, sorted(words), "--start", category):
            for tree in result.get("parses", []):
                if tree in preterminals(tree):
                    features = dict(atoms(tree.get("features", {})))
                    entries.append(Entry(result["sentence"], category, tree["rule"]["line"], features))
    return entries


def shared_letters(one: str, other: str) -> int:
    return sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], zip(one, other, strict=False)))


def other_forms(entry: Entry, entries: list[Entry]) -> list[tuple[str, str]]:
    """Words that differ from an entry in one feature, each with the name of that feature."""
    forms = {}
    for other in entries:
        if other.category == entry.category and other.word != entry.word:
            differences = {
                path[-1] for path, value in entry.features.items() if other.features.get(path, value) != value
            }
            if len(differences) == 1:
                forms.setdefault(other.word, differences.pop())
    return sorted(forms.items(), key=lambda form: -shared_letters(form[0], entry.word))[:FORMS_PER_WORD]


def swaps(cil: str, grammar: Path) -> list[Swap]:
    entries, found = lexicon(cil, grammar), {}
    forms = {(entry.word, entry.line): other_forms(entry, entries) for entry in reversed(entries)}
    for result in parse(cil, grammar, good_sentences(grammar), "--limit", "1"):
        words = result["sentence"].split()
        for node in (node for tree in result.get("parses", []) for node in preterminals(tree)):
            start, end = node["span"]
            for word, feature in (
                forms.get((words[start], node["rule"]["line"]), []) if end == start + 1 else []
            ):
                sentence = " ".join([*words[:start], word, *words[end:]])
                found.setdefault(sentence, Swap(sentence, word, feature))
    return sorted(found.values())


def judge(swap: Swap, why: str) -> tuple[bool, bool]:
    """Whether an explanation names the word, and whether it names the feature."""
    sources = re.findall(r'(?m)^  .* from "(.*)"(?: \(.*\))?$', why)
    paths = re.findall(r"(?m)^  (\S+) is .* from ", why)
    return swap.word in sources, any(path.split(".")[-1] == swap.feature for path in paths)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("cil")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--most", type=int, default=300, help="the most swaps that are tried in one grammar")
    parser.add_argument("--seed", type=int, default=1, help="chooses among them")
    parser.add_argument("--only", default="", help="measures the grammars whose paths have this text")
    parser.add_argument(
        "--show", action="store_true", help="prints the explanations that do not name the word"
    )
    options = parser.parse_args()

    print(f"{'grammar':36} {'swaps':>6} {'word':>7} {'feature':>7} {'either':>7}")
    everything: list[tuple[bool, bool]] = []
    for grammar in sorted(path for path in options.folder.rglob("*") if path.suffix in (".fcfg", ".grm")):
        if options.only not in str(grammar):
            continue
        tried = swaps(options.cil, grammar)
        tried = random.Random(options.seed).sample(tried, min(options.most, len(tried)))
        results = parse(options.cil, grammar, [swap.sentence for swap in tried], "--why", "--count")
        verdicts = []
        # A sentence that passes a limit has no explanation, and counts as wrong.
        for swap, result in zip(tried, results, strict=True):
            if not result["count"]:
                verdicts.append(judge(swap, result.get("why", "")))
                if options.show and not verdicts[-1][0]:
                    print(f"\n{swap} {verdicts[-1]}\n{result.get('why') or result.get('error')}")
        report(str(grammar.relative_to(options.folder)), verdicts)
        everything += verdicts
    report("all", everything)


def report(name: str, verdicts: list[tuple[bool, bool]]) -> None:
    if verdicts:
        counts = [
            sum(word for word, _ in verdicts),
            sum(feature for _, feature in verdicts),
            sum(map(any, verdicts)),
        ]
        print(
            f"{name:36} {len(verdicts):6}", *(f"{count / len(verdicts):7.1%}" for count in counts), flush=True
        )


if __name__ == "__main__":
    main()
