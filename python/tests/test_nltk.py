"""Holds the parsers against NLTK's own, tree by tree."""

import random
import re
from pathlib import Path
from typing import Any

import nltk
import pytest
from nltk.grammar import FeatureGrammar
from nltk.parse.featurechart import InstantiateVarsChart
from nltk.sem.cooper_storage import CooperStore
from nltk.sem.drt import DrtExpression, DrtParser

import cil_lang
from cil_lang.nltk import ChartParser, FeatureChartParser, InsideChartParser, ViterbiParser, load_parser

GRAMMARS = Path(__file__).parents[2] / "examples" / "grammars"
# NLTK cannot read japanese.fcfg, which names a feature twice.
EXAMPLES = sorted(set(GRAMMARS.glob("*.*cfg")) - {GRAMMARS / "japanese.fcfg"})

VALUES = r"""
% start S
S[Q=(?a + ?b), K={?k + ?l}, P=?p] -> A[Q=?a, K=?k, P=?p] B[Q=?b, K=?l]/A
S[+GAP]/?x -> B/?x
A[Q=(one, 'two words'), K={a, b}, P=[L=[1, -2], M=(1)[N=?n], O->(1), T=C[-F]]] -> 'a'
A[Q=?q, K=?k] -> "it's"
B[Q=(), K={c}]/?x -> 'b' A/?x
A/A ->
"""

PROBABLE = """
S -> S P [0.3] | N [0.7]
P -> 'of' S [1.0]
N -> N P [0.2] | 'a' [0.5] | 'b' [0.3]
"""

STORAGE = r"""
% start S
S[SEM=[CORE=<see(?a, ?b)>, STORE=(?s + ?t)]] -> NP[CORE=?a, STORE=?s] 'sees' NP[CORE=?b, STORE=?t]
NP[CORE=<@x>, STORE=(<bo(\P.all x.P(x), @x)>)] -> 'everyone'
NP[CORE=<@x>, STORE=(<bo(\P.exists x.P(x), @x)>)] -> 'someone'
"""

FORMULA = re.compile(r"<(.+?)(?<!-)>")


def shape(tree: Any) -> Any:
    """A tree with its labels as NLTK prints them, in a form that is equal whatever variables are called."""
    if not isinstance(tree, nltk.Tree):
        return tree
    names: dict[str, int] = {}
    label = re.sub(r"\?\w+", lambda name: f"?v{names.setdefault(name[0], len(names))}", repr(tree.label()))
    formulas = [nltk.sem.Expression.fromstring(text) for text in FORMULA.findall(label)]
    return (type(tree), type(tree.label()), FORMULA.sub("<>", label), formulas, *map(shape, tree))


def check(ours: Any, theirs: Any, sentences: list[str]) -> None:
    parses = 0
    for words in map(str.split, sentences):
        found = [shape(tree) for tree in ours.parse(words)]
        for expected in map(shape, theirs.parse(words)):
            assert expected in found, words
            found.remove(expected)
            parses += 1
        assert found == [], words
    assert parses > 0


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_example_grammars(path: Path) -> None:
    sentences = list(cil_lang.Grammar(path).generate(limit=15, max_length=8, random=1))
    shuffle = random.Random(1).sample
    sentences += [" ".join(shuffle(words, len(words))) for words in map(str.split, sentences)]
    ours = load_parser(path)
    theirs = getattr(nltk.parse, type(ours).__name__)(ours.grammar())
    check(ours, theirs, sentences)
    check(type(ours)(ours.grammar()), theirs, sentences)


def test_every_kind_of_value() -> None:
    grammar = FeatureGrammar.fromstring(VALUES)
    check(FeatureChartParser(grammar), nltk.FeatureChartParser(grammar), ["a b", "it's b", "b", "a"])


def test_a_formula_that_nltk_builds_but_would_not_read() -> None:
    grammar = FeatureGrammar.fromstring("% start S\nS[F=<?a(kim)>] -> A[F=?a]\nA[F=<x>] -> 'a'")
    assert repr(FeatureChartParser(grammar).parse_one(["a"]).label()["F"]) == "<ApplicationExpression x(kim)>"


def test_cooper_storage() -> None:
    grammar = FeatureGrammar.fromstring(STORAGE)

    def readings(kind: Any) -> list[Any]:
        tree = kind(grammar, chart_class=InstantiateVarsChart).parse_one(["everyone", "sees", "someone"])
        store = CooperStore(tree.label()["SEM"])
        store.s_retrieve()
        return list(store.readings)

    assert readings(FeatureChartParser) == readings(nltk.FeatureChartParser)
    assert len(readings(FeatureChartParser)) == 2


def test_symbols_that_no_file_can_spell() -> None:
    tree = nltk.Tree("S|<,-$>", [nltk.Tree("''", ["'\" #"]), nltk.Tree("PRP$", [("dog", "NN")])])
    grammar = nltk.CFG(nltk.Nonterminal(tree.label()), tree.productions())
    assert ChartParser(grammar).parse_all(tree.leaves()) == [tree]


def test_probabilities() -> None:
    grammar, words = nltk.PCFG.fromstring(PROBABLE), ["a", "of", "b", "of", "a"]
    ours, theirs = InsideChartParser(grammar), nltk.InsideChartParser(grammar)
    check(ours, theirs, [" ".join(words)])
    expected = [tree.prob() for tree in theirs.parse(words)]
    assert [tree.prob() for tree in ours.parse(words)] == pytest.approx(expected)
    assert [tree.prob() for tree in ViterbiParser(grammar).parse(words)] == pytest.approx(expected[:1])


def test_an_unknown_word_is_the_same_error() -> None:
    grammar, messages = nltk.CFG.fromstring("S -> 'a'"), set()
    for parser in (ChartParser(grammar), nltk.ChartParser(grammar)):
        with pytest.raises(ValueError, match="does not cover") as caught:
            parser.parse(["a", "b", "c"])
        messages.add(str(caught.value))
    assert len(messages) == 1


def test_urls_of_nltk_data(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    (tmp_path / "grammars").mkdir()
    (tmp_path / "grammars" / "toy.fcfg").write_text("S[SEM=<bark(a)>] -> 'a'")
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path)])
    for options in ({"trace": 2}, {"logic_parser": nltk.sem.logic.LogicParser()}):
        tree = load_parser("grammars/toy.fcfg", **options).parse_one(["a"])
        assert tree.label()["SEM"] == nltk.sem.Expression.fromstring("bark(a)")


DISCOURSE = r"""
% start S
S[SEM=<app(?np,?vp)>] -> NP[SEM=?np] VP[SEM=?vp]
VP[SEM=<app(?v,?np)>] -> V[SEM=?v] NP[SEM=?np]
NP[SEM=<\Q.(DRS([x],[Ada(x)]) + Q(x))>] -> 'Ada'
NP[SEM=<\Q.(DRS([x],[PRO(x)]) + Q(x))>] -> 'she'
NP[SEM=<\Q.DRS([],[(DRS([x],[owl(x)]) -> Q(x))])>] -> 'owls'
V[SEM=<\X x.X(\y.DRS([],[hear(x,y)]))>] -> 'hears'
VP[SEM=<\x.DRS([],[hum(x)])>] -> 'hums'
"""


def test_discourse_representation_structures(tmp_path: Path) -> None:
    (tmp_path / "talk.fcfg").write_text(DISCOURSE)
    grammar = FeatureGrammar.fromstring(DISCOURSE, logic_parser=DrtParser())
    loaded = load_parser(tmp_path / "talk.fcfg", logic_parser=DrtParser())

    def meaning(parser: Any, sentence: str) -> Any:
        return parser.parse_one(sentence.split()).label()["SEM"].simplify()

    for ours in (loaded, FeatureChartParser(grammar)):
        for sentence in ("Ada hums", "Ada hears owls"):
            assert isinstance(meaning(ours, sentence), DrtExpression)
            assert meaning(ours, sentence) == meaning(nltk.FeatureChartParser(grammar), sentence)
        assert str(meaning(ours, "Ada hums").fol()) == "exists x.(Ada(x) & hum(x))"
        story = (meaning(ours, "Ada hums") + meaning(ours, "she hums")).simplify().resolve_anaphora()
        assert re.fullmatch(r"\(\[x,(\w+)\],\[Ada\(x\), hum\(x\), \(\1 = x\), hum\(\1\)\]\)", str(story))
    assert loaded.grammar().productions() == grammar.productions()


def test_free_variables_are_renamed_apart() -> None:
    rules = "% start S\nS[SEM=<greet(?a,?b)>] -> N[SEM=?a] N[SEM=?b]\nN[SEM=<x>] -> 'someone'"
    grammar, words = FeatureGrammar.fromstring(rules), ["someone", "someone"]
    for parser in (FeatureChartParser(grammar), nltk.FeatureChartParser(grammar)):
        tree = parser.parse_one(words)
        assert len(tree.label()["SEM"].free()) == 2
        assert [str(noun.label()["SEM"]) for noun in tree] == ["x", "x"]
