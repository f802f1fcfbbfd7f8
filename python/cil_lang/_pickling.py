"""A grammar pickles as its source texts, so a pickle needs no files and outlives the parser's tables."""

import pickle
import threading
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from ._native import Grammar

FORMAT = 1

Sources = tuple[tuple[str, str], ...]
Options = tuple[tuple[str, Any], ...]

_compiling = threading.Lock()


def reduce(sources: list[tuple[str, str]], options: dict[str, Any]) -> tuple[Callable[..., Grammar], Any]:
    return restore, (FORMAT, tuple(sources), tuple(sorted(options.items())))


def restore(version: int, *state: Any) -> Grammar:
    """A process compiles a grammar once, however many tasks and threads bring it."""
    if version != FORMAT:
        raise pickle.UnpicklingError(
            f"this grammar was pickled in format {version}, but this cil-lang reads format {FORMAT}"
        )
    with _compiling:
        return compiled(*state)


@lru_cache(maxsize=8)
def compiled(sources: Sources, options: Options) -> Grammar:
    return Grammar._from_sources(sources[0], sources[1:], dict(options))
