"""Typed grammars: from Python, and under pydelphin in the place of ACE."""

import os
import pickle
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from delphin import ace, derivation, dmrs, itsdb, mrs, tsdb
from delphin.codecs import mrsjson, simpledmrs, simplemrs

from cil_lang import Grammar, LimitError, SourceError, UnificationError
from cil_lang.dask import parse_files

SENTENCES = ["They hoot.", "The barn-owl caught these mice.", "this canary watches them"]


@pytest.fixture(scope="module")
def config(grammars: Path) -> Path:
    return grammars / "owls" / "config.tdl"


@pytest.fixture(scope="module")
def owls(config: Path) -> Grammar:
    return Grammar(config)


def test_parsing_and_explaining(owls: Grammar) -> None:
    assert owls.count_all([*SENTENCES, "them hoot", "the gooses hoot"], jobs=2) == [1, 1, 1, 0, 0]
    assert owls.split("The barn-owl hoots!") == ["The", "barn", "owl", "hoots"]
    assert owls.why("them hoot").misses[0].path[-1] == "CASE"
    assert {(piece.category, piece.span) for piece in owls.chart("them hoot")} >= {("NP", (0, 1))}
    assert owls.check() == []
    with pytest.raises(SourceError, match="only from a meaning"):
        owls.generate()


def test_only_a_whole_typed_parse_has_forms(owls: Grammar, dogs: Grammar) -> None:
    tree, untyped = owls.parse("they hoot")[0], dogs.parse("Kim barks")[0]
    assert (tree[0].mrs, untyped.mrs, untyped.derivation) == (None, None, None)
    assert "<svg" in tree.written("dmrs-svg")
    with pytest.raises(ValueError, match="no form"):
        untyped.written("mrs")


def test_values_that_the_types_imply(owls: Grammar, dogs: Grammar) -> None:
    tree = owls.parse("they hoot")[0]
    assert "BODY" not in repr(tree.features)
    assert tree.value("SYNSEM.CONT.RELS.LIST.FIRST", "BODY").sort == "handle"
    assert tree.value("SYNSEM.CONT.RELS.LIST.FIRST.PRED") == "pronoun_q"
    assert tree[0].value("SYNSEM", "HEAD", "CASE").sort == "nom"
    assert tree.value("SYNSEM.NOTHING") is None
    assert dogs.parse("Kim barks")[0].value("SEM") == "bark(kim)"


def test_types(owls: Grammar, dogs: Grammar) -> None:
    assert "plural-verb" in repr(owls.sorts("present-verb"))
    noun = owls.sort_definition("NOUN")
    assert [(Path(place.file).name, text) for place, text in noun.written] == [
        ("owls.tdl", "noun := head & [ CASE case ].")
    ]
    assert noun.constraint.sort == "noun"
    head = owls.unify("noun", {"CASE": "nom"})
    assert repr(head) == "noun & [ CASE nom ]"
    with pytest.raises(UnificationError, match="clash at CASE: nom against acc"):
        owls.unify(head, "[ CASE acc ]")
    with pytest.raises(SourceError, match="has no types"):
        dogs.sorts()


def test_limits(grammars: Path) -> None:
    loop = ":begin :instance :status lex-rule. again := lexeme & [ ARGS < lexeme > ]. :end :instance."
    grammar = Grammar.from_string((grammars / "owls.tdl").read_text() + loop, "tdl", memory=4 << 20)
    with pytest.raises(LimitError):
        grammar.parse("they hoot")
    assert "feeds itself" in grammar.check()[0].message


def test_a_pickle_needs_no_files_and_keeps_accents(grammars: Path, tmp_path: Path) -> None:
    copy = shutil.copytree(grammars, tmp_path / "copy")
    main = copy / "owls.tdl"
    main.write_text(main.read_text().replace("_hoot_v", "_ho\u0301ot_v"), encoding="utf-8")
    grammar = Grammar(copy / "owls" / "config.tdl")
    stored = pickle.dumps(grammar)
    shutil.rmtree(copy)
    assert pickle.loads(stored).parse("The geese hoot.")[0].mrs == grammar.parse("The geese hoot.")[0].mrs


def test_a_lexicon_in_a_string(grammars: Path) -> None:
    wren = 'wren := noun-lexeme & [ ORTH < "wren" >, MEANS "_wren_n" ].'
    grammar = Grammar.from_string((grammars / "owls.tdl").read_text(), "tdl", lexicon=wren)
    assert pickle.loads(pickle.dumps(grammar)).count("the wrens hoot") == 1


def test_a_corpus(owls: Grammar, tmp_path: Path) -> None:
    (tmp_path / "corpus.txt").write_text("They hooted.\nthem hoot\n")
    tense = "SYNSEM.CONT.HOOK.INDEX.TENSE"
    table = parse_files(owls, tmp_path / "corpus.txt", paths=[tense], forms=["mrs"]).compute(scheduler="sync")
    assert list(table["status"]) == ["parsed", "failed"]
    assert (table[tense].iloc[0], table["mrs"].iloc[0]) == ("past", owls.parse("They hooted.")[0].mrs)


@pytest.mark.parametrize("sentence", SENTENCES)
def test_pydelphin_decodes_every_form(owls: Grammar, sentence: str) -> None:
    tree = owls.parse(sentence)[0]
    meaning = simplemrs.decode(tree.mrs)
    assert mrs.is_well_formed(meaning)
    assert mrs.is_isomorphic(mrsjson.decode(tree.written("mrs-json")), meaning)
    assert simpledmrs.decode(tree.dmrs) == dmrs.from_mrs(meaning)
    leaves = derivation.from_string(tree.derivation).terminals()
    assert " ".join(leaf.form for leaf in leaves).split() == tree.leaves()


@pytest.fixture(scope="module")
def image(config: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The example, compiled by pydelphin with the command `ace` that lies beside it."""
    folder = tmp_path_factory.mktemp("ace")
    (folder / "ace").write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -m cil_lang ace "$@"\n')
    (folder / "ace").chmod(0o755)
    ace.compile(config, folder / "owls.dat", executable=folder / "ace")
    return folder / "owls.dat"


@pytest.mark.parametrize("tsdb_output", [True, False])
def test_ace_parser(image: Path, owls: Grammar, tsdb_output: bool) -> None:
    with ace.ACEParser(image, executable=image.with_name("ace"), tsdbinfo=tsdb_output) as parser:
        answers = [parser.interact(sentence) for sentence in ["them hoot", "they howl", SENTENCES[1]]]
    assert [len(answer.results()) for answer in answers] == [0, 0, 1]
    assert mrs.is_isomorphic(answers[2].result(0).mrs(), simplemrs.decode(owls.parse(SENTENCES[1])[0].mrs))
    assert answers[2].result(0).derivation().entity == "specifier-head"


@pytest.mark.parametrize("tsdb_output", [True, False])
def test_ace_generator(image: Path, owls: Grammar, tsdb_output: bool) -> None:
    meaning = simplemrs.decode(owls.parse("The geese hooted.")[0].mrs)
    text, flags = simplemrs.encode(meaning), ["--show-realization-trees", "--show-realization-mrses"]
    with ace.ACEGenerator(image, flags, executable=image.with_name("ace"), tsdbinfo=tsdb_output) as generator:
        unknown, answer = generator.interact(text.replace("goose", "moose")), generator.interact(text)
    assert (len(unknown.results()), len(answer.results())) == (0, 1)
    assert answer.result(0)["surface" if tsdb_output else "SENT"] == "The geese hooted"
    assert mrs.is_isomorphic(answer.result(0).mrs(), meaning)
    assert [leaf.form for leaf in answer.result(0).derivation().terminals()] == ["the", "geese", "hooted"]


RELATIONS = {
    "item": "i-id :integer :key, i-input :string, i-wf :integer",
    "run": "run-id :integer :key, application :string",
    "parse": "parse-id :integer :key, run-id :integer :key, i-id :integer :key, readings :integer",
    "result": "parse-id :integer :key, result-id :integer, derivation :string, mrs :string",
}


def test_delphin_process(image: Path, tmp_path: Path) -> None:
    schema = {
        name: [tsdb.Field(*field.split()[:2], field.split()[2:]) for field in fields.split(",")]
        for name, fields in RELATIONS.items()
    }
    tsdb.initialize_database(tmp_path, schema, files=True)
    tsdb.write(tmp_path, "item", [(1, "They hoot.", 1), (2, "them hoot", 0)], schema["item"])
    path = os.pathsep.join([str(image.parent), os.environ["PATH"]])
    command = [sys.executable, "-m", "delphin.main", "process", "-g", str(image), str(tmp_path)]
    subprocess.run(command, check=True, env=os.environ | {"PATH": path})
    profile = itsdb.TestSuite(tmp_path)
    assert [row["readings"] for row in profile["parse"]] == [1, 0]
    assert "_hoot_v" in simplemrs.decode(profile["result"][0]["mrs"]).predications[-1].predicate


def test_the_best_of_very_many_parses(grammars: Path) -> None:
    compounds = Grammar(grammars / "compounds" / "config.tdl")
    forest = compounds.parse(["cup"] * 25, best=2)
    assert (len(forest), forest.upper_bound) == (2, 1289904147324)
    assert repr(forest) == "<Forest of the best 2 of at most 1289904147324 parses>"
    assert [len(forest) for forest in compounds.parse_all([["cup"] * 8], best=5)] == [5]
    assert compounds.count(["cup"] * 8) == 429
    assert compounds.parse("tea cup").upper_bound is None
