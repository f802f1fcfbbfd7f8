"""Pickles grammars together with what they do, and checks that a later version opens them and does the same.

usage: python pickles.py write|open FILE

`write` is run once, with the released package installed. It reads that release's examples.
"""

import pickle
import sys
from pathlib import Path
from typing import Any

from cil_lang import Grammar

# A grammar of each formalism, every option that a pickle holds, and a sentence that depends on them.
CASES: list[tuple[str, dict[str, Any], str]] = [
    ("arithmetic.cfg", {"timeout": 60.0, "memory": 1 << 28, "edges": 100_000}, "one plus two times three"),
    ("recipes.pcfg", {}, "stir the soup with a spoon"),
    ("dogs.fcfg", {"start": "NP", "ignore_case": True}, "The DOG near the park"),
    ("japanese.fcfg", {"tokenize": True}, "花子が本を読んだ"),
    ("german.grm", {}, "der Hund schläft"),
    ("sums.pl", {}, "2 plus 3 times 4"),
]


def parses(grammar: Grammar, sentence: str) -> list[str]:
    return sorted(map(str, grammar.parse(sentence)))


def write(path: Path) -> None:
    rows = []
    for name, options, sentence in CASES:
        grammar = Grammar(f"examples/grammars/{name}", **options)
        rows.append((grammar, sentence, parses(grammar, sentence)))
        assert rows[-1][2], f"{name} does not parse {sentence}"
    path.write_bytes(pickle.dumps(rows))


def open_(path: Path) -> None:
    rows = pickle.loads(path.read_bytes())
    assert rows, f"{path} holds no grammar"
    for grammar, sentence, expected in rows:
        assert (found := parses(grammar, sentence)) == expected, f"{grammar}: {found}, not {expected}"


if __name__ == "__main__":
    {"write": write, "open": open_}[sys.argv[1]](Path(sys.argv[2]))
