"""Large inputs for the benchmarks, made line by line."""

import random
from collections.abc import Iterator

Lines = Iterator[str]


def facts(count: int) -> Lines:
    for n in range(count):
        yield f"fact({n}, w{n * 7919 % 50021}, f({n % 97}, x))."


def taxonomy(count: int) -> Lines:
    """Sorts below `s0`, of which one in twenty has two parents."""
    chance = random.Random(1)
    for n in range(1, count):
        for parent in {chance.randrange(n) for _ in range(2 if n % 20 == 0 else 1)}:
            yield f"s{n} < s{parent}."


def crown(count: int) -> Lines:
    """Each sort is above all but one of as many others, so the whole lattice has 2^count sorts."""
    for high in range(count):
        yield from (f"low{low} < high{high}." for low in range(count) if low != high)
    yield f"main :- {', '.join(f'X = high{high}{{}}' for high in range(1, count))}, sort_of(X, low0)."


def nltk_lexicon(count: int) -> Lines:
    yield "S -> N[NUM=?n] V[NUM=?n]"
    for n in range(count):
        yield f"{'NV'[n % 2]}[NUM={'sg' if n % 4 < 2 else 'pl'}, STEM=w{n}] -> 'w{n}'"


def patr_lexicon(count: int) -> Lines:
    for n in range(count):
        yield f"\\w w{n}\n\\c {'NV'[n % 2]}\n\\f <num> = {'sg' if n % 4 < 2 else 'pl'}\n"


def sentences(count: int) -> Lines:
    """Each has one parse with a lexicon of 1,000 words or more."""
    for n in range(count):
        yield f"w{n % 250 * 4} w{n // 250 % 250 * 4 + 1}"
