import gzip
import os
from pathlib import Path
from typing import Any

import dask.dataframe as dd
import pandas as pd
import pytest
from distributed import Client, LocalCluster

from cil_lang import Grammar, _pickling
from cil_lang.dask import parse_files

SENTENCES = ["Kim barks", "", "Kim  bark", "the unicorn barks", "Kim sees the dog near the park"]


def rows(table: Any) -> list[list[Any]]:
    frame = table.compute(scheduler="synchronous").astype(object)
    return [[None if pd.isna(value) else value for value in row[1:]] for row in frame.to_numpy().tolist()]


def test_a_row_for_each_sentence(dogs: Grammar, tmp_path: Path) -> None:
    (tmp_path / "a.txt").write_text("\n".join(SENTENCES[:4]))
    assert rows(parse_files(dogs, tmp_path / "*.txt", paths=["SEM"], tree=True)) == [
        [1, "Kim barks", "parsed", 1, None, "(S (NP (Name Kim)) (VP (IV barks)))", "bark(kim)"],
        [3, "Kim bark", "failed", 0, None, None, None],
        [4, "the unicorn barks", "failed", 0, "unknown words: unicorn", None, None],
    ]
    assert "NUM" in rows(parse_files(dogs, tmp_path / "a.txt", why=True))[1][4]


def test_limits_and_large_counts_are_rows(tmp_path: Path) -> None:
    grammar = Grammar.from_string("S -> S S | 'a'", "cfg", edges=30_000)
    (tmp_path / "a.txt").write_text("\n".join("a " * length for length in (100, 40, 35)))
    assert [row[2:] for row in rows(parse_files(grammar, tmp_path / "a.txt"))] == [
        ["limit", None, "the chart needs more than 30000 edges"],
        ["parsed", None, "680425371729975800390 parses"],
        ["parsed", 812944042149730764, None],
    ]


@pytest.mark.parametrize(
    ("name", "encoding", "line_end"),
    [("a", "utf-8-sig", "\r\n"), ("a", "utf-16", "\n"), ("a", "latin-1", "\r"), ("a.gz", "utf-8", "\n")],
)
@pytest.mark.parametrize("blocksize", [7, 20, 1000])
def test_blocks_and_encodings_change_no_row(
    grammars: Path, tmp_path: Path, name: str, encoding: str, line_end: str, blocksize: int
) -> None:
    data = line_end.join(["der Hund schläft", "", "Anna schläft"] * 3).encode(encoding)
    (tmp_path / name).write_bytes(gzip.compress(data) if name.endswith(".gz") else data)
    table = parse_files(Grammar(grammars / "german.grm"), tmp_path / name, blocksize=blocksize)
    assert [(row[0], row[3]) for row in rows(table)] == [(line, 1) for line in (1, 3, 4, 6, 7, 9)]


def test_a_line_that_is_not_text_is_a_row(dogs: Grammar, tmp_path: Path) -> None:
    (tmp_path / "a.txt").write_bytes(b"Kim barks\n" * 3 + b"Kim \xff\nKim barks\n")
    found = rows(parse_files(dogs, tmp_path / "a.txt", encoding="utf-8", blocksize=25))
    assert [(row[0], row[3]) for row in found] == [(1, 1), (2, 1), (3, 1), (4, None), (5, 1)]
    assert "UTF-8" in found[3][4]


def test_each_file_counts_its_own_lines(dogs: Grammar, tmp_path: Path) -> None:
    for name, lines in (("a", 3), ("b", 0), ("c", 1), ("d", 2)):
        (tmp_path / name).write_text("Kim barks\n" * lines)
    assert [row[0] for row in rows(parse_files(dogs, tmp_path / "*", blocksize=12))] == [1, 2, 3, 1, 1, 2]


def test_missing_files(dogs: Grammar, tmp_path: Path) -> None:
    for name in ("none.txt", "*.txt"):
        with pytest.raises(FileNotFoundError):
            parse_files(dogs, tmp_path / name)


def die_once(frame: pd.DataFrame, marker: Path) -> pd.DataFrame:
    """Ends the first worker that gets past line 500 as a crash would, with all the results that it holds."""
    if frame["line"].max() > 500:
        try:
            marker.touch(exist_ok=False)
        except FileExistsError:
            return frame
        os._exit(1)
    return frame


def test_a_cluster_gives_the_same_rows_though_a_worker_dies(dogs: Grammar, tmp_path: Path) -> None:
    for name in "ab":
        (tmp_path / f"{name}.txt").write_text("\n".join(SENTENCES * 200))
    table: Any = parse_files(dogs, tmp_path / "*.txt", paths=["SEM"], blocksize=2000)
    expected = table.compute(scheduler="synchronous")
    assert len(expected) == 1600
    options = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "local_directory": str(tmp_path / "dask"),
    }
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        pd.testing.assert_frame_equal(table.compute(), expected)
        assert max(client.run(lambda: _pickling.compiled.cache_info().misses).values()) == 1

        marker = tmp_path / "died"
        table.map_partitions(die_once, marker, meta=expected[:0]).to_parquet(tmp_path / "out")
        assert marker.exists()
        written = dd.read_parquet(tmp_path / "out").compute()
    assert written.to_dict("records") == expected.to_dict("records")


def test_files_may_be_urls_and_paths_may_be_long(grammars: Path, tmp_path: Path) -> None:
    (tmp_path / "a.txt").write_text("die Hunde")
    grammar = Grammar(grammars / "german.grm", start="NP")
    assert rows(parse_files(grammar, (tmp_path / "a.txt").as_uri(), paths=["head agr num"]))[0][-1] == "pl"
