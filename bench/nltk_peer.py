"""Prints NLTK's seconds to load a grammar, and to build the charts of the sentences in a file."""

import sys
import time
from pathlib import Path

import nltk  # type: ignore[import-untyped]


def main(grammar: Path, sentences: Path) -> None:
    start = time.perf_counter()
    text = grammar.read_text(encoding="latin-1")
    if grammar.suffix == ".fcfg":
        parser = nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(text))
    else:
        parser = nltk.LeftCornerChartParser(nltk.CFG.fromstring(text))
    parser._max_time = None  # Otherwise NLTK gives up on a long sentence.
    loaded = time.perf_counter()
    for sentence in sentences.read_text().splitlines():
        parser.chart_parse(sentence.split())
    print(loaded - start, time.perf_counter() - loaded)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
