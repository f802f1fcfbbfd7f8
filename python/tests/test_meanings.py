"""Generation from meanings: values go back as they came, and sentences are paraphrased and translated."""

from pathlib import Path

import pytest

from cil_lang import Grammar, SourceError

EXAMPLES = Path(__file__).parents[2] / "examples"
STORAGE = r"""
S[SEM=[CORE=<?vp(?x)>, STORE=(?a + ?b)]] -> NP[SEM=[CORE=?x, STORE=?a]] VP[SEM=[CORE=?vp, STORE=?b]]
NP[SEM=[CORE=<@x>, STORE=(<bo(\P.P(ada),@x)>)]] -> 'Ada'
VP[SEM=[CORE=<\x.hum(x)>, STORE=(/)]] -> 'hums'
"""
QUERIES = """
S[SEM=(?a + WHERE + ?b)] -> A[SEM=?a] B[SEM=?b]
A[SEM='SELECT City'] -> 'cities'
B[SEM='Size > 9'] -> 'large'
"""


def example(name: str) -> Grammar:
    return Grammar(EXAMPLES / name)


@pytest.mark.parametrize(
    ("name", "sentence", "path"),
    [
        ("grammars/dogs.fcfg", "every dog barks", ["SEM"]),
        ("grammars/german.grm", "die Frau sieht das Kind", ["sem"]),
        ("grammars/japanese.fcfg", "花子 が 本 を 読んだ", ["意味"]),
        ("dialogue.cil", "ada trusts ben", ["meaning"]),
        ("bass.ig", "who caught the bass with the net", []),
    ],
)
def test_a_value_goes_back_as_it_came(name: str, sentence: str, path: list[str]) -> None:
    grammar = example(name)
    value = grammar.parse(sentence)[0].value(*path)
    assert sentence in grammar.realise(value)
    assert sentence in grammar.realise(value, path=path)


@pytest.mark.parametrize(("rules", "sentence"), [(STORAGE, "Ada hums"), (QUERIES, "cities large")])
def test_tuples_go_back_as_lists(rules: str, sentence: str) -> None:
    grammar = Grammar.from_string("% start S" + rules)
    value = grammar.parse(sentence)[0].value("SEM")
    assert list(grammar.realise(value)) == [sentence]


def test_a_dict_is_a_record() -> None:
    meaning = {"pred": "sleep", "agent": {"pred": "child"}}
    assert list(example("grammars/german.grm").realise(meaning, limit=1)) == ["das Kind schläft"]


def test_paraphrases_and_translations() -> None:
    dogs, perros = example("grammars/dogs.fcfg"), example("grammars/perros.fcfg")
    assert list(dogs.paraphrase("the dog barks")) == ["the dog barks", "the dogs bark", "these dogs bark"]
    assert list(dogs.translate("every dog sees Kim", perros)) == ["cada perro ve a Kim"]
    assert list(perros.translate(perros.parse("Kim ladra")[0], dogs)) == ["Kim barks"]
    assert list(dogs.paraphrase("dog barks the")) == []


def test_a_meaning_without_sentences_says_why() -> None:
    dogs = example("grammars/dogs.fcfg")
    assert [reason.message for reason in dogs.realise("purr(kim)").why()] == ["no entry or rule has `purr`"]
    sentences = dogs.realise("bark(kim)")
    assert (sentences.why(), list(sentences), sentences.notes) == ([], ["Kim barks"], [])
    with pytest.raises(SourceError, match="expected"):
        dogs.realise("bark(kim")
