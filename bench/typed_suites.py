"""Reads the suites of typed grammars, and compares the readings that two programs give in ACE's format."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

# Past this many readings of a sentence, only their number is compared.
MOST_COMPARED = 12

Reading = tuple[str, str]
Answer = tuple[int, list[Reading]]


@dataclass(frozen=True)
class Suite:
    """A file of JSON. `config` is a path in the folder of suites, and other keys list the inputs."""

    config: Path
    sentences: list[str]
    meanings: list[str]


def suites(folder: Path, pattern: str) -> Iterator[Suite]:
    for path in sorted(folder.glob(f"{pattern}.json")):
        suite = json.loads(path.read_text(encoding="utf-8"))
        if items := suite.get("parse") or suite.get("time"):
            yield Suite(
                folder / suite["config"],
                [item["input"] for item in items],
                [item["input"] for item in suite.get("generate", [])],
            )


def answers(lines: Iterable[str], keeps_readings: bool) -> Iterator[Answer]:
    """For each sentence, how many readings it has, and if wanted the MRS and the derivation of a few."""
    count: int | None = None
    readings: list[Reading] = []
    for line in lines:
        if line.startswith(("SENT:", "SKIP:")):
            if count is not None:
                yield count, readings
            count, readings = 0, []
        elif line.startswith("[") and count is not None:
            count += 1
            if keeps_readings and count <= MOST_COMPARED:
                meaning, _, derivation = line.partition(" ;  ")
                readings.append((meaning, derivation.strip()))
    if count is not None:
        yield count, readings


def agree(ours: Answer, theirs: Answer) -> bool:
    """Whether two answers have as many readings, the same trees, and isomorphic MRSs. It needs pydelphin."""
    from delphin import derivation, mrs
    from delphin.codecs import simplemrs

    def tree(node: Any) -> Any:
        below = [daughter for daughter in node.daughters if hasattr(daughter, "entity")]
        return node.entity.lower(), *map(tree, below)

    if ours[0] != theirs[0] or ours[0] > MOST_COMPARED:
        return ours[0] == theirs[0]
    trees = [Counter(tree(derivation.from_string(text)) for _, text in side[1]) for side in (ours, theirs)]
    meanings = [[simplemrs.decode(text) for text, _ in side[1]] for side in (ours, theirs)]
    return trees[0] == trees[1] and mrs.compare_bags(*meanings)[1] == ours[0]
