"""NLTK's parsers on cil's chart: change the import, and keep the rest.

>>> from nltk import CFG
>>> parser = ChartParser(CFG.fromstring("S -> 'dogs' V\\nV -> 'bark'"))
>>> print(parser.parse_one(["dogs", "bark"]))
(S dogs (V bark))
"""

import math
import os
from collections.abc import Hashable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

try:
    import nltk
    from nltk.parse.api import ParserI
except ModuleNotFoundError as missing:
    raise ModuleNotFoundError("cil_lang.nltk needs NLTK: pip install 'cil-lang[nltk]'") from missing

from . import _featstruct
from ._native import Grammar, Tree, decode

__all__ = [
    "BottomUpChartParser",
    "BottomUpLeftCornerChartParser",
    "ChartParser",
    "EarleyChartParser",
    "FeatureBottomUpChartParser",
    "FeatureBottomUpLeftCornerChartParser",
    "FeatureChartParser",
    "FeatureEarleyChartParser",
    "FeatureTopDownChartParser",
    "InsideChartParser",
    "LeftCornerChartParser",
    "TopDownChartParser",
    "ViterbiParser",
    "load_parser",
]

_KINDS = {"fcfg": nltk.grammar.FeatureGrammar, "pcfg": nltk.PCFG, "cfg": nltk.CFG}


def _formalism(grammar: Any) -> str:
    for name, kind in _KINDS.items():
        if isinstance(grammar, kind):
            return name
    raise TypeError(f"expected an NLTK grammar or a path, not a {type(grammar).__name__}")


class _File:
    """A grammar that cil reads by itself. NLTK reads it too only if its object is asked for."""

    def __init__(
        self,
        url: str | os.PathLike[str],
        encoding: str | None = None,
        format: str = "auto",
        logic_parser: Any = None,
    ) -> None:
        self.logic_parser = logic_parser
        name, extension = os.path.splitext(url)
        self.formalism = extension[1:].lower() if format == "auto" else format
        if self.formalism not in _KINDS:
            raise ValueError(f"{url} is not a .cfg, .pcfg or .fcfg grammar")
        data = Path(url).read_bytes() if os.path.exists(url) else nltk.data.load(str(url), "raw", cache=False)
        self.text = decode(str(url), data, encoding)
        self.compiled = Grammar._from_sources((f"{name}.{self.formalism}", self.text), [], None)


class _Codes(dict[Hashable, str]):
    """A plain name for each symbol of a grammar object, which may be one that no file can spell."""

    def __missing__(self, symbol: Hashable) -> str:
        self[symbol] = code = f"s{len(self)}"
        return code


def _compile(grammar: Any, words: _Codes, categories: _Codes) -> Grammar:
    formalism = _formalism(grammar)

    def write(item: Any) -> str:
        if not isinstance(item, nltk.Nonterminal):
            return f"'{words[item]}'"
        return _featstruct.write(item) if formalism == "fcfg" else categories[item.symbol()]

    lines = [f"% start {write(grammar.start())}"]
    for rule in grammar.productions():
        probability = f" [{rule.prob()!r}]" if formalism == "pcfg" else ""
        lines.append(f"{write(rule.lhs())} -> {' '.join(map(write, rule.rhs()))}{probability}")
    return Grammar._from_sources((f"<NLTK grammar>.{formalism}", "\n".join(lines)), [], None)


class ChartParser(ParserI):  # type: ignore[misc]
    """Finds all parses. `grammar` is an NLTK grammar, or the path or NLTK data URL of a grammar file.

    `chart_class` may be `InstantiateVarsChart`. NLTK's other arguments have no effect.
    """

    def __init__(self, grammar: Any, *_arguments: Any, **options: Any) -> None:
        self._instantiates = options.get("chart_class") is nltk.parse.featurechart.InstantiateVarsChart
        self._grammar = _File(grammar) if isinstance(grammar, str | os.PathLike) else grammar
        self._codes: _Codes | None = None
        self._symbols: dict[str, Any] = {}
        if isinstance(self._grammar, _File):
            self._compiled, self._logic_parser = self._grammar.compiled, self._grammar.logic_parser
        else:
            self._codes, categories = _Codes(), _Codes()
            self._compiled = _compile(grammar, self._codes, categories)
            self._symbols = {code: symbol for symbol, code in categories.items()}
            self._logic_parser = _featstruct.logic_parser_of(grammar)

    def grammar(self) -> Any:
        """The grammar as NLTK's object."""
        if isinstance(self._grammar, _File):
            formalism, text = self._grammar.formalism, self._grammar.text
            options = {"logic_parser": self._logic_parser} if formalism == "fcfg" else {}
            self._grammar = _KINDS[formalism].fromstring(text, **options)
        return self._grammar

    def parse(self, tokens: Iterable[Any], tree_class: Any = nltk.Tree) -> Iterator[Any]:
        """The parses, built one at a time. As in NLTK, an unknown word is a `ValueError`."""
        tokens = list(tokens)
        words = tokens if self._codes is None else [self._codes.get(token, "") for token in tokens]
        missing = [token for token, word in zip(tokens, words, strict=True) if not self._compiled.knows(word)]
        if missing:
            listed = ", ".join(map(repr, missing))
            raise ValueError(f"Grammar does not cover some of the input words: {listed!r}.")
        return (self._convert(tree, tokens, tree_class) for tree in self._compiled.parse(words).unresolved())

    def _convert(self, tree: Tree, tokens: list[Any], tree_class: Any) -> Any:
        """Builds from the top down with a stack, since a tree may be deeper than Python recurses."""
        roots: list[Any] = []
        pending: list[tuple[list[Any], Tree | str]] = [(roots, tree)]
        words = iter(tokens)
        while pending:
            parent, node = pending.pop()
            if isinstance(node, str):
                parent.append(next(words))
                continue
            if node.features is None:
                label = self._symbols.get(node.category, node.category)
            else:
                label = _featstruct.read(node.features.json(), self._logic_parser)
                label = _featstruct.instantiated(label) if self._instantiates else label
            parent.append(tree_class(label, []))
            pending.extend((parent[-1], child) for child in reversed(node.children))
        return roots[0]


class FeatureChartParser(ChartParser):
    """Finds all parses under a feature grammar. The labels are `FeatStructNonterminal`s."""


class InsideChartParser(ChartParser):
    """Finds all parses under a PCFG, the most probable first, as `ProbabilisticTree`s."""

    def __init__(self, grammar: Any, *arguments: Any, **options: Any) -> None:
        super().__init__(grammar, *arguments, **options)
        if not isinstance(self.grammar(), nltk.PCFG):
            raise ValueError("The grammar must be probabilistic PCFG")
        rules = sorted(self.grammar().productions(), key=lambda rule: rule.prob())
        self._probabilities = {(rule.lhs(), rule.rhs()): rule.prob() for rule in rules}

    def parse(self, tokens: Iterable[Any], tree_class: Any = nltk.ProbabilisticTree) -> Iterator[Any]:
        return map(self._weigh, super().parse(tokens, tree_class))

    def _weigh(self, tree: Any) -> Any:
        nodes = [tree]
        for node in nodes:
            nodes.extend(child for child in node if isinstance(child, nltk.Tree))
        for node in reversed(nodes):
            symbols = (nltk.Nonterminal(c.label()) if isinstance(c, nltk.Tree) else c for c in node)
            own = self._probabilities[nltk.Nonterminal(node.label()), tuple(symbols)]
            node.set_prob(math.prod((c.prob() for c in node if isinstance(c, nltk.Tree)), start=own))
        return tree


class ViterbiParser(InsideChartParser):
    """Finds the most probable parse under a PCFG."""

    def parse(self, tokens: Iterable[Any], tree_class: Any = nltk.ProbabilisticTree) -> Iterator[Any]:
        return islice(super().parse(tokens, tree_class), 1)


# NLTK's strategies all find the same trees.
BottomUpChartParser = BottomUpLeftCornerChartParser = ChartParser
EarleyChartParser = LeftCornerChartParser = TopDownChartParser = ChartParser
FeatureBottomUpChartParser = FeatureBottomUpLeftCornerChartParser = FeatureChartParser
FeatureEarleyChartParser = FeatureTopDownChartParser = FeatureChartParser


def load_parser(
    grammar_url: str | os.PathLike[str],
    trace: int = 0,
    parser: Any = None,
    chart_class: Any = None,
    beam_size: int = 0,
    **load_args: Any,
) -> ChartParser:
    """The parser that suits a grammar file, which is a path or a URL of NLTK's data.

    `parser` is a class of this module. `trace` and `beam_size` have no effect. With
    `logic_parser=DrtParser()`, meanings are discourse representation structures.
    """
    if parser is not None and not (isinstance(parser, type) and issubclass(parser, ChartParser)):
        raise TypeError("parser must be a class of cil_lang.nltk")
    logic_parser = load_args.get("logic_parser")
    is_known = type(logic_parser) in (type(None), nltk.sem.logic.LogicParser, nltk.sem.drt.DrtParser)
    if not is_known or load_args.keys() - {"cache", "verbose", "encoding", "format", "logic_parser"}:
        grammar = nltk.data.load(os.fspath(grammar_url), **load_args)
        formalism = _formalism(grammar)
    else:
        encoding, format = load_args.get("encoding"), load_args.get("format", "auto")
        grammar = _File(grammar_url, encoding, format, logic_parser)
        formalism = grammar.formalism
    suited = {"cfg": ChartParser, "pcfg": InsideChartParser}.get(formalism, FeatureChartParser)
    chosen: type[ChartParser] = parser or suited
    return chosen(grammar, trace=trace, chart_class=chart_class, beam_size=beam_size)
