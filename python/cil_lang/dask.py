"""Parses a corpus on a Dask cluster, or with any other Dask scheduler."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

try:
    import dask.bag as db
    import dask.dataframe as dd
    import fsspec
    import pandas as pd
    from dask.delayed import delayed
    from dask.utils import parse_bytes
except ImportError as missing:
    raise ModuleNotFoundError("cil_lang.dask needs Dask: pip install 'cil-lang[dask]'") from missing

from . import Forest, Grammar, LimitError, SourceError
from ._native import decode

__all__ = ["parse_files"]

_COLUMNS = {
    "file": "string",
    "line": "int64",
    "sentence": "string",
    "status": "string",
    "parses": "Int64",
    "note": "string",
}
_LARGEST_COUNT = 2**63 - 1


@dataclass(frozen=True)
class _Block:
    """The lines of a file that start in a range of its bytes; all of them if there is no length."""

    file: Any
    encoding: str | None
    offset: int = 0
    length: int | None = None

    def lines(self) -> Sequence[str | SourceError]:
        """Each line, or why it is not text. The last is what follows the last line end."""
        # An OpenFile keeps state while it is open, and the blocks of a file share one.
        with self.file.fs.open(self.file.path, compression=self.file.compression) as stream:
            if self.length is None:
                data = stream.read()
            else:
                data = fsspec.utils.read_block(stream, self.offset, self.length, delimiter=b"\n")
        text = self.decoded(data)
        if isinstance(text, str):
            return text.split("\n")
        if _is_utf16(data):
            raise text
        return [self.decoded(line) for line in re.split(rb"\r\n?|\n", data)]

    def decoded(self, data: bytes) -> str | SourceError:
        try:
            return decode(self.file.path, data, self.encoding)
        except SourceError as error:
            return error


class _Extent(NamedTuple):
    """A block with the number of lines before it in its file, and the number in it."""

    block: _Block
    before: int
    within: int


def _measure(block: _Block) -> _Extent:
    return _Extent(block, 0, 0 if block.length is None else len(block.lines()) - 1)


def _follow(last: _Extent, extent: _Extent) -> _Extent:
    return extent._replace(before=last.before + last.within) if extent.block.offset else extent


def _is_utf16(data: bytes) -> bool:
    return data.startswith((b"\xff\xfe", b"\xfe\xff")) or data[:1024].count(0) > 1


def _blocks(file: Any, encoding: str | None, blocksize: int) -> list[_Block]:
    size = file.fs.size(file.path)
    # In UTF-16 the byte of a line feed is also half of other characters.
    if size > blocksize and not file.compression and not _is_utf16(file.fs.head(file.path)):
        return [_Block(file, encoding, offset, blocksize) for offset in range(0, size, blocksize)]
    return [_Block(file, encoding)]


@dataclass(frozen=True)
class _Job:
    grammar: Grammar
    paths: tuple[str, ...]
    forms: tuple[str, ...]
    tree: bool
    why: bool

    def extras(self) -> list[str]:
        """The names of the columns that describe the best parse."""
        return [*["tree"] * self.tree, *self.paths, *self.forms]

    def columns(self) -> dict[str, str]:
        return _COLUMNS | dict.fromkeys(self.extras(), "string")

    def rows(self, block: _Block, lines_before: int) -> Iterator[list[Any]]:
        for number, line in enumerate(block.lines(), lines_before + 1):
            if isinstance(line, SourceError):
                nothing = [None] * len(self.extras())
                yield [block.file.path, number, None, "failed", None, line.diagnostics[0].message, *nothing]
            elif line.strip() and not (number == 1 and line.startswith("#!")):
                sentence = " ".join(line.split())
                yield [block.file.path, number, sentence, *self.outcome(sentence)]

    def outcome(self, sentence: str) -> list[Any]:
        nothing = [None] * len(self.extras())
        try:
            forest = self.grammar.parse(sentence)
            details = self.details(forest) if forest and nothing else []
        except LimitError as error:
            return ["limit", None, str(error), *nothing]
        if not forest:
            return ["failed", 0, self.reason(sentence), *nothing]
        counted = (
            [forest.count, None]
            if forest.count <= _LARGEST_COUNT
            else [None, f"{Decimal(forest.count)} parses"]
        )
        return ["parsed", *counted, *details]

    def reason(self, sentence: str) -> str | None:
        if self.why:
            try:
                return self.grammar.why(sentence).text
            except LimitError as error:
                return f"no explanation: {error}"
        unknown = [word for word in self.grammar.split(sentence) if not self.grammar.knows(word)]
        return f"unknown words: {' '.join(unknown)}" if unknown else None

    def details(self, forest: Forest) -> list[str | None]:
        best = next(iter(forest))
        values = [best.value(*path.split()) for path in self.paths]
        values += [best.written(form) for form in self.forms]
        return [None if value is None else str(value) for value in [best] * self.tree + values]


def _parse(extents: Iterable[_Extent], job: _Job) -> list[list[Any]]:
    # With None among them, pandas would round the counts to floats.
    rows = (row for extent in extents for row in job.rows(extent.block, extent.before))
    return [[pd.NA if value is None else value for value in row] for row in rows]


def parse_files(
    grammar: Grammar,
    files: str | os.PathLike[str] | Sequence[str | os.PathLike[str]],
    *,
    paths: Sequence[str] = (),
    forms: Sequence[str] = (),
    tree: bool = False,
    why: bool = False,
    encoding: str | None = None,
    blocksize: int | str = "1 MB",
    storage_options: dict[str, Any] | None = None,
) -> dd.DataFrame:
    """A lazy table with a row for each sentence of the files, which hold one sentence a line.

    The columns are `file`, `line`, `sentence`, `status` ("parsed", "failed" or "limit"), `parses` and `note`.

    Args:
        grammar: Its options, such as `timeout` and `tokenize`, hold for each sentence.
        files: Paths, patterns or fsspec URLs that every worker can read. They may be compressed.
        paths: A column for each, such as "SEM" or "head agr", with its value in the best parse.
        forms: A column for each, such as "mrs" or "derivation", with the best parse of a typed grammar.
        tree: Whether to add a column `tree` with the best parse in brackets.
        why: Whether the `note` of a failed sentence is the full explanation, which takes longer.
        encoding: The encoding of the files; by default it is guessed as by the `cil` command.
        blocksize: How much of a file makes one partition.
        storage_options: Passed to fsspec.
    """
    paths, forms = ((names,) if isinstance(names, str) else tuple(names) for names in (paths, forms))
    job = _Job(grammar, paths, forms, tree, why)
    columns = [*_COLUMNS, *job.extras()]
    if len(set(columns)) < len(columns):
        raise ValueError(f"two columns would have one name: {columns}")
    size = parse_bytes(blocksize)
    if size <= 0:
        raise ValueError("blocksize must be positive")
    names = [files] if isinstance(files, str | os.PathLike) else files
    blocks = []
    for name in names:
        found = fsspec.open_files(os.fspath(name), compression="infer", **(storage_options or {}))
        if not found:
            raise FileNotFoundError(f"no file matches {name}")
        blocks += [block for file in found for block in _blocks(file, encoding, size)]
    if not blocks:
        raise ValueError("there are no files to parse")
    extents = db.from_sequence(blocks, partition_size=1).map(_measure).accumulate(_follow)
    # As a task of its own, the grammar goes to each worker once.
    rows = extents.map_partitions(_parse, delayed(job, traverse=False))
    table: dd.DataFrame = rows.to_dataframe(job.columns())
    return table
