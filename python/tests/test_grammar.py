import json
import math
import pickle
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import pytest

from cil_lang import Grammar, LimitError, Repair, SourceError, SourceWarning, _pickling


def catalan(words: int) -> int:
    return math.comb(2 * words - 2, words - 1) // words


def test_a_tree_has_its_parts(dogs: Grammar) -> None:
    (tree,) = dogs.parse("the dog barks")
    subject = tree[0]
    assert (tree.category, len(tree), tree.leaves()) == ("S", 2, ["the", "dog", "barks"])
    assert (subject.span, str(subject)) == ((0, 2), "(NP (Det the) (Nom (N dog)))")
    assert subject[0].features["NUM"] == "sg"
    assert subject[0].children == ["the"]
    assert tree.rule is not None
    assert Path(tree.rule.file).read_text().splitlines()[tree.rule.line - 1].startswith("S[")
    assert [node.category for node in subject.subtrees()] == ["NP", "Det", "Nom", "N"]
    assert json.loads(subject.json())["category"] == "NP"


def test_forests_are_counted_and_indexed_without_listing(pairs: Grammar) -> None:
    forest = pairs.parse(["a"] * 50)
    assert forest.count == catalan(50)
    assert str(forest[-1]) == str(forest[catalan(50) - 1]) != str(forest[0])
    with pytest.raises(OverflowError, match="count"):
        len(forest)
    for index in (catalan(50), -catalan(50) - 1):
        with pytest.raises(IndexError):
            forest[index]


def test_trees_are_indexed_and_compared(dogs: Grammar, pairs: Grammar) -> None:
    tree = dogs.parse("the dog barks")[0]
    assert (tree[0, 1, 0, 0], tree[0, 1]) == ("dog", tree[0][1])
    with pytest.raises(IndexError, match="word"):
        tree[0, 0, 0, 0]
    assert tree in {dogs.parse("the dog barks")[0]}
    assert tree[0, 0] != dogs.parse("the dogs bark")[0][0, 0]
    forest = pairs.parse(["a"] * 50)
    assert forest[:2] + forest[-1:] == [forest[0], forest[1], forest[-1]]


def test_no_parse_is_an_empty_forest(dogs: Grammar) -> None:
    forest = dogs.parse("the unicorn barks")
    assert (bool(forest), list(forest), forest.best()) == (False, [], None)


def test_probabilities() -> None:
    forest = Grammar.from_string("S -> A [0.25] | 'a' [0.75]\nA -> 'a' [1.0]", "pcfg").parse("a")
    assert [tree.probability for tree in forest] == pytest.approx([0.75, 0.25])
    assert forest.probability == pytest.approx(1)


def test_options(grammars: Path) -> None:
    assert Grammar(grammars / "dogs.fcfg", tokenize=True, ignore_case=True).count("The dog barks.") == 1
    assert Grammar(grammars / "dogs.fcfg", start="NP").count("the dog") == 1
    assert Grammar(grammars / "german.grm", lexicons=str(grammars / "german.lex")).knows("Hund")
    assert Grammar.from_string("Rule S -> A", "patr", lexicon="\\w a\r\n\\c A").count("a") == 1
    with pytest.raises(TypeError, match="no option 'strat'"):
        Grammar(grammars / "dogs.fcfg", strat="NP")  # type: ignore[call-arg]
    with pytest.raises(ValueError, match="timeout"):
        Grammar(grammars / "dogs.fcfg", timeout=-1)


def test_why(dogs: Grammar) -> None:
    (miss,) = dogs.why("these dog barks").misses
    assert (miss.path, {witness.value for witness in miss.values}) == (["NUM"], {"sg", "pl"})
    (unknown,) = dogs.why("the dgo barks").unknown
    assert (unknown.position, unknown.nearest) == (1, ["dog"])
    assert Repair("remove", (2, 3), None) in dogs.why("Kim barks the").repairs
    assert dogs.why("Kim barks").parses


@pytest.mark.parametrize(
    ("where", "sentence"),
    [("[NUM=pl]", "b"), ({"NUM": "pl"}, "b"), ({"AGR": {"FIN": False}}, "a"), ({"NUM": "it's 2"}, "c")],
)
def test_generate_where(where: str | dict[str, object], sentence: str) -> None:
    rules = [
        "% start S",
        "S[NUM=sg, AGR=[-FIN]] -> 'a'",
        "S[NUM=pl, AGR=[+FIN]] -> 'b'",
        "S[NUM=\"it's 2\", AGR=x] -> 'c'",
    ]
    assert list(Grammar.from_string("\n".join(rules)).generate(where=where)) == [sentence]


def test_generate(dogs: Grammar, pairs: Grammar) -> None:
    assert list(pairs.generate(limit=3)) == ["a", "a a", "a a a"]
    assert list(dogs.generate(max_length=2)) == ["Kim barks"]
    drawn = list(dogs.generate(limit=5, random=1))
    assert drawn == list(dogs.generate(limit=5, random=1))
    assert all(dogs.count_all(drawn))


@pytest.mark.parametrize("jobs", [1, 3])
def test_lists_keep_their_order(pairs: Grammar, jobs: int) -> None:
    lengths = [n % 12 + 1 for n in range(100)]
    expected = [catalan(length) for length in lengths]
    assert pairs.count_all((["a"] * length for length in lengths), jobs=jobs) == expected
    assert [forest.count for forest in pairs.parse_all(["a " * n for n in lengths], jobs=jobs)] == expected
    with ThreadPoolExecutor(jobs) as pool:
        assert list(pool.map(pairs.count, ["a " * length for length in lengths])) == expected


def test_one_string_is_not_a_list(pairs: Grammar) -> None:
    with pytest.raises(TypeError, match="list of sentences"):
        pairs.count_all("a a")


def test_a_limit_leaves_the_grammar_usable() -> None:
    grammar = Grammar.from_string("S -> S S | 'a'", "cfg", edges=100)
    with pytest.raises(LimitError, match="100 edges"):
        grammar.count("a " * 30)
    with pytest.raises(LimitError, match="index 1"):
        grammar.count_all(["a", "a " * 30, "a " * 40])
    assert grammar.count("a a a") == 2


def test_errors_carry_their_place(tmp_path: Path) -> None:
    path = tmp_path / "bad.cfg"
    path.write_text("S -> 'a'\nS 'b'\nS -> 'c\n")
    with pytest.raises(SourceError) as caught:
        Grammar(path)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.column) == (str(path), 2, 3)
    assert [diagnostic.line for diagnostic in error.diagnostics] == [2, 3]


def test_warnings() -> None:
    with pytest.warns(SourceWarning, match="has no `B`"):
        Grammar.from_string("Rule S -> A <B f> = x\nWord a: <cat> = A", "patr")
    assert any("`B`" in found.message for found in Grammar.from_string("S -> 'a' | B", "cfg").check())


def test_a_pickle_needs_no_files_and_compiles_once(grammars: Path, tmp_path: Path) -> None:
    folder = shutil.copytree(grammars, tmp_path / "copy")
    data = pickle.dumps(Grammar(folder / "german.grm", tokenize=True))
    shutil.rmtree(folder)
    assert pickle.loads(data).count("der Hund schläft.") == 1
    assert pickle.loads(data) is pickle.loads(data)


def test_a_pickle_of_another_format_is_refused(pairs: Grammar, monkeypatch: pytest.MonkeyPatch) -> None:
    data = pickle.dumps(pairs)
    monkeypatch.setattr(_pickling, "FORMAT", 2)
    with pytest.raises(pickle.UnpicklingError, match="format 1"):
        pickle.loads(data)


def test_pictures_keep_words_as_text() -> None:
    forest = Grammar.from_string("S[F='<b>&'] -> '<b>&'").parse("<b>&")
    for picture in (forest._repr_svg_(), forest[0]._repr_svg_(), forest[0].features._repr_svg_()):
        assert "<b>&" in "".join(ElementTree.fromstring(picture).itertext())


def test_a_tree_and_a_record_in_each_form(dogs: Grammar) -> None:
    tree = dogs.parse("Kim barks")[0]
    assert ["NUM" in tree.text(features=features) for features in (False, True)] == [False, True]
    for write in (tree.latex, tree.svg):
        assert ["NUM" in write(features=features) for features in (False, True)] == [False, True]
    features = tree[1].features
    assert json.loads(features.json())["NUM"] == "sg"
    assert "NUM  sg" in features.matrix()
    assert features.latex().startswith("\\avm")
    assert features.svg().startswith("<svg")
    for value in (tree, features):
        with pytest.raises(TypeError, match="pickle"):
            pickle.dumps(value)


def test_unresolved_features_come_only_from_below(dogs: Grammar) -> None:
    forest = dogs.parse("the dogs bark")
    assert forest[0][0, 0].features["NUM"] == "pl"
    assert forest.unresolved()[0][0, 0].features.get("NUM") != "pl"


def test_an_explanation_has_pieces_and_prints(dogs: Grammar) -> None:
    explanation = dogs.why("these dog barks")
    assert [piece.category for piece in explanation.pieces] == ["Det", "Nom", "VP"]
    assert 'NUM is pl from "these"' in str(explanation)


def test_words_and_encodings(grammars: Path, tmp_path: Path) -> None:
    assert Grammar(grammars / "dogs.fcfg", tokenize=True).split("Kim barks.") == ["Kim", "barks"]
    (tmp_path / "g.cfg").write_bytes(b"S -> '\xe9'")
    assert Grammar(tmp_path / "g.cfg", encoding="greek").knows("\u03b9")


def test_grammar_rules_are_grammars(grammars: Path) -> None:
    assert Grammar(grammars / "sums.pl").parse("2 plus 3")[0].features[1] == 5


def test_tuples_and_sets_come_back_as_lists() -> None:
    features = Grammar.from_string("S[T=(a, b), U={c}] -> 'a'").parse("a")[0].features
    assert (features["T"], features["U"]) == (["a", "b"], ["c"])


def test_a_pickle_of_grammar_rules_needs_only_the_files_that_they_load(tmp_path: Path) -> None:
    rules, nouns, verbs = (tmp_path / f"{name}.pl" for name in ("rules", "nouns", "verbs"))
    rules.write_text(":- include(verbs).\ns --> n, v.\n")
    nouns.write_text("n --> [owls].\n")
    verbs.write_text("v --> [hoot].\n")
    data = pickle.dumps(Grammar(rules, start="s", lexicons=nouns))
    for file in (rules, nouns, verbs):
        file.unlink()
    with pytest.raises(SourceError, match="verbs"):
        pickle.loads(data)
    verbs.write_text("v --> [hoot].\n")
    assert pickle.loads(data).count("owls hoot") == 1
