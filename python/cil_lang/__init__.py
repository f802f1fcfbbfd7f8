"""Prolog with open records, and a fast parser for unification grammars.

>>> grammar = Grammar.from_string("S -> S S | 'a'", "cfg")
>>> grammar.count("a a a a")
5
>>> [answer["X"] for answer in Program().query("member(X, List)", List=[1, "two"])]
[1, 'two']
>>> Record(number="sg").unify({"person": 3})
{number/sg, person/3}
"""

from collections.abc import Mapping

from ._native import VERSION, Compound, Forest, Grammar, Lattice, Program, Record, Term, Tree, Variable
from ._reports import (
    Answer,
    Completion,
    Diagnostic,
    Error,
    Explanation,
    LimitError,
    Miss,
    Piece,
    Place,
    ProgramError,
    Repair,
    SortDefinition,
    SourceError,
    SourceWarning,
    UnificationError,
    UnknownWord,
    Witness,
)

__version__ = VERSION

__all__ = [
    "Answer",
    "Completion",
    "Compound",
    "Diagnostic",
    "Error",
    "Explanation",
    "Forest",
    "Grammar",
    "Lattice",
    "LimitError",
    "Miss",
    "Piece",
    "Place",
    "Program",
    "ProgramError",
    "Record",
    "Repair",
    "SortDefinition",
    "SourceError",
    "SourceWarning",
    "Term",
    "Tree",
    "UnificationError",
    "UnknownWord",
    "Variable",
    "Witness",
]

Mapping.register(Record)

# Tracebacks and pickles name a class by its public place.
for _name in __all__:
    if globals()[_name].__module__ != __name__:
        globals()[_name].__module__ = __name__
