"""Describes the public Rust API of a checkout as a Rust file that compiles only while that API is there.

usage: python3 tests/released/describe_api.py CHECKOUT > tests/released/VERSION/api.rs

The file calls each function with its exact signature, takes each struct and enum apart, and requires each
trait, `Send` and `Sync` among them. It names no inner crate, so a type may move between those freely.

This is run once for each release. It reads rustdoc's JSON, whose format changes with the compiler.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

Json = Any
Definition = tuple[str, ...]

# Traits that the compiler implements, and that stable Rust cannot name.
UNSTABLE = {"Freeze", "StructuralPartialEq", "UnsafeUnpin", "TrivialClone"}


class UnnameableError(Exception):
    """A type that the API mentions and does not export, so that no user's program can write it."""


def document(checkout: Path) -> dict[str, Json]:
    """Rustdoc's description of each library of the workspace, by its name."""
    with tempfile.TemporaryDirectory() as scratch:
        rustdoc = Path(scratch, "rustdoc")
        rustdoc.write_text('#!/bin/sh\nRUSTC_BOOTSTRAP=1 exec rustdoc -Zunstable-options -wjson "$@"\n')
        rustdoc.chmod(0o755)
        settings = {"RUSTDOC": str(rustdoc), "CARGO_TARGET_DIR": "target"}
        command = ["cargo", "doc", "--no-deps", "--lib"]
        subprocess.run(command, cwd=checkout, env=os.environ | settings, check=True)
    return {path.stem: json.loads(path.read_text()) for path in checkout.glob("target/doc/cil_*.json")}


def variant_of(value: Json) -> tuple[str, Json]:
    """The name and the contents of one of rustdoc's enums."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


def exports(crate: Json, module: Json, prefix: str) -> Iterator[tuple[Definition, str]]:
    """Where each item of a public module is defined, and the path by which users name it."""
    for item in (crate["index"][str(number)] for number in module["inner"]["module"]["items"]):
        kind, inner = variant_of(item["inner"])
        if kind == "module":
            yield from exports(crate, item, f"{prefix}{item['name']}::")
        else:
            named = inner if kind == "use" else item
            yield tuple(crate["paths"][str(named["id"])]["path"]), prefix + named["name"]


class Writer:
    """Writes the checks for the items of one crate."""

    def __init__(self, crate: Json, names: dict[Definition, str]) -> None:
        self.crate, self.names, self.self_type = crate, names, ""

    def items(self, numbers: Iterable[int]) -> list[Json]:
        return [self.crate["index"][str(number)] for number in numbers if number is not None]

    def path(self, path: Json) -> str:
        definition = tuple(self.crate["paths"][str(path["id"])]["path"])
        if definition in self.names:
            name = self.names[definition]
        elif definition[0] in ("std", "core", "alloc") and definition[-1] not in UNSTABLE:
            name = "::".join(["std", *definition[1 : 3 if "atomic" in definition else 2], definition[-1]])
        else:
            raise UnnameableError
        return name + self.arguments(path["args"])

    def arguments(self, arguments: Json) -> str:
        kind, inner = variant_of(arguments or "none")
        if kind == "parenthesized":
            return f"({', '.join(map(self.type, inner['inputs']))}) -> {self.type(inner['output'])}"
        if kind == "none":
            return ""
        parts = [self.type(it["type"]) if "type" in it else it["lifetime"] for it in inner["args"]]
        for constraint in inner["constraints"]:
            kind, value = variant_of(constraint["binding"])
            demand = f" = {self.type(value['type'])}" if kind == "equality" else f": {self.bounds(value)}"
            parts.append(constraint["name"] + demand)
        return f"<{', '.join(parts)}>" if parts else ""

    def bounds(self, bounds: Json) -> str:
        def bound(kind: str, inner: Json) -> str:
            if kind == "use":
                return f"use<{', '.join(variant_of(captured)[1] for captured in inner)}>"
            return self.path(inner["trait"]) if kind == "trait_bound" else str(inner)

        return " + ".join(bound(*variant_of(it)) for it in bounds)

    def type(self, type_: Json) -> str:
        match variant_of(type_ or {"tuple": []}):
            case "resolved_path", path:
                return self.path(path)
            case "generic" | "primitive", name:
                return self.self_type if name == "Self" else str(name)
            case "tuple", parts:
                return f"({''.join(self.type(part) + ',' for part in parts)})"
            case "slice", item:
                return f"[{self.type(item)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "borrowed_ref", it:
                return f"&{it['lifetime'] or ''} {'mut ' * it['is_mutable']}{self.type(it['type'])}"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", it:
                return f"(dyn {' + '.join(self.path(trait['trait']) for trait in it['traits'])})"
        raise NotImplementedError(type_)

    def generics(self, *all_generics: Json) -> tuple[str, str]:
        """The parameters in their angle brackets, and the `where` clause."""
        parameters, conditions = [], []
        for generics in all_generics:
            for parameter in generics["params"]:
                name, (kind, inner) = parameter["name"], variant_of(parameter["kind"])
                if kind == "const":
                    parameters.append(f"const {name}: {self.type(inner['type'])}")
                elif not inner.get("is_synthetic"):
                    parameters.append(f"{name}: {self.bounds(inner.get('bounds', []))}".rstrip(": "))
            for condition in (it["bound_predicate"] for it in generics["where_predicates"]):
                conditions.append(f"{self.type(condition['type'])}: {self.bounds(condition['bounds'])}")
        where = f" where {', '.join(conditions)}" if conditions else ""
        return f"<{', '.join(parameters)}>" if parameters else "", where

    def function(self, item: Json, path: str, *outer_generics: Json) -> str:
        """A function of the same signature, which calls the real one."""
        function = item["inner"]["function"]
        parameters, where = self.generics(*outer_generics, function["generics"])
        names = [name for name, _ in function["sig"]["inputs"]]
        inputs = [self.type(type_) for _, type_ in function["sig"]["inputs"]]
        try:
            output, end = self.type(function["sig"]["output"]), ""
        except UnnameableError:
            output, end = "()", ";"
        # A method's result borrows from `self`, which a free function has to say.
        if names[:1] == ["self"] and inputs[0].startswith("& ") and ("& " in output or "'_" in output):
            parameters = f"<'this, {parameters[1:-1]}>"
            inputs[0], output = "&'this" + inputs[0][1:], re.sub(r"'_|(?<=&) ", "'this ", output)
        declared = ", ".join(f"a{at}: {type_}" for at, type_ in enumerate(inputs))
        call = f"{path}({', '.join(f'a{at}' for at in range(len(inputs)))})"
        head = f"{'const ' * function['header']['is_const']}fn {item['name']}{parameters}({declared})"
        return f"{head} -> {output}{where} {{ {call}{end} }}"

    def methods(self, block: Json) -> Iterator[str]:
        for member in self.items(block["items"]):
            path = f"<{self.self_type}>::{member['name']}"
            if constant := member["inner"].get("assoc_const"):
                yield f"const _: {self.type(constant['type'])} = {path};"
                continue
            # A method that takes a type of an inner crate is of no use outside.
            with suppress(UnnameableError):
                yield self.function(member, path, block["generics"])

    def trait(self, block: Json) -> str:
        """A constant that compiles if the type has the trait, with the same associated types."""
        trait = self.path(block["trait"])
        checks = [f"fn has<X: {trait}>() {{}} has::<{self.self_type}> as fn();"]
        for member in (it for it in self.items(block["items"]) if "assoc_type" in it["inner"]):
            found = f"<{self.self_type} as {trait}>::{member['name']}"
            checks.append(f"|it: {found}| -> {self.type(member['inner']['assoc_type']['type'])} {{ it }};")
        return re.sub(r"'\w+|(?<=&) ", "'static ", f"const _: () = {{ {' '.join(checks)} }};")

    def shape(self, path: str, item: Json, kind: str, inner: Json) -> str:
        """An arm of a `match` that names each public field of a struct or a variant, with its type."""
        numbers = inner if kind == "tuple" else inner["fields"] if inner else []
        has_private = inner["has_stripped_fields"] if isinstance(inner, dict) else None in numbers
        is_open = has_private or is_extensible(item)
        fields, checks = self.items(numbers), []
        for field in fields:
            with suppress(UnnameableError):
                checks.append(f"let _: {self.type(field['inner']['struct_field'])} = f_{field['name']};")
        pattern = [f"{field['name']}: f_{field['name']}" for field in fields] + [".."] * is_open
        return f"{path} {{ {', '.join(pattern)} }} => {{ {' '.join(checks)} }}"

    def checks(self, item: Json, name: str) -> Iterator[str]:
        kind, inner = variant_of(item["inner"])
        if kind == "function":
            yield self.function(item, name)
        if kind not in ("struct", "enum"):
            return
        parameters = self.generics(inner["generics"])[0]
        self.self_type = name + parameters
        if kind == "struct":
            arms = [self.shape(name, item, *variant_of(inner["kind"]))]
        else:
            arms = [
                self.shape(f"{name}::{it['name']}", it, *variant_of(it["inner"]["variant"]["kind"]))
                for it in self.items(inner["variants"])
            ] + ["_ => {}"] * is_extensible(item)
        yield f"fn shape_of{parameters}(it: {self.self_type}) {{ match it {{"
        yield from (f"    {arm}" for arm in arms)
        yield "} }"
        for block in (it["inner"]["impl"] for it in self.items(inner["impls"])):
            if block["is_negative"] or block["blanket_impl"]:
                continue
            with suppress(UnnameableError):
                self.self_type = self.type(block["for"])
                yield from [self.trait(block)] if block["trait"] else self.methods(block)


def is_extensible(item: Json) -> bool:
    return "non_exhaustive" in item["attrs"]


def main() -> None:
    crates = document(Path(sys.argv[1]))
    root = crates["cil_lang"]
    names = dict(exports(root, root["index"][str(root["root"])], "cil_lang::"))
    found = {
        tuple(entry["path"]): (crate, crate["index"][number])
        for crate in crates.values()
        for number, entry in crate["paths"].items()
        if entry["crate_id"] == 0 and number in crate["index"]
    }
    for definition, name in list(names.items()):
        if definition in found and "module" in found[definition][1]["inner"]:
            crate, module = found[definition]
            names.update(exports(crate, module, f"{name}::"))
    print("// Written by describe_api.py. It compiles for as long as this release's Rust API is there.")
    print("#![allow(warnings)]")
    for definition, name in sorted(names.items(), key=lambda pair: pair[1]):
        print(f"mod {name.removeprefix('cil_lang::').replace('::', '_')} {{\n    use {name} as _;")
        if definition in found:
            crate, item = found[definition]
            for line in Writer(crate, names).checks(item, name):
                print(f"    {line}")
        print("}")


if __name__ == "__main__":
    main()
