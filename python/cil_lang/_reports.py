"""What the native classes hand out: answers, explanations, diagnostics and exceptions."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

if TYPE_CHECKING:
    from ._native import Record


class Answer(dict[str, Any]):
    """The value of each variable of a query. It is true even if there are none."""

    __slots__ = ("waiting",)

    waiting: Sequence[Any]
    """The goals that are still frozen on those values."""

    def __init__(self, values: Iterable[tuple[str, Any]], waiting: Sequence[Any]) -> None:
        super().__init__(values)
        self.waiting = waiting

    def __bool__(self) -> bool:
        return True

    def __repr__(self) -> str:
        return super().__repr__() + (f" with {self.waiting} waiting" if self.waiting else "")


class Place(NamedTuple):
    """A line of a file, counted from one."""

    file: str
    line: int


@dataclass(frozen=True)
class Diagnostic:
    """A message about a grammar or a program. `text` also shows the lines that it points at."""

    severity: Literal["error", "warning", "note"]
    message: str
    file: str | None
    line: int | None
    column: int | None
    text: str

    def __repr__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Completion:
    """What can follow the beginning of a sentence. The words are exact, unless `doubt` says why not."""

    words: list[str]
    can_end: bool
    doubt: str | None


@dataclass(frozen=True)
class UnknownWord:
    """A word that the grammar lacks, and the known words that it may be a slip for."""

    position: int
    word: str
    nearest: list[str]


@dataclass(frozen=True)
class Witness:
    """One side of a clash, and the entry or rule that it came from."""

    value: str
    source: str
    place: Place | None
    span: tuple[int, int]


@dataclass(frozen=True)
class Miss:
    """A rule that would apply to the words of `span` but for two values at a path."""

    rule: str
    place: Place | None
    span: tuple[int, int]
    path: list[str]
    values: tuple[Witness, Witness]


@dataclass(frozen=True)
class Repair:
    """A change to the words of `span` that gives a parse. To supply is to put a `category` in their place."""

    kind: Literal["supply", "remove", "swap", "move", "reorder", "respell"]
    span: tuple[int, int]
    category: str | None


@dataclass(frozen=True)
class Piece:
    """A constituent that did parse."""

    category: str
    span: tuple[int, int]
    features: Record | None


@dataclass(frozen=True)
class Explanation:
    """Why a sentence has no parse. `text` says it as `cil parse --why` does."""

    words: list[str]
    parses: bool
    unknown: list[UnknownWord]
    misses: list[Miss]
    repairs: list[Repair]
    pieces: list[Piece]
    text: str

    def __repr__(self) -> str:
        return self.text


@dataclass(frozen=True)
class SortDefinition:
    """A type of a typed grammar: its definition and addenda as they are written, and all that holds of it."""

    name: str
    written: list[tuple[Place, str]]
    constraint: Record | Any


class Error(Exception):
    """The base of this package's exceptions."""

    def __str__(self) -> str:
        return str(self.args[0])


class SourceError(Error):
    """Faults in a file or a text. `file`, `line` and `column` are those of the first error."""

    def __init__(self, diagnostics: list[Diagnostic]) -> None:
        super().__init__(diagnostics)
        first = min(diagnostics, key=lambda diagnostic: diagnostic.severity != "error")
        self.diagnostics = diagnostics
        self.file, self.line, self.column = first.file, first.line, first.column

    def __str__(self) -> str:
        return "\n".join(diagnostic.text for diagnostic in self.diagnostics)


class ProgramError(Error):
    """A program threw `term` and did not catch it. `file` and `line` are those of the running clause."""

    def __init__(self, diagnostic: Diagnostic, term: Any) -> None:
        super().__init__(diagnostic, term)
        self.term = term
        self.file, self.line, self.column = diagnostic.file, diagnostic.line, diagnostic.column


class LimitError(Error):
    """A sentence or a query needs more time, memory or edges than it may have."""


class UnificationError(Error):
    """Two values clash: at the labels of `path`, one has `left` and the other `right`."""

    def __init__(self, message: str, path: Sequence[str], left: Any, right: Any) -> None:
        super().__init__(message, path, left, right)
        self.path, self.left, self.right = tuple(path), left, right


class SourceWarning(UserWarning):
    """Something doubtful in a grammar or a program that was loaded."""


def warn(diagnostic: Diagnostic) -> None:
    warnings.warn(diagnostic.text, SourceWarning, stacklevel=2)
