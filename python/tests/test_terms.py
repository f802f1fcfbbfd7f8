import copy
from collections.abc import Mapping
from typing import Any

import pytest

from cil_lang import Compound, Grammar, Record, UnificationError, Variable


def test_a_record_is_a_mapping() -> None:
    record = Record({"agr": {"number": "sg"}, 1: [2.5]}, case="nom")
    assert isinstance(record, Mapping)
    assert record["agr"] == {"number": "sg"} != record
    assert copy.deepcopy([record]) == [record]
    assert dict(record) == {"agr": Record(number="sg"), 1: [2.5], "case": "nom"}
    assert (record["agr", "number"], record.get(("agr", "person"), 3), "1" in record) == ("sg", 3, False)
    with pytest.raises(KeyError):
        record["case", "number"]


def test_sharing_and_cycles_convert_both_ways() -> None:
    shared: dict[str, Any] = {"$sort": "noun"}
    whole: dict[str, Any] = {"a": shared, "b": [shared]}
    whole["self"] = whole
    back = Record(whole).to_dict()
    assert back["self"] is back
    assert back["a"] is back["b"][0]
    assert back["a"] == shared


def test_depth_is_no_obstacle() -> None:
    deep: dict[str, Any] = {}
    for _ in range(50_000):
        deep = {"next": deep}
    assert Record(Record(deep).to_dict()) == Record(deep)


def test_equality_sees_sharing_but_not_order() -> None:
    x, y = Variable(), Variable()
    assert x != y
    assert Record(a=x, b=x) == Record(b=y, a=y) != Record(a=x, b=y)
    assert len({Record(a=1, b=2), Record(b=2, a=1), Compound("f", 1), Compound("f", 1)}) == 2


def test_compounds_match() -> None:
    match Compound("point", 1, [2]):
        case Compound(name, arguments):
            assert (name, arguments) == ("point", (1, [2]))


def test_unify_follows_sharing_and_changes_nothing() -> None:
    x = Variable()
    record = Record(subject=x, verb=x)
    assert record.unify({"subject": {"number": "sg"}})["verb", "number"] == "sg"
    assert isinstance(record["verb"], Variable)


def test_a_variable_is_itself_in_all_that_is_built_from_it() -> None:
    x = Variable()
    record = Record(subject=Record(agr=x), verb=[Compound("f", Compound("g", x))])
    assert record["subject", "agr"] in {x}
    assert record.unify({"subject": {"agr": 1}})["verb"] == [Compound("f", Compound("g", 1))]


def test_a_clash_tells_its_path() -> None:
    with pytest.raises(UnificationError) as caught:
        Record(agr={"number": "sg"}).unify({"agr": {"number": "pl"}})
    assert (caught.value.path, caught.value.left, caught.value.right) == (("agr", "number"), "sg", "pl")


def test_subsumes() -> None:
    assert Record(a=1).subsumes({"a": 1, "b": 2})
    assert not Record(a=1, b=2).subsumes({"a": 1})


def test_features_of_a_parse_unify() -> None:
    features = Grammar.from_string("S[+FIN, NUM=sg] -> 'a'").parse("a")[0].features
    assert features.unify({"PER": 3}).to_dict() == {"$sort": "S", "FIN": True, "NUM": "sg", "PER": 3}
    assert repr(features.unify({})) == repr(features)


def test_what_is_no_term_is_refused() -> None:
    with pytest.raises(TypeError, match=r"Variable\(\)"):
        Record(a=None)  # type: ignore[arg-type]
    with pytest.raises(TypeError, match="a set cannot be a term"):
        Record({"a": {1}})
