from pathlib import Path

import pytest

from cil_lang import Grammar


@pytest.fixture(scope="session")
def root() -> Path:
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def grammars(root: Path) -> Path:
    return root / "examples" / "grammars"


@pytest.fixture(scope="session")
def dogs(grammars: Path) -> Grammar:
    return Grammar(grammars / "dogs.fcfg")


@pytest.fixture(scope="session")
def pairs() -> Grammar:
    return Grammar.from_string("S -> S S | 'a'", "cfg")
