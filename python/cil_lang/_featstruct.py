"""NLTK's feature structures: to the text of a grammar, and from the JSON of a parse."""

import json
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from nltk.featstruct import (
    SLASH,
    TYPE,
    FeatList,
    FeatureValueConcat,
    FeatureValueSet,
    FeatureValueTuple,
    FeatureValueUnion,
)
from nltk.grammar import FeatStructNonterminal
from nltk.sem.drt import DrtExpression, DrtParser
from nltk.sem.logic import (
    ConstantExpression,
    Expression,
    LogicalExpressionException,
    LogicParser,
    Variable,
    is_eventvar,
    is_indvar,
    unique_variable,
)

_GROUPS = (
    (FeatureValueConcat, "({})", " + "),
    (FeatureValueUnion, "{{{}}}", " + "),
    (FeatureValueTuple, "({})", ", "),
    (FeatureValueSet, "{{{}}}", ", "),
)


def write(category: Any) -> str:
    return _Writer(category).value(category)


class _Writer:
    """Writes one category. NLTK's own `repr` does not read back: it leaves the items of a tuple bare."""

    def __init__(self, category: Any) -> None:
        self.shared: dict[int, bool] = category._find_reentrances({})
        self.tags: dict[int, int] = {}

    def value(self, value: Any) -> str:
        if isinstance(value, dict):
            return self.structure(value, [(f"{label}", item) for label, item in value.items()])
        if isinstance(value, list):
            return self.structure(value, [("", item) for item in value])
        if isinstance(value, Variable):
            return f"?{value.name.lstrip('?')}"
        if isinstance(value, Expression):
            return f"<{value}>"
        if isinstance(value, str | int):
            return repr(value)
        for kind, brackets, separator in _GROUPS:
            if isinstance(value, kind):
                return brackets.format(separator.join(map(self.value, value)))
        raise ValueError(f"the feature value {value!r} is a {type(value).__name__}, which is not supported")

    def structure(self, value: Any, items: list[tuple[str, Any]]) -> str:
        tag = f"({self.tags.setdefault(id(value), len(self.tags) + 1)})" if self.shared.get(id(value)) else ""
        return f"{tag}[{', '.join(self.item(label, item) for label, item in items)}]"

    def item(self, label: str, value: Any) -> str:
        if id(value) in self.tags:
            return f"{label}->({self.tags[id(value)]})"
        return f"{label}={self.value(value)}" if label else self.value(value)


class _FormulaParser(LogicParser):  # type: ignore[misc]
    """Also reads `x(y)`, which reducing a formula can give although NLTK does not let one write it."""

    def make_VariableExpression(self, name: str) -> Any:
        if (is_indvar(name) or is_eventvar(name)) and self.inRange(0) and self.token(0) == "(":
            return ConstantExpression(Variable(name))
        return super().make_VariableExpression(name)


@lru_cache(maxsize=4096)
def _expression(text: str) -> Any:
    try:
        return _FormulaParser().parse(text)
    except LogicalExpressionException:
        return DrtParser().parse(text)


def read(text: str, logic_parser: Any = None) -> Any:
    """A category from its JSON. Its formulas are read by `logic_parser`, if the grammar has its own."""
    is_plain = logic_parser is None or type(logic_parser) is LogicParser
    return _Reader(_expression if is_plain else logic_parser.parse).value(json.loads(text))


def logic_parser_of(grammar: Any) -> Any:
    """A `DrtParser` if one has read the formulas of a feature grammar, and otherwise None."""
    pending = [item for rule in grammar.productions() for item in (rule.lhs(), *rule.rhs())]
    seen: set[int] = set()
    while pending:
        value = pending.pop()
        if isinstance(value, Expression):
            return DrtParser() if isinstance(value, DrtExpression) else None
        if isinstance(value, dict | list | tuple | frozenset) and id(value) not in seen:
            seen.add(id(value))
            pending.extend(value.values() if isinstance(value, dict) else value)
    return None


def instantiated(category: Any) -> Any:
    """The category with a unique variable of logic for each `@x`, as Cooper storage needs."""
    marked = sorted(variable for variable in category.variables() if variable.name.startswith("@"))
    return category.substitute_bindings({variable: unique_variable() for variable in marked})


class _Reader:
    def __init__(self, expression: Callable[[str], Any]) -> None:
        self.expression = expression
        self.shared: dict[int, Any] = {}
        self.variables = 0

    def value(self, data: Any) -> Any:
        if isinstance(data, list):
            return FeatList(map(self.value, data))
        if not isinstance(data, dict):
            return data
        if "$ref" in data:
            return self.shared[data["$ref"]]
        tag = data.pop("$id", None)
        self.shared[tag] = value = self.other(data)
        if value is None:
            self.shared[tag] = value = FeatStructNonterminal()
            for label, item in data.items():
                value[{"$sort": TYPE, "*type*": TYPE, "SLASH": SLASH}.get(label, label)] = self.value(item)
        return value

    def other(self, data: dict[str, Any]) -> Any:
        """Any value but a record."""
        match data:
            case {"$var": "_"}:
                self.variables += 1
                return Variable(f"?v{self.variables}")
            case {"$var": name}:
                return Variable(name)
            case {"$formula": text}:
                return self.expression(text)
            case {"$list": items}:
                return self.value(items)
            case {"$tuple": [{"$functor": "+"} as parts]}:
                return FeatureValueConcat(self.summands(parts))
            case {"$set": [{"$functor": "+"} as parts]}:
                return FeatureValueUnion(self.summands(parts))
            case {"$tuple": items}:
                return FeatureValueTuple(map(self.value, items))
            case {"$set": items}:
                return FeatureValueSet(map(self.value, items))
        return None

    def summands(self, data: Any) -> list[Any]:
        if isinstance(data, dict) and "$functor" in data:
            return [value for part in data["$args"] for value in self.summands(part)]
        return [self.value(data)]
