from pathlib import Path

import pytest

from cil_lang import Completion, Grammar, SourceError


def test_the_next_words_obey_the_features(dogs: Grammar) -> None:
    assert dogs.complete("these") == dogs.complete(["these"]) == Completion(["dogs"], False, None)
    assert "Kim" in dogs.complete().words
    assert dogs.complete("these dogs bark").can_end
    assert dogs.complete("these dog") == Completion([], False, None)


def test_a_doubt_is_given() -> None:
    doubt = Grammar.from_string("s --> [N], { number(N) }.", "pl").complete().doubt
    assert doubt is not None
    assert "number/1" in doubt


def test_a_typed_grammar_is_refused(grammars: Path) -> None:
    with pytest.raises(SourceError, match="typed grammar"):
        Grammar(grammars / "owls.tdl").complete("they")
